//! What a release is asked when it is recorded. Its files keep the questions with the answers.

use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::harness::Service;

pub const COMMANDS: [&str; 17] = [
    "serve",
    "health",
    "search",
    "presets",
    "design",
    "export",
    "accuracy",
    "evaluate",
    "plot",
    "plot accuracy",
    "plot unit",
    "plot results",
    "check",
    "convert",
    "sweep",
    "merge",
    "completions",
];
/// The random designs in the standard floats, in other pairs of formats, and with a direct table.
const RANDOM_DESIGNS: [usize; 3] = [12, 32, 12];
/// Each design is asked for its RTL under one of these.
const RTL_OPTIONS: [&str; 11] = [
    "",
    "&rom=file",
    "&pipeline=none",
    "&module_name=inv_root",
    "&interface=enable&flags=true",
    "&interface=ready&tag_bits=5&rom=case",
    "&interface=axis&tag_bits=3&flags=true&dsp=25x18",
    "&pipeline=fast&dsp=16x16",
    "&pipeline=shared&interface=axis&dsp=27x27",
    "&latency=4&dsp=27x18&rom=file",
    "&pipeline=none&interface=ready",
];
const ROM_FILES: [&str; 12] =
    ["bin", "hex", "ihex", "mif", "mem", "memb", "coe", "lattice.mem", "mi", "dec", "even.mem", "odd.mem"];

/// Every preset, and a seeded spread of other designs.
pub fn about_designs(service: &Service) -> Vec<Value> {
    let presets = service.get("/v1/presets").ok();
    let presets = presets["presets"].as_array().unwrap().iter();
    let presets = presets.map(|preset| format!("preset={}", preset["name"].as_str().unwrap()));
    let is_valid = |query: &String| service.get(&format!("/v1/design?{query}")).status == 200;
    let kinds = [standard_design, mixed_design, direct_table].into_iter().zip(RANDOM_DESIGNS);
    let others =
        kinds.flat_map(|(kind, count)| (1000..).map(Dice::new).map(kind).filter(is_valid).take(count));
    presets.chain(others).enumerate().flat_map(|(number, query)| about_design(number, &query)).collect()
}

fn about_design(number: usize, query: &str) -> Vec<Value> {
    let options = RTL_OPTIONS[number % RTL_OPTIONS.len()];
    let range = ["[1,2)", "(0.97,1.03]", "[0x1.fp1,4.1)"][number % 3];
    let model = ["h", "py"][number % 2];
    vec![
        json!({"get": format!("/v1/design?{query}{options}")}),
        json!({"get": format!("/v1/accuracy?{query}")}),
        json!({"get": format!("/v1/accuracy?{query}&range={range}")}),
        json!({"results": query, "inputs": 1 << 15}),
        json!({
            "post": format!("/v1/evaluate?{query}&trace=true"),
            "body": "1\n1.4142\n0x1\n0\n",
            "headers": {"accept": "text/csv"},
        }),
        json!({"get": format!("/v1/files/bundle.zip?{query}&range={range}")}),
        json!({"get": format!("/v1/files/rsqrt.v?{query}{options}")}),
        json!({"get": format!("/v1/files/rsqrt.vhd?{query}{options}")}),
        json!({"get": format!("/v1/files/rsqrt.{model}?{query}{options}")}),
    ]
}

/// Seeded choices.
struct Dice(std::vec::IntoIter<u8>);

impl Dice {
    fn new(seed: u64) -> Self {
        Self(Sha256::digest(seed.to_le_bytes()).to_vec().into_iter())
    }

    fn below(&mut self, count: usize) -> usize {
        usize::from(self.0.next().unwrap()) % count
    }

    fn pick<T: Copy>(&mut self, values: &[T]) -> T {
        values[self.below(values.len())]
    }
}

fn standard_design(mut dice: Dice) -> String {
    let (format, core_bits) = dice.pick(&[("f16", 10), ("bf16", 7), ("f32", 23), ("f64", 52)]);
    format!("format={format}&{}", datapath(dice, core_bits))
}

fn mixed_design(mut dice: Dice) -> String {
    let input = dice.pick(&["u8.8", "s4.10", "u16.16", "u-2.14", "u40.0", "f16", "e4m3", "e7m12", "bf16"]);
    let output = dice.pick(&["u5.11", "s3.9", "u1.15", "u10.-2", "bf16", "e6m9", "f16"]);
    let is_fixed = |format: &str| format.starts_with(['u', 's']);
    let subnormals = if is_fixed(input) { "" } else { dice.pick(&["", "&subnormals=flush"]) };
    let on_zero = if is_fixed(output) { dice.pick(&["", "&on_zero=zero"]) } else { "" };
    let core_bits = 8 + dice.below(9);
    let formats = format!("format={input}&output_format={output}{subnormals}{on_zero}&core_bits={core_bits}");
    format!("{formats}&{}", datapath(dice, core_bits))
}

fn direct_table(mut dice: Dice) -> String {
    format!(
        "format={}&output_format={}&normalize=false&address_bits={}&sampling={}&word_rounding={}&on_zero={}&trim_bits={}",
        dice.pick(&["u8.0", "s4.4", "u2.10", "s6.0"]),
        dice.pick(&["u1.15", "u4.4", "s3.7", "u4.1"]),
        2 + dice.below(7),
        dice.pick(&["left", "midpoint", "tuned"]),
        dice.pick(&["truncate", "nearest"]),
        dice.pick(&["max", "zero"]),
        dice.pick(&[0, 0, 2]),
    )
}

/// The parameters of a table and its iterations, for a core of `core_bits`.
fn datapath(mut dice: Dice, core_bits: usize) -> String {
    let (index, offset, word) =
        (1 + dice.below(8), dice.below(core_bits.min(12)), 4 + dice.below(core_bits + 4));
    let mut query = format!(
        "address_bits={}&interpolation_factor={}&word_bits={word}&seed_bits={}",
        index + offset,
        1 << offset,
        word + dice.below(4),
    );
    for (name, values) in [
        ("table", &["main", "main", "auxiliary"][..]),
        ("integer_bit", &["false", "true"]),
        ("sampling", &["left", "midpoint", "tuned"]),
        ("word_rounding", &["truncate", "nearest"]),
        ("interpolation", &["linear", "hold", "quadratic"]),
        ("trim_bits", &["0", "1", "3"]),
        ("odd_exponent", &["scale", "table", "table_first"]),
        ("iterations", &["0", "1", "2", "3"]),
        ("guard_bits", &["0", "2", "4", "8"]),
        ("rounding", &["truncate", "nearest", "correct"]),
    ] {
        query += &format!("&{name}={}", dice.pick(values));
    }
    query
}

/// That each need is met, and all about the design that this release found for it.
pub fn about_targets(service: &Service) -> Vec<Value> {
    let needs = [
        ("format=f16", "faithful", ""),
        ("format=bf16", "correct", "&minimize=storage_bits"),
        ("format=f32", "12bits", "&pipeline=fast&max_dsp_blocks=1&max_latency=9"),
        ("format=u8.8&output_format=u5.11", "faithful", "&minimize=dsp_blocks&dsp=16x16"),
        ("format=u7.18&output_format=u5.11", "2.5", "&range=[0.00390625,65)"),
        ("format=s4.4&output_format=u3.5&on_zero=zero", "faithful", ""),
        ("format=e5m6&output_format=u6.6&iterations=1", "1ulp", "&minimize=multiplier_bits&latency=3"),
    ];
    let of_need = |(number, (formats, target, more))| {
        let need = format!("{formats}&target={target}{more}");
        let mut questions = vec![
            json!({"get": format!("/v1/accuracy?{need}&require={target}")}),
            json!({"get": format!("/v1/design?{need}")}),
            json!({"get": format!("/v1/files/rsqrt.py?{need}"), "headers": {}}),
            json!({"post": format!("/v1/evaluate?{need}"), "body": "[1, 2]", "headers": {}}),
        ];
        let found = service.get(&format!("/v1/design?{need}")).ok();
        questions.extend(about_design(number, found["query"].as_str().unwrap()));
        questions
    };
    let others = [
        json!({"get": "/v1/design?format=bf16&target=0.25&iterations=1"}),
        json!({"run": "search --format bf16 --target faithful --max-dsp-blocks 1 --json"}),
        json!({"run": "search --format u4.4 --target 6bits --range [1,4)", "prints": "prose"}),
        json!({"run": "search need.json --json", "files": {"need.json": r#"{"design": {"format": "e4m3"}, "target": "correct"}"#}}),
        json!({"run": "search --format bf16 --target 0.25 --iterations 1 --json"}),
        json!({"run": "accuracy --format bf16 --target correct --require correct"}),
        json!({"run": "export rom.mem --format bf16 --target faithful", "prints": "prose"}),
    ];
    needs.into_iter().enumerate().flat_map(of_need).chain(others).collect()
}

pub fn about_routes() -> Vec<Value> {
    let small = "format=bf16&address_bits=2&word_bits=8&iterations=1";
    let get = |path: &str| json!({"get": path, "headers": {}});
    let post = |path: &str, body: &str| json!({"post": path, "body": body, "headers": {}});
    let mut questions = vec![
        get("/v1/presets"),
        get("/v1/parameters"),
        get("/v1/accuracy?preset=mlt-b&samples=5000&seed=7"),
        get("/v1/accuracy?preset=mlt-64&require=correct"),
        get("/v1/accuracy.svg?preset=f16-faithful&width=400"),
        get("/v1/files/rom.bin?preset=mlt-b&byte_order=big"),
        get("/v1/files/rom.ihex?preset=mlt-b&byte_order=big"),
        get("/v1/files/rom.lattice.mem?address_bits=17&word_bits=20&iterations=1"),
        get("/v1/files/rom.txt?preset=mlt-b"),
        get("/v1/design?adress_bits=4"),
        get("/v1/design?preset=mlt-b&preset=mlt-a"),
        get("/v1/design?preset=mlt-b&iterations=nine"),
        get("/v1/design?preset=mlt-b&address_bits=24"),
        get("/v1/design?address_bits=4"),
        get("/v1/jobs/none"),
        post("/v1/evaluate?preset=mlt-b&trace=true", r#"{"inputs": [2, "0x1.8p1", "inf", "-0", -1, "nan"]}"#),
        post("/v1/evaluate?preset=f16-correct&input=bits&column=x", "n,x\n1,3C00\n2,0001\n"),
        post("/v1/evaluate?preset=f64-correct&decimal=comma", "1,5\n2,25\n"),
        post("/v1/evaluate?preset=mlt-b", "1\ntwo\n"),
        post(&format!("/v1/check?{small}&require=match"), "F1\nDA\nC9\nBB\n"),
        post(&format!("/v1/check?{small}"), "FF\nE5\nD1\nC2\n"),
        post(&format!("/v1/check?{small}&from=dec&width=8"), "241\n218\n201\n"),
        post("/v1/convert?to=mem", "DEPTH = 2;\nCONTENT"),
        post("/v1/sweeps", r#"{"grid": {"preset": "mlt-b", "address_bits": 24}}"#),
        post("/v1/searches", r#"{"target": "exact"}"#),
    ];
    questions.extend(about_formats_and_options().iter().map(|path| get(path)));
    questions.extend(about_users_files().iter().map(|(path, body)| post(path, body)));
    // The deeper tables take the forms that only they have: address records, and RTL with arrays.
    let deep = "address_bits=19&interpolation_factor=4&word_bits=21&iterations=1&odd_exponent=table";
    for query in ["preset=mlt-b", deep] {
        questions.extend(ROM_FILES.map(|name| get(&format!("/v1/files/rom.{name}?{query}"))));
        for name in ["rsqrt.v", "rsqrt.vhd"] {
            let options = ["", "&rom=file", "&pipeline=none", "&module_name=inv_root"];
            questions.extend(options.map(|options| get(&format!("/v1/files/{name}?{query}{options}"))));
        }
    }
    let convert = |name| post(&format!("/v1/convert?to={name}&width=12"), "F1A\n0DA\nC90\n00B\n");
    questions.extend(ROM_FILES[..10].iter().map(convert));
    let commands = [
        "export rom.coe --preset mlt-b --sampling midpoint",
        "accuracy --preset f16-faithful --require faithful",
        "accuracy --query preset=f16-faithful --require correct",
        "accuracy --preset none",
        "check missing.mem --preset mlt-b",
    ];
    questions.extend(commands.map(|arguments| json!({"run": arguments})));
    questions.extend(about_commands());
    for formats in
        ["format=u8.8&output_format=f32", "format=f32&output_format=u4.4", "format=f64&output_format=f64"]
    {
        let path = format!("/v1/evaluate?{formats}&address_bits=4&word_bits=8&iterations=1");
        questions.push(json!({"packed": path, "bytes": 1 << 18}));
    }
    questions
}

fn about_formats_and_options() -> Vec<String> {
    let fixed = "format=u8.8&output_format=u3.9&address_bits=5&word_bits=9&iterations=1";
    let mut paths = Vec::from(
        [
            "/v1/design?format=q16.16&target=faithful",
            "/v1/design?format=f32&output_format=f16&address_bits=4&word_bits=8&iterations=1",
            "/v1/design?format=f16&normalize=false",
            "/v1/design?preset=mlt-b&pipeline=none&latency=3",
            "/v1/design?preset=mlt-b&pipeline=shared&interface=valid",
            "/v1/design?preset=mlt-b&minimize=area",
            "/v1/accuracy?preset=mlt-b&range=[4,1)",
            "/v1/accuracy?preset=f64-faithful&require=50bits&samples=1000",
            "/v1/accuracy?preset=f64-faithful&iterations=1&require=50bits&samples=1000",
            "/v1/unit.svg?preset=mlt-b&pipeline=fast",
        ]
        .map(String::from),
    );
    for more in
        ["require=8bits", "require=12bits", "require=2.5", "require=1ulp&range=[1,2)", "samples=99&seed=3"]
    {
        paths.push(format!("/v1/accuracy?{fixed}&{more}"));
    }
    paths.push(format!("/v1/accuracy.svg?{fixed}&range=[0.25,16)"));
    paths.push(format!("/v1/files/rom.mif?{fixed}&range=[0.25,16)&interface=axis"));
    paths
}

/// Each route with the body that it is sent.
fn about_users_files() -> Vec<(String, String)> {
    let sampled = |at: u32| (32768.0 / (1.0 + f64::from(at) / 32.0).sqrt()).round() as u32;
    let table = String::from_iter((0..32).map(|at| format!("{:04X}\n", sampled(at))));
    let mistyped = table.replace(&format!("{:04X}", sampled(9)), "1234");
    let two_tables = "int a[4] = {241, 218, 201, 187};\nint b[4] = {1, 2, 3, 4};\n";
    let small = "format=bf16&address_bits=2&word_bits=8&iterations=1";
    let fixed = "format=s4.10&output_format=u3.9&address_bits=5&word_bits=9&iterations=1";
    let pairs = [
        ("/v1/check".into(), table.as_str()),
        ("/v1/check".into(), &mistyped),
        ("/v1/check".into(), "12\nF7\n3A\n09\nC4\n55\n81\nE0\n"),
        (format!("/v1/check?{small}&require=match,4bits&range=[1,2)&name=a"), two_tables),
        ("/v1/convert?to=mem".into(), two_tables),
        ("/v1/convert?to=mem&name=b:2".into(), two_tables),
        ("/v1/convert?to=mem&fill=0xAA&offset=16".into(), "@10 F1 DA\n@13 BB\n"),
        ("/v1/convert?to=ihex&to_byte_order=big".into(), "F15C\nDA52\n"),
        (
            "/v1/convert?to=dec&from=source".into(),
            "case (a) 2'd0: y = 8'hF1; 2'd1: y = 8'hDA; 2'd2: y = 8'hC9; default: y = 8'hBB; endcase",
        ),
        ("/v1/convert?to=dec".into(), "constant t : rom_t := (x\"F1\", x\"DA\", x\"C9\", x\"BB\");"),
        ("/v1/convert?to=dec".into(), "v2.0 raw\nf1 2*da bb\n"),
        ("/v1/convert?to=dec&from=shx".into(), "0:F1\n1:DA\n"),
        (
            "/v1/convert?to=dec".into(),
            "// format=mti addressradix=h dataradix=h version=1.0 wordsperline=2\n0: f1 da\n2: c9 bb\n",
        ),
        (format!("/v1/evaluate?{fixed}"), "[0.001, 0, -1, 7.99, \"0x3FFF\"]"),
        (format!("/v1/evaluate?{fixed}"), "[8]"),
        (format!("/v1/evaluate?{fixed}"), "0100\n0200\n"),
    ];
    pairs.map(|(path, body)| (path, body.to_owned())).into()
}

fn about_commands() -> Vec<Value> {
    let small = "--format bf16 --address-bits 2 --word-bits 8 --iterations 1";
    let files = json!({
        "rom.mem": "F1\nDA\nC9\nBB\n",
        "inputs.csv": "n,x\n1,2.5\n2,0.25\n",
        "sweep.json": r#"{"grid": {"format": "u4.4", "address_bits": [2, 3], "word_bits": 6, "iterations": 1}}"#,
    });
    let commands = [
        ("presets --json".into(), None),
        ("presets".into(), Some("prose")),
        (format!("design {small} --interface ready --json"), None),
        (format!("design {small}"), Some("prose")),
        (format!("evaluate 2 0.25 0x4040 {small} --trace"), Some("csv")),
        (format!("evaluate inputs.csv {small} --json"), None),
        (format!("evaluate --file inputs.csv --column 1 {small}"), Some("csv")),
        (format!("evaluate rom.mem --packed {small}"), None),
        (format!("check rom.mem {small} --require match"), None),
        ("convert rom.mem --to coe".into(), None),
        (format!("plot {small}"), Some("svg")),
        (format!("plot unit {small} --pipeline fast"), Some("svg")),
        ("sweep sweep.json".into(), Some("csv")),
        ("sweep sweep.json --json -o rows.json".into(), None),
        ("plot results rows.json --y max_ulp".into(), Some("svg")),
        ("sweep sweep.json --shard 1/1 -o part.jsonl".into(), None),
        ("merge part.jsonl --json".into(), None),
        ("completions bash".into(), Some("prose")),
    ];
    let mut questions =
        commands.map(|(arguments, prints): (String, _)| json!({"run": arguments, "prints": prints}));
    questions[0]["files"] = files;
    questions.into()
}

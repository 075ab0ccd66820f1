//! What a release is asked when it is recorded. Its files keep the questions with the answers.

use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::harness::Service;

const RANDOM_DESIGNS: usize = 48;
const ROM_FILES: [&str; 12] =
    ["bin", "hex", "ihex", "mif", "mem", "memb", "coe", "lattice.mem", "mi", "dec", "even.mem", "odd.mem"];

/// Every preset, and a seeded spread of other designs.
pub fn about_designs(service: &Service) -> Vec<Value> {
    let presets = service.get("/v1/presets").ok();
    let presets = presets["presets"].as_array().unwrap().iter();
    let presets = presets.map(|preset| format!("preset={}", preset["name"].as_str().unwrap()));
    let is_valid = |query: &String| service.get(&format!("/v1/design?{query}")).status == 200;
    let others = (0..).map(random_design).filter(is_valid).take(RANDOM_DESIGNS);
    presets.chain(others).enumerate().flat_map(|(number, query)| about_design(number, &query)).collect()
}

fn about_design(number: usize, query: &str) -> Vec<Value> {
    let options = ["", "&rom=file", "&pipeline=none", "&module_name=inv_root"][number % 4];
    vec![
        json!({"get": format!("/v1/design?{query}")}),
        json!({"get": format!("/v1/accuracy?{query}")}),
        json!({"packed": format!("/v1/evaluate?{query}"), "bytes": 1 << 18}),
        json!({
            "post": format!("/v1/evaluate?{query}&trace=true"),
            "body": "1\n3.14159\n0x1\n",
            "headers": {"accept": "text/csv"},
        }),
        json!({"get": format!("/v1/files/bundle.zip?{query}")}),
        json!({"get": format!("/v1/files/rsqrt.v?{query}")}),
        json!({"get": format!("/v1/files/rsqrt.vhd?{query}{options}")}),
    ]
}

fn random_design(seed: u64) -> String {
    let mut bytes = Sha256::digest(seed.to_le_bytes()).into_iter().map(usize::from);
    let mut below = |count: usize| bytes.next().unwrap() % count;
    let (format, p) = [("f16", 10), ("bf16", 7), ("f32", 23), ("f64", 52)][below(4)];
    let (index, offset, word) = (1 + below(8), below(p.min(12)), 4 + below(p + 4));
    let mut query = format!(
        "format={format}&address_bits={}&interpolation_factor={}&word_bits={word}&seed_bits={}",
        index + offset,
        1 << offset,
        word + below(4),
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
        query += &format!("&{name}={}", values[below(values.len())]);
    }
    query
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
    questions
}

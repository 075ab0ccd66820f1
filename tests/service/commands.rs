//! Each command gives what its route gives.

use serde_json::{Value, json};

use crate::harness::{Folder, Service, small_sweep};

const NEED: &str = "--format u8.8 --target 6bits --range [0.25,16)";
const QUERY: &str = "format=u8.8&target=6bits&range=[0.25,16)";

fn output(folder: &Folder, arguments: &str) -> String {
    let run = folder.run(arguments);
    assert_eq!(run.code, 0, "{arguments}: {}", run.err);
    run.out
}

fn parsed(folder: &Folder, arguments: &str) -> Value {
    serde_json::from_str(&output(folder, arguments)).unwrap()
}

/// The cells of the row of `table` that starts with `first`.
fn cells<'a>(table: &'a str, first: &str) -> Vec<&'a str> {
    let rows =
        table.lines().map(|line| Vec::from_iter(line.split("  ").map(str::trim).filter(|it| !it.is_empty())));
    rows.into_iter().find(|cells| cells.first() == Some(&first)).unwrap_or_else(|| panic!("{first}: {table}"))
}

#[test]
fn presets_and_a_design_are_tables_or_json() {
    let service = Service::start();
    let presets = service.get("/v1/presets").ok();
    assert_eq!(parsed(&service.folder, "presets --json"), presets);
    let table = output(&service.folder, "presets");
    for preset in presets["presets"].as_array().unwrap() {
        assert_eq!(cells(&table, preset["name"].as_str().unwrap())[2], preset["purpose"]);
    }

    let design = service.get(&format!("/v1/design?{QUERY}&latency=9&flags=true")).ok();
    assert_eq!(parsed(&service.folder, &format!("design {NEED} --latency 9 --flags --json")), design);
    let table = output(&service.folder, &format!("design {NEED} --latency 9"));
    assert_eq!(cells(&table, "latency in clocks")[1], "9");
    assert_eq!(cells(&table, "storage bits")[1], design["cost"]["storage_bits"].to_string());
    assert!(table.contains(design["query"].as_str().unwrap()));
}

#[test]
fn a_search_has_the_rows_of_its_job() {
    let service = Service::start();
    let body =
        json!({"design": {"format": "bf16"}, "target": "faithful", "minimize": "area", "pipeline": "fast"});
    let job = service.finish("/v1/searches", &body);
    let (rows, folder) = (&service.get(&format!("{job}/results")).ok()["results"], &service.folder);
    folder.write("search.json", body.to_string());
    let flags = "--format bf16 --target faithful --pipeline fast";
    for given in [flags, "search.json"] {
        assert_eq!(&parsed(folder, &format!("search {given} --json"))["results"], rows);
    }
    let run = folder.run(&format!("search {flags}"));
    let figures = ["area", "dsp_blocks", "latency"].map(|name| rows[0]["cost"][name].to_string());
    assert_eq!(cells(&run.out, "1")[1..4], figures);
    assert_eq!(run.err, "");
    let command = run.out.lines().find_map(|line| line.strip_prefix("1: rsqrt-lut ")).unwrap();
    output(folder, &command.replace('\'', ""));
    let bundle = format!("/v1/files/bundle.zip?{}&pipeline=fast", rows[0]["query"].as_str().unwrap());
    assert!(folder.read("bundle.zip") == service.get(&bundle).body);

    output(folder, "search search.json --json -o front.json");
    assert_eq!(output(folder, "plot results front.json"), service.get(&format!("{job}/results.svg")).text());
}

#[test]
fn inputs_are_arguments_or_a_file() {
    let service = Service::start();
    let (folder, route) = (&service.folder, format!("/v1/evaluate?{QUERY}"));
    let answer = service.post(&format!("{route}&trace=true"), "[2, \"0x0040\"]").ok();
    assert_eq!(parsed(folder, &format!("evaluate 2 0x0040 {NEED} --trace --json")), answer);

    // More than one round of pieces.
    let rows = String::from_iter((0..=u16::MAX).cycle().take(140_000).map(|bits| format!("1,{bits:x}\r\n")));
    let file = format!("n,in\r\n{rows}");
    folder.write("inputs.csv", &file);
    let csv = service.send("POST", &format!("{route}&column=in&input=bits"), &[("Accept", "text/csv")], file);
    for given in ["inputs.csv", "--file inputs.csv"] {
        assert!(output(folder, &format!("evaluate {given} {NEED} --column in --input bits")) == csv.text());
    }

    // 1/sqrt(4) is exactly a half, and -1 has no root. The file named 4 is not read.
    folder.write("4", "1");
    folder.write("in.bin", [4f32, -1.0].map(f32::to_le_bytes).concat());
    output(folder, "evaluate in.bin --packed --preset f32-correct -o out.bin");
    assert_eq!(folder.read("out.bin"), [0.5f32.to_bits(), 0x7FC0_0000].map(u32::to_le_bytes).concat());
    assert_eq!(parsed(folder, "evaluate 4 --preset f32-correct --json")["results"][0]["value"], 0.5);
    assert_eq!(
        parsed(folder, "evaluate -1 --preset f32-correct --json")["results"][0]["output"],
        "0x7FC00000"
    );
}

#[test]
fn a_file_is_converted() {
    let service = Service::start();
    let words = "0123\n0FFF\n";
    service.folder.write("rom.mem", words);
    let run = service.folder.run("convert rom.mem --to coe");
    assert_eq!(run.out, service.post("/v1/convert?to=coe", words).text());
    assert!(run.err.contains("warning: rom.mem: the file states no width"), "{}", run.err);
    output(&service.folder, "convert rom.mem --to bin --width 12 --to-byte-order big -o rom.bin");
    assert_eq!(service.folder.read("rom.bin"), [0x01, 0x23, 0x0F, 0xFF]);
}

#[test]
fn each_picture_is_the_services() {
    let service = Service::start();
    let job = service.finish("/v1/sweeps", &small_sweep());
    service.folder.write("sweep.json", small_sweep().to_string());
    output(&service.folder, "sweep sweep.json --json -o rows.json");
    for (arguments, path) in [
        (format!("plot {NEED} --width 400"), format!("/v1/accuracy.svg?{QUERY}&width=400")),
        (format!("plot accuracy {NEED}"), format!("/v1/accuracy.svg?{QUERY}")),
        (format!("plot unit {NEED} --pipeline fast"), format!("/v1/unit.svg?{QUERY}&pipeline=fast")),
        ("plot results rows.json --y mean_ulp".into(), format!("{job}/results.svg?y=mean_ulp")),
    ] {
        assert_eq!(output(&service.folder, &arguments), service.get(&path).text(), "{arguments}");
    }
}

#[test]
fn a_slip_is_named_with_the_way_on() {
    let folder = Folder::new();
    folder.write("rom.mem", "1A\n2B\n");
    folder.write("inputs.txt", "1\n2\nthree\n");
    for (arguments, code, message) in [
        ("design --format f16", 2, "--target faithful"),
        ("export rsqrt.v --format u8.8 --address-bits 4", 2, "--target faithful"),
        ("search --format f16", 2, "--target"),
        ("search --format bf16 --target faithful --max-latency 1", 1, "the nearest is --query"),
        ("search rom.mem --target faithful", 2, "not both"),
        ("evaluate inputs.txt --preset mlt-b", 2, "inputs.txt: line 3"),
        ("evaluate absent.txt --preset mlt-b", 2, "nor is there a file of that name"),
        ("evaluate --packed rom.mem --preset mlt-b", 2, "leave --packed out"),
        ("evaluate 2 --preset mlt-b --interface axis --pipeline none", 2, "interface"),
        ("design --query input_format=f16", 2, "did you mean format?"),
        ("design --input-format e7m16 --preset f16-faithful", 0, "f16-faithful is for f16"),
        // 1/sqrt(x) is above 31/8 below 64/961, and the 16 of x = 2^-8 needs five bits and a sign.
        ("search --format u4.8 --output-format s3.3 --target faithful", 0, "below about 6.66e-2"),
        ("design --format u4.8 --output-format s3.3 --target faithful", 0, "--output-format s6.3 holds"),
        ("evaluate 2 --format u4.4 --output-format u8 --target faithful", 0, "may need more fraction bits"),
        ("convert rom.mem --to bin --from bin", 2, "pass --width in bits"),
        ("convert rom.mem", 2, "--to"),
        ("convert inputs.txt --to mif", 2, "inputs.txt: line 3"),
        ("plot results rom.mem", 2, "with --json"),
        ("export rom.mif --preset mlt-b -o seed.coe", 0, "seed.coe gets the format of rom.mif"),
        ("plot --preset bf16-correct -o plot.png", 0, ".png names another"),
    ] {
        let run = folder.run(arguments);
        assert!(run.code == code && run.err.contains(message), "{arguments}: {} {}", run.code, run.err);
    }
    let within = "plot --format u8.8 --output-format s3.3 --normalize false --address-bits 4 --sampling left --range [0.1,64)";
    assert_eq!(folder.run(within).err, "");
    for name in ["seed.MEM", "seed.txt", "seed"] {
        assert_eq!(folder.run(&format!("export rom.memb --preset mlt-b -o {name}")).err, "");
    }
}

//! Tables that come from elsewhere: in source code, with gaps, and with no design.

use serde_json::{Value, json};

use crate::harness::{Folder, Service};

/// 2^16/sqrt(1 + i/16), with a slip of the finger in word 9.
const LEFT_WITH_TYPO: &str =
    "ffff f85b f15c eaec e4f9 df75 da51 d585\nd106 cc8d c8d3 c512 c185 be27 baf5 b7ea\n";
/// 2^15/sqrt(i).
const INTEGER_INPUT: &str =
    "0000 8000 5a82 49e7 4000 393e 3441 3061\n2d41 2aab 287a 2698 24f3 2380 2236 210d\n";

fn codes(report: &Value) -> Value {
    report["diagnosis"]["causes"].as_array().unwrap().iter().map(|cause| cause["code"].clone()).collect()
}

#[test]
fn what_a_file_leaves_open_is_refused_with_the_parameter_that_settles_it() {
    let service = Service::start();
    for (file, parameter, value, words) in [
        ("@0 f8 eb\n@4 cd c5\n", "fill", "0xA", "F8 EB 0A 0A CD C5"),
        ("@100 f8 eb\n", "offset", "256", "F8 EB"),
        ("int a[] = {1, 2};\nint b[] = {0xf8, 235};\n", "name", "b", "F8 EB"),
        ("52\n19\n", "from", "dec", "34 13"),
        ("0: 52\n1: 19\n", "from", "shx", "52 19"),
    ] {
        let path = "/v1/convert?to=mem&width=8";
        let problem = service.post(path, file).problem(400, "invalid_rom_file", &[&format!("{parameter}=")]);
        assert_eq!(problem["parameter"], parameter);
        assert_eq!(
            service.post(&format!("{path}&{parameter}={value}"), file).text(),
            words.replace(' ', "\n") + "\n"
        );
    }
    service.post("/v1/convert?to=mem&fill=FF", "F8\n").problem(400, "invalid_parameter", &["fill", "0x"]);
    service.post("/v1/convert?to=source", "F8\n").problem(400, "invalid_parameter", &["to", "mif"]);
}

#[test]
fn the_rtl_and_the_models_of_a_design_are_read_as_its_table() {
    let service = Service::start();
    for name in ["rsqrt.v", "rsqrt.vhd", "rsqrt.h", "rsqrt.py"] {
        let design = "format=f16&address_bits=6&word_bits=9&iterations=2";
        let source = service.get(&format!("/v1/files/{name}?{design}")).body;
        assert_eq!(
            service.post(&format!("/v1/check?{design}&require=match"), source).ok()["format"],
            "source"
        );
    }
}

#[test]
fn a_mistyped_word_is_listed_beside_the_formula() {
    let service = Service::start();
    let wrong = json!([{"address": 9, "expected": "0xCCCD", "found": "0xCC8D", "line": 2}]);
    let report =
        service.post("/v1/check?format=f16&address_bits=4&word_bits=16&iterations=1", LEFT_WITH_TYPO).ok();
    assert_eq!(
        (codes(&report), &report["diagnosis"]["mismatches"]),
        (json!(["sampling", "wrong_words"]), &wrong)
    );
    let report = service.post("/v1/check", LEFT_WITH_TYPO).ok();
    assert_eq!((codes(&report), &report["mismatches"]), (json!(["formula", "wrong_words"]), &wrong));
    assert_eq!(json!([report["matches"], report["design"], report["accuracy"]]), json!([false, null, null]));
}

#[test]
fn a_check_with_no_design_gives_one_that_generates_the_table_or_says_that_none_fits() {
    let service = Service::start();
    let report = service.post("/v1/check", INTEGER_INPUT).ok();
    let query = report["diagnosis"]["query"].as_str().unwrap();
    assert!(
        report["matches"] == true
            && query.starts_with("format=u4.0&output_format=u1.15&normalize=false&on_zero=zero")
    );
    assert_eq!(
        service.get(&format!("/v1/files/rom.mem?{query}")).text(),
        INTEGER_INPUT.to_uppercase().replace(' ', "\n")
    );

    let report = service.post("/v1/check", "0c93 0c83 0c55 0c08 0b9e 0b17 0a74 09b8\n").ok();
    assert_eq!(json!([report["matches"], report["diagnosis"]]), json!([false, null]));
    assert!(report["misfit"].as_str().unwrap().contains("fit no table"));
    service.post("/v1/check?require=match", INTEGER_INPUT).problem(
        400,
        "missing_parameter",
        &["address_bits"],
    );
}

#[test]
fn a_formula_settles_the_radix_or_the_word_size_that_a_file_leaves_open() {
    let service = Service::start();
    let design = "format=f16&address_bits=2&word_bits=16&iterations=1";
    let narrow = "format=f16&address_bits=1&word_bits=7&iterations=1";
    // 2^13/sqrt(1 + i/4); and 2^7/sqrt(1.25) and 2^7/sqrt(1.75) in hexadecimal.
    for (query, file, format) in [
        ("", b"8192\n7327\n6689\n6193\n".to_vec(), "dec"),
        (narrow, b"72\n61\n".to_vec(), "mem"),
        ("", service.get(&format!("/v1/files/rom.bin?{design}&byte_order=big")).body, "bin"),
    ] {
        let report = service.post(&format!("/v1/check?{query}"), file).ok();
        assert_eq!(json!([report["format"], report["matches"]]), json!([format, true]));
        assert!(report["warnings"][0]["message"].as_str().unwrap().contains("fit a formula"), "{report}");
    }
    service.post(&format!("/v1/check?{narrow}"), "12\n34\n").problem(400, "invalid_rom_file", &["from=dec"]);
}

#[test]
fn the_command_with_no_design_fails_unless_every_word_fits_a_formula() {
    let folder = Folder::new();
    for (file, code, mention) in
        [(INTEGER_INPUT, 0, ""), (LEFT_WITH_TYPO, 1, "word 9 is wrong"), ("A1\n0F\n", 1, "fit no table")]
    {
        std::fs::write(folder.path("table.txt"), file).unwrap();
        let run = folder.run("check table.txt");
        assert!(run.code == code && run.err.contains(mention), "{}", run.err);
    }
}

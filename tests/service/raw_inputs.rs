//! Batches of raw codes, files that are not plain batches, and what a summary counts.

use serde_json::{Value, json};

use crate::harness::{Reply, Service};

const MLT_B: &str = "/v1/evaluate?preset=mlt-b";
const SIGNED: &str = "/v1/evaluate?format=s4.8&address_bits=4&word_bits=8&iterations=1";
const PACKED: &[(&str, &str)] = &[("content-type", "application/octet-stream")];

fn inputs(reply: Reply) -> Value {
    reply.ok()["results"].as_array().unwrap().iter().map(|row| row["input"].clone()).collect()
}

/// Version 1.0 of the format, as NumPy's documentation gives it.
fn npy(dtype: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header = format!("{{'descr': {dtype}, 'fortran_order': False, 'shape': {shape}, }}\n");
    [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data].concat()
}

#[test]
fn decimal_codes_are_read_with_input_codes_and_the_advice_names_both_ways() {
    let service = Service::start();
    let dump = " 256\n1000\n  -1\n4095\n";
    let patterns = json!(["0x100", "0x3E8", "0xFFF", "0xFFF"]);
    for list in [dump, "code\n256.0\n1000.0\n-1.0\n4095.0\n"] {
        assert_eq!(inputs(service.post(&format!("{SIGNED}&input=codes"), list)), patterns);
    }
    assert_eq!(
        inputs(service.post(&format!("{SIGNED}&input=codes"), r#"[256, "1000", -1, "0xfff"]"#)),
        patterns
    );
    for (settings, body) in [("", dump), ("", "1000\n"), ("&input=bits", "4095\n")] {
        let refused = service.post(&format!("{SIGNED}{settings}"), body);
        refused.problem(400, "invalid_input", &["input=codes if they are decimal", "input=bits if"]);
    }
    for bad in ["4096", "-2049", "1.5", "1.000", "1e3"] {
        let refused = service.post(&format!("{SIGNED}&input=codes"), format!("7\n{bad}\n"));
        refused.problem(400, "invalid_input", &["line 2", "from -2048 to 4095"]);
    }
}

#[test]
fn a_long_list_of_bit_patterns_with_no_letter_gets_a_warning() {
    let service = Service::start();
    let warnings =
        |list: &str| service.post(&format!("{SIGNED}&input=bits"), list).ok()["warnings"].to_string();
    let list = String::from_iter((100..120).map(|code| format!("{code}\n")));
    assert!(warnings(&list).contains("pass input=codes"));
    for other in [format!("{list}10a\n"), format!("{list}0x100\n"), "100\n101\n".into()] {
        assert!(!warnings(&other).contains("input=codes"));
    }
}

#[test]
fn the_summary_counts_saturated_results_and_inputs_that_were_rounded_to_zero() {
    let service = Service::start();
    let path = "/v1/evaluate?format=u7.18&output_format=u5.11&address_bits=6&word_bits=10&iterations=1";
    // The least input is 2^-18, or 3.8e-6. The largest result is just below 32, so 2^-10 is the last to saturate.
    let body = "[1e-6, 1e-5, 1e-4, 0, 0e5, \"0x0\", 0.0009765625, 0.00098, 4]";
    let Value::Object(report) = service.post(path, body).ok() else { panic!("no report") };
    let counts = ["special", "saturated", "rounded_to_zero"].map(|name| report["summary"][name].clone());
    assert_eq!(counts, [4, 3, 1]);
    let warnings = report["warnings"].to_string();
    assert!(
        warnings.contains("3 of the inputs gave a saturated")
            && warnings.contains("1 of the inputs rounded to zero")
    );

    let csv = service.send("POST", path, &[("accept", "text/csv")], body);
    assert!(csv.header("rsqrt-warning").starts_with("3 of the inputs gave a saturated"));
    let packed = service.send("POST", path, PACKED, [0u32, 1, 256, 257].map(u32::to_le_bytes).concat());
    assert!(packed.header("rsqrt-warning").starts_with("2 of the inputs gave a saturated"));
    let long = service.post(path, "1e-5\n1e-9\n".repeat(5000)).ok();
    assert_eq!(
        json!([long["summary"]["saturated"], long["summary"]["rounded_to_zero"]]),
        json!([5000, 5000])
    );

    let others =
        service.post(&format!("{MLT_B}&range=[1,9)"), "[1e39, \"inf\", 2, 8.5]").ok()["warnings"].to_string();
    assert!(
        others.contains("1 of the inputs rounded to infinity")
            && others.contains("2 of the inputs lay outside")
    );
    assert_eq!(service.post(MLT_B, "[0, -0.0, \"0x80000000\", \"inf\", 2]").ok()["warnings"], json!([]));
}

#[test]
fn the_header_of_a_npy_file_is_never_evaluated() {
    let (service, values) = (Service::start(), [4f32, 0.25].map(f32::to_le_bytes).concat());
    let (file, results) = (npy("'<f4'", "(2,)", &values), [0.5f32, 2.0].map(f32::to_le_bytes).concat());
    assert_eq!(service.send("POST", MLT_B, PACKED, &file).body, results);
    assert_eq!(inputs(service.post(MLT_B, &file)), json!(["0x40800000", "0x3E800000"]));
    for route in ["check?width=32", "convert?to=dec&width=32"] {
        service.post(&format!("/v1/{route}"), &file).problem(400, "invalid_rom_file", &["NumPy .npy"]);
    }
    service.folder.write("x.npy", &file);
    assert!(
        service.folder.run("evaluate --preset mlt-b x.npy").out.ends_with("0x3E800000,0x40000000,2.0,0.0\n")
    );
    assert_eq!(service.folder.run("evaluate --preset mlt-b x.npy --packed -o y.bin").code, 0);
    assert_eq!(service.folder.read("y.bin"), results);
}

#[test]
fn a_damaged_npy_file_is_refused_with_the_cause() {
    let service = Service::start();
    let nested = format!("{}1{}", "(".repeat(4000), ",)".repeat(2000));
    for (file, mention) in [
        (npy("'<f4'", "(3,)", &[0; 8]), "3 values of 4 bytes, but 8 bytes follow"),
        (npy("'<f4'", "(1,)", &[0; 8]), "but 8 bytes follow"),
        (npy("'<f4'", "(4294967296, 4294967296, 0)", &[]), "no shape"),
        (npy("'<f4'", "(0x100000000, 0x100000000)", &[]), "no shape"),
        (npy("'<f4'", &nested, &[]), "no shape"),
        (npy("'<q9'", "(1,)", &[0; 9]), "damaged"),
        (b"\x93NUMPY\x02\x00\xFF\xFF\xFF\xFF{".to_vec(), "cut off"),
        (b"\x93NUMPY\x01".to_vec(), "--data-binary"),
    ] {
        service.post(MLT_B, &file).problem(400, "invalid_body", &[mention]);
        service.send("POST", MLT_B, PACKED, &file).problem(400, "invalid_body", &[mention]);
    }
}

#[test]
fn packed_values_that_only_begin_like_a_container_are_evaluated() {
    let service = Service::start();
    for values in
        [*b"\x1F\x8B\x08\x40\x00\x00\x80\x3F", *b"\x80\x04\x80\x3F\x00\x00\x80.", *b"PAR1\x00\x00\x80\x3F"]
    {
        let reply = service.send("POST", MLT_B, PACKED, values);
        assert_eq!((reply.status, reply.body.len()), (200, 8));
    }
}

//! Batches as JSON, CSV and packed values.

use serde_json::json;

use crate::harness::{Service, answer};

const MLT_B: &str = "/v1/evaluate?preset=mlt-b";
const PACKED: &[(&str, &str)] = &[("content-type", "application/octet-stream")];

#[test]
fn json_takes_numbers_bit_patterns_hex_floats_and_special_values() {
    let body = json!({"inputs": [4, "0x40490FDB", "0x1p-2", "inf", "-0", -1, "NaN"]});
    let report = Service::start().post(MLT_B, body.to_string()).ok();
    let column =
        |name| json!(report["results"].as_array().unwrap().iter().map(|row| &row[name]).collect::<Vec<_>>());
    let outputs =
        ["0x3F000000", "0x3F106EBA", "0x40000000", "0x00000000", "0xFF800000", "0x7FC00000", "0x7FC00000"];
    assert_eq!(column("output"), json!(outputs));
    assert_eq!(
        column("value"),
        json!([0.5, f64::from(f32::from_bits(0x3F10_6EBA)), 2.0, 0.0, "-inf", "nan", "nan"])
    );
    let error = (f64::from(f32::from_bits(0x3F10_6EBA)) - f64::from(std::f32::consts::PI).sqrt().recip())
        * 2f64.powi(24);
    assert!((column("ulp_error")[1].as_f64().unwrap() - error.abs()).abs() < 1e-7);
    let summary = &report["summary"];
    assert_eq!(
        json!([summary["count"], summary["special"], summary["worst_input"]]),
        json!([7, 4, "0x40490FDB"])
    );
}

#[test]
fn a_json_number_is_rounded_once() {
    // Just above the tie between 1 and the next f32; as an f64 it would be the tie itself.
    let report = Service::start().post(MLT_B, "[1.0000000596046447753906250000001]").ok();
    assert_eq!(report["results"][0]["input"], "0x3F800001");
}

#[test]
fn a_trace_has_the_known_iterates_of_pi() {
    let report = Service::start().post(&format!("{MLT_B}&trace=true&input=bits"), "40490fdb").ok();
    let trace = &report["results"][0]["trace"];
    assert_eq!(json!([trace["seed"], trace["iterates"]]), json!(["0x90746C0", ["0x906EBA0", "0x906EBA6"]]));
    assert_eq!(trace["address"], 0x49_0FDB >> 12);
}

#[test]
fn csv_is_given_on_request_and_reads_back_as_inputs() {
    let service = Service::start();
    let csv = |body: &str| service.send("POST", MLT_B, &[("accept", "text/csv")], body).text().to_owned();
    let first = csv("4\n-1\n0\n");
    let rows = "0x40800000,0x3F000000,0.5,0.0\n0xBF800000,0x7FC00000,nan,\n0x00000000,0x7F800000,inf,\n";
    assert_eq!(first, format!("input,output,value,ulp_error\n{rows}"));
    assert_eq!(csv(&first), first);
}

#[test]
fn packed_values_get_the_results_of_a_long_json_batch() {
    let service = Service::start();
    for (query, size) in [("format=f32", 4), ("format=bf16", 2), ("format=f64&iterations=4", 8)] {
        let path = format!("/v1/evaluate?preset=mlt-64&{query}");
        let inputs = (1..=10_000u64).map(|n| n.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - 8 * size));
        let texts: Vec<_> = inputs.clone().map(|input| format!("{input:#x}")).collect();
        let report = service.post(&path, json!(texts).to_string()).ok();
        let outputs = report["results"].as_array().unwrap().iter();
        let outputs =
            outputs.map(|row| u64::from_str_radix(&row["output"].as_str().unwrap()[2..], 16).unwrap());
        let pack = |values: Vec<u64>| {
            Vec::from_iter(values.iter().flat_map(|v| v.to_le_bytes().into_iter().take(size)))
        };
        assert!(
            service.send("POST", &path, PACKED, pack(inputs.collect())).body == pack(outputs.collect()),
            "{query}"
        );
        assert_eq!(report["summary"]["count"], 10_000);
    }
}

#[test]
fn a_bad_batch_is_refused_with_the_place_and_the_cause() {
    let service = Service::start();
    service.post(MLT_B, r#"{"inputs": [1, "two"]}"#).problem(400, "invalid_input", &["inputs[1]", "two"]);
    service.post(MLT_B, r#"{"inputs": ["0x123456789"]}"#).problem(400, "invalid_input", &["32"]);
    service.post(MLT_B, r#"{"input": [1]}"#).problem(400, "unknown_parameter", &["did you mean inputs"]);
    assert_eq!(service.post(MLT_B, "{\"inputs\":\n[1,").problem(400, "invalid_body", &["JSON"])["line"], 2);
    service.post(MLT_B, "").problem(400, "invalid_input", &["no inputs"]);
    service.send("POST", MLT_B, PACKED, [0; 6]).problem(400, "invalid_input", &["6 bytes", "4 bytes"]);
    service.send("POST", MLT_B, &[("content-encoding", "gzip")], "1").problem(
        415,
        "unsupported_encoding",
        &["gzip"],
    );
}

#[test]
fn a_body_past_the_limit_is_refused_before_it_is_sent() {
    let service = Service::start();
    let answer = answer(service.open(&format!("POST {MLT_B}"), "Content-Length: 268435457\r\n"));
    assert!(answer.starts_with("HTTP/1.1 413") && answer.contains("268435456"), "{answer}");
}

#[test]
fn one_input_past_the_limit_is_refused() {
    let body = format!("[{}0]", "0,".repeat(1 << 22));
    Service::start().post(MLT_B, body).problem(413, "too_many_inputs", &["4194304"]);
}

//! A batch's summary, and `require`. `tests/tools/numpy-files` holds the statistics to NumPy's.

use serde_json::{Value, json};

use crate::harness::{Service, answer};

const F16: &str = "/v1/evaluate?preset=f16-correct";
const PACKED: (&str, &str) = ("content-type", "application/octet-stream");

#[test]
fn errors_are_measured_against_the_values_that_were_sent() {
    let service = Service::start();
    // In u8.2 the first value becomes 0.25, whose result is exactly 2.
    let path = "/v1/evaluate?format=u8.2&output_format=u4.12&target=correct";
    let whole = 2.0 * 0.36f64.sqrt() - 1.0;
    for body in ["[0.36, 4, 0]", "x;y\n0,36;a\n0x10;b\n0;c\n", "0x1.70a3d70a3d70ap-2\n4\n0\n"] {
        let summary = &service.post(path, body).ok()["summary"];
        assert_eq!(
            json!([summary["max_ulp"], summary["positive_values"], summary["worst_value"]]),
            json!([0.0, 2, 0.36])
        );
        for errors in [summary, &summary["input_rounding"]] {
            let near = |name: &str, expected: f64| (errors[name].as_f64().unwrap() - expected).abs() < 1e-15;
            assert!(
                near("max_relative_error", whole)
                    && near("mean_relative_error", whole / 2.0)
                    && near("bias", whole / 2.0)
            );
        }
    }
}

#[test]
fn a_value_that_saturates_or_rounds_to_zero_or_infinity_counts_in_full() {
    let service = Service::start();
    let worst =
        |path: &str, value: &str| service.post(path, value).ok()["summary"]["max_relative_error"].clone();
    assert_eq!(
        [worst(F16, "1e-9"), worst(F16, "1e9"), worst(F16, "-4")],
        [json!("inf"), json!(1.0), Value::Null]
    );
    // The largest result of u2.6 is just below 4, and the true value is 16.
    let narrow = "/v1/evaluate?format=u8.8&output_format=u2.6&address_bits=4&word_bits=8&iterations=1";
    assert_eq!(worst(narrow, "0.00390625"), 1.0 - 255.0 / 64.0 / 16.0);
    let refused = service.post(&format!("{narrow}&require=faithful&saturation=refuse"), "0.00390625");
    refused.problem(422, "requirement_not_met", &["1 of the inputs saturate"]);
}

#[test]
fn the_exact_verdicts_over_every_input_are_those_of_the_proof() {
    let service = Service::start();
    let design = "format=u6.10&output_format=u6.10&address_bits=3&word_bits=7&iterations=1";
    let every_input = Vec::from_iter((1..=u16::MAX).flat_map(u16::to_le_bytes));
    let path = format!("/v1/evaluate?{design}&results=none");
    let (summary, proof) = (
        &service.send("POST", &path, &[PACKED], every_input).ok()["summary"],
        service.get(&format!("/v1/accuracy?{design}")).ok(),
    );
    assert!(proof["not_faithful"].as_u64() > Some(0));
    for name in ["not_faithful", "not_correctly_rounded", "worst_input"] {
        assert_eq!(summary[name], proof[name], "{name}");
    }
    for name in ["max_ulp", "mean_ulp", "relative_bits"] {
        assert!((summary[name].as_f64().unwrap() - proof[name].as_f64().unwrap()).abs() < 1e-7, "{name}");
    }
}

#[test]
fn with_no_results_every_body_gives_the_rest_of_the_whole_answer_and_so_does_the_command() {
    let service = Service::start();
    let patterns = Vec::from_iter((0..70_000u32).map(|number| number.wrapping_mul(0x9E37_79B9) >> 1));
    let texts = Vec::from_iter(patterns.iter().map(|bits| format!("{bits:#020x}")));
    let path = "/v1/evaluate?preset=mlt-64";
    let mut expected = service.post(path, json!(texts).to_string()).ok();
    assert!(expected.as_object_mut().unwrap().shift_remove("results").is_some());
    let packed = Vec::from_iter(patterns.iter().flat_map(|bits| bits.to_le_bytes()));
    let bodies = [
        (json!({"inputs": texts}).to_string().into_bytes(), false),
        (texts.join("\n").into(), false),
        (packed, true),
    ];
    for (body, is_packed) in bodies {
        let headers = [if is_packed { PACKED } else { ("accept", "text/csv") }];
        assert_eq!(service.send("POST", &format!("{path}&results=none"), &headers, &body).ok(), expected);
        service.folder.write("inputs", body);
        let flag = if is_packed { " --packed" } else { "" };
        let run = service.folder.run(&format!("evaluate inputs --preset mlt-64 --results none{flag}"));
        assert_eq!(serde_json::from_str::<Value>(&run.out).unwrap(), expected);
    }
}

#[test]
fn require_gates_on_the_summary_in_every_form_of_answer() {
    let service = Service::start();
    let post = |require: &str| service.post(&format!("{F16}&require={require}"), "[0.1, 3.3, 0]");
    for met in ["correct", "0.5ulp", "10bits", "p99_relative_error%3C1e-3,bias%3E-1e+3,special=1,faithful"] {
        assert_eq!(post(met).ok()["results"][2]["value"], "inf", "{met}");
    }
    for (missed, why) in [
        ("14bits", "rounding to the input format alone costs"),
        ("0.01ulp", "not every result is within 0.01 ULP"),
        ("faithful,special=0", "special is 1"),
    ] {
        let report = &post(missed).problem(422, "requirement_not_met", &[why])["report"];
        assert_eq!((&report["summary"]["count"], report.get("results")), (&json!(3), None));
    }
    post("p99%3C1").problem(400, "invalid_parameter", &["did you mean p99_relative_error"]);
    let lost = service.post(&format!("{F16}&require=faithful"), "[1, 1e-9]");
    lost.problem(422, "requirement_not_met", &["1 of the finite values have no error in ULP"]);
    post("input_rounding.bias=0").problem(422, "requirement_not_met", &["input_rounding.bias is"]);
    post("good").problem(400, "invalid_parameter", &["12bits"]);
    post("match").problem(400, "missing_parameter", &["expected"]);
    service.post(&format!("{F16}&require=faithful"), "[0]").problem(
        422,
        "requirement_not_met",
        &["no error to judge"],
    );
    for header in [PACKED, ("accept", "text/csv"), ("accept", "application/x-npy")] {
        let status =
            |require| service.send("POST", &format!("{F16}&require={require}"), &[header], "33").status;
        assert_eq!([status("correct"), status("20bits")], [200, 422]);
    }

    let run = service.folder.run("evaluate 0.1 --preset f16-correct --require 16bits");
    assert!(run.code == 1 && run.out.contains("0x2E66") && run.err.contains("--require 16bits is not met"));
}

#[test]
fn a_url_may_hold_less_than_as_curl_sends_it() {
    use std::io::Write;
    let service = Service::start();
    let mut stream = service.open(&format!("POST {F16}&require=max_ulp<0,bias>1"), "Content-Length: 5\r\n");
    stream.write_all(b"3 # <").unwrap();
    let answer = answer(stream);
    assert!(answer.starts_with("HTTP/1.1 422") && answer.contains("max_ulp<0,bias>1 is not met"), "{answer}");
}

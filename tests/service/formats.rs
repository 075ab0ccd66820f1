//! Fixed point, custom floats and direct tables, through each route and command.

use serde_json::{Value, json};

use crate::harness::{Folder, Service};

/// Its results and its worst error are those of a separate model in exact fractions.
const SIGNED: &str = "format=s4.10&output_format=u5.3&core_bits=5&address_bits=5&word_bits=8&iterations=0\
                      &odd_exponent=table&sampling=left";
const DIRECT: &str = "format=u12.0&output_format=u1.15&normalize=false";
const PACKED: &[(&str, &str)] = &[("content-type", "application/octet-stream")];

fn column(answer: &Value, name: &str) -> Value {
    answer["results"].as_array().unwrap().iter().map(|result| result[name].clone()).collect()
}

#[test]
fn a_decimal_is_a_value_and_hexadecimal_is_a_bit_pattern() {
    let service = Service::start();
    let answer =
        service.post(&format!("/v1/evaluate?{SIGNED}&trace=true"), "s4.10\n0x3\n1\n7.999\n-8\n0\n").ok();
    assert_eq!(column(&answer, "input"), json!(["0x0003", "0x0400", "0x1FFF", "0x2000", "0x0000"]));
    assert_eq!(column(&answer, "output"), json!(["0x94", "0x08", "0x03", "0xFF", "0xFF"]));
    assert_eq!(column(&answer, "value"), json!([18.5, 1.0, 0.375, 31.875, 31.875]));
    let trace = &answer["results"][0]["trace"];
    assert_eq!(
        json!([trace["exponent"], trace["fraction"], trace["odd"], trace["significand"]]),
        json!([-9, "0x10", true, "0x94"])
    );
    assert_eq!(answer["summary"]["special"], 2);
}

#[test]
fn a_value_that_the_format_cannot_hold_is_refused_with_its_line_and_the_range() {
    let service = Service::start();
    for (body, line) in
        [("8\n", 1), ("x\n1\n-8.5\n", 3), ("nan\n1\n", 1), ("x;y\n8,5;a\n", 2), ("[1,\n1e9]", 2)]
    {
        let reply = service.post(&format!("/v1/evaluate?{SIGNED}"), body);
        assert_eq!(
            reply.problem(400, "invalid_input", &["s4.10 holds only -8 to 7.9990234375"])["line"],
            line
        );
    }
    service.post(&format!("/v1/evaluate?{SIGNED}"), "0x4000").problem(400, "invalid_input", &["14 bits"]);
}

#[test]
fn padded_integers_are_not_taken_for_decimals_unasked() {
    let (service, path) = (Service::start(), format!("/v1/evaluate?{DIRECT}"));
    service.post(&path, "004\n010\n100\n").problem(400, "ambiguous_input", &["input=bits"]);
    assert_eq!(
        column(&service.post(&format!("{path}&input=bits"), "004\n010\n100\n").ok(), "value"),
        json!([0.5, 0.25, 0.0625])
    );
    assert_eq!(column(&service.post(&path, "4\n16\n256\n").ok(), "value"), json!([0.5, 0.25, 0.0625]));
}

#[test]
fn packed_inputs_and_results_each_have_their_own_size() {
    let service = Service::start();
    let send =
        |query: &str, body: Vec<u8>| service.send("POST", &format!("/v1/evaluate?{query}"), PACKED, body);
    let shorts = |values: &[i16]| Vec::from_iter(values.iter().flat_map(|value| value.to_le_bytes()));
    assert_eq!(send(SIGNED, shorts(&[3, 0x400, 0x2000, -1])).body, [0x94, 0x08, 0xFF, 0xFF]);
    send(SIGNED, shorts(&[3, 0x4000])).problem(400, "invalid_input", &["byte 2", "0x4000", "14 bits"]);
    send(SIGNED, vec![1, 2, 3]).problem(400, "invalid_input", &["s4.10 values of 2 bytes"]);

    let wide = "format=u8&output_format=f64&address_bits=7&word_bits=9&iterations=3&rounding=correct";
    assert_eq!(send(wide, vec![4, 0, 64]).body, [0.5, f64::INFINITY, 0.125].map(f64::to_le_bytes).concat());
    send(wide, vec![1; (32 << 20) + 1]).problem(413, "too_many_inputs", &["33554432"]);
}

#[test]
fn a_report_covers_every_input_or_a_range() {
    let service = Service::start();
    let report = |more: &str| service.get(&format!("/v1/accuracy?{SIGNED}{more}"));
    let facts =
        |report: Value| json!([report["range"], report["inputs"], report["saturated"], report["faithful"]]);
    let whole = report("&require=faithful").ok();
    assert_eq!(format!("{:.4}", whole["max_ulp"].as_f64().unwrap()), "0.7246");
    assert_eq!(
        (whole.get("accurate_bits"), &whole["design"]["on_zero"]),
        (Some(&Value::Null), &json!("max"))
    );
    assert_eq!(facts(whole), json!(["(0,inf)", 8191, 1, true]));
    assert_eq!(facts(report("&range=[0.25,%204)").ok()), json!(["[0.25,4)", 3840, 0, true]));
    report("&range=[8,16)").problem(400, "invalid_parameter", &["s4.10", "below 2^3"]);
    report("&range=1..4").problem(400, "invalid_parameter", &["[0.25,16)"]);

    let widest = service
        .get("/v1/accuracy?format=u64&output_format=u1.7&address_bits=6&word_bits=8&iterations=0")
        .ok();
    assert_eq!((widest["inputs"].as_u64(), &widest["method"]), (Some(u64::MAX), &json!("exhaustive")));
    let estimate = service.get("/v1/accuracy?preset=riscv-vfrsqrt7").ok();
    assert_eq!(estimate["accurate_bits"].as_f64().unwrap().floor(), 7.0);
}

#[test]
fn a_direct_table_is_served_and_checked_within_a_range() {
    let service = Service::start();
    let rom = service.get(&format!("/v1/files/rom.mem?{DIRECT}"));
    assert!(rom.text().starts_with("FFFF\n8000\n5A82\n49E7\n4000\n") && rom.text().lines().count() == 4096);
    assert_eq!(service.get(&format!("/v1/files/rom.mem?{DIRECT}&range=[4,9)")).body, rom.body);

    let spoilt = rom.text().replacen("5A82", "5A92", 1);
    let check = |more: &str| service.post(&format!("/v1/check?{DIRECT}&require=correct{more}"), &spoilt);
    check("").problem(422, "requirement_not_met", &["1 of 4095", "0x002"]);
    assert_eq!(check("&range=[3,inf)").ok()["accuracy"]["inputs"], 4093);
}

#[test]
fn the_plot_of_fixed_point_spans_its_inputs_on_a_log_axis() {
    let service = Service::start();
    let path = "/v1/accuracy.svg?format=u16.16&address_bits=10&word_bits=12&iterations=2";
    let texts = |more: &str| {
        let reply = service.get(&format!("{path}{more}"));
        let document = roxmltree::Document::parse(reply.text()).unwrap();
        let label = |node: roxmltree::Node<'_, '_>| {
            Some((node.text()?.trim().to_owned(), node.attribute("x")?.parse::<i32>().ok()?))
        };
        std::collections::HashMap::<_, _>::from_iter(document.descendants().filter_map(label))
    };
    let whole = texts("");
    let [least, middle, most] = ["2⁻¹⁶", "2⁰", "2¹⁶"].map(|label| whole[label]);
    assert!(
        whole.contains_key("Error across every positive input") && (least + most - 2 * middle).abs() <= 2
    );
    assert!(texts("&range=[0.25,16)").contains_key("Error across [0.25,16)"));
}

#[test]
fn a_sweep_takes_formats_and_a_range_and_its_csv_has_the_new_columns_last() {
    let service = Service::start();
    let grid = json!({"format": ["u8.8", "f16"], "core_bits": [8, 10], "address_bits": 5, "word_bits": 8, "iterations": 1});
    let job = service.finish("/v1/sweeps", &json!({"grid": grid, "inputs": {"range": "[0.5,8)"}}));
    let csv = service.get(&format!("{job}/results.csv"));
    let rows: Vec<Vec<&str>> = csv.text().lines().map(|line| line.split(',').collect()).collect();
    let cells = |name: &str| {
        Vec::from_iter(rows[1..].iter().map(|row| row[rows[0].iter().position(|&it| it == name).unwrap()]))
    };
    assert!(
        rows[0][1] == "table"
            && rows[0].ends_with(&[
                "accurate_bits",
                "area",
                "dsp_blocks",
                "latency",
                "saturated_share",
                "relative_bits",
                "design_method",
                "input_range",
                "fit",
                "degree",
                "products",
                "sum_bits",
                "coefficient_bits",
                "offset_bits",
                "device",
                "luts",
                "flip_flops",
                "block_rams",
                "share",
                "gate_equivalents",
                "function",
                "steps",
                "interval"
            ])
    );
    assert_eq!(
        [cells("core_bits"), cells("inputs")],
        [["8", "10", "8", "10"], ["1920", "1920", "4096", "4096"]]
    );
    assert_eq!(
        [cells("range_from")[0], cells("range_to")[0], cells("on_zero")[0], cells("on_zero")[2]],
        ["0.5", "8", "max", ""]
    );

    let (direct, convergence) =
        (json!({"format": "u8.0", "normalize": false}), json!({"tolerance_log2": -8}));
    for (body, mention) in [
        (json!({"grid": grid, "inputs": {"range": "[256,512)"}}), "u8.8"),
        (json!({"grid": grid, "inputs": {"range": "[0.5,8)"}, "convergence": convergence}), "[1,2)"),
        (json!({"grid": direct, "convergence": convergence}), "normalize=false"),
    ] {
        service.post("/v1/sweeps", body.to_string()).problem(400, "invalid_parameter", &[mention]);
    }
}

#[test]
fn a_search_finds_fixed_point_designs_for_a_range() {
    let service = Service::start();
    let mut body = json!({"design": {"format": "s4.10", "output_format": "u5.3", "iterations": 0}, "target": "faithful", "range": "[0.25,8)"});
    let found = service.get(&format!("{}/results", service.finish("/v1/searches", &body))).ok();
    assert_eq!(found["reachable"], true);
    for query in column(&found, "query").as_array().unwrap() {
        service
            .get(&format!("/v1/accuracy?{}&range=[0.25,8)&require=faithful", query.as_str().unwrap()))
            .ok();
    }
    body["range"] = json!("[8,9)");
    service.post("/v1/searches", body.to_string()).problem(400, "invalid_parameter", &["holds an input"]);
}

#[test]
fn the_command_line_takes_formats_and_a_range() {
    let folder = Folder::new();
    let direct = "--format u12.0 --output-format u1.15 --normalize false";
    assert!(folder.run(&format!("export rom.mem {direct} --on-zero zero")).out.starts_with("0000\n8000\n"));
    let report = folder.run(&format!("accuracy {direct} --range (1,16] --require correct"));
    assert_eq!(
        (report.code, &serde_json::from_str::<Value>(&report.out).unwrap()["inputs"]),
        (0, &json!(15))
    );
    assert!(folder.run("accuracy --format q16.16").err.contains("s17.16"));
}

#[test]
fn a_design_warns_of_saturation_just_where_its_proof_counts_some() {
    let service = Service::start();
    for input in ["u4.0", "u3.1", "u2.2", "s2.3", "u0.4", "u6.-2", "u8.-3"] {
        for output in ["u1.4", "u2.0", "u0.3", "s1.1", "s2.0", "s3.2", "u-1.4"] {
            let query = format!("format={input}&output_format={output}&normalize=false");
            let saturates = service.get(&format!("/v1/accuracy?{query}")).ok()["saturated"] != 0;
            let warnings = service.get(&format!("/v1/design?{query}")).ok()["warnings"].to_string();
            let rtl = service.get(&format!("/v1/files/rsqrt.v?{query}"));
            let said = [&warnings, rtl.text()].map(|text| text.contains("is too large for"));
            assert_eq!(said, [saturates; 2], "{query}");
        }
    }
}

//! Captured results, compared with the model.

use serde_json::{Value, json};

use crate::harness::{Reply, Service};

/// The results of a correctly rounded unit are known without it.
const DESIGN: &str = "/v1/evaluate?preset=f32-correct";

fn input(row: usize) -> f32 {
    1.0 + row as f32 * 0.731
}

fn result(row: usize) -> u32 {
    (f64::from(input(row)).sqrt().recip() as f32).to_bits()
}

/// A simulator's dump of `rows` inputs, whose results come `latency` rows later. `flips` says which have a wrong bit.
fn dump(rows: usize, latency: isize, flips: impl Fn(usize) -> bool) -> String {
    let line = |row: usize| {
        let source = row.checked_add_signed(-latency).filter(|&source| source < rows);
        let output =
            source.map_or("xxxxxxxx".into(), |it| format!("{:08x}", result(it) ^ u32::from(flips(it))));
        format!("{},{:08x},{output}\n", 10 * row, input(row).to_bits())
    };
    format!("time,x,output\n{}", String::from_iter((0..rows).map(line)))
}

fn compare(service: &Service, more: &str, body: &str) -> Reply {
    service.post(&format!("{DESIGN}&input=bits&expected=output&results=none{more}"), body)
}

fn figures(report: &Value) -> Value {
    json!([report["matches"], report["compared"], report["mismatch_count"], report["best_shift"]])
}

#[test]
fn wrong_results_are_counted_and_the_first_hundred_are_listed() {
    let service = Service::start();
    assert_eq!(
        figures(&compare(&service, "&require=match", &dump(70_000, 0, |_| false)).ok()),
        json!([true, 70_000, 0, null])
    );

    let body = dump(70_000, 0, |row| row % 500 == 7);
    let report = compare(&service, "", &body).ok();
    assert_eq!(figures(&report), json!([false, 70_000, 140, null]));
    let hex = |bits: u32| format!("0x{bits:08X}");
    let listed = (0..100).map(|number| 500 * number + 7).map(|row| {
        json!({"index": row, "line": row + 2, "input": hex(input(row).to_bits()), "output": hex(result(row)), "captured": hex(result(row) ^ 1)})
    });
    assert_eq!(report["mismatches"], Value::from_iter(listed));
    let problem = compare(&service, "&require=match", &body).problem(
        422,
        "requirement_not_met",
        &["140 of 70000", "line 9"],
    );
    assert_eq!(problem["report"], report);
}

#[test]
fn a_latency_is_found_and_can_then_be_given() {
    let service = Service::start();
    for latency in [1, 13, 256, -2] {
        let (body, left) = (dump(300, latency, |_| false), 300 - latency.abs());
        let best = json!({"rows": latency, "mismatch_count": 0});
        assert_eq!(figures(&compare(&service, "", &body).ok()), json!([false, 300, 300, best]));
        compare(&service, "&require=match", &body).problem(
            422,
            "requirement_not_met",
            &[&format!("pass shift={latency}")],
        );
        let report = compare(&service, &format!("&require=match&shift={latency}"), &body).ok();
        assert_eq!(figures(&report), json!([true, left, 0, null]));
        assert!(report["warnings"][0].as_str().unwrap().contains("were not compared"));
    }
    let faulty = dump(300, 5, |row| row == 100);
    assert_eq!(compare(&service, "", &faulty).ok()["best_shift"], json!({"rows": 5, "mismatch_count": 1}));
    let mismatch = &compare(&service, "&shift=5", &faulty).ok()["mismatches"][0];
    assert_eq!(json!([mismatch["index"], mismatch["line"]]), json!([100, 107]));
}

#[test]
fn neither_a_constant_nor_an_empty_comparison_passes_for_a_match() {
    let service = Service::start();
    let constant = format!("x,output\n40800000,0\n{}", "40800000,3F000000\n".repeat(50));
    assert_eq!(figures(&compare(&service, "", &constant).ok()), json!([false, 51, 1, null]));
    compare(&service, "&shift=9&require=match", &dump(9, 0, |_| false)).problem(
        422,
        "requirement_not_met",
        &["no row to compare", "shift=0"],
    );
}

#[test]
fn the_two_columns_may_have_any_layout_and_notation() {
    let service = Service::start();
    for (query, body) in [
        ("expected=2&input=bits", "40800000 3f000000\n3e800000 40000000\n"),
        ("expected=1&input=bits", "3f000000\t40800000\n40000000\t3e800000\n"),
        ("expected=got&expected_as=codes", "Run 7\ngot;sent\n1056964608;4\n1073741824;0,25\n"),
        ("expected=Output", "input,output,value\n0x40800000,0x3F000000,0.5\n0x3E800000,0x40000000,2.0\n"),
        ("expected=y", "x,y\n4,0.5\n0.25,2\n"),
        ("expected=y&input=bits", "ce,x,y\n1,40800000,3f000000\n1,3e800000,40000000\n"),
        ("expected=y&input=bits", "n,x[31:0],y[31:0]\n0,40800000,3f000000\n1,3e800000,40000000\n"),
        (
            "column=x[31:0]&expected=y[31:0]&input=bits",
            "Sample,x[31:0],y[31:0]\nRadix - UNSIGNED,HEX,HEX\n0,40800000,3f000000\n1,3e800000,40000000\n",
        ),
    ] {
        assert_eq!(
            figures(&service.post(&format!("{DESIGN}&{query}"), body).ok()),
            json!([true, 2, 0, null]),
            "{query}"
        );
    }
    for (query, body, code, mention) in [
        ("expected=z", "x,y\n4,0.5\n", "invalid_parameter", r#"a header: "x", "y""#),
        ("expected=x", "x,y\n4,0.5\n", "invalid_parameter", "holds the inputs"),
        ("expected=3", "x,y\n4,0.5\n", "invalid_parameter", "empty in every row"),
        ("expected=y", "x,y\n4,3f000000\n", "invalid_input", "expected_as=bits"),
        ("expected=y", "x,y\n0.25,40000000\n4,0.5.1\n", "invalid_input", "line 3"),
        ("expected=y", "[4]", "invalid_parameter", "applies only to text"),
        ("shift=1", "4", "invalid_parameter", "a request with expected"),
        ("expected=2&shift=257", "4,0.5", "invalid_parameter", "256"),
    ] {
        service.post(&format!("{DESIGN}&{query}"), body).problem(400, code, &[mention]);
    }
}

#[test]
fn a_column_of_results_is_not_ignored_in_silence_and_the_command_compares_too() {
    let (service, body) = (Service::start(), dump(20, 3, |_| false));
    let reply = service.send("POST", &format!("{DESIGN}&input=bits"), &[("accept", "text/csv")], &body);
    assert!(reply.header("rsqrt-warning").ends_with("pass expected=output"));

    service.folder.write("dump.csv", body);
    let run = |more| {
        service.folder.run(&format!(
            "evaluate dump.csv --preset f32-correct --input bits --expected output --require match{more}"
        ))
    };
    assert!(run("").code == 1 && run("").err.contains("pass --shift 3"));
    assert_eq!([run(" --shift 3").code, run(" --shift -3").code], [0, 1]);
}

#[test]
fn idle_rows_and_a_long_reset_hide_neither_a_match_nor_its_latency() {
    let service = Service::start();
    let idle = "0,xxxxxxxx,xxxxxxxx\n".repeat(70_000);
    let flush = format!("0,,{:08x}\n0,XXXXXXXX,{:08x}\n", result(8), result(9));
    let body = dump(10, 2, |_| false).replacen('\n', &format!("\n{idle}"), 1) + &flush;
    let report = compare(&service, "&shift=2&require=match", &body).ok();
    assert_eq!(json!([figures(&report), report["idle_rows"]]), json!([[true, 10, 0, null], 70_002]));
    assert_eq!(compare(&service, "", &body).ok()["best_shift"]["rows"], 2);

    let after_reset = compare(&service, "", &dump(9000, 6, |row| row < 1000)).ok();
    assert_eq!(after_reset["best_shift"], json!({"rows": 6, "mismatch_count": 1000}));
}

//! Sweeps of listed designs, with options of the RTL, and on a user's own values.

use serde_json::{Value, json};

use crate::harness::{Folder, Service, small_sweep};
use crate::sql::Database;

fn rows(service: &Service, body: &Value) -> Vec<Value> {
    let job = service.finish("/v1/sweeps", body);
    service.get(&format!("{job}/results")).ok()["results"].as_array().unwrap().clone()
}

fn values(count: u32) -> Vec<f64> {
    (1..=count).map(|number| f64::from(number).sqrt() / 7.0).collect()
}

#[test]
fn a_shortlist_from_a_sampled_sweep_is_proven_in_its_own_order() {
    let service = Service::start();
    let mut sampled = rows(&service, &json!({"grid": small_sweep()["grid"], "inputs": {"samples": 50}}));
    sampled.reverse();
    let proven = rows(&service, &json!({"designs": Vec::from_iter(sampled.iter().map(|row| &row["query"]))}));
    assert!(proven.iter().eq(rows(&service, &small_sweep()).iter().rev()));
    assert_eq!(
        [&sampled[0]["accuracy"]["method"], &proven[0]["accuracy"]["method"]],
        ["sampled", "exhaustive"]
    );
}

#[test]
fn rows_have_the_costs_of_their_options_and_a_query_may_place_its_own_products() {
    let service = Service::start();
    let queries =
        ["preset=f32-min-logic", "?preset=f32-min-logic&multipliers=logic", "preset=mlt-b&dsp_limit=2"];
    let body = json!({"designs": queries, "device": "ice40", "pipeline": "fast", "tag_bits": 9, "inputs": {"samples": 9}});
    for (row, query) in rows(&service, &body).iter().zip(queries) {
        let query = query.trim_start_matches('?');
        let design = service.get(&format!("/v1/design?{query}&device=ice40&pipeline=fast&tag_bits=9")).ok();
        assert_eq!((&row["cost"], &row["query"]), (&design["cost"], &design["query"]));
    }
    let of_grid = &rows(&service, &json!({"grid": {"preset": "f16-faithful"}, "device": "asic"}))[0];
    assert_eq!(of_grid["cost"], service.get("/v1/design?preset=f16-faithful&device=asic").ok()["cost"]);
}

#[test]
fn each_row_has_the_summary_that_a_batch_of_the_values_gets() {
    let (service, values) = (Service::start(), [values(300), vec![0.0, 1e-9]].concat());
    let grid =
        json!({"format": ["f16", "bf16", "u4.8"], "address_bits": 4, "word_bits": 8, "iterations": [0, 1]});
    let job = service.finish("/v1/sweeps", &json!({"grid": grid, "inputs": {"values": values}}));
    let ranked = service.get(&format!("{job}/results?sort=max_relative_error")).ok();
    for row in ranked["results"].as_array().unwrap() {
        let batch = service
            .post(&format!("/v1/evaluate?{}", row["query"].as_str().unwrap()), json!(values).to_string());
        assert_eq!(row["summary"], batch.ok()["summary"]);
    }
    // Only bf16 holds the least value, and in f16 its result is infinite.
    let formats = ranked["results"].as_array().unwrap().iter().map(|row| &row["design"]["format"]);
    assert!(formats.eq(["bf16", "bf16", "u4.8", "u4.8", "f16", "f16"].iter()));
    assert!(service.get(&format!("{job}/results.svg")).text().contains("Worst relative error against"));
}

#[test]
fn a_long_request_is_shown_abridged_but_runs_whole_after_a_restart_and_goes_with_its_job() {
    let folder = Folder::new();
    let body = |last: f64| json!({"designs": ["preset=f16-faithful"], "inputs": {"values": Vec::from_iter(values(65_535).into_iter().chain([last]))}});
    let submit = |service: &Service, last| {
        service.send("POST", "/v1/sweeps", &[("idempotency-key", "k")], body(last).to_string())
    };
    let service = Service::in_folder(&folder, &[]);
    let job = submit(&service, 1.0).header("location").to_owned();
    assert_eq!(service.wait(&job)["request"]["inputs"]["values"]["count"], 65_536);
    assert_eq!(submit(&service, 1.0).header("location"), job);
    submit(&service, 2.0).problem(409, "idempotency_conflict", &[]);
    let first = service.get(&format!("{job}/results")).ok();
    assert_eq!(first["results"][0]["summary"]["count"], 65_536);
    drop(service);

    Database::open(&folder).execute("UPDATE jobs SET state = 'queued', checkpoint = NULL");
    let service = Service::in_folder(&folder, &[]);
    assert_eq!(service.wait(&job)["state"], "succeeded");
    assert_eq!(service.get(&format!("{job}/results")).ok(), first);
    assert_eq!(service.send("DELETE", &job, &[], "").status, 204);
    assert_eq!(Database::open(&folder).count("long_requests"), 0);
}

#[test]
fn a_bad_list_is_refused_with_its_place() {
    let service = Service::start();
    let with_values = |values: Value| json!({"designs": ["preset=mlt-b", "format=u4.4&method=direct"], "inputs": {"values": values}});
    for (body, code, mention) in [
        (
            json!({"designs": ["preset=mlt-b", "preset=mlt-b&iteration=1"]}),
            "unknown_parameter",
            "designs[1]: unknown",
        ),
        (json!({"designs": ["preset=mlt-b&format=f16"]}), "impossible_design", "designs[0]"),
        (json!({"designs": ["preset=mlt-b&device=ecp5"]}), "unknown_parameter", "as a field of the sweep"),
        (
            json!({"grid": {"preset": "mlt-b", "pipeline": "fast"}}),
            "unknown_parameter",
            "as a field of the sweep",
        ),
        (json!({"designs": [{"preset": "mlt-b"}]}), "invalid_parameter", "a query"),
        (json!({"designs": ["target=faithful"]}), "invalid_parameter", "does not search"),
        (json!({"designs": []}), "invalid_parameter", "1 to 4096"),
        (json!({"designs": vec!["preset=mlt-b"; 4097]}), "invalid_parameter", "1 to 4096"),
        (json!({"designs": ["preset=mlt-b"], "grid": {}}), "invalid_parameter", "without a grid"),
        (json!({"designs": ["preset=mlt-b"], "device": "virtex"}), "invalid_parameter", "xilinx7"),
        (json!({"grid": {"format": vec!["f16"; 20_000]}}), "grid_too_large", "65536 bytes"),
        (json!({}), "missing_parameter", "designs"),
        (with_values(json!([1, 16, 2])), "invalid_parameter", "inputs.values[1] is 16.0"),
        (with_values(json!([1, -2])), "invalid_parameter", "u4.4 holds only"),
        (with_values(json!([1, "2"])), "invalid_parameter", "inputs.values[1]"),
        (with_values(json!([0])), "invalid_parameter", "above zero"),
        (with_values(json!(vec![1; 65_537])), "invalid_parameter", "65536"),
    ] {
        service.post("/v1/sweeps", body.to_string()).problem(400, code, &[mention]);
    }
    service.post("/v1/sweeps", " ".repeat((2 << 20) + 1)).problem(413, "body_too_large", &["2097152"]);
}

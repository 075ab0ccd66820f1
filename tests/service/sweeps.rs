//! What a sweep takes, and the rows that it gives.

use serde_json::{Value, json};

use crate::harness::{Service, small_sweep};

fn rows(service: &Service, job: &str) -> Vec<Value> {
    service.get(&format!("{job}/results")).ok()["results"].as_array().unwrap().clone()
}

#[test]
fn each_row_is_what_the_design_and_accuracy_routes_say() {
    let service = Service::start();
    let rows = rows(&service, &service.finish("/v1/sweeps", &small_sweep()));
    let order: Vec<_> =
        rows.iter().map(|row| json!([row["design"]["address_bits"], row["design"]["iterations"]])).collect();
    assert_eq!(json!(order), json!([[4, 0], [4, 1], [5, 0], [5, 1], [6, 0], [6, 1]]));
    for row in rows {
        let query = row["query"].as_str().unwrap();
        assert_eq!(row["cost"], service.get(&format!("/v1/design?{query}")).ok()["cost"]);
        let mut accuracy = service.get(&format!("/v1/accuracy?{query}")).ok();
        accuracy
            .as_object_mut()
            .unwrap()
            .retain(|name, _| !["design", "query", "warnings"].contains(&name.as_str()));
        assert_eq!(row["accuracy"], accuracy);
    }
}

#[test]
fn pages_and_the_csv_hold_the_same_rows() {
    let service = Service::start();
    let grid = json!({"format": "bf16", "address_bits": [2, 3], "word_bits": {"from": 4, "to": 33}, "iterations": 0, "guard_bits": {"from": 0, "to": 8}});
    let job = service.finish("/v1/sweeps", &json!({"grid": grid}));
    let (mut paged, mut cursor) = (Vec::new(), Some(String::new()));
    while let Some(more) = cursor {
        let page = service.get(&format!("{job}/results?limit=180{more}")).ok();
        paged.extend(
            page["results"]
                .as_array()
                .unwrap()
                .iter()
                .map(|row| [row["query"].to_string(), row["accuracy"]["max_ulp"].to_string()]),
        );
        cursor = page["next"].as_str().map(|next| format!("&cursor={next}"));
    }
    let file = service.get(&format!("{job}/results.csv"));
    let records = csv::Reader::from_reader(&file.body[..])
        .into_deserialize::<std::collections::HashMap<String, String>>();
    let listed: Vec<_> = records
        .map(Result::unwrap)
        .map(|row| [format!("{:?}", row["query"]), row["max_ulp"].clone()])
        .collect();
    assert_eq!((paged.len(), paged), (540, listed));
    service.get(&format!("{job}/results?limit=1001")).problem(400, "invalid_parameter", &["1000"]);
    service.get(&format!("{job}/results?cursor=soon")).problem(400, "invalid_parameter", &["soon"]);
}

#[test]
fn convergence_gives_the_papers_measure() {
    let service = Service::start();
    let body = json!({
        "grid": {"preset": "mlt-b", "interpolation": "hold", "interpolation_factor": 4},
        "inputs": {"samples": 40000, "seed": 7, "range": "[1,2)"},
        "convergence": {"tolerance_log2": -23, "max_iterations": 3},
    });
    let row = &rows(&service, &service.finish("/v1/sweeps", &body))[0];
    let convergence = &row["convergence"];
    // A separate model gives 1.521, from as many samples.
    assert!((convergence["mean_iterations"].as_f64().unwrap() - 1.521).abs() < 0.01);
    let histogram: [u64; 3] = serde_json::from_value(convergence["histogram"].clone()).unwrap();
    assert_eq!((histogram.iter().sum::<u64>(), &row["accuracy"]["method"]), (40000, &json!("sampled")));
}

#[test]
fn a_row_says_which_range_its_verdicts_hold_for() {
    let service = Service::start();
    for (range, ends) in [("[1,2)", ["1", "2"]), ("[2,4)", ["2", "4"]), ("[1,4)", ["1", "4"])] {
        let job = service
            .finish("/v1/sweeps", &json!({"grid": {"preset": "f16-faithful"}, "inputs": {"range": range}}));
        assert_eq!(rows(&service, &job)[0]["accuracy"]["range"], range);
        let file = service.get(&format!("{job}/results.csv"));
        let row: std::collections::HashMap<String, String> =
            csv::Reader::from_reader(&file.body[..]).deserialize().next().unwrap().unwrap();
        assert_eq!([&row["range_from"], &row["range_to"]], ends);
    }
}

#[test]
fn impossible_combinations_are_counted_with_their_reason() {
    let service = Service::start();
    let grid = json!({"format": "bf16", "address_bits": [6, 7, 8], "word_bits": [6, 8], "iterations": 1});
    let job = service.get(&service.finish("/v1/sweeps", &json!({"grid": grid}))).ok();
    assert_eq!(json!([job["progress"]["total"], job["impossible"]["count"]]), json!([4, 2]));
    assert!(job["impossible"]["reasons"][0]["reason"].as_str().unwrap().contains("1 to 7"));
}

#[test]
fn a_bad_sweep_is_refused_before_it_becomes_a_job() {
    let service = Service::start();
    let wide = json!({"from": 2, "to": 52});
    let huge = json!({"address_bits": wide, "word_bits": wide, "seed_bits": wide, "slope_bits": wide, "curve_bits": wide, "iterations": 1});
    for (body, code, mention) in [
        (json!({"grid": huge}), "grid_too_large", "1000000"),
        (json!({"grid": {"preset": "mlt-b", "format": "f16"}}), "impossible_design", "no combination"),
        (
            json!({"grid": {"preset": "mlt-b", "iteration": 1}}),
            "unknown_parameter",
            "did you mean iterations",
        ),
        (json!({"grid": {"preset": "mlt-b", "iterations": []}}), "invalid_parameter", "iterations"),
        (
            json!({"grid": {"preset": "mlt-b", "iterations": {"from": 3, "to": 1}}}),
            "invalid_parameter",
            "iterations",
        ),
        (
            json!({"grid": {"preset": "mlt-b"}, "inputs": {"samples": 0}}),
            "invalid_parameter",
            "inputs.samples",
        ),
        (json!({"grids": {}}), "unknown_parameter", "did you mean grid"),
        (json!({"design": {}}), "unknown_parameter", "did you mean designs"),
        (json!({"why": {}}), "unknown_parameter", "allowed here: grid, designs, inputs, convergence"),
        (json!([]), "invalid_body", "object"),
    ] {
        service.post("/v1/sweeps", body.to_string()).problem(400, code, &[mention]);
    }
    assert_eq!(service.get("/v1/jobs").ok()["jobs"], json!([]));
}

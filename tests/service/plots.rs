//! The SVG plots, read back by an XML parser and measured against their own axes.

use roxmltree::{Document, Node};
use serde_json::{Value, json};

use crate::harness::{Service, endless_sweep, small_sweep};

fn svg(service: &Service, path: &str) -> String {
    let reply = service.get(path);
    assert_eq!((reply.status, reply.header("content-type")), (200, "image/svg+xml"), "{}", reply.text());
    reply.text().to_owned()
}

fn rows(service: &Service, job: &str) -> Vec<Value> {
    let mut csv =
        csv::Reader::from_reader(std::io::Cursor::new(service.get(&format!("{job}/results.csv")).body));
    let rows = csv.deserialize::<std::collections::HashMap<String, String>>();
    rows.map(|row| json!(row.unwrap())).collect()
}

fn cell(row: &Value, column: &str) -> f64 {
    row[column].as_str().unwrap().parse().unwrap()
}

fn attribute(node: Node<'_, '_>, name: &str) -> f64 {
    node.attribute(name).unwrap().parse().unwrap()
}

fn points<'a>(plot: &'a Document<'_>) -> Vec<Node<'a, 'a>> {
    plot.descendants().filter(|node| node.has_attribute("data-query")).collect()
}

/// Where the last two labels on a linear vertical axis put `value`.
fn height_of(plot: &Document<'_>, value: f64) -> f64 {
    let labels = plot.descendants().filter(|node| node.attribute("text-anchor") == Some("end"));
    let read = |node: Node<'_, '_>| {
        Some((node.text()?.trim().replace('−', "-").parse().ok()?, attribute(node, "y")))
    };
    let [.., (low, below), (high, above)] = labels.filter_map(read).collect::<Vec<(f64, f64)>>()[..] else {
        panic!("the axis has no labels")
    };
    above + (value - high) * (above - below) / (high - low)
}

#[test]
fn the_envelope_reaches_the_extremes_of_every_result() {
    let (service, design) =
        (Service::start(), "format=f16&address_bits=7&word_bits=10&sampling=left&iterations=0");
    let inputs: Vec<u16> = (0x3C00..0x4400).collect();
    let body: Vec<u8> = inputs.iter().flat_map(|input| input.to_le_bytes()).collect();
    let binary = [("content-type", "application/octet-stream")];
    let outputs = service.send("POST", &format!("/v1/evaluate?{design}"), &binary, body).body;
    let value = |bits: u16| f64::from(1024 + bits % 1024) * (f64::from(bits >> 10) - 25.0).exp2();
    let errors = inputs.iter().zip(outputs.as_chunks().0);
    let errors = errors.map(|(&x, &y)| 2048.0 * (value(u16::from_le_bytes(y)) - 1.0 / value(x).sqrt()));
    let (least, most) = errors.fold((0f64, 0f64), |(least, most), error| (least.min(error), most.max(error)));
    assert!(least < -1.0 && most > 4.0);

    let text = svg(&service, &format!("/v1/accuracy.svg?{design}&width=500"));
    let plot = Document::parse(&text).unwrap();
    assert_eq!(attribute(plot.root_element(), "width"), 500.0);
    assert!(text.contains(&format!("−{:.4} to {most:.4} ULP", -least)), "{least} {most}");
    let band = plot.descendants().rfind(|node| node.has_tag_name("polygon")).unwrap();
    let corners = band.attribute("points").unwrap().split_whitespace();
    let heights: Vec<i32> =
        corners.map(|corner| corner.split_once(',').unwrap().1.parse().unwrap()).collect();
    for (drawn, error) in [(heights.iter().min(), most), (heights.iter().max(), least)] {
        assert!(
            (f64::from(*drawn.unwrap()) - height_of(&plot, error)).abs() < 4.0,
            "{error} is at {drawn:?}"
        );
    }
}

#[test]
fn each_row_is_a_point_at_its_value() {
    let service = Service::start();
    let grid =
        json!({"preset": "mlt-2k", "interpolation": ["hold", "linear"], "interpolation_factor": [2, 8, 32]});
    let body = json!({"grid": grid, "inputs": {"samples": 500}, "convergence": {"tolerance_log2": -23}});
    let job = service.finish("/v1/sweeps", &body);
    let text = svg(&service, &format!("{job}/results.svg"));
    for words in
        ["Mean iterations against interpolation factor", "\nhold interpolation\n", "Inputs are sampled"]
    {
        assert!(text.contains(words), "no {words:?}");
    }
    let plot = Document::parse(&text).unwrap();
    let (points, rows) = (points(&plot), rows(&service, &job));
    assert_eq!((points.len(), rows.len()), (6, 6));
    for row in rows {
        let point =
            points.iter().find(|point| point.attribute("data-query") == row["query"].as_str()).unwrap();
        assert!((attribute(*point, "cy") - height_of(&plot, cell(&row, "mean_iterations"))).abs() < 6.0);
    }
}

#[test]
fn every_axis_is_a_column_of_the_csv_and_can_be_drawn() {
    let service = Service::start();
    let body = json!({"grid": small_sweep()["grid"], "convergence": {"tolerance_log2": -10}, "inputs": {"values": [0.3, 5]}});
    let (job, document) = (service.finish("/v1/sweeps", &body), service.get("/openapi.json").ok());
    let parameters = document["paths"]["/v1/jobs/{id}/results.svg"]["get"]["parameters"].as_array().unwrap();
    let axes = &parameters.iter().find(|parameter| parameter["name"] == "x").unwrap()["schema"]["enum"];
    let row = &rows(&service, &job)[0];
    for name in axes.as_array().unwrap().iter().map(|name| name.as_str().unwrap()) {
        let text = svg(&service, &format!("{job}/results.svg?x={name}&y={name}&width=320"));
        let expected = if row[name].as_str().unwrap().is_empty() { 0 } else { 6 };
        assert_eq!(points(&Document::parse(&text).unwrap()).len(), expected, "{name}");
        assert!(!text.contains("NaN"), "{name}");
    }
}

#[test]
fn a_large_job_is_sampled_but_keeps_its_whole_front() {
    let service = Service::start();
    let range = |from, to| json!({"from": from, "to": to});
    let grid = json!({
        "format": "bf16", "address_bits": range(1, 7), "word_bits": range(2, 21), "iterations": 0,
        "guard_bits": range(0, 8), "rounding": ["truncate", "nearest"],
    });
    let job = service.finish("/v1/sweeps", &json!({"grid": grid}));
    let text = svg(&service, &format!("{job}/results.svg?x=storage_bits&y=max_ulp"));
    let plot = Document::parse(&text).unwrap();
    let shown: Vec<_> = points(&plot).iter().map(|point| point.attribute("data-query")).collect();
    assert!(
        (1000..1100).contains(&shown.len()) && text.contains(&format!("{} of the 2520 designs", shown.len()))
    );

    let pair = |row: &Value| (cell(row, "storage_bits"), cell(row, "max_ulp"));
    let rows = rows(&service, &job);
    let all: Vec<_> = rows.iter().map(pair).collect();
    let drawn: Vec<_> = rows.iter().filter(|row| shown.contains(&row["query"].as_str())).map(pair).collect();
    let front = all.iter().filter(|&a| !all.iter().any(|b| b != a && b.0 <= a.0 && b.1 <= a.1));
    assert!(front.clone().count() > 5 && front.clone().all(|member| drawn.contains(member)));
}

#[test]
fn a_plot_that_cannot_be_drawn_is_explained() {
    let service = Service::start();
    service.get("/v1/accuracy.svg?preset=mlt-b&width=10").problem(400, "invalid_parameter", &["320 to 2000"]);
    let job = service.finish("/v1/sweeps", &small_sweep());
    service.get(&format!("{job}/results.svg?x=format")).problem(400, "invalid_parameter", &["storage_bits"]);
    service.get(&format!("{job}/results.svg?y=mean_iterations")).problem(
        400,
        "invalid_parameter",
        &["convergence"],
    );

    let job = service.submit("/v1/sweeps", &endless_sweep());
    service.get(&format!("{job}/results.svg")).problem(409, "job_not_succeeded", &["partial=true"]);
    service.post(&format!("{job}/cancel"), "").ok();
    assert!(svg(&service, &format!("{job}/results.svg?partial=true")).contains("so far"));
}

#[test]
fn the_drawing_has_the_parts_and_the_stages_of_the_rtl() {
    let service = Service::start();
    let drawing = svg(&service, "/v1/unit.svg?preset=mlt-b&iterations=1");
    let drawing = Document::parse(&drawing).unwrap();
    let texts = drawing.descendants().filter(|node| node.has_tag_name("text"));
    let texts = Vec::from_iter(texts.map(|node| node.text().unwrap().trim()));
    let cost = &service.get("/v1/design?preset=mlt-b&iterations=1").ok()["cost"];
    assert!(texts.contains(&&*format!("{} stages; {} DSP blocks.", cost["latency"], cost["dsp_blocks"])));
    assert!(texts.contains(&"2 banks of 512 words of 20 bits"), "{texts:?}");
    let widths =
        cost["multipliers"].as_array().unwrap().iter().map(|it| format!("{} × {} bits", it[0], it[1]));
    let drawn = texts.iter().filter(|text| text.contains(" × ")).map(|text| text.split(',').next().unwrap());
    assert_eq!(Vec::from_iter(drawn), Vec::from_iter(widths));
}

#[test]
fn a_product_that_the_device_builds_in_logic_is_drawn_with_no_block() {
    let service = Service::start();
    let design = "format=u8.8&address_bits=6&sum_bits=14-11&offset_bits=3&pipeline=fast";
    assert!(svg(&service, &format!("/v1/unit.svg?{design}")).contains("4 × 3 bits, 1 DSP block"));
    let drawing = svg(&service, &format!("/v1/unit.svg?{design}&device=xilinx7"));
    assert!(drawing.contains("0 DSP blocks") && !drawing.contains("1 DSP block"), "{drawing}");
}

//! `where`, `sort` and `pareto`, held to a plain computation from the whole CSV.

use std::collections::HashMap;

use serde_json::{Value, json};

use crate::harness::{Folder, Service, endless_sweep, small_sweep};
use crate::sql::Database;

type Record = HashMap<String, String>;

fn records(csv: &[u8]) -> Vec<Record> {
    csv::Reader::from_reader(csv).deserialize().map(Result::unwrap).collect()
}

fn number(row: &Record, column: &str) -> Option<f64> {
    row[column].parse().ok()
}

/// The direction of a column of `sort` or `pareto`, and its name.
fn signed(column: &str) -> (f64, &str) {
    column.strip_prefix('-').map_or((1.0, column), |name| (-1.0, name))
}

struct Case {
    conditions: &'static str,
    passes: fn(&Record) -> bool,
    pareto: &'static str,
    sort: &'static str,
}

impl Case {
    fn settings(&self) -> impl Iterator<Item = (&str, &str)> {
        [("where", self.conditions), ("pareto", self.pareto), ("sort", self.sort)]
            .into_iter()
            .filter(|it| !it.1.is_empty())
    }

    fn query(&self) -> String {
        form_urlencoded::Serializer::new(String::new()).extend_pairs(self.settings()).finish()
    }

    fn expected(&self, all: &[Record]) -> Vec<Record> {
        let mut rows = Vec::from_iter(all.iter().filter(|row| (self.passes)(row)).cloned());
        if let Some((x, y)) = self.pareto.split_once(',') {
            let cost = |row: &Record, column| Some(signed(column).0 * number(row, signed(column).1)?);
            let points = Vec::from_iter(rows.iter().filter_map(|row| cost(row, x).zip(cost(row, y))));
            let is_beaten =
                |own: (f64, f64)| points.iter().any(|&it| it != own && it.0 <= own.0 && it.1 <= own.1);
            rows.retain(|row| cost(row, x).zip(cost(row, y)).is_some_and(|own| !is_beaten(own)));
        }
        // Stable sorts, from the last column to the first.
        for (sign, name) in self.sort.split_terminator(',').rev().map(signed) {
            rows.sort_by(|a, b| {
                let order = number(a, name)
                    .zip(number(b, name))
                    .map_or(a[name].cmp(&b[name]), |(a, b)| a.total_cmp(&b));
                match (a[name].is_empty(), b[name].is_empty()) {
                    (false, false) if sign < 0.0 => order.reverse(),
                    (false, false) => order,
                    (a, b) => a.cmp(&b),
                }
            });
        }
        rows
    }
}

fn below(row: &Record, column: &str, limit: f64) -> bool {
    number(row, column).is_some_and(|value| value < limit)
}

const CASES: &[Case] = &[
    Case {
        conditions: "max_ulp<1,dsp_blocks<=2",
        passes: |row| below(row, "max_ulp", 1.0) && below(row, "dsp_blocks", 2.5),
        pareto: "",
        sort: "area,-latency",
    },
    Case { conditions: "", passes: |_| true, pareto: "", sort: "-accurate_bits,sampling,-faithful" },
    Case { conditions: "", passes: |_| true, pareto: "area,mean_ulp", sort: "" },
    Case {
        conditions: "sampling!=LEFT,faithful=false,word_bits>=6",
        passes: |row| {
            row["sampling"] != "left" && row["faithful"] == "false" && !below(row, "word_bits", 6.0)
        },
        pareto: "-accurate_bits,area",
        sort: "-area",
    },
    Case {
        conditions: "accurate_bits=,format==f16|e8m7,range_to>3,guard_bits!=1|3",
        passes: |row| row["accurate_bits"].is_empty() && row["guard_bits"] == "2",
        pareto: "",
        sort: "",
    },
    Case {
        conditions: "accurate_bits!=5,mean_error_2<1e-3",
        passes: |row| {
            number(row, "accurate_bits").is_some_and(|bits| bits != 5.0) && below(row, "mean_error_2", 1e-3)
        },
        pareto: "",
        sort: "-multipliers,p99_relative_error",
    },
];

fn sweep() -> Value {
    let range = |from, to| json!({"from": from, "to": to});
    json!({
        "grid": {
            "format": "bf16", "address_bits": range(3, 7), "word_bits": range(4, 11), "iterations": range(0, 2),
            "guard_bits": range(1, 3), "sampling": ["left", "midpoint"], "odd_exponent": ["scale", "table"],
        },
        "inputs": {"values": [0.3, 1.7, 20]},
        "convergence": {"tolerance_log2": -8, "max_iterations": 2},
    })
}

/// The query of each row on each page, with the `total` of the last page.
fn pages(service: &Service, path: &str, limit: usize) -> (Vec<Vec<String>>, Value) {
    let (mut pages, mut cursor) = (Vec::new(), json!("0"));
    loop {
        let page = service.get(&format!("{path}&limit={limit}&cursor={}", cursor.as_str().unwrap())).ok();
        let rows = page["results"].as_array().unwrap().iter();
        pages.push(rows.map(|row| row["query"].as_str().unwrap().to_owned()).collect());
        cursor = page["next"].clone();
        if cursor.is_null() {
            return (pages, page["total"].clone());
        }
    }
}

#[test]
fn pages_csv_plots_and_commands_select_what_a_plain_computation_does() {
    let service = Service::start();
    let job = service.finish("/v1/sweeps", &sweep());
    let all = records(&service.get(&format!("{job}/results.csv")).body);
    assert!(all.len() > 1000);
    let id = job.rsplit('/').next().unwrap();
    assert_eq!(service.folder.run(&format!("results --job {id} --json -o all.json")).code, 0);
    for case in CASES {
        let (expected, query) = (case.expected(&all), case.query());
        let queries = Vec::from_iter(expected.iter().map(|row| row["query"].clone()));
        assert!(queries.len() > 4, "{query}");
        let limit = queries.len().div_ceil(4);
        let (pages, total) = pages(&service, &format!("{job}/results?{query}"), limit);
        assert!(pages.iter().eq(queries.chunks(limit)) && total == queries.len(), "{query}");

        let csv = service.get(&format!("{job}/results.csv?{query}"));
        assert!(records(&csv.body) == expected, "{query}");
        let flags = String::from_iter(case.settings().map(|(name, value)| format!(" --{name} {value}")));
        assert!(service.folder.run(&format!("results all.json{flags}")).out == csv.text(), "{query}");

        if queries.len() <= 1000 {
            let served = service.get(&format!("{job}/results.svg?{query}")).text().to_owned();
            for svg in [served, service.folder.run(&format!("plot results all.json{flags}")).out] {
                let plot = roxmltree::Document::parse(&svg).unwrap();
                let shown =
                    Vec::from_iter(plot.descendants().filter_map(|node| node.attribute("data-query")));
                assert!(
                    shown.len() == queries.len() && queries.iter().all(|it| shown.contains(&it.as_str())),
                    "{query}"
                );
                assert!(svg.contains("Only the designs"), "{query}");
            }
        }
    }
}

#[test]
fn sweep_and_merge_select_as_the_service_does_even_if_no_row_passes() {
    let (service, mut body) = (Service::start(), small_sweep());
    body["multipliers"] = json!("logic");
    let (job, folder) = (service.finish("/v1/sweeps", &body), &service.folder);
    folder.write("sweep.json", body.to_string());
    for shard in 1..=2 {
        assert_eq!(folder.run(&format!("sweep sweep.json --shard {shard}/2 -o {shard}.jsonl")).code, 0);
    }
    for (bits, rows) in [(4, 4), (6, 0)] {
        let served = service.get(&format!("{job}/results.csv?where=address_bits%3E{bits}&sort=-area"));
        assert_eq!(served.text().lines().count(), rows + 1);
        for command in ["sweep sweep.json", "merge 1.jsonl 2.jsonl"] {
            let command = format!("{command} --where address_bits>{bits} --sort -area");
            assert_eq!(folder.run(&command).out, served.text());
            let json: Value = serde_json::from_str(&folder.run(&format!("{command} --json")).out).unwrap();
            assert_eq!(json["results"].as_array().unwrap().len(), rows);
        }
    }
    assert_eq!(folder.run("sweep sweep.json --shard 1/2 --sort area").code, 2);
}

#[test]
fn a_bad_selection_is_refused_with_its_cause() {
    let service = Service::start();
    let job = service.finish("/v1/sweeps", &small_sweep());
    for (query, mention) in [
        ("where=max_upl%3C1", "did you mean max_ulp"),
        ("sort=cost.luts", "did you mean luts"),
        ("where=format=f61", "format with f16, bf16"),
        ("sort=dsp", "dsp_blocks"),
        ("sort=area;DROP+TABLE+jobs", "unknown column"),
        ("where=area%3C1+OR+1=1", "area with a number"),
        ("where=faithful", "as in max_ulp<1"),
        ("where=faithful=yes", "true or false"),
        ("where=method=newton", "design_method"),
        ("where=sampling=midpont", "midpoint"),
        ("where=format%3Cf32", "as it is text"),
        ("where=mean_iterations%3C2", "did not measure"),
        ("pareto=area", "two columns"),
        ("pareto=area,format", "two columns of numbers"),
        (&format!("sort={}area", "area,".repeat(8)), "at most 8"),
    ] {
        for route in ["results", "results.csv", "results.svg"] {
            let problem =
                service.get(&format!("{job}/{route}?{query}")).problem(400, "invalid_parameter", &[mention]);
            assert!(query.starts_with(problem["parameter"].as_str().unwrap()));
        }
    }
    service.get(&format!("{job}/results?sort=area&cursor=99")).problem(
        400,
        "invalid_parameter",
        &["earlier page"],
    );
}

#[test]
fn a_cursor_goes_on_after_its_row_while_the_job_gains_rows() {
    let (service, mut body) = (Service::start(), endless_sweep());
    body["inputs"] = json!({"samples": 1});
    let job = service.submit("/v1/sweeps", &body);
    let done = service.progress_past(&job, 3);
    let path = format!("{job}/results?partial=true&sort=-storage_bits");
    let first = service.get(&format!("{path}&limit=2")).ok();
    service.progress_past(&job, done + 80);
    service.post(&format!("{job}/cancel"), "").ok();
    let second = service.get(&format!("{path}&limit=1&cursor={}", first["next"].as_str().unwrap())).ok();
    let all = pages(&service, &path, 1000).0.concat();
    let place = |row: &Value| all.iter().position(|query| row["query"] == *query).unwrap();
    assert_eq!(place(&second["results"][0]), place(&first["results"][1]) + 1);
}

#[test]
fn old_rows_that_lack_a_figure_sort_last_and_pass_no_limit_on_it() {
    let folder = Folder::new();
    let job = Service::in_folder(&folder, &[]).finish("/v1/sweeps", &small_sweep());
    Database::open(&folder)
        .execute("UPDATE results SET result = json_remove(result, '$.cost.area') WHERE position < 2");
    let service = Service::in_folder(&folder, &[]);
    let have_area = |query: &str| {
        let rows = records(&service.get(&format!("{job}/results.csv?{query}")).body);
        Vec::from_iter(rows.iter().map(|row| !row["area"].is_empty()))
    };
    assert_eq!(
        [have_area("sort=area"), have_area("sort=-area")],
        [[true, true, true, true, false, false]; 2]
    );
    assert_eq!(have_area("where=area%3C1e9"), [true; 4]);
    assert!(!have_area("pareto=area,max_ulp").contains(&false));
}

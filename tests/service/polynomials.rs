//! A polynomial on every route.

use serde_json::{Value, json};

use crate::harness::Service;

const UNIT: &str =
    "format=f16&address_bits=3&rounding=truncate&products=truncated&sum_bits=13-11-9&offset_bits=7-4";

fn number(hex: &Value) -> u64 {
    u64::from_str_radix(hex.as_str().unwrap().trim_start_matches("0x"), 16).unwrap()
}

#[test]
fn its_report_has_every_released_field_and_selects_the_same_unit_again() {
    let service = Service::start();
    let report = service.get(&format!("/v1/design?{UNIT}")).ok();
    let design = report["design"].as_object().unwrap();
    assert_eq!(
        json!([design["method"], design["degree"], design["coefficient_bits"], design["iterations"]]),
        json!(["polynomial", 2, "13-11-9", 0])
    );
    // 13 bits of c0, 7 of c1 and 2 of c2.
    assert_eq!(
        json!([report["rom"]["depth"], report["rom"]["width"], report["cost"]["dsp_blocks"]]),
        json!([16, 22, 0])
    );
    let spelt = design.iter().map(|(name, value)| format!("{name}={}", value.to_string().trim_matches('"')));
    for query in [report["query"].as_str().unwrap(), &Vec::from_iter(spelt).join("&")] {
        assert_eq!(service.get(&format!("/v1/design?{query}")).ok(), report);
    }
    service.get(&format!("/v1/accuracy?{UNIT}&require=faithful")).ok();
    for picture in ["accuracy.svg", "unit.svg"] {
        assert!(service.get(&format!("/v1/{picture}?{UNIT}")).text().contains("</svg>"));
    }
    let run = service
        .folder
        .run("accuracy --format f16 --address-bits 3 --degree 2 --products truncated --require faithful");
    assert!(run.code == 0 && run.out.contains("method=polynomial"), "{}", run.err);
}

#[test]
fn a_trace_has_the_word_and_each_sum() {
    let service = Service::start();
    let result = service.post(&format!("/v1/evaluate?{UNIT}&trace=true"), "3").ok()["results"][0].take();
    let (trace, rom) = (&result["trace"], service.get(&format!("/v1/files/rom.dec?{UNIT}")));
    // 3 is halfway through the second octave.
    let word: u64 = rom.text().lines().nth(12).unwrap().parse().unwrap();
    assert_eq!((&trace["rom_address"], number(&trace["words"][0])), (&json!(12), word));
    assert_eq!(
        (number(&trace["sums"][2]), number(&trace["sums"][0]) >> 2),
        (word % 4, number(&trace["significand"]))
    );
    assert!((result["value"].as_f64().unwrap() - 3f64.powf(-0.5)).abs() < 2f64.powi(-11));
}

#[test]
fn each_rom_file_says_how_a_word_is_packed_and_a_wrong_word_is_found() {
    let service = Service::start();
    for name in [
        "rom.bin",
        "rom.hex",
        "rom.ihex",
        "rom.mif",
        "rom.mem",
        "rom.memb",
        "rom.coe",
        "rom.lattice.mem",
        "rom.mi",
    ] {
        let file = service.get(&format!("/v1/files/{name}?{UNIT}")).body;
        service.post(&format!("/v1/check?{UNIT}&require=match,faithful"), file).ok();
    }
    assert!(service.get(&format!("/v1/files/rom.mif?{UNIT}")).text().contains("c1 = bits 8..2 / 2^11"));
    let mut words = Vec::from_iter(
        service.get(&format!("/v1/files/rom.dec?{UNIT}")).text().lines().map(|it| it.parse::<u64>().unwrap()),
    );
    // The last place of c0 is a quarter of an ULP, so this moves every result of the cell by 4 ULP.
    words[5] ^= 1 << 13;
    let file = Vec::from_iter(words.iter().map(|word| format!("{word:06X}\n"))).concat();
    let report = service.post(&format!("/v1/check?{UNIT}"), file).ok();
    assert_eq!(
        json!([
            report["mismatch_count"],
            report["mismatches"][0]["address"],
            report["accuracy"]["not_faithful"]
        ]),
        json!([1, 5, 128])
    );
}

#[test]
fn a_sweep_takes_degrees_and_lists_of_widths() {
    let service = Service::start();
    let sweep = |grid: Value| {
        let job = service.finish("/v1/sweeps", &json!({"grid": grid}));
        let rows = service.get(&format!("{job}/results")).ok()["results"].take();
        let cell = |row: &Value| json!([row["design"]["degree"], row["accuracy"]["faithful"]]);
        Value::from_iter(rows.as_array().unwrap().iter().map(cell))
    };
    assert_eq!(
        sweep(json!({"format": "f16", "address_bits": 2, "degree": {"from": 0, "to": 3}})),
        json!([[0, false], [1, false], [2, true], [3, true]])
    );
    assert_eq!(
        sweep(json!({"format": "f16", "address_bits": 4, "sum_bits": ["9-9", "16-16-16"]})),
        json!([[1, false], [2, true]])
    );
}

#[test]
fn a_search_declines_what_the_bound_cannot_prove() {
    let reply = Service::start().get("/v1/design?format=f64&method=polynomial&target=faithful");
    reply.problem(400, "impossible_design", &["too many to try", "leave method out"]);
}

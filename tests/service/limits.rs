//! What a need may ask beside its accuracy: few DSP blocks, results in order, and hardware for only a range.

use serde_json::json;

use crate::harness::Service;

#[test]
fn every_limit_of_blocks_is_met_and_the_pinned_url_gives_the_same_rtl() {
    let service = Service::start();
    let need = "format=f16&target=correct&method=newton&iterations=1&odd_exponent=table&pipeline=fast\
                &table=main&address_bits=6&interpolation_factor=1&rounding=correct";
    for (limit, chosen) in [(0, Some("multipliers=logic")), (2, Some("dsp_limit=2")), (50, None)] {
        let report = service.get(&format!("/v1/design?{need}&max_dsp_blocks={limit}")).ok();
        assert!(report["cost"]["dsp_blocks"].as_u64() <= Some(limit), "{report}");
        let found = service.get(&format!("/v1/files/rsqrt.v?{need}&max_dsp_blocks={limit}"));
        for query in [report["query"].as_str().unwrap(), found.header("content-location")] {
            let option =
                query.split('&').find(|it| it.starts_with("multipliers") || it.starts_with("dsp_limit"));
            assert_eq!(option, chosen, "{query}");
        }
        assert!(service.get(found.header("content-location")).body == found.body, "{limit}");
    }
}

#[test]
fn products_stay_whole_unless_a_limit_puts_them_in_logic() {
    let service = Service::start();
    let products = |more: &str| {
        service.get(&format!("/v1/design?format=u2.14&target=faithful&method=polynomial{more}")).ok()["design"]["products"].take()
    };
    let limits = ["", "&max_dsp_blocks=4", "&max_dsp_blocks=0", "&max_dsp_blocks=0&multipliers=dsp"];
    assert_eq!(limits.map(products), ["whole", "whole", "truncated", "truncated"]);
}

#[test]
fn the_area_follows_multipliers() {
    let service = Service::start();
    let cost = |style: &str| {
        service.get(&format!("/v1/design?preset=mlt-b&multipliers={style}")).ok()["cost"].take()
    };
    let [dsp, logic] = ["dsp", "logic"].map(cost);
    assert!(logic["dsp_blocks"] == 0 && logic["area"].as_u64() < dsp["area"].as_u64(), "{logic}");
    assert_eq!(logic["multipliers"], dsp["multipliers"]);
}

#[test]
fn monotonic_admits_only_a_unit_whose_results_never_rise() {
    let service = Service::start();
    let inputs = Vec::from_iter((1..=u16::MAX).flat_map(u16::to_le_bytes));
    let never_rises = |more: &str| {
        let path = format!("/v1/evaluate?format=u2.14&target=3ulp&max_dsp_blocks=0{more}");
        let packed =
            service.send("POST", &path, &[("content-type", "application/octet-stream")], &inputs).body;
        assert_eq!(packed.len(), inputs.len());
        packed.chunks(2).map(|it| u16::from_le_bytes([it[0], it[1]])).is_sorted_by(|a, b| a >= b)
    };
    assert_eq!([never_rises(""), never_rises("&monotonic=true")], [false, true]);
}

#[test]
fn with_too_many_inputs_to_try_a_monotonic_unit_is_correctly_rounded() {
    let service = Service::start();
    let report =
        service.get("/v1/accuracy?format=e6m27&target=2ulp&monotonic=true&method=polynomial&degree=2").ok();
    assert_eq!(json!([report["method"], report["correctly_rounded"]]), json!(["sampled", true]));
}

#[test]
fn outside_any_builds_for_the_range_and_says_so() {
    let service = Service::start();
    let need = "format=u2.10&target=faithful&range=[1,2)";
    let [whole, narrow] =
        ["", "&outside=any"].map(|more| service.get(&format!("/v1/design?{need}{more}")).ok());
    assert_eq!(
        json!([whole["design"]["input_range"], narrow["design"]["input_range"]]),
        json!([null, "[1,2)"])
    );
    assert!(narrow["cost"]["area"].as_u64().unwrap() * 3 < whole["cost"]["area"].as_u64().unwrap() * 2);
    assert!(narrow["warnings"].to_string().contains("built only for x in [1,2)"));

    let query = narrow["query"].as_str().unwrap();
    let proof = service.get(&format!("/v1/accuracy?{query}&require=faithful")).ok();
    assert_eq!(json!([proof["range"], proof["inputs"]]), json!(["[1,2)", 1024]));
    assert_eq!(service.get(&format!("/v1/accuracy?{query}&range=[1,1.5)")).ok()["inputs"], 512);
    assert!(service.get(&format!("/v1/files/rsqrt.v?{query}")).text().contains("built only for x in [1,2)"));

    service.get(&format!("/v1/accuracy?{query}&range=[1,3)")).problem(
        400,
        "invalid_parameter",
        &["within input_range"],
    );
    service.get("/v1/design?target=faithful&outside=any").problem(
        400,
        "invalid_parameter",
        &["needs a range"],
    );
}

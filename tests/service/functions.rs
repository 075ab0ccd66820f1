//! sqrt and 1/x over HTTP and on the command line.

use serde_json::{Value, json};

use crate::harness::{Folder, Service};

const PACKED: [(&str, &str); 1] = [("content-type", "application/octet-stream")];

#[test]
fn correct_f32_units_give_what_the_processor_does() {
    let service = Service::start();
    let spread = (0..1u32 << 18).map(|number| number.wrapping_mul(0x9E37_79B9));
    let edges =
        (0..512u32).flat_map(|top| [0, 1, 1 << 21, (1 << 21) + 1, (1 << 23) - 1].map(|low| top << 23 | low));
    let inputs = Vec::from_iter(spread.chain(edges).map(f32::from_bits));
    let body = Vec::from_iter(inputs.iter().flat_map(|x| x.to_le_bytes()));
    for (function, truth) in [("sqrt", f32::sqrt as fn(f32) -> f32), ("reciprocal", f32::recip)] {
        let path = format!("/v1/evaluate?function={function}&format=f32&target=correct");
        let results = service.send("POST", &path, &PACKED, &body).body;
        assert_eq!(results.len(), body.len());
        for (&x, &bytes) in inputs.iter().zip(results.as_chunks().0) {
            let (y, expected) = (f32::from_le_bytes(bytes), truth(x));
            assert!(
                y.to_bits() == expected.to_bits() || (y.is_nan() && expected.is_nan()),
                "{function}({x:e})"
            );
        }
    }
}

#[test]
fn a_batch_of_the_reciprocal_measures_negative_inputs_too() {
    let path = "/v1/evaluate?function=reciprocal&format=s8.8&target=correct";
    let answer = Service::start().post(path, r#"["-3", "0.25"]"#).ok();
    // 256/3 is 85.33, so the error is a third of an ULP, or 1/256 of the true value.
    assert_eq!([0, 1].map(|at| &answer["results"][at]["output"]), ["0xFFAB", "0x0400"]);
    let worst = answer["summary"]["max_relative_error"].as_f64().unwrap();
    assert!((worst - 1.0 / 256.0).abs() < 1e-12, "{answer}");
}

#[test]
fn files_have_the_names_of_their_function() {
    let service = Service::start();
    let design = "function=sqrt&format=bf16&target=faithful&rom=file";
    let [usual, own] =
        ["rsqrt.v", "sqrt_unit.v"].map(|name| service.get(&format!("/v1/files/{name}?{design}")));
    assert_eq!(usual.text(), own.text());
    assert!(usual.header("content-disposition").contains("\"sqrt_unit.v\""));
    assert!(usual.text().contains("module sqrt_unit ") && usual.text().contains("\"sqrt_unit_rom.mem\""));
    let named = service.get(&format!("/v1/files/rsqrt.v?{design}&module_name=root&file_prefix=root"));
    assert!(named.text().contains("module root ") && !named.text().contains("sqrt_unit"));
    service.get(&format!("/v1/files/reciprocal_unit.v?{design}")).problem(404, "not_found", &["function"]);
}

#[test]
fn inexact_needs_a_correctly_rounded_unit() {
    let service = Service::start();
    let need = "function=sqrt&format=f16";
    let pinned = |target: &str| {
        service.get(&format!("/v1/design?{need}&target={target}")).ok()["query"].as_str().unwrap().to_owned()
    };
    for design in [format!("{need}&target=faithful"), pinned("faithful")] {
        let reply = service.get(&format!("/v1/files/rsqrt.v?{design}&inexact=true"));
        assert_eq!(reply.problem(400, "invalid_parameter", &["target=correct"])["parameter"], "inexact");
    }
    let rtl = service.get(&format!("/v1/files/rsqrt.v?{}&inexact=true", pinned("correct")));
    assert!(rtl.text().contains(" inexact") && rtl.text().contains("ties to even"), "{}", rtl.text());
}

#[test]
fn what_no_table_can_give_is_refused_with_what_it_can() {
    let service = Service::start();
    for function in ["sqrt", "reciprocal"] {
        let with_table = format!("/v1/design?function={function}&rom=file");
        let wide = service.get(&format!("{with_table}&format=f64&target=correct"));
        wide.problem(400, "impossible_design", &["target=42bits", "method=recurrence"]);
        for format in ["f64", "s32.32"] {
            service.get(&format!("{with_table}&format={format}&target=42bits")).ok();
        }
        let beyond = service.get(&format!("{with_table}&format=s32.32&target=44bits"));
        let nearest = &beyond.problem(422, "target_not_reached", &["method=recurrence"])["nearest"];
        assert!(nearest["accuracy"]["bound_bits"].as_f64() > Some(42.0), "{nearest}");
        for newton in
            ["preset=mlt-b", "method=newton&target=faithful", "address_bits=6&word_bits=8&iterations=1"]
        {
            let reply = service.get(&format!("/v1/design?function={function}&{newton}"));
            reply.problem(400, "impossible_design", &["only 1/sqrt(x)", "method=polynomial"]);
        }
    }
}

#[test]
fn warnings_name_the_end_of_the_range_that_the_output_cannot_hold() {
    let service = Service::start();
    for (need, mentions) in [
        ("function=sqrt&format=u8.8&output_format=u3.8", &["saturate", "above"][..]),
        (
            "function=sqrt&format=u0.16&output_format=u1.4",
            &["x below 2^-8, sqrt(x) is less than the last bit"],
        ),
        ("function=reciprocal&format=bf16&output_format=f16", &["infinite", "|x| above 2^14"]),
    ] {
        let warnings =
            service.get(&format!("/v1/design?{need}&target=faithful")).ok()["warnings"].to_string();
        assert!(mentions.iter().all(|it| warnings.contains(it)), "{warnings}");
    }
    let roomy =
        service.get("/v1/design?function=reciprocal&format=s4.4&output_format=auto&target=faithful").ok();
    assert_eq!(json!([roomy["design"]["output_format"], roomy["warnings"]]), json!(["s6.4", []]));
    let widest =
        service.get("/v1/design?function=reciprocal&format=f64&output_format=auto&target=12bits").ok();
    assert_eq!(widest["design"]["output_format"], "e11m12");
}

#[test]
fn a_sweep_varies_the_function_and_its_rows_are_those_of_the_proof() {
    let service = Service::start();
    let functions = ["rsqrt", "sqrt", "reciprocal"];
    let grid = json!({"function": functions, "format": "f16", "address_bits": 3, "degree": 1});
    let job = service.finish("/v1/sweeps", &json!({ "grid": grid }));
    let plot = service.get(&format!("{job}/results.svg"));
    for (function, formula) in functions.into_iter().zip(["1/sqrt(x)", "sqrt(x)", "1/x"]) {
        assert!(plot.text().contains(&format!("\n{formula}\n")), "the legend lacks {function}");
        let page = service.get(&format!("{job}/results?where=function={function}")).ok();
        let [row]: &[Value; 1] = page["results"].as_array().unwrap()[..].try_into().unwrap();
        let proof =
            service.get(&format!("/v1/accuracy?function={function}&format=f16&address_bits=3&degree=1")).ok();
        assert_eq!(row["accuracy"]["max_ulp"], proof["max_ulp"]);
    }
}

#[test]
fn a_check_names_tables_of_each_function() {
    let service = Service::start();
    let root = Vec::from_iter((0..256u32).map(|x| (x << 16).isqrt()));
    let inverse = Vec::from_iter((0..256u32).map(|x| 4096u32.checked_div(x).unwrap_or(8191)));
    for (words, formula) in
        [(root, "floor(2^12 * sqrt(x)) at x = i/256"), (inverse, "floor(2^4 / x)) at x = i/256")]
    {
        let file = String::from_iter(words.iter().map(|word| format!("{word:04X}\n")));
        let report = service.post("/v1/check?width=13", &file).ok();
        let message = report["formula"]["message"].as_str().unwrap();
        assert!(report["matches"] == true && message.contains(formula), "{report}");
    }
}

#[test]
fn the_command_line_takes_the_function() {
    let folder = Folder::new();
    let run = folder.run("export rsqrt.h --function reciprocal --format f16 --target faithful -o unit.h");
    assert_eq!(run.code, 0);
    assert!(String::from_utf8(folder.read("unit.h")).unwrap().contains("reciprocal_unit_bits("));
}

#[test]
fn the_plot_of_a_signed_input_has_the_axis_of_its_magnitudes() {
    let service = Service::start();
    let ticks = |format: &str| {
        let plot =
            service.get(&format!("/v1/accuracy.svg?function=reciprocal&format={format}&target=faithful"));
        Vec::from_iter(plot.text().lines().filter(|line| line.starts_with('2')).map(String::from))
    };
    let unsigned = ticks("u7.8");
    assert!(unsigned.contains(&"2⁻⁸".into()), "{unsigned:?}");
    assert_eq!(ticks("s8.8"), unsigned);
}

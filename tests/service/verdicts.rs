//! A verdict says what it leaves out, and a name that misleads gets a warning.

use std::io::{Cursor, Read};

use serde_json::{Value, json};

use crate::harness::{Folder, Service};

/// The largest u1.7 is 255/128. Of the 255 positive inputs k/16, those with 16 * 128^2 > 255^2 * k saturate.
const TIGHT: &str = "format=u4.4&output_format=u1.7";
const SATURATING: u64 = 16 * 128 * 128 / (255 * 255);

fn warnings(service: &Service, path: &str) -> String {
    service.get(path).ok()["warnings"].to_string()
}

fn file_in(bundle: &[u8], name: &str) -> String {
    let mut text = String::new();
    zip::ZipArchive::new(Cursor::new(bundle))
        .unwrap()
        .by_name(name)
        .unwrap()
        .read_to_string(&mut text)
        .unwrap();
    text
}

#[test]
fn a_target_whose_inputs_all_saturate_is_refused_with_a_format_that_would_do() {
    let service = Service::start();
    for (formats, roomy) in [
        // 1/sqrt(2^-7) is 11.3, and 1/sqrt(2^-8) is just 16.
        ("format=s1.7", "s5.7"),
        ("format=u0.8", "u5.8"),
        ("format=u4.4&output_format=u0.6&range=[0.25,1)", "u2.6"),
    ] {
        let advice = format!("output_format={roomy} ");
        let problem = service.get(&format!("/v1/files/rsqrt.v?{formats}&target=faithful"));
        let problem = problem.problem(422, "target_not_reached", &["(100%)", &advice, "saturation=allow"]);
        assert_eq!(problem["parameter"], "output_format");

        let old = service.get(&format!("/v1/accuracy?{formats}&target=faithful&saturation=allow")).ok();
        assert_eq!(json!([old["faithful"], old["saturated_share"]]), json!([true, 1.0]));
        service.get(&format!("/v1/accuracy?{}&require=faithful", pinned(&old, formats))).ok();

        let others = formats.split('&').filter(|pair| !pair.starts_with("output_format"));
        let mended = format!("{}&output_format={roomy}", Vec::from_iter(others).join("&"));
        assert_eq!(
            service.get(&format!("/v1/accuracy?{mended}&target=faithful&saturation=refuse")).ok()["saturated"],
            0
        );
    }
    let mut search = json!({"design": {"format": "s1.7"}, "target": "faithful"});
    service.post("/v1/searches", search.to_string()).problem(422, "target_not_reached", &["s5.7"]);
    search["saturation"] = json!("allow");
    let job = service.wait(&service.submit("/v1/searches", &search));
    assert!(job["reachable"] == true && job["warnings"].to_string().contains("(100%)"), "{job}");
    let run = service.folder.run("search --format s1.7 --target faithful");
    assert!(run.code == 1 && run.err.contains("--output-format s5.7"), "{}", run.err);
}

/// The query of `report`, with any range that `asked` has.
fn pinned(report: &Value, asked: &str) -> String {
    let range = asked.split('&').filter(|pair| pair.starts_with("range"));
    Vec::from_iter([report["query"].as_str().unwrap()].into_iter().chain(range)).join("&")
}

#[test]
fn saturation_refuse_fails_a_target_and_any_requirement() {
    let service = Service::start();
    let report = service.get(&format!("/v1/accuracy?{TIGHT}&target=faithful")).ok();
    assert_eq!(json!([report["saturated"], report["saturated_share"]]), json!([SATURATING, 4.0 / 255.0]));
    let (query, mentions) = (pinned(&report, ""), ["4 of 255 inputs", "output_format=u3.7"]);
    let rom = service.get(&format!("/v1/files/rom.mem?{query}")).body;

    let refused = service.get(&format!("/v1/design?{TIGHT}&target=faithful&saturation=refuse"));
    refused.problem(422, "target_not_reached", &mentions);
    let asked = format!("{query}&require=faithful&saturation=refuse");
    service.get(&format!("/v1/accuracy?{asked}")).problem(422, "requirement_not_met", &mentions);
    service.post(&format!("/v1/check?{asked}"), &rom).problem(422, "requirement_not_met", &mentions);
    assert_eq!(service.folder.run(&format!("accuracy --query {asked}")).code, 1);

    // The last input that saturates is 4/16.
    service.get(&format!("/v1/accuracy?{asked}&range=[0.25,9)")).problem(
        422,
        "requirement_not_met",
        &["1 of"],
    );
    assert_eq!(service.get(&format!("/v1/accuracy?{asked}&range=(0.25,9)")).ok()["warnings"], json!([]));
    service.post(&format!("/v1/check?{asked}&range=(0.25,9)"), &rom).ok();
    service.get(&format!("/v1/accuracy?{query}&saturation=refuse")).problem(
        400,
        "invalid_parameter",
        &["require"],
    );
}

#[test]
fn the_range_and_the_share_that_saturates_in_it_stand_wherever_a_verdict_does() {
    let (service, need) = (Service::start(), format!("{TIGHT}&target=faithful&range=[0.125,2)"));
    // The inputs are 2/16 to 31/16, and those up to 4/16 saturate.
    let states_both = |place: &str, text: &str| {
        assert!(text.contains("[0.125,2)") && text.contains("3 of 30 inputs (10.00%)"), "{place}: {text}");
    };
    let bundle = service.get(&format!("/v1/files/bundle.zip?{need}"));
    states_both("the header", bundle.header("rsqrt-warning"));
    for name in ["README.md", "design.json", "accuracy.json", "rsqrt.v", "rsqrt.vhd", "rsqrt.h", "rsqrt.py"] {
        states_both(name, &file_in(&bundle.body, name));
    }
    assert_eq!(
        serde_json::from_str::<Value>(&file_in(&bundle.body, "design.json")).unwrap()["range"],
        "[0.125,2)"
    );
    for route in ["design", "accuracy", "accuracy.svg", "files/rsqrt.v", "files/rsqrt.py"] {
        states_both(route, service.get(&format!("/v1/{route}?{need}")).text());
    }
    for command in ["design", "accuracy", "export rom.mem", "evaluate 2", "plot"] {
        states_both(command, &service.folder.run(&format!("{command} --query {need}")).err);
    }
    let table = service.folder.run(&format!("search --query {need}")).out;
    states_both("search", &table);
    assert!(
        table.lines().last().unwrap().contains("export bundle.zip -o bundle.zip --range '[0.125,2)' --query")
    );

    let search = json!({"design": {"format": "u4.4", "output_format": "u1.7"}, "target": "faithful", "range": "[0.125,2)"});
    let job = service.submit("/v1/searches", &search);
    states_both("the job", &service.wait(&job)["warnings"].to_string());
    let plot = service.get(&format!("{job}/results.svg"));
    assert!(plot.text().contains("[0.125,2)") && plot.text().contains("10%"), "{}", plot.text());
}

#[test]
fn a_plot_of_results_names_a_range_only_if_that_leaves_inputs_out() {
    let service = Service::start();
    for (design, range, is_named) in [
        (json!({"format": "bf16"}), None, false),
        (json!({"format": "u4.4", "output_format": "bf16"}), None, false),
        (json!({"format": "e3m4", "output_format": "u5.4"}), None, false),
        (json!({"format": "e3m4", "output_format": "u5.4"}), Some("[1,4)"), true),
    ] {
        let mut search = json!({"design": design, "target": "faithful"});
        if let Some(range) = range {
            search["range"] = json!(range);
        }
        let job = service.submit("/v1/searches", &search);
        assert_eq!(service.wait(&job)["reachable"], true, "{search}");
        let plot = service.get(&format!("{job}/results.svg"));
        assert_eq!((plot.status, plot.text().contains("judged")), (200, is_named), "{search}");
    }
}

#[test]
fn relative_bits_make_no_allowance_and_a_target_in_bits_says_so() {
    let service = Service::start();
    let report = service.get(&format!("/v1/accuracy?{TIGHT}&target=6bits")).ok();
    // The worst is 255/128 for the true 4.
    assert!((report["relative_bits"].as_f64().unwrap() + (257.0f64 / 512.0).log2()).abs() < 1e-9);
    assert!(report["warnings"].to_string().contains("the worst result is good to 0.99 bits"), "{report}");

    for path in ["design?format=f16&target=20bits", "accuracy?preset=f16-faithful&require=12bits"] {
        assert!(warnings(&service, &format!("/v1/{path}")).contains("f16 has only 11 significant bits"));
    }
    assert_eq!(warnings(&service, "/v1/accuracy?preset=f16-faithful&require=10bits"), "[]");
    // 1/sqrt(4) is 2^6 steps of u3.7, and the results of larger inputs are fewer.
    let need = "format=u4.4&output_format=u3.7&target=6bits";
    assert!(
        warnings(&service, &format!("/v1/design?{need}")).contains("for x above 2^2, the last bit of u3.7")
    );
    assert!(service.folder.run(&format!("search --query {need}")).err.contains("for x above 2^2"));
    assert_eq!(warnings(&service, &format!("/v1/design?{need}&range=[1,4]")), "[]");
}

#[test]
fn a_bare_number_and_an_ocp_name_get_a_warning() {
    let service = Service::start();
    assert!(warnings(&service, "/v1/design?format=bf16&target=14").contains("write 14bits"));
    assert!(warnings(&service, "/v1/accuracy?preset=bf16-faithful&require=14").contains("require=14 allows"));
    for target in ["14ulp", "14.5", "2", "6bits"] {
        assert_eq!(warnings(&service, &format!("/v1/design?format=bf16&target={target}")), "[]");
    }
    assert!(Folder::new().run("search --format e5m2 --target 14").err.contains("write 14bits"));

    // The OCP's E4M3 reaches 448.
    let warning =
        service.get("/v1/files/rsqrt.v?format=e4m3&target=faithful").header("rsqrt-warning").to_owned();
    assert!(warning.contains("not the OCP format") && warning.contains("is 240."), "{warning}");
    assert_eq!(warnings(&service, "/v1/design?format=e5m2&target=faithful"), "[]");
}

#[test]
fn zero_gets_what_on_zero_promises_or_a_warning() {
    let (service, formats) = (Service::start(), "format=s6.0&output_format=u4.1");
    let found = service.post(&format!("/v1/evaluate?{formats}&target=faithful"), "[0, -3]").ok();
    assert_eq!(
        json!([found["results"][0]["output"], found["results"][1]["output"]]),
        json!(["0x1F", "0x1F"])
    );
    let shared = format!("/v1/design?{formats}&normalize=false&address_bits=4&sampling=midpoint");
    assert!(warnings(&service, &shared).contains("not the 0x1F that on_zero asks for"));
    service.get(&format!("{shared}&target=faithful")).problem(422, "target_not_reached", &["on_zero"]);
    let any_sampling = shared.replace("sampling=midpoint", "target=faithful");
    service.get(&any_sampling).problem(422, "target_not_reached", &["on_zero"]);
}

#[test]
fn a_pinned_query_works_on_every_route_and_command_that_takes_a_design() {
    let service = Service::start();
    let options = "module_name=norm&file_prefix=norm&pipeline=fast&rom=file&interface=axis&tag_bits=3&flags=true\
                   &latency=12&dsp=25x18&byte_order=big&range=[1,3)";
    let bundle = service.get(&format!("/v1/files/bundle.zip?format=bf16&target=faithful&{options}"));
    let query = bundle.header("content-location").split_once('?').unwrap().1;
    let rom = service.get(&format!("/v1/files/rom.bin?{query}")).body;
    let document = service.get("/openapi.json").ok();
    let mut routes = Vec::new();
    for (path, operations) in document["paths"].as_object().unwrap() {
        for (method, _) in
            operations.as_object().unwrap().iter().filter(|(_, it)| it.to_string().contains("/address_bits"))
        {
            let (path, body) =
                (path.replace("{name}", "rom.mif"), if path == "/v1/check" { &rom[..] } else { b"2" });
            let reply = service.send(&method.to_uppercase(), &format!("{path}?{query}"), &[], body);
            assert_eq!(reply.status, 200, "{path}: {}", reply.text());
            routes.push(path);
        }
    }
    assert_eq!(routes.len(), 7, "{routes:?}");
    service.folder.write("rom.bin", rom);
    for command in
        ["design", "accuracy", "evaluate 2", "export rom.hex", "check rom.bin", "plot", "plot unit"]
    {
        assert_eq!(service.folder.run(&format!("{command} --query {query}")).code, 0, "{command}");
    }
}

#[test]
fn file_prefix_names_every_file_and_its_absence_is_warned_of() {
    let (service, unit) = (Service::start(), "preset=bf16-faithful&rom=file&module_name=norm");
    for name in ["bundle.zip", "rsqrt.v", "rsqrt.vhd"] {
        let file = service.get(&format!("/v1/files/{name}?{unit}"));
        assert!(file.header("rsqrt-warning").contains("add file_prefix=norm"));
    }
    assert!(
        service.folder.run(&format!("export rsqrt.v --query {unit}")).err.contains("add --file-prefix norm")
    );

    let file = |name: &str| service.get(&format!("/v1/files/{name}?{unit}&file_prefix=a1&byte_order=big"));
    let bundle = file("bundle.zip");
    assert!(!bundle.headers.contains_key("rsqrt-warning"));
    for (usual, name) in [("rsqrt.v", "a1.v"), ("rom.mem", "a1_rom.mem"), ("rom.ihex", "a1_rom.ihex")] {
        let single = file(usual);
        assert_eq!(single.header("content-disposition"), format!("attachment; filename=\"{name}\""));
        assert_eq!(file_in(&bundle.body, name), single.text());
    }
    for prefix in ["..%2Fa", "a%22b", "a+b", "a%0D%0Ab", "1a"] {
        let refused = service.get(&format!("/v1/files/bundle.zip?{unit}&file_prefix={prefix}"));
        refused.problem(400, "invalid_parameter", &["file_prefix"]);
    }
}

#[test]
fn the_readme_of_a_bundle_states_what_is_proven_and_how_to_make_the_bundle_again() {
    let service = Service::start();
    let f64_unit = "format=f64&address_bits=7&word_bits=9&iterations=3";
    for (query, claims) in [
        ("preset=f16-correct", &["every result is correctly rounded", "all 2048 inputs in [1,4)"][..]),
        (
            "preset=mlt-b&iterations=1",
            &["no result is more than 1.958", "good to 22.88 bits", "every positive finite x"],
        ),
        (
            "format=u4.4&output_format=u3.5&target=faithful&range=[1,4)",
            &["every x in [1,4)", "all 48 of those"],
        ),
        (
            "function=reciprocal&format=s4.4&target=faithful&max_interval=16&device=ice40",
            &["other than zero"],
        ),
        (
            "format=u8.0&target=faithful",
            &["**Warning:** for x above 2^0, 1/sqrt(x) is less than the last bit of u8.0"],
        ),
        (f64_unit, &["every result is faithful", "the proof is a bound", "among the samples"]),
    ] {
        let bundle = service.get(&format!("/v1/files/bundle.zip?{query}")).body;
        let prefix = if query.contains("reciprocal") { "reciprocal_unit_" } else { "" };
        let readme = file_in(&bundle, &format!("{prefix}README.md"));
        for claim in claims.iter().chain(&[concat!("rsqrt-lut ", env!("CARGO_PKG_VERSION")), "no conditions"])
        {
            assert!(readme.contains(claim), "{query} lacks {claim:?}:\n{readme}");
        }
        let pinned =
            readme.lines().find_map(|line| line.strip_prefix("query='")?.strip_suffix('\'')).unwrap();
        assert!(!pinned.contains("target") && !readme.contains('@'), "{readme}");
        assert!(service.get(&format!("/v1/files/bundle.zip?{pinned}")).body == bundle, "{pinned}");
    }
}

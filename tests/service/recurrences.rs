//! Digit recurrences over HTTP and on the command line: when a search offers one, and what stands in for its ROM.

use std::io::Cursor;

use serde_json::{Value, json};

use crate::harness::{Folder, Service};

fn design(service: &Service, query: &str) -> Value {
    service.get(&format!("/v1/design?{query}")).ok()
}

#[test]
fn a_search_offers_a_recurrence_only_where_that_takes_no_table_from_a_released_request() {
    let service = Service::start();
    for (need, is_offered) in [
        ("", false),
        ("pipeline=shared", false),
        ("max_interval=1", false),
        ("method=recurrence", true),
        ("max_interval=20", true),
        ("max_interval=20&minimize=storage_bits", true),
        ("max_interval=20&rom=file", false),
        ("max_interval=20&iterations=1", false),
        ("function=sqrt", true),
        ("function=sqrt&pipeline=none&device=ice40", true),
        ("function=sqrt&minimize=storage_bits", false),
        ("function=sqrt&minimize=dsp_blocks", false),
        ("function=sqrt&rom=file", false),
    ] {
        let report = design(&service, &format!("format=e5m12&target=correct&{need}"));
        assert_eq!(report["design"]["method"] == "recurrence", is_offered, "{need}");
        assert_eq!(report["rom"]["depth"] == 0, is_offered, "{need}");
    }
}

#[test]
fn max_interval_finds_the_smallest_form_that_it_allows_and_the_query_pins_that_form() {
    let service = Service::start();
    let areas = [
        (64, "&pipeline=shared&normalizer=serial"),
        (32, "&pipeline=shared"),
        (20, "&pipeline=shared&steps_per_clock=2"),
        (4, ""),
    ]
    .map(|(most, form)| {
        let found = design(&service, &format!("method=recurrence&target=correct&max_interval={most}"));
        let query = format!("format=f32&method=recurrence&rounding=correct&steps=25{form}");
        assert_eq!(found["query"], query);
        assert!(found["cost"]["interval"].as_u64() <= Some(most));
        assert_eq!(design(&service, &query)["cost"], found["cost"]);
        found["cost"]["area"].as_u64().unwrap()
    });
    assert!(areas.is_sorted(), "{areas:?}");
    let within_latency = design(&service, "method=recurrence&target=correct&pipeline=shared&max_latency=40");
    assert_eq!(within_latency["cost"]["area"], areas[1]);
}

#[test]
fn an_option_that_was_given_stays() {
    let service = Service::start();
    let need = "format=f16&method=recurrence&target=correct&max_interval=64";
    for option in ["pipeline=full", "pipeline=fast", "interface=valid", "interface=enable", "latency=5"] {
        assert_eq!(design(&service, &format!("{need}&{option}"))["cost"]["interval"], 1, "{option}");
    }
    let query = |option| design(&service, &format!("{need}&{option}"))["query"].as_str().unwrap().to_owned();
    assert!(query("normalizer=barrel").ends_with("&pipeline=shared"));
    assert!(query("steps_per_clock=6").contains("&pipeline=shared&steps_per_clock=6"));
    let verilog = service.get(&format!("/v1/files/rsqrt.v?{need}&interface=axis"));
    assert!(verilog.text().contains("s_axis_tready") && verilog.text().contains("pipeline=shared"));
    let too_quick =
        service.get("/v1/design?format=f16&method=recurrence&target=correct&pipeline=shared&max_interval=3");
    too_quick.problem(422, "target_not_reached", &["max_interval is 3", "has interval"]);
}

#[test]
fn max_interval_can_share_the_dsp_block_of_another_method() {
    let service = Service::start();
    let need = "method=newton&format=e8m17&target=faithful&iterations=1&minimize=dsp_blocks";
    let [full, serial] = ["", "&max_interval=64"].map(|limit| design(&service, &format!("{need}{limit}")));
    assert!(full["cost"]["dsp_blocks"].as_u64() > Some(1) && serial["cost"]["dsp_blocks"] == 1);
    assert_eq!(design(&service, serial["query"].as_str().unwrap())["cost"], serial["cost"]);
}

#[test]
fn a_request_for_the_rom_names_a_method_that_has_one() {
    let service = Service::start();
    let mentions = ["has no ROM", "method=polynomial"];
    for query in ["method=recurrence", "function=sqrt&format=f16&target=correct"] {
        for name in ["rom.mem", "rom.even.mem"] {
            service.get(&format!("/v1/files/{name}?{query}")).problem(404, "not_found", &mentions);
        }
        service.post(&format!("/v1/check?{query}"), "1\n2\n").problem(400, "invalid_parameter", &mentions);
    }
    for route in ["files/rsqrt.v", "design"] {
        service.get(&format!("/v1/{route}?method=recurrence&rom=file")).problem(
            400,
            "invalid_parameter",
            &mentions,
        );
    }
    service.get("/v1/design?method=recurrence&target=correct&rom=file").problem(
        400,
        "impossible_design",
        &mentions,
    );

    let bundle = service.get("/v1/files/bundle.zip?method=recurrence&format=f16&pipeline=shared").body;
    let mut archive = zip::ZipArchive::new(Cursor::new(bundle)).unwrap();
    assert!((0..archive.len()).all(|at| !archive.by_index(at).unwrap().name().unwrap().contains("rom")));
    let readme = std::io::read_to_string(archive.by_name("README.md").unwrap()).unwrap();
    assert!(readme.contains("method=recurrence") && !readme.contains("ROM"));
}

#[test]
fn options_for_steps_need_a_pipeline_that_has_a_use_for_them() {
    let service = Service::start();
    for (options, mention) in [
        ("steps_per_clock=2&pipeline=none", "pipeline=full or pipeline=shared"),
        ("steps_per_clock=2&latency=4", "no latency"),
        ("normalizer=serial&pipeline=full", "pipeline=shared"),
    ] {
        service.get(&format!("/v1/design?method=recurrence&{options}")).problem(
            400,
            "invalid_parameter",
            &[mention],
        );
    }
    let latency = |steps| {
        design(&service, &format!("method=recurrence&steps_per_clock={steps}"))["cost"]["latency"]
            .as_u64()
            .unwrap()
    };
    assert_eq!(latency(1) - latency(5), 20 - 1);
}

#[test]
fn options_for_steps_ask_for_a_recurrence() {
    let (service, mentions) = (Service::start(), ["only to method=recurrence"]);
    for option in ["steps_per_clock=2", "normalizer=serial"] {
        assert_eq!(
            design(&service, &format!("format=f16&target=correct&{option}"))["design"]["method"],
            "recurrence"
        );
        service.get(&format!("/v1/design?preset=mlt-b&{option}")).problem(
            400,
            "invalid_parameter",
            &mentions,
        );
        let polynomial =
            service.get(&format!("/v1/design?format=f16&method=polynomial&target=correct&{option}"));
        polynomial.problem(400, "impossible_design", &mentions);
    }
}

#[test]
fn a_report_has_no_ports_so_it_takes_a_module_name_that_the_files_refuse() {
    let service = Service::start();
    let query = "target=faithful&format=f32&output_format=f16&flags=true&module_name=overflow";
    assert_eq!(design(&service, query)["design"]["output_format"], "f16");
    service.get(&format!("/v1/files/rsqrt.v?{query}")).problem(400, "invalid_parameter", &["ports"]);
}

#[test]
fn an_unrolled_unit_where_a_serial_one_was_allowed_has_a_warning() {
    let service = Service::start();
    for (more, warnings) in
        [("max_interval=10", 1), ("max_interval=10&pipeline=full", 0), ("max_interval=32", 0)]
    {
        let report = design(&service, &format!("method=recurrence&target=correct&{more}"));
        assert_eq!(report["warnings"].as_array().unwrap().len(), warnings, "{more}");
    }
}

#[test]
fn a_looser_target_never_takes_more_steps() {
    let service = Service::start();
    let need = "format=u16.16&output_format=f32&function=sqrt&method=recurrence&target=faithful";
    assert_eq!(design(&service, need)["design"]["steps"], 25);
}

#[test]
fn the_trace_has_each_remainder() {
    let service = Service::start();
    let path = "/v1/evaluate?method=recurrence&function=sqrt&format=u6.0&trace=true";
    // The root of 50 is 7.07, or 111.0 in binary. Its remainders are 3 - 1, 12 - 9, 50 - 49 and 200 - 196.
    let answer = service.post(path, "[50]").ok();
    let steps =
        json!({"operand": "0x32", "point": 6, "remainders": ["0x2", "0x3", "0x1", "0x4"], "y": "0x1D"});
    assert_eq!(answer["results"][0]["trace"]["steps"], steps);
    let csv = service.send("POST", path, &[("accept", "text/csv")], "[50, 0]");
    let lines = Vec::from_iter(csv.text().lines());
    assert!(lines[0].ends_with(",operand,remainders,y,significand"), "{lines:?}");
    assert!(lines[1].ends_with(",0x32,0x2 0x3 0x1 0x4,0x1D,0x07") && lines[2].ends_with(",,,,"), "{lines:?}");
}

#[test]
fn jobs_and_pictures_take_recurrences() {
    let service = Service::start();
    let search =
        json!({"design": {"format": "f16"}, "target": "correct", "minimize": "area", "max_interval": 20});
    let rows = service.get(&format!("{}/results", service.finish("/v1/searches", &search))).ok();
    let query = rows["results"][0]["query"].as_str().unwrap();
    assert!(query.ends_with("steps=12&pipeline=shared"), "{query}");
    let sweep = service.finish("/v1/sweeps", &json!({"designs": [query, "format=f16&steps=8"]}));
    let csv = service.get(&format!("{sweep}/results.csv"));
    let ends =
        Vec::from_iter(csv.text().lines().map(|line| line.rsplit_once("rsqrt,").map_or(line, |it| it.1)));
    assert_eq!(ends[1..], [format!("12,{}", rows["results"][0]["cost"]["interval"]), "8,1".into()]);
    assert!(service.get(&format!("/v1/unit.svg?{query}")).text().contains("12 steps in a loop, 1 a clock"));
    assert!(service.get(&format!("/v1/accuracy.svg?{query}")).text().contains("Every input"));
}

#[test]
fn the_command_line_prints_commands_that_run() {
    let folder = Folder::new();
    for pipeline in ["--max-interval 20", "--pipeline shared"] {
        let table =
            folder.run(&format!("search --format f16 --method recurrence --target correct {pipeline}")).out;
        let command = table.lines().find_map(|line| line.strip_prefix("1: rsqrt-lut ")).unwrap();
        assert_eq!(command.matches("shared").count(), 1, "{command}");
        let run = folder.run(&command.replace('\'', ""));
        assert_eq!(run.code, 0, "{}", run.err);
    }
}

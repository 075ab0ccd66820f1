//! Downloads.

use crate::harness::{Service, sha256};

#[test]
fn the_papers_table_downloads_with_its_name_and_known_words() {
    let service = Service::start();
    let mif = service.get("/v1/files/rom.mif?preset=mlt-b");
    assert_eq!(mif.header("content-disposition"), "attachment; filename=\"rom.mif\"");
    let statements = mif.text().replace(' ', "");
    assert!(statements.contains("DEPTH=1024;") && statements.contains("WIDTH=20;"), "{statements}");

    let mem = service.get("/v1/files/rom.mem?preset=mlt-b");
    let words: Vec<_> = mem.text().lines().collect();
    assert_eq!((words.len(), words[0], words[1], words[1023]), (1024, "FFFFF", "FF002", "A8822"));
    assert_eq!(service.get("/v1/files/rom.bin?preset=mlt-b").body[3..6], [0x02, 0xF0, 0x0F]);
    assert_eq!(service.get("/v1/files/rom.bin?preset=mlt-b&byte_order=big").body[3..6], [0x0F, 0xF0, 0x02]);
}

#[test]
fn the_etag_is_the_files_hash_and_saves_a_second_download() {
    let (service, path) = (Service::start(), "/v1/files/rom.coe?preset=mlt-b");
    let file = service.send("GET", path, &[("accept-encoding", "gzip")], "");
    let hash = sha256(&file.body);
    assert_eq!(file.header("etag"), format!("\"{hash}\""));
    assert_eq!(service.send("GET", path, &[("if-none-match", file.header("etag"))], "").status, 304);
    assert_eq!(service.send("GET", path, &[("if-none-match", "\"stale\"")], "").body, file.body);
}

#[test]
fn a_bundle_has_the_same_bytes_from_every_process() {
    let bundle = || Service::start().get("/v1/files/bundle.zip?preset=mlt-64&format=f16").body;
    let first = bundle();
    assert!(first.starts_with(b"PK") && first == bundle());
}

#[test]
fn the_rtl_takes_its_options_and_only_a_safe_module_name() {
    let service = Service::start();
    let file = |name: &str, options: &str| service.get(&format!("/v1/files/{name}?preset=mlt-b&{options}"));
    assert!(file("rsqrt.v", "module_name=inv_root").text().contains("module inv_root_core"));
    assert!(file("rsqrt.vhd", "module_name=inv_root").text().contains("entity inv_root is"));
    assert!(file("rsqrt.v", "rom=file").text().contains("$readmemh"));
    assert!(!file("rsqrt.v", "pipeline=none").text().contains("posedge"));
    for name in ["module", "Entity", "9lives", "a%3Bb", "a__b", "x%0Aendmodule"] {
        file("rsqrt.v", &format!("module_name={name}")).problem(400, "invalid_parameter", &["module_name"]);
    }
}

#[test]
fn the_cost_follows_the_options_of_the_rtl_and_a_bundle_has_the_same() {
    let service = Service::start();
    let figures = |options: &str| {
        let query = format!("preset=f32-min-logic&{options}");
        let cost = service.get(&format!("/v1/design?{query}")).json()["cost"].take();
        let bundle = service.get(&format!("/v1/files/bundle.zip?{query}")).body;
        let mut zip = zip::ZipArchive::new(std::io::Cursor::new(bundle)).unwrap();
        let report: serde_json::Value = serde_json::from_reader(zip.by_name("design.json").unwrap()).unwrap();
        assert_eq!(report["cost"], cost);
        ["latency", "interval", "dsp_blocks"].map(|field| cost[field].as_u64().unwrap())
    };
    assert_eq!(figures(""), [7, 1, 2]);
    assert_eq!(figures("pipeline=none"), [0, 1, 2]);
    // Its second product is 18 bits by 16.
    assert_eq!(figures("latency=5&dsp=16x16"), [5, 1, 3]);
    assert!(matches!(figures("pipeline=fast"), [8..=10, 1, 2]));
    assert!(matches!(figures("pipeline=shared"), [latency, interval, 1] if interval == latency + 1));
}

#[test]
fn an_option_that_cannot_apply_is_refused_with_the_reason() {
    let service = Service::start();
    for (options, words) in [
        ("pipeline=shared&interface=enable", ["interface", "ready or axis"]),
        ("pipeline=none&latency=2", ["latency", "no registers"]),
        ("tag_bits=1025", ["tag_bits", "0 to 1024"]),
        ("dsp=9x9", ["dsp", "25x18"]),
    ] {
        for route in ["design", "files/rsqrt.v"] {
            service.get(&format!("/v1/{route}?preset=mlt-b&{options}")).problem(
                400,
                "invalid_parameter",
                &words,
            );
        }
    }
}

#[test]
fn a_file_that_cannot_be_made_is_refused_with_the_reason() {
    let service = Service::start();
    service.get("/v1/files/rom.txt?preset=mlt-b").problem(404, "not_found", &["rom.txt", "rom.mif"]);
    service.get("/v1/files/rom.hex?preset=mlt-b&byte_order=little").problem(
        400,
        "invalid_parameter",
        &["rom.ihex"],
    );
    let deep = service.get("/v1/files/rom.lattice.mem?preset=mlt-2k&address_bits=17");
    deep.problem(400, "unsuitable_format", &["65"]);
}

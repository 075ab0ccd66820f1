//! Converting and checking users' ROM files.

use serde_json::json;

use crate::harness::Service;

const DESIGN: &str = "format=f16&address_bits=6&word_bits=13&interpolation_factor=2&trim_bits=2&iterations=1";
const NAMES: [&str; 10] = ["mif", "hex", "ihex", "mem", "memb", "coe", "lattice.mem", "mi", "bin", "dec"];

fn file(service: &Service, format: &str, query: &str) -> Vec<u8> {
    service.get(&format!("/v1/files/rom.{format}?{query}")).body
}

#[test]
fn every_format_converts_to_every_other_and_matches_its_design() {
    let service = Service::start();
    let words = file(&service, "memb", DESIGN);
    for from in NAMES {
        let source = file(&service, from, DESIGN);
        assert_eq!(service.post(&format!("/v1/check?{DESIGN}&require=match"), &source).ok()["format"], from);
        for to in NAMES {
            let converted = service.post(&format!("/v1/convert?to=rom.{to}&width=11"), &source);
            assert_eq!(converted.status, 200, "{from} to {to}: {}", converted.text());
            assert_eq!(
                service.post("/v1/convert?to=memb&width=11", &converted.body).body,
                words,
                "{from} to {to}"
            );
        }
    }
}

#[test]
fn a_file_may_come_as_a_form_upload() {
    let body = "--edge\r\nContent-Disposition: form-data; name=\"file\"; filename=\"a.mem\"\r\n\r\nA1\n0F\n\r\n--edge--\r\n";
    let (service, form) = (Service::start(), [("content-type", "multipart/form-data; boundary=edge")]);
    assert_eq!(service.send("POST", "/v1/convert?to=bin", &form, body).body, [0xA1, 0x0F]);
    let two = body.replace("--edge--\r\n", body);
    service.send("POST", "/v1/convert?to=bin", &form, two).problem(400, "invalid_body", &["several parts"]);
}

#[test]
fn a_mistyped_word_is_found_and_its_damage_is_proven() {
    let service = Service::start();
    let good = String::from_utf8(file(&service, "mem", DESIGN)).unwrap();
    let mut lines: Vec<_> = good.lines().collect();
    let expected = format!("0x{}", std::mem::replace(&mut lines[9], "000"));
    let (path, bad) = (format!("/v1/check?{DESIGN}"), lines.join("\n") + "\n");

    let report = service.post(&path, &bad).ok();
    assert_eq!(
        report["mismatches"],
        json!([{"address": 9, "expected": expected, "found": "0x000", "line": 10}])
    );
    assert_eq!(
        json!([report["matches"], report["mismatch_count"], report["diagnosis"]]),
        json!([false, 1, null])
    );
    service.post(&format!("{path}&require=match,faithful"), &good).ok();
    service.post(&format!("{path}&require=faithful"), &bad).problem(
        422,
        "requirement_not_met",
        &["not faithful"],
    );
    let refusal = service.post(&format!("{path}&require=match"), &bad);
    assert_eq!(refusal.problem(422, "requirement_not_met", &["address 9"])["report"], report);
}

#[test]
fn a_stale_file_is_diagnosed_with_the_query_that_it_matches() {
    let service = Service::start();
    let stale = file(&service, "mif", &format!("{DESIGN}&sampling=left&word_rounding=truncate"));
    let diagnosis = service.post(&format!("/v1/check?{DESIGN}"), &stale).ok()["diagnosis"].clone();
    let codes: Vec<_> = diagnosis["causes"].as_array().unwrap().iter().map(|cause| &cause["code"]).collect();
    assert_eq!(codes, ["sampling", "word_rounding"]);
    service.post(&format!("/v1/check?{}&require=match", diagnosis["query"].as_str().unwrap()), &stale).ok();
}

#[test]
fn swapped_bytes_are_diagnosed_with_the_byte_order_that_matches() {
    let service = Service::start();
    for (written, read) in [("big", "little"), ("little", "big")] {
        let swapped = file(&service, "bin", &format!("{DESIGN}&byte_order={written}"));
        let report = service.post(&format!("/v1/check?{DESIGN}&byte_order={read}"), &swapped).ok();
        let diagnosis = &report["diagnosis"];
        assert!(diagnosis["causes"][0]["message"].as_str().unwrap().ends_with(written), "{diagnosis}");
        service
            .post(&format!("/v1/check?{}&require=match", diagnosis["query"].as_str().unwrap()), &swapped)
            .ok();
    }
    let idle = service.post(&format!("/v1/check?{DESIGN}&byte_order=big"), file(&service, "mif", DESIGN));
    assert!(idle.ok()["warnings"][0]["message"].as_str().unwrap().starts_with("byte_order has no effect"));
}

#[test]
fn a_byte_addressed_file_is_named_as_that_where_word_addresses_are_asked_for() {
    let service = Service::start();
    let reply = service.post(&format!("/v1/check?{DESIGN}&from=hex"), file(&service, "ihex", DESIGN));
    reply.problem(400, "invalid_rom_file", &["addresses count bytes", "11 bits"]);
}

#[test]
fn wider_words_have_the_accuracy_of_the_design_that_they_match() {
    let service = Service::start();
    for (ours, theirs) in [("trim_bits=2", "trim_bits=1"), ("word_bits=13", "word_bits=14")] {
        let other = DESIGN.replace(ours, theirs);
        let report = service.post(&format!("/v1/check?{DESIGN}"), file(&service, "mif", &other)).ok();
        assert_eq!(
            report["accuracy"]["max_ulp"],
            service.get(&format!("/v1/accuracy?{other}")).ok()["max_ulp"]
        );
        assert!(report["misfit"].as_str().unwrap().contains(theirs), "{report}");
    }
}

#[test]
fn a_bank_is_named_as_one_and_not_taken_for_a_shallower_design() {
    let service = Service::start();
    for bank in ["even.mem", "odd.mem"] {
        let reply = service.post(&format!("/v1/check?{DESIGN}&require=match"), file(&service, bank, DESIGN));
        assert_eq!(reply.problem(422, "requirement_not_met", &[bank])["report"]["diagnosis"], json!(null));
    }
}

#[test]
fn converting_our_own_file_warns_that_its_comments_stay_behind() {
    let service = Service::start();
    let converted = service.post("/v1/convert?to=coe", file(&service, "mif", DESIGN));
    assert!(converted.header("rom-warning").contains("trim runs"));
}

#[test]
fn untrimmed_words_are_diagnosed_in_every_format_even_if_they_take_another_byte() {
    let service = Service::start();
    for format in NAMES {
        let untrimmed = file(&service, format, "preset=f16-faithful&trim_bits=0");
        let report = service.post(&format!("/v1/check?preset=f16-faithful&from={format}"), untrimmed).ok();
        let causes = &report["diagnosis"]["causes"];
        assert_eq!(json!([causes[0]["code"], causes[1]]), json!(["trim_bits", null]), "{format}");
    }
}

#[test]
fn a_wrong_declared_width_and_joined_lines_are_pointed_out() {
    let (service, path) = (Service::start(), format!("/v1/check?{DESIGN}"));
    let mif = String::from_utf8(file(&service, "mif", DESIGN)).unwrap();
    assert_eq!(service.post(&path, &mif).ok()["warnings"], json!([]));
    let wide = service.post(&path, mif.replace("WIDTH = 11", "WIDTH = 16")).ok();
    assert!(wide["warnings"][0]["message"].as_str().unwrap().contains("16 bits wide"), "{wide}");
    service.post(&path, mif.replace('\n', "")).problem(400, "invalid_rom_file", &["--data-binary"]);
}

#[test]
fn words_that_do_not_fit_the_rom_meet_no_requirement() {
    let service = Service::start();
    let untrimmed = file(&service, "mif", &DESIGN.replace("trim_bits=2", "trim_bits=0"));
    let path = format!("/v1/check?{DESIGN}&require=faithful");
    service.post(&path, untrimmed).problem(422, "requirement_not_met", &["wider"]);
    service.post(&path, "7FA\n7C0\n").problem(422, "requirement_not_met", &["2 words", "32"]);
}

#[test]
fn a_slip_is_read_with_a_warning_and_a_fault_is_refused_at_its_line() {
    let service = Service::start();
    let slip = service.post("/v1/convert?to=dec&width=8", "0xA1\n0x0F\n");
    assert_eq!(slip.text(), "161\n15\n");
    assert!(slip.header("rom-warning").contains("0x"));
    for (body, line, mention) in
        [("A1\n1FF\n", 2, "too wide"), ("A1\nFx\n", 2, "x"), (":01000000A15F\n:00000001FF\n", 1, "checksum")]
    {
        let problem =
            service.post("/v1/convert?to=mif&width=8", body).problem(400, "invalid_rom_file", &[mention]);
        assert_eq!(problem["line"], line);
    }
    service.post("/v1/convert", "A1\n").problem(400, "missing_parameter", &["to", "mif"]);
}

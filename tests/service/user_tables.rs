//! Tables that no design generates, and conversions that read a file as its check did.

use serde_json::json;

use crate::harness::Service;

fn listed(words: impl IntoIterator<Item = u32>) -> String {
    words.into_iter().map(|word| format!("{word:04X}\n")).collect()
}

fn cube() -> Vec<u32> {
    (0..32).map(|i| (4095.0 * (1.0 + f64::from(i) / 32.0).powf(-1.5)) as u32).collect()
}

#[test]
fn a_flawless_table_is_named_by_its_formula_and_a_typo_in_it_is_corrected() {
    let service = Service::start();
    let report = service.post("/v1/check", listed(cube())).ok();
    let verdict =
        json!([report["matches"], report["mismatches"], report["diagnosis"], report["formula"]["max_lsb"]]);
    assert_eq!(verdict, json!([true, [], null, 0]), "{report}");
    assert!(report["formula"]["message"].as_str().unwrap().contains("floor((2^12 - 1) / x^(3/2))"));

    let mut words = cube();
    words[9] ^= 0x100;
    let report = service.post("/v1/check", listed(words.clone())).ok();
    let typo = json!({"address": 9, "expected": format!("0x{:04X}", cube()[9]), "found": format!("0x{:04X}", words[9]), "line": 10});
    assert_eq!(json!([report["matches"], report["mismatches"]]), json!([false, [typo]]));

    service.folder.write("good.mem", listed(cube()));
    service.folder.write("bad.mem", listed(words));
    assert_eq!(service.folder.run("check good.mem").code, 0);
    let run = service.folder.run("check bad.mem");
    assert!(run.code == 1 && run.err.contains("address 9"), "{}", run.err);
}

#[test]
fn a_table_that_is_only_near_a_formula_has_no_wrong_word_and_no_match() {
    // Each word is rounded twice: to 18 bits, and then to 16.
    let word = |i| ((f64::from(1 << 17) / (1.0 + f64::from(i) / 64.0).sqrt()).round() / 4.0).round() as u32;
    let report = Service::start().post("/v1/check", listed((0..64).map(word))).ok();
    let verdict = json!([report["matches"], report["mismatch_count"], report["formula"]["max_lsb"]]);
    assert_eq!(verdict, json!([false, 0, 1]), "{report}");
    assert!(report["formula"]["message"].as_str().unwrap().contains("within 1 LSB"));
}

#[test]
fn a_conversion_with_the_reading_of_a_check_gives_the_words_that_it_judged() {
    let service = Service::start();
    let seeds =
        Vec::from_iter((0..64).map(|i| (32768.0 / (1.0 + f64::from(i) / 64.0).sqrt()).round() as u32));
    let big_endian =
        |words: &[u32]| Vec::from_iter(words.iter().flat_map(|&word| (word as u16).to_be_bytes()));
    let decimal = |words: &[u32]| String::from_iter(words.iter().map(|word| format!("{word}\n")));
    let four = "format=bf16&address_bits=2&word_bits=8&iterations=1";
    let tables = String::from_iter((1..=12).map(|n| format!("int t{n}[] = {{{n}, 200, 100, 50}};\n")));
    for (settings, file, words) in [
        ("", big_endian(&seeds), seeds.clone()),
        ("", big_endian(&cube()), cube()),
        ("", decimal(&seeds).into(), seeds.clone()),
        (four, b"v2.0 raw\nf1 da c9\n".into(), vec![241, 218, 201, 0]),
        ("name=t12", tables.into(), vec![12, 200, 100, 50]),
    ] {
        let report = service.post(&format!("/v1/check?{settings}"), &file).ok();
        let converted =
            service.post(&format!("/v1/convert?to=dec&{}", report["reading"].as_str().unwrap()), &file);
        assert_eq!(converted.text(), decimal(&words), "{report}");
    }

    let little_endian = Vec::from_iter(seeds.iter().flat_map(|&word| (word as u16).to_le_bytes()));
    for (file, is_doubted) in [(big_endian(&seeds), true), (little_endian, false)] {
        let headers = service.post("/v1/convert?to=coe&width=16", file).headers;
        assert_eq!(
            format!("{headers:?}").contains("smoother curve with byte_order=big"),
            is_doubted,
            "{headers:?}"
        );
    }
    service.post("/v1/convert?to=dec&depth=3", "F1\nDA\n").problem(400, "invalid_rom_file", &["has 2 words"]);
}

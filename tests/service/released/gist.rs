//! The part of an answer that is promised, and whether a later answer keeps it.
//!
//! A question is `{"get": PATH}`, `{"post": PATH, "body": TEXT}` with optional `headers`,
//! `{"packed": PATH, "bytes": N}`, `{"results": DESIGN, "inputs": N}` or `{"run": ARGUMENTS}`. A command may
//! have `files` to read, and `prints` says that its output is `csv`, `svg` or `prose`.

use std::io::{Cursor, Read};

use serde_json::{Map, Value, json};
use sha2::{Digest, Sha256};

use crate::harness::{Reply, Service, sha256};

/// Words for people, which may be improved.
const PROSE: [&str; 6] = ["detail", "description", "purpose", "message", "misfit", "reason"];
const HEADERS: [&str; 7] = [
    "content-type",
    "content-disposition",
    "content-location",
    "design-query",
    "rom-source-format",
    "rom-depth",
    "rom-width",
];
/// In a pinned answer, this stands for any value but null.
pub const PRESENT: &str = "<present>";
/// Lists to which a later version may add, and which are therefore compared by their entries' names.
const CATALOGUES: [&str; 2] = ["presets", "parameters"];

/// `binary` runs a command, and `service` answers any other question.
pub fn gist(binary: &str, service: &Service, question: &Value) -> Value {
    let text = |name: &str| question[name].as_str();
    if let Some(arguments) = text("run") {
        for (name, content) in question["files"].as_object().into_iter().flatten() {
            service.folder.write(name, content.as_str().unwrap());
        }
        let run = service.folder.run_with(binary, arguments);
        let out = match text("prints") {
            Some("csv") => columns(run.out.as_bytes()),
            Some("svg") => json!(roxmltree::Document::parse(&run.out).is_ok()),
            Some(_) => json!(!run.out.is_empty()),
            None => serde_json::from_str(&run.out).map_or_else(|_| digest(run.out.as_bytes()), without_prose),
        };
        return json!({"code": run.code, "out": out});
    }
    if let Some(design) = text("results") {
        return results(service, design, question["inputs"].as_u64().unwrap());
    }
    let headers = question["headers"].as_object().into_iter().flatten();
    let headers: Vec<_> = headers.map(|(name, value)| (name.as_str(), value.as_str().unwrap())).collect();
    let (path, reply) = match (text("get"), text("post"), text("packed")) {
        (Some(path), ..) => (path, service.get(path)),
        (_, Some(path), _) => (path, service.send("POST", path, &headers, text("body").unwrap())),
        (.., path) => {
            let blocks = (0..question["bytes"].as_u64().unwrap() / 32).map(u64::to_le_bytes);
            let noise: Vec<u8> = blocks.flat_map(Sha256::digest).collect();
            let packed = [("content-type", "application/octet-stream")];
            (path.unwrap(), service.send("POST", path.unwrap(), &packed, noise))
        }
    };
    let mut gist = json!({"status": reply.status, "body": body(path, &reply)});
    // What is the same for every design is pinned once, by the questions that ask for it.
    if question["headers"].is_object() {
        for name in HEADERS.into_iter().filter(|&name| reply.headers.contains_key(name)) {
            gist[name] = json!(reply.header(name));
        }
    }
    gist
}

/// The results of `count` bit patterns: the least ones, and then random ones of every size.
fn results(service: &Service, design: &str, count: u64) -> Value {
    let format = design.parse::<rsqrt_core::Design>().unwrap().input_format();
    let pattern = |number: u64| {
        let random = u64::from_le_bytes(Sha256::digest(number.to_le_bytes())[..8].try_into().unwrap());
        let bits = if number < count / 8 { number } else { random };
        let shift = if number % 2 == 1 && number >= count / 8 { random >> 56 } else { 0 };
        (bits & u64::MAX >> (64 - format.width())) >> (shift % u64::from(format.width()))
    };
    let inputs =
        (0..count).flat_map(|number| pattern(number).to_le_bytes().into_iter().take(format.packed_bytes()));
    let packed = [("content-type", "application/octet-stream")];
    let reply = service.send("POST", &format!("/v1/evaluate?{design}"), &packed, Vec::from_iter(inputs));
    assert_eq!(reply.status, 200, "{}", reply.text());
    digest(&reply.body)
}

fn body(path: &str, reply: &Reply) -> Value {
    match reply.header("content-type").split(';').next().unwrap() {
        "application/json" | "application/problem+json" => without_prose(reply.json()),
        "text/csv" => columns(&reply.body),
        "application/zip" => entries(&reply.body),
        "image/svg+xml" => json!(roxmltree::Document::parse(reply.text()).is_ok()),
        _ if path.starts_with("/v1/files/rsqrt.v") => interface(reply.text()),
        _ if path.starts_with("/v1/files/rsqrt.") => signature(reply.text()),
        _ => digest(&reply.body),
    }
}

/// The line that declares the function of a software model.
fn signature(model: &str) -> Value {
    json!(model.lines().rfind(|line| line.contains("_bits(") && line.ends_with(['{', ':'])).unwrap())
}

/// The first 64 bits of the SHA-256.
fn digest(bytes: &[u8]) -> Value {
    json!(sha256(bytes)[..16])
}

fn without_prose(value: Value) -> Value {
    let field = |(name, value): (String, Value)| match value {
        Value::String(_) if PROSE.contains(&name.as_str()) => (name, json!("…")),
        Value::Array(list) if CATALOGUES.contains(&name.as_str()) => {
            let named = |entry: Value| (entry["name"].as_str().unwrap().to_owned(), without_prose(entry));
            (name, Value::Object(list.into_iter().map(named).collect()))
        }
        Value::Array(list) if name == "values" => {
            (name, list.iter().map(|choice| (choice.as_str().unwrap(), true)).collect())
        }
        value => (name, without_prose(value)),
    };
    match value {
        Value::Object(fields) => Value::Object(fields.into_iter().map(field).collect()),
        Value::Array(list) => list.into_iter().map(without_prose).collect(),
        other => other,
    }
}

/// A CSV by the names of its columns.
fn columns(csv: &[u8]) -> Value {
    let mut reader = csv::Reader::from_reader(csv);
    let names = reader.headers().unwrap().clone();
    let rows: Vec<_> = reader.records().map(Result::unwrap).collect();
    let cell = |text: &str| serde_json::from_str(text).unwrap_or_else(|_| json!(text));
    let column = |at: usize| rows.iter().map(|row| cell(&row[at])).collect::<Value>();
    names.iter().enumerate().map(|(at, name)| (name, column(at))).collect()
}

/// The files of a bundle: the bytes of each ROM, and that the others are there.
fn entries(bundle: &[u8]) -> Value {
    let mut archive = zip::ZipArchive::new(Cursor::new(bundle)).unwrap();
    let indices = 0..archive.len();
    let entry = |index| {
        let (mut file, mut bytes) = (archive.by_index(index).unwrap(), Vec::new());
        file.read_to_end(&mut bytes).unwrap();
        let name = file.name().unwrap().to_string();
        let held = if name.starts_with("rom.") { digest(&bytes) } else { json!(true) };
        (name, held)
    };
    indices.map(entry).collect()
}

/// The latencies that the header of the RTL states, and each module's parameters and ports.
fn interface(rtl: &str) -> Value {
    let number_after = |words: &str| {
        let (_, rest) = rtl.split_once(words)?;
        rest.split(' ').next()?.parse::<u32>().ok()
    };
    let mut found = Map::new();
    found.insert(
        "latencies".into(),
        json!([number_after("Latency: ").unwrap(), number_after("Its latency is ")]),
    );
    for (opening, closing) in [("\nmodule ", ");"), ("\nentity ", "end entity;")] {
        for declaration in rtl.split(opening).skip(1).map(|rest| rest.split(closing).next().unwrap()) {
            let mut words = declaration.split_whitespace().filter(|word| !["wire", "reg"].contains(word));
            found.insert(words.next().unwrap().into(), json!(Vec::from_iter(words).join(" ")));
        }
    }
    found.into()
}

/// Fails unless `now` has all that `pinned` has. It may have more fields, and nothing else.
#[track_caller]
pub fn assert_keeps(pinned: &Value, now: &Value, place: &str) {
    match (pinned, now) {
        (Value::Object(pinned), Value::Object(now)) => {
            for (name, pinned) in pinned {
                let place = format!("{place}.{name}");
                assert_keeps(pinned, now.get(name).unwrap_or_else(|| panic!("{place} is gone")), &place);
            }
        }
        (Value::Array(pinned), Value::Array(now)) if pinned.len() == now.len() => {
            pinned.iter().zip(now).for_each(|(pinned, now)| assert_keeps(pinned, now, place));
        }
        (Value::String(pinned), _) if pinned == PRESENT => assert!(!now.is_null(), "{place} is null"),
        // The mean is promised to 10^-7, and the last digits of a logarithm differ between platforms.
        (Value::Number(pinned), Value::Number(now))
            if place.ends_with(".mean_ulp") || (place.ends_with("_bits") && pinned.is_f64()) =>
        {
            let (pinned, now) = (pinned.as_f64().unwrap(), now.as_f64().unwrap());
            assert!((pinned - now).abs() <= 1e-7, "{place} was {pinned}, and is {now}");
        }
        _ => assert_eq!(pinned, now, "{place}"),
    }
}

#[test]
fn an_answer_may_gain_a_field_but_not_lose_or_change_one() {
    let pinned = json!({"cost": {"rom_bits": 80, "area": PRESENT}, "words": [1, 2]});
    assert_keeps(&pinned, &json!({"words": [1, 2], "cost": {"area": 9, "rom_bits": 80, "luts": 7}}), "");
    for broken in [
        json!({"cost": {"area": 9}, "words": [1, 2]}),
        json!({"cost": {"rom_bits": 80}, "words": [1, 2]}),
        json!({"cost": {"rom_bits": 80, "area": null}, "words": [1, 2]}),
        json!({"cost": {"rom_bits": 81, "area": 9}, "words": [1, 2]}),
        json!({"cost": {"rom_bits": 80, "area": 9}, "words": [1, 2, 3]}),
    ] {
        assert!(std::panic::catch_unwind(|| assert_keeps(&pinned, &broken, "")).is_err(), "{broken}");
    }
}

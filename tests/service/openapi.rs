//! The OpenAPI document and its browser.

use serde_json::Value;

use crate::harness::Service;

const FILE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/openapi/openapi.json");

#[test]
fn the_committed_document_is_current() {
    let served = Service::start().get("/openapi.json");
    if std::env::var_os("UPDATE_OPENAPI").is_some() {
        std::fs::write(FILE, &served.body).unwrap();
    }
    let committed = std::fs::read_to_string(FILE).unwrap().replace("\r\n", "\n");
    assert!(committed == served.text(), "it is stale; run: UPDATE_OPENAPI=1 cargo test --workspace openapi");
}

#[test]
fn every_operation_with_an_answer_has_an_example_of_it() {
    let document = Service::start().get("/openapi.json").ok();
    let values = |value: &Value| {
        value.as_object().into_iter().flat_map(|map| map.values().cloned()).collect::<Vec<_>>()
    };
    let operations: Vec<_> = values(&document["paths"]).iter().flat_map(values).collect();
    assert!(operations.len() > 15);
    for operation in operations.iter().filter(|operation| operation["responses"]["204"].is_null()) {
        let forms = ["200", "202"].map(|status| values(&operation["responses"][status]["content"])).concat();
        assert!(forms.iter().any(|form| !form["example"].is_null()), "{}", operation["operationId"]);
    }
}

#[test]
fn every_integer_has_a_format_that_generators_know_and_that_holds_it() {
    fn integers<'a>(value: &'a Value, found: &mut Vec<&'a Value>) {
        if value["type"] == "integer" || value["type"][0] == "integer" {
            found.push(value);
        }
        let fields = value.as_object().into_iter().flatten().filter(|(name, _)| *name != "example");
        fields
            .map(|(_, field)| field)
            .chain(value.as_array().into_iter().flatten())
            .for_each(|it| integers(it, found));
    }
    let (document, mut found) = (Service::start().get("/openapi.json").ok(), Vec::new());
    integers(&document, &mut found);
    assert!(found.len() > 100);
    for schema in found {
        let is_short = schema["maximum"].as_i64().is_none_or(|most| most <= i32::MAX.into());
        assert!(schema["format"] == "int64" || (schema["format"] == "int32" && is_short), "{schema}");
    }
    assert_eq!(document["components"]["schemas"]["Accuracy"]["properties"]["inputs"]["format"], "int64");
    assert!(!document["components"].to_string().contains("0.1.0"), "a description tells of old releases");
}

#[test]
fn the_browser_loads_all_that_it_needs_from_the_service() {
    let service = Service::start();
    let page = service.get("/docs");
    assert!(page.header("content-security-policy").starts_with("default-src 'self'"));
    let links = page.text().split("src=\"").skip(1).chain(page.text().split("href=\"").skip(1));
    let links: Vec<_> =
        links.map(|rest| rest.split('"').next().unwrap()).filter(|link| *link != "docs/").collect();
    assert!(links.len() > 3);
    for link in links {
        assert_eq!(service.get(&format!("/docs/{}", link.trim_start_matches("./"))).status, 200, "{link}");
    }
}

//! Preconditions and content negotiation, as RFC 9110 has them.

use crate::harness::{Service, sha256, small_sweep};

#[test]
fn if_match_is_compared_strongly_and_before_any_change() {
    let (service, file) = (Service::start(), "/v1/files/rom.mem?preset=mlt-64");
    let etag = format!("\"{}\"", sha256(service.get(file).body));
    let get = |path, tags: &str| service.send("GET", path, &[("if-match", tags)], "");
    for tags in [&etag, "*", &format!("\"other\", {etag}")] {
        assert_eq!(get(file, tags).status, 200, "{tags}");
    }
    for tags in ["\"other\"", &format!("W/{etag}"), etag.trim_matches('"')] {
        get(file, tags).problem(412, "precondition_failed", &[&etag]);
    }
    let both = |tag| service.send("GET", file, &[("if-match", tag), ("if-none-match", &etag)], "").status;
    assert_eq!([both(&etag), both("\"other\"")], [304, 412]);
    assert_eq!(get("/v1/files/nothing?preset=mlt-64", &etag).status, 404);
    assert_eq!(get("/v1/presets", &etag).status, 412);

    let job = service.finish("/v1/sweeps", &small_sweep());
    let delete = |tag| service.send("DELETE", &job, &[("if-match", tag)], "").status;
    assert_eq!([delete(&etag), delete("*")], [412, 204]);
}

#[test]
fn the_most_specific_range_in_accept_ranks_csv_and_json() {
    let service = Service::start();
    for (accept, expected) in [
        ("text/*", "text/csv"),
        ("*/*, text/csv", "text/csv"),
        ("text/csv, application/json", "text/csv"),
        ("application/json;q=0, */*", "text/csv"),
        ("application/*;q=0.5, TEXT/*", "text/csv"),
        ("*/*", "application/json"),
        ("text/html", "application/json"),
        ("text/*, text/csv;q=0", "application/json"),
        ("text/*, application/json", "application/json"),
        ("application/json, text/csv", "application/json"),
    ] {
        let reply = service.send("POST", "/v1/evaluate?preset=mlt-64", &[("accept", accept)], "2");
        assert!(reply.header("content-type").starts_with(expected), "{accept}");
    }
}

#[test]
fn the_refusal_of_an_encoding_names_the_one_that_is_taken() {
    let reply =
        Service::start().send("POST", "/v1/evaluate?preset=mlt-64", &[("content-encoding", "gzip")], "2");
    reply.problem(415, "unsupported_encoding", &["gzip"]);
    assert_eq!(reply.header("accept-encoding"), "identity");
}

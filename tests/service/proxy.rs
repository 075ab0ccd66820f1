//! What the service does for a reverse proxy. `tests/tools/proxy` puts it behind a real one.

use std::io::Write;
use std::net::TcpStream;

use crate::harness::{Service, answer, small_sweep};
use crate::sql::Database;

fn in_http_1_0(service: &Service, request_line: &str, body: &str) -> (String, String) {
    let mut stream = TcpStream::connect(&service.address).unwrap();
    write!(stream, "{request_line} HTTP/1.0\r\nContent-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    let whole = answer(stream);
    whole.split_once("\r\n\r\n").map(|(head, body)| (head.to_owned(), body.to_owned())).unwrap()
}

#[test]
fn in_http_1_0_a_streamed_answer_has_a_length_or_is_an_error() {
    let service = Service::start();
    let csv = service.finish("/v1/sweeps", &small_sweep()) + "/results.csv";
    let (evaluate, inputs) = ("/v1/evaluate?preset=mlt-b", "2\n".repeat(10_000));
    for ((head, body), expected) in [
        (in_http_1_0(&service, &format!("GET {csv}"), ""), service.get(&csv)),
        (in_http_1_0(&service, &format!("POST {evaluate}"), &inputs), service.post(evaluate, &inputs)),
    ] {
        assert!(
            body == expected.text() && head.contains(&format!("content-length: {}\r\n", body.len())),
            "{head}"
        );
    }
    Database::open(&service.folder).execute("UPDATE results SET result = '' WHERE position = 5");
    let (head, body) = in_http_1_0(&service, &format!("GET {csv}"), "");
    assert!(head.starts_with("HTTP/1.0 500") && body.contains("a stored row is damaged"), "{head} {body}");
}

#[test]
fn a_forwarded_prefix_goes_into_paths_if_it_is_a_plain_one() {
    let service = Service::start();
    let submit = |prefix| {
        service.send("POST", "/v1/sweeps", &[("x-forwarded-prefix", prefix)], small_sweep().to_string())
    };
    for (prefix, start) in [("/eda/rsqrt/", "/eda/rsqrt/v1/jobs/"), ("/", "/v1/jobs/")] {
        assert!(submit(prefix).header("location").starts_with(start));
    }
    for prefix in ["rsqrt", "//news.example", "/a/../b", "/a b", "/\\news.example"] {
        assert!(submit(prefix).header("location").starts_with("/v1/jobs/"), "{prefix}");
    }
    let document = service.send("GET", "/openapi.json", &[("x-forwarded-prefix", "/rsqrt")], "").ok();
    assert_eq!(document["servers"][0]["url"], "/rsqrt");
}

#[test]
fn a_page_from_an_allowed_name_may_call_although_a_proxy_changed_the_host() {
    let service = Service::with(&["--allow-host=eda.example,lab.example:8443"]);
    for (origin, host, is_allowed) in [
        ("https://eda.example", "127.0.0.1:8080", true),
        ("http://EDA.example:81", "eda.example", true),
        ("https://lab.example:8443", "127.0.0.1:8080", true),
        ("https://lab.example", "127.0.0.1:8080", false),
        ("http://eda.example:3000", "eda.example:8080", false),
        ("http://eda.example.news.example", "127.0.0.1:8080", false),
        ("http://localhost:3000", "127.0.0.1:8080", false),
        ("http://127.0.0.1:3000", "127.0.0.1:8080", false),
    ] {
        let status = service
            .send("POST", "/v1/evaluate?preset=mlt-b", &[("origin", origin), ("host", host)], "2")
            .status;
        assert_eq!(status, if is_allowed { 200 } else { 403 }, "{origin} to {host}");
    }
}

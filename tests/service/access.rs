//! Tokens, and pages from other sites.

use crate::harness::{BINARY, Folder, Service, command, small_sweep};

const TOKEN: &str = "tide-pool-4172";

#[test]
fn with_a_token_every_guarded_route_needs_it_and_the_log_never_has_it() {
    let folder = Folder::new();
    let mut serve = command(BINARY, &folder.path(""));
    let service =
        Service::spawn(&folder, serve.args(["serve", "--log-level=debug"]).env("RSQRT_TOKEN", TOKEN));
    let document = service.get("/openapi.json").ok();
    let mut guarded = 0;
    for (path, methods) in document["paths"].as_object().unwrap() {
        for method in methods.as_object().unwrap().keys() {
            let url = path.replace(['{', '}'], "");
            let status = |header: &str| {
                service.send(&method.to_uppercase(), &url, &[("authorization", header)], "").status
            };
            let needs_token = path.starts_with("/v1") || path == "/metrics";
            guarded += u32::from(needs_token);
            for wrong in ["", "Bearer tide-pool-417", &format!("Basic {TOKEN}")] {
                assert_eq!(status(wrong) == 401, needs_token, "{method} {path}");
            }
            assert_ne!(status(&format!("bearer {TOKEN}")), 401, "{method} {path}");
        }
    }
    assert!(guarded > 15);
    let refusal = service.get(&format!("/v1/presets?token={TOKEN}"));
    refusal.problem(401, "unauthorized", &["Authorization: Bearer"]);
    assert_eq!(refusal.header("www-authenticate"), "Bearer");
    assert!(service.log().contains("status=401") && !service.log().contains("tide-pool"));
}

#[test]
fn a_token_file_may_have_a_byte_order_mark_and_a_line_end_but_must_not_be_empty() {
    let folder = Folder::new();
    folder.write("token", "\n");
    assert_eq!(folder.run("serve --listen 127.0.0.1:0 --token-file token").code, 2);
    folder.write("token", format!("\u{FEFF}{TOKEN}\r\n"));
    let service = Service::in_folder(&folder, &["--token-file=token"]);
    assert_eq!(service.get("/v1/presets").status, 401);
    service.send("GET", "/v1/presets", &[("authorization", &format!("Bearer {TOKEN}"))], "").ok();
}

#[test]
fn listening_beyond_loopback_without_a_token_must_be_asked_for() {
    let run = Folder::new().run("serve --listen 0.0.0.0:0");
    assert!(run.code == 2 && run.err.contains("--allow-anonymous"), "{}", run.err);
}

#[test]
fn without_a_token_another_sites_page_can_neither_start_jobs_nor_read() {
    let service = Service::with(&["--allow-host=eda.example"]);
    let own = format!("http://{}", service.address);
    for (header, is_allowed) in [
        (("origin", own.as_str()), true),
        (("origin", "http://news.example"), false),
        (("origin", "null"), false),
        (("host", "localhost:8080"), true),
        (("host", "[::1]:8080"), true),
        (("host", "EDA.example"), true),
        (("host", "rebound.example:8080"), false),
        (("host", "localhost.news.example"), false),
        (("sec-fetch-site", "cross-site"), false),
    ] {
        let statuses = [
            service.send("GET", "/v1/jobs", &[header], "").status,
            service.send("POST", "/v1/sweeps", &[header], small_sweep().to_string()).status,
        ];
        assert_eq!(statuses, if is_allowed { [200, 202] } else { [403, 403] }, "{header:?}");
    }
    assert_eq!(service.get("/v1/jobs").ok()["jobs"].as_array().unwrap().len(), 4);
}

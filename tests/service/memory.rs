//! `--max-memory` and `--max-temp`. `tests/tools/limits` holds the process itself to them.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;

use crate::harness::{Service, answer, sha256, until};

const MEMORY: &str = "rsqrt_reserved_memory_bytes";
const DISK: &str = "rsqrt_temporary_file_bytes";
const EVALUATE: &str = "/v1/evaluate?preset=mlt-b";
const PACKED: (&str, &str) = ("content-type", "application/octet-stream");
/// 2^17 words, in 2 MiB as a table and 8 MB as `rom.memb`.
const DEEP: &str = "address_bits=17&word_bits=60&iterations=1";

fn start_packed(service: &Service, framing: &str) -> TcpStream {
    service.open(&format!("POST {EVALUATE}"), &format!("{}: {}\r\n{framing}\r\n", PACKED.0, PACKED.1))
}

fn wait_until_nothing_is_held(service: &Service) {
    until(|| {
        ([MEMORY, DISK, "rsqrt_heavy_requests"].map(|name| service.metric(name)) == [0; 3]).then_some(())
    });
}

#[test]
fn an_upload_holds_only_what_it_has_sent() {
    let service = Service::with(&["--max-memory=16", "--queue-timeout=0"]);
    let mut idle: Vec<_> = ["/v1/evaluate?preset=mlt-b", "/v1/check?preset=mlt-b", "/v1/convert?to=mif"]
        .map(|path| service.open(&format!("POST {path}"), "Transfer-Encoding: chunked\r\n"))
        .into();
    idle.iter_mut().for_each(|client| client.write_all(b"2\r\n1\n\r\n").unwrap());
    let mut partial = start_packed(&service, "Content-Length: 15000000");
    partial.write_all(&[0; 1_000_000]).unwrap();
    let held = until(|| Some(service.metric(MEMORY)).filter(|&held| held >= 1_000_000));
    assert!(held < 1_300_000, "{held}");

    assert_eq!(service.send("POST", EVALUATE, &[PACKED], vec![0; 12_000_000]).body.len(), 12_000_000);
    idle[0].write_all(b"0\r\n\r\n").unwrap();
    assert!(answer(idle.remove(0)).starts_with("HTTP/1.1 200"));
    drop((idle, partial));
    wait_until_nothing_is_held(&service);
}

#[test]
fn uploads_that_do_not_fit_together_take_turns() {
    let service = Service::with(&["--max-memory=8", "--queue-timeout=280"]);
    let body = 4f32.to_le_bytes().repeat(1_250_000);
    let mut clients = [(); 5].map(|()| start_packed(&service, "Content-Length: 5000000"));
    // All are under way at once, and each alone takes more than half of the memory.
    for part in body.chunks(500_000) {
        clients.iter_mut().for_each(|client| client.write_all(part).unwrap());
        assert!(service.metric(MEMORY) <= 8 << 20);
    }
    std::thread::scope(|scope| {
        for mut client in clients {
            scope.spawn(move || {
                let mut bytes = Vec::new();
                client.read_to_end(&mut bytes).unwrap();
                assert!(
                    bytes.starts_with(b"HTTP/1.1 200")
                        && bytes.ends_with(&0.5f32.to_le_bytes().repeat(1_250_000))
                );
            });
        }
    });
    wait_until_nothing_is_held(&service);
}

#[test]
fn a_request_is_told_to_retry_while_others_hold_the_memory() {
    let service = Service::with(&["--max-memory=64", "--queue-timeout=0"]);
    let mut slow_reader = start_packed(&service, "Content-Length: 40000000");
    slow_reader.write_all(&vec![0; 40_000_000]).unwrap();
    slow_reader.read_exact(&mut [0; 12]).unwrap();
    service.send("POST", EVALUATE, &[PACKED], vec![0; 30_000_000]).problem(503, "busy", &["--max-memory"]);
    assert_eq!(service.get("/v1/files/rom.mif?preset=mlt-b").status, 200);
    drop(slow_reader);
    wait_until_nothing_is_held(&service);
}

#[test]
fn what_can_never_fit_is_refused_at_once_and_what_can_is_served() {
    let service = Service::with(&["--max-memory=8"]);
    let refusal = ["--max-memory", "7.5 MiB"];
    for path in ["design", "accuracy", "files/rom.mem"] {
        let deepest = service.get(&format!("/v1/{path}?address_bits=20&word_bits=23&iterations=1"));
        deepest.problem(413, "exceeds_capacity", &refusal);
    }
    assert!(answer(start_packed(&service, "Content-Length: 9000000")).contains("exceeds_capacity"));
    let mut endless = start_packed(&service, "Transfer-Encoding: chunked");
    endless.write_all(&[b"1000000\r\n", &vec![0; 8 << 20][..]].concat()).unwrap();
    assert!(answer(endless).contains("exceeds_capacity"));

    let mif = |depth: u32| {
        let radixes = "ADDRESS_RADIX = UNS; DATA_RADIX = HEX";
        format!("DEPTH = {depth}; WIDTH = 8; {radixes}; CONTENT BEGIN [0..{}] : AB; END;", depth - 1)
    };
    for path in ["/v1/convert?to=mem", "/v1/check?preset=f16-faithful"] {
        service.post(path, mif(1 << 22)).problem(413, "exceeds_capacity", &refusal);
        assert_eq!(service.post(path, mif(1 << 10)).status, 200);
    }
    assert_eq!(service.post("/v1/convert?to=mem", mif(1 << 18)).body, b"AB\n".repeat(1 << 18));
}

#[test]
fn an_answer_larger_than_the_memory_is_the_same_and_leaves_no_file() {
    let (tight, roomy) = (Service::with(&["--max-memory=8"]), Service::start());
    let shallower = DEEP.replace("17", "15");
    for path in [format!("/v1/files/rom.memb?{DEEP}"), format!("/v1/files/bundle.zip?{shallower}")] {
        let (spooled, held) = (tight.get(&path), roomy.get(&path));
        assert!(spooled.status == 200 && spooled.body.len() > 4 << 20 && spooled.body == held.body);
        assert_eq!(spooled.header("etag"), format!("\"{}\"", sha256(&held.body)));
        assert_eq!(spooled.header("content-length"), held.body.len().to_string());
    }
    wait_until_nothing_is_held(&tight);
    let names = tight.folder.path("").read_dir().unwrap().map(|entry| entry.unwrap().file_name());
    assert!(
        names.into_iter().all(|name| name == "log" || name.to_string_lossy().starts_with("rsqrt-lut.db"))
    );
}

#[test]
fn temporary_files_have_a_limit_and_a_folder() {
    let path = format!("/v1/files/rom.memb?{DEEP}");
    let service = Service::with(&["--max-memory=8", "--max-temp=4"]);
    service.get(&path).problem(413, "exceeds_capacity", &["--max-temp"]);

    let run = service.folder.run("serve --listen 127.0.0.1:0 --database other.db --temp-dir spool");
    assert!(run.code == 3 && run.err.contains("temporary files in spool"), "{}", run.err);
    let folder = service.folder.path("spool");
    std::fs::create_dir(&folder).unwrap();
    let service = Service::with(&["--max-memory=8", "--temp-dir", folder.to_str().unwrap()]);
    let mut client = BufReader::new(service.open(&format!("GET {path}"), ""));
    assert!(client.by_ref().lines().next().unwrap().unwrap().starts_with("HTTP/1.1 200"));
    std::fs::remove_dir(&folder).unwrap();
    service.get(&path).problem(503, "storage_failed", &["--temp-dir"]);
}

#[test]
fn a_form_can_hide_no_bytes_from_the_count() {
    let service = Service::with(&["--max-memory=32"]);
    let send = |body: String| {
        service.send(
            "POST",
            "/v1/convert?to=mem",
            &[("content-type", "multipart/form-data; boundary=B")],
            body,
        )
    };
    let (words, head) = ("AB\n".repeat(1 << 19), "--B\r\nContent-Disposition: form-data; name=file\r\n");
    assert!(send(format!("{head}\r\n{words}{}\r\n--B--\r\n", " ".repeat(4 << 20))).text() == words);
    for start in ["", head] {
        send(format!("{start}{words}{words}")).problem(400, "invalid_body", &["not a part's data"]);
    }
}

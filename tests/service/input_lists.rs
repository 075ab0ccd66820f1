//! Lists of inputs as people, Windows and spreadsheets save them.

use crate::harness::{Reply, Service};

/// As Vivado's logic analyser exports it.
const ANALYSER: &str = "Sample in Buffer,x[31:0]\nRadix - UNSIGNED,HEX\n0,3fc00000\n1,451c4000\n2,7f800000\n";

fn evaluate(service: &Service, query: &str, body: impl AsRef<[u8]>) -> Reply {
    service.post(&format!("/v1/evaluate?preset=mlt-b&{query}"), body)
}

#[track_caller]
fn inputs(reply: &Reply) -> Vec<f32> {
    let value =
        |row: &serde_json::Value| u32::from_str_radix(&row["input"].as_str().unwrap()[2..], 16).unwrap();
    reply.ok()["results"].as_array().unwrap().iter().map(value).map(f32::from_bits).collect()
}

#[test]
fn a_list_reads_the_same_however_it_was_saved() {
    let service = Service::start();
    let utf16 = |order: fn(u16) -> [u8; 2], text: &str| Vec::from_iter(text.encode_utf16().flat_map(order));
    let texts = [
        ("", "1.5\n2500\ninf\n"),
        ("", "\u{FEFF}1.5\r\n2.5E3\r\nINF"),
        ("", "1.5\r2500\rInfinity\r"),
        ("", "\n\n  1.5  \n\n\t2500\n,,\ninf\n\n"),
        ("", "# bench 3, \"warm\n1.5 # first\n// next\n2500\n-- last\ninf\n"),
        ("", "1.5 % first\n2500// second\ninf -- third\n"),
        ("", "1/sqrt(x) inputs\n1.5\n2500\ninf\n"),
        ("input=bits", "add these patterns\n3FC00000// one and a half\n451C4000\n7F800000\n"),
        ("", "Values for the test bench\n\nvalue\n1.5\n2500\ninf\n"),
        ("", "\"x\"\n\"1.5\"\n'2500'\n\"inf\"\n"),
        ("", "0X3FC00000\n0x1.388P11\n0x7f800000\n"),
        ("", "name;value\nfirst;1,5\nsecond;2500,0\nthird;inf\n"),
        ("", "sep=;\nInput;Note\n1,5;a\n2500;b\ninf;c\n"),
        ("", "id,input\n1,1.5\n2,2500\n3,inf\n"),
        ("", "\u{FEFF} {\"inputs\": [1.5, 2500, \"Inf\"]}\r\n"),
        ("column=2", "1\t1.5\n2\t2500\n3\tinf\n"),
        ("column=Volts", "time,volts,amps\n1,1.5,7\n2,2500,8\n3,inf,9\n"),
        ("", "x[31:0]\n0x3FC00000\n0x451C4000\n0x7F800000\n"),
        ("", "Bench,\ncase,volts\n\"#1\",1.5\n# 2,7\n#---,---\nb,2500\n#why?\nc,inf\n"),
        ("column=x[31:0]&input=bits", ANALYSER),
        ("", "Bench,\ncase,Channel 1\na,1.5\nb,2500\nc,inf\n"),
        ("", "Bench values\nRun 3\n1.5\n2500\ninf\n"),
        ("column=2&input=bits", ANALYSER),
        ("decimal=comma", "1,5\n2500\ninf\n"),
        ("input=bits", "3fc00000\n451C4000\n7F800000\n"),
    ];
    let encoded = [
        utf16(u16::to_le_bytes, "\u{FEFF}1.5\r\n2500\r\ninf\r\n"),
        utf16(u16::to_be_bytes, "\u{FEFF}[1.5, 2500, \"inf\"]"),
        utf16(u16::to_le_bytes, "1.5\n2500\ninf\n"),
        b"# gr\xF6\xDFe in \xB5V\n1.5\n2500\ninf\n".to_vec(),
    ];
    let bodies = texts.map(|(query, text)| (query, text.as_bytes().to_vec()));
    for (query, body) in bodies.into_iter().chain(encoded.map(|body| ("", body))) {
        let reply = evaluate(&service, query, &body);
        assert_eq!(reply.status, 200, "{:?}: {}", String::from_utf8_lossy(&body), reply.text());
        assert_eq!(inputs(&reply), [1.5, 2500.0, f32::INFINITY], "{:?}", String::from_utf8_lossy(&body));
    }
}

#[test]
fn an_ambiguous_list_is_refused_with_the_reason_and_the_cure() {
    let service = Service::start();
    for (body, line, mentions) in [
        ("1,5\n2,5\n", 1, &["column=", "decimal=comma"][..]),
        ("\"1,500\"\n\"2,500\"\n", 1, &["thousands", "decimal=comma"]),
        ("a;1.5\nb;2,5\n", 2, &["line 1 has a point"]),
        ("a,1\nb,2\nTotal,3\n", 3, &["total"]),
        ("40000000\n3E800000\n", 2, &["input=bits"]),
        ("hex\n40000000\n40800000\n", 1, &["header", "input=bits"]),
        ("x[31:0]\n40000000\n", 1, &["header", "input=bits"]),
        ("00111111100000000000000000000000\n", 1, &["binary"]),
        ("case,x\n#1,2\nlast,4\n", 2, &["\"#1\"", "comment"]),
        ("a;1\n--;3\nc;4\n", 2, &["\"--\"", "comment"]),
        ("1 000\n2 000\n", 1, &["space"]),
        ("time,volts\n1,1.5\n", 2, &["column=HEADER"]),
    ] {
        assert_eq!(
            evaluate(&service, "", body).problem(400, "ambiguous_input", mentions)["line"],
            line,
            "{body}"
        );
    }
}

#[test]
fn a_first_line_that_may_be_an_input_is_never_taken_for_a_title_nor_a_header_for_an_input() {
    let service = Service::start();
    for (query, body) in [
        ("", "1.5 (min)\n3\n"),
        ("", "1.5 volts\n3\n"),
        ("", "1.5/* first */\n3\n"),
        ("", "FFC0FFEE\n40000000\n"),
        ("input=bits", "BF800000 minus one\n40000000\n"),
        ("input=bits", "xxxxxxxx\n40000000\n"),
        ("input=bits", "3FUUUUUU\n40000000\n"),
        ("input=bits", "f32\n40000000\n"),
        ("input=bits", "a\n40000000\n"),
    ] {
        let reply = evaluate(&service, query, body);
        assert_eq!((reply.status, reply.json()["line"].as_u64()), (400, Some(1)), "{body}: {}", reply.text());
    }
}

#[test]
fn a_bad_row_is_reported_at_its_line_and_never_dropped() {
    let service = Service::start();
    for (body, line, mentions) in [
        ("1\n2\nthree\n4\n", 3, &["\"three\""][..]),
        ("a;1,5\nb;2.500,25\n", 2, &["thousands"]),
        ("2024 test vectors\n1\n", 1, &["start it with #"]),
        ("1.2.3\n2\n", 1, &["\"1.2.3\""]),
        ("x\r\n1\r\n#N/A\r\n", 3, &["#N/A"]),
        ("x\n1\n#SPILL!\n3\n", 3, &["#SPILL!"]),
        ("x;y\n1;1\n#WERT!;2\n3;4\n", 3, &["#WERT!"]),
        ("x\n4\n\"\"\n16\n", 3, &["empty"]),
        ("volts\n\"\"\n16\n", 2, &["empty"]),
        ("\"\"\n16\n", 1, &["empty"]),
        (&format!("{}\n", "1,".repeat(20_000)), 1, &["limit of 16384 columns"]),
        (&format!("x\n1\n{}\n", "1;".repeat(20_000)), 3, &["limit of 16384 columns"]),
        ("1\n#n/a\n", 2, &["#n/a"]),
        ("label,v\nfirst,\nb,3\n", 2, &["empty"]),
        ("label,v\nfirst,about 1.5\nb,3\n", 2, &["about 1.5"]),
        ("volts\nabout 1.5\n3\n", 2, &["about 1.5", "start it with #"]),
        ("input,note\n1,a\n,b\n", 3, &["empty"]),
        ("3F800000\n40490FDB\n", 1, &["input=bits"]),
        ("1\n\"2\n3\n", 2, &["quote"]),
    ] {
        assert_eq!(
            evaluate(&service, "", body).problem(400, "invalid_input", mentions)["line"],
            line,
            "{body}"
        );
    }
    let too_wide = evaluate(&service, "", "0x400921FB54442D18\n").problem(400, "invalid_input", &[]);
    assert!(too_wide["detail"].as_str().unwrap().ends_with("32 bits of f32"), "{too_wide}");
    evaluate(&service, "column=amps", "time,volts\n1,2\n").problem(
        400,
        "invalid_parameter",
        &["amps", "volts"],
    );
}

#[test]
fn the_usual_faults_of_json_are_named() {
    let service = Service::start();
    for (body, line, mention) in [
        ("// a note\n[\"a\", 5, \"b\"]", 1, "no comments"),
        ("[\"é\", /* one */ 5]", 1, "no comments"),
        ("[1, 2,]", 1, "trailing comma"),
        ("{\"inputs\": [1],\r\n}", 2, "trailing comma"),
        ("```json\n[1]\n```\n", 1, "Markdown code fence"),
    ] {
        assert_eq!(evaluate(&service, "", body).problem(400, "invalid_body", &[mention])["line"], line);
        service.post("/v1/sweeps", body).problem(400, "invalid_body", &[mention]);
    }
}

//! Tests of reading a body in windows, which are too large for a request to fill many of.

use rsqrt_core::{Cancel, Unit};
use serde_json::{Value, json};

use super::*;
use crate::problem::Code;
use crate::request::Params;

/// The verdict on `body`, or its error. `step` is the size of a window, unless the body is read whole.
fn verdict(query: &str, body: &[u8], is_packed: bool, step: Option<usize>) -> Value {
    let params = Params::new(PARAMETERS, Params::split(&format!("preset=f16-faithful&results=none&{query}")));
    let plan = Plan::new(params.unwrap(), Form::Summary, is_packed, "").unwrap();
    let unit = Unit::new(plan.params.design().unwrap());
    let context = Context { unit: &unit, plan: &plan, cancel: &Cancel::default(), reserve: &|_| Ok(()) };
    let mut rest = body;
    let window = step.map_or(Window::whole(body.into()), |step| Window::moving(&mut rest, step).unwrap());
    match Batch::read(window, context) {
        Ok(batch) => json!(batch.verdict),
        Err(problem) => json!([problem.code, problem.line]),
    }
}

/// Holds windows of many sizes, and so cuts at every place, to the whole body. Returns the verdict.
#[track_caller]
fn same_in_windows(query: &str, body: &[u8], is_packed: bool) -> Value {
    let whole = verdict(query, body, is_packed, None);
    for step in (600..640).chain([body.len(), body.len() + 1]) {
        assert_eq!(verdict(query, body, is_packed, Some(step)), whole, "{step}");
    }
    whole
}

fn values() -> impl Iterator<Item = f64> {
    (1..=500).map(|number| f64::from(number) * 0.37)
}

#[test]
fn text_reads_the_same_in_windows_however_it_is_saved() {
    let row = |value| format!("\"a; note\r\non two lines, \"\"é€😀\"\"\";{value};0x3C00 # remark\r\n\r\n");
    let text = format!("A title\r\nnote;x;y\r\n{}", String::from_iter(values().map(row)));
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| Vec::from_iter(text.encode_utf16().flat_map(bytes));
    let marked = format!("\u{FEFF}{text}");
    let bodies = [
        text.clone().into_bytes(),
        text.replace("\r\n", "\r").into_bytes(),
        text.replace('.', ",").into_bytes(),
        text.chars().map(|c| if c.is_ascii() { c as u8 } else { 0xE9 }).collect(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&text, u16::to_le_bytes),
    ];
    let expected = verdict("expected=y", text.as_bytes(), false, None);
    assert_eq!(
        (&expected["summary"]["count"], &expected["mismatches"][99]["line"]),
        (&json!(500), &json!(300))
    );
    for body in bodies {
        assert_eq!(same_in_windows("expected=y", &body, false), expected);
    }
    for last in ["a;two;1", "\"open;1;1"] {
        let body = format!("{text}{last}");
        assert_eq!(same_in_windows("", body.as_bytes(), false), json!(["invalid_input", 1503]));
    }
}

#[test]
fn json_reads_the_same_in_windows_and_so_do_its_errors() {
    let list = Value::from_iter(
        values().map(|value| if value < 90.0 { json!(value) } else { json!(value.to_string()) }),
    );
    let expected = verdict("", list.to_string().as_bytes(), false, None);
    assert_eq!(expected["summary"]["count"], 500);
    for body in [list.to_string(), format!("{:#}", json!({"inputs": list}))] {
        assert_eq!(same_in_windows("", body.as_bytes(), false), expected);
        let (elements, end) = body.split_at(body.rfind(']').unwrap());
        for fault in [",", ",,1", r#","1,\"5""#, ",[1,2]", ",NaN", "],\"more\":[1"] {
            let found = same_in_windows("", format!("{}{fault}{end}", elements.trim_end()).as_bytes(), false);
            assert!(found.is_array(), "{fault}");
        }
        assert_eq!(same_in_windows("", elements.as_bytes(), false)[0], "invalid_body");
    }
}

#[test]
fn packed_values_and_arrays_read_the_same_in_windows() {
    let packed = Vec::from_iter((0..2000u16).flat_map(|number| (number * 31).to_le_bytes()));
    let expected = same_in_windows("", &packed, true);
    assert_eq!(expected["summary"]["count"], 2000);
    let header = b"{'descr': '<f2', 'fortran_order': False, 'shape': (40, 50)}\n";
    let array = [b"\x93NUMPY\x01\0", &[header.len() as u8, 0][..], header, &packed].concat();
    assert_eq!(same_in_windows("", &array, false), expected);

    assert_eq!(same_in_windows("", &packed[1..], true)[0], "invalid_input");
    assert_eq!(same_in_windows("", &array[..array.len() - 2], true)[0], "invalid_body");
    assert_eq!(same_in_windows("", &[b"PAR1", &packed[..], b"PAR1"].concat(), true)[0], "invalid_body");
}

#[test]
fn a_row_that_outgrows_a_window_is_refused() {
    let body = format!("1\n2 # {}\n", "a".repeat(2000));
    assert_eq!(verdict("", body.as_bytes(), false, Some(600))[0], "invalid_input");
}

#[test]
fn text_with_no_input_in_sight_is_not_read_on_once_it_is_cancelled() {
    let (unit, cancel) = (Unit::new("preset=mlt-b".parse().unwrap()), Cancel::default());
    let plan = Plan::new(Params::default(), Form::Json, false, "").unwrap();
    cancel.cancel();
    let context = Context { unit: &unit, plan: &plan, cancel: &cancel, reserve: &|_| Ok(()) };
    for text in ["\n", "// a comment\n", "_"] {
        let outcome = Batch::read(Window::whole(text.repeat(9000).into()), context);
        assert_eq!(outcome.err().map(|problem| problem.code), Some(Code::Busy), "{text}");
    }
}

//! Which parts of an answer a later version may improve. A pin says of those only that they are present.

use serde_json::{Value, json};

use super::gist::PRESENT;

/// Estimates and advice.
const IMPROVABLE: [&str; 3] = ["area", "dsp_blocks", "warnings"];
/// Figures that depend on how `pipeline=fast` and `pipeline=shared` are scheduled.
const SCHEDULED: [&str; 3] = ["latency", "interval", "latencies"];
/// Fields that only some of the designs that meet a target have.
const OCCASIONAL: [&str; 4] = ["bound_ulp", "bound_bits", "accurate_bits", "nearest"];

/// The part of `answer` that every later version must give to `question`.
pub fn promised(question: &Value, mut answer: Value) -> Value {
    let asked = ["get", "post", "run"].iter().find_map(|verb| question[verb].as_str()).unwrap_or_default();
    if question["stored"] == true {
        return answer;
    }
    if asked.contains("target") || asked.starts_with("search") {
        leave_design_open(&mut answer);
    }
    let is_scheduled = asked.contains("pipeline=fast") || asked.contains("pipeline=shared");
    leave_open(&mut answer, &|name| {
        IMPROVABLE.contains(&name) || (is_scheduled && SCHEDULED.contains(&name))
    });
    answer
}

/// A later version may find another design. It must still succeed or fail alike, with the same fields.
fn leave_design_open(answer: &mut Value) {
    for (name, part) in answer.as_object_mut().unwrap() {
        match (name.as_str(), part) {
            ("content-location" | "design-query", part) => *part = json!(PRESENT),
            (_, Value::Object(fields)) => {
                fields.retain(|name, value| !OCCASIONAL.contains(&name.as_str()) && !value.is_null());
                let is_verdict = |name: &str| ["code", "status", "reachable"].contains(&name);
                fields
                    .iter_mut()
                    .filter(|(name, _)| !is_verdict(name))
                    .for_each(|(_, it)| *it = json!(PRESENT));
            }
            _ => {}
        }
    }
}

fn leave_open(value: &mut Value, is_open: &dyn Fn(&str) -> bool) {
    match value {
        Value::Object(fields) => fields.iter_mut().for_each(|(name, value)| match is_open(name) {
            true => *value = json!(PRESENT),
            false => leave_open(value, is_open),
        }),
        Value::Array(list) => list.iter_mut().for_each(|value| leave_open(value, is_open)),
        _ => {}
    }
}

//! The sweeps in `examples/paper`, for the page to submit.

macro_rules! sweeps {
    ($($name:literal,)+) => { &[$(($name, include_str!(concat!("../../examples/paper/", $name, ".json")))),+] };
}

const SWEEPS: &[(&str, &str)] = sweeps![
    "table-1",
    "table-1-tolerance-24",
    "table-2",
    "table-2-tolerance-24",
    "table-3",
    "table-3-tolerance-24",
    "figure-2",
    "figure-3",
    "figure-4",
    "figure-5",
    "figure-5-tolerance-24",
    "figure-6",
    "figure-7",
    "figure-8",
    "figure-8-tolerance-24",
    "claim-double",
    "claim-single",
];

/// A JSON object of each sweep's name and body.
pub fn bodies() -> String {
    let members: Vec<_> = SWEEPS.iter().map(|(name, body)| format!("\"{name}\": {body}")).collect();
    format!("{{{}}}\n", members.join(","))
}

//! The parts of a bundle's README that depend on the unit. The README is all that a colleague may have to go by.

use std::fmt::Display;

use rsqrt_core::{Accuracy, Design, NumberFormat, Requirement};

use crate::header::{coverage, flags, judged_range, timing, values};
use crate::netlist::Netlist;
use crate::options::{Pipeline, RtlOptions};

/// What the README of a [bundle](crate::Output::BundleWithProof) says about the unit's accuracy.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Proof<'a> {
    accuracy: &'a Accuracy,
    warnings: &'a [String],
}

impl<'a> Proof<'a> {
    /// `accuracy` must be that of the bundle's unit, over the `range` of the options, or over all the unit's inputs if the
    /// options have no range. Each of the `warnings` says what the verdict leaves out, with no full stop.
    pub fn new(accuracy: &'a Accuracy, warnings: &'a [String]) -> Self {
        Self { accuracy, warnings }
    }
}

/// The text for each `@KEY@` that only the README has.
pub(super) fn texts(
    design: &Design,
    options: &RtlOptions,
    netlist: &Netlist<'_>,
    proof: Option<Proof<'_>>,
) -> [(&'static str, String); 8] {
    let formats = [("x", design.input_format()), ("y", design.output_format())];
    let numbers = formats.into_iter().map(|(port, format)| format_of(port, format)).chain(values(design));
    let claims = match proof {
        Some(Proof { accuracy, .. }) => {
            [verdict(accuracy), vec![inputs_covered(design, options, accuracy)]].concat()
        }
        None => vec![format!("The accuracy report is `{}`.", options.file_name("accuracy.json"))],
    };
    let cautions = proof.iter().flat_map(|proof| proof.warnings).map(warning);
    // Every warning of the options is about the ROM.
    let warnings = options.warnings(design).into_iter().filter(|_| !netlist.memories.is_empty());
    let notes = flags(design, options).into_iter().chain(warnings.map(warning));
    let notes = bullets(notes);
    let may_be_rescheduled =
        matches!(options.pipeline(), Pipeline::Fast | Pipeline::Shared) && options.latency().is_none();
    let ports = ports(design, options);
    [
        ("@NUMBERS@", bullets(numbers)),
        ("@ACCURACY@", bullets(claims.into_iter().chain(coverage(design, options)).chain(cautions))),
        ("@TIMING@", timing(options, netlist).join("\n")),
        ("@VERILOG_INSTANCE@", connections(&ports, |port| format!(".{port}({port})"), "//")),
        ("@VHDL_INSTANCE@", connections(&ports, |port| format!("{port} => {port}"), "--")),
        ("@NOTES@", if notes.is_empty() { notes } else { format!("\n{notes}\n") }),
        ("@VERSION@", env!("CARGO_PKG_VERSION").into()),
        ("@LATENCY_NOTE@", if may_be_rescheduled { " with another latency" } else { "" }.into()),
    ]
}

fn warning(text: impl Display) -> String {
    format!("**Warning:** {text}.")
}

fn bullets(sentences: impl Iterator<Item = String>) -> String {
    Vec::from_iter(sentences.map(|sentence| format!("- {sentence}"))).join("\n")
}

fn format_of(port: &str, format: NumberFormat) -> String {
    let (width, fraction) = (format.width(), format.fraction_bits());
    let layout = match format.is_float() {
        true => format!(
            "a float in the style of IEEE 754, with a sign bit, {} exponent bits and {fraction} fraction bits",
            width as i32 - 1 - fraction
        ),
        false => format!("a fixed-point number of {width} bits"),
    };
    format!("{port} is `{format}`: {layout}.")
}

/// States the strongest accuracy that is proven, and the worst error.
fn verdict(accuracy: &Accuracy) -> Vec<String> {
    let worst = rounded_up(accuracy.max_ulp);
    let (limit, bits) = match accuracy.exhaustive {
        true => (Some(accuracy.max_ulp), accuracy.accurate_bits),
        false => (accuracy.bound_ulp, accuracy.bound_bits),
    };
    let claim = match limit {
        _ if accuracy.meets(Requirement::Correct) => {
            "**Proven: every result is correctly rounded.** It is the number nearest to the true value."
                .into()
        }
        _ if accuracy.meets(Requirement::Faithful) => {
            "**Proven: every result is faithful.** It is less than 1 ULP from the true value.".into()
        }
        Some(limit) => {
            format!("**Proven: no result is more than {} ULP from the true value.**", rounded_up(limit))
        }
        None => "**Nothing is proven.** Only samples were tried.".into(),
    };
    let in_bits = bits.filter(|&bits| bits >= 1.0).map(|bits| {
        let bits = (bits * 100.0).floor() / 100.0;
        format!("**Proven: every result is good to {bits} bits.** Its error is below 1 ULP, or at most 2^-{bits} of the true value.")
    });
    let among = if accuracy.exhaustive { "" } else { " among the samples" };
    let worst = format!("The worst error{among} is {worst} ULP, for the input 0x{:X}.", accuracy.worst_input);
    [in_bits, Some(claim), Some(worst)].into_iter().flatten().collect()
}

/// Rounds an error up to four decimals, or to more if it would otherwise seem to reach 1 ULP.
fn rounded_up(ulp: f64) -> f64 {
    let rounded = (ulp * 1e4).ceil() / 1e4;
    if ulp < 1.0 && rounded >= 1.0 { ulp } else { rounded }
}

/// Says which inputs the verdict holds for, and how that is known.
fn inputs_covered(design: &Design, options: &RtlOptions, accuracy: &Accuracy) -> String {
    let (range, x, count) = (judged_range(design, options), design.variable(), accuracy.inputs);
    let reach = design.result_reach();
    let is_cut = reach.overflows || (reach.underflows && !reach.has_subnormals);
    let scope = match &range {
        Some(range) => format!("every {x} in {range}"),
        None if design.passes_sign() => "every finite x other than zero".into(),
        None => "every positive finite x".into(),
    } + if is_cut { " whose result neither overflows nor is flushed to zero" } else { "" };
    let how = match design.stand_in_range().filter(|_| range.is_none()) {
        _ if !accuracy.exhaustive && accuracy.bound_ulp.is_none() => {
            return format!("The {count} samples were drawn from {scope}.");
        }
        _ if !accuracy.exhaustive => {
            format!(
                "The inputs are too many to try, so the proof is a bound on the error. {count} samples were tried too."
            )
        }
        Some(octaves) => format!(
            "The model was checked on all {count} inputs in {octaves}, and any other input has the error of one of those."
        ),
        None => format!(
            "The model was checked on all {count} of those {}.",
            if design.passes_sign() { "magnitudes" } else { "inputs" }
        ),
    };
    format!("The proof holds for {scope}. {how}")
}

/// Each port of the top module, with its direction, any width and its meaning.
fn ports(design: &Design, options: &RtlOptions) -> Vec<(&'static str, String)> {
    let (names, tag_bits) = (options.ports(), options.tag_bits());
    let vector = |direction: &str, bits: u32, meaning: &str| format!("{direction}, width {bits}: {meaning}");
    let data = |direction, name: &str, format: NumberFormat| {
        let bits = format.width().next_multiple_of(names.data_step);
        let place = if bits > format.width() { ", in the low bits" } else { "" };
        vector(direction, bits, &format!("{name} as {format}{place}"))
    };
    let level = if options.reset().is_active_low() { "low" } else { "high" };
    let side =
        |at: usize, pair: Option<[&'static str; 2]>, meaning: String| pair.map(|pair| (pair[at], meaning));
    let flag_bits = options.flag_list().len() as u32;
    let ports = [
        Some((names.clock, "in: the clock, on its rising edge".into())),
        Some((names.reset, format!("in: the reset, active {level}; hold it for one clock at the start"))),
        names.enable.map(|port| (port, "in: the clock enable".into())),
        Some((names.valid[0], "in: x is valid".into())),
        side(0, names.ready, "out: the unit can take x".into()),
        Some((names.data[0], data("in", "x", design.input_format()))),
        side(0, names.last, "in: the last value of a packet".into()),
        side(0, names.tag, vector("in", tag_bits, "the tag of x")),
        Some((names.valid[1], "out: y is valid".into())),
        side(1, names.ready, "in: the receiver can take y".into()),
        Some((names.data[1], data("out", "y", design.output_format()))),
        side(1, names.last, "out: the last value of a packet".into()),
        match names.user {
            Some(port) => Some((port, vector("out", flag_bits + tag_bits, "the flags, above any tag"))),
            None => side(1, names.tag, vector("out", tag_bits, "the tag of y")),
        },
    ];
    let flags = names.flags.iter().map(|&port| (port, "out: an exception flag".into()));
    ports.into_iter().flatten().chain(flags).collect()
}

/// A line for each port. `connect` joins a port to a signal of the same name, and `comment` starts a comment.
fn connections(ports: &[(&str, String)], connect: fn(&str) -> String, comment: &str) -> String {
    let room = ports.iter().map(|(port, _)| connect(port).len() + 1).max().unwrap_or(0);
    let lines = ports.iter().zip(1..).map(|((port, meaning), count)| {
        let connection = connect(port) + if count < ports.len() { "," } else { "" };
        format!("  {connection:room$}  {comment} {meaning}")
    });
    Vec::from_iter(lines).join("\n")
}

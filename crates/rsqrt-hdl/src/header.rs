//! The text of the comments at the top of the RTL and of the software models.

use rsqrt_core::{Design, Subnormals, Unit};

use crate::netlist::{Memory, Netlist};
use crate::options::{Flag, Interface, Pipeline, RomStyle, RtlOptions};
use crate::rom_notes::rom_notes;

/// The header of an RTL file, as lines of text.
///
/// No line may start with the module's name, because tools take a comment for a directive by its first word.
pub(crate) fn rtl_header(unit: &Unit, options: &RtlOptions, netlist: &Netlist<'_>) -> Vec<String> {
    let (name, design) = (options.module_name(), unit.design());
    let mut lines = title(design);
    lines.extend([format!("Options: {options}"), String::new()]);
    lines.push(match design.input_range() {
        None => format!("The top module, {name}, takes any bit pattern."),
        Some(_) => format!("The top module is {name}."),
    });
    lines.extend(values(design));
    lines.extend(coverage(design, options));
    lines.extend(timing(options, netlist));
    lines.extend(flags(design, options));
    lines.extend(recurrence(design));
    if let Some(core) = &netlist.core {
        lines.push(String::new());
        lines.push(format!(
            "Within it, {name}_core can be used alone. Its latency is {} clocks.",
            core.latency()
        ));
        lines.extend(core_values(design));
    }
    if !netlist.memories.is_empty() {
        lines.push(String::new());
        lines.extend(rom_module(options, &netlist.memories));
        lines.extend(rom_notes(unit));
    }
    lines
}

/// Explains the signals of a recurrence.
fn recurrence(design: &Design) -> Vec<String> {
    let Some(plan) = design.recurrence() else { return Vec::new() };
    let operand = if plan.integer.is_some() { "the integer of x" } else { "the normalised mantissa of x" };
    vec![
        String::new(),
        format!("It has no ROM. A digit recurrence finds {} bits of the result from m, {operand}.", design.steps()),
        "Each step adds a trial value to the negative of the exact remainder. If that sum carries, the bit is 0".into(),
        "and the remainder is restored.".into(),
    ]
}

/// Says where the ROM's words are, and which files they come from.
fn rom_module(options: &RtlOptions, memories: &[Memory<'_>]) -> Vec<String> {
    let name = options.module_name();
    let mut lines = vec![format!(
        "The words are in {name}_rom. The widths of the logic hold for these words and no others."
    )];
    if options.rom() == RomStyle::File {
        let loads = |memory: &Memory<'_>| {
            format!(
                "It loads {}, or the path in {}.",
                options.file_name(&memory.file_name),
                memory.parameter()
            )
        };
        lines.extend(memories.iter().map(loads));
        lines.push("A simulation stops if those words are missing, or are another unit's.".into());
    }
    lines
}

/// The header of a software model.
pub(crate) fn model_header(design: &Design, options: &RtlOptions) -> Vec<String> {
    let mut lines = title(design);
    lines.extend([String::new(), "A model of the hardware, bit for bit. It takes any bit pattern.".into()]);
    lines.extend(values(design));
    lines.extend(coverage(design, options));
    lines
}

/// The range that the accuracy is judged on, unless that is every input.
pub(crate) fn judged_range(design: &Design, options: &RtlOptions) -> Option<String> {
    options.range_text().map(String::from).or_else(|| design.input_range().map(|range| range.to_string()))
}

/// Describes the inputs that the accuracy check leaves out: inputs outside the range, and inputs that saturate.
pub(crate) fn coverage(design: &Design, options: &RtlOptions) -> Vec<String> {
    let range = judged_range(design, options);
    let range = range.as_deref();
    let x = design.variable();
    let mut lines = Vec::from_iter(range.map(|range| {
        format!("Range: its accuracy was judged only for {x} in {range}. Any other result may be far off.")
    }));
    if let Some(inputs) = design.describe_saturating_inputs() {
        let (saturation, range) = (options.inputs().saturation(design), range.unwrap_or("(0,inf)"));
        lines.push(format!(
            "For {inputs}, {} is too large for y, which saturates.",
            design.function().formula()
        ));
        lines.push(format!("In {range}, {saturation} saturate. A saturated result counts as accurate."));
    }
    lines
}

fn title(design: &Design) -> Vec<String> {
    vec![
        format!("y = {} {}, from rsqrt-lut.", design.function().formula(), formats(design)),
        format!("Design: {design}"),
    ]
}

pub(crate) fn timing(options: &RtlOptions, netlist: &Netlist<'_>) -> Vec<String> {
    let ports = options.ports();
    let mut lines = vec![match options.pipeline() {
        Pipeline::None => {
            format!("Latency: 0 clocks. It is combinational, and clk and {} are ignored.", ports.reset)
        }
        Pipeline::Shared => {
            format!("Latency: {} clocks, with one result every {} clocks.", netlist.latency, netlist.interval)
        }
        _ => format!("Latency: {} clocks, with one result a clock.", netlist.latency),
    }];
    let handshake: &[&str] = match options.interface() {
        Interface::Valid => &[],
        Interface::Enable => {
            &["While ce is low nothing moves, and the clock doesn't count. The reset works even then."]
        }
        Interface::Ready => {
            &["A value moves when valid and ready are both high. A stalled result holds still."]
        }
        Interface::Axis => &[
            "The ports are AXI4-Stream, with x and y in the low bits of tdata. Its other bits are ignored, and",
            "come out as 0. tlast goes beside its value. No output depends on an input of the same clock.",
        ],
    };
    lines.extend(handshake.iter().map(|&line| line.into()));
    if netlist.latency > 0 {
        let timing = if options.reset().is_async() { "asynchronous" } else { "synchronous" };
        let level = if options.reset().is_active_low() { "low" } else { "high" };
        lines.push(format!(
            "The reset, {}, is {timing} and active {level}. It drops the values in flight.",
            ports.reset
        ));
        lines.extend(options.reset().is_async().then(|| "Release it in step with the clock.".into()));
    }
    lines.extend(ports.tag.map(|[from, to]| format!("The tag goes from {from} to {to}, beside its value.")));
    lines
}

/// Says what each flag marks, and where it is.
pub(crate) fn flags(design: &Design, options: &RtlOptions) -> Vec<String> {
    let (flags, input) = (options.flag_list(), design.input_format());
    let meaning = |flag: Flag| match flag {
        Flag::Inexact => "a result that is not the true value",
        Flag::Underflow => "an inexact result whose true value is below the least normal number",
        Flag::Overflow => "an infinity that stands for a finite true value",
        Flag::Invalid if input.is_float() && design.passes_sign() => "a signalling NaN",
        Flag::Invalid if input.is_float() => "a negative x or a signalling NaN",
        Flag::Invalid if input.is_signed() && !design.passes_sign() => "a negative x",
        Flag::DivideByZero if design.function().is_falling() => "a zero",
        Flag::Invalid | Flag::DivideByZero => "nothing, and is always low",
    };
    let place = |bit: u32| options.ports().user.map(|port| format!(" It is bit {bit} of {port}."));
    let lines = flags.iter().rev().zip(options.tag_bits()..).map(|(&flag, bit)| {
        format!(
            "Beside each result, {} marks {}.{}",
            flag.name(),
            meaning(flag),
            place(bit).unwrap_or_default()
        )
    });
    let rounding = options.inexact().then(|| match design.ties_to_even() {
        true => "Rounding is to nearest, with ties to even. The unit has no other rounding mode.",
        false => "Rounding is to nearest, and in no other way. The only tie is at half an ULP, and gives 0 or 1 ULP.",
    });
    lines.chain(rounding.map(String::from)).collect()
}

/// Names the number formats, as in "in f32" or "from f32 to bf16".
pub(crate) fn formats(design: &Design) -> String {
    match (design.input_format(), design.output_format()) {
        (input, output) if input == output => format!("in {input}"),
        (input, output) => format!("from {input} to {output}"),
    }
}

/// Explains the encoding of the top module's `x` and `y`, and the results for special values.
pub(crate) fn values(design: &Design) -> Vec<String> {
    let (input, output) = (design.input_format(), design.output_format());
    let mut lines = Vec::new();
    for (port, format) in [("x", input), ("y", output)].into_iter().filter(|(_, format)| !format.is_float()) {
        let kind = if format.is_signed() { "a two's complement" } else { "an unsigned" };
        lines.push(format!(
            "The pattern of {port} is {kind} integer that counts units of 2^{}.",
            -format.fraction_bits()
        ));
    }
    lines.push(design.describe_special_results());
    lines.extend((input.is_float() && design.input_range().is_none()).then(|| match design.subnormals() {
        Subnormals::Keep => "Subnormals are not flushed.".into(),
        _ => "A subnormal counts as a zero of the same sign.".into(),
    }));
    let reach = design.result_reach();
    lines.extend(
        reach.overflows.then(|| format!("A true value that is too large for {output} gives an infinity.")),
    );
    lines.extend(reach.underflows.then(|| {
        let result = if reach.has_subnormals { "is rounded to a subnormal" } else { "is flushed to zero" };
        format!("A true value below the least normal number of {output} {result}.")
    }));
    lines
}

/// Explains the ports of the core module.
fn core_values(design: &Design) -> Vec<String> {
    let (p, format) = (design.core_bits(), design.input_format());
    let result = match design.rounds_in_core() {
        true => format!("{}, in [1/2, 1]", p + 1),
        false => format!("{}, not yet rounded", design.working_bits()),
    };
    let bits = if format.is_float() {
        format.fraction_bits() as u32
    } else {
        format.magnitude_bits() - u32::from(!design.passes_sign())
    }
    .max(1);
    let x = match design.function().core_exponent_bits() {
        0 => format!("1 + fraction/2^{p}"),
        _ => format!("(1 + fraction/2^{p}) * 2^odd"),
    };
    let mut lines =
        vec![format!("For x = {x}, it gives {} = significand/2^{result}.", design.function().core_formula())];
    let bits = design.input_window().map_or(bits, |window| window.top.max(1));
    lines.extend(
        design.input_range().map(|_| "That holds only for the values that the top module gives it.".into()),
    );
    lines.extend((bits < p).then(|| format!("The low {} bits of fraction are taken as zero.", p - bits)));
    lines
}

//! Runs the passes that give an untimed netlist its stages, its registers and its handshake.

use super::handshake;
use crate::netlist::{Memory, Module, Netlist};
use crate::options::{Dsp, Interface, Pipeline, RtlOptions};
use crate::passes::{Block, Flow, MAX_ADDER_BITS, RomTiming};

/// Whether fixed rules choose the stages. Otherwise the scheduler chooses them, from estimated delays.
pub(super) fn has_fixed_stages(options: &RtlOptions) -> bool {
    matches!(options.pipeline(), Pipeline::Full | Pipeline::None) && options.latency().is_none()
}

/// The clock and clock enable inputs that a core module needs.
pub(super) fn core_controls(options: &RtlOptions) -> &'static [&'static str] {
    match (options.pipeline(), options.interface()) {
        (Pipeline::None, _) => &[],
        (_, Interface::Valid) => &["clk"],
        _ => &["clk", "ce"],
    }
}

/// Gives an untimed netlist the timing that `options` ask for.
pub(super) fn timed<'a>(untimed: Netlist<'a>, options: &RtlOptions) -> Netlist<'a> {
    let Netlist { top, core, memories, .. } = untimed;
    let (core, top) = match has_fixed_stages(options) {
        true => with_fixed_stages(core, top, options),
        false => (None, with_scheduled_stages(top, &memories, options)),
    };
    let finish = |module: Module| module.pruned().avoiding(options.module_name().as_str());
    let (core, top) = (core.map(finish), finish(top));
    let latency = top.latency();
    let interval = if options.pipeline() == Pipeline::Shared { latency + 1 } else { 1 };
    Netlist { top, core, memories, latency, interval }
}

/// Returns the core and the top module. Products stay whole, and synthesis divides them among DSP blocks.
fn with_fixed_stages(core: Option<Module>, top: Module, options: &RtlOptions) -> (Option<Module>, Module) {
    // A combinational module gets stages too, because they set the order in which it is printed.
    let core = core.map(|core| core.staged(None));
    let top = top.staged(core.as_ref());
    if options.pipeline() == Pipeline::None {
        return (core, handshake::combinational(top, options));
    }
    let stalls = options.interface() != Interface::Valid;
    let core = core.map(|core| handshake::of_core(core.registered(Flow::Pipelined), stalls));
    (core, handshake::pipelined(top.registered(Flow::Pipelined), options))
}

/// Each product of the result fits one DSP block.
fn with_scheduled_stages(top: Module, memories: &[Memory<'_>], options: &RtlOptions) -> Module {
    // With a latency of 1, the only register is at the output, so none is left for block RAM.
    let (block, rom) = (block(options), RomTiming::new(memories, options.latency() != Some(1)));
    if options.pipeline() == Pipeline::Shared {
        let held = top.cut(None, MAX_ADDER_BITS).scheduled_in_turns(block, rom).registered(Flow::Held);
        let (top, step) = handshake::one_at_a_time(held, options);
        return top.shared(block, &step);
    }
    let stages = top.cut(Some(block), MAX_ADDER_BITS).scheduled(options.latency(), rom);
    handshake::pipelined(stages.registered(Flow::Pipelined), options)
}

pub(crate) fn block(options: &RtlOptions) -> Block {
    let (wide, narrow, signed_only) = match options.dsp() {
        Dsp::Any18x18 => (18, 18, false),
        Dsp::Any27x27 => (27, 27, false),
        Dsp::Any16x16 => (16, 16, false),
        Dsp::Signed25x18 => (25, 18, true),
        Dsp::Signed27x18 => (27, 18, true),
    };
    Block { wide, narrow, signed_only }
}

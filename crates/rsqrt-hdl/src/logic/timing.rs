//! Runs the passes that give an untimed netlist its stages, its registers and its handshake.

use super::handshake;
use crate::device::Device;
use crate::netlist::{Memory, Module, Netlist};
use crate::options::{Interface, Pipeline, RtlOptions};
use crate::passes::{Flow, RomTiming};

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
    let finish = |module: Module| module.pruned().renamed_to_avoid(options.module_name().as_str());
    let (core, top) = (core.map(finish), finish(top));
    let latency = top.latency();
    let interval = if options.pipeline() == Pipeline::Shared { latency + 1 } else { 1 };
    Netlist { top, core, memories, latency, interval }
}

/// Returns the core and the top module. Products stay whole, and synthesis divides them among DSP blocks.
fn with_fixed_stages(core: Option<Module>, top: Module, options: &RtlOptions) -> (Option<Module>, Module) {
    // A combinational module gets stages too, because they set the order in which it is printed.
    let core = core.map(|core| core.staged(None, 1));
    let top = top.staged(core.as_ref(), options.steps_per_clock());
    if options.pipeline() == Pipeline::None {
        return (core, handshake::combinational(top, options));
    }
    let stalls = options.interface() != Interface::Valid;
    let core = core.map(|core| handshake::of_core(core.registered(Flow::Pipelined), stalls));
    (core, handshake::pipelined(top.registered(Flow::Pipelined), options))
}

/// Each product of the result fits one DSP block.
fn with_scheduled_stages(top: Module, memories: &[Memory<'_>], options: &RtlOptions) -> Module {
    let device = Device::new(options);
    let rom = RomTiming::new(memories, options, &device);
    if !top.loops.is_empty() {
        return handshake::with_loops(
            top.pruned().scheduled_with_loops(&device).registered(Flow::Held),
            options,
        );
    }
    if options.pipeline() == Pipeline::Shared {
        let held =
            top.cut(None, device.max_adder_bits).scheduled_for_sharing(rom, &device).registered(Flow::Held);
        let (top, step) = handshake::one_at_a_time(held, options);
        return top.shared(device.dsp, &step);
    }
    let stages = top.cut(Some(device.dsp), device.max_adder_bits).scheduled(options.latency(), rom, &device);
    handshake::pipelined(stages.registered(Flow::Pipelined), options)
}

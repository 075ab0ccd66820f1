//! The unit as a netlist: the core's circuit, with the ROM inside it, and the number formats and the
//! handshake around it.

mod core;
mod handshake;
mod result;
mod round;
mod table;
mod top;
mod trim;
mod unpack;

use rsqrt_core::Unit;

use crate::memory::Memory;
use crate::netlist::Module;
use crate::passes::{Block, Flow, MAX_ADDER_BITS, RomTiming};
use crate::{Dsp, Interface, Pipeline, RtlOptions};

/// The modules around the ROM.
pub(crate) struct Logic {
    /// Only where stages end at its edges: not with a scheduler, and not in a direct table.
    pub core: Option<Module>,
    pub top: Module,
    pub latency: u32,
    pub interval: u32,
    pub dsp_blocks: u32,
}

impl Logic {
    pub fn new(unit: &Unit, options: &RtlOptions) -> Self {
        let (core, top) = match (options.pipeline(), options.latency()) {
            (Pipeline::Full | Pipeline::None, None) => by_rule(unit, options),
            _ => (None, by_delay(unit, options)),
        };
        let finish = |module: Module| module.pruned().avoiding(options.module_name().as_str());
        let (core, top) = (core.map(finish), finish(top));
        let latency = clocks(&top);
        let products = core.iter().chain([&top]).flat_map(Module::products);
        let blocks = products.map(|(_, a, b)| block(options).count([a.width(), b.width()], a.signed));
        let interval = if options.pipeline() == Pipeline::Shared { latency + 1 } else { 1 };
        Self { latency, interval, dsp_blocks: blocks.sum(), core, top }
    }

    /// The ROM's inputs that are not addresses: none, `clk`, or that and `ce`.
    pub fn rom_controls(&self) -> impl Iterator<Item = &str> {
        let inputs = &self.core.as_ref().unwrap_or(&self.top).instance.inputs;
        inputs.iter().filter(|port| port.scalar).map(|port| port.name.as_str())
    }
}

/// A module's latency.
pub(crate) fn clocks(module: &Module) -> u32 {
    module.stages * module.clock.width()
}

/// All of the unit in one module with no timing, from `x` to `y`.
pub(crate) fn untimed(unit: &Unit) -> Module {
    top::build(unit, &RtlOptions::default(), None)
}

/// The core and the top module, with whole products.
fn by_rule(unit: &Unit, options: &RtlOptions) -> (Option<Module>, Module) {
    // Stages also order the text of a module that has no registers.
    let (is_clocked, stalls) =
        (options.pipeline() == Pipeline::Full, options.interface() != Interface::Valid);
    let core = unit.design().normalize().then(|| {
        let core = core::module(unit, is_clocked, is_clocked && stalls).staged(None);
        if is_clocked { handshake::of_core(core.registered(Flow::Pipelined), stalls) } else { core }
    });
    let top = top::build(unit, options, core.as_ref()).staged(core.as_ref());
    match is_clocked {
        true => (core, handshake::pipelined(top.registered(Flow::Pipelined), options)),
        false => (core, handshake::combinational(top, options)),
    }
}

/// One module, with products that fit DSP blocks.
fn by_delay(unit: &Unit, options: &RtlOptions) -> Module {
    let (memory, block, top) = (Memory::all(unit)[0], block(options), top::build(unit, options, None));
    let rom = RomTiming::new(memory.address_bits(), memory.width(), options.latency() != Some(1));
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

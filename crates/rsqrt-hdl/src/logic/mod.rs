//! The datapath as a netlist. Each width comes from a proven range in [`Unit::circuit`].

mod float;
mod iterate;
mod round;
mod seed;
mod table;

use rsqrt_core::{Circuit, Unit};

use crate::netlist::{Bits, Builder, Module, Shape};
use crate::{Options, Pipeline};

/// The clocks from `x` to `y` in the top module: 0 for [`Pipeline::None`].
pub fn latency(unit: &Unit, options: &Options) -> u32 {
    Logic::new(unit, options).latency()
}

/// The modules around the ROM.
pub(crate) struct Logic {
    pub core: Module,
    pub top: Module,
    pub pipelined: bool,
}

impl Logic {
    pub fn new(unit: &Unit, options: &Options) -> Self {
        let pipelined = options.pipeline == Pipeline::Full;
        let core = Core::build(unit, &unit.circuit(), pipelined);
        let top = float::wrap(unit.design().format(), core.stages.len() as u32, pipelined);
        Self { core, top, pipelined }
    }

    pub fn latency(&self) -> u32 {
        self.top.stages.len() as u32 * u32::from(self.pipelined)
    }

    pub fn core_latency(&self) -> u32 {
        self.core.stages.len() as u32 * u32::from(self.pipelined)
    }
}

/// The core while it is being built.
struct Core<'a> {
    net: Builder,
    unit: &'a Unit,
    circuit: &'a Circuit,
    /// p.
    fraction_bits: u32,
    fraction: Bits,
    odd: Bits,
}

impl<'a> Core<'a> {
    fn build(unit: &'a Unit, circuit: &'a Circuit, pipelined: bool) -> Module {
        let fraction_bits = unit.design().format().fraction_bits();
        let mut net = Builder::new(pipelined, "Read the ROM.");
        let (fraction, odd) = (net.input("fraction", fraction_bits), net.input_flag("odd"));
        let mut core = Self { net, unit, circuit, fraction_bits, fraction, odd };
        let seed = core.seed();
        let y =
            (1..).zip(&circuit.iterations).fold(seed, |y, (number, spans)| core.iterate(number, spans, &y));
        let significand = core.round(&y);
        core.net.finish(&significand)
    }

    /// m = 1.fraction. X is m doubled for an odd exponent, but a product of m is a bit narrower.
    fn mantissa(&self) -> (Bits, Shape) {
        (Bits::constant(1).above(&self.fraction), Shape::unsigned(self.fraction_bits + 1))
    }
}

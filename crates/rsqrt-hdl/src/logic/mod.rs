//! The unit as a netlist: the core's circuit, with the ROM inside it and the number formats around it.

mod core;
mod round;
mod table;
mod top;
mod unpack;

use rsqrt_core::Unit;

use crate::netlist::Module;
use crate::{Options, Pipeline};

/// The clocks from `x` to `y` in the top module: 0 for [`Pipeline::None`].
pub fn latency(unit: &Unit, options: &Options) -> u32 {
    Logic::new(unit, options).latency()
}

/// The modules around the ROM.
pub(crate) struct Logic {
    /// A direct table has none.
    pub core: Option<Module>,
    pub top: Module,
    pub pipelined: bool,
}

impl Logic {
    pub fn new(unit: &Unit, options: &Options) -> Self {
        let pipelined = options.pipeline == Pipeline::Full;
        // Stages also order the text of a module that has no registers.
        let finish = |module: Module, inner: Option<&Module>| {
            let staged = module.staged(inner);
            if pipelined { staged.registered() } else { staged }
                .pruned()
                .avoiding(options.module_name.as_str())
        };
        let core = unit.design().normalize().then(|| finish(core::build(unit), None));
        let top = core
            .as_ref()
            .map_or_else(|| top::direct(unit), |core| top::wrap(unit.design(), core.output.width()));
        let top = finish(top, core.as_ref());
        Self { core, top, pipelined }
    }

    pub fn latency(&self) -> u32 {
        self.top.stages * u32::from(self.pipelined)
    }

    pub fn core_latency(&self) -> u32 {
        self.core.as_ref().map_or(0, |core| core.stages) * u32::from(self.pipelined)
    }
}

//! A whole netlist: its modules and its memories.

use super::memory::Memory;
use super::module::Module;

/// All the hardware of one unit. The top module contains the core, if there is one. The innermost of the two
/// contains the ROM module, if there are any memories.
pub(crate) struct Netlist<'a> {
    pub top: Module,
    /// The datapath, if it is a module of its own. Only a netlist with fixed stages can have one.
    pub core: Option<Module>,
    /// The contents of the ROM module, in the order of its ports. All of them are read in the same stage.
    pub memories: Vec<Memory<'a>>,
    /// The clocks from an input to its result.
    pub latency: u32,
    /// The least clocks from one input to the next.
    pub interval: u32,
}

impl<'a> Netlist<'a> {
    /// A netlist that has no stages, registers or handshake yet.
    pub fn untimed(top: Module, core: Option<Module>, memories: Vec<Memory<'a>>) -> Self {
        let reader = core.as_ref().unwrap_or(&top);
        assert_eq!(reader.instance_outputs().count(), memories.len(), "each memory is read once");
        Self { top, core, memories, latency: 0, interval: 1 }
    }

    pub fn modules(&self) -> impl Iterator<Item = &Module> {
        self.core.iter().chain([&self.top])
    }

    /// The ROM module's inputs other than its addresses: none, `clk`, or `clk` and `ce`.
    pub fn rom_controls(&self) -> impl Iterator<Item = &str> {
        let inputs = &self.core.as_ref().unwrap_or(&self.top).instance.inputs;
        inputs.iter().filter(|port| port.scalar).map(|port| port.name.as_str())
    }
}

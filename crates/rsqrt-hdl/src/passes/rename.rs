//! The pass that keeps signals from hiding the module's own name.

use crate::netlist::{Module, Op};

impl Module {
    /// Renames the signals that clash with the module's `name`. Ports need no renaming, as the options refuse a port's
    /// name. A table's constants start with the table's name, so a table clashes if `name` starts with that.
    pub fn renamed_to_avoid(mut self, name: &str) -> Self {
        let name = name.to_ascii_lowercase();
        for signal in &mut self.signals {
            match signal.op {
                Op::Input | Op::InstanceOutput => {}
                Op::Table(..) if name.starts_with(&signal.name) => signal.name.insert_str(0, "wire_"),
                _ if name == signal.name => signal.name += "_wire",
                _ => {}
            }
        }
        self
    }
}

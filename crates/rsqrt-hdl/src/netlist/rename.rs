//! The pass that keeps signals from hiding the module's own name.

use super::module::Module;

impl Module {
    /// Ports keep their names, which no module may have.
    pub fn avoiding(mut self, name: &str) -> Self {
        for signal in self.signals.iter_mut().filter(|signal| signal.name.eq_ignore_ascii_case(name)) {
            signal.name += "_wire";
        }
        self
    }
}

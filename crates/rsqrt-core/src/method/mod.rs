//! The methods: the ways in which a unit can compute its function. Each has a folder, and implements [`Method`].

pub(crate) mod direct;
mod interface;
pub(crate) mod newton;
mod polynomial;
mod recurrence;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;

pub use interface::Footprint;
pub(crate) use interface::Method;
pub use recurrence::{IntegerScale, Recurrence, RecurrencePlan};

use crate::cancel::{Cancel, Cancelled};
use crate::design::Design;
use crate::unit::Unit;

/// Every method. The first is the default.
pub(crate) const METHODS: &[&dyn Method] =
    &[&newton::Newton, &direct::Direct, &polynomial::Polynomial, &recurrence::DigitRecurrence];

pub(crate) fn names() -> &'static [&'static str] {
    static NAMES: LazyLock<Vec<&str>> =
        LazyLock::new(|| METHODS.iter().map(|method| method.name()).collect());
    &NAMES
}

pub(crate) fn of(design: &Design) -> &'static dyn Method {
    let name = design.rules().name();
    *METHODS.iter().find(|method| method.name() == name).expect("every design is of a listed method")
}

impl Design {
    /// The time and the memory that its unit takes to build.
    pub fn footprint(&self) -> Footprint {
        of(self).footprint(self)
    }

    /// About the most memory, in bytes, that [`Unit::compare`] takes to build other tables when a file of this many
    /// `words` doesn't match.
    pub fn diagnosis_bytes(&self, words: usize) -> usize {
        of(self).diagnosis_bytes(self, words)
    }
}

impl Unit {
    /// Computes the table of `design`. Large and tuned tables use the current rayon pool.
    pub fn new(design: Design) -> Self {
        Cancel::never(|cancel| Self::build(design, cancel))
    }

    /// Like [`new`](Self::new), but it can be cancelled. A tuned table for wide formats can take seconds.
    pub fn build(design: Design, cancel: &Cancel) -> Result<Self, Cancelled> {
        of(&design).build(design, cancel).map(Self::of)
    }
}

//! Logic that is used again in each of several clocks.

use std::ops::Range;

use super::bits::Bits;

/// Some logic, the *body*, and a *state* that it changes once in each clock. Any signal outside the body that reads the
/// state or the body sees what they hold after the last clock.
///
/// Until the pass `looped` has run, each word of the state is a plain copy of its first value. So the passes before it
/// see no feedback.
#[derive(Clone, Debug)]
pub(crate) struct Loop {
    /// The start of the names of its control signals.
    pub name: &'static str,
    pub clocks: u32,
    /// Each word of the state, which is one whole signal, and the value that the body gives it.
    pub words: Vec<[Bits; 2]>,
    /// The numbers of the state's signals and then of the body's, until the module has its registers.
    pub signals: Range<usize>,
}

/// How repeated work is spread over clocks.
#[derive(Clone, Copy, Default)]
pub(crate) struct Folding {
    /// For a recurrence that is a loop: the steps in its body. Otherwise each step has logic of its own.
    pub steps_in_loop: Option<u32>,
    /// Whether the normaliser is a loop that shifts by one place in each clock.
    pub shifts_serially: bool,
}

//! A design with its words, run on one input at a time in plain integers.

use std::sync::Arc;

use super::cells::Cells;
use super::compiled::CompiledCore;
use super::interval::ErrorInterval;
use super::layout::Layout;
use super::outcome::{Outcome, ResultError};
use super::steps::{DigitSteps, RawSteps, Steps};
use super::trace::Trace;
use crate::arithmetic::Integer;
use crate::design::{Design, Rounding};
use crate::function::{Formats, Octave, Operand, Reduced, Reduction, SpecialInput, Verdict};
use crate::rom::Rom;

/// A design with the words of its ROM, and its method's arithmetic.
#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub design: Design,
    pub formats: Formats,
    /// See [`Design::rounds_in_core`].
    pub rounds_in_core: bool,
    /// The core's layout. Without a core, it is the [plain layout](Layout::new) of the design.
    pub layout: Layout,
    pub datapath: Datapath,
    pub rom: Rom,
    pub cells: Cells,
}

#[derive(Clone, Debug)]
pub(crate) enum Datapath {
    /// The unit normalises its input, a core computes y, and y is rounded to the output format.
    Core(Arc<dyn CompiledCore>),
    /// The unit takes its input as it is.
    Raw(Arc<dyn RawSteps>),
    /// The unit finds its result bit by bit, and has no ROM.
    Digits(Arc<dyn DigitSteps>),
}

impl Model {
    pub fn with_core(design: Design, steps: impl Steps, rom: Rom) -> Self {
        Self::new(design, *steps.layout(), Datapath::Core(Arc::new(steps)), rom)
    }

    pub fn without_core(design: Design, steps: impl RawSteps + 'static, rom: Rom) -> Self {
        Self::new(design, Layout::new(&design), Datapath::Raw(Arc::new(steps)), rom)
    }

    pub fn with_digits(design: Design, steps: impl DigitSteps + 'static) -> Self {
        let rom = Rom::new(&design, Vec::new(), Vec::new());
        Self::new(design, Layout::new(&design), Datapath::Digits(Arc::new(steps)), rom)
    }

    fn new(design: Design, layout: Layout, datapath: Datapath, rom: Rom) -> Self {
        let cells =
            Cells { octaves: layout.function.core_octaves(), index_bits: layout.index_bits, sample: None };
        Self {
            design,
            formats: design.formats(),
            rounds_in_core: design.rounds_in_core(),
            layout,
            datapath,
            rom,
            cells,
        }
    }

    /// The same steps with another `rom`, for a `design` that differs at most in how its words are trimmed.
    pub fn with_rom(&self, design: Design, rom: Rom) -> Self {
        Self { design, rom, datapath: self.datapath.clone(), cells: self.cells.clone(), ..*self }
    }

    pub fn has_core(&self) -> bool {
        matches!(self.datapath, Datapath::Core(_))
    }

    #[inline]
    pub fn digits(&self) -> Option<&dyn DigitSteps> {
        if let Datapath::Digits(steps) = &self.datapath { Some(&**steps) } else { None }
    }

    /// # Panics
    /// If the unit has no core. So does each function here that takes a reduced input or a cell.
    #[inline]
    pub fn core(&self) -> &dyn CompiledCore {
        let Datapath::Core(core) = &self.datapath else { panic!("{} has no core", self.design) };
        &**core
    }

    /// From the bit pattern of an input to the bit pattern of its result.
    pub fn evaluate(&self, bits: u64) -> u64 {
        match &self.datapath {
            Datapath::Core(_) | Datapath::Digits(_) => {
                self.formats.result(bits, |octave, m| self.result_in(octave, m))
            }
            Datapath::Raw(steps) => self.evaluate_raw(&**steps, bits),
        }
    }

    /// A unit without a core finds even its special results by its steps, from the input's magnitude.
    fn evaluate_raw(&self, steps: &dyn RawSteps, bits: u64) -> u64 {
        let (formats, magnitude) = (&self.formats, self.formats.without_sign(bits));
        if formats.is_outside(bits) {
            let seen = magnitude & u64::MAX >> (63 - formats.input_bits());
            return formats.with_sign(bits, steps.result(&self.rom, seen));
        }
        if bits & formats.input.sign() != 0 && !formats.passes_sign() {
            // The hardware takes the result of zero, and sets any further bits of a float's sign or NaN itself.
            let further = formats.result(bits, |_, _| 0) ^ formats.special_result(SpecialInput::Zero);
            return steps.result(&self.rom, 0) | further;
        }
        let is_unsigned = formats.classify(bits).is_err_and(|special| !formats.keeps_sign(special));
        formats.with_sign(if is_unsigned { magnitude } else { bits }, steps.result(&self.rom, magnitude))
    }

    /// The outcome of an `input` whose result is `output`.
    #[inline(never)]
    pub fn outcome(&self, input: u64, output: u64) -> Outcome {
        let (formats, magnitude) = (&self.formats, self.formats.result_magnitude(input, output));
        let error = match formats.reduce(input) {
            _ if formats.is_outside(input) => None,
            Reduction::Finite(octave, m) => Some(self.error_of(&octave, m, magnitude - octave.base)),
            Reduction::Limited(result) if result == magnitude => {
                let [x, y] =
                    [formats.input.to_f64(formats.without_sign(input)), formats.output.to_f64(result)];
                let relative = if y.is_finite() { y / formats.function.value(x) - 1.0 } else { y };
                Some(ResultError::new(relative, Verdict::of_ulp(0.0)))
            }
            _ => None,
        };
        Outcome { output, error }
    }

    /// The result in ULP, for the input with mantissa `m`.
    #[inline]
    pub fn result_in(&self, octave: &Octave, m: u64) -> u64 {
        if self.rounds_in_core {
            return self.result(octave.reduced(m, self.layout.fraction_bits));
        }
        self.correct_and_clamp(octave, m, self.rounded_in(octave, m))
    }

    /// The result in ULP before any exact step, and before the clamp.
    #[inline]
    pub fn rounded_in(&self, octave: &Octave, m: u64) -> u128 {
        match &self.datapath {
            Datapath::Raw(steps) => (steps.result(&self.rom, m + octave.offset) - octave.base).into(),
            Datapath::Digits(steps) => steps.rounded(octave, m),
            Datapath::Core(core) => {
                self.round_in(octave, core.scalar_y(&self.rom, octave.reduced(m, self.layout.fraction_bits)))
            }
        }
    }

    /// Rounds `y` to the last place of the results of `octave`.
    #[inline]
    pub fn round_in(&self, octave: &Octave, y: u64) -> u128 {
        octave.round(y, self.layout.working_bits, self.layout.rounding != Rounding::Truncate)
    }

    #[inline]
    pub fn correct_and_clamp(&self, octave: &Octave, m: u64, rounded: u128) -> u64 {
        octave.clamp(if self.has_exact_step() { octave.correct(rounded, m) } else { rounded })
    }

    #[inline]
    pub fn has_exact_step(&self) -> bool {
        self.layout.rounding == Rounding::Correct && self.has_core()
    }

    /// Inputs of `octave` that differ only in this many low bits have the same [rounded result](Self::rounded_in).
    pub fn ignored_bits(&self, octave: &Octave) -> u32 {
        match &self.datapath {
            Datapath::Raw(steps) => steps.ignored_bits(),
            Datapath::Digits(_) => 0,
            Datapath::Core(_) => {
                octave.bits.saturating_sub(self.layout.fraction_bits - self.layout.y_ignores_bits())
            }
        }
    }

    /// The error of `result`, in ULP, for the input with mantissa `m`.
    #[inline]
    pub fn error_of(&self, octave: &Octave, m: u64, result: u64) -> ResultError {
        if self.rounds_in_core {
            let input = octave.reduced(m, self.layout.fraction_bits);
            let signed = self.layout.signed_ulp(input, result);
            let verdict = Verdict { ulp: signed.abs(), ..self.layout.verdict(input, result, signed) };
            return ResultError::new(self.layout.relative(input, signed), verdict);
        }
        let (signed, truth) = octave.truth.error(result, m);
        ResultError::new(signed / truth, octave.verdict(result, m))
    }

    #[inline]
    pub fn seed(&self, input: Reduced) -> u64 {
        self.core().scalar_seed(&self.rom, input)
    }

    #[inline]
    pub fn iterate(&self, input: Reduced, y: u64) -> u64 {
        self.core().scalar_iterations(input, y, 1)
    }

    /// The core's own result, from the `seed`.
    #[inline]
    pub fn finish(&self, input: Reduced, seed: u64) -> u64 {
        self.round(input, self.core().scalar_iterations(input, seed, self.layout.iterations))
    }

    /// The core's own result, which has p+1 fraction bits.
    #[inline]
    pub fn result(&self, input: Reduced) -> u64 {
        self.round(input, self.core().scalar_y(&self.rom, input))
    }

    #[inline]
    fn round(&self, input: Reduced, y: u64) -> u64 {
        self.layout.round(Operand::of(input, self.layout.fraction_bits), Integer::of(y)).0 as u64
    }

    /// The exact verdict on the core's own result.
    #[inline]
    pub fn verdict(&self, input: Reduced) -> Verdict {
        let significand = self.result(input);
        self.layout.verdict(input, significand, self.layout.signed_ulp(input, significand))
    }

    /// Tells whether a cell has inputs of any `input_range`. No verdict covers the other cells.
    pub fn served_cells(&self) -> impl Fn(&usize) -> bool + Sync + use<> {
        let (all, (first, count)) =
            (self.layout.cell_count(), self.formats.served_cells(self.layout.index_bits));
        move |cell| (cell + all - first) % all < count
    }

    /// The method's bound on the error of y over all inputs of a `cell`.
    pub fn y_error(&self, cell: usize) -> ErrorInterval {
        self.core().y_error(self.core().seed_error(&self.rom, cell))
    }

    pub fn trace(&self, octave: &Octave, m: u64) -> Trace {
        match &self.datapath {
            Datapath::Raw(steps) => return steps.trace(&self.rom, octave, m),
            Datapath::Digits(steps) => return steps.trace(octave, m),
            Datapath::Core(_) => {}
        }
        let (layout, input) = (&self.layout, octave.reduced(m, self.layout.fraction_bits));
        let (rom_address, seed) = (self.core().rom_address(input), self.seed(input));
        let word_count = usize::from(layout.field_count > 0) + usize::from(self.design.reads_two_words());
        let words = [false, true].into_iter().take(word_count);
        let iterates = std::iter::successors(Some(seed), |&y| Some(self.iterate(input, y)));
        Trace {
            exponent: octave.exponent,
            fraction: input.fraction,
            odd: input.odd,
            address: input.fraction >> (layout.fraction_bits - self.design.address_bits()),
            rom_address,
            words: words.map(|next| self.rom.word(rom_address, next, layout.index_bits)).collect(),
            sums: self.core().sums(&self.rom, input),
            seed,
            iterates: iterates.skip(1).take(layout.iterations as usize).collect(),
            significand: self.result_in(octave, m),
            steps: None,
        }
    }
}

//! The arithmetic and the bound of this method, as the [model](crate::model) takes them.

use super::bound::cell_errors;
use super::horner::Horner;
use super::ranges::y_range;
use crate::arithmetic::{Integer, Number, Span, Wire};
use crate::cancel::{Cancel, Cancelled};
use crate::fixed::lsb;
use crate::function::{Operand, Reduced};
use crate::model::{Cells, Core, ErrorInterval, Layout, Steps, YRange};
use crate::rom::Rom;

impl Core for Horner {
    #[inline(always)]
    fn layout(&self) -> &Layout {
        &self.layout
    }

    fn seed_error(&self, rom: &Rom, cell: usize) -> ErrorInterval {
        self.seed_errors(rom, cell)[1]
    }

    fn seed_errors(&self, rom: &Rom, cell: usize) -> [ErrorInterval; 2] {
        cell_errors(self, &self.unpack(rom.full_words()[self.address_of(cell)]), cell)
    }

    fn sums(&self, rom: &Rom, input: Reduced) -> Vec<u64> {
        let (field, x) = (self.fields_of(rom, input), Operand::of(input, self.layout.fraction_bits));
        let sum = |term| self.sum(term, |at| Integer::of(field(at)), x.mantissa).0 as u64;
        (0..=self.widths.degree).map(sum).collect()
    }
}

impl Steps for Horner {
    #[inline(always)]
    fn address<N: Number>(&self, x: Operand<N>) -> N {
        let layout = &self.layout;
        let index = x.mantissa.field(layout.cell_bits()..layout.fraction_bits);
        let has_parity = layout.function.core_octaves() > 1;
        (if has_parity { (x.odd << layout.index_bits) + index } else { index }).low(self.rom_address_bits)
    }

    #[inline(always)]
    fn seed<N: Number>(&self, field: impl Fn(usize) -> N, x: Operand<N>) -> N {
        self.y(self.sum(0, field, x.mantissa))
    }

    /// Interval arithmetic can't see through sums that wrap around, so the range of y comes from the bound.
    fn record_iterations<'a>(
        &self,
        (rom, _): (&Rom, &Cells),
        _: Operand<Wire<'a>>,
        y: Wire<'a>,
        cancel: &Cancel,
    ) -> Result<(Wire<'a>, YRange), Cancelled> {
        let (least, most, error) = y_range(self, rom, cancel)?;
        let span = Span { min: least.into(), max: most.into(), ..y.span() };
        Ok((y.narrow(span), YRange { least: least as f64 * lsb(self.layout.working_bits), error }))
    }
}

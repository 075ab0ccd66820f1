//! Ranges that follow from the table's words.

use super::{Multiplier, Span};
use crate::datapath::{Cell, Lookup, Parabola};
use crate::format::Reduced;
use crate::unit::Unit;

/// How often a cell's offsets are halved to show that its auxiliary product stays below 1.
const MAX_HALVINGS: u32 = 6;

/// The fields of a [`Circuit`](super::Circuit) with the same names, as far as the look-up goes.
pub(super) struct LookUpSpans {
    pub difference: Option<Span>,
    pub curve: Option<Span>,
    pub slope: Option<Span>,
    pub looked_up: Span,
    pub multipliers: Vec<Multiplier>,
}

impl Unit {
    pub(super) fn look_up_spans(&self) -> LookUpSpans {
        let seeder = &self.seeder;
        let (k, widen) = (seeder.offset_bits, seeder.seed_bits - seeder.word_bits);
        let values = self.cells().map(|cell| i128::from(cell.value) << widen);
        let held = LookUpSpans {
            difference: None,
            curve: None,
            slope: None,
            looked_up: Span::of(values, widen),
            multipliers: Vec::new(),
        };
        match seeder.lookup {
            Lookup::Hold => held,
            Lookup::Linear => {
                let difference =
                    Span::of(self.cells().map(|cell| i128::from(cell.value) - i128::from(cell.next)), 0);
                let ends = self.cells().map(|cell| seeder.interpolate(cell, (1 << k) - 1).into());
                LookUpSpans {
                    difference: Some(difference),
                    looked_up: Span::of(ends.chain([held.looked_up.max]), widen.saturating_sub(k)),
                    multipliers: vec![Multiplier::new("interpolation", difference, Span::field(k))],
                    ..held
                }
            }
            Lookup::Quadratic(shape) => self.parabola_spans(shape, held.looked_up),
        }
    }

    /// `values` is the range of c0, from which a parabola only ever falls.
    fn parabola_spans(&self, shape: Parabola, values: Span) -> LookUpSpans {
        let (k, widen) = (self.seeder.offset_bits, values.zeros);
        let curve = Span::of(self.cells().map(|cell| cell.curve.into()), 0);
        let zeros =
            shape.inner_point.saturating_sub(shape.slope_point.max(shape.curve_point + shape.operand_bits));
        let operands = [0, (1 << shape.operand_bits) - 1];
        let slopes = self.cells().flat_map(|cell| operands.map(|operand| shape.inner(cell, operand).into()));
        let slope = Span::of(slopes, zeros);
        let shift = k + shape.inner_point - self.seeder.seed_bits;
        let floors = self.cells().map(|cell| {
            (i128::from(cell.value) << widen) - ((i128::from(shape.inner(cell, 0)) * ((1 << k) - 1)) >> shift)
        });
        LookUpSpans {
            difference: None,
            curve: Some(curve),
            slope: Some(slope),
            looked_up: Span::of(floors.chain([values.max]), widen.min(zeros.saturating_sub(shift))),
            multipliers: vec![
                Multiplier::new("curve", curve, Span::field(shape.operand_bits)),
                Multiplier::new("slope", slope.at_least(0), Span::field(k)),
            ],
        }
    }

    fn cells(&self) -> impl Iterator<Item = Cell> {
        (0..self.rom().depth()).map(|address| self.seeder.cell(self.rom(), address))
    }

    /// No value after the auxiliary product is greater.
    pub(super) fn auxiliary_ceiling(&self) -> u128 {
        let last_offset = (1 << self.seeder.offset_bits) - 1;
        let cells = (0..self.cell_count()).map(|cell| self.cell_start(cell));
        cells.map(|first| self.ceiling_between(first, 0, last_offset, MAX_HALVINGS)).fold(0, u128::max)
    }

    /// The larger of the values at two offsets of a cell, times the operand at the second. Where
    /// that would cost an integer bit, the two halves get a closer look.
    fn ceiling_between(&self, first: Reduced, low: u64, high: u64, halvings: u32) -> u128 {
        let (seeder, cell) = (&self.seeder, self.cell(first));
        let value = seeder.interpolate(cell, low).max(seeder.interpolate(cell, high));
        let operand = seeder.modified_operand(first.fraction + (high << seeder.low_bits));
        let ceiling = (u128::from(value) * u128::from(operand)) >> (seeder.fraction_bits + 1);
        if ceiling >> seeder.seed_bits == 0 || low == high || halvings == 0 {
            return ceiling;
        }
        let middle = low.midpoint(high);
        let half = |low, high| self.ceiling_between(first, low, high, halvings - 1);
        half(low, middle).max(half(middle + 1, high))
    }
}

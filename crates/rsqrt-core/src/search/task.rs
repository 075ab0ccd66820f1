//! What all the parts of a step work with.

use super::front::Price;
use super::pricing::Pricing;
use super::screen::{Effort, Screen};
use super::sketch::{HEAD_CELLS, filled, of_cells, sketch};
use super::space::Space;
use crate::cancel::{Cancel, Cancelled};
use crate::design::{Design, Interpolation};
use crate::model::Model;

/// The trim runs of a deeper table are so small a part of its storage that a sketch leaves them out.
const MOST_FILLED_WORDS: usize = 512;
const HARD_CELLS: usize = 3;

#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub space: &'a Space,
    pub pricing: &'a Pricing,
    pub cancel: &'a Cancel,
}

impl Task<'_> {
    pub fn is_for_hardware(self) -> bool {
        self.pricing.goal.minimize.is_of_hardware()
    }

    pub fn screen(self) -> Screen {
        Screen::new(self.space.requirement, self.space.inputs, self.cancel)
    }

    /// A [`sketch`] of `design`, if that passes a glance.
    pub fn glance(
        self,
        screen: &mut Screen,
        design: Design,
        cells: usize,
        stubborn: &[usize],
        mut earlier: Option<Model>,
    ) -> Result<Option<Model>, Cancelled> {
        self.cancel.check()?;
        // A parabola is slow to tune, and most designs miss where the last few did.
        if cells <= 2 * HEAD_CELLS
            && design.interpolation() == Interpolation::Quadratic
            && 1 << design.index_bits() > HARD_CELLS
        {
            let hard = Vec::from_iter(screen.hard_indices(design).take(HARD_CELLS));
            if !screen.passes_hard_inputs(earlier.insert(of_cells(
                design,
                self.space,
                hard,
                None,
                self.cancel,
            )?)) {
                return Ok(None);
            }
        }
        let sketch = sketch(design, self.space, cells, stubborn, earlier, self.cancel)?;
        Ok(screen.passes(&sketch, Effort::Glance).then_some(sketch))
    }

    /// The smallest sketch, fit to be priced.
    pub fn head(self, design: Design) -> Result<Model, Cancelled> {
        Ok(self.for_pricing(sketch(design, self.space, HEAD_CELLS, &[], None, self.cancel)?))
    }

    /// The design of `model` with the best of these `trim_bits`, and its price.
    pub fn price(self, model: &Model, trims: &[u16]) -> Result<(Price, Design), Cancelled> {
        self.pricing.best(model, trims, self.cancel)
    }

    pub fn for_pricing(self, sketch: Model) -> Model {
        if self.fills(&sketch.design) { filled(sketch) } else { sketch }
    }

    /// Whether the price of a sketch goes by stand-ins for its other words.
    pub fn fills(self, design: &Design) -> bool {
        design.rom_depth() <= MOST_FILLED_WORDS || self.is_for_hardware()
    }
}

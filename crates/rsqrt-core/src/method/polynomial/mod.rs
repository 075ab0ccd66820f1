//! A piecewise polynomial: the top bits of the fraction pick a cell, and the cell's word holds the coefficients of a
//! polynomial in the other bits, the *offset*. `docs/polynomial.md` defines the arithmetic and the choice of words.
//!
//! | file | job |
//! |---|---|
//! | `widths`, `parameters` | the widths, their defaults and their rules |
//! | `horner`, `steps` | the arithmetic, and how the model runs it |
//! | `target`, `least_squares`, `fit`, `scan`, `build` | the words: what each input allows, and the search of each cell |
//! | `bound`, `ranges` | a bound on the error of a cell, and from it the range of y |
//! | `search` | the designs that the method offers a search |

mod bound;
mod build;
mod fit;
mod horner;
mod least_squares;
mod parameters;
mod ranges;
mod scan;
mod search;
mod steps;
mod target;
#[cfg(test)]
mod tests;
mod widths;

use std::sync::Arc;

pub(super) use parameters::Polynomial;

use super::interface::{Footprint, Method};
use crate::cancel::{Cancel, Cancelled};
use crate::candidate::{Candidates, Pricing, Space};
use crate::design::{Design, DesignError};
use crate::model::Model;
use crate::rom::Rom;

impl Method for Polynomial {
    fn build(&self, design: Design, cancel: &Cancel) -> Result<Model, Cancelled> {
        build::build(design, cancel)
    }

    fn model(&self, design: Design, rom: Rom) -> Model {
        Model::with_core(design, horner::Horner::new(&design), rom)
    }

    fn candidates(&self, space: Space, pricing: &Pricing) -> Result<Arc<dyn Candidates>, DesignError> {
        Ok(Arc::new(search::Polynomials::new(space, pricing)?))
    }

    /// The fit tries every input, and holds a second copy of the words.
    fn footprint(&self, design: &Design) -> Footprint {
        let table = Footprint::of_table(design);
        Footprint { build_bytes: 3 * table.table_bytes, is_slow: true, ..table }
    }
}

//! From a design that looks good to its real unit, proven.

use super::screen::{Effort, Screen};
use super::space::Space;
use crate::cancel::{Cancel, Cancelled};
use crate::design::Design;
use crate::model::Model;
use crate::proof::{Inputs, Requirement};
use crate::tune::{better, tuned};

/// The model of `design`, if that meets the requirement. None also if only its midpoint words would.
/// It `is_sure` if its tuned words, or else its only ones, have been proven.
pub(super) fn proven_model(
    design: Design,
    is_sure: bool,
    space: &Space,
    screen: &mut Screen,
    cancel: &Cancel,
) -> Result<Option<Model>, Cancelled> {
    let sampled = Model::sampled(design, cancel)?;
    let Some(tuned) = tuned(&sampled, cancel)? else {
        return Ok((is_sure || screen.passes(&sampled, Effort::Proof)).then_some(sampled));
    };
    if !is_sure && !screen.passes(&tuned, Effort::Proof) {
        return Ok(None);
    }
    // The words go by their worst error in ULP over all inputs. If the requirement does too, a miss settles it.
    let goes_by_ulp = space.inputs == Inputs::default() && !matches!(space.requirement, Requirement::Bits(_));
    if goes_by_ulp && !screen.clone().passes(&sampled, Effort::Proof) {
        return Ok(Some(tuned));
    }
    let model = better(Some(tuned), sampled, cancel)?;
    Ok((goes_by_ulp || screen.passes(&model, Effort::Proof)).then_some(model))
}

//! The combinations of a grid that are not designs.

use std::collections::HashMap;

use rsqrt_core::{Cancel, Design};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::problem::Result;
use crate::request::designs::Designs;

/// The most different reasons that are listed.
const MAX_REASONS: usize = 50;

/// The combinations of a grid that are not designs.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
pub struct Impossible {
    pub count: u64,
    /// The first 50 different reasons.
    pub reasons: Vec<Reason>,
}

/// Why some combinations are not designs.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Reason {
    /// The parameter at fault.
    pub parameter: String,
    pub reason: String,
    /// The number of combinations.
    pub count: u64,
}

impl Impossible {
    /// Counts the impossible combinations among `designs`, and calls `visit` with each valid design.
    pub fn count(designs: &Designs, mut visit: impl FnMut(Design), cancel: &Cancel) -> Result<Self> {
        let (mut found, mut places) = (Self::default(), HashMap::new());
        for position in 0..designs.combinations() {
            cancel.check()?;
            let Err(error) = designs.design(position).map(&mut visit) else { continue };
            found.count += 1;
            let reason = error.to_string();
            if !places.contains_key(&reason) && places.len() < MAX_REASONS {
                places.insert(reason.clone(), places.len());
                found.reasons.push(Reason {
                    parameter: error.parameter().into(),
                    reason: reason.clone(),
                    count: 0,
                });
            }
            if let Some(&place) = places.get(&reason) {
                found.reasons[place].count += 1;
            }
        }
        Ok(found)
    }
}

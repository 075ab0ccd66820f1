//! Builds a request's unit through the service's cache, as a large or tuned table can take seconds to compute.

use std::ops::Deref;
use std::sync::Arc;

use rsqrt_core::{Design, Unit};

use super::capacity::Weight;
use super::service::Service;
use crate::budget::Reservation;
use crate::problem::Result;

/// The deepest ROM whose words are quick to compute and to write.
const QUICK_DEPTH: usize = 4096;

/// Whether one pass over the design's table is quick or heavy work.
pub fn weight(design: &Design) -> Weight {
    Weight::heavy_if(design.rom_depth() > QUICK_DEPTH)
}

/// A unit with its request's reservation of memory. Work that goes on after its client has left holds both.
#[derive(Clone)]
pub struct HeldUnit {
    unit: Arc<Unit>,
    _reservation: Reservation,
}

impl Deref for HeldUnit {
    type Target = Unit;

    fn deref(&self) -> &Unit {
        &self.unit
    }
}

impl Service {
    /// Waits for memory for the unit of `design` and for `more` bytes, and then builds the unit.
    pub(super) async fn unit(self: &Arc<Self>, design: Design, more: usize) -> Result<HeldUnit> {
        self.unit_within(design, &self.capacity.reserve(design.footprint().build_bytes + more).await?).await
    }

    /// Builds the unit of `design`, for a request whose `reservation` already includes the unit's memory.
    pub(super) async fn unit_within(
        self: &Arc<Self>,
        design: Design,
        reservation: &Reservation,
    ) -> Result<HeldUnit> {
        let weight = weight(&design).max(Weight::heavy_if(design.footprint().is_slow));
        let (app, held, allowance) = (self.clone(), reservation.clone(), self.capacity.allowance());
        let build = move |cancel: &_| {
            let _held = held;
            Ok(Arc::new(Unit::build(design, cancel)?))
        };
        let work = allowance.cover_shared(async move { app.capacity.run(weight, build).await });
        let unit = allowance.compute(self.units.get(design, design.footprint().table_bytes, work)).await?;
        Ok(HeldUnit { unit, _reservation: reservation.clone() })
    }
}

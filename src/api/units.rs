//! A small cache of units, as a large or tuned table takes up to a second to compute.

use std::collections::VecDeque;
use std::ops::Deref;
use std::sync::{Arc, Mutex};

use rsqrt_core::{Design, Sampling, Unit};
use tokio::sync::OnceCell;

use super::Service;
use super::budget::Share;
use super::capacity::Weight;
use crate::footprint;
use crate::lanes::lock;
use crate::problem::Result;

const MAX_ENTRIES: usize = 128;
/// The deepest ROM whose words are quick to compute and to write.
const QUICK_DEPTH: usize = 4096;

/// Requests that ask for a unit while it is being built all wait for the same one.
type Slot = Arc<OnceCell<Arc<Unit>>>;

pub struct Units {
    /// Most recently used first.
    entries: Mutex<VecDeque<(Design, Slot)>>,
    max_bytes: usize,
}

impl Units {
    pub fn new(max_bytes: usize) -> Self {
        Self { entries: Mutex::default(), max_bytes }
    }

    fn slot(&self, design: Design) -> Slot {
        if footprint::table(&design) > self.max_bytes {
            return Slot::default();
        }
        let mut entries = lock(&self.entries);
        let position = entries.iter().position(|(known, _)| *known == design);
        let slot: Slot = position.and_then(|at| entries.remove(at)).map(|(_, slot)| slot).unwrap_or_default();
        entries.push_front((design, slot.clone()));
        let mut bytes = 0;
        let fitting = entries.iter().take(MAX_ENTRIES).take_while(|(design, _)| {
            bytes += footprint::table(design);
            bytes <= self.max_bytes
        });
        let keep = fitting.count();
        entries.truncate(keep);
        slot
    }
}

/// The weight of one pass over a unit's table.
pub fn weight(design: &Design) -> Weight {
    Weight::heavy_if(design.rom_depth() > QUICK_DEPTH)
}

/// A unit with its request's share of memory. Work that goes on after its client has left holds both.
#[derive(Clone)]
pub struct HeldUnit {
    unit: Arc<Unit>,
    _share: Share,
}

impl Deref for HeldUnit {
    type Target = Unit;

    fn deref(&self) -> &Unit {
        &self.unit
    }
}

impl Service {
    /// The unit of `design`, once there is memory for it and for `more` bytes.
    pub(super) async fn unit(&self, design: Design, more: usize) -> Result<HeldUnit> {
        self.unit_within(design, &self.capacity.reserve(footprint::unit(&design) + more).await?).await
    }

    /// The same for a request whose `share` already allows for the unit.
    pub(super) async fn unit_within(&self, design: Design, share: &Share) -> Result<HeldUnit> {
        let weight = weight(&design).max(Weight::heavy_if(design.sampling() == Sampling::Tuned));
        let held = share.clone();
        let build = move |_: &_| {
            let _held = held;
            Ok(Arc::new(Unit::new(design)))
        };
        let slot = self.units.slot(design);
        let unit = slot.get_or_try_init(|| self.capacity.run(weight, build)).await?;
        Ok(HeldUnit { unit: unit.clone(), _share: share.clone() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn design(address_bits: u32, word_bits: u32) -> Design {
        format!("address_bits={address_bits}&word_bits={word_bits}&iterations=1").parse().unwrap()
    }

    #[test]
    fn the_least_recently_used_units_leave_when_the_bytes_run_out() {
        let units = Units::new(64 << 20);
        let (kept, dropped) = (units.slot(design(20, 10)), units.slot(design(20, 11)));
        for word_bits in 12..20 {
            assert!(Arc::ptr_eq(&kept, &units.slot(design(20, 10))));
            units.slot(design(20, word_bits));
        }
        assert_eq!(lock(&units.entries).len(), 4, "four tables of 16 MiB fit");
        assert!(!Arc::ptr_eq(&dropped, &units.slot(design(20, 11))));
    }
}

//! A small cache of units, as a large or tuned table takes up to a second to compute.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex};

use rsqrt_core::{Design, Sampling, Unit};
use tokio::sync::OnceCell;

use super::Service;
use super::capacity::Weight;
use crate::lanes::lock;
use crate::problem::Result;

const MAX_BYTES: usize = 64 << 20;
const MAX_ENTRIES: usize = 128;
/// The deepest ROM whose words are quick to compute and to write.
const QUICK_DEPTH: usize = 4096;

/// Requests that ask for a unit while it is being built all wait for the same one.
type Slot = Arc<OnceCell<Arc<Unit>>>;

/// Most recently used first.
#[derive(Default)]
pub struct Units(Mutex<VecDeque<(Design, Slot)>>);

impl Units {
    fn slot(&self, design: Design) -> Slot {
        let mut entries = lock(&self.0);
        let position = entries.iter().position(|(known, _)| *known == design);
        let slot: Slot = position.and_then(|at| entries.remove(at)).map(|(_, slot)| slot).unwrap_or_default();
        entries.push_front((design, slot.clone()));
        let mut bytes = 0;
        let fitting = entries.iter().take(MAX_ENTRIES).take_while(|(design, _)| {
            bytes += memory(design);
            bytes <= MAX_BYTES
        });
        let keep = fitting.count();
        entries.truncate(keep);
        slot
    }
}

/// The bytes of a unit's table.
pub fn memory(design: &Design) -> usize {
    design.rom_depth() * size_of::<u128>()
}

/// The weight of one pass over a unit's table.
pub fn weight(design: &Design) -> Weight {
    Weight::heavy_if(design.rom_depth() > QUICK_DEPTH)
}

impl Service {
    pub(super) async fn unit(&self, design: Design) -> Result<Arc<Unit>> {
        let weight = weight(&design).max(Weight::heavy_if(design.sampling() == Sampling::Tuned));
        let build = || self.capacity.run(weight, move |_| Ok(Arc::new(Unit::new(design))));
        self.units.slot(design).get_or_try_init(build).await.cloned()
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
        let units = Units::default();
        let (kept, dropped) = (units.slot(design(20, 10)), units.slot(design(20, 11)));
        for word_bits in 12..20 {
            assert!(Arc::ptr_eq(&kept, &units.slot(design(20, 10))));
            units.slot(design(20, word_bits));
        }
        assert_eq!(lock(&units.0).len(), 4, "four tables of 16 MiB fit");
        assert!(!Arc::ptr_eq(&dropped, &units.slot(design(20, 11))));
    }
}

//! The stages of `pipeline=full`: around the ROM and each multiplier. Released latencies follow from these rules.

use crate::netlist::{Module, Op};

/// The most adders that a value passes through in one stage.
const MAX_ADDERS: u32 = 2;

impl Module {
    /// Gives each signal a stage. `inner` is the submodule if that is the core. The ROM takes one stage.
    ///
    /// Signals keep their order, and no signal goes in an earlier stage than the signal before it. So a product takes a
    /// stage even if none of its bits is read. The rows of a product in logic take one stage together, and so does
    /// each group of `steps_per_stage` steps of a recurrence.
    pub fn staged(mut self, inner: Option<&Self>, steps_per_stage: u32) -> Self {
        let inner_stages = inner.map_or(1, |inner| inner.stages);
        // `adders` has, for each signal, the number of adders on the longest path to it within its stage.
        let (mut now, mut has_logic, mut adders) = (0, false, Vec::new());
        for id in 0..self.signals.len() {
            let sources = Vec::from_iter(self.signals[id].op.reads().sources());
            let ready = sources.iter().map(|&source| self.signals[source].ready()).max().unwrap_or(0);
            let in_this_stage = sources.iter().filter(|&&source| self.signals[source].stage == now);
            let op = &self.signals[id].op;
            let own = u32::from(matches!(op, Op::Sum(_)));
            let mut path = own + in_this_stage.map(|&source| adders[source]).max().unwrap_or(0);
            let product_at = |id: usize| self.signals.get(id).map(|it| &it.product);
            let is_row = !self.signals[id].product.is_empty() && !matches!(op, Op::Product(..));
            let [is_first, is_last] =
                [id.wrapping_sub(1), id + 1].map(|next| product_at(next) != product_at(id));
            let group_at = |id: usize| self.signals.get(id).map_or(0, |it| it.step.div_ceil(steps_per_stage));
            let starts_stage = match op {
                _ if group_at(id) != group_at(id.wrapping_sub(1)) => has_logic,
                _ if group_at(id) > 0 => false,
                _ if is_row => is_first && has_logic,
                Op::Product(..) => has_logic,
                Op::InstanceOutput => has_logic && inner.is_some(),
                _ => path > MAX_ADDERS,
            };
            if ready > now || starts_stage {
                (now, has_logic, path) = (ready.max(now + 1), false, own);
            }
            adders.push(path);
            self.signals[id].stage = now;
            match self.signals[id].op {
                _ if is_row => now += u32::from(is_last),
                Op::Input | Op::Copy(_) | Op::Not(_) => {}
                Op::Product(..) => (self.signals[id].latency, now) = (1, now + 1),
                Op::InstanceOutput => {
                    (self.signals[id].latency, has_logic) = (inner_stages, true);
                    self.instance.stages = now..now + inner_stages;
                }
                Op::Sum(_) | Op::Flag(_) | Op::Select(..) | Op::Table(..) => has_logic = true,
            }
        }
        // An output that comes straight from the submodule is ready only after all of the submodule's stages.
        let outputs = self.outputs.iter().flat_map(|port| port.wires.sources());
        let stages = outputs.map(|id| self.signals[id].ready()).fold(now + 1, u32::max);
        Self { stages, ..self }
    }
}

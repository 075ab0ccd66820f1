//! Chooses how a unit's work is spread over clocks: the smallest form that keeps a goal's limits.

use rsqrt_core::{Cancel, Cancelled, Goal, Minimize, Resources, Unit};

use crate::options::RtlOptions;
use crate::{area, logic, resources};

/// A search puts at most this many steps of a recurrence into a clock. It knows no clock rate, and each step slows the clock.
const MOST_STEPS_PER_CLOCK: u32 = 4;

/// The best form of `unit`, if the `options` and the `goal` leave any choice.
pub(crate) fn best_for(
    unit: &Unit,
    options: &RtlOptions,
    goal: &Goal,
    cancel: &Cancel,
) -> Result<Option<RtlOptions>, Cancelled> {
    let is_recurrence = unit.design().is_recurrence();
    let serial = options
        .made_serial()
        .filter(|_| goal.allows_serial() && (is_recurrence || sharing_may_pay(unit, options, goal)));
    if serial.is_none() && !is_recurrence {
        return Ok(None);
    }
    let mut forms = Vec::from_iter([options.clone()].into_iter().chain(serial));
    if is_recurrence {
        let with_normalizers = forms.iter().flat_map(RtlOptions::with_each_normalizer);
        forms = with_normalizers.map(|form| with_enough_steps(unit, form, goal)).collect();
    }
    // A rank takes as long as a price, and a lone form needs none.
    if forms.len() == 1 {
        return Ok(forms.pop());
    }
    let ranked = forms.into_iter().map(|form| Ok((rank(unit, &form, goal, cancel)?, form)));
    let best = ranked.collect::<Result<Vec<_>, _>>()?.into_iter().min_by_key(|&(rank, _)| rank);
    Ok(best.map(|(_, form)| form))
}

/// Whether one shared DSP block could lower the cost, or help to keep a limit. Area counts every product either way.
fn sharing_may_pay(unit: &Unit, options: &RtlOptions, goal: &Goal) -> bool {
    let counts_blocks = match goal.minimize {
        Minimize::Area => false,
        Minimize::DspBlocks => true,
        _ => options.dsp_limit().is_some(),
    };
    let has_hard_limit = goal.max_dsp_blocks.is_some_and(|most| most > 0) && options.dsp_limit().is_none();
    (counts_blocks || has_hard_limit || goal.counts_resources()) && !unit.cost().multipliers.is_empty()
}

/// The `form` with the fewest steps in each clock that keep the limits on clocks, or else with the most.
fn with_enough_steps(unit: &Unit, mut form: RtlOptions, goal: &Goal) -> RtlOptions {
    let is_late = |form: &RtlOptions| {
        let netlist = logic::netlist(unit, form);
        goal.max_latency.is_some_and(|most| netlist.latency > most)
            || goal.excess_interval(netlist.interval) > 0
    };
    let may_grow = !form.pins_steps_per_clock() && goal.max_latency.or(goal.max_interval).is_some();
    while may_grow
        && form.steps_per_clock() < MOST_STEPS_PER_CLOCK
        && let Some(quicker) = form.with_more_steps_per_clock().filter(|_| is_late(&form))
    {
        form = quicker;
    }
    form
}

/// How far a form is over the limits, the DSP blocks that the goal counts against it, and its size. The least is best.
fn rank(unit: &Unit, form: &RtlOptions, goal: &Goal, cancel: &Cancel) -> Result<(u32, u32, u64), Cancelled> {
    let placed =
        goal.counts_resources().then(|| resources::best_for(unit, form, goal, cancel)).transpose()?;
    let netlist = logic::netlist(unit, placed.as_ref().map_or(form, |choice| &choice.options));
    let only_blocks = || {
        let mut taken = Resources::default();
        taken.dsp_blocks = logic::product_sizes(&netlist, form).iter().map(|product| product.blocks).sum();
        taken
    };
    let taken = placed.map_or_else(only_blocks, |choice| choice.resources);
    let blocks = match goal.minimize {
        Minimize::Resources | Minimize::Area => 0,
        Minimize::DspBlocks => taken.dsp_blocks + logic::blocks_moved_to_logic(unit, form),
        _ => logic::blocks_moved_to_logic(unit, form),
    };
    let size = match goal.minimize {
        Minimize::Resources => taken.size,
        _ => area::of_unit(unit, form, cancel)?.into(),
    };
    Ok((goal.excess(&taken, netlist.latency) + goal.excess_interval(netlist.interval), blocks, size))
}

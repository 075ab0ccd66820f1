//! Which octaves decide whether a unit meets a requirement. The others must pass if a finer octave passes.

use crate::design::Rounding;
use crate::fixed::pow2;
use crate::function::{InputInterval, Octave};
use crate::model::SAFETY;
use crate::requirement::Requirement;

/// The `octaves` without those that must pass if the rest do.
///
/// An input has the y of the same reduced input in any other octave. If that one passes and is not clamped, y is at most
/// the limit and one rounding away from the true value. In an octave with fewer places, that error counts for less. And a
/// faithful result stays faithful if it is truncated further.
pub(crate) fn deciding(
    octaves: &[InputInterval],
    rounding: Rounding,
    requirement: Requirement,
) -> Vec<InputInterval> {
    let limit = requirement.limit_ulp(0.0) + f64::from(rounding == Rounding::Correct);
    let own_error = if rounding == Rounding::Truncate { 1.0 } else { 0.5 };
    let is_unclamped =
        |it: &Octave| it.least == 0 && pow2(it.places) + limit + 1.0 < it.most as f64 * (1.0 - SAFETY);
    let finest = [false, true].map(|odd| {
        let whole = octaves.iter().filter(|it| it.is_whole()).map(|it| it.octave);
        whole.filter(|it| it.is_odd() == odd && is_unclamped(it)).max_by_key(|it| (it.bits, it.places))
    });
    let has_fixed_limit = requirement.relative_limit() == 0.0 && requirement.limit_ulp(0.0) >= 0.5;
    let stays_faithful = requirement == Requirement::Faithful && rounding == Rounding::Truncate;
    let follows = |it: &Octave| {
        finest[usize::from(it.is_odd())].is_some_and(|fine| {
            let shrinks_enough =
                (limit + own_error) * pow2((it.places - fine.places).clamp(-100, 1)) + own_error < limit;
            it.bits <= fine.bits && (shrinks_enough || (stays_faithful && it.places < fine.places))
        })
    };
    octaves.iter().copied().filter(|it| !(has_fixed_limit && follows(&it.octave))).collect()
}

//! Plots the least and greatest error of a design's seed and result, across its inputs.

use plotters::prelude::*;
use rsqrt_core::{Cancel, Parameter, ProfileBin, Unit};

use super::canvas::{self, Chart, Heading};
use super::caption;
use super::notation::{number, power_of_two};
use super::palette::{Colour, LIMIT, MUTED, SERIES};
use super::scale::{Scale, Spacing, extent};
use crate::problem::Result;
use crate::report::saturation::Overflow;
use crate::request::coverage::Coverage;

/// The width that one label of the x axis needs.
const PIXELS_PER_TICK: usize = 80;
const SEED_HEIGHT: u32 = 170;
const RESULT_HEIGHT: u32 = 220;

/// The least and the greatest error in each bin.
type Band = Vec<(f64, f64)>;

pub fn accuracy(unit: &Unit, coverage: &Coverage, width: u32, cancel: &Cancel) -> Result<String> {
    let (design, range) = (unit.design(), coverage.text(unit.design()));
    let bins = match &coverage.range {
        Some(range) => unit.error_profile_within(range.values, cancel),
        None => unit.error_profile(cancel),
    }?;
    let inputs = Scale::inputs(bins[0].from, bins[bins.len() - 1].to, width as usize / PIXELS_PER_TICK);
    let (seed, result): (Band, Band) = bins.iter().map(|bin| (bin.seed, bin.result)).unzip();
    let ((seed_least, seed_most), (least, most)) = (ends(&seed), ends(&result));

    let exponent = seed_most.max(-seed_least).max(f64::MIN_POSITIVE).log2().floor() as i32;
    let step = f64::from(exponent).exp2();
    let seed: Band = seed.into_iter().map(|(least, most)| (least / step, most / step)).collect();
    let seed_scale =
        Scale::around(Spacing::Linear, (seed_least.min(0.0) / step, seed_most.max(0.0) / step), 6);
    let result_scale = Scale::around(Spacing::Linear, (least.min(-1.1), most.max(1.1)), 7);
    let gutter = seed_scale.label_length().max(result_scale.label_length());

    let method = if coverage.inputs().can_try_all(design) { "Every input" } else { "Sampled inputs" };
    let among = if coverage.range.is_some() { " in the range" } else { "" };
    let mut summary =
        format!("{method}{among}: the result is off by {} to {} ULP.", number(least, 5), number(most, 5));
    if let Some(Overflow { saturation, .. }) = Overflow::of(design, coverage.range.as_ref()) {
        summary += &format!(" {saturation} saturate, which counts as no error.");
    }
    let query = design.to_string();
    let notes = [caption::designs([&*query].into_iter()), summary];
    let across = match (range == "(0,inf)", design.passes_sign()) {
        (true, false) => "every positive input".into(),
        (true, true) => "every |x|".into(),
        (false, false) => range.clone(),
        (false, true) => format!("|x| in {range}"),
    };
    let heading = Heading::new(format!("Error across {across}"), &notes, width);
    let attributes = format!(" data-design=\"{}\"", canvas::escape(&query));
    heading.above((width, SEED_HEIGHT + RESULT_HEIGHT), &attributes, |area| {
        let (top, bottom) = area.split_vertically(SEED_HEIGHT);
        let title = format!(
            "{}, relative (× {})",
            if design.is_recurrence() {
                "result"
            } else if design.get(Parameter::Degree).is_some() {
                "core"
            } else if design.normalize() {
                "seed"
            } else {
                "word"
            },
            power_of_two(exponent)
        );
        let mut chart = canvas::chart(&top, (inputs.clone(), ""), (seed_scale, &title), gutter)?;
        draw_band(&mut chart, &bins, &seed, SERIES[2])?;

        let input = (inputs, "input x");
        let mut chart = canvas::chart(&bottom, input, (result_scale, "result (ULP)"), gutter)?;
        draw_band(&mut chart, &bins, &result, SERIES[0])?;
        // On a wider scale these lines would run together.
        for (ulp, label, colour, widest) in [(1.0, "faithful", LIMIT, 40.0), (0.5, "", MUTED, 8.0)] {
            if most - least < widest {
                canvas::limit(&mut chart, ulp, label, colour)?;
                canvas::limit(&mut chart, -ulp, "", colour)?;
            }
        }
        Ok(String::new())
    })
}

fn ends(band: &Band) -> (f64, f64) {
    extent(band.iter().flat_map(|&(least, most)| [least, most])).expect("a profile has bins")
}

/// Draws each bin as a flat step. The outline keeps the band visible where it is thinner than a pixel.
fn draw_band(chart: &mut Chart<'_, '_>, bins: &[ProfileBin], band: &Band, colour: Colour) -> Result<()> {
    let steps = bins.iter().zip(band);
    let upper = steps.clone().flat_map(|(bin, &(_, most))| [(bin.from, most), (bin.to, most)]);
    let lower = steps.rev().flat_map(|(bin, &(least, _))| [(bin.to, least), (bin.from, least)]);
    let mut outline: Vec<_> = upper.chain(lower).collect();
    outline.dedup_by_key(|point| chart.backend_coord(point));
    chart.draw_series([Polygon::new(outline.clone(), colour.rgb().mix(0.3))])?;
    chart.draw_series([PathElement::new(outline, colour.rgb())])?;
    Ok(())
}

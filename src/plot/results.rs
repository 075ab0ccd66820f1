//! Plots a job's rows, one quantity against another.

use plotters::prelude::*;

use super::canvas::{self, Area, Chart, Heading, escape};
use super::caption;
use super::notation::{number, power_of_two};
use super::palette::{LIMIT, MUTED, SERIES};
use super::scale::extent;
use super::series::{self, Legend, Series};
use super::shown::{Point, ShownRows};
use super::subject::Subject;
use crate::problem::Result;
use crate::report::saturation::percent;

/// The width that one label of the x axis needs.
const PIXELS_PER_TICK: usize = 56;
const CHART_HEIGHT: u32 = 340;
const MAX_DODGE: i32 = 6;

pub fn results(rows: &ShownRows, is_partial: bool, width: u32) -> Result<String> {
    let (Subject { x, y, .. }, points) = (&rows.subject, rows.points());
    let common = series::common(&points);
    let all = series::split(&points, &common, &rows.subject);
    let is_whole = points.len() as u64 == rows.plottable;
    let notes =
        [caption::designs(points.iter().map(|point| &*point.query)), summary(rows, points.len(), is_partial)];
    let (x_label, y_label) = (x.label(), y.label());
    let heading = Heading::new(caption::capitalised(&format!("{y_label} against {x_label}")), &notes, width);
    let legend = Legend::new(&all, width);

    let ends = |value: fn(&&Point) -> f64| extent(points.iter().map(value)).unwrap_or((0.0, 1.0));
    let x_scale = x.scale(ends(|point| point.x), (width as usize / PIXELS_PER_TICK).min(12));
    let y_scale = y.scale(ends(|point| point.y), 9);
    let attributes = format!(" data-x=\"{}\" data-y=\"{}\"", x.name(), y.name());
    heading.above((width, CHART_HEIGHT + legend.height()), &attributes, |area| {
        let ((top, bottom), gutter) = (area.split_vertically(CHART_HEIGHT), y_scale.label_length());
        let mut chart = canvas::chart(&top, (x_scale, &x_label), (y_scale, &y_label), gutter)?;
        draw_guides(&mut chart, rows)?;
        legend.draw(&bottom)?;
        let dodge = if x.is_measure() { 0 } else { dodge(&chart, &points, all.len()) };
        let mut targets = String::new();
        for (index, series) in all.iter().enumerate() {
            let shift = (2 * index as i32 + 1 - all.len() as i32) * dodge / 2;
            let places = series.points.iter().map(|point| chart.backend_coord(&(point.x, point.y)));
            let places: Vec<_> = places.map(|(across, down)| (across + shift, down)).collect();
            draw_series(&top, index, &places, is_whole && !x.is_measure() && series.is_curve())?;
            targets += &hover_targets(&rows.subject, &common, series, &places);
        }
        Ok(targets)
    })
}

/// The horizontal offset in pixels between series at one value of a parameter, so that equal results don't hide each
/// other. Together the offsets take at most half the distance to the next value.
fn dodge(chart: &Chart<'_, '_>, points: &[&Point], series: usize) -> i32 {
    let mut columns: Vec<_> = points.iter().map(|point| chart.backend_coord(&(point.x, point.y)).0).collect();
    columns.sort_unstable();
    let gaps = columns.windows(2).map(|pair| pair[1] - pair[0]).filter(|&gap| gap > 0);
    gaps.map(|gap| gap / (2 * series as i32)).fold(MAX_DODGE, i32::min)
}

fn summary(rows: &ShownRows, shown: usize, is_partial: bool) -> String {
    let ShownRows { plottable, lacking, subject, .. } = rows;
    let so_far = if is_partial { " so far" } else { "" };
    let mut text = match plottable {
        0 => format!("No designs{so_far}."),
        1 => format!("1 design{so_far}."),
        &all if all == shown as u64 => format!("{all} designs{so_far}."),
        all => format!("{shown} of the {all} designs{so_far}."),
    };
    if let Some(caption) = &rows.caption {
        text += &format!(" {caption}");
    }
    if rows.is_sampled {
        text += " Inputs are sampled.";
    }
    if let Some(range) = &rows.range {
        text += &format!(" Only x in {range} is judged.");
    }
    if rows.saturated_share > 0.0 {
        text += &format!(" Up to {} of the inputs saturate.", percent(rows.saturated_share));
    }
    if *lacking > 0 {
        text += &format!(" Left out for lack of a value: {lacking}.");
    }
    if let Some(power) = subject.tolerance_log2.filter(|_| subject.y.needs_convergence()) {
        text += &format!(" The tolerance is {}.", power_of_two(power));
    }
    if rows.front.as_ref().is_some_and(|front| front.len() > 1) {
        text += " The line is the Pareto front.";
    }
    text
}

/// Draws the limit for the y axis, such as 1 ULP, and the Pareto front as a staircase.
fn draw_guides(chart: &mut Chart<'_, '_>, rows: &ShownRows) -> Result<()> {
    match (rows.subject.y.name(), rows.subject.tolerance_log2) {
        ("max_ulp", _) => canvas::limit(chart, 1.0, "faithful", LIMIT)?,
        ("mean_error_1", Some(power)) => canvas::limit(chart, f64::from(power).exp2(), "tolerance", LIMIT)?,
        _ => {}
    }
    let steps = rows.front.as_deref().unwrap_or_default().windows(2);
    let corners: Vec<_> =
        steps.flat_map(|p| [(p[0].x, p[0].y), (p[1].x, p[0].y), (p[1].x, p[1].y)]).collect();
    chart.draw_series((!corners.is_empty()).then(|| PathElement::new(corners, MUTED.rgb())))?;
    Ok(())
}

/// `places` are in the pixels of the whole document.
fn draw_series(area: &Area<'_>, index: usize, places: &[(i32, i32)], joined: bool) -> Result<()> {
    let (left, top) = area.get_base_pixel();
    let places: Vec<_> = places.iter().map(|(across, down)| (across - left, down - top)).collect();
    if joined {
        area.draw(&PathElement::new(places.clone(), SERIES[index].rgb().mix(0.75).stroke_width(2)))?;
    }
    places.into_iter().try_for_each(|place| series::marker(area, index, place))
}

/// Invisible circles that give each point its design's query string, and a tooltip with what sets that design apart.
fn hover_targets(
    Subject { x, y, .. }: &Subject,
    common: &[&str],
    series: &Series<'_>,
    places: &[(i32, i32)],
) -> String {
    let target = |(point, (across, down)): (&&Point, &(i32, i32))| {
        let values = format!("{}: {}; {}: {}", x.label(), number(point.x, 5), y.label(), number(point.y, 5));
        let own = caption::parameters(point.pairs().filter(|pair| !common.contains(pair)));
        let (query, design) = (escape(&point.query), escape(&own));
        format!(
            "<circle cx=\"{across}\" cy=\"{down}\" r=\"6\" fill-opacity=\"0\" data-query=\"{query}\">\
             <title>{values}\n{design}</title></circle>\n"
        )
    };
    series.points.iter().zip(places).map(target).collect()
}

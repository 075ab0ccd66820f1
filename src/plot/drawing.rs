//! Draws a unit as a column of boxes: its ports, its ROM and its multipliers, or its recurrence.

use std::ops::Range;

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use rsqrt_core::{Cancel, NumberFormat, Unit};
use rsqrt_hdl::{Part, PartKind, Pipeline, RtlCost, RtlOptions, outline};

use super::canvas::{self, Area, Heading, MARGIN};
use super::palette::{Colour, GRID, INK, MUTED, SERIES};
use crate::problem::Result;

const WIDTH: u32 = 320;
/// The left and right edges of a box. Arrows that pass a box run to the left of it.
const LEFT: i32 = 66;
const RIGHT: i32 = WIDTH as i32 - MARGIN;
const HEIGHT: i32 = 50;
const PITCH: i32 = HEIGHT + 18;
const PADDING: i32 = 8;

pub fn drawing(unit: &Unit, options: &RtlOptions, cancel: &Cancel) -> Result<String> {
    let (cost, mut parts) = (RtlCost::measure(unit, options, cancel)?, outline(unit, options));
    drop_wrong_block_counts(&mut parts, cost.dsp_blocks);
    let stages = if cost.latency > 0 { count(cost.latency, "stage") } else { "No registers".into() };
    let in_turns =
        if options.pipeline() == Pipeline::Shared && cost.dsp_blocks > 0 { ", in turns" } else { "" };
    let summary = format!("{stages}; {}{in_turns}.", count(cost.dsp_blocks, "DSP block"));
    let heading =
        Heading::new("The unit".into(), &[summary, "Adders and shifters lie on the arrows.".into()], WIDTH);
    heading.above((WIDTH, (top(parts.len()) - 4) as u32), "", |area| {
        for (row, part) in parts.iter().enumerate() {
            draw_part(area, top(row), unit, part, cost.latency)?;
        }
        draw_arrows(area, &parts).map(|()| String::new())
    })
}

/// The outline counts a block for every tile, but on a device synthesis builds a small tile in logic. If the parts' counts
/// therefore miss the `total`, only the total is shown.
fn drop_wrong_block_counts(parts: &mut [Part], total: u32) {
    let counts = Vec::from_iter(parts.iter_mut().filter_map(|part| match &mut part.kind {
        PartKind::Multiplier { dsp_blocks, .. } => Some(dsp_blocks),
        _ => None,
    }));
    if counts.iter().map(|count| **count).sum::<u32>() != total {
        counts.into_iter().for_each(|count| *count = 0);
    }
}

fn top(row: usize) -> i32 {
    6 + PITCH * row as i32
}

fn count(number: u32, thing: &str) -> String {
    format!("{number} {thing}{}", if number == 1 { "" } else { "s" })
}

/// A part's title, its size and its colour.
fn describe(unit: &Unit, kind: &PartKind) -> (String, String, Colour) {
    let port = |title: &str, format: NumberFormat| {
        (title.into(), format!("{format}, {}", count(format.width(), "bit")), MUTED)
    };
    match kind {
        PartKind::Input => port("x", unit.design().input_format()),
        PartKind::Rom { banks, depth, width, .. } => {
            let banks = if *banks > 1 { format!("{banks} banks of ") } else { String::new() };
            ("ROM".into(), format!("{banks}{depth} words of {}", count(*width, "bit")), SERIES[1])
        }
        PartKind::Multiplier { name, widths: [a, b], dsp_blocks, .. } => {
            let blocks = (*dsp_blocks > 0).then(|| format!(", {}", count(*dsp_blocks, "DSP block")));
            (format!("× {name}"), format!("{a} × {b} bits{}", blocks.unwrap_or_default()), SERIES[0])
        }
        PartKind::Recurrence { steps, built, .. } => {
            let form = if built < steps { format!("in a loop, {built} a clock") } else { "unrolled".into() };
            ("Recurrence".into(), format!("{} {form}", count(*steps, "step")), SERIES[2])
        }
        _ => port(&format!("y = {}", unit.design().function().formula()), unit.design().output_format()),
    }
}

fn draw_part(area: &Area<'_>, top: i32, unit: &Unit, part: &Part, latency: u32) -> Result<()> {
    let ((title, size, colour), Range { start, end }) = (describe(unit, &part.kind), part.stages.clone());
    area.draw(&Rectangle::new([(LEFT, top), (RIGHT, top + HEIGHT)], colour.rgb()))?;
    area.draw_text(&title, &canvas::text(INK), (LEFT + PADDING, top + PADDING))?;
    area.draw_text(&size, &canvas::text(MUTED), (LEFT + PADDING, top + PADDING + 17))?;
    if start == end {
        return Ok(());
    }
    let when =
        if end - start == 1 { format!("stage {end}") } else { format!("stages {}–{end}", start + 1) };
    let style = canvas::text(MUTED).pos(Pos::new(HPos::Right, VPos::Top));
    area.draw_text(&when, &style, (RIGHT - PADDING, top + PADDING))?;
    // Draw a cell for each pipeline stage of the unit, and colour the stages that this part spans.
    let edge = |stage: u32| LEFT + PADDING + (RIGHT - LEFT - 2 * PADDING + 1) * stage as i32 / latency as i32;
    for stage in 0..latency {
        let fill = if part.stages.contains(&stage) { colour } else { GRID };
        let corners =
            [(edge(stage), top + HEIGHT - 9), ((edge(stage + 1) - 1).max(edge(stage) + 1), top + HEIGHT - 5)];
        area.draw(&Rectangle::new(corners, fill.rgb().filled()))?;
    }
    Ok(())
}

/// An arrow to the next box goes straight down. A part's other arrows branch off one vertical track at the left.
fn draw_arrows(area: &Area<'_>, parts: &[Part]) -> Result<()> {
    let readers =
        |source: usize| (source + 1..parts.len()).filter(move |&it| parts[it].sources.contains(&source));
    // For each track, from the boxes outward: the first row at which it is in use. Later parts get the nearer tracks.
    let (mut tracks, mut routes) = (Vec::<usize>::new(), Vec::new());
    for source in (0..parts.len()).rev() {
        let Some(last) = readers(source).next_back().filter(|&last| last > source + 1) else { continue };
        let track = tracks.iter().position(|&taken| taken >= last).unwrap_or(tracks.len());
        tracks.resize(tracks.len().max(track + 1), 0);
        tracks[track] = source;
        routes.push((source, track as i32));
    }
    let (line, gap) = (MUTED.rgb(), ((LEFT - MARGIN - 6) / tracks.len().max(1) as i32).clamp(1, 12));
    for (source, track) in routes {
        let (x, from) = (LEFT - 8 - gap * (track + 1), top(source) + HEIGHT - 12);
        for to in readers(source).filter(|&it| it > source + 1).map(|it| top(it) + 14) {
            area.draw(&PathElement::new([(LEFT, from), (x, from), (x, to), (LEFT, to)], line))?;
            area.draw(&Polygon::new([(LEFT, to), (LEFT - 6, to - 3), (LEFT - 6, to + 3)], line.filled()))?;
            area.draw(&Circle::new((x, to), 2, line.filled()))?;
        }
    }
    for row in (1..parts.len()).filter(|&row| parts[row].sources.contains(&(row - 1))) {
        let (x, to) = (LEFT.midpoint(RIGHT), top(row));
        area.draw(&PathElement::new([(x, to - PITCH + HEIGHT), (x, to)], line))?;
        area.draw(&Polygon::new([(x, to), (x - 3, to - 6), (x + 3, to - 6)], line.filled()))?;
    }
    Ok(())
}

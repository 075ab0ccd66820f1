//! Sorts a plot's points into series, and draws their markers and legend.

use plotters::prelude::*;

use super::canvas::{self, Area, CHARACTER_WIDTH, LINE_HEIGHT, MARGIN};
use super::caption;
use super::palette::{INK, SERIES};
use super::shown::Point;
use super::subject::Subject;
use crate::problem::Result;

/// A label with more parameters would not fit in the legend.
const MAX_LABEL_PARAMETERS: usize = 3;
/// The room for a marker before its label in the legend.
const KEY_WIDTH: i32 = 16;

pub struct Series<'a> {
    label: String,
    /// By rising x.
    pub points: Vec<&'a Point>,
}

/// The `name=value` pairs that every point has.
pub fn common<'a>(points: &[&'a Point]) -> Vec<&'a str> {
    let pairs = points.first().into_iter().flat_map(|point| point.pairs());
    pairs.filter(|pair| points.iter().all(|point| point.pairs().any(|other| other == *pair))).collect()
}

/// Makes a series for each combination of the swept parameters. If there are too few colours, it uses fewer parameters.
pub fn split<'a>(points: &[&'a Point], common: &[&str], subject: &Subject) -> Vec<Series<'a>> {
    let separates = |pair: &&str| {
        !common.contains(pair) && pair.split_once('=').is_some_and(|(name, _)| subject.separates(name))
    };
    let mut keys: Vec<Vec<_>> =
        points.iter().map(|point| point.pairs().filter(separates).collect()).collect();
    // A query leaves out the default function, but a legend that names the others must name it too.
    let names_function = |key: &[&str]| key.iter().any(|pair| pair.starts_with("function="));
    if keys.iter().any(|key| names_function(key)) {
        keys.iter_mut().filter(|key| !names_function(key)).for_each(|key| key.insert(0, "function=rsqrt"));
    }
    let by_first = |count: usize| {
        let mut all: Vec<Series<'a>> = Vec::new();
        for (&point, key) in points.iter().zip(&keys) {
            let label = caption::parameters(key.iter().copied().take(count));
            match all.iter().position(|series| series.label == label) {
                Some(known) => all[known].points.push(point),
                None if all.len() == SERIES.len() => return None,
                None => all.push(Series { label, points: vec![point] }),
            }
        }
        all.iter_mut().for_each(|series| series.points.sort_by(|a, b| a.x.total_cmp(&b.x)));
        Some(all)
    };
    (0..=MAX_LABEL_PARAMETERS).rev().find_map(by_first).expect("one series has a colour")
}

impl Series<'_> {
    /// Whether the series has one point for each x, so that a line through them means something.
    pub fn is_curve(&self) -> bool {
        self.points.is_sorted_by(|a, b| a.x < b.x)
    }
}

/// The marker of series `index`. Shape tells series apart where colour can't.
pub fn marker(area: &Area<'_>, index: usize, (x, y): (i32, i32)) -> Result<()> {
    let style = SERIES[index].rgb().filled();
    Ok(match index % 4 {
        0 => area.draw(&Circle::new((x, y), 4, style)),
        1 => {
            area.draw(&Polygon::new([(x - 4, y - 4), (x + 4, y - 4), (x + 4, y + 4), (x - 4, y + 4)], style))
        }
        2 => area.draw(&Polygon::new([(x, y - 5), (x + 5, y + 4), (x - 5, y + 4)], style)),
        _ => area.draw(&Polygon::new([(x, y - 5), (x + 5, y), (x, y + 5), (x - 5, y)], style)),
    }?)
}

/// The labels of the series, in as many columns as fit.
pub struct Legend<'a> {
    labels: Vec<&'a str>,
    columns: usize,
    column_width: i32,
}

impl<'a> Legend<'a> {
    pub fn new(series: &'a [Series<'_>], width: u32) -> Self {
        let labels: Vec<_> = series.iter().map(|series| series.label.as_str()).collect();
        let longest = labels.iter().map(|label| label.len()).max().unwrap_or(0) as i32;
        let column_width = 2 * KEY_WIDTH + longest * (CHARACTER_WIDTH - 1);
        let columns = ((width as i32 - 2 * MARGIN) / column_width).max(1) as usize;
        Self { labels: if labels.len() > 1 { labels } else { Vec::new() }, columns, column_width }
    }

    pub fn height(&self) -> u32 {
        self.labels.len().div_ceil(self.columns) as u32 * LINE_HEIGHT as u32 + 6
    }

    pub fn draw(&self, area: &Area<'_>) -> Result<()> {
        for (index, label) in self.labels.iter().enumerate() {
            let (column, row) = ((index % self.columns) as i32, (index / self.columns) as i32);
            let (left, top) = (MARGIN + column * self.column_width, row * LINE_HEIGHT + 2);
            marker(area, index, (left + 5, top + 5))?;
            area.draw_text(label, &canvas::text(INK), (left + KEY_WIDTH, top))?;
        }
        Ok(())
    }
}

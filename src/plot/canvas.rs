//! What every plot has: a heading, axes, lines that mark a limit, and the document around them.

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::palette::{self, Colour, GRID, INK, MUTED, PAPER};
use super::scale::Scale;
use crate::problem::{Problem, Result};

pub type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<Scale, Scale>>;

pub const MARGIN: i32 = 14;
/// The extra pixels between a plot's title and its first note.
const TITLE_GAP: i32 = 6;
pub const LINE_HEIGHT: i32 = 18;
/// A generous width for one character of ordinary text. No font file is available to measure.
pub const CHARACTER_WIDTH: i32 = 7;

impl<E: std::error::Error + Send + Sync> From<DrawingAreaErrorKind<E>> for Problem {
    fn from(error: DrawingAreaErrorKind<E>) -> Self {
        Self::internal(format!("the plot could not be drawn: {error}"))
    }
}

/// Text that is `pixels` high. Plotters divides a size by 1.24.
fn font(pixels: f64) -> FontDesc<'static> {
    ("Helvetica, Arial, sans-serif", pixels * 1.24).into_font()
}

pub fn text(colour: Colour) -> TextStyle<'static> {
    font(12.0).color(&colour.rgb())
}

/// A title, and the lines of small print below it.
pub struct Heading {
    title: String,
    title_lines: Vec<String>,
    lines: Vec<String>,
}

impl Heading {
    pub fn new(title: String, notes: &[String], width: u32) -> Self {
        let wrap = |text: &str, character_width: i32| {
            let room = ((width as i32 - 2 * MARGIN) / character_width) as usize;
            text.split_whitespace().fold(Vec::<String>::new(), |mut lines, word| {
                match lines.last_mut().filter(|line| line.len() + word.len() < room) {
                    Some(line) => line.extend([" ", word]),
                    None => lines.push(word.into()),
                }
                lines
            })
        };
        let lines = notes.iter().flat_map(|note| wrap(note, CHARACTER_WIDTH - 1)).collect();
        Self { title_lines: wrap(&title, CHARACTER_WIDTH + 1), title, lines }
    }

    /// The top of the small print.
    fn notes_top(&self) -> i32 {
        MARGIN + TITLE_GAP + LINE_HEIGHT * self.title_lines.len() as i32
    }

    fn height(&self) -> i32 {
        self.notes_top() + LINE_HEIGHT * self.lines.len() as i32
    }

    /// Builds the SVG document. `draw` fills an area of `size` below the heading, and returns markup to lay over it.
    pub fn above(
        &self,
        size: (u32, u32),
        attributes: &str,
        draw: impl FnOnce(&Area<'_>) -> Result<String>,
    ) -> Result<String> {
        let mut svg = String::new();
        let overlay = {
            let root = SVGBackend::with_string(&mut svg, (size.0, size.1 + self.height() as u32));
            let root = root.into_drawing_area();
            root.fill(&PAPER.rgb())?;
            let bold = font(14.0).style(FontStyle::Bold).color(&INK.rgb());
            for (row, line) in (0..).zip(&self.title_lines) {
                root.draw_text(line, &bold, (MARGIN, MARGIN + row * LINE_HEIGHT))?;
            }
            for (row, line) in (0..).zip(&self.lines) {
                let small = font(11.0).color(&MUTED.rgb());
                root.draw_text(line, &small, (MARGIN, self.notes_top() + row * LINE_HEIGHT))?;
            }
            let overlay = draw(&root.split_vertically(self.height()).1)?;
            root.present()?;
            overlay
        };
        let (start, rest) = svg.split_once('>').expect("plotters writes a root element");
        let (title, style) = (escape(&self.title), palette::style_sheet());
        let body = rest.trim_end().trim_end_matches("</svg>");
        Ok(format!(
            "{start} class=\"rsqrt-plot\" aria-label=\"{title}\"{attributes}>\n<style>\n{style}</style>{body}{overlay}</svg>\n"
        ))
    }
}

/// Draws a grid with its labels. `gutter` is the length of the longest label on the left.
pub fn chart<'a, 'b>(
    area: &'a Area<'b>,
    (x, x_title): (Scale, &str),
    (y, y_title): (Scale, &str),
    gutter: usize,
) -> Result<Chart<'a, 'b>> {
    let mut chart = ChartBuilder::on(area)
        .margin(8)
        .margin_left(MARGIN)
        .margin_right(MARGIN + 6)
        .x_label_area_size(if x_title.is_empty() { 20 } else { 40 })
        .y_label_area_size(32 + CHARACTER_WIDTH * gutter as i32)
        .build_cartesian_2d(x, y)?;
    let mut mesh = chart.configure_mesh();
    mesh.bold_line_style(GRID.rgb()).axis_style(MUTED.rgb()).set_all_tick_mark_size(4);
    mesh.label_style(text(MUTED)).axis_desc_style(text(INK)).x_desc(x_title).y_desc(y_title).draw()?;
    Ok(chart)
}

/// A dashed line across the chart, if `level` is in its range, with a label at the right.
pub fn limit(chart: &mut Chart<'_, '_>, level: f64, label: &str, colour: Colour) -> Result<()> {
    if chart.y_range().contains(&level) {
        let (left, right) = ((chart.x_range().start, level), (chart.x_range().end, level));
        chart.draw_series(DashedLineSeries::new([left, right], 6, 5, colour.rgb().into()))?;
        let style = text(colour).pos(Pos::new(HPos::Right, VPos::Bottom));
        let label = (!label.is_empty()).then(|| Text::new(label.to_owned(), right, style));
        chart.draw_series(label)?;
    }
    Ok(())
}

pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

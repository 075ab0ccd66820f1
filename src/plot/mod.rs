//! Plots as SVG: a design's error across its inputs, a drawing of its unit, and a job's results.
//!
//! Each is a whole document that needs no script, font file or other outside asset.

mod accuracy;
mod canvas;
mod caption;
mod drawing;
mod notation;
mod palette;
mod quantity;
mod results;
mod scale;
mod series;
pub mod settings;
mod shown;
mod subject;

pub use accuracy::accuracy;
pub use drawing::drawing;
pub use palette::style_sheet;
pub use quantity::Quantity;
pub use results::results;
pub use shown::ShownRows;

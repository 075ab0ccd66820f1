//! The core through its public interface.

mod accuracy;
mod cancelling;
mod check;
mod circuit;
mod conventions;
mod designs;
mod diagnosis;
mod formats;
mod functions;
mod goals;
mod input_ranges;
mod known_values;
mod literals;
mod model;
mod pairings;
mod parameters;
mod polynomials;
mod presets;
mod recurrences;
mod reference;
mod results;
mod search;
mod words;

use rsqrt_core::{Design, Unit};

fn design(query: &str) -> Design {
    query.parse().unwrap_or_else(|error| panic!("{query}: {error}"))
}

fn unit(query: &str) -> Unit {
    Unit::new(design(query))
}

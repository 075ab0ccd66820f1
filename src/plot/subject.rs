//! Chooses the two axes of a job's plot, from the settings and the job's request.

use serde_json::Value;

use super::quantity::Quantity;
use crate::problem::{Problem, Result};

pub struct Subject {
    pub(super) x: Quantity,
    pub(super) y: Quantity,
    /// The parameters that a sweep gives more than one value.
    swept: Vec<String>,
    pub(super) tolerance_log2: Option<i32>,
}

impl Subject {
    /// `request` is the body of a sweep or search. An axis that is not given is chosen to suit it.
    pub fn new(request: &Value, x: Option<Quantity>, y: Option<Quantity>) -> Result<Self> {
        let grid = request["grid"].as_object();
        let varies = |axis: &Value| axis["from"] != axis["to"] || axis.get(1).is_some();
        let swept = grid.into_iter().flatten().filter(|(_, axis)| varies(axis));
        let swept: Vec<_> = swept.map(|(name, _)| name.clone()).collect();
        let tolerance_log2 = request["convergence"]["tolerance_log2"].as_f64().map(|power| power as i32);

        let has = |field: &str| !field.split('.').fold(request, |within, name| &within[name]).is_null();
        let named = |name| Quantity::from_name(name).expect("it is in the table");
        let numbers = swept.iter().filter_map(|name| Quantity::from_name(name));
        let usual_x = numbers.min_by_key(|quantity| quantity.name() != "interpolation_factor");
        let choice = |name: &str| Some(request[name].as_str()?.replace(' ', "").to_ascii_lowercase());
        let [size, products] = match (choice("minimize").as_deref(), choice("device").as_deref()) {
            (Some("area" | "dsp_blocks"), _) => ["area", "dsp_blocks"],
            (Some("resources") | None, Some("asic")) => ["gate_equivalents", "dsp_blocks"],
            (Some("resources"), _) | (None, Some(_)) => ["share", "dsp_blocks"],
            _ => ["storage_bits", "multiplier_bits"],
        };
        let x = x.or(usual_x).unwrap_or(named(size));
        let y = y.unwrap_or(named(match has("grid") || has("designs") {
            false => products,
            // Convergence is measured whatever the design's own number of iterations.
            _ if has("convergence") && x.name() != "iterations" => "mean_iterations",
            _ if has("inputs.values") => "max_relative_error",
            _ => "max_ulp",
        }));
        for (axis, quantity) in [("x", x), ("y", y)] {
            if let Some(field) = quantity.asked_by().filter(|field| !has(field)) {
                let allowed = format!("something that this job measured; only a sweep with {field} has that");
                return Err(Problem::invalid(axis, quantity.name(), allowed));
            }
        }
        Ok(Self { x, y, swept, tolerance_log2 })
    }

    /// Whether the plot is a trade-off, and so has a Pareto front.
    pub(super) fn has_front(&self) -> bool {
        self.x.is_measure() && self.y.is_measure()
    }

    /// Whether `parameter` splits the points into series. It must be swept, or come from a swept preset, and not be the
    /// x axis.
    pub(super) fn separates(&self, parameter: &str) -> bool {
        parameter != self.x.name() && self.swept.iter().any(|name| name == parameter || name == "preset")
    }
}

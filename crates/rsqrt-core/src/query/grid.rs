//! A grid: every combination of some values of the parameters. Its designs are made on demand, by number.

use super::preset::Preset;
use super::resolve::resolve;
use crate::design::{Design, DesignError, Draft, Parameter, ParameterKind};

/// The values that a grid gives one parameter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Axis {
    /// These values, spelt as in a query string.
    List(Vec<String>),
    /// Every value from the first to the second; for `interpolation_factor`, every power of two.
    Range(u64, u64),
}

/// A set of designs: the product of its axes.
///
/// Combinations are numbered with `preset` changing slowest, then the parameters in the order of
/// [`Parameter::ALL`], however the axes were given.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grid {
    pub(crate) presets: Vec<&'static Preset>,
    /// For each parameter, the codes of each value that was given.
    pub(crate) axes: [Vec<Vec<u16>>; Parameter::COUNT],
}

impl Default for Grid {
    fn default() -> Self {
        Self { presets: Vec::new(), axes: [const { Vec::new() }; Parameter::COUNT] }
    }
}

impl Grid {
    /// Builds a grid from parameter names, or `preset`, and their values.
    pub fn new<'a>(axes: impl IntoIterator<Item = (&'a str, Axis)>) -> Result<Self, DesignError> {
        let mut grid = Self::default();
        for (name, axis) in axes {
            let repeated = if name == "preset" {
                !std::mem::replace(&mut grid.presets, listed(name, &axis, Preset::find)?).is_empty()
            } else {
                let parameter = Parameter::from_name(name)?;
                !std::mem::replace(&mut grid.axes[parameter as usize], codes(parameter, &axis)?).is_empty()
            };
            if repeated {
                return Err(DesignError::repeated(name));
            }
        }
        Ok(grid)
    }

    /// The number of combinations, possible or not.
    pub fn combinations(&self) -> u64 {
        let lengths = self.axes.iter().map(Vec::len).chain([self.presets.len()]);
        lengths.fold(1, |product, length| product.saturating_mul(length.max(1) as u64))
    }

    /// The design of the combination numbered `index`, from 0, or why there is none.
    pub fn design(&self, mut index: u64) -> Result<Design, DesignError> {
        let mut draft = Draft::default();
        for (&parameter, codes) in Parameter::ALL.iter().zip(&self.axes).rev() {
            if let Some(position) = index.checked_rem(codes.len() as u64) {
                draft = draft.with_codes(parameter, &codes[position as usize]);
                index /= codes.len() as u64;
            }
        }
        resolve(&draft, self.presets.get(index as usize).copied())
    }
}

fn codes(parameter: Parameter, axis: &Axis) -> Result<Vec<Vec<u16>>, DesignError> {
    let (name, kind) = (parameter.name(), parameter.kind());
    let (&Axis::Range(from, to), ParameterKind::Integer(..) | ParameterKind::PowerOfTwo(_)) = (axis, kind)
    else {
        return listed(name, axis, |text| parameter.parse(text));
    };
    let first = parameter.parse(&from.to_string())?[0];
    let last = parameter.parse(&to.to_string())?[0];
    if first > last {
        return Err(DesignError::invalid(
            name,
            &format!("from {from} to {to}"),
            "a range that does not run backwards",
        ));
    }
    Ok((first..=last).map(|code| vec![code]).collect())
}

fn listed<T: PartialEq>(
    name: &str,
    axis: &Axis,
    parse: impl Fn(&str) -> Result<T, DesignError>,
) -> Result<Vec<T>, DesignError> {
    let texts = match axis {
        Axis::List(texts) if texts.is_empty() => {
            return Err(DesignError::invalid(name, "[]", "at least one value"));
        }
        Axis::List(texts) => texts,
        Axis::Range(from, to) => {
            return Err(DesignError::invalid(
                name,
                &format!("from {from} to {to}"),
                "one value or a list, as it is not a number",
            ));
        }
    };
    let mut values = Vec::new();
    for text in texts {
        let value = parse(text)?;
        if values.contains(&value) {
            return Err(DesignError::invalid(name, &format!("{text}, twice"), "a list with each value once"));
        }
        values.push(value);
    }
    Ok(values)
}

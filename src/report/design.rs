//! The report on a design: its parameters, its ROM's shape and its cost.

use rom_image::Message;
use rsqrt_core::{Cancel, Design, DesignError, Parameter, ParameterValue, Unit};
use rsqrt_hdl::{RtlCost, RtlOptions};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::json;
use utoipa::ToSchema;

use super::caution;
use super::hex::Hex;
use super::resources::Resources;
use crate::message::as_texts;
use crate::problem::Result;
use crate::request::range::Range;
use crate::request::{Params, rtl};

/// Every parameter that applies to a design. The OpenAPI document lists them from the core's table.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = Design, value_type = Object)]
pub struct Parameters(pub serde_json::Map<String, serde_json::Value>);

/// A design, as fields and as a query string.
#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct Resolved {
    pub design: Parameters,
    /// The query string that selects this design on any route. Where the answer depends on the RTL, it also has any
    /// `multipliers`, `dsp_limit` or `rom_style`, so that it places the products and the ROM in the same way. For a serial
    /// recurrence, or where a search chose a serial unit, it has `pipeline`; and it has any `steps_per_clock` or `normalizer`.
    pub query: String,
}

impl From<&Design> for Resolved {
    fn from(design: &Design) -> Self {
        let fields = design.entries().map(|(parameter, value)| (parameter.name().to_owned(), to_json(value)));
        Self { design: Parameters(fields.collect()), query: design.to_string() }
    }
}

/// If a stored design lacks a parameter, the design is rebuilt from its query, which gives that parameter its default.
impl<'de> Deserialize<'de> for Resolved {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        struct Stored {
            design: serde_json::Map<String, serde_json::Value>,
            query: String,
        }
        let Stored { design, query } = Stored::deserialize(deserializer)?;
        if has_every_field(|name| design.contains_key(name)) {
            return Ok(Self { design: Parameters(design), query });
        }
        Ok(Self::from(&design_of(&query).map_err(D::Error::custom)?))
    }
}

/// Whether a stored design `has` each field that every design has today.
pub fn has_every_field(has: impl Fn(&str) -> bool) -> bool {
    Parameter::ALL.iter().all(|&it| {
        let is_optional = it.is_quadratic_only() || it.is_about_formats() || is_newer_than_releases(it);
        (is_optional && it != Parameter::Function) || has(it.name())
    })
}

/// Whether no release has `parameter`, other than `method`.
pub fn is_newer_than_releases(parameter: Parameter) -> bool {
    matches!(parameter, Parameter::Function | Parameter::InputRange)
        || parameter as usize > Parameter::Rounding as usize
}

/// The design in the `query` of a report.
fn design_of(query: &str) -> std::result::Result<Design, DesignError> {
    let pairs = query.split('&').filter_map(|pair| pair.split_once('='));
    Design::from_pairs(pairs.filter(|(name, value)| !rtl::may_be_chosen(name, value)))
}

impl Resolved {
    /// The design of `unit`, with those of the `options` that a search may choose.
    pub fn with_options(unit: &Unit, options: &RtlOptions) -> Self {
        let mut resolved = Self::from(unit.design());
        resolved.query.extend(
            rtl::chosen(&options.simplified_for(unit)).map(|(name, value)| format!("&{name}={value}")),
        );
        resolved
    }

    /// The design that the query gives. None only for a damaged row.
    pub fn parsed(&self) -> Option<Design> {
        design_of(&self.query).ok()
    }
}

pub fn to_json(value: ParameterValue) -> serde_json::Value {
    match value {
        ParameterValue::Integer(integer) => json!(integer),
        ParameterValue::Flag(flag) => json!(flag),
        text => json!(text.to_string()),
    }
}

/// A design with its ROM's shape and its cost.
#[derive(Serialize, ToSchema)]
pub struct DesignReport {
    #[serde(flatten)]
    pub resolved: Resolved,
    /// The `range` that was given. No verdict on the unit covers the inputs outside it.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub range: Option<String>,
    rom: Rom,
    pub cost: Cost,
    /// What a proof does not count as an error, such as results that saturate; and what in the request may not
    /// mean what it seems to.
    #[serde(serialize_with = "as_texts")]
    #[schema(value_type = Vec<String>)]
    pub warnings: Vec<Message>,
}

/// The shape of a ROM, and what the logic around it holds.
#[derive(Serialize, ToSchema)]
struct Rom {
    /// The number of words.
    depth: usize,
    /// The stored bits of each word.
    width: u32,
    /// The runs that rebuild the trimmed top bits; empty if nothing is trimmed.
    trim: Vec<TrimRun>,
    /// For linear interpolation, the untrimmed word after the last of each table.
    end_words: Vec<Hex>,
}

/// ROM addresses whose words have the same top bits, up to the start of the next run.
#[derive(Serialize, ToSchema)]
struct TrimRun {
    /// The first address.
    from: usize,
    /// The top bits, in binary.
    #[schema(pattern = "^[01]+$")]
    bits: String,
}

/// The size of a unit.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Cost {
    /// Depth times width.
    pub rom_bits: u64,
    /// `rom_bits`, the end words, the bits of each trim run, and an address for each run but the first.
    pub storage_bits: u64,
    /// The widths of the two operands of each product.
    pub multipliers: Vec<[u32; 2]>,
    /// What each of `multipliers` is for.
    pub multiplier_names: Vec<String>,
    /// The sum over `multipliers` of one width times the other.
    pub multiplier_bits: u64,
    /// The clocks from an input to its result. This and the next two are those of the RTL, with the options
    /// given or else the default ones. A stored row may lack them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub latency: Option<u32>,
    /// The least clocks from one input to the next.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub interval: Option<u32>,
    /// The DSP blocks that the products need.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub dsp_blocks: Option<u32>,
    /// An estimate of the whole unit in 4-input LUTs, with its ROM and its multipliers, and with no register.
    /// It follows `multipliers`, and the form of a serial recurrence. A stored row may lack it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub area: Option<u32>,
    /// A stored row may lack it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub resources: Option<Resources>,
}

impl DesignReport {
    /// The report for a request, with the RTL options, the range and the warnings that follow from `params`.
    pub fn of(unit: &Unit, params: &Params, cancel: &Cancel) -> Result<Self> {
        let (options, range) = (params.rtl_options()?, params.range()?);
        options.check_for_method(unit.design()).map_err(rtl::refusal)?;
        Self::new(unit, &options, range.as_ref(), caution::all(unit, params), cancel)
    }

    /// Builds the report. Its warnings are `cautions`, and then the warnings about `options`.
    pub fn new(
        unit: &Unit,
        options: &RtlOptions,
        range: Option<&Range>,
        cautions: Vec<Message>,
        cancel: &Cancel,
    ) -> Result<Self> {
        let (design, rom, cost) = (unit.design(), unit.rom(), Cost::new(unit, options, cancel)?);
        let digits = design.trim_bits() as usize;
        let runs = rom.trim_runs().iter();
        Ok(Self {
            resolved: Resolved::with_options(unit, options),
            range: range.map(|range| range.text().into()),
            rom: Rom {
                depth: rom.depth(),
                width: rom.width(),
                trim: runs
                    .map(|run| TrimRun { from: run.from, bits: format!("{:0digits$b}", run.bits) })
                    .collect(),
                end_words: rom
                    .end_words()
                    .iter()
                    .map(|&word| Hex::new(word, design.full_word_bits()))
                    .collect(),
            },
            cost,
            warnings: [cautions, options.warning_messages(design)].concat(),
        })
    }
}

impl Cost {
    pub fn new(unit: &Unit, options: &RtlOptions, cancel: &Cancel) -> Result<Self> {
        let (rtl, cost) = (RtlCost::measure(unit, options, cancel)?, unit.cost());
        Ok(Self {
            rom_bits: cost.rom_bits,
            storage_bits: cost.storage_bits,
            multipliers: cost.multipliers.iter().map(|product| product.widths).collect(),
            multiplier_names: cost.multipliers.into_iter().map(|product| product.name).collect(),
            multiplier_bits: cost.multiplier_bits,
            latency: Some(rtl.latency),
            interval: Some(rtl.interval),
            dsp_blocks: Some(rtl.dsp_blocks),
            area: Some(rtl.area),
            resources: Some(Resources::new(options.family(), &rtl.resources)),
        })
    }
}

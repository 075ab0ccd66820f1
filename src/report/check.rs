//! A user's ROM file, compared with a design's.

use rom_image::{ByteOrder, Format, Reading};
use rsqrt_core::{Cancel, Check, Unit};
use rsqrt_hdl::Bank;
use serde::Serialize;
use utoipa::ToSchema;

use super::Hex;
use super::accuracy::{self, Accuracy};
use super::coverage::{Coverage, RANGE, SAMPLES, SEED};
use super::design::Resolved;
use super::need::design_and;
use super::rom_file::{self, BYTE_ORDER, FROM, Source, WIDTH};
use crate::footprint;
use crate::problem::{Problem, Result};
use crate::request::{Params, Setting, Takes, requirement};

pub const REQUIRE: Setting = Setting::new(
    "require",
    requirement::MATCH_OR_ACCURACY,
    "Fail unless the words match, or the unit with those words is proven faithful, correctly rounded, within a \
     number of ULP, or good to a number of bits such as 12bits. match,faithful asks for both.",
);
pub const TAKES: Takes = design_and(&[REQUIRE, FROM, WIDTH, BYTE_ORDER, RANGE, SAMPLES, SEED]);

/// How a ROM file compares with a design's ROM.
#[derive(Serialize, ToSchema)]
pub struct CheckReport {
    #[serde(flatten)]
    resolved: Resolved,
    /// The format that the file was read as.
    format: &'static str,
    /// The number of words in the file.
    depth: usize,
    /// Their width.
    width: u32,
    /// What was inferred or forgiven in reading the file.
    pub warnings: Vec<Warning>,
    /// Whether the file's words are the design's.
    matches: bool,
    /// The number of addresses at which they differ.
    mismatch_count: usize,
    /// The first 100 of those.
    mismatches: Vec<Mismatch>,
    /// Why the words differ, where that can be told.
    #[schema(required)]
    diagnosis: Option<Diagnosis>,
    /// Of the unit with the file's words; null if they can't stand in its ROM.
    #[schema(required)]
    pub accuracy: Option<Accuracy>,
    /// Set if the words don't fit the design's ROM: why there is no accuracy, or what it is of.
    #[schema(required)]
    misfit: Option<String>,
}

/// Something inferred or forgiven in a file.
#[derive(Serialize, ToSchema)]
pub struct Warning {
    /// The first line that it concerns, unless it concerns the whole file.
    #[schema(required)]
    pub line: Option<usize>,
    pub message: String,
}

/// One address at which the words differ.
#[derive(Serialize, ToSchema)]
struct Mismatch {
    address: usize,
    /// The design's word; null past the end of its ROM.
    #[schema(required)]
    expected: Option<Hex>,
    /// The file's word; null past the end of the file.
    #[schema(required)]
    found: Option<Hex>,
}

/// The design that the file does match, and how it differs from the one asked for.
#[derive(Serialize, ToSchema)]
struct Diagnosis {
    causes: Vec<Cause>,
    #[serde(flatten)]
    resolved: Resolved,
}

/// One reason why the words differ.
#[derive(Serialize, ToSchema)]
struct Cause {
    /// A stable name for the reason.
    code: String,
    message: String,
}

impl CheckReport {
    pub fn new(unit: &Unit, file: Source<'_>, params: &Params, cancel: &Cancel) -> Result<Self> {
        let design = unit.design();
        let coverage = Coverage::of(params, design)?;
        let (Reading { image, format, mut warnings }, check) = read_and_check(unit, file, params, cancel)?;
        if !rom_file::has_byte_order(format) {
            params.refuse(&[BYTE_ORDER], &format!("bin and ihex, and this file is {format}"))?;
        }
        if check.matches() && image.width() != design.rom_width() {
            let (theirs, ours) = (image.width(), design.rom_width());
            let message = format!(
                "the values match, but the file's words are {theirs} bits wide and the design's {ours}"
            );
            warnings.push(rom_image::Warning { line: None, message });
        }
        let bank = bank_of(unit, image.words());
        let word = |word: Option<u128>| word.map(|word| Hex::new(word, design.rom_width()));
        let mismatches = check.mismatches.iter().map(|mismatch| Mismatch {
            address: mismatch.address,
            expected: word(mismatch.expected),
            found: word(mismatch.found),
        });
        Ok(Self {
            resolved: design.into(),
            format: format.name(),
            depth: image.depth(),
            width: image.width(),
            warnings: warnings.into_iter().map(|w| Warning { line: w.line, message: w.message }).collect(),
            matches: check.matches(),
            mismatch_count: check.mismatch_count,
            mismatches: mismatches.collect(),
            diagnosis: check
                .diagnosis
                .as_ref()
                .filter(|_| bank.is_none())
                .map(|found| Diagnosis::new(found, format, params)),
            accuracy: check
                .unit
                .as_ref()
                .ok()
                .map(|unit| Accuracy::measure(unit, &coverage, cancel))
                .transpose()?,
            misfit: match &check.unit {
                Ok(loaded) if loaded.design() == design => None,
                Ok(loaded) => Some(format!(
                    "the words are wider than the design's {} bits, so the accuracy is that of {}",
                    design.rom_width(),
                    loaded.design()
                )),
                Err(reason) => Some(match bank {
                    Some(name) => format!("the words are those of {name}, but a check takes the whole ROM"),
                    None => reason.to_string(),
                }),
            },
        })
    }

    /// Fails if the report misses any of `requirements`, a value of `require`.
    pub fn enforce(&self, requirements: &str) -> Result<()> {
        requirements.split(',').try_for_each(|requirement| {
            self.shortfall(requirement).map_or(Ok(()), |why| Err(accuracy::unmet(requirement, &why, self)))
        })
    }

    fn shortfall(&self, requirement: &str) -> Option<String> {
        if let Some(requirement) = requirement::parse(requirement) {
            // Hardware built to this design would cut wide words short, whatever their accuracy.
            return self.misfit.clone().or_else(|| self.accuracy.as_ref()?.shortfall(requirement));
        }
        let first = self.mismatches.first()?.address;
        let causes = self.diagnosis.iter().flat_map(|diagnosis| &diagnosis.causes);
        let reasons =
            causes.map(|cause| &cause.message).chain(self.misfit.iter().filter(|_| self.diagnosis.is_none()));
        let why: String = reasons.map(|reason| format!("; {reason}")).collect();
        Some(match self.mismatch_count {
            1 => format!("the word at address {first} differs{why}"),
            count => format!("{count} words differ, the first at address {first}{why}"),
        })
    }
}

/// The file of the bank that has just these words, if the unit's RTL reads banks.
fn bank_of(unit: &Unit, words: &[u128]) -> Option<&'static str> {
    let holds =
        |&bank: &Bank| unit.rom().stored_words().skip(bank as usize).step_by(2).eq(words.iter().copied());
    Bank::ALL.into_iter().filter(|_| unit.design().reads_two_words()).find(holds).map(Bank::file_name)
}

/// Plain bytes don't say how many make a word. If the design's width gives the wrong depth and no
/// diagnosis, the words may be of the size that gives the right depth.
fn read_and_check(
    unit: &Unit,
    file: Source<'_>,
    params: &Params,
    cancel: &Cancel,
) -> Result<(Reading, Check)> {
    let depth = unit.rom().depth();
    let attempt = |width| {
        let reading = rom_file::read(file, params, Some((depth, width)))?;
        cancel.check()?;
        let words = reading.image.words();
        let differs = !unit.rom().stored_words().eq(words.iter().copied());
        if differs && !(file.may_hold)(footprint::diagnosis(unit.design(), words.len())) {
            return Err(Problem::busy("there is no memory for a diagnosis"));
        }
        let check = unit.check(words, reading.image.width());
        Result::<_>::Ok((reading, check))
    };
    let (reading, check) = attempt(unit.rom().width())?;
    let bytes = reading.image.depth() * reading.image.width().div_ceil(8) as usize;
    let is_open =
        rom_file::has_byte_order(reading.format) && !params.has(&WIDTH) && check.diagnosis.is_none();
    if is_open
        && reading.image.depth() != depth
        && bytes.is_multiple_of(depth)
        && bytes / depth <= size_of::<u128>()
        && let Ok(other) = attempt(8 * (bytes / depth) as u32)
        && other.1.diagnosis.is_some()
    {
        return Ok(other);
    }
    Ok((reading, check))
}

impl Diagnosis {
    fn new(found: &rsqrt_core::Diagnosis, format: Format, params: &Params) -> Self {
        let flips_order =
            |cause: &rsqrt_core::Cause| cause.code == "swapped_bytes" && rom_file::has_byte_order(format);
        let was_big = rom_file::byte_order(params, &BYTE_ORDER) == Some(ByteOrder::Big);
        let is_big = was_big != found.causes.iter().any(flips_order);
        let order = if is_big { "byte_order=big" } else { "byte_order=little" };
        let causes = found.causes.iter().map(|cause| Cause {
            code: cause.code.into(),
            message: if flips_order(cause) {
                format!("{}: {order}", cause.message)
            } else {
                cause.message.clone()
            },
        });
        let mut resolved = Resolved::from(&found.design);
        if is_big {
            resolved.query += &format!("&{order}");
        }
        Self { causes: causes.collect(), resolved }
    }
}

//! A user's ROM file, compared with a design's, or identified without one.

use rom_image::{Image, Reading};
use rsqrt_core::{Cancel, Check, Unit};
use rsqrt_hdl::Bank;
use serde::Serialize;
use utoipa::ToSchema;

use super::accuracy::{self, Accuracy};
use super::coverage::{Coverage, RANGE, SAMPLES, SEED};
use super::design::{Parameters, Resolved};
use super::diagnosis::{Diagnosis, Mismatch};
use super::need::design_and;
use super::readings::{self, Verdict};
use super::rom_file::{self, BYTE_ORDER, FILL, FROM, NAME, OFFSET, Source, WIDTH};
use crate::footprint;
use crate::problem::{Problem, Result};
use crate::request::target::TARGET;
use crate::request::{Params, Setting, Takes, requirement};

pub const REQUIRE: Setting = Setting::new(
    "require",
    requirement::MATCH_OR_ACCURACY,
    "Fail unless the words match, or the unit with those words is proven faithful, correctly rounded, within a \
     number of ULP, or good to a number of bits such as 12bits. match,faithful asks for both.",
);
pub const TAKES: Takes =
    design_and(&[REQUIRE, FROM, WIDTH, BYTE_ORDER, FILL, OFFSET, NAME, RANGE, SAMPLES, SEED]);

const NOTHING_FITS: &str = "the words fit no table of 1/sqrt that is known, normalised or direct, even with a few of them \
                            wrong; to compare them with a design, give its parameters";

/// Whether a check is to identify the table. What judges a unit needs a design, so that a script whose
/// parameters have gone missing does not pass.
pub fn has_no_design(params: &Params) -> bool {
    !params.has_design() && ![TARGET, REQUIRE, RANGE, SAMPLES, SEED].iter().any(|setting| params.has(setting))
}

/// How a ROM file compares with a design's ROM.
#[derive(Default, Serialize, ToSchema)]
pub struct CheckReport {
    /// The design that was asked for; null if there is none.
    #[schema(required)]
    design: Option<Parameters>,
    /// The query string that selects it on any route.
    #[schema(required)]
    query: Option<String>,
    /// The format that the file was read as.
    format: &'static str,
    /// The number of words in the file.
    depth: usize,
    /// Their width.
    width: u32,
    /// What was inferred or forgiven in reading the file.
    pub warnings: Vec<Warning>,
    /// Whether the file's words are the design's. With no design, this and the next two go by the diagnosis.
    matches: bool,
    /// The number of addresses at which they differ.
    mismatch_count: usize,
    /// The first 100 of those.
    mismatches: Vec<Mismatch>,
    /// Why the words differ, where that can be told. With no design, whose words they are.
    #[schema(required)]
    diagnosis: Option<Diagnosis>,
    /// Of the unit with the file's words; null if they can't stand in its ROM.
    #[schema(required)]
    pub accuracy: Option<Accuracy>,
    /// Set if the words don't fit the design's ROM: why there is no accuracy, or what it is of. With no design,
    /// set if no formula fits.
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

impl Verdict for Check {
    fn distance(&self) -> Option<usize> {
        let is_near = self.unit.as_ref().is_ok_and(|unit| 2 * self.mismatch_count < unit.rom().depth());
        is_near.then_some(self.mismatch_count).or(self.diagnosis.distance().map(|wrong| 1 + wrong))
    }
}

impl Verdict for Option<rsqrt_core::Diagnosis> {
    fn distance(&self) -> Option<usize> {
        self.as_ref().map(|found| found.mismatch_count)
    }
}

impl CheckReport {
    /// How the file was read, and no more.
    fn of(Reading { image, format, warnings }: &Reading, params: &Params) -> Result<Self> {
        if !rom_file::has_byte_order(*format) {
            params.refuse(&[BYTE_ORDER], &format!("bin and ihex, and this file is {format}"))?;
        }
        Ok(Self {
            format: format.name(),
            depth: image.depth(),
            width: image.width(),
            warnings: warnings.iter().map(|w| Warning { line: w.line, message: w.message.clone() }).collect(),
            ..Self::default()
        })
    }

    pub fn identify(file: Source<'_>, params: &Params, cancel: &Cancel) -> Result<Self> {
        let (reading, found) =
            readings::best(file, rom_file::reader(params), |Reading { image, .. }| {
                reserve(file, footprint::identification(image.depth()), cancel)?;
                Ok(rsqrt_core::Diagnosis::identify(image.words(), image.width()))
            })?;
        let report = Self::of(&reading, params)?;
        Ok(match found.map(|found| Diagnosis::new(&found, reading.format, params)) {
            Some(found) => Self {
                matches: found.mismatch_count == 0,
                mismatch_count: found.mismatch_count,
                mismatches: found.mismatches.clone(),
                diagnosis: Some(found),
                ..report
            },
            None => Self { mismatch_count: report.depth, misfit: Some(NOTHING_FITS.into()), ..report },
        })
    }

    pub fn new(unit: &Unit, file: Source<'_>, params: &Params, cancel: &Cancel) -> Result<Self> {
        let design = unit.design();
        let coverage = Coverage::of(params, design)?;
        let mut reader = rom_file::reader(params);
        (reader.depth_hint, reader.width_hint) = (Some(design.rom_depth()), Some(design.rom_width()));
        let (reading, check) = readings::best(file, reader, |Reading { image, .. }| {
            let differs = !unit.rom().stored_words().eq(image.words().iter().copied());
            reserve(file, if differs { footprint::diagnosis(design, image.depth()) } else { 0 }, cancel)?;
            Ok(unit.check(image.words(), image.width()))
        })?;
        let mut report = Self::of(&reading, params)?;
        if check.matches() && report.width != design.rom_width() {
            let (theirs, ours) = (report.width, design.rom_width());
            let message = format!(
                "the values match, but the file's words are {theirs} bits wide and the design's {ours}"
            );
            report.warnings.push(Warning { line: None, message });
        }
        let (bank, resolved) = (bank_of(unit, &reading.image), Resolved::from(design));
        Ok(Self {
            design: Some(resolved.design),
            query: Some(resolved.query),
            matches: check.matches(),
            mismatch_count: check.mismatch_count,
            mismatches: Mismatch::list(&check.mismatches, design),
            diagnosis: check
                .diagnosis
                .as_ref()
                .filter(|_| bank.is_none())
                .map(|found| Diagnosis::new(found, reading.format, params)),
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
            ..report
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
        let Some(first) = self.mismatches.first().map(|first| first.address) else {
            return self.misfit.clone();
        };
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
fn bank_of(unit: &Unit, image: &Image) -> Option<&'static str> {
    let holds = |&bank: &Bank| {
        unit.rom().stored_words().skip(bank as usize).step_by(2).eq(image.words().iter().copied())
    };
    Bank::ALL.into_iter().filter(|_| unit.design().reads_two_words()).find(holds).map(Bank::file_name)
}

fn reserve(file: Source<'_>, bytes: usize, cancel: &Cancel) -> Result<()> {
    cancel.check()?;
    if (file.may_hold)(bytes) { Ok(()) } else { Err(Problem::busy("there is no memory for a diagnosis")) }
}

//! Compares a user's ROM file with a design's ROM, or identifies the file if there is no design.

use rom_image::{Image, Message, message};
use rsqrt_core::{Check, Identity, Parameter, Requirement, Unit};
use rsqrt_hdl::Bank;
use serde::Serialize;
use utoipa::ToSchema;

use super::accuracy::{self, Accuracy};
use super::design::{Parameters, Resolved};
use super::diagnosis::{Diagnosis, Formula, Mismatch, has_swapped_bytes, is_big_endian};
use super::readings::{self, Fit};
use super::rom_file::{Reading, Source, Warning};
use super::{caution, convert};
use crate::footprint;
use crate::problem::{Code, Problem, Result};
use crate::request::coverage::Coverage;
use crate::request::rtl::BYTE_ORDER;
use crate::request::{Params, rom_file};

const NOTHING_FITS: &str = "the words fit no table of 1/sqrt, sqrt or 1/x, even with a few of them \
                            wrong; to compare them with a design, give its parameters";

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
    /// The radix in which the file writes them: 2, 8, 10 or 16. Raw bytes and Intel HEX have none.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    radix: Option<u32>,
    /// The query string with which /v1/convert reads the file as this check understood it. If the check found
    /// the bytes of a `bin` or `ihex` file swapped, it has the right `byte_order`.
    reading: String,
    /// What was inferred or forgiven in reading the file, and what a verdict on the unit leaves out.
    pub warnings: Vec<Warning>,
    /// Whether the file's words are the design's. With no design, this and the next two go by the diagnosis or
    /// the formula, and a word counts as wrong only if it breaks the table's own smooth curve.
    matches: bool,
    /// The number of addresses at which they differ.
    mismatch_count: usize,
    /// The first 100 of those.
    mismatches: Vec<Mismatch>,
    /// Why the words differ, where that can be told. With no design, whose words they are.
    #[schema(required)]
    diagnosis: Option<Diagnosis>,
    /// With no design: what the words are, if no design generates them.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    formula: Option<Formula>,
    /// Of the unit with the file's words; null if they can't stand in its ROM.
    #[schema(required)]
    pub accuracy: Option<Accuracy>,
    /// Set if the words don't fit the design's ROM: why there is no accuracy, or what it is of. With no design,
    /// set if no formula fits exactly.
    #[schema(required)]
    misfit: Option<String>,
    /// Why `saturation=refuse` fails any requirement.
    #[serde(skip)]
    refused_saturation: Option<Message>,
}

impl Fit for Check {
    fn distance(&self) -> Option<usize> {
        let is_near = self.unit.as_ref().is_ok_and(|unit| 2 * self.mismatch_count < unit.rom().depth());
        is_near
            .then_some(self.mismatch_count)
            .or(self.diagnosis.as_ref().map(|found| 1 + found.mismatch_count))
    }
}

impl Fit for Option<Identity> {
    fn distance(&self) -> Option<usize> {
        // A design comes before a formula, and an exact formula before one that is only near.
        match self.as_ref()? {
            Identity::Design(found) => Some(3 * found.mismatch_count),
            Identity::Formula(found) => Some(3 * found.mismatch_count + 1 + usize::from(found.max_lsb > 0)),
            _ => None,
        }
    }
}

impl CheckReport {
    /// A report that says only how the file was read.
    fn of(reading: &Reading, params: &Params, has_swapped_bytes: bool) -> Self {
        let Reading { image, format, origins, warnings } = reading;
        let mut report = Self {
            format: format.name(),
            depth: image.depth(),
            width: image.width(),
            radix: origins.radix(),
            reading: convert::query(reading, is_big_endian(*format, params, has_swapped_bytes), params),
            warnings: warnings.clone(),
            ..Self::default()
        };
        if params.has(&BYTE_ORDER) && !rom_file::has_byte_order(*format) {
            report.warn(message!(
                "byte_order has no effect: it applies to bin and ihex, and this file is {format}"
            ));
        }
        report
    }

    fn warn(&mut self, message: Message) {
        self.warnings.push(Warning::of_file(message));
    }

    pub fn identify(file: Source<'_>, params: &Params) -> Result<Self> {
        let (reading, found) =
            readings::best(file, rom_file::reader(params), |Reading { image, .. }| {
                reserve(file, footprint::identification(image.depth()))?;
                Ok(Identity::find(image.words(), image.width(), file.cancel)?)
            })?;
        Ok(match found {
            Some(Identity::Design(found)) => {
                let diagnosis = Diagnosis::new(&found, &reading, params);
                Self {
                    matches: found.mismatch_count == 0,
                    mismatch_count: found.mismatch_count,
                    mismatches: diagnosis.mismatches.clone(),
                    diagnosis: Some(diagnosis),
                    ..Self::of(&reading, params, has_swapped_bytes(&found))
                }
            }
            Some(Identity::Formula(found)) => Self {
                matches: found.mismatch_count == 0 && found.max_lsb == 0,
                mismatch_count: found.mismatch_count,
                mismatches: Mismatch::list(&found.mismatches, reading.image.width(), &reading),
                formula: Some(Formula::new(&found, reading.format, params)),
                misfit: (found.max_lsb > 0).then(|| {
                    format!(
                        "no formula that is known gives the words exactly; the nearest is up to {} LSB off",
                        found.max_lsb
                    )
                }),
                ..Self::of(&reading, params, found.has_swapped_bytes)
            },
            _ => Self {
                mismatch_count: reading.image.depth(),
                misfit: Some(NOTHING_FITS.into()),
                ..Self::of(&reading, params, false)
            },
        })
    }

    pub fn new(unit: &Unit, file: Source<'_>, params: &Params) -> Result<Self> {
        let design = unit.design();
        if design.is_recurrence() {
            let detail =
                message!("there is nothing to compare the file with: ", ..rom_file::why_no_rom(params));
            return Err(Problem::new(Code::InvalidParameter, detail).about(Parameter::Method.name()));
        }
        let coverage = Coverage::of(params, design)?;
        let mut reader = rom_file::reader(params);
        (reader.depth_hint, reader.width_hint) = (Some(design.rom_depth()), Some(design.rom_width()));
        let (reading, check) = readings::best(file, reader, |Reading { image, .. }| {
            let differs = !unit.rom().stored_words().eq(image.words().iter().copied());
            reserve(file, if differs { footprint::diagnosis(design, image.depth()) } else { 0 })?;
            Ok(unit.compare(image.words(), image.width(), file.cancel)?)
        })?;
        let mut report = Self::of(&reading, params, check.diagnosis.as_ref().is_some_and(has_swapped_bytes));
        if check.matches() && report.width != design.rom_width() {
            let (theirs, ours) = (report.width, design.rom_width());
            report.warn(message!(
                "the values match, but the file's words are {theirs} bits wide and the design's {ours}"
            ));
        }
        let loaded = check.unit.as_ref().ok();
        let accuracy = loaded.map(|unit| Accuracy::measure(unit, &coverage, file.cancel)).transpose()?;
        let cautions = match loaded.zip(accuracy.as_ref()) {
            Some((loaded, accuracy)) => accuracy.warnings(loaded, params),
            None => caution::all(unit, params),
        };
        cautions.into_iter().for_each(|message| report.warn(message));
        let (bank, resolved) = (bank_of(unit, &reading.image), Resolved::from(design));
        Ok(Self {
            design: Some(resolved.design),
            query: Some(resolved.query),
            matches: check.matches(),
            mismatch_count: check.mismatch_count,
            mismatches: Mismatch::list(&check.mismatches, design.rom_width(), &reading),
            diagnosis: check
                .diagnosis
                .as_ref()
                .filter(|_| bank.is_none())
                .map(|found| Diagnosis::new(found, &reading, params)),
            accuracy,
            refused_saturation: accuracy::refused_saturation(design, params)?,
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
            self.shortfall(requirement)
                .or(self.refused_saturation.clone())
                .map_or(Ok(()), |why| Err(accuracy::unmet(requirement, why, self)))
        })
    }

    fn shortfall(&self, requirement: &str) -> Option<Message> {
        if let Some(requirement) = Requirement::parse(requirement) {
            // Hardware built to this design would cut wide words short, whatever their accuracy.
            return self
                .misfit
                .clone()
                .or_else(|| self.accuracy.as_ref()?.shortfall(requirement))
                .map(Message::from);
        }
        let misfit = self.misfit.as_deref().map(Message::from);
        let Some(first) = self.mismatches.first() else {
            return misfit;
        };
        let line = first.line.map(|line| format!(" (line {line})")).unwrap_or_default();
        let first = format!("{}{line}", first.address);
        let causes = self.diagnosis.iter().flat_map(|diagnosis| &diagnosis.causes);
        let other = self.formula.as_ref().map(|formula| &formula.message).or(misfit.as_ref());
        let reasons = causes.map(|cause| &cause.message).chain(other.filter(|_| self.diagnosis.is_none()));
        let difference = match self.mismatch_count {
            1 => message!("the word at address {first} differs"),
            count => message!("{count} words differ, the first at address {first}"),
        };
        Some(reasons.fold(difference, |text, reason| message!(..text, "; ", ..reason.clone())))
    }
}

/// The file name of the ROM bank that has exactly the words of `image`, if the unit's RTL reads banks.
fn bank_of(unit: &Unit, image: &Image) -> Option<&'static str> {
    let holds = |&bank: &Bank| {
        unit.rom().stored_words().skip(bank as usize).step_by(2).eq(image.words().iter().copied())
    };
    Bank::ALL.into_iter().filter(|_| unit.design().reads_two_words()).find(holds).map(Bank::file_name)
}

fn reserve(file: Source<'_>, bytes: usize) -> Result<()> {
    if (file.may_hold)(bytes) { Ok(()) } else { Err(Problem::busy("there is no memory for a diagnosis")) }
}

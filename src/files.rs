//! Writes the files of a design: ROM images, RTL, software models and the bundle.

use std::io::{Seek, Write};
use std::sync::LazyLock;

use rom_image::{ByteOrder, Format, Message, message};
use rsqrt_core::{Cancel, Design, Function, Requirement, Unit};
use rsqrt_hdl::{Bank, Output, Proof, Reports, RtlOptions};

use crate::problem::{Code, Problem, Result, quote};
use crate::report::accuracy::{Accuracy, AccuracyReport};
use crate::report::caution;
use crate::report::design::DesignReport;
use crate::report::pretty;
use crate::request::coverage::Coverage;
use crate::request::rtl::{self, BYTE_ORDER};
use crate::request::{Params, rom_file};

/// The memory for a bundle's test vectors, its compressor and the start of one file.
const ARCHIVE_BYTES: usize = 3 << 20;

/// A request for one file, with its settings. It is checked first, so that a bad request starts no search.
pub struct FileRequest {
    content: Content,
    byte_order: ByteOrder,
    options: RtlOptions,
}

/// A `FileRequest` with its design.
pub struct File {
    pub design: Design,
    request: FileRequest,
    /// The inputs that a bundle's accuracy report covers.
    coverage: Coverage,
}

#[derive(Clone, Copy)]
enum Content {
    Rom(Format),
    Bank(Bank),
    Verilog,
    Vhdl,
    C,
    Python,
    Bundle,
}

impl Content {
    fn all() -> impl Iterator<Item = Self> {
        let roms = Format::ALL.iter().copied().map(Self::Rom);
        roms.chain(Bank::ALL.map(Self::Bank)).chain([
            Self::Verilog,
            Self::Vhdl,
            Self::C,
            Self::Python,
            Self::Bundle,
        ])
    }

    fn name(self) -> &'static str {
        match self {
            Self::Rom(format) => format.file_name(),
            Self::Bank(bank) => bank.file_name(),
            Self::Verilog => "rsqrt.v",
            Self::Vhdl => "rsqrt.vhd",
            Self::C => "rsqrt.h",
            Self::Python => "rsqrt.py",
            Self::Bundle => "bundle.zip",
        }
    }

    /// The default name for a unit of `function`.
    fn name_for(self, function: Function) -> String {
        RtlOptions::default().named_for(function).file_name(self.name())
    }

    fn has_rtl(self) -> bool {
        matches!(self, Self::Verilog | Self::Vhdl | Self::Bundle)
    }
}

impl FileRequest {
    pub fn new(name: &str, params: &Params) -> Result<Self> {
        let function = params.function();
        let of = |function| Content::all().find(|content| content.name_for(function) == name);
        let content = of(function).or_else(|| of(Function::Rsqrt)).ok_or_else(|| {
            let detail = match Function::ALL.iter().find(|&&other| of(other).is_some()) {
                Some(other) => message!("the file {name} needs ", function = other.name()),
                None => {
                    let names = Vec::from_iter(Content::all().map(|content| content.name_for(function)));
                    format!("there is no file {}; the names are {}", quote(name), names.join(", ")).into()
                }
            };
            Problem::new(Code::NotFound, detail).about("name")
        })?;
        // The other settings change no word and are not refused, so one query string serves for all of a unit's files.
        let byte_order = rom_file::byte_order(params, &BYTE_ORDER);
        if matches!(content, Content::Rom(Format::Hex)) && byte_order == Some(ByteOrder::Little) {
            let allowed =
                "big or left out for rom.hex, whose words start with their top byte; rom.ihex takes either";
            return Err(Problem::invalid(BYTE_ORDER.name, "little", allowed));
        }
        let byte_order = byte_order.unwrap_or_default();
        Ok(Self { content, byte_order, options: params.rtl_options()? })
    }

    /// The file's name, with any `file_prefix`.
    pub fn name(&self) -> String {
        self.options.file_name(self.content.name())
    }

    /// `params` are the request's own, with any options that a search has chosen.
    pub fn of(self, design: Design, params: &Params) -> Result<File> {
        if matches!(self.content, Content::Rom(_) | Content::Bank(_)) && design.rom_depth() == 0 {
            let name = self.name();
            let detail = message!("there is no file {name}: ", ..rom_file::why_no_rom(params));
            return Err(Problem::new(Code::NotFound, detail).about("name"));
        }
        self.options.check_for(&design).map_err(rtl::refusal)?;
        Ok(File {
            design,
            request: Self { options: params.rtl_options()?, ..self },
            coverage: Coverage::of(params, &design)?,
        })
    }
}

impl File {
    /// The name of each file, for each function. Those of 1/sqrt come first, and serve for any function.
    pub fn names() -> Vec<&'static str> {
        static NAMES: LazyLock<Vec<String>> = LazyLock::new(|| {
            Function::ALL
                .iter()
                .flat_map(|&function| Content::all().map(move |it| it.name_for(function)))
                .collect()
        });
        NAMES.iter().map(String::as_str).collect()
    }

    pub fn warnings(&self, unit: &Unit, params: &Params) -> Vec<Message> {
        let mut warnings = caution::all(unit, params);
        if self.request.content.has_rtl() {
            warnings.extend(self.request.options.warning_messages(&self.design));
        }
        warnings
    }

    pub fn media_type(&self) -> &'static str {
        match self.request.content {
            Content::Rom(format) => format.media_type(),
            Content::Bank(_) | Content::Verilog | Content::Vhdl | Content::C | Content::Python => {
                Format::Mem.media_type()
            }
            Content::Bundle => "application/zip",
        }
    }

    /// The memory that writing the file takes, in addition to the unit and the output.
    pub fn memory(&self) -> usize {
        match self.request.content {
            Content::Rom(_) | Content::Bank(_) => self.design.footprint().table_bytes,
            Content::Verilog | Content::Vhdl | Content::C | Content::Python => 0,
            Content::Bundle => self.design.footprint().table_bytes + ARCHIVE_BYTES,
        }
    }

    /// Whether the file is slow to make even for a small ROM.
    pub fn is_slow(&self) -> bool {
        matches!(self.request.content, Content::Bundle) || self.needs_proof()
    }

    /// Whether the file has the flag `inexact`, which only a correctly rounded unit may have.
    fn needs_proof(&self) -> bool {
        self.request.content.has_rtl() && self.request.options.inexact()
    }

    fn check_is_correct(&self, unit: &Unit, cancel: &Cancel) -> Result<()> {
        let all = Coverage { samples: None, ..self.coverage.clone() };
        let shortfall = Accuracy::measure(unit, &all, cancel)?.shortfall(Requirement::Correct);
        shortfall.map_or(Ok(()), |why| Err(rtl::inexact_refusal(&why)))
    }

    /// Writes the file, and returns the options that it was written with.
    pub fn write(&self, out: &mut (impl Write + Seek), unit: &Unit, cancel: &Cancel) -> Result<RtlOptions> {
        let is_rom = matches!(self.request.content, Content::Rom(_) | Content::Bank(_));
        if !is_rom || self.request.options.dsp_limit().is_some() {
            unit.prepare_circuit(cancel)?;
        }
        if self.needs_proof() {
            self.check_is_correct(unit, cancel)?;
        }
        let options = self.request.options.simplified_for(unit);
        let (design_json, accuracy_json, found, cautions);
        let output = match self.request.content {
            Content::Rom(format) => {
                format.check_depth(unit.rom().depth())?;
                Output::Rom(format, self.request.byte_order)
            }
            Content::Bank(bank) => Output::Bank(bank),
            Content::Verilog => Output::Verilog,
            Content::Vhdl => Output::Vhdl,
            Content::C => Output::C,
            Content::Python => Output::Python,
            Content::Bundle => {
                found = unit.measure(&self.coverage.inputs(), cancel)?;
                let accuracy = Accuracy::new(unit.design(), &self.coverage, &found);
                let range = self.coverage.range.as_ref();
                let (resolved, warnings) = (unit.design().into(), caution::of_unit(unit, range));
                cautions = Vec::from_iter(warnings.iter().map(Message::to_string));
                design_json = pretty(&DesignReport::new(unit, &options, range, warnings.clone(), cancel)?);
                accuracy_json = pretty(&AccuracyReport { resolved, accuracy, warnings });
                let reports = Reports {
                    design_json: &design_json,
                    accuracy_json: &accuracy_json,
                    worst_input: found.worst_input,
                };
                Output::BundleWithProof(reports, Proof::new(&found, &cautions))
            }
        };
        output.write_to(out, unit, &options)?;
        Ok(options)
    }
}

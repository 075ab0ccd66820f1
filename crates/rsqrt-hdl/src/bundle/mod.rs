//! `bundle.zip`: all that it takes to use a unit and to check it.

mod archive;
mod templates;
mod vectors;

use std::io::{self, Seek, Write};

use rom_image::Format;
use rsqrt_core::Unit;

use self::templates::Templates;
use crate::logic::Logic;
use crate::memory::Memory;
use crate::{RtlOptions, rom_file, software};

/// What the caller has found out about a unit, for its [bundle](crate::Output::Bundle).
#[derive(Clone, Copy, Debug)]
pub struct Reports<'a> {
    /// The contents of `design.json`.
    pub design_json: &'a str,
    /// The contents of `accuracy.json`.
    pub accuracy_json: &'a str,
    /// The bit pattern of the input with the largest error, which joins the test vectors.
    pub worst_input: u64,
}

pub(crate) fn write(
    out: &mut (impl Write + Seek),
    unit: &Unit,
    options: &RtlOptions,
    reports: &Reports<'_>,
) -> io::Result<()> {
    let logic = Logic::new(unit, options);
    let inputs = vectors::inputs(unit, reports.worst_input);
    let templates = Templates::new(unit, options, &logic, inputs.len());
    archive::write(out, |zip| {
        let name = |usual: &str| options.file_name(usual);
        zip.add_text(&name("README.md"), &templates.fill(include_str!("README.md.in")))?;
        zip.add_text(&name("design.json"), reports.design_json)?;
        zip.add_text(&name("accuracy.json"), reports.accuracy_json)?;
        zip.add(&name("rsqrt.v"), |out| crate::verilog::print(out, unit, options, &logic))?;
        zip.add(&name("rsqrt.vhd"), |out| crate::vhdl::print(out, unit, options, &logic))?;
        zip.add_text(&name("rsqrt_tb.v"), &templates.fill(include_str!("rsqrt_tb.v.in")))?;
        zip.add_text(&name("rsqrt_tb.vhd"), &templates.fill(include_str!("rsqrt_tb.vhd.in")))?;
        zip.add(&name("rsqrt.h"), |out| software::c::print(out, unit, options))?;
        zip.add(&name("rsqrt.py"), |out| software::python::print(out, unit, options))?;
        zip.add_text(&name("rsqrt.core"), &templates.fill(include_str!("rsqrt.core.in")))?;
        zip.add_text(&name("vectors.mem"), &vectors::file(unit, &inputs, options.flags()))?;
        zip.add(&name("rom_vectors.mem"), |out| rom_file::write_memory(out, Memory { unit, bank: None }))?;
        for &format in Format::ALL.iter().filter(|format| format.check_depth(unit.rom().depth()).is_ok()) {
            zip.add(&name(format.file_name()), |out| {
                rom_file::write(out, unit, format, options.byte_order())
            })?;
        }
        let mut banks = Memory::all(unit).into_iter().filter(|memory| memory.bank.is_some());
        banks.try_for_each(|bank| zip.add(&bank.file_name(options), |out| rom_file::write_memory(out, bank)))
    })
}

//! Writes `bundle.zip`, which has everything that is needed to use a unit and to test it.

mod archive;
mod readme;
mod rom_check;
mod templates;
mod vectors;

use std::io::{self, Seek, Write};

use rom_image::Format;
use rsqrt_core::Unit;

pub use self::readme::Proof;
use self::rom_check::RomCheck;
use self::templates::Templates;
use crate::header::{model_header, rtl_header};
use crate::netlist::Netlist;
use crate::options::RtlOptions;
use crate::software::{c, python};
use crate::{logic, rom_file};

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

/// Writes the bundle of `unit`. `netlist` is the one that `options` give for that unit.
pub(crate) fn write(
    out: &mut (impl Write + Seek),
    unit: &Unit,
    netlist: &Netlist<'_>,
    options: &RtlOptions,
    reports: &Reports<'_>,
    proof: Option<Proof<'_>>,
) -> io::Result<()> {
    let (rtl_header, model_header) =
        (rtl_header(unit, options, netlist), model_header(unit.design(), options));
    let inputs = vectors::inputs(unit, reports.worst_input);
    let templates = Templates::new(unit, options, netlist, inputs.len(), proof);
    archive::write(out, |zip| {
        let (name, module) = (|usual: &str| options.file_name(usual), options.module_name());
        zip.add_text(&name("README.md"), &templates.fill(include_str!("README.md.in")))?;
        zip.add_text(&name("design.json"), reports.design_json)?;
        zip.add_text(&name("accuracy.json"), reports.accuracy_json)?;
        zip.add(&name("rsqrt.v"), |out| crate::verilog::print(out, netlist, options, &rtl_header))?;
        zip.add(&name("rsqrt.vhd"), |out| crate::vhdl::print(out, netlist, options, &rtl_header))?;
        zip.add_text(&name("rsqrt_tb.v"), &templates.fill(include_str!("rsqrt_tb.v.in")))?;
        zip.add_text(&name("rsqrt_tb.vhd"), &templates.fill(include_str!("rsqrt_tb.vhd.in")))?;
        zip.add(&name("rsqrt.h"), |out| c::print(out, logic::untimed(unit), module, &model_header))?;
        zip.add(&name("rsqrt.py"), |out| python::print(out, logic::untimed(unit), module, &model_header))?;
        zip.add_text(&name("rsqrt.core"), &templates.fill(include_str!("rsqrt.core.in")))?;
        zip.add_text(&name("vectors.mem"), &vectors::file(unit, &inputs, &options.flag_list()))?;
        let Some(check) = RomCheck::new(netlist) else { return Ok(()) };
        zip.add(&name("rom_vectors.mem"), |out| check.write_vectors(out))?;
        for &format in Format::ALL.iter().filter(|format| format.check_depth(unit.rom().depth()).is_ok()) {
            zip.add(&name(format.file_name()), |out| {
                rom_file::write(out, unit, format, options.byte_order())
            })?;
        }
        // The images above include the file of a memory that holds the whole ROM.
        let mut others = netlist.memories.iter().filter(|memory| memory.file_name != Format::Mem.file_name());
        others.try_for_each(|memory| {
            zip.add(&name(&memory.file_name), |out| rom_file::write_memory(out, memory))
        })
    })
}

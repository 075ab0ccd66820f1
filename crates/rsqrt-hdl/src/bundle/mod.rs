//! `bundle.zip`: all that it takes to use a unit and to check it.

mod templates;
mod vectors;

use std::io::{Cursor, Write};

use rom_image::{ByteOrder, Format};
use rsqrt_core::Unit;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, System, ZipWriter};

use self::templates::Templates;
use crate::logic::Logic;
use crate::memory::Memory;
use crate::rom_file::memory_file;
use crate::{Options, rom_file, verilog, vhdl};

/// Files larger than this are compressed for speed rather than size.
const LARGE_FILE_BYTES: usize = 1 << 20;

/// What the caller has found out about a unit, for its [`bundle`].
#[derive(Clone, Copy, Debug)]
pub struct Reports<'a> {
    /// The contents of `design.json`.
    pub design_json: &'a str,
    /// The contents of `accuracy.json`.
    pub accuracy_json: &'a str,
    /// The bit pattern of the input with the largest error, which joins the test vectors.
    pub worst_input: u64,
}

/// A zip archive of the ROM in every format that can hold it, the RTL in both languages, a test
/// bench for each, their vectors, the reports and a README. The same arguments give the same bytes.
pub fn bundle(unit: &Unit, options: &Options, reports: &Reports<'_>) -> Vec<u8> {
    let logic = Logic::new(unit, options);
    let inputs = vectors::inputs(unit, reports.worst_input);
    let templates = Templates::new(unit, options, &logic, inputs.len());

    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, contents: &[u8]| {
        let entry = SimpleFileOptions::default()
            .compression_method(CompressionMethod::Deflated)
            .compression_level(Some(if contents.len() > LARGE_FILE_BYTES { 1 } else { 6 }))
            .last_modified_time(DateTime::default())
            .system(System::Unix)
            .unix_permissions(0o644);
        zip.start_file(name, entry).expect("each file has a name of its own");
        zip.write_all(contents).expect("the archive is in memory");
    };
    add("README.md", templates.fill(include_str!("README.md.in")).as_bytes());
    add("design.json", reports.design_json.as_bytes());
    add("accuracy.json", reports.accuracy_json.as_bytes());
    add("rsqrt.v", verilog::print(unit, options, &logic).as_bytes());
    add("rsqrt.vhd", vhdl::print(unit, options, &logic).as_bytes());
    add("rsqrt_tb.v", templates.fill(include_str!("rsqrt_tb.v.in")).as_bytes());
    add("rsqrt_tb.vhd", templates.fill(include_str!("rsqrt_tb.vhd.in")).as_bytes());
    add("vectors.mem", vectors::file(unit, &inputs).as_bytes());
    add("rom_vectors.mem", &memory_file(Memory { unit, bank: None }));
    for &format in Format::ALL {
        if let Ok(file) = rom_file(unit, format, ByteOrder::default()) {
            add(format.file_name(), &file);
        }
    }
    for memory in Memory::all(unit).into_iter().filter(|memory| memory.bank.is_some()) {
        add(memory.file_name(), &memory_file(memory));
    }
    zip.finish().expect("the archive is in memory").into_inner()
}

//! The reader of hexadecimal, binary and decimal lists.
#![no_main]

use rom_image::Format;

libfuzzer_sys::fuzz_target!(|input: &[u8]| rom_image_fuzz::exercise(
    input,
    &[Format::Mem, Format::Memb, Format::Dec]
));

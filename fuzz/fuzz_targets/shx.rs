//! The reader of Libero's hex files.
#![no_main]

use rom_image::Format;

libfuzzer_sys::fuzz_target!(|input: &[u8]| rom_image_fuzz::exercise(input, &[Format::Shx]));

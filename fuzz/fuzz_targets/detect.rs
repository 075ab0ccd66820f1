//! Text decoding and telling the format by content, and through them every reader.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| rom_image_fuzz::exercise(input, &[]));

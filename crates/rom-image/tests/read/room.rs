//! A reader asks before its memory grows.

use std::cell::Cell;

use rom_image::{Format, Image, ReadOptions, WriteOptions, read_within};

use crate::width;

#[test]
fn every_reader_asks_for_at_least_its_words_and_takes_no_for_an_answer() {
    let image = Image::new(20, (0..5000).map(|address| 0xFFFFF - address).collect()).unwrap();
    for &format in Format::ALL {
        let file = rom_image::write(&image, format, &WriteOptions::default()).unwrap();
        let (options, most) = (ReadOptions { from: Some(format), ..width(20) }, Cell::new(0));
        let note = |bytes| most.replace(bytes) < bytes;
        assert_eq!(read_within(&file, &options, &note).unwrap().image, image, "{format}");
        assert!((16 * 5000..80 * 5000).contains(&most.get()), "{format}: {most:?}");
        let refusal = read_within(&file, &options, &|bytes| bytes < most.get()).unwrap_err();
        assert!(refusal.to_string().contains("not allowed"), "{format}: {refusal}");
    }
}

#[test]
fn a_few_bytes_that_declare_a_deep_image_must_ask_too() {
    for file in [
        "@3FFFFF 1\n",
        "DEPTH = 4194304; WIDTH = 8; ADDRESS_RADIX = HEX; DATA_RADIX = HEX; CONTENT BEGIN [0..3FFFFF] : 1; END;",
        "#File_format=AddrHex\n#Address_depth=4194304\n#Data_width=8\n3FFFFF:01\n",
    ] {
        let refusal = read_within(file.as_bytes(), &width(8), &|bytes| bytes < 1 << 20).unwrap_err();
        assert!(refusal.to_string().contains("not allowed"), "{file}: {refusal}");
    }
}

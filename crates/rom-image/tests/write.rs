//! The exact bytes of each format, and the limits of an image.

use rom_image::{ByteOrder, Format, Image, ImageError, MAX_DEPTH, WriteOptions, write};

fn sample() -> Image {
    Image::new(20, vec![0xFFFFF, 0x0B505, 1]).unwrap()
}

fn text(image: &Image, format: Format) -> String {
    String::from_utf8(write(image, format, &WriteOptions::default()).unwrap()).unwrap()
}

#[test]
fn each_text_format_has_its_documented_form() {
    for (format, expected) in [
        (Format::Hex, ":030000000FFFFFF0\n:0300010000B50542\n:03000200000001FA\n:00000001FF\n"),
        (Format::Ihex, ":09000000FFFF0F05B5000100002F\n:00000001FF\n"),
        (
            Format::Mif,
            "DEPTH = 3;\nWIDTH = 20;\nADDRESS_RADIX = HEX;\nDATA_RADIX = HEX;\nCONTENT\nBEGIN\n\
             0 : FFFFF;\n1 : 0B505;\n2 : 00001;\nEND;\n",
        ),
        (Format::Mem, "FFFFF\n0B505\n00001\n"),
        (Format::Memb, "11111111111111111111\n00001011010100000101\n00000000000000000001\n"),
        (
            Format::Coe,
            "memory_initialization_radix=16;\nmemory_initialization_vector=\nFFFFF,\n0B505,\n00001;\n",
        ),
        (
            Format::LatticeMem,
            "#Format=Hex\n#Depth=3\n#Width=20\n#AddrRadix=3\n#DataRadix=3\n#Data\nFFFFF\n0B505\n00001\n",
        ),
        (Format::Mi, "#File_format=Hex\n#Address_depth=3\n#Data_width=20\nFFFFF\n0B505\n00001\n"),
        (Format::Dec, "1048575\n46341\n1\n"),
    ] {
        assert_eq!(text(&sample(), format), expected, "{format}");
    }
}

#[test]
fn raw_words_are_little_endian_unless_asked_otherwise() {
    let mut options = WriteOptions::default();
    let little = write(&sample(), Format::Bin, &options).unwrap();
    assert_eq!(little, [0xFF, 0xFF, 0x0F, 0x05, 0xB5, 0, 1, 0, 0]);
    options.byte_order = ByteOrder::Big;
    let big = write(&sample(), Format::Bin, &options).unwrap();
    assert_eq!(big, [0x0F, 0xFF, 0xFF, 0, 0xB5, 0x05, 0, 0, 1]);
}

#[test]
fn intel_hex_past_64k_has_segment_records_for_words_and_linear_records_for_bytes() {
    let image = Image::new(8, vec![0; 65_537]).unwrap();
    let last = ":0100000000FF\n:00000001FF\n";
    assert!(text(&image, Format::Hex).ends_with(&format!(":020000021000EC\n{last}")));
    assert!(text(&image, Format::Ihex).ends_with(&format!(":020000040001F9\n{last}")));
}

#[test]
fn word_addresses_beyond_the_reach_of_segments_are_linear_throughout() {
    let file = text(&Image::new(8, vec![0; (1 << 20) + 1]).unwrap(), Format::Hex);
    assert!(file.ends_with(":020000040010EA\n:0100000000FF\n:00000001FF\n"));
    assert!(!file.contains(":02000002"));
}

#[test]
fn comments_appear_only_in_mif_and_coe_and_cannot_break_out() {
    let options = WriteOptions {
        comments: vec!["a\r\nEND;\rb".into(), String::new(), "5% é\u{2028}\0".into()],
        ..WriteOptions::default()
    };
    for &format in Format::ALL {
        let header = match format {
            Format::Mif => "-- a\n-- END;\n-- b\n--\n-- 5? ???\n",
            Format::Coe => "; a\n; END;\n; b\n;\n; 5? ???\n",
            _ => "",
        };
        let plain = write(&sample(), format, &WriteOptions::default()).unwrap();
        let commented = write(&sample(), format, &options).unwrap();
        assert_eq!(commented, [header.as_bytes(), &plain].concat(), "{format}");
    }
}

#[test]
fn a_lattice_file_stops_at_65536_words() {
    let lattice = |depth| {
        let image = Image::new(1, vec![0; depth]).unwrap();
        write(&image, Format::LatticeMem, &WriteOptions::default())
    };
    assert!(lattice(65_536).is_ok());
    assert_eq!(
        lattice(65_537).unwrap_err().to_string(),
        "rom.lattice.mem holds at most 65536 words and this ROM has 65537; choose another format, such as rom.mem"
    );
}

#[test]
fn an_image_refuses_a_bad_width_a_bad_depth_and_a_word_too_wide() {
    assert_eq!(Image::new(0, vec![0]), Err(ImageError::Width(0)));
    assert_eq!(Image::new(129, vec![0]), Err(ImageError::Width(129)));
    assert_eq!(Image::new(8, vec![]), Err(ImageError::Depth(0)));
    let too_deep = Image::new(8, vec![0; MAX_DEPTH + 1]).err();
    assert_eq!(too_deep, Some(ImageError::Depth(MAX_DEPTH + 1)));
    assert_eq!(
        Image::new(8, vec![255, 256]).unwrap_err().to_string(),
        "the word 0x100 at address 1 does not fit 8 bits"
    );
    assert!(Image::new(128, vec![u128::MAX]).is_ok());
}

#[test]
fn a_format_is_found_by_either_of_its_names() {
    for &format in Format::ALL {
        assert_eq!(Format::from_name(format.name()), Some(format));
        assert_eq!(Format::from_name(format.file_name()), Some(format));
    }
    assert_eq!(Format::from_name("Lattice.MEM"), Some(Format::LatticeMem));
    assert_eq!(Format::from_name("rom."), None);
}

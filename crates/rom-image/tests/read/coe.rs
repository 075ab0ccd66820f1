use super::*;

/// A file whose `vector` starts on line 2.
fn coe(radix: u32, vector: &str) -> String {
    format!("memory_initialization_radix={radix};\nmemory_initialization_vector={vector}")
}

#[test]
fn each_radix_is_read_with_commas_or_white_space() {
    for file in
        [coe(2, "1,1010,\n11111111;"), coe(10, "1 10\t255 ;"), coe(10, "1, 10, -1;"), coe(16, "01\n0a , FF;")]
    {
        assert_eq!(reads(file, width(8), &[1, 10, 255], &[]).format, Format::Coe);
    }
}

#[test]
fn text_after_a_semicolon_is_a_comment() {
    let file = "; DEPTH = 2\nMEMORY_INITIALIZATION_RADIX = 16 ; hex, 5\n;\nMemory_Initialization_Vector =\n1,2; the end\n; 3";
    reads(file, width(8), &[1, 2], &[]);
    reads("radix=16;\ncoefdata=1,2;3,4;", width(8), &[1, 2], &["line 2: the numbers after the closing `;`"]);
}

#[test]
fn slips_are_read_with_a_warning() {
    for (file, warning) in [
        (coe(16, "1 2"), "closing `;` is missing"),
        (coe(16, "1,2,;"), "a `,` comes before"),
        (coe(16, "0x1,0x2;"), "prefix (2 times"),
        (coe(16, "1,2;").replacen(';', "", 1), "a `;` is missing"),
        (coe(16, "1,2;").replace('\n', " "), "where a comment belongs"),
    ] {
        reads(file, width(8), &[1, 2], &[warning]);
    }
}

#[test]
fn the_width_is_inferred_with_a_warning() {
    for (file, bits) in [(coe(16, "001,005;"), 12), (coe(2, "00001,00101;"), 5), (coe(10, "1,5;"), 3)] {
        assert_eq!(reads(file, by_content(), &[1, 5], &["width= sets it"]).image.width(), bits);
    }
}

#[test]
fn a_filter_file_may_state_its_width() {
    let file = "Radix = 10;\nCoefficient_Width = 12;\nCoefData = -1,\n5;\n";
    assert_eq!(reads(file, by_content(), &[0xFFF, 5], &[]).image.width(), 12);
    refuses(file, width(16), 2, "declares a width of 12");
    refuses(file.replace('5', "4096"), by_content(), 4, "too wide");
}

#[test]
fn a_negative_word_needs_a_width_that_holds_every_word() {
    refuses(coe(10, "-1;"), by_content(), 2, "pass width=");
    refuses(coe(10, "-1, 256;"), hints(8, 2), 2, "pass width=");
    reads(coe(10, "-1, 5;"), hints(8, 2), &[255, 5], &[]);
}

#[test]
fn a_fault_is_refused_with_its_line() {
    for (file, line, cause) in [
        (coe(8, "1;"), 1, "2, 10 or 16"),
        (coe(16, "1,\n100;"), 3, "too wide"),
        (coe(16, "1,\n,2;"), 3, "a word is missing"),
        (coe(16, "1,\n2,\n"), 3, "cut off"),
        (coe(16, "11,22,\n3"), 3, "cut off"),
        (coe(16, "1;\n2;"), 3, "after the `;` on line 2"),
        (coe(16, "zz;"), 2, "x or z"),
        (coe(10, "0x10;"), 2, "not a whole number in decimal"),
        (coe(16, ";"), 2, "no words"),
        ("memory_initialization_vector=1;".into(), 1, "radix must come before"),
    ] {
        refuses(file, width(8), line, cause);
    }
}

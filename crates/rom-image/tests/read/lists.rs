use super::*;

#[test]
fn addresses_underscores_comments_and_several_words_a_line_are_read() {
    let file = "/* WIDTH = 9\n*/ @2 c_C dd // two\n@0 AA/**/bb\n";
    assert_eq!(reads(file, width(8), &[0xAA, 0xBB, 0xCC, 0xDD], &[]).format, Format::Mem);
    assert_eq!(reads("@1 1_01\n@0 010\n", width(3), &[2, 5], &[]).format, Format::Memb);
}

#[test]
fn slips_are_read_with_a_warning() {
    for (file, warning) in [
        ("0x0A\n0X0B\n", "prefix"),
        ("\"0A\"\n\"0B\"\n", "in quotes"),
        ("0A,\n0B;\n", "ends in `,` or `;`"),
        ("# table\n0A -- first\n0B\n", "line 1: a comment"),
        ("0A\n0C\n@1 0B\n", "line 3: an address is given a second value"),
        ("0A\n0B", "line 2: the last word has no line end"),
    ] {
        reads(file, width(8), &[10, 11], &[warning]);
    }
    reads("0b1010\n0b1011\n", width(4), &[10, 11], &["read as binary", "prefix"]);
}

#[test]
fn the_width_is_the_users_or_a_hint_that_fits_or_that_of_the_digits() {
    let width_of =
        |options, warnings| reads("7FC02F\n00000A\n", options, &[0x7FC02F, 10], warnings).image.width();
    assert_eq!(width_of(width(30), &[]), 30);
    assert_eq!(width_of(hints(23, 2), &[]), 23);
    assert_eq!(width_of(hints(30, 2), &["30 bits, as expected, although"]), 30);
    assert_eq!(width_of(hints(22, 2), &["24 bits because the longest word has 6 hexadecimal digits"]), 24);
    assert_eq!(width_of(by_content(), &["24 bits"]), 24);
}

#[test]
fn digits_that_suit_decimal_and_hexadecimal_need_a_format_or_a_telling_width() {
    let file = "52\n9\n127\n";
    refuses(file, by_content(), 3, "`127` could be decimal or hexadecimal");
    refuses(file, width(9), 3, "pass from=dec or from=mem");
    reads(file, width(7), &[52, 9, 127], &["read as decimal"]);
    reads(file, hints(7, 3), &[52, 9, 127], &["read as decimal"]);
    reads(file, from(Format::Dec), &[52, 9, 127], &["7 bits"]);
    reads(file, from(Format::Mem), &[0x52, 9, 0x127], &["12 bits"]);
    reads("52\n09\n", width(7), &[0x52, 9], &["read as hexadecimal"]);
    reads("-2\n10\n", width(8), &[254, 10], &[]);
}

#[test]
fn zeros_and_ones_are_binary_unless_the_width_says_otherwise() {
    let file = "0110\n1000\n";
    reads(file, by_content(), &[6, 8], &["read as binary", "4 bits"]);
    reads(file, width(4), &[6, 8], &[]);
    reads(file, width(16), &[0x110, 0x1000], &["read as hexadecimal"]);
}

#[test]
fn one_wrong_digit_does_not_turn_a_binary_file_into_a_hexadecimal_one() {
    let file = "0110\n".repeat(8);
    refuses(format!("{file}0120\n"), by_content(), 9, "`0120` is not binary");
    refuses(format!("{file}01x0\n"), by_content(), 9, "x or z");
}

#[test]
fn a_fault_is_refused_with_its_line() {
    for (file, line, cause) in [
        ("AA\nxx\n", 2, "x or z digits"),
        ("AA\n1Z\n", 2, "x or z digits"),
        ("AA\r\n\r\n1G\r\n", 3, "`1G` is not a whole number in hexadecimal"),
        ("AA\r\r1BB\r", 3, "too wide"),
        ("5.2E+01\n5.1E+01\n", 1, "write each word as a plain integer"),
        ("AA\n\"\"\nBB\n", 2, "not a whole number"),
        ("AA\nBB\n\u{1B}[0mCC\nDD\nEE\n", 3, "not a whole number"),
        ("AA\n#N/A\nBB\n", 2, "`#N/A`"),
        ("AA\n@4 BB\n", 2, "addresses 1 to 3 are missing"),
        ("@1 AA\n", 1, "address 0 is missing"),
        ("AA\n@400000 BB\n", 2, "out of range"),
        ("AA\n@1\n", 2, "cut off"),
        ("AA\nBB\nC", 3, "cut off"),
        ("AA\n/* BB\n", 2, "no closing `*/`"),
        ("0,AA\n1,BB\n", 1, "may mark columns"),
    ] {
        refuses(file, width(8), line, cause);
    }
    refuses(format!("1{}\n", "F".repeat(32)), by_content(), 1, "limit of 128 bits");
    refuses("1 234\n", from(Format::Dec), 1, "one a line");
}

#[test]
fn a_list_may_reach_the_limit_of_depth_but_not_pass_it() {
    let mut file = "A\n".repeat(rom_image::MAX_DEPTH);
    let depth = rom_image::read(file.as_bytes(), &from(Format::Mem)).unwrap().image.depth();
    assert_eq!(depth, rom_image::MAX_DEPTH);
    file += "A\n";
    refuses(file, from(Format::Mem), depth + 1, "the limit is 4194304 words");
}

#[test]
fn a_column_of_addresses_or_a_header_is_not_taken_for_words_unasked() {
    let table = |address: fn(u32) -> String| String::from_iter((0..12).map(|at| address(at) + "\tFA\r\n"));
    refuses(table(|at| format!("{at}")), width(8), 1, "counts the lines");
    refuses(table(|at| format!("{at:02X}")), width(8), 1, "counts the lines");
    refuses("Dec\n10\n20\n", width(12), 1, "header");
    let stated = ReadOptions { from: Some(Format::Mem), ..width(8) };
    reads("0 FA\n1 FB\n2 FC\n", stated, &[0, 0xFA, 1, 0xFB, 2, 0xFC], &[]);
    reads("0 FA\n1 FB\n3 FC\n", width(8), &[0, 0xFA, 1, 0xFB, 3, 0xFC], &[]);
    reads("@0 FA\n@1 FB\n@2 FC\n", width(8), &[0xFA, 0xFB, 0xFC], &[]);
    reads("DEC\n10A\n200\n", width(12), &[0xDEC, 0x10A, 0x200], &[]);
}

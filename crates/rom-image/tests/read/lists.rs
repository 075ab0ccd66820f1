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
        ("#table\n#\n0A#first\n#0C\n#width=8\n0B\n", "line 1: a comment"),
        ("0A, 0B\n", "parted by commas"),
        ("0A\n0B\n;\n", "line 3: a `;` ends nothing"),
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
    refuses("52\n09\n", width(7), 1, "pass from=dec or from=mem");
    refuses("0x52\n10\n", width(8), 2, "has no `0x`");
    reads("05\n09\n", width(7), &[5, 9], &[]);
    reads("-2\n10\n", width(8), &[254, 10], &[]);
}

#[test]
fn dozens_of_varied_words_with_no_letter_are_decimal_unless_they_look_like_bcd() {
    let words = Vec::from_iter((16..64).map(|at: u128| ((1 << 30) / at).isqrt()));
    let file = String::from_iter(words.iter().map(|word| format!("{word}\n")));
    assert_eq!(reads(&file, width(16), &words, &["read as decimal"]).format, Format::Dec);
    reads(&file, by_content(), &words, &["read as decimal", "14 bits"]);
    refuses(&file[..5 * 12], width(16), 1, "from=dec or from=mem");
    refuses(file.replace("7947", "79e7"), width(16), 2, "is not decimal, unlike dozens");
    let bcd = String::from_iter((0..100).map(|value| format!("{value:02}\n")));
    refuses(bcd, width(8), 100, "from=dec or from=mem");
    let octal = String::from_iter(words.iter().map(|word| format!("{word:o}\n")));
    refuses(octal, width(20), 1, "from=dec or from=mem");
}

#[test]
fn zeros_and_ones_are_binary_where_the_width_or_their_number_shows_it() {
    let file = "0110\n1000\n";
    reads(file, width(4), &[6, 8], &[]);
    reads(file, width(6), &[6, 8], &["read as binary"]);
    refuses(file, by_content(), 2, "from=memb, from=dec or from=mem");
    refuses(file, width(16), 2, "from=memb, from=dec or from=mem");
    let file = "11111000\n11101011\n";
    reads(file, by_content(), &[0xF8, 0xEB], &["read as binary", "8 bits"]);
    refuses(file, width(32), 1, "from=memb, from=dec or from=mem");
}

#[test]
fn whole_numbers_may_be_written_as_floats_unless_digits_are_lost() {
    reads("2.480000000000000000e+02\n2.35E2\n-1.0\n7.\n0.0e+00\n", width(8), &[248, 235, 255, 7, 0], &[]);
    reads("9.007199254740991000e+15\n", width(53), &[(1 << 53) - 1], &[]);
    for (file, line, cause) in [
        ("248.0\n235.5\n", 2, "not a whole number"),
        ("248.0\n5.0e-01\n", 2, "not a whole number"),
        ("1.23457E+11\n", 1, "may have been rounded"),
        ("9.007199254740992000e+15\n", 1, "may have been rounded"),
        ("1.000\n998\n", 2, "as the first word is"),
        ("1.#INF\n", 1, "not a number"),
    ] {
        refuses(file, with(from(Format::Dec), |reader| reader.width = Some(64)), line, cause);
    }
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
        ("AA\n5.1E+01\n", 2, "write each word as a plain integer"),
        ("AA\n#DIV/0!\nBB\n", 2, "`#DIV/0!`"),
        ("AA\nBB\n16#F8#\n", 3, "`16#F8"),
        ("248\n\"\"\n235\n", 2, "not a whole number"),
        ("AA,,BB\n", 1, "an empty cell"),
        ("AA\n;\nBB\n", 2, "an empty cell"),
        ("AA;BB\n", 1, "may mark columns"),
        ("AA\n\"\"\nBB\n", 2, "not a whole number"),
        ("AA\nBB\n\u{1B}[0mCC\nDD\nEE\n", 3, "not a whole number"),
        ("AA\n#N/A\nBB\n", 2, "`#N/A`"),
        ("AA\n@4 BB\n", 2, "addresses 1 to 3 are missing"),
        ("@1 AA\n", 1, "address 0 is missing"),
        ("AA\n@400000 BB\n", 2, "out of range"),
        ("AA\n@1\n", 2, "cut off"),
        ("AA\nBB\nC", 3, "cut off"),
        ("AA\n/* BB\n", 2, "no closing `*/`"),
    ] {
        refuses(file, width(8), line, cause);
    }
    refuses(format!("1{}\n", "F".repeat(32)), by_content(), 1, "limit of 128 bits");
    refuses("#Format=Bin\n#Depth=1\n#Width=2\n10\n", from(Format::Mem), 1, "leave from= out");
}

#[test]
fn a_list_may_reach_the_limit_of_depth_but_not_pass_it() {
    let mut file = "A\n".repeat(rom_image::MAX_DEPTH);
    let depth = from(Format::Mem).read(file.as_bytes()).unwrap().image.depth();
    assert_eq!(depth, rom_image::MAX_DEPTH);
    file += "A\n";
    refuses(file, from(Format::Mem), depth + 1, "the limit is 4194304 words");
}

#[test]
fn a_header_is_not_taken_for_a_word_unasked() {
    refuses("Dec\n10\n20\n", width(12), 1, "header");
    reads("DEC\n10A\n200\n", width(12), &[0xDEC, 0x10A, 0x200], &[]);
}

#[test]
fn a_first_line_that_holds_the_count_is_no_word() {
    let words = [248, 235, 223, 214, 205, 197, 190, 184];
    let decimal = String::from_iter(words.map(|word| format!("{word}\n")));
    let (as_decimal, counted) =
        (with(width(8), |reader| reader.from = Some(Format::Dec)), "`8` is the number of words");
    reads(format!("8\n{decimal}"), as_decimal, &words, &[counted]);
    let deep = Vec::from_iter((0..16).map(|at| 0xFA - 3 * at));
    let hex = String::from_iter(deep.iter().map(|word| format!("{word:X}\n")));
    reads(format!("16\n{hex}"), width(8), &deep, &["`16` is the number of words"]);
    reads("2\nA1\nF7\n", hints(8, 2), &[0xA1, 0xF7], &["read as a count"]);
    reads("7\n248\n235\n223\n214\n205\n197\n190\n", as_decimal, &words[..7], &["read as a count"]);
    reads(
        "8\n7\n7\n7\n6\n6\n6\n6\n5\n",
        as_decimal,
        &[8, 7, 7, 7, 6, 6, 6, 6, 5],
        &["if it is a count, delete it"],
    );

    // A word that only happens to equal the count stays.
    reads(format!("@0\n8\n{decimal}"), as_decimal, &[&[8], &words[..]].concat(), &[]);
    reads("7\n6\n6\n5\n5\n5\n4\n4\n", as_decimal, &[7, 6, 6, 5, 5, 5, 4, 4], &[]);
    reads("8\n8\n7\n7\n7\n6\n6\n6\n6\n", as_decimal, &[8, 8, 7, 7, 7, 6, 6, 6, 6], &[]);
    let jagged = [&[32][..], &[90, 20].repeat(16)].concat();
    reads(format!("32\n{}", "90\n20\n".repeat(16)), as_decimal, &jagged, &["if it is a count, delete it"]);
    let for_simulator = with(width(8), |reader| reader.from = Some(Format::Mem));
    reads(
        format!("10\n{hex}"),
        for_simulator,
        &[&[16], &deep[..]].concat(),
        &["if it is a count, delete it"],
    );
}

use super::*;

/// Four words of eight bits, whose `content` starts on line 3.
fn mif(radix: &str, content: &str) -> String {
    format!("DEPTH=4; WIDTH=8; DATA_RADIX={radix};\nCONTENT BEGIN\n{content}\nEND;\n")
}

#[test]
fn every_form_of_entry_is_read_and_later_entries_win() {
    for (content, words) in [
        ("3:d; 2:c; 1:B; 0:A;", [10, 11, 12, 13]),
        ("0 : 1 2\n3; 3 : 000000000000000000000000000000000004;", [1, 2, 3, 4]),
        ("[0..3]:7;", [7, 7, 7, 7]),
        ("0:9; [ 1 .. 3 ] : 1 2;", [9, 1, 2, 1]),
        ("[0..3]:1 2 3; 1:8;", [1, 8, 3, 1]),
        ("1:8; [0..3]:1 2;", [1, 2, 1, 2]),
    ] {
        reads(mif("HEX", content), by_content(), &words, &[]);
    }
}

#[test]
fn every_radix_is_read_and_dec_is_signed_or_not() {
    for (radix, content) in [
        ("BIN", "0: 0 1010 10000000 11111111;"),
        ("oct", "0: 0 12 200 377;"),
        ("UNS", "0: 0 10 128 255;"),
        ("DEC", "0: -0 +10 -128 -1;"),
        ("DEC", "0: 0 10 128 255;"),
    ] {
        reads(mif(radix, content), by_content(), &[0, 10, 128, 255], &[]);
    }
    let widest = "width=128;depth=3;address_radix=bin;data_radix=dec;content begin [0..10]:-1;end;";
    reads(widest, by_content(), &[u128::MAX; 3], &[]);
}

#[test]
fn comments_of_both_kinds_are_skipped_and_hex_is_the_default() {
    let file = "% one\n-- two %-- 5% three\nwidth = 8 ; depth = 17;\ncontent\nbegin\n[0..10]%\n%:1f--x\n;end ; -- bye";
    assert_eq!(reads(file, by_content(), &[31; 17], &[]).format, Format::Mif);
}

#[test]
fn slips_are_read_with_one_warning_for_each_kind() {
    let file = mif("HEX", "0 : 0x1 -- one\n1 : 2 // two\n[2..3] : 0_3");
    let warnings = [
        "line 3: a number has a `0x`",
        "line 3: a `;` is missing (3 times in all); vendor tools may not",
        "line 5: a number has `_`",
        "line 4: a comment is in a style",
    ];
    reads(file, by_content(), &[1, 2, 3, 3], &warnings);
    let warnings = ["(3 times", "`CONTENT BEGIN`", "ends nothing"];
    reads(
        "WIDTH=8;;\nDEPTH=1;\nCONTENT BEGIN\n0 : F8;\nEND;;\n",
        by_content(),
        &[0xF8],
        &["ends nothing (2 times"],
    );
    reads("DEPTH=1\nWIDTH=1\nBEGIN 0:1;; END", by_content(), &[1], &warnings);
}

#[test]
fn a_fault_in_the_content_is_refused_with_its_line() {
    for (radix, content, line, cause) in [
        ("HEX", "[0..3]:0;\n1:100;", 4, "`100` is too wide: it needs 9 bits, and the width is 8"),
        ("DEC", "[0..3]:-129;", 3, "needs 9 bits"),
        ("UNS", "[0..3]:-1;", 3, "needs DATA_RADIX = DEC"),
        ("HEX", "4:0;", 3, "`4` is out of range: addresses run from 0 to 3"),
        ("HEX", "[0..FFFFFFFFFF]:0;", 3, "out of range"),
        ("HEX", "3:1 2;", 3, "`2` falls at an address out of range"),
        ("HEX", "[3..0]:0;", 3, "lower address first"),
        ("HEX", "[0..1]:1 2 3;", 3, "one value more"),
        ("BIN", "[0..3]:1x;", 3, "x or z digits"),
        ("BIN", "[0..3]:12;", 3, "not a whole number in binary"),
        ("HEX", "0:;", 3, "the word after `:` is missing"),
        ("HEX", "0 1;", 3, "the `:` after an address"),
        ("HEX", "0:1 1:2 3 4;", 3, "`:` is not a whole number"),
        ("HEX", "[0..3]:0; % open", 3, "no closing `%`"),
        ("HEX", "[0..3]:0; END;\n0:1;", 4, "after the `END` on line 3"),
        ("FLOAT", "", 1, "BIN, OCT, DEC, UNS or HEX"),
    ] {
        refuses(mif(radix, content), by_content(), line, cause);
    }
}

#[test]
fn a_fault_in_the_header_is_refused_with_its_line() {
    for (file, line, cause) in [
        ("WIDTH=8;\nDEPTH=4194305; CONTENT BEGIN", 2, "from 1 to 4194304"),
        ("WIDTH=8;\nDEPTH=99999999999999999999999; CONTENT BEGIN", 2, "from 1 to 4194304"),
        ("WIDTH=129;\nDEPTH=1; CONTENT BEGIN", 1, "from 1 to 128"),
        ("WIDTH=8;\nCONTENT BEGIN", 2, "DEPTH"),
        ("WIDTH=8;\nWIDTH=9;", 2, "contradicts the WIDTH given on line 1"),
        ("My table\nWIDTH=8;", 1, "`My` is not a MIF keyword"),
    ] {
        refuses(file, by_content(), line, cause);
    }
}

#[test]
fn a_file_without_its_end_is_cut_off_even_if_every_address_has_a_word() {
    let file = "DEPTH=4; WIDTH=8; CONTENT BEGIN\n[0..3]:0;\n0:1;\n";
    refuses(file, by_content(), 3, "cut off");
}

#[test]
fn a_declared_width_beats_a_hint_and_contradicts_the_user() {
    let file = mif("HEX", "[0..3]:1;");
    assert_eq!(reads(&file, hints(20, 9), &[1; 4], &[]).image.width(), 8);
    refuses(&file, width(20), 1, "declares a width of 8, but width=20");
}

/// Filled one after another, these ranges would take 10^11 steps.
#[test]
fn a_hundred_thousand_overlapping_ranges_are_resolved() {
    let ranges: String = (0..100_000).map(|i| format!("[{i:X}..FFFFF]:{i:X};\n")).collect();
    let file = format!("DEPTH=1048576; WIDTH=20; CONTENT BEGIN\n{ranges}END;");
    let image = by_content().read(file.as_bytes()).unwrap().image;
    assert!(image.words().iter().copied().eq((0..1 << 20).map(|address| address.min(99_999))));
}

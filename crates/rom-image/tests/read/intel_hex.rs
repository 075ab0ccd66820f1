use super::*;

/// A file of records, each given as its address, type and data, and an end record.
fn hex(records: &[(u16, u8, &[u8])]) -> String {
    let mut file = String::new();
    for &(address, kind, data) in records {
        let bytes = [&[data.len() as u8][..], &address.to_be_bytes(), &[kind], data].concat();
        let sum: u32 = bytes.iter().map(|&byte| u32::from(byte)).sum();
        let digits: String = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
        file += &format!(":{digits}{:02x}\r\n", (256 - sum % 256) % 256);
    }
    file + ":00000001ff\r\n"
}

#[test]
fn word_addresses_are_told_by_their_step_in_any_order() {
    let one_a_record = hex(&[(1, 0, &[3, 4]), (0, 0, &[1, 2]), (2, 0, &[5, 6]), (0, 5, &[0; 4])]);
    let two_a_record = hex(&[(0, 0, &[1, 2, 3, 4]), (2, 0, &[5, 6])]);
    for file in [one_a_record, two_a_record] {
        let reading = reads(file, by_content(), &[0x102, 0x304, 0x506], &["16 bits"]);
        assert_eq!(reading.format, Format::Hex);
    }
}

#[test]
fn byte_addresses_need_a_width_and_earn_a_warning_about_quartus() {
    let file = hex(&[(0, 0, &[1, 2]), (2, 0, &[3, 4])]);
    refuses(&file, by_content(), None, "pass width=");
    refuses(&file, with(from(Format::Hex), |reader| reader.width = Some(16)), 1, "addresses count bytes");
    refuses(&file, with(hints(16, 2), |reader| reader.from = Some(Format::Hex)), 1, "addresses count bytes");
    assert_eq!(reads(&file, hints(16, 2), &[0x201, 0x403], &["Quartus"]).format, Format::Ihex);
    reads(&file, with(from(Format::Ihex), |reader| reader.width = Some(16)), &[0x201, 0x403], &[]);
    reads(&file, width(8), &[1, 2, 3, 4], &[]);
}

#[test]
fn a_lone_record_is_settled_by_the_options() {
    let file = hex(&[(0, 0, &[1, 2])]);
    reads(&file, width(16), &[0x102], &["from=hex or from=ihex"]);
    reads(&file, from(Format::Hex), &[0x102], &["16 bits"]);
    reads(&file, with(from(Format::Ihex), |reader| reader.width = Some(16)), &[0x201], &[]);
}

#[test]
fn segment_and_linear_records_move_the_base() {
    let file = hex(&[(0, 2, &[0, 1]), (0, 0, &[7]), (0, 4, &[0, 0]), (0, 0, &[7; 16])]);
    reads(file, width(8), &[7; 17], &[]);
}

#[test]
fn a_fault_is_refused_with_its_line() {
    let two = hex(&[(0, 0, &[1, 2]), (1, 0, &[3, 4])]);
    let with = |more: &[(u16, u8, &[u8])]| hex(&[&[(0, 0, &[1_u8, 2][..]), (1, 0, &[3, 4])], more].concat());
    for (file, line, cause) in [
        (two.replace("0304f6", "0304f7"), 2, "bad checksum: F7, where its bytes call for F6"),
        (two.replace("0304f6", "03g4f6"), 2, "no hexadecimal digit"),
        (two.replace("0304f6", "03"), 2, "cut off"),
        (two.replace(":00000001ff", ""), 2, "cut off"),
        (two.replace(":020001", "020001"), 2, "starts with `:`"),
        (two.repeat(2), 4, "after the end record on line 3"),
        (with(&[(3, 0, &[5, 6])]), 3, "address 2 is missing"),
        (with(&[(1, 0, &[5, 6])]), 3, "already has a value, from line 2"),
        (with(&[(2, 0, &[5])]), 3, "a word has 2 bytes"),
        (with(&[(2, 0, &[0x10, 0])]), 3, "0x1000 at address 2 is too wide"),
        (with(&[(0, 4, &[8, 0]), (0, 0, &[5, 6])]), 4, "(0x8000000) is out of range"),
        (with(&[(0, 4, &[8])]), 3, "wrong length"),
        (with(&[(0, 6, &[])]), 3, "record type 06"),
        (hex(&[(0, 0, &[0; 17]), (1, 0, &[0; 17])]), 1, "limit of 128 bits"),
        (hex(&[]), 1, "no words"),
    ] {
        refuses(file, width(12), line, cause);
    }
    refuses(&two, from(Format::Ihex), 1, "pass from=hex");
    refuses(&two, width(17), 1, "too few for width=17");
}

//! Addresses with no word, and images that don't start at address 0.

use rom_image::ByteOrder;

use super::*;

const SPARSE_MIF: &str = "WIDTH=8;\nDEPTH=6;\nCONTENT BEGIN\n1 : F8;\n2 : EB;\n4 : DF;\nEND;\n";
/// Words of 16 bits at the word addresses 16, 17 and 19, and at the byte addresses 0x08000000 and 0x08000006.
const HEX: &str = ":02001000F85B9B\n:02001100EAEC17\n:02001300DF7597\n:00000001FF\n";
const IHEX: &str = ":020000040800F2\n:040000005BF8ECEAD3\n:0200060075DFA4\n:00000001FF\n";

fn fill(word: u128) -> Reader<'static> {
    with(width(8), |reader| reader.fill = Some(word))
}

fn offset(reader: Reader<'static>, offset: u64) -> Reader<'static> {
    with(reader, |reader| reader.offset = offset)
}

#[test]
fn what_a_mif_or_lattice_file_leaves_out_is_zero_with_a_warning() {
    let warning = "line 4: the word at address 0 is missing, and 2 more; each is zero";
    reads(SPARSE_MIF, by_content(), &[0, 0xF8, 0xEB, 0, 0xDF, 0], &[warning]);
    reads(SPARSE_MIF, fill(7), &[7, 0xF8, 0xEB, 7, 0xDF, 7], &[]);
    let short = "#Format=Hex\n#Depth=4\n#Width=8\n#Data\nF8\nEB\n";
    reads(short, by_content(), &[0xF8, 0xEB, 0, 0], &["addresses 2 to 3 are missing; each is zero"]);
    refuses("WIDTH=8; DEPTH=6; CONTENT BEGIN END;", by_content(), 1, "no words");
}

#[test]
fn other_formats_take_the_word_from_fill() {
    for (file, line) in [
        ("@0 f8 eb\n@4 cd c5\n", 2),
        ("00:F8\n01:EB\n04:CD\n05:C5\n", 3),
        ("v3.0 hex words addressed\n0: f8 eb\n4: cd c5\n", 3),
        ("t[0] = 0xf8; t[1] = 0xeb;\nt[4] = 0xcd; t[5] = 0xc5;\n", 2),
    ] {
        refuses(file, width(8), line, "addresses 2 to 3 are missing; fill=");
        assert_eq!(width(8).read(file.as_bytes()).unwrap_err().option(), Some("fill"));
        assert_eq!(fill(9).read(file.as_bytes()).unwrap().image.words(), [0xF8, 0xEB, 9, 9, 0xCD, 0xC5]);
        refuses(file, fill(256), None, "0x100 at address 2 does not fit 8 bits");
    }
    let short = "#File_format=Hex\n#Address_depth=4\n#Data_width=8\nF8\nEB\n";
    refuses(short, by_content(), 5, "after 2 of the 4 words");
    reads(short, fill(0), &[0xF8, 0xEB, 0, 0], &[]);
}

#[test]
fn an_offset_moves_the_image_and_drops_no_word() {
    refuses("@10 f8 eb\n", width(8), 1, "offset=0x10");
    refuses("@80000000 f8 eb\n", width(8), 1, "pass offset=");
    reads("@80000000 f8 eb\n", offset(width(8), 1 << 31), &[0xF8, 0xEB], &[]);
    refuses("@10 f8 eb\n", offset(width(8), 17), 1, "below offset=17");
    refuses("f8 eb\n", offset(width(8), 1), 1, "below offset=1");
    reads(SPARSE_MIF, offset(fill(0), 1), &[0xF8, 0xEB, 0, 0xDF, 0], &[]);
    refuses(SPARSE_MIF, offset(fill(0), 2), 4, "below offset=2");
    refuses([0xF8, 0], offset(width(8), 1), None, "no addresses");
}

#[test]
fn intel_hex_is_filled_by_the_word_in_either_addressing() {
    let filled = with(width(16), |reader| reader.fill = Some(0x1234));
    refuses(HEX, width(16), 1, "offset=0x10");
    refuses(HEX, offset(width(16), 16), 3, "address 18 (0x12) is missing; fill=");
    reads(HEX, offset(filled, 16), &[0xF85B, 0xEAEC, 0x1234, 0xDF75], &[]);
    refuses(IHEX, width(16), 2, "pass offset=");
    let bytes = with(offset(filled, 0x0800_0000), |reader| reader.from = Some(Format::Ihex));
    reads(IHEX, bytes, &[0xF85B, 0xEAEC, 0x1234, 0xDF75], &[]);
    reads(
        IHEX,
        with(bytes, |reader| reader.byte_order = ByteOrder::Big),
        &[0x5BF8, 0xECEA, 0x1234, 0x75DF],
        &[],
    );
    refuses(IHEX, with(bytes, |reader| reader.fill = Some(1 << 16)), 3, "does not fit");
}

use rom_image::ByteOrder;

use super::*;

const BIG_ENDIAN: [u8; 6] = [0x0F, 0xFF, 0xF1, 0x00, 0xB5, 0x05];

#[test]
fn raw_bytes_need_a_width_and_a_whole_number_of_words() {
    refuses(BIG_ENDIAN, by_content(), None, "pass width=");
    refuses(BIG_ENDIAN, width(32), None, "not a multiple of 4 bytes");
    let big = with(width(20), |reader| reader.byte_order = ByteOrder::Big);
    reads(BIG_ENDIAN, big, &[0xFFFF1, 0xB505], &["read as raw bytes"]);
}

#[test]
fn swapped_bytes_are_refused_under_a_width_but_read_whole_under_a_hint() {
    refuses(BIG_ENDIAN, width(20), None, "fits in the other byte order");
    reads(BIG_ENDIAN, hints(20, 2), &[0xF1FF0F, 0x05B500], &["24 bits"]);
}

#[test]
fn the_expected_depth_reveals_padded_words() {
    let padded = [1, 2, 3, 0, 4, 5, 6, 0, 7, 8, 9, 0];
    reads(padded, hints(20, 3), &[0x30201, 0x60504, 0x90807], &["raw bytes", "has 4 bytes"]);
}

#[test]
fn bytes_that_are_all_printable_are_raw_only_by_name_or_by_size() {
    refuses("~}|{", width(7), 1, "pass from=");
    reads("~}|{", hints(7, 4), &[126, 125, 124, 123], &[]);
    reads("12\n", with(from(Format::Bin), |reader| reader.width = Some(7)), &[49, 50, 10], &[]);
}

#[test]
fn raw_bytes_may_start_like_a_byte_order_mark() {
    reads([0xFF, 0xFE, 0, 0, 1, 0], hints(16, 3), &[0xFEFF, 0, 1], &[]);
    reads([0xFF, 0xFE, 3], hints(24, 1), &[0x03FEFF], &[]);
}

#[test]
fn too_many_words_are_refused() {
    refuses(vec![0; rom_image::MAX_DEPTH + 1], width(8), None, "the limit is 4194304");
}

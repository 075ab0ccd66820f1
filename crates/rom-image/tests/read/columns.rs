//! Lists with several words a line, and tables that only look like them.

use super::*;

#[test]
fn a_column_of_addresses_or_offsets_is_not_taken_for_words() {
    let table = |address: fn(u32) -> String| String::from_iter((0..12).map(|at| address(at) + "\tFA\r\n"));
    for file in [
        &table(|at| format!("{at}")),
        &table(|at| format!("{at:02X}")),
        &table(|at| format!("{}", 1 + at)),
        &table(|at| format!("{:#x}", 0x40 + 4 * at)),
        &table(|at| format!("{:02X}", 11 - at)),
        &table(|at| format!("{:02X}", at * at)),
        "08 f85b\n09 eaec\n0a df75\n0b d585\n",
        "0000000 f85b eaec df75 d585\n0000008 cccd c512 be27 b7ea\n0000010\n",
        "0000000 f85b eaec df75 d585\n0000010\n",
        "0000 f85b eaec df75\n0003 cccd c512 be27\n",
        &table(|at| format!("{:02X}", at % 6)),
        &table(|at| format!("{} {}", at / 6, at % 6)),
        &(table(|at| format!("{at:02X}")) + "0C\n0D FA\n"),
        "0 FA\n1 FB\n3 FC\n",
        "0,AA\n1,BB\n",
        "0, 248,\n1, 235,\n2, 223,\n",
        "0 0\n1 1\n2 2\n",
        "0.0e+00 2.48e+02 1.0 1.0\n1.0e+00 2.35e+02 1.0 1.0\n2.0e+00 2.23e+02 1.0 1.0\n",
        "f85b 0\neaec 1\ndf75 2\n",
    ] {
        refuses(file, width(16), 1, "delete that column");
    }
    refuses(format!("0C\n{}", table(|at| format!("{at:02X}"))), width(8), 2, "delete that column");
    refuses("0,1,2,3\n65535,46341,37837,32768\n", width(16), 1, "delete that row");
    refuses("0 1 2 3\n65535 46341 37837 32768\n", width(16), 1, "delete that row");
    refuses("0 248 235 223\n3 213 205 197\n", from(Format::Dec), 1, "delete that column");
    let stated = with(width(8), |reader| reader.from = Some(Format::Mem));
    reads("0 FA\n1 FB\n2 FC\n", stated, &[0, 0xFA, 1, 0xFB, 2, 0xFC], &[]);
    reads("@0 FA\n@1 FB\n@2 FC\n", width(8), &[0xFA, 0xFB, 0xFC], &[]);
}

#[test]
fn a_ramp_or_a_curve_is_read_with_any_number_of_words_a_line() {
    let curve = |at: u128| ((1 << 21) / (32 + at)).isqrt() - 1;
    for word in [
        |at| at,
        |at| 255 - 3 * at,
        |at| at / 2 * 7,
        curve,
        |at: u128| ((1 << 21) / (32 + at % 32)).isqrt() - 1,
    ] {
        let words = Vec::from_iter((0..64).map(word));
        for length in [3, 4, 8, 16, 32, 64] {
            let line =
                |words: &[u128]| String::from_iter(words.iter().map(|word| format!("{word:02X} "))) + "\n";
            reads(String::from_iter(words.chunks(length).map(line)), width(8), &words, &[]);
        }
    }
}

#[test]
fn commas_part_words_unless_they_may_part_columns_or_digits() {
    let words = [0xF15C, 0xDA52, 0xC8D2, 0xBAF5];
    reads("0xf15c, 0xda52,\n0xc8d2, 0xbaf5\n", width(16), &words, &["prefix", "commas", "ends in"]);
    reads("61788,55890,51410,47861", width(16), &words, &["decimal", "commas"]);
    let (rows, words) = ("248,235,223,213\n205,197,190,184\n", [248, 235, 223, 213, 205, 197, 190, 184]);
    reads(rows, width(8), &words, &["decimal", "commas"]);
    reads(rows.replace(',', " "), width(8), &words, &["decimal"]);
    for file in [
        rows,
        "8,192\n7,947\n",
        "1,024\n998\n",
        "248,0\n235,0\n",
        "248,0 235,0\n",
        "1 234\n",
        "8 192\n7 947\n",
    ] {
        refuses(file, from(Format::Dec), 1, "one word a line");
    }
    refuses("F8,1C\nEB,0D\n", width(8), 1, "a second column");
}

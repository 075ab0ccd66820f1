use super::*;

/// The same four words of eight bits under each vendor's header; `data` starts on line 4.
fn both(form: &str, data: &str) -> [(Format, String); 2] {
    [
        (Format::LatticeMem, format!("#Format={form} \n#Depth=4 \n#width = 8\n{data}")),
        (Format::Mi, format!("#File_format={form}\n#Address_depth=4\n#Data_width=8\n{data}")),
    ]
}

#[test]
fn each_form_is_read_with_or_without_a_data_line() {
    for (form, data) in [
        ("Bin", "0\n11\n11110011\n0\n"),
        ("hex", "#AddrRadix=0\n#DataRadix=2\n#Data\n0\n# note\n03 // note\nf3\n0"),
        ("AddrHex", "1:03 F3\n"),
        ("AddrHex", "#Data\n2 : F3\n1:3\n"),
    ] {
        for (format, file) in both(form, data) {
            let warnings: &[&str] =
                if form == "AddrHex" { &["address 0 is missing, and 1 more"] } else { &[] };
            assert_eq!(reads(file, by_content(), &[0, 3, 0xF3, 0], warnings).format, format);
        }
    }
}

#[test]
fn several_words_a_line_are_a_slip() {
    for (_, file) in both("Hex", "1 2\n3\n4\n") {
        reads(file, by_content(), &[1, 2, 3, 4], &["line 4: a line has more than one word"]);
    }
}

#[test]
fn a_fault_is_refused_with_its_line() {
    for (form, data, line, cause) in [
        ("Hex", "11\n22\n33\n4", 7, "cut off"),
        ("Hex", "1\n2\n3\n4\n5\n", 8, "out of range"),
        ("Hex", "100\n", 4, "too wide"),
        ("Bin", "1z\n", 4, "x or z"),
        ("AddrHex", "4:1\n", 4, "out of range"),
        ("AddrHex", "3:1 2\n", 4, "out of range"),
        ("AddrHex", "0:1\n1:\n2:1\n", 5, "word is missing"),
        ("AddrHex", "0:1\n1 2\n", 5, "the `:` after the address"),
        ("Oct", "1\n", 1, "Bin, Hex or AddrHex"),
    ] {
        for (_, file) in both(form, data) {
            refuses(file, by_content(), line, cause);
        }
    }
    refuses("#Format=Hex\n#Width=8\n1\n", by_content(), 2, "no `#Depth=` line");
    refuses("#Format=AddrHex\n#Depth=4000000000\n#Width=8\n0:1\n", by_content(), 2, "from 1 to 4194304");
}

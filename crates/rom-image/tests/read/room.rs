//! A reader asks before its memory grows.

use std::cell::Cell;

use rom_image::{Format, Image, WriteOptions};

use crate::{width, with};

#[test]
fn every_reader_asks_for_at_least_its_words_and_takes_no_for_an_answer() {
    let image = Image::new(20, (0..5000).map(|address| 0xFFFFF - address).collect()).unwrap();
    for &format in Format::ALL {
        let file = rom_image::write(&image, format, &WriteOptions::default()).unwrap();
        let (options, most) = (with(width(20), |reader| reader.from = Some(format)), Cell::new(0));
        let note = |bytes| most.replace(bytes) < bytes;
        assert_eq!(options.read_within(&file, &note).unwrap().image, image, "{format}");
        assert!((16 * 5000..80 * 5000).contains(&most.get()), "{format}: {most:?}");
        let refusal = options.read_within(&file, &|bytes| bytes < most.get()).unwrap_err();
        assert!(refusal.to_string().contains("not allowed"), "{format}: {refusal}");
    }
}

#[test]
fn a_few_bytes_that_declare_a_deep_image_must_ask_too() {
    for file in [
        "@3FFFFF 1\n",
        "v2.0 raw\n4194304*1\n",
        "int t[4194304] = {1, 2};",
        &format!("t = [{}]", "1,".repeat(9000)),
        "DEPTH = 4194304; WIDTH = 8; ADDRESS_RADIX = HEX; DATA_RADIX = HEX; CONTENT BEGIN [0..3FFFFF] : 1; END;",
        "#File_format=AddrHex\n#Address_depth=4194304\n#Data_width=8\n3FFFFF:01\n",
    ] {
        let refusal = width(8).read_within(file.as_bytes(), &|bytes| bytes < 1 << 20).unwrap_err();
        assert!(refusal.to_string().contains("not allowed"), "{file}: {refusal}");
    }
}

#[test]
fn reading_asks_all_along_whether_to_go_on_and_fails_at_any_no() {
    let image = Image::new(20, (0..40).map(|at| 0xFFFFF - 977 * at).collect()).unwrap();
    let texts = Format::ALL.iter().filter(|&&format| format != Format::Bin);
    let texts = texts.map(|&format| rom_image::write(&image, format, &WriteOptions::default()).unwrap());
    let others = [
        format!("int t[] = {{{}}};", "/* word */ 1, ".repeat(40)),
        format!("t: .byte 1\n{}", ".byte 2\n".repeat(40)),
        format!("v2.0 raw\n{}", "1\n".repeat(40)),
        format!("{}F\n", "// a comment\n".repeat(40)),
    ];
    for file in texts.chain(others.map(String::into_bytes)) {
        let read = |yeses: usize| {
            let asked = Cell::new(0);
            let outcome =
                width(20).read_with(&file, &|_| true, &|| asked.replace(asked.get() + 1) < yeses, |_, _| {});
            (outcome.map(drop).map_err(|error| error.to_string()), asked.get())
        };
        let (outcome, questions) = read(usize::MAX);
        assert!(outcome.is_ok() && questions > 6, "{outcome:?} after {questions}");
        for yeses in 0..questions {
            let (outcome, asked) = read(yeses);
            assert_eq!(outcome, Err("reading was stopped".into()));
            assert!(asked < yeses + 30, "{asked} questions, of which {yeses} got a yes");
        }
    }
}

#[test]
fn reading_asks_whether_to_go_on_within_a_long_run_of_blanks() {
    let questions = |blanks: usize| {
        let (file, asked) = (format!("F{}E\n", " ".repeat(blanks)), Cell::new(0));
        let may_go_on = || asked.replace(asked.get() + 1) < usize::MAX;
        let reader = with(width(4), |reader| reader.from = Some(Format::Mem));
        reader.read_with(file.as_bytes(), &|_| true, &may_go_on, |_, _| {}).unwrap();
        asked.get()
    };
    assert!(questions(1 << 20) > questions(1) + 100);
}

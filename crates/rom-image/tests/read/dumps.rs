//! ModelSim, Logisim and Libero.

use super::*;

const WORDS: [u128; 4] = [0xF8, 0xEB, 0xEB, 0xDF];

fn modelsim(settings: &str, data: &str) -> String {
    format!("// memory data file\n// instance=/top/rom\n// {settings} version=1.0 wordsperline=2\n{data}")
}

#[test]
fn a_simulators_dump_is_read_in_the_radixes_and_the_order_that_it_has() {
    for (settings, data) in [
        ("addressradix=d dataradix=b", " 0: 11111000\n 1: 11101011\n 2: 11101011\n 3: 11011111\n"),
        ("addressradix=h dataradix=s", "0: 11111000 11101011\n2: 11101011 11011111\n"),
        ("addressradix=h dataradix=h", "3: df eb\n1: eb f8\n"),
        ("addressradix=h dataradix=o", "3: 337 353 353 370\n"),
        ("addressradix=d dataradix=d", "0:  -8 -21\n2: -21 -33\n"),
        ("addressradix=d dataradix=u noaddress", "248 235\n235 223\n"),
    ] {
        let file = modelsim(&format!("format=mti {settings}"), data);
        assert_eq!(reads(file, width(8), &WORDS, &[]).format, Format::Mti);
    }
    refuses(modelsim("format=mti addressradix=h dataradix=h", "4: a b c d\n"), width(8), 4, "offset=0x4");
    let eleven = String::from_iter((0..11).map(|at| format!("{at}: {at:x}\n")));
    reads(modelsim("format=mti addressradix=d dataradix=h", &eleven), width(4), &Vec::from_iter(0..11), &[]);
    reads(modelsim("format=hex addressradix=h dataradix=h", "10 11\n"), width(8), &[16, 17], &[]);
    reads(modelsim("format=bin addressradix=h dataradix=b", "10 11\n"), width(8), &[2, 3], &[]);
    refuses(modelsim("format=mti addressradix=h dataradix=a", "0: a\n"), width(8), 3, "not a radix");
    refuses(modelsim("format=mti addressradix=h dataradix=b", "0: xxxx\n"), width(8), 4, "x or z");
    refuses(
        modelsim("format=mti addressradix=h dataradix=h", "3: a b\n1: a b c\n"),
        width(8),
        5,
        "below address 0",
    );
}

#[test]
fn a_logisim_image_is_read_with_its_runs() {
    for file in [
        "v2.0 raw\nf8\n2*eb\ndf\n",
        "v2.0 raw\n# seeds\nf8 1*eb eb df #end",
        "v3.0 hex words plain\nf8 eb eb df\n",
        "v3.0 hex words addressed\n2: eb df\n0: f8 eb\n",
    ] {
        assert_eq!(reads(file, width(8), &WORDS, &[]).format, Format::Logisim);
    }
    reads("v2.0 raw\n10*10\n", width(8), &[16; 10], &["leaves out any zeros"]);
    for (file, line, cause) in [
        ("v2.0 raw\n0*eb\n", 2, "count from 1"),
        ("v2.0 raw\na*eb\n", 2, "count from 1"),
        ("v2.0 raw\n2*", 2, "cut off"),
        ("v3.0 hex bytes plain big-endian\nf8eb\n", 1, "packs its words"),
        ("v3.0 hex words addressed\n0: f8 eb  eb df\n", 2, "two spaces"),
    ] {
        refuses(file, width(8), line, cause);
    }
}

#[test]
fn a_run_is_held_to_the_limit_before_it_takes_memory() {
    assert_eq!(width(8).read(b"v2.0 raw\n4194304*1\n").unwrap().image.depth(), rom_image::MAX_DEPTH);
    for count in [1 << 22, u128::MAX] {
        let refusal =
            width(8).read_within(format!("v2.0 raw\n1 {count}*1\n").as_bytes(), &|bytes| bytes < 99);
        assert!(refusal.unwrap_err().to_string().contains("the limit is 4194304 words"));
    }
}

#[test]
fn libero_hex_is_read_unless_it_may_be_a_table_in_another_radix() {
    assert_eq!(reads("00:F8\n01:EB\n03:DF\n02:EB\n", width(8), &WORDS, &[]).format, Format::Shx);
    refuses("0: 248\n1: 235\n", width(12), 1, "pass from=shx");
    refuses("0: 0b1111\n1: 0b1010\n", by_content(), 1, "pass from=shx");
    reads("0: 248\n1: 235\n", from(Format::Shx), &[0x248, 0x235], &["12 bits"]);
    let filled = with(width(8), |reader| reader.fill = Some(0));
    refuses(
        String::from_iter((0..12).map(|at| format!("{at}:F8\n"))),
        filled,
        11,
        "no address has a digit from A",
    );
    refuses("00000000: f85b eaec  .[..\n", width(16), 1, "a second word");
}

#[test]
fn a_format_that_is_only_read_is_refused_for_writing() {
    let image = rom_image::Image::new(8, WORDS.to_vec()).unwrap();
    for &format in Format::READ_ONLY {
        assert_eq!(Format::from_name(format.name()), Some(format));
        assert!(
            rom_image::write(&image, format, &Default::default())
                .unwrap_err()
                .to_string()
                .contains("not written")
        );
    }
}

#[test]
fn a_logisim_image_may_lack_its_colons_and_its_last_zeros() {
    reads("v3.0 hex words addressed\n0 f8 eb\n2 eb df\n", width(8), &WORDS, &[]);
    refuses("v3.0 hex words addressed\n0 f8 eb  eb df\n", width(8), 2, "two spaces");
    let short = "v2.0 raw\nf1 da c9\n";
    reads(short, hints(8, 4), &[0xF1, 0xDA, 0xC9, 0], &["address 3 is missing; each is zero"]);
    reads(short, width(8), &[0xF1, 0xDA, 0xC9], &["leaves out any zeros"]);
}

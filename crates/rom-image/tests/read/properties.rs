use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use rom_image::{ByteOrder, Image, WriteOptions, write};

use super::*;

fn check<S: Strategy>(seed: u32, cases: u32, strategy: S, test: impl Fn(S::Value)) {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(seed.into()),
        failure_persistence: None,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&strategy, |value| {
        test(value);
        Ok(())
    });
    outcome.unwrap();
}

fn images(width: u32, least_depth: usize) -> impl Strategy<Value = Image> {
    let word = prop_oneof![1 => Just(0), 1 => Just(u128::MAX), 8 => any::<u128>()];
    vec(word.prop_map(move |word| word >> (128 - width)), least_depth..least_depth + 40)
        .prop_map(move |words| Image::new(width, words).unwrap())
}

fn file(image: &Image, format: Format) -> Vec<u8> {
    write(image, format, &WriteOptions::default()).unwrap()
}

fn stated(format: Format, image: &Image) -> Reader<'static> {
    with(from(format), |reader| reader.width = Some(image.width()))
}

#[test]
fn every_format_round_trips_at_every_width_without_a_warning() {
    for width in 1..=128 {
        let orders = prop_oneof![Just(ByteOrder::Little), Just(ByteOrder::Big)];
        let comments = vec("(?s)(.|[-%;\r\n]|END;){0,12}", 0..3);
        check(width, 12, (images(width, 1), orders, comments), |(image, byte_order, comments)| {
            let options = WriteOptions { byte_order, comments };
            for &format in Format::ALL {
                let file = write(&image, format, &options).unwrap();
                let reading =
                    with(stated(format, &image), |reader| reader.byte_order = byte_order).read(&file);
                assert_eq!(reading, Ok(Reading { image: image.clone(), format, warnings: vec![] }));
            }
        });
    }
}

/// A decimal list is left out: it can be a valid hexadecimal one, byte for byte.
#[test]
fn every_format_is_told_by_content_and_hints_at_every_width() {
    for width in 1..=128 {
        check(width, 8, images(width, 32), |image| {
            for &format in Format::ALL.iter().filter(|&&format| format != Format::Dec) {
                let reading = hints(width, image.depth()).read(&file(&image, format));
                assert_eq!(reading.map(|reading| reading.image).as_ref(), Ok(&image), "{format}");
            }
        });
    }
}

#[test]
fn a_changed_word_is_found_at_its_address() {
    let cases = (1..=128_u32).prop_flat_map(|width| (images(width, 1), any::<usize>(), 0..width));
    check(1, 200, cases, |(image, address, bit)| {
        let address = address % image.depth();
        let mut words = image.words().to_vec();
        words[address] ^= 1 << bit;
        let changed = Image::new(image.width(), words).unwrap();
        for &format in Format::ALL {
            let found = stated(format, &image).read(&file(&changed, format)).unwrap().image;
            let differing = (0..image.depth()).filter(|&a| found.words()[a] != image.words()[a]);
            assert_eq!(differing.collect::<Vec<_>>(), [address], "{format}");
        }
    });
}

#[test]
fn a_cut_never_changes_the_words_silently_where_the_format_marks_its_end() {
    use Format::{Coe, Hex, Ihex, LatticeMem, Mi, Mif};
    check(2, 6, (1..=40_u32).prop_flat_map(|width| images(width, 3)), |image| {
        for format in [Hex, Ihex, Mif, Coe, LatticeMem, Mi] {
            let file = file(&image, format);
            for length in 0..file.len() {
                if let Ok(reading) = stated(format, &image).read(&file[..length]) {
                    let warned = matches!(format, Coe | LatticeMem) && !reading.warnings.is_empty();
                    assert!(reading.image == image || warned, "{format} cut to {length}");
                }
            }
        }
    });
}

#[test]
fn overlapping_mif_entries_give_what_filling_them_in_turn_gives() {
    let entries = vec((0..50_usize, 0..50_usize, vec(any::<u8>(), 1..4)), 0..20);
    check(3, 300, entries, |entries| {
        let mut text = String::from("DEPTH=50; WIDTH=8; CONTENT BEGIN [0..31]:0;");
        let mut words = [0; 50];
        for (a, b, mut values) in entries {
            let (first, last) = (a.min(b), a.max(b));
            values.truncate(last - first + 1);
            for (word, &value) in words[first..=last].iter_mut().zip(values.iter().cycle()) {
                *word = value.into();
            }
            let values: String = values.iter().map(|value| format!(" {value:X}")).collect();
            text += &format!("[{first:X}..{last:X}]:{values};");
        }
        reads(text + "END;", by_content(), &words, &[]);
    });
}

#[test]
fn intel_hex_round_trips_past_64k_words_and_past_the_reach_of_segments() {
    for depth in [70_000, (1 << 20) + 3] {
        let image = Image::new(21, (0..depth).collect()).unwrap();
        for format in [Format::Hex, Format::Ihex] {
            let reading = width(21).read(&file(&image, format)).unwrap();
            assert!(reading.format == format && reading.image == image, "{format} of {depth}");
        }
    }
}

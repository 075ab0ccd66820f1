//! Random valid designs for property tests.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use rsqrt_core::{Design, NumberFormat};

pub const SMALL_FORMATS: &[NumberFormat] = &[NumberFormat::F16, NumberFormat::BF16];
pub const FORMATS: &[NumberFormat] =
    &[NumberFormat::F16, NumberFormat::BF16, NumberFormat::F32, NumberFormat::F64];

pub const FUNCTIONS: &[&str] = &["rsqrt", "sqrt", "reciprocal"];

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// A number in `least..=most`, half of the time at one end.
fn within(least: u32, most: u32, dice: u32) -> u32 {
    match dice % 4 {
        0 => least,
        1 => most,
        _ => least + dice / 4 % (most - least + 1),
    }
}

/// Any valid design with at most 2^6 words an octave. Only the small formats and `f64` are tuned,
/// as tuning `f32` takes two exhaustive runs.
pub fn designs(formats: &'static [NumberFormat]) -> impl Strategy<Value = Design> {
    (select(formats), any::<[u32; 18]>()).prop_map(|(format, dice)| {
        crate::design(&format!(
            "format={format}&{}",
            core(format.fraction_bits() as u32, format != NumberFormat::F32, dice)
        ))
    })
}

/// A format of 2 to `most` bits, whose values are mostly around 1.
pub fn format(most: u32, may_be_float: bool, dice: [u32; 4]) -> NumberFormat {
    let width =
        if dice[1].is_multiple_of(8) { within(2, most, dice[1] / 8) } else { 2 + dice[1] / 8 % (most - 1) };
    let point = match dice[2] % 8 {
        0 => within(0, 128 + width, dice[3]) as i32 - 64,
        _ => (dice[3] % (width + 7)) as i32 - 3,
    };
    let name = if may_be_float && width >= 5 && dice[0].is_multiple_of(3) {
        let exponent = within(width.saturating_sub(53).max(2), (width - 3).min(11), dice[2]);
        format!("e{exponent}m{}", width - 1 - exponent)
    } else {
        format!("{}{}.{point}", if dice[0].is_multiple_of(2) { 'u' } else { 's' }, width as i32 - point)
    };
    name.parse().unwrap()
}

/// Any pairing whose inputs have at most `most` bits, around any core.
pub fn pairings(most: u32) -> impl Strategy<Value = Design> {
    any::<([[u32; 4]; 3], [u32; 18])>().prop_filter_map(
        "a float output is too narrow",
        move |([from, to, more], dice)| {
            let input = format(most, true, from);
            let output = if more[0].is_multiple_of(5) {
                input
            } else {
                format(if more[0].is_multiple_of(2) { 64 } else { 20 }, true, to)
            };
            let mut query = format!("format={input}&output_format={output}");
            query += ["", "&subnormals=flush"][usize::from(input.is_float() && more[1].is_multiple_of(3))];
            query += ["", "&on_zero=zero"][usize::from(!output.is_float() && more[2].is_multiple_of(3))];
            let usual = format!("{query}&address_bits=1&word_bits=2&iterations=0")
                .parse::<Design>()
                .ok()?
                .core_bits();
            let p = if more[3].is_multiple_of(2) { usual } else { 2 + more[3] / 2 % 51 };
            // Tuning takes two proofs.
            let bits = p.min(if input.is_float() {
                input.fraction_bits() as u32
            } else {
                input.magnitude_bits() - 1
            });
            let may_tune = !(17..=26).contains(&bits);
            Some(crate::design(&format!("{query}&core_bits={p}&{}", core(p, may_tune, dice))))
        },
    )
}

/// A polynomial for any pairing whose inputs have at most `most` bits. Half of them have default widths. The others have
/// random widths, which are often too narrow to fit.
pub fn polynomials(most: u32) -> impl Strategy<Value = Design> {
    any::<([[u32; 4]; 2], [u32; 11], [[u32; 8]; 3])>().prop_filter_map(
        "a rule of the formats or of the widths is broken",
        move |([from, to], dice, lists)| {
            let pick = |at: usize, names: &[&'static str]| names[dice[at] as usize % names.len()];
            let input = format(most, true, from);
            let output = if dice[0].is_multiple_of(3) { input } else { format(24, true, to) };
            // A fit for a core of 15 to 26 bits takes too long.
            let p = if dice[1].is_multiple_of(4) { within(27, 52, dice[1] / 4) } else { 2 + dice[1] / 4 % 13 };
            let is_own = input == output && input.is_float() && !(15..=26).contains(&input.fraction_bits());
            let p = if is_own { input.fraction_bits() as u32 } else { p };
            if p > 26 && (15..=27).contains(&input.magnitude_bits().min(input.exponent_bits().map_or(64, |_| input.fraction_bits() as u32))) {
                return None;
            }
            let (index, degree) = (within(1, (p - 1).min(5), dice[2]), [0, 1, 2, 2, 3, 3, 4, 7][dice[3] as usize % 8]);
            let function = pick(9, FUNCTIONS);
            let mut query = format!(
                "function={function}&format={input}&output_format={output}&core_bits={p}&address_bits={index}&degree={degree}&products={}\
                 &rounding={}&fit={}&trim_bits={}",
                pick(4, &["whole", "truncated"]),
                pick(5, &["truncate", "nearest", "correct"]),
                pick(6, &["faithful", "faithful", "correct", "2.5ulp", "6bits"]),
                pick(7, &["0", "0", "2"]),
            );
            query += ["", "&subnormals=flush"][usize::from(input.is_float() && dice[10].is_multiple_of(3))];
            if dice[8].is_multiple_of(2) {
                let least = |term: usize| term as u32 * index + 3 + if function == "sqrt" { term.min(4) as u32 } else { 0 };
                let sum = |term: usize| (p + lists[0][term] % 9).saturating_sub(3).min(56).max(least(term));
                let coefficient = |term: usize| (sum(term) - lists[1][term] % 3).max(least(term));
                let spelt = |count: usize, width: &dyn Fn(usize) -> u32| {
                    Vec::from_iter((0..count).map(|term| width(term).to_string())).join("-")
                };
                query += &format!("&sum_bits={}&coefficient_bits={}", spelt(degree + 1, &sum), spelt(degree + 1, &coefficient));
                if degree > 0 {
                    query += &format!("&offset_bits={}", spelt(degree, &|term| within(1, p - index, lists[2][term])));
                }
            }
            query.parse().ok()
        },
    )
}

/// Any direct table of at most 2^10 words, whose inputs have at most `most` bits.
pub fn direct_tables(most: u32) -> impl Strategy<Value = Design> {
    any::<([[u32; 4]; 2], [u32; 6])>().prop_map(move |([from, to], dice)| {
        let (input, output) = (format(most, false, from), format(64, false, to));
        let pick = |at: usize, names: &[&'static str]| names[dice[at] as usize % names.len()];
        crate::design(&format!(
            "function={}&format={input}&output_format={output}&normalize=false&address_bits={}&sampling={}&word_rounding={}&on_zero={}&trim_bits={}",
            pick(5, FUNCTIONS),
            within(1, input.magnitude_bits().min(10), dice[0]),
            pick(1, &["left", "midpoint", "tuned"]),
            pick(2, &["truncate", "nearest"]),
            pick(3, &["max", "max", "zero"]),
            within(0, (output.width() - 1).min(8), dice[4]),
        ))
    })
}

/// The parameters of a core with `p` fraction bits.
fn core(p: u32, may_tune: bool, dice: [u32; 18]) -> String {
    let pick = |at: usize, names: &[&'static str]| names[dice[at] as usize % names.len()];
    let table = pick(0, &["main", "main", "auxiliary"]);
    let p = p - u32::from(table == "auxiliary");
    let index = within(1, p.min(6), dice[1]);
    let offset = within(0, p - index, dice[2]);
    let (word, integer) = (within(2, if dice[17].is_multiple_of(2) { 60 } else { 16 }, dice[3]), dice[4] % 2);
    let samplings =
        &["left", "midpoint", "tuned"][usize::from(table == "auxiliary")..2 + usize::from(may_tune)];
    let kinds = &["linear", "hold", "quadratic"][..2 + usize::from(table == "main" && offset >= 2)];
    let mut query = format!(
        "table={table}&address_bits={}&interpolation_factor={}&word_bits={word}&integer_bit={integer}&sampling={}\
             &word_rounding={}&interpolation={}&trim_bits={}&odd_exponent={}&seed_bits={}&iterations={}&guard_bits={}&rounding={}",
        index + offset,
        1u64 << offset,
        pick(5, samplings),
        pick(6, &["truncate", "nearest"]),
        pick(7, kinds),
        within(0, (word + integer - 1).min(8), dice[8]),
        pick(9, &["scale", "table", "table_first"]),
        within(word, 60, dice[10]),
        within(0, if dice[17].is_multiple_of(3) { 8 } else { 3 }, dice[11]),
        within(0, 8, dice[12]),
        pick(13, &["truncate", "nearest", "correct"]),
    );
    if pick(7, kinds) == "quadratic" {
        let slope = within(1, 59 - index, dice[14]);
        let curve = within(1, (59 - 2 * index).min(128 - word - integer - slope), dice[15]);
        query += &format!(
            "&slope_bits={slope}&curve_bits={curve}&curve_operand_bits={}",
            within(1, offset, dice[16])
        );
    }
    query
}

/// Any recurrence whose inputs have at most `most` bits. A third are correctly rounded.
pub fn recurrences(most: u32) -> impl Strategy<Value = Design> {
    any::<[[u32; 4]; 4]>().prop_filter_map("no result is within the output", move |[from, to, more, own]| {
        let input = format(most, true, from);
        let output =
            if more[0].is_multiple_of(4) { input } else { format([64, 20][more[0] as usize % 2], true, to) };
        let function = FUNCTIONS[more[1] as usize % 3];
        let mut query =
            format!("method=recurrence&function={function}&format={input}&output_format={output}");
        query += ["", "&subnormals=flush"][usize::from(input.is_float() && more[2].is_multiple_of(3))];
        let needed = query.parse::<Design>().ok()?.steps();
        // The bound changes its form within two steps of those that correct rounding takes.
        let steps = if own[0].is_multiple_of(2) {
            within(1, 65, own[1])
        } else {
            (needed + 1).saturating_sub(own[1] % 4).clamp(1, 65)
        };
        let loose = ["truncate", "nearest"].map(|rounding| format!("&steps={steps}&rounding={rounding}"));
        (query + loose.get(own[2] as usize % 3).map_or("", String::as_str)).parse().ok()
    })
}

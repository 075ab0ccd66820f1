//! `docs/datapath.md` and `docs/polynomial.md` in big integers, sharing no code with the crate. Roots are found by
//! bisection, and values are taken apart by their definition.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};
use rsqrt_core::{
    Design, Function, Interpolation, OddExponent, Products, Rounding, Sampling, Table, Unit, WordRounding,
};

pub fn two_to(power: u32) -> BigInt {
    BigInt::from(1) << power
}

/// The greatest r below 2^`bits` for which `fits` holds.
pub fn bisect(bits: u32, fits: impl Fn(&BigInt) -> bool) -> BigInt {
    (0..bits).rev().fold(BigInt::zero(), |r, bit| Some(&r + two_to(bit)).filter(&fits).unwrap_or(r))
}

/// A sampled word, the end word included.
pub fn word(design: &Design, index: u64, odd: bool) -> u128 {
    let (n, bits) = (design.address_bits(), design.word_bits());
    let u = two_to(n + 1)
        + 2 * index * design.interpolation_factor()
        + u32::from(design.sampling() != Sampling::Left);
    let power = if design.table() == Table::Main { 1 } else { 3 };
    let half = u32::from(design.word_rounding() == WordRounding::Nearest);
    // r − half/2 ≤ 2^W · u^(−power/2) / √2^odd, squared.
    let r = bisect(bits + 1, |r| {
        (r * 2u8 - half).pow(2) * u.pow(power) * (1 + u32::from(odd))
            <= two_to(2 * bits + 2 + power * (n + 1))
    });
    r.min(two_to(bits + u32::from(design.integer_bit())) - 1).to_u128().unwrap()
}

/// The word at a ROM address as hardware rebuilds it from the stored bits and the trim runs.
fn rebuilt(unit: &Unit, address: usize) -> BigInt {
    let rom = unit.rom();
    let top = rom.trim_runs().iter().rfind(|run| run.from <= address).map_or(0, |run| run.bits);
    (BigInt::from(top) << rom.width()) + rom.stored_words().nth(address).unwrap()
}

/// The truncated product of a sum `s` that has `width` bits, and the `m` bits of `t`. `dropped` is the fraction bits of s
/// less those of the product.
pub fn rows(s: &BigInt, width: u32, t: &BigInt, m: u32, dropped: i64) -> BigInt {
    let row = |j: u32| {
        let pair = ((t << (2 * j + 2) >> m) % 4u8).to_i32().unwrap();
        let (digit, constant) = if j == 0 { (1 - pair, 2) } else { (2 - pair, 1) };
        let whole = s * digit - i32::from(digit < 0) + two_to(width) * constant;
        whole << 200u8 >> (200 + dropped + 2 * i64::from(j) + 2)
    };
    (0..m.div_ceil(2)).map(row).sum()
}

/// Each sum of a polynomial, sum 0 first.
pub fn sums(unit: &Unit, f: u64, odd: bool) -> Vec<BigInt> {
    let d = unit.design();
    let [sum_bits, coefficient_bits, offset_bits] =
        ["sum_bits", "coefficient_bits", "offset_bits"].map(|it| list(d, it));
    let (n, k) = (d.address_bits(), d.core_bits() - d.address_bits());
    let leading = match d.function() {
        Function::Rsqrt => [0, 1, 1, 1, 1, 2, 2, 2],
        Function::Sqrt => [0, 1, 3, 4, 5, 5, 6, 6],
        _ => [0; 8],
    };
    let zeros = |i: usize| i as u32 * n + leading[i];
    let cell = (usize::from(odd) << n) + (f >> k) as usize;
    let (mut word, mut sums) = (rebuilt(unit, cell % d.rom_depth()), Vec::<BigInt>::new());
    for i in (0..sum_bits.len()).rev() {
        let field = two_to(coefficient_bits[i] - zeros(i));
        let mut sum = (&word % &field) << (sum_bits[i] - coefficient_bits[i]);
        word /= field;
        if let Some(higher) = sums.first() {
            let (m, dropped) = (offset_bits[i], i64::from(sum_bits[i + 1]) - i64::from(sum_bits[i]));
            let t = (BigInt::from(f) % two_to(k)) >> (k - m);
            sum += match d.products() {
                Products::Whole => -((higher * t) << sum_bits[i] >> (sum_bits[i + 1] + m)),
                _ => rows(higher, sum_bits[i + 1] - zeros(i + 1), &t, m, dropped),
            };
        }
        sums.insert(0, sum & (two_to(sum_bits[i] - zeros(i)) - 1));
    }
    sums
}

/// A list of widths, as the design's query spells it. It is empty if the design has none.
fn list(design: &Design, name: &str) -> Vec<u32> {
    let query = design.to_string();
    let text = query.split('&').find_map(|pair| pair.strip_prefix(name)?.strip_prefix('='));
    text.iter().flat_map(|text| text.split('-')).map(|width| width.parse().unwrap()).collect()
}

fn polynomial(unit: &Unit, f: u64, odd: bool) -> BigInt {
    let (sum, point) = (sums(unit, f, odd).remove(0), list(unit.design(), "sum_bits")[0]);
    let sum = if unit.design().function() == Function::Sqrt { two_to(point) - 1 - sum } else { sum };
    let whole = if &sum * 4u8 < two_to(point) { sum + two_to(point) } else { sum };
    whole << (unit.design().core_bits() + 1) >> point
}

/// The seed, each iterate, and the significand of 1/sqrt. The seed of a polynomial is its y.
pub fn datapath(unit: &Unit, f: u64, odd: bool) -> (Vec<BigInt>, BigInt) {
    let d = unit.design();
    let (p, g, x) = (d.core_bits(), d.guard_bits(), (two_to(d.core_bits()) + f) << u32::from(odd));
    let ys =
        if list(d, "sum_bits").is_empty() { newton(unit, f, odd) } else { vec![polynomial(unit, f, odd)] };
    let mut r: BigInt =
        (ys.last().unwrap() + if d.rounding() == Rounding::Truncate { 0 } else { (1 << g) >> 1 }) >> g;
    if d.rounding() == Rounding::Correct {
        let up = (&r * 2u8 + 1u8).pow(2) * &x < two_to(3 * p + 4);
        let down = (&r * 2u8 - 1u8).pow(2) * &x > two_to(3 * p + 4);
        r += i32::from(up) - i32::from(down);
    }
    (ys, r.clamp(two_to(p), two_to(p + 1)))
}

fn newton(unit: &Unit, f: u64, odd: bool) -> Vec<BigInt> {
    let d = unit.design();
    let (p, n, k, s, g) =
        (d.core_bits(), d.address_bits(), d.interpolation_factor().ilog2(), d.seed_bits(), d.guard_bits());
    let (w, x) = (p + 1 + g, (two_to(p) + f) << u32::from(odd));
    let (i, j) = ((f >> (p - n) >> k) as usize, (f >> (p - n)) % d.interpolation_factor());
    let table = match d.odd_exponent() {
        OddExponent::Scale => 0,
        OddExponent::Table => usize::from(odd),
        OddExponent::TableFirst => usize::from(!odd),
    };
    let address = (table << (n - k)) + i;
    let (stored, widen) = (rebuilt(unit, address), s - d.word_bits());
    let mut v: BigInt = match d.interpolation() {
        Interpolation::Linear if k > 0 => {
            let next = if i + 1 == 1 << (n - k) {
                unit.rom().end_words()[table].into()
            } else {
                rebuilt(unit, address + 1)
            };
            (&stored << widen) - ((((&stored - next) << widen) * j) >> k)
        }
        Interpolation::Quadratic => {
            let (w1, w2, m) = (d.slope_bits(), d.curve_bits(), d.curve_operand_bits());
            let (c0, c1, c2) = (&stored >> (w1 + w2), (&stored >> w2) % two_to(w1), &stored % two_to(w2));
            let (f1, f2) = (n - k + 1 + w1, 2 * (n - k) + 1 + w2);
            let q = s.max(f1);
            let inner = ((c1 << (q - f1)) - (((c2 * (j >> (k - m))) << q) >> (f2 + m))).max(BigInt::zero());
            ((c0 << widen) - ((inner * j) >> (k + q - s))).max(BigInt::zero())
        }
        _ => stored << widen,
    };
    if d.table() == Table::Auxiliary {
        let low = f % (1 << (p - n));
        v = (v * (2 * (two_to(p) + f - low) + 3 * two_to(p - n - 1) - low)) >> (p + 1);
    }
    if odd && d.odd_exponent() == OddExponent::Scale {
        v = (v * bisect(s, |r| (r * 2u8 - 1u8).pow(2) <= two_to(2 * s + 1))) >> s;
    }
    let mut ys: Vec<BigInt> = vec![(v << w) >> s];
    for _ in 0..d.iterations() {
        let y = ys.last().unwrap();
        let t = (&x * ((y * y) >> w)) >> p;
        ys.push((y * (two_to(w) * 3u8 - t).max(BigInt::zero())) >> (w + 1));
    }
    ys
}

/// The fraction and exponent of a positive finite input, by doubling until it is normal.
pub fn normalise(design: &Design, input: u64) -> (u64, i64) {
    let (p, bias) = (design.core_bits(), (1 << (design.input_format().exponent_bits().unwrap() - 1)) - 1);
    let (field, fraction) = ((input >> p) as i64, input % (1 << p));
    let (mut m, mut e) = if field == 0 { (fraction, 1 - bias) } else { (fraction + (1 << p), field - bias) };
    while m < 1 << p {
        (m, e) = (m * 2, e - 1);
    }
    (m - (1 << p), e)
}

/// The result for any input.
pub fn evaluate(unit: &Unit, input: u64) -> u64 {
    let format = unit.design().input_format();
    let (p, sign) = (format.fraction_bits() as u32, 1 << (format.width() - 1));
    let infinity = sign - (1 << p);
    match input {
        0 => infinity,
        _ if input == sign => sign | infinity,
        _ if input == infinity => 0,
        _ if input > infinity => infinity | 1 << (p - 1),
        _ => {
            let (f, e) = normalise(unit.design(), input);
            let r = datapath(unit, f, e.rem_euclid(2) == 1).1.to_u64().unwrap();
            let (m, exponent) =
                if r == 2 << p { (1 << p, -e.div_euclid(2)) } else { (r, -1 - e.div_euclid(2)) };
            ((exponent + (1 << (format.exponent_bits().unwrap() - 1)) - 1) as u64) << p | (m - (1 << p))
        }
    }
}

/// |y·2^−`bits` − 1/sqrt(x)| × 2^200, rounded so that only an exact value gives a round number.
pub fn distance(p: u32, f: u64, odd: bool, y: &BigInt, bits: u32) -> BigInt {
    let x = (two_to(p) + f) << u32::from(odd);
    let inexact = u8::from(f != 0 || odd);
    ((y << (200 - bits)) - ((two_to(398 + p) / x).sqrt() * 2u8 + inexact)).abs()
}

//! Reads inputs from a NumPy `.npy` file.

use std::fmt::Display;

use npyz::{DType, Endianness, NpyHeader, TypeChar};
use rom_image::message;
use rsqrt_core::NumberFormat;

use super::input_stats::InputStats;
use super::inputs::Context;
use super::notation::Notation;
use super::settings::{COLUMN, DECIMAL, INPUT};
use crate::problem::{Code, Problem, Result};
use crate::request::{Params, container};

/// NumPy's own reader has the same limit.
const MAX_HEADER_BYTES: usize = 10_000;

#[derive(Clone, Copy)]
enum Element {
    Float(NumberFormat),
    Signed,
    Unsigned,
}

/// An array whose data has the length that its header states.
pub struct Array<'a> {
    header: NpyHeader,
    element: Element,
    /// The bytes of an element.
    size: usize,
    is_big_endian: bool,
    data: &'a [u8],
}

impl<'a> Array<'a> {
    /// Returns `None` if `file` is not a `.npy` file. Fails if it is another known container, such as HDF5.
    pub fn open(file: &'a [u8]) -> Result<Option<Self>> {
        if let Some(name) = container::name(file) {
            let advice = "give one array as a NumPy .npy file, as text or as packed values";
            return Err(Problem::new(
                Code::InvalidBody,
                format!("the batch is {name}, which is not read; {advice}"),
            ));
        }
        if !file.starts_with(container::NPY) {
            return Ok(None);
        }
        check_header(file)?;
        let mut data = file;
        let header = NpyHeader::from_reader(&mut data).map_err(damaged)?;
        let DType::Plain(dtype) = header.dtype() else { return Err(unsuitable("has records")) };
        let element = match (dtype.type_char(), dtype.size_field()) {
            (TypeChar::Float, 2) => Element::Float(NumberFormat::F16),
            (TypeChar::Float, 4) => Element::Float(NumberFormat::F32),
            (TypeChar::Float, 8) => Element::Float(NumberFormat::F64),
            (TypeChar::Int, 1 | 2 | 4 | 8) => Element::Signed,
            (TypeChar::Uint, 1 | 2 | 4 | 8) => Element::Unsigned,
            (TypeChar::Object, _) => return Err(unsuitable("holds Python objects as a pickle")),
            _ => return Err(unsuitable(format_args!("has the dtype {dtype}"))),
        };
        let (count, size) = (header.len(), dtype.size_field() as usize);
        if u128::from(count) * size as u128 != data.len() as u128 {
            let found = data.len();
            return Err(damaged(format_args!(
                "it states {count} values of {size} bytes, but {found} bytes follow"
            )));
        }
        if count == 0 {
            return Err(Problem::new(
                Code::InvalidInput,
                "there are no inputs: the .npy file's array is empty",
            ));
        }
        Ok(Some(Self { header, element, size, is_big_endian: dtype.endianness() == Endianness::Big, data }))
    }

    pub fn count(&self) -> usize {
        self.data.len() / self.size
    }

    /// Gives `take` the bit pattern of each element in the input format, in the order of NumPy's `ravel()`.
    pub fn read(
        &self,
        Context { design, params, cancel, .. }: Context<'_>,
        input_stats: &mut InputStats,
        mut take: impl FnMut(u64),
    ) -> Result<()> {
        let notation = Notation::new(design.input_format(), params);
        self.check_settings(notation, params)?;
        let axes = self.header.shape().iter().zip(self.header.strides()).rev();
        let axes =
            Vec::from_iter(axes.filter(|(length, _)| **length > 1).map(|(&a, &b)| (a as usize, b as usize)));
        let is_in_order = self.header.order() == npyz::Order::C;
        for number in 0..self.count() {
            cancel.check()?;
            let place = |(place, rest), &(length, stride)| (place + rest % length * stride, rest / length);
            let bits = self.bits(if is_in_order { number } else { axes.iter().fold((0, number), place).0 });
            let input = self.convert(bits, notation, input_stats).map_err(|why| {
                Problem::new(Code::InvalidInput, format!("element {number} of the array: {why}"))
            })?;
            input_stats.add(input);
            take(input);
        }
        Ok(())
    }

    fn check_settings(&self, notation: Notation, params: &Params) -> Result<()> {
        params.refuse(&[COLUMN, DECIMAL], "text, and this is a .npy file")?;
        match self.element {
            Element::Float(_) if !notation.is_values() => {
                Err(Problem::out_of_place(INPUT.name, "an array of integers, as floats are always values"))
            }
            Element::Signed | Element::Unsigned if !params.has(&INPUT) => {
                let detail = message!(
                    "the array holds integers; pass ",
                    input = "values",
                    " if they are the values of x, or ",
                    input = "codes",
                    " if they are raw bit patterns of ",
                    ..notation.format.to_string()
                );
                Err(Problem::new(Code::AmbiguousInput, detail).about(INPUT.name))
            }
            _ => Ok(()),
        }
    }

    fn bits(&self, place: usize) -> u64 {
        let (bytes, add) =
            (self.data[place * self.size..][..self.size].iter(), |bits, &byte| bits << 8 | u64::from(byte));
        if self.is_big_endian { bytes.fold(0, add) } else { bytes.rfold(0, add) }
    }

    fn convert(&self, bits: u64, notation: Notation, input_stats: &mut InputStats) -> Result<u64, String> {
        let (format, unused_bits) = (notation.format, u64::BITS - 8 * self.size as u32);
        let integer = match self.element {
            Element::Float(own) if own == format => return Ok(bits),
            Element::Float(own) => {
                let value = own.to_f64(bits);
                let input =
                    format.round(value).map_err(|error| format!("{value:?} is not an input: {error}"))?;
                input_stats.note_rounding(input, || value.is_finite() && value != 0.0);
                return Ok(input);
            }
            Element::Signed => i128::from((bits << unused_bits).cast_signed() >> unused_bits),
            Element::Unsigned => i128::from(bits),
        };
        let input = match notation.is_values() {
            false => notation.code(integer),
            true if integer.unsigned_abs() >> f64::MANTISSA_DIGITS == 0 => format.round(integer as f64),
            // Going through an `f64` would round the integer twice.
            true => format.parse(&integer.to_string()),
        };
        let input = input.map_err(|error| format!("{integer} is not an input: {error}"))?;
        input_stats.note_rounding(input, || notation.is_values() && integer != 0);
        Ok(input)
    }
}

/// Checks the header before `npyz` reads it. `npyz` would allocate any length, follow any nesting, and let the product
/// of the shape overflow.
fn check_header(file: &[u8]) -> Result<()> {
    let (length, rest) = match &file[container::NPY.len()..] {
        [1, _, low, high, rest @ ..] => (u32::from_le_bytes([*low, *high, 0, 0]), rest),
        [2 | 3, _, a, b, c, d, rest @ ..] => (u32::from_le_bytes([*a, *b, *c, *d]), rest),
        _ => return Err(damaged("it has no version from 1 to 3")),
    };
    let Some(text) = rest.get(..length as usize).filter(|text| text.len() <= MAX_HEADER_BYTES) else {
        return Err(damaged(format_args!("its header is cut off, or longer than {MAX_HEADER_BYTES} bytes")));
    };
    let text = String::from_utf8_lossy(text);
    if text.contains('[') {
        return Err(unsuitable("has records"));
    }
    let shape = text.split_once('(').and_then(|(_, rest)| rest.split_once(')')).map(|(shape, _)| shape);
    let count = shape.filter(|_| text.matches(['(', '{']).count() == 2).and_then(|shape| {
        let mut lengths = shape.split(',').map(str::trim).filter(|length| !length.is_empty());
        lengths.try_fold(1u64, |count, length| count.checked_mul(length.parse::<u64>().ok()?.max(1)))
    });
    count.map(drop).ok_or_else(|| damaged("its header has no shape that an array can have"))
}

fn damaged(why: impl Display) -> Problem {
    let why = why.to_string();
    let detail = format!("the .npy file is damaged: {}", why.lines().next().unwrap_or_default());
    Problem::new(Code::InvalidBody, detail)
        .with_advice("with curl, send it with --data-binary, as -d drops bytes")
}

fn unsuitable(what: impl Display) -> Problem {
    let detail = message!(
        "the .npy file's array {what}; save one array of float16, float32, float64 or integers; \
         any other float can be viewed as unsigned integers and sent with ",
        input = "codes"
    );
    Problem::new(Code::InvalidBody, detail)
}

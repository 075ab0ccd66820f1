//! Reads inputs from a NumPy `.npy` file.

use std::fmt::{Debug, Display};

use npyz::{DType, Endianness, NpyHeader, TypeChar};
use rom_image::message;
use rsqrt_core::NumberFormat;

use super::builder::BatchBuilder;
use super::notation::Notation;
use super::settings::{INPUT, OF_TEXT};
use super::window::Window;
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

/// The header of an array.
pub struct Array {
    header: NpyHeader,
    header_bytes: usize,
    element: Element,
    /// The bytes of an element.
    size: usize,
    is_big_endian: bool,
}

impl Array {
    /// Returns `None` unless `file` starts as a `.npy` file does.
    pub fn open(file: &[u8]) -> Result<Option<Self>> {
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
        let (size, is_big_endian) = (dtype.size_field() as usize, dtype.endianness() == Endianness::Big);
        Ok(Some(Self { header, header_bytes: file.len() - data.len(), element, size, is_big_endian }))
    }

    pub fn shape(&self) -> &[u64] {
        self.header.shape()
    }

    /// Reads the elements of `file`. They come in the order of NumPy's `ravel()` if the whole file is in its window,
    /// and otherwise in the order of the file.
    pub fn read(&self, mut file: Window<'_>, inputs: &mut BatchBuilder<'_>) -> Result<()> {
        let (mut start, is_whole) = (self.header_bytes, file.is_last());
        if is_whole {
            self.check_length(file.bytes().len() - start)?;
        }
        self.check_settings(inputs.notation, &inputs.context.plan.params)?;
        let count = usize::try_from(self.header.len()).unwrap_or(usize::MAX);
        inputs.check_count(count)?;
        if let Some(kept) = &mut inputs.kept {
            (inputs.context.reserve)(count)?;
            kept.reserve_exact(count * inputs.notation.format.packed_bytes());
        }
        let is_in_order = !is_whole || self.header.order() == npyz::Order::C;
        let axes = self.shape().iter().zip(self.header.strides()).rev().filter(|(length, _)| **length > 1);
        let axes = Vec::from_iter(axes.map(|(&length, &stride)| (length as usize, stride as usize)));
        loop {
            let data = &file.bytes()[start..];
            let (elements, left_over) = (data.len() / self.size, data.len() % self.size);
            for number in 0..elements {
                let step = |(place, rest), &(length, stride)| (place + rest % length * stride, rest / length);
                let place = if is_in_order { number } else { axes.iter().fold((0, number), step).0 };
                self.add(self.bits(&data[place * self.size..][..self.size]), inputs)?;
            }
            if file.is_last() {
                return self.check_length(inputs.count() * self.size + left_over);
            }
            file.advance(std::mem::take(&mut start) + elements * self.size)?;
        }
    }

    /// Fails unless `found` bytes of data are what the header states, and there are some.
    fn check_length(&self, found: usize) -> Result<()> {
        let (count, size) = (self.header.len(), self.size);
        if u128::from(count) * size as u128 != found as u128 {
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
        Ok(())
    }

    fn check_settings(&self, notation: Notation, params: &Params) -> Result<()> {
        params.refuse(OF_TEXT, "text, and this is a .npy file")?;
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

    fn bits(&self, element: &[u8]) -> u64 {
        let add = |bits, &byte| bits << 8 | u64::from(byte);
        if self.is_big_endian { element.iter().fold(0, add) } else { element.iter().rfold(0, add) }
    }

    /// Adds the element with these `bits` to `inputs`.
    fn add(&self, bits: u64, inputs: &mut BatchBuilder<'_>) -> Result<()> {
        let (notation, number) = (inputs.notation, inputs.count());
        let (format, unused_bits) = (notation.format, u64::BITS - 8 * self.size as u32);
        let refuse = |value: &dyn Debug, error| {
            Problem::new(
                Code::InvalidInput,
                format!("element {number} of the array: {value:?} is not an input: {error}"),
            )
        };
        let integer = match self.element {
            Element::Float(own) if own == format => return inputs.add(bits, None),
            Element::Float(own) => {
                let value = own.to_f64(bits);
                return inputs.add_value(format.round(value).map_err(|error| refuse(&value, error))?, value);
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
        let input = input.map_err(|error| refuse(&integer, error))?;
        if notation.is_values() { inputs.add_value(input, integer as f64) } else { inputs.add(input, None) }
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

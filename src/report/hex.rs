//! Words and bit patterns as `0x…` strings, because a JSON number can't hold 64 bits.

use std::fmt;

use serde::{Serialize, Serializer};
use utoipa::openapi::{Object, RefOr, Schema, Type};
use utoipa::{PartialSchema, ToSchema};

const MAX_DIGITS: usize = 32;

#[derive(Clone, Copy, Debug)]
pub struct Hex(u128, u32);

impl ToSchema for Hex {}

impl PartialSchema for Hex {
    fn schema() -> RefOr<Schema> {
        let description = "A word or bit pattern in hexadecimal, padded to its width.";
        let text = Object::builder().schema_type(Type::String).pattern(Some("^0x[0-9A-F]+$"));
        text.description(Some(description)).into()
    }
}

impl Hex {
    /// `value` with enough digits for `width` bits, or more if it needs them.
    pub fn new(value: impl Into<u128>, width: u32) -> Self {
        Self(value.into(), width)
    }

    /// Writes the digits by hand, because a batch has millions of values and `format!` is slower.
    fn spell(self, buffer: &mut [u8; 2 + MAX_DIGITS]) -> &str {
        let Self(mut value, width) = self;
        let digits = width.max(u128::BITS - value.leading_zeros()).clamp(1, u128::BITS).div_ceil(4) as usize;
        buffer[..2].copy_from_slice(b"0x");
        for digit in buffer[2..2 + digits].iter_mut().rev() {
            *digit = b"0123456789ABCDEF"[value as usize & 15];
            value >>= 4;
        }
        str::from_utf8(&buffer[..2 + digits]).expect("digits are ASCII")
    }
}

impl fmt::Display for Hex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.spell(&mut [0; _]))
    }
}

impl Serialize for Hex {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.spell(&mut [0; _]))
    }
}

/// The bytes of a digest, as `sha256sum` prints them.
pub fn hex_digits(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

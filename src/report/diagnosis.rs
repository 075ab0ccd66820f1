//! Reports which design or formula gives the words in a user's ROM file, and which words differ from it.

use rom_image::{ByteOrder, Format, Message, message};
use serde::Serialize;
use utoipa::ToSchema;

use super::design::Resolved;
use super::hex::Hex;
use super::rom_file::Reading;
use crate::message::as_text;
use crate::request::rtl::BYTE_ORDER;
use crate::request::{Params, rom_file};

const SWAPPED_BYTES: &str = "swapped_bytes";

/// One address at which the words differ.
#[derive(Clone, Serialize, ToSchema)]
pub struct Mismatch {
    pub address: usize,
    /// The design's word; null past the end of its ROM.
    #[schema(required)]
    expected: Option<Hex>,
    /// The file's word; null past the end of the file.
    #[schema(required)]
    found: Option<Hex>,
    /// The line of the file that holds the word. Raw bytes, Intel HEX and a word that the file leaves out have none.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub line: Option<usize>,
}

impl Mismatch {
    pub fn list(mismatches: &[rsqrt_core::Mismatch], width: u32, reading: &Reading) -> Vec<Self> {
        let word = |word: Option<u128>| word.map(|word| Hex::new(word, width));
        let own = |&rsqrt_core::Mismatch { address, expected, found }| Self {
            address,
            expected: word(expected),
            found: word(found),
            line: reading.origins.line(address),
        };
        mismatches.iter().map(own).collect()
    }
}

/// The design that has the file's words, or all but a few; and how it differs from the one asked for.
#[derive(Serialize, ToSchema)]
pub struct Diagnosis {
    pub causes: Vec<Cause>,
    #[serde(flatten)]
    resolved: Resolved,
    /// The number of the file's words that are not even this design's.
    pub mismatch_count: usize,
    /// The first 100 of those, by their addresses in the file.
    pub mismatches: Vec<Mismatch>,
}

/// One reason why the words differ, or their formula.
#[derive(Serialize, ToSchema)]
pub struct Cause {
    /// A stable name for the reason.
    code: String,
    #[serde(serialize_with = "as_text")]
    #[schema(value_type = String)]
    pub message: Message,
}

/// A formula for words that no design generates.
#[derive(Serialize, ToSchema)]
pub struct Formula {
    /// The formula, and how well it fits.
    #[serde(serialize_with = "as_text")]
    #[schema(value_type = String)]
    pub message: Message,
    /// The most LSB by which a word that keeps to the table's own curve differs from it; 0 if it is exact.
    pub max_lsb: u64,
}

/// Whether the words of a file in `format` start with their top byte. If a check found the bytes of each word
/// swapped, and the format leaves their order open, that order is the opposite of the one that was assumed.
pub fn is_big_endian(format: Format, params: &Params, has_swapped_bytes: bool) -> bool {
    let was_big = rom_file::byte_order(params, &BYTE_ORDER) == Some(ByteOrder::Big);
    rom_file::has_byte_order(format) && was_big != has_swapped_bytes
}

pub fn has_swapped_bytes(found: &rsqrt_core::Diagnosis) -> bool {
    found.causes.iter().any(|cause| cause.code == SWAPPED_BYTES)
}

/// Adds the correct `byte_order` to a `message` about swapped bytes, if the format has that setting.
fn with_order(message: &str, format: Format, params: &Params) -> Message {
    match (rom_file::has_byte_order(format), is_big_endian(format, params, true)) {
        (true, true) => message!("{message}: ", byte_order = "big"),
        (true, false) => message!("{message}: ", byte_order = "little"),
        (false, _) => message.into(),
    }
}

impl Formula {
    pub fn new(found: &rsqrt_core::Formula, format: Format, params: &Params) -> Self {
        let swapped = with_order("; the bytes of each word are in the opposite order", format, params);
        Self {
            message: message!(
                ..found.message.as_str(),
                ..if found.has_swapped_bytes { swapped } else { message!() }
            ),
            max_lsb: found.max_lsb.try_into().unwrap_or(u64::MAX),
        }
    }
}

impl Diagnosis {
    pub fn new(found: &rsqrt_core::Diagnosis, reading: &Reading, params: &Params) -> Self {
        let format = reading.format;
        let causes = found.causes.iter().map(|cause| Cause {
            code: cause.code.into(),
            message: match cause.code {
                SWAPPED_BYTES => with_order(&cause.message, format, params),
                _ => cause.message.as_str().into(),
            },
        });
        let mut resolved = Resolved::from(&found.design);
        if is_big_endian(format, params, has_swapped_bytes(found)) {
            resolved.query += "&byte_order=big";
        }
        let mismatches = Mismatch::list(&found.mismatches, found.design.rom_width(), reading);
        Self { causes: causes.collect(), resolved, mismatch_count: found.mismatch_count, mismatches }
    }
}

//! Whose words a user's file holds, and where they differ from that.

use rom_image::{ByteOrder, Format};
use rsqrt_core::Design;
use serde::Serialize;
use utoipa::ToSchema;

use super::Hex;
use super::design::Resolved;
use super::rom_file::{self, BYTE_ORDER};
use crate::request::Params;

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
}

impl Mismatch {
    pub fn list(mismatches: &[rsqrt_core::Mismatch], design: &Design) -> Vec<Self> {
        let word = |word: Option<u128>| word.map(|word| Hex::new(word, design.rom_width()));
        let own = |&rsqrt_core::Mismatch { address, expected, found }| Self {
            address,
            expected: word(expected),
            found: word(found),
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
    pub message: String,
}

impl Diagnosis {
    pub fn new(found: &rsqrt_core::Diagnosis, format: Format, params: &Params) -> Self {
        let flips_order =
            |cause: &rsqrt_core::Cause| cause.code == "swapped_bytes" && rom_file::has_byte_order(format);
        let was_big = rom_file::byte_order(params, &BYTE_ORDER) == Some(ByteOrder::Big);
        let is_big = was_big != found.causes.iter().any(flips_order);
        let order = if is_big { "byte_order=big" } else { "byte_order=little" };
        let causes = found.causes.iter().map(|cause| Cause {
            code: cause.code.into(),
            message: if flips_order(cause) {
                format!("{}: {order}", cause.message)
            } else {
                cause.message.clone()
            },
        });
        let mut resolved = Resolved::from(&found.design);
        if is_big {
            resolved.query += &format!("&{order}");
        }
        let mismatches = Mismatch::list(&found.mismatches, &found.design);
        Self { causes: causes.collect(), resolved, mismatch_count: found.mismatch_count, mismatches }
    }
}

//! A user's ROM file, and the memory that reading it takes.

use std::cell::Cell;

use rsqrt_core::Cancel;

use super::upload::{Upload, decoding_memory};
use crate::budget::Reservation;
use crate::problem::Result;
use crate::report::rom_file::{self, Source};

/// Roughly the memory that reading an ordinary ROM file takes, per byte of the file.
const USUAL_MEMORY_PER_BYTE: usize = 8;
/// Roughly the memory that reading the deepest ordinary ROM file takes.
const MAX_USUAL_MEMORY: usize = 128 << 20;

pub type RomBody = Upload<{ rom_file::MAX_BYTES }>;

pub struct RomUpload {
    bytes: Vec<u8>,
    /// The memory that does not depend on the file's words: its bytes, its decoded text, and `beside`.
    fixed: usize,
    pub reservation: Reservation,
}

impl RomUpload {
    /// Receives the file, and reserves memory. The request needs `beside` bytes whatever the file holds, and at least
    /// `expected` more if the file fits its design. The true need is known only after reading, so this waits for the
    /// usual amount, and `read` takes more if it is free.
    pub async fn receive(body: RomBody, beside: usize, expected: usize) -> Result<Self> {
        let mut body = body.receive(|length| length + beside).await?;
        let fixed = body.length() + decoding_memory(&mut body)? + beside;
        let usual = (USUAL_MEMORY_PER_BYTE * body.length()).min(MAX_USUAL_MEMORY).max(expected);
        let (bytes, reservation) = body.load(fixed, usual).await?;
        Ok(Self { bytes, fixed, reservation })
    }

    /// Runs `read`. If `read` was refused memory, returns the budget's error in place of its outcome.
    pub fn read<T>(&self, cancel: &Cancel, read: impl FnOnce(Source<'_>) -> Result<T>) -> Result<T> {
        let refusal = Cell::new(None);
        let may_hold = |bytes| {
            self.reservation.grow_to(self.fixed + bytes).map_err(|problem| refusal.set(Some(problem))).is_ok()
        };
        let outcome = read(Source { bytes: &self.bytes, may_hold: &may_hold, cancel });
        refusal.take().map_or(outcome, Err)
    }
}

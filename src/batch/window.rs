//! The part of a body that a reader has in memory. It is the whole body, or a window that moves through it.

use std::io::Read;

use crate::problem::{Code, Problem, Result};
use crate::request::json::decode;

/// The bytes that a window gains at a time.
pub const WINDOW_BYTES: usize = 1 << 20;
const UTF16_MARKS: [&[u8]; 2] = [b"\xFF\xFE", b"\xFE\xFF"];

pub struct Window<'a> {
    bytes: Vec<u8>,
    /// The rest of the body, unless `bytes` reach its end.
    rest: Option<&'a mut dyn Read>,
    /// The bytes that the window gains at a time.
    step: usize,
}

impl<'a> Window<'a> {
    pub fn whole(bytes: Vec<u8>) -> Self {
        Self { bytes, rest: None, step: 0 }
    }

    /// The first window of `body`.
    pub fn moving(body: &'a mut dyn Read, step: usize) -> Result<Self> {
        let mut window = Self { bytes: Vec::new(), rest: Some(body), step };
        window.advance(0).map(|()| window)
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    pub fn is_last(&self) -> bool {
        self.rest.is_none()
    }

    /// Drops the first `used` bytes, and reads more.
    pub fn advance(&mut self, used: usize) -> Result<()> {
        self.bytes.drain(..used);
        if let Some(rest) = &mut self.rest {
            self.bytes.reserve_exact(self.step);
            if rest.take(self.step as u64).read_to_end(&mut self.bytes)? < self.step {
                self.rest = None;
            }
        }
        Ok(())
    }

    /// Passes the body to `read` as text, a part at a time, with whether that part is the last. `read` returns how
    /// many bytes it has used, and the next part starts with the others. `advice` is for a body that is not text.
    pub fn read_text(
        mut self,
        advice: &str,
        mut read: impl FnMut(&str, bool) -> Result<usize>,
    ) -> Result<()> {
        let not_text = |problem: Problem| problem.with_advice(advice);
        if self.is_last() {
            return read(&decode(&self.bytes).map_err(not_text)?, true).map(drop);
        }
        let mark = UTF16_MARKS.into_iter().find(|mark| self.bytes.starts_with(mark)).unwrap_or_default();
        let mut text = String::new();
        loop {
            let end = if self.is_last() { self.bytes.len() } else { character_boundary(&self.bytes) };
            // Each part gets the byte-order mark of the whole. The decoder drops a second one.
            let part = [mark, &self.bytes[..end]].concat();
            text += &decode(&part).map_err(not_text)?;
            let used = read(&text, self.is_last())?;
            if self.is_last() {
                return Ok(());
            }
            text.drain(..used);
            if text.len() > self.step {
                let detail = rom_image::message!(
                    ..format!(
                        "a row or a value is longer than {} bytes, which is the limit with ",
                        self.step
                    ),
                    results = "none"
                );
                return Err(Problem::new(Code::InvalidInput, detail));
            }
            self.advance(end)?;
        }
    }
}

/// The last place where `bytes` can be cut without splitting a character, in any encoding. Two ASCII bytes at an even
/// offset are two characters of UTF-8, or a whole one of UTF-16.
fn character_boundary(bytes: &[u8]) -> usize {
    bytes.as_chunks::<2>().0.iter().rposition(|pair| pair.is_ascii()).map_or(bytes.len(), |at| 2 * (at + 1))
}

//! Hands a file over in pieces, so that it is never whole in memory.

use std::io::{self, Write};

const PIECE: usize = 1 << 15;

pub(super) struct Sink<'a> {
    out: &'a mut dyn Write,
    piece: Vec<u8>,
}

impl<'a> Sink<'a> {
    pub fn new(out: &'a mut dyn Write) -> Self {
        Self { out, piece: Vec::with_capacity(PIECE + 256) }
    }

    /// Adds what `append` puts at the end of a buffer.
    pub fn add(&mut self, append: impl FnOnce(&mut Vec<u8>)) -> io::Result<()> {
        append(&mut self.piece);
        if self.piece.len() >= PIECE { self.hand_over() } else { Ok(()) }
    }

    pub fn text(&mut self, text: &str) -> io::Result<()> {
        self.add(|out| out.extend_from_slice(text.as_bytes()))
    }

    /// Writes all that has been added.
    pub fn hand_over(&mut self) -> io::Result<()> {
        self.out.write_all(&self.piece)?;
        self.piece.clear();
        Ok(())
    }
}

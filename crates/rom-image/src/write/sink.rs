//! Buffers the output of a writer, so that the whole file is never in memory.

use std::io::{self, Write};

/// The buffer is flushed once it holds this many bytes.
const BUFFER_BYTES: usize = 1 << 15;
/// Extra capacity, so that the line that fills the buffer does not make it grow.
const SPARE_BYTES: usize = 256;

pub(super) struct Sink<'a> {
    out: &'a mut dyn Write,
    buffer: Vec<u8>,
}

impl<'a> Sink<'a> {
    pub fn new(out: &'a mut dyn Write) -> Self {
        Self { out, buffer: Vec::with_capacity(BUFFER_BYTES + SPARE_BYTES) }
    }

    /// Lets `append` add bytes to the buffer, and flushes the buffer if it is full.
    pub fn add(&mut self, append: impl FnOnce(&mut Vec<u8>)) -> io::Result<()> {
        append(&mut self.buffer);
        if self.buffer.len() >= BUFFER_BYTES { self.flush() } else { Ok(()) }
    }

    pub fn text(&mut self, text: &str) -> io::Result<()> {
        self.add(|out| out.extend_from_slice(text.as_bytes()))
    }

    /// Writes the buffer to the output, and empties the buffer.
    pub fn flush(&mut self) -> io::Result<()> {
        self.out.write_all(&self.buffer)?;
        self.buffer.clear();
        Ok(())
    }
}

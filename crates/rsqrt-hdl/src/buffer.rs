//! Buffering for the printers, which write a few bytes at a time.

use std::io::{self, BufWriter, Write};

/// Large enough that the cost of each write to a file or an archive does not matter.
const BUFFER_BYTES: usize = 1 << 15;

/// Runs `print` with a buffer in front of `out`, and then empties the buffer.
pub(crate) fn buffered(
    out: &mut dyn Write,
    print: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut buffer = BufWriter::with_capacity(BUFFER_BYTES, out);
    print(&mut buffer)?;
    buffer.into_inner().map(drop).map_err(io::IntoInnerError::into_error)
}

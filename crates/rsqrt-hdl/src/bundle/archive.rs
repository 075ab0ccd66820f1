//! A zip archive whose files are written a piece at a time.

use std::cell::Cell;
use std::io::{self, Seek, SeekFrom, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, System, ZipWriter};

use crate::buffer::buffered;

/// Files larger than this are compressed for speed rather than size.
const LARGE_FILE_BYTES: usize = 1 << 20;
/// Deflate's fastest level, for large files.
const FAST_LEVEL: i64 = 1;
/// Deflate's default level, for the other files.
const DEFAULT_LEVEL: i64 = 6;

pub(super) struct Archive<'a, W: Write + Seek>(ZipWriter<ErrorLatch<'a, W>>);

/// Writes an archive of the files that `fill` adds.
pub(super) fn write<W: Write + Seek>(
    out: &mut W,
    fill: impl FnOnce(&mut Archive<'_, W>) -> io::Result<()>,
) -> io::Result<()> {
    let failure = Cell::new(None);
    let mut archive =
        Archive(ZipWriter::new(ErrorLatch { out: Some(out), failure: &failure, position: 0, end: 0 }));
    fill(&mut archive)?;
    archive.0.finish()?;
    failure.take().map_or(Ok(()), Err)
}

impl<W: Write + Seek> Archive<'_, W> {
    pub fn add(
        &mut self,
        name: &str,
        print: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut entry = Entry { zip: &mut self.0, name, head: Some(Vec::new()) };
        buffered(&mut entry, print)?;
        entry.start(DEFAULT_LEVEL)
    }

    pub fn add_text(&mut self, name: &str, text: &str) -> io::Result<()> {
        self.add(name, |out| out.write_all(text.as_bytes()))
    }
}

/// A file in the archive.
struct Entry<'a, 'b, W: Write + Seek> {
    zip: &'a mut ZipWriter<ErrorLatch<'b, W>>,
    name: &'a str,
    /// The file's first bytes. They wait here until it is known whether the file is large.
    head: Option<Vec<u8>>,
}

impl<W: Write + Seek> Entry<'_, '_, W> {
    /// Starts the file at this level of compression, unless it has started.
    fn start(&mut self, level: i64) -> io::Result<()> {
        let Some(head) = self.head.take() else { return Ok(()) };
        let options = SimpleFileOptions::default()
            .compression_method(CompressionMethod::Deflated)
            .compression_level(Some(level))
            .last_modified_time(DateTime::default())
            .system(System::Unix)
            .unix_permissions(0o644);
        self.zip.start_file(self.name, options)?;
        self.write_all(&head)
    }
}

impl<W: Write + Seek> Write for Entry<'_, '_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Some(head) = &mut self.head {
            head.extend_from_slice(bytes);
            if head.len() > LARGE_FILE_BYTES {
                self.start(FAST_LEVEL)?;
            }
            return Ok(bytes.len());
        }
        self.zip.write_all(bytes)?;
        let failure = self.zip.get_ref().and_then(|latch| latch.failure.take());
        failure.map_or(Ok(bytes.len()), Err)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A writer that stores the first error of `out`, and then discards all further writes. A `ZipWriter` that saw the
/// error itself would try to finish when it is dropped, and would complain on standard error.
struct ErrorLatch<'a, W> {
    out: Option<&'a mut W>,
    failure: &'a Cell<Option<io::Error>>,
    position: u64,
    end: u64,
}

impl<W> ErrorLatch<'_, W> {
    fn pass(&mut self, action: impl FnOnce(&mut W) -> io::Result<()>) {
        if let Some(Err(error)) = self.out.as_deref_mut().map(action) {
            self.failure.set(Some(error));
            self.out = None;
        }
    }
}

impl<W: Write> Write for ErrorLatch<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.pass(|out| out.write_all(bytes));
        self.position += bytes.len() as u64;
        self.end = self.end.max(self.position);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.pass(W::flush);
        Ok(())
    }
}

impl<W: Seek> Seek for ErrorLatch<'_, W> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.pass(|out| out.seek(to).map(drop));
        self.position = match to {
            SeekFrom::Start(position) => position,
            SeekFrom::Current(offset) => self.position.saturating_add_signed(offset),
            SeekFrom::End(offset) => self.end.saturating_add_signed(offset),
        };
        Ok(self.position)
    }
}

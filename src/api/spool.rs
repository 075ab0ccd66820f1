//! A buffer for an upload or an answer. It is in memory while memory is plentiful, and otherwise in a temporary file.
//! Its bytes count against a budget as they are written, and a write never waits for that budget.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};
use std::pin::Pin;
use std::task::{Context, Poll};

use axum::body::{Body, Bytes, HttpBody};
use hyper::body::{Frame, SizeHint};
use rsqrt_core::Cancel;
use tokio::task::block_in_place;

use super::service::App;
use crate::budget::{MIB, Reservation};
use crate::os;
use crate::problem::{Code, Problem, Result};

/// The bytes that are read from a file at a time.
const PIECE: usize = 1 << 17;
/// The disk space that temporary files leave free, as the database may be on the same disk.
const SPARE_DISK: usize = 64 * MIB;

pub struct Spool {
    app: App,
    storage: Storage,
    /// From the budget of memory or of disk, to match `storage`.
    reservation: Reservation,
    position: usize,
    length: usize,
    cancel: Cancel,
    /// Beyond this many bytes the spool moves to disk, however much memory is free.
    pub max_memory: usize,
}

enum Storage {
    Memory(Cursor<Vec<u8>>),
    /// The file has no name, so the system deletes it however the process ends.
    Disk(File),
}

impl Spool {
    /// An empty spool, whose writes fail once `cancel` is set. Each of its I/O errors holds a [`Problem`].
    pub fn new(app: &App, cancel: &Cancel) -> Self {
        let (storage, reservation) = (Storage::Memory(Cursor::default()), app.capacity.memory.open());
        Self {
            app: app.clone(),
            storage,
            reservation,
            position: 0,
            length: 0,
            cancel: cancel.clone(),
            max_memory: usize::MAX,
        }
    }

    pub fn length(&self) -> usize {
        self.length
    }

    pub fn starts_with(&mut self, start: &[u8]) -> Result<bool> {
        self.rewind()?;
        Ok(self.read_up_to(start.len())? == start)
    }

    /// Visits all the bytes, in order.
    pub fn scan(&mut self, mut visit: impl FnMut(&[u8])) -> Result<()> {
        if let Storage::Memory(bytes) = &self.storage {
            visit(bytes.get_ref());
            return Ok(());
        }
        self.rewind()?;
        while self.position < self.length {
            self.cancel.check()?;
            visit(&self.read_up_to(PIECE)?);
        }
        Ok(())
    }

    /// Loads the bytes into memory. Reserves `memory` bytes, which include them, and up to `spare` more if the budget
    /// is large enough. If that much is not free, the bytes go to disk while the request waits for it.
    pub async fn load(mut self, memory: usize, spare: usize) -> Result<(Vec<u8>, Reservation)> {
        self.app.capacity.memory.check(memory)?;
        let memory = self.app.capacity.memory.total().min(memory + spare);
        if let Storage::Memory(bytes) = &mut self.storage {
            bytes.get_mut().shrink_to_fit();
            self.reservation.shrink_to(self.length);
            if self.reservation.grow_to(memory).is_ok() {
                return Ok((std::mem::take(bytes.get_mut()), self.reservation));
            }
            if !self.reservation.is_empty() {
                self.spill()?;
            }
        }
        let reservation = self.app.capacity.reserve(memory).await?;
        self.rewind()?;
        Ok((self.read_up_to(self.length)?, reservation))
    }

    /// Waits for `memory` bytes to work on the spool with, and rewinds it. If they are not free, the spool's own bytes
    /// go to disk first, as a request must hold no memory while it waits.
    pub async fn open(&mut self, memory: usize) -> Result<Reservation> {
        let mut reservation = self.app.capacity.memory.open();
        if reservation.grow_to(memory).is_err() {
            self.app.capacity.memory.check(memory)?;
            self.spill()?;
            reservation = self.app.capacity.reserve(memory).await?;
        }
        self.rewind()?;
        Ok(reservation)
    }

    /// Turns the spool into a body of known length, which keeps the reservation until the client has read it.
    pub fn into_body(mut self) -> Result<Body> {
        self.rewind()?;
        Ok(match self.storage {
            Storage::Memory(bytes) => hold(bytes.into_inner(), self.reservation).into(),
            Storage::Disk(_) => Body::new(self),
        })
    }

    fn make_room(&mut self, end: usize) -> Result<()> {
        if let Storage::Memory(bytes) = &mut self.storage {
            let bytes = bytes.get_mut();
            if end <= bytes.capacity() {
                return Ok(());
            }
            let capacity = end.max(bytes.capacity() + bytes.capacity() / 4);
            if end <= self.max_memory
                && self.reservation.grow_if_plentiful(capacity)
                && bytes.try_reserve_exact(capacity - bytes.len()).is_ok()
            {
                return Ok(());
            }
            self.spill()?;
        }
        self.reservation.grow_to(end)
    }

    fn spill(&mut self) -> Result<()> {
        let Storage::Memory(bytes) = &self.storage else { return Ok(()) };
        let reservation = self.app.capacity.disk.open();
        reservation.grow_to(self.length)?;
        let file = block_in_place(|| {
            let mut file = tempfile::tempfile_in(&self.app.capacity.temp_dir)?;
            write_file(&mut file, bytes.get_ref())?;
            file.seek(SeekFrom::Start(self.position as u64)).map(|_| file)
        });
        (self.storage, self.reservation) = (Storage::Disk(file.map_err(failed)?), reservation);
        Ok(())
    }

    fn read_up_to(&mut self, count: usize) -> Result<Vec<u8>> {
        let mut bytes = vec![0; count.min(self.length - self.position)];
        self.read_exact(&mut bytes)?;
        Ok(bytes)
    }

    pub fn add(&mut self, bytes: &[u8]) -> Result<()> {
        self.cancel.check()?;
        let end = self.position + bytes.len();
        self.make_room(end)?;
        match &mut self.storage {
            Storage::Memory(held) => held.write_all(bytes),
            Storage::Disk(file) => block_in_place(|| write_file(file, bytes)),
        }
        .map_err(failed)?;
        (self.position, self.length) = (end, self.length.max(end));
        Ok(())
    }
}

fn write_file(file: &mut File, bytes: &[u8]) -> io::Result<()> {
    if os::free_bytes(file).is_some_and(|free| free < (bytes.len() + SPARE_DISK) as u64) {
        return Err(io::Error::other(format!("its disk would have under {} MiB free", SPARE_DISK / MIB)));
    }
    file.write_all(bytes)
}

fn failed(error: io::Error) -> Problem {
    tracing::error!(%error, "a temporary file failed");
    let detail = format!("a temporary file failed: {error}; make room in --temp-dir, or raise --max-memory");
    Problem::new(Code::StorageFailed, detail)
}

impl Read for Spool {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let count = match &mut self.storage {
            Storage::Memory(held) => held.read(bytes),
            Storage::Disk(file) => block_in_place(|| file.read(bytes)),
        };
        count.inspect(|count| self.position += count).map_err(|error| io::Error::other(failed(error)))
    }
}

impl Write for Spool {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.add(bytes).map(|()| bytes.len()).map_err(io::Error::other)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for Spool {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match &mut self.storage {
            Storage::Memory(held) => held.seek(to),
            Storage::Disk(file) => file.seek(to),
        };
        position.inspect(|&at| self.position = at as usize).map_err(|error| io::Error::other(failed(error)))
    }
}

impl HttpBody for Spool {
    type Data = Bytes;
    type Error = Problem;

    fn poll_frame(mut self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<Option<Result<Frame<Bytes>>>> {
        let has_more = self.position < self.length;
        Poll::Ready(has_more.then(|| self.read_up_to(PIECE).map(|piece| Frame::data(piece.into()))))
    }

    fn size_hint(&self) -> SizeHint {
        SizeHint::with_exact((self.length - self.position) as u64)
    }
}

/// Shrinks `reservation` to the size of `answer`, and keeps it until the client has read the answer.
pub fn hold(mut answer: Vec<u8>, reservation: Reservation) -> Bytes {
    struct Held(Vec<u8>, #[expect(dead_code, reason = "it is only dropped")] Reservation);

    impl AsRef<[u8]> for Held {
        fn as_ref(&self) -> &[u8] {
            &self.0
        }
    }

    answer.shrink_to_fit();
    reservation.shrink_to(answer.len());
    Bytes::from_owner(Held(answer, reservation))
}

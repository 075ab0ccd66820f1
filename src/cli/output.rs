//! Writes a command's output. A file appears whole or not at all, so `make` and `merge` never mistake a half-written
//! file for a finished one.

use std::fs;
use std::io::{self, IsTerminal, Seek, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use rom_image::{Message, message};

use super::failure::{Failure, Outcome};
use super::{extension, flags};

const DESCRIPTORS: [&str; 3] = ["/dev/fd", "/dev/stderr", "/proc/self/fd"];
/// The most symbolic links that are followed. Linux has the same limit.
const MAX_LINKS: usize = 40;

#[derive(Args, Default)]
pub struct Destination {
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub struct Output {
    name: String,
    sink: Sink,
}

enum Sink {
    /// Standard output, a pipe or a device.
    Stream(Box<dyn Write>),
    /// A temporary file, and the path that it will replace. The file has no name, so a signal leaves nothing behind.
    Draft(fs::File, PathBuf),
}

impl Destination {
    /// Opens the output. `usual` is the default name for this content, and its extension gives the format.
    pub fn open(&self, usual: &str) -> Outcome<Output> {
        let path = self.output.as_deref().filter(|path| !matches!(path.to_str(), Some("-" | "/dev/stdout")));
        let Some(path) = path else {
            if extension::is_binary(usual) && io::stdout().is_terminal() {
                let advice = format!("give -o {usual}, or send it to a pipe");
                return Err(Failure::BadInput(message!(
                    "{usual} is binary, and not for a terminal; {advice}"
                )));
            }
            return Ok(Output { name: "standard output".into(), sink: Sink::Stream(Box::new(io::stdout())) });
        };
        let name = path.display().to_string();
        if let Some(other) = extension::misleading(&name, usual) {
            warn(&message!("{name} gets the format of {usual}, but .{other} names another"));
        }
        Ok(Output { sink: Sink::open(path).map_err(Failure::cannot(format!("write {name}")))?, name })
    }
}

/// Writes text to standard output. Unlike `print!`, it does not panic at a closed pipe.
pub fn print(text: &[u8]) -> Outcome {
    Destination::default().open("")?.write_whole(text)
}

pub fn warn(message: &Message) {
    eprintln!("rsqrt-lut: warning: {}", flags::spell(message));
}

impl Sink {
    fn open(path: &Path) -> io::Result<Self> {
        let mut path = std::path::absolute(path)?;
        // Follow symbolic links, so that the target is replaced and the link is kept. The target need not exist yet.
        for _ in 0..MAX_LINKS {
            // A descriptor such as /dev/stderr may lead to a log, which must not be replaced.
            let is_descriptor = DESCRIPTORS.iter().any(|folder| path.starts_with(folder));
            if is_descriptor || fs::metadata(&path).is_ok_and(|metadata| !metadata.is_file()) {
                return Ok(Self::Stream(Box::new(fs::File::options().append(true).open(path)?)));
            }
            match fs::read_link(&path) {
                Ok(target) => path = folder_of(&path).join(target),
                Err(_) => return Ok(Self::Draft(tempfile::tempfile_in(folder_of(&path))?, path)),
            }
        }
        Err(io::Error::other("there are too many symbolic links"))
    }
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

/// Replaces the file at `path` with `draft` atomically, and keeps that file's permissions.
fn replace(path: &Path, mut draft: fs::File) -> io::Result<()> {
    let mut named = tempfile::Builder::new()
        .prefix(".rsqrt-lut-")
        .make_in(folder_of(path), |name| fs::File::create_new(name))?;
    if let Ok(old) = fs::metadata(path) {
        named.as_file().set_permissions(old.permissions())?;
    }
    draft.rewind()?;
    io::copy(&mut draft, named.as_file_mut())?;
    named.as_file().sync_all()?;
    Ok(named.persist(path).map(drop)?)
}

impl Output {
    pub fn write(&mut self, bytes: &[u8]) -> Outcome {
        let written = match &mut self.sink {
            Sink::Stream(stream) => stream.write_all(bytes),
            Sink::Draft(draft, _) => draft.write_all(bytes),
        };
        written.map_err(Failure::cannot(format_args!("write {}", self.name)))
    }

    pub fn write_whole(mut self, bytes: &[u8]) -> Outcome {
        self.write(bytes)?;
        self.finish()
    }

    pub fn finish(self) -> Outcome {
        let finished = match self.sink {
            Sink::Stream(mut stream) => stream.flush(),
            Sink::Draft(draft, path) => replace(&path, draft),
        };
        finished.map_err(Failure::cannot(format!("write {}", self.name)))
    }
}

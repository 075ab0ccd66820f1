//! A shard of a sweep, and the part file that holds its rows. The file has a JSON header line that names the sweep and
//! the shard, and then one row per line.

use std::fmt;
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::failure::{Failure, Outcome};
use crate::jobs::MAX_SWEEP_BYTES;

const MAX_SHARDS: usize = 4096;
/// Longer than any header or row.
const MAX_LINE: u64 = 4 * MAX_SWEEP_BYTES as u64;

/// Shard I of N has designs I, I + N, I + 2N and so on. Neighbours in a grid take about the same time to measure, so
/// the shards do too.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Shard {
    /// From 1 to `count`.
    pub number: usize,
    pub count: usize,
}

impl Shard {
    pub const WHOLE: Self = Self { number: 1, count: 1 };

    pub fn select<T>(self, all: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
        all.skip(self.number - 1).step_by(self.count)
    }

    /// How many of `total` designs this shard has.
    pub fn share(self, total: u64) -> u64 {
        total.saturating_sub(self.number as u64 - 1).div_ceil(self.count as u64)
    }
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parse = |(number, count): (&str, &str)| {
            Some(Self { number: number.parse().ok()?, count: count.parse().ok()? })
        };
        let shard = text.split_once('/').and_then(parse);
        let is_valid = |shard: &Self| (1..=shard.count).contains(&shard.number) && shard.count <= MAX_SHARDS;
        shard.filter(is_valid).ok_or(format!("a shard is I/N, with I from 1 to N and N at most {MAX_SHARDS}"))
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.number, self.count)
    }
}

impl TryFrom<String> for Shard {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<Shard> for String {
    fn from(shard: Shard) -> Self {
        shard.to_string()
    }
}

#[derive(Serialize, Deserialize)]
pub struct Header {
    /// The build that wrote the part.
    pub rsqrt_lut: String,
    pub shard: Shard,
    /// The sweep, in its canonical spelling.
    pub sweep: Rc<str>,
}

/// A part that is being read.
pub struct Part {
    pub header: Header,
    pub lines: Lines,
}

pub struct Lines {
    pub path: PathBuf,
    reader: BufReader<File>,
    number: usize,
}

impl Part {
    pub fn open(path: &Path) -> Outcome<Self> {
        let file = File::open(path).map_err(Failure::cannot(format!("read {}", path.display())))?;
        let mut lines = Lines { path: path.to_owned(), reader: BufReader::new(file), number: 0 };
        let header = lines.next()?.and_then(|line| serde_json::from_str(&line).ok());
        let not_a_part = || Failure::in_file(path, "this is not a part; parts come from sweep --shard I/N");
        Ok(Self { header: header.ok_or_else(not_a_part)?, lines })
    }
}

impl Lines {
    /// The next line that is not blank.
    pub fn next(&mut self) -> Outcome<Option<String>> {
        loop {
            let mut bytes = Vec::new();
            self.number += 1;
            let read = self.reader.by_ref().take(MAX_LINE).read_until(b'\n', &mut bytes);
            if read.map_err(Failure::cannot(format_args!("read {}", self.path.display())))? == 0 {
                return Ok(None);
            }
            match String::from_utf8_lossy(&bytes).trim_start_matches('\u{FEFF}').trim() {
                "" => {}
                line => return Ok(Some(line.to_owned())),
            }
        }
    }

    /// A fault on the line just read.
    pub fn fault(&self, fault: impl fmt::Display) -> Failure {
        Failure::in_file(&self.path, format!("line {}: {fault}", self.number))
    }
}

//! Fingerprints the source that computes a job's rows and checkpoints, as `RSQRT_FINGERPRINT`.

use std::path::{Path, PathBuf};
use std::{fs, io};

use sha2::{Digest, Sha256};

/// A published package has no `crates`. There the version stands for them, as each is required exactly.
const SOURCES: [&str; 5] =
    ["crates/rsqrt-core/src", "crates/rsqrt-hdl/src", "src/jobs", "src/report", "src/request"];

fn main() -> io::Result<()> {
    let mut files = Vec::new();
    for folder in SOURCES.map(Path::new).into_iter().filter(|folder| folder.exists()) {
        println!("cargo::rerun-if-changed={}", folder.display());
        collect(folder, &mut files)?;
    }
    files.sort();
    let mut hash = Sha256::new();
    for file in files {
        // It must not depend on how the source was checked out.
        hash.update(Sha256::digest(fs::read_to_string(file)?.replace("\r\n", "\n")));
    }
    let digits: String = hash.finalize()[..6].iter().map(|byte| format!("{byte:02x}")).collect();
    println!("cargo::rustc-env=RSQRT_FINGERPRINT={digits}");
    Ok(())
}

fn collect(folder: &Path, files: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        match entry?.path() {
            path if path.is_dir() => collect(&path, files)?,
            path if path.extension().is_some_and(|extension| extension == "rs") => files.push(path),
            _ => {}
        }
    }
    Ok(())
}

//! Fingerprints the source that computes a job's rows and checkpoints, as `RSQRT_FINGERPRINT`.

use std::path::{Path, PathBuf};
use std::{fs, io};

use sha2::{Digest, Sha256};

/// A published package has no `crates`. There the version stands for them, as each is required exactly.
const SOURCES: [&str; 7] = [
    "crates/rsqrt-core/src",
    "crates/rsqrt-hdl/src",
    "src/batch",
    "src/jobs",
    "src/report",
    "src/request",
    "src/search.rs",
];

fn main() -> io::Result<()> {
    // Cargo would not notice a new file among those that are embedded.
    println!("cargo::rerun-if-changed=src/web/assets");
    let mut files = Vec::new();
    for source in SOURCES.map(Path::new).into_iter().filter(|source| source.exists()) {
        println!("cargo::rerun-if-changed={}", source.display());
        collect(source, &mut files)?;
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

fn collect(path: &Path, files: &mut Vec<PathBuf>) -> io::Result<()> {
    if path.is_dir() {
        return fs::read_dir(path)?.try_for_each(|entry| collect(&entry?.path(), files));
    }
    files.extend(path.extension().is_some_and(|extension| extension == "rs").then(|| path.to_owned()));
    Ok(())
}

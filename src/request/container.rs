//! Recognises container formats, such as HDF5 and ZIP, which would otherwise be misread as raw bytes or broken text.
//!
//! Raw bytes can be anything, so each signature is long enough not to occur by chance.

/// What a NumPy `.npy` file starts with.
pub const NPY: &[u8] = b"\x93NUMPY";

/// The first bytes of each format, and its name.
const SIGNATURES: &[(&[u8], &str)] = &[
    (b"\x89HDF\r\n\x1A\n", "an HDF5 file"),
    (b"MATLAB 5.0 MAT", "a MATLAB .mat file"),
    (b"MATLAB 7.3 MAT", "a MATLAB .mat file"),
    (b"ARROW1", "an Arrow or Feather file"),
    (b"SQLite format 3\0", "an SQLite database"),
    (b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1", "an Excel .xls workbook or another Office file"),
    (b"\xFD7zXZ\0", "an xz archive"),
    (b"7z\xBC\xAF\x27\x1C", "a 7-Zip archive"),
    (b"\x28\xB5\x2F\xFD", "a Zstandard archive"),
    (b"cnumpy", PICKLE),
    (b"(lp0\n", PICKLE),
    (b"(dp0\n", PICKLE),
];
const PICKLE: &str = "a Python pickle";
/// The name of a ZIP archive's first file is within this many bytes of its start.
const ZIP_HEAD: usize = 300;

/// The name of the container format of `bytes`, if they have one. `.npy` is left out, as it is a valid batch.
pub fn name(bytes: &[u8]) -> Option<&'static str> {
    let has = |at: usize, text: &[u8]| bytes.get(at..).is_some_and(|rest| rest.starts_with(text));
    let names_file =
        |name: &[u8]| bytes[..bytes.len().min(ZIP_HEAD)].windows(name.len()).any(|it| it == name);
    Some(match bytes {
        [b'P', b'K', 3, 4, ..] if names_file(b".npy") => "a NumPy .npz archive",
        [b'P', b'K', 3, 4, ..] if names_file(b".pkl") => "a PyTorch file",
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => "a ZIP archive, such as .npz or .xlsx",
        // After the method come the flags, a time, the level and the operating system (RFC 1952).
        [0x1F, 0x8B, 8, ..32, _, _, _, _, 0 | 2 | 4, ..=13 | 255, ..] => "a gzip archive",
        // The protocol, an opcode that can come first, and STOP.
        [0x80, 4 | 5, 0x95, .., b'.'] | [0x80, 2..=5, b'c' | b']' | b'}' | b'(', .., b'.'] => PICKLE,
        [b']' | b'}', b'q', 0, b'(' | b'X', .., b'.'] => PICKLE,
        [b'B', b'Z', b'h', ..] if has(4, b"1AY&SY") => "a bzip2 archive",
        [b'R', b'I', b'F', b'F', ..] if has(8, b"WAVE") => "a WAV file",
        [b'P', b'A', b'R', b'1', .., b'P', b'A', b'R', b'1'] => "a Parquet file",
        // The length of a header in JSON.
        [_, _, _, 0, 0, 0, 0, 0, b'{', b'"', ..] => "a safetensors file",
        _ if has(257, b"ustar") => "a tar archive",
        _ => return SIGNATURES.iter().find(|(signature, _)| has(0, signature)).map(|&(_, name)| name),
    })
}

//! Reads packed little-endian values of `size` bytes each.

/// How many values are processed between two checks for cancellation.
pub const VALUES_PER_CHUNK: usize = 1 << 22;

#[inline]
pub fn unpack(values: &[u8], size: usize) -> impl Iterator<Item = u64> {
    values.chunks_exact(size).map(|bytes| match *bytes {
        // This is the usual size, and it needs no loop.
        [a, b, c, d] => u32::from_le_bytes([a, b, c, d]).into(),
        _ => bytes.iter().rfold(0, |value, &byte| value << 8 | u64::from(byte)),
    })
}

//! The contents of a ROM, independent of any file format.

/// The maximum number of words in an image.
pub const MAX_DEPTH: usize = 1 << 22;

/// The maximum number of bits in a word.
pub const MAX_WIDTH: u32 = u128::BITS;

/// The contents of a ROM: 1 to [`MAX_DEPTH`] words, each of which fits a width of 1 to [`MAX_WIDTH`] bits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Image {
    width: u32,
    words: Vec<u128>,
}

/// Why a list of words is not an [`Image`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ImageError {
    /// The width is zero or above [`MAX_WIDTH`].
    #[error("the width is {0}; it must be from 1 to {MAX_WIDTH} bits")]
    Width(u32),
    /// There are no words, or more than [`MAX_DEPTH`].
    #[error("the depth is {0}; it must be from 1 to {MAX_DEPTH} words")]
    Depth(usize),
    /// A word has a bit set above the width.
    #[error("the word {word:#X} at address {address} does not fit {width} bits")]
    WordTooWide {
        /// The address of the first such word.
        address: usize,
        /// The value of that word.
        word: u128,
        /// The width asked for.
        width: u32,
    },
}

impl Image {
    /// Makes an image of `words`, the first at address 0. A word that is too wide is an error, and is never truncated.
    pub fn new(width: u32, words: Vec<u128>) -> Result<Self, ImageError> {
        if !(1..=MAX_WIDTH).contains(&width) {
            return Err(ImageError::Width(width));
        }
        if !(1..=MAX_DEPTH).contains(&words.len()) {
            return Err(ImageError::Depth(words.len()));
        }
        match words.iter().position(|&word| bits_of(word) > width) {
            Some(address) => Err(ImageError::WordTooWide { address, word: words[address], width }),
            None => Ok(Self { width, words }),
        }
    }

    /// The number of bits in a word.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The words, in order of address.
    pub fn words(&self) -> &[u128] {
        &self.words
    }

    /// The number of words.
    pub fn depth(&self) -> usize {
        self.words.len()
    }
}

/// The number of bits that `word` needs. Zero needs 0 bits.
pub(crate) fn bits_of(word: u128) -> u32 {
    u128::BITS - word.leading_zeros()
}

/// The whole bytes that a word of `width` bits takes.
pub(crate) fn bytes_for(width: u32) -> usize {
    width.div_ceil(8) as usize
}

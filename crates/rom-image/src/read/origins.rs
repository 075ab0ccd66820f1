//! Records where and how a file writes its words, so that a message about a word can point to it.

/// Stands for the line of an address that the file gives no word for.
pub(super) const NO_LINE: u32 = 0;

/// Where a file writes its words, and in which radix. Raw bytes and Intel HEX have neither.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Origins {
    /// The line that gave each word.
    pub(super) lines: Vec<u32>,
    pub(super) radix: Option<u32>,
}

impl Origins {
    /// The line that gives the word at `address` of the image, counted from 1. In a MIF file it is the first line of
    /// the word's entry. `None` if the word is a fill or a default.
    pub fn line(&self, address: usize) -> Option<usize> {
        self.lines.get(address).filter(|&&line| line != NO_LINE).map(|&line| line as usize)
    }

    /// The radix of the words: 2, 8, 10 or 16. Source code that mixes radixes counts as decimal.
    pub fn radix(&self) -> Option<u32> {
        self.radix
    }
}

//! Which cells of a table have real words.

/// All cells, or only a sample of them.
///
/// A search builds thousands of tables. It saves time by computing the words of a few cells of each, and then
/// judging and pricing only those cells. Such a model is called *partial*.
#[derive(Clone, Debug)]
pub(crate) struct Cells {
    /// The octaves that the reduced inputs fill.
    pub octaves: usize,
    pub index_bits: u32,
    /// In a partial model: the indices of the cells that have words, ascending. They are the same in both octaves.
    pub sample: Option<Vec<usize>>,
}

impl Cells {
    /// How many cells of one octave have words.
    pub fn per_octave(&self) -> usize {
        self.sample.as_ref().map_or(1 << self.index_bits, Vec::len)
    }

    /// Among the cells of [1,4) that have words, the one at this `position`.
    #[inline]
    pub fn at(&self, position: usize) -> usize {
        let Some(indices) = &self.sample else { return position };
        (position / indices.len()) << self.index_bits | indices[position % indices.len()]
    }

    /// The core's cells that have words.
    pub fn iter(&self) -> impl Iterator<Item = usize> {
        (0..self.octaves * self.per_octave()).map(|position| self.at(position))
    }

    pub fn has_index(&self, index: usize) -> bool {
        self.sample.as_ref().is_none_or(|indices| indices.binary_search(&index).is_ok())
    }
}

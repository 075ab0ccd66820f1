//! Finds the name that a user meant by one that is misspelt or abbreviated.

/// No name is near this long, so the rest of a longer text need not be compared.
const MOST_CHARACTERS: usize = 60;
/// A slip may have one wrong, missing, extra or swapped letter for each this many letters of the name that was meant.
const LETTERS_PER_SLIP: usize = 4;
/// A shorter text is the start of too many words to stand for any one of them.
const SHORTEST_STEM: usize = 3;

/// How a text resembles a name, from the weakest evidence to the strongest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    /// It is the start of one of the name's words, as round is of word_rounding.
    Stem,
    /// It has a few wrong letters, as perset has.
    Slip,
    /// It shortens each of the name's words, as addr_bits and fmt do.
    Abbreviation,
    /// It is one of the name's words, as factor is of interpolation_factor.
    Word,
    /// It differs only in letter case, or by dashes in place of underscores.
    Same,
}

/// The name among `names` that `name` most likely stands for. None if no name is close to it.
pub fn nearest_name<'a>(name: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let plain = |text: &str| text.to_lowercase().replace(['-', ' '], "_");
    // Someone who writes input_format means format, although output_format is spelt more like it.
    let text =
        plain(&String::from_iter(name.chars().take(MOST_CHARACTERS))).replace("input_format", "format");
    let rated = names.into_iter().filter_map(|known| {
        let own = plain(known);
        let edits = strsim::damerau_levenshtein(&text, &own);
        // One edit is better evidence than any abbreviation.
        Some(((edits > 1, std::cmp::Reverse(likeness(&text, &own, edits)?), edits), known))
    });
    rated.min_by(|(a, _), (b, _)| a.cmp(b)).map(|(_, known)| known)
}

fn likeness(text: &str, name: &str, edits: usize) -> Option<Likeness> {
    let (pieces, words) = (Vec::from_iter(text.split('_')), Vec::from_iter(name.split('_')));
    let is_long_enough = text.len() >= SHORTEST_STEM;
    // One word says too little of a longer name, and so does a word that ends many names.
    let may_be_a_word = is_long_enough && words.len() <= 2 && !"bits".starts_with(text);
    let abbreviates =
        pieces.len() <= words.len() && pieces.iter().zip(&words).all(|(piece, word)| shortens(piece, word));
    let tests = [
        (Likeness::Same, edits == 0),
        (Likeness::Word, may_be_a_word && words.contains(&text)),
        (Likeness::Abbreviation, is_long_enough && abbreviates),
        (Likeness::Slip, edits <= name.len() / LETTERS_PER_SLIP),
        (Likeness::Stem, may_be_a_word && words.iter().any(|word| word.starts_with(text))),
    ];
    tests.into_iter().find_map(|(likeness, holds)| holds.then_some(likeness))
}

/// Whether `piece` is the start of `word`, with any plural s, or is `word` with only vowels and r left out.
fn shortens(piece: &str, word: &str) -> bool {
    let consonants = |text: &str| text.replace(['a', 'e', 'i', 'o', 'u', 'r'], "");
    let stem = piece.strip_suffix('s').filter(|stem| stem.len() >= SHORTEST_STEM).unwrap_or(piece);
    !piece.is_empty() && (word.starts_with(stem) || piece == consonants(word))
}

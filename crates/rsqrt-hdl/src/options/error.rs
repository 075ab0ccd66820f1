//! Why an option is refused.

/// The most characters of a refused value that an error repeats.
const MAX_QUOTED: usize = 80;

/// Why a text is not a value of an option, or why the option can't apply.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{option} is {found:?}; {rule}")]
pub struct OptionError {
    option: &'static str,
    found: String,
    rule: String,
}

impl OptionError {
    pub(crate) fn new(option: &'static str, text: &str, rule: impl Into<String>) -> Self {
        let found = match text.char_indices().nth(MAX_QUOTED) {
            Some((end, _)) => format!("{}...", &text[..end]),
            None => text.to_owned(),
        };
        Self { option, found, rule: rule.into() }
    }

    /// The option's name in a query string.
    pub fn option(&self) -> &'static str {
        self.option
    }
}

/// Joins `names` as in "a, b or c".
pub(super) fn alternatives(names: &[&str]) -> String {
    let (last, others) = names.split_last().expect("there is a choice");
    format!("{} or {last}", others.join(", "))
}

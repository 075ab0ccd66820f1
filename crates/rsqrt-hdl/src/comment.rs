//! Turns lines of text into a comment of the generated code.

/// Each line starts with `marker`, such as `//`, and ends with a newline.
pub(crate) fn comment(lines: &[String], marker: &str) -> String {
    lines.iter().map(|line| format!("{marker} {line}").trim_end().to_owned() + "\n").collect()
}

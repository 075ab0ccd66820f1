//! Checks that the extension of an output file suits its content.

/// Each format that is written: its usual extension, and other extensions that suit it.
const WRITTEN_FORMATS: &[(&str, &[&str])] = &[
    ("bin", &[]),
    ("hex", &["ihex"]),
    ("ihex", &["hex"]),
    ("mif", &[]),
    ("mem", &[]),
    ("memb", &["mem"]),
    ("coe", &[]),
    ("mi", &[]),
    ("dec", &["csv"]),
    ("v", &["sv"]),
    ("vhd", &["vhdl"]),
    ("h", &["c"]),
    ("py", &[]),
    ("npy", &[]),
    ("zip", &[]),
    ("svg", &[]),
    ("csv", &[]),
    ("json", &[]),
    ("jsonl", &["json"]),
];
/// Formats that are never written, but that a user may expect for a plot, a table or a bundle.
const OTHER_FORMATS: &[&str] = &["png", "pdf", "jpg", "gz", "tar", "xlsx"];

fn of(name: &str) -> String {
    name.rsplit_once('.').map(|(_, extension)| extension.to_ascii_lowercase()).unwrap_or_default()
}

/// Whether a file with the default name `usual` is binary, and so must not go to a terminal.
pub fn is_binary(usual: &str) -> bool {
    matches!(of(usual).as_str(), "bin" | "npy" | "zip")
}

/// The extension of `name`, if it belongs to a different format than the default name `usual` does.
pub fn misleading(name: &str, usual: &str) -> Option<String> {
    let (given, usual) = (of(name), of(usual));
    let fits = |(own, others): &(&str, &[&str])| *own == given || others.contains(&given.as_str());
    let is_known = OTHER_FORMATS.contains(&given.as_str()) || WRITTEN_FORMATS.iter().any(fits);
    (is_known && !WRITTEN_FORMATS.iter().any(|kind| kind.0 == usual && fits(kind))).then_some(given)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_file_suits_its_own_name_and_no_other_kind_does() {
        for name in crate::files::File::names() {
            assert_eq!(misleading(&name.to_uppercase(), name), None);
            assert_eq!(misleading(name, "plot.svg"), Some(of(name)));
        }
    }
}

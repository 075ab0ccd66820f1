//! Formats tables as aligned text.

/// A line of headings, and a line for each row. A column of numbers is aligned to the right.
pub fn columns<const N: usize>(headings: [&str; N], rows: impl Iterator<Item = [String; N]>) -> String {
    let lines = Vec::from_iter([headings.map(String::from)].into_iter().chain(rows));
    let shapes: [_; N] = std::array::from_fn(|column| {
        let cells = || lines.iter().map(move |line| &line[column]);
        (
            cells().map(String::len).fold(0, usize::max),
            cells().skip(1).all(|cell| cell.parse::<f64>().is_ok()),
        )
    });
    let padded = |(cell, (width, is_number)): (&String, (usize, bool))| match is_number {
        true => format!("{cell:>width$}  "),
        false => format!("{cell:width$}  "),
    };
    let line = |cells: &[String; N]| String::from_iter(cells.iter().zip(shapes).map(padded));
    lines.iter().map(|cells| line(cells).trim_end().to_owned() + "\n").collect()
}

/// The text of a cost. It is empty for a row from an older version, which may lack that cost.
pub fn figure(value: Option<u32>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

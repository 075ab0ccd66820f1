//! Puts designs and their parameters into words, for the text of a plot.

use rsqrt_core::{Function, Parameter};

/// Says what the designs with these query strings compute, and by which method, as far as they agree.
pub fn designs<'a>(queries: impl Iterator<Item = &'a str> + Clone) -> String {
    let shared = |phrase: fn(&str) -> String| {
        let mut phrases = queries.clone().map(phrase);
        phrases.next().filter(|first| phrases.all(|other| other == *first))
    };
    let parts =
        [shared(formula).or_else(|| Some("Several functions".into())), shared(formats), shared(method)];
    match queries.clone().next() {
        Some(_) => Vec::from_iter(parts.into_iter().flatten()).join(" ") + ".",
        None => String::new(),
    }
}

fn value(query: &str, parameter: Parameter) -> Option<&str> {
    query.split('&').find_map(|pair| pair.strip_prefix(parameter.name())?.strip_prefix('='))
}

fn formula(query: &str) -> String {
    let named = Function::ALL.iter().find(|it| Some(it.name()) == value(query, Parameter::Function));
    named.unwrap_or(&Function::Rsqrt).formula().into()
}

fn formats(query: &str) -> String {
    let input = value(query, Parameter::Format).unwrap_or("f32");
    format!("from {input} to {}", value(query, Parameter::OutputFormat).unwrap_or(input))
}

fn method(query: &str) -> String {
    let is_direct = value(query, Parameter::Normalize) == Some("false");
    match value(query, Parameter::Method) {
        None if !is_direct => "by a table with Newton-Raphson".into(),
        None | Some("direct") => "by a direct table".into(),
        Some("recurrence") => "by a digit recurrence".into(),
        Some(name) => format!("by a {name}"),
    }
}

/// Some `name=value` pairs of a design as a list, such as "12 address bits, linear interpolation".
pub fn parameters<'a>(pairs: impl IntoIterator<Item = &'a str>) -> String {
    let phrase = |pair: &str| match pair.split_once('=').unwrap_or((pair, "")) {
        ("function", _) => formula(pair),
        ("format", value) => format!("{value} input"),
        ("output_format", value) => format!("{value} output"),
        (name @ ("iterations" | "steps"), "1") => format!("1 {}", name.trim_end_matches('s')),
        (name @ ("iterations" | "steps" | "interpolation" | "sampling" | "table" | "products"), value) => {
            format!("{value} {name}")
        }
        (name, value) if name.ends_with("_bits") => format!("{value} {}", spaced(name)),
        (name, value) => format!("{} {value}", spaced(name)),
    };
    Vec::from_iter(pairs.into_iter().map(phrase)).join(", ")
}

pub fn spaced(name: &str) -> String {
    name.replace('_', " ")
}

pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_caption_says_only_what_all_the_designs_share() {
        let caption = |queries: &[&str]| designs(queries.iter().copied());
        let (newton, direct) = ("format=f16&iterations=1", "format=u8.0&output_format=u1.7&normalize=false");
        assert_eq!(caption(&[newton]), "1/sqrt(x) from f16 to f16 by a table with Newton-Raphson.");
        assert_eq!(caption(&[direct]), "1/sqrt(x) from u8.0 to u1.7 by a direct table.");
        assert_eq!(caption(&[newton, direct]), "1/sqrt(x).");
        assert_eq!(
            caption(&[newton, "format=f16&function=sqrt&method=polynomial"]),
            "Several functions from f16 to f16."
        );
        assert_eq!(caption(&[]), "");
    }
}

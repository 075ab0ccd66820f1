//! Drops clap's suggestions for a misspelt word where they are not close, such as --pipeline for --epsilon.

use clap::error::{ContextKind, ContextValue};
use rsqrt_core::nearest_name;

/// Where an error holds what the user typed, and what clap offers in its place.
const TIPS: [(ContextKind, ContextKind); 3] = [
    (ContextKind::InvalidArg, ContextKind::SuggestedArg),
    (ContextKind::InvalidSubcommand, ContextKind::SuggestedSubcommand),
    (ContextKind::InvalidValue, ContextKind::SuggestedValue),
];

pub fn only_close(mut error: clap::Error) -> clap::Error {
    for (typed, suggested) in TIPS {
        let offers = match error.get(suggested) {
            Some(ContextValue::String(offer)) => vec![offer.clone()],
            Some(ContextValue::Strings(offers)) => offers.clone(),
            _ => continue,
        };
        let typed = error.get(typed).map(ToString::to_string).unwrap_or_default();
        let is_close = |offer: &String| nearest_name(undashed(&typed), [undashed(offer)]).is_some();
        match offers.into_iter().rfind(is_close) {
            Some(offer) => drop(error.insert(suggested, ContextValue::String(offer))),
            None => {
                error.remove(suggested);
                // The line of usage would show the suggested flag too.
                error.remove(ContextKind::Usage);
            }
        }
    }
    error
}

fn undashed(flag: &str) -> &str {
    flag.trim_start_matches('-')
}

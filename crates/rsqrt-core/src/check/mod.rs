//! Compares the words of a ROM file with a design's ROM, and identifies the words if they differ.
//!
//! Identification starts from *guesses*. A guess is a design, a file layout and a byte order. Each guess is tried on a
//! few addresses, the *probes*, and the plausible guesses are then compared with the whole file. If no design generates
//! the words, a curve is fitted to them, and the usual formulas near that curve are tried. A *typo* is a word that
//! breaks the table's own smooth curve.
//!
//! | file | job |
//! |---|---|
//! | `compare`, `mismatch` | compare a file with a ROM, and build a unit with the file's words |
//! | `diagnosis` | run the identification |
//! | `guess`, `neighbours`, `candidates` | define a guess; list guesses near a given design, or from the words alone |
//! | `matcher` | pick the guess that matches the most words |
//! | `segment`, `fit`, `convention`, `formula` | find a formula for a table that no design generates |
//! | `typos` | separate typos from smooth differences |
//! | `causes` | describe the findings for the user |
//!
//! This is the one module outside `method/` that knows the tables of the `newton` and `direct` methods by name.

mod candidates;
mod causes;
mod compare;
mod convention;
mod diagnosis;
mod fit;
mod formula;
mod guess;
mod matcher;
mod mismatch;
mod neighbours;
mod segment;
mod typos;

pub use causes::Cause;
pub use compare::{Check, UnusableWords};
pub use diagnosis::{Diagnosis, Identity};
pub use formula::Formula;
pub use mismatch::Mismatch;

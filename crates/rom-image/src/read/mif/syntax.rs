//! The punctuation and comments of a MIF file, and the warnings about its semicolons.

use crate::read::scan::Syntax;

pub(in crate::read) const SYNTAX: Syntax =
    Syntax { punctuation: b"=;:[].", line_comments: &["--"], block_comment: Some(("%", "%")) };

pub(super) const MISSING_SEMICOLON: &str = "a `;` is missing";
pub(super) const STRAY_SEMICOLON: &str = "a `;` ends nothing";

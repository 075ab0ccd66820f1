//! The error type of every command.

use std::fmt::Display;
use std::path::Path;

use rom_image::{Message, message};

use crate::problem::{Code, Problem};

/// Why a command failed, by exit code.
pub enum Failure {
    Unmet(Message),
    BadInput(Message),
    Environment(Message),
    /// A signal stopped the command. The value is the exit code for that signal.
    Stopped(u8),
}

pub type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    /// Turns an error into "cannot `action`: the error".
    pub fn cannot<E: Display>(action: impl Display) -> impl FnOnce(E) -> Self {
        move |error| Self::Environment(message!("cannot {action}: {error}"))
    }

    /// A fault in the content of the file at `path`.
    pub fn in_file(path: &Path, fault: impl Into<Message>) -> Self {
        Self::BadInput(message!(..path.display().to_string(), ": ", ..fault))
    }
}

impl From<Problem> for Failure {
    fn from(problem: Problem) -> Self {
        match problem.code {
            Code::RequirementNotMet | Code::TargetNotReached => Self::Unmet(problem.detail),
            code if code.status() < 500 => Self::BadInput(problem.detail),
            _ => Self::Environment(problem.detail),
        }
    }
}

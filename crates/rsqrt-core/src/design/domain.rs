//! The values that parameters take.

use std::fmt;

use Domain::{Choice, Flag, Integer, PowerOfTwo};

/// The values that a parameter can take, before the rules that tie it to others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    /// One of these names.
    Choice(&'static [&'static str]),
    /// A whole number from the first to the second.
    Integer(u8, u8),
    /// A power of two, from 1 to 2 to this power.
    PowerOfTwo(u8),
    /// `true` or `false`.
    Flag,
}

/// The value of a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    /// Of a [`Domain::Choice`].
    Name(&'static str),
    /// Of a [`Domain::Integer`] or [`Domain::PowerOfTwo`].
    Integer(u64),
    /// Of a [`Domain::Flag`].
    Flag(bool),
}

impl Domain {
    pub(crate) fn codes(self) -> std::ops::RangeInclusive<u16> {
        match self {
            Choice(names) => 0..=names.len() as u16 - 1,
            Integer(least, most) => least.into()..=most.into(),
            PowerOfTwo(most) => 0..=most.into(),
            Flag => 0..=1,
        }
    }

    pub(super) fn value(self, code: u16) -> Value {
        match self {
            Choice(names) => Value::Name(names[usize::from(code)]),
            Integer(..) => Value::Integer(code.into()),
            PowerOfTwo(_) => Value::Integer(1 << code),
            Flag => Value::Flag(code != 0),
        }
    }
}

impl fmt::Display for Domain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Choice(names) => write!(f, "one of {}", names.join(", ")),
            Integer(least, most) => write!(f, "a whole number from {least} to {most}"),
            PowerOfTwo(most) => write!(f, "a power of two (1, 2, 4 and so on, up to 2^{most})"),
            Flag => f.write_str("true or false"),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(name) => name.fmt(f),
            Self::Integer(integer) => integer.fmt(f),
            Self::Flag(flag) => flag.fmt(f),
        }
    }
}

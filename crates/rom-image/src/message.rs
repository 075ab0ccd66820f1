//! The text of errors and warnings. Option names are kept apart from the rest of the text, so that each program can
//! print them in its own syntax, such as `--from bin` or `from=bin`.

use std::fmt;

/// The text of an error or a warning. It displays each option that it names as `name=value`.
///
/// ```
/// let message = rom_image::message!("for raw bytes, pass ", from = "bin");
/// assert_eq!(message.to_string(), "for raw bytes, pass from=bin");
/// assert_eq!(message.spell(|name, value| format!("--{name} {value}")), "for raw bytes, pass --from bin");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message(Vec<Part>);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Part {
    Text(String),
    Option { name: &'static str, value: String },
}

impl Message {
    /// The option `name` with a `value`, which is empty if the user must choose one.
    pub fn option(name: &'static str, value: impl fmt::Display) -> Self {
        Self(vec![Part::Option { name, value: value.to_string() }])
    }

    /// Appends `more` to this message.
    #[must_use]
    pub fn then(mut self, more: impl Into<Self>) -> Self {
        self.0.extend(more.into().0);
        self
    }

    /// Returns the text. `spelling` turns the name and the value of each option into text.
    pub fn spell(&self, spelling: impl Fn(&str, &str) -> String) -> String {
        let spell = |part: &Part| match part {
            Part::Text(text) => text.clone(),
            Part::Option { name, value } => spelling(name, value),
        };
        self.0.iter().map(spell).collect()
    }
}

/// Joins pieces into a [`Message`]. A piece is a format string, an option as `name = value`, or another message
/// as `..message`.
#[macro_export]
macro_rules! message {
    () => { $crate::Message::default() };
    ($text:literal $(, $($rest:tt)*)?) => {
        $crate::Message::from(format_args!($text)).then($crate::message!($($($rest)*)?))
    };
    ($name:ident = $value:expr $(, $($rest:tt)*)?) => {
        $crate::Message::option(stringify!($name), $value).then($crate::message!($($($rest)*)?))
    };
    (..$message:expr $(, $($rest:tt)*)?) => {
        $crate::Message::default().then($message).then($crate::message!($($($rest)*)?))
    };
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spell(|name, value| format!("{name}={value}")))
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Self(vec![Part::Text(text)])
    }
}

impl From<&str> for Message {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<fmt::Arguments<'_>> for Message {
    fn from(text: fmt::Arguments<'_>) -> Self {
        text.to_string().into()
    }
}

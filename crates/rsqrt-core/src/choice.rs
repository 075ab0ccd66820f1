//! Enums whose variants have names, and the code that stands for a value.

macro_rules! choices {
    ($($(#[$attribute:meta])* $kind:ident { $($(#[$variant_doc:meta])* $variant:ident = $name:literal,)+ })+) => {$(
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $kind {
            $($(#[$variant_doc])* $variant,)+
        }

        impl $kind {
            pub(crate) const NAMES: &[&str] = &[$($name),+];

            /// The name in a query string.
            pub fn name(self) -> &'static str {
                Self::NAMES[self as usize]
            }
        }

        impl $crate::choice::FromCode for $kind {
            #[inline]
            fn from_code(code: u16) -> Self {
                [$(Self::$variant),+][usize::from(code)]
            }
        }
    )+};
}
pub(crate) use choices;

/// A value that a design keeps as one 16-bit code. The code is the number itself, the logarithm of a power of two,
/// the position of a name, or the packed fields of a format.
pub(crate) trait FromCode {
    fn from_code(code: u16) -> Self;
}

impl FromCode for u32 {
    fn from_code(code: u16) -> Self {
        code.into()
    }
}

/// Only `interpolation_factor` has this type, and it is a power of two.
impl FromCode for u64 {
    fn from_code(code: u16) -> Self {
        1 << code
    }
}

impl FromCode for bool {
    fn from_code(code: u16) -> Self {
        code != 0
    }
}

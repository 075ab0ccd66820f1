//! The parameters whose values are names.

macro_rules! choices {
    ($($(#[$doc:meta])* $kind:ident { $($(#[$variant_doc:meta])* $variant:ident = $name:literal,)+ })+) => {$(
        $(#[$doc])*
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

        impl FromCode for $kind {
            #[inline]
            fn from_code(code: u8) -> Self {
                [$(Self::$variant),+][usize::from(code)]
            }
        }
    )+};
}

/// A design keeps each value as one byte, its code: the number itself, the logarithm of a power of
/// two, or the position of a name.
pub(crate) trait FromCode {
    fn from_code(code: u8) -> Self;
}

impl FromCode for u32 {
    fn from_code(code: u8) -> Self {
        code.into()
    }
}

/// The one parameter of this type is a power of two.
impl FromCode for u64 {
    fn from_code(code: u8) -> Self {
        1 << code
    }
}

impl FromCode for bool {
    fn from_code(code: u8) -> Self {
        code != 0
    }
}

choices! {
    /// The floating-point format of inputs and results.
    Format {
        /// IEEE 754 binary16.
        F16 = "f16",
        /// bfloat16: the top half of a binary32.
        Bf16 = "bf16",
        /// IEEE 754 binary32.
        F32 = "f32",
        /// IEEE 754 binary64.
        F64 = "f64",
    }
    /// The function that the table holds.
    Table {
        /// x^(−1/2), the seed itself.
        Main = "main",
        /// x^(−3/2), to be multiplied by a modified operand.
        Auxiliary = "auxiliary",
    }
    /// How the value of a word is chosen.
    Sampling {
        /// At the first input with its address.
        Left = "left",
        /// In the middle of the inputs with its address.
        Midpoint = "midpoint",
        /// To make the unit's worst error least.
        Tuned = "tuned",
    }
    /// How a sample becomes a word.
    WordRounding {
        /// Toward zero.
        Truncate = "truncate",
        /// To nearest, ties up.
        Nearest = "nearest",
    }
    /// How addresses between two stored words get a value.
    Interpolation {
        /// On the chord between the two.
        Linear = "linear",
        /// The stored word at or below.
        Hold = "hold",
        /// On a parabola whose three coefficients make up the word.
        Quadratic = "quadratic",
    }
    /// How inputs with an odd exponent, those in [2,4), get their seed.
    OddExponent {
        /// From the table for [1,2), times 1/√2.
        Scale = "scale",
        /// From a second table, after the first.
        Table = "table",
        /// From a second table, before the first.
        TableFirst = "table_first",
    }
    /// How the last iterate becomes the result.
    Rounding {
        /// Drop the guard bits.
        Truncate = "truncate",
        /// To nearest, ties up.
        Nearest = "nearest",
        /// To nearest, then one exact step toward the true value.
        Correct = "correct",
    }
}

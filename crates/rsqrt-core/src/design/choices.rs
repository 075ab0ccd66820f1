//! The parameters whose values are names.

use crate::choice::choices;

choices! {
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
        /// To nearest. Ties go up, except in a direct table whose [ties go to even](crate::Design::ties_to_even).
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
    /// What becomes of a subnormal input, and of a true value below the least normal result.
    #[non_exhaustive]
    Subnormals {
        /// The input is normalised like any other, and the result may be subnormal.
        Keep = "keep",
        /// Each counts as a zero of the same sign.
        Flush = "flush",
    }
    /// A fixed-point result for an input that is zero, negative or NaN.
    #[non_exhaustive]
    OnZero {
        /// The largest value.
        Max = "max",
        /// Zero.
        Zero = "zero",
    }
    /// How a polynomial forms its products.
    #[non_exhaustive]
    Products {
        /// With every partial product, as a DSP block does.
        Whole = "whole",
        /// As [radix-4 rows](crate::TruncatedRows) that drop their low bits. They are always built in logic.
        Truncated = "truncated",
    }
}

//! Named designs.

use crate::design::DesignError;

/// A named set of starting values.
#[derive(Debug, PartialEq, Eq)]
pub struct Preset {
    name: &'static str,
    purpose: &'static str,
    pub(super) query: &'static str,
}

impl Preset {
    /// Every preset.
    pub const ALL: &[Self] = &[
        Self {
            name: "mlt-64",
            purpose: "The paper's 64x6 main table, which needs three iterations.",
            query: "address_bits=6&word_bits=6&sampling=left&word_rounding=truncate&iterations=3",
        },
        Self {
            name: "mlt-2k",
            purpose: "The paper's 2048x23 main table, before interpolation and trimming.",
            query: "address_bits=11&word_bits=23&sampling=left&word_rounding=truncate&iterations=2",
        },
        Self {
            name: "mlt-a",
            purpose: "The paper's MLT A: 1024x20, every fourth word of 4096, one iteration.",
            query: "address_bits=12&word_bits=23&sampling=left&word_rounding=truncate\
                    &interpolation_factor=4&trim_bits=3&iterations=1",
        },
        Self {
            name: "mlt-b",
            purpose: "The paper's recommended MLT B: 1024x20, every second word of 2048, two iterations.",
            query: "address_bits=11&word_bits=23&sampling=left&word_rounding=truncate\
                    &interpolation_factor=2&trim_bits=3&iterations=2",
        },
        Self {
            name: "alt-4k",
            purpose: "The paper's 4096x25 auxiliary table, one iteration.",
            query: "table=auxiliary&address_bits=12&word_bits=25&iterations=1",
        },
        Self {
            name: "alt-2k",
            purpose: "The paper's auxiliary table, halved by interpolation to 2048x25.",
            query: "table=auxiliary&address_bits=12&word_bits=25&interpolation_factor=2&iterations=1",
        },
        Self {
            name: "riscv-vfrsqrt7",
            purpose: "The 7-bit estimate of the RISC-V vector instruction vfrsqrt7.v.",
            query: "address_bits=6&word_bits=8&trim_bits=1&odd_exponent=table_first&iterations=0",
        },
        Self {
            name: "f32-min-rom",
            purpose: "Faithful f32 in one iteration, from a 4x20 ROM.",
            query: "address_bits=14&word_bits=13&sampling=tuned&interpolation_factor=4096\
                    &interpolation=quadratic&slope_bits=10&curve_bits=5&curve_operand_bits=8&trim_bits=8\
                    &seed_bits=16&iterations=1&guard_bits=2",
        },
        Self {
            name: "f32-min-logic",
            purpose: "Faithful f32 with no iteration: a 256x49 ROM and two narrow multipliers.",
            query: "address_bits=23&word_bits=26&sampling=tuned&interpolation_factor=65536\
                    &interpolation=quadratic&slope_bits=17&curve_bits=7&curve_operand_bits=12&trim_bits=1\
                    &odd_exponent=table&iterations=0&guard_bits=2",
        },
        Self {
            name: "f32-faithful",
            purpose: "Faithful f32 in one iteration, from a linearly interpolated 32x8 ROM.",
            query: "address_bits=13&word_bits=13&sampling=tuned&interpolation_factor=256&trim_bits=5\
                    &seed_bits=15&iterations=1&guard_bits=2",
        },
        Self {
            name: "f32-correct",
            purpose: "Correctly rounded f32 with no iteration, from a 256x41 ROM and the exact step.",
            query: "address_bits=23&word_bits=24&sampling=tuned&interpolation_factor=65536\
                    &interpolation=quadratic&slope_bits=16&curve_bits=7&curve_operand_bits=10&trim_bits=6\
                    &odd_exponent=table&seed_bits=25&iterations=0&guard_bits=1&rounding=correct",
        },
        Self {
            name: "f16-faithful",
            purpose: "Faithful f16 from a 32x4 ROM and one small multiplier.",
            query: "format=f16&address_bits=10&word_bits=12&sampling=tuned&interpolation_factor=64\
                    &trim_bits=8&odd_exponent=table&seed_bits=14&iterations=0&guard_bits=1",
        },
        Self {
            name: "f16-correct",
            purpose: "Correctly rounded f16 from a 32x3 ROM and the exact step.",
            query: "format=f16&address_bits=9&word_bits=11&sampling=tuned&interpolation_factor=32\
                    &trim_bits=8&odd_exponent=table&seed_bits=13&iterations=0&guard_bits=1\
                    &rounding=correct",
        },
        Self {
            name: "bf16-faithful",
            purpose: "Faithful bf16 from a 16x1 ROM and one small multiplier.",
            query: "format=bf16&address_bits=7&word_bits=8&integer_bit=true&sampling=tuned\
                    &interpolation_factor=16&trim_bits=8&odd_exponent=table&seed_bits=10&iterations=0\
                    &guard_bits=1",
        },
        Self {
            name: "bf16-correct",
            purpose: "Correctly rounded bf16 from a 256x3 ROM, with no multiplier.",
            query: "format=bf16&address_bits=7&word_bits=9&sampling=left&word_rounding=truncate\
                    &trim_bits=6&odd_exponent=table&iterations=0&guard_bits=1",
        },
        Self {
            name: "f64-faithful",
            purpose: "Faithful f64 in one iteration, from a 512x49 ROM.",
            query: "format=f64&address_bits=28&word_bits=29&integer_bit=true&sampling=tuned\
                    &interpolation_factor=1048576&interpolation=quadratic&slope_bits=18&curve_bits=9\
                    &curve_operand_bits=14&trim_bits=8&odd_exponent=table&seed_bits=30&iterations=1\
                    &guard_bits=2",
        },
        Self {
            name: "f64-correct",
            purpose: "Correctly rounded f64 in one iteration, from a 512x48 ROM and the exact step.",
            query: "format=f64&address_bits=27&word_bits=29&integer_bit=true&sampling=tuned\
                    &interpolation_factor=524288&interpolation=quadratic&slope_bits=18&curve_bits=8\
                    &curve_operand_bits=11&trim_bits=8&odd_exponent=table&iterations=1&guard_bits=1\
                    &rounding=correct",
        },
    ];

    /// The value of `preset` that selects this preset.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What the preset is for, in a line.
    pub fn purpose(&self) -> &'static str {
        self.purpose
    }

    /// The preset that `preset=name` selects.
    pub fn find(name: &str) -> Result<&'static Self, DesignError> {
        Self::ALL.iter().find(|preset| preset.name.eq_ignore_ascii_case(name.trim())).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(Self::name).collect();
            DesignError::invalid("preset", name, format!("one of {}", names.join(", ")))
        })
    }
}

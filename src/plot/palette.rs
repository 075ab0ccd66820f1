//! The colours of a plot.
//!
//! A plot is drawn in the light colours, which a viewer without CSS shows. The style sheet finds each colour by its
//! light value and replaces it with the dark one, so no two colours may have the same light value.

use plotters::style::RGBColor;

#[derive(Clone, Copy)]
pub struct Colour {
    light: u32,
    dark: u32,
}

const fn colour(light: u32, dark: u32) -> Colour {
    Colour { light, dark }
}

pub const PAPER: Colour = colour(0xFFFFFF, 0x171B22);
pub const INK: Colour = colour(0x1C2330, 0xE4E8EF);
pub const MUTED: Colour = colour(0x5A6475, 0x9BA5B5);
pub const GRID: Colour = colour(0xE6E9EE, 0x2A303B);
pub const LIMIT: Colour = colour(0xB4232C, 0xFF8A8F);
pub const SERIES: [Colour; 8] = [
    colour(0x1F62C9, 0x6FA8FF),
    colour(0xC75B00, 0xFFA352),
    colour(0x0B8068, 0x45CFAE),
    colour(0x8A46C4, 0xC59BF5),
    colour(0xC22F72, 0xFF8AB9),
    colour(0x857000, 0xDCC84F),
    colour(0x0787A8, 0x5FD3F0),
    colour(0x6B5B52, 0xC2B2A8),
];

impl Colour {
    pub fn rgb(self) -> RGBColor {
        let [_, red, green, blue] = self.light.to_be_bytes();
        RGBColor(red, green, blue)
    }
}

/// The rules that turn a plot dark when its reader prefers that.
pub fn style_sheet() -> String {
    let rules =
        [PAPER, INK, MUTED, GRID, LIMIT].into_iter().chain(SERIES).flat_map(|Colour { light, dark }| {
            ["fill", "stroke"]
                .map(|paint| format!(".rsqrt-plot [{paint}='#{light:06X}']{{{paint}:#{dark:06X}}}\n"))
        });
    format!("@media (prefers-color-scheme: dark) {{\n{}}}\n", rules.collect::<String>())
}

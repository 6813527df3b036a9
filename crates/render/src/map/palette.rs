//! The colours of a contour layer.

use std::ops::Range;

use epure_pen::Color;

use super::scene::tone;
use crate::Colormap;
use crate::sketch::Tone;
use crate::theme::Theme;

/// From low to high on a plotter, whose pens nearest to a colour map's shades come in no order.
const PENS: [Color; 4] = [
    Color::rgb(0, 60, 200),
    Color::rgb(0, 140, 0),
    Color::rgb(224, 168, 0),
    Color::rgb(204, 0, 0),
];

/// Colours by the rank of a level, not its value, so that uneven levels differ just as much.
pub(super) struct Palette {
    colormap: Colormap,
    /// The bands that are shown, each numbered by how many levels lie below it.
    pub bands: Range<usize>,
    /// The rank that takes the middle colour. Level `i` has rank `i + 1`.
    middle: f64,
    /// How many ranks lie between the middle colour and either end.
    reach: f64,
}

impl Palette {
    pub fn new(colormap: Colormap, levels: &[f64], [below, above]: [bool; 2]) -> Self {
        let bands = usize::from(!below)..levels.len() + usize::from(above);
        let [low, high] = [bands.start as f64, bands.end as f64];
        let middle = match levels {
            _ if !colormap.is_centered() => (low + high) / 2.0,
            [] => 0.5,
            [only] => 1.0 - only.clamp(-1.0, 1.0),
            _ => {
                let after = levels
                    .partition_point(|&z| z < 0.0)
                    .clamp(1, levels.len() - 1);
                after as f64 - levels[after - 1] / (levels[after] - levels[after - 1])
            }
        };
        Self {
            reach: ((middle - low).max(high - middle) - 0.25).max(0.5),
            colormap,
            bands,
            middle,
        }
    }

    fn share(&self, rank: f64) -> f64 {
        (0.5 + (rank - self.middle) / (2.0 * self.reach)).clamp(0.0, 1.0)
    }

    pub fn at_level(&self, level: usize) -> Color {
        self.colormap.color(self.share(level as f64 + 1.0))
    }

    pub fn tone(&self, band: usize, theme: &Theme) -> Tone {
        let share = self.share(band as f64 + 0.5);
        let (density, rising) = if self.colormap.is_centered() {
            ((2.0 * share - 1.0).abs(), share > 0.5)
        } else {
            (share, band.is_multiple_of(2))
        };
        let degrees = if rising { 45.0 } else { 135.0 };
        let color = match theme.device.inks() {
            [] => self.colormap.color(share),
            _ if self.colormap.is_centered() => PENS[if rising { 3 } else { 0 }],
            _ => PENS[(share * 3.999) as usize],
        };
        tone(theme, color, density, degrees)
    }
}

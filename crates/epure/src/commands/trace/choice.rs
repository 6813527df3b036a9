//! The flags that say which pixels make zones, and the mask that they give.

use clap::ValueEnum;
use epure_iso::Grid;
use epure_iso::borders::{self, Mask};
use epure_pen::Color;

use super::Job;
use crate::args::values;
use crate::failure::{About, Failure};
use crate::summary::rounded;

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Zones")]
pub(super) struct ZoneArgs {
    /// Trace the pixels above this value [default: Otsu's threshold]
    #[arg(long, value_name = "T", value_parser = values::finite, allow_hyphen_values = true)]
    #[arg(group = "choice")]
    threshold: Option<f64>,

    /// Trace the pixels of exactly this colour
    #[arg(long, value_name = "RRGGBB", value_parser = values::color, group = "choice")]
    pub(super) color: Option<Color>,

    /// Trace the zones of every value, which together tile the image
    #[arg(long, group = "choice")]
    pub(super) classes: bool,

    /// Trace the other pixels instead, such as dark ink on white; missing ones stay out
    #[arg(long, conflicts_with = "classes")]
    invert: bool,

    /// Whether only edges join pixels (4), or corners too (8)
    #[arg(long, value_name = "N", default_value = "8")]
    pub(super) connectivity: Connectivity,

    /// Where a border runs
    #[arg(long, value_name = "KIND", default_value = "edges")]
    pub(super) border: Border,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
pub(super) enum Connectivity {
    #[value(name = "4")]
    Four,
    #[value(name = "8")]
    Eight,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Border {
    /// Along the edges of the pixels, as polygons
    Edges,
    /// Through the centres of the border pixels, as closed lines
    Pixels,
}

impl Job<'_> {
    /// The pixels that `--threshold`, `--color` and `--invert` choose.
    pub(super) fn mask(&mut self, grid: &Grid<'_>) -> Result<Mask, Failure> {
        let ZoneArgs { color, invert, .. } = self.args.zone;
        let mask = if let Some(color) = color {
            let wanted = f64::from(self.color_value(color)?);
            Mask::from_grid(grid, |value| (value == wanted) != invert)
        } else {
            let threshold = self.threshold(grid)?;
            Mask::from_grid(grid, |value| (value > threshold) != invert)
        };
        mask.about(self.name)
    }

    /// The value of the pixels of this colour, which goes into the summary.
    fn color_value(&mut self, color: Color) -> Result<u32, Failure> {
        if !self.header.has_color_values() {
            return Err(Failure::input(format!(
                "{}: a grid or a single band holds numbers, not colours; use --threshold or --classes",
                self.name
            )));
        }
        let [red, green, blue] = color.components();
        let value = u32::from_be_bytes([0, red, green, blue]);
        let relation = if self.args.zone.invert {
            "other than"
        } else {
            "of"
        };
        self.summary
            .row("Pixels", format!("{relation} colour {value:06x}"));
        Ok(value)
    }

    /// The threshold that is given or else found, which goes into the summary.
    fn threshold(&mut self, grid: &Grid<'_>) -> Result<f64, Failure> {
        let (threshold, source) = match self.args.zone.threshold {
            Some(given) => (given, ""),
            // Nothing can be split, and a mask that is set everywhere is one zone.
            None if grid.range().is_some_and(|[min, max]| min == max) => {
                (0.0, " (all pixels are equal)")
            }
            None => {
                let found = borders::otsu(grid).ok_or_else(|| {
                    Failure::input(format!(
                        "{}: every pixel is missing; check --nodata",
                        self.name
                    ))
                })?;
                (found, " (Otsu's threshold)")
            }
        };
        let relation = if self.args.zone.invert {
            "up to"
        } else {
            "above"
        };
        self.summary
            .row(
                "Pixels",
                format!("{relation} {}{source}", rounded(threshold)),
            )
            .field("threshold", threshold);
        Ok(threshold)
    }
}

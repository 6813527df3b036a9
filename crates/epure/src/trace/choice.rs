//! Which pixels make zones.

use epure_formats::note::rounded;
use epure_formats::phrase;
use epure_iso::Grid;
use epure_iso::borders::{self, Mask};
use epure_pen::Color;

use super::Tracing;
use crate::error::About;
use crate::{Error, Mention};

impl Tracing<'_, '_> {
    /// The pixels that the options `threshold`, `color` and `invert` choose.
    pub(super) fn mask(&mut self, grid: &Grid<'_>) -> Result<Mask, Error> {
        let (color, invert) = (self.options.zones.color, self.options.zones.invert);
        let mask = if let Some(color) = color {
            let wanted = f64::from(self.color_value(color)?);
            Mask::from_grid(grid, |value| (value == wanted) != invert)
        } else {
            let threshold = self.threshold(grid)?;
            // A sample that is the threshold, as nearly as its type can say, is not above it.
            let threshold = match self.dataset.axes().is_single_precision() {
                true => threshold.max(f64::from(threshold as f32)),
                false => threshold,
            };
            Mask::from_grid(grid, |value| (value > threshold) != invert)
        };
        mask.about(self.name)
    }

    /// The value of the pixels of this colour, which goes into the summary.
    fn color_value(&mut self, color: Color) -> Result<u32, Error> {
        if !self.has_color_values() {
            let [threshold, classes] = ["threshold", "classes"].map(Mention::Option);
            let error = Error::data("a grid or a single band holds numbers, not colours")
                .with_remedy(phrase!["use ", threshold, " or ", classes]);
            return Err(error.in_file(self.name));
        }
        let [red, green, blue] = color.components();
        let value = u32::from_be_bytes([0, red, green, blue]);
        let relation = if self.options.zones.invert {
            "other than"
        } else {
            "of"
        };
        self.run
            .summary
            .add_row("Pixels", format!("{relation} colour {value:06x}"));
        Ok(value)
    }

    /// The threshold that is given or else found, which goes into the summary.
    fn threshold(&mut self, grid: &Grid<'_>) -> Result<f64, Error> {
        let (threshold, source) = match self.options.zones.threshold {
            Some(given) => (given, ""),
            // Nothing can be split, and a mask that is set everywhere is one zone.
            None if grid.range().is_some_and(|[min, max]| min == max) => {
                (0.0, " (all pixels are equal)")
            }
            None => {
                let found = borders::otsu(grid).ok_or_else(|| {
                    Error::data("every pixel is missing")
                        .with_remedy(phrase!["check ", Mention::Option("nodata")])
                        .in_file(self.name)
                })?;
                (found, " (Otsu's threshold)")
            }
        };
        let relation = if self.options.zones.invert {
            "up to"
        } else {
            "above"
        };
        self.run
            .summary
            .add_row(
                "Pixels",
                format!("{relation} {}{source}", rounded(threshold)),
            )
            .set_field("threshold", threshold);
        Ok(threshold)
    }
}

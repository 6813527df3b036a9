//! What a view in space takes from a contour layer, so that levels look as they do on a map.

use epure_iso::Contours;
use epure_pen::{Color, Stroke};

use super::contour_style::{ContourStyle, Rank};
use super::key::{Key, Side};
use super::layer::Content;
use super::{ContourLayer, Map};
use crate::sketch::Sketch;
use crate::text::Ruler;
use crate::theme::Theme;
use crate::{Error, Text};

impl ContourLayer<'_> {
    pub(crate) fn contours(&self) -> &Contours {
        self.contours
    }

    pub(crate) fn is_filled(&self) -> bool {
        self.fill
    }

    /// The stroke of each level, where lines lie about `spacing` millimetres apart. There are none
    /// if the lines are not shown.
    pub(crate) fn strokes(&self, theme: &Theme, spacing: f64) -> Vec<Stroke> {
        let (ranks, palette) = (self.ranks(&Map::new()), self.palette(&Map::new()));
        let style = ContourStyle {
            theme,
            palette: palette.as_ref(),
            filled: self.fill,
            stroke: self.stroke.as_ref(),
            choice: self.choice,
            indexed: ranks.iter().any(|&rank| rank != Rank::Ordinary),
            coastal: ranks.contains(&Rank::Coast),
            // Lines are finer than on a map, and leave it to the outlines to give the form.
            spacing: if theme.device.nib().is_some() {
                spacing
            } else {
                spacing.min(0.9)
            },
        };
        let stroke = |(index, &level): (usize, &f64)| match style.stroke(index, ranks[index]) {
            stroke if self.dashed_negatives && level < 0.0 => stroke.with_dash(style.dashes()),
            stroke => stroke,
        };
        let levels = self.contours.levels().iter().enumerate();
        levels.filter(|_| self.lines).map(stroke).collect()
    }

    /// The colour of each band, from the one below all levels, unless it is left open.
    pub(crate) fn band_colors(&self) -> Vec<Option<Color>> {
        let palette = self.palette(&Map::new());
        let bands = 0..=self.contours.levels().len();
        bands.map(|band| palette.as_ref()?.of_band(band)).collect()
    }

    /// The upright colour bar of this `length`, and what is said instead if there is none.
    pub(crate) fn bar_and_note(
        &self,
        theme: &Theme,
        ruler: Ruler<'_>,
        length: f64,
    ) -> Result<(Sketch, Text), Error> {
        let mut key = Key::default();
        self.explain(&Map::new(), theme, &mut key);
        let bar = key
            .bars
            .first()
            .map(|bar| bar.sketch(theme, ruler, Side::Right, length));
        Ok((bar.transpose()?.unwrap_or_default(), key.notes()))
    }
}

//! The user's own width and colour for the lines of a layer or a drawing.

use epure_pen::{Color, Stroke};

use crate::theme::HAIRLINE;

/// Anything wider is an area, in millimetres.
const WIDEST: f64 = 50.0;

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct LineChoice {
    /// That of an ordinary line.
    pub width: Option<f64>,
    pub color: Option<Color>,
}

impl LineChoice {
    pub fn set_width(&mut self, millimetres: f64) {
        self.width = (!millimetres.is_nan()).then(|| millimetres.clamp(HAIRLINE, WIDEST));
    }

    /// `usual`, as far as nothing else was chosen. The line is `weight` times an ordinary one.
    pub fn apply(&self, usual: Stroke, weight: f64) -> Stroke {
        let width = self.width.map_or(usual.width(), |width| width * weight);
        let color = self.color.unwrap_or(usual.color());
        usual.with_width(width).with_color(color)
    }
}

//! Sizes of type, widths of lines and colours of ink that suit a device.

use epure_pen::{Color, Dash, Device, Feature, Stroke, TextStyle};
use kurbo::Size;

/// A typographer's point, in millimetres.
pub(crate) const POINT: f64 = 25.4 / 72.0;

/// The finest line that journals accept: a quarter of a point, in millimetres and rounded up.
pub(crate) const HAIRLINE: f64 = 0.09;

/// The look of a figure: type, lines and ink that suit its size and its device.
#[derive(Debug, Clone, PartialEq)]
pub struct Theme {
    /// The device itself, without the adapter's stand-ins.
    pub(crate) device: Device,
    /// The colour of text and frames: the opposite of the paper.
    pub(crate) ink: Color,
    /// The em of ordinary text, in millimetres.
    pub(crate) em: f64,
    /// The least em that can be read on the device.
    pub(crate) least_em: f64,
}

/// Whether lines are drawn by a beam: in one colour, and either coarsely or on a dark ground.
fn is_tube(device: &Device) -> bool {
    device.inks().len() == 1 && (device.resolution() > 0.04 || device.paper().lightness() < 0.5)
}

impl Theme {
    /// The theme for a figure that fills `area`, with ordinary text of size `em` if that is given.
    pub(crate) fn new(device: &Device, area: Size, em: Option<f64>) -> Self {
        let dark = device.paper().lightness() < 0.5;
        // A tube is often seen in a terminal window, at a fraction of its size.
        let nibs = if is_tube(device) { 12.0 } else { 9.5 };
        // A picture's steps are finer than its pixels.
        let steps = if device.nib().is_some() { 15.0 } else { 30.0 };
        let least_em = (5.0 * POINT)
            .max(device.nib().unwrap_or(0.0) * nibs)
            .max((device.resolution() * steps).min(area.min_side() / 25.0));
        let points = match area.width.min(1.5 * area.height) {
            ..100.0 => 7.0,
            ..200.0 => 8.0,
            ..450.0 => 9.0,
            ..850.0 => 11.0,
            _ => 14.0,
        };
        Self {
            device: device.clone(),
            ink: if dark { Color::WHITE } else { Color::BLACK },
            em: em.unwrap_or(points * POINT).max(least_em),
            least_em,
        }
    }

    /// The same with smaller type, unless that could not be read.
    pub(crate) fn smaller(&self) -> Option<Self> {
        (self.em > self.least_em).then(|| Self {
            em: (self.em * 0.85).max(self.least_em),
            ..self.clone()
        })
    }

    /// Whether a fill hides what lies beneath it.
    pub(crate) fn is_opaque(&self) -> bool {
        self.device.has(Feature::Fills)
    }

    /// The pattern that makes a line recede. Only a tube, where dots cost nothing, has one.
    pub(crate) fn receding(&self) -> Dash {
        if is_tube(&self.device) {
            Dash::Dotted
        } else {
            Dash::Solid
        }
    }

    /// How far a drawn line may stray from the true one without showing it.
    pub(crate) fn tolerance(&self) -> f64 {
        (self.device.resolution() / 3.0).max(0.02)
    }

    /// The blank border within the edge of a figure.
    pub(crate) fn margin(&self, area: Size) -> f64 {
        (area.min_side() * 0.03 - 1.0).clamp(1.0, 20.0)
    }

    /// The colour of text and frames: black, or white on a dark ground.
    pub fn ink(&self) -> Color {
        self.ink
    }

    /// Text at `scale` times the ordinary size, but never too small to read.
    pub fn text(&self, scale: f64) -> TextStyle {
        TextStyle::new(self.ink, (self.em * scale).max(self.least_em))
    }

    /// A line in ink at `scale` times the width of a frame, but never under a quarter of a point.
    pub fn line(&self, scale: f64) -> Stroke {
        let width = 0.2 * scale * (self.em / (8.0 * POINT)).clamp(0.85, 1.5);
        Stroke::new(self.ink, ((width * 200.0).round() / 200.0).max(HAIRLINE))
    }

    /// The ink thinned toward the paper by `share`, where the device can do that.
    pub(crate) fn faint(&self, share: f64) -> Color {
        match self.device.inks() {
            [] => self.ink.mix(self.device.paper(), share),
            _ => self.ink,
        }
    }

    /// `color`, moved toward the ink until a thin line of it shows on the paper.
    pub fn legible(&self, color: Color) -> Color {
        let paper = self.device.paper().lightness();
        (0..10)
            .map(|step| color.mix(self.ink, f64::from(step) * 0.06))
            .find(|color| (color.lightness() - paper).abs() >= 0.28)
            .unwrap_or(self.ink)
    }
}

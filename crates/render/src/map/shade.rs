//! The ways to show an area: a tone, crossed lines or dots.

use epure_pen::{Color, Hatch, Stroke};
use kurbo::{BezPath, Point, Rect, Shape};

use super::backdrop::Lattice;
use super::scene::{Group, LabelRule, LineSet, tone};
use super::track::Track;
use crate::Filling;
use crate::sketch::{Sketch, Tone, add_polyline};
use crate::theme::Theme;

/// The most places that are tried for the dots of one area. Beyond it they stand farther apart.
const MOST_DOTS: f64 = 4e5;

/// The directions, in degrees, by which the hatched entries of a list differ.
const SLANTS: [f64; 4] = [45.0, 135.0, 0.0, 90.0];

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Shade {
    Tone(Tone),
    Crossed(Hatch),
    /// Round dots of this stroke, so far apart.
    Dots(Stroke, f64),
}

impl From<Tone> for Shade {
    fn from(tone: Tone) -> Self {
        Self::Tone(tone)
    }
}

impl Shade {
    /// The look of one entry of a list. A pattern that comes again is turned or made denser.
    pub fn listed(theme: &Theme, list: &[Filling], index: usize) -> Self {
        let entry = list[index];
        let earlier = list[..index].iter().filter(|&&it| it == entry).count();
        let nib = theme.device.nib().unwrap_or(0.0);
        match entry {
            Filling::None => Tone::Blank.into(),
            Filling::Hatch => {
                let spacing = 0.42 * theme.em / (1 + earlier / 4 % 2) as f64;
                let stroke = theme.line(0.6).with_color(theme.faint(0.15));
                let slant = SLANTS[earlier % 4].to_radians();
                let has_colors = list.iter().any(|it| it.color().is_some());
                // Where colours too become hatching, it takes more to stand out from them.
                if has_colors && !theme.is_opaque() {
                    Self::Crossed(Hatch::new(stroke, (1.5 * spacing).max(7.0 * nib), slant))
                } else {
                    Tone::Hatched(Hatch::new(stroke, spacing.max(4.0 * nib), slant)).into()
                }
            }
            Filling::Dots => {
                let spacing = (0.48 * theme.em).max(7.0 * nib) * 0.7_f64.powi(earlier as i32 % 3);
                Self::Dots(theme.line(1.6).with_color(theme.faint(0.15)), spacing)
            }
            Filling::Color(color) if color == Color::WHITE && !theme.is_opaque() => {
                Tone::Blank.into()
            }
            Filling::Color(color) => {
                let darkness = (1.6 * (1.0 - color.lightness()) - 0.2).min(1.0);
                let has_pens = !theme.is_opaque() && !theme.device.inks().is_empty();
                let color = if has_pens { vivid(color) } else { color };
                tone(theme, color, darkness, SLANTS[index % 2]).into()
            }
        }
    }

    /// Whether it hides what lies beneath.
    pub fn is_paint(&self) -> bool {
        matches!(self, Self::Tone(Tone::Solid(_)))
    }

    fn tones(&self) -> Vec<Tone> {
        match self {
            Self::Tone(Tone::Blank) | Self::Dots(..) => Vec::new(),
            Self::Tone(tone) => vec![tone.clone()],
            Self::Crossed(hatch) => {
                let angle = hatch.angle() + std::f64::consts::FRAC_PI_2;
                let across = Hatch::new(hatch.stroke().clone(), hatch.spacing(), angle);
                vec![Tone::Hatched(hatch.clone()), Tone::Hatched(across)]
            }
        }
    }

    /// Shows it on an area of the map.
    pub fn add_to_group(&self, group: &mut Group, area: BezPath, frame: Rect) {
        if let Self::Dots(stroke, spacing) = self {
            let dots = stipple(&area, frame, *spacing).into_iter();
            group.lines.push(LineSet {
                tracks: dots.map(|at| Track::through(vec![at, at])).collect(),
                stroke: stroke.clone(),
                label_rule: LabelRule::Dropped,
                ..LineSet::default()
            });
        }
        let mut tones = self.tones();
        if let Some(last) = tones.pop() {
            (group.areas).extend(tones.into_iter().map(|tone| (area.clone(), tone)));
            group.areas.push((area, last));
        }
    }

    /// Shows it on an area of the key.
    pub fn add_to_sketch(&self, sketch: &mut Sketch, area: BezPath) {
        if let Self::Dots(stroke, spacing) = self {
            let mut dots = BezPath::new();
            for at in stipple(&area, area.bounding_box(), *spacing) {
                add_polyline(&mut dots, [at, at]);
            }
            sketch.line(dots, stroke.clone());
        }
        for tone in self.tones() {
            sketch.area(area.clone(), tone);
        }
    }
}

/// The same hue at full strength, so that a pale blue goes to the blue pen and not to the black.
fn vivid(color: Color) -> Color {
    let parts = color.components().map(u32::from);
    let (low, high) = (
        parts[0].min(parts[1]).min(parts[2]),
        parts[0].max(parts[1]).max(parts[2]),
    );
    match high - low {
        ..16 => color,
        spread => parts.map(|part| ((part - low) * 210 / spread) as u8).into(),
    }
}

/// The points of a diagonal lattice, `spacing` apart and centred in `frame`, that lie in `area`.
fn stipple(area: &BezPath, frame: Rect, spacing: f64) -> Vec<Point> {
    let cell = (spacing / 2.0_f64.sqrt()).max((frame.area() / MOST_DOTS).sqrt());
    let [width, height] = [frame.width(), frame.height()];
    let size = [width, height].map(|side| ((side / cell).floor().max(1.0) - 1e-6) * cell);
    let lattice = Lattice::new(
        Rect::from_center_size(frame.center(), (size[0], size[1])),
        cell,
    );
    let cells = lattice.runs(area, Default::default()).into_iter().flatten();
    cells
        .map(|index| lattice.place(index))
        .filter(|[column, row]| (column + row) % 2 == 0)
        .map(|place| lattice.centre(place))
        .collect()
}

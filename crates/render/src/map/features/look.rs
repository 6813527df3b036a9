//! The looks by which layers of features are told apart.

use std::f64::consts::TAU;

use epure_pen::{Color, Dash, Join, Stroke};
use kurbo::{Point, Vec2};

use crate::map::track::Track;
use crate::theme::{HAIRLINE, Theme};

/// Dark enough to show within a pale rim, and unlike any contour.
const COLORS: [Color; 5] = [
    Color::rgb(0xa5, 0x15, 0x2a),
    Color::rgb(0x0b, 0x4f, 0xa8),
    Color::rgb(0x1a, 0x1a, 0x1a),
    Color::rgb(0x76, 0x2a, 0x83),
    Color::rgb(0x00, 0x68, 0x45),
];

/// A plotter's pens, from the one that bands use least.
const PENS: [Color; 5] = [
    Color::rgb(130, 0, 170),
    Color::rgb(0, 0, 220),
    Color::BLACK,
    Color::rgb(220, 0, 0),
    Color::rgb(0, 160, 0),
];

/// The corners of each marker, the direction of the first in turns, and its radius. Their weights
/// look alike.
const MARKERS: [(u32, f64, f64); 5] = [
    (12, 0.0, 1.0),
    (3, 0.25, 1.45),
    (4, 0.125, 1.25),
    (4, 0.0, 1.3),
    (3, 0.75, 1.45),
];

#[derive(Debug, Clone)]
pub(super) struct Look {
    pub line: Stroke,
    /// Where paint lies beneath, so much paper shows on either side of the ink.
    rim: Option<(Color, f64)>,
    /// A pen draws each line twice, so far to either side, to stand out from hatching.
    pub spread: f64,
    marker: (u32, f64, f64),
    radius: f64,
    /// The width of a device that has only one, and so draws markers as outlines.
    nib: Option<f64>,
}

impl Look {
    /// The look with this number, for a layer of so many `points`.
    pub fn new(theme: &Theme, number: usize, points: usize) -> Self {
        let (own, round) = (number % COLORS.len(), number / COLORS.len());
        let dashes = [
            Dash::Solid,
            Dash::LongDash,
            Dash::DotDash,
            Dash::ShortDash,
            Dash::Dotted,
        ];
        let (color, dash) = match theme.device.inks().len() {
            0 if own == 2 => (theme.ink(), round + 1),
            0 => (theme.legible(COLORS[own]), round + own.saturating_sub(1)),
            6.. if number == 0 => (PENS[0], 0),
            // Contours are solid, and may come from any pen.
            1 => (theme.ink(), 1 + (own + round) % 4),
            2..6 if number == 0 => (PENS[3], 1),
            _ => (PENS[own], 1 + (own + round) % 4),
        };
        let (nib, line) = (theme.device.nib(), theme.line(1.5));
        let share = (150.0 / points.max(1) as f64).sqrt().sqrt().clamp(0.3, 1.0);
        Self {
            line: line
                .with_color(color)
                .with_dash(dashes[dash % dashes.len()].clone()),
            rim: (theme.is_opaque()).then(|| (theme.device.paper(), 0.04 * theme.em)),
            spread: nib
                .filter(|_| theme.device.inks().len() > 1)
                .map_or(0.0, |it| 0.4 * it),
            marker: MARKERS[(own + round) % MARKERS.len()],
            radius: (0.19 * theme.em * share).max(1.6 * nib.unwrap_or(0.0)),
            nib,
        }
    }

    /// For a drawing of nothing but the geometry.
    pub fn bare(self) -> Self {
        Self {
            rim: None,
            spread: 0.0,
            ..self
        }
    }

    /// For lines that are so dense, in millimetres to a square one, that they would drown the map.
    pub fn for_density(&self, density: f64) -> Self {
        let share = (0.07 / density).sqrt().clamp(0.45, 1.0);
        Self {
            line: (self.line.clone()).with_width((share * self.line.width()).max(HAIRLINE)),
            rim: self.rim.map(|(paper, width)| (paper, share * width)),
            spread: if share > 0.7 { self.spread } else { 0.0 },
            ..self.clone()
        }
    }

    /// The stroke to draw under `ink`.
    pub fn rim_of(&self, ink: &Stroke) -> Option<Stroke> {
        let (paper, width) = self.rim?;
        Some(Stroke::new(paper, ink.width() + 2.0 * width).with_join(ink.join()))
    }

    /// How far a marker reaches from its point, with its rim.
    pub fn reach(&self) -> f64 {
        let beyond = self.rim.map_or(0.0, |it| it.1) + self.nib.unwrap_or(0.0) / 2.0;
        self.radius * self.marker.2 + beyond
    }

    fn is_dot(&self) -> bool {
        self.nib.is_none() && self.marker == MARKERS[0]
    }

    /// A solid marker is one of half the size, in a line so wide that it closes up.
    pub fn marker_stroke(&self) -> Stroke {
        let (corners, _, size) = self.marker;
        let inradius = self.radius * size * (TAU / 2.0 / f64::from(corners)).cos();
        let color = self.line.color();
        match self.nib {
            Some(nib) => Stroke::new(color, nib),
            None if self.is_dot() => Stroke::new(color, 2.0 * self.radius),
            None => Stroke::new(color, 1.02 * inradius).with_join(Join::Miter),
        }
    }

    pub fn marker(&self, at: Point) -> Track {
        if self.is_dot() {
            return Track::through(vec![at, at]);
        }
        let (corners, first, size) = self.marker;
        let radius = self.radius * size * if self.nib.is_some() { 1.0 } else { 0.5 };
        let turns = |corner: u32| first + f64::from(corner % corners) / f64::from(corners);
        let corner = |corner| at + Vec2::from_angle(TAU * turns(corner)) * radius;
        Track::through((0..=corners).map(corner).collect())
    }
}

//! Pens and line types.

use std::collections::BTreeMap;

use epure_pen::{Cap, Color, Dash, Join, Stroke};

use super::frame::Frame;
use crate::profile::{CAROUSEL, NIB};

/// Ink and gap in turn for line types 1 to 8, as percentages of the pattern.
const LINE_TYPES: [&[f64]; 8] = [
    &[0.0, 100.0],
    &[50.0, 50.0],
    &[70.0, 30.0],
    &[80.0, 10.0, 0.0, 10.0],
    &[70.0, 10.0, 10.0, 10.0],
    &[50.0, 10.0, 10.0, 10.0, 10.0, 10.0],
    &[70.0, 10.0, 0.0, 10.0, 0.0, 10.0],
    &[50.0, 10.0, 0.0, 10.0, 10.0, 10.0, 0.0, 10.0],
];
/// The most lengths in a pattern of `UL`.
const USER_LENGTHS: usize = 20;
/// Dashes that come closer than this many millimetres run together into a solid line.
const FINEST_DASH: f64 = 0.05;
/// The widest line, in millimetres.
const WIDEST: f64 = 400.0;

/// A length in millimetres, or as a percentage of the distance from P1 to P2.
#[derive(Clone, Copy, Debug)]
struct Length {
    value: f64,
    relative: bool,
}

impl Length {
    fn millimetres(self, frame: &Frame) -> f64 {
        self.value * if self.relative { frame.percent() } else { 1.0 }
    }
}

/// The pens, which `DF` leaves alone.
#[derive(Clone, Debug)]
pub(super) struct Pens {
    carousel: Vec<Color>,
    /// Whether the carousel's colours hold against those of `PC`.
    is_loaded: bool,
    /// Pen 0 is no pen, or in HP-GL/2 a white one. A file that names none gets pen 1.
    pub selected: u8,
    colors: BTreeMap<u8, Color>,
    /// The values that `PC` takes for none and for all of red, green and blue.
    color_range: [[f64; 2]; 3],
    widths: BTreeMap<u8, Length>,
    common_width: Option<Length>,
    pub relative_widths: bool,
}

impl Pens {
    pub(super) fn new(carousel: &[Color]) -> Self {
        Self {
            carousel: carousel
                .iter()
                .chain(CAROUSEL.iter().skip(carousel.len()))
                .copied()
                .collect(),
            is_loaded: false,
            selected: 1,
            colors: BTreeMap::new(),
            color_range: [[0.0, 255.0]; 3],
            widths: BTreeMap::new(),
            common_width: None,
            relative_widths: false,
        }
    }

    pub(super) fn load(&mut self, pens: &[Color]) {
        if !pens.is_empty() {
            (self.carousel, self.is_loaded) = (pens.to_vec(), true);
        }
    }

    /// `IN`. Files that follow one another often leave it to the plotter's default to take a pen.
    pub(super) fn initialise(&mut self) {
        *self = Self {
            carousel: std::mem::take(&mut self.carousel),
            is_loaded: self.is_loaded,
            selected: self.selected.max(1),
            ..Self::new(&[])
        };
    }

    /// `PC`.
    pub(super) fn set_color(&mut self, parameters: &[f64]) {
        match *parameters {
            [pen, red, green, blue, ..] => {
                let components: [u8; 3] = std::array::from_fn(|channel| {
                    let [none, all] = self.color_range[channel];
                    (([red, green, blue][channel] - none) / (all - none) * 255.0).round() as u8
                });
                self.colors.insert(pen as u8, components.into());
            }
            [pen, ..] => drop(self.colors.remove(&(pen as u8))),
            [] => self.colors.clear(),
        }
    }

    /// `CR`.
    pub(super) fn set_color_range(&mut self, parameters: &[f64]) {
        self.color_range = parameters
            .as_chunks()
            .0
            .try_into()
            .unwrap_or([[0.0, 255.0]; 3]);
    }

    /// `PW`.
    pub(super) fn set_width(&mut self, parameters: &[f64]) {
        let width = parameters.first().map(|&value| Length {
            value,
            relative: self.relative_widths,
        });
        if let (Some(width), Some(&pen)) = (width, parameters.get(1)) {
            self.widths.insert(pen as u8, width);
        } else {
            self.widths.clear();
            self.common_width = width;
        }
    }

    /// The colour of the pen in hand; `None` if it leaves no mark.
    pub(super) fn color(&self) -> Option<Color> {
        self.color_of(self.selected)
    }

    pub(super) fn color_of(&self, pen: u8) -> Option<Color> {
        let in_stall = |stall: u8| self.carousel[usize::from(stall) % self.carousel.len()];
        match self.colors.get(&pen) {
            Some(&color) if color == Color::WHITE || !self.is_loaded => Some(color),
            Some(_) => Some(in_stall(pen.saturating_sub(1))),
            None => pen.checked_sub(1).map(in_stall),
        }
    }

    /// A solid line with the pen in hand.
    pub(super) fn stroke(&self, frame: &Frame) -> Option<Stroke> {
        let width = self
            .widths
            .get(&self.selected)
            .copied()
            .or(self.common_width);
        let width = width.map_or(NIB, |width| width.millimetres(frame).clamp(0.0, WIDEST));
        Some(Stroke::new(self.color()?, width))
    }
}

/// What `LT`, `UL` and `LA` set.
#[derive(Clone, Debug)]
pub(super) struct LineStyle {
    /// `None` is solid, and 0 is a dot at each point.
    kind: Option<usize>,
    previous: Option<usize>,
    period: Length,
    user_types: BTreeMap<usize, Vec<f64>>,
    cap: Cap,
    join: Join,
}

impl Default for LineStyle {
    fn default() -> Self {
        Self {
            kind: None,
            previous: None,
            period: Length {
                value: 4.0,
                relative: true,
            },
            user_types: BTreeMap::new(),
            cap: Cap::Round,
            join: Join::Round,
        }
    }
}

impl LineStyle {
    /// `LT`. An adaptive type, which has a negative number, is drawn as its fixed twin.
    pub(super) fn set_type(&mut self, parameters: &[f64]) {
        match parameters.first().map(|kind| kind.abs() as usize) {
            None => self.previous = self.kind.take().or(self.previous),
            Some(99) => self.kind = self.kind.or(self.previous),
            Some(kind @ 0..=8) => self.kind = Some(kind),
            Some(_) => return,
        }
        if let Some(&value) = parameters.get(1).filter(|&&length| length > 0.0) {
            self.period = Length {
                value,
                relative: parameters.get(2) != Some(&1.0),
            };
        }
    }

    /// `UL`.
    pub(super) fn define_type(&mut self, parameters: &[f64]) {
        let Some((kind, lengths)) = parameters.split_first() else {
            return self.user_types.clear();
        };
        let kind = (kind.abs() as usize).min(LINE_TYPES.len() + 1);
        let mut lengths: Vec<f64> = lengths
            .iter()
            .take(USER_LENGTHS)
            .map(|length| length.max(0.0))
            .collect();
        lengths.resize(lengths.len().next_multiple_of(2), 0.0);
        if lengths.iter().any(|&length| length > 0.0) {
            self.user_types.insert(kind, lengths);
        } else {
            self.user_types.remove(&kind);
        }
    }

    /// `LA`.
    pub(super) fn set_attributes(&mut self, parameters: &[f64]) {
        if parameters.is_empty() {
            (self.cap, self.join) = (Cap::Butt, Join::Miter);
        }
        for attribute in parameters.as_chunks().0 {
            match attribute {
                [1.0, 1.0] => self.cap = Cap::Butt,
                [1.0, 2.0] => self.cap = Cap::Square,
                [1.0, _] => self.cap = Cap::Round,
                [2.0, 1.0 | 2.0] => self.join = Join::Miter,
                [2.0, _] => self.join = Join::Round,
                _ => {}
            }
        }
    }

    pub(super) fn is_dots_only(&self) -> bool {
        self.kind == Some(0)
    }

    pub(super) fn apply(&self, stroke: Stroke, frame: &Frame) -> Stroke {
        let stroke = stroke.with_cap(self.cap).with_join(self.join);
        let Some(kind @ 1..) = self.kind else {
            return stroke;
        };
        let shares = self
            .user_types
            .get(&kind)
            .map_or(LINE_TYPES[kind - 1], Vec::as_slice);
        let period = self.period.millimetres(frame);
        if period < FINEST_DASH * shares.len() as f64 {
            return stroke;
        }
        let whole: f64 = shares.iter().sum();
        // A dot shows only with round ends.
        let cap = if shares.iter().step_by(2).any(|&ink| ink == 0.0) {
            Cap::Round
        } else {
            self.cap
        };
        stroke.with_cap(cap).with_dash(Dash::Pattern(
            shares.iter().map(|share| share / whole * period).collect(),
        ))
    }
}

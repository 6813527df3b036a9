//! How contour lines are drawn: their weight, colour and ticks.

use epure_pen::{Color, Dash, Stroke};
use kurbo::{Line, Point, Rect};

use super::contrast;
use super::palette::Palette;
use super::scene::{LabelRule, LineSet};
use super::track::Track;
use crate::line_choice::LineChoice;
use crate::theme::{HAIRLINE, Theme};

/// The usual colour of contours, for a plotter that has a pen like it.
pub(crate) const SIENNA: Color = Color::rgb(160, 70, 30);

/// How much a line stands out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Rank {
    Ordinary,
    Index,
    Coast,
}

impl Rank {
    /// Its width, in those of an ordinary line.
    fn weight(self) -> f64 {
        match self {
            Self::Ordinary => 1.0,
            Self::Index => 2.0,
            Self::Coast => 2.8,
        }
    }
}

/// What decides the look of one layer's lines.
pub(super) struct ContourStyle<'a> {
    pub theme: &'a Theme,
    pub palette: Option<&'a Palette<'a>>,
    pub filled: bool,
    /// The user's own choice, of all or of a part.
    pub stroke: Option<&'a Stroke>,
    pub choice: LineChoice,
    /// Whether an index contour or the coast is in view.
    pub indexed: bool,
    /// Whether the coast is.
    pub coastal: bool,
    /// The mean distance between lines.
    pub spacing: f64,
}

impl ContourStyle<'_> {
    /// Whether a pen of fixed width comes near to blackening the map.
    fn is_too_dense_for_nib(&self) -> bool {
        (self.theme.device.nib()).is_some_and(|nib| self.spacing < 6.0 * nib)
    }

    /// The look of the lines of one level.
    pub fn stroke(&self, level: usize, rank: Rank) -> Stroke {
        let usual = match self.stroke {
            Some(stroke) => stroke.clone().with_width(stroke.width() * rank.weight()),
            None => self.usual(level, rank),
        };
        self.choice.apply(usual, rank.weight())
    }

    fn usual(&self, level: usize, rank: Rank) -> Stroke {
        let (theme, is_heavy) = (self.theme, rank != Rank::Ordinary);
        // The closer the lines, the finer they are; and what cannot be finer is paler.
        let weight = (self.spacing / 1.6).sqrt().clamp(0.5, 1.0);
        let weight = weight * if self.indexed { 1.0 } else { 1.25 };
        let line = |ordinary: f64| {
            let width = theme.line(weight * ordinary).width();
            let scale = match rank {
                Rank::Index if self.coastal => 1.6,
                Rank::Index if width <= HAIRLINE && ordinary < 0.6 => 1.7,
                _ => rank.weight(),
            };
            Stroke::new(theme.ink, (width * scale * 200.0).round() / 200.0)
        };
        let fills = self.palette.filter(|_| self.filled && theme.is_opaque());
        match (
            fills.map(|it| [level, level + 1].map(|band| it.of_band(band))),
            self.palette,
        ) {
            (Some(fills @ ([Some(_), _] | [_, Some(_)])), _) => {
                let shade = match rank {
                    Rank::Ordinary => 0.56 * weight.max(0.65),
                    Rank::Index => 0.7 * weight.max(0.92),
                    Rank::Coast => 0.9,
                };
                // Beside an open band, a line takes its hue from the painted one.
                let color = match fills {
                    [Some(below), Some(above)] => contrast::between([below, above], shade),
                    [one, other] => one.or(other).unwrap_or_default().mix(theme.ink, 0.6),
                };
                line(0.55).with_color(color)
            }
            (_, Some(palette)) if !self.filled && (rank != Rank::Coast || palette.is_exact()) => {
                line(1.0).with_color(palette.of_line(level, theme))
            }
            (_, Some(_)) if !self.filled => line(1.0),
            // Where width cannot set the index contours apart, colour or pattern has to.
            _ if !is_heavy && self.indexed && self.is_too_dense_for_nib() => {
                let spare_pen = theme.device.inks().len() > 1 && !self.filled;
                line(0.75)
                    .with_color(if spare_pen { SIENNA } else { theme.ink })
                    .with_dash(theme.receding())
            }
            _ => line(0.75).with_color(theme.faint(if is_heavy { 0.0 } else { 0.25 })),
        }
    }

    /// See [`LineSet::spread`]. A pen has only two widths, so beside a coast it has none to spare
    /// for index contours.
    pub fn spread(&self, rank: Rank) -> f64 {
        let is_doubled = match rank {
            Rank::Ordinary => false,
            Rank::Index => !self.coastal && !self.is_too_dense_for_nib(),
            Rank::Coast => true,
        };
        let nib = self.theme.device.nib().filter(|_| is_doubled);
        nib.map_or(0.0, |nib| 0.4 * nib)
    }

    /// The pattern of negative levels.
    pub fn dashes(&self) -> Dash {
        match self.theme.device.nib() {
            Some(_) => Dash::ShortDash,
            None => Dash::Pattern(vec![0.42 * self.theme.em, 0.3 * self.theme.em]),
        }
    }

    /// Ticks on the left (1) or the right (-1) `side` of some rings.
    pub fn ticks<'t>(
        &self,
        level: usize,
        rings: impl Iterator<Item = &'t Track>,
        side: f64,
    ) -> LineSet {
        let least = 2.0 * self.theme.device.nib().unwrap_or(0.15);
        let length = (0.26 * self.theme.em).min(0.5 * self.spacing).max(least);
        LineSet {
            tracks: rings.flat_map(|ring| ticks(ring, side * length)).collect(),
            stroke: self.stroke(level, Rank::Ordinary).with_dash(Dash::Solid),
            label_rule: LabelRule::Dropped,
            ..LineSet::default()
        }
    }
}

/// The mean distance between lines, in millimetres.
pub(super) fn mean_spacing<'t>(tracks: impl Iterator<Item = &'t Track>, frame: Rect) -> f64 {
    let segments = tracks.flat_map(|track| track.points.windows(2));
    let within = segments.filter(|ends| frame.contains(ends[0]) && frame.contains(ends[1]));
    let length: f64 = within.map(|ends| (ends[1] - ends[0]).hypot2().sqrt()).sum();
    frame.area() / length.max(1.0)
}

/// Evenly spaced ticks along a ring: `length` to its left, or if that is negative to its right.
fn ticks(ring: &Track, length: f64) -> Vec<Track> {
    let sides = || {
        ring.points
            .windows(2)
            .map(|ends| (ends[0], ends[1] - ends[0]))
    };
    let perimeter: f64 = sides().map(|(_, side)| side.length()).sum();
    let area: f64 = sides()
        .map(|(from, side)| (from - ring.points[0]).cross(side))
        .sum();
    // In a small or narrow ring the ticks are shortened so that they do not meet.
    let room = 0.55 * area.abs() / perimeter;
    if room.is_nan() || room < 0.4 * length.abs() {
        return Vec::new();
    }
    let spacing = length.abs() * (perimeter / length.abs() / 4.0).sqrt().clamp(2.5, 7.0);
    let spacing = perimeter / (perimeter / spacing).round().clamp(3.0, 1e4);
    let length = length.clamp(-room, room);
    let mut ahead = spacing / 2.0;
    let mut ticks = Vec::new();
    for (from, side) in sides() {
        let span = side.length();
        while ahead < span {
            let foot = from + side * (ahead / span);
            let tick = side.turn_90() * (length / span);
            if !meets(ring, Line::new(foot + tick * 0.2, foot + tick * 1.5)) {
                ticks.push(Track::through(vec![foot, foot + tick]));
            }
            ahead += spacing;
        }
        ahead -= span;
    }
    ticks
}

/// Whether a tick would cross its ring, in a narrow arm of it. Long rings are not searched, since
/// they have many ticks too.
fn meets(ring: &Track, tick: Line) -> bool {
    let parts = |line: Line, ends: [Point; 2]| {
        let [a, b] = ends.map(|end| (line.p1 - line.p0).cross(end - line.p0));
        a * b < 0.0
    };
    let crosses = |side: &[Point]| {
        parts(tick, [side[0], side[1]]) && parts(Line::new(side[0], side[1]), [tick.p0, tick.p1])
    };
    ring.points.len() < 2000 && ring.points.windows(2).any(crosses)
}

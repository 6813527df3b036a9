//! Tells whether a plot has lost its `SC`, as a capture does that begins too late.
//!
//! Its small user units are then taken for plotter units, while its letters, which are sized by P1
//! and P2, stay large. So it huddles in a corner, with its labels on top of one another.

use epure_pen::kurbo::{BezPath, Point, Rect, Vec2};

use super::frame::Frame;

/// Later labels are not looked at.
const MOST_LABELS: usize = 256;
/// Fewer labels may overlap by design.
const FEWEST_OVERLAPS: usize = 3;
/// A plot that reaches farther than this share of P2 - P1 is taken as it is.
const HUDDLE: f64 = 1.0 / 3.0;

#[derive(Clone, Copy, Debug)]
struct Label {
    /// The last point that the host gave.
    anchor: Point,
    /// The letters, measured from there.
    letters: Rect,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Survey {
    anchor: Point,
    /// Whether lettering has moved the pen since then, by lengths that no scaling would change.
    pub is_adrift: bool,
    /// The origin, the lines and the labels' anchors.
    extent: Rect,
    labels: Vec<Label>,
    /// From P1 to P2.
    span: Vec2,
    is_sound: bool,
}

impl Survey {
    /// Notes a move that the host gave.
    pub(super) fn visit(&mut self, to: Point, is_relative: bool) {
        self.is_adrift &= is_relative;
        if !self.is_adrift {
            self.anchor = to;
        }
    }

    /// Notes a shape that is drawn.
    pub(super) fn mark(&mut self, path: &BezPath, frame: &Frame) {
        if !self.is_sound && !self.is_adrift {
            self.cover(path.control_box(), frame);
        }
    }

    /// Notes a label of the first page whose size follows P1 and P2.
    pub(super) fn label(&mut self, letters: Rect, frame: &Frame) {
        let anchor = self.anchor;
        self.cover(Rect::from_points(anchor, anchor), frame);
        if !self.is_sound && self.labels.len() < MOST_LABELS {
            let letters = letters - anchor.to_vec2();
            self.labels.push(Label { anchor, letters });
        }
    }

    fn cover(&mut self, area: Rect, frame: &Frame) {
        (self.extent, self.span) = (self.extent.union(area), frame.span());
        self.is_sound |= frame.is_scaled()
            || self.extent.width() > HUDDLE * self.span.x
            || self.extent.height() > HUDDLE * self.span.y;
    }

    /// The parameters of an `SC` that spreads the plot from P1 to P2, if that parts its labels.
    pub(super) fn lost_scaling(&self) -> Option<[f64; 4]> {
        let crowded = self.overlaps(Vec2::new(1.0, 1.0));
        if self.is_sound || crowded < FEWEST_OVERLAPS.max(self.labels.len() / 4) {
            return None;
        }
        let low = self.extent.origin().floor();
        let mut size = Point::new(self.extent.x1, self.extent.y1) - low;
        // Each label takes its share of the page, and leaves the rest for its anchor.
        for Label { anchor, letters } in &self.labels {
            let left = |length: f64, span: f64| (1.0 - length / span).clamp(0.5, 1.0);
            size.x = size
                .x
                .max((anchor.x - low.x) / left(letters.x1, self.span.x));
            size.y = size
                .y
                .max((anchor.y - low.y) / left(letters.y1, self.span.y));
        }
        let size = size.ceil();
        let factors = Vec2::new(self.span.x / size.x, self.span.y / size.y);
        (factors.is_finite() && self.overlaps(factors) <= crowded / 2).then_some([
            low.x,
            low.x + size.x,
            low.y,
            low.y + size.y,
        ])
    }

    /// How many labels lie on another, if their anchors are spread by these factors.
    fn overlaps(&self, factors: Vec2) -> usize {
        let place =
            |it: &Label| it.letters + Vec2::new(it.anchor.x * factors.x, it.anchor.y * factors.y);
        let collide = |one: &Label, other: &Label| {
            let smaller = one.letters.area().min(other.letters.area());
            one.anchor != other.anchor && place(one).intersect(place(other)).area() > smaller / 4.0
        };
        let labels = || self.labels.iter();
        labels()
            .filter(|one| labels().any(|other| collide(one, other)))
            .count()
    }
}

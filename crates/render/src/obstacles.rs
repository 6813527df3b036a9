//! Keeps pieces of text off each other.

use foldhash::HashMap;
use kurbo::{BezPath, Line, Point, Rect, Shape, Vec2};

use crate::sketch::polygon;

/// A rectangle at any angle.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Footprint {
    pub centre: Point,
    /// The unit vector along its width.
    pub along: Vec2,
    /// Half its width and half its height.
    pub half: Vec2,
}

impl From<Rect> for Footprint {
    fn from(rect: Rect) -> Self {
        Self {
            centre: rect.center(),
            along: Vec2::new(1.0, 0.0),
            half: rect.abs().size().to_vec2() / 2.0,
        }
    }
}

impl Footprint {
    /// The same with a margin on every side.
    pub fn grown(self, margin: f64) -> Self {
        Self {
            half: self.half + Vec2::splat(margin),
            ..self
        }
    }

    /// Where a point lies, measured from the centre along the width and the height.
    pub fn local(&self, point: Point) -> Point {
        let offset = point - self.centre;
        Point::new(self.along.dot(offset), self.along.cross(offset))
    }

    /// The inverse of [`local`](Self::local).
    pub fn at(&self, x: f64, y: f64) -> Point {
        self.centre + self.along * x + self.along.turn_90() * y
    }

    /// The corners, anticlockwise.
    pub fn corners(&self) -> [Point; 4] {
        let Vec2 { x, y } = self.half;
        [(-x, -y), (x, -y), (x, y), (-x, y)].map(|(x, y)| self.at(x, y))
    }

    /// How far it reaches from its centre along a unit vector.
    fn reach(&self, axis: Vec2) -> f64 {
        self.half.x * self.along.dot(axis).abs() + self.half.y * self.along.cross(axis).abs()
    }

    pub fn bounds(&self) -> Rect {
        let [x, y] = [(1.0, 0.0), (0.0, 1.0)].map(|axis| self.reach(axis.into()));
        Rect::from_center_size(self.centre, (2.0 * x, 2.0 * y))
    }

    /// From what share to what share of its length a line lies within it.
    pub fn stretch_of(&self, line: Line) -> Option<[f64; 2]> {
        let Vec2 { x, y } = self.half;
        part_within(
            Rect::new(-x, -y, x, y),
            self.local(line.p0),
            self.local(line.p1),
        )
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        let apart = other.centre - self.centre;
        [self.along, other.along]
            .into_iter()
            .flat_map(|axis| [axis, axis.turn_90()])
            .all(|axis| apart.dot(axis).abs() < self.reach(axis) + other.reach(axis))
    }
}

/// From what share to what share of its length the segment `a b` lies within `rect`.
pub(crate) fn part_within(rect: Rect, a: Point, b: Point) -> Option<[f64; 2]> {
    let [mut from, mut to] = [0.0_f64, 1.0_f64];
    for (a, b, low, high) in [(a.x, b.x, rect.x0, rect.x1), (a.y, b.y, rect.y0, rect.y1)] {
        if (a < low && b < low) || (a > high && b > high) {
            return None;
        }
        if a != b {
            let [enter, leave] = [(low - a) / (b - a), (high - a) / (b - a)];
            from = from.max(enter.min(leave));
            to = to.min(enter.max(leave));
        }
    }
    (from < to).then_some([from, to])
}

/// The parts of a page that are taken, indexed by squares.
#[derive(Debug, Clone, Default)]
pub(crate) struct Obstacles {
    taken: Vec<Footprint>,
    squares: HashMap<[i32; 2], Vec<usize>>,
    /// The box around all that is taken.
    extent: Option<Rect>,
}

impl Obstacles {
    /// The side of a square in millimetres: about the width of a label.
    const SQUARE: f64 = 8.0;

    fn squares_under(bounds: Rect) -> impl Iterator<Item = [i32; 2]> {
        let [x0, y0, x1, y1] =
            [bounds.x0, bounds.y0, bounds.x1, bounds.y1].map(|v| (v / Self::SQUARE).floor() as i32);
        (y0..=y1).flat_map(move |y| (x0..=x1).map(move |x| [x, y]))
    }

    /// Marks a place, which must be on or near the page, as taken.
    pub fn insert(&mut self, place: impl Into<Footprint>) {
        let place = place.into();
        for square in Self::squares_under(place.bounds()) {
            let here = self.squares.entry(square).or_default();
            here.push(self.taken.len());
        }
        self.taken.push(place);
        self.extent = Some(self.extent.unwrap_or(place.bounds()).union(place.bounds()));
    }

    /// What may touch `bounds`, some of it more than once.
    pub fn near(&self, bounds: Rect) -> impl Iterator<Item = &Footprint> {
        let extent = self.extent.filter(|extent| extent.overlaps(bounds));
        extent
            .into_iter()
            .flat_map(move |extent| Self::squares_under(extent.intersect(bounds)))
            .filter_map(|square| self.squares.get(&square))
            .flatten()
            .map(|&index| &self.taken[index])
    }

    pub fn is_free(&self, place: impl Into<Footprint>) -> bool {
        let place = place.into();
        !self.near(place.bounds()).any(|it| it.overlaps(&place))
    }

    /// Takes a place if it is free, and says whether it was.
    pub fn claim(&mut self, place: impl Into<Footprint>) -> bool {
        let place = place.into();
        let free = self.is_free(place);
        if free {
            self.insert(place);
        }
        free
    }

    pub fn all(&self) -> &[Footprint] {
        &self.taken
    }

    /// An even-odd clip: `frame` with a hole for each gap. Of two that overlap, as those for a
    /// spot height and its dot may, only the first is cut, since they would cancel out.
    pub fn cut_from<'a>(frame: Rect, gaps: impl Iterator<Item = &'a Footprint>) -> BezPath {
        let mut clip = frame.to_path(0.1);
        let mut holes = Self::default();
        for &gap in gaps {
            if holes.claim(gap) {
                clip.extend(polygon(gap.corners()));
            }
        }
        clip
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slanted_neighbours_whose_bounds_meet_do_not_overlap() {
        let slanted = |x: f64| Footprint {
            centre: Point::new(x, 0.0),
            along: Vec2::new(1.0, 1.0).normalize(),
            half: Vec2::new(10.0, 1.0),
        };
        let mut obstacles = Obstacles::default();
        assert!(obstacles.claim(slanted(0.0)));
        assert!(!obstacles.claim(slanted(2.7)));
        assert!(obstacles.claim(slanted(2.9)));
    }
}

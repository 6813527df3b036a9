//! A k-d tree of points.

use geo_types::{Coord, Rect};

/// So few points are searched one by one.
const LEAF: usize = 16;

/// The points in an order in which the middle one of each run divides it, by x and by y in turn.
pub(super) struct PointTree(Vec<Coord>);

impl FromIterator<Coord> for PointTree {
    fn from_iter<I: IntoIterator<Item = Coord>>(points: I) -> Self {
        let mut points = Vec::from_iter(points);
        arrange(&mut points, false);
        Self(points)
    }
}

impl PointTree {
    /// Whether a point passes a test that none outside `bounds` would.
    pub fn has_any(&self, bounds: Rect, test: &impl Fn(Coord) -> bool) -> bool {
        search(&self.0, false, bounds, test)
    }
}

fn part(point: Coord, by_y: bool) -> f64 {
    if by_y { point.y } else { point.x }
}

fn arrange(points: &mut [Coord], by_y: bool) {
    if points.len() > LEAF {
        let order = |a: &Coord, b: &Coord| part(*a, by_y).total_cmp(&part(*b, by_y));
        let (lower, _, higher) = points.select_nth_unstable_by(points.len() / 2, order);
        arrange(lower, !by_y);
        arrange(higher, !by_y);
    }
}

fn search(points: &[Coord], by_y: bool, bounds: Rect, test: &impl Fn(Coord) -> bool) -> bool {
    let (low, high) = (bounds.min(), bounds.max());
    let passes = |it: Coord| {
        (low.x..=high.x).contains(&it.x) && (low.y..=high.y).contains(&it.y) && test(it)
    };
    if points.len() <= LEAF {
        return points.iter().any(|&point| passes(point));
    }
    let middle = points.len() / 2;
    let divide = part(points[middle], by_y);
    passes(points[middle])
        || (part(low, by_y) <= divide && search(&points[..middle], !by_y, bounds, test))
        || (part(high, by_y) >= divide && search(&points[middle + 1..], !by_y, bounds, test))
}

//! The exact predicates on which every decision about topology rests.

use std::cmp::Ordering;

use crate::Point;
use crate::rect::Rect;
use crate::smooth::vector::normaliser;

/// `Greater` if `c` lies to the left of the way from `a` to `b`, `Equal` if on it.
#[inline]
pub(crate) fn turn(a: Point, b: Point, c: Point) -> Ordering {
    let [a, b, c] = [a, b, c].map(|[x, y]| robust::Coord { x, y });
    let area = robust::orient2d(a, b, c);
    area.partial_cmp(&0.0).unwrap_or(Ordering::Equal)
}

/// Whether a simple ring, which repeats its first point, runs anticlockwise.
pub(crate) fn is_anticlockwise(ring: &[Point]) -> bool {
    turn_at_lowest(ring).is_gt()
}

#[inline]
fn turn_at_lowest(ring: &[Point]) -> Ordering {
    let [first, .., _] = *ring else {
        return Ordering::Equal;
    };
    let open = &ring[..ring.len() - 1];
    let (mut at, mut lowest) = (0, first);
    for (index, &point) in open.iter().enumerate() {
        if point[1] <= lowest[1] && (point[1] < lowest[1] || point[0] < lowest[0]) {
            (at, lowest) = (index, point);
        }
    }
    let before = open[at.checked_sub(1).unwrap_or(open.len() - 1)];
    turn(before, lowest, ring[at + 1])
}

/// `Greater` if a ring runs anticlockwise, `Less` if clockwise, and `Equal` if it is flat.
///
/// It is exact for a simple ring. One that crosses itself runs the way of most of its area.
pub(crate) fn winding(ring: &[Point]) -> Ordering {
    // Powers of two keep the products of tiny coordinates from underflowing.
    let Rect { low, high } = Rect::around(ring, 0.0);
    let scale = [0, 1].map(|k| normaliser(low[k].abs().max(high[k].abs())));
    let scaled = |point: Point| [point[0] * scale[0], point[1] * scale[1]];
    let Some([x, y]) = ring.first().copied().map(scaled) else {
        return Ordering::Equal;
    };
    let (mut area, mut size) = (0.0, 0.0);
    for edge in ring.array_windows() {
        let [a, b] = edge.map(scaled);
        let (left, right) = ((a[0] - x) * (b[1] - y), (b[0] - x) * (a[1] - y));
        area += left - right;
        size += left.abs() + right.abs();
    }
    if area.abs() > size * f64::EPSILON * (ring.len() + 4) as f64 {
        area.total_cmp(&0.0)
    } else {
        turn_at_lowest(&Vec::from_iter(ring.iter().copied().map(scaled)))
    }
}

/// Whether each segment has its ends strictly on either side of the other.
pub(crate) fn cross([a, b]: [Point; 2], [c, d]: [Point; 2]) -> bool {
    let apart = |p, q, r, s| turn(p, q, r) as i8 * (turn(p, q, s) as i8) < 0;
    apart(a, b, c, d) && apart(c, d, a, b)
}

/// Sorts items anticlockwise by the direction from `centre` to their `target`.
pub(crate) fn sort_around<T>(centre: Point, items: &mut [T], target: impl Fn(&T) -> Point) {
    let lower = |p: Point| p[1] < centre[1] || (p[1] == centre[1] && p[0] < centre[0]);
    if items.len() > 16 {
        let angle = |p: Point| {
            let (dx, dy) = (p[0] - centre[0], p[1] - centre[1]);
            let falling = dx / (dx.abs() + dy.abs());
            if lower(p) { 2.0 + falling } else { -falling }
        };
        items.sort_by(|a, b| angle(target(a)).total_cmp(&angle(target(b))));
    }
    settle(items, |a, b| {
        let (a, b) = (target(a), target(b));
        if lower(a) == lower(b) {
            turn(centre, a, b).is_gt()
        } else {
            lower(b)
        }
    });
}

/// Finishes sorting items that are few or nearly in order.
///
/// Unlike the standard sorts, it cannot panic where bad geometry makes `less` inconsistent.
pub(crate) fn settle<T>(items: &mut [T], less: impl Fn(&T, &T) -> bool) {
    for start in 1..items.len() {
        let mut at = start;
        while at > 0 && less(&items[at], &items[at - 1]) {
            items.swap(at, at - 1);
            at -= 1;
        }
    }
}

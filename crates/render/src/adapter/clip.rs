//! Cuts lines and areas to a region, so that what leaves it keeps its slope.

use kurbo::{Point, Rect};

use super::lines::{Lines, is_ring};

/// An area to clip to.
#[derive(Debug)]
pub(super) struct Region {
    bounds: Rect,
    /// Absent where the region is all of its bounds.
    outline: Option<Outline>,
}

/// The edges of a polygon, filed in horizontal strips so that a query meets few of them.
#[derive(Debug)]
struct Outline {
    strips: Vec<Vec<[Point; 2]>>,
    even_odd: bool,
}

/// More strips make queries quicker, but a tall edge is filed in each.
const MAX_STRIPS: usize = 256;

impl Region {
    pub(super) fn rectangle(bounds: Rect) -> Self {
        Self {
            bounds,
            outline: None,
        }
    }

    pub(super) fn polygon(rings: &Lines, even_odd: bool) -> Self {
        let mut region = Self::rectangle(rings.bounds());
        let edges: Vec<_> = rings.ring_edges().collect();
        let upright = |[a, b]: &[Point; 2]| a.x == b.x || a.y == b.y;
        if edges.len() == 4
            && edges.iter().all(upright)
            && edges[0][0] != edges[2][0]
            && edges[1][0] != edges[3][0]
        {
            return region;
        }
        let mut strips = vec![Vec::new(); (edges.len() / 8).clamp(1, MAX_STRIPS)];
        for edge in edges {
            for strip in region.strips(edge[0].y, edge[1].y, strips.len()) {
                strips[strip].push(edge);
            }
        }
        region.outline = Some(Outline { strips, even_odd });
        region
    }

    pub(super) fn bounds(&self) -> Rect {
        self.bounds
    }

    fn strips(&self, y0: f64, y1: f64, count: usize) -> std::ops::RangeInclusive<usize> {
        let strip = |y: f64| {
            (((y - self.bounds.y0) / self.bounds.height() * count as f64) as usize).min(count - 1)
        };
        strip(y0.min(y1))..=strip(y0.max(y1))
    }

    /// Whether all of `bounds` is known to lie inside.
    pub(super) fn holds(&self, bounds: Rect) -> bool {
        self.outline.is_none() && self.bounds.contains_rect(bounds)
    }

    fn contains(&self, point: Point) -> bool {
        let within = self.bounds.contains_rect(Rect::from_points(point, point));
        within
            && self.outline.as_ref().is_none_or(|outline| {
                let strip = *self.strips(point.y, point.y, outline.strips.len()).start();
                let winding: i32 = outline.strips[strip]
                    .iter()
                    .map(|&edge| winding(edge, point))
                    .sum();
                is_inside(winding, outline.even_odd)
            })
    }

    /// The parts of `lines` inside the region.
    pub(super) fn clip_lines(&self, lines: Lines) -> Lines {
        if self.holds(lines.bounds()) {
            return lines;
        }
        let mut kept = Lines::default();
        let mut cuts = Vec::new();
        for line in lines.iter() {
            match line {
                [dot] if self.contains(*dot) => kept.start(*dot),
                _ => self.clip_line(
                    self.opened(line).as_deref().unwrap_or(line),
                    &mut cuts,
                    &mut kept,
                ),
            }
        }
        kept
    }

    /// A ring started again at a point outside, so that it is not also cut at its own seam.
    fn opened(&self, line: &[Point]) -> Option<Vec<Point>> {
        let outside =
            is_ring(line).then(|| line.iter().position(|&point| !self.contains(point)))??;
        Some([&line[outside..], &line[1..=outside]].concat())
    }

    fn clip_line(&self, line: &[Point], cuts: &mut Vec<f64>, kept: &mut Lines) {
        let mut at = None;
        for pair in line.windows(2) {
            let Some([a, b]) = clip_segment([pair[0], pair[1]], self.bounds) else {
                at = None;
                continue;
            };
            self.find_cuts([a, b], cuts);
            let along = |t: f64| if t == 1.0 { b } else { a.lerp(b, t) };
            for part in cuts.windows(2) {
                let (from, to) = (along(part[0]), along(part[1]));
                if from == to || (self.outline.is_some() && !self.contains(from.midpoint(to))) {
                    continue;
                }
                if at != Some(from) {
                    kept.start(from);
                }
                kept.extend(to);
                at = Some(to);
            }
        }
    }

    /// The fractions of the way along a segment, from 0 to 1, at which it meets the outline.
    fn find_cuts(&self, [a, b]: [Point; 2], cuts: &mut Vec<f64>) {
        cuts.clear();
        cuts.extend([0.0, 1.0]);
        let Some(outline) = &self.outline else { return };
        for &[c, d] in outline.strips[self.strips(a.y, b.y, outline.strips.len())]
            .iter()
            .flatten()
        {
            let across = (b - a).cross(d - c);
            let (t, u) = ((c - a).cross(d - c) / across, (c - a).cross(b - a) / across);
            // A cut too many does no harm, while one missed at a corner would.
            if t > 0.0 && t < 1.0 && (-0.001..=1.001).contains(&u) {
                cuts.push(t);
            }
        }
        cuts.sort_by(f64::total_cmp);
        cuts.dedup();
    }

    /// The part of an area inside the region, if the region is a rectangle (Sutherland–Hodgman).
    pub(super) fn clip_rings(&self, rings: &Lines) -> Option<Lines> {
        if self.outline.is_some() {
            return None;
        }
        let Rect { x0, y0, x1, y1 } = self.bounds;
        let mut kept = Lines::default();
        for ring in rings.iter() {
            let mut ring = cut_ring(ring, |p| p.x - x0, |p| Point::new(x0, p.y));
            ring = cut_ring(&ring, |p| x1 - p.x, |p| Point::new(x1, p.y));
            ring = cut_ring(&ring, |p| p.y - y0, |p| Point::new(p.x, y0));
            ring = cut_ring(&ring, |p| y1 - p.y, |p| Point::new(p.x, y1));
            if ring.len() >= 3 {
                kept.start(ring[0]);
                ring.iter()
                    .chain(&ring[..1])
                    .for_each(|&point| kept.extend(point));
            }
        }
        Some(kept)
    }
}

pub(super) fn is_inside(winding: i32, even_odd: bool) -> bool {
    if even_odd {
        winding % 2 != 0
    } else {
        winding != 0
    }
}

/// How an edge winds about a point: ±1 if it crosses the ray to the right of it.
fn winding([a, b]: [Point; 2], point: Point) -> i32 {
    let side = (b - a).cross(point - a);
    match (a.y <= point.y, b.y <= point.y) {
        (true, false) if side > 0.0 => 1,
        (false, true) if side < 0.0 => -1,
        _ => 0,
    }
}

/// The part of a segment within `bounds`, edges included. Ends inside are kept bit for bit.
fn clip_segment([mut a, mut b]: [Point; 2], bounds: Rect) -> Option<[Point; 2]> {
    for (low, high) in [(bounds.x0, bounds.x1), (bounds.y0, bounds.y1)] {
        if a.x.max(b.x) < low || a.x.min(b.x) > high {
            return None;
        }
        let slope = (b.y - a.y) / (b.x - a.x);
        // Measuring from the nearer end keeps precision when the other is very far away.
        let pull = |end: Point| {
            let x = end.x.max(low).min(high);
            let near = if (a.x - x).abs() < (b.x - x).abs() {
                a
            } else {
                b
            };
            let y = if x == end.x {
                end.y
            } else {
                near.y + (x - near.x) * slope
            };
            // The axes are swapped for the next round, and swapped back by it.
            Point::new(y.max(a.y.min(b.y)).min(a.y.max(b.y)), x)
        };
        (a, b) = (pull(a), pull(b));
    }
    Some([a, b])
}

/// The part of a ring where `depth` is not negative; `snap` puts a point exactly on that border.
fn cut_ring(
    ring: &[Point],
    depth: impl Fn(Point) -> f64,
    snap: impl Fn(Point) -> Point,
) -> Vec<Point> {
    let mut kept = Vec::with_capacity(ring.len());
    for (&a, &b) in ring.iter().zip(ring.iter().cycle().skip(1)) {
        let (from, to) = (depth(a), depth(b));
        if from >= 0.0 {
            kept.push(a);
        }
        if (from >= 0.0) != (to >= 0.0) {
            kept.push(snap(a.lerp(b, from / (from - to))));
        }
    }
    kept
}

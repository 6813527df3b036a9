//! Finds what lies immediately to the left of rings that do not cross.
//!
//! As few horizontal lines as pass through all the rings in question are chosen, and every ring
//! is walked once against them. Each line runs just below its `y`, so it meets no vertex.

use std::cmp::Ordering;

use crate::Point;
use crate::exact::{settle, turn};

/// Which segments count as neighbours.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Segments {
    Descending,
    All,
}

/// The segment nearest to the left of a ring.
#[derive(Debug, Clone, Copy)]
pub(super) struct Neighbour {
    pub ring: usize,
    pub descending: bool,
}

/// Where a segment crosses a line.
#[derive(Debug, Clone, Copy)]
struct Crossing {
    x: f64,
    ring: u32,
    segment: u32,
}

struct Scan<F> {
    ring: F,
    /// Ascending, between two infinities.
    lines: Vec<f64>,
    /// More than the rounding error of any `x`.
    slack: f64,
}

/// Calls `found` for each of `wanted` with its left neighbour among the `count` rings.
///
/// `ring` gives a ring's points, and whether it runs through them backwards.
/// A neighbour that is itself wanted has been reported before. Rings that share a segment must
/// be numbered from the lowest level to the highest.
pub(super) fn left_neighbours<'a>(
    count: usize,
    ring: impl Fn(usize) -> (&'a [Point], bool),
    wanted: &[usize],
    segments: Segments,
    mut found: impl FnMut(usize, Option<Neighbour>),
) {
    let spans: Vec<[f64; 2]> = wanted.iter().map(|&index| heights(ring(index).0)).collect();
    let widest = |index| {
        ring(index).0.iter().fold(
            0.0,
            |most: f64, p| if p[0].abs() > most { p[0].abs() } else { most },
        )
    };
    let slack = (0..count).map(widest).fold(0.0, f64::max) * 16.0 * f64::EPSILON;
    let scan = Scan {
        ring,
        lines: stabbing_lines(&spans),
        slack,
    };
    let (probes, starts) = scan.probes(wanted, &spans);
    let xs: Vec<f64> = probes.iter().map(|probe| probe.x).collect();

    let mut nearest: Vec<Option<Crossing>> = vec![None; probes.len()];
    for index in 0..count {
        scan.walk(index, segments, |line, crossing| {
            let (start, end) = (starts[line], starts[line + 1]);
            let mut at = start + xs[start..end].partition_point(|&x| x < crossing.x - 2.0 * slack);
            while at < end && !scan.is_left(&crossing, &probes[at]) {
                at += 1;
            }
            if at < end && nearest[at].is_none_or(|best| scan.is_left(&best, &crossing)) {
                nearest[at] = Some(crossing);
            }
        });
    }
    for (probe, nearest) in probes.iter().zip(nearest) {
        let neighbour = |c: Crossing| Neighbour {
            ring: c.ring as usize,
            descending: scan.segment(&c).1,
        };
        found(probe.ring as usize, nearest.map(neighbour));
    }
}

fn heights(ring: &[Point]) -> [f64; 2] {
    ring.iter().fold(
        [f64::INFINITY, f64::NEG_INFINITY],
        |[low, high], &[_, y]| {
            [
                if y < low { y } else { low },
                if y > high { y } else { high },
            ]
        },
    )
}

/// The fewest heights such that each span `(low, high]` holds one.
fn stabbing_lines(spans: &[[f64; 2]]) -> Vec<f64> {
    let mut spans = spans.to_vec();
    spans.sort_unstable_by(|a, b| a[1].total_cmp(&b[1]));
    let mut lines = vec![f64::NEG_INFINITY];
    for [low, high] in spans {
        if low < high && lines[lines.len() - 1] <= low {
            lines.push(high);
        }
    }
    lines.push(f64::INFINITY);
    lines
}

impl<'a, F: Fn(usize) -> (&'a [Point], bool)> Scan<F> {
    /// The first line above a point at height `y`.
    fn line_above(&self, y: f64) -> usize {
        self.lines
            .partition_point(|&line| line <= y)
            .clamp(1, self.lines.len() - 1)
    }

    /// The leftmost crossing of each ring with the lowest line through it, in order along the
    /// lines, and where each line's crossings start.
    fn probes(&self, wanted: &[usize], spans: &[[f64; 2]]) -> (Vec<Crossing>, Vec<usize>) {
        let mut probes = Vec::with_capacity(wanted.len());
        for (&index, span) in wanted.iter().zip(spans) {
            let line = self.line_above(span[0]);
            let y = self.lines[line];
            let pairs = (self.ring)(index).0.windows(2).enumerate();
            let crossed = pairs.filter(|(_, pair)| (pair[0][1] < y) != (pair[1][1] < y));
            let crossings =
                crossed.map(|(segment, pair)| cross(index, segment, pair[0], pair[1], y));
            let leftmost = crossings.reduce(|a, b| if self.is_left(&b, &a) { b } else { a });
            probes.extend(leftmost.map(|crossing| (line, crossing)));
        }
        probes.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.x.total_cmp(&b.1.x)));
        settle(&mut probes, |a, b| a.0 == b.0 && self.is_left(&a.1, &b.1));
        let starts = (0..=self.lines.len())
            .map(|line| probes.partition_point(|probe| probe.0 < line))
            .collect();
        (
            probes.into_iter().map(|(_, crossing)| crossing).collect(),
            starts,
        )
    }

    /// Visits the crossings of a ring with the lines.
    fn walk(&self, index: usize, segments: Segments, mut visit: impl FnMut(usize, Crossing)) {
        let (points, backwards) = (self.ring)(index);
        let [falling, rising] =
            [!backwards, backwards].map(|down| down || segments == Segments::All);
        let Some(first) = points.first() else { return };
        let mut above = self.line_above(first[1]);
        let (mut floor, mut ceiling) = (self.lines[above - 1], self.lines[above]);
        for (segment, pair) in points.windows(2).enumerate() {
            let y = pair[1][1];
            if floor <= y && y < ceiling {
                continue;
            }
            while y < self.lines[above - 1] {
                above -= 1;
                if falling {
                    visit(
                        above,
                        cross(index, segment, pair[0], pair[1], self.lines[above]),
                    );
                }
            }
            while y >= self.lines[above] && above + 1 < self.lines.len() {
                if rising {
                    visit(
                        above,
                        cross(index, segment, pair[0], pair[1], self.lines[above]),
                    );
                }
                above += 1;
            }
            (floor, ceiling) = (self.lines[above - 1], self.lines[above]);
        }
    }

    /// The lower and the upper end of a crossing's segment, and whether it runs downwards.
    fn segment(&self, crossing: &Crossing) -> ([Point; 2], bool) {
        let (points, backwards) = (self.ring)(crossing.ring as usize);
        let points = &points[crossing.segment as usize..];
        let descending = points[1][1] < points[0][1];
        (
            if descending {
                [points[1], points[0]]
            } else {
                [points[0], points[1]]
            },
            descending != backwards,
        )
    }

    /// Whether `a` is strictly left of `b`, on the same line.
    #[inline]
    fn is_left(&self, a: &Crossing, b: &Crossing) -> bool {
        if (a.x - b.x).abs() > self.slack {
            a.x < b.x
        } else {
            self.is_exactly_left(a, b)
        }
    }

    /// Segments that do not cross keep their order over all the heights that they share.
    fn is_exactly_left(&self, a: &Crossing, b: &Crossing) -> bool {
        let ((p, descending), (q, _)) = (self.segment(a), self.segment(b));
        let side = |end: usize, inside: bool| {
            if inside {
                turn(q[0], q[1], p[end])
            } else {
                turn(p[0], p[1], q[end]).reverse()
            }
        };
        match side(1, p[1][1] <= q[1][1]).then_with(|| side(0, p[0][1] >= q[0][1])) {
            // A descending line has the higher levels on the side of greater x.
            Ordering::Equal if descending => a.ring < b.ring,
            Ordering::Equal => a.ring > b.ring,
            order => order.is_gt(),
        }
    }
}

#[inline]
fn cross(ring: usize, segment: usize, from: Point, to: Point, y: f64) -> Crossing {
    let x = from[0] + (y - from[1]) / (to[1] - from[1]) * (to[0] - from[0]);
    Crossing {
        x,
        ring: ring as u32,
        segment: segment as u32,
    }
}

//! Finds what lies immediately to the left of rings that do not cross.
//!
//! As few horizontal lines as pass through all the rings in question are chosen, and every ring
//! is walked once against them. Each line runs just below its `y`, so it meets no vertex.

use std::cmp::Ordering;
use std::hint::select_unpredictable as select;

use crate::Point;
use crate::exact::{settle, turn};
use crate::ruler::Ruler;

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

/// A segment, and the first line above each of its ends.
#[derive(Debug, Clone, Copy, Default)]
struct Passage {
    ring: u32,
    segment: u32,
    lines: [u32; 2],
}

/// A crossing, and the probes on its line that are not yet known to be left of it.
#[derive(Debug, Clone, Copy)]
struct Search {
    crossing: Crossing,
    at: u32,
    end: u32,
}

struct Scan<F> {
    ring: F,
    /// Ascending.
    lines: Vec<f64>,
    ruler: Ruler,
    /// More than the rounding error of any `x`.
    slack: f64,
}

/// The crossings whose neighbours are wanted, in order along each line in turn.
struct Probes {
    crossings: Vec<Crossing>,
    /// Where each line's crossings start.
    starts: Vec<u32>,
    /// The most on any one line.
    longest: u32,
    /// For each, the nearest crossing so far between it and the one before.
    nearest: Vec<Crossing>,
}

const NOTHING: Crossing = Crossing {
    x: f64::NEG_INFINITY,
    ring: u32::MAX,
    segment: 0,
};

/// Calls `found` for each of `wanted` with its left neighbour among the `count` rings.
///
/// `ring` gives a ring's points, and whether it runs through them backwards.
/// A neighbour that is itself wanted has been reported before. Rings that share a segment must
/// be numbered from the lowest level to the highest.
pub(super) fn left_neighbours<'a>(
    count: usize,
    ring: impl Fn(usize) -> (&'a [Point], bool),
    bounds: [Point; 2],
    wanted: &[usize],
    segments: Segments,
    mut found: impl FnMut(usize, Option<Neighbour>),
) {
    let spans: Vec<[f64; 2]> = wanted.iter().map(|&index| heights(ring(index).0)).collect();
    let slack = bounds[0][0].abs().max(bounds[1][0].abs()) * 32.0 * f64::EPSILON;
    let lines = stabbing_lines(&spans);
    let scan = Scan {
        ring,
        ruler: Ruler::new(&lines),
        lines,
        slack,
    };
    let mut probes = scan.probes(wanted, &spans);
    let mut searches = Vec::new();
    scan.passages(count, segments, |passages| {
        scan.offer(passages, &mut probes, &mut searches)
    });

    for (probe, nearest) in probes.crossings.iter().zip(probes.nearest) {
        let neighbour = || Neighbour {
            ring: nearest.ring as usize,
            descending: segments == Segments::Descending || scan.segment(&nearest).1,
        };
        found(
            probe.ring as usize,
            (nearest.ring != NOTHING.ring).then(neighbour),
        );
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
    let mut tops: Vec<(i64, f64)> = spans
        .iter()
        .map(|&[low, high]| (ordinal(high), low))
        .collect();
    tops.sort_unstable_by_key(|&(high, _)| high);
    let mut lines = Vec::new();
    for (high, low) in tops {
        let high = f64::from_bits(ordinal(f64::from_bits(high as u64)) as u64);
        if low < high && lines.last().is_none_or(|&line| line <= low) {
            lines.push(high);
        }
    }
    lines
}

/// Integers sort quicker than floats. This keeps their order, and undoes itself.
fn ordinal(value: f64) -> i64 {
    let bits = value.to_bits() as i64;
    bits ^ ((bits >> 63) & i64::MAX)
}

impl<'a, F: Fn(usize) -> (&'a [Point], bool)> Scan<F> {
    /// The first line above a point at height `y`.
    #[inline]
    fn line_above(&self, y: f64) -> usize {
        let (below, level_with) = self.ruler.place(y);
        below + usize::from(level_with)
    }

    /// The leftmost crossing of each ring with the lowest line through it.
    fn probes(&self, wanted: &[usize], spans: &[[f64; 2]]) -> Probes {
        let mut starts = vec![0; self.lines.len() + 1];
        let rings = || {
            wanted
                .iter()
                .zip(spans)
                .filter(|(_, [low, high])| low < high)
        };
        rings().for_each(|(_, span)| starts[self.line_above(span[0])] += 1);
        (1..starts.len()).for_each(|line| starts[line] += starts[line - 1]);

        let mut crossings = vec![NOTHING; starts[self.lines.len()] as usize];
        for (&index, span) in rings() {
            let line = self.line_above(span[0]);
            let y = self.lines[line];
            let pairs = (self.ring)(index).0.windows(2).enumerate();
            let crossed = pairs.filter(|(_, pair)| (pair[0][1] < y) != (pair[1][1] < y));
            let all = crossed.map(|(segment, pair)| cross(index, segment, pair[0], pair[1], y));
            starts[line] -= 1;
            crossings[starts[line] as usize] = all
                .reduce(|a, b| if self.is_left(&b, &a) { b } else { a })
                .unwrap_or(NOTHING);
        }
        for pair in starts.windows(2) {
            let along = &mut crossings[pair[0] as usize..pair[1] as usize];
            along.sort_unstable_by_key(|crossing| ordinal(crossing.x));
            settle(along, |a, b| self.is_left(a, b));
        }
        Probes {
            longest: starts
                .windows(2)
                .map(|pair| pair[1] - pair[0])
                .max()
                .unwrap_or(0),
            nearest: vec![NOTHING; crossings.len()],
            crossings,
            starts,
        }
    }

    /// Visits, in batches, the segments that pass a line. Branching on each would cost more.
    #[inline(never)]
    fn passages(&self, count: usize, segments: Segments, mut visit: impl FnMut(&[Passage])) {
        const BATCH: usize = 512;
        let (mut batch, mut len) = ([Passage::default(); BATCH], 0);
        let fence = [
            &[f64::NEG_INFINITY; 2],
            &self.lines[..],
            &[f64::INFINITY; 2],
        ]
        .concat();
        for ring in 0..count {
            let (points, backwards) = (self.ring)(ring);
            let [falls, rises] =
                [!backwards, backwards].map(|down| down || segments == Segments::All);
            let mut from = self.line_above(points[0][1]) as u32;
            for (segment, &[_, y]) in (0..).zip(&points[1..]) {
                let to = match fence[from as usize..].first_chunk() {
                    Some(&[lower, low, high, higher]) if lower <= y && y < higher => {
                        from + u32::from(y >= high) - u32::from(y < low)
                    }
                    _ => self.line_above(y) as u32,
                };
                batch[len] = Passage {
                    ring: ring as u32,
                    segment,
                    lines: [from, to],
                };
                len += usize::from((falls & (to < from)) | (rises & (to > from)));
                if len == BATCH {
                    visit(&batch);
                    len = 0;
                }
                from = to;
            }
        }
        visit(&batch[..len]);
    }

    /// Offers each crossing to the first probe on its right.
    #[inline(never)]
    fn offer(&self, passages: &[Passage], probes: &mut Probes, searches: &mut Vec<Search>) {
        for &Passage {
            ring,
            segment,
            lines: [a, b],
        } in passages
        {
            let (ring, segment) = (ring as usize, segment as usize);
            let points = &(self.ring)(ring).0[segment..segment + 2];
            for line in a.min(b) as usize..a.max(b) as usize {
                let crossing = cross(ring, segment, points[0], points[1], self.lines[line]);
                searches.push(Search {
                    crossing,
                    at: probes.starts[line],
                    end: probes.starts[line + 1],
                });
            }
        }
        // Binary searches in step with each other do not wait for each other's loads.
        let crossings = &probes.crossings[..];
        for stride in (0..u32::BITS - probes.longest.leading_zeros())
            .rev()
            .map(|bit| 1 << bit)
        {
            for Search { crossing, at, end } in searches.iter_mut() {
                let next = (*at + stride).min(*end);
                *at = select(
                    crossings[next as usize - 1].x < crossing.x - 2.0 * self.slack,
                    next,
                    *at,
                );
            }
        }
        for Search { crossing, at, end } in searches.drain(..) {
            let right =
                (at as usize..end as usize).find(|&at| self.is_left(&crossing, &crossings[at]));
            if let Some(best) = right.map(|at| &mut probes.nearest[at]) {
                *best = *select(self.is_left(best, &crossing), &crossing, &*best);
            }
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
    #[cold]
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

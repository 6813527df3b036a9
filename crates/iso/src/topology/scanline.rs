//! Finds what lies immediately to the left of rings that do not cross.
//!
//! A few horizontal lines that pass through all the rings in question are chosen, and every ring
//! is walked once against them. Each line runs just below its `y`, so it meets no vertex.

use std::cmp::Ordering;
use std::hint::select_unpredictable as select;

use super::spacing::{Cells, Heights, heights, stabbing_lines};
use crate::Point;
use crate::bits::ones;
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
    /// The index of its first end in the ring's buffer.
    segment: u32,
}

/// A ring within a buffer. Rings that follow each other there are scanned together.
#[derive(Debug, Clone, Copy)]
pub(super) struct StoredRing<'a> {
    pub buffer: &'a [Point],
    pub start: usize,
    pub end: usize,
    /// Whether it runs through its points backwards.
    pub backwards: bool,
}

impl<'a> StoredRing<'a> {
    #[inline]
    pub fn points(self) -> &'a [Point] {
        &self.buffer[self.start..self.end]
    }
}

/// How many vertices are scanned at a time.
const BATCH: usize = 1024;

/// What is known of each vertex of a batch.
struct Batch {
    /// Whether it starts a ring, so that no segment leads to it.
    opens: [bool; BATCH],
    /// The first line above it.
    lines: [u32; BATCH],
    /// The ring that it belongs to.
    rings: [u32; BATCH],
    /// 1 if the segment that leads to it passes a line, or else 0.
    passes: [u8; BATCH],
    /// Crossings, each with its line, and then with the first probe that may be on its right.
    searches: Vec<(Crossing, usize)>,
}

/// A crossing whose neighbour is wanted, and the nearest so far between it and the probe before.
#[derive(Debug, Clone, Copy)]
struct Probe {
    crossing: Crossing,
    nearest: Crossing,
}

struct Scan<F> {
    ring: F,
    /// Ascending.
    lines: Vec<f64>,
    ruler: Ruler,
    /// More than the rounding error of any `x`.
    slack: f64,
}

/// The probes in order along each line in turn, with one at infinity to end each line.
struct Probes {
    probes: Vec<Probe>,
    cells: Cells,
    /// Where each cell's probes start.
    starts: Vec<u32>,
}

/// More probes than this in one cell are sorted and searched in logarithmic time.
const CROWD: usize = 8;

const NOTHING: Crossing = Crossing {
    x: f64::NEG_INFINITY,
    ring: u32::MAX,
    segment: 0,
};

const LAST: Crossing = Crossing {
    x: f64::INFINITY,
    ..NOTHING
};

/// Calls `found` for each of `wanted` with its left neighbour among the `count` rings.
///
/// A neighbour that is itself wanted has been reported before. Rings that share a segment must
/// be numbered from the lowest level to the highest.
pub(super) fn left_neighbours<'a>(
    count: usize,
    ring: impl Fn(usize) -> StoredRing<'a>,
    bounds: [Point; 2],
    wanted: &[usize],
    segments: Segments,
    mut found: impl FnMut(usize, Option<Neighbour>),
) {
    let spans: Vec<Heights> = wanted
        .iter()
        .map(|&index| heights(ring(index).points()))
        .collect();
    let slack = bounds[0][0].abs().max(bounds[1][0].abs()) * 32.0 * f64::EPSILON;
    let lines = stabbing_lines(&spans, [bounds[0][1], bounds[1][1]]);
    let scan = Scan {
        ring,
        ruler: Ruler::new(&lines),
        lines,
        slack,
    };
    let mut probes = scan.probes(wanted, &spans, [bounds[0][0], bounds[1][0]]);
    scan.offer_all(count, segments, &mut probes);

    for Probe { crossing, nearest } in probes.probes {
        if crossing.ring == LAST.ring {
            continue;
        }
        let neighbour = || Neighbour {
            ring: nearest.ring as usize,
            descending: segments == Segments::Descending || scan.segment(&nearest).1,
        };
        found(
            crossing.ring as usize,
            (nearest.ring != NOTHING.ring).then(neighbour),
        );
    }
}

impl<'a, F: Fn(usize) -> StoredRing<'a>> Scan<F> {
    /// The first line above a point at height `y`.
    #[inline]
    fn line_above(&self, y: f64) -> usize {
        self.ruler.reached(y)
    }

    /// The leftmost crossing of a ring with the line at `y`.
    #[inline]
    fn leftmost(&self, ring: usize, y: f64) -> Crossing {
        let (stored, mut best) = ((self.ring)(ring), LAST);
        let points = &stored.buffer[..stored.end];
        for start in (stored.start..stored.end - 1).step_by(63) {
            let block = &points[start..points.len().min(start + 64)];
            let below = (block.iter().rev()).fold(0, |bits, p| bits << 1 | u64::from(p[1] < y));
            let crossed = (below ^ below >> 1) & ((1 << (block.len() - 1)) - 1);
            for segment in ones(crossed).map(|bit| start + bit) {
                let next = cross(ring, segment, points[segment], points[segment + 1], y);
                let is_left = self.is_left(&next, &best);
                best = Crossing {
                    x: f64::from_bits(select(is_left, next.x.to_bits(), best.x.to_bits())),
                    segment: select(is_left, next.segment, best.segment),
                    ..next
                };
            }
        }
        best
    }

    /// The leftmost crossing of each ring with the lowest line through it.
    #[inline(never)]
    fn probes(&self, wanted: &[usize], spans: &[Heights], across: [f64; 2]) -> Probes {
        let mut counts = vec![0; self.lines.len()];
        let mut found = Vec::with_capacity(wanted.len() + counts.len());
        found.extend((0..counts.len()).map(|line| (line, LAST)));
        for (&ring, &[low, _]) in wanted.iter().zip(spans).filter(|(_, [a, b])| a < b) {
            let line = self.line_above(low);
            counts[line] += 1;
            found.push((line, self.leftmost(ring, self.lines[line])));
        }

        let cells = Cells::new(&counts, across);
        let mut starts = vec![0_u32; cells.len() + 1];
        let mut crowded = Vec::new();
        for (place, crossing) in &mut found {
            *place = cells.of(*place, crossing.x);
            starts[*place] += 1;
            if starts[*place] as usize == CROWD {
                crowded.push(*place);
            }
        }
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let blank = Probe {
            crossing: LAST,
            nearest: NOTHING,
        };
        let mut probes = vec![blank; found.len()];
        for (cell, crossing) in found {
            starts[cell] -= 1;
            probes[starts[cell] as usize].crossing = crossing;
        }
        for cell in crowded {
            probes[starts[cell] as usize..starts[cell + 1] as usize]
                .sort_unstable_by(|a, b| a.crossing.x.total_cmp(&b.crossing.x));
        }
        for along in (0..counts.len()).map(|line| cells.along(line)) {
            let along = &mut probes[starts[along.start] as usize..starts[along.end] as usize];
            settle(along, |a, b| self.is_left(&a.crossing, &b.crossing));
        }
        Probes {
            probes,
            cells,
            starts,
        }
    }

    /// Cuts the rings into batches. Most rings are so short that a loop for each would cost
    /// more in mispredicted branches than in work.
    fn offer_all(&self, count: usize, segments: Segments, probes: &mut Probes) {
        let mut batch = Batch {
            opens: [false; BATCH],
            lines: [0; BATCH],
            rings: [0; BATCH],
            passes: [0; BATCH],
            searches: Vec::new(),
        };
        let mut next = 0;
        while next < count {
            let (first, mut run) = (next, (self.ring)(next));
            next += 1;
            for ring in (next..count).map(&self.ring) {
                let follows = std::ptr::eq(ring.buffer, run.buffer) && ring.start == run.end;
                if !follows || ring.backwards != run.backwards || ring.end - run.start > BATCH {
                    break;
                }
                batch.opens[ring.start - run.start] = true;
                (run.end, next) = (ring.end, next + 1);
            }
            // Only a ring that is alone in its run can be longer than a batch.
            for start in (run.start..run.end - 1).step_by(BATCH - 1) {
                let points = &run.buffer[start..run.end.min(start + BATCH)];
                match (segments, run.backwards) {
                    (Segments::All, _) => self.pick(points, first, &mut batch, |a, b| a != b),
                    (_, false) => self.pick(points, first, &mut batch, |from, to| to < from),
                    (_, true) => self.pick(points, first, &mut batch, |from, to| to > from),
                }
                batch.opens[..points.len()].fill(false);
                self.offer(run.buffer, start, points.len(), &mut batch, probes);
            }
        }
    }

    /// Marks, without branching, the segments whose ends' lines `pass`.
    #[inline(never)]
    fn pick(
        &self,
        points: &[Point],
        first_ring: usize,
        batch: &mut Batch,
        pass: impl Fn(u32, u32) -> bool,
    ) {
        let (len, mut ring) = (points.len().min(BATCH), first_ring as u32);
        for (vertex, &[_, y]) in points[..len].iter().enumerate() {
            ring += u32::from(batch.opens[vertex]);
            (batch.lines[vertex], batch.rings[vertex]) = (self.line_above(y) as u32, ring);
        }
        for vertex in 1..len {
            let passes = pass(batch.lines[vertex - 1], batch.lines[vertex]);
            batch.passes[vertex] = u8::from(passes & !batch.opens[vertex]);
        }
        batch.passes[len..len.next_multiple_of(64)].fill(0);
    }

    /// Offers each crossing to the first probe on its right. The batch is `len` vertices from
    /// `start` in `buffer`.
    #[inline(never)]
    fn offer(
        &self,
        buffer: &[Point],
        start: usize,
        len: usize,
        batch: &mut Batch,
        probes: &mut Probes,
    ) {
        let (starts, cells, probes) = (&probes.starts[..], &probes.cells, &mut probes.probes[..]);
        let (margin, mut searches) = (2.0 * self.slack, std::mem::take(&mut batch.searches));
        for (first, flags) in (0..len).step_by(64).zip(batch.passes.as_chunks().0) {
            for vertex in ones(pack(flags)).map(|bit| first + bit) {
                let (a, b) = (batch.lines[vertex - 1], batch.lines[vertex]);
                let (ring, segment) = (batch.rings[vertex] as usize, start + vertex - 1);
                let (from, to) = (buffer[segment], buffer[segment + 1]);
                for line in a.min(b) as usize..a.max(b) as usize {
                    searches.push((cross(ring, segment, from, to, self.lines[line]), line));
                }
            }
        }
        // In short loops of their own, many cache misses overlap.
        for (crossing, at) in searches.iter_mut() {
            let left = crossing.x - margin;
            let cell = cells.of(*at, left);
            let (first, end) = (starts[cell] as usize, starts[cell + 1] as usize);
            *at = first;
            if end - first > CROWD {
                *at += probes[first..end].partition_point(|probe| probe.crossing.x < left);
            }
        }
        for (crossing, at) in searches.iter_mut() {
            for _ in 0..2 {
                *at += usize::from(probes[*at].crossing.x < crossing.x - margin);
            }
        }
        for (crossing, at) in searches.drain(..) {
            let right = probes[at..]
                .iter_mut()
                .find(|probe| self.is_left(&crossing, &probe.crossing));
            if let Some(Probe { nearest, .. }) = right {
                *nearest = *select(self.is_left(nearest, &crossing), &crossing, &*nearest);
            }
        }
        batch.searches = searches;
    }

    /// The lower and the upper end of a crossing's segment, and whether it runs downwards.
    fn segment(&self, crossing: &Crossing) -> ([Point; 2], bool) {
        let ring = (self.ring)(crossing.ring as usize);
        let points = &ring.buffer[crossing.segment as usize..];
        let descending = points[1][1] < points[0][1];
        (
            if descending {
                [points[1], points[0]]
            } else {
                [points[0], points[1]]
            },
            descending != ring.backwards,
        )
    }

    /// Whether `a` is strictly left of `b`, on the same line.
    #[inline]
    fn is_left(&self, a: &Crossing, b: &Crossing) -> bool {
        if (a.x - b.x).abs() > self.slack {
            a.x < b.x
        } else {
            self.is_exactly_left(*a, *b)
        }
    }

    /// Segments that do not cross keep their order over all the heights that they share.
    #[cold]
    fn is_exactly_left(&self, a: Crossing, b: Crossing) -> bool {
        let ((p, descending), (q, _)) = (self.segment(&a), self.segment(&b));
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

/// A bit for each flag of 0 or 1, from the lowest up.
#[inline]
fn pack(flags: &[u8; 64]) -> u64 {
    // The product has the low bits of the eight bytes side by side in its top byte.
    let byte =
        |eight: &[u8; 8]| u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    let eights = flags.as_chunks().0.iter();
    eights.rev().fold(0, |bits, eight| bits << 8 | byte(eight))
}

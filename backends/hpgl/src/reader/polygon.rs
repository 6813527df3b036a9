//! The polygon buffer.

use epure_pen::kurbo::{BezPath, PathEl, Point};

#[derive(Clone, Debug, Default)]
pub(super) struct Polygon {
    /// What `EP` draws: an edge that was made with the pen up is a move.
    edges: BezPath,
    /// Where each ring after the first begins among the edges.
    ring_starts: Vec<usize>,
    /// Whether polygon mode is on.
    pub is_open: bool,
    /// Whether the next point begins a new ring.
    ring_ended: bool,
}

/// The stretches that were made without lifting the pen.
fn runs(ring: &[PathEl]) -> impl Iterator<Item = &[PathEl]> {
    ring.chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)))
}

/// A stretch that comes back to its start is a ring of its own: many hosts leave out `PM1`.
fn is_closed(run: &[PathEl]) -> bool {
    match run {
        [first, .., last] => last.end_point().is_none() || last.end_point() == first.end_point(),
        _ => false,
    }
}

impl Polygon {
    pub(super) fn of(outline: BezPath) -> Self {
        Self {
            edges: outline,
            ..Self::default()
        }
    }

    /// `PM0`.
    pub(super) fn begin(at: Point) -> Self {
        Self {
            is_open: true,
            ..Self::of(BezPath::from_vec(vec![PathEl::MoveTo(at)]))
        }
    }

    pub(super) fn edges(&self) -> &BezPath {
        &self.edges
    }

    pub(super) fn add(&mut self, step: PathEl, to: Point, is_down: bool) {
        let begins_ring = std::mem::take(&mut self.ring_ended);
        if begins_ring {
            self.ring_starts.push(self.edges.elements().len());
        }
        self.edges.push(match is_down && !begins_ring {
            true => step,
            false => PathEl::MoveTo(to),
        });
    }

    /// Adds a whole ring, after [`end_ring`](Self::end_ring).
    pub(super) fn add_ring(&mut self, ring: BezPath) {
        self.ring_starts.push(self.edges.elements().len());
        self.edges.extend(ring);
    }

    /// With the pen up the ring is closed for filling, but that edge is not drawn.
    pub(super) fn end_ring(&mut self, is_down: bool) {
        if std::mem::replace(&mut self.ring_ended, true) || !is_down {
            return;
        }
        let ring = &self.edges.elements()[self.ring_starts.last().copied().unwrap_or(0)..];
        let Some(last) = runs(ring).last() else {
            return;
        };
        let earlier = &ring[..ring.len() - last.len()];
        let start = runs(earlier).find(|run| !is_closed(run));
        match start.and_then(|run| run[0].end_point()) {
            Some(start) if !is_closed(last) => self.edges.line_to(start),
            _ if last.len() > 1 => self.edges.close_path(),
            _ => {}
        }
    }

    /// What `FP` fills, in which edges count whether the pen was up or down.
    pub(super) fn area(&self) -> BezPath {
        let edges = self.edges.elements();
        let starts = || self.ring_starts.iter().copied();
        let bounds = [0].into_iter().chain(starts());
        let mut area = BezPath::new();
        for (start, end) in bounds.zip(starts().chain([edges.len()])) {
            let mut rest = Vec::new();
            for run in runs(&edges[start..end]) {
                match run[0] {
                    _ if is_closed(run) => area.extend(run.iter().copied()),
                    PathEl::MoveTo(corner) if !rest.is_empty() => {
                        rest.push(PathEl::LineTo(corner));
                        rest.extend(&run[1..]);
                    }
                    _ => rest.extend(run),
                }
            }
            if rest.len() > 2 || matches!(rest[..], [_, PathEl::CurveTo(..)]) {
                area.extend(rest);
            }
        }
        area
    }
}

//! Thinning all lines together.
//!
//! Douglas and Peucker's method proposes shortcuts. A shortcut is split further while any kept
//! vertex lies on it, or between it and the stretch that it replaces. That test on points is
//! enough: the stretches do not cross, so if two shortcuts did, one would have passed over an end
//! of the other.

use std::cmp::Ordering;
use std::ops::Range;

use super::apex::farthest;
use super::kept::{KeptVertices, Room};
use super::network::{Arc, Network};
use super::vector::{cross, normaliser, rounding_margin, squared_distance, sub, times, unit};
use super::{Linework, Source};
use crate::box_tree::BoxTree;
use crate::douglas_peucker::{Stretch, divide};
use crate::paths::Paths;
use crate::rect::Rect;
use crate::{Error, Point, exact, hash, parallel};

/// Up to so many consecutive shortcuts share one search for the vertices near them.
const BATCH: usize = 8;

/// After this many splits a stretch is split near its middle, or spirals would cost n².
const UNBALANCED_DEPTH: usize = 32;

/// Drops vertices that matter less than a tolerance, and keeps the topology.
///
/// Every dropped vertex lies within the tolerance of the line that is left. No line comes to
/// cross, touch or jump over another, or to leave the domain; ends and touches stay, and a ring
/// keeps at least three vertices. Splines are thinned as their pieces, and become straight.
/// [`Linework`] says what stays where your own lines or polygons cross or share borders.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Simplify {
    tolerance: f64,
}

impl Simplify {
    /// Thins to within `tolerance`, in the units of the coordinates.
    pub fn new(tolerance: f64) -> Self {
        Self { tolerance }
    }

    /// Thins `input`, whose lines keep their order and direction.
    ///
    /// # Errors
    /// If the tolerance is negative or NaN.
    pub fn apply<T: Linework>(&self, input: &T) -> Result<T, Error> {
        if self.tolerance.is_nan() || self.tolerance < 0.0 {
            return Err(Error::parameter(
                "the tolerance",
                "zero or more",
                self.tolerance,
            ));
        }
        Ok(input.with_paths(thin(input.source(), self.tolerance)))
    }
}

fn thin(source: Source<'_>, tolerance: f64) -> Paths {
    let mut network = Network::new(source);
    let scale = normalise(&mut network.points);
    let mut thinning = Thinning::new(&network.points, tolerance * scale);
    let batches = thinning.propose(&network.arcs);
    thinning.untangle(&network.arcs, &batches);

    let mut out = Paths::default();
    for (path, edges) in network.routes(source.paths) {
        let start = out.points.len();
        let kept = path
            .points
            .iter()
            .zip(edges)
            .filter(|(_, edge)| thinning.kept[edge.start()]);
        out.points.extend(kept.map(|(&point, _)| point));
        let last = if path.is_closed() {
            out.points.get(start)
        } else {
            path.points.last()
        };
        out.points.extend(last.copied());
        out.ends.push(out.points.len());
    }
    out
}

/// Brings the extent near 1, so that squares neither overflow nor vanish, and gives the factor.
fn normalise(points: &mut [Point]) -> f64 {
    let Rect { low, high } = Rect::around(points, 0.0);
    let [width, height] = sub(times(high, 0.5), times(low, 0.5));
    let scale = normaliser(width.max(height));
    points
        .iter_mut()
        .for_each(|point| *point = times(*point, scale));
    scale
}

/// A straight edge that stands for a stretch.
#[derive(Debug, Clone)]
struct Shortcut {
    stretch: Stretch,
    /// The greatest distance from the stretch to the edge.
    deviation: f64,
    /// The point at which to split it.
    apex: usize,
    bounds: Rect,
    /// Once it has been split, the shortcuts that took its place.
    parts: Option<Range<usize>>,
}

impl Shortcut {
    fn halves(&self) -> std::array::IntoIter<Stretch, 2> {
        self.stretch.split_at(self.apex).into_iter()
    }
}

/// Some consecutive shortcuts of one arc, and the box around them.
type Batch = (Range<usize>, Rect);

struct Thinning<'a> {
    points: &'a [Point],
    tolerance: f64,
    margin: f64,
    kept: Vec<bool>,
    shortcuts: Vec<Shortcut>,
}

impl<'a> Thinning<'a> {
    fn new(points: &'a [Point], tolerance: f64) -> Self {
        Self {
            points,
            tolerance,
            margin: rounding_margin(points),
            kept: vec![false; points.len()],
            shortcuts: Vec::new(),
        }
    }

    /// Thins each arc on its own.
    fn propose(&mut self, arcs: &[Arc]) -> Vec<Batch> {
        let ends = |arc: &Arc, points: &[Point]| {
            let [a, b] = [arc.spans.start, arc.spans.end].map(|end| hash::key(points[end]));
            [a.min(b), a.max(b)]
        };
        // Only one arc between two junctions may be straight, or they would coincide.
        let single = arcs.iter().filter(|arc| arc.spans.len() == 1);
        let mut joined: hash::Set<_> = single.map(|arc| ends(arc, self.points)).collect();
        let mut batches = Vec::new();
        for arc in arcs {
            let (Range { start, end }, known) = (arc.spans.clone(), self.shortcuts.len());
            self.kept[start..=end].fill(arc.fixed);
            (self.kept[start], self.kept[end]) = (true, true);
            let Some(whole) = self
                .measure(Stretch::new(start, end))
                .filter(|_| !arc.fixed)
            else {
                continue;
            };
            if self.points[start] == self.points[end] {
                self.open_ring(&whole);
            } else if whole.deviation > self.tolerance || !joined.insert(ends(arc, self.points)) {
                self.split(&whole, |_| {});
            } else {
                self.shortcuts.push(self.bounded(whole));
            }
            let firsts = (known..).step_by(BATCH);
            for (first, batch) in firsts.zip(self.shortcuts[known..].chunks(BATCH)) {
                let boxes = batch.iter().map(|shortcut| shortcut.bounds);
                batches.push((
                    first..first + batch.len(),
                    boxes.fold(Rect::EMPTY, Rect::union),
                ));
            }
        }
        batches
    }

    /// Splits a ring twice, so that it keeps an area.
    fn open_ring(&mut self, ring: &Shortcut) {
        self.kept[ring.apex] = true;
        let mut halves: Vec<Shortcut> = ring
            .halves()
            .filter_map(|half| self.measure(half))
            .collect();
        halves.sort_by(|a, b| b.deviation.total_cmp(&a.deviation));
        for (rank, half) in halves.into_iter().enumerate() {
            if rank == 0 || half.deviation > self.tolerance {
                self.split(&half, |_| {});
            } else {
                self.shortcuts.push(self.bounded(half));
            }
        }
    }

    /// Adds the box, which only a shortcut that is taken needs.
    fn bounded(&self, shortcut: Shortcut) -> Shortcut {
        let Stretch { from, to, .. } = shortcut.stretch;
        Shortcut {
            bounds: Rect::around(&self.points[from..=to], self.margin),
            ..shortcut
        }
    }

    /// The shortcut for a stretch, unless that is a single edge.
    fn measure(&self, stretch: Stretch) -> Option<Shortcut> {
        let Stretch { from, to, depth } = stretch;
        if stretch.inner().is_empty() {
            return None;
        }
        let middle = stretch.middle();
        let farthest = |among| farthest(self.points, stretch, among);
        let (mut apex, greatest) = farthest(stretch.inner());
        let reach = (to - from) / 4;
        if depth >= UNBALANCED_DEPTH && apex.abs_diff(middle) > reach {
            (apex, _) = farthest(middle - reach..middle + reach + 1);
        }
        Some(Shortcut {
            stretch,
            deviation: greatest.sqrt(),
            apex,
            bounds: Rect::EMPTY,
            parts: None,
        })
    }

    /// Splits a shortcut, and its parts until they are within the tolerance. The points that this
    /// keeps are told to `on_kept`.
    fn split(&mut self, whole: &Shortcut, mut on_kept: impl FnMut(usize)) {
        self.kept[whole.apex] = true;
        on_kept(whole.apex);
        divide(whole.halves(), |stretch| {
            let part = self.measure(stretch)?;
            if part.deviation > self.tolerance {
                self.kept[part.apex] = true;
                on_kept(part.apex);
                Some(part.apex)
            } else {
                self.shortcuts.push(self.bounded(part));
                None
            }
        });
    }

    /// Splits shortcuts until none has passed over a kept vertex.
    ///
    /// Each shortcut is checked once against the vertices kept so far, and each vertex that is
    /// kept later once against the shortcuts. A kept vertex stays, so the order does not matter.
    fn untangle(&mut self, arcs: &[Arc], batches: &[Batch]) {
        let mut vertices = KeptVertices::new(self.points, &self.kept, arcs);
        let forest = BoxTree::of(batches.iter().map(|batch| batch.1));
        let in_order = Vec::from_iter(forest.order().map(|batch| &batches[batch]));
        let mut blocked = self.blocked_among(&in_order, &vertices);
        let (mut checked, mut newly_kept) = (self.shortcuts.len(), Vec::new());
        loop {
            if let Some(index) = blocked.pop() {
                let (first, known) = (self.shortcuts.len(), newly_kept.len());
                let whole = self.shortcuts[index].clone();
                self.split(&whole, |point| newly_kept.push(point));
                self.shortcuts[index].parts = Some(first..self.shortcuts.len());
                newly_kept[known..]
                    .iter()
                    .for_each(|&point| vertices.keep(point));
            } else if let Some(point) = newly_kept.pop() {
                let spot = self.points[point];
                for batch in forest.search(|_, rect| rect.contains(spot)) {
                    self.find_blocked(batches[batch].0.clone(), spot, &mut blocked);
                }
            } else if let Some(shortcut) = self.shortcuts.get(checked) {
                if shortcut.parts.is_none() && self.is_blocked(shortcut, &vertices) {
                    blocked.push(checked);
                }
                checked += 1;
            } else {
                return;
            }
        }
    }

    /// The shortcuts of the batches that pass over a kept vertex.
    fn blocked_among(&self, batches: &[&Batch], vertices: &KeptVertices<'_>) -> Vec<usize> {
        let blocked = parallel::map(batches.chunks(1024).collect(), |batches| {
            let (mut blocked, mut room) = (Vec::new(), Room::default());
            for (shortcuts, bounds) in batches {
                // In a crowd, each shortcut makes a narrower search of its own.
                let near = vertices.first_within(bounds, &mut room);
                blocked.extend(shortcuts.clone().filter(|&index| {
                    let shortcut = &self.shortcuts[index];
                    match near {
                        Some(near) => self.passes_over_any(shortcut, near),
                        None => self.is_blocked(shortcut, vertices),
                    }
                }));
            }
            blocked
        });
        blocked.concat()
    }

    /// Whether a shortcut passes over any kept vertex.
    fn is_blocked(&self, shortcut: &Shortcut, vertices: &KeptVertices<'_>) -> bool {
        let from = self.points[shortcut.stretch.from];
        let direction = unit(sub(self.points[shortcut.stretch.to], from));
        // The box of a long slanting shortcut is mostly far from it.
        let is_near = |rect: &Rect| {
            let [width, height] = sub(rect.high, rect.low);
            let radius = (direction[1].abs() * width + direction[0].abs() * height) / 2.0;
            cross(direction, sub(rect.centre(), from)).abs()
                <= radius + shortcut.deviation + 2.0 * self.margin
        };
        let mut near = vertices.near(|rect| rect.meets(&shortcut.bounds) && is_near(rect));
        near.any(|point| self.passes_over(shortcut, point))
    }

    fn passes_over_any(&self, shortcut: &Shortcut, points: &[Point]) -> bool {
        points.chunks(u64::BITS as usize).any(|points| {
            let mut within = shortcut.bounds.holding(points);
            within.any(|at| self.passes_over(shortcut, points[at]))
        })
    }

    /// Collects the shortcuts now standing for those `among` some that pass over `spot`.
    fn find_blocked(&self, among: Range<usize>, spot: Point, blocked: &mut Vec<usize>) {
        for (index, shortcut) in among.clone().zip(&self.shortcuts[among]) {
            match shortcut.parts.clone() {
                _ if !shortcut.bounds.contains(spot) => {}
                Some(parts) => self.find_blocked(parts, spot, blocked),
                None => blocked.extend(self.passes_over(shortcut, spot).then_some(index)),
            }
        }
    }

    fn passes_over(&self, shortcut: &Shortcut, point: Point) -> bool {
        let Stretch { from, to, .. } = shortcut.stretch;
        let (stretch, a, b) = (&self.points[from..=to], self.points[from], self.points[to]);
        if point == a || point == b || !shortcut.bounds.contains(point) {
            return false;
        }
        let distance = squared_distance(point, a, b).sqrt();
        distance <= self.margin
            || (distance <= shortcut.deviation + self.margin && encloses(stretch, point))
    }
}

/// Whether a path, closed by its chord, winds round `point` or crosses its row right at it.
fn encloses(path: &[Point], point: Point) -> bool {
    let mut winding = 0;
    let mut from = path[path.len() - 1];
    for &to in path {
        let rises = to[1] > point[1];
        if rises != (from[1] > point[1]) {
            match exact::turn(from, to, point) {
                Ordering::Equal => return true,
                Ordering::Greater if rises => winding += 1,
                Ordering::Less if !rises => winding -= 1,
                _ => {}
            }
        }
        from = to;
    }
    winding != 0
}

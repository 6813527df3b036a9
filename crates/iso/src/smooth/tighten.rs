//! Tightening spans toward their chords until none is in another's way.
//!
//! The chords do not cross. If no two spans meet, and no knot lies between a span and its chord,
//! the curves are a mere deformation of the chords: nothing has changed sides.

use std::ops::Range;

use super::network::Arc;
use super::span::Span;
use super::vector::{step, sub, times};
use crate::box_tree::BoxTree;
use crate::rect::Rect;
use crate::{Point, parallel};

/// The share of its handles that a span keeps at each step. Shortening them leaves the tangents
/// as they are, so a tightened line has no corner until the last step.
const SLACK: [f64; 7] = [1.0, 0.75, 0.55, 0.4, 0.25, 0.12, 0.0];

/// The step after the last: the chord in one piece, without any rounded point.
pub(super) const BARE: u8 = SLACK.len() as u8;

/// How many consecutive spans share a leaf of the tree.
const GROUP: usize = 8;

/// The spans of a network, each at its own tension.
pub(super) struct Curves {
    pub knots: Vec<Point>,
    /// For each span, the way from each end to its control point, or zero at a corner.
    pub handles: Vec<[Point; 2]>,
    /// For each span, an index into [`SLACK`], or [`BARE`].
    pub steps: Vec<u8>,
    pub pieces: usize,
    pub margin: f64,
}

impl Curves {
    #[inline]
    pub fn is_straight(&self, index: usize) -> bool {
        self.steps[index] >= BARE - 1 || self.handles[index] == [[0.0; 2]; 2]
    }

    #[inline]
    pub fn pieces(&self, index: usize) -> usize {
        if self.steps[index] == BARE {
            1
        } else {
            self.pieces
        }
    }

    #[inline]
    pub fn span(&self, index: usize) -> Span {
        let (from, to) = (self.knots[index], self.knots[index + 1]);
        if self.is_straight(index) {
            return Span::straight(from, to, self.pieces(index));
        }
        let (slack, [leaving, arriving]) =
            (SLACK[usize::from(self.steps[index])], self.handles[index]);
        let (mut first, mut second) = (step(from, leaving, slack), step(to, arriving, slack));
        // With a corner at one end, the span is a parabola.
        let third = times(sub(to, from), 1.0 / 3.0);
        if leaving == [0.0; 2] {
            first = step(second, third, -1.0);
        } else if arriving == [0.0; 2] {
            second = step(first, third, 1.0);
        }
        Span {
            points: [from, first, second, to],
            pieces: self.pieces,
        }
    }

    /// Tightens every span that is at fault, a step at a time, and says how many there were.
    ///
    /// Each round judges all spans before it changes any, so their order does not matter.
    pub fn tighten(&mut self, arcs: &[Arc]) -> usize {
        let index = SpanIndex::new(self, arcs);
        let mut changed = vec![true; self.steps.len()];
        let mut groups: Vec<usize> = (0..index.groups.len()).collect();
        let mut tightened = 0;
        while !groups.is_empty() {
            let batches = groups.chunks(256).collect();
            let faults = parallel::map(batches, |batch| index.faults(self, batch, &changed));

            for group in groups.drain(..) {
                changed[index.groups[group].clone()].fill(false);
            }
            for (group, span) in faults.into_iter().flatten() {
                if !std::mem::replace(&mut changed[span], true) {
                    tightened += usize::from(self.steps[span] == 0 && !self.is_straight(span));
                    self.steps[span] += 1;
                    groups.push(group);
                }
            }
            groups.sort_unstable();
            groups.dedup();
        }
        tightened
    }

    /// Which of two spans must be tightened.
    #[inline]
    fn blame(&self, pair: [usize; 2]) -> [bool; 2] {
        let slack = pair.map(|index| self.steps[index] != BARE);
        let (a, b, margin) = (self.span(pair[0]), self.span(pair[1]), self.margin);
        if slack == [false; 2] || a.is_far_from(&b, margin) {
            return [false; 2];
        }
        if !a.meets(&b, margin) {
            return [
                slack[0] && a.has_swept(&b, margin),
                slack[1] && b.has_swept(&a, margin),
            ];
        }
        // A span that would be in the way even of the other's chord is the one at fault.
        let trespass = [
            slack[0] && a.meets(&b.chord(), margin),
            slack[1] && b.meets(&a.chord(), margin),
        ];
        if trespass == [false; 2] {
            slack
        } else {
            trespass
        }
    }
}

/// Finds the spans near a span. Tightening only shrinks a hull, so the boxes serve every round.
struct SpanIndex {
    boxes: Vec<Rect>,
    groups: Vec<Range<usize>>,
    group_boxes: Vec<Rect>,
    tree: BoxTree,
}

impl SpanIndex {
    fn new(curves: &Curves, arcs: &[Arc]) -> Self {
        let mut boxes = vec![Rect::EMPTY; curves.steps.len()];
        let mut groups = Vec::new();
        for Arc { spans, .. } in arcs {
            for span in spans.clone() {
                boxes[span] = Rect::around(&curves.span(span).points, curves.margin);
            }
            groups.extend(
                spans
                    .clone()
                    .step_by(GROUP)
                    .map(|start| start..spans.end.min(start + GROUP)),
            );
        }
        let around = |group: &Range<usize>| {
            boxes[group.clone()]
                .iter()
                .copied()
                .fold(Rect::EMPTY, Rect::union)
        };
        let group_boxes: Vec<Rect> = groups.iter().map(around).collect();
        Self {
            boxes,
            groups,
            tree: BoxTree::of(group_boxes.iter().copied()),
            group_boxes,
        }
    }

    /// The spans at fault, with their groups, in pairs of which one is a changed span in `batch`.
    fn faults(&self, curves: &Curves, batch: &[usize], changed: &[bool]) -> Vec<(usize, usize)> {
        let mut faults = Vec::new();
        for &group in batch {
            let bounds = &self.group_boxes[group];
            let mut own = [false; GROUP];
            for other in self.tree.search(|_, rect| rect.meets(bounds)) {
                // An earlier group that has changed throughout checks these pairs itself.
                if other < group && !changed[self.groups[other].clone()].contains(&false) {
                    continue;
                }
                let mut theirs = [false; GROUP];
                for [a, b] in self.pairs(group, other, changed) {
                    let [first, second] = curves.blame([a, b]);
                    own[a - self.groups[group].start] |= first;
                    theirs[b - self.groups[other].start] |= second;
                }
                faults.extend(self.marked(other, theirs));
            }
            faults.extend(self.marked(group, own));
        }
        faults
    }

    /// The changed spans of `group`, each with the spans of `other` that it has to be checked
    /// against. A pair of changed spans is left to the one that comes first.
    #[inline]
    fn pairs(
        &self,
        group: usize,
        other: usize,
        changed: &[bool],
    ) -> impl Iterator<Item = [usize; 2]> {
        let bounds = &self.group_boxes[other];
        let near = self.groups[group].clone();
        near.filter(move |&a| changed[a] && self.boxes[a].meets(bounds))
            .flat_map(move |a| {
                let due =
                    move |&b: &usize| (b > a || !changed[b]) && self.boxes[a].meets(&self.boxes[b]);
                self.groups[other].clone().filter(due).map(move |b| [a, b])
            })
    }

    fn marked(&self, group: usize, marks: [bool; GROUP]) -> impl Iterator<Item = (usize, usize)> {
        let spans = self.groups[group].clone().zip(marks);
        spans
            .filter(|&(_, marked)| marked)
            .map(move |(span, _)| (group, span))
    }
}

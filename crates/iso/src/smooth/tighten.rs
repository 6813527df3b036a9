//! Tightening spans toward their chords until none is in another's way.
//!
//! The chords do not cross. If no two spans meet, and no knot lies between a span and its chord,
//! the curves are a mere deformation of the chords: nothing has changed sides.

use super::neighbours::{GROUP, Neighbours};
use super::network::Arc;
use super::span::Span;
use super::vector::{step, sub, times};
use crate::bits::ones;
use crate::rect::Rect;
use crate::{Point, parallel};

/// The share of its handles that a span keeps at each step. Shortening them leaves the tangents
/// as they are, so a tightened line has no corner until the last step.
const SLACK: [f64; 7] = [1.0, 0.75, 0.55, 0.4, 0.25, 0.12, 0.0];

/// The step after the last: the chord in one piece, without any rounded point.
pub(super) const BARE: u8 = SLACK.len() as u8;

/// So many pairs of groups are gathered before all threads judge them.
const GATHERED: usize = 1 << 16;

/// A thread takes so many of those at a time.
const BATCH: usize = 1 << 10;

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

    #[inline(always)]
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
        // Tightening only shrinks a hull, so the boxes serve every round.
        let neighbours = Neighbours::new(
            arcs.iter().map(|arc| arc.spans.clone()),
            self.knots.first().copied().unwrap_or_default(),
            |span| Rect::around(&self.span(span).points, self.margin),
        );
        let mut changed = vec![u8::MAX; neighbours.groups.len()];
        let mut faults = self.faults(&neighbours, &changed, |pair| neighbours.all_groups(pair));
        changed.fill(0);
        let mut tightened = 0;
        while !faults.is_empty() {
            let mut groups = Vec::new();
            for (group, spans) in faults {
                let known = &mut changed[group as usize];
                groups.extend((*known == 0).then_some(group));
                let first = neighbours.groups[group as usize].start;
                for span in ones((spans & !*known).into()).map(|bit| first + bit) {
                    tightened += usize::from(self.steps[span] == 0 && !self.is_straight(span));
                    self.steps[span] += 1;
                }
                *known |= spans;
            }
            faults = self.faults(&neighbours, &changed, |pair| {
                for &group in &groups {
                    neighbours.groups_near(group, |other| {
                        // Of two groups that have both changed, the earlier speaks for the pair.
                        if other >= group || changed[other as usize] == 0 {
                            pair([group.min(other), group.max(other)]);
                        }
                    });
                }
            });
            groups.iter().for_each(|&group| changed[group as usize] = 0);
        }
        tightened
    }

    /// Groups, each with a bit for each span at fault, among the pairs of groups that `list` gives.
    /// `changed` has such bits for each group, and two spans without theirs are not judged again.
    fn faults(
        &self,
        neighbours: &Neighbours,
        changed: &[u8],
        list: impl FnOnce(&mut dyn FnMut([u32; 2])),
    ) -> Vec<(u32, u8)> {
        let (mut pairs, mut faults) = (Vec::new(), Vec::new());
        let mut judge_all = |pairs: &mut Vec<[u32; 2]>| {
            let batches = pairs.chunks(BATCH).collect();
            let found = parallel::map(batches, |batch| self.judge(neighbours, changed, batch));
            faults.extend(found.into_iter().flatten());
            pairs.clear();
        };
        list(&mut |pair| {
            pairs.push(pair);
            if pairs.len() == GATHERED {
                judge_all(&mut pairs);
            }
        });
        judge_all(&mut pairs);
        faults
    }

    fn judge(&self, neighbours: &Neighbours, changed: &[u8], pairs: &[[u32; 2]]) -> Vec<(u32, u8)> {
        let mut faults = Vec::new();
        for (&[one, other], met) in pairs.iter().zip(neighbours.spans(pairs)) {
            let first = |group: u32| neighbours.groups[group as usize].start;
            let mut blamed = [0; 2];
            for (a, b) in ones(met).map(|bit| (bit / GROUP, bit % GROUP)) {
                if (changed[one as usize] >> a | changed[other as usize] >> b) & 1 == 1 {
                    let [a_errs, b_errs] = self.blame([first(one) + a, first(other) + b]);
                    blamed[0] |= u8::from(a_errs) << a;
                    blamed[1] |= u8::from(b_errs) << b;
                }
            }
            let found = [(one, blamed[0]), (other, blamed[1])];
            faults.extend(found.into_iter().filter(|&(_, spans)| spans != 0));
        }
        faults
    }

    /// Which of two spans must be tightened.
    #[inline]
    fn blame(&self, pair: [usize; 2]) -> [bool; 2] {
        let slack = pair.map(|index| self.steps[index] != BARE);
        let (a, b, margin) = (self.span(pair[0]), self.span(pair[1]), self.margin);
        if slack == [false; 2] || a.is_far_from(&b, margin) {
            return [false; 2];
        }
        // The pair was found by rounded boxes, and the tests below err on the safe side.
        if !Rect::around(&a.points, margin).meets(&Rect::around(&b.points, margin)) {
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

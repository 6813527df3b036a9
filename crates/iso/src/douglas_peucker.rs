//! Douglas and Peucker's method: a stretch of line is split at the vertex farthest from its chord,
//! and so are its parts, until each is near enough.
//!
//! The caller measures the distances, and says how a split is kept from being lopsided, which
//! would make the cost quadratic.

use std::ops::Range;

/// The points of a line from number `from` to number `to`, both included.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Stretch {
    pub from: usize,
    pub to: usize,
    /// How many splits it took to make it.
    pub depth: usize,
}

impl Stretch {
    pub fn new(from: usize, to: usize) -> Self {
        Self { from, to, depth: 0 }
    }

    /// The points between its ends.
    #[inline]
    pub fn inner(self) -> Range<usize> {
        self.from + 1..self.to
    }

    #[inline]
    pub fn middle(self) -> usize {
        self.from.midpoint(self.to)
    }

    #[inline]
    pub fn split_at(self, at: usize) -> [Self; 2] {
        let depth = self.depth + 1;
        [(self.from, at), (at, self.to)].map(|(from, to)| Self { from, to, depth })
    }

    /// The last of the farthest inner points and its distance, or without any the middle and zero.
    #[inline]
    pub fn farthest(self, distance: impl Fn(usize) -> f64) -> (usize, f64) {
        let (mut apex, mut greatest) = (self.middle(), 0.0);
        for index in self.inner() {
            let distance = distance(index);
            if distance >= greatest {
                (apex, greatest) = (index, distance);
            }
        }
        (apex, greatest)
    }
}

/// Splits `stretches` and their parts where `judge` says, until it gives `None` for each.
///
/// The parts that stay whole are judged in their order along the line.
pub(crate) fn divide(
    stretches: impl DoubleEndedIterator<Item = Stretch>,
    mut judge: impl FnMut(Stretch) -> Option<usize>,
) {
    let mut pending = Vec::with_capacity(16);
    pending.extend(stretches.rev());
    while let Some(mut stretch) = pending.pop() {
        while let Some(at) = judge(stretch) {
            let [first, second] = stretch.split_at(at);
            pending.push(second);
            stretch = first;
        }
    }
}

//! Follows each line from triangle to triangle, open lines first.
//!
//! Each point is ranked once among the levels. A triangle then holds a piece of exactly those
//! levels that lie between its lowest and highest rank, so a sweep upwards through the levels
//! touches it once for each piece and never otherwise.

use crate::draft::{Margin, crossing};
use crate::levels::Scale;
use crate::{Error, MAX_VERTICES, Point};

/// Where a level crosses the edge from a point that is not above it to one that is.
#[inline]
pub(super) fn crossing_of(low: [f64; 3], high: [f64; 3], level: f64) -> Point {
    crossing([low[0], low[1]], low[2], [high[0], high[1]], high[2], level)
}

/// A triangle that some level crosses.
#[derive(Debug, Clone, Copy)]
struct Crossed {
    triangle: u32,
    /// The first level that passes over it.
    until: u32,
}

/// A line as it was followed.
#[derive(Debug, Default)]
pub(super) struct Trail {
    pub points: Vec<Point>,
    /// The ends of the pieces that ties or rounding may have spoilt.
    pub delicate: Vec<usize>,
}

/// Triangles whose points are ranked. Side `3t + k` runs from corner `k` of triangle `t` to the
/// next, and `twin` gives the side across it.
pub(super) struct Follower<'a, Twin> {
    points: &'a [[f64; 3]],
    triangles: &'a [[u32; 3]],
    twin: Twin,
    levels: &'a [f64],
    /// How many levels each point is above.
    ranks: Vec<u32>,
}

impl<'a, Twin: Fn(usize) -> Option<usize>> Follower<'a, Twin> {
    pub fn new(
        points: &'a [[f64; 3]],
        triangles: &'a [[u32; 3]],
        twin: Twin,
        scale: &'a Scale,
    ) -> Self {
        // Neighbours in memory are neighbours on the ground, and mostly share a rank.
        let mut rank = 0;
        let is_above = |z, level: usize| {
            scale
                .values
                .get(level)
                .is_some_and(|&v| scale.ties.is_above(z, v))
        };
        let ranks = points.iter().map(|&[_, _, z]| {
            if is_above(z, rank) || (rank > 0 && !is_above(z, rank - 1)) {
                rank = scale.rank(z);
            }
            rank as u32
        });
        Self {
            points,
            triangles,
            twin,
            levels: &scale.values,
            ranks: ranks.collect(),
        }
    }

    /// Hands each line to `emit`, with the index of its level, from the lowest level up.
    pub fn trace(&self, margin: &Margin, mut emit: impl FnMut(usize, &Trail)) -> Result<(), Error> {
        let mut active: Vec<Crossed> = Vec::new();
        let mut pending = vec![false; self.triangles.len()];
        let mut trail = Trail::default();
        for (level, arrivals) in (0..).zip(self.by_first_level()?) {
            active.retain(|crossed| crossed.until > level);
            active.extend(arrivals);
            let mut open_starts = Vec::new();
            for crossed in &active {
                pending[crossed.triangle as usize] = true;
                let entry = self.entry(crossed.triangle as usize, level);
                if (self.twin)(entry).is_none() {
                    open_starts.push(entry / 3);
                }
            }
            let all = active.iter().map(|crossed| crossed.triangle as usize);
            for triangle in open_starts.into_iter().chain(all) {
                if pending[triangle] {
                    self.follow(
                        self.entry(triangle, level),
                        level,
                        margin,
                        &mut pending,
                        &mut trail,
                    );
                    emit(level as usize, &trail);
                }
            }
        }
        Ok(())
    }

    /// The triangles that each level is the lowest to cross.
    fn by_first_level(&self) -> Result<Vec<Vec<Crossed>>, Error> {
        let mut arrivals = vec![Vec::new(); self.levels.len()];
        let mut pieces = 0;
        for (triangle, &[a, b, c]) in (0..).zip(self.triangles) {
            let (a, b, c) = (self.rank(a), self.rank(b), self.rank(c));
            if a != b || b != c {
                let (first, until) = (a.min(b).min(c), a.max(b).max(c));
                arrivals[first as usize].push(Crossed { triangle, until });
                pieces += u64::from(until - first);
            }
        }
        if pieces > MAX_VERTICES as u64 {
            return Err(Error::TooManyVertices);
        }
        Ok(arrivals)
    }

    #[inline]
    fn rank(&self, point: u32) -> u32 {
        self.ranks[point as usize]
    }

    /// The side by which a line enters a triangle with higher ground on its left: the one that
    /// runs from above the level to below it.
    #[inline]
    fn entry(&self, triangle: usize, level: u32) -> usize {
        let [a, b, c] = self.triangles[triangle];
        let (a, b, c) = (
            self.rank(a) > level,
            self.rank(b) > level,
            self.rank(c) > level,
        );
        3 * triangle + usize::from(b & !c) + 2 * usize::from(c & !a)
    }

    /// Writes the line that starts at a side, up to the boundary or back to that side.
    fn follow(
        &self,
        start: usize,
        level: u32,
        margin: &Margin,
        pending: &mut [bool],
        trail: &mut Trail,
    ) {
        let value = self.levels[level as usize];
        let point = |index: u32| self.points[index as usize];
        let corners = self.triangles[start / 3];
        let (mut high, mut low) = (point(corners[start % 3]), point(corners[(start + 1) % 3]));
        let Trail {
            points: line,
            delicate,
        } = trail;
        line.clear();
        delicate.clear();
        line.push(crossing_of(low, high, value));
        let mut entry = start;
        loop {
            let (triangle, corner) = (entry / 3, entry % 3);
            pending[triangle] = false;
            let apex = self.triangles[triangle][(corner + 2) % 3];
            let corners = [high, low, point(apex)];
            if margin.is_delicate(
                corners.map(|p| [p[0], p[1]]),
                corners.map(|p| p[2]),
                level as usize,
            ) {
                delicate.extend([line.len() - 1, line.len()]);
            }
            let turn = if self.rank(apex) > level {
                high = point(apex);
                1
            } else {
                low = point(apex);
                2
            };
            line.push(crossing_of(low, high, value));
            match (self.twin)(3 * triangle + (corner + turn) % 3) {
                Some(twin) if twin != start => entry = twin,
                _ => return,
            }
        }
    }
}

//! The levels of one turn, repeated without end in both directions.
//!
//! With `n` levels, number `j` is level `j mod n` in turn `j div n`. A sample's rank is the number
//! of the first level that it is not above, so whole turns change ranks and nothing is rounded.

use std::ops::Range;

use super::Phases;
use crate::Point;
use crate::crossing::crossing;
use crate::levels::{Scale, into_turn};

/// A node, in one of its turns.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Corner {
    pub node: u32,
    pub point: Point,
    /// Its value within a period from the first level.
    pub phase: f64,
    pub turn: i64,
    pub rank: i64,
}

/// The levels that lie between two corners.
pub(super) fn between(a: &Corner, b: &Corner) -> Range<i64> {
    a.rank.min(b.rank)..a.rank.max(b.rank)
}

pub(super) struct Wheel<'a> {
    pub phases: &'a Phases,
    pub scale: &'a Scale,
    /// The rank of each node at its value in `phases`.
    ranks: Vec<i64>,
}

impl<'a> Wheel<'a> {
    pub fn new(phases: &'a Phases, scale: &'a Scale) -> Self {
        let mut wheel = Self {
            phases,
            scale,
            ranks: Vec::new(),
        };
        let rank = |&z: &f64| {
            let (phase, turn) = wheel.split(z);
            scale.rank(phase) as i64 + turn * wheel.count()
        };
        wheel.ranks = phases.values.iter().map(rank).collect();
        wheel
    }

    fn count(&self) -> i64 {
        self.scale.values.len() as i64
    }

    /// A value as a phase and a turn.
    #[inline]
    fn split(&self, z: f64) -> (f64, i64) {
        let period = self.phases.period;
        let phase = into_turn(z, self.scale.values[0], period);
        let turn = if phase == z {
            0.0
        } else {
            ((z - phase) / period).round()
        };
        (phase, turn as i64)
    }

    /// How many levels cross the edge between two nodes.
    #[inline]
    pub fn crossings(&self, side: [u32; 2]) -> u64 {
        let [from, to] = side.map(|node| self.ranks[node as usize]);
        from.abs_diff(to + self.phases.turns(side) * self.count())
    }

    /// A node, so many turns on from its value in `phases`.
    pub fn corner(&self, node: u32, point: Point, turns: i64) -> Corner {
        let (phase, turn) = self.split(self.phases.values[node as usize]);
        let rank = self.ranks[node as usize] + turns * self.count();
        Corner {
            node,
            point,
            phase,
            turn: turn + turns,
            rank,
        }
    }

    /// The index in the scale of a level.
    pub fn index(&self, level: i64) -> usize {
        level.rem_euclid(self.count()) as usize
    }

    /// The index in the scale of the band that has this rank.
    pub fn band(&self, rank: i64) -> usize {
        self.index(rank - 1) + 1
    }

    /// The value of a level, counted from turn `origin`.
    pub fn level(&self, level: i64, origin: i64) -> f64 {
        let turns = level.div_euclid(self.count()) - origin;
        self.scale.values[self.index(level)] + turns as f64 * self.phases.period
    }

    /// The value of a corner, counted from turn `origin`.
    pub fn value(&self, corner: &Corner, origin: i64) -> f64 {
        corner.phase + (corner.turn - origin) as f64 * self.phases.period
    }

    /// Where a level crosses an edge: the same point from both cells, in whichever turn they are.
    pub fn crossing(&self, a: &Corner, b: &Corner, level: i64) -> Point {
        let (low, high) = if a.rank < b.rank { (a, b) } else { (b, a) };
        let (top, level) = (self.value(high, low.turn), self.level(level, low.turn));
        if level <= low.phase {
            return low.point;
        }
        crossing(low.point, low.phase, high.point, top.max(level), level)
    }
}

//! The pieces of lines and of the outline in each cell.

use super::Cell;
use super::link::{End, Piece};
use super::wheel::{Corner, Wheel, between};
use crate::grid::middle;
use crate::rim::Rim;
use crate::weld::{self, CLEARANCE};
use crate::{Point, Saddle};

pub(super) struct Pieces<'a> {
    wheel: &'a Wheel<'a>,
    /// Turns coordinates into multiples of the clearance that rounding needs.
    zoom: [f64; 2],
    saddle: Saddle,
    pub by_level: Vec<Vec<Piece>>,
    pub rim: Rim,
}

impl<'a> Pieces<'a> {
    pub fn new(wheel: &'a Wheel<'a>, unit: [f64; 2], saddle: Saddle) -> Self {
        Self {
            wheel,
            zoom: unit.map(|unit| 1.0 / (CLEARANCE * unit)),
            saddle,
            by_level: vec![Vec::new(); wheel.scale.values.len()],
            rim: Rim::default(),
        }
    }

    #[inline]
    pub fn add(&mut self, Cell { nodes, on_rim }: Cell<'_>, point: impl Fn(u32) -> Point) {
        let sides = nodes.len();
        let is_crossed = nodes
            .array_windows()
            .any(|&side| self.wheel.crossings(side) > 0)
            || self.wheel.crossings([nodes[sides - 1], nodes[0]]) > 0;
        if !is_crossed && !on_rim.contains(&true) {
            return;
        }
        // Once round the cell and two corners more, so that each has both its neighbours.
        let mut walk = [Corner::default(); 6];
        let (walk, mut turns, mut last) = (&mut walk[..sides + 2], 0, nodes[0]);
        for (corner, &node) in walk.iter_mut().zip(nodes.iter().cycle()) {
            turns += self.wheel.phases.turns([last, node]);
            (*corner, last) = (self.wheel.corner(node, point(node), turns), node);
        }
        for side in (0..sides).filter(|&side| on_rim[side]) {
            self.add_rim(&walk[side], &walk[side + 1]);
        }
        if walk[sides].turn != walk[0].turn {
            self.add_vortex(walk);
        } else if is_crossed {
            self.add_slope(walk);
        }
    }

    fn add_rim(&mut self, from: &Corner, to: &Corner) {
        let (mut start, mut rank) = (from.point, from.rank);
        while rank != to.rank {
            let next = rank + (to.rank - rank).signum();
            let end = self.wheel.crossing(from, to, rank.min(next));
            self.rim.push(start, end, self.wheel.band(rank));
            (start, rank) = (end, next);
        }
        self.rim.push(start, to.point, self.wheel.band(rank));
    }

    /// A cell whose values come back to where they began. A line enters by a side that falls.
    fn add_slope(&mut self, walk: &[Corner]) {
        let (wheel, sides) = (self.wheel, walk.len() - 2);
        let origin = walk.iter().map(|corner| corner.turn).min().unwrap_or(0);
        let z: [f64; 4] = std::array::from_fn(|k| wheel.value(&walk[k], origin));
        let reach = self.reach(walk, z);
        for entry in 0..sides {
            for level in walk[entry + 1].rank..walk[entry].rank {
                let value = wheel.level(level, origin);
                let rises = |&side: &usize| (walk[side].rank..walk[side + 1].rank).contains(&level);
                let mut exits = (1..sides).map(|k| (entry + k) % sides).filter(rises);
                let ties = wheel.scale.ties;
                let joins_highs = || {
                    ties.is_above(
                        middle(self.saddle, ties, [[z[0], z[2]], [z[1], z[3]]]),
                        value,
                    )
                };
                let exit = match (exits.next(), exits.next()) {
                    (_, Some(behind)) if !joins_highs() => behind,
                    (ahead, _) => ahead.unwrap_or(entry),
                };
                let gaps = [level - 1, level + 1].map(|other| wheel.level(other, origin));
                let is_clear = z.iter().chain(&gaps).all(|z| (z - value).abs() > reach);
                let ends = [entry, exit].map(|side| self.end(&walk[side..], level));
                self.push(level, ends, !is_clear);
            }
        }
    }

    /// The difference in value that may lie within the clearance, somewhere in a cell.
    fn reach(&self, walk: &[Corner], z: [f64; 4]) -> f64 {
        let altitude =
            |three: &[Corner; 3]| weld::signed_altitude(three.map(|c| c.point), self.zoom).abs();
        let least = walk
            .array_windows()
            .map(altitude)
            .fold(f64::INFINITY, f64::min);
        let range = z.into_iter().fold(f64::MIN, f64::max) - z.into_iter().fold(f64::MAX, f64::min);
        // Adding a period rounds a value, which may then equal a level that it is not at.
        range / least + 4.0 * f64::EPSILON * (z[0].abs() + self.wheel.phases.period)
    }

    /// A cell round which the values make a whole turn. A line of each level runs to its middle.
    fn add_vortex(&mut self, walk: &[Corner]) {
        let sides = walk.len() - 2;
        // One side of four may run backwards. The levels that it crosses again cut off a corner.
        let floor = |peak: usize| walk[peak - 1].rank.max(walk[peak + 1].rank);
        let peak = (1..=sides).find(|&peak| walk[peak].rank > floor(peak));
        let mut cut = [0; 4];
        if let Some(peak) = peak {
            for level in floor(peak)..walk[peak].rank {
                let ends = [peak, peak - 1].map(|side| self.end(&walk[side..], level));
                self.push(level, ends, true);
            }
            (cut[peak - 1], cut[peak % sides]) =
                (walk[peak].rank - floor(peak), walk[peak].rank - floor(peak));
        }
        let around = (1..=sides)
            .filter(|&k| Some(k) != peak)
            .map(|k| walk[k].point);
        let count = around.clone().count() as f64;
        let centre = [0, 1].map(|k| around.clone().map(|p| p[k]).sum::<f64>() / count + 0.0);
        let centre = End {
            edge: None,
            point: centre,
        };
        for side in 0..sides {
            let levels = between(&walk[side], &walk[side + 1]);
            for level in levels.start..levels.end - cut[side] {
                let end = self.end(&walk[side..], level);
                let falls = walk[side].rank > level;
                self.push(
                    level,
                    if falls { [end, centre] } else { [centre, end] },
                    true,
                );
            }
        }
    }

    /// Where a level crosses the side between the first two of some corners.
    fn end(&self, corners: &[Corner], level: i64) -> End {
        let (a, b) = (&corners[0], &corners[1]);
        End {
            edge: std::num::NonZero::new(
                u64::from(a.node.min(b.node)) << 32 | u64::from(a.node.max(b.node)),
            ),
            point: self.wheel.crossing(a, b, level),
        }
    }

    fn push(&mut self, level: i64, ends: [End; 2], is_delicate: bool) {
        self.by_level[self.wheel.index(level)].push(Piece { ends, is_delicate });
    }
}

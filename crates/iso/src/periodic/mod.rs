//! Contours of values that wrap round, as directions and phases do.
//!
//! No one surface has such values, since they may make a whole turn round a point. So each
//! [`cell`] unwraps its own corners and gives its pieces of lines, which are then [`link`]ed.

mod cell;
mod link;
mod wheel;

use cell::Pieces;
use wheel::Wheel;

use crate::levels::{Scale, into_turn};
use crate::{Contours, Error, Levels, Lines, MAX_VERTICES, Point, Saddle, weld};

/// A turn is cut into this many arcs to measure how much of it the data covers.
const ARCS: usize = 720;

/// A triangle or a convex quadrilateral whose corners all have values.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Cell<'a> {
    /// The corners, anticlockwise.
    pub nodes: &'a [u32],
    /// Whether the side from each corner to the next is on the outline.
    pub on_rim: &'a [bool],
}

/// The cells of a grid or a mesh.
pub(crate) trait Cells {
    fn point(&self, node: u32) -> Point;

    fn for_each(&self, visit: impl FnMut(Cell<'_>));

    /// For each axis, the size of a rounding error.
    fn unit(&self) -> [f64; 2];

    fn saddle(&self) -> Saddle {
        Saddle::default()
    }
}

/// The value at each node, brought into one turn. Missing ones are NaN.
pub(crate) struct Phases {
    pub values: Vec<f64>,
    pub start: f64,
    period: f64,
}

impl Phases {
    pub fn new(mut values: Vec<f64>, period: f64) -> Self {
        let ends = |pick: fn(f64, f64) -> f64| values.iter().copied().fold(0.0, pick);
        // The turn that they stray less from: an aspect of -1 on flats does not make south -180.
        let is_signed = -ends(f64::min) > (ends(f64::max) - period / 2.0).max(0.0);
        let start = if is_signed { -period / 2.0 } else { 0.0 };
        values
            .iter_mut()
            .for_each(|z| *z = into_turn(*z, start, period));
        Self {
            values,
            start,
            period,
        }
    }

    /// How many periods to add to the second node's value to bring it nearest to the first's.
    #[inline]
    fn turns(&self, [from, to]: [u32; 2]) -> i64 {
        let rise = self.values[to as usize] - self.values[from as usize];
        i64::from(rise < -self.period / 2.0) - i64::from(rise > self.period / 2.0)
    }

    /// The scale at which ordinary contouring is right for these values, if there is one.
    pub fn straight_scale(
        &self,
        cells: &impl Cells,
        levels: &Levels,
    ) -> Result<Option<Scale>, Error> {
        let mut wraps = false;
        for_each_side(cells, |side| wraps |= self.turns(side) != 0);
        if wraps {
            return Ok(None);
        }
        let known = self.values.iter().filter(|z| !z.is_nan());
        let range = known
            .map(|&z| [z; 2])
            .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
        levels.resolve_straight(range, self.start, self.period)
    }

    /// The part of a turn that the sides of the cells pass through.
    fn share(&self, cells: &impl Cells) -> f64 {
        let arc = |node: u32| {
            let share = (self.values[node as usize] - self.start) / self.period;
            ((share * ARCS as f64) as usize).min(ARCS - 1)
        };
        // For each arc, how many more sides cover it than the one before.
        let mut changes = [0_i64; ARCS + 1];
        for_each_side(cells, |side| {
            let [a, b] = side.map(arc);
            let wraps = self.turns(side) != 0;
            let (first, last) = if (a < b) != wraps { (a, b) } else { (b, a) };
            changes[0] += i64::from(wraps);
            changes[first] += 1;
            changes[last + 1] -= 1;
        });
        let covers = changes[..ARCS].iter().scan(0, |sides, change| {
            *sides += change;
            Some(*sides)
        });
        covers.filter(|&sides| sides > 0).count().max(1) as f64 / ARCS as f64
    }

    /// The contours, with cyclic bands.
    pub fn contours(&self, cells: &impl Cells, levels: &Levels) -> Result<Contours, Error> {
        let scale = levels.resolve_cyclic(self.start, self.period, || self.share(cells))?;
        let traced = with_three_levels(&scale, self.period);
        let wheel = Wheel::new(self, &traced);
        // Most crossings are counted from both sides.
        let mut crossings = 0;
        for_each_side(cells, |side| crossings += wheel.crossings(side));
        if crossings / 2 > MAX_VERTICES as u64 {
            return Err(Error::TooManyVertices);
        }
        let mut pieces = Pieces::new(&wheel, cells.unit(), cells.saddle());
        cells.for_each(|cell| pieces.add(cell, |node| cells.point(node)));
        let Pieces { by_level, rim, .. } = pieces;
        let (lines, delicate) = link::lines(by_level, &traced.values);
        let draft = Contours::new(traced, lines, rim, Vec::new());
        Ok(keep_levels(
            weld::weld_seams(draft, delicate, cells.unit()),
            scale,
        ))
    }
}

/// Visits the sides of each cell, and so most edges twice.
fn for_each_side(cells: &impl Cells, mut visit: impl FnMut([u32; 2])) {
    cells.for_each(|Cell { nodes, .. }| {
        let mut from = nodes[nodes.len() - 1];
        for &to in nodes {
            visit([std::mem::replace(&mut from, to), to]);
        }
    });
}

/// Adds levels to fewer than three. Welding knows an edge by the bands beside it, which with so
/// few would not tell which level runs along it, or which way.
fn with_three_levels(scale: &Scale, period: f64) -> Scale {
    let mut values = scale.values.clone();
    if values.is_empty() {
        values.push(0.0);
    }
    let ceiling = values[0] + period;
    match values[..] {
        [only] => values.extend([only + period / 3.0, only + period / 1.5]),
        [first, last] if last - first > period / 2.0 => values.insert(1, first.midpoint(last)),
        [_, last] => values.push(last.midpoint(ceiling)),
        _ => return scale.clone(),
    }
    Scale {
        values,
        ceiling: Some(ceiling),
        ..scale.clone()
    }
}

/// The contours at some of their levels, which include the first if any.
fn keep_levels(mut contours: Contours, scale: Scale) -> Contours {
    if contours.scale == scale {
        return contours;
    }
    let mut lines = Lines::default();
    for line in contours
        .lines
        .iter()
        .filter(|line| scale.values.contains(&line.level()))
    {
        lines.push(line.level(), line.points(), line.is_depression());
    }
    for band in &mut contours.rim_bands {
        let floor = contours.scale.values[*band as usize - 1];
        *band = scale.values.partition_point(|&level| level <= floor) as u32;
    }
    Contours {
        scale,
        ..contours.with_lines(lines)
    }
}

//! Visits the nodes of a grid triangle by triangle, so that none has to be searched for.

use std::ops::Range;

use super::for_each_chunk;
use crate::geometry::{Bounds, Point, Slack, checked, minus};
use crate::{Error, MAX_GRID_NODES, Mesh};

/// How many rows a thread takes at a time.
const STRIP: usize = 64;

/// Evenly spaced positions, which may descend.
#[derive(Debug, Clone, Copy)]
struct Axis {
    ends: [f64; 2],
    count: usize,
    step: f64,
    per_unit: f64,
}

impl Axis {
    fn new(count: usize, ends: [f64; 2]) -> Self {
        let step = if count > 1 {
            (ends[1] - ends[0]) / (count - 1) as f64
        } else {
            0.0
        };
        Self {
            ends,
            count,
            step,
            per_unit: (1.0 / step).clamp(-1e200, 1e200),
        }
    }

    #[inline]
    fn at(&self, index: usize) -> f64 {
        if index > 0 && index + 1 == self.count {
            self.ends[1]
        } else {
            self.ends[0] + index as f64 * self.step
        }
    }

    /// The positions from `low` to `high`.
    #[inline]
    fn within(&self, low: f64, high: f64) -> Range<usize> {
        let (a, b) = (
            (low - self.ends[0]) * self.per_unit,
            (high - self.ends[0]) * self.per_unit,
        );
        let (first, last) = if self.per_unit > 0.0 { (a, b) } else { (b, a) };
        // Casts round toward zero and stop at it.
        let start = first as u32;
        (start as usize + usize::from(f64::from(start) < first))
            ..((last + 1.0) as u32 as usize).min(self.count)
    }
}

/// The nodes of a regular grid.
#[derive(Debug)]
pub(super) struct Lattice {
    x: Axis,
    y: Axis,
}

impl Lattice {
    pub fn new([columns, rows]: [usize; 2], [x, y]: [[f64; 2]; 2]) -> Result<Self, Error> {
        Error::check_count(
            columns.saturating_mul(rows),
            MAX_GRID_NODES,
            "nodes in the grid",
        )?;
        (0..2).try_for_each(|end| checked([x[end], y[end], 0.0]).map(drop))?;
        Ok(Self {
            x: Axis::new(columns, x),
            y: Axis::new(rows, y),
        })
    }

    /// The value at each node. `piece` gives the function for a triangle. A node on an edge, to
    /// within rounding, belongs to the later of its triangles.
    pub fn sample<T: Copy + Send, Piece: FnMut([f64; 2]) -> T>(
        &self,
        mesh: &Mesh,
        outside: T,
        piece: impl Fn(usize) -> Piece + Sync,
    ) -> Vec<T> {
        let mut values = vec![outside; self.x.count * self.y.count];
        if values.is_empty() {
            return values;
        }
        let slack = mesh.slack();
        let mut strips = vec![Vec::new(); self.y.count.div_ceil(STRIP)];
        for triangle in 0..mesh.triangles.len() {
            let rows = GrownTriangle::new(mesh.corners(triangle), slack).rows(&self.y);
            if !rows.is_empty() {
                strips[rows.start / STRIP..rows.end.div_ceil(STRIP)]
                    .iter_mut()
                    .for_each(|strip| strip.push(triangle as u32));
            }
        }
        for_each_chunk(&mut values, STRIP * self.x.count, |strip, values| {
            let top = strip * STRIP;
            for &triangle in &strips[strip] {
                let outline = GrownTriangle::new(mesh.corners(triangle as usize), slack);
                let (rows, span) = (outline.rows(&self.y), outline.spans());
                let mut function = None;
                for row in rows.start.max(top)..rows.end.min(top + STRIP) {
                    let y = self.y.at(row);
                    let [left, right] = span(y);
                    for column in self.x.within(left, right) {
                        let function = function.get_or_insert_with(|| piece(triangle as usize));
                        values[(row - top) * self.x.count + column] =
                            function([self.x.at(column), y]);
                    }
                }
            }
        });
        values
    }
}

/// A triangle, grown by what rounding may have taken from it.
struct GrownTriangle {
    corners: [Point; 3],
    bounds: Bounds,
    slack: Slack,
}

impl GrownTriangle {
    #[inline]
    fn new(corners: [Point; 3], slack: Slack) -> Self {
        Self {
            corners,
            bounds: Bounds::of(corners),
            slack,
        }
    }

    #[inline]
    fn rows(&self, axis: &Axis) -> Range<usize> {
        axis.within(
            self.bounds.min[1] - self.slack.0[1],
            self.bounds.max[1] + self.slack.0[1],
        )
    }

    /// Gives the least and the greatest x at any y.
    #[inline]
    fn spans(&self) -> impl Fn(f64) -> [f64; 2] + use<> {
        let [a, b, c] = self.corners;
        let edges = [(a, b), (b, c), (c, a)].map(|(from, to)| {
            let along = minus(to, from);
            let per_rise = 1.0 / along[1];
            (from, along, per_rise, self.slack.area(from, to))
        });
        let widest = [
            self.bounds.min[0] - self.slack.0[0],
            self.bounds.max[0] + self.slack.0[0],
        ];
        move |y| {
            edges
                .iter()
                .fold(widest, |[left, right], &(from, along, per_rise, margin)| {
                    let x = from[0] + (along[0] * (y - from[1]) + margin) * per_rise;
                    let left = if along[1] < 0.0 && x > left { x } else { left };
                    [
                        left,
                        if along[1] > 0.0 && x < right {
                            x
                        } else {
                            right
                        },
                    ]
                })
        }
    }
}

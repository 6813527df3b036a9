//! From lines as they were traced through cells to clean contours.

use crate::levels::Scale;
use crate::paths::{Path, Paths, signed_area};
use crate::{Contours, Lines, Point};

/// Where `level` crosses the edge from a sample that is not above it to one that is.
///
/// A sample equal to the level gives its own position exactly.
#[inline]
pub(crate) fn crossing(low: Point, z_low: f64, high: Point, z_high: f64, level: f64) -> Point {
    let t = (level - z_low) / (z_high - z_low);
    if t >= 1.0 {
        high
    } else {
        [0, 1].map(|k| low[k] + t * (high[k] - low[k]))
    }
}

/// Lines as traced, with their repeated points, spikes and stretches along the outline.
#[derive(Debug)]
pub(crate) struct Draft {
    scale: Scale,
    lines: Vec<Paths>,
    rim: Paths,
}

impl Draft {
    pub fn new(scale: Scale) -> Self {
        let lines = vec![Paths::default(); scale.values.len()];
        Self {
            scale,
            lines,
            rim: Paths::default(),
        }
    }

    /// Adds a whole line of level number `level`, with higher ground on its left and every
    /// point from [`crossing`]. A closed line repeats its first point.
    pub fn push_line(&mut self, level: usize, points: &[Point]) {
        self.lines[level].push(Path::straight(points));
    }

    /// Adds an edge of the outline, from one sample to another, with the domain on its left.
    /// Edges that follow each other are best added in that order.
    pub fn push_outline_edge(&mut self, from: Point, _z_from: f64, to: Point, _z_to: f64) {
        self.rim.push(Path::straight(&[from, to]));
    }

    pub fn finish(self) -> Contours {
        let mut lines = Lines::default();
        for (paths, &level) in self.lines.iter().zip(&self.scale.values) {
            for path in (0..paths.len()).map(|index| paths.get(index)) {
                lines.push(
                    level,
                    path.points,
                    path.is_closed() && signed_area(path.points) < 0.0,
                );
            }
        }
        Contours {
            scale: self.scale,
            lines,
            rim: self.rim,
        }
    }
}

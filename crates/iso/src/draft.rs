//! From lines as they were traced through cells to clean contours.

use crate::exact::is_anticlockwise;
use crate::levels::Scale;
use crate::paths::{self, Path, Paths};
use crate::rim::{Rim, RimEdge};
use crate::weld::{self, CLEARANCE};
use crate::{Contours, Lines, Point, memory};

/// Where `level` crosses the edge from a sample that is not above it to one that is.
///
/// A sample equal to the level gives its own position exactly.
#[inline]
pub(crate) fn crossing(low: Point, z_low: f64, high: Point, z_high: f64, level: f64) -> Point {
    let rise = z_high - z_low;
    let t = if rise.is_finite() {
        (level - z_low) / rise
    } else {
        (level / 2.0 - z_low / 2.0) / (z_high / 2.0 - z_low / 2.0)
    };
    if t >= 1.0 {
        return high;
    }
    [0, 1].map(|k| {
        let along = low[k] + t * (high[k] - low[k]);
        let beyond = if low[k] < high[k] {
            along > high[k]
        } else {
            along < high[k]
        };
        if beyond { high[k] } else { along }
    })
}

/// Tells the segments in triangles that ties or rounding may have spoilt from all the others.
#[derive(Debug)]
pub(crate) struct Margin {
    /// Turns coordinates into multiples of the clearance that rounding needs.
    zoom: [f64; 2],
    /// Each level, and its distance from the nearest other.
    levels: Vec<[f64; 2]>,
}

impl Margin {
    /// For points within `bounds`, the lowest and the highest corner.
    pub fn new(bounds: [Point; 2], scale: &Scale) -> Self {
        Self {
            zoom: weld::unit(bounds).map(|unit| 1.0 / (CLEARANCE * unit)),
            levels: scale
                .values
                .iter()
                .enumerate()
                .map(|(k, &level)| [level, scale.gap(k)])
                .collect(),
        }
    }

    /// The most that z can change over the clearance within a triangle.
    #[inline]
    pub fn reach(&self, corners: [Point; 3], z: [f64; 3]) -> f64 {
        let range = z[0].max(z[1]).max(z[2]) - z[0].min(z[1]).min(z[2]);
        range / weld::signed_altitude(corners, self.zoom).abs()
    }

    /// Whether a level passes within the clearance of a corner or of another level.
    #[inline]
    pub fn is_near(&self, reach: f64, z: [f64; 3], level: usize) -> bool {
        let [level, gap] = self.levels[level];
        !(z.iter()
            .fold(gap > reach, |clear, z| clear & ((z - level).abs() > reach)))
    }

    #[inline]
    pub fn is_delicate(&self, corners: [Point; 3], z: [f64; 3], level: usize) -> bool {
        self.is_near(self.reach(corners, z), z, level)
    }
}

/// Lines as traced, with their repeated points, spikes and stretches along the outline.
#[derive(Debug)]
pub(crate) struct Draft {
    scale: Scale,
    /// For each level, its lines and their delicate vertices.
    levels: Vec<(Paths, Vec<usize>)>,
    rim: Rim,
}

impl Draft {
    pub fn new(scale: Scale) -> Self {
        Self {
            levels: vec![Default::default(); scale.values.len()],
            scale,
            rim: Rim::default(),
        }
    }

    /// Adds a whole line of level number `level`, with higher ground on its left and every
    /// point from [`crossing`]. A closed line repeats its first point.
    pub fn push_line(&mut self, level: usize, points: &[Point]) {
        self.push_marked_line(level, points, &Vec::from_iter(0..points.len()));
    }

    /// As [`push_line`](Self::push_line), where only the vertices numbered in `delicate` need
    /// looking at: the ends of the segments for which [`Margin::is_delicate`] holds.
    pub fn push_marked_line(&mut self, level: usize, points: &[Point], delicate: &[usize]) {
        let (paths, marks) = &mut self.levels[level];
        if points.len() > 1 {
            marks.extend(delicate.iter().map(|index| paths.points.len() + index));
            paths.push(Path::straight(points));
        }
    }

    /// Adds an edge of the outline, from one sample to another, with the domain on its left.
    pub fn push_outline_edge(&mut self, from: Point, z_from: f64, to: Point, z_to: f64) {
        self.rim.push_edge(
            &RimEdge {
                ends: [from, to],
                z: [z_from, z_to],
                covered: false,
            },
            &self.scale,
        );
    }

    pub fn finish(self) -> Contours {
        let (mut lines, mut delicate) = (Lines::default(), Vec::new());
        lines.paths.points = memory::with_capacity(
            self.levels
                .iter()
                .map(|(paths, _)| paths.points.len())
                .sum(),
        );
        for ((paths, marks), &level) in self.levels.into_iter().zip(&self.scale.values) {
            delicate.extend(marks.iter().map(|index| lines.points().len() + index));
            for path in (0..paths.len()).map(|index| paths.get(index)) {
                lines.push(
                    level,
                    path.points,
                    path.is_closed() && !is_anticlockwise(path.points),
                );
            }
        }
        let unit =
            weld::unit(paths::bounds(self.rim.segments.points.iter().copied()).unwrap_or_default());
        weld::weld(
            Contours::new(self.scale, lines, self.rim, Vec::new()),
            delicate,
            unit,
        )
    }
}

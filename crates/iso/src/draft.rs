//! From lines as they were traced through triangles to clean contours.

pub(crate) use crate::crossing::crossing;
use crate::gather::gather;
use crate::levels::Scale;
use crate::paths::{Path, Paths};
use crate::rect;
use crate::rim::{Rim, RimEdge};
use crate::weld::{self, CLEARANCE};
use crate::{Contours, Point};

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

    /// Whether a level passes within the clearance of a triangle's corner or of another level.
    #[inline]
    pub fn is_delicate(&self, corners: [Point; 3], z: [f64; 3], level: usize) -> bool {
        let range = z[0].max(z[1]).max(z[2]) - z[0].min(z[1]).min(z[2]);
        let reach = range / weld::signed_altitude(corners, self.zoom).abs();
        let [level, gap] = self.levels[level];
        !z.iter()
            .fold(gap > reach, |clear, z| clear & ((z - level).abs() > reach))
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
    ///
    /// `delicate` numbers the ends of the segments for which [`Margin::is_delicate`] holds.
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
        let (lines, delicate) = gather(self.levels, &self.scale.values);
        let unit =
            weld::unit(rect::bounds(self.rim.segments.points.iter().copied()).unwrap_or_default());
        weld::weld_seams(
            Contours::new(self.scale, lines, self.rim, Vec::new()),
            delicate,
            unit,
        )
    }
}

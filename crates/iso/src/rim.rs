//! The outline of a domain, cut where the levels meet it.

use crate::Point;
use crate::crossing::crossing;
use crate::levels::Scale;
use crate::paths::{Path, Paths};

/// An edge of the outline from one sample to another, with the domain on its left.
#[derive(Debug, Clone, Copy)]
pub(crate) struct RimEdge {
    pub ends: [Point; 2],
    pub z: [f64; 2],
    /// Both ends equal a level whose line would have run along the edge and was left out, so
    /// the band beside it is the one across that level.
    pub covered: bool,
}

/// The outline as separate segments, each with the band on its left.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Rim {
    pub segments: Paths,
    pub bands: Vec<u32>,
}

impl Rim {
    pub fn new<'a>(edges: impl IntoIterator<Item = &'a RimEdge>, scale: &Scale) -> Self {
        let mut rim = Self::default();
        edges
            .into_iter()
            .for_each(|edge| rim.push_edge(edge, scale));
        rim
    }

    pub fn push(&mut self, from: Point, to: Point, band: usize) {
        if from != to {
            self.segments.push(Path::straight(&[from, to]));
            self.bands.push(band as u32);
        }
    }

    pub fn push_edge(&mut self, edge: &RimEdge, scale: &Scale) {
        let RimEdge {
            ends: [from, to],
            z,
            covered,
        } = *edge;
        let (mut band, last) = (scale.rank(z[0]), scale.rank(z[1]));
        if covered {
            let across = if scale.ties.is_above(z[0], z[0]) {
                band - 1
            } else {
                band + 1
            };
            return self.push(from, to, across);
        }
        let mut start = from;
        while band != last {
            let (end, next) = if band < last {
                (crossing(from, z[0], to, z[1], scale.values[band]), band + 1)
            } else {
                (
                    crossing(to, z[1], from, z[0], scale.values[band - 1]),
                    band - 1,
                )
            };
            self.push(start, end, band);
            (start, band) = (end, next);
        }
        self.push(start, to, band);
    }
}

//! Refining a mesh whose values wrap round, by way of their sines and cosines.

use std::f64::consts::TAU;

use crate::stretch::Stretch;
use crate::{Error, Mesh, clip};

impl Mesh {
    /// As [`refine`](Self::refine), for values that wrap round after `period`, as directions do.
    ///
    /// The points along a boundary get their values anew, the short way round, even with one piece.
    /// New values lie from 0 to the period, or either side of 0 if the others fit that better. A period that is
    /// not positive and finite is ignored.
    ///
    /// # Errors
    /// As for `refine`.
    pub fn refine_periodic(&self, pieces: usize, period: f64) -> Result<Self, Error> {
        if let Some(stretched) = &self.stretched {
            let fine = stretched.mesh.refine_periodic(pieces, period);
            return Stretch::between(self, stretched).undo_in(fine);
        }
        let data = self.uncut.as_ref().map_or(self, |uncut| &uncut.mesh);
        let wraps = |[a, b]: [u32; 2]| (data.point(a)[2] - data.point(b)[2]).abs() > period / 2.0;
        let adds_points = pieces > 1 || self.uncut.is_some();
        if !(adds_points && period > 0.0 && data.edges().any(wraps)) {
            return self.refine(pieces);
        }
        let parts = |z: f64| (z % period / period * TAU).sin_cos();
        let part = |pick: fn((f64, f64)) -> f64| {
            let mut mesh = data.clone();
            mesh.points
                .iter_mut()
                .for_each(|point| point[2] = pick(parts(point[2])));
            match &self.uncut {
                Some(uncut) => clip::clip(mesh.refine(pieces)?, uncut.boundary.clone()),
                None => mesh.refine(pieces),
            }
        };
        let (mut fine, cosines) = (part(|both| both.0)?, part(|both| both.1)?);
        let [min, max] = data.bounds().map(|corner| corner[2]);
        let is_signed = -min > (max - period / 2.0).max(0.0);
        let start = if is_signed { -period / 2.0 } else { 0.0 };

        // Samples, and flats at their values, are kept bit for bit.
        let key = |(sine, cosine): (f64, f64)| [sine, cosine].map(f64::to_bits);
        let known = data
            .points
            .iter()
            .map(|point| (key(parts(point[2])), point[2]));
        let known: foldhash::HashMap<[u64; 2], f64> = known.collect();
        for (point, other) in fine.points.iter_mut().zip(&cosines.points) {
            let (sine, cosine) = (point[2], other[2]);
            let z = sine.atan2(cosine) / TAU * period;
            let z = if z < start { z + period } else { z };
            point[2] = known.get(&key((sine, cosine))).copied().unwrap_or(z);
        }
        fine.uncut = None;
        Ok(fine)
    }
}

//! Akima's surface: a quintic on each triangle, from derivatives fitted at its corners.

use super::fit::{Jet, fit};
use super::for_each_chunk;
use super::quintic::Quintic;
use super::wedges::Wedges;
use crate::Mesh;
use crate::geometry::{cross, dot, minus, weights};

/// How many fits a thread takes at a time.
const BATCH: usize = 2048;

#[derive(Debug, Clone)]
pub(super) struct Akima {
    /// The mesh, with the thin triangles on its boundary broken up.
    pub mesh: Mesh,
    /// The jet at each corner of each triangle.
    pub jet_of: Vec<u32>,
    pub jets: Vec<Jet>,
}

impl Akima {
    pub fn new(data: &Mesh) -> Self {
        let wedges = Wedges::new(data);
        let mut jets = vec![Jet::default(); wedges.len()];
        for_each_chunk(&mut jets, BATCH, |batch, jets| {
            let mut nearby = Vec::new();
            for (wedge, jet) in (batch * BATCH..).zip(jets) {
                *jet = fit(&wedges, wedge as u32, &mut nearby);
            }
        });
        let mut akima = Self {
            mesh: data.clone(),
            jet_of: wedges.of_corner,
            jets,
        };
        akima.break_up_thin_triangles();
        akima
    }

    pub fn quintic(&self, triangle: usize) -> Quintic {
        let sides = [0, 1, 2].map(|k| 3 * triangle + k);
        Quintic::new(
            self.mesh.corners(triangle),
            sides.map(|corner| self.jets[self.jet_of[corner] as usize]),
            sides.map(|side| self.mesh.is_crease(self.mesh.ends(side))),
            sides.map(|side| self.crossing(side)),
        )
    }

    /// Where the line between the two corners that face a side meets it: 0 at its start and 1 at
    /// its end. If the surface ends or folds there, the place nearest to the one corner.
    fn crossing(&self, side: usize) -> f64 {
        let mesh = &self.mesh;
        let ([a, b], c) = (
            mesh.ends(side).map(|end| mesh.point(end)),
            mesh.point(mesh.apex(side)),
        );
        let (along, out) = (minus(b, a), minus(c, a));
        match mesh.twin(side).filter(|_| !mesh.is_crease(mesh.ends(side))) {
            Some(twin) => {
                let across = minus(mesh.point(mesh.apex(twin)), c);
                cross(out, across) / cross(along, across)
            }
            None => (dot(out, along) / dot(along, along)).clamp(0.0, 1.0),
        }
    }

    /// The surface over one triangle.
    pub fn piece(&self, triangle: usize) -> impl Fn([f64; 2]) -> f64 + use<> {
        let (quintic, corners) = (self.quintic(triangle), self.mesh.corners(triangle));
        move |at| quintic.value(weights(corners, at))
    }
}

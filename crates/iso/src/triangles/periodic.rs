//! Meshes whose values wrap round.

use epure_mesh::Mesh;

use crate::draft::Margin;
use crate::periodic::{Cell, Cells, Phases};
use crate::{Contours, Error, Levels, Point, weld};

pub(super) fn contours(mesh: &Mesh, levels: &Levels, period: f64) -> Result<Contours, Error> {
    levels.check()?;
    // Points that are in no triangle have no say.
    let mut values = vec![f64::NAN; mesh.points().len()];
    for &corner in mesh.triangles().as_flattened() {
        values[corner as usize] = mesh.points()[corner as usize][2];
    }
    let phases = Phases::new(values, period);
    let Some(scale) = phases.straight_scale(mesh, levels)? else {
        return phases.contours(mesh, levels);
    };
    let points = mesh.points().iter().zip(phases.values);
    let points: Vec<[f64; 3]> = points.map(|(&[x, y, _], z)| [x, y, z]).collect();
    let margin = Margin::new(plan_bounds(mesh), &scale);
    super::trace(mesh, &points, scale, &margin)
}

fn plan_bounds(mesh: &Mesh) -> [Point; 2] {
    mesh.bounds().map(|[x, y, _]| [x, y])
}

impl Cells for Mesh {
    fn point(&self, node: u32) -> Point {
        let [x, y, _] = self.points()[node as usize];
        [x, y]
    }

    fn for_each(&self, mut visit: impl FnMut(Cell<'_>)) {
        for (triangle, nodes) in self.triangles().iter().enumerate() {
            let on_rim = &[0, 1, 2].map(|k| self.twin(3 * triangle + k).is_none());
            visit(Cell { nodes, on_rim });
        }
    }

    fn unit(&self) -> [f64; 2] {
        weld::unit(plan_bounds(self))
    }
}

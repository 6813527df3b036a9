//! Meshes on logarithmic axes.

use epure_mesh::Mesh;

use crate::mesh_messages::{error_at, explain};
use crate::meshing::{Plan, Shaping};
use crate::reading::Reading;
use crate::{Axes, Error, Extent, LogPlane};

impl Reading<'_> {
    /// The mesh in the plane of the logarithms, and that plane. A window above zero lets the points
    /// at or below zero be left out.
    pub fn mesh_in_logarithms(
        &self,
        plan: Plan<'_>,
        shaping: Shaping<'_>,
        axes: &Axes,
    ) -> Result<(Mesh, LogPlane), Error> {
        let is_log = self.options.is_log;
        let is_kept = |point: &[f64; 3]| shaping.window.is_none() || LogPlane::holds(is_log, point);
        let (points, triangles) = kept(plan.points, plan.triangles.unwrap_or_default(), is_kept);
        let all = points.iter().chain(shaping.breaklines.iter().flatten());
        let all = (all.map(|&[x, y, _]| [x, y]))
            .chain(shaping.boundary.iter().flat_map(|it| it.vertices()))
            .chain(shaping.window.iter().flat_map(Extent::corners));
        let plane = LogPlane::of_points(self.name, is_log, all, "window")?;

        // Messages name a table's rows by the places of their points.
        let table = plan.table.filter(|_| points.len() == plan.points.len());
        let refusal = |error| explain(&error_at(error, |at| plane.to_data(at)), self, table);
        let domain = plan.domain.map(|domain| {
            let (points, triangles) = kept(domain.points(), domain.triangles(), is_kept);
            Mesh::from_triangles(&plane.points_in_plane(&points), &triangles)
        });
        let domain = domain.transpose().map_err(refusal)?;
        let breaklines = shaping.breaklines.iter();
        let breaklines = Vec::from_iter(breaklines.map(|line| plane.points_in_plane(line)));
        let boundary = shaping.boundary.map(|it| it.in_plane(&plane));
        // Decades along one axis have no length in the unit of the other, but both fill the frame.
        let rescale = self.options.rescale.unwrap_or(plan.triangles.is_none());
        let plan = Plan {
            points: &plane.points_in_plane(&points),
            triangles: plan.triangles.and(Some(&triangles)),
            table,
            domain: domain.as_ref(),
        };
        let shaping = Shaping {
            breaklines: &breaklines,
            boundary: boundary.as_ref(),
            window: shaping.window.map(|it| plane.extent_in_plane(it)),
        };
        let mesh = self.mesh(plan, shaping, axes, rescale).map_err(refusal)?;
        Ok((mesh, plane))
    }
}

/// The points that are kept, and the triangles among them.
fn kept(
    points: &[[f64; 3]],
    triangles: &[[u32; 3]],
    is_kept: impl Fn(&[f64; 3]) -> bool,
) -> (Vec<[f64; 3]>, Vec<[u32; 3]>) {
    let mut kept = Vec::new();
    let places = Vec::from_iter(points.iter().map(|point| {
        let place = is_kept(point).then_some(kept.len() as u32);
        kept.extend(place.and(Some(*point)));
        place
    }));
    // A corner that names no point stays, for the mesh to refuse.
    let place = |corner: u32| places.get(corner as usize).copied().unwrap_or(Some(corner));
    let renumbered = |&[a, b, c]: &[u32; 3]| Some([place(a)?, place(b)?, place(c)?]);
    let triangles = triangles.iter().filter_map(renumbered).collect();
    (kept, triangles)
}

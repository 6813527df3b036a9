//! The triangles that were contoured, as files for other programs.

use epure_dataset::Dataset;
use epure_formats::{phrase, surface};
use epure_mesh::Mesh;

use crate::job::Run;
use crate::output::Content;
use crate::{Error, Mention, Stage, Task};

/// Writes the triangles in each output that holds a mesh, with the points in the input's order.
pub(super) fn write(run: &mut Run<'_>, dataset: &Dataset, mesh: &Mesh) -> Result<(), Error> {
    if !run.outputs.wants(Content::Mesh) {
        return Ok(());
    }
    let mut corners = mesh.triangles().as_flattened().to_vec();
    corners.sort_unstable();
    corners.dedup();
    corners.sort_by_key(|&corner| mesh.source(corner as usize).unwrap_or(usize::MAX));
    let mut places = vec![0; mesh.points().len()];
    for (place, &corner) in (0..).zip(&corners) {
        places[corner as usize] = place;
    }
    let vertices = Vec::from_iter(
        corners
            .iter()
            .map(|&it| dataset.in_data(mesh.points()[it as usize])),
    );
    let triangles = mesh.triangles().iter();
    let triangles = Vec::from_iter(triangles.map(|it| it.map(|corner| places[corner as usize])));
    write_triangles(run, dataset, &vertices, &triangles)
}

pub(super) fn write_triangles(
    run: &mut Run<'_>,
    dataset: &Dataset,
    vertices: &[[f64; 3]],
    triangles: &[[u32; 3]],
) -> Result<(), Error> {
    if !run.outputs.wants(Content::Mesh) {
        return Ok(());
    }
    run.stage(Stage::Writing);
    let vertices = &run.exported(dataset.axes(), vertices)?;
    for open in run.outputs.of(Content::Mesh) {
        if let Some(encoding) = open.format.mesh_encoding() {
            surface::write(vertices, triangles, encoding, &mut open.output)?;
        }
    }
    Ok(())
}

/// An error if any output wants the triangles of a grid, which has none.
pub(super) fn refuse_for_grid(run: &mut Run<'_>) -> Result<(), Error> {
    let Some(open) = run.outputs.of(Content::Mesh).next() else {
        return Ok(());
    };
    let rest = format!(" does not write .{} of a grid", open.format);
    let error =
        Error::options(phrase![Mention::Job(Task::Contour.name()), rest]).with_remedy(phrase![
            "split its cells with ",
            Mention::setting("diagonals", "data")
        ]);
    Err(error.in_file(open.output.name()))
}

//! A hull as a mesh for other programs.

use std::io::{self, Write};

use epure_hull3d::Hull;

use crate::surface::write as surface;
use crate::{Error, ErrorKind};

const TITLE: &str = "Convex hull written by Epure";

/// The most that single precision may move a vertex, as a part of the hull's size.
const STL_TOLERANCE: f64 = 1e-3;

/// The corners of each face, as indices of the hull's positions.
fn faces(hull: &Hull) -> Vec<Vec<usize>> {
    let index = |point| hull.vertex_index(point);
    Vec::from_iter(
        hull.faces()
            .map(|face| face.vertices().filter_map(index).collect()),
    )
}

pub(super) fn write_obj(hull: &Hull, sink: &mut impl Write) -> io::Result<()> {
    surface::write_obj(TITLE, hull.positions(), faces(hull).iter(), sink)?;
    match hull.dimension() {
        0 => writeln!(sink, "p 1"),
        1 => writeln!(sink, "l 1 2"),
        _ => Ok(()),
    }
}

pub(super) fn write_ply(hull: &Hull, sink: &mut impl Write) -> io::Result<()> {
    surface::write_ply(TITLE, hull.positions(), faces(hull).iter(), sink)
}

/// Refuses a hull that STL would lose or visibly spoil.
pub(super) fn check_stl(hull: &Hull) -> Result<(), Error> {
    if hull.dimension() < 2 {
        let cause = "STL holds only triangles, and this hull is a segment or a point";
        return Err(Error::new(ErrorKind::Unsupported, "", cause).with_remedy("write OBJ instead"));
    }
    let positions = hull.positions();
    let offsets = positions
        .iter()
        .flat_map(|it| [0, 1, 2].map(|k| it[k] - positions[0][k]));
    let size = offsets.map(f64::abs).fold(0.0, f64::max);
    surface::check_precision(positions, STL_TOLERANCE * size, "hull")
}

pub(super) fn write_stl(hull: &Hull, sink: &mut impl Write) -> io::Result<()> {
    let mut facets = Vec::new();
    for face in hull.faces() {
        let normal = face.normal();
        let corners: Vec<[f64; 3]> = face.positions().collect();
        for &[b, c] in corners[1..].array_windows() {
            facets.push([normal, corners[0], b, c]);
            if hull.dimension() == 2 {
                facets.push([normal.map(|value| -value), corners[0], c, b]);
            }
        }
    }
    surface::write_stl(TITLE, facets.len(), facets.into_iter(), sink)
}

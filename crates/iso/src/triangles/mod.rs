//! Lines and bands on triangles: scattered points, finite elements and surfaces in space.
//!
//! ```
//! use epure_iso::Levels;
//! use epure_iso::triangles::{self, Mesh};
//!
//! let survey = [[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [2.0, 2.0, 0.0], [0.0, 2.0, 0.0], [1.0, 1.0, 5.0]];
//! let contours = triangles::contours(&Mesh::delaunay(&survey)?, &Levels::list([2.5]))?;
//! assert!(contours.lines().iter().all(|line| line.is_closed()));
//! let areas: Vec<f64> = contours.bands().iter().map(|band| band.area()).collect();
//! assert_eq!(areas, [3.0, 1.0]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The conventions and results are those of grids. The cost is the number of triangles plus the
//! size of the result, however many levels there are.

mod follow;
mod periodic;

pub use epure_mesh::{Diagonals, Mesh, Surface};

use crate::draft::{Draft, Margin};
use crate::levels::Scale;
use crate::paths::signed_area;
use crate::{Contours, Error, Grid, Levels, Lines, Point, Ties};
use follow::{Follower, crossing_of};

/// The contours of a mesh, on each triangle of which the surface is a plane.
///
/// # Errors
/// If the levels are unusable, or the result would pass [`MAX_VERTICES`](crate::MAX_VERTICES).
pub fn contours(mesh: &Mesh, levels: &Levels) -> Result<Contours, Error> {
    if let Some(period) = levels.period() {
        return periodic::contours(mesh, levels, period);
    }
    let (scale, margin) = resolve(levels, mesh.bounds())?;
    trace(mesh, mesh.points(), scale, &margin)
}

/// The contours of a mesh whose points have the heights of `points`.
fn trace(
    mesh: &Mesh,
    points: &[[f64; 3]],
    scale: Scale,
    margin: &Margin,
) -> Result<Contours, Error> {
    let mut draft = Draft::new(scale.clone());
    let follower = Follower::new(points, mesh.triangles(), |side| mesh.twin(side), &scale);
    follower.trace(margin, |level, trail| {
        draft.push_marked_line(level, &trail.points, &trail.delicate)
    })?;
    for ring in mesh.boundary() {
        let corners = ring.iter().map(|&point| points[point as usize]);
        for (from, to) in corners.clone().zip(corners.cycle().skip(1)) {
            draft.push_outline_edge([from[0], from[1]], from[2], [to[0], to[1]], to[2]);
        }
    }
    Ok(draft.finish())
}

/// The level curves of a surface in space, seen from above.
///
/// Each is followed from a triangle to its neighbour, so parts that touch or overhang stay apart,
/// and every curve of a closed surface is closed. The solid lies on its left: a clockwise curve
/// rings a hole. Curves of different levels may cross in plan, so the result has no domain and no
/// bands.
///
/// # Errors
/// As for [`contours`], and if the levels have a period.
pub fn slices(surface: &Surface, levels: &Levels) -> Result<Contours, Error> {
    levels.refuse_period("a surface that overhangs")?;
    let (scale, margin) = resolve(levels, surface.bounds())?;
    let mut lines = Lines::default();
    let mut kept = Vec::new();
    let follower = Follower::new(
        surface.points(),
        surface.triangles(),
        |side| surface.twin(side),
        &scale,
    );
    follower.trace(&margin, |level, trail| {
        let line = without_spikes(&trail.points, &mut kept);
        if line.len() > 1 {
            let is_clockwise = line.first() == line.last() && signed_area(line) < 0.0;
            lines.push(scale.values[level], line, is_clockwise);
        }
    })?;
    Ok(Contours {
        scale,
        lines,
        ..Contours::default()
    })
}

/// The pieces of one level, a triangle at a time and in no useful order.
///
/// This needs no adjacency and allocates nothing, which suits a screen or triangles that stream
/// past. Each triangle is three `[x, y, z]` corners, either way round; one with a missing height
/// gives nothing. Higher ground lies on the left of each piece, and neighbours end at identical
/// points. Unlike [`contours`], it keeps an edge that lies at the level with the other side of the
/// level on both hands, or on the outline.
pub fn segments(
    triangles: impl IntoIterator<Item = [[f64; 3]; 3]>,
    level: f64,
    ties: Ties,
) -> impl Iterator<Item = [[f64; 2]; 2]> {
    triangles
        .into_iter()
        .filter(|corners| corners.as_flattened().iter().all(|v| v.is_finite()))
        .filter_map(move |[a, b, c]| {
            let sides = [(a, b), (b, c), (c, a)];
            let is_above = |p: [f64; 3]| ties.is_above(p[2], level);
            let (high, low) = sides
                .into_iter()
                .find(|&(from, to)| is_above(from) && !is_above(to))?;
            let start = crossing_of(low, high, level);
            let (low, high) = sides
                .into_iter()
                .find(|&(from, to)| !is_above(from) && is_above(to))?;
            let end = crossing_of(low, high, level);
            let is_clockwise = signed_area(&[a, b, c, a].map(|p| [p[0], p[1]])) < 0.0;
            (start != end).then_some(if is_clockwise {
                [end, start]
            } else {
                [start, end]
            })
        })
}

/// Splits each cell of a grid into two triangles. That leaves no saddle to decide.
///
/// # Errors
/// If the grid has no three neighbouring samples, or too many for a mesh.
pub fn split_grid(grid: &Grid<'_>, diagonals: Diagonals) -> Result<Mesh, epure_mesh::Error> {
    Mesh::from_grid(grid.columns(), grid.rows(), diagonals, |column, row| {
        let [x, y] = grid.point(column, row);
        [x, y, grid.value(column, row).unwrap_or(f64::NAN)]
    })
}

fn resolve(levels: &Levels, bounds: [[f64; 3]; 2]) -> Result<(Scale, Margin), Error> {
    let scale = levels.resolve(Some(bounds.map(|corner| corner[2])))?;
    let margin = Margin::new(bounds.map(|[x, y, _]| [x, y]), &scale);
    Ok((scale, margin))
}

/// A line without its repeated points and the stretches that it runs there and back.
fn without_spikes<'a>(line: &[Point], kept: &'a mut Vec<Point>) -> &'a [Point] {
    kept.clear();
    for &point in line {
        match kept[..] {
            [.., last] if last == point => {}
            [.., before, _] if before == point => kept.truncate(kept.len() - 1),
            _ => kept.push(point),
        }
    }
    let mut rest = &kept[..];
    while let [first, second, .., last_but_one, last] = rest
        && (first, second) == (last, last_but_one)
    {
        rest = &rest[1..rest.len() - 1];
    }
    rest
}

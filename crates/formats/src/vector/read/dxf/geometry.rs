//! The geometry of single entities.

use std::f64::consts::TAU;

use super::super::curves::{self, angles, arc_to};
use super::super::features::{Feature, Vertex};
use super::frame::{Frame, cross};
use super::groups::Record;

/// In the world's coordinates, with 0 for a missing height. Nothing, for a kind that is not read.
pub(super) fn of(entity: &Record<'_>, parts: &[Record<'_>]) -> Option<Feature> {
    let mut shape = Feature::default();
    let corners = |order: [i32; 4]| {
        let given = order.into_iter().filter(|&it| entity.number(it).is_some());
        face(given.map(|code| entity.point(code)))
    };
    let is_in_world = match entity.kind {
        "POINT" | "LINE" | "3DFACE" | "ELLIPSE" | "SPLINE" | "MTEXT" | "LEADER" => true,
        "POLYLINE" => entity.has_flag(8 | 16 | 64),
        _ => false,
    };
    match entity.kind {
        "POINT" | "TEXT" | "MTEXT" | "ATTRIB" => shape.points.push(entity.point(10)),
        "LINE" => shape.lines.push(vec![entity.point(10), entity.point(11)]),
        "LEADER" => shape.lines.push(plain_points(entity, 10)),
        "LWPOLYLINE" => {
            let elevation = entity.number(38).unwrap_or(0.0);
            let vertices = entity.points(10, 42).into_iter();
            let raised = vertices.map(|([x, y, _], bulge)| ([x, y, elevation], bulge));
            shape
                .lines
                .push(bulging(raised.collect(), entity.has_flag(1)));
        }
        "POLYLINE" => polyline(entity, parts, &mut shape)?,
        "3DFACE" => shape.polygons.push(corners([10, 11, 12, 13])),
        "SOLID" | "TRACE" => shape.polygons.push(corners([10, 11, 13, 12])),
        "CIRCLE" | "ARC" => {
            let radius = entity.number(40)?;
            let ends = [50, 51].map(|code| entity.number(code).unwrap_or(0.0).to_radians());
            let axes = [[radius, 0.0, 0.0], [0.0, radius, 0.0]];
            shape.lines.push(oval(entity.point(10), axes, ends));
        }
        "ELLIPSE" => {
            let (major, ratio) = (entity.point(11), entity.number(40)?);
            let minor = cross(Frame::of(entity).normal(), major).map(|it| it * ratio);
            let ends = [41, 42].map(|code| entity.number(code).unwrap_or(0.0));
            shape
                .lines
                .push(oval(entity.point(10), [major, minor], ends));
        }
        "SPLINE" => shape.lines.push(spline(entity)?),
        _ => return None,
    }
    if !is_in_world {
        let frame = Frame::of(entity);
        shape
            .vertices_mut()
            .for_each(|it| *it = frame.in_world(*it));
    }
    Some(shape)
}

fn plain_points(entity: &Record<'_>, code: i32) -> Vec<Vertex> {
    entity.points(code, 0).iter().map(|it| it.0).collect()
}

/// A triangle repeats its last corner.
fn face(corners: impl Iterator<Item = Vertex>) -> Vec<Vec<Vertex>> {
    let mut ring = Vec::from_iter(corners);
    ring.extend(ring.first().copied());
    ring.dedup();
    vec![ring]
}

/// A bulge is the tangent of a quarter of the arc to the next vertex.
fn bulging(vertices: Vec<(Vertex, f64)>, is_closed: bool) -> Vec<Vertex> {
    let is_open = |first: &&(Vertex, f64)| vertices.last().is_some_and(|it| it.0 != first.0);
    let closing = vertices.first().filter(|_| is_closed).filter(is_open);
    let (mut path, mut bulge) = (Vec::new(), 0.0_f64);
    for &(vertex, next) in vertices.iter().chain(closing) {
        arc_to(&mut path, vertex, 4.0 * bulge.atan());
        bulge = next;
    }
    path
}

/// The part of an ellipse between two angles, or all of it if they are the same.
fn oval(centre: Vertex, [major, minor]: [Vertex; 2], [start, end]: [f64; 2]) -> Vec<Vertex> {
    let sweep = Some((end - start).rem_euclid(TAU)).filter(|it| (1e-9..TAU - 1e-6).contains(it));
    let at =
        |angle: f64| [0, 1, 2].map(|k| centre[k] + major[k] * angle.cos() + minor[k] * angle.sin());
    let mut path = Vec::from_iter(angles(start, sweep.unwrap_or(TAU)).map(at));
    if sweep.is_none() {
        path.pop();
        path.push(at(start));
    }
    path
}

fn spline(entity: &Record<'_>) -> Option<Vec<Vertex>> {
    let weights = entity.numbers(41).chain(std::iter::repeat(1.0));
    let controls = plain_points(entity, 10).into_iter().zip(weights);
    let controls = Vec::from_iter(controls.map(|([x, y, z], weight)| [x, y, z, weight]));
    let (degree, knots) = (entity.number(71).unwrap_or(3.0), entity.numbers(40));
    let mut path = curves::spline(degree as usize, &Vec::from_iter(knots), &controls);
    if path.is_none() {
        let mut fitted = plain_points(entity, 11);
        fitted.extend(fitted.first().copied().filter(|_| entity.has_flag(1)));
        path = Some(curves::through(&fitted));
    }
    let mut path = path.filter(|it| it.len() > 1)?;
    // Rounding parts the ends of one that is closed.
    let (first, last) = (path[0], path.len() - 1);
    if (0..3).all(|k| (path[last][k] - first[k]).abs() <= 1e-12 * (1.0 + first[k].abs())) {
        path[last] = first;
    }
    Some(path)
}

fn polyline(entity: &Record<'_>, parts: &[Record<'_>], shape: &mut Feature) -> Option<()> {
    let vertices = || parts.iter().filter(|it| it.kind == "VERTEX");
    if entity.has_flag(64) {
        let corners = vertices().filter(|it| it.has_flag(64));
        let corners = Vec::from_iter(corners.map(|it| it.point(10)));
        for record in vertices().filter(|it| !it.has_flag(64)) {
            // A negative number only hides an edge.
            let numbers = (71..=74).filter_map(|code| record.number(code));
            let places = numbers.filter_map(|it| (it.abs() as usize).checked_sub(1));
            let own: Option<Vec<_>> = places.map(|it| corners.get(it).copied()).collect();
            shape.polygons.push(face(own?.into_iter()));
        }
        return Some(());
    }
    // The frame of a fitted spline is listed among the vertices, and is not drawn.
    let drawn = vertices().filter(|it| !it.has_flag(16));
    let mut vertices = Vec::from_iter(drawn.map(|it| (it.point(10), it.number(42).unwrap_or(0.0))));
    if entity.has_flag(16) {
        return mesh(entity, &vertices, shape);
    }
    if let Some(elevation) = entity
        .number(30)
        .filter(|&it| it != 0.0 && !entity.has_flag(8))
    {
        vertices.iter_mut().for_each(|it| it.0[2] = elevation);
    }
    shape.lines.push(bulging(vertices, entity.has_flag(1)));
    Some(())
}

/// The quadrilaterals of a mesh in rows, which may be closed either way.
fn mesh(entity: &Record<'_>, vertices: &[(Vertex, f64)], shape: &mut Feature) -> Option<()> {
    let size = |codes: [i32; 2]| codes.map(|it| entity.number(it).unwrap_or(0.0) as usize);
    let fits = |[rows, columns]: &[usize; 2]| {
        !vertices.is_empty() && rows.checked_mul(*columns) == Some(vertices.len())
    };
    let [rows, columns] = [[71, 72], [73, 74]].map(size).into_iter().find(fits)?;
    for row in 0..rows - usize::from(!entity.has_flag(1)) {
        for column in 0..columns - usize::from(!entity.has_flag(32)) {
            let at = |[down, across]: [usize; 2]| {
                vertices[(row + down) % rows * columns + (column + across) % columns].0
            };
            let corners = [[0, 0], [0, 1], [1, 1], [1, 0]].into_iter().map(at);
            shape.polygons.push(face(corners));
        }
    }
    Some(())
}

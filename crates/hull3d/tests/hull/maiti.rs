//! D. Maïti's CONVESP (Les cahiers de l'analyse des données 4, 1979), in exact integers.
//!
//! The three outlines give the first vertices, each with a supporting form. The view from a vertex
//! onto a plane parallel to its support is a polygon, whose corners are its neighbours; they are
//! supported and viewed in turn. It shares no code and no idea with Quickhull.

use std::collections::BTreeMap;

use num_bigint::{BigInt, Sign};

use crate::integers::{Vector, add, cross, dot, is_zero, sub, times};

/// The paper's results, for a cloud that is not flat.
pub struct Convesp {
    /// The outline from +x, +y and +z, anticlockwise.
    pub outlines: [Vec<usize>; 3],
    /// Each vertex's neighbours, anticlockwise from outside.
    pub neighbours: BTreeMap<usize, Vec<usize>>,
}

/// A point's image `(x / w, y / w)`, and the depth that chooses among equal images.
struct Image {
    point: usize,
    xyw: Vector,
    depth: BigInt,
}

pub fn convesp(points: &[Vector]) -> Convesp {
    let mut supports = BTreeMap::new();
    let outlines = [0, 1, 2].map(|axis| cylindrical_view(points, axis, &mut supports));
    let mut neighbours = BTreeMap::new();
    while let Some(&vertex) = supports
        .keys()
        .find(|vertex| !neighbours.contains_key(*vertex))
    {
        neighbours.insert(vertex, conic_view(points, vertex, &mut supports));
    }
    Convesp {
        outlines,
        neighbours,
    }
}

fn coordinate(axis: usize) -> Vector {
    [0, 1, 2].map(|other| BigInt::from(other == axis))
}

/// §3.2.
fn cylindrical_view(
    points: &[Vector],
    axis: usize,
    supports: &mut BTreeMap<usize, Vector>,
) -> Vec<usize> {
    let (a, b) = ((axis + 1) % 3, (axis + 2) % 3);
    let images = points.iter().enumerate().map(|(point, at)| Image {
        point,
        xyw: [at[a].clone(), at[b].clone(), 1.into()],
        depth: at[axis].clone(),
    });
    let corners = convap(images.collect());
    for (corner, line) in &corners {
        let form = add(
            &times(&coordinate(a), &line[0]),
            &times(&coordinate(b), &line[1]),
        );
        supports
            .entry(*corner)
            .or_insert_with(|| tilt(points, *corner, &form, &coordinate(axis)));
    }
    corners.into_iter().map(|(corner, _)| corner).collect()
}

/// §3.3.
fn conic_view(
    points: &[Vector],
    vertex: usize,
    supports: &mut BTreeMap<usize, Vector>,
) -> Vec<usize> {
    let support = supports[&vertex].clone();
    let (a, b) = choix(&support);
    let rays = points.iter().map(|at| sub(at, &points[vertex])).enumerate();
    let images = rays.filter(|(_, ray)| !is_zero(ray)).map(|(point, ray)| {
        let depth = dot(&support, &ray);
        assert_eq!(
            depth.sign(),
            Sign::Plus,
            "the reference's own support is strict"
        );
        Image {
            point,
            xyw: [ray[a].clone(), ray[b].clone(), depth.clone()],
            depth,
        }
    });
    let corners = convap(images.collect());
    for (corner, line) in &corners {
        let across = add(
            &times(&coordinate(a), &line[0]),
            &times(&coordinate(b), &line[1]),
        );
        let form = add(&across, &times(&support, &line[2]));
        supports
            .entry(*corner)
            .or_insert_with(|| tilt(points, *corner, &form, &support));
    }
    // The support points inward, so the paper's order is clockwise from outside.
    corners
        .into_iter()
        .rev()
        .map(|(corner, _)| corner)
        .collect()
}

/// §2.1: two coordinates that make a right-handed system with the form.
fn choix(form: &Vector) -> (usize, usize) {
    let axis = (0..3).max_by_key(|&axis| form[axis].magnitude()).unwrap();
    let (a, b) = ((axis + 1) % 3, (axis + 2) % 3);
    if form[axis].sign() == Sign::Plus {
        (a, b)
    } else {
        (b, a)
    }
}

/// The "basculement": `form` touches the cloud along a line, on which `vertex` is the deepest
/// point. Tilts it just enough to touch only there.
fn tilt(points: &[Vector], vertex: usize, form: &Vector, depth: &Vector) -> Vector {
    let rays = points.iter().map(|at| sub(at, &points[vertex]));
    let ratios = rays.filter_map(|ray| dot(depth, &ray).checked_div(&dot(form, &ray)));
    let weight = ratios.fold(BigInt::ZERO, BigInt::max) + 1;
    sub(&times(form, &weight), depth)
}

/// §2.3: the corners of a planar cloud, anticlockwise, each with a supporting line.
fn convap(images: Vec<Image>) -> Vec<(usize, Vector)> {
    let compare = |p: &Image, q: &Image, axis: usize| {
        (&p.xyw[axis] * &q.xyw[2]).cmp(&(&q.xyw[axis] * &p.xyw[2]))
    };
    let by_position = |p: &Image, q: &Image| compare(p, q, 0).then_with(|| compare(p, q, 1));
    let mut images = images;
    images.sort_by(|p, q| by_position(p, q).then_with(|| q.depth.cmp(&p.depth)));
    images.dedup_by(|p, q| by_position(p, q).is_eq());

    // Wrap the cloud. Along a line the sorted order is the order of position.
    let mut corners = vec![0];
    loop {
        let here = corners[corners.len() - 1];
        let further_right = |best: usize, other: usize| match dot(
            &cross(&images[here].xyw, &images[best].xyw),
            &images[other].xyw,
        )
        .sign()
        {
            Sign::Minus => other,
            Sign::NoSign if other.abs_diff(here) > best.abs_diff(here) => other,
            _ => best,
        };
        match (0..images.len())
            .filter(|&other| other != here)
            .reduce(further_right)
            .unwrap()
        {
            0 => break,
            next => corners.push(next),
        }
    }
    let at = |place: usize| &images[corners[place % corners.len()]];
    let side = |place: usize| cross(&at(place).xyw, &at(place + 1).xyw);
    (1..=corners.len())
        .map(|place| (at(place).point, add(&side(place - 1), &side(place))))
        .collect()
}

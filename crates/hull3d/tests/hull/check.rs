//! All that must hold of any hull, checked in exact integers.

use std::collections::BTreeSet;

use epure_hull3d::{Hull, Location, Viewpoint, Visibility};
use num_bigint::Sign;

use crate::integers::{Vector, cross, dot, is_zero, normal, sub, whole};
use crate::maiti::convesp;

/// A cycle, turned to start from its lowest entry.
pub fn from_lowest(mut cycle: Vec<usize>) -> Vec<usize> {
    let lowest = (0..cycle.len())
        .min_by_key(|&place| cycle[place])
        .unwrap_or(0);
    cycle.rotate_left(lowest);
    cycle
}

/// Vertices, edges and faces.
pub fn counts(hull: &Hull) -> [usize; 3] {
    [
        hull.vertices().len(),
        hull.edges().len(),
        hull.faces().len(),
    ]
}

/// Builds a hull and checks everything about it.
pub fn checked(points: &[[f64; 3]]) -> Hull {
    let hull = Hull::new(points).unwrap();
    let exact = whole(points);
    assert_eq!(hull.dimension(), dimension(&exact));
    check_points(&hull, points);
    check_supports(&hull, &exact);
    if hull.dimension() == 3 {
        check_faces(&hull, points, &exact);
        check_against_maiti(&hull, &exact);
    }
    for direction in [
        [1.0, 0.0, 0.0],
        [0.0, 0.0, -1.0],
        [1.0, 1.0, 0.0],
        [-1.0, 2.0, 1.0],
    ] {
        check_view(&hull, &exact, direction);
    }
    hull
}

fn dimension(exact: &[Vector]) -> usize {
    let mut rays = exact.iter().map(|point| sub(point, &exact[0]));
    let Some(first) = rays.find(|ray| !is_zero(ray)) else {
        return 0;
    };
    let Some(normal) = rays
        .by_ref()
        .map(|ray| cross(&first, &ray))
        .find(|it| !is_zero(it))
    else {
        return 1;
    };
    2 + usize::from(rays.any(|ray| dot(&normal, &ray).sign() != Sign::NoSign))
}

fn check_points(hull: &Hull, points: &[[f64; 3]]) {
    let mut all: Vec<usize> = hull
        .interior()
        .chain(hull.vertices().iter().copied())
        .collect();
    all.sort_unstable();
    assert!(all.into_iter().eq(0..points.len()));
    for (&vertex, position) in hull.vertices().iter().zip(hull.positions()) {
        assert_eq!(
            points.iter().position(|point| point == position),
            Some(vertex),
            "the first stands for all"
        );
        assert_eq!(hull.locate(*position), Location::Boundary);
    }
    assert!(points.iter().all(|&point| hull.contains(point)));
    let [vertices, edges, faces] = counts(hull);
    assert_eq!(
        vertices + faces - edges,
        if hull.dimension() == 3 { 2 } else { 1 },
        "Euler's relation"
    );
}

fn check_supports(hull: &Hull, exact: &[Vector]) {
    for &vertex in hull.vertices() {
        let Some(form) = hull.support(vertex) else {
            continue;
        };
        let form = &whole(&[form])[0];
        for ray in exact.iter().map(|point| sub(point, &exact[vertex])) {
            assert!(
                is_zero(&ray) || dot(form, &ray).sign() == Sign::Plus,
                "support at {vertex}"
            );
        }
    }
}

/// Each face is flat and strictly convex, has the whole cloud behind it, and meets each of its
/// neighbours along one edge.
fn check_faces(hull: &Hull, points: &[[f64; 3]], exact: &[Vector]) {
    let mut sides = BTreeSet::new();
    let mut touching = BTreeSet::new();
    for face in hull.faces() {
        let corners: Vec<usize> = face.vertices().collect();
        assert_eq!(corners, from_lowest(corners.clone()));
        let at = |place: usize| &exact[corners[place % corners.len()]];
        let outward = normal(at(0), at(1), at(2));
        for place in 0..corners.len() {
            assert_eq!(
                dot(&outward, &normal(at(place), at(place + 1), at(place + 2))).sign(),
                Sign::Plus
            );
            assert!(sides.insert([corners[place], corners[(place + 1) % corners.len()]]));
        }
        for (point, position) in exact.iter().enumerate() {
            let height = dot(&outward, &sub(position, at(0))).sign();
            assert_ne!(height, Sign::Plus, "{point} is outside {face:?}");
            if hull.vertex_index(point).is_some() {
                assert_eq!(height == Sign::NoSign, corners.contains(&point));
            }
            if height == Sign::NoSign {
                touching.insert(point);
            }
        }
    }
    let edges = hull.edges().map(|edge| edge.vertices());
    assert!(edges.clone().is_sorted());
    assert_eq!(sides, edges.flat_map(|[a, b]| [[a, b], [b, a]]).collect());
    for (point, &position) in points.iter().enumerate() {
        assert_eq!(
            hull.locate(position) == Location::Boundary,
            touching.contains(&point)
        );
    }
}

fn check_against_maiti(hull: &Hull, exact: &[Vector]) {
    let reference = convesp(exact);
    assert!(reference.neighbours.keys().eq(hull.vertices()));
    for (vertex, around) in reference.neighbours {
        assert_eq!(Vec::from_iter(hull.neighbours(vertex)), from_lowest(around));
    }
    for (axis, outline) in reference.outlines.into_iter().enumerate() {
        let from = Viewpoint::new([0, 1, 2].map(|other| f64::from(other == axis))).unwrap();
        assert_eq!(hull.view(from).outline(), from_lowest(outline));
    }
}

fn check_view(hull: &Hull, exact: &[Vector], direction: [f64; 3]) {
    let view = hull.view(Viewpoint::new(direction).unwrap());
    let toward = &whole(&[direction])[0];
    let turn =
        |a: usize, b: usize, c: usize| dot(&normal(&exact[a], &exact[b], &exact[c]), toward).sign();

    let outline = view.outline();
    let corner = |place: usize| outline[place % outline.len()];
    for place in 0..outline.len() {
        let (a, b) = (corner(place), corner(place + 1));
        assert!((0..exact.len()).all(|point| turn(a, b, point) != Sign::Minus));
        assert!(outline.len() < 3 || turn(a, b, corner(place + 2)) == Sign::Plus);
        for ray in exact.iter().map(|point| sub(point, &exact[a])) {
            let same_image = is_zero(&cross(&ray, toward));
            assert!(same_image || outline.len() > 1);
            assert!(
                !same_image || dot(&ray, toward).sign() != Sign::Plus,
                "the nearer is listed"
            );
        }
    }

    let mut outline_ends = Vec::new();
    for (edge, visibility) in view.edges() {
        let [a, b] = edge.vertices();
        let facings = edge.faces().map(|faces| {
            faces.map(|face| {
                face.triangles()
                    .map(|[a, b, c]| turn(a, b, c))
                    .next()
                    .unwrap()
            })
        });
        assert_eq!(
            visibility == Visibility::Hidden,
            facings == Some([Sign::Minus; 2])
        );
        assert_eq!(
            visibility == Visibility::Seen,
            facings == Some([Sign::Plus; 2])
        );
        if visibility == Visibility::Outline {
            outline_ends.extend([a, b]);
        }
    }
    // The edges of the outline run through its corners: once round, or from end to end.
    for corner in outline {
        let meeting = outline_ends.iter().filter(|&end| end == corner).count();
        assert_eq!(meeting, (outline.len() - 1).min(2));
    }
}

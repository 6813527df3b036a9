//! Where the user's paths meet without a common vertex, as traced ones never do.

use super::vector::{normaliser, rounding_margin, squared_distance};
use crate::box_tree::BoxTree;
use crate::rect::Rect;
use crate::{Point, exact, hash};

/// The edges that cross, touch or overlap another away from their ends, or that one path runs
/// twice. Each is the numbers of its two `vertices`, the lower first.
///
/// While these stay as they are, so does every contact, and the rest is a planar graph.
pub(super) fn edges_in_contact<'a>(
    vertices: &[Point],
    paths: impl Iterator<Item = &'a [u32]>,
) -> Vec<[u32; 2]> {
    let (mut edges, mut found) = (Vec::new(), Vec::new());
    // For each edge, the last path that ran along it.
    let mut users = hash::Map::default();
    for (index, path) in (0_u32..).zip(paths) {
        for &[from, to] in path.array_windows() {
            let edge = [from.min(to), from.max(to)];
            match users.insert(edge, index) {
                None => edges.push(edge),
                Some(user) if user == index => found.push(edge),
                Some(_) => {}
            }
        }
        // A lone point can lie on an edge too.
        if let [point] = *path
            && users.insert([point; 2], index).is_none()
        {
            edges.push([point; 2]);
        }
    }

    // Each axis is rounded on its own scale.
    let Rect { low, high } = Rect::around(vertices, 0.0);
    let scale = [0, 1].map(|k| normaliser(low[k].abs().max(high[k].abs())));
    let scaled = |point: Point| [point[0] * scale[0], point[1] * scale[1]];
    let margin = rounding_margin(&[low, high].map(scaled));
    let ends = |edge: [u32; 2]| edge.map(|vertex| scaled(vertices[vertex as usize]));
    // A vertex that was computed to lie on an edge misses it by rounding.
    let ends_on = |edge: [Point; 2], [a, b]: [Point; 2]| {
        let lies_on = |end| end != a && end != b && squared_distance(end, a, b) <= margin * margin;
        edge.into_iter().any(lies_on)
    };

    let mut in_contact = vec![false; edges.len()];
    let boxes = edges.iter().map(|&edge| Rect::around(&ends(edge), margin));
    BoxTree::<8>::new(boxes.zip(0..)).pairs(&mut |first, second| {
        let (first, second) = (first as usize, second as usize);
        if in_contact[first] && in_contact[second] {
            return;
        }
        let (a, b) = (ends(edges[first]), ends(edges[second]));
        let joined = a.iter().any(|end| b.contains(end));
        if ends_on(a, b) || ends_on(b, a) || (!joined && exact::cross(a, b)) {
            (in_contact[first], in_contact[second]) = (true, true);
        }
    });
    let marked = edges.into_iter().zip(in_contact);
    found.extend(marked.filter_map(|(edge, marked)| marked.then_some(edge)));
    found
}

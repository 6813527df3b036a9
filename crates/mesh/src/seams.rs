//! Mends and checks the boundary of given triangles.
//!
//! Adjacency alone misses two faults: a corner that hangs in the middle of a neighbour's edge,
//! which leaves a slit of no width, and parts that lie over one another without sharing an edge.
//! Both show in a triangulation of the boundary alone.

use std::collections::BTreeMap;

use spade::Triangulation;
use spade::handles::FixedVertexHandle;

use crate::constraints::{Network, Role, Segment};
use crate::geometry::{distance2, orient, xy};
use crate::{Error, Mesh};

/// Splits each triangle at the corners that hang on its edges, and refuses overlaps.
/// `network` triangulates the points of the boundary, whose vertices are `handles`.
pub(crate) fn close(
    mesh: Mesh,
    mut network: Network,
    handles: &[FixedVertexHandle],
) -> Result<Mesh, Error> {
    let rim: Vec<usize> = mesh.rim().collect();
    for (index, &side) in (0..).zip(&rim) {
        let edge = mesh.ends(side);
        let segment = Segment {
            ends: edge.map(|end| mesh.point(end)),
            role: Role::Fence(index),
        };
        network.force(edge.map(|end| handles[end as usize]), segment)?;
        if let Some(&crossing) = network.points.get(mesh.points.len()) {
            return Err(Error::Overlap { at: xy(crossing) });
        }
    }
    // How many more boundary sides run up each edge than down it, and the points on each side.
    let mut flows: BTreeMap<[u32; 2], i32> = BTreeMap::new();
    let mut hanging: BTreeMap<usize, Vec<u32>> = BTreeMap::new();
    for (
        edge,
        Segment {
            ends: [from, _],
            role,
        },
    ) in network.edges()
    {
        let Role::Fence(index) = role else { continue };
        let side = rim[index as usize];
        let [low, high] = edge.map(|end| distance2(from, mesh.point(end)));
        *flows.entry(edge).or_default() += if low < high { 1 } else { -1 };
        for point in edge
            .into_iter()
            .filter(|end| !mesh.ends(side).contains(end))
        {
            hanging.entry(side).or_default().push(point);
        }
    }
    check_cover(&network, &flows)?;
    if hanging.is_empty() {
        Ok(mesh)
    } else {
        split(mesh, hanging)
    }
}

/// Refuses a boundary that winds twice round some place.
fn check_cover(network: &Network, flows: &BTreeMap<[u32; 2], i32>) -> Result<(), Error> {
    let mut seen = vec![false; network.cdt.num_all_faces()];
    let mut front: Vec<_> = network
        .cdt
        .convex_hull()
        .map(|edge| (edge.rev(), 0))
        .collect();
    while let Some((entry, outside)) = front.pop() {
        if entry.is_outer_edge() || std::mem::replace(&mut seen[entry.face().fix().index()], true) {
            continue;
        }
        let [a, b] = entry.vertices().map(|v| v.data().point);
        let flow = flows.get(&[a.min(b), a.max(b)]).copied().unwrap_or(0);
        let cover = outside + if a < b { flow } else { -flow };
        if cover > 1 {
            return Err(Error::Overlap {
                at: entry.from().data().at,
            });
        }
        front.extend([(entry.next().rev(), cover), (entry.prev().rev(), cover)]);
    }
    Ok(())
}

/// Replaces each triangle that has points on its sides by triangles that have them as corners.
fn split(mesh: Mesh, mut hanging: BTreeMap<usize, Vec<u32>>) -> Result<Mesh, Error> {
    let mut triangles = Vec::with_capacity(mesh.triangles.len() + hanging.len());
    for (triangle, &corners) in mesh.triangles.iter().enumerate() {
        let mut parts = vec![corners];
        for side in 3 * triangle..3 * triangle + 3 {
            let Some(mut points) = hanging.remove(&side) else {
                continue;
            };
            let [from, to] = mesh.ends(side);
            let reach = |&point: &u32| distance2(mesh.point(from), mesh.point(point));
            points.sort_by(|a, b| reach(a).total_cmp(&reach(b)));
            points.dedup();
            let holds_side = |part: &[u32; 3]| part.contains(&from) && part.contains(&to);
            let Some(place) = parts.iter().position(holds_side) else {
                continue;
            };
            let apex = parts
                .swap_remove(place)
                .into_iter()
                .find(|&c| c != from && c != to)
                .unwrap_or(from);
            let chain = [&[from][..], &points, &[to]].concat();
            parts.extend(chain.windows(2).map(|ends| [ends[0], ends[1], apex]));
        }
        parts.retain(|&[a, b, c]| orient(mesh.point(a), mesh.point(b), mesh.point(c)) > 0.0);
        triangles.extend(parts);
    }
    let Mesh {
        points,
        sources,
        warnings,
        ..
    } = mesh;
    Ok(Mesh {
        sources,
        warnings,
        ..Mesh::connect(points, triangles)?
    })
}

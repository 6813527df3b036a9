//! Cuts a mesh along a boundary without changing its surface.

use spade::Triangulation;

use crate::adjacency::in_point_order;
use crate::constraints::{Network, Role, Segment};
use crate::geometry::{Point, blend, checked, foot, weights, xy};
use crate::locate::Locator;
use crate::{Error, Mesh, delaunay};

/// One ring of a boundary.
#[derive(Debug, Clone)]
pub(crate) struct Ring {
    pub points: Vec<[f64; 2]>,
    pub kind: RingKind,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum RingKind {
    /// Keeps its inside, as does any other shell.
    Shell,
    /// Cuts its inside from the shell before it, or from everything if there is none.
    Hole,
    /// Cuts away its outside. It comes before all shells.
    Window,
    /// With the others, keeps what they enclose an odd number of times. It comes with no other kind.
    Domain,
}

/// A mesh and the boundary that cut it. Curved surfaces are fitted to this mesh, since the heights
/// along the cut are not data.
#[derive(Debug, Clone)]
pub(crate) struct Uncut {
    pub mesh: Mesh,
    pub boundary: Vec<Ring>,
}

/// The part of a mesh inside a boundary.
pub(crate) fn clip(mesh: Mesh, boundary: Vec<Ring>) -> Result<Mesh, Error> {
    let mut network = pin(&mesh)?;
    for (index, ring) in (0..).zip(&boundary) {
        let mut vertices = Vec::with_capacity(ring.points.len());
        for &[x, y] in &ring.points {
            let p = checked([x, y, f64::NAN])?;
            vertices.push((network.vertex(p)?, p));
        }
        for (from, to) in vertices.iter().zip(vertices.iter().cycle().skip(1)) {
            network.force(
                [from.0, to.0],
                Segment {
                    ends: [from.1, to.1],
                    role: Role::Fence(index),
                },
            )?;
        }
    }
    let faces = faces_inside(&network, &boundary);
    if faces.is_empty() {
        return Err(Error::OutsideBoundary);
    }
    let points = drape(&network, &faces, &mesh);
    let creases = network.creases();
    drop(network);
    let triangles = in_point_order(&faces, points.len());
    let mut cut = Mesh::connect(points, triangles)?;
    cut.peel_slivers().map_err(|_| Error::OutsideBoundary)?;
    Ok(Mesh {
        creases,
        sources: mesh.sources.clone(),
        warnings: mesh.warnings.clone(),
        uncut: Some(Box::new(Uncut { mesh, boundary })),
        ..cut
    })
}

/// A triangulation in which every edge of the mesh is forced, so that none can flip.
fn pin(mesh: &Mesh) -> Result<Network, Error> {
    let (mut network, handles) =
        Network::of_points(mesh, mesh.triangles.as_flattened().iter().copied())?;
    for side in (0..mesh.twins.len()).filter(|&side| side < mesh.twins[side] as usize) {
        let edge = mesh.ends(side);
        let role = if mesh.twin(side).is_some() {
            Role::Inner
        } else {
            Role::Rim
        };
        let roles = [Some(role), mesh.is_crease(edge).then_some(Role::Crease)];
        let ends = edge.map(|end| handles[end as usize]);
        if !roles
            .into_iter()
            .flatten()
            .all(|role| network.force_exactly(ends, role))
        {
            return Err(Error::Overlap {
                at: xy(mesh.point(edge[0])),
            });
        }
    }
    Ok(network)
}

/// Which closed lines a face lies within: each is entered or left by crossing it.
#[derive(Debug, Clone)]
struct Region {
    in_mesh: bool,
    /// Rings of the boundary, in ascending order.
    rings: Vec<u32>,
}

impl Region {
    fn cross(&mut self, role: Role) {
        match role {
            Role::Rim => self.in_mesh ^= true,
            Role::Fence(ring) => match self.rings.binary_search(&ring) {
                Ok(place) => drop(self.rings.remove(place)),
                Err(place) => self.rings.insert(place, ring),
            },
            Role::Crease | Role::Inner => {}
        }
    }

    /// `shells` gives the outline that each ring is or belongs to, if any.
    fn is_kept(&self, shells: &[Option<u32>]) -> bool {
        let shell_of = |&ring: &u32| shells[ring as usize];
        let in_common_hole = self.rings.iter().any(|ring| shell_of(ring).is_none());
        let mut polygons = self.rings.chunk_by(|a, b| shell_of(a) == shell_of(b));
        let in_polygon =
            polygons.any(|rings| matches!(rings, [only] if shell_of(only) == Some(*only)));
        let unbounded = shells.last() == Some(&None);
        self.in_mesh && !in_common_hole && (in_polygon || unbounded)
    }
}

/// The faces inside both the mesh and the boundary, found by flooding in from the outside.
fn faces_inside(network: &Network, boundary: &[Ring]) -> Vec<[u32; 3]> {
    let mut shell = None;
    let shells: Vec<Option<u32>> = (0..)
        .zip(boundary)
        .map(|(index, ring)| {
            shell = if ring.kind == RingKind::Shell {
                Some(index)
            } else {
                shell
            };
            shell
        })
        .collect();
    let cdt = &network.cdt;
    let mut seen = vec![false; cdt.num_all_faces()];
    let mut faces = Vec::new();
    // A window is a hole that holds the outside.
    let windows = (0..)
        .zip(boundary)
        .filter(|(_, ring)| ring.kind == RingKind::Window);
    let outside = Region {
        in_mesh: false,
        rings: windows.map(|(index, _)| index).collect(),
    };
    // Regions still to flood, each with the edge that leads into it.
    let mut gates: Vec<_> = cdt
        .convex_hull()
        .map(|edge| (edge.rev(), outside.clone()))
        .collect();
    while let Some((gate, mut region)) = gates.pop() {
        let points = |edge: spade::handles::DirectedEdgeHandle<'_, delaunay::Vertex, _, _, _>| {
            edge.vertices().map(|v| v.data().point)
        };
        network
            .roles(points(gate))
            .for_each(|role| region.cross(role));
        let is_kept = match boundary[0].kind {
            RingKind::Domain => region.in_mesh && region.rings.len() % 2 == 1,
            _ => region.is_kept(&shells),
        };
        let mut inside = vec![gate];
        while let Some(entry) = inside.pop() {
            let Some(face) = entry.face().as_inner() else {
                continue;
            };
            if std::mem::replace(&mut seen[face.fix().index()], true) {
                continue;
            }
            if is_kept {
                faces.push(face.vertices().map(|v| v.data().point));
            }
            for edge in [entry.next().rev(), entry.prev().rev()] {
                if network
                    .roles(points(edge))
                    .any(|role| matches!(role, Role::Rim | Role::Fence(_)))
                {
                    gates.push((edge, region.clone()));
                } else {
                    inside.push(edge);
                }
            }
        }
    }
    faces
}

/// The points of the network, where those that the cut added have their heights on the mesh.
fn drape(network: &Network, faces: &[[u32; 3]], mesh: &Mesh) -> Vec<Point> {
    let mut points = network.points.clone();
    let is_new = |point: u32| point as usize >= mesh.points.len();
    // On an edge only its two ends may count, or a level edge would not stay level.
    for (edge, Segment { ends: [a, b], role }) in network.edges() {
        for end in edge
            .into_iter()
            .filter(|&end| is_new(end) && !matches!(role, Role::Fence(_)))
        {
            points[end as usize][2] = foot(a, b, points[end as usize])[2];
        }
    }
    let locator = Locator::new(mesh);
    for &corner in faces.as_flattened() {
        let p = &mut points[corner as usize];
        if p[2].is_nan() {
            let corners = mesh.corners(locator.nearest(mesh, xy(*p)));
            p[2] = blend(corners.map(|c| c[2]), weights(corners, xy(*p)));
        }
    }
    points
}

//! Derives the piece of surface in a cell from the sides of its corners.
//!
//! Each face is contoured as a cell in the plane would be. The segments join into rings round the
//! cell, and each ring is filled as a cone. A cell is convex, so a ray from the cone's apex meets
//! its hull only once more, and the cone cannot cross itself. The apex is a vertex of the ring that
//! shares a face with none but its two neighbours; failing that, it is a new one inside the cell.
//! The rings of one cell have convex hulls that do not overlap.
//!
//! Corner `x + 2y + 4z` lies at `(x, y, z)`.

use std::cmp::Reverse;
use std::sync::LazyLock;

use crate::vector::{Point, length, mean, minus};

/// The corners of each face, anticlockwise from outside. Face `2 * axis + end` is square to `axis`.
pub(crate) const FACES: [[u8; 4]; 6] = [
    [0, 4, 6, 2],
    [1, 3, 7, 5],
    [0, 1, 5, 4],
    [2, 6, 7, 3],
    [0, 2, 3, 1],
    [4, 5, 7, 6],
];

/// The four edges along x, then those along y and z at the cell's near end, then at its far end.
pub(crate) const EDGES: [[u8; 2]; 12] = [
    [0, 1],
    [2, 3],
    [4, 5],
    [6, 7],
    [0, 2],
    [4, 6],
    [0, 4],
    [2, 6],
    [1, 3],
    [5, 7],
    [1, 5],
    [3, 7],
];

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Corner {
    Low,
    Tie,
    High,
    Missing,
}

/// A vertex between two corners, the lesser first; or on a tie, if they are the same.
pub(crate) type Node = [u8; 2];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fill {
    /// Triangles from the ring's first vertex.
    Fan,
    /// Triangles from the mean of its vertices.
    Cone,
    /// A fan of ties that lies in this face.
    Flat(usize),
}

/// A ring, which runs anticlockwise seen from the low side, and how it is filled.
#[derive(Debug, Clone)]
pub(crate) struct Disc {
    pub ring: Vec<Node>,
    pub fill: Fill,
}

/// All that decides the shape of the surface in a cell.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Case {
    /// At most one is missing.
    pub corners: [Corner; 8],
    /// A bit for each ambiguous face across which the high corners are joined.
    pub joined: u8,
}

impl Case {
    fn is(&self, corner: u8, side: Corner) -> bool {
        self.corners[usize::from(corner)] == side
    }

    /// The high and the low corners of a face, if it is ambiguous.
    pub fn diagonals(&self, face: usize) -> Option<[[u8; 2]; 2]> {
        let [a, b, c, d] = FACES[face];
        if FACES[face].iter().any(|&it| self.is(it, Corner::Missing)) {
            return None;
        }
        match FACES[face].map(|corner| self.is(corner, Corner::High)) {
            [true, false, true, false] => Some([[a, c], [b, d]]),
            [false, true, false, true] => Some([[b, d], [a, c]]),
            _ => None,
        }
    }

    /// The cell's faces without a missing corner, and then the triangle that cuts it off.
    fn faces(&self) -> Vec<Vec<u8>> {
        let is_there = |&corner: &u8| !self.is(corner, Corner::Missing);
        let kept = |face: [u8; 4]| face.into_iter().filter(is_there).collect();
        let mut faces = Vec::from(FACES.map(kept));
        if let Some(missing) = (0..8_u8).find(|corner| !is_there(corner)) {
            let turn = [[1, 4, 2], [1, 2, 4]][missing.count_ones() as usize % 2];
            faces.push(turn.map(|step| missing ^ step).to_vec());
        }
        faces
    }

    /// The contours of all faces, each from one edge to another, as a high and a low corner.
    fn segments(&self, faces: &[Vec<u8>]) -> Vec<[[u8; 2]; 2]> {
        let mut segments = Vec::new();
        for (number, face) in faces.iter().enumerate() {
            let sides = (0..face.len()).map(|at| [face[at], face[(at + 1) % face.len()]]);
            let is_high = |corner| self.is(corner, Corner::High);
            let crossed: Vec<_> = sides.filter(|&[a, b]| is_high(a) != is_high(b)).collect();
            let step = if self.joined >> number & 1 == 1 { 3 } else { 1 };
            for (at, &[from, to]) in crossed.iter().enumerate() {
                if is_high(to) {
                    segments.push([[to, from], crossed[(at + step) % crossed.len()]]);
                }
            }
        }
        segments
    }

    fn node(&self, [high, low]: [u8; 2]) -> Node {
        if self.is(low, Corner::Tie) {
            [low, low]
        } else {
            [high.min(low), high.max(low)]
        }
    }

    pub fn discs(&self) -> Vec<Disc> {
        let faces = self.faces();
        let mut segments = self.segments(&faces);
        let mut discs = Vec::new();
        while let Some([start, mut end]) = segments.pop() {
            let mut ring = vec![self.node(start)];
            while let Some(next) = segments.iter().position(|segment| segment[0] == end) {
                ring.push(self.node(end));
                end = segments.remove(next)[1];
            }
            discs.extend(
                loops(ring)
                    .into_iter()
                    .filter_map(|ring| fill(ring, &faces)),
            );
        }
        discs
    }
}

/// Cuts a ring wherever it comes back to a tie, and keeps the loops that have an area.
fn loops(ring: Vec<Node>) -> Vec<Vec<Node>> {
    let (mut loops, mut path) = (Vec::new(), Vec::new());
    for node in ring {
        if let Some(before) = path.iter().position(|&it| it == node) {
            loops.push(path.split_off(before));
        }
        path.push(node);
    }
    loops.push(path);
    loops.retain(|ring| ring.len() > 2);
    loops
}

fn fill(mut ring: Vec<Node>, faces: &[Vec<u8>]) -> Option<Disc> {
    let holds = |face: &Vec<u8>, node: &Node| node.iter().all(|corner| face.contains(corner));
    let least = (0..ring.len()).min_by_key(|&at| ring[at])?;
    // The cells on both sides of a flat ring then cut it into the same triangles.
    ring.rotate_left(least);
    if let Some(face) = (faces.iter()).position(|face| ring.iter().all(|node| holds(face, node))) {
        let fill = Fill::Flat(face);
        return (face < FACES.len()).then_some(Disc { ring, fill });
    }
    let count = ring.len();
    let is_apex = |&apex: &usize| {
        let others = || (2..count - 1).map(|ahead| &ring[(apex + ahead) % count]);
        let mut own = faces.iter().filter(|face| holds(face, &ring[apex]));
        own.all(|face| !others().any(|node| holds(face, node)))
    };
    let apex = (0..count)
        .filter(is_apex)
        .min_by_key(|&apex| Reverse(reach(&ring, apex)));
    ring.rotate_left(apex.unwrap_or(0));
    let fill = apex.map_or(Fill::Cone, |_| Fill::Fan);
    Some(Disc { ring, fill })
}

/// The length of a fan's diagonals, with its vertices in the middle of their edges, in millionths.
/// The longest are taken: on scans, the shortest give up to 1.6% less area than the usual table.
fn reach(ring: &[Node], apex: usize) -> u32 {
    let corner = |corner: u8| -> Point { [0, 1, 2].map(|k| f64::from(corner >> k & 1)) };
    let point = |ahead: usize| mean(&ring[(apex + ahead) % ring.len()].map(corner));
    let diagonals = (2..ring.len() - 1).map(|ahead| length(minus(point(ahead), point(0))));
    (diagonals.sum::<f64>() * 1e6).round() as u32
}

/// A cell without ties or missing corners.
#[derive(Debug, Default, Clone, Copy)]
pub(crate) struct Plain {
    /// 1 for each of the first eight [`EDGES`] that is crossed.
    pub crossed: [u32; 8],
    /// Corners of triangles, as places in [`EDGES`].
    pub triangles: [[u8; 3]; 4],
    /// How many there are; 0 if a face is ambiguous, so that the values must decide.
    pub count: u8,
    /// A bit for each face that is crossed.
    pub faces: u8,
}

/// By the bits of the high corners.
pub(crate) static PLAIN: LazyLock<[Plain; 256]> = LazyLock::new(|| std::array::from_fn(plain));

fn plain(high: usize) -> Plain {
    let is_high = |corner: u8| high >> corner & 1 == 1;
    let side = |corner| [Corner::Low, Corner::High][high >> corner & 1];
    let case = Case {
        corners: std::array::from_fn(side),
        joined: 0,
    };
    let is_crossed = |corners: &[u8]| corners.iter().any(|&it| is_high(it) != is_high(corners[0]));
    let mut plain = Plain {
        crossed: std::array::from_fn(|edge| is_crossed(&EDGES[edge]).into()),
        faces: (0..6)
            .map(|it| u8::from(is_crossed(&FACES[it])) << it)
            .sum(),
        ..Plain::default()
    };
    if (0..6).all(|face| case.diagonals(face).is_none()) {
        for Disc { ring, .. } in case.discs() {
            for pair in ring[1..].windows(2) {
                let edges = [ring[0], pair[0], pair[1]].map(|node| edge(node).unwrap_or(0) as u8);
                plain.triangles[usize::from(plain.count)] = edges;
                plain.count += 1;
            }
        }
    }
    plain
}

/// A vertex's place in [`EDGES`], unless it is a tie or lies on a face's diagonal.
pub(crate) fn edge(node: Node) -> Option<usize> {
    EDGES.iter().position(|&edge| edge == node)
}

//! The faces into which lines cut a window, and which of them belong to a region.

use super::noding::Network;
use crate::box_tree::BoxTree;
use crate::exact::sort_around;
use crate::hash::{Map, key};
use crate::implicit::mask::{Mask, enclosed_by};
use crate::implicit::probe::Scales;
use crate::sets::Sets;
use crate::{Point, Polygons, parallel};

/// The corners, in tolerances, of a patch that closes the gap between a loose end and the line at
/// which it should have ended.
const PATCH: [Point; 5] = [
    [2.3, 1.9],
    [-2.1, 2.2],
    [-1.9, -2.3],
    [2.2, -2.1],
    [2.3, 1.9],
];

/// A sample this many tolerances from the sides of its face speaks for the face.
const CLEAR: f64 = 4.0;

/// How many of a face's sides are tried for such a sample.
const TRIES: usize = 16;

/// A half edge is twice its edge's number, plus one if it runs backwards. Its face is on its left.
pub(in crate::implicit) struct Faces<'a> {
    /// The frame, then the lines that were given, and then whatever closes gaps.
    pub(super) network: Network<'a>,
    /// Ascending, each with its lower vertex first.
    edges: Vec<[u32; 2]>,
    tree: BoxTree<4>,
    /// For each half edge, whether its face belongs to the region.
    is_inside: Vec<bool>,
}

impl<'a> Faces<'a> {
    /// `holds` must change only on the `lines`, or where it is `undecided`. `None` if they cross too
    /// often.
    pub fn new<'l>(
        lines: impl Iterator<Item = &'l [Point]>,
        undecided: &Mask,
        scales: &'a Scales,
        holds: &(dyn Fn(Point) -> bool + Sync),
    ) -> Option<Self> {
        let mut network = Network::new(scales);
        let [[left, right], [bottom, top]] = scales.window;
        network.add(&[
            [left, bottom],
            [right, bottom],
            [right, top],
            [left, top],
            [left, bottom],
        ]);
        lines.for_each(|line| network.add(line));
        for ring in undecided.polygons().iter().flat_map(|it| it.rings()) {
            network.add(ring.points());
        }
        network.settle()?;
        patch_loose_ends(&mut network, undecided)?;
        let edges = edges(&network);
        let boxes = edges
            .iter()
            .map(|&it| network.around(&network.ends(it), 0.0));
        let mut faces = Self {
            tree: BoxTree::new(boxes.zip(0..)),
            is_inside: vec![false; 2 * edges.len()],
            network,
            edges,
        };
        let all = faces.sides_of_faces();
        let judge = |sides| faces.judge(sides, &|point| !undecided.covers(point) && holds(point));
        let verdicts = parallel::map(all.iter().map(Vec::as_slice).collect(), judge);
        for (sides, is_inside) in all.iter().zip(verdicts) {
            sides
                .iter()
                .for_each(|&half| faces.is_inside[half as usize] = is_inside);
        }
        Some(faces)
    }

    /// The number of the edge along a segment of the network.
    pub fn edge(&self, [from, to]: [u32; 2]) -> usize {
        self.edges
            .partition_point(|&it| it < [from.min(to), from.max(to)])
    }

    /// Whether the face on either side of an edge belongs to the region.
    pub fn sides(&self, edge: usize) -> [bool; 2] {
        [self.is_inside[2 * edge], self.is_inside[2 * edge + 1]]
    }

    fn vertices(&self, half: u32) -> [u32; 2] {
        let [a, b] = self.edges[half as usize / 2];
        if half.is_multiple_of(2) {
            [a, b]
        } else {
            [b, a]
        }
    }

    fn ends(&self, half: u32) -> [Point; 2] {
        self.network.ends(self.vertices(half))
    }

    fn halves(&self) -> std::ops::Range<u32> {
        0..2 * self.edges.len() as u32
    }

    /// The half edges of each face within the frame.
    fn sides_of_faces(&self) -> Vec<Vec<u32>> {
        let mut faces = Sets::new(self.is_inside.len());
        let mut parts = Sets::new(self.network.points.len());
        self.edges.iter().for_each(|&[a, b]| _ = parts.join(a, b));
        let mut halves: Vec<_> = self.halves().collect();
        halves.sort_by_key(|&half| self.vertices(half)[0]);
        // For each connected part, its leftmost vertex and a half edge on its outside.
        let mut outsides: Vec<Option<(Point, u32)>> = vec![None; self.network.points.len()];
        for spokes in halves.chunk_by_mut(|&a, &b| self.vertices(a)[0] == self.vertices(b)[0]) {
            let hub = self.ends(spokes[0])[0];
            sort_around(hub, spokes, |&half| self.ends(half)[1]);
            for (index, &spoke) in spokes.iter().enumerate() {
                faces.join(spoke, spokes[(index + 1) % spokes.len()] ^ 1);
            }
            let outside = &mut outsides[parts.root(self.vertices(spokes[0])[0]) as usize];
            if outside.is_none_or(|(leftmost, _)| hub < leftmost) {
                let rising = spokes
                    .iter()
                    .rfind(|&&half| self.ends(half)[1][1] >= hub[1]);
                *outside = Some((hub, *rising.unwrap_or(&spokes[spokes.len() - 1])));
            }
        }
        let mut beyond_frame = Vec::new();
        for (leftmost, outside) in outsides.into_iter().flatten() {
            match self.left_of(leftmost) {
                Some(around) => _ = faces.join(outside, around),
                None => beyond_frame.push(outside),
            }
        }
        let mut sides = vec![Vec::new(); self.is_inside.len()];
        self.halves()
            .for_each(|half| sides[faces.root(half) as usize].push(half));
        beyond_frame
            .into_iter()
            .for_each(|half| sides[faces.root(half) as usize].clear());
        sides.retain(|sides| !sides.is_empty());
        sides
    }

    /// The nearest half edge that faces a vertex from its left.
    fn left_of(&self, vertex: Point) -> Option<u32> {
        let (scales, nudge) = (self.network.scales, self.network.grain / 3.0);
        let start = [
            vertex[0] - nudge * scales.unit[0],
            vertex[1] + nudge * scales.unit[1],
        ];
        let reach = scales.size(scales.window)[0] + 1.0;
        self.first_hit(start, [-1.0, 0.0], reach)
            .map(|(_, half)| half)
    }

    /// How far a ray goes before it meets a half edge that faces it, and that half edge.
    fn first_hit(&self, start: Point, direction: Point, reach: f64) -> Option<(f64, u32)> {
        let scales = self.network.scales;
        let end = [0, 1].map(|k| start[k] + reach * direction[k] * scales.unit[k]);
        let mut nearest: Option<(f64, u32)> = None;
        self.tree
            .meeting(&self.network.around(&[start, end], 0.0), &mut |edge| {
                let [a, b] = self.ends(2 * edge).map(|point| {
                    let [x, y] = scales.offset(start, point);
                    [
                        x * direction[0] + y * direction[1],
                        y * direction[0] - x * direction[1],
                    ]
                });
                let distance = a[0] + (b[0] - a[0]) * (a[1] / (a[1] - b[1]));
                let is_nearer = distance > 0.0 && distance < nearest.map_or(reach, |it| it.0);
                if (a[1] > 0.0) != (b[1] > 0.0) && is_nearer {
                    nearest = Some((distance, 2 * edge + u32::from(a[1] > 0.0)));
                }
            });
        nearest
    }

    /// Whether a face belongs to the region, by the sample that lies farthest from its sides.
    fn judge(&self, sides: &[u32], holds: &dyn Fn(Point) -> bool) -> bool {
        let scales = self.network.scales;
        let length = |&half: &u32| scales.extent(&self.ends(half));
        let longest = sides.iter().max_by(|a, b| length(a).total_cmp(&length(b)));
        let mut best = (0.0, [0.0; 2]);
        for &half in longest
            .into_iter()
            .chain(sides.iter().step_by(sides.len().div_ceil(TRIES)))
        {
            let [from, to] = self.ends(half);
            let [x, y] = scales.offset(from, to);
            let normal = [-y, x].map(|part| part / (x * x + y * y).sqrt());
            let at = |distance: f64| {
                let foot = [0, 1].map(|k| from[k] + 0.473 * (to[k] - from[k]));
                [0, 1].map(|k| foot[k] + distance * normal[k] * scales.unit[k])
            };
            let hit = self.first_hit(at(self.network.grain / 4.0), normal, 3.0 * CLEAR);
            let sample = at(0.487 * hit.map_or(3.0 * CLEAR, |it| it.0));
            let clearance = self.clearance(sample);
            if clearance > best.0 {
                best = (clearance, sample);
            }
            if clearance >= CLEAR {
                break;
            }
        }
        best.0 > 0.0 && holds(best.1)
    }

    fn clearance(&self, point: Point) -> f64 {
        let mut least = CLEAR;
        self.tree
            .meeting(&self.network.around(&[point], CLEAR), &mut |edge| {
                least = least.min(self.network.scales.distance(point, self.ends(2 * edge)));
            });
        least
    }

    /// The union of the faces that belong to the region.
    pub fn polygons(&self) -> Polygons {
        let is_inside = |half: u32| self.is_inside[half as usize];
        let border = self
            .halves()
            .filter(|&half| is_inside(half) && !is_inside(half ^ 1));
        let border: Vec<_> = border.map(|half| self.ends(half)).collect();
        let mut visits: Map<_, u32> = Map::default();
        border
            .iter()
            .for_each(|side| *visits.entry(key(side[0])).or_default() += 1);
        // Lines that bound nothing leave vertices on those that they crossed.
        let is_idle = |[before, point, after]: [Point; 3]| {
            let stray = self.network.scales.distance(point, [before, after]);
            stray < self.network.grain / 8.0 && visits.get(&key(point)) == Some(&1)
        };
        let mut polygons = Polygons::default();
        for polygon in enclosed_by(border).iter() {
            for ring in polygon.rings().map(|ring| ring.points()) {
                let mut kept: Vec<Point> = Vec::new();
                for &[point, after] in ring.array_windows() {
                    let before = *kept.last().unwrap_or(&ring[ring.len() - 2]);
                    kept.extend((!is_idle([before, point, after])).then_some(point));
                }
                kept.extend(kept.first().copied());
                polygons.push_ring(if kept.len() > 3 { &kept } else { ring });
            }
            polygons.end_polygon();
        }
        polygons
    }
}

fn edges(network: &Network<'_>) -> Vec<[u32; 2]> {
    let mut edges: Vec<_> = network
        .segments()
        .map(|[a, b]| [a.min(b), a.max(b)])
        .collect();
    edges.sort_unstable();
    edges.dedup();
    edges
}

fn patch_loose_ends(network: &mut Network<'_>, undecided: &Mask) -> Option<()> {
    let mut degrees = vec![0; network.points.len()];
    edges(network)
        .iter()
        .flatten()
        .for_each(|&vertex| degrees[vertex as usize] += 1);
    let (count, unit) = (network.lines.len(), network.scales.unit);
    for vertex in (0..degrees.len()).filter(|&vertex| degrees[vertex] == 1) {
        let end = network.points[vertex];
        let patch = PATCH.map(|corner| [0, 1].map(|k| end[k] + corner[k] * unit[k]));
        if !undecided.hides(&patch) {
            network.add(&patch);
        }
    }
    if network.lines.len() > count {
        network.settle()?;
    }
    Some(())
}

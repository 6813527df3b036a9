//! Finds the triangle under a position.
//!
//! Not `rstar`: that takes 8 times as long to build on 200,000 triangles.

use crate::Mesh;
use crate::geometry::{Bounds, Slack, distance2, foot, orient};

/// How many triangles, or boxes, a box holds.
const FAN_OUT: usize = 8;

/// A tree of boxes round the triangles of a mesh, packed along a space-filling curve.
#[derive(Debug, Clone)]
pub(crate) struct Locator {
    order: Vec<u32>,
    /// The boxes of each storey, from those round triangles up to a single one.
    storeys: Vec<Vec<Bounds>>,
    slack: Slack,
}

impl Locator {
    pub fn new(mesh: &Mesh) -> Self {
        let [min, max] = mesh.bounds();
        let key = Bounds::of([min, max]).curve_key();
        let centre = |[a, b, c]: [[f64; 3]; 3]| [0, 1].map(|k| (a[k] + b[k] + c[k]) / 3.0);
        let keys = (0..mesh.triangles.len()).map(|triangle| key(centre(mesh.corners(triangle))));
        let mut keyed: Vec<(u64, u32)> = keys.zip(0..).collect();
        keyed.sort_unstable();
        let order: Vec<u32> = keyed.iter().map(|entry| entry.1).collect();
        let leaf = |group: &[u32]| Bounds::of(group.iter().flat_map(|&t| mesh.corners(t as usize)));
        let mut storeys: Vec<Vec<Bounds>> = vec![order.chunks(FAN_OUT).map(leaf).collect()];
        while let Some(below) = storeys.last().filter(|storey| storey.len() > 1) {
            let node = |group: &[Bounds]| group.iter().copied().fold(Bounds::EMPTY, Bounds::union);
            storeys.push(below.chunks(FAN_OUT).map(node).collect());
        }
        Self {
            order,
            storeys,
            slack: mesh.slack(),
        }
    }

    /// A triangle that holds the position, or failing that one within rounding of it.
    pub fn find(&self, mesh: &Mesh, at: [f64; 2]) -> Option<usize> {
        let p = [at[0], at[1], 0.0];
        let mut close = None;
        let mut holds = |triangle: usize| {
            let [a, b, c] = mesh.corners(triangle);
            let sides = [(a, b), (b, c), (c, a)];
            let mut beyond = sides
                .into_iter()
                .filter(|&(from, to)| orient(from, to, p) < 0.0);
            let Some((from, to)) = beyond.next() else {
                return true;
            };
            if self.slack.on_line(from, to, p) && self.slack.same(foot(from, to, p), p) {
                close = Some(triangle);
            }
            false
        };
        self.search(self.storeys.len() - 1, 0, at, &mut holds)
            .or(close)
    }

    /// The triangle under a position that is known to be on the mesh, or very near it.
    pub fn nearest(&self, mesh: &Mesh, at: [f64; 2]) -> usize {
        self.find(mesh, at).unwrap_or_else(|| {
            let p = [at[0], at[1], 0.0];
            let gap = |&side: &usize| {
                let [a, b] = mesh.ends(side).map(|end| mesh.point(end));
                distance2(foot(a, b, p), p)
            };
            mesh.rim()
                .min_by(|a, b| gap(a).total_cmp(&gap(b)))
                .map_or(0, |side| side / 3)
        })
    }

    fn search(
        &self,
        storey: usize,
        node: usize,
        at: [f64; 2],
        accept: &mut impl FnMut(usize) -> bool,
    ) -> Option<usize> {
        let Bounds { min, max } = *self.storeys[storey].get(node)?;
        if !(0..2).all(|k| min[k] - self.slack.0[k] <= at[k] && at[k] <= max[k] + self.slack.0[k]) {
            return None;
        }
        let mut children = node * FAN_OUT..(node + 1) * FAN_OUT;
        match storey.checked_sub(1) {
            Some(below) => children.find_map(|child| self.search(below, child, at, accept)),
            None => children
                .filter_map(|child| self.order.get(child))
                .map(|&t| t as usize)
                .find(|&t| accept(t)),
        }
    }
}

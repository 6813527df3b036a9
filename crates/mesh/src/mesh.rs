//! The mesh itself: points, triangles and their adjacency.

use crate::adjacency::{self, NONE, next, previous};
use crate::clip::Uncut;
use crate::geometry::{Bounds, Point, Slack, distance2, orient, xy};
use crate::stretch::Stretched;
use crate::{Builder, Error, Warning};

/// Triangles that cover part of the plane without overlap, with a height at each corner.
///
/// There is at least one triangle. Each runs anticlockwise and has three finite heights.
///
/// Adjacency is told in *sides*: side `3 * t + k` runs from corner `k` of triangle `t` to the next
/// corner, with the triangle on its left.
#[derive(Debug, Clone)]
pub struct Mesh {
    pub(crate) points: Vec<Point>,
    pub(crate) triangles: Vec<[u32; 3]>,
    pub(crate) twins: Vec<u32>,
    /// Edges that lie on breaklines, sorted, each with its lower point first.
    pub(crate) creases: Vec<[u32; 2]>,
    /// The input point behind each of the first points; the rest were added.
    pub(crate) sources: Vec<u32>,
    pub(crate) warnings: Vec<Warning>,
    /// What the mesh was before a boundary cut it.
    pub(crate) uncut: Option<Box<Uncut>>,
    /// The mesh as it was made, if it was rescaled.
    pub(crate) stretched: Option<Box<Stretched>>,
}

impl Mesh {
    /// The Delaunay triangulation of scattered `[x, y, z]` points, with a [`Builder`]'s defaults.
    ///
    /// # Errors
    /// As for [`Builder::build`].
    pub fn delaunay(points: &[[f64; 3]]) -> Result<Self, Error> {
        Builder::new(points).build()
    }

    /// A mesh of given triangles, which may have holes and may run either way round.
    ///
    /// # Errors
    /// As for [`Builder::build`].
    pub fn from_triangles(points: &[[f64; 3]], triangles: &[[u32; 3]]) -> Result<Self, Error> {
        Builder::new(points).with_triangles(triangles).build()
    }

    /// Joins anticlockwise triangles.
    pub(crate) fn connect(points: Vec<Point>, triangles: Vec<[u32; 3]>) -> Result<Self, Error> {
        let (twins, repeated) = adjacency::pair_sides(&triangles, points.len());
        if let Some(side) = repeated {
            let [x, y, _] = points[triangles.as_flattened()[side] as usize];
            return Err(Error::Overlap { at: [x, y] });
        }
        Self::with_twins(points, triangles, twins)
    }

    pub(crate) fn with_twins(
        points: Vec<Point>,
        triangles: Vec<[u32; 3]>,
        twins: Vec<u32>,
    ) -> Result<Self, Error> {
        if triangles.is_empty() {
            return Err(Error::NoTriangles);
        }
        Ok(Self {
            points,
            triangles,
            twins,
            creases: Vec::new(),
            sources: Vec::new(),
            warnings: Vec::new(),
            uncut: None,
            stretched: None,
        })
    }

    /// The `[x, y, z]` points that triangles refer to. Some may be in no triangle.
    ///
    /// Given triangles keep the order of their points. A triangulation has an order of its own,
    /// which [`source`](Self::source) undoes.
    pub fn points(&self) -> &[[f64; 3]] {
        &self.points
    }

    /// The corners of each triangle, as indices of [`points`](Self::points).
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }

    /// The index in the input of a point of the mesh: the first, where several were merged.
    /// Points added by a breakline, a boundary or refinement have none.
    pub fn source(&self, point: usize) -> Option<usize> {
        self.sources.get(point).map(|&source| source as usize)
    }

    /// The side that runs the other way along the same edge, in the neighbouring triangle.
    /// A side on the boundary has none.
    #[inline]
    pub fn twin(&self, side: usize) -> Option<usize> {
        adjacency::twin(&self.twins, side)
    }

    /// The two points of every edge, once each.
    pub fn edges(&self) -> impl Iterator<Item = [u32; 2]> {
        (0..self.twins.len())
            .filter(|&side| side < self.twins[side] as usize)
            .map(|side| self.ends(side))
    }

    /// The two points of every edge that lies on a breakline.
    pub fn breakline_edges(&self) -> impl Iterator<Item = [u32; 2]> {
        self.edges().filter(|&edge| self.is_crease(edge))
    }

    /// The rings of points round the mesh, which lies on their left: outlines run anticlockwise
    /// and holes clockwise. A ring does not repeat its first point.
    pub fn boundary(&self) -> Vec<Vec<u32>> {
        let mut seen = vec![false; self.twins.len()];
        let mut rings = Vec::new();
        for mut side in self.rim() {
            let mut ring = Vec::new();
            while !std::mem::replace(&mut seen[side], true) {
                ring.push(self.ends(side)[0]);
                side = self.next_on_rim(side);
            }
            if !ring.is_empty() {
                rings.push(ring);
            }
        }
        rings
    }

    /// The corners of the convex border of the mesh, anticlockwise.
    pub fn hull(&self) -> Vec<u32> {
        let mut rim: Vec<u32> = self.rim().map(|side| self.ends(side)[0]).collect();
        rim.sort_by(|&a, &b| {
            let (a, b) = (self.point(a), self.point(b));
            a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1]))
        });
        let mut hull: Vec<u32> = Vec::new();
        for _lower_then_upper in 0..2 {
            let floor = hull.len();
            for &p in &rim {
                while let [.., a, b] = hull[floor..]
                    && orient(self.point(a), self.point(b), self.point(p)) <= 0.0
                {
                    hull.pop();
                }
                hull.push(p);
            }
            hull.pop();
            rim.reverse();
        }
        hull
    }

    /// The area that the triangles cover in plan.
    pub fn area(&self) -> f64 {
        let corners = (0..self.triangles.len()).map(|triangle| self.corners(triangle));
        corners.map(|[a, b, c]| orient(a, b, c)).sum::<f64>() / 2.0
    }

    /// The least and the greatest `[x, y, z]` among the corners of the triangles.
    pub fn bounds(&self) -> [[f64; 3]; 2] {
        extremes(&self.points, &self.triangles)
    }

    /// What was settled by rule while the mesh was made.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Whether it was made [as if x and y had the same range](Builder::with_rescale).
    pub fn is_rescaled(&self) -> bool {
        self.stretched.is_some()
    }

    /// The same triangles with other heights. `height` gets a point's index and its present height.
    ///
    /// # Errors
    /// If a corner's new height is not finite.
    pub fn with_heights(mut self, height: impl Fn(usize, f64) -> f64) -> Result<Self, Error> {
        self.set_heights(&height)?;
        Ok(self)
    }

    fn set_heights(&mut self, height: &dyn Fn(usize, f64) -> f64) -> Result<(), Error> {
        for (index, point) in self.points.iter_mut().enumerate() {
            point[2] = height(index, point[2]);
        }
        let mut corners = self
            .triangles
            .as_flattened()
            .iter()
            .map(|&it| self.point(it));
        if let Some(corner) = corners.find(|corner| !corner[2].is_finite()) {
            return Err(Error::BadHeight { at: xy(corner) });
        }
        let uncut = self.uncut.iter_mut().map(|it| &mut it.mesh);
        let stretched = self.stretched.iter_mut().map(|it| &mut it.mesh);
        uncut
            .chain(stretched)
            .try_for_each(|it| it.set_heights(height))
    }

    #[inline]
    pub(crate) fn point(&self, index: u32) -> Point {
        self.points[index as usize]
    }

    #[inline]
    pub(crate) fn corners(&self, triangle: usize) -> [Point; 3] {
        let [a, b, c] = self.triangles[triangle];
        [self.point(a), self.point(b), self.point(c)]
    }

    #[inline]
    pub(crate) fn ends(&self, side: usize) -> [u32; 2] {
        adjacency::ends(&self.triangles, side)
    }

    /// The corner that a side faces.
    #[inline]
    pub(crate) fn apex(&self, side: usize) -> u32 {
        self.triangles.as_flattened()[previous(side)]
    }

    #[inline]
    pub(crate) fn is_crease(&self, [a, b]: [u32; 2]) -> bool {
        self.creases.binary_search(&[a.min(b), a.max(b)]).is_ok()
    }

    /// The sides on the boundary.
    pub(crate) fn rim(&self) -> impl Iterator<Item = usize> {
        (0..self.twins.len()).filter(|&side| self.twins[side] == NONE)
    }

    /// The side that follows one on the boundary.
    pub(crate) fn next_on_rim(&self, side: usize) -> usize {
        let mut side = next(side);
        while let Some(twin) = self.twin(side) {
            side = next(twin);
        }
        side
    }

    pub(crate) fn slack(&self) -> Slack {
        Slack::of(Bounds::of(
            self.rim().map(|side| self.point(self.ends(side)[0])),
        ))
    }

    /// Keeps the triangles that pass a test, if any does.
    pub(crate) fn retain(&mut self, keep: impl Fn(&Self, usize) -> bool) -> Result<(), Error> {
        let kept: Vec<bool> = (0..self.triangles.len())
            .map(|triangle| keep(self, triangle))
            .collect();
        if !kept.contains(&true) {
            return Err(Error::NoTriangles);
        }
        if !kept.contains(&false) {
            return Ok(());
        }
        let mut places: Vec<u32> = kept.iter().map(|&kept| u32::from(kept)).collect();
        adjacency::accumulate(&mut places);
        let mut count = 0;
        for old in (0..kept.len()).filter(|&old| kept[old]) {
            self.triangles[count] = self.triangles[old];
            for k in 0..3 {
                let twin = self.twin(3 * old + k).filter(|twin| kept[twin / 3]);
                self.twins[3 * count + k] =
                    twin.map_or(NONE, |twin| 3 * (places[twin / 3] - 1) + (twin % 3) as u32);
            }
            count += 1;
        }
        self.triangles.truncate(count);
        self.twins.truncate(3 * count);
        Ok(())
    }

    /// Drops the triangles that have an edge longer than `limit`.
    pub(crate) fn limit_edges(&mut self, limit: f64) -> Result<(), Error> {
        fn longest(mesh: &Mesh, triangle: usize) -> f64 {
            let [a, b, c] = mesh.corners(triangle);
            distance2(a, b)
                .max(distance2(b, c))
                .max(distance2(c, a))
                .sqrt()
        }
        // An edge of 0.1 from 0.3 to 0.4 is a shade longer in binary.
        let Slack([x, y]) = self.slack();
        let before = self.used_points();
        if self
            .retain(|mesh, triangle| longest(mesh, triangle) <= limit + x + y)
            .is_err()
        {
            let lengths = (0..self.triangles.len()).map(|triangle| longest(self, triangle));
            let needed = lengths.fold(f64::INFINITY, f64::min);
            return Err(Error::MaxEdge { limit, needed });
        }
        let after = self.used_points();
        if let Some(&point) = before
            .iter()
            .find(|point| after.binary_search(point).is_err())
        {
            let (count, at) = (before.len() - after.len(), xy(self.point(point)));
            self.warnings.push(Warning::PointsStranded { count, at });
        }
        Ok(())
    }

    /// The points that are in some triangle, in order.
    fn used_points(&self) -> Vec<u32> {
        adjacency::distinct(
            self.triangles.as_flattened().iter().copied(),
            self.points.len(),
        )
    }

    /// Drops the triangles along the boundary that only rounding has given an area.
    pub(crate) fn peel_slivers(&mut self) -> Result<(), Error> {
        let slack = self.slack();
        let mut exposed: Vec<usize> = self.rim().collect();
        let mut peeled = vec![false; self.triangles.len()];
        while let Some(side) = exposed.pop() {
            let [a, b] = self.ends(side).map(|end| self.point(end));
            if !peeled[side / 3] && slack.between(a, b, self.point(self.apex(side))) {
                peeled[side / 3] = true;
                exposed.extend(self.twin(next(side)));
                exposed.extend(self.twin(previous(side)));
            }
        }
        if !peeled.contains(&true) {
            return Ok(());
        }
        self.retain(|_, triangle| !peeled[triangle])
    }

    /// Makes two sides twins, or puts the first on the boundary.
    pub(crate) fn link(&mut self, side: usize, twin: Option<usize>) {
        self.twins[side] = twin.map_or(NONE, |twin| twin as u32);
        if let Some(twin) = twin {
            self.twins[twin] = side as u32;
        }
    }

    /// Swaps the diagonal of the two triangles on a side. Afterwards `side` and `twin` lie on the
    /// old outer edges `db` and `ca`, and the new diagonal follows each of them backwards.
    ///
    /// ```text
    ///       c                 c
    ///     /   \             / | \
    ///    a --- b    =>     a  |  b       side: a to b, then d to b
    ///     \   /             \ | /        twin: b to a, then c to a
    ///       d                 d
    /// ```
    pub(crate) fn flip(&mut self, side: usize, twin: usize) {
        let (c, d) = (self.apex(side), self.apex(twin));
        let (ca, db) = (self.twin(previous(side)), self.twin(previous(twin)));
        self.triangles.as_flattened_mut()[side] = d;
        self.triangles.as_flattened_mut()[twin] = c;
        self.link(side, db);
        self.link(twin, ca);
        self.link(previous(side), Some(previous(twin)));
    }
}

/// The least and the greatest of each coordinate among the corners of triangles.
pub(crate) fn extremes(points: &[Point], triangles: &[[u32; 3]]) -> [Point; 2] {
    let [mut min, mut max] = [[f64::INFINITY; 3], [f64::NEG_INFINITY; 3]];
    let mut is_corner = vec![false; points.len()];
    for &corner in triangles.as_flattened() {
        is_corner[corner as usize] = true;
    }
    for (p, _) in points
        .iter()
        .zip(is_corner)
        .filter(|(_, is_corner)| *is_corner)
    {
        for k in 0..3 {
            (min[k], max[k]) = (min[k].min(p[k]), max[k].max(p[k]));
        }
    }
    [min, max]
}

//! A finer mesh on Akima's surface.

use super::akima::Akima;
use crate::adjacency::NONE;
use crate::geometry::{Point, lerp, normalized, orient};
use crate::stretch::Stretch;
use crate::{Error, MAX_REFINED_TRIANGLES, Mesh, clip};

impl Mesh {
    /// A mesh of the same domain whose edges are each cut into `pieces`, with the added points on
    /// the surface of [`Method::Akima`](crate::Method::Akima).
    ///
    /// Its contours are smooth and cannot cross, as they belong to one surface. That surface stays
    /// creased along breaklines, and is held within the range of this mesh's heights.
    ///
    /// # Errors
    /// If there would be more than [`MAX_REFINED_TRIANGLES`].
    pub fn refine(&self, pieces: usize) -> Result<Self, Error> {
        if pieces < 2 {
            return Ok(self.clone());
        }
        if let Some(stretched) = &self.stretched {
            return Stretch::between(self, stretched).undo_in(stretched.mesh.refine(pieces));
        }
        let data = self.uncut.as_ref().map_or(self, |uncut| &uncut.mesh);
        let count = data
            .triangles
            .len()
            .saturating_mul(pieces.saturating_mul(pieces));
        Error::check_count(
            count,
            MAX_REFINED_TRIANGLES,
            "triangles in the refined mesh",
        )?;
        let mut fine = subdivide(&Akima::new(data), pieces)?;
        let [low, high] = data.bounds().map(|corner| corner[2]);
        for point in fine.points.iter_mut().skip(data.points.len()) {
            point[2] = point[2].max(low).min(high);
        }
        match &self.uncut {
            Some(uncut) => clip::clip(fine, uncut.boundary.clone()),
            None => Ok(fine),
        }
    }
}

/// Cuts each triangle into `n * n`.
fn subdivide(akima: &Akima, n: usize) -> Result<Mesh, Error> {
    let coarse = &akima.mesh;
    let mut points = coarse.points.clone();
    let mut triangles = Vec::with_capacity(coarse.triangles.len() * n * n);
    let mut creases = Vec::new();
    // The first of the points that each side added, unless its twin came before it.
    let mut firsts = vec![NONE; coarse.twins.len()];
    // The points of one triangle, by how many steps they lie toward its second and third corner.
    let mut net = vec![0; (n + 1) * (n + 1)];
    let node = |i: usize, j: usize| j * (n + 1) + i;
    let share = |steps: usize| steps as f64 / n as f64;
    for triangle in 0..coarse.triangles.len() {
        let (quintic, [a, b, c]) = (akima.quintic(triangle), coarse.corners(triangle));
        let height = |i: usize, j: usize| quintic.value([n - i - j, i, j].map(share));
        for side in 3 * triangle..3 * triangle + 3 {
            let steps = |m: usize| [(m, 0), (n - m, m), (0, n - m)][side % 3];
            let [from, to] = coarse.ends(side);
            let is_crease = coarse.is_crease([from, to]);
            let shared = coarse
                .twin(side)
                .map(|twin| firsts[twin])
                .filter(|&first| first != NONE);
            firsts[side] = points.len() as u32;
            let mut chain = vec![from];
            for m in 1..n {
                chain.push(shared.map_or(points.len() as u32, |first| first + (n - 1 - m) as u32));
                if shared.is_none() {
                    let (p, (i, j)) = (
                        lerp(coarse.point(from), coarse.point(to), share(m)),
                        steps(m),
                    );
                    points.push(placed(p, if is_crease { p[2] } else { height(i, j) }));
                }
            }
            chain.push(to);
            chain
                .iter()
                .enumerate()
                .for_each(|(m, &point)| net[node(steps(m).0, steps(m).1)] = point);
            if is_crease && shared.is_none() {
                creases.extend(
                    chain
                        .windows(2)
                        .map(|ends| [ends[0].min(ends[1]), ends[0].max(ends[1])]),
                );
            }
        }
        for (i, j) in (1..n).flat_map(|j| (1..n - j).map(move |i| (i, j))) {
            net[node(i, j)] = points.len() as u32;
            let p = [0, 1, 2].map(|k| a[k] + (share(i) * (b[k] - a[k]) + share(j) * (c[k] - a[k])));
            points.push(placed(p, height(i, j)));
        }
        for (i, j) in (0..n).flat_map(|j| (0..n - j).map(move |i| (i, j))) {
            let [here, right, up] = [node(i, j), node(i + 1, j), node(i, j + 1)].map(|at| net[at]);
            triangles.push([here, right, up]);
            triangles.extend((i + j + 1 < n).then(|| [right, net[node(i + 1, j + 1)], up]));
        }
    }
    // Only a triangle that was already within rounding of flat can lose a part here.
    let at = |point: u32| points[point as usize];
    triangles.retain(|&[a, b, c]| orient(at(a), at(b), at(c)) > 0.0);
    creases.sort_unstable();
    let (sources, warnings) = (coarse.sources.clone(), coarse.warnings.clone());
    Ok(Mesh {
        creases,
        sources,
        warnings,
        ..Mesh::connect(points, triangles)?
    })
}

/// The position of a point on a flat triangle, raised to the surface unless that has overflowed.
fn placed(flat: Point, height: f64) -> Point {
    normalized([
        flat[0],
        flat[1],
        if height.is_finite() { height } else { flat[2] },
    ])
}

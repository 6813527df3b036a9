//! Triangulates a large cloud patch by patch, side by side and in little memory.
//!
//! A triangle whose circle lies within its patch's rectangle is one of the whole cloud, since no
//! other patch has a point there. The points of all other triangles are then triangulated together,
//! with the borders of the settled ones as constraints, and that fills the seams.

use std::ops::Range;

use foldhash::HashMap;
#[cfg(feature = "rayon")]
use rayon::prelude::*;
use spade::Triangulation;
use spade::handles::FixedVertexHandle;

use crate::Error;
use crate::adjacency::{NONE, distinct, ends, next, previous, twin};
use crate::delaunay::{Sides, triangulate};
use crate::geometry::{Bounds, Point, cross, dot, minus, xy};

/// A cloud of fewer points is triangulated whole.
pub(crate) const LEAST_POINTS: usize = 400_000;

/// The most points of a patch, whose triangulation then stays in the cache.
pub(crate) const PATCH: usize = 50_000;

/// The patches that are held at once.
const AT_ONCE: usize = 32;

/// What is settled within one patch. Points have their numbers in the whole cloud.
struct Patch {
    settled: Sides,
    /// The points that the seams need, ascending.
    loose: Vec<u32>,
}

/// The Delaunay triangulation of distinct `points` that follow the curve through their `bounds`, in
/// patches of at most `size`. Nothing, if most points would be left for the seams, as those of a few
/// survey lines are.
pub(crate) fn sides(points: &[Point], bounds: Bounds, size: usize) -> Result<Option<Sides>, Error> {
    let ranges = ranges(points, bounds, size);
    let middle = ranges.iter().find(|it| it.contains(&(points.len() / 2)));
    match middle {
        Some(range) if 3 * Patch::new(points, range)?.loose.len() < range.len() => {
            joined(points, &ranges).map(Some)
        }
        _ => Ok(None),
    }
}

/// Runs of points whose rectangles do not meet: each bit of the curve's key halves a rectangle.
fn ranges(points: &[Point], bounds: Bounds, size: usize) -> Vec<Range<usize>> {
    let key = bounds.curve_key();
    let (mut ranges, mut ahead) = (
        Vec::new(),
        Vec::from([Range {
            start: 0,
            end: points.len(),
        }]),
    );
    while let Some(range) = ahead.pop() {
        let own = &points[range.clone()];
        match (key(xy(own[0])) ^ key(xy(own[own.len() - 1]))).checked_ilog2() {
            Some(bit) if own.len() > size => {
                let middle = range.start + own.partition_point(|&it| key(xy(it)) >> bit & 1 == 0);
                ahead.extend([middle..range.end, range.start..middle]);
            }
            _ => ranges.push(range),
        }
    }
    ranges
}

fn joined(points: &[Point], ranges: &[Range<usize>]) -> Result<Sides, Error> {
    let mut all = Sides {
        triangles: Vec::with_capacity(2 * points.len()),
        twins: Vec::with_capacity(6 * points.len()),
    };
    let (mut loose, mut borders) = (Vec::new(), HashMap::default());
    for batch in ranges.chunks(AT_ONCE) {
        #[cfg(feature = "rayon")]
        let batch = batch.par_iter();
        #[cfg(not(feature = "rayon"))]
        let batch = batch.iter();
        for patch in batch.map(|it| Patch::new(points, it)).collect::<Vec<_>>() {
            let (
                Patch {
                    settled,
                    loose: own,
                },
                first,
            ) = (patch?, all.twins.len() as u32);
            let open = (0..).zip(&settled.twins).filter(|it| *it.1 == NONE);
            borders.extend(
                open.map(|(side, _)| (ends(&settled.triangles, side), first + side as u32)),
            );
            all.append(settled);
            loose.extend(own);
        }
    }
    fill_seams(&mut all, points, &loose, &borders)?;
    Ok(all)
}

impl Patch {
    fn new(points: &[Point], range: &Range<usize>) -> Result<Self, Error> {
        let (own, first) = (&points[range.clone()], range.start as u32);
        let whole = Sides::of(&triangulate(own, 0..own.len() as u32)?, own.len());
        let bounds = Bounds::of(own.iter().copied());
        let is_settled =
            |corners: &[u32; 3]| is_circle_within(corners.map(|it| own[it as usize]), bounds);
        let is_settled = Vec::from_iter(whole.triangles.iter().map(is_settled));
        let open =
            (0..whole.twins.len()).filter(|&it| !is_settled[it / 3] || whole.twins[it] == NONE);
        let loose = match whole.triangles.is_empty() {
            true => (0..own.len() as u32).collect(),
            false => distinct(open.map(|side| ends(&whole.triangles, side)[0]), own.len()),
        };
        Ok(Self {
            settled: whole.kept(&is_settled, |point| first + point),
            loose: loose.into_iter().map(|point| first + point).collect(),
        })
    }
}

/// Whether the circle through the corners surely lies within `bounds`, whatever the rounding.
fn is_circle_within([a, b, c]: [Point; 3], bounds: Bounds) -> bool {
    let (u, v) = (minus(b, a), minus(c, a));
    let (area, uu, vv) = (2.0 * cross(u, v), dot(u, u), dot(v, v));
    let centre = [
        (v[1] * uu - u[1] * vv) / area,
        (u[0] * vv - v[0] * uu) / area,
    ];
    let radius = 1.001 * (centre[0] * centre[0] + centre[1] * centre[1]).sqrt();
    let fits = |k: usize| {
        bounds.min[k] - a[k] < centre[k] - radius && centre[k] + radius < bounds.max[k] - a[k]
    };
    area > 1e-5 * (uu + vv) && fits(0) && fits(1)
}

/// Adds the triangles between the `borders`, each of which is the ends of a side, and that side.
fn fill_seams(
    all: &mut Sides,
    points: &[Point],
    loose: &[u32],
    borders: &HashMap<[u32; 2], u32>,
) -> Result<(), Error> {
    let own = Vec::from_iter(loose.iter().map(|&it| points[it as usize]));
    let mut cdt = triangulate(&own, 0..own.len() as u32)?;
    let mut handles = vec![FixedVertexHandle::from_index(0); own.len()];
    cdt.vertices()
        .for_each(|it| handles[it.data().point as usize] = it.fix());
    let mut edges = Vec::from_iter(borders.keys().copied());
    edges.sort_unstable();
    for edge in edges {
        // They are edges of one triangulation, so none crosses another.
        let [from, to] = edge.map(|end| handles[loose.partition_point(|&it| it < end)]);
        cdt.add_constraint(from, to);
    }
    let seams = Sides::of(&cdt, own.len());
    drop(cdt);

    // What lies behind a border is there already.
    let is_border = |side: usize| {
        borders.contains_key(&ends(&seams.triangles, side).map(|it| loose[it as usize]))
    };
    let is_border = Vec::from_iter((0..seams.twins.len()).map(is_border));
    let mut is_new = vec![true; seams.triangles.len()];
    let mut behind = Vec::from_iter((0..is_border.len()).filter(|&it| is_border[it]));
    while let Some(side) = behind.pop() {
        if std::mem::take(&mut is_new[side / 3]) {
            let onward = [side, next(side), previous(side)]
                .into_iter()
                .filter(|&it| !is_border[it]);
            behind.extend(onward.filter_map(|it| twin(&seams.twins, it)));
        }
    }
    let first = all.twins.len();
    all.append(seams.kept(&is_new, |point| loose[point as usize]));
    for side in first..all.twins.len() {
        let [from, to] = ends(&all.triangles, side);
        if all.twins[side] == NONE
            && let Some(&border) = borders.get(&[to, from])
        {
            (all.twins[side], all.twins[border as usize]) = (border, side as u32);
        }
    }
    Ok(())
}

impl Sides {
    /// Some of the triangles, with their points renumbered.
    fn kept(&self, is_kept: &[bool], renumbered: impl Fn(u32) -> u32) -> Self {
        let mut places = vec![NONE; is_kept.len()];
        let kept = || (0..is_kept.len()).filter(|&it| is_kept[it]);
        kept()
            .zip(0..)
            .for_each(|(triangle, place)| places[triangle] = 3 * place);
        let moved = |side: usize| {
            twin(&self.twins, side).map_or(NONE, |it| places[it / 3].saturating_add(it as u32 % 3))
        };
        let mut own = Self {
            triangles: Vec::with_capacity(is_kept.len()),
            twins: Vec::with_capacity(self.twins.len()),
        };
        for triangle in kept() {
            own.triangles
                .push(self.triangles[triangle].map(&renumbered));
            own.twins.extend([0, 1, 2].map(|k| moved(3 * triangle + k)));
        }
        own
    }

    fn append(&mut self, other: Self) {
        let first = self.twins.len() as u32;
        self.triangles.extend(other.triangles);
        // `NONE` stays as it is.
        (self.twins).extend(other.twins.iter().map(|it| it.saturating_add(first)));
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::Duplicates;
    use crate::adjacency::pair_sides;
    use crate::geometry::{in_circle, orient};
    use crate::sites::Sites;

    /// On a coarse lattice many points share a line or a circle.
    fn clouds() -> impl Strategy<Value = Vec<Point>> {
        let cloud = |steps: u32| {
            let point = (0..steps, 0..steps)
                .prop_map(|(x, y)| [5e5 + 0.25 * f64::from(x), 0.01 * f64::from(25 * y), 0.0]);
            prop::collection::vec(point, 20..600)
        };
        prop_oneof![cloud(8), cloud(24), cloud(100_000)]
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(22), ..ProptestConfig::default() })]

        #[test]
        fn patches_of_any_size_give_a_delaunay_triangulation_of_the_whole(cloud in clouds(), size in 1..200_usize) {
            let points = Sites::new(&cloud, Duplicates::Mean).unwrap().points;
            let Sides { triangles, twins } = joined(&points, &ranges(&points, Bounds::of(points.iter().copied()), size)).unwrap();
            let whole = triangulate(&points, 0..points.len() as u32).unwrap();
            prop_assert_eq!(triangles.len(), whole.num_inner_faces());
            prop_assert_eq!(pair_sides(&triangles, points.len()), (twins.clone(), None));
            for side in 0..twins.len() {
                let corners = triangles[side / 3].map(|it| points[it as usize]);
                prop_assert!(orient(corners[0], corners[1], corners[2]) > 0.0);
                let apex = twin(&twins, side).map(|it| triangles.as_flattened()[previous(it)]);
                prop_assert!(apex.is_none_or(|it| !in_circle(corners, points[it as usize])));
            }
        }
    }
}

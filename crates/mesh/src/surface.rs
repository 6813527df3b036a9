//! Triangle meshes in space.

use foldhash::{HashMap, HashSet, HashSetExt};

use crate::adjacency::{self, NONE, for_each_edge, lowest_first};
use crate::geometry::{Point, checked, cross, minus};
use crate::given::check_indices;
use crate::mesh::extremes;
use crate::{Error, MAX_POINTS};

/// Triangles in space, such as a scan or a solid part. Unlike a [`Mesh`](crate::Mesh), a surface
/// may overhang, stand upright or close on itself. Its sides are numbered in the same way.
#[derive(Debug, Clone)]
pub struct Surface {
    points: Vec<Point>,
    triangles: Vec<[u32; 3]>,
    twins: Vec<u32>,
}

impl Surface {
    /// Joins triangles wherever their corners are the same point or lie at the same `[x, y, z]`.
    ///
    /// Triangles that lack a height, repeat a corner or repeat another are left out. The rest are
    /// turned to agree with their neighbours. An open sheet then runs anticlockwise seen from
    /// above, and a solid seen from outside; a cavity that was given facing inwards stays so.
    ///
    /// # Errors
    /// If a position is not finite, a triangle names a point that does not exist, or no triangle
    /// remains.
    pub fn new(points: &[[f64; 3]], triangles: &[[u32; 3]]) -> Result<Self, Error> {
        Error::check_count(points.len(), MAX_POINTS, "points")?;
        check_indices(triangles, points.len())?;
        let mut triangles = weld(points, triangles)?;
        if triangles.is_empty() {
            return Err(Error::NoTriangles);
        }
        turn_to_agree(points, &mut triangles);
        let (twins, _) = adjacency::pair_sides(&triangles, points.len());
        Ok(Self {
            points: points.to_vec(),
            triangles,
            twins,
        })
    }

    /// The points, as they were given.
    pub fn points(&self) -> &[[f64; 3]] {
        &self.points
    }

    /// The corners of each triangle, as indices of [`points`](Self::points).
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }

    /// The side that runs the other way along the same edge, in the neighbouring triangle.
    #[inline]
    pub fn twin(&self, side: usize) -> Option<usize> {
        adjacency::twin(&self.twins, side)
    }

    /// The two points of every edge.
    pub fn edges(&self) -> impl Iterator<Item = [u32; 2]> {
        let firsts = (0..self.twins.len()).filter(|&side| side < self.twins[side] as usize);
        firsts.map(|side| adjacency::ends(&self.triangles, side))
    }

    /// Whether every side has a twin, so that every level curve is closed.
    pub fn is_closed(&self) -> bool {
        !self.twins.contains(&NONE)
    }

    /// The least and the greatest `[x, y, z]` among the corners of the triangles.
    pub fn bounds(&self) -> [[f64; 3]; 2] {
        extremes(&self.points, &self.triangles)
    }
}

/// The usable triangles, each corner replaced by the first that lies in the same place.
fn weld(points: &[Point], given: &[[u32; 3]]) -> Result<Vec<[u32; 3]>, Error> {
    let mut places = HashMap::default();
    let mut leaders = vec![NONE; points.len()];
    for &corner in given.as_flattened() {
        if leaders[corner as usize] == NONE {
            let place = checked(points[corner as usize])?.map(|v| (v + 0.0).to_bits());
            leaders[corner as usize] = *places.entry(place).or_insert(corner);
        }
    }
    let mut seen = HashSet::with_capacity(given.len());
    let is_usable = |&[a, b, c]: &[u32; 3]| {
        let has_heights = [a, b, c]
            .iter()
            .all(|&corner| points[corner as usize][2].is_finite());
        has_heights && a != b && b != c && c != a && seen.insert(lowest_first([a, b, c]))
    };
    Ok(given
        .iter()
        .map(|triangle| triangle.map(|corner| leaders[corner as usize]))
        .filter(is_usable)
        .collect())
}

/// A part of a surface whose triangles meet two to an edge.
#[derive(Debug, Default)]
struct Patch {
    triangles: Vec<usize>,
    /// Whether it has an edge that no other triangle shares.
    is_open: bool,
    /// Whether it has an edge that several other triangles share.
    is_branched: bool,
}

/// Reverses triangles until neighbours agree, open patches face up and solids face out.
fn turn_to_agree(points: &[Point], triangles: &mut [[u32; 3]]) {
    let patches = patches(points.len(), triangles);
    let origin = points[triangles[0][0] as usize];
    // Six times the volume under a patch, and twice its area in plan, with and without its sign.
    let measure = |patch: &Patch| {
        patch
            .triangles
            .iter()
            .fold([0.0; 3], |[volume, area, covered], &triangle| {
                let [a, b, c] =
                    triangles[triangle].map(|corner| minus(points[corner as usize], origin));
                let plan = cross(minus(b, a), minus(c, a));
                [
                    volume + plan * (a[2] + b[2] + c[2]),
                    area + plan,
                    covered + plan.abs(),
                ]
            })
    };
    let measures: Vec<[f64; 3]> = patches.iter().map(measure).collect();
    let solids = patches
        .iter()
        .zip(&measures)
        .filter(|(patch, _)| !patch.is_open);
    let inside_out = solids.map(|(_, [volume, ..])| volume).sum::<f64>() < 0.0;
    for (patch, [volume, area, covered]) in patches.iter().zip(measures) {
        let is_reversed = match patch {
            Patch { is_open: false, .. } => inside_out,
            Patch {
                is_branched: true, ..
            } => false,
            _ if area.abs() > covered / 2.0 => area < 0.0,
            // A scan with a few gaps is still a solid.
            _ => volume < 0.0,
        };
        if is_reversed {
            patch
                .triangles
                .iter()
                .for_each(|&triangle| triangles[triangle].swap(1, 2));
        }
    }
}

/// Parts a surface into patches, and turns the minority in each to agree with the rest.
fn patches(points: usize, triangles: &mut [[u32; 3]]) -> Vec<Patch> {
    #[derive(Clone, Copy)]
    enum Across {
        Nothing,
        One { triangle: u32, agrees: bool },
        Several,
    }
    let mut across = vec![Across::Nothing; 3 * triangles.len()];
    for_each_edge(triangles, points, |sides| match sides {
        [_] => {}
        [a, b] => {
            let agrees = a.is_descending() != b.is_descending();
            across[a.side as usize] = Across::One {
                triangle: b.side / 3,
                agrees,
            };
            across[b.side as usize] = Across::One {
                triangle: a.side / 3,
                agrees,
            };
        }
        _ => sides
            .iter()
            .for_each(|spoke| across[spoke.side as usize] = Across::Several),
    });
    let mut reversed: Vec<Option<bool>> = vec![None; triangles.len()];
    let mut patches = Vec::new();
    for seed in 0..triangles.len() {
        if reversed[seed].is_some() {
            continue;
        }
        reversed[seed] = Some(false);
        let mut patch = Patch::default();
        let mut front = vec![(seed, false)];
        while let Some((current, is_reversed)) = front.pop() {
            patch.triangles.push(current);
            for &neighbour in &across[3 * current..3 * current + 3] {
                match neighbour {
                    Across::Nothing => patch.is_open = true,
                    Across::Several => patch.is_branched = true,
                    Across::One { triangle, agrees } if reversed[triangle as usize].is_none() => {
                        reversed[triangle as usize] = Some(is_reversed == agrees);
                        front.push((triangle as usize, is_reversed == agrees));
                    }
                    Across::One { .. } => {}
                }
            }
        }
        let against = patch
            .triangles
            .iter()
            .filter(|&&t| reversed[t] == Some(true))
            .count();
        let minority = Some(2 * against <= patch.triangles.len());
        for &triangle in patch.triangles.iter().filter(|&&t| reversed[t] == minority) {
            triangles[triangle].swap(1, 2);
        }
        patches.push(patch);
    }
    patches
}

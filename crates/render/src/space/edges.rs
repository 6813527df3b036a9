//! The edges of a solid that are drawn: rims, creases, and the folds that it shows to the camera.

use super::screen::Screen;
use super::vector::{Place, between, dot, length, minus, normal, turn};

/// A fold is drawn where it stands this far before what lies behind it, in the camera's unit.
/// Lesser ones are the grain of the mesh.
const LEAST_STEP: f64 = 0.02;

/// Creases that are shorter than this, with all that join them, are its grain too.
const SHORTEST_CREASE: f64 = 0.1;

pub(super) struct Edges {
    pub rims: Vec<[Place; 2]>,
    pub creases: Vec<[Place; 2]>,
    /// Each has the solid on its left in the image.
    pub folds: Vec<[Place; 2]>,
}

impl Edges {
    /// A crease bends by more than `min_bend` degrees.
    pub fn of(places: &[Place], triangles: &[[u32; 3]], min_bend: f64) -> Self {
        let (mut rims, mut creases, mut folds) = (Vec::new(), Vec::new(), Vec::new());
        let least = min_bend.to_radians().cos() - 1e-12;
        let at = |vertex: u32| places[vertex as usize];
        each_edge(places.len(), triangles, |from, sides| {
            let (to, [a, b]) = (sides[0][0], [at(from), at(sides[0][0])]);
            let &[[_, c], [_, d]] = sides else {
                return rims.push([a, b]);
            };
            let (one, other) = (normal([a, b, at(c)]), normal([b, a, at(d)]));
            let is_crease = dot(one, other) < least * (dot(one, one) * dot(other, other)).sqrt();
            let [left, right] = [c, d].map(|it| turn(a, b, at(it)));
            let is_fold = left * right >= 0.0 && left + right != 0.0;
            let fold = is_fold.then_some(if left + right > 0.0 { [a, b] } else { [b, a] });
            if is_crease {
                creases.push(([from, to], fold));
            } else {
                folds.extend(fold);
            }
        });
        let is_long = long_creases(places, creases.iter().map(|it| it.0));
        let (long, short): (Vec<_>, Vec<_>) = creases
            .into_iter()
            .partition(|it| is_long[it.0[0] as usize]);
        folds.extend(short.into_iter().filter_map(|it| it.1));
        Self {
            rims,
            creases: long.into_iter().map(|it| it.0.map(at)).collect(),
            folds,
        }
    }
}

/// Whether a part of a fold stands clear of what is seen beside it.
pub(super) fn stands_out(screen: &Screen, fold: [Place; 2]) -> bool {
    let ([x, y, depth], way) = (between(fold, 0.5), minus(fold[1], fold[0]));
    let beside = 1e-8 / way[0].hypot(way[1]);
    !screen.covers([x + way[1] * beside, y - way[0] * beside, depth - LEAST_STEP])
}

/// Visits each edge with its lesser vertex, and for each triangle on it the greater and the third.
fn each_edge(count: usize, triangles: &[[u32; 3]], mut visit: impl FnMut(u32, &[[u32; 2]])) {
    let proper = || {
        triangles
            .iter()
            .filter(|[a, b, c]| a != b && b != c && c != a)
    };
    let sides = || proper().flat_map(|&[a, b, c]| [[a, b, c], [b, c, a], [c, a, b]]);
    let mut starts = vec![0_u32; count + 1];
    sides().for_each(|[a, b, _]| starts[a.min(b) as usize] += 1);
    (1..=count).for_each(|vertex| starts[vertex] += starts[vertex - 1]);
    let mut all = vec![[0; 2]; starts[count] as usize];
    sides().for_each(|[a, b, c]| {
        let start = &mut starts[a.min(b) as usize];
        *start -= 1;
        all[*start as usize] = [a.max(b), c];
    });
    for (vertex, span) in (0..).zip(starts.windows(2)) {
        let own = &mut all[span[0] as usize..span[1] as usize];
        own.sort_unstable();
        own.chunk_by(|a, b| a[0] == b[0])
            .for_each(|edge| visit(vertex, edge));
    }
}

/// For each vertex, whether the creases that are joined to it are long enough to draw.
fn long_creases(places: &[Place], creases: impl Iterator<Item = [u32; 2]>) -> Vec<bool> {
    let mut parents = Vec::from_iter(0..places.len());
    let mut lengths = vec![0.0; places.len()];
    let root = |parents: &mut [usize], mut at: usize| {
        while parents[at] != at {
            parents[at] = parents[parents[at]];
            at = parents[at];
        }
        at
    };
    for ends in creases.map(|it| it.map(|end| end as usize)) {
        let [a, b] = ends.map(|end| root(&mut parents, end));
        let joined = std::mem::take(&mut lengths[b]);
        lengths[a] += joined + length(minus(places[ends[0]], places[ends[1]]));
        parents[b] = a;
    }
    (0..places.len())
        .map(|at| lengths[root(&mut parents, at)] >= SHORTEST_CREASE)
        .collect()
}

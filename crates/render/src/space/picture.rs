//! The lines of a view that can be seen, in the camera's unit, and so for any page.

use epure_iso::Ties;
use foldhash::HashMap;
use kurbo::{Point, Rect};

use super::edges::{Edges, stands_out};
use super::screen::Screen;
use super::vector::{Place, between};
use super::{Solid, View};
use crate::parallel;

/// Lines are handed to threads in runs of this many.
const RUN: usize = 4096;

#[derive(Debug, Clone)]
pub(super) struct Picture {
    pub screen: Screen,
    /// The box around the solid's image.
    pub extent: Rect,
    /// The curves of each level.
    pub curves: Vec<Vec<Vec<Point>>>,
    /// Rims, creases and folds.
    pub outlines: Vec<Vec<Point>>,
}

impl Picture {
    pub fn new(view: &View<'_>) -> Self {
        let solid = view.solid;
        let places = Vec::from_iter(solid.vertices.iter().copied().map(view.placer()));
        let screen = Screen::new(places, &solid.triangles);
        let edges = Edges::of(&screen.places, &solid.triangles, view.min_bend);
        let mut outlines = seen(&screen, &edges.folds, |part| stands_out(&screen, part));
        outlines.extend(seen(&screen, &[edges.rims, edges.creases].concat(), |_| {
            true
        }));
        let (levels, ties) = view.heights();
        let sections = sections(solid, &screen.places, &levels, ties);
        let images = solid
            .triangles
            .as_flattened()
            .iter()
            .map(|&it| screen.places[it as usize]);
        let nothing = Rect::new(f64::MAX, f64::MAX, f64::MIN, f64::MIN);
        Self {
            extent: images.fold(nothing, |all, [x, y, _]| all.union_pt((x, y))),
            curves: parallel::map(&sections, |it| joined(&seen(&screen, it, |_| true))),
            outlines: joined(&outlines),
            screen,
        }
    }
}

/// For each of the ascending `levels`, where it cuts each triangle. Neighbours meet exactly.
fn sections(
    solid: &Solid<'_>,
    places: &[Place],
    levels: &[f64],
    ties: Ties,
) -> Vec<Vec<[Place; 2]>> {
    let z = |vertex: usize| solid.vertices[vertex][2];
    let is_above = |z: f64, level: f64| z > level || (z == level && ties == Ties::Above);
    let rank = |vertex: usize| levels.partition_point(|&level| is_above(z(vertex), level));
    let ranks = Vec::from_iter((0..places.len()).map(rank));
    let mut sections = vec![Vec::new(); levels.len()];
    for triangle in solid.triangles.iter() {
        let mut corners = triangle.map(|corner| corner as usize);
        corners.sort_unstable_by_key(|&corner| ranks[corner]);
        let [low, middle, high] = corners;
        for level in ranks[low]..ranks[high] {
            let crossing = |[from, to]: [usize; 2]| {
                let share = (levels[level] / 2.0 - z(from) / 2.0) / (z(to) / 2.0 - z(from) / 2.0);
                between([places[from], places[to]], share)
            };
            let other = if level < ranks[middle] {
                [low, middle]
            } else {
                [middle, high]
            };
            sections[level].push([crossing([low, high]), crossing(other)]);
        }
    }
    sections
}

/// The images of the parts of `lines` that nothing hides, and that are `wanted`.
pub(super) fn seen(
    screen: &Screen,
    lines: &[[Place; 2]],
    wanted: impl Fn([Place; 2]) -> bool + Sync,
) -> Vec<[Point; 2]> {
    let runs = parallel::map(lines.chunks(RUN), |lines| {
        let (mut images, mut stretches) = (Vec::new(), Vec::new());
        for &line in lines.iter().filter(|[from, to]| from != to) {
            screen.cut(line, &mut stretches);
            let parts = stretches
                .iter()
                .map(|it| it.map(|share| between(line, share)));
            images.extend(
                parts
                    .filter(|&it| wanted(it))
                    .map(|it| it.map(|[x, y, _]| Point::new(x, y))),
            );
        }
        images
    });
    runs.concat()
}

/// Joins pieces that end at the same point into lines, and leaves out any that repeats another.
pub(super) fn joined(pieces: &[[Point; 2]]) -> Vec<Vec<Point>> {
    // Finer than any device, yet coarser than what cutting leaves between two pieces.
    let key = |point: Point| [point.x, point.y].map(|it| (it * 1e6).round() as i32);
    let mut waiting: HashMap<[i32; 2], usize> = HashMap::default();
    let (mut partners, mut is_done) = (vec![None; 2 * pieces.len()], vec![false; pieces.len()]);
    let mut known = foldhash::HashSet::default();
    for (piece, ends) in pieces.iter().enumerate() {
        let [a, b] = ends.map(key);
        is_done[piece] = a == b || !known.insert([a.min(b), a.max(b)]);
        for (end, key) in [(2 * piece, a), (2 * piece + 1, b)]
            .into_iter()
            .filter(|_| !is_done[piece])
        {
            match waiting.remove(&key) {
                Some(other) => (partners[end], partners[other]) = (Some(other), Some(end)),
                None => drop(waiting.insert(key, end)),
            }
        }
    }
    let loose = (0..partners.len()).filter(|&end| partners[end].is_none());
    let mut lines = Vec::new();
    for start in loose.chain(0..partners.len()) {
        let (mut line, mut next) = (Vec::new(), Some(start));
        while let Some(end) = next.filter(|end| !std::mem::replace(&mut is_done[end / 2], true)) {
            line.extend(line.is_empty().then_some(pieces[end / 2][end % 2]));
            line.push(pieces[end / 2][1 - end % 2]);
            next = partners[end ^ 1];
        }
        lines.extend((!line.is_empty()).then_some(line));
    }
    lines
}

//! Mends what ties and rounding do to traced lines.
//!
//! Exact lines never cross. In `f64`, those that pass within a few ulps of a sample, of each
//! other or of the outline may collapse, overlap or turn over. A tracer marks such vertices as
//! delicate. Their segments and the outline form a [`graph`], which is [`snap`]ped until its
//! edges meet only at shared vertices, and then read back as lines. The rest is not looked at.

mod graph;
mod ids;
mod snap;
#[cfg(test)]
mod tests;

use graph::{Edge, Graph};
use ids::{Origin, Region};

use crate::exact::is_anticlockwise;
use crate::hash::{Map, Set, key};
use crate::rim::Rim;
use crate::topology::walks::{self, Ends, Side};
use crate::{Contours, Lines, Point, Ties, Warning};

/// A vertex that is this many units from every sample and every other level is not delicate.
pub(crate) const CLEARANCE: f64 = 1024.0;

/// Snapping is not proved to end, so it is stopped after this many rounds.
const MAX_ROUNDS: usize = 100;

#[cfg(not(test))]
fn max_rounds() -> usize {
    MAX_ROUNDS
}

#[cfg(test)]
fn max_rounds() -> usize {
    tests::MAX_ROUNDS.get()
}

/// For each axis, the spacing of `f64` numbers at the far end of `bounds`.
pub(crate) fn unit([low, high]: [Point; 2]) -> [f64; 2] {
    [0, 1].map(|k| {
        let farthest = low[k].abs().max(high[k].abs()).max(1e-280);
        farthest.next_up() - farthest
    })
}

/// A little less than the least altitude of a triangle whose coordinates are scaled by `zoom`.
/// It is negative if the corners run clockwise.
#[inline]
pub(crate) fn signed_altitude([a, b, c]: [Point; 3], zoom: [f64; 2]) -> f64 {
    let [u, v] = [b, c].map(|p| [(p[0] - a[0]) * zoom[0], (p[1] - a[1]) * zoom[1]]);
    let around = u[0].abs() + u[1].abs() + v[0].abs() + v[1].abs();
    (u[0] * v[1] - u[1] * v[0]) / (around + f64::MIN_POSITIVE)
}

/// Mends the outline, and the lines that have any of the `delicate` vertices. Within their
/// level, those lines come after the others.
pub(crate) fn weld(contours: Contours, delicate: Vec<usize>, unit: [f64; 2]) -> Contours {
    let mended = mend(&contours, delicate, unit);
    mended.put_into(contours)
}

/// As [`weld`], for a tracer that cannot tell whether the outline meets itself.
///
/// Where it does, as at the seam of a ring, it vanishes, and the lines that ended on either side
/// must be joined although they are not delicate in themselves.
pub(crate) fn weld_seams(contours: Contours, mut delicate: Vec<usize>, unit: [f64; 2]) -> Contours {
    delicate.sort_unstable();
    let mut mended = mend(&contours, delicate.clone(), unit);
    let is_stranded = |end: usize| {
        mended
            .disturbed
            .contains(&key(contours.lines.points()[end]))
            && delicate.binary_search(&end).is_err()
    };
    if contours.lines.open_ends().any(is_stranded) {
        delicate.extend(contours.lines.open_ends());
        mended = mend(&contours, delicate, unit);
    }
    mended.put_into(contours)
}

/// Contours with the levels of `like`, from `borders` that have these bands on their two `sides`.
/// Vertices merge within `tolerance`, or as rounding needs.
pub(crate) fn join(
    like: &Contours,
    borders: &Lines,
    sides: &[[Option<usize>; 2]],
    tolerance: f64,
) -> Contours {
    let empty = Contours::new(
        like.scale.clone(),
        Lines::default(),
        Rim::default(),
        Vec::new(),
    );
    let mut graph = Graph::new(&[], &like.scale);
    for (index, (border, bands)) in borders.iter().zip(sides).enumerate() {
        let regions = bands.map(|band| band.map_or(Region::OUTSIDE, Region::band));
        for &ends in border.points().array_windows() {
            graph.push(ends, regions, 0..0, Origin::line(index));
        }
    }
    graph.loose.0.fill(true);
    let unit = unit(borders.bounds().unwrap_or_default());
    let unit = unit.map(|unit| unit.max(tolerance / snap::FIRST_MERGE));
    let mut joined = read_back(graph, &empty, Vec::new(), unit).put_into(empty);
    joined.warnings.extend_from_slice(&like.warnings);
    joined
}

/// What is to replace the outline and the delicate lines.
struct Mended {
    /// The indices of the lines that are replaced.
    taken: Vec<usize>,
    lines: Lines,
    rim: Rim,
    touching: Set<(u64, u64)>,
    /// The vertices that were moved, or at which other edges meet than before.
    disturbed: Set<(u64, u64)>,
    warning: Option<Warning>,
}

impl Mended {
    fn put_into(self, contours: Contours) -> Contours {
        let lines = replace(contours.lines, &self.taken, &self.lines);
        let touches = lines.vertices_at(&self.touching);
        Contours {
            warnings: Vec::from_iter(self.warning),
            ..Contours::new(contours.scale, lines, self.rim, touches)
        }
    }
}

fn mend(contours: &Contours, mut delicate: Vec<usize>, unit: [f64; 2]) -> Mended {
    delicate.sort_unstable();
    delicate.dedup();
    let (graph, taken) = take_apart(contours, &delicate);
    read_back(graph, contours, taken, unit)
}

/// Snaps the graph of the outline and the lines that were `taken`, and reads both from it again.
fn read_back(
    mut graph: Graph<'_>,
    contours: &Contours,
    taken: Vec<usize>,
    unit: [f64; 2],
) -> Mended {
    let warning = snap::snap(&mut graph, unit, max_rounds());

    let mut touching = contours.touching_points();
    touching.extend(graph.junctions().map(key));
    let mut rim = Rim::default();
    for edge in graph.edges.iter().filter(|edge| edge.is_outline()) {
        if let Some(band) = edge.left.as_band() {
            let [from, to] = graph.ends(edge);
            rim.push(from, to, band);
        }
    }
    Mended {
        taken,
        lines: relink(&graph, contours),
        rim,
        touching,
        disturbed: graph.loose_points().map(key).collect(),
        warning,
    }
}

/// The graph of the outline and the delicate lines, and the indices of those lines.
fn take_apart<'a>(contours: &'a Contours, mut delicate: &[usize]) -> (Graph<'a>, Vec<usize>) {
    let (lines, points) = (&contours.lines, contours.lines.points());
    let (mut graph, mut taken) = (Graph::new(points, &contours.scale), Vec::new());
    while let Some(&first) = delicate.first() {
        let index = lines.paths.ends.partition_point(|&end| end <= first);
        let range = lines.paths.range(index);
        let own;
        (own, delicate) = delicate.split_at(delicate.partition_point(|&vertex| vertex < range.end));
        taken.push(index);

        let level = contours
            .levels()
            .partition_point(|&level| level < lines.tags[index].level);
        let mut push = |from: usize, to: usize, stretch: bool| {
            let stretch = if stretch {
                from as u32..to as u32 + 1
            } else {
                0..0
            };
            graph.push(
                [points[from], points[to]],
                [level + 1, contours.scale.band_below(level)].map(Region::band),
                stretch,
                Origin::line(index),
            );
        };
        // A ring's first vertex is also its last, and may have been marked as either.
        let ends = [range.start, range.end - 1];
        let wraps = points[ends[0]] == points[ends[1]]
            && (own[0] == ends[0] || own[own.len() - 1] == ends[1]);
        let [head, tail] = ends.map(|end| wraps.then_some(end));
        let mut done = range.start;
        for vertex in head.into_iter().chain(own.iter().copied()).chain(tail) {
            if vertex > done + 1 {
                push(done, vertex - 1, true);
                done = vertex - 1;
            }
            while done < ends[1].min(vertex + 1) {
                push(done, done + 1, false);
                done += 1;
            }
        }
        if done < ends[1] {
            push(done, ends[1], true);
        }
        for &vertex in own {
            let vertex = graph.vertex(points[vertex]);
            graph.loose[vertex] = true;
        }
    }
    for (segment, &band) in contours.rim.points.chunks_exact(2).zip(&contours.rim_bands) {
        let sides = [Region::band(band as usize), Region::OUTSIDE];
        graph.push([segment[0], segment[1]], sides, 0..0, Origin::NO_LINE);
    }
    (graph, taken)
}

/// The lines that the graph's inner edges make, from the lowest level to the highest.
fn relink(graph: &Graph<'_>, contours: &Contours) -> Lines {
    let mut by_level: Vec<Vec<&Edge>> = vec![Vec::new(); contours.levels().len()];
    for edge in &graph.edges {
        graph
            .levels(edge)
            .for_each(|level| by_level[level].push(edge));
    }
    // Where a line touches another, the side that holds the ties is the one that passes through.
    let side = if contours.ties() == Ties::Below {
        Side::Left
    } else {
        Side::Right
    };
    let (mut lines, mut points) = (Lines::default(), Vec::new());
    for (edges, &level) in by_level
        .iter()
        .zip(contours.levels())
        .filter(|(edges, _)| !edges.is_empty())
    {
        let ends = |edge: &&Edge| {
            let ([start, end], [after_start, before_end]) =
                (graph.ends(edge), graph.next_to_ends(edge));
            let owners = [edge.from, edge.to].map(|vertex| {
                if graph.loose[vertex] {
                    Origin::NO_LINE.owner()
                } else {
                    edge.origin.owner()
                }
            });
            Ends {
                start,
                after_start,
                before_end,
                end,
                owners,
            }
        };
        let ends: Vec<Ends> = edges.iter().map(ends).collect();
        walks::link(&ends, side, |walk| {
            points.clear();
            points.push(ends[walk[0] as usize].start);
            for &index in walk {
                points.extend_from_slice(graph.interior(edges[index as usize]));
                points.push(ends[index as usize].end);
            }
            let mut push = |points: &[Point]| {
                let closed = points.first() == points.last();
                if !closed || points.len() > 3 {
                    lines.push(level, points, closed && !is_anticlockwise(points));
                }
            };
            // Lines that touched each other and are now one must not touch themselves.
            let line = |index: &u32| edges[*index as usize].origin;
            if walk.iter().any(|index| line(index) != line(&walk[0])) {
                take_out_loops(&mut points, &mut push);
            }
            push(&points);
        });
    }
    lines
}

fn take_out_loops(points: &mut Vec<Point>, mut visit: impl FnMut(&[Point])) {
    let mut places = Map::default();
    for point in std::mem::take(points) {
        let place = *places.entry(key(point)).or_insert(points.len());
        points.push(point);
        if place + 1 < points.len() {
            visit(&points[place..]);
            points.pop();
            for point in points.drain(place + 1..) {
                places.remove(&key(point));
            }
        }
    }
}

/// `lines` without those `taken`, and with the `mended` ones at the end of their levels.
///
/// Fresh memory costs more than moving, so this closes up in place and then spreads out again.
fn replace(mut lines: Lines, taken: &[usize], mended: &Lines) -> Lines {
    let Lines { paths, tags } = &mut lines;
    let (mut taken, mut start) = (taken.iter().peekable(), 0);
    let (mut kept, mut filled) = (0, 0);
    for index in 0..tags.len() {
        let end = paths.ends[index];
        if taken.next_if_eq(&&index).is_none() {
            if filled < start {
                paths.points.copy_within(start..end, filled);
            }
            filled += end - start;
            (paths.ends[kept], tags[kept]) = (filled, tags[index]);
            kept += 1;
        }
        start = end;
    }

    let (mut slot, mut end) = (kept + mended.len(), filled + mended.points().len());
    paths
        .points
        .reserve_exact(end.saturating_sub(paths.points.len()));
    paths.points.resize(end, [0.0; 2]);
    paths.ends.resize(slot, 0);
    tags.truncate(kept);
    tags.extend_from_slice(&mended.tags);
    for (index, &tag) in mended.tags.iter().enumerate().rev() {
        while kept > 0 && tags[kept - 1].level > tag.level {
            (kept, slot) = (kept - 1, slot - 1);
            let range = paths.range(kept);
            (paths.ends[slot], tags[slot]) = (end, tags[kept]);
            end -= range.len();
            paths.points.copy_within(range, end);
        }
        let points = mended.paths.get(index).points;
        slot -= 1;
        (paths.ends[slot], tags[slot]) = (end, tag);
        end -= points.len();
        paths.points[end..end + points.len()].copy_from_slice(points);
    }
    lines
}

//! Sorts the lines on which a condition may change into those that belong to its region and those
//! that only bound it.

use super::faces::Faces;
use super::runs::{self, between};
use super::{Condition, Source};
use crate::Point;
use crate::implicit::mask::Mask;
use crate::implicit::probe::Scales;
use crate::implicit::root::{self, Reading};

/// A border shorter than this many tolerances, which ends freely, has only overshot another line.
const STUB: f64 = 3.0;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Kind {
    Included,
    Excluded,
    /// It belongs to the region, and has no area beside it.
    Bare,
    /// It bounds a strip of the region that is too thin to have a face.
    Thin,
}

#[derive(Debug, Default)]
pub(super) struct Borders {
    pub bare: Vec<Vec<Point>>,
    pub included: Vec<Vec<Point>>,
    pub excluded: Vec<Vec<Point>>,
    pub points: Vec<Point>,
}

pub(super) struct Sorter<'a> {
    pub condition: &'a dyn Condition,
    pub faces: &'a Faces<'a>,
    pub undecided: &'a Mask,
    pub scales: &'a Scales,
}

impl Sorter<'_> {
    /// `sources` has an entry for each line that the faces were given.
    pub fn sort(&self, sources: &[Source<'_>]) -> Borders {
        let network = &self.faces.network;
        let lines = || network.lines[1..].iter().zip(sources);
        let mut passing = vec![Vec::new(); network.points.len()];
        for (line, &source) in lines() {
            line.iter()
                .for_each(|&vertex| passing[vertex as usize].push(source));
        }
        let all = lines().flat_map(|(line, _)| line.array_windows());
        let step = runs::step(all.map(|&it| network.ends(it)), self.scales);
        let (mut borders, mut is_taken) = (Borders::default(), crate::hash::Set::default());
        for (line, &source) in lines() {
            let segments: Vec<[u32; 2]> = line.array_windows().copied().collect();
            // The faces beside a line stay the same between the places where others meet it.
            let stretches = segments.chunk_by(|before, _| passing[before[1] as usize].len() == 1);
            let mut kinds = Vec::new();
            for stretch in stretches {
                let mut is_new = false;
                stretch
                    .iter()
                    .for_each(|&it| is_new |= is_taken.insert(self.faces.edge(it)));
                match is_new {
                    true => kinds.extend(self.kinds(stretch, source, step)),
                    false => kinds.push((Vec::new(), None)),
                }
            }
            // The tip of an area is shown by its borders. A strip on its own stands as a line.
            let has_area = |&it: &[u32; 2]| self.faces.sides(self.faces.edge(it)).contains(&true);
            let thin = match segments.iter().any(has_area) {
                true => Kind::Excluded,
                false => Kind::Bare,
            };
            for (_, kind) in kinds.iter_mut().filter(|it| it.1 == Some(Kind::Thin)) {
                *kind = Some(thin);
            }
            self.gather(&kinds, &mut borders);
        }
        let mut is_covered = vec![false; network.points.len()];
        for segment in network.segments() {
            if self.faces.sides(self.faces.edge(segment)).contains(&true) {
                segment
                    .iter()
                    .for_each(|&it| is_covered[it as usize] = true);
            }
        }
        let nodes = (0..passing.len()).filter(|&it| passing[it].len() > 1 && !is_covered[it]);
        let solutions = nodes.filter_map(|it| self.meeting(network.points[it], &passing[it]));
        borders.points.extend(solutions);
        borders
    }

    /// Joins neighbouring stretches of one kind.
    fn gather(&self, kinds: &[(Vec<Point>, Option<Kind>)], borders: &mut Borders) {
        let mut runs: Vec<(Vec<Point>, Kind)> = Vec::new();
        for run in kinds.chunk_by(|a, b| a.1 == b.1) {
            let Some(kind) = run[0].1 else { continue };
            let rest = run.iter().flat_map(|it| &it.0[1..]);
            runs.push((run[0].0[..1].iter().chain(rest).copied().collect(), kind));
        }
        if let [(first, a), .., (last, b)] = &mut runs[..]
            && (a, first.first()) == (b, last.last())
        {
            last.extend(&first[1..]);
            runs.remove(0);
        }
        for (points, kind) in runs {
            let is_stub = kinds.len() > 1
                && points.first() != points.last()
                && self.scales.extent(&points) < STUB;
            match kind {
                Kind::Bare if is_stub => borders.points.push(points[0]),
                _ if is_stub => {}
                Kind::Bare => borders.bare.push(points),
                Kind::Included => borders.included.push(points),
                Kind::Excluded | Kind::Thin => borders.excluded.push(points),
            }
        }
    }

    /// What each part of a stretch is to the region, if anything. Along a jump or the edge of a
    /// domain the truth may change where no other line meets it.
    fn kinds(
        &self,
        stretch: &[[u32; 2]],
        source: Source<'_>,
        step: f64,
    ) -> Vec<(Vec<Point>, Option<Kind>)> {
        let network = &self.faces.network;
        let vertices = [stretch[0][0]]
            .into_iter()
            .chain(stretch.iter().map(|it| it[1]));
        let line: Vec<_> = vertices.map(|it| network.points[it as usize]).collect();
        let length = |it: &&[u32; 2]| self.scales.extent(&network.ends(**it));
        let longest = stretch
            .iter()
            .max_by(|a, b| length(a).total_cmp(&length(b)));
        let sides = self
            .faces
            .sides(self.faces.edge(*longest.unwrap_or(&stretch[0])));
        if sides == [false; 2] && self.undecided.hides(&line) {
            return vec![(line, None)];
        }
        runs::cut(&line, step, self.scales, |segment, part| {
            self.kind(segment, part, sides, source)
        })
    }

    /// What a line is to the region at a `part` of one of its segments.
    fn kind(
        &self,
        [from, to]: [Point; 2],
        part: f64,
        sides: [bool; 2],
        source: Source<'_>,
    ) -> Option<Kind> {
        let foot = between([from, to], part);
        let [x, y] = self.scales.offset(from, to);
        let normal = [-y, x].map(|part| part / (x * x + y * y).sqrt());
        let beside =
            |distance: f64| [0, 1].map(|k| foot[k] + distance * normal[k] * self.scales.unit[k]);
        let value = |at: f64| source.field.value(beside(at));
        let solve = |bracket: [f64; 2]| {
            let [low, high] = bracket.map(|at| Reading {
                at,
                value: value(at),
            });
            root::solve(value, low, high)
        };
        let on_line = solve([-1e-3, 1e-3])
            .or_else(|| solve([-1.2, 1.2]))
            .unwrap_or_else(|| {
                // The function only touches zero, or another line runs beside this one.
                let nearest = root::lowest(|at| value(at) * value(1.2).signum(), [-1.2, 1.2]);
                solve([nearest, 1.2]).unwrap_or(if value(nearest).is_nan() {
                    0.0
                } else {
                    nearest
                })
            });
        let is_included = self.holds_on(&[source.group], beside(on_line));
        match (sides, is_included) {
            ([true, true], true) => None,
            ([false, false], true) => Some(Kind::Bare),
            ([false, false], false) => {
                let is_next = |side: f64| {
                    let point = beside(on_line + side * self.faces.network.grain);
                    self.scales.clamp(point) == point && self.condition.holds(point)
                };
                (is_next(-1.0) || is_next(1.0)).then_some(Kind::Thin)
            }
            (_, true) => Some(Kind::Included),
            (_, false) => Some(Kind::Excluded),
        }
    }

    pub fn holds_on(&self, groups: &[usize], point: Point) -> bool {
        let reach = self.scales.floor;
        let [x, y] = [0, 1].map(|k| [point[k] - reach[k], point[k] + reach[k]]);
        self.condition.holds_on(groups, x, y)
    }

    /// The point where some lines meet, by Newton's method, if the condition holds there.
    fn meeting(&self, start: Point, sources: &[Source<'_>]) -> Option<Point> {
        let (first, last, unit) = (sources[0], sources[sources.len() - 1], self.scales.unit);
        let mut point = start;
        for _ in 0..6 {
            let [[f, fx, fy], [g, gx, gy]] = [first, last].map(|it| self.tangent(it, point));
            let shift = [g * fy - f * gy, f * gx - g * fx].map(|it| it / (fx * gy - fy * gx));
            if shift.iter().all(|part| part.abs() < 16.0) {
                point = [0, 1].map(|k| point[k] + shift[k] * unit[k]);
            }
        }
        // The way there may have led over a jump, and off the end of a line.
        let is_left = |source: Source<'_>| {
            let [value, x, y] = self.tangent(source, point).map(f64::abs);
            value > 16.0 * (x + y) && value > 16.0 * source.field.value(start).abs()
        };
        let remaining = sources.iter().filter(|&&source| !is_left(source));
        let groups: Vec<_> = remaining.map(|source| source.group).collect();
        self.holds_on(&groups, point).then_some(point)
    }

    /// A function's value and its slopes per tolerance, taken on the side that has no jump.
    fn tangent(&self, source: Source<'_>, point: Point) -> [f64; 3] {
        let value = source.field.value(point);
        let [x, y] = [0, 1].map(|axis| {
            let [before, after] = [-0.01, 0.01].map(|offset| {
                let mut moved = point;
                moved[axis] += offset * self.scales.unit[axis];
                (source.field.value(moved) - value) / offset
            });
            match [before.abs(), after.abs()] {
                [a, b] if a > 100.0 * b => after,
                [a, b] if b > 100.0 * a => before,
                _ => before.midpoint(after),
            }
        });
        [value, x, y]
    }
}

//! Curves and regions in polar coordinates, traced in the plane of θ and r and then bent.

use std::f64::consts::{PI, TAU};

use super::mask::Mask;
use super::probe::{Area, Scales, centre, oriented};
use super::region::{self, Condition, Faces, Parts, Turns};
use super::root::{self, Reading};
use super::search::Finds;
use super::{FINEST_TOLERANCE, Field, Verdict, branches};
use crate::{Error, Point};

/// The parts of the tolerance for tracing along each polar axis, and for bending chords.
const TRACING: f64 = 0.3;
const BENDING: f64 = 0.2;

/// Ends that lie within this many tolerances are one.
const GAP: f64 = 0.3;

const MOST_TURNS: f64 = 1_000.0;

/// A window of x and y, and the strip of θ and r that covers it.
pub(super) struct Polar<'a> {
    scales: &'a Scales,
    angles: [f64; 2],
    radius: f64,
    /// The tolerances of θ and r.
    unit: [f64; 2],
}

impl<'a> Polar<'a> {
    pub fn new(scales: &'a Scales, [a, b]: [f64; 2]) -> Result<Self, Error> {
        let (angles, farthest) = ([a.min(b), a.max(b)], a.abs().max(b.abs()));
        if !(1e-6..=MOST_TURNS * TAU).contains(&(b - a).abs()) {
            let expected = "from 1e-6 radians to 1,000 turns";
            return Err(Error::parameter(
                "the range of the angle",
                expected,
                (b - a).abs(),
            ));
        }
        let [x, y] = scales.window.map(|[low, high]| low.abs().max(high.abs()));
        let (radius, tolerance) = (
            1.001 * (x * x + y * y).sqrt(),
            scales.unit[0].min(scales.unit[1]),
        );
        let unit = [TRACING * tolerance / radius, TRACING * tolerance];
        if unit[0] < farthest.max(1.0) * FINEST_TOLERANCE / 10.0 {
            let expected = "at least 1e-11 of the farthest radius times the largest angle";
            return Err(Error::parameter("the tolerance", expected, tolerance));
        }
        Ok(Self {
            scales,
            angles,
            radius,
            unit,
        })
    }

    /// The zeros of `field`, also those of negative r. What comes round again is given once.
    pub fn curve(&self, field: &dyn Field, factors: &[&dyn Field], limit: u64) -> Finds {
        let ([from, to], radii) = (self.angles, [-self.radius, self.radius]);
        // Within half a turn no point of the plane comes twice.
        let count = ((to - from) / PI - 1e-6).ceil().max(1.0) as u64;
        let mut all = Finds::default();
        for index in 0..count {
            let side = |index: u64| {
                if index == count {
                    to
                } else {
                    from + index as f64 * PI
                }
            };
            let strip = Scales::new([[side(index), side(index + 1)], radii], self.unit);
            let share = limit.saturating_sub(all.work) / (count - index);
            for mut finds in super::zeros(factors, &strip, share) {
                finds
                    .arcs
                    .iter_mut()
                    .flatten()
                    .for_each(|it| *it = strip.clamp(*it));
                finds.arcs.iter_mut().for_each(Vec::dedup);
                finds
                    .points
                    .extend(finds.arcs.iter().filter(|it| it.len() == 1).map(|it| it[0]));
                let is_again =
                    |line: &[Point]| index > 0 && line.iter().all(|it| it[0] == side(index));
                finds
                    .arcs
                    .retain(|it| it.len() > 1 && !is_again(it) && !self.is_repeated(it, field));
                all.absorb(finds);
            }
        }
        let whole = Scales::new([self.angles, radii], self.unit);
        let branches = branches::join(std::mem::take(&mut all.arcs), None, &whole).into_iter();
        all.arcs = branches.map(branches::Branch::into_points).collect();
        self.finds(all, &|point| field.value(point))
    }

    /// The points that have a radius from zero up, and an angle, for which `condition` holds, and the
    /// lines and points of negative r that its equations have.
    pub fn region(&self, condition: &dyn Condition, limit: u64) -> Parts {
        let strip = Scales::new([self.angles, [0.0, self.radius]], self.unit);
        let (equations, unknown) = (condition.equations(), &|_| f64::NAN);
        let share = if equations.is_some() {
            limit / 2
        } else {
            limit
        };
        let mut parts = region::find(condition, &strip, share);
        if let Some(equations) = &equations {
            let strip = Scales::new([self.angles, [-self.radius, 0.0]], self.unit);
            let negative = region::find(&**equations, &strip, share);
            parts.is_proved_empty &= negative.is_proved_empty;
            parts.curve.absorb(negative.curve);
        }
        let turns = Turns {
            condition,
            equations: equations.as_deref(),
            strip: &strip,
        };
        let [included, excluded] = turns.borders(&parts);
        let has_area = !parts.polygons.is_empty();
        parts.curve.arcs = turns.bare(&parts.curve.arcs, has_area);
        let mut curve = self.finds(parts.curve, unknown);
        let rings = parts.polygons.iter().flat_map(|polygon| polygon.rings());
        let rings: Vec<_> = rings
            .flat_map(|it| self.clipped(&self.bent(it.points(), unknown)))
            .collect();
        let holds = |[x, y]: Point| {
            let first = self.angles[0] + (y.atan2(x) - self.angles[0]).rem_euclid(TAU);
            let angles = (0..).map(|turn| first + f64::from(turn) * TAU);
            let radius = (x * x + y * y).sqrt();
            (angles.take_while(|&it| it <= self.angles[1])).any(|it| condition.holds([it, radius]))
        };
        (curve.points).retain(|&point| !region::is_beside(point, self.scales, holds));
        let undecided = Mask::over(&curve.undecided, self.scales);
        let faces = Faces::new(
            rings.iter().map(Vec::as_slice),
            &undecided,
            self.scales,
            &holds,
        );
        let Some(faces) = faces else {
            return Parts::undecided(self.scales.window);
        };
        Parts {
            polygons: faces.polygons(),
            curve,
            included: self.lines(&included, unknown, &mut Vec::new()),
            excluded: self.lines(&excluded, unknown, &mut Vec::new()),
            is_proved_empty: parts.is_proved_empty,
        }
    }

    /// Whether a line was already passed, some half turns earlier.
    fn is_repeated(&self, line: &[Point], field: &dyn Field) -> bool {
        let least = line
            .iter()
            .fold(f64::INFINITY, |least, it| least.min(it[0]));
        let earlier = ((least - self.angles[0] + self.unit[0]) / PI) as u32;
        (1..=earlier).any(|count| {
            let is_near = |[angle, radius]: Point, reach: f64| {
                let point = [
                    angle - f64::from(count) * PI,
                    if count % 2 == 0 { radius } else { -radius },
                ];
                let [x, y] = [0, 1].map(|k| [-reach, reach].map(|it| point[k] + it * self.unit[k]));
                field.examine(x, y).is_some_and(|it| it != Verdict::NoZero)
            };
            let between = |&[a, b]: &[Point; 2]| [0, 1].map(|k| a[k] + 0.43 * (b[k] - a[k]));
            line.iter().all(|&it| is_near(it, 0.02))
                && line.array_windows().all(|it| is_near(between(it), 1.0))
        })
    }

    fn place(&self, [angle, radius]: Point) -> Point {
        let (sin, cos) = angle.sin_cos();
        [radius * cos + 0.0, radius * sin + 0.0]
    }

    fn finds(&self, polar: Finds, value: &dyn Fn(Point) -> f64) -> Finds {
        let mut points: Vec<_> = polar.points.iter().map(|&it| self.place(it)).collect();
        let arcs = self.lines(&polar.arcs, value, &mut points);
        points.retain(|&it| self.scales.extent(&[it, self.scales.clamp(it)]) < 1e-6);
        Finds {
            arcs,
            points,
            regions: self.boxes(polar.regions),
            undecided: self.boxes(polar.undecided),
            ..Finds::default()
        }
    }

    /// The images of lines within the window, joined where they meet. Some shrink to `points`.
    fn lines(
        &self,
        lines: &[Vec<Point>],
        value: &dyn Fn(Point) -> f64,
        points: &mut Vec<Point>,
    ) -> Vec<Vec<Point>> {
        let mut bent: Vec<_> = lines.iter().map(|line| self.bent(line, value)).collect();
        let collapsed = bent.extract_if(.., |line| self.scales.extent(line) < 1e-6);
        points.extend(collapsed.map(|line| line[0]));
        let ends = bent
            .iter()
            .enumerate()
            .flat_map(|(index, it)| [(index, 0), (index, it.len() - 1)]);
        let mut ends: Vec<_> = ends
            .map(|(line, end)| (bent[line][end], line, end))
            .collect();
        ends.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]));
        for (index, &(point, line, end)) in ends.iter().enumerate() {
            let first = ends.partition_point(|it| it.0[0] < point[0] - GAP * self.scales.unit[0]);
            let same = ends[first..index]
                .iter()
                .find(|it| self.scales.extent(&[it.0, point]) < GAP);
            bent[line][end] = same.map_or(point, |it| bent[it.1][it.2]);
        }
        let arcs = bent.iter().flat_map(|line| self.clipped(line)).collect();
        let branches = branches::join(arcs, None, self.scales).into_iter();
        branches
            .map(|branch| branch.simplified(self.scales))
            .collect()
    }

    /// The image of a line. The vertices that it gains are moved onto the zeros of `value`.
    fn bent(&self, line: &[Point], value: &dyn Fn(Point) -> f64) -> Vec<Point> {
        let mut image = vec![self.place(line[0])];
        for &[from, to] in line.array_windows() {
            let [turn, rise] = [0, 1].map(|k| (to[k] - from[k]).abs());
            let sag = (from[1].abs().max(to[1].abs()) * turn + 2.0 * rise) * turn / 8.0;
            let steps = (sag / (BENDING / TRACING * self.unit[1])).sqrt().ceil() as u32;
            let axis = usize::from(turn / self.unit[0] > rise / self.unit[1]);
            for part in (1..steps).map(|step| f64::from(step) / f64::from(steps)) {
                let point = [0, 1].map(|k| from[k] + part * (to[k] - from[k]));
                let moved = |at: f64| oriented(axis, at, point[1 - axis]);
                let [low, high] = [-1.5, 1.5]
                    .map(|it| point[axis] + it * self.unit[axis])
                    .map(|at| Reading {
                        at,
                        value: value(moved(at)),
                    });
                let exact = root::solve(|at| value(moved(at)), low, high);
                image.push(self.place(exact.map_or(point, moved)));
            }
            image.push(self.place(to));
        }
        image
    }

    /// The parts of a line that lie within the window.
    fn clipped(&self, line: &[Point]) -> Vec<Vec<Point>> {
        let (window, mut parts) = (self.scales.search_area(), Vec::<Vec<Point>>::new());
        for &[from, to] in line.array_windows() {
            let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
            for k in 0..2 {
                let [a, b] = window[k].map(|side| (side - from[k]) / (to[k] - from[k]));
                (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
            }
            let at = |part: f64| match part {
                1.0 => to,
                _ => [0, 1].map(|k| from[k] + part * (to[k] - from[k])),
            };
            let [start, end] = [enter, leave].map(|part| self.scales.clamp(at(part)));
            match parts.last_mut() {
                _ if enter >= leave || start == end => {}
                Some(part) if part.last() == Some(&start) => part.push(end),
                _ => parts.push(vec![start, end]),
            }
        }
        parts
    }

    /// Small boxes of the window that cover the images of some areas.
    fn boxes(&self, mut pending: Vec<Area>) -> Vec<Area> {
        let (window, mut boxes) = (self.scales.window, Vec::new());
        let small = (window[0][1] - window[0][0]).min(window[1][1] - window[1][0]) / 256.0;
        while let Some(area @ [angles, radii]) = pending.pop() {
            let sides = [
                (angles[1] - angles[0]) * radii[0].abs().max(radii[1].abs()),
                radii[1] - radii[0],
            ];
            let reach = (sides[0] + sides[1]) / 2.0;
            let around = self.place(centre(area)).map(|at| [at - reach, at + reach]);
            if (0..2).any(|k| around[k][1] < window[k][0] || around[k][0] > window[k][1]) {
                continue;
            } else if reach <= small || boxes.len() > 1 << 20 {
                boxes.push(around);
                continue;
            }
            let axis = usize::from(sides[1] > sides[0]);
            let [low, high] = area[axis];
            let halves = [[low, low.midpoint(high)], [low.midpoint(high), high]];
            pending.extend(halves.map(|half| oriented(axis, half, area[1 - axis])));
        }
        boxes
    }
}

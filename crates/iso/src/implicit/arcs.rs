//! Follows the curve through a cell in which the function is monotonic along one axis.
//!
//! There each line along that axis meets the curve at most once. So the curve is a graph over the
//! other axis, has no closed part, and joins the cell's crossings two by two in order.

use super::cell::Cell;
use super::probe::{Area, Probe, Stop, oriented};
use super::root::{self, Reading};
use super::scan::is_one_sided;
use super::{Expansion, Verdict};
use crate::Point;

/// The part of the tolerance that chords may use. Simplifying gets most of the rest.
const SAG: f64 = 0.6;

/// A stretch narrower than this part of the tolerance is taken for straight.
const NARROWEST: f64 = 1.0 / 256.0;

/// Stands in for an infinite slope, so that no product is NaN.
const STEEP: f64 = 1e100;

/// The axis along which the function is the more surely monotonic, if it is along either.
pub(super) fn monotonic_axis(slopes: [[f64; 2]; 2], unit: [f64; 2]) -> Option<usize> {
    let least = [0, 1].map(|k| slopes[k][0].max(-slopes[k][1]) * unit[k]);
    let axis = usize::from(least[1] >= least[0]);
    is_one_sided(slopes[axis]).then_some(axis)
}

/// The arcs of a cell, or `None` if its crossings do not fit and it must be divided.
pub(super) fn arcs(
    probe: &mut Probe<'_>,
    cell: &Cell,
    rise: usize,
    slopes: [[f64; 2]; 2],
    expansion: Option<Expansion>,
) -> Result<Option<Vec<Vec<Point>>>, Stop> {
    let run = 1 - rise;
    let mut ends: Vec<_> = cell
        .crossings
        .iter()
        .filter(|c| !c.touches)
        .map(|c| c.point)
        .collect();
    ends.sort_by(|a, b| a[run].total_cmp(&b[run]));
    let (pairs, []) = ends.as_chunks::<2>() else {
        return Ok(None);
    };
    let mut graph = Explicit {
        probe,
        run,
        limits: cell.area[rise],
        tolerance: SAG * cell.scale,
        model: expansion.map(|expansion| (cell.area, expansion)),
    };
    let gradients = graph.gradients(slopes);
    pairs
        .iter()
        .map(|&[start, end]| graph.follow(start, end, gradients))
        .collect()
}

/// The curve as a function of the coordinate `run`.
struct Explicit<'a, 'b> {
    probe: &'a mut Probe<'b>,
    run: usize,
    /// The cell's range in the other coordinate.
    limits: [f64; 2],
    tolerance: f64,
    /// The latest Taylor form, and where it holds.
    model: Option<(Area, Expansion)>,
}

/// The parallelogram that holds a stretch of the graph, given its ends and gradients.
struct Hull {
    /// Its range in the other coordinate than `run`.
    heights: [f64; 2],
    /// How far it reaches from the chord.
    sag: f64,
}

impl Explicit<'_, '_> {
    fn follow(
        &mut self,
        start: Point,
        end: Point,
        gradients: [f64; 2],
    ) -> Result<Option<Vec<Point>>, Stop> {
        let mut points = Vec::with_capacity(4);
        points.push(start);
        let (mut from, mut pending) = (start, vec![(end, gradients)]);
        while let Some((to, inherited)) = pending.pop() {
            let width = (to[self.run] - from[self.run]) / self.probe.scales.unit[self.run];
            let rough = self.hull(from, to, inherited);
            let mut is_flat = rough.sag <= self.tolerance || width <= NARROWEST * self.tolerance;
            let mut gradients = inherited;
            let area = oriented(self.run, [from[self.run], to[self.run]], rough.heights);
            let sag = match is_flat {
                true => None,
                false => self.sag_by_curvature([from, to], area)?,
            };
            if let Some(sag) = sag {
                is_flat = sag <= self.tolerance;
            } else if !is_flat {
                let Some(closer) = self.gradients_on(area, inherited)? else {
                    return Ok(None);
                };
                gradients = closer;
                is_flat = self.hull(from, to, gradients).sag <= self.tolerance
                    || width <= self.tolerance / 2.0 && self.stays_level(from, to)?;
            }
            if !is_flat {
                let Some(middle) = self.middle(from, to, gradients, sag)? else {
                    return Ok(None);
                };
                pending.extend([(to, gradients), (middle, gradients)]);
            } else {
                points.push(to);
                from = to;
            }
        }
        Ok(Some(points))
    }

    /// The least and greatest gradient of the graph, by the implicit function theorem.
    fn gradients(&self, slopes: [[f64; 2]; 2]) -> [f64; 2] {
        let ([a, b], [c, d]) = (slopes[self.run], slopes[1 - self.run]);
        // A quotient of infinities is NaN, and the others then bound it.
        let quotients = [-a / c, -a / d, -b / c, -b / d];
        let low = quotients.into_iter().fold(STEEP, f64::min);
        let high = quotients.into_iter().fold(-STEEP, f64::max);
        if low <= high {
            [low.max(-STEEP), high.min(STEEP)]
        } else {
            [-STEEP, STEEP]
        }
    }

    /// How far the graph in `area` can lie from its chord, if a Taylor form gives a useful bound.
    fn sag_by_curvature(&mut self, chord: [Point; 2], area: Area) -> Result<Option<f64>, Stop> {
        let (rise, scales) = (1 - self.run, self.probe.scales);
        let offset = scales.offset(chord[0], chord[1]);
        let cosine = offset[self.run] / (offset[0] * offset[0] + offset[1] * offset[1]).sqrt();
        let sag = |&(whole, expansion): &(Area, Expansion)| {
            let holds = (0..2).all(|k| whole[k][0] <= area[k][0] && area[k][1] <= whole[k][1]);
            let slope = expansion.least_slope(whole, area, rise) * scales.unit[rise];
            let height = expansion.height_on(chord) / slope;
            // Beside a steep chord the curve may also overshoot the ends.
            let overshoot =
                (area[rise][1] - area[rise][0]) / scales.unit[rise] - offset[rise].abs();
            (holds && slope > 0.0).then(|| height * cosine + height.min(overshoot) * (1.0 - cosine))
        };
        let known = self.model.as_ref().and_then(sag);
        if known.is_some_and(|sag| sag <= 4.0 * self.tolerance) {
            return Ok(known);
        }
        self.model = self.probe.expand(area)?.map(|expansion| (area, expansion));
        let sag = self.model.as_ref().and_then(sag);
        Ok(sag.filter(|&sag| sag < scales.extent(&chord) / 4.0))
    }

    fn gradients_on(&mut self, area: Area, inherited: [f64; 2]) -> Result<Option<[f64; 2]>, Stop> {
        Ok(match self.probe.examine(area)? {
            Verdict::Continuous { slopes } if is_one_sided(slopes[1 - self.run]) => {
                Some(self.gradients(slopes))
            }
            Verdict::Break { .. } | Verdict::Edge { .. } => None,
            _ => Some(inherited),
        })
    }

    fn hull(&self, from: Point, to: Point, [low, high]: [f64; 2]) -> Hull {
        let rise = 1 - self.run;
        let (width, height) = (to[self.run] - from[self.run], to[rise] - from[rise]);
        // Leaving at the greatest gradient and arriving at the least gives the upper corner.
        let share = |excess: f64| {
            if high > low {
                (excess / (high - low)).clamp(0.0, width)
            } else {
                0.0
            }
        };
        let (up, down) = (share(height - low * width), share(high * width - height));
        let lift = if high.abs() > low.abs() {
            height - low * down
        } else {
            high * up
        };
        let corner = oriented(self.run, from[self.run] + up, from[rise] + lift);
        let heights = [from[rise], to[rise], from[rise] + lift, to[rise] - lift];
        let slack = self.probe.scales.floor[rise];
        Hull {
            heights: [
                (heights.into_iter().fold(f64::INFINITY, f64::min) - slack).max(self.limits[0]),
                (heights.into_iter().fold(f64::NEG_INFINITY, f64::max) + slack).min(self.limits[1]),
            ],
            sag: self.probe.scales.distance(corner, [from, to]),
        }
    }

    /// Whether a narrow stretch keeps between the heights of its ends. This settles cusps and
    /// upright tangents, where gradients are infinite.
    fn stays_level(&mut self, from: Point, to: Point) -> Result<bool, Stop> {
        let rise = 1 - self.run;
        let margin = self.tolerance / 2.0 * self.probe.scales.unit[rise];
        for height in [
            from[rise].min(to[rise]) - margin,
            from[rise].max(to[rise]) + margin,
        ] {
            let bar = oriented(self.run, [from[self.run], to[self.run]], [height; 2]);
            let is_inside = self.limits[0] < height && height < self.limits[1];
            if is_inside && self.probe.examine(bar)? != Verdict::NoZero {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The point of the graph halfway between two others.
    fn middle(
        &mut self,
        from: Point,
        to: Point,
        gradients: [f64; 2],
        sag: Option<f64>,
    ) -> Result<Option<Point>, Stop> {
        self.probe.charge(2)?;
        let (rise, along) = (1 - self.run, from[self.run].midpoint(to[self.run]));
        if along <= from[self.run] || along >= to[self.run] {
            return Ok(None);
        }
        let value = |at| self.probe.value(oriented(self.run, along, at));
        let between = |bracket: [f64; 2]| {
            let [low, high] = bracket.map(|at| Reading {
                at,
                value: value(at),
            });
            root::solve(value, low, high)
        };
        let level = from[rise].midpoint(to[rise]);
        let scales = self.probe.scales;
        let by_gradients = (gradients[1] - gradients[0]) * (along - from[self.run]);
        let by_sag = sag.map_or(f64::INFINITY, |sag| 2.0 * sag * scales.unit[rise]);
        let reach = by_gradients.min(by_sag) + scales.floor[rise];
        let near = [
            (level - reach).max(self.limits[0]),
            (level + reach).min(self.limits[1]),
        ];
        Ok(between(near)
            .or_else(|| between(self.limits))
            .map(|at| oriented(self.run, along, at)))
    }
}

//! Settles a cell in which two branches cross, without dividing it down to the tolerance.
//!
//! Where the function and its gradient vanish, it is a quadratic form whose coefficients lie within
//! the bounds on its second derivatives. If those are narrow enough, each of four quadrants around
//! that node holds exactly one arm of the curve, and the cell holds nothing else.

use super::cell::Cell;
use super::probe::{Area, Probe, Stop, centre};
use super::root::{self, Reading};
use super::scan::is_one_sided;
use super::{Expansion, Verdict};
use crate::Point;

/// The part of the tolerance by which an arm may pass a chord's middle. Both halves are then kept,
/// which stray a quarter as far.
const BULGE: f64 = 0.8;

/// The four arms from the node to the cell's crossings, if there is such a node.
pub(super) fn arms(
    probe: &mut Probe<'_>,
    cell: &Cell,
    expansion: &Expansion,
) -> Result<Option<Vec<Vec<Point>>>, Stop> {
    if cell.crossings.len() != 4 || cell.crossings.iter().any(|it| it.is_multiple) {
        return Ok(None);
    }
    let Verdict::Continuous { slopes } = expansion.verdict(cell.area) else {
        return Ok(None);
    };
    if slopes.into_iter().any(is_one_sided) {
        return Ok(None);
    }
    let Some(tangents) = tangents(expansion, probe.scales.unit) else {
        return Ok(None);
    };
    let Some(node) = node(probe, cell.area, expansion)? else {
        return Ok(None);
    };
    let saddle = Saddle {
        cell,
        node,
        tangents,
    };
    let (mut arms, mut quadrants) = (Vec::new(), 0);
    for end in cell.crossings.iter().map(|crossing| crossing.point) {
        let parts = saddle.parts(end);
        let along = usize::from(parts[1].abs() > parts[0].abs());
        quadrants |= 1 << (2 * along + usize::from(parts[along] > 0.0));
        arms.extend(saddle.follow(probe, along, end)?);
    }
    Ok((arms.len() == 4 && quadrants == 0b1111).then_some(arms))
}

fn middle([low, high]: [f64; 2]) -> f64 {
    low.midpoint(high)
}

/// The directions of the two branches, one tolerance long, if the second derivatives keep them
/// apart all over the cell.
fn tangents(expansion: &Expansion, unit: [f64; 2]) -> Option<[Point; 2]> {
    let [xx, xy, yy] = expansion.curvatures.map(middle);
    let root = -(xy + (xy * xy - xx * yy).sqrt().copysign(xy));
    let [u, v] = [[root, xx], [yy, root]].map(|[x, y]| {
        let [width, height] = [x / unit[0], y / unit[1]];
        let length = (width * width + height * height).sqrt();
        [x / length, y / length]
    });
    let weights = |p: Point, q: Point| [p[0] * q[0], p[0] * q[1] + p[1] * q[0], p[1] * q[1]];
    let doubt = |p: Point, q: Point| {
        let terms = weights(p, q).into_iter().zip(expansion.curvatures);
        (terms.map(|(weight, [low, high])| weight.abs() * (high - low) / 2.0)).sum::<f64>()
    };
    let [a, b, c] = weights(u, v);
    let twist = (a * xx + b * xy + c * yy).abs() - doubt(u, v);
    (doubt(u, u).max(doubt(v, v)) < 0.9 * twist).then_some([u, v])
}

/// The point of `area` where the gradient vanishes, by Newton's method, if the function does too.
fn node(probe: &mut Probe<'_>, area: Area, expansion: &Expansion) -> Result<Option<Point>, Stop> {
    let (mut point, mut here) = (centre(area), *expansion);
    for _ in 0..12 {
        let ([x, y], [xx, xy, yy]) = (here.slopes.map(middle), here.curvatures.map(middle));
        let shift = [xy * y - yy * x, xy * x - xx * y].map(|it| it / (xx * yy - xy * xy));
        point = [point[0] + shift[0], point[1] + shift[1]];
        let is_astray =
            |k: usize| (point[k] - centre(area)[k]).abs() > 0.7 * (area[k][1] - area[k][0]);
        if (0..2).any(is_astray) {
            break;
        }
        let Some(next) = probe.expand(point.map(|at| [at; 2]))? else {
            break;
        };
        here = next;
        if probe.scales.extent(&[[0.0; 2], shift]) < 1e-2 {
            let point = probe.polished(point);
            let is_zero = here.value[0] <= 0.0 && here.value[1] >= 0.0 || probe.value(point) == 0.0;
            return Ok((is_zero && holds(area, point)).then_some(point));
        }
    }
    Ok(None)
}

fn holds(area: Area, point: Point) -> bool {
    (0..2).all(|k| area[k][0] < point[k] && point[k] < area[k][1])
}

struct Saddle<'a> {
    cell: &'a Cell,
    node: Point,
    tangents: [Point; 2],
}

impl Saddle<'_> {
    /// How far a point lies from the node along each tangent.
    fn parts(&self, point: Point) -> [f64; 2] {
        let ([u, v], [x, y]) = (self.tangents, [0, 1].map(|k| point[k] - self.node[k]));
        [x * v[1] - y * v[0], y * u[0] - x * u[1]].map(|it| it / (u[0] * v[1] - u[1] * v[0]))
    }

    /// The arm that leaves along one tangent and reaches `end`.
    fn follow(
        &self,
        probe: &mut Probe<'_>,
        along: usize,
        end: Point,
    ) -> Result<Option<Vec<Point>>, Stop> {
        let (mut points, mut from, mut pending) = (vec![self.node], self.node, vec![end]);
        while let Some(&to) = pending.last() {
            probe.charge(2)?;
            let [start, stop] = [from, to].map(|point| self.parts(point));
            let Some(halfway) = self.halfway(probe, along, start, stop) else {
                return Ok(None);
            };
            if probe.scales.distance(halfway, [from, to]) <= BULGE * self.cell.scale {
                points.extend([halfway, to]);
                from = to;
                pending.pop();
            } else {
                pending.push(halfway);
            }
        }
        Ok(Some(points))
    }

    fn halfway(&self, probe: &Probe<'_>, along: usize, a: [f64; 2], b: [f64; 2]) -> Option<Point> {
        let (run, [ahead, aside]) = (a[along].midpoint(b[along]), [along, 1 - along]);
        let point = |off: f64| {
            [0, 1].map(|k| {
                self.node[k] + run * self.tangents[ahead][k] + off * self.tangents[aside][k]
            })
        };
        let value = |off: f64| probe.value(point(off));
        let between = |bracket: [f64; 2]| {
            let [low, high] = bracket.map(|at| Reading {
                at,
                value: value(at),
            });
            root::solve(value, low, high)
        };
        let (level, reach) = (a[aside].midpoint(b[aside]), (b[ahead] - a[ahead]) / 16.0);
        let off = between([level - reach, level + reach]).or_else(|| between([-run, run]))?;
        Some(point(off)).filter(|&point| off.abs() <= run.abs() && holds(self.cell.area, point))
    }
}

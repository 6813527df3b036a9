//! Joins arcs into whole branches.

use super::probe::Scales;
use super::scan::is_one_sided;
use super::{Field, Verdict};
use crate::Point;
use crate::douglas_peucker::{Stretch, divide};
use crate::hash::{Map, key};

/// The part of the tolerance that simplifying may use.
const SLACK: f64 = 0.35;

/// A small component keeps within this part of its own size, so that it keeps its shape.
const DETAIL: f64 = 1e-3;

/// A stretch of more edges is halved, which bounds the cost of simplifying.
const LONG_STRETCH: usize = 4096;

/// How far apart, in tolerances, two scans may put a multiple root.
const SEAM: f64 = 0.2;

/// The widest gap, in tolerances, that is closed along a curve of multiple roots.
const GAP: f64 = 16.0;

/// Where more arcs meet than this, pairing them is not worth its cubic cost.
const BUSIEST_NODE: usize = 64;

#[derive(Debug, Default)]
pub(super) struct Branch {
    points: Vec<Point>,
    /// The indices of the points where it meets other branches, ascending.
    nodes: Vec<usize>,
}

/// An end of an arc: twice the arc's index, plus one for its last point.
type End = usize;

struct Joints {
    arcs: Vec<Vec<Point>>,
    /// The end with which each end continues.
    partners: Vec<Option<End>>,
    /// Whether more than two ends meet at each.
    at_node: Vec<bool>,
}

/// With their `field`, gaps between the arcs are closed too.
pub(super) fn join(
    arcs: Vec<Vec<Point>>,
    field: Option<&dyn Field>,
    scales: &Scales,
) -> Vec<Branch> {
    let mut joints = Joints::new(arcs, scales);
    if let Some(field) = field {
        joints.close_gaps(field, scales);
    }
    let ends = 0..joints.partners.len();
    let loose: Vec<_> = ends
        .clone()
        .filter(|&end| joints.partners[end].is_none())
        .collect();
    let mut branches = Vec::new();
    for end in loose.into_iter().chain(ends) {
        joints.walk(end, &mut branches);
    }
    branches
}

impl Joints {
    fn new(arcs: Vec<Vec<Point>>, scales: &Scales) -> Self {
        let count = 2 * arcs.len();
        let mut joints = Self {
            arcs,
            partners: vec![None; count],
            at_node: vec![false; count],
        };
        let mut ends: Vec<_> = (0..count)
            .map(|end| (key(joints.point(end, 0)), end))
            .collect();
        ends.sort_unstable();
        let mut loose = Vec::new();
        for meeting in ends.chunk_by(|a, b| a.0 == b.0) {
            match *meeting {
                [(_, end)] => loose.push(end),
                [(_, a), (_, b)] => joints.link(a, b),
                _ => joints.link_straight(meeting.iter().map(|&(_, end)| end).collect(), scales),
            }
        }
        (0..2).for_each(|axis| joints.link_across(&mut loose, axis, scales));
        joints
    }

    /// Links the ends that two scans of one line have put a few bits apart. They share their
    /// coordinate on `axis`, and their arcs lie on either side of it.
    fn link_across(&mut self, loose: &mut Vec<End>, axis: usize, scales: &Scales) {
        loose.retain(|&end| self.partners[end].is_none());
        loose.sort_by(|&a, &b| {
            let [a, b] = [a, b].map(|end| self.point(end, 0));
            (a[axis].total_cmp(&b[axis])).then(a[1 - axis].total_cmp(&b[1 - axis]))
        });
        for &[a, b] in loose.array_windows() {
            let [p, q] = [a, b].map(|end| self.point(end, 0));
            let is_beyond = |end: End| self.point(end, 1)[axis] > p[axis];
            if self.partners[a].is_none()
                && p[axis] == q[axis]
                && scales.extent(&[p, q]) < SEAM
                && is_beyond(a) != is_beyond(b)
            {
                let last = self.arcs[b / 2].len() - 1;
                self.arcs[b / 2][b % 2 * last] = p;
                self.link(a, b);
            }
        }
    }

    /// Near a cusp, rounding can make two branches seem one, which leaves ends where a continuous
    /// curve has none.
    fn close_gaps(&mut self, field: &dyn Field, scales: &Scales) {
        let mut loose: Vec<_> = (0..self.partners.len())
            .filter(|&it| self.partners[it].is_none())
            .collect();
        let is_multiple = |point: Point| {
            let [x, y] = [0, 1].map(|k| [-0.3, 0.3].map(|it| point[k] + it * scales.unit[k]));
            let form = field.expand(x, y).map(|it| it.verdict([x, y]));
            let verdict = form.or_else(|| field.examine(x, y));
            matches!(verdict, Some(Verdict::Continuous { slopes }) if !slopes.into_iter().any(is_one_sided))
        };
        loose.retain(|&end| {
            Some(self.point(end, 0)).is_some_and(|it| scales.clamp(it) == it && is_multiple(it))
        });
        loose.sort_by(|&a, &b| self.point(a, 0)[0].total_cmp(&self.point(b, 0)[0]));
        let mut gaps = Vec::new();
        for (index, &a) in loose.iter().enumerate() {
            let ends = |b: End| [a, b].map(|end| self.point(end, 0));
            let near = loose[index + 1..]
                .iter()
                .take_while(|&&b| scales.offset(ends(b)[0], ends(b)[1])[0] < GAP);
            let widths = near.take(8).map(|&b| (scales.extent(&ends(b)), a, b));
            gaps.extend(widths.filter(|&(width, _, b)| width < GAP && a / 2 != b / 2));
        }
        gaps.sort_by(|p, q| p.0.total_cmp(&q.0));
        for (width, a, b) in gaps {
            let ([p, q], steps) = (
                [a, b].map(|end| self.point(end, 0)),
                (2.0 * width).ceil().max(1.0),
            );
            let is_on_curve = |step: u32| {
                is_multiple([0, 1].map(|k| p[k] + f64::from(step) / steps * (q[k] - p[k])))
            };
            if [a, b].iter().all(|&end| self.partners[end].is_none())
                && (0..=steps as u32).all(is_on_curve)
            {
                let arc = &mut self.arcs[b / 2];
                if p != q {
                    arc.insert(b % 2 * arc.len(), p);
                }
                self.link(a, b);
            }
        }
    }

    /// The point `steps` in from an end.
    fn point(&self, end: End, steps: usize) -> Point {
        let arc = &self.arcs[end / 2];
        arc[if end.is_multiple_of(2) {
            steps
        } else {
            arc.len() - 1 - steps
        }]
    }

    fn link(&mut self, a: End, b: End) {
        (self.partners[a], self.partners[b]) = (Some(b), Some(a));
    }

    /// Pairs the ends at a node, those that are most nearly opposite first.
    fn link_straight(&mut self, mut ends: Vec<End>, scales: &Scales) {
        ends.iter().for_each(|&end| self.at_node[end] = true);
        while (2..=BUSIEST_NODE).contains(&ends.len()) {
            let direction = |end: End| {
                let [x, y] = scales.offset(self.point(end, 0), self.point(end, 1));
                [x, y].map(|part| part / (x * x + y * y).sqrt())
            };
            let cosine = |&(a, b): &(usize, usize)| {
                let (a, b) = (direction(ends[a]), direction(ends[b]));
                a[0] * b[0] + a[1] * b[1]
            };
            let pairs = (1..ends.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
            let Some((a, b)) = pairs.min_by(|p, q| cosine(p).total_cmp(&cosine(q))) else {
                break;
            };
            let (second, first) = (ends.remove(b), ends.remove(a));
            self.link(first, second);
        }
    }

    /// Takes the arcs from `start` onwards. Coming back to a node closes a loop, which is a
    /// branch of its own.
    fn walk(&mut self, start: End, branches: &mut Vec<Branch>) {
        if self.arcs[start / 2].is_empty() {
            return;
        }
        let mut branch = Branch {
            points: vec![self.point(start, 0)],
            nodes: Vec::new(),
        };
        let mut passed = Map::default();
        let mut next = Some(start);
        while let Some(end) = next.filter(|end| !self.arcs[end / 2].is_empty()) {
            let mut arc = std::mem::take(&mut self.arcs[end / 2]);
            if end % 2 == 1 {
                arc.reverse();
            }
            if end == start && self.at_node[end] {
                branch.pass_node(&mut passed, branches);
            }
            branch.points.extend(&arc[1..]);
            if self.at_node[end ^ 1] {
                branch.pass_node(&mut passed, branches);
            }
            next = self.partners[end ^ 1];
        }
        if branch.points.len() > 1 {
            branches.push(branch);
        }
    }
}

impl Branch {
    /// Notes that the last point is a node, and cuts off the loop if it was passed before.
    fn pass_node(&mut self, passed: &mut Map<(u64, u64), usize>, loops: &mut Vec<Branch>) {
        let last = self.points.len() - 1;
        let node = self.points[last];
        match passed.get(&key(node)) {
            Some(&first) if first < last && self.points[first] == node => {
                let inner = self
                    .nodes
                    .split_off(self.nodes.partition_point(|&index| index <= first));
                let nodes = inner.into_iter().map(|index| index - first).collect();
                loops.push(Self {
                    points: self.points[first..].to_vec(),
                    nodes,
                });
                self.points.truncate(first + 1);
            }
            _ => {
                passed.insert(key(node), last);
                self.nodes.push(last);
            }
        }
    }

    /// Whether this is also a curve of another factor, as x = 0 is for both of `x sin(x)`.
    pub fn lies_on(&self, other: &dyn Field, scales: &Scales) -> bool {
        let verdict = |point: Point, reach: [f64; 2]| {
            let [x, y] = [0, 1].map(|k| [point[k] - reach[k], point[k] + reach[k]]);
            other.examine(x, y)
        };
        let is_near =
            |point, reach| matches!(verdict(point, reach), Some(Verdict::Continuous { .. }));
        let between =
            |pair: &[Point]| [0, 1].map(|k| pair[0][k] + 0.43 * (pair[1][k] - pair[0][k]));
        // A function that is zero all around has no line here.
        let is_clear_at = |off: Point| {
            let point = [0, 1].map(|k| between(&self.points)[k] + off[k] * scales.unit[k]);
            verdict(point, scales.floor) == Some(Verdict::NoZero)
        };
        [[5.3, 3.7], [-3.7, 5.3]].into_iter().any(is_clear_at)
            && self.points.iter().all(|&it| {
                is_near(it, scales.floor) || verdict(it, scales.floor) == Some(Verdict::Zero)
            })
            && self
                .points
                .windows(2)
                .all(|pair| is_near(between(pair), scales.unit))
    }

    /// Whether this is a scrap from the hair's breadth beyond the frame, and no solution on it.
    pub fn is_only_in_margin(&self, field: &dyn Field, scales: &Scales) -> bool {
        let point = scales.clamp(self.points[0]);
        let around = [0, 1].map(|k| {
            [
                point[k] - scales.unit[k] / 2.0,
                point[k] + scales.unit[k] / 2.0,
            ]
        });
        self.points
            .iter()
            .all(|&point| scales.clamp(point) != point)
            && scales.extent(&self.points) < 0.5
            && field.value(scales.clamp(super::root::simplest(around))) != 0.0
    }

    /// Judges by the middle of the stretch before the first node, since a crossing swaps sides.
    pub fn turn_positive_side_left(&mut self, field: &dyn Field, scales: &Scales) {
        let last = self.points.len() - 1;
        let index = self
            .nodes
            .iter()
            .copied()
            .find(|&node| node > 0)
            .unwrap_or(last)
            / 2;
        let (point, next) = (self.points[index], self.points[index + 1]);
        let [x, y] = scales.offset(self.points[index.saturating_sub(1)], next);
        let reach = 1e-3 / (x * x + y * y).sqrt().max(1.0);
        let beside = |sign: f64| {
            let normal = [-y, x];
            field.value([0, 1].map(|k| point[k] + sign * reach * normal[k] * scales.unit[k]))
        };
        if beside(1.0) < beside(-1.0) {
            self.points.reverse();
            self.nodes.reverse();
            self.nodes.iter_mut().for_each(|node| *node = last - *node);
        }
    }

    pub fn into_points(self) -> Vec<Point> {
        self.points
    }

    /// The points without those that add nothing. Nodes stay.
    pub fn simplified(self, scales: &Scales) -> Vec<Point> {
        let points = self.points;
        let slack = SLACK.min(DETAIL * scales.extent(&points));
        let stops = [&[0], &self.nodes[..], &[points.len() - 1]].concat();
        let stretches = stops
            .array_windows()
            .map(|&[from, to]| Stretch::new(from, to));
        let mut kept = vec![points[0]];
        divide(stretches, |stretch| {
            let chord = [points[stretch.from], points[stretch.to]];
            let distance = |index: usize| scales.distance(points[index], chord);
            let (apex, deviation) = stretch.farthest(distance);
            if deviation <= slack {
                kept.push(chord[1]);
                None
            } else if stretch.to - stretch.from > LONG_STRETCH {
                Some(stretch.middle())
            } else {
                Some(apex)
            }
        });
        kept
    }
}

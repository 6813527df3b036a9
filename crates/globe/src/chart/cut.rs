//! Cuts a line where it leaves the map, and where it comes back.

use geo_types::{Coord, LineString};

use super::refine::Node;
use super::{Chart, midpoint, steps};
use crate::projection::edge::{Side, Sight, Stop, THICKNESS};
use crate::sphere::near;

/// How closely a crossing is sought, in degrees: far within the edge, and above a transform's noise.
const CLOSE: f64 = THICKNESS / 1000.0;

/// Bounds on the halvings of one step: in depth, and in all.
const DEEPEST: u32 = 46;
const MOST_HALVINGS: u32 = 2000;

/// A part of a line that is on the map.
#[derive(Debug, Default)]
pub(super) struct Piece {
    pub nodes: Vec<Node>,
    /// Where it starts and ends, if that is on the edge.
    pub entry: Option<Stop>,
    pub exit: Option<Stop>,
}

impl Piece {
    pub fn reverse(&mut self) {
        self.nodes.reverse();
        std::mem::swap(&mut self.entry, &mut self.exit);
    }
}

/// What became of a line.
#[derive(Debug, Default)]
pub(super) struct Cut {
    pub pieces: Vec<Piece>,
    /// A point of it that has no place on the Earth, or none in the map's plane.
    pub lost: Option<Coord>,
    /// Whether the last piece goes on.
    is_open: bool,
}

/// A point of the source, and its longitude and latitude.
#[derive(Debug, Clone, Copy)]
struct Sample {
    point: Coord,
    place: Coord,
}

/// The stretches of one step that are on the map, in order.
struct Search<'a> {
    chart: &'a Chart,
    seen: &'a mut Vec<[Sample; 2]>,
    halvings: u32,
}

impl Search<'_> {
    fn between(&mut self, from: Sample, to: Sample, depth: u32) {
        let (edge, point) = (self.chart.edge(), midpoint(from.point, to.point));
        let Some(middle) = self.chart.sample(point) else {
            return;
        };
        let places = [from, middle, to].map(|it| it.place);
        let inside = |place| edge.nearest(edge.unwrapped(place)).1 - THICKNESS;
        let is_seen = match edge.sight(places) {
            Sight::Unsure => {
                let is_spent = depth == DEEPEST || self.halvings == MOST_HALVINGS;
                if !(is_spent || places.iter().all(|&it| inside(it).abs() < CLOSE)) {
                    self.halvings += 1;
                    self.between(from, middle, depth + 1);
                    return self.between(middle, to, depth + 1);
                }
                inside(middle.place) > 0.0
            }
            sight => sight == Sight::All,
        };
        match self.seen.last_mut() {
            _ if !is_seen => {}
            Some([_, end]) if end.point == from.point => *end = to,
            _ => self.seen.push([from, to]),
        }
    }
}

impl Chart {
    pub(super) fn cut(&self, line: &LineString) -> Cut {
        let (mut cut, mut seen) = (Cut::default(), Vec::new());
        let mut last: Option<Sample> = None;
        let mut is_first = true;
        let mut reach = |point: Coord, is_vertex: bool| {
            if last.is_some_and(|last| last.point == point) {
                return;
            }
            let sample = self.sample(point);
            match (last, sample) {
                (Some(from), Some(to)) => {
                    self.step(&mut cut, &mut seen, [from, to], is_first, is_vertex);
                    is_first = false;
                }
                (_, None) => (cut.lost, cut.is_open, is_first) = (Some(point), false, true),
                (None, _) => {}
            }
            last = sample;
        };
        line.0.iter().take(1).for_each(|&first| reach(first, true));
        for &[from, to] in line.0.array_windows() {
            steps(from, to, self.step).for_each(|point| reach(point, false));
            reach(to, true);
        }
        cut
    }

    fn sample(&self, point: Coord) -> Option<Sample> {
        let place = self.place(point)?;
        Some(Sample { point, place })
    }

    /// Adds a short step to a cut, which may be the line's first, and may end at one of its vertices.
    fn step(
        &self,
        cut: &mut Cut,
        seen: &mut Vec<[Sample; 2]>,
        [from, to]: [Sample; 2],
        is_first: bool,
        is_vertex: bool,
    ) {
        // A border that two regions share must be cut alike for both.
        let is_backward = (to.point.x, to.point.y) < (from.point.x, from.point.y);
        let [a, b] = if is_backward { [to, from] } else { [from, to] };
        seen.clear();
        Search {
            chart: self,
            seen,
            halvings: 0,
        }
        .between(a, b, 0);
        if is_backward {
            seen.reverse();
            seen.iter_mut().for_each(|ends| ends.reverse());
        }
        if cut.is_open && seen.first().is_none_or(|it| it[0].point != from.point) {
            self.leave(cut, from, to, true);
        }
        for (index, &[start, end]) in seen.iter().enumerate() {
            if !cut.is_open {
                let (node, entry) = match is_first && start.point == from.point {
                    true => (self.node(start), None),
                    false => self.crossing(start, from, index == 0),
                };
                let (nodes, exit) = (Vec::new(), None);
                cut.pieces.push(Piece { nodes, entry, exit });
                cut.is_open = true;
                cut.push(node, start.point);
            }
            if end.point != to.point {
                self.leave(cut, end, to, index + 1 == seen.len());
            } else if is_vertex || !self.is_linear {
                cut.push(self.node(end), end.point);
            }
        }
    }

    fn leave(&self, cut: &mut Cut, at: Sample, beyond: Sample, is_outermost: bool) {
        let (node, exit) = self.crossing(at, beyond, is_outermost);
        cut.push(node, at.point);
        cut.is_open = false;
        if let Some(piece) = cut.pieces.last_mut() {
            piece.exit = exit;
        }
    }

    fn node(&self, Sample { point, place }: Sample) -> Option<Node> {
        let place = self.edge().unwrapped(place);
        Some(Node::on_line(point, place.x, self.image(place)?))
    }

    /// Carries a line from where it passes out of sight, `at`, through the thickness of the edge
    /// toward the end of its step, `beyond`. It `is_outermost` if it stays out of sight till there.
    fn crossing(
        &self,
        mut at: Sample,
        beyond: Sample,
        is_outermost: bool,
    ) -> (Option<Node>, Option<Stop>) {
        let edge = self.edge();
        let longitude = edge.unwrapped(at.place).x;
        let (side, _) = edge.nearest(near(at.place, longitude));
        let depth = |sample: Sample| edge.depth(side, near(sample.place, longitude));
        // On the pole itself a line would forget the longitude by which it came.
        let is_pole =
            matches!(side, Side::South | Side::North) && at.place.y.abs() > 90.0 - 2.0 * THICKNESS;
        let may_move = !is_pole || self.transform.is_identity();
        // A step that ends on the edge may have passed behind it on the way.
        let middle = self.sample(midpoint(at.point, beyond.point));
        let behind = middle.filter(|&it| depth(it) < depth(beyond).min(-THICKNESS));
        let beyond = behind.unwrap_or(beyond);
        let far = depth(beyond);
        if may_move && far.abs() <= THICKNESS && is_outermost {
            at = beyond;
        } else if may_move && far < -THICKNESS {
            for _ in 0..3 {
                let share = depth(at) / (depth(at) - far);
                let nearer = self.sample(at.point + (beyond.point - at.point) * share);
                at = nearer
                    .filter(|&it| depth(it).abs() < depth(at).abs())
                    .unwrap_or(at);
            }
        }
        let stop = edge.stop(side, near(at.place, longitude));
        let place = edge.place(stop.mark, 0.0);
        let node = self
            .image(place)
            .map(|it| Node::on_line(at.point, place.x, it));
        (node, Some(stop))
    }
}

impl Cut {
    /// Adds the node of a point to the last piece.
    fn push(&mut self, node: Option<Node>, point: Coord) {
        match (node, self.pieces.last_mut()) {
            (Some(node), Some(piece)) => piece.nodes.push(node),
            _ => self.lost = Some(point),
        }
    }
}

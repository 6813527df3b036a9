//! Gives lines further vertices in the map's plane.
//!
//! A span between two vertices stands for an arc. The arcs do not cross, so two spans can cross,
//! or one pass on the wrong side of a small ring, only if a vertex lies in the lens between a span
//! and its arc. Spans are halved until no lens holds one.

use geo_types::{Coord, LineString, Rect};

use super::tree::PointTree;
use super::{Chart, STEP, cross, dot, length, midpoint};
use crate::projection::fit::bounds_of;
use crate::sphere::near;

/// The default tolerance, as a share of the size of the result.
const FINE: f64 = 1e-5;

/// The default tolerance for a result within these `bounds`.
pub(super) fn usual_tolerance(bounds: Rect) -> f64 {
    FINE * bounds.width().max(bounds.height())
}

/// Lines that touch take turns at being halved, for some rounds at each scale down to the rounding.
const MOST_ROUNDS: usize = 400;

/// Lines that lie on each other without sharing their vertices would be halved for ever. So the
/// nodes may grow only so many times, and by so many more.
const MOST_GROWTH: (usize, usize) = (8, 400_000);

/// A vertex.
#[derive(Debug, Clone, Copy)]
pub(super) struct Node {
    pub image: Coord,
    /// Its coordinates in the source, or its mark on the edge: those in which its spans are straight.
    straight: Coord,
    /// The longitude that the map gives it, unless it is a node of the edge.
    longitude: Option<f64>,
}

impl Node {
    pub fn on_line(point: Coord, longitude: f64, image: Coord) -> Self {
        Self {
            image,
            straight: point,
            longitude: Some(longitude),
        }
    }

    pub fn on_edge(mark: Coord, image: Coord) -> Self {
        Self {
            image,
            straight: mark,
            longitude: None,
        }
    }
}

/// The room between a span and its arc.
#[derive(Debug, Clone, Copy)]
struct Lens {
    /// The node at which the span starts.
    start: usize,
    /// How far from the span it may reach.
    reach: f64,
    /// How far the middle of the arc is from the span.
    sag: f64,
}

/// Lines as linked lists of nodes.
pub(super) struct Network<'a> {
    chart: &'a Chart,
    nodes: Vec<Node>,
    next: Vec<Option<usize>>,
    /// The first node of each line.
    starts: Vec<Option<usize>>,
    /// Of the spans that are bent by more than the rounding.
    lenses: Vec<Lens>,
    rounding: f64,
    most_nodes: usize,
}

impl<'a> Network<'a> {
    pub fn new(chart: &'a Chart) -> Self {
        Self {
            chart,
            nodes: Vec::new(),
            next: Vec::new(),
            starts: Vec::new(),
            lenses: Vec::new(),
            rounding: 0.0,
            most_nodes: 0,
        }
    }

    pub fn add(&mut self, line: Vec<Node>) {
        let (first, end) = (self.nodes.len(), self.nodes.len() + line.len());
        self.starts.push((first < end).then_some(first));
        self.next
            .extend((first + 1..=end).map(|it| (it < end).then_some(it)));
        self.nodes.extend(line);
    }

    /// One line for each that was added, without repeated points.
    pub fn into_lines(self) -> impl Iterator<Item = LineString> {
        let Self {
            nodes,
            next,
            starts,
            ..
        } = self;
        starts.into_iter().map(move |start| {
            let indices = std::iter::successors(start, |&index| next[index]);
            let mut points = Vec::from_iter(indices.map(|index| nodes[index].image));
            points.dedup();
            LineString(points)
        })
    }

    /// Halves spans until each is within the tolerance of its arc.
    pub fn follow(&mut self) {
        let images = || self.nodes.iter().map(|node| node.image);
        let Some(bounds) = bounds_of(images()).filter(|_| !self.chart.is_linear) else {
            return;
        };
        self.rounding = self.chart.rounding_of(images());
        self.most_nodes = MOST_GROWTH.0 * self.nodes.len() + MOST_GROWTH.1;
        let usual = usual_tolerance(bounds);
        let tolerance = self.chart.tolerance.unwrap_or(usual).max(self.rounding);
        let mut waiting = Vec::new();
        for start in 0..self.nodes.len() {
            waiting.push(start);
            while let Some(lens) = waiting.pop().map(|start| self.lens(start)) {
                match lens {
                    Some(lens) if lens.sag > tolerance => {
                        waiting.extend(self.halve(lens.start).into_iter().flatten())
                    }
                    lens => self.lenses.extend(lens),
                }
            }
        }
    }

    /// Halves spans until no node lies between one and its arc.
    pub fn keep_apart(&mut self) {
        // Lenses that were clear are tried only against the nodes that have come since.
        let (mut clear, mut fresh) = (Vec::new(), std::mem::take(&mut self.lenses));
        let mut trees: Vec<PointTree> = Vec::new();
        let mut known = 0;
        for _ in 0..MOST_ROUNDS {
            if known == self.nodes.len() || (clear.is_empty() && fresh.is_empty()) {
                break;
            }
            trees.push(self.nodes[known..].iter().map(|node| node.image).collect());
            known = self.nodes.len();
            let newest = &trees[trees.len() - 1..];
            let mut taken =
                Vec::from_iter(clear.extract_if(.., |lens| self.holds_any(lens, newest)));
            taken.extend(fresh.extract_if(.., |lens| self.holds_any(lens, &trees)));
            clear.append(&mut fresh);
            for lens in taken {
                let halves = self.halve(lens.start).into_iter().flatten();
                fresh.extend(halves.filter_map(|start| self.lens(start)));
            }
        }
    }

    fn ends(&self, start: usize) -> Option<[&Node; 2]> {
        Some([&self.nodes[start], &self.nodes[self.next[start]?]])
    }

    /// The node halfway along the arc of a span.
    fn middle(&self, start: usize) -> Option<Node> {
        self.between(self.ends(start)?)
    }

    /// The node halfway between two of one arc.
    fn between(&self, [from, to]: [&Node; 2]) -> Option<Node> {
        let straight = midpoint(from.straight, to.straight);
        if straight == from.straight || straight == to.straight {
            return None;
        }
        let Some((a, b)) = from.longitude.zip(to.longitude) else {
            return self.chart.node_on_edge(straight).ok();
        };
        let place = near(self.chart.place(straight)?, a.midpoint(b));
        Some(Node::on_line(straight, place.x, self.chart.image(place)?))
    }

    /// How far left of a span its arc is, at some share of the span's length.
    fn offset_at(&self, ends: [&Node; 2], share: f64) -> f64 {
        let (from, way) = (ends[0].image, ends[1].image - ends[0].image);
        let along = |node: &Node| dot(way, node.image - from) / dot(way, way);
        let mut bracket = ends.map(|&node| node);
        // Each halving quarters the error of taking the rest as straight.
        for _ in 0..10 {
            if let Some(middle) = self.between(bracket.each_ref()) {
                bracket[usize::from(along(&middle) > share)] = middle;
            }
        }
        let [a, b] = bracket.each_ref();
        let at = a.image + (b.image - a.image) * ((share - along(a)) / (along(b) - along(a)));
        cross(way, at - from) / length(way)
    }

    /// The starts of the two halves.
    fn halve(&mut self, start: usize) -> Option<[usize; 2]> {
        let middle = self
            .middle(start)
            .filter(|_| self.nodes.len() < self.most_nodes)?;
        let index = self.nodes.len();
        self.nodes.push(middle);
        let after = self.next[start].replace(index);
        self.next.push(after);
        Some([start, index])
    }

    fn lens(&self, start: usize) -> Option<Lens> {
        let ([from, to], middle) = (self.ends(start)?, self.middle(start)?.image);
        let (way, offset) = (to.image - from.image, middle - from.image);
        let span = length(way);
        if span.max(length(offset)) < 2.0 * self.rounding {
            return None;
        }
        let (share, aside) = (dot(way, offset) / (span * span), cross(way, offset) / span);
        if !(0.1..=0.9).contains(&share) {
            // It doubles back, as along a horizon, so that nothing can be said of its halves.
            let (reach, sag) = (0.0, f64::MAX);
            return Some(Lens { start, reach, sag });
        }
        // An arc shaped like an S has no bulge at its middle, but some of the third order beside it.
        let step = if from.longitude.is_some() {
            self.chart.step
        } else {
            STEP
        };
        let angle = (length(to.straight - from.straight) / step * STEP).to_radians();
        let reach = 2.0 * length(offset - way / 2.0) + 0.1 * span * angle * angle;
        let sag = aside.abs();
        (reach > self.rounding / 2.0).then_some(Lens { start, reach, sag })
    }

    fn holds_any(&self, lens: &Lens, trees: &[PointTree]) -> bool {
        let Some(ends) = self.ends(lens.start) else {
            return false;
        };
        let [from, to] = ends.map(|it| it.image);
        let (way, span) = (to - from, length(to - from));
        let is_within = |point: Coord| {
            let share = dot(way, point - from) / (span * span);
            let aside = cross(way, point - from) / span;
            let is_end = || length(point - from).min(length(point - to)) < self.rounding;
            let is_inside_arc = || {
                let arc = self.offset_at(ends, share);
                arc.abs() > self.rounding / 4.0 && (-0.01..=1.001).contains(&(aside / arc))
            };
            (0.0..1.0).contains(&share) && aside.abs() <= lens.reach && !is_end() && is_inside_arc()
        };
        let (bounds, margin) = (Rect::new(from, to), Coord::from((lens.reach, lens.reach)));
        let bounds = Rect::new(bounds.min() - margin, bounds.max() + margin);
        lens.sag == f64::MAX || trees.iter().any(|tree| tree.has_any(bounds, &is_within))
    }
}

//! Lines on the page: thinned to the device's resolution, and cut around labels and at the frame.

use std::borrow::Cow;

use kurbo::{Affine, BezPath, CubicBez, Line, ParamCurve, PathEl, PathSeg, Point, Rect, Vec2};

use super::view::View;
use crate::obstacles::{Footprint, Obstacles, part_within};
use crate::sketch::add_polyline;

/// The shortest piece of line that is kept between two gaps, in millimetres.
const CRUMB: f64 = 1.5;

/// A line or ring in the data's coordinates.
#[derive(Debug, Clone, Default)]
pub(super) struct Outline<'a> {
    pub points: Cow<'a, [[f64; 2]]>,
    /// The curve that the points sample; empty if they are all there is.
    pub cubics: Vec<[[f64; 2]; 4]>,
    /// Whether the cubics are a shape of their own, which their control points do not carry onto
    /// logarithmic axes. Those of a spline only join its knots, on any axes.
    is_drawn: bool,
}

impl<'a> Outline<'a> {
    pub fn through(points: impl Into<Cow<'a, [[f64; 2]]>>) -> Self {
        Self {
            points: points.into(),
            ..Self::default()
        }
    }

    /// One outline for each subpath.
    pub fn split(path: &BezPath) -> Vec<Self> {
        let pair = |point: Point| [point.x, point.y];
        let subpaths = path
            .elements()
            .chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)));
        let outline = |subpath: &[PathEl]| {
            let mut points = vec![pair(subpath[0].end_point()?)];
            let (mut cubics, mut curved) = (Vec::new(), false);
            for segment in kurbo::segments(subpath.iter().copied()) {
                let cubic = segment.to_cubic();
                if !matches!(segment, PathSeg::Line(_)) {
                    points.extend((1..16).map(|step| pair(cubic.eval(f64::from(step) / 16.0))));
                    curved = true;
                }
                points.push(pair(cubic.p3));
                cubics.push([cubic.p0, cubic.p1, cubic.p2, cubic.p3].map(pair));
            }
            cubics.retain(|_| curved);
            let points = points.into();
            Some(Self {
                points,
                cubics,
                is_drawn: true,
            })
        };
        subpaths.filter_map(outline).collect()
    }
}

impl<'a> From<epure_iso::Line<'a>> for Outline<'a> {
    fn from(line: epure_iso::Line<'a>) -> Self {
        Self {
            points: line.points().into(),
            cubics: line.cubics().into_iter().flatten().collect(),
            is_drawn: false,
        }
    }
}

impl<'a> From<epure_iso::Ring<'a>> for Outline<'a> {
    fn from(ring: epure_iso::Ring<'a>) -> Self {
        Self {
            points: ring.points().into(),
            cubics: ring.cubics().into_iter().flatten().collect(),
            is_drawn: false,
        }
    }
}

/// A line on the page. A position along it counts vertices, with a fraction between them.
#[derive(Debug, Clone, Default)]
pub(super) struct Track {
    pub points: Vec<Point>,
    /// If not empty, the curve that is drawn. Each cubic has the same number of the points.
    cubics: Vec<CubicBez>,
    pub bounds: Rect,
}

impl Track {
    /// Takes an outline to the page, leaving out what is finer than `tolerance`.
    pub fn new(outline: &Outline<'_>, view: &View, tolerance: f64) -> Self {
        Self::curved(outline, view, tolerance).unwrap_or_else(|| {
            let points = outline.points.iter().map(|&point| view.point(point));
            let mut points: Vec<_> = points.collect();
            points.retain(|point| point.is_finite());
            thin(&mut points, tolerance);
            Self::through(points)
        })
    }

    pub fn through(points: Vec<Point>) -> Self {
        let first = points.first().copied().unwrap_or_default();
        let bounds = Rect::from_points(first, first);
        Self {
            bounds: points.iter().fold(bounds, |so_far, &p| so_far.union_pt(p)),
            points,
            cubics: Vec::new(),
        }
    }

    /// The outline's curve, unless its spans are too short to show that they are curved.
    fn curved(outline: &Outline<'_>, view: &View, tolerance: f64) -> Option<Self> {
        let is_positive = || {
            outline
                .cubics
                .iter()
                .flatten()
                .all(|&it| view.has_place_for(it))
        };
        if !view.is_linear() && (outline.is_drawn || !is_positive()) {
            return None;
        }
        let on_page = |cubic: &[[f64; 2]; 4]| {
            let [a, b, c, d] = cubic.map(|point| view.point(point));
            CubicBez::new(a, b, c, d)
        };
        let cubics: Vec<_> = outline.cubics.iter().map(on_page).collect();
        let start = cubics.first()?.p0;
        let reach = |c: &CubicBez| c.p0.distance(c.p1) + c.p1.distance(c.p2) + c.p2.distance(c.p3);
        let length: f64 = cubics.iter().map(reach).sum();
        if !(length.is_finite() && length > 30.0 * tolerance * cubics.len() as f64) {
            return None;
        }
        let bend = |c: &CubicBez| {
            let (first, middle, last) = (c.p1 - c.p0, c.p2 - c.p1, c.p3 - c.p2);
            (middle - first).length().max((last - middle).length())
        };
        let bend = cubics.iter().map(bend).fold(0.0, f64::max);
        // Wang's bound on the steps that flatten a cubic.
        let steps = (0.75 * bend / tolerance).sqrt().ceil().max(1.0) as usize;
        if steps.saturating_mul(cubics.len()) > 1 << 20 {
            return None;
        }
        let mut points = vec![start];
        for cubic in &cubics {
            points.extend((1..steps).map(|step| cubic.eval(step as f64 / steps as f64)));
            points.push(cubic.p3);
        }
        Some(Self {
            cubics,
            ..Self::through(points)
        })
    }

    pub fn is_closed(&self) -> bool {
        self.points.len() > 2 && self.points.first() == self.points.last()
    }

    fn end(&self) -> f64 {
        self.points.len().saturating_sub(1) as f64
    }

    pub fn at(&self, position: f64) -> Point {
        let index = position as usize;
        match self.points.get(index + 1) {
            Some(&next) => self.points[index].lerp(next, position - index as f64),
            None => self.points[index],
        }
    }

    /// The line that runs `distance` to the left of this one.
    pub fn beside(&self, distance: f64) -> Self {
        let last = self.points.len().saturating_sub(1);
        let [before, after] = if self.is_closed() {
            [last - 1, 1]
        } else {
            [0, last]
        };
        let moved = |(index, &point): (usize, &Point)| {
            let from = self.points[index.checked_sub(1).unwrap_or(before)];
            let to = self.points[if index == last { after } else { index + 1 }];
            let unit = |way: Vec2| way / way.length().max(1e-12);
            point + (unit(point - from) + unit(to - point)).turn_90() * (distance / 2.0)
        };
        Self::through(self.points.iter().enumerate().map(moved).collect())
    }

    /// The stretches that lie within `frame`.
    pub fn within(&self, frame: Rect) -> Vec<[f64; 2]> {
        if self.points.is_empty() || !frame.overlaps(self.bounds) {
            return Vec::new();
        }
        if frame.contains_rect(self.bounds) {
            return vec![[0.0, self.end()]];
        }
        let mut stretches: Vec<[f64; 2]> = Vec::new();
        for (index, pair) in self.points.windows(2).enumerate() {
            if let Some(part) = part_within(frame, pair[0], pair[1]) {
                let [from, to] = part.map(|share| index as f64 + share);
                match stretches.last_mut() {
                    Some(last) if last[1] == from => last[1] = to,
                    _ => stretches.push([from, to]),
                }
            }
        }
        stretches
    }

    /// The vertices of a stretch.
    pub fn stretch(&self, [from, to]: [f64; 2]) -> impl Iterator<Item = Point> + '_ {
        let inner = from as usize + 1..to.ceil() as usize;
        let inner = self.points.get(inner).unwrap_or_default().iter().copied();
        std::iter::once(self.at(from))
            .chain(inner)
            .chain([self.at(to)])
    }

    fn length(&self, stretch: [f64; 2]) -> f64 {
        let sides = self.stretch(stretch).zip(self.stretch(stretch).skip(1));
        sides.map(|(from, to)| (to - from).hypot2().sqrt()).sum()
    }

    /// The stretches that pass under one of the `gaps`, ordered by their starts.
    fn hidden_by(&self, gaps: &Obstacles) -> Vec<[f64; 2]> {
        const BATCH: usize = 16;
        let mut hidden = Vec::new();
        let mut near: Vec<&Footprint> = Vec::new();
        for first in (0..self.points.len().saturating_sub(1)).step_by(BATCH) {
            let points = &self.points[first..self.points.len().min(first + BATCH + 1)];
            let bounds = Rect::from_points(points[0], points[0]);
            let bounds = points.iter().fold(bounds, |so_far, &p| so_far.union_pt(p));
            near.clear();
            near.extend(gaps.near(bounds));
            for gap in &near {
                for (index, pair) in points.windows(2).enumerate() {
                    let part = gap.stretch_of(Line::new(pair[0], pair[1]));
                    hidden.extend(part.map(|p| p.map(|share| (first + index) as f64 + share)));
                }
            }
        }
        hidden.sort_by(|a: &[f64; 2], b| a[0].total_cmp(&b[0]));
        hidden
    }

    /// Adds to `path` what lies within `frame` and outside the `gaps`.
    pub fn add_visible(&self, path: &mut BezPath, frame: Rect, gaps: &Obstacles) {
        let stretches = self.within(frame);
        if stretches.is_empty() {
            return;
        }
        let hidden = self.hidden_by(gaps);
        let mut hidden = hidden.iter().peekable();
        let mut covered = 0.0_f64;
        for [start, end] in stretches {
            let mut from = start.max(covered);
            while let Some(&[enter, leave]) = hidden.next_if(|gap| gap[0] < end) {
                // A crumb of line beside a label would be read as a stop or a digit.
                let after_gap = from > start;
                if enter > from && !(after_gap && self.length([from, enter]) < CRUMB) {
                    self.add_stretch(path, frame, [from, enter]);
                }
                covered = covered.max(leave);
                from = from.max(leave);
            }
            if from < end || self.points.len() == 1 {
                self.add_stretch(path, frame, [from, end]);
            }
        }
    }

    fn add_stretch(&self, path: &mut BezPath, frame: Rect, [from, to]: [f64; 2]) {
        let whole = from == 0.0 && to == self.end();
        if self.cubics.is_empty() && whole && self.is_closed() {
            add_polyline(path, self.points[..self.points.len() - 1].iter().copied());
        } else if self.cubics.is_empty() {
            add_polyline(path, self.stretch([from, to]).map(|p| held_in(frame, p)));
        } else {
            let steps = self.end() / self.cubics.len() as f64;
            let [from, to] = [from / steps, to / steps];
            for index in from as usize..(to.ceil() as usize).min(self.cubics.len()) {
                let range = (from - index as f64).max(0.0)..(to - index as f64).min(1.0);
                let cubic = self.cubics[index].subsegment(range);
                if index == from as usize {
                    path.move_to(cubic.p0);
                }
                path.curve_to(cubic.p1, cubic.p2, cubic.p3);
            }
        }
        if whole && self.is_closed() {
            path.close_path();
        }
    }

    /// Adds to `path` a ring that encloses, within `frame`, what this one does.
    pub fn add_ring(&self, path: &mut BezPath, frame: Rect) {
        if self.points.len() < 3 + usize::from(self.is_closed()) || !frame.overlaps(self.bounds) {
            return;
        }
        if frame.contains_rect(self.bounds) {
            return self.add_stretch(path, frame, [0.0, self.end()]);
        }
        // Cuts along one side, four times, with a quarter turn after each.
        let turn = Affine::new([0.0, 1.0, -1.0, 0.0, 0.0, 0.0]);
        let mut ring = self.points.clone();
        for limit in [frame.x1, -frame.y0, -frame.x0, frame.y1] {
            ring = left_part(&ring, limit);
            ring.iter_mut().for_each(|point| *point = turn * *point);
        }
        if ring.len() > 2 {
            add_polyline(path, ring);
            path.close_path();
        }
    }
}

/// A point that rounding has put outside `frame`, back within it. Under extreme magnification a
/// cut can miss by millimetres.
pub(super) fn held_in(frame: Rect, point: Point) -> Point {
    Point::new(
        point.x.max(frame.x0).min(frame.x1),
        point.y.max(frame.y0).min(frame.y1),
    )
}

/// The part of a ring that lies left of `x`.
fn left_part(ring: &[Point], x: f64) -> Vec<Point> {
    let mut part = Vec::new();
    for (&a, &b) in ring.iter().zip(ring.iter().cycle().skip(1)) {
        if a.x <= x {
            part.push(a);
        }
        if (a.x <= x) != (b.x <= x) {
            part.push(Point::new(x, a.lerp(b, (x - a.x) / (b.x - a.x)).y));
        }
    }
    part
}

/// Drops the vertices that the line can do without and stay within `tolerance` of them all.
pub(crate) fn thin(points: &mut Vec<Point>, tolerance: f64) {
    // Douglas and Peucker's method is quadratic at worst, so it is given bounded pieces.
    const PIECE: usize = 96;
    if points.len() < 3 {
        return;
    }
    let mut kept = 0;
    let mut ends = Vec::new();
    let mut from = 0;
    while from + 1 < points.len() {
        let to = match ends.last() {
            Some(&to) => to,
            None => (from + PIECE).min(points.len() - 1),
        };
        match farthest(&points[from..=to], tolerance) {
            Some(offset) if ends.is_empty() => ends.extend([to, from + offset]),
            Some(offset) => ends.push(from + offset),
            None => {
                ends.pop();
                kept += 1;
                points[kept] = points[to];
                from = to;
            }
        }
    }
    points.truncate(kept + 1);
}

/// The vertex farthest from the chord of some points, if that is more than `tolerance`.
fn farthest(points: &[Point], tolerance: f64) -> Option<usize> {
    let [first, inner @ .., last] = points else {
        return None;
    };
    let chord = *last - *first;
    let scale = 1.0 / chord.hypot2().max(1e-300);
    let (mut found, mut record) = (None, tolerance * tolerance);
    for (index, &point) in inner.iter().enumerate() {
        let offset = point - *first;
        let distance = (offset - chord * (offset.dot(chord) * scale).clamp(0.0, 1.0)).hypot2();
        if distance > record {
            (found, record) = (Some(index + 1), distance);
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use kurbo::{ParamCurveNearest, Shape};

    use super::*;

    #[test]
    fn thinning_keeps_the_line_within_its_tolerance() {
        let wave = |i: i32| Point::new(f64::from(i) / 100.0, (f64::from(i) / 90.0).sin());
        let all: Vec<_> = (0..1000).map(wave).collect();
        let mut kept = all.clone();
        thin(&mut kept, 0.02);
        assert!(kept.len() < 40, "{}", kept.len());
        for point in all {
            let near = |w: &[Point]| Line::new(w[0], w[1]).nearest(point, 0.0).distance_sq <= 4e-4;
            assert!(kept.windows(2).any(near));
        }
    }

    #[test]
    fn a_line_is_cut_at_the_frame_and_around_a_label() {
        let track = Track::through(vec![Point::new(-8.0, 4.0), Point::new(24.0, 4.0)]);
        let mut gaps = Obstacles::default();
        gaps.insert(Rect::new(4.0, 3.0, 6.0, 5.0));
        let mut path = BezPath::new();
        track.add_visible(&mut path, Rect::new(0.0, 0.0, 16.0, 8.0), &gaps);
        assert_eq!(path.to_svg(), "M0,4 L4,4 M6,4 L16,4");
    }

    #[test]
    fn a_ring_cut_at_the_frame_keeps_its_area_within_it() {
        let corners = [(-6.0, -1.0), (9.0, -1.0), (-6.0, 14.0), (-6.0, -1.0)];
        let mut path = BezPath::new();
        Track::through(corners.map(Point::from).to_vec())
            .add_ring(&mut path, Rect::new(1.0, 2.0, 4.0, 6.0));
        assert!((path.area() - 10.0).abs() < 1e-9, "{}", path.area());
    }
}

//! Local cubic splines through the points of lines.

use super::network::{Arc, Network};
use super::tighten::{BARE, Curves};
use super::vector::{
    cross, dot, length, lerp, normaliser, rounding_margin, step, sub, times, unit,
};
use super::{DEFAULT_SUBDIVISIONS, Linework, Source, check_subdivisions};
use crate::paths::Paths;
use crate::rect::Rect;
use crate::{Error, Point, hash, memory};

/// The most vertices that splines may be subdivided into, at 56 bytes each.
pub const MAX_SMOOTHED_VERTICES: usize = 100_000_000;

/// Past this ratio of width to height, x and y are taken to be in unrelated units.
const UNRELATED_AXES: f64 = 256.0;

/// How far, in pixels, the outline of a zone may swing out from a chord.
const ZONE_OFFSET: f64 = 0.5;

/// Between sides of this many pixels, a sharp turn in the outline of a zone is a true corner.
const ZONE_CORNER_SIDE: f64 = 1.9;

/// Draws lines as cubic splines through their own points, without letting them cross.
///
/// A span that would meet a line, jump over one or leave the domain is tightened toward its chord
/// until it does not. That holds both for the Béziers ([`Line::cubics`](crate::Line::cubics)) and
/// for the straight pieces that sample them ([`Line::points`](crate::Line::points)). Points where
/// lines touch each other stay as corners.
///
/// The true corners of [`Zones`](crate::borders::Zones) stay too. Trace them with
/// [`Tracer::with_straightening`](crate::borders::Tracer::with_straightening), or the spline follows each step of
/// the staircase. [`Polygons`](crate::Polygons) have no such corners: a square becomes round, unless
/// [`with_max_offset`](Self::with_max_offset) holds it. [`Linework`] says what else stays in them.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Spline {
    pieces: usize,
    max_offset: Option<f64>,
}

impl Default for Spline {
    fn default() -> Self {
        Self {
            pieces: DEFAULT_SUBDIVISIONS,
            max_offset: None,
        }
    }
}

/// What [`Spline::apply`] made, and how much of it had to be tightened.
#[derive(Debug, Clone, PartialEq)]
pub struct Smoothed<T> {
    inner: T,
    spans: usize,
    tightened: usize,
}

impl<T> Smoothed<T> {
    /// The smoothed lines, contours, polygons or zones.
    pub fn get(&self) -> &T {
        &self.inner
    }

    /// Keeps only the smoothed lines, contours, polygons or zones.
    pub fn into_inner(self) -> T {
        self.inner
    }

    /// The number of spans. One that is shared counts once.
    pub fn spans(&self) -> usize {
        self.spans
    }

    /// How many of the spans were tightened.
    pub fn tightened(&self) -> usize {
        self.tightened
    }
}

impl Spline {
    /// Splines of five pieces a span.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the number of straight pieces that sample each span.
    ///
    /// A span stays in one piece if rounding the points between could make it cross a neighbour.
    #[must_use]
    pub fn with_subdivisions(self, pieces: usize) -> Self {
        Self { pieces, ..self }
    }

    /// Keeps each span within `distance` of its chord, which suits the long chords that
    /// [`Simplify`](super::Simplify) leaves. By default there is no bound, or half a pixel for zones.
    #[must_use]
    pub fn with_max_offset(self, distance: f64) -> Self {
        Self {
            max_offset: Some(distance),
            ..self
        }
    }

    /// Smooths `input`, whose lines keep their order, their direction and all their points.
    ///
    /// # Errors
    /// If the subdivision is 0 or above [`MAX_SUBDIVISIONS`](super::MAX_SUBDIVISIONS), the offset
    /// is negative or NaN, or the result would have more than [`MAX_SMOOTHED_VERTICES`] vertices.
    pub fn apply<T: Linework>(&self, input: &T) -> Result<Smoothed<T>, Error> {
        let Smoothed {
            inner,
            spans,
            tightened,
        } = self.redraw(input.source())?;
        Ok(Smoothed {
            inner: input.with_paths(inner),
            spans,
            tightened,
        })
    }

    fn redraw(&self, source: Source<'_>) -> Result<Smoothed<Paths>, Error> {
        let Source { paths, pixel, .. } = source;
        check_subdivisions(self.pieces)?;
        if let Some(offset) = self
            .max_offset
            .filter(|offset| offset.is_nan() || *offset < 0.0)
        {
            return Err(Error::parameter(
                "the greatest offset",
                "zero or more",
                offset,
            ));
        }
        if paths.points.len().saturating_mul(self.pieces) > MAX_SMOOTHED_VERTICES {
            return Err(Error::Limit {
                what: "the vertices of the subdivided splines",
                limit: MAX_SMOOTHED_VERTICES,
            });
        }
        let network = Network::new(source);
        let max_offset = self.max_offset.or(pixel.map(|size| size * ZONE_OFFSET));
        let scale = working_scale(&network.points, max_offset.is_some());
        let rule = HandleRule {
            max_offset: max_offset.map(|distance| distance * scale[0]),
            corner_side: pixel.map(|size| size * ZONE_CORNER_SIDE * scale[0]),
        };
        let mut curves = rule.fit(&network, scale, self.pieces);
        let tightened = curves.tighten(&network.arcs);
        let free = network.arcs.iter().filter(|arc| !arc.fixed);
        Ok(Smoothed {
            inner: sample(&curves, &network, paths, scale),
            spans: free.map(|arc| arc.spans.len()).sum(),
            tightened,
        })
    }
}

/// Powers of two that bring the extent near 1, so that squares neither overflow nor vanish.
fn working_scale(points: &[Point], keep_distances: bool) -> Point {
    let Rect { low, high } = Rect::around(points, 0.0);
    let [width, height] = sub(times(high, 0.5), times(low, 0.5));
    let (short, long) = (width.min(height), width.max(height));
    if keep_distances || short <= 0.0 || long <= UNRELATED_AXES * short {
        [normaliser(long); 2]
    } else {
        [width, height].map(normaliser)
    }
}

/// The way from one knot to the next.
#[derive(Clone, Copy)]
struct Chord {
    way: Point,
    length: f64,
    direction: Point,
}

impl Chord {
    #[inline]
    fn new(way: Point) -> Self {
        Self {
            way,
            length: length(way),
            direction: unit(way),
        }
    }
}

/// How the handles are chosen. Distances are in working units.
struct HandleRule {
    max_offset: Option<f64>,
    corner_side: Option<f64>,
}

impl HandleRule {
    fn fit(&self, network: &Network, scale: Point, pieces: usize) -> Curves {
        let scaled = network
            .points
            .iter()
            .map(|point| [point[0] * scale[0], point[1] * scale[1]]);
        let mut knots = memory::with_capacity(network.points.len());
        knots.extend(scaled);
        let mut curves = Curves {
            handles: memory::zeroed(knots.len()),
            steps: vec![BARE; knots.len()],
            margin: rounding_margin(&knots),
            knots,
            pieces,
        };
        for arc in network.arcs.iter().filter(|arc| !arc.fixed) {
            self.fit_arc(arc, &mut curves);
        }
        if self.corner_side.is_none() {
            self.fit_grazes(&network.arcs, &mut curves);
        }
        curves
    }

    /// Where a line only touches the rim, lets it run almost along the rim instead of bouncing off.
    fn fit_grazes(&self, arcs: &[Arc], curves: &mut Curves) {
        // Each end of an arc, as a span and which of its two ends.
        let ends = |fixed: bool| {
            let arcs = arcs
                .iter()
                .filter(move |arc| arc.fixed == fixed && !arc.cyclic);
            arcs.flat_map(|arc| [(arc.spans.start, 0), (arc.spans.end - 1, 1)])
        };
        let knot = |(span, end): (usize, usize)| hash::key(curves.knots[span + end]);
        let chord = |(span, end): (usize, usize)| {
            sub(curves.knots[span + 1 - end], curves.knots[span + end])
        };
        let mut meetings = hash::Map::<_, [Vec<_>; 2]>::default();
        for end in ends(true) {
            meetings.entry(knot(end)).or_default()[0].push(end);
        }
        for end in ends(false) {
            meetings
                .entry(knot(end))
                .and_modify(|[_, lines]| lines.push(end));
        }
        // Each end has one meeting and its own handle, so the order of the map does not matter.
        for [rim, lines] in meetings
            .values()
            .filter(|both| both.iter().all(|ends| ends.len() == 2))
        {
            for &(span, end) in lines
                .iter()
                .filter(|&&(span, _)| curves.steps[span] != BARE)
            {
                let direction = unit(chord((span, end)));
                let mut edges = rim.iter().map(|&edge| unit(chord(edge)));
                if let Some(edge) = edges.find(|&edge| dot(edge, direction) > 0.8) {
                    let tangent = unit(lerp(direction, edge, 0.9));
                    curves.handles[span][end] =
                        times(tangent, self.reach(tangent, Chord::new(chord((span, end)))));
                }
            }
        }
    }

    fn fit_arc(&self, Arc { spans, cyclic, .. }: &Arc, curves: &mut Curves) {
        let Curves {
            knots,
            handles,
            steps,
            ..
        } = curves;
        let chord = |span: usize| Chord::new(sub(knots[span + 1], knots[span]));
        // On a shorter span, rounding would outweigh the curve.
        let shortest = 256.0 * curves.margin * curves.pieces as f64;
        let mut last = cyclic.then(|| (spans.end - 1, chord(spans.end - 1)));
        for span in spans.clone() {
            let leaving = chord(span);
            if let Some((before, arriving)) = last.replace((span, leaving))
                && arriving.length.min(leaving.length) > shortest
                && let Some(tangent) = self.tangent(arriving, leaving)
            {
                handles[before][1] = times(tangent, -self.reach(tangent, arriving));
                handles[span][0] = times(tangent, self.reach(tangent, leaving));
            }
            if leaving.length > shortest {
                steps[span] = 0;
            }
        }
        if self.corner_side.is_some() {
            let sides = spans.clone().filter(|&span| handles[span] == [[0.0; 2]; 2]);
            sides.for_each(|span| steps[span] = BARE);
        }
    }

    /// The direction of the curve between two chords, or `None` at a corner.
    #[inline]
    fn tangent(&self, before: Chord, after: Chord) -> Option<Point> {
        let (arriving, leaving) = (before.direction, after.direction);
        let shorter = before.length.min(after.length);
        if self.corner_side.is_some_and(|side| shorter >= side) && dot(arriving, leaving) < 0.5 {
            return None;
        }
        // Halving the turn spreads it best. Under a bound, the longer chord has less room to
        // swing, and so more say.
        if self.max_offset.is_some() {
            let weighted = unit(step(before.way, after.way, 1.0));
            if dot(weighted, arriving).min(dot(weighted, leaving)) > 0.5 {
                return Some(weighted);
            }
        }
        Some(unit(step(arriving, leaving, 1.0)))
    }

    /// The length of the handle along `tangent` of the span over a chord.
    #[inline]
    fn reach(
        &self,
        tangent: Point,
        Chord {
            direction, length, ..
        }: Chord,
    ) -> f64 {
        let cosine = dot(tangent, direction).max(0.0);
        // This length draws circles. Past a right angle it fades, or hairpins would grow bulbs.
        let circular = length * 2.0 / (3.0 * (1.0 + cosine));
        let reach = circular * (cosine * std::f64::consts::SQRT_2).min(1.0);
        // A cubic strays at most three quarters as far as its control points.
        let offset = 0.75 * reach * cross(tangent, direction).abs();
        match self.max_offset {
            Some(bound) if offset > bound => reach * bound / offset,
            _ => reach,
        }
    }
}

/// The paths, with the points of their pieces and the handles of their knots.
fn sample(curves: &Curves, network: &Network, paths: &Paths, scale: Point) -> Paths {
    let shrink = scale.map(f64::recip);
    let unscale = |point: Point| [point[0] * shrink[0] + 0.0, point[1] * shrink[1] + 0.0];
    let capacity = paths.points.len() * curves.pieces;
    let mut out = Paths::default();
    (out.points, out.handles) = (
        memory::with_capacity(capacity),
        memory::with_capacity(capacity),
    );
    let forwards = Vec::from_iter((1..curves.pieces).map(|k| k as f64 / curves.pieces as f64));
    let backwards = Vec::from_iter(forwards.iter().rev().copied());
    for (path, edges) in network.routes(paths) {
        let mut arriving = None;
        for (&knot, edge) in path.points.iter().zip(edges) {
            let span = curves.span(edge.span());
            let [_, first, second, _] = span.points;
            let (leaving, next, stops) = match edge.reversed {
                true => (second, first, &backwards),
                false => (first, second, &forwards),
            };
            let is_curved = !curves.is_straight(edge.span());
            let leaving = if is_curved { unscale(leaving) } else { knot };
            out.points.push(knot);
            out.handles.push(Some([arriving.unwrap_or(knot), leaving]));
            arriving = is_curved.then(|| unscale(next));

            let stops = &stops[..span.pieces - 1];
            out.points
                .extend(stops.iter().map(|&t| unscale(span.at(t).0)));
            out.handles.extend(stops.iter().map(|_| None));
        }
        if let Some(&knot) = path.points.last() {
            out.points.push(knot);
            out.handles.push(Some([arriving.unwrap_or(knot), knot]));
        }
        out.ends.push(out.points.len());
    }
    out
}

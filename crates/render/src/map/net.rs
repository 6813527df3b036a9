//! Where the meridians and parallels of a projected map run, and where they are named.

use epure_globe::Chart;
use epure_globe::geo_types::{self, Coord, LineString};
use kurbo::{Line, ParamCurveNearest, Point, Rect, Vec2};

use super::graticule::{Gridline, Mark};
use super::track::Track;
use crate::ticks::{self, Quantity, Ticks};

/// A line on the map's very edge is looked for this many degrees beside it.
const NUDGE: f64 = 1e-6;

/// Points are the same if they are this close, as a share of the map's size.
const SAME: f64 = 1e-4;

/// A line in the map's plane, where it can be cut as on the page.
pub(super) fn track(line: &LineString) -> Track {
    Track::through(line.coords().map(|it| it.x_y().into()).collect())
}

/// The meridians (0) and the parallels (1) in a window.
pub(super) struct Net {
    chart: Chart,
    window: Rect,
    /// Of the frame, anticlockwise, with the first again at the end.
    corners: Vec<Point>,
    region: geo_types::Rect,
    /// The place in the middle of the window.
    middle: Coord,
}

impl Net {
    /// `chart` leads from longitudes and latitudes. `None` if the window is not on the Earth.
    pub fn new(chart: &Chart, window: Rect, corners: Vec<Point>) -> Option<Self> {
        let shown = geo_types::Rect::new((window.x0, window.y0), (window.x1, window.y1));
        let region = chart.projection().region(shown).ok()?;
        let middle = chart.projection().place(shown.center());
        let tolerance = SAME * window.size().max_side() / 4.0;
        Some(Self {
            chart: chart.clone().with_tolerance(tolerance),
            window,
            corners,
            region,
            middle: middle.unwrap_or(region.center()),
        })
    }

    /// With about `degrees` of a great circle between meridians.
    pub fn families(&self, degrees: f64) -> [Vec<Gridline>; 2] {
        let squeeze = self.region.center().y.clamp(-60.0, 60.0).to_radians().cos();
        let least = [
            (degrees / squeeze)
                .min(60.0)
                .max(self.region.width().min(360.0) / 12.0),
            (0.7 * degrees).min(30.0).max(self.region.height() / 7.0),
        ];
        let ticks = [0, 1].map(|axis| {
            let quantity = [Quantity::Longitude, Quantity::Latitude][axis];
            let choices = ticks::choices(quantity, self.range(axis), least[axis]);
            choices.into_iter().next().unwrap_or_default()
        });
        [0, 1].map(|axis| self.family(axis, &ticks[axis], ticks[1 - axis].step))
    }

    /// The longitudes or the latitudes that may be in sight. The region was sampled, so a few more.
    fn range(&self, axis: usize) -> [f64; 2] {
        let Self { region, .. } = self;
        let (middle, reach) = match axis {
            0 => (region.center().x, (0.6 * region.width()).min(180.0)),
            _ => (region.center().y, 0.6 * region.height()),
        };
        let limit = [f64::MAX, 90.0][axis];
        [(middle - reach).max(-limit), (middle + reach).min(limit)]
    }

    /// `across` is the step of the other family.
    fn family(&self, axis: usize, ticks: &Ticks, across: f64) -> Vec<Gridline> {
        let (mut lines, mut values) = (Vec::new(), Vec::new());
        for (value, name) in &ticks.major {
            let is_again = axis == 0 && *value >= ticks.major[0].0 + 360.0;
            if is_again || (axis == 1 && value.abs() == 90.0) {
                continue;
            }
            let line = |parts: Vec<Vec<Point>>, is_drawn: bool| Gridline {
                name: name.clone(),
                number: (value / ticks.step).round() as i64,
                mark: self.end(axis, &parts),
                parts: if is_drawn { parts } else { Vec::new() },
            };
            let parts = self.parts(axis, *value);
            if parts.is_empty() {
                let sides = [-NUDGE, NUDGE].map(|by| self.parts(axis, value + by));
                lines.extend(
                    sides
                        .into_iter()
                        .filter(|it| !it.is_empty())
                        .map(|it| line(it, false)),
                );
            } else {
                lines.push(line(parts, true));
            }
            values.resize(lines.len(), *value);
        }
        self.unmark_meetings(&mut lines);
        let marked = lines.iter().filter(|line| line.mark.is_some()).count();
        if 2 * marked < lines.len() {
            for (line, value) in lines.iter_mut().zip(values) {
                let is_drawn = !line.parts.is_empty();
                line.mark = self.within(axis, value, across).filter(|_| is_drawn);
            }
        }
        lines
    }

    /// The parts of a line that are in the window.
    fn parts(&self, axis: usize, value: f64) -> Vec<Vec<Point>> {
        let ends = self.range(1 - axis).map(|along| match axis {
            0 => (value, along),
            _ => (along, value),
        });
        let parts = self.chart.line(&LineString::from(ends.to_vec()));
        let mut parts = Vec::from_iter(parts.iter().map(|it| track(it).points));
        // A parallel that goes all the way round is cut only where it began.
        if let [first, .., last] = &mut parts[..]
            && self.are_same(last[last.len() - 1], first[0])
        {
            last.extend(first.drain(..).skip(1));
        }
        let reach = self.window.inset(1e-9 * self.window.size().max_side());
        let clipped = |part: Vec<Point>| {
            let track = Track::through(part);
            let stretches = track.within(reach).into_iter();
            Vec::from_iter(stretches.map(|it| Vec::from_iter(track.stretch(it))))
        };
        let mut parts = Vec::from_iter(parts.into_iter().flat_map(clipped));
        parts.retain(|part| part.iter().any(|&it| !self.are_same(it, part[0])));
        parts
    }

    fn are_same(&self, a: Point, b: Point) -> bool {
        a.distance(b) < SAME * self.window.size().max_side()
    }

    /// Where a line meets the frame: the lowest such point of a meridian, and the leftmost of a parallel.
    fn end(&self, axis: usize, parts: &[Vec<Point>]) -> Option<Mark> {
        let open = parts
            .iter()
            .filter(|part| !self.are_same(part[0], part[part.len() - 1]));
        let ends = open.flat_map(|part| [self.start(part.iter()), self.start(part.iter().rev())]);
        let on_frame = ends
            .flatten()
            .filter_map(|(at, way)| Some((at, self.outward(at, way)?)));
        // On a rectangle, meridians are named above and below and parallels at the sides.
        let is_cropped = self.chart.projection().window().is_some() && self.region.width() < 360.0;
        let is_astray = |outward: Vec2| is_cropped && [outward.y, outward.x][axis].abs() < 1e-6;
        let on_frame = on_frame.filter(|it| !is_astray(it.1));
        let place = |at: Point| [at.y, at.x][axis];
        let (at, outward) = on_frame.min_by(|a, b| place(a.0).total_cmp(&place(b.0)))?;
        Some(Mark::Outside(at, outward))
    }

    /// The first of some points, and the direction in which their line would go on beyond it.
    fn start<'p>(&self, mut points: impl Iterator<Item = &'p Point>) -> Option<(Point, Vec2)> {
        let at = *points.next()?;
        let next = *points.find(|&&it| !self.are_same(it, at))?;
        Some((at, (at - next).normalize()))
    }

    /// The way out of the frame at a point of it. At a corner it is the one that is more like `way`.
    fn outward(&self, at: Point, way: Vec2) -> Option<Vec2> {
        let reach = SAME * self.window.size().max_side();
        let sides = self
            .corners
            .array_windows()
            .map(|&[from, to]| Line::new(from, to));
        let near = sides.filter(|side| side.nearest(at, 0.0).distance_sq < reach * reach);
        let normals = near.map(|side| -(side.p1 - side.p0).normalize().turn_90());
        normals.max_by(|a, b| a.dot(way).total_cmp(&b.dot(way)))
    }

    /// Meridians that end in a pole cannot be named there.
    fn unmark_meetings(&self, lines: &mut [Gridline]) {
        let at = |line: &Gridline| match line.mark {
            Some(Mark::Outside(at, _)) => Some(at),
            _ => None,
        };
        let ends = Vec::from_iter(lines.iter().filter_map(at));
        for line in lines {
            let is_shared = |own| ends.iter().filter(|&&it| self.are_same(it, own)).count() > 1;
            if at(line).is_some_and(is_shared) {
                line.mark = None;
            }
        }
    }

    /// A point of a line for its name, halfway between two lines that cross it `across` apart.
    fn within(&self, axis: usize, value: f64, across: f64) -> Option<Mark> {
        let central = self.chart.projection().system().parameter("lon_0");
        let wanted = match axis {
            // Beside the equator, on the side that is farther from the eye's centre.
            0 => -self.middle.y.clamp(-1.0, 1.0),
            // From over a pole, toward the upper right.
            _ if self.middle.y.abs() > 80.0 => {
                central.unwrap_or(0.0) + 90.0 + 45_f64.copysign(self.middle.y)
            }
            _ => self.middle.x,
        };
        let along = ((wanted / across).floor() + 0.5) * across;
        let place = [(value, along), (along, value)][axis];
        Some(Mark::Within(self.chart.point(place.into())?.x_y().into()))
    }
}

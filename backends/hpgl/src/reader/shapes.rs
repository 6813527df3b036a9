//! Lines, arcs, rectangles, wedges and polygons.

use epure_pen::kurbo::{BezPath, PathEl, Point, Rect, Shape, Vec2};
use epure_pen::{Color, Error, FillRule, Pen, Stroke};

use super::MAX_POLYGON_POINTS;
use super::frame::in_range;
use super::plotter::Plotter;
use super::polygon::Polygon;

/// A longer line is drawn in parts, so that memory stays bounded.
const LINE_LENGTH: usize = 1 << 14;
/// Degrees of arc to a chord: by default, at least and at most.
const CHORD: f64 = 5.0;
const FINEST_CHORD: f64 = 0.5;
const COARSEST_CHORD: f64 = 180.0;

impl Plotter {
    /// Raises or lowers the pen. Coming down leaves a dot, unless a line follows.
    pub(super) fn lower(&mut self, down: bool, pen: &mut dyn Pen) -> Result<(), Error> {
        if down && !self.down && !self.polygon.is_open {
            self.line.move_to(self.at);
        }
        self.down = down;
        if down { Ok(()) } else { self.end_line(pen) }
    }

    /// Moves the pen to a point that the host gave.
    pub(super) fn plot(
        &mut self,
        to: [f64; 2],
        relative: bool,
        pen: &mut dyn Pen,
    ) -> Result<(), Error> {
        let to = self.position(to, relative);
        self.survey.visit(to, relative);
        self.travel(PathEl::LineTo(to), pen)?;
        match self.settings.symbol {
            Some(symbol) if !self.polygon.is_open => self.symbol(symbol, pen),
            _ => Ok(()),
        }
    }

    pub(super) fn curve(&mut self, [a, b, c]: [Point; 3], pen: &mut dyn Pen) -> Result<(), Error> {
        self.travel(PathEl::CurveTo(a, b, c), pen)
    }

    fn travel(&mut self, step: PathEl, pen: &mut dyn Pen) -> Result<(), Error> {
        let (from, to) = (self.at, step.end_point().unwrap_or(self.at));
        (self.at, self.line_start) = (to, to);
        if self.polygon.is_open {
            self.polygon.add(step, to, self.down);
            return self.check_polygon();
        }
        if self.down {
            if self.line.elements().is_empty() {
                self.line.move_to(from);
            }
            self.line.push(step);
        }
        if self.line.elements().len() >= LINE_LENGTH {
            self.end_line(pen)
        } else {
            Ok(())
        }
    }

    fn check_polygon(&self) -> Result<(), Error> {
        if self.polygon.edges().elements().len() > MAX_POLYGON_POINTS {
            return Err(Error::Limit(format!(
                "a polygon has more than {MAX_POLYGON_POINTS} points; is a PM2 missing?"
            )));
        }
        Ok(())
    }

    /// Draws the line so far.
    pub(super) fn end_line(&mut self, pen: &mut dyn Pen) -> Result<(), Error> {
        let mut line = std::mem::take(&mut self.line);
        if let [PathEl::MoveTo(dot)] = *line.elements() {
            line.line_to(dot);
        }
        self.stroke(line, pen)
    }

    /// Draws a path in plotter units with the current pen and line type.
    pub(super) fn stroke(&mut self, mut path: BezPath, pen: &mut dyn Pen) -> Result<(), Error> {
        let Some(solid) = self.pens.stroke(&self.frame) else {
            return Ok(());
        };
        let mut points = path.iter().filter_map(|element| element.end_point());
        let is_dot = points
            .next()
            .is_some_and(|first| points.all(|point| point == first));
        drop(points);
        if self.settings.line.is_dots_only() {
            let points = path.iter().filter_map(|element| element.end_point());
            path = points
                .flat_map(|dot| [PathEl::MoveTo(dot), PathEl::LineTo(dot)])
                .collect();
        } else if !is_dot {
            return self.stroke_as(path, &self.settings.line.apply(solid, &self.frame), pen);
        }
        self.stroke_as(path, &solid, pen)
    }

    pub(super) fn stroke_as(
        &mut self,
        mut path: BezPath,
        style: &Stroke,
        pen: &mut dyn Pen,
    ) -> Result<(), Error> {
        if path.elements().len() < 2 || !self.shows(style.color()) {
            return Ok(());
        }
        self.prepare(path.elements().len(), pen)?;
        self.survey.mark(&path, &self.frame);
        path.apply_affine(self.frame.to_page());
        pen.stroke(path.elements(), style)
    }

    pub(super) fn shows(&self, color: Color) -> bool {
        color != Color::WHITE || self.opaque_white
    }

    /// `PM`.
    pub(super) fn polygon_mode(&mut self, mode: f64) {
        if mode == 0.0 {
            self.polygon = Polygon::begin(self.at);
        } else if self.polygon.is_open {
            self.polygon.end_ring(self.down);
            self.polygon.is_open = mode == 1.0;
        }
    }

    /// Edges or fills a rectangle or wedge, which then stays in the polygon buffer.
    pub(super) fn shape(
        &mut self,
        outline: BezPath,
        edge: bool,
        pen: &mut dyn Pen,
    ) -> Result<(), Error> {
        if self.polygon.is_open {
            return Ok(());
        }
        self.polygon = Polygon::of(outline);
        if edge {
            self.stroke(self.polygon.edges().clone(), pen)
        } else {
            self.fill(FillRule::EvenOdd, pen)
        }
    }

    pub(super) fn rectangle(&self, corner: Point) -> BezPath {
        Rect::new(self.at.x, self.at.y, corner.x, corner.y).to_path(0.0)
    }

    pub(super) fn wedge(
        &self,
        radius: f64,
        start: f64,
        sweep: f64,
        tolerance: Option<f64>,
    ) -> BezPath {
        let spoke = Vec2::from_angle(start.to_radians()) * radius;
        let rim = self.chords(self.at, spoke, sweep.clamp(-360.0, 360.0), tolerance);
        ring(
            (sweep.abs() < 360.0)
                .then_some(self.at)
                .into_iter()
                .chain(rim),
        )
    }

    /// `CI`.
    pub(super) fn circle(
        &mut self,
        radius: f64,
        tolerance: Option<f64>,
        pen: &mut dyn Pen,
    ) -> Result<(), Error> {
        let outline = self.wedge(radius, 0.0, 360.0, tolerance);
        if !self.polygon.is_open {
            return self.stroke(outline, pen);
        }
        self.polygon_mode(1.0);
        self.polygon.add_ring(outline);
        self.check_polygon()
    }

    /// `AA` and `AR`.
    pub(super) fn arc(
        &mut self,
        centre: Point,
        sweep: f64,
        tolerance: Option<f64>,
        pen: &mut dyn Pen,
    ) -> Result<(), Error> {
        // Further turns would only go over the same ground.
        let sweep = if sweep.abs() > 720.0 {
            sweep % 360.0 + 360.0_f64.copysign(sweep)
        } else {
            sweep
        };
        let spoke = self.frame.to_user(self.at) - self.frame.to_user(centre);
        let mut points = self
            .chords(centre, spoke, sweep, tolerance)
            .into_iter()
            .skip(1);
        points.try_for_each(|point| self.travel(PathEl::LineTo(point), pen))
    }

    /// `AT` and `RT`.
    pub(super) fn arc_through(
        &mut self,
        through: Point,
        to: Point,
        tolerance: Option<f64>,
        pen: &mut dyn Pen,
    ) -> Result<(), Error> {
        let from = self.frame.to_user(self.at);
        let (b, c) = (
            self.frame.to_user(through) - from,
            self.frame.to_user(to) - from,
        );
        if to == self.at {
            return self.arc(self.at.midpoint(through), 360.0, tolerance, pen);
        }
        let turn = b.cross(c);
        if turn.abs() <= 1e-9 * b.length() * c.length() {
            return self.travel(PathEl::LineTo(to), pen);
        }
        let centre = (c * b.length_squared() - b * c.length_squared()).turn_90() / (-2.0 * turn);
        let angle = ((c - centre).atan2() - (-centre).atan2()).to_degrees();
        let sweep = (angle * turn.signum()).rem_euclid(360.0) * turn.signum();
        self.arc(self.frame.relative(self.at, centre), sweep, tolerance, pen)
    }

    /// The ends of the chords of an arc, whose first `spoke` is in user units.
    fn chords(&self, centre: Point, spoke: Vec2, sweep: f64, tolerance: Option<f64>) -> Vec<Point> {
        let chord = match tolerance {
            Some(distance) if self.settings.tolerance_is_distance => {
                2.0 * (1.0 - distance.abs() / spoke.length())
                    .max(0.0)
                    .acos()
                    .to_degrees()
            }
            Some(degrees) => degrees.abs(),
            None => CHORD,
        };
        let count = (sweep.abs() / chord.clamp(FINEST_CHORD, COARSEST_CHORD) - 1e-9)
            .ceil()
            .max(1.0) as usize;
        let at = |index: usize| {
            let (sin, cos) = (sweep * index as f64 / count as f64 % 360.0)
                .to_radians()
                .sin_cos();
            self.frame
                .relative(centre, spoke * cos + spoke.turn_90() * sin)
        };
        (0..=count).map(at).collect()
    }

    /// `XT` and `YT`.
    pub(super) fn tick(&mut self, on_x_axis: bool, pen: &mut dyn Pen) -> Result<(), Error> {
        let Some(solid) = self.pens.stroke(&self.frame) else {
            return Ok(());
        };
        let span = self.frame.span() / 100.0;
        let across = if on_x_axis {
            Vec2::new(0.0, span.y)
        } else {
            Vec2::new(span.x, 0.0)
        };
        let [out, back] = self.settings.ticks.unwrap_or([0.5; 2]);
        let ends = vec![
            PathEl::MoveTo(in_range(self.at + across * out)),
            PathEl::LineTo(in_range(self.at - across * back)),
        ];
        self.stroke_as(BezPath::from_vec(ends), &solid, pen)
    }
}

fn ring(points: impl Iterator<Item = Point>) -> BezPath {
    let steps = points.enumerate().map(|(index, point)| {
        if index == 0 {
            PathEl::MoveTo(point)
        } else {
            PathEl::LineTo(point)
        }
    });
    steps.chain([PathEl::ClosePath]).collect()
}

//! Coordinate systems: user units, plotter units as rotated by `RO`, and the page.

use epure_pen::kurbo::{Affine, Point, Rect, Vec2};

use super::lexer::LARGEST;
use crate::Profile;

#[derive(Clone, Debug)]
pub(super) struct Frame {
    /// Millimetres to a plotter unit.
    pub unit: f64,
    /// The hard-clip limits, before any rotation.
    limits: Rect,
    default_points: [Point; 2],
    /// Anticlockwise, from 0 to 3.
    pub quarter_turns: u8,
    /// P1 and P2.
    pub points: [Point; 2],
    /// The parameters of the `SC` in force, if any.
    scale: Vec<f64>,
    /// What stands in for them if there is none.
    assumed_scale: Vec<f64>,
    from_user: Affine,
    /// The `IW` in force, in plotter units.
    pub window: Option<Rect>,
}

/// Keeps a point to the range of the language, whatever scaling has made of it.
pub(super) fn in_range(point: Point) -> Point {
    let [x, y] = [point.x, point.y].map(|value| {
        if value.is_nan() {
            0.0
        } else {
            value.clamp(-LARGEST, LARGEST)
        }
    });
    Point::new(x, y)
}

fn corners([x0, y0, x1, y1]: [i32; 4]) -> [Point; 2] {
    [
        Point::new(x0.into(), y0.into()),
        Point::new(x1.into(), y1.into()),
    ]
}

impl Frame {
    pub(super) fn new(profile: &Profile, unit: f64) -> Self {
        let [low, high] = corners(profile.limits());
        let points = corners(profile.scaling_points());
        Self {
            unit,
            limits: Rect::from_points(low, high),
            default_points: points,
            quarter_turns: 0,
            points,
            scale: Vec::new(),
            assumed_scale: Vec::new(),
            from_user: Affine::IDENTITY,
            window: None,
        }
    }

    /// Starts afresh on this paper.
    pub(super) fn load(&mut self, profile: &Profile) {
        let assumed_scale = std::mem::take(&mut self.assumed_scale);
        *self = Self {
            assumed_scale,
            ..Self::new(profile, self.unit)
        };
        self.rescale();
    }

    /// HP-GL/2's `PS`.
    pub(super) fn set_plot_size(&mut self, length: f64, width: Option<f64>) {
        let width = width
            .filter(|&width| width >= 1.0)
            .unwrap_or(self.limits.height());
        self.limits = self.limits.with_size((length, width));
        self.default_points = [
            self.limits.origin(),
            Point::new(self.limits.x1, self.limits.y1),
        ];
        self.set_points(&[]);
    }

    /// `RO`.
    pub(super) fn rotate(&mut self, degrees: f64) {
        self.quarter_turns = (degrees / 90.0).rem_euclid(4.0) as u8 % 4;
    }

    /// The hard-clip limits in the rotated system.
    pub(super) fn limits(&self) -> Rect {
        let Rect { x0, y0, x1, y1 } = self.limits;
        if self.quarter_turns % 2 == 1 {
            Rect::new(y0, x0, y1, x1)
        } else {
            self.limits
        }
    }

    /// From plotter units to millimetres on the page.
    pub(super) fn to_page(&self) -> Affine {
        let (cos, sin) =
            [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)][usize::from(self.quarter_turns)];
        Affine::new([cos, sin, -sin, cos, 0.0, 0.0])
            .pre_translate(-self.limits().center().to_vec2())
            .then_translate(self.limits.size().to_vec2() / 2.0)
            .then_scale(self.unit)
    }

    /// From P1 to P2.
    pub(super) fn span(&self) -> Vec2 {
        self.points[1] - self.points[0]
    }

    /// One per cent of the distance from P1 to P2, in millimetres.
    pub(super) fn percent(&self) -> f64 {
        self.span().length() * self.unit / 100.0
    }

    /// `IP`.
    pub(super) fn set_points(&mut self, parameters: &[f64]) {
        self.points = match *parameters {
            [x0, y0, x1, y1, ..] => {
                // Points that coincide are set one unit apart.
                let apart = |low: f64, high: f64| {
                    if (high - low).abs() < 1.0 {
                        low + 1.0
                    } else {
                        high
                    }
                };
                [Point::new(x0, y0), Point::new(apart(x0, x1), apart(y0, y1))]
            }
            [x, y, ..] => [Point::new(x, y), Point::new(x, y) + self.span()],
            _ if self.quarter_turns % 2 == 1 => self
                .default_points
                .map(|point| Point::new(point.y, point.x)),
            _ => self.default_points,
        };
        self.rescale();
    }

    /// `IR`.
    pub(super) fn set_relative_points(&mut self, percentages: &[f64]) {
        let limits = self.limits();
        let axes = [(limits.x0, limits.width()), (limits.y0, limits.height())]
            .into_iter()
            .cycle();
        let units = percentages
            .iter()
            .zip(axes)
            .map(|(share, (low, size))| low + size * share.clamp(0.0, 100.0) / 100.0);
        self.set_points(&units.collect::<Vec<_>>());
    }

    /// `SC`.
    pub(super) fn set_scale(&mut self, parameters: &[f64]) {
        self.scale = parameters.to_vec();
        self.rescale();
    }

    pub(super) fn assume_scale(&mut self, ranges: [f64; 4]) {
        self.assumed_scale = ranges.map(|end| end.clamp(-LARGEST, LARGEST)).to_vec();
        self.rescale();
    }

    pub(super) fn is_scaled(&self) -> bool {
        !self.scale.is_empty() || !self.assumed_scale.is_empty()
    }

    fn rescale(&mut self) {
        let scale = match self.scale.is_empty() {
            true => &self.assumed_scale,
            false => &self.scale,
        };
        let (origin, span) = (self.points[0].to_vec2(), self.span());
        let (low, factors, shift) = match scale[..] {
            [x, x_factor, y, y_factor, 2.0, ..] => {
                ((x, y), Vec2::new(x_factor, y_factor), Vec2::ZERO)
            }
            [x0, x1, y0, y1, 1.0, ref placement @ ..] => {
                let size = Vec2::new(x1 - x0, y1 - y0);
                let least = (span.x / size.x).abs().min((span.y / size.y).abs());
                let factors = Vec2::new(
                    least.copysign(span.x * size.x),
                    least.copysign(span.y * size.y),
                );
                let share = |axis: usize| placement.get(axis).unwrap_or(&50.0) / 100.0;
                let spare = Vec2::new(
                    (span.x - factors.x * size.x) * share(0),
                    (span.y - factors.y * size.y) * share(1),
                );
                ((x0, y0), factors, spare)
            }
            [x0, x1, y0, y1, ..] => (
                (x0, y0),
                Vec2::new(span.x / (x1 - x0), span.y / (y1 - y0)),
                Vec2::ZERO,
            ),
            _ => ((0.0, 0.0), Vec2::new(1.0, 1.0), -origin),
        };
        // A range of no extent is an error, which leaves the old scale in force.
        if factors.x.is_normal() && factors.y.is_normal() {
            let scale = Affine::scale_non_uniform(factors.x, factors.y);
            self.from_user = scale
                .pre_translate(-Vec2::from(low))
                .then_translate(origin + shift);
        }
    }

    /// A position in the current units, in plotter units.
    pub(super) fn absolute(&self, x: f64, y: f64) -> Point {
        in_range(self.from_user * Point::new(x, y))
    }

    /// The position that lies a step in the current units from `from`.
    pub(super) fn relative(&self, from: Point, step: Vec2) -> Point {
        let [x_factor, _, _, y_factor, ..] = self.from_user.as_coeffs();
        in_range(from + Vec2::new(step.x * x_factor, step.y * y_factor))
    }

    /// A position in plotter units, in the current units.
    pub(super) fn to_user(&self, point: Point) -> Point {
        in_range(self.from_user.inverse() * point)
    }

    /// Millimetres to a current unit along x.
    pub(super) fn user_unit(&self) -> f64 {
        self.from_user.as_coeffs()[0].abs() * self.unit
    }
}

//! What stands around a view: its heading, and scales or a small set of axes.

use epure_hull3d::Viewpoint;
use kurbo::{BezPath, Line, Point, Rect, Shape, Vec2};

use super::space::Space;
use super::{Epure, Projection};
use crate::Error;
use crate::sketch::{Sketch, add_polyline};
use crate::space_axes::{Graduation, axis_label};
use crate::text::{ACROSS, Caption, Ruler, UPWARD};
use crate::theme::Theme;
use crate::ticks::{Quantity, Ticks, choices};

/// Makes the surroundings of views whose origin is at (0, 0).
pub(super) struct Surround<'a> {
    pub epure: &'a Epure<'a>,
    pub space: &'a Space,
    pub theme: &'a Theme,
    pub ruler: Ruler<'a>,
    /// Millimetres to the space's unit.
    pub scale: f64,
}

/// One side of a frame, as a scale for one coordinate.
#[derive(Clone, Copy)]
struct Scale {
    axis: usize,
    line: Line,
    /// Where the coordinate grows on the page.
    growth: Vec2,
    outward: Vec2,
}

impl Surround<'_> {
    pub fn sketch(&self, view: Projection, frame: Rect) -> Result<Sketch, Error> {
        let left = |axis, growth| Scale {
            axis,
            line: Line::new((frame.x0, frame.y0), (frame.x0, frame.y1)),
            growth,
            outward: -ACROSS,
        };
        let bottom = |axis| Scale {
            axis,
            line: Line::new((frame.x0, frame.y0), (frame.x1, frame.y0)),
            growth: ACROSS,
            outward: -UPWARD,
        };
        // A scale that two aligned views share is numbered once. Between the elevation and the
        // plan it is the ground line.
        let lacks = |other| !self.epure.views.contains(&other);
        let scales = match view {
            Projection::Elevation => vec![
                (left(2, UPWARD), true),
                (bottom(1), lacks(Projection::Plan)),
            ],
            Projection::Plan => vec![(left(0, -UPWARD), true), (bottom(1), true)],
            Projection::Side => vec![
                (left(2, UPWARD), lacks(Projection::Elevation)),
                (bottom(0), true),
            ],
            Projection::Axonometric(_) => Vec::new(),
        };

        let mut sketch = Sketch::default();
        for (scale, numbered) in scales {
            sketch.append(self.graduated(scale, numbered)?);
        }
        if let Projection::Axonometric(viewpoint) = view {
            sketch.append(self.triad(viewpoint)?.right_of(frame.x0).below(frame.y0));
        }
        Ok(sketch)
    }

    pub fn heading(&self, view: Projection, frame: Rect) -> Result<Caption, Error> {
        let heading = self
            .ruler
            .caption(view.heading(), self.theme.text(1.0).with_bold(true))?;
        Ok(heading.at(
            Point::new(frame.x0, frame.y1 + 0.5 * self.theme.em),
            ACROSS,
            [0.0, 0.0],
        ))
    }

    /// A scale's line and ticks; if it is `numbered`, also their names and its label.
    fn graduated(&self, scale: Scale, numbered: bool) -> Result<Sketch, Error> {
        let em = self.theme.em;
        let (ticks, names) = self.ticks(scale)?;
        let is_upright = scale.outward.y == 0.0;
        let lengthwise = self.is_lengthwise(scale, &ticks, &names);
        let (direction, anchor) = match (is_upright, lengthwise) {
            (false, _) => (ACROSS, [0.5, 1.0]),
            (true, true) => (UPWARD, [0.5, 0.0]),
            (true, false) => (ACROSS, [1.0, 0.5]),
        };

        let mut sketch = Sketch::default();
        let mut path = scale.line.to_path(0.1);
        for (&(value, _), name) in ticks.major.iter().zip(names) {
            let along = (value - self.space.camera.centre[scale.axis])
                / self.space.camera.units[scale.axis]
                * self.scale;
            let foot =
                scale.line.p0 + scale.growth * (along - scale.growth.dot(scale.line.p0.to_vec2()));
            if foot.distance(scale.line.midpoint()) <= scale.line.length() / 2.0 {
                add_polyline(&mut path, [foot, foot + scale.outward * (0.35 * em)]);
                if numbered {
                    sketch.text(name.at(foot + scale.outward * (0.7 * em), direction, anchor));
                }
            }
        }
        sketch.line(path, self.theme.line(0.8));
        if numbered {
            let label = self.label(
                scale,
                ticks.note.as_deref(),
                if is_upright { UPWARD } else { ACROSS },
            )?;
            let (middle, taken) = (scale.line.midpoint(), sketch.bounds().inset(0.5 * em));
            if !label.is_empty() {
                sketch.append(match is_upright {
                    true => label.moved((0.0, middle.y)).left_of(taken.x0),
                    false => label.moved((middle.x, 0.0)).below(taken.y0),
                });
            }
        }
        Ok(sketch)
    }

    fn label(&self, scale: Scale, note: Option<&str>, along: Vec2) -> Result<Sketch, Error> {
        let label = &self.epure.axis_labels[scale.axis];
        axis_label(
            self.ruler,
            self.theme,
            label,
            note,
            scale.line.length(),
            along,
        )
    }

    /// Whether the names run along the scale.
    fn is_lengthwise(&self, scale: Scale, ticks: &Ticks, names: &[Caption]) -> bool {
        let is_long = |name: &Caption| name.width() > 3.6 * self.theme.em;
        let is_turned = ticks.may_turn && names.len() > 2 && names.iter().any(is_long);
        scale.outward.y != 0.0 || is_turned
    }

    /// The densest ticks whose names have room: two or more, unless the scale is too short. Steps
    /// start alike on all axes that have one scale.
    fn ticks(&self, scale: Scale) -> Result<(Ticks, Vec<Caption>), Error> {
        let em = self.theme.em;
        let size =
            |millimetres: f64| millimetres / self.scale * self.space.camera.units[scale.axis];
        // The corner itself stays clear, so that the names of two scales cannot meet there.
        let ends = [scale.line.p0, scale.line.p1].map(|end| scale.growth.dot(end.to_vec2()));
        let ends = [
            ends[0].min(ends[1]) + 0.5 * em,
            ends[0].max(ends[1]) - 0.5 * em,
        ];
        let range = ends.map(|end| {
            (self.space.camera.centre[scale.axis] + size(end)).clamp(f64::MIN, f64::MAX)
        });
        let graduation = Graduation {
            choices: &|least| choices(Quantity::Number, range, least),
            length: ends[1] - ends[0],
            least: (self.scale / 3.5).max(2.6 * em),
        };
        graduation.densest(self.ruler, self.theme, size, |ticks, names| {
            match self.is_lengthwise(scale, ticks, names) {
                true => names.iter().map(Caption::width).fold(0.0, f64::max) + 0.8 * em,
                false => 1.3 * em,
            }
        })
    }

    /// The directions of x, y and z, without any that points at the observer.
    fn triad(&self, viewpoint: Viewpoint) -> Result<Sketch, Error> {
        let em = self.theme.em;
        let mut path = BezPath::new();
        let mut names: Vec<Caption> = Vec::new();
        for (axis, name) in ["x", "y", "z"].into_iter().enumerate() {
            let [x, y] = viewpoint.project([0, 1, 2].map(|other| f64::from(other == axis)));
            let arm = Vec2::new(x, y) * (2.6 * em);
            if arm.length() < 0.5 * em {
                continue;
            }
            let (tip, along) = (arm.to_point(), arm.normalize() * em);
            let barb = |side: f64| tip - along * 0.4 + along.turn_90() * side;
            add_polyline(&mut path, [Point::ZERO, tip]);
            add_polyline(&mut path, [barb(0.13), tip, barb(-0.13)]);
            let mut name = self.ruler.caption(name, self.theme.text(0.9))?.at(
                tip + along * 0.6,
                ACROSS,
                [0.5, 0.35],
            );
            while names
                .iter()
                .any(|other| other.footprint().overlaps(&name.footprint()))
            {
                name = name.moved(along * 0.3);
            }
            names.push(name);
        }
        let mut sketch = Sketch::from_iter(names);
        sketch.line(path, self.theme.line(0.8));
        Ok(sketch)
    }
}

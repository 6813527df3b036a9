//! The box round a solid: its far walls, and a scale along each axis.

use kurbo::{BezPath, Line, Point, Rect, Vec2};

use super::View;
use crate::Error;
use crate::camera::Viewport;
use crate::obstacles::Obstacles;
use crate::sketch::{Sketch, add_polyline};
use crate::space_axes::{Graduation, axis_label};
use crate::text::{ACROSS, Caption, Ruler, UPWARD};
use crate::theme::Theme;
use crate::ticks::Quantity;

/// A line in the data's coordinates.
pub(super) type Bar = [[f64; 3]; 2];

pub(super) struct Cage<'a> {
    view: &'a View<'a>,
    viewport: Viewport,
    bounds: [[f64; 3]; 2],
}

impl<'a> Cage<'a> {
    pub fn new(view: &'a View<'a>, viewport: Viewport) -> Self {
        let bounds = view.solid.bounds();
        Self {
            view,
            viewport,
            bounds,
        }
    }

    /// The four edges along an axis, each from its low end.
    fn edges(&self, axis: usize) -> [Bar; 4] {
        let (u, v) = ((axis + 1) % 3, (axis + 2) % 3);
        [[0, 0], [0, 1], [1, 0], [1, 1]].map(|[i, j]| {
            self.bounds.map(|mut end| {
                (end[u], end[v]) = (self.bounds[i][u], self.bounds[j][v]);
                end
            })
        })
    }

    fn image(&self, [from, to]: Bar) -> Line {
        Line::new(self.viewport.point(from), self.viewport.point(to))
    }

    /// The room that the box takes on the page.
    pub fn extent(&self) -> Rect {
        let lines = self.edges(0).map(|it| self.image(it));
        let first = Rect::from_points(lines[0].p0, lines[0].p1);
        lines
            .iter()
            .fold(first, |all, it| all.union_pt(it.p0).union_pt(it.p1))
    }

    /// The coordinate of the wall across an axis that lies behind the solid, unless it is seen edge-on.
    fn wall(&self, axis: usize) -> Option<f64> {
        let direction = self.viewport.viewpoint.direction();
        let toward = direction[axis] * self.viewport.camera.units[axis].signum();
        let is_seen = direction.iter().all(|it| toward.abs() > 1e-12 * it.abs());
        is_seen.then(|| self.bounds[usize::from(toward < 0.0)][axis])
    }

    fn is_on_wall(&self, axis: usize, edge: &Bar) -> bool {
        (0..3).any(|k| k != axis && self.wall(k) == Some(edge[0][k]))
    }

    /// The edges of the far walls, but for those that carry a scale.
    pub fn frame(&self, em: f64) -> Vec<Bar> {
        let along = |axis: usize| {
            let scale = self.scale(axis, em).map(|it| it.line);
            let is_drawn =
                move |it: &Bar| self.is_on_wall(axis, it) && Some(self.image(*it)) != scale;
            self.edges(axis).into_iter().filter(is_drawn)
        };
        (0..3).flat_map(along).collect()
    }

    /// The lines across the far walls at the `ticks` of each axis.
    pub fn rules(&self, ticks: &[Vec<f64>; 3]) -> Vec<Bar> {
        let mut rules = Vec::new();
        for (axis, across) in [(0, 1), (0, 2), (1, 0), (1, 2), (2, 0), (2, 1)] {
            let Some(wall) = self.wall(across) else {
                continue;
            };
            rules.extend(ticks[axis].iter().map(|&value| {
                self.bounds.map(|mut end| {
                    (end[axis], end[across]) = (value, wall);
                    end
                })
            }));
        }
        rules
    }

    /// The three scales, and the values of their ticks.
    pub fn scales(
        &self,
        theme: &Theme,
        ruler: Ruler<'_>,
    ) -> Result<(Sketch, [Vec<f64>; 3]), Error> {
        let (mut sketch, mut ticks, mut taken) = (
            Sketch::default(),
            [const { Vec::new() }; 3],
            Obstacles::default(),
        );
        for axis in [2, 0, 1] {
            if let Some(scale) = self.scale(axis, theme.em) {
                let drawn;
                (drawn, ticks[axis]) = self.graduated(scale, theme, ruler, &mut taken)?;
                sketch.append(drawn);
            }
        }
        Ok((sketch, ticks))
    }

    /// The edge for an axis's scale: on the outline of the box, below it or else to its left. An
    /// axis that is seen nearly end-on has none.
    fn scale(&self, axis: usize, em: f64) -> Option<Scale> {
        let edges = self.edges(axis);
        let any = self.image(edges[0]);
        let across = (any.p1 - any.p0).normalize().turn_90();
        let is_outward = if across.y.abs() > 1e-6 {
            across.y < 0.0
        } else {
            across.x < 0.0
        };
        let outward = if is_outward { across } else { -across };
        // Where a wall is seen edge-on, two edges reach as far, and the farther one has the rules.
        let reach = |edge: &Bar| {
            outward.dot(self.image(*edge).p0.to_vec2())
                + 1e-6 * f64::from(self.is_on_wall(axis, edge))
        };
        let line = self.image(
            edges
                .into_iter()
                .max_by(|a, b| reach(a).total_cmp(&reach(b)))?,
        );
        (line.length() > 1.5 * em).then_some(Scale {
            axis,
            line,
            outward,
        })
    }

    fn graduated(
        &self,
        scale: Scale,
        theme: &Theme,
        ruler: Ruler<'_>,
        taken: &mut Obstacles,
    ) -> Result<(Sketch, Vec<f64>), Error> {
        let (
            Scale {
                axis,
                line,
                outward,
            },
            em,
        ) = (scale, theme.em);
        let ([low, high], length) = (self.bounds.map(|it| it[axis]), line.length());
        let (notation, label) = (
            &self.view.notations[axis],
            self.view.axis_labels[axis].plain(),
        );
        let graduation = Graduation {
            choices: &|least| notation.choices(Quantity::Number, label, [low, high], least),
            length,
            least: (length / 8.0).max(if axis == 2 { 1.4 * em } else { 2.2 * em }),
        };
        let size = |millimetres: f64| millimetres / length * (high - low);
        // Names stand level, so they clear each other either sideways or in height.
        let (ticks, names) = graduation.densest(ruler, theme, size, |_, names| {
            let widest = names.iter().map(Caption::width).fold(0.0, f64::max);
            ((widest + 0.8 * em) / outward.y.abs()).min(1.3 * em / outward.x.abs())
        })?;
        let (mut sketch, mut path) = (Sketch::default(), BezPath::new());
        add_polyline(&mut path, [line.p0, line.p1]);
        let anchor = [2.5 * outward.x, 1.5 * outward.y].map(|it| 0.5 - 0.5 * it.clamp(-1.0, 1.0));
        for (&(value, _), name) in ticks.major.iter().zip(names) {
            let foot = line.p0.lerp(line.p1, (value - low) / (high - low));
            add_polyline(&mut path, [foot, foot + outward * (0.35 * em)]);
            let name = name.at(foot + outward * (0.65 * em), ACROSS, anchor);
            if taken.claim(name.footprint().grown(0.15 * em)) {
                sketch.text(name);
            }
        }
        sketch.line(path, theme.line(0.8));

        let along = if outward.y.abs() < 1e-6 {
            UPWARD
        } else {
            outward.turn_90()
        };
        let label = axis_label(
            ruler,
            theme,
            &self.view.axis_labels[axis],
            ticks.note.as_deref(),
            length,
            along,
        )?;
        if !label.is_empty() {
            let label = label.moved(line.midpoint() - Point::ZERO);
            let clear = sketch.reach(outward) + label.reach(-outward) + 0.4 * em;
            sketch.append(label.moved(outward * clear));
        }
        Ok((sketch, ticks.major.iter().map(|it| it.0).collect()))
    }
}

/// An edge of the box on the page, from its low end.
#[derive(Clone, Copy)]
struct Scale {
    axis: usize,
    line: Line,
    outward: Vec2,
}

//! Draws the views, in named groups, with gaps cut where text stands.

use epure_pen::{Dash, Pen};
use kurbo::{BezPath, Line, Point, Rect};

use super::labels::PointLabels;
use super::layout::{Cell, Layout};
use super::look::Mark;
use super::picture::Picture;
use super::segments::path_around;
use super::space::Space;
use super::{Epure, Projection};
use crate::Error;
use crate::camera::Viewport;
use crate::obstacles::Obstacles;
use crate::sketch::{Sketch, grouped};
use crate::text::Ruler;

/// With more points than this, projection lines would be a grey veil.
const MOST_PROJECTION_LINES: usize = 30;

struct Part<'a> {
    cell: &'a Cell,
    viewport: Viewport,
    picture: Picture,
    labels: PointLabels,
}

pub(super) fn draw(
    epure: &Epure<'_>,
    space: &Space,
    layout: &Layout,
    pen: &mut dyn Pen,
) -> Result<(), Error> {
    let mut parts = Vec::new();
    let mut gaps = Obstacles::default();
    for cell in &layout.cells {
        let viewport = Viewport {
            camera: space.camera,
            viewpoint: cell.view.viewpoint(),
            origin: cell.origin,
            scale: layout.scale,
        };
        let picture = Picture::new(epure, layout, viewport);
        let labels = match epure.has_labels() {
            true => PointLabels::new(
                epure,
                &layout.look,
                Ruler(pen),
                &picture,
                viewport,
                cell.frame,
            )?,
            false => PointLabels::default(),
        };
        for caption in labels.captions.iter().chain(&cell.heading) {
            gaps.insert(caption.footprint().grown(0.13 * layout.theme.em));
        }
        parts.push(Part {
            cell,
            viewport,
            picture,
            labels,
        });
    }

    // Where lines cannot be faint, projection lines would pass for edges.
    let can_be_faint = layout.theme.device.nib().is_none();
    if can_be_faint && !epure.bare && epure.shown_points() <= MOST_PROJECTION_LINES {
        let mut guides = Sketch::default();
        let lines = projection_lines(epure, &parts);
        guides.line(path_around(&lines, &gaps, false), layout.look.guide.clone());
        guides.draw(pen, "Projection lines")?;
    }
    for part in parts {
        grouped(pen, &part.cell.view.heading(), |pen| {
            part.draw(layout, &gaps, pen)
        })?;
    }
    layout.title.draw(pen, "Title")?;
    layout.key.draw(pen, "Key")
}

impl Part<'_> {
    fn draw(&self, layout: &Layout, gaps: &Obstacles, pen: &mut dyn Pen) -> Result<(), Error> {
        let (look, picture) = (&layout.look, &self.picture);
        let marks = |mark: &Option<Mark>, points: &[Point]| {
            let mut sketch = Sketch::default();
            if let Some(mark) = mark {
                let mut path = BezPath::new();
                let is_clear = |at: &&Point| {
                    mark.is_obstacle() || gaps.is_free(Rect::from_center_size(**at, (0.3, 0.3)))
                };
                points
                    .iter()
                    .filter(is_clear)
                    .for_each(|&at| mark.add(&mut path, at));
                sketch.line(path, mark.stroke.clone());
            }
            sketch
        };
        marks(&look.inner, &picture.inner_marks).draw(pen, "Inner points")?;
        let outline = [&picture.outline[..], &picture.doubling].concat();
        for (name, lines, stroke) in [
            ("Hidden edges", &picture.hidden, &look.hidden),
            ("Seen edges", &picture.seen, &look.seen),
            ("Outline", &outline, &look.outline),
        ] {
            let mut sketch = Sketch::default();
            sketch.line(
                path_around(lines, gaps, *stroke.dash() == Dash::Solid),
                stroke.clone(),
            );
            sketch.draw(pen, name)?;
        }
        marks(&look.vertex, &picture.vertex_marks).draw(pen, "Vertices")?;

        let mut labels = Sketch::from_iter(self.labels.captions.iter().cloned());
        labels.line(
            path_around(&self.labels.leaders, gaps, false),
            layout.theme.line(0.55),
        );
        labels.draw(pen, "Labels")?;
        let mut surround = self.cell.surround.clone();
        surround.append(self.cell.heading.iter().cloned().collect());
        surround.draw(pen, "Axes")
    }
}

/// A line from each point's image in the elevation down to its image in the plan.
fn projection_lines(epure: &Epure<'_>, parts: &[Part<'_>]) -> Vec<Line> {
    let part = |view| parts.iter().find(|part| part.cell.view == view);
    let (Some(elevation), Some(plan)) = (part(Projection::Elevation), part(Projection::Plan))
    else {
        return Vec::new();
    };
    let shown = epure
        .hull
        .vertices()
        .iter()
        .copied()
        .chain(epure.hull.interior().filter(|_| epure.inner_points));
    let mut lines: Vec<Line> = shown
        .map(|point| epure.points[point])
        .map(|at| Line::new(elevation.viewport.point(at), plan.viewport.point(at)))
        .collect();

    lines.sort_by(|a, b| a.p0.x.total_cmp(&b.p0.x));
    lines.dedup_by(|line, kept| {
        let is_same = line.p0.x - kept.p0.x < 0.05;
        if is_same {
            (kept.p0.y, kept.p1.y) = (kept.p0.y.max(line.p0.y), kept.p1.y.min(line.p1.y));
        }
        is_same
    });
    lines
}

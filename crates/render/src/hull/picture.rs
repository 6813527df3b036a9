//! One view as lines and marks on the page.

use epure_hull3d::Visibility;
use foldhash::HashSet;
use kurbo::{Line, Point};

use super::Epure;
use super::layout::Layout;
use super::look::Mark;
use super::segments::{DrawnLines, widened};
use crate::camera::Viewport;

/// Lines closer than this many millimetres look like one on any device.
const COINCIDENCE: f64 = 0.05;

/// How much a point matters in a view, the most first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Prominence {
    Outline,
    Seen,
    Behind,
    Inner,
}

pub(super) struct Picture {
    /// Anticlockwise, from corner to corner.
    pub outline: Vec<Line>,
    /// Further outlines, on a device that cannot draw a wider one.
    pub doubling: Vec<Line>,
    pub seen: Vec<Line>,
    pub hidden: Vec<Line>,
    /// The vertices that are shown, by standing and then by number.
    pub vertices: Vec<(Prominence, usize)>,
    pub vertex_marks: Vec<Point>,
    pub inner_marks: Vec<Point>,
}

impl Picture {
    pub fn new(epure: &Epure<'_>, layout: &Layout, viewport: Viewport) -> Self {
        let (hull, look) = (epure.hull, &layout.look);
        let view = hull.view(viewport.camera.line_of_sight(viewport.viewpoint));
        let image = |point: usize| viewport.point(epure.points[point]);
        let edges: Vec<_> = view
            .edges()
            .filter(|&(edge, visibility)| {
                let is_wanted = epure.hidden_edges || visibility != Visibility::Hidden;
                is_wanted && !(epure.min_bend > 0.0 && edge.bend() < epure.min_bend)
            })
            .collect();

        let mut vertices = Vec::from_iter(
            view.outline()
                .iter()
                .map(|&point| (Prominence::Outline, point)),
        );
        for &(edge, visibility) in &edges {
            let is_near = matches!(visibility, Visibility::Outline | Visibility::Seen);
            let prominence = if is_near {
                Prominence::Seen
            } else {
                Prominence::Behind
            };
            vertices.extend(edge.vertices().map(|point| (prominence, point)));
        }
        vertices.sort_unstable_by_key(|&(prominence, point)| (point, prominence));
        vertices.dedup_by_key(|&mut (_, point)| point);
        vertices.sort_unstable();

        let outline = sides(&Vec::from_iter(
            view.outline().iter().map(|&point| image(point)),
        ));
        let tolerance = layout
            .theme
            .device
            .resolution()
            .clamp(COINCIDENCE, 2.0 * COINCIDENCE);
        let mut inked = DrawnLines::new(2.0 * viewport.scale, edges.len(), tolerance);
        outline.iter().for_each(|&side| inked.insert(side));
        let [seen, hidden] = [Visibility::Seen, Visibility::Hidden].map(|wanted| {
            let mut lines = Vec::new();
            for (edge, _) in edges
                .iter()
                .filter(|&&(_, visibility)| visibility == wanted)
            {
                let [from, to] = edge.vertices().map(image);
                inked.add_uncovered(Line::new(from, to), &mut lines);
            }
            lines
        });

        Self {
            doubling: look
                .doubling
                .filter(|_| outline.len() > 2 && !epure.bare)
                .map_or(Vec::new(), |by| {
                    [by, 2.0 * by].map(|by| widened(&outline, by)).concat()
                }),
            vertex_marks: thinned(
                look.vertex.as_ref(),
                vertices.iter().map(|&(_, point)| image(point)),
            ),
            inner_marks: thinned(look.inner.as_ref(), hull.interior().map(image)),
            outline,
            seen,
            hidden,
            vertices,
        }
    }

    pub fn lines(&self) -> impl Iterator<Item = &Line> + Clone {
        self.outline.iter().chain(&self.seen).chain(&self.hidden)
    }
}

/// The sides of an outline that have a length. Two corners have one side between them.
fn sides(corners: &[Point]) -> Vec<Line> {
    let pairs = corners.iter().zip(corners.iter().cycle().skip(1));
    let sides = pairs.map(|(&from, &to)| Line::new(from, to));
    let count = if corners.len() == 2 { 1 } else { corners.len() };
    sides
        .take(count)
        .filter(|side| side.length() > 1e-9)
        .collect()
}

/// The points to mark: only one where several would look like one.
fn thinned(mark: Option<&Mark>, points: impl Iterator<Item = Point>) -> Vec<Point> {
    let Some(mark) = mark else { return Vec::new() };
    let mut squares = HashSet::default();
    points
        .filter(|at| squares.insert([at.x, at.y].map(|value| (value / mark.spacing) as i32)))
        .collect()
}

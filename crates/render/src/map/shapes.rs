//! Lines and areas in one style: the user's own paths, and meshes.

use epure_iso::{Polygon, Polygons};
use epure_pen::{Color, Stroke};
use kurbo::{BezPath, Rect};

use super::Map;
use super::key::{Entry, Key, Swatch};
use super::layer::Content;
use super::marks::dots;
use super::scene::{Group, LabelRule, LineSet, Setting, tone};
use super::track::{Outline, Track};
use super::view::bounds_of;
use crate::Error;
use crate::sketch::Tone;
use crate::theme::Theme;

/// The colour of a mesh: a blue, apart from contours and bands.
const MESH: Color = Color::rgb(0x30, 0x50, 0xc0);

pub(super) fn bounds<'o>(outlines: impl Iterator<Item = &'o Outline<'o>>) -> Option<Rect> {
    bounds_of(outlines.flat_map(|outline| outline.points.iter().copied()))
}

pub(super) fn rings<'a>(polygons: impl IntoIterator<Item = Polygon<'a>>) -> Vec<Outline<'a>> {
    let rings = polygons.into_iter().flat_map(|polygon| polygon.rings());
    rings.map(Outline::from).collect()
}

/// Adds outlines to a group: their area, their lines, and dots for those that are one point.
pub(super) fn add(
    group: &mut Group,
    setting: &Setting<'_>,
    outlines: &[Outline<'_>],
    tone: Tone,
    lines: LineSet,
) {
    let tracks = outlines.iter().map(|outline| setting.track(outline));
    let (points, tracks): (Vec<Track>, _) = tracks.partition(|track| track.points.len() == 1);
    if tone != Tone::Blank {
        group.areas.push((setting.area(tracks.iter()), tone));
    }
    let (color, diameter) = (lines.stroke.color(), 0.36 * setting.theme.em);
    let points = points.iter().map(|track| track.points[0]);
    group.lines.push(LineSet { tracks, ..lines });
    group.lines.push(dots(setting, points, color, diameter));
}

/// Lines or areas in one style, given in the data's coordinates.
#[derive(Debug, Clone)]
#[must_use]
pub struct PathLayer<'a> {
    outlines: Vec<Outline<'a>>,
    name: String,
    legend: String,
    stroke: Option<Stroke>,
    fill: Option<Color>,
    mesh: bool,
}

impl<'a> PathLayer<'a> {
    fn of(name: &str, outlines: Vec<Outline<'a>>) -> Self {
        Self {
            outlines,
            name: name.to_owned(),
            legend: String::new(),
            stroke: None,
            fill: None,
            mesh: false,
        }
    }

    /// Any path, curves included.
    pub fn new(path: &BezPath) -> Self {
        Self::of("Paths", Outline::split(path))
    }

    /// A line through some points. It breaks at any that is not finite.
    pub fn polyline(points: &'a [[f64; 2]]) -> Self {
        let parts = points.split(|point| !point.iter().all(|value| value.is_finite()));
        Self::of("Paths", parts.map(Outline::through).collect())
    }

    /// Traced lines, such as borders or the branches of a curve. A line of one point is a dot.
    pub fn lines(lines: &'a epure_iso::Lines) -> Self {
        Self::of("Lines", lines.iter().map(Outline::from).collect())
    }

    /// The rings of polygons.
    pub fn polygons(polygons: &'a Polygons) -> Self {
        Self::of("Polygons", rings(polygons.iter()))
    }

    /// The edges of a mesh, each once and faint; over fills, light or dark to show on them. A corner
    /// that is not among `points` is passed over.
    pub fn mesh(points: &[[f64; 2]], triangles: impl IntoIterator<Item = [usize; 3]>) -> Self {
        let mut edges = edges(triangles);
        edges.dedup();
        Self {
            mesh: true,
            ..Self::of("Mesh", chains(points, &edges))
        }
    }

    /// The edges of a mesh that have a triangle on one side only: its border and its holes.
    pub fn mesh_border(
        points: &[[f64; 2]],
        triangles: impl IntoIterator<Item = [usize; 3]>,
    ) -> Self {
        let edges = edges(triangles);
        let lone = edges.chunk_by(|a, b| a == b).filter(|same| same.len() == 1);
        let lone: Vec<_> = lone.map(|same| same[0]).collect();
        Self::of("Border", chains(points, &lone))
    }

    /// Replaces each line by those that `parts` makes of its points, as a projection does.
    pub fn map_lines(mut self, mut parts: impl FnMut(&[[f64; 2]]) -> Vec<Vec<[f64; 2]>>) -> Self {
        let lines = self.outlines.iter().flat_map(|line| parts(&line.points));
        self.outlines = lines.map(Outline::through).collect();
        self
    }

    /// Sets the look of the lines.
    pub fn with_stroke(mut self, stroke: Stroke) -> Self {
        self.stroke = Some(stroke);
        self
    }

    /// Fills the inside by the even-odd rule, or hatches it where the device cannot fill.
    pub fn with_fill(mut self, color: Color) -> Self {
        self.fill = Some(color);
        self
    }

    /// Names the layer's group.
    pub fn with_name(mut self, name: impl Into<String>) -> Self {
        self.name = name.into();
        self
    }

    /// Gives the layer an entry in the legend.
    pub fn with_legend(mut self, text: impl Into<String>) -> Self {
        self.legend = text.into();
        self
    }

    fn look(&self, theme: &Theme) -> (Tone, Stroke) {
        let stroke = self.stroke.clone().unwrap_or_else(|| match self.mesh {
            true => theme.line(0.6).with_color(MESH).with_dash(theme.receding()),
            false => theme.line(1.4),
        });
        let tone = |color: Color| tone(theme, color, 1.0 - color.lightness(), 45.0);
        (self.fill.map_or(Tone::Blank, tone), stroke)
    }
}

/// The sides of all triangles, sorted, each with its lower corner first.
fn edges(triangles: impl IntoIterator<Item = [usize; 3]>) -> Vec<[usize; 2]> {
    let sides = triangles
        .into_iter()
        .flat_map(|[a, b, c]| [[a, b], [b, c], [c, a]]);
    let mut edges: Vec<_> = sides.map(|[a, b]| [a.min(b), a.max(b)]).collect();
    edges.sort_unstable();
    edges
}

/// Joins sorted edges end to start where it can, which halves what has to be written.
fn chains(points: &[[f64; 2]], edges: &[[usize; 2]]) -> Vec<Outline<'static>> {
    // For each point, the first of its edges that has not been used.
    let mut unused = vec![edges.len(); points.len()];
    for (index, &[from, _]) in edges.iter().enumerate().rev() {
        if let Some(first) = unused.get_mut(from) {
            *first = index;
        }
    }
    let mut take = |from: usize| {
        let edge = edges
            .get(unused[from])
            .filter(|edge| edge[0] == from && edge[1] < points.len())?;
        unused[from] += 1;
        Some(edge[1])
    };
    let mut chains = Vec::new();
    for start in 0..points.len() {
        while let Some(second) = take(start) {
            let rest = std::iter::successors(Some(second), |&last| take(last));
            let chain: Vec<_> = [start].into_iter().chain(rest).map(|i| points[i]).collect();
            chains.push(Outline::through(chain));
        }
    }
    chains
}

impl Content for PathLayer<'_> {
    fn bounds(&self) -> Option<Rect> {
        bounds(self.outlines.iter())
    }

    fn wants_margin(&self) -> bool {
        !self.mesh
    }

    fn explain(&self, _: &Map<'_>, theme: &Theme, key: &mut Key) {
        let swatch = match self.look(theme) {
            (Tone::Blank, stroke) => Swatch::Line(stroke),
            (tone, stroke) => Swatch::Area(tone, stroke),
        };
        key.entries.extend(Entry::new(&self.legend, swatch));
    }

    fn groups(&self, setting: &Setting<'_>) -> Result<Vec<Group>, Error> {
        let (tone, stroke) = self.look(setting.theme);
        let lines = LineSet {
            stroke,
            label_rule: if self.mesh {
                LabelRule::Ignored
            } else {
                LabelRule::Avoided
            },
            adapts: self.mesh && self.stroke.is_none(),
            ..LineSet::default()
        };
        let mut group = Group::named(&self.name);
        add(&mut group, setting, &self.outlines, tone, lines);
        Ok(vec![group])
    }
}

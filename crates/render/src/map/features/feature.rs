//! One thing on a map.

pub(super) type Path = Vec<[f64; 2]>;

/// Any mix of points, lines and polygons in a map's plane, with one label.
#[derive(Debug, Clone, Default, PartialEq)]
#[must_use]
pub struct Feature {
    pub(super) points: Path,
    pub(super) lines: Vec<Path>,
    /// Those of all its polygons.
    pub(super) rings: Vec<Path>,
    pub(super) outline: Vec<Path>,
    pub(super) label: String,
    /// Where the label starts, if it is all that there is.
    pub(super) anchor: Option<[f64; 2]>,
}

impl Feature {
    /// A feature with nothing in it yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Text that starts at a place, or near it, with no marker.
    pub fn text(text: &str, at: [f64; 2]) -> Self {
        Self {
            anchor: Some(at),
            ..Self::new().with_label(text)
        }
    }

    /// Adds a point.
    pub fn with_point(mut self, point: [f64; 2]) -> Self {
        self.points.push(point);
        self
    }

    /// Adds a line.
    pub fn with_line(mut self, line: impl IntoIterator<Item = [f64; 2]>) -> Self {
        self.lines.push(line.into_iter().collect());
        self
    }

    /// Adds a polygon: its shell and its holes, which may run either way round.
    pub fn with_polygon(self, rings: impl IntoIterator<Item = Vec<[f64; 2]>>) -> Self {
        let rings = Vec::from_iter(rings.into_iter().map(closed));
        self.with_cut_polygon(rings.clone(), rings)
    }

    /// Adds a polygon that has been cut, as at the edge of a projection. Its `rings` are filled and
    /// labelled, but only its `outline` is drawn.
    pub fn with_cut_polygon(
        mut self,
        rings: impl IntoIterator<Item = Vec<[f64; 2]>>,
        outline: impl IntoIterator<Item = Vec<[f64; 2]>>,
    ) -> Self {
        self.rings.extend(rings.into_iter().map(closed));
        self.outline.extend(outline);
        self
    }

    /// Sets the label, which is literal text on one line: control characters become spaces.
    pub fn with_label(mut self, label: &str) -> Self {
        self.label = label.replace(char::is_control, " ").trim().to_owned();
        self
    }

    pub(super) fn vertices(&self) -> impl Iterator<Item = [f64; 2]> {
        let paths = self.lines.iter().chain(&self.outline).flatten();
        self.points.iter().chain(&self.anchor).chain(paths).copied()
    }
}

fn closed(mut ring: Path) -> Path {
    if ring.first() != ring.last() {
        ring.push(ring[0]);
    }
    ring
}

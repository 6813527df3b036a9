//! The results as `kurbo` paths.

use kurbo::BezPath;

use crate::paths::Path;
use crate::{Band, Line, Lines, Point, Polygon, Polygons, Ring};

fn to_kurbo<'a>(paths: impl IntoIterator<Item = Path<'a>>) -> BezPath {
    let point = |[x, y]: Point| kurbo::Point::new(x, y);
    let mut out = BezPath::new();
    for path in paths {
        let Some((&first, rest)) = path.points.split_first() else {
            continue;
        };
        out.move_to(point(first));
        match path.cubics() {
            _ if rest.is_empty() => out.line_to(point(first)),
            None => rest[..rest.len() - usize::from(path.is_closed())]
                .iter()
                .for_each(|&to| out.line_to(point(to))),
            Some(cubics) => cubics.for_each(|[from, a, b, to]| {
                if a == from && b == to {
                    out.line_to(point(to))
                } else {
                    out.curve_to(point(a), point(b), point(to))
                }
            }),
        }
        if path.is_closed() {
            out.close_path();
        }
    }
    out
}

fn outlines<'a>(polygons: impl IntoIterator<Item = Polygon<'a>>) -> BezPath {
    to_kurbo(
        polygons
            .into_iter()
            .flat_map(|polygon| polygon.rings())
            .map(|ring| ring.path),
    )
}

impl Line<'_> {
    /// The line as a `kurbo` path, with curves if it was smoothed. A single point gives a
    /// segment without length.
    pub fn to_kurbo(&self) -> BezPath {
        to_kurbo([self.path])
    }
}

impl Lines {
    /// All the lines as one `kurbo` path.
    pub fn to_kurbo(&self) -> BezPath {
        to_kurbo(self.iter().map(|line| line.path))
    }
}

impl Ring<'_> {
    /// The ring as a closed `kurbo` path, with curves if it was smoothed.
    pub fn to_kurbo(&self) -> BezPath {
        to_kurbo([self.path])
    }
}

impl Polygon<'_> {
    /// The rings as one `kurbo` path, which either fill rule fills correctly.
    pub fn to_kurbo(&self) -> BezPath {
        outlines([*self])
    }
}

impl Polygons {
    /// The rings of all the polygons as one `kurbo` path.
    pub fn to_kurbo(&self) -> BezPath {
        outlines(self.iter())
    }
}

impl Band<'_> {
    /// The rings of the band as one `kurbo` path, which either fill rule fills correctly.
    pub fn to_kurbo(&self) -> BezPath {
        outlines(self.polygons())
    }
}

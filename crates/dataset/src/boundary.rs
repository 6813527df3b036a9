//! The polygons to which a mesh is cut.

use epure_formats::note::{Note, rounded};
use epure_mesh::Builder;
use geo::line_intersection::LineIntersection;
use geo::sweep::Intersections;
use geo::{BooleanOps, Coord, Intersects, LineString, MultiPolygon, Polygon};

use crate::LogPlane;

/// Polygons as their file has them: they may overlap, and run either way round.
#[derive(Debug, Clone)]
pub(crate) struct Boundary(Vec<Vec<Vec<[f64; 2]>>>);

impl Boundary {
    /// Each polygon is an outline and then its holes.
    pub fn new(polygons: Vec<Vec<Vec<[f64; 2]>>>) -> Self {
        Self(polygons)
    }

    /// Has `builder` cut along the rings themselves, since combining them would move vertices.
    pub fn cut<'a>(&self, mut builder: Builder<'a>) -> Builder<'a> {
        for (outline, holes) in self.polygons() {
            builder = builder.with_boundary(outline);
            for hole in holes {
                builder = builder.with_hole(hole);
            }
        }
        builder
    }

    pub fn vertices(&self) -> impl Iterator<Item = [f64; 2]> + Clone {
        self.0.iter().flatten().flatten().copied()
    }

    pub fn in_plane(&self, plane: &LogPlane) -> Self {
        let mut polygons = self.0.clone();
        for vertex in polygons.iter_mut().flatten().flatten() {
            *vertex = plane.to_plane(*vertex);
        }
        Self(polygons)
    }

    /// The first of each kind of slip that makes the cut other than it looks.
    pub fn faults(&self) -> Vec<Note> {
        let crossing = self.0.iter().flatten().find_map(|ring| self_crossing(ring));
        let crossing = crossing.map(|at| {
            let text = format!("a ring crosses itself at {}", place(at));
            Note::new("boundary-crosses-itself", text)
                .with_fact("at", vec![at.x, at.y])
                .with_remedy("check the order of its points")
        });
        let stray = self.polygons().find_map(|(outline, holes)| {
            let outline = area(outline);
            let stray = holes.iter().find(|hole| is_apart(hole, &outline))?;
            stray.first().copied().map(Coord::from)
        });
        let stray = stray.map(|at| {
            let text = format!(
                "the hole at {} lies outside its polygon, and cuts nothing",
                place(at)
            );
            Note::new("boundary-hole-outside", text)
                .with_fact("at", vec![at.x, at.y])
                .with_remedy("make it a polygon of its own, if it is one")
        });
        crossing.into_iter().chain(stray).collect()
    }

    /// The region that the cut keeps.
    pub fn combined(&self) -> MultiPolygon {
        let parts = self.polygons().map(|(outline, holes)| {
            let holes = union(holes.iter().map(|hole| area(hole).into()).collect());
            area(outline).difference(&holes)
        });
        union(parts.collect())
    }

    fn polygons(&self) -> impl Iterator<Item = (&Vec<[f64; 2]>, &[Vec<[f64; 2]>])> {
        self.0.iter().filter_map(|rings| rings.split_first())
    }
}

fn area(ring: &[[f64; 2]]) -> Polygon {
    Polygon::new(LineString::from(ring.to_vec()), Vec::new())
}

/// In halves, and not by `unary_union`, which needs rings that do not cross themselves.
fn union(mut parts: Vec<MultiPolygon>) -> MultiPolygon {
    if parts.len() < 2 {
        return parts.pop().unwrap_or_else(MultiPolygon::empty);
    }
    let second = parts.split_off(parts.len() / 2);
    union(parts).union(&union(second))
}

/// Touching is no fault: rings traced from rasters often do.
fn self_crossing(ring: &[[f64; 2]]) -> Option<Coord> {
    let closed = area(ring);
    Intersections::from_iter(closed.exterior().lines()).find_map(|(_, _, meeting)| match meeting {
        LineIntersection::SinglePoint {
            intersection,
            is_proper: true,
        } => Some(intersection),
        _ => None,
    })
}

fn is_apart(hole: &[[f64; 2]], outline: &Polygon) -> bool {
    // One corner settles nearly every hole, without comparing edge with edge.
    let starts_outside = |&corner| !outline.intersects(&Coord::from(corner));
    hole.first().is_some_and(starts_outside) && !outline.intersects(&area(hole))
}

fn place(at: Coord) -> String {
    format!("({}, {})", rounded(at.x), rounded(at.y))
}

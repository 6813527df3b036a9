//! A geometry as well-known text and well-known binary both describe it.

use super::curves;
use super::features::{Feature, Vertex};

/// The kinds of geometry in the order of their codes, from 1. Two of those are only abstract.
pub(super) const KINDS: [(&str, Kind); 17] = [
    ("POINT", Kind::Point),
    ("LINESTRING", Kind::Line),
    ("POLYGON", Kind::Polygon),
    ("MULTIPOINT", Kind::Points),
    ("MULTILINESTRING", Kind::Lines),
    ("MULTIPOLYGON", Kind::Polygons),
    ("GEOMETRYCOLLECTION", Kind::Lines),
    ("CIRCULARSTRING", Kind::Arcs),
    ("COMPOUNDCURVE", Kind::Compound),
    ("CURVEPOLYGON", Kind::CurvedPolygon),
    ("MULTICURVE", Kind::Lines),
    ("MULTISURFACE", Kind::Polygons),
    ("CURVE", Kind::Lines),
    ("SURFACE", Kind::Polygons),
    ("POLYHEDRALSURFACE", Kind::Polygons),
    ("TIN", Kind::Polygons),
    ("TRIANGLE", Kind::Polygon),
];

/// The last three are collections, named for what a member is unless it says otherwise.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Point,
    Line,
    Arcs,
    Compound,
    Polygon,
    CurvedPolygon,
    Points,
    Lines,
    Polygons,
}

/// It has either vertices or parts.
#[derive(Debug)]
pub(super) struct Node {
    pub kind: Kind,
    pub vertices: Vec<Vertex>,
    pub parts: Vec<Self>,
}

impl Node {
    pub fn new(kind: Kind) -> Self {
        Self {
            kind,
            vertices: Vec::new(),
            parts: Vec::new(),
        }
    }

    pub fn add_to(self, feature: &mut Feature) {
        match self.kind {
            // An empty point is written as NaN.
            Kind::Point => {
                (feature.points).extend(self.vertices.iter().filter(|it| !it[0].is_nan()));
            }
            Kind::Line | Kind::Arcs | Kind::Compound => feature.lines.push(self.path()),
            Kind::Polygon | Kind::CurvedPolygon => {
                (feature.polygons).push(self.parts.into_iter().map(Self::path).collect());
            }
            _ => self.parts.into_iter().for_each(|it| it.add_to(feature)),
        }
    }

    fn path(self) -> Vec<Vertex> {
        let mut path = match self.kind {
            Kind::Arcs => curves::circular(&self.vertices),
            _ => self.vertices,
        };
        for part in self.parts.into_iter().map(Self::path) {
            let plan = |it: &Vertex| [it[0], it[1]];
            let is_joined = !part.is_empty() && path.last().map(plan) == part.first().map(plan);
            path.extend(&part[usize::from(is_joined)..]);
        }
        path
    }
}

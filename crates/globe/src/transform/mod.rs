//! From one system to another: off the first map, across to the other datum, onto the second map.

mod mollweide;
mod plane;
mod rotation;
mod shift;
mod transverse;

use std::sync::Arc;

use geo_types::{Coord, Geometry, LineString, Polygon, Rect, Triangle};

pub(crate) use self::plane::Plane;
use self::shift::DatumChange;
use crate::{Error, System};

/// Takes points from one system to another.
///
/// Between datums it uses one Helmert shift for each, by way of WGS 84, and no grids:
/// [`uncertainty`](Self::uncertainty) says what that may cost. Heights are not touched.
#[derive(Debug, Clone)]
pub struct Transform {
    from: System,
    to: System,
    /// The two datums, in the order of the systems or `is_reversed`.
    change: Option<Arc<DatumChange>>,
    is_reversed: bool,
    is_identity: bool,
    uncertainty: Option<f64>,
}

impl Transform {
    /// The transform between two systems.
    ///
    /// # Errors
    /// If they are on bodies of different sizes, such as the Earth and Mars.
    pub fn new(from: &System, to: &System) -> Result<Self, Error> {
        let (a, b) = (from.definition(), to.definition());
        let change = DatumChange::between(&a.datum, &b.datum)?.map(Arc::new);
        Ok(Self {
            from: from.clone(),
            to: to.clone(),
            is_reversed: false,
            is_identity: change.is_none() && a.projects_like(b),
            uncertainty: shift::uncertainty(&a.datum, &b.datum),
            change,
        })
    }

    /// Where a point lies in the second system, if it is on both maps. The identity gives the same
    /// bits, and between two systems of longitude and latitude nothing wraps.
    pub fn point(&self, point: Coord) -> Option<Coord> {
        if self.is_identity {
            return Some(point);
        }
        let place = self.from.unproject(point)?;
        self.to.project(match &self.change {
            Some(change) => change.apply(place, self.is_reversed)?,
            None => place,
        })
    }

    /// A `geo` geometry of any kind, vertex by vertex, if every vertex is on both maps. Sides stay
    /// straight, and nothing is cut at a map's edge.
    ///
    /// ```
    /// use epure_globe::geo_types::line_string;
    /// use epure_globe::{System, Transform};
    ///
    /// let to_web = Transform::new(&System::wgs84(), &System::from_epsg(3857)?)?;
    /// let equator = to_web.geometry(line_string![(x: 0.0, y: 0.0), (x: 180.0, y: 0.0)]).unwrap();
    /// assert_eq!(equator[1].x.round(), 20_037_508.0);
    /// # Ok::<(), epure_globe::Error>(())
    /// ```
    pub fn geometry<G: Into<Geometry> + TryFrom<Geometry>>(&self, geometry: G) -> Option<G> {
        let mut geometry = geometry.into();
        self.move_geometry(&mut geometry)?;
        G::try_from(geometry).ok()
    }

    fn move_geometry(&self, geometry: &mut Geometry) -> Option<()> {
        match geometry {
            Geometry::Point(it) => self.move_all([&mut it.0]),
            Geometry::Line(it) => self.move_all([&mut it.start, &mut it.end]),
            Geometry::LineString(it) => self.move_all(it),
            Geometry::Polygon(it) => self.move_polygon(it),
            Geometry::MultiPoint(it) => self.move_all(it.iter_mut().map(|point| &mut point.0)),
            Geometry::MultiLineString(it) => self.move_all(it.iter_mut().flatten()),
            Geometry::MultiPolygon(it) => it.iter_mut().try_for_each(|it| self.move_polygon(it)),
            Geometry::GeometryCollection(it) => {
                it.iter_mut().try_for_each(|it| self.move_geometry(it))
            }
            Geometry::Rect(it) => {
                *it = Rect::new(self.point(it.min())?, self.point(it.max())?);
                Some(())
            }
            Geometry::Triangle(it) => {
                let [a, b, c] = it.to_array().map(|corner| self.point(corner));
                *it = Triangle::new(a?, b?, c?);
                Some(())
            }
        }
    }

    fn move_polygon(&self, polygon: &mut Polygon) -> Option<()> {
        let empty = Polygon::new(LineString::new(Vec::new()), Vec::new());
        let (mut exterior, mut holes) = std::mem::replace(polygon, empty).into_inner();
        self.move_all(holes.iter_mut().chain([&mut exterior]).flatten())?;
        *polygon = Polygon::new(exterior, holes);
        Some(())
    }

    fn move_all<'a>(&self, points: impl IntoIterator<Item = &'a mut Coord>) -> Option<()> {
        points
            .into_iter()
            .try_for_each(|point| self.point(*point).map(|moved| *point = moved))
    }

    /// The way back.
    pub fn inverse(&self) -> Self {
        Self {
            from: self.to.clone(),
            to: self.from.clone(),
            is_reversed: !self.is_reversed,
            ..self.clone()
        }
    }

    /// Whether points stay as they are.
    pub fn is_identity(&self) -> bool {
        self.is_identity
    }

    /// The metres by which the change of datum may be off, for want of a grid or of any parameters.
    ///
    /// There is none on one datum, nor between WGS 84 and what is commonly taken for it: NAD83,
    /// ETRS89 and their like, which are within its own 2 m, and the spheres of weather models.
    pub fn uncertainty(&self) -> Option<f64> {
        self.uncertainty
    }
}

//! A map's plane and its edge.

pub(crate) mod edge;
mod family;
pub(crate) mod fit;

use geo_types::{Coord, LineString, Rect};

pub use family::Family;

use crate::sphere::{RADIUS, apart, is_sphere};
use crate::{Chart, Error, System, Transform};
use edge::Edge;

/// A coordinate system, and the part of the Earth that a map in it shows.
///
/// ```
/// use epure_globe::{Family, Projection, System, geo_types::Rect};
///
/// let world = Rect::new((0.0, -90.0), (360.0, 90.0));
/// let pacific = Projection::named(Family::Robinson, [None; 2], &System::wgs84(), world)?;
/// assert_eq!(pacific.system().parameter("lon_0"), Some(180.0));
/// assert!(pacific.outline()?.is_closed());
/// # Ok::<(), epure_globe::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Projection {
    system: System,
    /// Whether the plane is the [`sphere`](Self::sphere) itself.
    pub(crate) is_sphere: bool,
    /// In the longitudes and latitudes of the [`sphere`](Self::sphere).
    pub(crate) edge: Edge,
    window: Option<Rect>,
}

impl Projection {
    /// As much of the Earth as a system shows without folding over or running off to infinity.
    ///
    /// Longitudes and latitudes reach from −180° to 180°. World maps and cones are cut opposite
    /// their central meridian, azimuthal maps at a horizon, and transverse Mercator 60° to either
    /// side. The remaining oblique systems are meant for one country, and end 30° from it.
    pub fn of(system: &System) -> Self {
        let given = |names: &[&str]| names.iter().find_map(|it| system.parameter(it));
        let longitude = given(&["lonc", "lon_0"]).unwrap_or(0.0);
        let centre = Coord::from((longitude, given(&["lat_0"]).unwrap_or(0.0)));
        let belt = |south: f64, north: f64| Edge::belt(longitude, [south, north]);
        let edge = match system.method() {
            _ if is_sphere(system) => Edge::belt(0.0, [-90.0, 90.0]),
            "merc" | "webmerc" => belt(-89.0, 89.0),
            "lcc" if fit::cone_latitude(system) < 0.0 => belt(-90.0, 85.0),
            "lcc" => belt(-85.0, 90.0),
            "longlat" | "aea" | "leac" | "cea" | "eqc" | "eqdc" | "eqearth" | "mill" | "moll"
            | "robin" | "sinu" | "wag4" | "wag5" | "natearth" => belt(-90.0, 90.0),
            "tmerc" | "etmerc" => Edge::Quadrangle(Rect::new(
                (longitude - 60.0, -90.0),
                (longitude + 60.0, 90.0),
            )),
            "ortho" => Edge::cap(centre, 90.0),
            "geos" | "nsper" => {
                let height = given(&["h"]).unwrap_or(0.0);
                // The horizon of the ellipsoid is a little closer toward the poles.
                let horizon = (RADIUS / (RADIUS + height)).acos().to_degrees();
                Edge::cap(centre, 0.997 * horizon)
            }
            "gnom" => Edge::cap(centre, 75.0),
            "stere" | "ups" if centre.y.abs() == 90.0 => Edge::cap(centre, 175.0),
            "laea" | "aeqd" if centre.y.abs() == 90.0 => Edge::cap(centre, 179.0),
            "laea" => Edge::cap(centre, 175.0),
            "stere" | "aeqd" => Edge::cap(centre, 160.0),
            _ => Edge::cap(centre, 30.0),
        };
        Self {
            system: system.clone(),
            is_sphere: is_sphere(system),
            edge,
            window: None,
        }
    }

    /// Puts the middle of a map of longitudes and latitudes at this longitude: 180 gives them from
    /// 0 to 360. Any other system has its own middle, and keeps it.
    #[must_use]
    pub fn with_centre(mut self, longitude: f64) -> Self {
        if self.is_sphere && longitude.is_finite() {
            self.edge = Edge::belt(longitude, [-90.0, 90.0]);
        }
        self
    }

    /// Shows just this rectangle of the plane, wherever the edge had been fitted.
    #[must_use]
    pub fn with_window(self, window: Rect) -> Self {
        let edge = match self.is_sphere {
            true => self.edge,
            false => Self::of(&self.system).edge,
        };
        Self {
            edge,
            window: Some(window),
            ..self
        }
    }

    /// The system of the map's plane.
    pub fn system(&self) -> &System {
        &self.system
    }

    /// The part of the plane that a drawing shows, if that is not all within the outline.
    pub fn window(&self) -> Option<Rect> {
        self.window
    }

    /// The edge of the map in its plane, anticlockwise.
    ///
    /// # Errors
    /// If the system has no position for some part of it.
    pub fn outline(&self) -> Result<LineString, Error> {
        Chart::new(&self.sphere(), self)?.outline()
    }

    /// The longitudes and latitudes that a `window` on the plane reaches, or a few more.
    ///
    /// # Errors
    /// If none of it is on the Earth.
    pub fn region(&self, window: Rect) -> Result<Rect, Error> {
        match self.edge {
            Edge::Quadrangle(limits) if self.window.is_none() && !self.system.is_rotated() => {
                Ok(limits)
            }
            _ => fit::region(&self.system, window, &self.system.geographic()),
        }
    }

    /// The longitude and latitude at a point of the plane, or `None` off the system's map.
    pub fn place(&self, point: Coord) -> Option<Coord> {
        Transform::new(&self.system, &self.system.geographic())
            .ok()?
            .point(point)
    }

    /// How many metres on the ground one unit along x is, at a point of the plane.
    pub fn metres_per_unit_at(&self, point: Coord) -> Option<f64> {
        /// The flattening of WGS 84 makes a degree of longitude longer toward the poles.
        const ECCENTRICITY_SQUARED: f64 = 0.006_694_38;
        const EQUATOR: f64 = 6_378_137.0;
        let step = self.system.metres_per_unit().map_or(1e-3, |it| 100.0 / it);
        let [from, to] = [-step, step].map(|by| self.place(point + (by, 0.0).into()));
        let (from, to) = from.zip(to)?;
        let radius =
            EQUATOR / (1.0 - ECCENTRICITY_SQUARED * from.y.to_radians().sin().powi(2)).sqrt();
        Some(radius * apart(from, to) / (2.0 * step))
    }

    /// The longitudes and latitudes in which the edge is given.
    pub(crate) fn sphere(&self) -> System {
        match self.is_sphere {
            true => self.system.clone(),
            false => self.system.geographic(),
        }
    }

    /// The point of the pole at this latitude, if the map shows it as one.
    pub(crate) fn pole(&self, latitude: f64) -> Option<Coord> {
        let at = |east: f64| self.image((self.edge.centre().x + east, latitude).into());
        let (middle, width) = (at(0.0)?, at(80.0)? - at(-80.0)?);
        (width.x.hypot(width.y) * self.system.metres_per_unit()? < 0.01).then_some(middle)
    }

    /// Where a place on the [`sphere`](Self::sphere) lies in the plane.
    pub(crate) fn image(&self, place: Coord) -> Option<Coord> {
        match self.is_sphere {
            true => Some(place),
            false => self.system.project(place),
        }
    }
}

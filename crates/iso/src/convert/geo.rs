//! To and from the geometries of `geo`, which are those of `geo_types`.

use geo_types::{LineString, MultiLineString, MultiPolygon};

use crate::borders::Zone;
use crate::{Band, Bands, Error, Line, Lines, Point, Polygon, Polygons, Ring};

impl Line<'_> {
    /// The line as a `geo` line string.
    pub fn to_geo(&self) -> LineString {
        self.points().iter().copied().collect()
    }
}

impl Lines {
    /// The lines as a `geo` multi-line string.
    pub fn to_geo(&self) -> MultiLineString {
        self.iter().map(|line| line.to_geo()).collect()
    }
}

impl Ring<'_> {
    /// The ring as a closed `geo` line string.
    pub fn to_geo(&self) -> LineString {
        self.points().iter().copied().collect()
    }
}

impl Polygon<'_> {
    /// The polygon as a `geo` polygon.
    pub fn to_geo(&self) -> geo_types::Polygon {
        geo_types::Polygon::new(
            self.exterior().to_geo(),
            self.holes().map(|hole| hole.to_geo()).collect(),
        )
    }
}

impl Polygons {
    /// The polygons as a `geo` multipolygon.
    pub fn to_geo(&self) -> MultiPolygon {
        self.iter().map(|polygon| polygon.to_geo()).collect()
    }
}

impl Band<'_> {
    /// The band as a `geo` multipolygon.
    pub fn to_geo(&self) -> MultiPolygon {
        self.polygons().map(|polygon| polygon.to_geo()).collect()
    }
}

impl Bands {
    /// A `geo` multipolygon for each band, in order.
    ///
    /// ```
    /// # use epure_iso::{Grid, Levels};
    /// let bands = Grid::new(&[0, 0, 4, 4], 2, 2)?.contours(&Levels::list([1.0]))?.bands();
    /// let shapes: Vec<geo::MultiPolygon> = bands.to_geo();
    /// assert_eq!(geo::Area::signed_area(&shapes[1]), 0.75);
    /// # Ok::<(), epure_iso::Error>(())
    /// ```
    pub fn to_geo(&self) -> Vec<MultiPolygon> {
        self.iter().map(|band| band.to_geo()).collect()
    }
}

impl Zone<'_> {
    /// The zone as a `geo` multipolygon.
    pub fn to_geo(&self) -> MultiPolygon {
        self.polygons().map(|polygon| polygon.to_geo()).collect()
    }
}

macro_rules! into_geo {
    ($($ours:ty => $theirs:ty,)*) => {$(
        impl From<$ours> for $theirs {
            fn from(ours: $ours) -> Self {
                ours.to_geo()
            }
        }
    )*};
}

into_geo! {
    Line<'_> => LineString,
    Lines => MultiLineString,
    &Lines => MultiLineString,
    Ring<'_> => LineString,
    Polygon<'_> => geo_types::Polygon,
    Polygons => MultiPolygon,
    &Polygons => MultiPolygon,
    Band<'_> => MultiPolygon,
    Zone<'_> => MultiPolygon,
}

fn points(line: &LineString) -> Vec<Point> {
    line.coords().map(|coord| [coord.x, coord.y]).collect()
}

fn rings(polygon: &geo_types::Polygon) -> impl Iterator<Item = Vec<Point>> {
    std::iter::once(polygon.exterior())
        .chain(polygon.interiors())
        .map(points)
}

/// As [`Lines::new`].
impl TryFrom<&LineString> for Lines {
    type Error = Error;

    fn try_from(line: &LineString) -> Result<Self, Error> {
        Self::new([points(line)])
    }
}

/// As [`Lines::new`].
impl TryFrom<&MultiLineString> for Lines {
    type Error = Error;

    fn try_from(lines: &MultiLineString) -> Result<Self, Error> {
        Self::new(lines.iter().map(points))
    }
}

/// As [`Polygons::new`].
impl TryFrom<&geo_types::Polygon> for Polygons {
    type Error = Error;

    fn try_from(polygon: &geo_types::Polygon) -> Result<Self, Error> {
        Self::new([rings(polygon)])
    }
}

/// As [`Polygons::new`].
///
/// ```
/// use epure_iso::geo_types::{MultiPolygon, wkt};
/// use epure_iso::{Polygons, smooth::Simplify};
///
/// let parcels = wkt!(MULTIPOLYGON(
///     ((0. 0., 4. 0., 4.1 2., 4. 4., 0. 4., 0. 0.)),
///     ((4. 0., 8. 0., 8. 4., 4. 4., 4.1 2., 4. 0.))
/// ));
/// let thinned = Simplify::new(0.5).apply(&Polygons::try_from(&parcels)?)?;
/// assert!(thinned.iter().all(|parcel| parcel.area() == 16.0));
/// let parcels: MultiPolygon = thinned.into();
/// # Ok::<(), epure_iso::Error>(())
/// ```
impl TryFrom<&MultiPolygon> for Polygons {
    type Error = Error;

    fn try_from(polygons: &MultiPolygon) -> Result<Self, Error> {
        Self::new(polygons.iter().map(rings))
    }
}

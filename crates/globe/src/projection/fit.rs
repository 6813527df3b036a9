//! Fits a map's edge to the data.

use geo_types::{Coord, MultiPolygon, Rect};

use super::Projection;
use super::edge::{Edge, THICKNESS};
use crate::sphere::{apart, is_sphere, near};
use crate::{Chart, Error, System, Transform};

/// A region that goes round the Earth and comes this far north or south is given the pole too.
const NEARLY_POLE: f64 = 75.0;

/// Beyond so many degrees from its centre, a stereographic map's rim dwarfs all else.
const FARTHEST: f64 = 121.0;

/// How many steps a side of a region is sampled in.
const STEPS: usize = 32;

impl Projection {
    /// The map of the data within `bounds` in the system `source`.
    ///
    /// Where those are meridians and parallels and the map holds them all, they become its edge.
    /// Otherwise it gets a [`window`](Self::window). Mercator's map of the world stops at 80°,
    /// Lambert's 30° beyond the equator, and a stereographic one 70° from its centre.
    ///
    /// # Errors
    /// If none of the data lies on the map, or the systems cannot be transformed.
    pub fn around(mut self, source: &System, bounds: Rect) -> Result<Self, Error> {
        let nowhere = || Error::Invalid("none of the data lies on the map".into());
        let region = region(source, bounds, &self.sphere())?;
        let is_quadrangle = is_sphere(source)
            && (*source == self.system || !(source.is_rotated() || self.system.is_rotated()));
        let is_followed = is_quadrangle || is_round(region);
        self.window = None;
        let centre = self.edge.centre();
        if matches!(self.system.method(), "stere" | "ups")
            && lattice(region).any(|place| apart(place, centre).to_degrees() > FARTHEST)
        {
            self.edge = Edge::cap(centre, 70.0);
        }
        self.edge = match self.edge {
            Edge::Quadrangle(limits) if is_followed => {
                let limits = overlap(self.legible(limits, region), region);
                Edge::Quadrangle(limits.ok_or_else(nowhere)?)
            }
            Edge::Cap(cap) if is_quadrangle && is_round(region) && cap.centre.y.abs() == 90.0 => {
                let far = if cap.centre.y > 0.0 {
                    region.min().y
                } else {
                    region.max().y
                };
                match self.holds((0.0, far).into()) {
                    true => Edge::cap(cap.centre, (cap.centre.y - far).abs()),
                    false => self.edge,
                }
            }
            Edge::Cap(_) if is_quadrangle && !is_round(region) && self.holds_all(region) => {
                Edge::Quadrangle(region)
            }
            edge => edge,
        };
        let shown = Chart::new(source, &self)?.polygons(&MultiPolygon::from(bounds));
        let covered = match shown {
            Ok(shown) => {
                let corners = shown.iter().flat_map(|it| it.exterior().coords().copied());
                bounds_of(corners).ok_or_else(nowhere)?
            }
            // The corners of a world map's raster lie off the Earth.
            Err(_) => return Ok(self),
        };
        let whole = bounds_of(self.outline()?.0).ok_or_else(nowhere)?;
        let is_whole =
            covered.width() > 0.9 * whole.width() && covered.height() > 0.9 * whole.height();
        self.window = (!is_whole).then_some(covered);
        Ok(self)
    }

    /// `limits`, without the latitudes of a world map that would dwarf all else.
    fn legible(&self, limits: Rect, region: Rect) -> Rect {
        let (mut low, mut high) = (limits.min(), limits.max());
        let [south, north] = match self.system.method() {
            "merc" | "webmerc" => [(-85.0, -80.0), (85.0, 80.0)],
            "lcc" if cone_latitude(&self.system) < 0.0 => [(-90.0, -90.0), (60.0, 30.0)],
            "lcc" => [(-60.0, -30.0), (90.0, 90.0)],
            _ => return limits,
        };
        if region.min().y < south.0 {
            low.y = low.y.max(south.1);
        }
        if region.max().y > north.0 {
            high.y = high.y.min(north.1);
        }
        Rect::new(low, high)
    }

    pub(crate) fn holds(&self, place: Coord) -> bool {
        self.edge.nearest(self.edge.unwrapped(place)).1 >= -THICKNESS
    }

    fn holds_all(&self, region: Rect) -> bool {
        lattice(region).all(|place| self.holds(place))
    }
}

/// The latitude at which a cone is closest to the sphere.
pub(super) fn cone_latitude(system: &System) -> f64 {
    let first = system
        .parameter("lat_1")
        .or(system.parameter("lat_0"))
        .unwrap_or(0.0);
    first.midpoint(system.parameter("lat_2").unwrap_or(first))
}

/// Whether a region goes round the Earth, or so nearly that its map may as well.
pub(super) fn is_round(region: Rect) -> bool {
    region.width() >= 340.0
}

/// The part of `limits` that a region covers. One that the map's seam cuts takes the whole width.
fn overlap(limits: Rect, region: Rect) -> Option<Rect> {
    let shift = near(region.center(), limits.center().x) - region.center();
    let (mut low, mut high) = (region.min() + shift, region.max() + shift);
    let is_cut = low.x + 360.0 < limits.max().x || high.x - 360.0 > limits.min().x;
    if is_round(region) || is_cut {
        (low.x, high.x) = (f64::MIN, f64::MAX);
    }
    if is_round(region) && low.y <= -NEARLY_POLE && limits.min().y == -90.0 {
        low.y = -90.0;
    }
    if is_round(region) && high.y >= NEARLY_POLE && limits.max().y == 90.0 {
        high.y = 90.0;
    }
    let low = Coord::from((low.x.max(limits.min().x), low.y.max(limits.min().y)));
    let high = Coord::from((high.x.min(limits.max().x), high.y.min(limits.max().y)));
    (low.x < high.x && low.y < high.y).then(|| Rect::new(low, high))
}

/// The longitudes and latitudes of `sphere` that a rectangle in `source` reaches.
pub(crate) fn region(source: &System, bounds: Rect, sphere: &System) -> Result<Rect, Error> {
    let transform = Transform::new(source, sphere)?;
    let nowhere = || Error::Invalid(format!("the data lies nowhere on the Earth in {source}"));
    if is_sphere(source)
        && (transform.is_identity() || !(source.is_rotated() || sphere.is_rotated()))
    {
        let [south, north] = [bounds.min().y.max(-90.0), bounds.max().y.min(90.0)];
        let region = Rect::new((bounds.min().x, south), (bounds.max().x, north));
        return (south < north && bounds.width() > 0.0)
            .then_some(region)
            .ok_or_else(nowhere);
    }
    let places = Vec::from_iter(lattice(bounds).filter_map(|it| transform.point(it)));
    let mut latitudes = bounds_of(places.iter().copied()).ok_or_else(nowhere)?;
    let back = transform.inverse();
    let mut longitudes = narrowest(places.iter().map(|it| it.x));
    for pole in [-90.0, 90.0].map(|latitude| Coord::from((0.0, latitude))) {
        let at = back.point(pole).map(|it| match is_sphere(source) {
            true => near(it, bounds.center().x),
            false => it,
        });
        let is_within = |at: Coord| bounds_of([bounds.min(), bounds.max(), at]) == Some(bounds);
        if at.is_some_and(is_within) {
            latitudes = bounds_of([latitudes.min(), latitudes.max(), pole]).unwrap_or(latitudes);
            longitudes = [-180.0, 180.0];
        }
    }
    Ok(Rect::new(
        (longitudes[0], latitudes.min().y),
        (longitudes[1], latitudes.max().y),
    ))
}

/// The shortest range of longitudes that holds some samples of a region.
fn narrowest(longitudes: impl Iterator<Item = f64>) -> [f64; 2] {
    let mut sorted = Vec::from_iter(longitudes.map(|it| it.rem_euclid(360.0)));
    sorted.sort_by(f64::total_cmp);
    sorted.extend(sorted.first().map(|first| first + 360.0));
    let gaps = sorted.array_windows::<2>();
    match gaps.max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0]))) {
        Some(&[east, west]) if west - east > 2.0 * 360.0 / STEPS as f64 => {
            let middle = (west + east + 360.0) / 2.0;
            let shift = near((middle, 0.0).into(), 0.0).x - middle;
            [west + shift, east + 360.0 + shift]
        }
        _ => [-180.0, 180.0],
    }
}

pub(crate) fn lattice(rect: Rect) -> impl Iterator<Item = Coord> {
    let shares = (0..=STEPS).map(|step| step as f64 / STEPS as f64);
    shares.clone().flat_map(move |up| {
        let at = move |across: f64| (across * rect.width(), up * rect.height());
        shares
            .clone()
            .map(move |across| rect.min() + at(across).into())
    })
}

pub(crate) fn bounds_of(points: impl IntoIterator<Item = Coord>) -> Option<Rect> {
    let grown = |rect: Rect, other: Rect| {
        let (low, high, point) = (rect.min(), rect.max(), other.min());
        Rect::new(
            (low.x.min(point.x), low.y.min(point.y)),
            (high.x.max(point.x), high.y.max(point.y)),
        )
    };
    points.into_iter().map(|it| Rect::new(it, it)).reduce(grown)
}

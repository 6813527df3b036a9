//! The projections that have a name, and their parameters for a region.

use std::fmt;

use geo_types::{Coord, Rect};

use super::edge::Edge;
use super::{Projection, fit};
use crate::{Error, System};

/// A kind of projection, whose parameters can be [chosen from the data](Projection::named).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// Robinson's world map.
    Robinson,
    /// An equal-area world map of much the same shape.
    EqualEarth,
    /// The world in an ellipse, with areas true.
    Mollweide,
    /// Mercator's, true to scale at the centre's latitude.
    Mercator,
    /// The globe as it is seen from afar.
    Orthographic,
    /// Stereographic, from over the North Pole.
    NorthPolar,
    /// Stereographic, from over the South Pole.
    SouthPolar,
    /// Lambert's conformal cone.
    Lambert,
    /// Albers' equal-area cone.
    Albers,
}

impl Family {
    /// Every one of them.
    pub const ALL: &[Self] = &[
        Self::Robinson,
        Self::EqualEarth,
        Self::Mollweide,
        Self::Mercator,
        Self::Orthographic,
        Self::NorthPolar,
        Self::SouthPolar,
        Self::Lambert,
        Self::Albers,
    ];

    /// The name in lower case, such as `equal-earth`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Robinson => "robinson",
            Self::EqualEarth => "equal-earth",
            Self::Mollweide => "mollweide",
            Self::Mercator => "mercator",
            Self::Orthographic => "orthographic",
            Self::NorthPolar => "north-polar",
            Self::SouthPolar => "south-polar",
            Self::Lambert => "lambert",
            Self::Albers => "albers",
        }
    }

    /// Finds what is wrong with a centre's longitude and latitude, whatever the data.
    ///
    /// # Errors
    /// If either is out of range, or a world map is to be centred off the equator.
    pub fn check(self, [longitude, latitude]: [Option<f64>; 2]) -> Result<(), Error> {
        let invalid = |text: String| Err(Error::Invalid(text));
        if longitude.is_some_and(|it| !(-360.0..=360.0).contains(&it)) {
            return invalid("the longitude must be from -360 to 360".into());
        }
        let latitudes = match self {
            Self::Robinson | Self::EqualEarth | Self::Mollweide => 0.0..=0.0,
            Self::Mercator | Self::Lambert | Self::Albers => -85.0..=85.0,
            Self::NorthPolar => -60.0..=90.0,
            Self::SouthPolar => -90.0..=60.0,
            Self::Orthographic => -90.0..=90.0,
        };
        match latitudes.clone().into_inner() {
            _ if latitude.is_none_or(|it| latitudes.contains(&it)) => Ok(()),
            (0.0, 0.0) => invalid(format!(
                "{self} is centred on the equator, and takes no latitude"
            )),
            (low, high) => invalid(format!(
                "the latitude of {self} must be from {low} to {high}"
            )),
        }
    }

    /// The PROJ string for a region of longitudes and latitudes.
    fn definition(self, [longitude, latitude]: [Option<f64>; 2], region: Rect) -> String {
        let is_round = fit::is_round(region);
        let middle = round_middle(region);
        let usual = match self {
            Self::NorthPolar | Self::SouthPolar if is_round => 0.0,
            Self::Orthographic if is_round && region.height() < 120.0 => 0.0,
            _ => middle.x,
        };
        let method = match self {
            Self::Robinson => "robin".into(),
            Self::EqualEarth => "eqearth".into(),
            Self::Mollweide => "moll".into(),
            Self::Mercator => format!("merc +lat_ts={}", latitude.unwrap_or(0.0).abs()),
            Self::Orthographic => {
                let usual = match (region.min().y, region.max().y) {
                    (..=-60.0, 60.0..) => 20.0,
                    (-30.0.., 80.0..) if is_round => 90.0,
                    (..=-80.0, ..=30.0) if is_round => -90.0,
                    _ => middle.y,
                };
                format!("ortho +lat_0={}", latitude.unwrap_or(usual))
            }
            Self::NorthPolar => "stere +lat_0=90".into(),
            Self::SouthPolar => "stere +lat_0=-90".into(),
            Self::Lambert => format!("lcc {}", cone(latitude, region)),
            Self::Albers => format!("aea {}", cone(latitude, region)),
        };
        format!("+proj={method} +lon_0={}", longitude.unwrap_or(usual))
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl Projection {
    /// A projection on the datum of `source`, that suits data within `bounds` in that system.
    ///
    /// The `centre` is a longitude and a latitude, by default near the middle of the data. A cone's
    /// standard parallels lie a third of the data's height to either side of it. For a polar map
    /// the latitude is that of its edge: by default the data's.
    /// A globe is whole, and all else is fitted [`around`](Self::around) the data.
    ///
    /// # Errors
    /// As for [`Family::check`] and `around`.
    pub fn named(
        family: Family,
        centre: [Option<f64>; 2],
        source: &System,
        bounds: Rect,
    ) -> Result<Self, Error> {
        family.check(centre)?;
        let region = fit::region(source, bounds, &source.geographic())?;
        let system = source.with_projection(&family.definition(centre, region))?;
        let mut projection = Self::of(&system);
        let limit = match family {
            Family::Orthographic => return Ok(projection),
            Family::NorthPolar => centre[1],
            Family::SouthPolar => centre[1].map(|latitude| -latitude),
            _ => None,
        };
        let Some(limit) = limit.filter(|&it| it < 90.0) else {
            return projection.around(source, bounds);
        };
        projection.edge = Edge::cap(projection.edge.centre(), 90.0 - limit);
        Ok(projection)
    }
}

/// The middle of a region, rounded as far as does not show. One that goes all the way round is
/// left where it is, so that its seam falls on the map's.
fn round_middle(region: Rect) -> Coord {
    let rounded = |value: f64, span: f64| {
        let scale = 10_f64.powf(1.0 - span.max(1e-6).log10().floor()).max(1.0);
        (value * scale).round() / scale + 0.0 // no negative zero
    };
    let Coord { x, y } = region.center();
    let is_round = fit::is_round(region);
    let x = if is_round {
        (x / 5.0).round() * 5.0 + 0.0
    } else {
        rounded(x, region.width())
    };
    (x, rounded(y, region.height())).into()
}

/// The parallels of a cone, in PROJ's words.
fn cone(latitude: Option<f64>, region: Rect) -> String {
    /// A cone that touches the equator is a cylinder, for which the formulas do not hold.
    const FLATTEST: f64 = 2.0;
    let is_global = region.height() > 120.0;
    let usual = if is_global {
        40.0
    } else {
        round_middle(region).y
    };
    let middle: f64 = latitude.unwrap_or(usual);
    let middle = middle.abs().clamp(FLATTEST, 85.0).copysign(middle);
    let reach = if is_global {
        15.0
    } else {
        region.height() / 3.0
    };
    let reach = reach.min(88.0 - middle.abs());
    let [south, north] = [-reach, reach].map(|by| ((middle + by) * 100.0).round() / 100.0);
    format!("+lat_0={middle} +lat_1={south} +lat_2={north}")
}

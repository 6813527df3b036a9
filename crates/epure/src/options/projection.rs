//! The options that make a drawing a map of the Earth.

use epure_formats::Crs;
use epure_globe::Family;

use super::rules::positive;
use super::values::Value;
use crate::Task::{self, Contour, Trace};
use crate::{Fact, Format};

const MAPS: &[Task] = &[Contour, Trace];

options! {
    cartography: Cartography, "Projection";

    /// Draw in robinson, equal-earth, mollweide, mercator, orthographic, north-polar, south-polar,
    /// lambert or albers, centred on the data or on LON and LAT (a polar map ends at LAT); or in
    /// any system that `crs` takes, such as EPSG:4326 for plain degrees.
    with_projection(projection: text Projection, "NAME[:LON[,LAT]]|SYSTEM", Projection::check) for MAPS,
        shows_in(Format::DRAWINGS), excludes(&["xscale", "yscale", "aspect"]);

    /// Draw the coasts, from Natural Earth.
    with_coastlines(coastlines: switch bool) for MAPS, shows_in(Format::DRAWINGS);

    /// Draw the borders between countries, from Natural Earth.
    with_borders(borders: switch bool) for MAPS, shows_in(Format::DRAWINGS);

    /// Draw at exactly 1:N, on a page as large as that takes unless one is given.
    with_map_scale(map_scale: one f64, "N", positive) for MAPS,
        shows_in(Format::DRAWINGS), excludes(&["aspect"]);
}

/// The projection of a map.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Projection {
    /// One of a family, with the longitude and the latitude of its centre where they are given.
    Named(Family, [Option<f64>; 2]),
    /// A coordinate system.
    System(Crs),
}

impl From<Family> for Projection {
    fn from(family: Family) -> Self {
        Self::Named(family, [None; 2])
    }
}

impl From<Crs> for Projection {
    fn from(system: Crs) -> Self {
        Self::System(system)
    }
}

impl Projection {
    fn check(&self) -> Result<(), String> {
        match self {
            Self::Named(_, [None, Some(_)]) => Err("a latitude needs a longitude".into()),
            Self::Named(family, centre) => family.check(*centre).map_err(|it| it.to_string()),
            Self::System(crs) => crs.system().map(drop).map_err(|it| it.to_string()),
        }
    }
}

impl Value for Projection {
    fn parse(text: &str) -> Result<Self, String> {
        let (name, centre) = text
            .split_once(':')
            .map_or((text, None), |it| (it.0, Some(it.1)));
        let is_meant = |it: &&Family| {
            it.name()
                .eq_ignore_ascii_case(&name.trim().replace(['_', ' '], "-"))
        };
        let Some(&family) = Family::ALL.iter().find(is_meant) else {
            let is_word = name
                .chars()
                .all(|it| it.is_alphabetic() || "-_ ".contains(it));
            let is_authority =
                ["epsg", "esri", "urn", "ogc", "http", "https"].contains(&&*name.to_lowercase());
            return Crs::parse(text).map(Self::System).map_err(|complaint| {
                let names = Vec::from_iter(Family::ALL.iter().map(|it| it.name())).join(", ");
                match is_word && !is_authority {
                    true => format!(
                        "{name:?} is none of {names}, and no coordinate system such as EPSG:4326"
                    ),
                    false => complaint,
                }
            });
        };
        let numbers = centre
            .into_iter()
            .flat_map(|it| it.split(','))
            .map(f64::parse);
        match numbers.collect::<Result<Vec<_>, _>>()?[..] {
            [_, _, _, ..] => Err("give at most a longitude and a latitude".into()),
            ref numbers => Ok(Self::Named(
                family,
                [0, 1].map(|it| numbers.get(it).copied()),
            )),
        }
    }

    fn data(&self) -> Fact {
        match self {
            Self::Named(family, [Some(x), Some(y)]) => format!("{family}:{x},{y}").into(),
            Self::Named(family, [Some(x), None]) => format!("{family}:{x}").into(),
            Self::Named(family, _) => family.name().into(),
            Self::System(crs) => crs.data(),
        }
    }
}

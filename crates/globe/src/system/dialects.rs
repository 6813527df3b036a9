//! How a system is read and written.

use std::str::FromStr;

use super::{System, code, excerpt, geotiff, grid_mapping, invalid, keywords, proj, table, wkt};
use crate::Error;

/// The longest real definitions, with their remarks, have about 5 kB.
const LONGEST: usize = 1 << 16;

pub(super) fn bounded(text: &str) -> Result<&str, Error> {
    match text.len() {
        ..=LONGEST => {
            Ok(text.trim_matches(|it: char| it.is_whitespace() || "\0\u{feff}".contains(it)))
        }
        _ => Err(invalid(
            "the definition of a coordinate system is longer than 64 kB",
        )),
    }
}

impl FromStr for System {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text = bounded(text)?;
        let start = text.split(['[', '(']).next().unwrap_or_default();
        let is_keyword = start
            .trim_end()
            .chars()
            .all(|it| it.is_ascii_alphabetic() || it == '_');
        let definition = if is_keyword && start != text {
            wkt::parse(text)?
        } else if text.contains("proj=") || text.contains("init=") {
            proj::parse(text, None)?
        } else if keywords::is_meant(text) {
            keywords::parse(text)?
        } else {
            match code::parse(text) {
                // A number that EPSG does not have is ESRI's only if the text says so.
                Some((code, None)) if text.to_ascii_uppercase().contains("ESRI") => {
                    code::look_up(code).map_err(|error| match error {
                        Error::UnknownCode(_) => Error::UnknownCode(code::spell(code)),
                        error => error,
                    })?
                }
                Some((code, heights)) => code::join(code, heights)?,
                None => {
                    return Err(invalid(format!(
                        "\"{}\" names no coordinate system",
                        excerpt(text)
                    )));
                }
            }
        };
        Self::new(table::identify(definition))
    }
}

impl System {
    /// The system with this code of EPSG's, or of ESRI's, whose numbers start at 32768. Known are
    /// EPSG's up to 2019, and ESRI's for the world and its continents.
    ///
    /// # Errors
    /// If the code is unknown, its known definition out of date, or its projection not supported.
    pub fn from_epsg(code: u32) -> Result<Self, Error> {
        Self::new(code::look_up(code)?)
    }

    /// The system in GeoTIFF's three tags of keys: 34735, 34736 and 34737.
    ///
    /// # Errors
    /// If the keys are incomplete, or their projection is not supported.
    pub fn from_geotiff_keys(
        directory: &[u16],
        doubles: &[f64],
        texts: &str,
    ) -> Result<Self, Error> {
        Self::new(
            geotiff::Keys {
                directory,
                doubles,
                texts,
            }
            .system()?,
        )
    }

    /// The system in the parameters of a CF grid mapping, for x and y in a unit of so many metres.
    /// `attribute` gives each by name as text, with spaces or commas between several numbers.
    ///
    /// # Errors
    /// If the parameters are incomplete, or their projection is not supported.
    pub fn from_grid_mapping(
        attribute: impl Fn(&str) -> Option<String>,
        metres_per_unit: f64,
    ) -> Result<Self, Error> {
        Self::new(table::identify(
            grid_mapping::Mapping(&attribute).system(metres_per_unit)?,
        ))
    }

    /// The code, as in `EPSG:7415`, `EPSG:32618+5703` or `ESRI:54030`. A definition that states none
    /// has that of EPSG's system with the same datum and parameters, if there is one.
    pub fn code(&self) -> Option<String> {
        self.definition().spelt_code()
    }

    /// Well-known text: of version 1 where that can say it all, and else of version 2.
    pub fn to_wkt(&self) -> String {
        wkt::first_version(self.definition(), false).unwrap_or_else(|| self.to_wkt2())
    }

    /// Well-known text of version 2.
    pub fn to_wkt2(&self) -> String {
        wkt::second_version(self.definition())
    }

    /// What a `.prj` file holds: version 1, if need be with ESRI's name for the projection or
    /// without ellipsoidal heights. A rotated pole has none.
    pub fn to_prj(&self) -> Option<String> {
        wkt::first_version(self.definition(), true)
    }

    /// What the `.prj` of a shapefile holds: ESRI's dialect, with the codes. For a projection that
    /// has no plain counterpart there, it is [`to_prj`](Self::to_prj).
    pub fn to_esri(&self) -> Option<String> {
        wkt::esri(self.definition()).or_else(|| self.to_prj())
    }

    /// GeoTIFF's tag 34735, with pixels as areas, if the system has an EPSG code.
    pub fn to_geotiff_keys(&self) -> Option<Vec<u16>> {
        geotiff::directory(self.definition())
    }
}

/// The well-known text of a code of EPSG's or ESRI's, also where no [`System`] can be made of it.
pub fn well_known_text(code: u32) -> Option<String> {
    let own = System::from_epsg(code).ok().map(|it| it.to_wkt());
    own.or_else(|| table::text(code))
}

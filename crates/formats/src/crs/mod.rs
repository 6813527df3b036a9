//! Coordinate systems, by name only: nothing is reprojected.

pub(crate) mod epsg;

use std::fmt;
use std::str::FromStr;

use crate::{Error, ErrorKind, Input, text};

/// A coordinate system, known by its EPSG code, its well-known text, or both.
///
/// It parses from `EPSG:32618`, from an OGC URN, and from well-known text.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Crs {
    epsg: Option<u32>,
    wkt: Option<String>,
    geographic: bool,
}

impl Crs {
    /// The system with this EPSG code.
    pub fn from_epsg(code: u32) -> Self {
        Self {
            epsg: Some(code),
            wkt: None,
            geographic: epsg::is_geographic(code),
        }
    }

    /// Reads the `.prj` file beside an input, if there is one that holds well-known text.
    pub fn beside(input: &Input) -> Option<Self> {
        Self::from_wkt(&text::decode(&input.sidecar("prj")?))
    }

    /// The EPSG code, if it is known.
    pub fn epsg(&self) -> Option<u32> {
        self.epsg
    }

    /// The well-known text that the system was read from, or with the `epsg` feature that of
    /// its code. It is what a `.prj` file holds.
    pub fn wkt(&self) -> Option<&str> {
        self.wkt.as_deref().or_else(|| epsg::wkt(self.epsg?))
    }

    /// Whether x and y are longitude and latitude.
    pub fn is_geographic(&self) -> bool {
        self.geographic
    }

    /// What the name stands for, to transform points with.
    #[cfg(feature = "epsg")]
    pub fn system(&self) -> Result<epure_globe::System, epure_globe::Error> {
        match self.epsg {
            Some(code) => epure_globe::System::from_epsg(code),
            None => self.wkt().unwrap_or_default().parse(),
        }
    }

    pub(crate) fn from_wkt(wkt: &str) -> Option<Self> {
        let wkt = wkt.trim();
        let keyword = wkt.split_once('[')?.0.trim().to_ascii_uppercase();
        let projected = wkt.contains("PROJCS") || wkt.contains("PROJCRS");
        let geographic = match keyword.as_str() {
            "GEOGCS" | "GEOGCRS" | "GEODCRS" => true,
            "PROJCS" | "PROJCRS" | "LOCAL_CS" | "ENGCRS" => false,
            "COMPD_CS" | "COMPOUNDCRS" | "BOUNDCRS" => !projected,
            _ => return None,
        };
        let name = wkt.split('"').nth(1)?;
        Some(Self {
            epsg: stated_code(wkt).or_else(|| epsg::of_name(name)),
            wkt: Some(wkt.to_owned()),
            geographic,
        })
    }
}

#[cfg(feature = "epsg")]
impl From<epure_globe::System> for Crs {
    fn from(system: epure_globe::System) -> Self {
        let name = system.to_string();
        name.parse().unwrap_or(Self {
            epsg: None,
            wkt: Some(name),
            geographic: system.is_geographic(),
        })
    }
}

impl FromStr for Crs {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let upper = text.trim().to_ascii_uppercase();
        let last = upper.rsplit([':', '/']).next().unwrap_or_default();
        let code = match last.trim().parse() {
            Ok(code @ 1..=999_999) if upper.contains("EPSG") || last == upper => Some(code),
            _ => (last == "CRS84").then_some(epsg::WGS_84),
        };
        Self::from_wkt(text)
            .or(code.map(Self::from_epsg))
            .ok_or_else(|| {
                let cause = format!("\"{}\" names no coordinate system", text::excerpt(text));
                Error::new(ErrorKind::Invalid, "", cause)
                    .with_remedy("give a code such as EPSG:32618")
            })
    }
}

impl fmt::Display for Crs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.epsg, self.wkt().and_then(|wkt| wkt.split('"').nth(1))) {
            (Some(code), _) => write!(f, "EPSG:{code}"),
            (None, name) => f.write_str(&text::printable(name.unwrap_or_default())),
        }
    }
}

/// The EPSG code of the outermost element; those of its parts lie deeper.
fn stated_code(wkt: &str) -> Option<u32> {
    let (mut depth, mut quoted) = (0, false);
    for (at, byte) in wkt.bytes().enumerate() {
        match byte {
            b'"' => quoted = !quoted,
            b'[' if !quoted => {
                depth += 1;
                let tagged = wkt[..at].ends_with("AUTHORITY") || wkt[..at].ends_with("ID");
                if let (2, true, Some(rest)) = (depth, tagged, wkt[at..].strip_prefix("[\"EPSG\""))
                {
                    let code = rest.split([',', ']']).nth(1)?;
                    return code.trim().trim_matches('"').parse().ok();
                }
            }
            b']' if !quoted => depth -= 1,
            _ => {}
        }
    }
    None
}

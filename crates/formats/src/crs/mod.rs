//! Coordinate systems as files name them. One that cannot be transformed is still passed on.

pub(crate) mod epsg;
#[cfg(feature = "epsg")]
mod resolve;
pub(crate) mod shared;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use crate::note::{Mention, Note};
use crate::{Error, ErrorKind, Input, phrase, text};

/// A coordinate system, known by its code, its well-known text, or both.
///
/// It parses from `EPSG:32618`, from an OGC URN, and from well-known text;
/// [`from_definition`](Self::from_definition) takes more.
/// Two are equal if they are spelt alike; their systems can be compared by meaning.
#[derive(Debug, Clone)]
pub struct Crs {
    /// As in `EPSG:4326`, `ESRI:54030` or `EPSG:32618+5703`.
    code: Option<String>,
    wkt: Option<String>,
    geographic: bool,
    #[cfg(feature = "epsg")]
    system: Option<epure_globe::System>,
}

impl Crs {
    fn new(code: Option<u32>, wkt: Option<String>, geographic: bool) -> Self {
        Self {
            code: code.map(|code| format!("EPSG:{code}")),
            wkt,
            geographic,
            #[cfg(feature = "epsg")]
            system: None,
        }
    }

    /// The system with this EPSG code.
    pub fn from_epsg(code: u32) -> Self {
        let named = Self::new(Some(code), None, epsg::is_geographic(code));
        #[cfg(feature = "epsg")]
        let named = named.looked_up(code);
        named
    }

    /// All that parses, and with the `epsg` feature also `ESRI:54030`, `EPSG:32618+5703`, a PROJ
    /// string and ARC/INFO's keywords.
    ///
    /// # Errors
    /// If the text names no system.
    pub fn from_definition(text: &str) -> Result<Self, Error> {
        Self::parse(text).map_err(refusal)
    }

    /// Reads a `.prj` file, or any other that holds a [definition](Self::from_definition).
    ///
    /// # Errors
    /// If the file cannot be read, or names no system.
    pub fn read(input: &Input) -> Result<Self, Error> {
        let parsed = Self::from_definition(&text::decode(&input.bytes()?));
        parsed.map_err(|error| error.in_file(input.name()))
    }

    /// Reads the `.prj` file beside an input, if there is one that names a system.
    pub fn beside(input: &Input) -> Option<Self> {
        Self::try_beside(input).ok()?
    }

    /// Fails with a note, if there is a file that cannot be understood.
    pub(crate) fn try_beside(input: &Input) -> Result<Option<Self>, Box<Note>> {
        let bytes = input.sidecar("prj").unwrap_or_default();
        let text = text::decode(&bytes);
        let parsed = Some(text.trim())
            .filter(|it| !it.is_empty())
            .map(Self::parse);
        parsed.transpose().map_err(|cause| {
            let note = Note::new(
                "unread-system-file",
                format!("the .prj file beside it is not used: {cause}"),
            );
            Box::new(note.with_remedy(phrase!["name the system with ", Mention::Option("crs")]))
        })
    }

    /// The EPSG code, if it is known. Of a pair of codes it is the horizontal one.
    pub fn epsg(&self) -> Option<u32> {
        let codes = self.code.as_ref()?.strip_prefix("EPSG:")?;
        codes.split('+').next()?.parse().ok()
    }

    /// The authority and the number, if one code stands for the whole system.
    pub(crate) fn code(&self) -> Option<(&str, u32)> {
        let (authority, number) = self.code.as_ref()?.split_once(':')?;
        Some((authority, number.parse().ok()?))
    }

    /// The OGC's name for its code or codes.
    pub(crate) fn urn(&self) -> Option<String> {
        let (authority, codes) = self.code.as_ref()?.split_once(':')?;
        Some(match codes.split_once('+') {
            Some((plan, heights)) => {
                format!("urn:ogc:def:crs,crs:{authority}::{plan},crs:EPSG::{heights}")
            }
            None => format!("urn:ogc:def:crs:{authority}::{codes}"),
        })
    }

    /// The well-known text that the system was read from, or with the `epsg` feature that of
    /// its code or parameters. It may be of version 1 or 2.
    pub fn wkt(&self) -> Option<&str> {
        self.wkt.as_deref()
    }

    /// What a `.prj` file holds: well-known text of version 1, if that can say the system.
    pub fn to_prj(&self) -> Option<String> {
        let own = self.wkt.clone().filter(|wkt| is_first_version(wkt));
        #[cfg(feature = "epsg")]
        let own = own.or_else(|| self.system.as_ref()?.to_prj());
        own
    }

    /// Whether x and y are longitude and latitude, about the true pole or a rotated one.
    pub fn is_geographic(&self) -> bool {
        self.geographic
    }

    pub(crate) fn is_in_metres(&self) -> bool {
        #[cfg(feature = "epsg")]
        if let Some(system) = &self.system {
            return system.metres_per_unit() == Some(1.0);
        }
        let last_unit = self
            .wkt()
            .and_then(|wkt| wkt.rsplit_once("UNIT[")?.1.split([',', ']']).nth(1));
        match last_unit {
            Some(factor) => !self.geographic && text::number(factor.trim()) == Some(1.0),
            None => self.epsg().is_some_and(epsg::is_in_metres),
        }
    }

    pub(crate) fn from_wkt(wkt: &str) -> Option<Self> {
        let wkt = wkt.trim_matches(|it: char| it.is_whitespace() || it == '\0');
        let projected = wkt.contains("PROJCS") || wkt.contains("PROJCRS");
        let geographic = match keyword(wkt).as_str() {
            "GEOGCS" | "GEOGCRS" | "GEODCRS" => true,
            "PROJCS" | "PROJCRS" | "LOCAL_CS" | "ENGCRS" => false,
            "COMPD_CS" | "COMPOUNDCRS" | "BOUNDCRS" => !projected,
            _ => return None,
        };
        let name = wkt.split('"').nth(1)?;
        let code = stated_code(wkt).or_else(|| epsg::of_name(name));
        let named = Self::new(code, Some(wkt.to_owned()), geographic);
        #[cfg(feature = "epsg")]
        let named = named.understood(wkt);
        Some(named)
    }

    /// Fails with the cause.
    fn parse(text: &str) -> Result<Self, String> {
        let named = Self::named(text);
        #[cfg(feature = "epsg")]
        let named = named.or_else(|_| Self::defined_by(text));
        named
    }

    /// From an EPSG code or well-known text, which need no table.
    fn named(text: &str) -> Result<Self, String> {
        let upper = text.trim().to_ascii_uppercase();
        let last = upper.rsplit([':', '/']).next().unwrap_or_default();
        let is_single = !upper.contains(['+', ',', '=']);
        let code = match last.trim().parse() {
            Ok(code @ 1..=999_999) if upper.contains("EPSG") || last == upper => Some(code),
            _ => (last == "CRS84").then_some(epsg::WGS_84),
        };
        let named =
            Self::from_wkt(text).or_else(|| code.filter(|_| is_single).map(Self::from_epsg));
        named.ok_or_else(|| format!("\"{}\" names no coordinate system", text::excerpt(text)))
    }
}

fn refusal(cause: String) -> Error {
    Error::new(ErrorKind::Invalid, "", cause).with_remedy("give a code such as EPSG:32618")
}

impl PartialEq for Crs {
    fn eq(&self, other: &Self) -> bool {
        (&self.code, &self.wkt) == (&other.code, &other.wkt)
    }
}

impl Eq for Crs {}

impl Hash for Crs {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.code, &self.wkt).hash(state);
    }
}

impl FromStr for Crs {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::named(text).map_err(refusal)
    }
}

impl fmt::Display for Crs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        #[cfg(feature = "epsg")]
        if let (None, Some(system)) = (&self.code, &self.system) {
            return system.fmt(f);
        }
        match (&self.code, self.wkt().and_then(|wkt| wkt.split('"').nth(1))) {
            (Some(code), _) => f.write_str(code),
            (None, name) => f.write_str(&text::printable(name.unwrap_or_default())),
        }
    }
}

fn keyword(wkt: &str) -> String {
    wkt.split_once('[')
        .unwrap_or_default()
        .0
        .trim()
        .to_ascii_uppercase()
}

/// The keywords of version 2 end in `CRS`.
fn is_first_version(wkt: &str) -> bool {
    !keyword(wkt).ends_with("CRS")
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

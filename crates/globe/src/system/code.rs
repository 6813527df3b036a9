//! Codes in their many spellings: `EPSG:4326`, `ESRI:54030`, `EPSG:32618+5703`, URNs and URLs.

use super::definition::{Definition, Heights};
use super::{invalid, table};
use crate::Error;

/// Where the numbers of ESRI's own systems lie.
const ESRI: std::ops::Range<u32> = 32_768..200_000;

/// The one or two codes that a text gives, if it is nothing but codes.
pub(super) fn parse(text: &str) -> Option<(u32, Option<u32>)> {
    let text = text.to_ascii_uppercase();
    let list = text.strip_prefix("URN:OGC:DEF:CRS,").unwrap_or(&text);
    let mut parts = list.split(['+', ',']).map(str::trim);
    let first = one(parts.next()?)?;
    match (parts.next(), parts.next()) {
        (None, _) => Some((first, None)),
        (Some(second), None) => Some((first, Some(one(second)?))),
        _ => None,
    }
}

fn one(text: &str) -> Option<u32> {
    let (before, last) = text.rsplit_once([':', '/', '#']).unwrap_or(("EPSG", text));
    match last.trim() {
        "CRS84" | "WGS84" | "WGS 84" => Some(4326),
        "CRS83" | "NAD83" => Some(4269),
        "CRS27" | "NAD27" => Some(4267),
        number if before.contains("EPSG") => number.parse().ok(),
        number if before.contains("ESRI") => number.parse().ok().filter(|it| ESRI.contains(it)),
        _ => None,
    }
}

pub(super) fn spell(code: u32) -> String {
    format!("{}:{code}", table::authority(code))
}

pub(super) fn look_up(code: u32) -> Result<Definition, Error> {
    table::system(code).ok_or_else(|| match table::text(code) {
        Some(_) if table::is_outdated(code) => invalid(format!(
            "the known definition of {} is out of date",
            spell(code)
        )),
        Some(wkt) => {
            let method = wkt.split_once("PROJECTION[\"");
            let kind = match method.and_then(|it| it.1.split('"').next()) {
                Some(method) => format!("in the projection {}", method.replace('_', " ")),
                None => "which is geocentric".into(),
            };
            Error::Unsupported(format!("{}, {kind},", spell(code)))
        }
        None if table::vertical(code).is_some() => {
            invalid(format!("{} is a system of heights only", spell(code)))
        }
        None => Error::UnknownCode(format!("EPSG:{code}")),
    })
}

/// The system of a code, or of a horizontal one with a vertical one.
pub(super) fn join(horizontal: u32, vertical: Option<u32>) -> Result<Definition, Error> {
    let Some(code) = vertical else {
        return look_up(horizontal);
    };
    if table::text(code).is_some() {
        return Err(invalid(format!("EPSG:{code} is not a system of heights")));
    }
    let known = look_up(horizontal).map_err(|error| match error {
        Error::UnknownCode(_) => Error::UnknownCode(format!("{}+{code}", spell(horizontal))),
        error => error,
    })?;
    Ok(Definition {
        heights: Some(table::vertical(code).map_or(Heights::Coded(code), Heights::Vertical)),
        ..known
    })
}

impl Definition {
    /// The one code that stands for all of it.
    pub(super) fn whole_code(&self) -> Option<u32> {
        match &self.heights {
            None => self.code,
            Some(Heights::Ellipsoidal(code)) => Some(*code),
            Some(Heights::Vertical(vertical)) => vertical.compound.as_ref().map(|it| it.0),
            Some(Heights::Coded(_)) => None,
        }
    }

    /// Its code, or those of its two parts.
    pub(super) fn spelt_code(&self) -> Option<String> {
        let heights = match self.heights {
            Some(Heights::Coded(code)) => Some(code),
            _ => self.vertical().and_then(|it| it.code),
        };
        let parts = || Some(format!("{}+{}", spell(self.code?), heights?));
        self.whole_code().map(spell).or_else(parts)
    }
}

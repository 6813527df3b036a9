//! What the name of a coordinate system stands for.

use epure_globe::{Error, System, well_known_text};

use super::Crs;

impl Crs {
    /// What the name stands for, to transform points with.
    ///
    /// # Errors
    /// If its code is unknown, its text incomplete, or its projection not supported.
    pub fn system(&self) -> Result<System, Error> {
        match &self.system {
            Some(system) => Ok(system.clone()),
            None => self
                .code
                .as_deref()
                .or(self.wkt())
                .unwrap_or_default()
                .parse(),
        }
    }

    pub(super) fn looked_up(self, code: u32) -> Self {
        if let Ok(system) = System::from_epsg(code) {
            return system.into();
        }
        let wkt = well_known_text(code);
        Self {
            geographic: (wkt.as_ref()).map_or(self.geographic, |it| it.starts_with("GEOG")),
            wkt,
            ..self
        }
    }

    /// Takes the code from what the text means, rather than from what it claims.
    pub(super) fn understood(self, wkt: &str) -> Self {
        let Ok(system) = wkt.parse::<System>() else {
            return self;
        };
        // A code that cannot be looked up cannot be contradicted.
        let is_newer = (self.epsg()).is_some_and(|code| System::from_epsg(code).is_err());
        Self {
            code: (self.code.filter(|_| is_newer)).or_else(|| system.code()),
            wkt: self.wkt,
            geographic: system.is_geographic(),
            system: Some(system),
        }
    }

    pub(super) fn defined_by(text: &str) -> Result<Self, String> {
        text.parse::<System>().map(Self::from).or_else(|error| {
            let code = text.trim().to_ascii_uppercase();
            let wkt = code
                .strip_prefix("ESRI:")
                .and_then(|it| well_known_text(it.parse().ok()?));
            let code = match error {
                _ if wkt.is_some() => code,
                // With `+init`, the rest of the text may change what the code means.
                Error::UnknownCode(code) if !text.contains('=') => code,
                error => return Err(error.to_string()),
            };
            let mut named = Self::new(None, wkt, false);
            named.code = Some(code);
            named.geographic = match named.code() {
                Some(("ESRI", number)) => matches!(number / 1000, 37 | 104),
                _ => named.epsg().is_some_and(super::epsg::is_geographic),
            };
            Ok(named)
        })
    }

    /// What the `.prj` of a shapefile holds.
    #[cfg(feature = "shapefile")]
    pub(crate) fn to_esri(&self) -> Option<String> {
        let esri = self.system.as_ref().and_then(System::to_esri);
        esri.or_else(|| self.to_prj())
    }

    /// The authority and the number, for a file with room for one code. Of a pair that no text
    /// defines, the horizontal one is all that can be kept.
    #[cfg(any(feature = "flatgeobuf", feature = "geopackage"))]
    pub(crate) fn stored_code(&self) -> Option<(&str, i32)> {
        let is_spelt_out = self.wkt().is_some_and(|wkt| wkt.starts_with("COMP"));
        let horizontal = self.epsg().filter(|_| !is_spelt_out).map(|it| ("EPSG", it));
        let (authority, number) = self.code().or(horizontal)?;
        Some((authority, number.try_into().ok()?))
    }

    /// Its well-known text of version 1, and that of version 2 where the first is not all there is.
    #[cfg(feature = "geopackage")]
    pub(crate) fn definitions(&self) -> [Option<String>; 2] {
        let is_first = |wkt: &String| super::is_first_version(wkt);
        let own = self.wkt.clone();
        let first = own
            .clone()
            .filter(is_first)
            .or_else(|| Some(self.system.as_ref()?.to_wkt()).filter(is_first));
        [first, own.filter(|wkt| !is_first(wkt))]
    }
}

impl From<System> for Crs {
    fn from(system: System) -> Self {
        Self {
            code: system.code(),
            wkt: Some(system.to_wkt()),
            geographic: system.is_geographic(),
            system: Some(system),
        }
    }
}

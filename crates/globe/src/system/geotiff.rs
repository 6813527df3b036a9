//! The keys of GeoTIFF, which LAS files use too.

use super::conversion::{Conversion, Values};
use super::datum::{Datum, Ellipsoid, UNKNOWN};
use super::definition::{Definition, Heights, UNITS};
use super::method::Role::{self, *};
use super::{code, invalid, table};
use crate::Error;

const MODEL: u16 = 1024;
const CITATION: u16 = 1026;
const GEOGRAPHIC: u16 = 2048;
const GEOGRAPHIC_CITATION: u16 = 2049;
const DATUM: u16 = 2050;
const MERIDIAN: u16 = 2051;
const ANGULAR_UNIT: u16 = 2054;
const ANGULAR_UNIT_SIZE: u16 = 2055;
const ELLIPSOID: u16 = 2056;
const MAJOR_AXIS: u16 = 2057;
const MINOR_AXIS: u16 = 2058;
const INVERSE_FLATTENING: u16 = 2059;
const MERIDIAN_LONGITUDE: u16 = 2061;
const TO_WGS_84: u16 = 2062;
const PROJECTED: u16 = 3072;
const PROJECTED_CITATION: u16 = 3073;
const CONVERSION: u16 = 3074;
const METHOD: u16 = 3075;
const LINEAR_UNIT: u16 = 3076;
const LINEAR_UNIT_SIZE: u16 = 3077;
const VERTICAL: u16 = 4096;

/// The tags in which a key's value may lie.
const DOUBLES: u16 = 34736;
const TEXTS: u16 = 34737;

/// Writers differ in which key of a role they use.
const ROLES: [(Role, &[u16]); 9] = [
    (Parallel, &[3078]),
    (SecondParallel, &[3079]),
    (Longitude, &[3095, 3080, 3084, 3088]),
    (Latitude, &[3081, 3085, 3089]),
    (Easting, &[3082, 3086, 3090]),
    (Northing, &[3083, 3087, 3091]),
    (Scale, &[3092, 3093]),
    (Azimuth, &[3094]),
    (Turn, &[3096]),
];

const METHODS: [(u32, &str); 22] = [
    (1, "tmerc"),
    (3, "omerc-natural"),
    (7, "merc"),
    (8, "lcc"),
    (9, "lcc-1"),
    (10, "laea"),
    (11, "aea"),
    (12, "aeqd"),
    (13, "eqdc"),
    (14, "stere"),
    (15, "stere-polar"),
    (16, "sterea"),
    (17, "eqc"),
    (18, "cass"),
    (19, "gnom"),
    (20, "mill"),
    (21, "ortho"),
    (22, "poly"),
    (23, "robin"),
    (24, "sinu"),
    (27, "tmerc-south"),
    (28, "cea"),
];

const MERIDIANS: [&str; 13] = [
    "Greenwich",
    "Lisbon",
    "Paris",
    "Bogota",
    "Madrid",
    "Rome",
    "Bern",
    "Jakarta",
    "Ferro",
    "Brussels",
    "Stockholm",
    "Athens",
    "Oslo",
];

pub(super) struct Keys<'a> {
    pub(super) directory: &'a [u16],
    pub(super) doubles: &'a [f64],
    pub(super) texts: &'a str,
}

impl Keys<'_> {
    /// The count and the value, or the offset into the tag `place`.
    fn entry(&self, id: u16, place: u16) -> Option<[usize; 2]> {
        let mut keys = self.directory.as_chunks::<4>().0.iter().skip(1);
        keys.find(|key| key[..2] == [id, place])
            .map(|key| [key[2].into(), key[3].into()])
    }

    /// 32767 stands for "defined by further keys".
    fn code(&self, id: u16) -> Option<u32> {
        Some(self.entry(id, 0)?[1] as u32).filter(|code| (1..32767).contains(code))
    }

    fn numbers(&self, id: u16) -> Option<&[f64]> {
        let [count, start] = self.entry(id, DOUBLES)?;
        self.doubles.get(start..start + count)
    }

    fn number(&self, id: u16) -> Option<f64> {
        self.numbers(id)?.first().copied()
    }

    fn text(&self, id: u16) -> Option<&str> {
        let [count, start] = self.entry(id, TEXTS)?;
        let text = self
            .texts
            .get(start..(start + count).min(self.texts.len()))?;
        Some(text.trim_end_matches(['|', '\0']))
    }

    /// What GDAL notes in a citation, as in `GCS Name = Mine|Datum = Ours`.
    fn cited(&self, id: u16, label: &str) -> Option<&str> {
        self.text(id)?
            .split('|')
            .find_map(|part| part.strip_prefix(label)?.strip_prefix(" = "))
    }

    pub(super) fn system(&self) -> Result<Definition, Error> {
        let is_projected = [PROJECTED, CONVERSION, METHOD]
            .iter()
            .any(|&id| self.code(id).is_some());
        let mut definition = match self.code(MODEL) {
            Some(2) => Definition::geographic(self.datum()?),
            Some(3) => return Err(Error::Unsupported("a geocentric system".into())),
            _ if is_projected => table::identify(self.projected()?),
            _ => return Err(invalid("the keys name no projection")),
        };
        // Like GDAL, this heeds the heights only from GeoTIFF 1.1 on.
        if let (Some(code), Some(1..)) = (self.code(VERTICAL), self.directory.get(2)) {
            let solid = table::system(code).filter(|it| it.is_like(&definition));
            let vertical = table::vertical(code).map(Heights::Vertical);
            // GeoTIFF 1.0 had codes of its own, for ellipsoids and datums, below 5200.
            let is_unknown = !(5000..5200).contains(&code) && table::text(code).is_none();
            definition.heights = (vertical.or(solid.and_then(|it| it.heights)))
                .or(is_unknown.then_some(Heights::Coded(code)));
        }
        Ok(definition)
    }

    fn degrees_per_unit(&self) -> Option<f64> {
        match self.code(ANGULAR_UNIT) {
            Some(9101) => Some(1_f64.to_degrees()),
            Some(9103) => Some(1.0 / 60.0),
            Some(9104) => Some(1.0 / 3600.0),
            Some(9105 | 9106) => Some(0.9),
            Some(_) => Some(1.0),
            None => self.number(ANGULAR_UNIT_SIZE).map(f64::to_degrees),
        }
    }

    fn ellipsoid(&self) -> Result<Option<Ellipsoid>, Error> {
        let name = self
            .cited(GEOGRAPHIC_CITATION, "Ellipsoid")
            .unwrap_or(UNKNOWN);
        match [MAJOR_AXIS, INVERSE_FLATTENING, MINOR_AXIS].map(|id| self.number(id)) {
            [Some(major), Some(inverse), _] => Ellipsoid::new(name, major, inverse).map(Some),
            [Some(major), _, minor] => {
                Ellipsoid::with_axes(name, major, minor.unwrap_or(major)).map(Some)
            }
            // EPSG has a datum for each classic ellipsoid, a thousand below it.
            _ => Ok(self
                .code(ELLIPSOID)
                .and_then(|code| Some(table::datum(code.checked_sub(1000)?)?.ellipsoid))),
        }
    }

    fn datum(&self) -> Result<Datum, Error> {
        let mut datum = match self.code(GEOGRAPHIC) {
            Some(code) => table::base(code).ok_or_else(|| Error::UnknownCode(code::spell(code)))?,
            None => self.own_datum()?,
        };
        if let Some(values) = self.numbers(TO_WGS_84) {
            datum = datum.with_shift(values)?;
        }
        Ok(datum)
    }

    fn own_datum(&self) -> Result<Datum, Error> {
        let name = self.cited(GEOGRAPHIC_CITATION, "Datum").unwrap_or(UNKNOWN);
        let datum = match (self.code(DATUM).and_then(table::datum), self.ellipsoid()?) {
            (Some(known), _) => known,
            (None, Some(ellipsoid)) => Datum::among(table::datums_named(name), name, ellipsoid),
            (None, None) => return Err(invalid("the keys name no datum or ellipsoid")),
        };
        let unit = self.degrees_per_unit().unwrap_or(1.0);
        let listed = self
            .code(MERIDIAN)
            .and_then(|code| MERIDIANS.get(code.checked_sub(8901)? as usize).copied());
        let name = listed
            .or(self.cited(GEOGRAPHIC_CITATION, "Primem"))
            .unwrap_or(UNKNOWN);
        let stated = self.number(MERIDIAN_LONGITUDE).map(|it| it * unit);
        let meridian = table::meridian_named(name)
            .or(stated)
            .unwrap_or(datum.meridian);
        datum.with_meridian(name, meridian)?.with_unit(unit)
    }

    fn metres_per_unit(&self) -> Result<Option<f64>, Error> {
        let Some(code) = self.code(LINEAR_UNIT) else {
            return Ok(self.number(LINEAR_UNIT_SIZE));
        };
        let known = UNITS
            .iter()
            .find(|it| it.code == code)
            .map(|it| Some(it.metres));
        known.ok_or_else(|| Error::Unsupported(format!("the unit EPSG:{code}")))
    }

    fn projected(&self) -> Result<Definition, Error> {
        let unit = self.metres_per_unit();
        if let Some(code) = self.code(PROJECTED) {
            let known = code::look_up(code)?;
            let unit = unit?.unwrap_or(known.unit);
            return known.with_unit(unit);
        }
        let unit = unit?.unwrap_or(1.0);
        let conversion = match self.code(CONVERSION).and_then(table::conversion) {
            Some(known) => known,
            None => self.conversion(unit)?,
        };
        let cited = self
            .cited(PROJECTED_CITATION, "PCS Name")
            .or(self.text(CITATION));
        let name = cited
            .filter(|it| !it.contains(['=', '\n']))
            .unwrap_or(UNKNOWN)
            .into();
        Ok(Definition {
            name,
            ..Definition::projected(self.datum()?, conversion, unit)?
        })
    }

    /// As GDAL writes them, angles are degrees whatever the unit.
    fn conversion(&self, unit: f64) -> Result<Conversion, Error> {
        let key = match self.code(METHOD) {
            Some(9815) => "omerc",
            Some(code) => match METHODS.iter().find(|it| it.0 == code) {
                Some(known) => known.1,
                None => return Err(Error::Unsupported(format!("GeoTIFF's projection {code}"))),
            },
            None => return Err(invalid("the keys name no known projection")),
        };
        let mut values = Values::default();
        for (role, ids) in ROLES {
            // Some write every key, with zeros in those that they do not mean.
            let numbers = || ids.iter().filter_map(|&id| self.number(id));
            let value = numbers().find(|&it| it != 0.0).or(numbers().next());
            values.set(
                role,
                value.map(|it| if role.is_length() { it * unit } else { it }),
            );
        }
        if key == "lcc" {
            values.set(Latitude, self.number(3085).or(values.get(Latitude)));
        }
        if key == "merc" && values.get(Parallel).is_some() {
            return Conversion::new("merc-parallel", values);
        }
        Conversion::new(key, values)
    }
}

/// The directory of a system that EPSG's codes describe, with pixels as areas.
pub(super) fn directory(definition: &Definition) -> Option<Vec<u16>> {
    let short = |code: u32| u16::try_from(code).ok().filter(|&it| it < 32767);
    let (model, id) = if definition.is_geographic() {
        (2, GEOGRAPHIC)
    } else {
        (1, PROJECTED)
    };
    let mut keys = vec![
        [MODEL, 0, 1, model],
        [1025, 0, 1, 1],
        [id, 0, 1, short(definition.code?)?],
    ];
    let heights = match &definition.heights {
        Some(Heights::Ellipsoidal(code) | Heights::Coded(code)) => Some(short(*code)?),
        Some(Heights::Vertical(vertical)) => vertical.code.and_then(short),
        None => None,
    };
    keys.extend(heights.map(|code| [VERTICAL, 0, 1, code]));
    keys.insert(0, [1, 1, heights.is_some().into(), keys.len() as u16]);
    Some(keys.into_flattened())
}

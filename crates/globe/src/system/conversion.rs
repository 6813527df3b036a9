//! A projection with the values of its parameters.

use super::method::Role::*;
use super::method::{Method, Role};
use super::{invalid, is_near};
use crate::Error;

/// The values of parameters, in degrees and metres.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Values([Option<f64>; Role::ALL.len()]);

impl Values {
    pub(super) fn utm(zone: u8, is_south: bool) -> Self {
        let mut values = Self::default();
        values.set(Longitude, 6.0 * f64::from(zone) - 183.0);
        values.set(Scale, 0.9996);
        values.set(Easting, 500_000.0);
        values.set(Northing, if is_south { 1e7 } else { 0.0 });
        values
    }

    pub(super) fn get(&self, role: Role) -> Option<f64> {
        self.0[role as usize]
    }

    pub(super) fn set(&mut self, role: Role, value: impl Into<Option<f64>>) {
        self.0[role as usize] = value.into();
    }

    pub(super) fn take(&mut self, role: Role) -> Option<f64> {
        self.0[role as usize].take()
    }

    fn or_neutral(&self, role: Role) -> f64 {
        self.get(role).unwrap_or(role.neutral())
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Conversion {
    pub(super) method: &'static Method,
    values: Values,
}

/// The only cone that Krovak's formulas are given for, here and in PROJ.
const KROVAK_CONE: [(Role, f64); 4] = [
    (Azimuth, 30.288_139_752_777_8),
    (Parallel, 78.5),
    (Easting, 0.0),
    (Northing, 0.0),
];

impl Conversion {
    /// Dialects blur the variants of a method, so the parameters decide among those.
    pub(super) fn new(key: &str, mut values: Values) -> Result<Self, Error> {
        let key = variant(key, &mut values)?;
        let unsupported = || Error::Unsupported(format!("the projection {key}"));
        let method = Method::of(key).ok_or_else(unsupported)?;
        for role in Role::ALL {
            let value = values.or_neutral(role);
            let is_sound = match role {
                Latitude | Parallel | SecondParallel => value.abs() <= 90.0 + 1e-9,
                Longitude | Azimuth | Turn => value.abs() <= 720.0,
                Scale => (1e-6..1e6).contains(&value),
                _ => value.abs() < 1e12,
            };
            if !is_sound {
                let known = method.parameters.iter().find(|it| it.role == role);
                let name = known.map_or("parameter", |it| it.name).to_lowercase();
                return Err(invalid(format!("the {name} cannot be {value}")));
            }
            if !method.takes(role) && value != role.neutral() {
                let text = format!("{} with an extra parameter ({value})", method.name);
                return Err(Error::Unsupported(text));
            }
        }
        Ok(Self { method, values })
    }

    pub(crate) fn key(&self) -> &'static str {
        self.method.key
    }

    pub(crate) fn value(&self, role: Role) -> f64 {
        self.values.or_neutral(role)
    }

    pub(crate) fn proj_name(&self) -> &'static str {
        let is_swiss = [Azimuth, Turn].map(|role| is_near(self.value(role), 90.0, 1e-9));
        match self.key() {
            "omerc" if is_swiss == [true; 2] => "somerc",
            key => key.split('-').next().unwrap_or(key),
        }
    }

    /// The parameters as PROJ takes them.
    pub(crate) fn proj_parameters(&self) -> Vec<(&'static str, f64)> {
        let own = self.method.parameters.iter();
        let mut all = Vec::from_iter(own.map(|it| (it.proj, self.value(it.role))));
        let latitude = self.value(Latitude);
        match self.key() {
            "lcc-1" => all.extend([("lat_1", latitude), ("lat_2", latitude)]),
            "stere-parallel" => all.push(("lat_0", 90_f64.copysign(self.value(Parallel)))),
            "ob_tran" => all[1].1 = self.central_meridian(),
            _ => {}
        }
        all
    }

    /// From the system's prime meridian. A rotated grid has it opposite its pole.
    pub(crate) fn central_meridian(&self) -> f64 {
        match self.value(Longitude) {
            pole if self.key() == "ob_tran" => pole - 180_f64.copysign(pole),
            longitude => longitude,
        }
    }

    /// Whether both put every point in the same place, to about a millimetre.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        let ((ours, a), (theirs, b)) = (self.essence(), other.essence());
        let agree = |&role: &Role| match (a.or_neutral(role), b.or_neutral(role)) {
            (a, b) if role.is_length() => is_near(a, b, 5e-4),
            (a, b) if role == Scale => is_near(a, b, 1e-10),
            (a, b) => is_near((a - b + 180.0).rem_euclid(360.0), 180.0, 1e-8),
        };
        ours == theirs && Role::ALL.iter().all(agree)
    }

    /// One form for a cone, however its parallels were given.
    fn essence(&self) -> (&str, Values) {
        let mut values = self.values;
        let [a, b] = match self.key() {
            "lcc-1" => [self.value(Latitude); 2],
            "lcc" | "lcc-scaled" | "aea" | "eqdc" => {
                [Parallel, SecondParallel].map(|it| self.value(it))
            }
            key => return (key, values),
        };
        values.set(Parallel, a.min(b));
        values.set(SecondParallel, a.max(b));
        (self.proj_name(), values)
    }
}

fn variant<'a>(key: &'a str, values: &mut Values) -> Result<&'a str, Error> {
    Ok(match key {
        "lcc" | "lcc-1" | "lcc-scaled" => conformal_cone(values),
        "stere" | "stere-polar" | "stere-parallel" => stereographic(key, values),
        "merc" | "merc-parallel" if values.or_neutral(Latitude) != 0.0 => {
            return Err(Error::Unsupported(
                "Mercator with its origin off the equator".into(),
            ));
        }
        "merc" | "merc-parallel" if values.or_neutral(Parallel) != 0.0 => "merc-parallel",
        "merc-parallel" if values.or_neutral(Scale) != 1.0 => "merc",
        "omerc" | "omerc-natural" => {
            values.set(Turn, values.get(Turn).or(values.get(Azimuth)));
            let missing = || Error::Unsupported("an oblique Mercator without an azimuth".into());
            values.get(Azimuth).map(|_| key).ok_or_else(missing)?
        }
        "krovak" | "krovak-south" => {
            for (role, usual) in KROVAK_CONE {
                if !is_near(values.get(role).unwrap_or(usual), usual, 1e-6) {
                    return Err(Error::Unsupported(
                        "Krovak's projection with another cone or origin".into(),
                    ));
                }
                values.set(role, usual);
            }
            key
        }
        key => key,
    })
}

fn conformal_cone(values: &mut Values) -> &'static str {
    let first = values.get(Parallel).or(values.get(Latitude));
    let is_scaled = values.or_neutral(Scale) != 1.0;
    if values.get(SecondParallel).is_none() {
        values.set(Latitude, values.get(Latitude).or(first));
        values.set(SecondParallel, first);
        values.set(Parallel, first);
    } else if !is_scaled {
        return "lcc";
    }
    if [values.get(Latitude), values.get(SecondParallel)] == [first; 2] {
        values.take(Parallel);
        values.take(SecondParallel);
        return "lcc-1";
    }
    if is_scaled { "lcc-scaled" } else { "lcc" }
}

fn stereographic(key: &str, values: &mut Values) -> &'static str {
    let is_pole = |latitude: f64| is_near(latitude.abs(), 90.0, 1e-9);
    let (origin, parallel) = (values.take(Latitude), values.take(Parallel));
    let side = origin.or(parallel).unwrap_or(0.0);
    if key == "stere" && !is_pole(side) {
        values.set(Latitude, origin);
        return "stere";
    }
    // WKT 1 and GeoTIFF give the parallel of true scale as the latitude of origin.
    match parallel.unwrap_or(side) {
        parallel if is_pole(parallel) => {
            values.set(Latitude, 90_f64.copysign(side));
            "stere-polar"
        }
        parallel => {
            values.set(Parallel, parallel.copysign(side));
            "stere-parallel"
        }
    }
}

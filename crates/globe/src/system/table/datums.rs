//! Datums by code and by name, with their shifts to WGS 84.

use super::facts::{ALIASES, NAD_27, NAD_27_SHIFT, TAKEN_FOR_WGS_84, UNCERTAINTIES};
use super::index::{self, GEOCENTRIC, GEOGRAPHIC};
use crate::system::datum::{Datum, Ellipsoid, Shift};
use crate::system::is_near;
use crate::system::method::is_spelt;
use crate::system::wkt::{DEPRECATED, Registered};

/// The texts do not say how good their shifts are. Few are worse than this many metres.
const CLASSICAL: f64 = 50.0;
/// The metres from WGS 84 of a frame that was measured from satellites, but has no shift.
const UNTIED: f64 = 5.0;

/// The shift of a datum whose text has these parameters, or none.
pub(super) fn shift(datum: &Datum, parameters: Option<[f64; 7]>) -> Option<Shift> {
    let is_modern =
        is_near(datum.ellipsoid.radius, 6_378_137.0, 1.0) && !datum.ellipsoid.is_sphere();
    let is_taken = || (TAKEN_FOR_WGS_84.iter()).any(|it| datum.system_name.starts_with(it));
    let is_geocentric = || GEOCENTRIC.iter().any(|it| Some(it.0) == datum.key);
    let code = datum.system_code;
    let (parameters, usual) = match parameters {
        _ if code == Some(NAD_27) => (NAD_27_SHIFT, CLASSICAL),
        Some(parameters) if parameters != [0.0; 7] => (parameters, CLASSICAL),
        _ if !is_modern => return None,
        None if !is_taken() => is_geocentric().then_some(([0.0; 7], UNTIED))?,
        _ => ([0.0; 7], 0.0),
    };
    Some(Shift {
        parameters,
        uncertainty: code.and_then(uncertainty).unwrap_or(usual),
        is_stated: false,
    })
}

pub(super) fn uncertainty(code: u32) -> Option<f64> {
    let listed = UNCERTAINTIES.iter().find(|it| it.1.contains(&code));
    listed.map(|it| it.0)
}

/// Whether this is the text of a geographic system with ellipsoidal heights.
pub(super) fn is_solid(text: &str) -> bool {
    text.starts_with("GEOGCRS") || text.starts_with("BOUNDCRS")
}

/// The datum of a geographic system. Where that has heights, its code is that of the one without.
pub(in crate::system) fn base(code: u32) -> Option<Datum> {
    registered(code).filter(|_| !super::is_outdated(code))
}

fn registered(code: u32) -> Option<Datum> {
    let text = index::text(code).filter(|it| it.starts_with("GEOGCS") || is_solid(it))?;
    let registered = Registered::parse(text)?;
    let mut own = registered.datum()?;
    // One text bears the code that replaced its own.
    own.system_code = Some(code);
    own.shift = shift(&own, registered.shift());
    if !is_solid(text) {
        return Some(own);
    }
    let mut flat = datums_named(&own.name).chain(datums_named(&own.system_name));
    let flat = flat.find(|it| it.ellipsoid.is_within(&own.ellipsoid, 2e-3));
    flat.or_else(|| {
        let mut all = GEOCENTRIC.iter().map(|it| it.1);
        let namesake =
            all.find(|it| index::name(it, "").trim_end_matches(DEPRECATED) == own.system_name);
        geocentric(namesake.unwrap_or(text))
    })
}

/// A datum whose system of longitude and latitude alone has no known code.
fn geocentric(text: &str) -> Option<Datum> {
    let text = Registered::parse(text)?;
    let datum = text.datum()?;
    Some(Datum {
        degrees_per_unit: 1.0,
        shift: shift(&datum, text.shift()),
        ..datum
    })
}

pub(in crate::system) fn datum(key: u32) -> Option<Datum> {
    // The classic datums are numbered 2000 above their systems, which spares a search.
    let is_current = |&code: &u32| index::text(code).is_some_and(|it| !it.contains(DEPRECATED));
    let classic = (6001..7000).contains(&key).then(|| key - 2000);
    let classic = classic.filter(is_current).and_then(base);
    (classic.filter(|it| it.key == Some(key)))
        .or_else(|| base(GEOGRAPHIC.iter().find(|it| it.datum == key)?.code))
        .or_else(|| geocentric(GEOCENTRIC.iter().find(|it| it.0 == key)?.1))
}

/// The datums that go by this name in any dialect, the likeliest first.
pub(in crate::system) fn datums_named(name: &str) -> impl Iterator<Item = Datum> + use<> {
    let name = index::stem(name);
    let aliases = ALIASES.iter().filter(|it| index::stem(it.0) == name);
    let mut codes = Vec::from_iter(aliases.map(|it| it.1));
    for which in 0..2 {
        let named = GEOGRAPHIC.iter().filter(|it| it.names[which] == name);
        codes.extend(named.map(|it| it.code));
    }
    codes.into_iter().filter_map(base)
}

/// The datum that differs from this one only in its prime meridian.
pub(in crate::system) fn sibling(datum: &Datum, meridian: f64) -> Option<Datum> {
    let stem = |it: &Datum| index::stem(it.name.trim_end_matches(&it.meridian_name));
    let ours = stem(datum);
    let related = GEOGRAPHIC
        .iter()
        .filter(|it| it.names[0].starts_with(&ours));
    related.filter_map(|it| base(it.code)).find(|it| {
        stem(it) == ours
            && is_near(it.meridian, meridian, 1e-7)
            && it.ellipsoid.is_within(&datum.ellipsoid, 2e-3)
    })
}

/// The first datum in which an element has this name.
fn datum_with(keyword: &str, name: &str) -> Option<Datum> {
    let mut all = GEOGRAPHIC.iter();
    registered(
        all.find(|it| is_spelt(index::name(it.text, keyword), name))?
            .code,
    )
}

pub(in crate::system) fn ellipsoid_named(name: &str) -> Option<Ellipsoid> {
    datum_with("SPHEROID", name).map(|it| it.ellipsoid)
}

/// The longitude of a prime meridian.
pub(in crate::system) fn meridian_named(name: &str) -> Option<f64> {
    datum_with("PRIMEM", name).map(|it| it.meridian)
}

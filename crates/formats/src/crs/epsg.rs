//! The commonest of EPSG's codes, for a system that cannot be looked up or is given only in part.

use std::ops::RangeInclusive;

/// Longitude and latitude on WGS 84.
pub(crate) const WGS_84: u32 = 4326;

/// ESRI's name for a datum, a hemisphere, what a zone's number is added to for its code, and the zones.
const UTM: [(&str, char, u32, RangeInclusive<u32>); 6] = [
    ("WGS_1984", 'N', 32600, 1..=60),
    ("WGS_1984", 'S', 32700, 1..=60),
    ("NAD_1983", 'N', 26900, 1..=23),
    ("NAD_1927", 'N', 26700, 1..=22),
    ("ETRS_1989", 'N', 25800, 28..=38),
    ("ED_1950", 'N', 23000, 28..=38),
];

/// Other systems, with their names in capitals. The projected ones are all in metres.
const NAMED: [(u32, &[&str]); 12] = [
    (WGS_84, &["GCS_WGS_1984", "WGS 84"]),
    (4269, &["GCS_NORTH_AMERICAN_1983"]),
    (4267, &["GCS_NORTH_AMERICAN_1927"]),
    (4258, &["GCS_ETRS_1989"]),
    (3857, &["WGS_1984_WEB_MERCATOR_AUXILIARY_SPHERE"]),
    (27700, &["BRITISH_NATIONAL_GRID"]),
    (2154, &["RGF_1993_LAMBERT_93", "RGF93_LAMBERT_93"]),
    (2056, &["CH1903+_LV95"]),
    (21781, &["CH1903_LV03"]),
    (28992, &["RD_NEW"]),
    (3035, &["ETRS_1989_LAEA"]),
    (2193, &["NZGD_2000_NEW_ZEALAND_TRANSVERSE_MERCATOR"]),
];

/// ESRI's `.prj` files carry no code.
pub(super) fn of_name(name: &str) -> Option<u32> {
    let name = name.to_ascii_uppercase();
    if let Some((datum, zone)) = name.split_once("_UTM_ZONE_") {
        let number = zone.trim_end_matches(['N', 'S']).parse().ok()?;
        let (.., base, zones) = UTM
            .iter()
            .find(|it| it.0 == datum && zone.ends_with(it.1))?;
        return zones.contains(&number).then(|| base + number);
    }
    Some(NAMED.iter().find(|it| it.1.contains(&&*name))?.0)
}

pub(super) fn is_in_metres(code: u32) -> bool {
    (UTM.iter()).any(|(.., base, zones)| zones.contains(&code.wrapping_sub(*base)))
        || NAMED.iter().any(|it| it.0 == code) && !is_geographic(code)
}

/// The classic blocks of geographic systems, and later ones in wide use.
pub(super) fn is_geographic(code: u32) -> bool {
    matches!(
        code,
        4001..=4036 | 4120..=4329 | 4490 | 4600..=4646 | 4657..=4765 | 4801..=4824 | 4937 | 4979
            | 5498 | 6318 | 6349 | 6668 | 7844 | 9518 | 9707
    )
}

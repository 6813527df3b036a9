//! The projections of UTM and of the State Plane system, by the numbers of their zones.

use super::index;
use crate::system::conversion::{Conversion, Values};
use crate::system::wkt::DEPRECATED;

/// In the order of their FIPS numbers, from 1.
const STATES: &str = "Alabama,Arizona,Arkansas,California,Colorado,Connecticut,Delaware,-,Florida,\
    Georgia,Idaho,Illinois,Indiana,Iowa,Kansas,Kentucky,Louisiana,Maine,Maryland,Massachusetts,\
    Michigan,Minnesota,Mississippi,Missouri,Montana,Nebraska,Nevada,New Hampshire,New Jersey,\
    New Mexico,New York,North Carolina,North Dakota,Ohio,Oklahoma,Oregon,Pennsylvania,Rhode Island,\
    South Carolina,South Dakota,Tennessee,Texas,Utah,Vermont,Virginia,Washington,West Virginia,\
    Wisconsin,Wyoming,Alaska,Hawaii";
const MICHIGAN: u32 = 21;

/// The conversion with this code of EPSG's, if it is that of a zone.
pub(in crate::system) fn conversion(code: u32) -> Option<Conversion> {
    let utm = |is_south| Conversion::new("tmerc", Values::utm((code % 100) as u8, is_south)).ok();
    match (code, code % 100) {
        (16001..=16060, _) => utm(false),
        (16101..=16160, _) => utm(true),
        (10100..15200, ..30) => state_plane(4267, code - 10_000),
        (10100..15200, _) => state_plane(4269, code - 10_030),
        _ => None,
    }
}

/// The zone with this FIPS number, on NAD27 or else NAD83. EPSG lists a state's zones in their order.
pub(in crate::system) fn state_plane(geographic: u32, fips: u32) -> Option<Conversion> {
    let (datum, blocks) = match geographic {
        4267 => ("NAD27", [26729..=26798, 32001..=32058]),
        _ => ("NAD83", [26929..=26998, 32100..=32161]),
    };
    let state = STATES
        .split(',')
        .nth((fips / 100).checked_sub(1)? as usize)?;
    let start = format!("{datum} / {state}");
    let named = |code| Some((code, index::name(index::text(code)?, "")));
    let all = blocks.into_iter().flatten().filter_map(named);
    let zones = Vec::from_iter(all.filter(|it| it.1.starts_with(&start)));
    let (code, name) = match (&zones[..], fips / 100, fips % 100) {
        // Its first zones, 1 to 3, were replaced by 11 to 13.
        (_, MICHIGAN, zone) => *zones.get(zone.checked_sub(11)? as usize)?,
        ([only], _, zone) => (zone == 0).then_some(*only)?,
        (_, _, zone) => *zones.get(zone.checked_sub(1)? as usize)?,
    };
    // A zone that was entered wrongly was entered again, under the same name.
    let code = match name.strip_suffix(DEPRECATED) {
        Some(name) => {
            index::texts("PROJCS")
                .find(|it| index::name(it.1, "") == name)?
                .0
        }
        None => code,
    };
    super::system(code)?.conversion
}

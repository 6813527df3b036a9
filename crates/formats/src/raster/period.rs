//! Whether values are angles that wrap round, by what a file calls them.

use std::f64::consts::TAU;

const WRAPPING: &str = "direction directions dir wdir winddir wd mwd wvdir azimuth bearing \
                        heading course aspect phase pha";

/// Angles that measure directions, but are none.
const NOT_WRAPPING: &str = "spread spreading width deviation std stddev stdev variance error err \
                            uncertainty rms rmse bias difference diff change shear unwrapped unw";

/// The full turn in these `units`, if they or any of the `names` speak of a direction or a phase.
pub(super) fn of(names: &str, units: Option<&str>) -> Option<f64> {
    let names = names.to_lowercase();
    let words = Vec::from_iter(names.split(|c: char| !c.is_alphabetic()));
    let says = |list: &str| list.split_whitespace().any(|word| words.contains(&word));
    if says(NOT_WRAPPING) {
        return None;
    }
    let Some(units) = units else {
        // Flow directions and cloud phases are classes, so only a few quantities can do without.
        let is_known = says("direction") && says("wind wave waves swell current velocity");
        return is_known.then_some(360.0);
    };
    let units = units.to_lowercase().replace(['_', ' ', '.', '(', ')'], "");
    let mut spellings = ["degrees", "degree", "degs", "deg", "°"].iter();
    match spellings.find_map(|degrees| units.strip_prefix(degrees)) {
        Some(rest) if rest == "t" || rest.starts_with("true") => Some(360.0),
        Some("c" | "k" | "f" | "celsius") => None,
        Some(rest) => (says(WRAPPING) && !rest.contains(['/', '-'])).then_some(360.0),
        None => (says(WRAPPING) && matches!(&*units, "rad" | "radian" | "radians")).then_some(TAU),
    }
}

//! Whether y measures the way down, as depth and the pressure of air and water do.

use epure_formats::Label;
use epure_formats::table::ValueName;

/// Names of depth that only a coordinate has.
const DEPTHS: &str = "deptht depthu depthv depthw tvd";

const PRESSURES: &str = "pressure pressures press prs isobaric druck luftdruck pression presión \
    pressão pressione давление 气压 気圧";

/// Words beside which a depth or a pressure is still a position. `Snow depth` is none.
const QUALIFIERS: &str = "water sea ocean lake air atmospheric soil borehole hole well core ctd \
    sample sampling sensor bin cell measured true vertical below beneath from under the of surface \
    ground floor seafloor level levels layer mid midpoint centre center coordinate axis z";

/// Units that only meteorologists and oceanographers use.
const UNITS_OF_LEVELS: &str = "hPa dbar";

/// Words for a place or a time, against which a pressure of any unit is a level.
const PLACES: &str = "latitude longitude distance station time date day month year x y";

/// Words for the other axis of a phase diagram or an engine's map, where pressure grows upward.
const STATES: &str = "temperature t volume density enthalpy entropy composition fraction \
    concentration flow speed rpm velocity strain";

fn has(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|known| known == word)
}

fn words(label: &Label) -> Vec<String> {
    let name = label.name().to_lowercase();
    let words = name.split(|c: char| !c.is_alphabetic());
    words
        .filter(|it| !it.is_empty())
        .map(str::to_owned)
        .collect()
}

/// Whether the name and unit of `y` say that it grows downward, when it is drawn against `x`.
pub(crate) fn is_named_downward(x: Option<&Label>, y: &Label) -> bool {
    let (own, other) = (words(y), x.map(words).unwrap_or_default());
    let is_named = |is_it: &dyn Fn(&str) -> bool| {
        own.iter().any(|it| is_it(it)) && own.iter().all(|it| is_it(it) || has(QUALIFIERS, it))
    };
    let names = |list: &str| is_named(&|word| has(list, word));
    let is_depth = |word: &str| has(DEPTHS, word) || ValueName::of(word, None) == ValueName::Depth;
    let is_against = |list: &str| other.iter().any(|word| has(list, word));
    let is_pressure =
        names(PRESSURES) || (own == ["p"] && y.unit().is_some_and(|it| it.ends_with("Pa")));
    match y.unit() {
        _ if is_named(&is_depth) => true,
        Some("hPa" | "dbar") if names("level levels p z") || is_against("latitude longitude") => {
            true
        }
        _ if !is_pressure => false,
        Some(unit) if has(UNITS_OF_LEVELS, unit) => true,
        None | Some("Pa") => !is_against(STATES),
        Some(_) => is_against(PLACES),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_downward(x: &str, y: &str) -> bool {
        is_named_downward(Some(&Label::new(x, None)), &Label::new(y, None))
    }

    #[test]
    fn depths_and_pressure_levels_grow_downward() {
        for (x, y) in [
            ("distance", "depth"),
            ("date", "Depth below surface [m]"),
            ("km", "Tiefe_m"),
            ("km", "Głębokość (m)"),
            ("km", "水深"),
            ("age_ka", "depth_mbsf"),
            ("temperature", "pres_dbar"),
            ("lat", "pressure"),
            ("lat", "level (mb)"),
            ("time", "pressure (kPa)"),
        ] {
            assert!(is_downward(x, y), "{y}");
        }
    }

    #[test]
    fn other_depths_and_pressures_do_not() {
        for (x, y) in [
            ("bill_length_mm", "bill_depth_mm"),
            ("rate", "max_depth"),
            ("temperature", "pressure"),
            ("speed", "pressure (MPa)"),
            ("time", "vapour pressure (hPa)"),
            ("distance", "height"),
        ] {
            assert!(!is_downward(x, y), "{y}");
        }
    }
}

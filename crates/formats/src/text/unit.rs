//! Units of measure, as they are written after a number or in the name of a column.

use std::collections::HashMap;
use std::sync::LazyLock;

/// The usual symbol of a unit, and its other spellings, in any letter case.
#[rustfmt::skip]
const SPELLINGS: &[(&str, &str)] = &[
    ("m", "metre metres meter meters metro metros metri mètre mètres masl m.a.s.l. msnm м 米"),
    ("mm", "mm мм"), ("cm", "cm см"), ("km", "km км"),
    ("ft", "ft ft. feet foot ' ′ ’"), ("usft", "usft ftus sft"),
    ("in", "in in. inch inches \" \"\" ″ ”"), ("yd", "yd yards"), ("mi", "mi mile miles"),
    ("fathoms", "fathom fathoms"), ("ha", "ha"),
    ("°", "° º deg degs degree degrees dd grad graus grados degrés"),
    ("°", "°n °e °s °w degrees_north degrees_east degree_north degree_east"),
    ("rad", "rad radian radians"), ("gon", "gon"),
    ("°C", "°c ºc ℃ degc deg_c celsius"), ("°F", "°f ºf ℉ degf deg_f fahrenheit"), ("K", "kelvin"),
    ("s", "sec secs second seconds"), ("min", "min mins minute minutes"),
    ("h", "hr hrs hour hours"), ("d", "day days"), ("yr", "yr yrs years"),
    ("kg", "kg"), ("lb", "lb lbs"), ("%", "% pct percent"), ("‰", "‰"),
    ("ppm", "ppm"), ("ppb", "ppb"), ("ppt", "ppt"), ("psu", "psu"), ("NTU", "ntu"),
    ("rpm", "rpm"), ("mph", "mph"), ("km/h", "kph kmh"), ("kt", "kt kts knot knots"),
    ("psi", "psi"), ("atm", "atm"), ("mmHg", "mmhg"), ("hPa", "hpa mb mbar"), ("mGal", "mgal"),
    ("dB", "db"), ("dBA", "dba db(a)"), ("dBm", "dbm"), ("lx", "lx lux"), ("px", "px"),
];

/// Symbols whose letter case matters. Each may have one of the [`PREFIXES`].
const SYMBOLS: &[&str] = &[
    "m", "g", "s", "l", "L", "Hz", "Pa", "bar", "V", "A", "W", "J", "N", "Nm", "K", "S", "mol",
    "Gal", "Wh", "Bq", "Sv", "eV", "Ω", "ohm",
];
const PREFIXES: [char; 11] = ['n', 'µ', 'μ', 'u', 'm', 'c', 'd', 'h', 'k', 'M', 'G'];
/// Symbols that take no prefix.
const BARE_SYMBOLS: &[&str] = &["h", "d", "t", "C", "F", "nT", "mT"];

/// What joins the factors of a unit.
const JOINTS: [char; 3] = ['/', '·', '*'];

/// The unit that `text` spells, in one spelling for all: `m`, `ft` for `'`, `mg/L`.
pub(crate) fn unit(text: &str) -> Option<&str> {
    let text = text.trim();
    simple(text).or_else(|| {
        let is_compound = text.contains(JOINTS);
        let is_factor = |factor: &str| {
            let factor = factor.trim_matches(['(', ')', ' ']);
            let base = factor.trim_end_matches(|c: char| c.is_numeric() || "^-⁻".contains(c));
            // `V1` and `A2` are names.
            let is_power = is_compound
                || matches!(&factor[base.len()..], "²" | "³" | "^2" | "^3")
                || matches!(factor, "m2" | "m3" | "km2" | "ft2" | "ft3");
            is_compound && factor == "1" || is_power && simple(base).is_some()
        };
        (text.split(JOINTS).all(is_factor) && text != "1/1").then_some(text)
    })
}

fn simple(text: &str) -> Option<&str> {
    // No unit is longer, and most words of a description are turned away here.
    if text.is_empty() || text.len() > 16 {
        return None;
    }
    static BY_SPELLING: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| {
        let each = |&(symbol, others): &(&'static str, &'static str)| {
            others.split(' ').map(move |other| (other, symbol))
        };
        SPELLINGS.iter().flat_map(each).collect()
    });
    if SYMBOLS.contains(&text) || BARE_SYMBOLS.contains(&text) {
        return Some(text);
    }
    BY_SPELLING
        .get(text.to_lowercase().as_str())
        .copied()
        .or_else(|| {
            SYMBOLS
                .contains(&text.strip_prefix(PREFIXES)?)
                .then_some(text)
        })
}

/// Cuts a field after its last digit that could belong to a number at its start.
pub(crate) fn split_number(field: &str) -> Option<(&str, &str)> {
    let mut end = 0;
    for (at, c) in field.char_indices() {
        let is_exponent = || {
            let rest = field[at + 1..].trim_start_matches(['+', '-']);
            at == end && rest.starts_with(|c: char| c.is_ascii_digit())
        };
        match c {
            '0'..='9' => end = at + 1,
            '+' | '-' | '−' | '.' | ',' | ' ' | '\u{a0}' | '\u{202f}' | '\'' | '’' => {}
            'e' | 'E' if end > 0 && is_exponent() => {}
            _ => break,
        }
    }
    (end > 0).then(|| field.split_at(end))
}

/// A number with a unit after it, as the text of each: `31.25'`, `12 m`, `20°C`.
pub(crate) fn quantity(field: &str) -> Option<(&str, &str)> {
    let (number, rest) = split_number(field)?;
    let is_whole = number.bytes().all(|byte| byte.is_ascii_digit());
    // `12A` and `3d` are names.
    if is_whole
        && matches!(rest.as_bytes(), [letter] if letter.is_ascii_alphabetic() && *letter != b'm')
    {
        return None;
    }
    Some((number, unit(rest)?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_unit_is_cut_from_its_number() {
        for (field, number, unit) in [
            ("31.25'", "31.25", "ft"),
            ("-12m", "-12", "m"),
            ("5 FEET", "5", "ft"),
            ("20,5 °C", "20,5", "°C"),
            ("1.2e-3 µg/m³", "1.2e-3", "µg/m³"),
            ("1 234.5 kN", "1 234.5", "kN"),
            ("3 eV", "3", "eV"),
        ] {
            assert_eq!(quantity(field), Some((number, unit)), "{field}");
        }
    }

    #[test]
    fn names_and_addresses_are_no_quantities() {
        for field in [
            "12A",
            "3d",
            "1st",
            "12 Main St",
            "1.5M",
            "2.5k",
            "m",
            "12",
            "1/2",
        ] {
            assert_eq!(quantity(field), None, "{field}");
        }
    }
}

//! Units with their symbols and raised powers.

use crate::text::{self, has};

/// Spellings that say that there is no unit.
const NONE: &str = "1 - -- none count index dimensionless unitless nondimensional n/a";

/// A symbol, and what may follow `degree` or `deg` to mean it.
const DEGREES: [(&str, &str); 8] = [
    ("°", ""),
    ("°N", "n north"),
    ("°E", "e east"),
    ("°S", "south"),
    ("°W", "w west"),
    ("°C", "c celsius centigrade"),
    ("°F", "f fahrenheit"),
    ("K", "k kelvin"),
];

/// Symbols for the words that tables do not know as units.
#[rustfmt::skip]
const WORDS: [(&str, &str); 18] = [
    ("km", "kilometer kilometre"), ("cm", "centimeter centimetre"), ("mm", "millimeter millimetre"),
    ("µm", "micrometer micrometre micron"), ("kg", "kilogram"), ("g", "gram"),
    ("L", "liter litre"), ("hPa", "millibar hectopascal"), ("dbar", "decibar"), ("Pa", "pascal"),
    ("W", "watt"), ("J", "joule"), ("N", "newton"), ("V", "volt"), ("Hz", "hertz"), ("mol", "mole"),
    ("Ω", "ohm"), ("Ω m", "ohmm ohm-m"),
];

/// Symbols that tables do not know as units.
const SYMBOLS: &str = "ps fs ka Ma Ga kyr Myr Gyr mbsf ppmv ppbv pptv kcal Å";

/// Spellings that mean another unit beside these parts of a name, and that unit.
#[rustfmt::skip]
const BY_QUANTITY: [(&str, &str, &str); 5] = [
    ("C", "temp sst t", "°C"),
    ("F", "temp sst t", "°F"),
    ("ms ms-1 ms^-1 mps", "speed wind vel u v w", "m s⁻¹"),
    ("mb MB", "pres lev slp isobar baro p", "hPa"),
    ("db DB", "pres p", "dbar"),
];

/// The ends of the pairs of units that are products, and not quotients, where a name lists them.
const PRODUCTS: &str = "N_m N_mm Pa_s W_h A_h ohm_m ohm_cm Ohm_m Ohm_cm Ω_m lb_ft ft_lb";

/// These say more than their symbols, or read better when they stand alone.
const KEPT: &str = "days hours years knots masl m.a.s.l. msnm";

/// At the end of a name these are more often words or labels than units.
const DOUBTFUL: &str = "in min mins sec second day days hour hours yr year years foot mi dd grad \
    pt d t h l g A C F J L N S V W";

/// The digits from 0 to 9 and the minus sign, raised.
const RAISED: [char; 11] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹', '⁻'];

/// `unit` as it is printed, or `None` for a pure number. What cannot be taken apart stays as it is.
pub(super) fn written(unit: &str, name: &str) -> Option<String> {
    let (unit, name) = (unit.trim(), name.to_lowercase());
    if unit.is_empty() || has(NONE, &unit.to_lowercase()) {
        return None;
    }
    let is_meant = |&&(spellings, names, _): &&(&str, &str, &str)| {
        let fits = |part: &str| name == part || (part.len() > 2 && name.contains(part));
        has(spellings, unit) && names.split(' ').any(fits)
    };
    if let Some((_, _, symbol)) = BY_QUANTITY.iter().find(is_meant) {
        return Some((*symbol).to_owned());
    }
    if has(KEPT, unit) {
        return Some(unit.to_owned());
    }
    Some(
        symbol(unit)
            .or_else(|| product(unit))
            .or_else(|| side_by_side(unit))
            .unwrap_or_else(|| unit.replace('_', " ")),
    )
}

/// The symbol of a unit that has one factor and no power.
fn symbol(word: &str) -> Option<String> {
    let lower = word.to_lowercase();
    let starts = ["degrees", "degree", "deg", "°", "º"];
    if let Some(rest) = starts.iter().find_map(|start| lower.strip_prefix(start)) {
        let rest = rest.trim_start_matches(['_', ' ', '-', '.']);
        let found = DEGREES.iter().find(|(_, endings)| has(endings, rest));
        return found.map(|it| it.0.to_owned());
    }
    // `mb` may be millibars or megabytes.
    if lower == "mb" || has(SYMBOLS, word) {
        return Some(word.to_owned());
    }
    let found = WORDS
        .iter()
        .find(|(_, words)| has(words, lower.trim_end_matches('s')));
    let is_simple = !word.contains(|c: char| c.is_numeric() || "/·*".contains(c));
    let word = &word.replace("Ohm", "Ω").replace("ohm", "Ω");
    let known = found
        .map(|it| it.0)
        .or(text::unit(word).filter(|_| is_simple))?;
    Some(match known.strip_prefix(['u', 'μ']) {
        Some(rest) if text::unit(rest).is_some() => format!("µ{rest}"),
        _ if known.contains('/') => product(known)?,
        _ => known.to_owned(),
    })
}

/// `kg m⁻² s⁻¹` for `kg/m2/s`, `kg m-2 s-1` and their like.
fn product(unit: &str) -> Option<String> {
    let unit = unit.replace("**", "^").replace(" per ", "/");
    let mut factors = Vec::new();
    for (index, part) in unit.split('/').enumerate() {
        let part = part.trim().trim_start_matches('(').trim_end_matches(')');
        let words = part
            .split([' ', '.', '*', '·', '⋅'])
            .filter(|it| !it.is_empty());
        for word in words.filter(|&word| word != "1") {
            factors.push(factor(word, if index == 0 { 1 } else { -1 })?);
        }
    }
    let is_product = unit.contains('/') || factors.iter().any(|it| it.contains(RAISED));
    is_product
        .then(|| factors.join(" "))
        .filter(|it| !it.is_empty())
}

/// `Ω m` for `ohm m`.
fn side_by_side(unit: &str) -> Option<String> {
    let symbols: Option<Vec<_>> = unit.split([' ', '_']).map(symbol).collect();
    Some(symbols?.join(" "))
}

/// One factor, with its power multiplied by `sign`.
fn factor(word: &str, sign: i32) -> Option<String> {
    let lowered = |c: char| match RAISED.iter().position(|&raised| raised == c) {
        Some(digit) => format!("^{}", char::from_digit(digit as u32, 10).unwrap_or('-')),
        None => c.to_string(),
    };
    let word = word.replace('−', "-").replace(['{', '}'], "");
    let word: String = word.chars().map(lowered).collect();
    let word = word
        .strip_prefix("1e")
        .map_or(word.clone(), |power| format!("10^{power}"));
    let (base, power) = match word.split_once('^') {
        Some((base, power)) => (base, power.replace('^', "")),
        None => {
            let base = word.trim_end_matches(|c: char| c.is_ascii_digit() || c == '-');
            // `CO2` and `PSS-78` have no power.
            let is_power = symbol(base).is_some() || word[base.len()..] == *"-1";
            let base = if is_power { base } else { &word };
            (base, word[base.len()..].to_owned())
        }
    };
    let power = sign
        * if power.is_empty() {
            1
        } else {
            i32::from(power.parse::<i8>().ok()?)
        };
    let is_word = base.starts_with(char::is_alphabetic) && base.chars().all(char::is_alphanumeric);
    let is_decade = base == "10" && word.contains('^');
    let base = symbol(base).or((is_word || is_decade).then(|| base.to_owned()))?;
    let raise = |c: char| RAISED[c.to_digit(10).unwrap_or(10) as usize];
    let power = (power != 1).then(|| String::from_iter(power.to_string().chars().map(raise)));
    Some(base + &power.unwrap_or_default())
}

/// Whether all the factors of `text` are known units.
fn is_known(text: &str) -> bool {
    let is_factor = |it: &str| symbol(it.trim_end_matches(RAISED)).is_some();
    symbol(text).is_some() || product(text).is_some_and(|it| it.split(' ').all(is_factor))
}

/// A name without the unit at its end, and that unit.
pub(super) fn split_off(name: &str) -> Option<(&str, String)> {
    /// A longer text is no name, and the search would take the square of its length.
    const LONGEST: usize = 200;
    if name.len() > LONGEST {
        return None;
    }
    let (stem, unit) = bracketed(name)
        .or_else(|| slashed(name))
        .or_else(|| suffixed(name))?;
    let stem = stem.trim_end_matches(['_', ' ', ',']);
    (!stem.is_empty()).then_some((stem, unit))
}

fn bracketed(name: &str) -> Option<(&str, String)> {
    let inner = name.strip_suffix([')', ']'])?;
    let mut starts = inner.match_indices(['(', '[']).rev();
    starts.find_map(|(at, bracket)| {
        let (stem, unit) = (&name[..at], &inner[at + 1..]);
        let is_apart = stem.ends_with([' ', '_']);
        let is_unit = is_apart && (bracket == "[" || unit.contains('/')) || is_known(unit);
        // `log(m)` and `f(t)` are formulas.
        let is_formula = !is_apart && (has("log log10 ln exp sqrt", stem) || has("t d", unit));
        (is_unit && !is_formula && !stem.ends_with('/')).then(|| (stem, unit.to_owned()))
    })
}

fn slashed(name: &str) -> Option<(&str, String)> {
    let (stem, unit) = name.split_once('/')?;
    let is_unit = is_known(unit.trim()) && !has(DOUBTFUL, unit) && suffixed(name).is_none();
    is_unit.then(|| (stem, unit.to_owned()))
}

/// `load_kN`, `speed m/s`, `density_kg_m3`, `rain_mm_per_day`.
fn suffixed(name: &str) -> Option<(&str, String)> {
    name.match_indices(['_', ' ']).find_map(|(at, _)| {
        let (stem, tail) = (&name[..at], &name[at + 1..]);
        let words = Vec::from_iter(tail.split(['_', ' ']).filter(|&word| word != "per"));
        let lower = stem.to_lowercase();
        // The unit in `wind at 10 m` is that of the 10.
        if stem.rsplit(['_', ' ']).next()?.parse::<f64>().is_ok() {
            return None;
        }
        let is_product = PRODUCTS.split(' ').any(|it| words.join("_").ends_with(it));
        if is_product && !tail.contains("per") && words.iter().all(|it| symbol(it).is_some()) {
            return Some((stem, words.join(" ")));
        }
        let unit = match words[..] {
            ["K"] if stem == "T" => tail.to_owned(),
            // A lone letter after a symbol is its subscript.
            [only] if only.len() == 1 && stem.len() == 1 && !has("x y z", &lower) => return None,
            [scale @ ("c" | "C" | "f" | "F")] if lower.contains("temp") => scale.to_uppercase(),
            [span]
                if has("min days hours years d h", span)
                    && has("time age duration lag", &lower) =>
            {
                span.to_owned()
            }
            [only] if has(DOUBTFUL, only) || tail.starts_with("per") && only != "percent" => {
                return None;
            }
            ["in", ..] => return None,
            _ if symbol(tail).is_some() || tail.contains(['-', '/']) => tail.to_owned(),
            // Units that follow each other in a name are nearly always a quotient.
            _ => words.join("/"),
        };
        let is_unit = is_known(&unit) || text::unit(&unit).is_some();
        is_unit.then(|| (stem.strip_suffix(" in").unwrap_or(stem), unit))
    })
}

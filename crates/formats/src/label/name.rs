//! Names of columns and variables as words.

use crate::text::has;

/// What is written for a word, and its short forms in lower case.
#[rustfmt::skip]
const WORDS: &[(&str, &str)] = &[
    ("latitude", "lat lats"), ("longitude", "lon lons lng"), ("temperature", "temp"),
    ("elevation", "elev"), ("altitude", "alt"), ("pressure", "pres plev"), ("level", "lev"),
    ("salinity", "sal psal"), ("distance", "dist"), ("frequency", "freq"),
    ("precipitation", "precip prcp"), ("concentration", "conc"), ("velocity", "vel"),
    ("SST", "sst"), ("SSH", "ssh"), ("SLP", "slp"), ("RH", "rh"), ("NDVI", "ndvi"), ("pH", "ph"),
    ("RMSE", "rmse"), ("CO₂", "co2"), ("CH₄", "ch4"), ("NO₂", "no2"), ("NO₃", "no3"),
    ("SO₂", "so2"), ("O₂", "o2"), ("O₃", "o3"), ("N₂O", "n2o"), ("H₂O", "h2o"),
    ("OLR", "olr"), ("SSS", "sss"), ("MLD", "mld"), ("TKE", "tke"), ("SNR", "snr"), ("RMS", "rms"),
    ("PM2.5", "pm25"), ("PM10", "pm10"), ("day of year", "doy"),
];

/// A name that is only that of a Greek letter stands for the letter.
#[rustfmt::skip]
const GREEK: [(&str, &str); 18] = [
    ("α", "alpha"), ("β", "beta"), ("γ", "gamma"), ("δ", "delta"), ("ε", "epsilon"), ("ζ", "zeta"),
    ("η", "eta"), ("θ", "theta"), ("κ", "kappa"), ("λ", "lambda"), ("μ", "mu"), ("ρ", "rho"),
    ("σ", "sigma"), ("τ", "tau"), ("φ", "phi"), ("χ", "chi"), ("ψ", "psi"), ("ω", "omega"),
];

/// The names of three letters that are words. Others, such as `tas`, are a model's short forms.
const SHORT_WORDS: &str = "age air ash day dip gap gas ice lag oil pay row run tax yaw";

/// `name` with spaces, whole words and a capital. A symbol such as `u` or `T_2m` stays as it is.
pub(super) fn written(name: &str, unit: Option<&str>) -> String {
    let name = name
        .rsplit_once('/')
        .filter(|_| name.starts_with('/'))
        .map_or(name, |it| it.1);
    if let Some((letter, _)) = GREEK.iter().find(|(_, spelled)| *spelled == name) {
        return (*letter).to_owned();
    }
    let is_symbol = name
        .split('_')
        .next()
        .is_some_and(|it| it.chars().count() <= 1);
    if is_symbol || name.contains(['$', '\\', '{']) {
        return name.to_owned();
    }
    // Shorter words in capitals are initials.
    let is_shouted = !name.contains(char::is_lowercase)
        && (name.split(['_', ' '])).any(|it| it.len() > 4 && it.chars().all(char::is_alphabetic));
    let words = name.split(['_', ' ']).filter(|word| !word.is_empty());
    let mut words = Vec::from_iter(words.flat_map(humps).map(|word| {
        let lower = word.to_lowercase();
        let known = WORDS.iter().find(|(_, short)| has(short, &lower));
        match known {
            Some((whole, _)) => (*whole).to_owned(),
            None if is_shouted && word.len() > 1 => lower,
            None => word,
        }
    }));
    let is_level = matches!(&words[..], [only] if only == "level");
    if is_level && unit.is_some_and(|unit| unit.ends_with("Pa") || unit.ends_with("bar")) {
        words[0] = "pressure".into();
    }
    let is_short_form = matches!(&words[..], [only] if only.len() == 3 && !has(SHORT_WORDS, only));
    if let Some(first) = words
        .first_mut()
        .filter(|it| !is_short_form && takes_capital(it))
    {
        let mut letters = first.chars();
        let initial = letters.next().into_iter().flat_map(char::to_uppercase);
        *first = initial.chain(letters).collect();
    }
    words.join(" ")
}

/// Whether it is a word, and not a symbol such as `dx`, `pCO2`, `log10` or `δ`.
fn takes_capital(word: &str) -> bool {
    let is_greek = word.starts_with(|c| ('α'..='ω').contains(&c));
    let is_spoken = word.contains(|c: char| "aeiouy".contains(c) || !c.is_ascii());
    let is_lower = word.chars().all(|c| c.is_lowercase() || "-,: ".contains(c));
    let length = word.chars().count();
    is_lower && is_spoken && length > 2 && word != "log" && !(is_greek && length < 5)
}

/// The words of `windSpeed`. Anything with shorter parts, as `pH` and `mRNA` have, is one word.
fn humps(word: &str) -> Vec<String> {
    let mut parts = vec![String::new()];
    for (index, letter) in word.chars().enumerate() {
        if index > 0 && letter.is_uppercase() {
            parts.push(String::new());
        }
        parts
            .last_mut()
            .into_iter()
            .for_each(|part| part.extend(letter.to_lowercase()));
    }
    match parts.len() > 1 && parts.iter().all(|part| part.chars().count() > 2) {
        true => parts,
        false => vec![word.to_owned()],
    }
}

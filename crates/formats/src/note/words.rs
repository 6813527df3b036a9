//! Numbers and foreign text, as messages write them.

/// `count` with its thousands grouped: `12,000`.
pub fn grouped(count: usize) -> String {
    match count {
        0..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}

/// `value` to seven significant digits, with an exponent only where it is very large or small.
pub fn rounded(value: f64) -> String {
    // Adding zero turns -0 into 0.
    let short = format!("{value:.6e}").parse().unwrap_or(value) + 0.0_f64;
    if short == 0.0 || (1e-4..1e10).contains(&short.abs()) {
        short.to_string()
    } else {
        format!("{short:e}")
    }
}

/// `text` with its control characters, which a terminal might obey, spelled out. Line ends stay.
pub fn escaped(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() && character != '\n' {
            safe.extend(character.escape_default());
        } else {
            safe.push(character);
        }
    }
    safe
}

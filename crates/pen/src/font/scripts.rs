//! Unicode's superscripts and subscripts, for faces that do not have them.

use super::Face;

/// Their size, in ems of the text around them.
pub(super) const SIZE: f64 = 0.7;

struct Row {
    scripts: &'static str,
    ordinary: &'static str,
    /// How many of the first must be in a face for it to use any of its own. Real and imitated
    /// ones differ in size, which would show between 10¹ and 10⁻¹.
    matched: usize,
    /// In ems.
    rise: f64,
}

const ROWS: [Row; 2] = [
    Row {
        scripts: "⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹⁼⁽⁾ⁱⁿ",
        ordinary: "−+0123456789=()in",
        matched: 12,
        rise: 0.36,
    },
    Row {
        scripts: "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₒₓₕₖₗₘₙₚₛₜ",
        ordinary: "0123456789+−=()aeoxhklmnpst",
        matched: 10,
        rise: -0.17,
    },
];

/// If `character` is a script that `face` has to imitate: the ordinary character, and its rise.
pub(super) fn imitation(face: &Face, character: char) -> Option<(char, f64)> {
    if character.is_ascii() {
        return None;
    }
    ROWS.iter().find_map(|row| {
        let mut pairs = row.scripts.chars().zip(row.ordinary.chars());
        let (_, ordinary) = pairs.find(|pair| pair.0 == character)?;
        let mut needed = row.scripts.chars().take(row.matched).chain([character]);
        (needed.any(|each| face.glyph(each).is_none())).then_some((ordinary, row.rise))
    })
}

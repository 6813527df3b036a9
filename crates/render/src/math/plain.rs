//! A formula as one would type it without TeX: `x²`, `Ω_m`, `(a + b)/2`.

use super::symbols::paired;
use super::{Accent, Atom, Body, spaces};

const RAISED: &str = "0⁰1¹2²3³4⁴5⁵6⁶7⁷8⁸9⁹+⁺−⁻=⁼(⁽)⁾";
const LOWERED: &str = "0₀1₁2₂3₃4₄5₅6₆7₇8₈9₉+₊−₋=₌(₍)₎";

pub(super) fn row(atoms: &[Atom], is_spaced: bool) -> String {
    let mut text = String::new();
    for (atom, space) in atoms.iter().zip(spaces(atoms, !is_spaced)) {
        if space > 0.0 && !text.ends_with(' ') {
            text.push(' ');
        }
        text += &body(&atom.body, is_spaced);
    }
    text
}

fn body(body: &Body, is_spaced: bool) -> String {
    let inner = |atoms: &[Atom]| row(atoms, is_spaced);
    match body {
        Body::Letters(letters, _) => letters.clone(),
        Body::Space(width) => String::from_iter((*width > 1.0).then_some(' ')),
        Body::Tall(sign, _) => sign.to_string(),
        Body::Group(atoms) => inner(atoms),
        Body::Scripts(scripts) | Body::Stacked(scripts) => {
            let below = script(scripts.below.as_deref(), LOWERED, '_');
            let above = script(scripts.above.as_deref(), RAISED, '^');
            inner(&scripts.base) + &scripts.marks + &below + &above
        }
        Body::Fraction(fraction) => {
            let [above, below] = [&fraction.above, &fraction.below].map(|it| bound(inner(it)));
            let between = if fraction.is_ruled { "/" } else { ", " };
            above + between + &below
        }
        Body::Root { index, radicand } => {
            script(Some(index), RAISED, '^') + "√" + &bound(inner(radicand))
        }
        Body::Accented(accent, base) => {
            let mark = match accent {
                Accent::Mark(_, mark) | Accent::Wide(_, mark) => *mark,
                Accent::Arrow => '\u{20d7}',
                Accent::Overline => '\u{305}',
                Accent::Underline => '\u{332}',
            };
            format!("{}{mark}", inner(base))
        }
        Body::Fenced(signs, inside) => {
            let [left, right] = signs.map(String::from_iter);
            left + &inner(inside) + &right
        }
    }
}

/// In Unicode's own small characters if it has them all, and otherwise after `sign`.
fn script(atoms: Option<&[Atom]>, forms: &str, sign: char) -> String {
    let text = row(atoms.unwrap_or_default(), false);
    let small: Option<String> = text.chars().map(|each| paired(forms, each)).collect();
    small.unwrap_or_else(|| format!("{sign}{}", bound(text)))
}

/// In brackets, unless it is one word or number.
fn bound(text: String) -> String {
    let is_part = |each: char| each.is_alphanumeric() || matches!(each, '.' | '∂');
    match text.chars().count() == 1 || text.chars().all(is_part) {
        true => text,
        false => format!("({text})"),
    }
}

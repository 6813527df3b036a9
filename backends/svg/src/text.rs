//! Text elements, and the style sheet that makes them come out as measured.

use std::collections::BTreeSet;

use epure_pen::font::{self, Face, Lettering, Run};
use epure_pen::kurbo::Affine;
use epure_pen::{Error, TextStyle};
use svg::Node;
use svg::node::Text;
use svg::node::element::{Element, Style};

use crate::data::decimal;

/// The family of `face`, and others for a reader that lacks it.
pub(crate) fn families(face: &Face) -> String {
    format!(
        "{}, Arial, Liberation Sans, Helvetica, sans-serif",
        family(face)
    )
}

/// The family's name as CSS wants it.
fn family(face: &Face) -> String {
    let is_safe = |each: &char| each.is_alphanumeric() || " -_.+".contains(*each);
    match face.family() {
        font::FAMILY => font::FAMILY.into(),
        name => format!("'{}'", String::from_iter(name.chars().filter(is_safe))),
    }
}

/// `text` without the characters that XML forbids.
pub(crate) fn xml_safe(text: &str) -> String {
    let is_forbidden = |each: char| each.is_control() || matches!(each, '\u{fffe}' | '\u{ffff}');
    text.replace(is_forbidden, "\u{fffd}")
}

/// The markup of one line of text.
pub(crate) fn markup(
    lettering: &mut Lettering,
    text: &str,
    style: &TextStyle,
    transform: Affine,
    page_height: f64,
) -> String {
    let runs = lettering.set(text, style);
    let mut element = Element::new("text");
    // Both the page and the glyphs have y down in SVG.
    let [a, b, c, d, x, y] = transform.as_coeffs();
    let (x, y) = (decimal(x, 2), decimal(page_height - y, 2));
    if [a, b, c, d] == [1.0, 0.0, 0.0, 1.0] {
        element.assign("x", x);
        element.assign("y", y);
    } else {
        let linear = [a, -b, -c, d].map(|factor| decimal(factor, 5)).join(" ");
        element.assign("transform", format!("matrix({linear} {x} {y})"));
    }
    element.assign("fill", style.color().to_string());
    let drawn = String::from_iter(runs.iter().flat_map(Run::characters).map(|it| it.0));
    // A screen reader would take an imitated 10⁻³ for a subtraction.
    let meaning = String::from_iter(runs.iter().map(Run::meaning));
    if runs.iter().any(|run| run.origin().y != 0.0) {
        element.assign("aria-label", xml_safe(&meaning));
    }
    // librsvg would also trim each span.
    if runs.len() > 1 || drawn.starts_with(' ') || drawn.contains("  ") {
        element.assign("xml:space", "preserve");
    }
    let regular = lettering.font().regular();
    if let [run] = runs.as_slice() {
        fill_with(&mut element, run, None, style, regular);
    } else {
        for (index, run) in runs.iter().enumerate() {
            let mut span = Element::new("tspan");
            let before = index.checked_sub(1).map(|index| &runs[index]);
            fill_with(&mut span, run, before, style, regular);
            element.append(span);
        }
    }
    // The crate puts each child on a line of its own, which would show as a space.
    element.to_string().replace('\n', "")
}

/// Gives an element the characters of `run` and its look.
fn fill_with(
    element: &mut Element,
    run: &Run,
    before: Option<&Run>,
    style: &TextStyle,
    regular: &Face,
) {
    let face = run.face();
    element.assign("font-size", decimal(run.size(), 3));
    if face.family() != regular.family() {
        element.assign("font-family", families(face));
    }
    // A reader imitates these itself where the face lacks them.
    if face.is_bold() || run.thickening().is_some() {
        element.assign("font-weight", "bold");
    }
    if face.is_italic() || style.is_italic() {
        element.assign("font-style", "italic");
    }
    let drop = before.map_or(0.0, |before| before.origin().y) - run.origin().y;
    if drop != 0.0 {
        element.assign("dy", decimal(drop, 3));
    }
    // A subset has no kerning of its own. Each shift comes before its character.
    let after = |run: &Run| Vec::from_iter(run.characters().map(|it| it.1 * run.size()));
    let mut shifts = after(run);
    shifts.pop();
    shifts.insert(0, before.and_then(|it| after(it).pop()).unwrap_or(0.0));
    while shifts.pop_if(|shift| *shift == 0.0).is_some() {}
    if !shifts.is_empty() {
        let shifts = Vec::from_iter(shifts.into_iter().map(|shift| decimal(shift, 3)));
        element.assign("dx", shifts.join(" "));
    }
    let characters = String::from_iter(run.characters().map(|it| it.0));
    element.append(Text::new(xml_safe(&characters)));
}

pub(crate) fn style_sheet(lettering: &Lettering) -> Result<Style, Error> {
    // Inkscape knows only the second way to turn kerning off.
    let rules = "text { font-kerning: none; font-feature-settings: 'kern' 0; \
        font-variant-ligatures: none; text-rendering: geometricPrecision }";
    let mut sheet = String::from(rules);
    for (face, characters) in lettering.faces() {
        sheet += &font_face(face, characters)?;
    }
    Ok(Style::new(sheet))
}

#[cfg(feature = "embed-font")]
fn font_face(face: &Face, characters: &BTreeSet<char>) -> Result<String, Error> {
    use base64::Engine;

    let file = face.subset(characters.iter().copied())?;
    Ok(format!(
        "\n@font-face {{ font-family: {}; font-weight: {};{} src: url(data:font/{};base64,{}) }}",
        family(face),
        if face.is_bold() { "bold" } else { "normal" },
        if face.is_italic() {
            " font-style: italic;"
        } else {
            ""
        },
        if face.has_cff() { "otf" } else { "ttf" },
        base64::engine::general_purpose::STANDARD.encode(file)
    ))
}

#[cfg(not(feature = "embed-font"))]
fn font_face(_: &Face, _: &BTreeSet<char>) -> Result<String, Error> {
    Ok(String::new())
}

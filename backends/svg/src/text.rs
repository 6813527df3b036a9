//! Text elements, and the style sheet that makes them come out as measured.

use std::collections::BTreeSet;

use epure_pen::kurbo::Affine;
use epure_pen::{Error, TextStyle, font};
use svg::Node;
use svg::node::element::{Element, Style};

use crate::data::decimal;

pub(crate) fn families() -> String {
    format!(
        "{}, Arial, Liberation Sans, Helvetica, sans-serif",
        font::FAMILY
    )
}

/// `text` without the characters that XML forbids.
pub(crate) fn xml_safe(text: &str) -> String {
    let is_forbidden = |each: char| each.is_control() || matches!(each, '\u{fffe}' | '\u{ffff}');
    text.replace(is_forbidden, "\u{fffd}")
}

/// The characters written so far, in the regular and the bold face.
#[derive(Debug, Default)]
pub(crate) struct Lettering([BTreeSet<char>; 2]);

impl Lettering {
    pub(crate) fn element(
        &mut self,
        text: &str,
        style: &TextStyle,
        transform: Affine,
        page_height: f64,
    ) -> Element {
        let text = font::printable(text, style);
        self.0[usize::from(style.is_bold())].extend(text.chars());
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
        element.assign("font-size", decimal(style.size(), 3));
        if style.is_bold() {
            element.assign("font-weight", "bold");
        }
        if text.starts_with(' ') || text.contains("  ") {
            element.assign("xml:space", "preserve");
        }
        element.append(svg::node::Text::new(text));
        element
    }

    pub(crate) fn style_sheet(&self) -> Result<Style, Error> {
        let rules = "text { font-kerning: none; font-variant-ligatures: none; \
            text-rendering: geometricPrecision }";
        let mut sheet = String::from(rules);
        for (characters, bold) in self.0.iter().zip([false, true]) {
            if !characters.is_empty() {
                sheet += &font_face(characters, bold)?;
            }
        }
        Ok(Style::new(sheet))
    }
}

#[cfg(feature = "embed-font")]
fn font_face(characters: &BTreeSet<char>, bold: bool) -> Result<String, Error> {
    use base64::Engine;

    let file = font::subset(characters.iter().copied(), bold)?;
    Ok(format!(
        "\n@font-face {{ font-family: {}; font-weight: {}; src: url(data:font/ttf;base64,{}) }}",
        font::FAMILY,
        if bold { "bold" } else { "normal" },
        base64::engine::general_purpose::STANDARD.encode(file)
    ))
}

#[cfg(not(feature = "embed-font"))]
fn font_face(_: &BTreeSet<char>, _: bool) -> Result<String, Error> {
    Ok(String::new())
}

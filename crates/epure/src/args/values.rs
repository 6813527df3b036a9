//! Parsers for the values of flags. Give a flag that may be negative `allow_hyphen_values`.

use epure_pen::Color;
use epure_pen::kurbo::Size;

/// The value of `--extent` or `--window`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Extent {
    pub x: [f64; 2],
    pub y: [f64; 2],
}

/// Any number, infinite or NaN too, also with a typographer's minus.
pub fn number(text: &str) -> Result<f64, String> {
    let number = text.trim().replace('\u{2212}', "-").parse();
    number.map_err(|_| format!("{text:?} is not a number"))
}

pub fn finite(text: &str) -> Result<f64, String> {
    let number = Some(number(text)?).filter(|number| number.is_finite());
    number.ok_or_else(|| format!("{text:?} is not a finite number"))
}

pub fn positive(text: &str) -> Result<f64, String> {
    let number = Some(finite(text)?).filter(|number| *number > 0.0);
    number.ok_or_else(|| "it must be more than 0".into())
}

/// `X0,X1,Y0,Y1`.
pub fn extent(text: &str) -> Result<Extent, String> {
    match text.split(',').map(finite).collect::<Result<Vec<_>, _>>()?[..] {
        [x0, x1, y0, y1] if x0 != x1 && y0 != y1 => Ok(Extent {
            x: [x0, x1],
            y: [y0, y1],
        }),
        [_, _, _, _] => Err("it has no area; the order is X0,X1,Y0,Y1".into()),
        _ => Err("give four numbers, X0,X1,Y0,Y1".into()),
    }
}

fn sides(text: &str) -> Option<(&str, &str)> {
    text.split_once(['x', 'X', '×'])
}

/// `WxH`: columns and rows, at least two of each.
pub fn size(text: &str) -> Result<[usize; 2], String> {
    let count = |text: &str| text.trim().parse().ok().filter(|&count| count >= 2);
    sides(text)
        .and_then(|(columns, rows)| Some([count(columns)?, count(rows)?]))
        .ok_or_else(|| "give the columns and rows, at least 2 of each, as in 200x150".into())
}

/// `RRGGBB`, with or without `#`.
pub fn color(text: &str) -> Result<Color, String> {
    let digits = text.strip_prefix('#').unwrap_or(text);
    match u32::from_str_radix(digits, 16).map(u32::to_be_bytes) {
        Ok([_, red, green, blue]) if digits.len() == 6 && !digits.starts_with('+') => {
            Ok(Color::rgb(red, green, blue))
        }
        _ => Err("give six hexadecimal digits, as in ff8800".into()),
    }
}

const PAPERS: [(&str, Size); 8] = [
    ("a0", Size::new(841.0, 1189.0)),
    ("a1", Size::new(594.0, 841.0)),
    ("a2", Size::new(420.0, 594.0)),
    ("a3", Size::new(297.0, 420.0)),
    ("a4", Size::new(210.0, 297.0)),
    ("a5", Size::new(148.0, 210.0)),
    ("letter", Size::new(215.9, 279.4)),
    ("tabloid", Size::new(279.4, 431.8)),
];

/// A paper's name, which `-landscape` may follow, or `WxH` in millimetres.
pub fn page(text: &str) -> Result<Size, String> {
    let text = text.to_lowercase();
    let name = text.strip_suffix("-landscape").unwrap_or(&text);
    if let Some(&(_, paper)) = PAPERS.iter().find(|(known, _)| *known == name) {
        let turned = Size::new(paper.height, paper.width);
        return Ok(if name == text { paper } else { turned });
    }
    let (width, height) = sides(text.trim_end_matches("mm")).ok_or(
        "give a0 to a5, letter or tabloid (add -landscape to turn it), or millimetres, as in 85x60",
    )?;
    let page = Size::new(finite(width)?, finite(height)?);
    epure_pen::backend::check_page(page).map_err(|error| error.to_string())?;
    Ok(page)
}

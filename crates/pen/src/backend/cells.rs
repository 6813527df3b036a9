//! Lettering in fixed-pitch cells, as legacy devices set it.

use kurbo::Affine;

use crate::{Error, Pen, TextStyle};

/// Writes `text` as a device with character cells `pitch` millimetres wide would: for readers of
/// old plot files, whose layout relies on such cells.
///
/// Each word is fitted to its own cells, so that columns line up and words stay words.
pub fn fixed_pitch_text(
    pen: &mut dyn Pen,
    text: &str,
    pitch: f64,
    style: &TextStyle,
    transform: Affine,
) -> Result<(), Error> {
    // A word of narrow letters is spread no wider than digits are, and centred in its cells.
    let widest = pitch / pen.measure("0", style)?.width();
    let mut column = 0.0;
    for word in text.split(' ') {
        let cells = word.chars().count() as f64;
        let natural = pen.measure(word, style)?.width();
        if natural > 0.0 {
            let stretch = (cells * pitch / natural).min(widest);
            // A cell has its blank on the right, where a font has half of it on either side.
            let start = (column + cells / 2.0 - 0.1) * pitch - natural * stretch / 2.0;
            pen.text(
                word,
                style,
                transform * Affine::new([stretch, 0.0, 0.0, 1.0, start, 0.0]),
            )?;
        }
        column += cells + 1.0;
    }
    Ok(())
}

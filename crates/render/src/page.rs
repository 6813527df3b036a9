//! The height of a page whose width is given.

use kurbo::Size;

/// A page may be this much larger than its drawing, in millimetres, and not show a blank band.
const SLACK: f64 = 1.0;

/// The longest side that a back end takes, in millimetres.
pub(crate) const TALLEST: f64 = 5000.0;

/// The page of this `width` that a drawing of fixed shape fills. `needed` tells how much of a page
/// the drawing takes, with its border.
///
/// Type and borders depend on the page, so each guess is laid out and corrected.
pub(crate) fn of_width(width: f64, needed: impl Fn(Size) -> Option<Size>) -> Size {
    let mut page = Size::new(width, TALLEST);
    let mut best = (f64::INFINITY, Size::new(width, width));
    for _ in 0..10 {
        let Some(taken) = needed(page) else {
            page.height = (1.2 * page.height).ceil().min(TALLEST);
            continue;
        };
        let blank = page - taken;
        if blank.max_side() < best.0 {
            best = (blank.max_side(), page);
        }
        let height = match blank.width > blank.height {
            _ if blank.max_side() <= SLACK => break,
            true => page.height + blank.width * taken.height / taken.width,
            false => taken.height,
        };
        page.height = height.ceil().min(TALLEST);
    }
    best.1
}

//! Fits hulls and views to a page: their scale, their size of type, and the page itself.

use kurbo::{Rect, Size};

use crate::Error;
use crate::theme::Theme;

/// Halvings of the range of scales: enough to fill any page to a hundredth of a millimetre.
const ROUNDS: usize = 18;

/// The largest scale, of an em at least, at which a drawing's `size` is within `room`.
pub(crate) fn largest_scale(
    theme: &Theme,
    room: Size,
    size: impl Fn(f64) -> Result<Size, Error>,
) -> Result<Option<f64>, Error> {
    let (mut best, mut low, mut high) = (None, theme.em, room.max_side());
    if !(room.is_finite() && room.min_side() > low) {
        return Ok(None);
    }
    for _ in 0..ROUNDS {
        let scale = low.midpoint(high);
        let size = size(scale)?;
        if size.width <= room.width && size.height <= room.height {
            (best, low) = (Some(scale), scale);
        } else {
            high = scale;
        }
    }
    Ok(best)
}

/// The layout that `fit` gives with its scale, in smaller type if text would crowd out the picture
/// and no `text_size` was asked for.
pub(crate) fn in_fitting_type<L>(
    mut theme: Theme,
    text_size: Option<f64>,
    area: Rect,
    fit: impl Fn(&Theme) -> Result<Option<(f64, L)>, Error>,
) -> Result<L, Error> {
    loop {
        match (fit(&theme)?, theme.smaller()) {
            (Some((scale, layout)), smaller)
                if smaller.is_none() || text_size.is_some() || scale >= 5.0 * theme.em =>
            {
                return Ok(layout);
            }
            (_, Some(smaller)) => theme = smaller,
            _ => {
                let Size { width, height } = area.size();
                return Err(Error::NoRoom { width, height });
            }
        }
    }
}

/// `limit`, trimmed to what a drawing `needs` of it with the type and the border of some page.
pub(crate) fn trimmed(limit: Size, needs: impl Fn(Size) -> Option<Size>) -> Size {
    // Sizes of type and margins depend on the page, so the second round corrects the first.
    (0..2).fold(limit, |page, _| {
        needs(page).map_or(page, |it| it.ceil().clamp(Size::ZERO, limit))
    })
}

//! Maps at a stated scale.

use kurbo::{Rect, Size};

use super::key::Side;
use super::surround::Surround;
use super::window::window;
use super::{MAX_SIDE, Map};
use crate::Error;
use crate::numbers::Decimal;
use crate::text::Ruler;
use crate::theme::Theme;

#[derive(Debug, Clone, Copy)]
pub(super) struct TrueScale {
    denominator: f64,
    metres_per_unit: [f64; 2],
}

impl TrueScale {
    pub fn frame(self, window: Rect) -> Size {
        let [x, y] = self
            .metres_per_unit
            .map(|it| 1000.0 * it / self.denominator);
        Size::new(window.width() * x, window.height() * y)
    }

    /// As "1:25,000".
    pub fn name(self) -> String {
        let number = format!("{}", Decimal::rounded(self.denominator, 12).value());
        let (whole, fraction) = number.split_at(number.find('.').unwrap_or(number.len()));
        let mut name = String::from("1:");
        for (index, digit) in whole.chars().enumerate() {
            name.extend((index > 0 && (whole.len() - index) % 3 == 0).then_some(','));
            name.push(digit);
        }
        name + fraction
    }
}

impl Map<'_> {
    /// Draws at exactly 1 to `denominator`, and says so below the frame. One unit along x, and one
    /// along y, are `metres_per_unit` on the ground. A page that is too small is then an error,
    /// which gives one that would do.
    pub fn with_true_scale(mut self, denominator: f64, metres_per_unit: [f64; 2]) -> Self {
        self.true_scale = Some(TrueScale {
            denominator,
            metres_per_unit,
        });
        self
    }

    /// The size of the frame, if the scale is stated.
    pub(super) fn true_frame(&self) -> Result<Option<Size>, Error> {
        let Some(scale) = self.true_scale else {
            return Ok(None);
        };
        let frame = scale.frame(window(self)?);
        let [width, height] = [frame.width, frame.height].map(|it| Decimal::rounded(it, 3).short());
        match frame.is_finite() && frame.min_side() >= 1.0 && frame.max_side() <= 0.9 * MAX_SIDE {
            true if self.is_log().contains(&true) => Err(Error::Parameter(
                "a map on logarithmic axes has no one scale".into(),
            )),
            true => Ok(Some(frame)),
            false => Err(Error::Parameter(format!(
                "at this scale the map would be {width} x {height} mm, and a side must be from 1 to {} mm",
                0.9 * MAX_SIDE
            ))),
        }
    }

    /// The least page that holds the map, if the scale is stated.
    pub(super) fn true_page(&self, ruler: Ruler<'_>) -> Result<Option<Size>, Error> {
        let Some(frame) = self.true_frame()? else {
            return Ok(None);
        };
        // Type, borders and the breaks in long texts all depend on the page.
        let mut page = frame + Size::new(30.0, 20.0);
        for round in 0..8 {
            let theme = Theme::new(ruler.0.device(), page, self.text_size);
            let border = 2.0 * theme.margin(page);
            let limit = page - Size::new(border, border);
            let layout = Surround::new(self, ruler, &theme, limit)?.dress(frame, Side::Right)?;
            let needed = (layout.bounds().size() + Size::new(border, border)).ceil();
            match round {
                0 | 1 => page = needed,
                _ if page.max(needed) == page => break,
                _ => page = page.max(needed),
            }
        }
        Ok(Some(page))
    }
}

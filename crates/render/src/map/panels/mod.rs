//! Several maps as one lettered figure.

mod arrangement;
mod grid;

use epure_pen::Pen;
use kurbo::{Rect, Size};

use self::arrangement::Arrangement;
use super::Map;
use crate::sketch::adapted;
use crate::text::{Ruler, estimator};
use crate::{Error, Panel, Text, page};

/// [`Map`]s in rows, as a journal prints them: lettered, in one size of type, with their frames in
/// line and as large as their shapes allow, and if asked with one key for all.
///
/// A [`Figure`](crate::Figure) takes any kind of panel, in cells of one size.
///
/// ```
/// use epure_iso::{Grid, Levels};
/// use epure_pen::{Device, Pen, Recorder, kurbo::Size};
/// use epure_render::map::{ContourLayer, Map, Panels};
///
/// let levels = Levels::list([2.0, 4.0, 6.0]);
/// let before = Grid::new(&[1.0, 3.0, 2.0, 5.0][..], 2, 2)?.contours(&levels)?;
/// let after = Grid::new(&[3.0, 5.0, 4.0, 7.0][..], 2, 2)?.contours(&levels)?;
/// let mut panels = Panels::new().with_shared_key(true);
/// for (title, contours) in [("Before", &before), ("After", &after)] {
///     let bands = ContourLayer::new(contours).with_fill(true);
///     panels = panels.with_map(Map::new().with_title(title).with_layer(bands));
/// }
/// let page = panels.fit_page(Size::new(180.0, 230.0));
/// panels.draw(&mut Recorder::new(Device::new(page, 0.025)))?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Panels<'a> {
    maps: Vec<Map<'a>>,
    title: Text,
    columns: Option<usize>,
    has_shared_key: bool,
    is_unlettered: bool,
}

impl<'a> Panels<'a> {
    /// With no map yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a map, to the right of the last one or at the start of the next row. The first that has
    /// a [size of text](Map::with_text_size) sets that of all.
    pub fn with_map(mut self, map: Map<'a>) -> Self {
        self.maps.push(map);
        self
    }

    /// Sets the title above them all.
    pub fn with_title(mut self, title: impl Into<Text>) -> Self {
        self.title = title.into();
        self
    }

    /// Sets how many maps make a row. By default that is what makes the whole about square,
    /// unless the page is too narrow for that, or has a shape that suits another number much better.
    pub fn with_columns(mut self, columns: usize) -> Self {
        self.columns = Some(columns.max(1));
        self
    }

    /// Sets whether one key serves all, in which what several maps have alike stands once. Their
    /// colour bars are alike if they [list](epure_iso::Levels::list) the same levels and have the
    /// same colours.
    pub fn with_shared_key(mut self, shared: bool) -> Self {
        self.has_shared_key = shared;
        self
    }

    /// Sets whether several maps are lettered a, b and so on, as they are by default.
    pub fn with_letters(mut self, letters: bool) -> Self {
        self.is_unlettered = !letters;
        self
    }

    /// The letter of the map at this place, from 0: a to z, and then aa.
    pub fn letter(index: usize) -> String {
        let before = (index / 26).checked_sub(1).map(Self::letter);
        format!(
            "{}{}",
            before.unwrap_or_default(),
            char::from(b'a' + (index % 26) as u8)
        )
    }

    /// The page that the maps fill: `limit`, trimmed, or at a true scale as large as that takes.
    pub fn fit_page(&self, limit: Size) -> Size {
        self.fit_page_with(limit, &estimator(limit))
    }

    /// As [`fit_page`](Self::fit_page), with the text as `pen` measures it.
    pub fn fit_page_with(&self, limit: Size, pen: &dyn Pen) -> Size {
        match Arrangement::new(self, Ruler(pen), limit.to_rect(), false) {
            Ok(arrangement) => {
                let needed = arrangement.page();
                // A strip too narrow to matter is kept, so that the width stays a round one.
                let is_full = limit.width - needed.width < 1.5;
                Size::new(
                    if is_full { limit.width } else { needed.width },
                    needed.height,
                )
            }
            Err(Error::PageTooSmall { needed, .. }) => needed,
            Err(_) => limit,
        }
    }

    /// The page of this width that the maps fill, with their text as `pen` measures it.
    pub fn fit_width(&self, width: f64, pen: &mut dyn Pen) -> Size {
        let area = Size::new(width, page::TALLEST).to_rect();
        let page = adapted(pen, |pen| {
            Ok(Arrangement::new(self, Ruler(pen), area, false)?.page())
        });
        Size::new(width, page.map_or(width, |it| it.height))
    }

    /// Draws on the whole of the pen's page, and leaves the pen unfinished.
    ///
    /// # Errors
    /// If the pen fails, a map cannot be drawn, or the page is too small.
    pub fn draw(&self, pen: &mut dyn Pen) -> Result<(), Error> {
        let page = pen.device().page();
        self.draw_in(pen, page.to_rect())
    }
}

impl Panel for Panels<'_> {
    fn draw_in(&self, pen: &mut dyn Pen, area: Rect) -> Result<(), Error> {
        adapted(pen, |pen| {
            Arrangement::new(self, Ruler(pen), area, true)?.draw(self, pen)
        })
    }
}

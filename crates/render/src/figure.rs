//! Several panels on a page, and several pages.

use std::fmt::Debug;

use epure_pen::Pen;
use kurbo::{Insets, Rect, Size};

use crate::sketch::{Sketch, adapted};
use crate::text::Ruler;
use crate::theme::Theme;
use crate::{Error, Text};

/// The millimetres between rows that have been closed up, beyond the panels' own borders.
const ROW_GAP: f64 = 3.0;

/// A drawing that lays itself out within any rectangle of a page.
pub trait Panel: Debug {
    /// Draws within `area`, given in the pen's millimetres, and leaves the pen unfinished.
    ///
    /// # Errors
    /// If the pen fails, or the drawing does not fit.
    fn draw_in(&self, pen: &mut dyn Pen, area: Rect) -> Result<(), Error>;

    /// How much room its text takes on each side of its frame, when drawn within `area`. A
    /// [`Figure`] asks this to line frames up. By default a panel has no frame.
    ///
    /// # Errors
    /// As for [`draw_in`](Self::draw_in).
    fn margins(&self, pen: &mut dyn Pen, area: Rect) -> Result<Option<Insets>, Error> {
        let _ = (pen, area);
        Ok(None)
    }

    /// How much of the height of `area` it needs when [aligned](Self::draw_aligned) to these
    /// margins. A [`Figure`] asks this to close its rows up. By default a panel needs it all.
    ///
    /// # Errors
    /// As for [`draw_in`](Self::draw_in).
    fn height(&self, pen: &mut dyn Pen, area: Rect, margins: Insets) -> Result<f64, Error> {
        let _ = (pen, margins);
        Ok(area.height())
    }

    /// Draws within `area`, with at least these [`margins`](Self::margins) if it has a frame.
    ///
    /// # Errors
    /// As for [`draw_in`](Self::draw_in).
    fn draw_aligned(&self, pen: &mut dyn Pen, area: Rect, margins: Insets) -> Result<(), Error> {
        let _ = margins;
        self.draw_in(pen, area)
    }
}

impl<P: Panel + ?Sized> Panel for &P {
    fn draw_in(&self, pen: &mut dyn Pen, area: Rect) -> Result<(), Error> {
        (**self).draw_in(pen, area)
    }

    fn margins(&self, pen: &mut dyn Pen, area: Rect) -> Result<Option<Insets>, Error> {
        (**self).margins(pen, area)
    }

    fn height(&self, pen: &mut dyn Pen, area: Rect, margins: Insets) -> Result<f64, Error> {
        (**self).height(pen, area, margins)
    }

    fn draw_aligned(&self, pen: &mut dyn Pen, area: Rect, margins: Insets) -> Result<(), Error> {
        (**self).draw_aligned(pen, area, margins)
    }
}

/// [`Panel`]s in rows, under one title, on as many pages as they need.
///
/// The frames of the maps on a page line up. A figure is itself a panel, so figures nest.
#[derive(Debug, Default)]
#[must_use]
pub struct Figure<'a> {
    panels: Vec<Box<dyn Panel + 'a>>,
    title: Text,
    columns: Option<usize>,
    rows: Option<usize>,
}

impl<'a> Figure<'a> {
    /// A figure with no panel yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a panel, to the right of the last one or at the start of the next row.
    pub fn with_panel(mut self, panel: impl Panel + 'a) -> Self {
        self.panels.push(Box::new(panel));
        self
    }

    /// Sets the title at the top of every page.
    pub fn with_title(self, title: impl Into<String>) -> Self {
        self.with_rich_title(title.into())
    }

    /// As [`with_title`](Self::with_title), for [`Text`] that may hold mathematics.
    pub fn with_rich_title(mut self, title: impl Into<Text>) -> Self {
        self.title = title.into();
        self
    }

    /// Sets how many panels make a row. By default they are kept as near square as can be.
    pub fn with_columns(mut self, columns: usize) -> Self {
        self.columns = Some(columns.max(1));
        self
    }

    /// Sets how many rows make a page; further rows go on further pages. By default there is one
    /// page.
    pub fn with_rows(mut self, rows: usize) -> Self {
        self.rows = Some(rows.max(1));
        self
    }

    /// Draws on the whole of the pen's page, and leaves the pen unfinished.
    ///
    /// # Errors
    /// If the pen fails or has no further page, or a panel does not fit.
    pub fn draw(&self, pen: &mut dyn Pen) -> Result<(), Error> {
        let page = pen.device().page();
        self.draw_in(pen, page.to_rect())
    }

    /// The numbers of columns and rows on a page.
    fn grid(&self, area: Size) -> [usize; 2] {
        let count = self.panels.len().max(1);
        let rows = |columns: usize| self.rows.unwrap_or(count.div_ceil(columns));
        let side = |&columns: &usize| {
            (area.width / columns as f64).min(area.height / rows(columns) as f64)
        };
        let columns = self.columns.unwrap_or_else(|| match self.rows {
            Some(rows) => ((rows as f64 * area.width / area.height).round() as usize).max(1),
            None => (1..=count)
                .max_by(|a, b| side(a).total_cmp(&side(b)))
                .unwrap_or(1),
        });
        [columns, rows(columns)]
    }

    /// The title at the top of `area`, and what is left of that for the panels.
    fn heading(&self, pen: &mut dyn Pen, area: Rect) -> Result<(Sketch, Rect), Error> {
        let theme = Theme::new(pen.device(), area.size(), None);
        let mut rest = area.inset(1.0 - theme.margin(area.size()));
        adapted(pen, |pen| {
            let lines = Ruler(pen).title(&self.title, &theme, rest.width() - 2.0)?;
            let title = Sketch::from_iter(lines).moved((rest.center().x, 0.0));
            let title = title.below(rest.y1 - 1.0);
            if !title.is_empty() {
                rest.y1 = title.bounds().y0 - 0.4 * theme.em;
            }
            if title.bounds().width() > rest.width() || rest.width() <= 0.0 || rest.height() <= 0.0
            {
                let Size { width, height } = area.size();
                return Err(Error::NoRoom { width, height });
            }
            Ok((title, rest))
        })
    }

    /// Draws one page: the title and the rows, kept together in the middle of `area`.
    fn draw_page(
        &self,
        pen: &mut dyn Pen,
        area: Rect,
        panels: &[Box<dyn Panel + 'a>],
    ) -> Result<(), Error> {
        let (title, rest) = self.heading(pen, area)?;
        let [columns, rows] = self.grid(rest.size());
        let cell = Size::new(rest.width() / columns as f64, rest.height() / rows as f64);
        let gutter = if columns > 1 { 0.012 * cell.width } else { 0.0 };
        let first = Rect::from_origin_size(rest.origin(), cell).inflate(-gutter, 0.0);
        let mut widest = Rect::ZERO;
        for panel in panels {
            widest = widest.union(Rect::ZERO + panel.margins(pen, first)?.unwrap_or_default());
        }
        let margins = widest - Rect::ZERO;

        // The pages of a series keep their panels in the same places.
        let mut height = cell.height;
        if panels.len() == self.panels.len() && !panels.is_empty() {
            let mut tallest = 0.0_f64;
            for panel in panels {
                tallest = tallest.max(panel.height(pen, first, margins)?);
            }
            height = height.min(tallest + ROW_GAP);
        }
        let drop = (cell.height - height) * rows as f64 / 2.0;
        let title = title.moved((0.0, -drop));
        adapted(pen, |pen| title.draw(pen, "Title"))?;
        for (index, panel) in panels.iter().enumerate() {
            let x = first.x0 + (index % columns) as f64 * cell.width;
            let y = rest.y1 - drop - (index / columns + 1) as f64 * height;
            let place = Rect::from_origin_size((x, y), (first.width(), height));
            panel.draw_aligned(pen, place, margins)?;
        }
        Ok(())
    }
}

impl Panel for Figure<'_> {
    fn draw_in(&self, pen: &mut dyn Pen, area: Rect) -> Result<(), Error> {
        let [columns, rows] = self.grid(self.heading(pen, area)?.1.size());
        let mut pages = self.panels.chunks(columns.saturating_mul(rows));
        let first = self.draw_page(pen, area, pages.next().unwrap_or_default());
        let drawn = first.and_then(|()| {
            pages.try_for_each(|panels| {
                pen.new_page()?;
                self.draw_page(pen, area, panels)
            })
        });
        // The caller chose the size of the whole, not that of a panel.
        let Size { width, height } = area.size();
        drawn.map_err(|error| match error {
            Error::NoRoom { .. } => Error::NoRoom { width, height },
            other => other,
        })
    }
}

//! Keeps the pen's pages and clip in step with the plotter's, and counts what is drawn.

use epure_pen::kurbo::{Rect, Shape};
use epure_pen::{Error, FillRule, Pen};

use super::{MAX_HATCH_LINES, MAX_PAGES, MAX_POINTS};

/// Pages and clips are opened only when something is drawn, so none is left empty.
#[derive(Clone, Debug, Default)]
pub(super) struct Pager {
    pages: usize,
    /// Whether the last of those pages is still in the plotter.
    loaded: bool,
    /// The clip that is open on the pen.
    clip: Option<Rect>,
    points: usize,
    hatch_lines: usize,
}

impl Pager {
    pub(super) fn is_used(&self) -> bool {
        self.pages > 0
    }

    pub(super) fn pages_ended(&self) -> usize {
        self.pages - usize::from(self.loaded)
    }

    /// Makes the pen ready for a shape of so many `points`, within `window`.
    pub(super) fn prepare(
        &mut self,
        points: usize,
        window: Option<Rect>,
        pen: &mut dyn Pen,
    ) -> Result<(), Error> {
        if !self.loaded {
            if self.pages == MAX_PAGES {
                return Err(Error::Limit(format!(
                    "the plot has more than {MAX_PAGES} pages; split it"
                )));
            }
            if self.pages > 0 {
                pen.new_page()?;
            }
            *self = Self {
                pages: self.pages + 1,
                loaded: true,
                ..Self::default()
            };
        }
        self.count_points(points)?;
        if self.clip != window {
            self.unclip(pen)?;
            if let Some(window) = window {
                pen.begin_clip(window.to_path(0.0).elements(), FillRule::EvenOdd)?;
            }
            self.clip = window;
        }
        Ok(())
    }

    pub(super) fn count_points(&mut self, points: usize) -> Result<(), Error> {
        self.points += points;
        if self.points > MAX_POINTS {
            return Err(Error::Limit(format!(
                "a page has more than {MAX_POINTS} points; split the plot"
            )));
        }
        Ok(())
    }

    pub(super) fn count_hatch_lines(&mut self, lines: f64) -> Result<(), Error> {
        self.hatch_lines = self.hatch_lines.saturating_add(lines as usize);
        if self.hatch_lines > MAX_HATCH_LINES {
            return Err(Error::Limit(format!(
                "a page has more than {MAX_HATCH_LINES} hatch lines; widen the spacing that FT gives"
            )));
        }
        Ok(())
    }

    pub(super) fn unclip(&mut self, pen: &mut dyn Pen) -> Result<(), Error> {
        self.clip.take().map_or(Ok(()), |_| pen.end_clip())
    }

    pub(super) fn eject(&mut self, pen: &mut dyn Pen) -> Result<(), Error> {
        self.loaded = false;
        self.unclip(pen)
    }
}

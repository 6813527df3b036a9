//! The pages that wait to be saved, in bounded memory.

use std::collections::VecDeque;

use epure_formats::note::grouped;
use epure_pen::Pen;
use epure_pen::kurbo::Size;
use epure_tek4014::SCREEN;
use epure_terminal::{MAX_MARKS, Page};

use crate::job::Run;
use crate::output::Drawing;
use crate::{Error, Note};

/// Millimetres round the screen.
const MARGIN: f64 = 5.0;
pub(super) const PAGE: Size = Size::new(SCREEN.width + 2.0 * MARGIN, SCREEN.height + 2.0 * MARGIN);

const MOST_PAGES: usize = 1000;
const MOST_MARKS: usize = 2 * MAX_MARKS;

/// The latest pages.
#[derive(Debug, Default)]
pub(super) struct Pages {
    kept: VecDeque<Page>,
    marks: usize,
    dropped: usize,
}

impl Pages {
    pub fn add(&mut self, page: Page) {
        self.marks += page.marks();
        self.kept.push_back(page);
        while self.kept.len() > MOST_PAGES || self.marks > MOST_MARKS {
            self.marks -= self.kept.pop_front().map_or(0, |oldest| oldest.marks());
            self.dropped += 1;
        }
    }

    /// Draws them in each output.
    pub fn save(&self, run: &mut Run<'_>) -> Result<(), Error> {
        if self.kept.is_empty() {
            return Err(Error::data(
                "nothing was stored on the screen, so there is no page to save",
            ));
        }
        if self.dropped > 0 {
            let [dropped, kept] = [self.dropped, self.kept.len()].map(grouped);
            let text = format!(
                "there was no room for the first {dropped} pages; the last {kept} are saved"
            );
            run.note(Note::new("pages-dropped", text).with_fact("pages", self.dropped));
        }
        if self.kept.iter().any(Page::is_cut) {
            let most = grouped(MAX_MARKS);
            let text =
                format!("a page reached {most} vectors, dots and characters, and lost its oldest");
            run.note(Note::new("page-cut", text));
        }
        let draw = &|index: usize, pen: &mut dyn Pen| {
            let page = pen.device().page();
            // A plotter's or a tube's page is already within its margins.
            let margin = match pen.device().nib() {
                Some(_) if page != PAGE => 0.0,
                _ => MARGIN.min(page.min_side() / 20.0),
            };
            Ok(self.kept[index].draw(page.to_rect().inset(-margin), pen)?)
        };
        run.draw(&Drawing {
            pages: self.kept.len(),
            ..Drawing::one_page(None, PAGE, draw)
        })
    }
}

//! What the tube has stored since it was last erased.

use std::collections::HashSet;

use epure_pen::kurbo::Rect;
use epure_pen::{Error, Pen};
use epure_tek4014::Mark;

/// The most vectors, dots and characters that a [`Page`] keeps: 24 MB of them.
pub const MAX_MARKS: usize = 2_000_000;

/// The stored picture, as vectors, dots and characters.
///
/// On reaching [`MAX_MARKS`] it forgets what was drawn over itself, and then if need be the oldest.
#[derive(Clone, Debug, Default)]
pub struct Page {
    pub(crate) marks: Vec<Mark>,
    is_cut: bool,
}

impl Page {
    /// How many vectors, dots and characters it has.
    pub fn marks(&self) -> usize {
        self.marks.len()
    }

    /// Whether nothing shows on it.
    pub fn is_blank(&self) -> bool {
        self.marks.iter().all(Mark::is_blank)
    }

    /// Whether some of the picture has been forgotten.
    pub fn is_cut(&self) -> bool {
        self.is_cut
    }

    /// Draws the screen as large as fits in `frame`, on a pen that takes text and line styles. The
    /// adapter of `epure-render` supplies both.
    ///
    /// # Errors
    /// Those of the pen.
    pub fn draw(&self, frame: Rect, pen: &mut dyn Pen) -> Result<(), Error> {
        Mark::draw_all(&self.marks, frame, pen)
    }

    /// Leaves it at most three quarters full.
    pub(crate) fn make_room(&mut self) {
        let hasher = foldhash::fast::RandomState::default();
        let mut seen = HashSet::with_capacity_and_hasher(self.marks.len(), hasher);
        self.marks.retain(|&mark| seen.insert(mark));
        let excess = self.marks.len().saturating_sub(MAX_MARKS / 4 * 3);
        self.marks.drain(..excess);
        self.is_cut |= excess > 0;
    }
}

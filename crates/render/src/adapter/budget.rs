//! Bounds the work that a few calls can ask for.

use epure_pen::Error;

/// The most dashes and hatch lines that the adapter makes for one page.
pub const MAX_PIECES: usize = 4_000_000;

/// The dashes and hatch lines made so far for this page.
#[derive(Debug, Default)]
pub(super) struct Budget {
    spent: f64,
}

impl Budget {
    /// Call it before making the pieces.
    pub(super) fn spend(&mut self, pieces: f64) -> Result<(), Error> {
        if self.spent + pieces > MAX_PIECES as f64 {
            return Err(Error::Limit(format!(
                "the page needs more than {MAX_PIECES} dashes and hatch lines; space them wider"
            )));
        }
        self.spent += pieces;
        Ok(())
    }
}

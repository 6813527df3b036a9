//! What the beam writes, in the terminal's own terms.

use epure_pen::kurbo::Rect;
use epure_pen::{Error, Pen};

use crate::codes::Address;
use crate::painter::Painter;

/// One vector, dot or character, as a [`Decoder`](crate::Decoder) gives it. It takes 12 bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Mark {
    pub(crate) at: Address,
    pub(crate) shape: Shape,
    pub(crate) beam: Beam,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    /// `style` is an index of `LINE_STYLES`.
    Vector { to: Address, style: u8 },
    /// From 1 to [`BRIGHTEST`].
    Dot { brightness: u8 },
    /// `size` is an index of `CELLS`.
    Letter { code: u8, size: u8 },
}

/// The steps of brightness that a special point has.
pub(crate) const BRIGHTEST: u8 = 56;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Beam {
    #[default]
    Focused,
    Defocused,
    /// Too weak for the tube to store.
    WriteThrough,
}

impl Mark {
    /// Whether it stays on the screen. One in write-through shows only for a moment.
    pub fn is_stored(&self) -> bool {
        self.beam != Beam::WriteThrough
    }

    /// Whether it is a character.
    pub fn is_letter(&self) -> bool {
        matches!(self.shape, Shape::Letter { .. })
    }

    /// Whether it is a space, which shows nothing.
    pub fn is_blank(&self) -> bool {
        matches!(self.shape, Shape::Letter { code: b' ', .. })
    }

    /// Draws `marks`, stored or not, with the screen as large as fits in `frame`. Vectors that meet
    /// become lines, and characters words. The pen must take text and line styles.
    ///
    /// # Errors
    ///
    /// Those of the pen.
    pub fn draw_all(marks: &[Self], frame: Rect, pen: &mut dyn Pen) -> Result<(), Error> {
        let mut painter = Painter::within(frame);
        marks.iter().try_for_each(|mark| painter.add(*mark, pen))?;
        painter.flush(pen)
    }
}

//! Which lines lie under later paint, where their labels would stand by themselves.

use epure_pen::Image;
use kurbo::{Point, Rect};

use super::backdrop::{Lattice, Paint, pixel_at};
use super::scene::Group;

/// Through a pixel that is more opaque than this, no line can be followed.
const OPAQUE: u8 = 215;

/// For each cell of the frame, the last group that paints over it.
pub(super) struct Cover {
    lattice: Lattice,
    tops: Vec<usize>,
}

impl Cover {
    /// Unless nothing is painted after lines that have labels.
    pub fn new(groups: &[Group], frame: Rect) -> Option<Self> {
        let is_labelled = |it: &Group| it.lines.iter().any(|it| it.label.is_some());
        let later = (groups.iter().enumerate()).skip(groups.iter().position(is_labelled)? + 1);
        let steps = later.flat_map(|(index, it)| it.own_paint().map(move |it| (index, it)));
        let mut steps = steps.peekable();
        steps.peek()?;
        let lattice = Lattice::coarse(frame);
        let mut tops = vec![0; lattice.count()];
        for (index, step) in steps {
            match step {
                Paint::Fill(path, fill) => {
                    (lattice.runs(path, fill.rule()).into_iter())
                        .for_each(|it| tops[it].fill(index));
                }
                Paint::Image(image, place) => {
                    let back = place.inverse();
                    for (cell, top) in tops.iter_mut().enumerate() {
                        if is_opaque(image, back * lattice.centre(lattice.place(cell))) {
                            *top = index;
                        }
                    }
                }
                Paint::BeginClip(..) | Paint::EndClip => {}
            }
        }
        Some(Self { lattice, tops })
    }

    /// Whether the lines of this `group` are hidden at a point.
    pub fn hides(&self, group: usize, point: Point) -> bool {
        (self.lattice.cell_at(point)).is_some_and(|cell| self.tops[cell] > group)
    }
}

fn is_opaque(image: &Image, at: Point) -> bool {
    pixel_at(image, at).is_some_and(|pixel| pixel[3] > OPAQUE)
}

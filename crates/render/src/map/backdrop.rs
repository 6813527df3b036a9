//! What lies behind text within the frame, so that the text can be given a colour that shows.

use epure_pen::Color;
use kurbo::{BezPath, PathEl, Point, Rect};

use crate::obstacles::Footprint;
use crate::sketch::{Sketch, Tone, polygon};
use crate::text::Caption;
use crate::theme::Theme;

/// The least contrast at which text is read without effort, as WCAG measures it.
const READABLE: f64 = 3.0;

/// A coarse picture of the painted areas.
pub(super) struct Backdrop {
    frame: Rect,
    cell: f64,
    columns: usize,
    cells: Vec<Color>,
    ink: Color,
}

impl Backdrop {
    pub fn new<'a>(
        theme: &Theme,
        frame: Rect,
        areas: impl Iterator<Item = (&'a BezPath, Color)>,
    ) -> Self {
        let cell = (frame.area() / 5e5).sqrt().max(0.4);
        let [columns, rows] = [frame.width(), frame.height()].map(|v| (v / cell) as usize + 1);
        let mut backdrop = Self {
            frame,
            cell,
            columns,
            cells: vec![theme.device.paper(); columns * rows],
            ink: theme.ink,
        };
        let mut crossings = vec![Vec::new(); rows];
        for (path, color) in areas {
            backdrop.paint(path, color, &mut crossings);
        }
        backdrop
    }

    /// A point in cells, with their centres at whole numbers.
    fn locate(&self, point: Point) -> Point {
        ((point - self.frame.origin()) / self.cell).to_point() - (0.5, 0.5)
    }

    /// Paints by the even-odd rule. `crossings` is scratch space: an empty list for each row.
    fn paint(&mut self, path: &BezPath, color: Color, crossings: &mut [Vec<usize>]) {
        // The next whole number, without a call into the maths library.
        let above = |value: f64| (value + 1.0) as usize;
        let (mut start, mut last) = (Point::ZERO, Point::ZERO);
        kurbo::flatten(path, self.cell / 2.0, |element| {
            let next = element.end_point().map_or(start, |end| self.locate(end));
            if let PathEl::MoveTo(_) = element {
                start = next;
            } else {
                let rows =
                    above(last.y.min(next.y))..above(last.y.max(next.y)).min(crossings.len());
                for row in rows {
                    let x = last.lerp(next, (row as f64 - last.y) / (next.y - last.y)).x;
                    crossings[row].push(above(x).min(self.columns));
                }
            }
            last = next;
        });
        for (cells, crossings) in self.cells.chunks_mut(self.columns).zip(crossings) {
            crossings.sort_unstable();
            crossings
                .chunks_exact(2)
                .for_each(|span| cells[span[0]..span[1]].fill(color));
            crossings.clear();
        }
    }

    /// The colour for text in `place`. If neither black nor white shows on all that is there, it
    /// is black, with the lightest of those colours to put behind it.
    pub fn ink_for(&self, place: &Footprint) -> (Color, Option<Color>) {
        let grid = (-4..=4).flat_map(|x| (-1..=1).map(move |y| [x, y].map(f64::from)));
        let behind = grid.filter_map(|[x, y]| {
            let at = self.locate(place.at(place.half.x * x / 4.5, place.half.y * y * 0.7));
            let column = (at.x.round() as usize).min(self.columns - 1);
            self.cells
                .get(at.y.round() as usize * self.columns + column)
        });
        let mut behind: Vec<(f64, Color)> = behind.map(|&c| (c.luminance(), c)).collect();
        behind.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (Some(&(darkest, _)), Some(&(lightest, plate))) = (behind.first(), behind.last())
        else {
            return (self.ink, None);
        };
        let (for_black, for_white) = ((darkest + 0.05) / 0.05, 1.05 / (lightest + 0.05));
        // Where both would do, white stands out more from the dark lines around it.
        if for_white >= READABLE && 1.3 * for_white > for_black {
            (Color::WHITE, None)
        } else {
            (Color::BLACK, (for_black < READABLE).then_some(plate))
        }
    }

    /// Adds text that stands in `place` to a sketch, in a colour that shows.
    pub fn write(&self, caption: Caption, place: Footprint, sketch: &mut Sketch) {
        let (ink, plate) = self.ink_for(&place);
        if let Some(plate) = plate {
            sketch.area(polygon(place.corners()), Tone::Solid(plate));
        }
        sketch.text(caption.with_color(ink));
    }
}

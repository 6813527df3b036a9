//! What lies behind text and meshes within the frame, so that they can be given a colour that shows.

use std::ops::Range;

use epure_pen::{Color, Fill, FillRule, Image};
use kurbo::{Affine, BezPath, PathEl, Point, Rect};

use crate::obstacles::Footprint;
use crate::sketch::{Sketch, Tone, polygon};
use crate::text::Caption;
use crate::theme::Theme;

/// The least contrast at which text is read without effort, as WCAG measures it.
const READABLE: f64 = 3.0;

/// One step in the painting of areas. Each subpath must be closed.
pub(super) enum Paint<'a> {
    Fill(&'a BezPath, Fill),
    Image(&'a Image, Affine),
    BeginClip(&'a BezPath, FillRule),
    EndClip,
}

/// The column at which a path crosses a row, and 1 if it rises there or else -1.
type Crossing = (usize, i32);

/// Square cells over a part of the page, numbered row by row.
#[derive(Clone, Copy)]
pub(super) struct Lattice {
    origin: Point,
    cell: f64,
    columns: usize,
    rows: usize,
}

impl Lattice {
    pub fn new(frame: Rect, cell: f64) -> Self {
        let [columns, rows] = [frame.width(), frame.height()].map(|v| (v / cell) as usize + 1);
        Self {
            origin: frame.origin(),
            cell,
            columns,
            rows,
        }
    }

    /// With cells that are fine enough to tell what lies behind text.
    pub fn coarse(frame: Rect) -> Self {
        Self::new(frame, (frame.area() / 5e5).sqrt().max(0.4))
    }

    pub fn count(&self) -> usize {
        self.columns * self.rows
    }

    /// The cell at a point, if that is in or near the frame.
    pub fn cell_at(&self, point: Point) -> Option<usize> {
        let (Self { columns, rows, .. }, at) = (*self, self.locate(point));
        let (column, row) = (at.x.round() as usize, at.y.round() as usize);
        (row <= rows).then(|| row.min(rows - 1) * columns + column.min(columns - 1))
    }

    /// The column and the row of a cell.
    pub fn place(&self, index: usize) -> [usize; 2] {
        [index % self.columns, index / self.columns]
    }

    pub fn centre(&self, place: [usize; 2]) -> Point {
        let [x, y] = place.map(|count| (count as f64 + 0.5) * self.cell);
        self.origin + (x, y)
    }

    /// A point in cells, with their centres at whole numbers.
    fn locate(&self, point: Point) -> Point {
        ((point - self.origin) / self.cell).to_point() - (0.5, 0.5)
    }

    /// The runs of cells whose centres lie within a path.
    pub fn runs(&self, path: &BezPath, rule: FillRule) -> Vec<Range<usize>> {
        self.runs_with(path, rule, &mut vec![Vec::new(); self.rows])
    }

    /// The same, with scratch space: an empty list for each row.
    fn runs_with(
        &self,
        path: &BezPath,
        rule: FillRule,
        crossings: &mut [Vec<Crossing>],
    ) -> Vec<Range<usize>> {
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
                let sense = if next.y > last.y { 1 } else { -1 };
                for row in rows {
                    let x = last.lerp(next, (row as f64 - last.y) / (next.y - last.y)).x;
                    crossings[row].push((above(x).min(self.columns), sense));
                }
            }
            last = next;
        });
        let mut runs = Vec::new();
        for (first, crossings) in (0..).step_by(self.columns).zip(crossings) {
            crossings.sort_unstable_by_key(|&(column, _)| column);
            let mut winding = 0;
            for &[(from, sense), (to, _)] in crossings.array_windows() {
                winding += sense;
                if winding % 2 != 0 || (rule == FillRule::NonZero && winding != 0) {
                    runs.push(first + from..first + to);
                }
            }
            crossings.clear();
        }
        runs
    }
}

/// The pixel at a point of an image's unit square.
pub(super) fn pixel_at(image: &Image, at: Point) -> Option<[u8; 4]> {
    if !((0.0..=1.0).contains(&at.x) && (0.0..=1.0).contains(&at.y)) {
        return None;
    }
    let index = |share: f64, count: usize| ((share * count as f64) as usize).min(count - 1);
    let (column, row) = (
        index(at.x, image.width()),
        index(1.0 - at.y, image.height()),
    );
    Some(image.pixels()[row * image.width() + column])
}

/// The colour that shows there, where `beneath` lies under it.
fn overlaid(beneath: Color, image: &Image, at: Point) -> Color {
    let Some([red, green, blue, alpha]) = pixel_at(image, at) else {
        return beneath;
    };
    // In few steps, since a mesh is split by the colours that it runs over.
    let color = Color::from([red, green, blue].map(|it| (it / 17 + u8::from(it % 17 > 8)) * 17));
    beneath.mix(color, (f64::from(alpha) / 25.5).round() / 10.0)
}

/// A coarse picture of the painted areas.
pub(super) struct Backdrop {
    lattice: Lattice,
    cells: Vec<Color>,
    ink: Color,
}

impl Backdrop {
    pub fn new<'a>(theme: &Theme, frame: Rect, steps: impl Iterator<Item = Paint<'a>>) -> Self {
        let lattice = Lattice::coarse(frame);
        let mut cells = vec![theme.device.paper(); lattice.count()];
        let mut crossings = vec![Vec::new(); lattice.rows];
        // For each open clip, the cells within it and within those before it.
        let mut clips: Vec<Vec<bool>> = Vec::new();
        for step in steps {
            let shows = |cell: &usize| clips.last().is_none_or(|clip| clip[*cell]);
            match step {
                Paint::Fill(path, fill) => {
                    for run in lattice.runs_with(path, fill.rule(), &mut crossings) {
                        run.filter(shows)
                            .for_each(|cell| cells[cell] = fill.color());
                    }
                }
                Paint::Image(image, place) => {
                    let back = place.inverse();
                    for cell in (0..cells.len()).filter(shows) {
                        let at = back * lattice.centre(lattice.place(cell));
                        cells[cell] = overlaid(cells[cell], image, at);
                    }
                }
                Paint::BeginClip(path, rule) => {
                    let mut clip = vec![false; cells.len()];
                    for run in lattice.runs_with(path, rule, &mut crossings) {
                        run.filter(shows).for_each(|cell| clip[cell] = true);
                    }
                    clips.push(clip);
                }
                Paint::EndClip => _ = clips.pop(),
            }
        }
        Self {
            lattice,
            cells,
            ink: theme.ink,
        }
    }

    /// The colour at a point, if that is in or near the frame.
    pub fn color(&self, point: Point) -> Option<Color> {
        self.lattice.cell_at(point).map(|cell| self.cells[cell])
    }

    /// The colour for text in `place`. If neither black nor white shows on all that is there, it
    /// is black, with the lightest of those colours to put behind it.
    pub fn ink_for(&self, place: &Footprint) -> (Color, Option<Color>) {
        let grid = (-4..=4).flat_map(|x| (-1..=1).map(move |y| [x, y].map(f64::from)));
        let behind = grid.filter_map(|[x, y]| {
            self.color(place.at(place.half.x * x / 4.5, place.half.y * y * 0.7))
        });
        let mut behind: Vec<(f64, Color)> = behind.map(|c| (c.luminance(), c)).collect();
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

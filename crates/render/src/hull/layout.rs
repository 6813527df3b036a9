//! Where the views stand, and the largest scale at which they fit.
//!
//! ```text
//! elevation   side          Views in a column share the x of their origins, and views in a row
//! plan        axonometric   the y, which is what lines up the images of a point.
//! ```

use kurbo::{Point, Rect, Size, Vec2};

use super::axes::Surround;
use super::labels::widest_label;
use super::look::Look;
use super::space::Space;
use super::{Epure, Projection};
use crate::Error;
use crate::sketch::Sketch;
use crate::space_page;
use crate::text::{Caption, Ruler};
use crate::theme::Theme;

/// The place of one view.
pub(super) struct Cell {
    pub view: Projection,
    pub origin: Point,
    /// The room for the hull and its labels.
    pub frame: Rect,
    pub surround: Sketch,
    pub heading: Option<Caption>,
}

impl Cell {
    fn bounds(&self) -> Rect {
        let surround = (!self.surround.is_empty()).then(|| self.surround.bounds());
        let around = self.heading.iter().map(Caption::bounds).chain(surround);
        around.fold(self.frame, |all, part| all.union(part))
    }

    fn moved(self, by: Vec2) -> Self {
        Self {
            origin: self.origin + by,
            frame: self.frame + by,
            surround: self.surround.moved(by),
            heading: self.heading.map(|heading| heading.moved(by)),
            ..self
        }
    }
}

pub(super) struct Layout {
    pub theme: Theme,
    pub look: Look,
    /// Millimetres to the space's unit.
    pub scale: f64,
    pub cells: Vec<Cell>,
    pub title: Sketch,
    pub key: Sketch,
    /// The box around all of it.
    pub bounds: Rect,
}

impl Layout {
    /// The layout in the middle of `area`, in smaller type if text would crowd out the views.
    pub fn new(
        epure: &Epure<'_>,
        space: &Space,
        ruler: Ruler<'_>,
        theme: Theme,
        area: Rect,
    ) -> Result<Self, Error> {
        space_page::in_fitting_type(theme, epure.text_size, area, |theme| {
            let layout = Fitter::new(epure, space, ruler, theme)?.fit(area)?;
            Ok(layout.map(|it| (it.scale, it)))
        })
    }
}

struct Fitter<'a> {
    epure: &'a Epure<'a>,
    space: &'a Space,
    ruler: Ruler<'a>,
    theme: &'a Theme,
    look: Look,
    /// The room around a hull's image.
    padding: Vec2,
}

impl<'a> Fitter<'a> {
    fn new(
        epure: &'a Epure<'a>,
        space: &'a Space,
        ruler: Ruler<'a>,
        theme: &'a Theme,
    ) -> Result<Self, Error> {
        let (look, em) = (Look::new(epure, theme), theme.em);
        let padding = match epure.has_labels() {
            true => Vec2::new(widest_label(epure, &look, ruler)? + 1.1 * em, 1.8 * em),
            false => Vec2::splat(0.8 * em),
        };
        Ok(Self {
            epure,
            space,
            ruler,
            theme,
            look,
            padding,
        })
    }

    fn fit(self, area: Rect) -> Result<Option<Layout>, Error> {
        let em = self.theme.em;
        let (mut title, mut entries) = (Sketch::default(), Vec::new());
        if !self.epure.bare {
            title = self
                .ruler
                .title(&self.epure.title, self.theme, area.width())?
                .into_iter()
                .collect();
            entries = self.look.key(self.epure, self.theme, self.ruler)?;
        }
        let with_gap = |length: f64| if length > 0.0 { length + 1.2 * em } else { 0.0 };
        let room = area.size() - Size::new(0.0, with_gap(title.bounds().height()));

        // The key goes below the views or beside them, whichever leaves them larger.
        let (row, column) = (in_rows(&entries, area.width(), em), in_column(&entries, em));
        let below = self.largest_scale(room - Size::new(0.0, with_gap(row.bounds().height())))?;
        let beside =
            self.largest_scale(room - Size::new(with_gap(column.bounds().width()), 0.0))?;
        let is_beside = area.width() > area.height()
            && column.bounds().height() < room.height
            && beside > below;
        let Some(scale) = (if is_beside { beside } else { below }) else {
            return Ok(None);
        };

        let cells = self.cells(scale)?;
        let views = bounds(&cells);
        let key = match is_beside {
            true => column.right_of(views.x1 + 1.2 * em).above(views.y0),
            false => centred(row, views.center().x).below(views.y0 - 1.2 * em),
        };
        let union = |so_far: Rect, sketch: &Sketch| {
            if sketch.is_empty() {
                so_far
            } else {
                so_far.union(sketch.bounds())
            }
        };
        let body = union(views, &key);
        let middle = if title.bounds().width() < views.width() {
            views
        } else {
            body
        }
        .center()
        .x;
        let title = centred(title, middle).above(body.y1 + 1.2 * em);
        let whole = union(body, &title);
        // A formula in the title cannot wrap.
        if whole.height() > area.height() + 1e-6 || title.bounds().width() > area.width() + 1e-6 {
            return Ok(None);
        }
        let by = area.center() - whole.center();
        Ok(Some(Layout {
            theme: self.theme.clone(),
            look: self.look,
            scale,
            cells: cells.into_iter().map(|cell| cell.moved(by)).collect(),
            title: title.moved(by),
            key: key.moved(by),
            bounds: whole + by,
        }))
    }

    fn largest_scale(&self, room: Size) -> Result<Option<f64>, Error> {
        space_page::largest_scale(self.theme, room, |scale| {
            Ok(bounds(&self.cells(scale)?).size())
        })
    }

    fn cells(&self, scale: f64) -> Result<Vec<Cell>, Error> {
        let Self {
            epure,
            space,
            ruler,
            theme,
            ..
        } = *self;
        let surround = Surround {
            epure,
            space,
            theme,
            ruler,
            scale,
        };
        let mut cells = Vec::new();
        for (&view, extent) in epure.views.iter().zip(&space.extents) {
            let frame = extent
                .scale_from_origin(scale)
                .inflate(self.padding.x, self.padding.y);
            let (surround, heading) = match epure.bare {
                true => Default::default(),
                false => (
                    surround.sketch(view, frame)?,
                    epure
                        .headings
                        .then(|| surround.heading(view, frame))
                        .transpose()?,
                ),
            };
            cells.push(Cell {
                view,
                origin: Point::ZERO,
                frame,
                surround,
                heading,
            });
        }
        Ok(arranged(cells, &slots(&epure.views), theme.em))
    }
}

/// A view's column and row. One that has a column to itself stands halfway, in no row.
type Slot = (usize, Option<usize>);

fn slots(views: &[Projection]) -> Vec<Slot> {
    let fixed = |view: &Projection| match view {
        Projection::Elevation => Some((0, 0)),
        Projection::Plan => Some((0, 1)),
        Projection::Side => Some((1, 0)),
        Projection::Axonometric(_) => None,
    };
    let taken: Vec<_> = views.iter().filter_map(fixed).collect();
    let rows = if views.len() > 2 { 2 } else { 1 };
    let all = (usize::from(!taken.is_empty())..)
        .flat_map(|column| (0..rows).map(move |row| (column, row)));
    let mut free = all.filter(|slot| !taken.contains(slot));
    let slots: Vec<_> = views
        .iter()
        .filter_map(|view| fixed(view).or_else(|| free.next()))
        .collect();
    let floats = |view, column| {
        fixed(view).is_none() && slots.iter().filter(|slot| slot.0 == column).count() == 1
    };
    views
        .iter()
        .zip(&slots)
        .map(|(view, &(column, row))| (column, (!floats(view, column)).then_some(row)))
        .collect()
}

/// Moves cells from the origin to their slots, rightward and downward.
fn arranged(cells: Vec<Cell>, slots: &[Slot], em: f64) -> Vec<Cell> {
    let span = |wanted: &dyn Fn(Slot) -> bool| {
        let members = cells.iter().zip(slots).filter(|&(_, &slot)| wanted(slot));
        members
            .map(|(cell, _)| cell.bounds())
            .reduce(|a, b| a.union(b))
    };
    let (mut right, mut bottom) = (0.0, 0.0);
    let mut xs = vec![0.0; cells.len() + 2];
    for (column, x) in xs.iter_mut().enumerate() {
        if let Some(span) = span(&|slot| slot.0 == column) {
            *x = right - span.x0;
            right += span.width() + 1.2 * em;
        }
    }
    let mut ys = [0.0; 2];
    for (row, y) in ys.iter_mut().enumerate() {
        if let Some(span) = span(&|slot| slot.1 == Some(row)) {
            *y = bottom - span.y1;
            bottom -= span.height() + 0.6 * em;
        }
    }
    let moved = |(cell, &(column, row)): (Cell, &Slot)| {
        let y = row.map_or(bottom / 2.0 - cell.bounds().center().y, |row| ys[row]);
        cell.moved(Vec2::new(xs[column], y))
    };
    cells.into_iter().zip(slots).map(moved).collect()
}

fn bounds(cells: &[Cell]) -> Rect {
    cells
        .iter()
        .map(Cell::bounds)
        .reduce(|a, b| a.union(b))
        .unwrap_or_default()
}

fn centred(sketch: Sketch, x: f64) -> Sketch {
    let by = x - sketch.bounds().center().x;
    sketch.moved((by, 0.0))
}

/// The key's entries side by side, on as many lines as `width` calls for.
fn in_rows(entries: &[Sketch], width: f64, em: f64) -> Sketch {
    let mut key = Sketch::default();
    let (mut x, mut y) = (0.0, 0.0);
    for entry in entries {
        if x > 0.0 && x + entry.bounds().width() > width {
            (x, y) = (0.0, y - 1.4 * em);
        }
        key.append(entry.clone().right_of(x).moved((0.0, y)));
        x += entry.bounds().width() + 1.5 * em;
    }
    key
}

fn in_column(entries: &[Sketch], em: f64) -> Sketch {
    let mut key = Sketch::default();
    for (line, entry) in (0..).zip(entries) {
        key.append(entry.clone().moved((0.0, -1.4 * em * f64::from(line))));
    }
    key
}

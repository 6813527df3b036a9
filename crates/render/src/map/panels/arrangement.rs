//! Puts the frames, their headings and their key on the page.
//!
//! What stands around the frames depends on their sizes, and those on the room that it leaves. So
//! the whole is put together, measured, and put together again until it fits.

use epure_pen::Pen;
use kurbo::{Rect, Size, Vec2};

use super::Panels;
use super::grid::{Form, Grid};
use crate::map::key::{Key, Side};
use crate::map::layout::{Layout, check_sizes};
use crate::map::surround::{Surround, centred};
use crate::map::window::{shape, usual_shape, window};
use crate::map::{MAX_SIDE, Map};
use crate::sketch::Sketch;
use crate::text::{ACROSS, Ruler};
use crate::theme::Theme;
use crate::{Error, Text};

/// The space between the outermost marks of two columns, and of two rows, in ems.
const GAPS: Size = Size::new(2.0, 1.5);

/// About what the axes and the heading of a frame take, and what its key does, in millimetres.
const MARGINS: Size = Size::new(14.0, 14.0);
const KEY_WIDTH: f64 = 16.0;

/// A narrower frame is cramped.
const AMPLE_FRAME: f64 = 28.0;

const SHORT_LEGEND: usize = 4;

/// Maps that have been laid out, and what they share.
pub(super) struct Arrangement {
    layouts: Vec<Layout>,
    shared: Vec<(&'static str, Sketch)>,
    /// The widths of the columns' frames, and the heights of the rows', added up.
    framed: Size,
    /// The blank border within the page's edge.
    border: f64,
}

impl Arrangement {
    /// Lays the maps out in the middle of `area`. Free frames grow with its height if they are to
    /// `fill` it.
    pub fn new(
        panels: &Panels<'_>,
        ruler: Ruler<'_>,
        area: Rect,
        fill: bool,
    ) -> Result<Self, Error> {
        check_sizes(area, panels.maps.iter().find_map(|map| map.text_size))?;
        let grid = grid(panels, ruler, area.size(), fill)?;
        let mut theme = theme(panels, &grid, ruler, area.width());
        loop {
            let fitted = Fitter::new(panels, &grid, ruler, &theme, area.size())?.fit(fill)?;
            // Smaller type is better than frames that their own margins dwarf.
            let is_cramped = |it: &Self| {
                let all = it.bounds().size();
                let is_dwarfed =
                    it.framed.width < 0.45 * all.width && it.framed.height < 0.45 * all.height;
                is_dwarfed && !grid.forms.iter().any(|it| it.fixed().is_some())
            };
            match (fitted, theme.smaller()) {
                (Some(it), smaller) if smaller.is_none() || !is_cramped(&it) => {
                    let by = area.center() - it.bounds().center();
                    return Ok(it.moved(by));
                }
                (_, Some(smaller)) => theme = smaller,
                (_, None) => return Err(too_small(panels, &grid, ruler, area.size())?),
            }
        }
    }

    /// The least page that holds it.
    pub fn page(&self) -> Size {
        self.bounds().inset(self.border).size().ceil()
    }

    pub fn draw(&self, panels: &Panels<'_>, pen: &mut dyn Pen) -> Result<(), Error> {
        let mut ink = None;
        for (layout, map) in self.layouts.iter().zip(&panels.maps) {
            ink = ink.or(layout.draw(map, pen)?);
        }
        (self.shared.iter()).try_for_each(|(name, sketch)| sketch.inked(ink).draw(pen, name))
    }

    fn bounds(&self) -> Rect {
        let shared = self.shared.iter().filter(|it| !it.1.is_empty());
        let all = self.layouts.iter().map(Layout::bounds);
        around(all.chain(shared.map(|it| it.1.bounds())))
    }

    fn moved(self, by: Vec2) -> Self {
        let shared = self.shared.into_iter();
        Self {
            layouts: self.layouts.into_iter().map(|it| it.moved(by)).collect(),
            shared: shared.map(|(name, it)| (name, it.moved(by))).collect(),
            ..self
        }
    }
}

/// The page's height counts only if the maps are to `fill` it.
fn grid(panels: &Panels<'_>, ruler: Ruler<'_>, page: Size, fill: bool) -> Result<Grid, Error> {
    let (width, theme) = (page.width, Theme::new(ruler.0.device(), page, None));
    let has_key =
        !panels.has_shared_key && (panels.maps.iter()).any(|it| !Key::of(it, &theme).is_blank());
    let margins = MARGINS + Size::new(if has_key { KEY_WIDTH } else { 0.0 }, 0.0);
    let form = |map: &Map<'_>, width: f64| {
        Ok(match (map.true_frame()?, shape(map, window(map)?)) {
            (Some(size), _) => Form::Fixed(size),
            (_, Some(shape)) => Form::Shaped(shape),
            _ => Form::Free(usual_shape(map, width)),
        })
    };
    let forms =
        |width| -> Result<Vec<_>, Error> { panels.maps.iter().map(|it| form(it, width)).collect() };
    let columns = match panels.columns {
        Some(columns) => columns.min(panels.maps.len()).max(1),
        None => Grid::usual_columns(&forms(width / 2.0)?, width / (margins.width + AMPLE_FRAME)),
    };
    let forms = forms(width / columns as f64)?;
    let is_open = panels.columns.is_none() && forms.iter().all(|it| it.fixed().is_none());
    let grid = Grid { forms, columns };
    Ok(match fill && is_open {
        true => grid.suited_to(page, margins),
        false => grid,
    })
}

/// Type is as large as in one map that is as wide as a column.
fn theme(panels: &Panels<'_>, grid: &Grid, ruler: Ruler<'_>, width: f64) -> Theme {
    let side = width / grid.columns as f64;
    let em = panels.maps.iter().find_map(|map| map.text_size);
    Theme::new(ruler.0.device(), Size::new(side, side), em)
}

/// The error for a `page` on which the maps do not fit.
fn too_small(
    panels: &Panels<'_>,
    grid: &Grid,
    ruler: Ruler<'_>,
    page: Size,
) -> Result<Error, Error> {
    let Size { width, height } = page;
    let no_room = Error::NoRoom { width, height };
    let widest = grid
        .forms
        .iter()
        .filter_map(|it| it.fixed())
        .map(|it| it.width);
    let Some(widest) = widest.reduce(f64::max) else {
        return Ok(no_room);
    };
    let mut width = widest * grid.columns as f64;
    while width < MAX_SIDE {
        width = (1.05 * width + 10.0).ceil();
        let theme = theme(panels, grid, ruler, width);
        let fitter = Fitter::new(panels, grid, ruler, &theme, Size::new(width, MAX_SIDE))?;
        if let Some(fitted) = fitter.fit(false)? {
            let needed = fitted.page();
            return Ok(Error::PageTooSmall { page, needed });
        }
    }
    Ok(no_room)
}

fn around(rects: impl Iterator<Item = Rect>) -> Rect {
    rects.reduce(|a, b| a.union(b)).unwrap_or_default()
}

/// All that is settled before the frames have sizes.
struct Fitter<'a> {
    panels: &'a Panels<'a>,
    grid: &'a Grid,
    ruler: Ruler<'a>,
    theme: &'a Theme,
    surrounds: Vec<Surround<'a>>,
    key: Key,
    border: f64,
    limit: Size,
}

impl<'a> Fitter<'a> {
    fn new(
        panels: &'a Panels<'a>,
        grid: &'a Grid,
        ruler: Ruler<'a>,
        theme: &'a Theme,
        page: Size,
    ) -> Result<Self, Error> {
        // Nothing may depend on the page's height, which is often chosen afterwards.
        let border = theme.margin(Size::new(page.width, 0.6 * page.width));
        let limit = page - Size::new(2.0 * border, 2.0 * border);
        let side = limit.width / grid.columns as f64;
        let surround = |map| Surround::new(map, ruler, theme, Size::new(side, side));
        let mut surrounds: Vec<_> = panels.maps.iter().map(surround).collect::<Result<_, _>>()?;
        let mut keys = Vec::new();
        for surround in &mut surrounds {
            surround.title = Text::default();
            keys.extend(
                panels
                    .has_shared_key
                    .then(|| std::mem::take(&mut surround.key)),
            );
        }
        Ok(Self {
            panels,
            grid,
            ruler,
            theme,
            surrounds,
            key: Key::merged(keys),
            border,
            limit,
        })
    }

    /// The arrangement with the largest frames that fits.
    fn fit(&self, fill: bool) -> Result<Option<Arrangement>, Error> {
        let (mut room, mut best) = (self.limit, None::<Arrangement>);
        for round in 0..12 {
            let frames = self.grid.frames(room, fill);
            if !frames.iter().all(|it| it.min_side() >= 1.0) {
                break;
            }
            let whole = self.assemble(&frames)?;
            let spare = self.limit - whole.bounds().size();
            let left = whole.framed + spare;
            if spare.min_side() > -1e-6 {
                if best
                    .as_ref()
                    .is_none_or(|it| it.framed.area() < whole.framed.area())
                {
                    best = Some(whole);
                }
                if round > 1 || spare.min_side() < 0.2 {
                    break;
                }
            }
            room = match round {
                0 | 1 => left,
                2 | 3 => room.min(left),
                _ => room.min(left) * 0.99,
            };
        }
        Ok(best)
    }

    /// Frames of these sizes, with the top left corners of each row and column in line.
    fn assemble(&self, frames: &[Size]) -> Result<Arrangement, Error> {
        let (columns, em) = (self.grid.columns, self.theme.em);
        let mut layouts = Vec::new();
        for (surround, &frame) in self.surrounds.iter().zip(frames) {
            // Beside each of several columns, a short legend would cost more room than below.
            let key = &surround.key;
            let is_short = key.bars.is_empty() && key.entries.len() <= SHORT_LEGEND;
            let side = if is_short && columns > 1 {
                Side::Below
            } else {
                Side::Right
            };
            let layout = surround
                .dress(frame, side)?
                .moved(Vec2::new(0.0, -frame.height));
            let graticule = surround.graticule.clone();
            layouts.push(Layout {
                graticule,
                ..layout
            });
        }
        for (row, layouts) in layouts.chunks_mut(columns).enumerate() {
            self.add_headings(layouts, row * columns)?;
        }
        let (mut framed, mut edge) = (Size::ZERO, Vec2::ZERO);
        let mut lefts = Vec::new();
        for column in 0..columns {
            let these = || layouts.iter().skip(column).step_by(columns);
            let bounds = around(these().map(Layout::bounds));
            lefts.push(edge.x - bounds.x0);
            edge.x += bounds.width() + GAPS.width * em;
            framed.width += around(these().map(|it| it.view.frame)).width();
        }
        let mut tops = Vec::with_capacity(self.grid.rows());
        for row in layouts.chunks(columns) {
            let bounds = around(row.iter().map(Layout::bounds));
            tops.push(edge.y - bounds.y1);
            edge.y -= bounds.height() + GAPS.height * em;
            framed.height += around(row.iter().map(|it| it.view.frame)).height();
        }
        let place = |(index, layout): (usize, Layout)| {
            layout.moved(Vec2::new(lefts[index % columns], tops[index / columns]))
        };
        let mut whole = Arrangement {
            layouts: layouts.into_iter().enumerate().map(place).collect(),
            shared: Vec::new(),
            framed,
            border: self.border,
        };
        self.add_shared(&mut whole)?;
        Ok(whole)
    }

    /// Letters and titles for one row, whose first map is the `first`: on one baseline, and each
    /// from the left of its frame.
    fn add_headings(&self, row: &mut [Layout], first: usize) -> Result<(), Error> {
        let Self {
            panels,
            ruler,
            theme,
            ..
        } = *self;
        let is_lettered = panels.maps.len() > 1 && !panels.is_unlettered;
        let (mut headings, mut depth) = (Vec::new(), 0.0_f64);
        for (index, layout) in (first..).zip(&*row) {
            let (map, mut heading) = (&panels.maps[index], Sketch::default());
            let mut indent = 0.0;
            if is_lettered && !map.bare {
                let letter =
                    ruler.caption(Panels::letter(index), theme.text(1.25).with_bold(true))?;
                indent = letter.width() + 0.7 * theme.em;
                heading.text(letter);
            }
            let width = (layout.bounds().x1 - indent).max(8.0 * theme.em);
            let title = if map.bare {
                Text::default()
            } else {
                map.title.clone()
            };
            let lines = ruler.paragraph(title, theme.text(1.15), width, ACROSS)?;
            // The tails of letters do not count, or rows would differ by their words.
            depth = depth.max(1.2 * theme.text(1.15).size() * lines.len().saturating_sub(1) as f64);
            for line in lines {
                heading.append(Sketch::from_iter([line]).right_of(indent));
            }
            depth = depth.max(-heading.bounds().y0 - 0.3 * theme.em);
            headings.push(heading);
        }
        let baseline = around(row.iter().map(Layout::bounds)).y1 + 0.65 * theme.em + depth;
        for (layout, heading) in row.iter_mut().zip(headings) {
            layout.parts.push(("Title", heading.moved((0.0, baseline))));
        }
        Ok(())
    }

    /// The key goes below the maps, or beside a single column of them; the title goes above.
    fn add_shared(&self, whole: &mut Arrangement) -> Result<(), Error> {
        let Self { ruler, theme, .. } = *self;
        let frames = around(whole.layouts.iter().map(|it| it.view.frame));
        let side = if self.grid.columns == 1 {
            Side::Right
        } else {
            Side::Below
        };
        let limit = Size::new(self.limit.width, self.limit.width);
        for part in self
            .key
            .sketches(theme, ruler, side, frames.size(), limit)?
        {
            let placed = part.outside(whole.bounds(), frames, theme);
            whole.shared.push(placed);
        }
        let bounds = whole.bounds();
        let notes = ruler.paragraph(self.key.notes(), theme.text(0.9), limit.width, ACROSS)?;
        let notes =
            centred(Sketch::from_iter(notes), frames, bounds).below(bounds.y0 - 0.8 * theme.em);
        let title = Sketch::from_iter(ruler.title(&self.panels.title, theme, limit.width)?);
        let title = centred(title, frames, bounds).above(bounds.y1 + theme.em);
        whole.shared.extend([("Interval", notes), ("Title", title)]);
        Ok(())
    }
}

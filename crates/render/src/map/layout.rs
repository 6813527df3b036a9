//! Sizes the frame so that all that stands around it fits the page.
//!
//! Each part is put outside the box around the parts before it, so none can meet another. The
//! frame then shrinks until the box around them all fits.

use epure_pen::Pen;
use kurbo::{Insets, Rect, Size, Vec2};

use super::graticule::{self, Graticule};
use super::key::{Key, Side};
use super::view::View;
use super::window::{shape, usual_shape, window};
use super::{MAX_SIDE, Map, axes, scale_bar};
use crate::sketch::Sketch;
use crate::text::{ACROSS, Ruler};
use crate::theme::Theme;
use crate::{Error, Text};

/// Where a map has to fit.
#[derive(Debug, Clone, Copy)]
pub(super) struct Room {
    pub area: Rect,
    /// For one of several panels, the least space to leave around the frame.
    pub margins: Option<Insets>,
    /// The page as it is expected to be once it is trimmed to the map, if it will be. A frame whose
    /// shape is free then takes a usual one, rather than fill the area.
    pub trimmed: Option<Size>,
}

impl Room {
    pub fn aligned(area: Rect, margins: Insets) -> Self {
        Self {
            margins: Some(margins),
            ..Self::within(area)
        }
    }

    pub fn within(area: Rect) -> Self {
        Self {
            area,
            margins: None,
            trimmed: None,
        }
    }
}

/// A frame, and what stands around it.
pub(super) struct Layout {
    pub theme: Theme,
    pub view: View,
    /// That of a projected map, once the layout is chosen.
    pub graticule: Option<Graticule>,
    parts: Vec<(&'static str, Sketch)>,
}

impl Layout {
    /// Lays a map out in the middle of its room.
    pub fn new(map: &Map<'_>, ruler: Ruler<'_>, room: Room) -> Result<Self, Error> {
        let Room {
            area,
            margins,
            trimmed,
        } = room;
        if !(area.is_finite() && area.size().max_side() <= MAX_SIDE) {
            return Err(Error::Parameter(format!(
                "a map's page can be {MAX_SIDE} mm long at most"
            )));
        }
        if map
            .text_size
            .is_some_and(|size| !(size > 0.0 && size <= 1000.0))
        {
            return Err(Error::Parameter(
                "the size of text must be over 0 and at most 1000 mm".into(),
            ));
        }
        let window = window(map)?;
        let shape = shape(map, window);
        let page = trimmed.unwrap_or(area.size());
        let mut theme = Theme::new(ruler.0.device(), page, map.text_size);
        let inner = area.inset(-theme.margin(page));
        loop {
            let spacing = graticule::spacing(window, inner.size(), &theme);
            let fitter = Fitter {
                graticule: (map.projection.as_ref()).map(|it| it.graticule(window, spacing)),
                map,
                ruler,
                theme: &theme,
                key: key(map, &theme),
                window,
                one_scale: shape.is_some(),
                shape: shape.or(trimmed.map(|page| usual_shape(map, page.width))),
                margins,
                limit: inner.size(),
            };
            let best = fitter.best()?;
            // Smaller type is better than a frame that its own margins dwarf.
            let cramped = |layout: &Self| {
                let frame = layout.view.frame;
                frame.width() < 0.45 * inner.width() && frame.height() < 0.45 * inner.height()
            };
            match (best, theme.smaller()) {
                (Some(best), smaller) if smaller.is_none() || !cramped(&best) => {
                    let by = inner.center() - fitter.extent(&best).center();
                    let graticule = fitter.graticule;
                    return Ok(Self {
                        graticule,
                        ..best.moved(by)
                    });
                }
                (_, Some(smaller)) => theme = smaller,
                (_, None) => {
                    let Size { width, height } = area.size();
                    return Err(Error::NoRoom { width, height });
                }
            }
        }
    }

    pub fn bounds(&self) -> Rect {
        let parts = self.parts.iter().filter(|(_, sketch)| !sketch.is_empty());
        parts.fold(self.view.frame, |so_far, (_, sketch)| {
            so_far.union(sketch.bounds())
        })
    }

    fn moved(mut self, by: Vec2) -> Self {
        self.view.frame = self.view.frame + by;
        self.parts = self
            .parts
            .into_iter()
            .map(|(name, sketch)| (name, sketch.moved(by)))
            .collect();
        self
    }

    pub fn draw(&self, pen: &mut dyn Pen) -> Result<(), Error> {
        self.parts
            .iter()
            .try_for_each(|(name, sketch)| sketch.draw(pen, name))
    }
}

fn key(map: &Map<'_>, theme: &Theme) -> Key {
    let mut key = Key::default();
    if map.bare {
        return key;
    }
    map.layers
        .iter()
        .for_each(|layer| layer.content().explain(map, theme, &mut key));
    let zlabel = map.zlabel.clone();
    match (key.bars.first_mut(), key.intervals.first_mut()) {
        _ if zlabel.is_empty() => {}
        (Some(bar), _) => bar.title = zlabel,
        (None, Some((name, _))) => *name = zlabel,
        (None, None) if !key.entries.is_empty() => key.heading = zlabel,
        (None, None) => {
            let span = key.span.iter().map(|span| format!(" from {span}"));
            let name = zlabel + span.collect::<String>();
            key.intervals.push((name, String::new()));
        }
    }
    key
}

/// All that is settled before the frame has a size.
struct Fitter<'a> {
    map: &'a Map<'a>,
    ruler: Ruler<'a>,
    theme: &'a Theme,
    key: Key,
    graticule: Option<Graticule>,
    window: Rect,
    one_scale: bool,
    shape: Option<f64>,
    limit: Size,
    margins: Option<Insets>,
}

impl Fitter<'_> {
    /// The box around a layout and the margins that it has to keep.
    fn extent(&self, layout: &Layout) -> Rect {
        layout
            .bounds()
            .union(layout.view.frame + self.margins.unwrap_or_default())
    }

    /// The key goes on the right, unless a map on its own gains much by having it below.
    fn best(&self) -> Result<Option<Layout>, Error> {
        let right = self.fit(Side::Right)?;
        let keyless = self.key.bars.is_empty() && self.key.entries.is_empty();
        let is_shape_chosen = self.shape.is_some() && !self.one_scale;
        if keyless || ((self.margins.is_some() || is_shape_chosen) && right.is_some()) {
            return Ok(right);
        }
        Ok(match (right, self.fit(Side::Below)?) {
            (Some(right), Some(below)) => {
                let [beside, above] = [&right, &below].map(|layout| layout.view.frame);
                // A map of the world is about twice as wide as it is high.
                let shape = if self.graticule.is_some() { 1.9 } else { 2.2 };
                let flat =
                    beside.width() > shape * beside.height() && above.area() >= beside.area();
                Some(if flat || above.area() > 1.36 * beside.area() {
                    below
                } else {
                    right
                })
            }
            (right, below) => right.or(below),
        })
    }

    /// The layout with the largest frame that fits.
    fn fit(&self, side: Side) -> Result<Option<Layout>, Error> {
        let mut room = self.limit;
        let mut best: Option<Layout> = None;
        for round in 0..16 {
            let frame = match self.shape {
                Some(shape) => Size::new(
                    room.width.min(room.height * shape),
                    room.height.min(room.width / shape),
                ),
                None => room,
            };
            if room.min_side() < 1.0 {
                break;
            }
            let layout = self.dress(frame, side)?;
            let left = self.limit - (self.extent(&layout).size() - frame);
            if left.width >= frame.width - 1e-6 && left.height >= frame.height - 1e-6 {
                // The first guess can be too small, if the margins shrank with the frame.
                if best
                    .as_ref()
                    .is_none_or(|best| best.view.frame.area() < frame.area())
                {
                    best = Some(layout);
                }
                if round > 1 {
                    break;
                }
            }
            room = match round {
                0 | 1 => left,
                _ => {
                    Size::new(room.width.min(left.width), room.height.min(left.height))
                        * if round > 3 { 0.99 } else { 1.0 }
                }
            };
        }
        best.map(|best| self.grown(best, side)).transpose()
    }

    /// A free frame, grown into the room that is left where its names changed as it shrank.
    fn grown(&self, mut layout: Layout, side: Side) -> Result<Layout, Error> {
        let spare = |layout: &Layout| self.limit - self.extent(layout).size();
        for share in [1.0, 0.5, 0.5, 0.25]
            .into_iter()
            .filter(|_| self.shape.is_none())
        {
            let Size { width, height } = spare(&layout) * share;
            for more in [Size::new(width, 0.0), Size::new(0.0, height)] {
                if more.max_side() > 0.5 {
                    let larger = self.dress(layout.view.frame.size() + more, side)?;
                    if spare(&larger).min_side() > -1e-6 {
                        layout = larger;
                    }
                }
            }
        }
        Ok(layout)
    }

    /// Puts everything around a frame of this size, whose lower left corner is the origin.
    fn dress(&self, frame: Size, side: Side) -> Result<Layout, Error> {
        let Self {
            map, ruler, theme, ..
        } = *self;
        let view = View::new(map, self.window, frame.to_rect());
        let mut layout = Layout {
            theme: theme.clone(),
            view,
            graticule: None,
            parts: Vec::new(),
        };
        if map.bare {
            return Ok(layout);
        }
        let axes = match &self.graticule {
            Some(graticule) => {
                let sketch = graticule.sketch(theme, ruler, &view)?;
                let labels = [&map.xlabel, &map.ylabel].map(Text::clone);
                axes::labelled(sketch, labels, theme, ruler, view.frame, self.limit)?
            }
            None => axes::sketch(map, theme, ruler, &view, self.one_scale, self.limit)?,
        };
        layout.parts.push(("Axes", axes));
        if side == Side::Right {
            self.add_key(&mut layout, side)?;
        }
        self.add_footer(&mut layout)?;
        if side == Side::Below {
            self.add_key(&mut layout, side)?;
        }

        let bounds = layout.bounds();
        let title = Sketch::from_iter(ruler.title(&map.title, theme, self.limit.width)?);
        let title = centred(title, view.frame, bounds).above(bounds.y1 + 0.7 * theme.em);
        layout.parts.push(("Title", title));
        Ok(layout)
    }

    fn add_key(&self, layout: &mut Layout, side: Side) -> Result<(), Error> {
        let Self {
            ruler,
            theme,
            limit,
            ..
        } = *self;
        let (frame, em) = (layout.view.frame, theme.em);
        let length = |side: f64, limit: f64| side.max((16.0 * em).min(0.6 * limit));
        let (width, height) = (
            length(frame.width(), limit.width),
            length(frame.height(), limit.height),
        );
        let mut parts = Vec::new();
        for bar in &self.key.bars {
            let sketch = match side {
                Side::Right => bar
                    .sketch(theme, ruler, side, height)?
                    .moved((0.0, (frame.height() - height) / 2.0)),
                Side::Below => bar.sketch(theme, ruler, side, (0.86 * width).min(50.0 * em))?,
            };
            parts.push(("Colour bar", sketch));
        }
        let room = match side {
            Side::Right => Size::new(0.3 * limit.width, height),
            Side::Below => Size::new(width, 0.22 * limit.height),
        };
        parts.push((
            "Legend",
            self.key.legend(theme, ruler, side, room)?.below(frame.y1),
        ));
        for (name, sketch) in parts {
            let bounds = layout.bounds();
            let sketch = match side {
                Side::Right => sketch.right_of((bounds.x1 + 0.5 * em).max(frame.x1 + 1.4 * em)),
                Side::Below => centred(sketch, frame, bounds).below(bounds.y0 - em),
            };
            layout.parts.push((name, sketch));
        }
        Ok(())
    }

    /// The contour interval on the left, and the scale bar on the right or below it.
    fn add_footer(&self, layout: &mut Layout) -> Result<(), Error> {
        let Self {
            map, ruler, theme, ..
        } = *self;
        let (frame, em) = (layout.view.frame, theme.em);
        let note = |(name, step): &(Text, String)| match (name.plain(), step.as_str()) {
            (_, "") => Text::from("Lines: ") + name,
            ("", step) => format!("Contour interval {step}").into(),
            (_, step) => name.clone() + format!(", contour interval {step}"),
        };
        let notes = self.key.intervals.iter().map(note);
        let note = notes.reduce(|a, b| a + "; " + b).unwrap_or_default();
        let width = frame.width().max(0.6 * self.limit.width);
        let lines = ruler.paragraph(&note, theme.text(0.9), width, ACROSS)?;
        let bounds = layout.bounds();
        let mut top = bounds.y0 - 0.8 * em;
        let mut note = centred(Sketch::from_iter(lines), frame, bounds).below(top);
        let mut bar = Sketch::default();
        if map.scale_bar && map.has_distance_along_x() {
            bar = scale_bar::sketch(map, theme, ruler, &layout.view)?;
            if note.bounds().width() + bar.bounds().width() + 2.0 * em < frame.width() {
                (note, bar) = (note.right_of(frame.x0), bar.left_of(frame.x1));
            } else {
                bar = centred(bar, frame, bounds);
                top = if note.is_empty() {
                    top
                } else {
                    note.bounds().y0 - 0.6 * em
                };
            }
        }
        layout
            .parts
            .extend([("Interval", note), ("Scale bar", bar.below(top))]);
        Ok(())
    }
}

/// Moves a sketch sideways to the middle of the frame, but no farther than keeps it within
/// `bounds`.
fn centred(sketch: Sketch, frame: Rect, bounds: Rect) -> Sketch {
    let width = sketch.bounds().width();
    let left = match bounds.width() - width {
        spare @ 0.0.. => (frame.center().x - width / 2.0).clamp(bounds.x0, bounds.x0 + spare),
        excess => bounds.x0 + excess / 2.0,
    };
    sketch.right_of(left)
}

//! Puts the axes, the key, the notes and the title around a frame.
//!
//! Each part is put outside the box around the parts before it, so none can meet another.

use kurbo::{Rect, Size};

use super::graticule::{self, Graticule};
use super::key::{Key, Side};
use super::layout::Layout;
use super::view::View;
use super::window::{shape, window};
use super::{Map, axes, scale_bar};
use crate::sketch::Sketch;
use crate::text::{ACROSS, Ruler};
use crate::theme::Theme;
use crate::{Error, Text};

/// All that is settled before the frame has a size.
pub(super) struct Surround<'a> {
    pub map: &'a Map<'a>,
    pub ruler: Ruler<'a>,
    pub theme: &'a Theme,
    pub key: Key,
    pub title: Text,
    pub graticule: Option<Graticule>,
    pub window: Rect,
    /// The frame's width over its height, unless it is free.
    pub shape: Option<f64>,
    /// The room for the whole.
    pub limit: Size,
}

impl<'a> Surround<'a> {
    pub fn new(
        map: &'a Map<'a>,
        ruler: Ruler<'a>,
        theme: &'a Theme,
        limit: Size,
    ) -> Result<Self, Error> {
        let window = window(map)?;
        let spacing = graticule::spacing(window, limit, theme);
        Ok(Self {
            map,
            ruler,
            theme,
            key: Key::of(map, theme),
            title: map.title.clone(),
            graticule: (map.projection.as_ref()).map(|it| it.graticule(window, spacing)),
            window,
            shape: shape(map, window),
            limit,
        })
    }

    /// Puts everything around a frame of this size, whose lower left corner is the origin.
    pub fn dress(&self, frame: Size, side: Side) -> Result<Layout, Error> {
        let Self {
            map,
            ruler,
            theme,
            limit,
            ..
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
                axes::labelled(sketch, labels, theme, ruler, view.frame, limit)?
            }
            None => axes::sketch(map, theme, ruler, &view, self.shape.is_some(), limit)?,
        };
        layout.parts.push(("Axes", axes));
        let key = self.key.sketches(theme, ruler, side, frame, limit)?;
        let (beside, below): (Vec<_>, _) = key.into_iter().partition(|it| it.side == Side::Right);
        for part in beside {
            let placed = part.outside(layout.bounds(), view.frame, theme);
            layout.parts.push(placed);
        }
        self.add_footer(&mut layout)?;
        for part in below {
            let placed = part.outside(layout.bounds(), view.frame, theme);
            layout.parts.push(placed);
        }

        let bounds = layout.bounds();
        let title = Sketch::from_iter(ruler.title(&self.title, theme, limit.width)?);
        let title = centred(title, view.frame, bounds).above(bounds.y1 + 0.7 * theme.em);
        layout.parts.push(("Title", title));
        Ok(layout)
    }

    /// The contour interval on the left, and the scale bar on the right or below it.
    fn add_footer(&self, layout: &mut Layout) -> Result<(), Error> {
        let Self {
            map, ruler, theme, ..
        } = *self;
        let (frame, em) = (layout.view.frame, theme.em);
        let note = match (self.key.notes(), map.true_scale) {
            (notes, Some(scale)) if notes.is_empty() => Text::from("Scale ") + scale.name(),
            (notes, Some(scale)) => notes + "; scale " + scale.name(),
            (notes, None) => notes,
        };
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
pub(super) fn centred(sketch: Sketch, frame: Rect, bounds: Rect) -> Sketch {
    let width = sketch.bounds().width();
    let left = match bounds.width() - width {
        spare @ 0.0.. => (frame.center().x - width / 2.0).clamp(bounds.x0, bounds.x0 + spare),
        excess => bounds.x0 + excess / 2.0,
    };
    sketch.right_of(left)
}

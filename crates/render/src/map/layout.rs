//! Sizes the frame so that all that stands around it fits the page.

use epure_pen::{Color, Pen};
use kurbo::{Insets, Rect, Size, Vec2};

use super::graticule::Graticule;
use super::key::Side;
use super::scene::Scene;
use super::surround::Surround;
use super::view::View;
use super::window::usual_shape;
use super::{MAX_SIDE, Map};
use crate::Error;
use crate::sketch::Sketch;
use crate::text::Ruler;
use crate::theme::Theme;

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
    pub parts: Vec<(&'static str, Sketch)>,
}

impl Layout {
    /// Lays a map out in the middle of its room.
    pub fn new(map: &Map<'_>, ruler: Ruler<'_>, room: Room) -> Result<Self, Error> {
        let Room {
            area,
            margins,
            trimmed,
        } = room;
        check_sizes(area, map.text_size)?;
        let page = trimmed.unwrap_or(area.size());
        let mut theme = Theme::new(ruler.0.device(), page, map.text_size);
        let inner = area.inset(-theme.margin(page));
        loop {
            let surround = Surround::new(map, ruler, &theme, inner.size())?;
            let fitter = Fitter {
                shape: (surround.shape).or(trimmed.map(|page| usual_shape(map, page.width))),
                fixed: map.true_frame()?,
                surround,
                margins,
            };
            let best = fitter.best()?;
            // Smaller type is better than a frame that its own margins dwarf.
            let cramped = |layout: &Self| {
                let frame = layout.view.frame;
                let is_small =
                    frame.width() < 0.45 * inner.width() && frame.height() < 0.45 * inner.height();
                is_small && fitter.fixed.is_none()
            };
            match (best, theme.smaller()) {
                (Some(best), smaller) if smaller.is_none() || !cramped(&best) => {
                    let by = inner.center() - fitter.extent(&best).center();
                    let graticule = fitter.surround.graticule;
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

    pub fn moved(mut self, by: Vec2) -> Self {
        self.view.frame = self.view.frame + by;
        self.parts = self
            .parts
            .into_iter()
            .map(|(name, sketch)| (name, sketch.moved(by)))
            .collect();
        self
    }

    /// Draws the map that was laid out.
    /// Gives the colour that plain lines have taken on an image, which a legend must show too.
    pub fn draw(&self, map: &Map<'_>, pen: &mut dyn Pen) -> Result<Option<Color>, Error> {
        let scene = Scene::new(map, self, Ruler(pen))?;
        scene.draw(pen)?;
        for (name, sketch) in &self.parts {
            sketch.inked(scene.ink).draw(pen, name)?;
        }
        Ok(scene.ink)
    }
}

pub(super) fn check_sizes(area: Rect, text_size: Option<f64>) -> Result<(), Error> {
    if !(area.is_finite() && area.size().max_side() <= MAX_SIDE) {
        return Err(Error::Parameter(format!(
            "a map's page can be {MAX_SIDE} mm long at most"
        )));
    }
    if text_size.is_some_and(|size| !(size > 0.0 && size <= 1000.0)) {
        return Err(Error::Parameter(
            "the size of text must be over 0 and at most 1000 mm".into(),
        ));
    }
    Ok(())
}

/// Shrinks the frame until the box around all its parts fits.
struct Fitter<'a> {
    surround: Surround<'a>,
    /// The frame's own, or that chosen for a free one.
    shape: Option<f64>,
    /// The frame's size, at a true scale.
    fixed: Option<Size>,
    margins: Option<Insets>,
}

impl Fitter<'_> {
    /// The box around a layout and the margins that it has to keep.
    fn extent(&self, layout: &Layout) -> Rect {
        layout
            .bounds()
            .union(layout.view.frame + self.margins.unwrap_or_default())
    }

    fn spare(&self, layout: &Layout) -> Size {
        self.surround.limit - self.extent(layout).size()
    }

    /// The key goes on the right, unless a map on its own gains much by having it below.
    fn best(&self) -> Result<Option<Layout>, Error> {
        let right = self.fit(Side::Right)?;
        let keyless = self.surround.key.is_blank();
        let is_shape_chosen = self.shape.is_some() && self.surround.shape.is_none();
        let is_settled = self.margins.is_some() || is_shape_chosen || self.fixed.is_some();
        if keyless || (is_settled && right.is_some()) {
            return Ok(right);
        }
        Ok(match (right, self.fit(Side::Below)?) {
            (Some(right), Some(below)) => {
                let [beside, above] = [&right, &below].map(|layout| layout.view.frame);
                // A map of the world is about twice as wide as it is high.
                let shape = if self.surround.graticule.is_some() {
                    1.9
                } else {
                    2.2
                };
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
        if let Some(frame) = self.fixed {
            let layout = self.surround.dress(frame, side)?;
            return Ok((self.spare(&layout).min_side() >= 0.0).then_some(layout));
        }
        let mut room = self.surround.limit;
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
            let layout = self.surround.dress(frame, side)?;
            let left = self.surround.limit - (self.extent(&layout).size() - frame);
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
        for share in [1.0, 0.5, 0.5, 0.25]
            .into_iter()
            .filter(|_| self.shape.is_none())
        {
            let Size { width, height } = self.spare(&layout) * share;
            for more in [Size::new(width, 0.0), Size::new(0.0, height)] {
                if more.max_side() > 0.5 {
                    let larger = self.surround.dress(layout.view.frame.size() + more, side)?;
                    if self.spare(&larger).min_side() > -1e-6 {
                        layout = larger;
                    }
                }
            }
        }
        Ok(layout)
    }
}

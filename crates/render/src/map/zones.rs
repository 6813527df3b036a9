//! Classes of raster zones.

use epure_iso::Polygon;
use epure_pen::{Color, Stroke};
use kurbo::Rect;

use super::Map;
use super::key::{Entry, Key, Swatch};
use super::layer::Content;
use super::scene::{Group, LineSet, Setting, tone};
use super::shade::Shade;
use super::shapes::{add, bounds, rings};
use super::track::Outline;
use crate::line_choice::LineChoice;
use crate::sketch::Tone;
use crate::theme::Theme;
use crate::{Colormap, Error, Filling};

/// Classes of zones, each in its own colour or hatching, with their borders and a legend.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct ZoneLayer<'a> {
    classes: Vec<Class<'a>>,
    hollow: bool,
    keyless: bool,
    choice: LineChoice,
}

#[derive(Debug, Clone)]
struct Class<'a> {
    label: String,
    color: Option<Color>,
    rings: Vec<Outline<'a>>,
}

impl<'a> ZoneLayer<'a> {
    /// A layer with no zone yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds all the polygons of one class. With an empty label it stays out of the legend.
    pub fn with_zone(
        mut self,
        label: impl Into<String>,
        polygons: impl IntoIterator<Item = Polygon<'a>>,
    ) -> Self {
        self.classes.push(Class {
            label: label.into(),
            color: None,
            rings: rings(polygons),
        });
        self
    }

    /// Adds a class with a colour of its own, which it keeps unless the map has a colour map.
    pub fn with_colored_zone(
        mut self,
        label: impl Into<String>,
        color: Color,
        polygons: impl IntoIterator<Item = Polygon<'a>>,
    ) -> Self {
        self.classes.push(Class {
            label: label.into(),
            color: Some(color),
            rings: rings(polygons),
        });
        self
    }

    /// Sets whether the zones are filled, as they are by default, or only outlined.
    pub fn with_fill(mut self, fill: bool) -> Self {
        self.hollow = !fill;
        self
    }

    /// Sets whether the classes have a legend.
    pub fn with_key(mut self, key: bool) -> Self {
        self.keyless = !key;
        self
    }

    /// Sets the width of the borders in millimetres, from a quarter of a point.
    pub fn with_line_width(mut self, millimetres: f64) -> Self {
        self.choice.set_width(millimetres);
        self
    }

    /// Sets the colour of the borders.
    pub fn with_line_color(mut self, color: Color) -> Self {
        self.choice.color = Some(color);
        self
    }

    /// The map's colours, if they are a list with an entry for each class, or one pattern for all.
    fn listed(&self, map: &Map<'_>) -> Option<Vec<Filling>> {
        let list = map.colormap.as_ref()?.list()?;
        match list[..] {
            [only] if only.color().is_none() => Some(vec![only; self.classes.len()]),
            _ => (list.len() == self.classes.len()).then_some(list),
        }
    }

    fn look(&self, map: &Map<'_>, theme: &Theme, index: usize) -> (Shade, Stroke) {
        let count = self.classes.len();
        let share = (index as f64 + 0.5) / count as f64;
        let listed = self.listed(map);
        let color = match (&listed, &map.colormap, self.classes[index].color) {
            (Some(list), ..) => list[index].color().unwrap_or(theme.ink),
            (_, Some(colormap), _) => colormap.color(share),
            (_, _, Some(color)) => color,
            _ if count <= colorous::TABLEAU10.len() => {
                Color::from(colorous::TABLEAU10[index].into_array()).mix(Color::WHITE, 0.35)
            }
            _ => Colormap::default().color(share),
        };
        let border = theme.line(if count > 1 { 0.6 } else { 1.25 });
        let (shade, border) = match listed {
            _ if self.hollow => (
                Tone::Blank.into(),
                theme.line(1.25).with_color(theme.legible(color)),
            ),
            Some(list) if list[index].color().is_none() => {
                (Shade::listed(theme, &list, index), border)
            }
            _ => {
                let degrees = [45.0, 135.0, 0.0, 90.0][index % 4];
                let edge = match theme.is_opaque() {
                    true => color.mix(Color::BLACK, 0.6),
                    false => theme.ink,
                };
                let tone = tone(theme, color, share, degrees);
                (tone.into(), border.with_color(edge))
            }
        };
        (shade, self.choice.apply(border, 1.0))
    }
}

impl Content for ZoneLayer<'_> {
    fn bounds(&self) -> Option<Rect> {
        bounds(self.classes.iter().flat_map(|class| &class.rings))
    }

    fn wants_margin(&self) -> bool {
        self.classes.len() == 1
    }

    fn explain(&self, map: &Map<'_>, theme: &Theme, key: &mut Key) {
        let classes = self.classes.iter().enumerate().filter(|_| !self.keyless);
        for (index, Class { label, .. }) in classes {
            let (shade, stroke) = self.look(map, theme, index);
            let swatch = Swatch::Shaded(shade, stroke);
            if self.classes.len() == 1 && label.is_empty() {
                key.sample = Some(swatch.clone());
            }
            key.entries.extend(Entry::new(label, swatch));
        }
    }

    fn groups(&self, setting: &Setting<'_>) -> Result<Vec<Group>, Error> {
        let (map, mut groups) = (setting.map, ["Patterns", "Zones"].map(Group::named));
        if let (Some(colormap), None, 1..) = (&map.colormap, self.listed(map), self.classes.len()) {
            colormap.check_blends(self.classes.len())?;
        }
        for (index, class) in self.classes.iter().enumerate() {
            let (shade, stroke) = self.look(map, setting.theme, index);
            let lines = LineSet {
                stroke,
                is_plain: self.hollow
                    && self.classes.len() == 1
                    && self.choice.color.is_none()
                    && map.colormap.is_none(),
                ..LineSet::default()
            };
            let tone = match shade {
                Shade::Tone(tone)
                    if matches!(tone, Tone::Solid(_)) || !setting.theme.is_opaque() =>
                {
                    tone
                }
                pattern => {
                    let rings = Vec::from_iter(class.rings.iter().map(|it| setting.track(it)));
                    let area = setting.area(rings.iter());
                    pattern.add_to_group(&mut groups[0], area, setting.view.frame);
                    Tone::Blank
                }
            };
            add(&mut groups[1], setting, &class.rings, tone, lines);
        }
        Ok(groups.into())
    }
}

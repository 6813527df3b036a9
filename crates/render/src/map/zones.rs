//! Classes of raster zones.

use epure_iso::Polygon;
use epure_pen::{Color, Stroke};
use kurbo::Rect;

use super::Map;
use super::key::{Entry, Key, Swatch};
use super::layer::Content;
use super::scene::{Group, LineSet, Setting, tone};
use super::shapes::{add, bounds, rings};
use super::track::Outline;
use crate::sketch::Tone;
use crate::theme::Theme;
use crate::{Colormap, Error};

/// Classes of zones, each in its own colour or hatching, with their borders and a legend.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct ZoneLayer<'a> {
    classes: Vec<Class<'a>>,
    hollow: bool,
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

    fn look(&self, map: &Map<'_>, theme: &Theme, index: usize) -> (Tone, Stroke) {
        let count = self.classes.len();
        let share = (index as f64 + 0.5) / count as f64;
        let color = match (&map.colormap, self.classes[index].color) {
            (Some(colormap), _) => colormap.color(share),
            (None, Some(color)) => color,
            _ if count <= colorous::TABLEAU10.len() => {
                Color::from(colorous::TABLEAU10[index].into_array()).mix(Color::WHITE, 0.35)
            }
            _ => Colormap::default().color(share),
        };
        let stroke = theme.line(if count > 1 { 0.6 } else { 1.25 });
        if self.hollow {
            return (
                Tone::Blank,
                theme.line(1.25).with_color(theme.legible(color)),
            );
        }
        let degrees = [45.0, 135.0, 0.0, 90.0][index % 4];
        let edge = if theme.is_opaque() {
            color.mix(Color::BLACK, 0.6)
        } else {
            theme.ink
        };
        (tone(theme, color, share, degrees), stroke.with_color(edge))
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
        for (index, Class { label, .. }) in self.classes.iter().enumerate() {
            let (tone, stroke) = self.look(map, theme, index);
            key.entries
                .extend(Entry::new(label, Swatch::Area(tone, stroke)));
        }
    }

    fn groups(&self, setting: &Setting<'_>) -> Result<Vec<Group>, Error> {
        let mut group = Group::named("Zones");
        for (index, class) in self.classes.iter().enumerate() {
            let (tone, stroke) = self.look(setting.map, setting.theme, index);
            let lines = LineSet {
                stroke,
                ..LineSet::default()
            };
            add(&mut group, setting, &class.rings, tone, lines);
        }
        Ok(vec![group])
    }
}

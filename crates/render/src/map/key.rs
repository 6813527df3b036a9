//! All that explains a map, and its legend.

use epure_pen::{Color, Stroke};
use kurbo::{Affine, BezPath, Line, Point, Rect, Shape, Size, Vec2};

use super::bar::Bar;
use super::marks::marker;
use super::shade::Shade;
use crate::sketch::{Sketch, Tone, add_polyline};
use crate::text::{ACROSS, Caption, Ruler};
use crate::theme::Theme;
use crate::{Error, Text};

/// Where the key stands.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Side {
    Right,
    Below,
}

/// All that the layers have to explain.
#[derive(Debug, Default)]
pub(super) struct Key {
    pub bars: Vec<Bar>,
    pub entries: Vec<Entry>,
    /// The heading of the entries.
    pub heading: Text,
    /// The names and contour intervals of layers that have no bar.
    pub intervals: Vec<(Text, String)>,
    /// The first and last value of a family of curves that has no legend, as "0 to 5".
    pub span: Option<String>,
}

/// A sample of a layer's look.
#[derive(Debug, Clone)]
pub(super) enum Swatch {
    Line(Stroke),
    Area(Tone, Stroke),
    Shaded(Shade, Stroke),
    Dot(Color, f64),
    Symbol(BezPath, Stroke),
}

impl Swatch {
    fn add(&self, sketch: &mut Sketch, theme: &Theme, place: Rect) {
        let middle = place.center();
        match self {
            Self::Line(stroke) => {
                let line = Line::new((place.x0, middle.y), (place.x1, middle.y));
                sketch.line(line.to_path(0.1), stroke.clone());
            }
            Self::Area(tone, stroke) => {
                sketch.area(place.to_path(0.1), tone.clone());
                sketch.line(place.to_path(0.1), stroke.clone());
            }
            Self::Shaded(shade, stroke) => {
                shade.add_to_sketch(sketch, place.to_path(0.1));
                sketch.line(place.to_path(0.1), stroke.clone());
            }
            Self::Dot(color, diameter) => {
                let (tracks, width) = marker(theme, middle, diameter.min(place.height()));
                let mut path = BezPath::new();
                tracks
                    .into_iter()
                    .for_each(|track| add_polyline(&mut path, track.points));
                sketch.line(path, Stroke::new(*color, width));
            }
            Self::Symbol(path, stroke) => {
                let own = path.bounding_box();
                let scale = (place.width() / own.width()).min(place.height() / own.height());
                let placement = Affine::translate(-own.center().to_vec2())
                    .then_scale(scale.min(1.0))
                    .then_translate(middle.to_vec2());
                sketch.line(placement * path, stroke.clone());
            }
        }
    }
}

/// One line of a legend.
#[derive(Debug)]
pub(super) struct Entry {
    text: String,
    swatch: Swatch,
}

impl Entry {
    /// An entry, unless it has no text.
    pub fn new(text: &str, swatch: Swatch) -> Option<Self> {
        (!text.is_empty()).then(|| Self {
            text: text.to_owned(),
            swatch,
        })
    }
}

impl Key {
    /// The legend, in columns that keep within `room`, with its top left corner at the origin. Of
    /// too many entries it shows an even sample.
    pub fn legend(
        &self,
        theme: &Theme,
        ruler: Ruler<'_>,
        side: Side,
        room: Size,
    ) -> Result<Sketch, Error> {
        if self.entries.is_empty() {
            return Ok(Sketch::default());
        }
        let style = theme.text(0.9);
        let em = style.size();
        let heading = ruler.paragraph(&self.heading, theme.text(1.0), room.width, ACROSS)?;
        let mut sketch = Sketch::from_iter(heading).right_of(0.0).below(0.0);
        let top = if sketch.is_empty() {
            0.0
        } else {
            sketch.bounds().y0 - 0.5 * em
        };

        let caption = |entry: &Entry| ruler.shortened(&entry.text, style, room.width - 2.3 * em);
        let captions: Vec<_> = self.entries.iter().map(caption).collect::<Result<_, _>>()?;
        let most = |size: fn(&Caption) -> f64| captions.iter().map(size).fold(0.0, f64::max);
        let pitch = Vec2::new(
            most(Caption::width) + 3.5 * em,
            most(Caption::height).max(em) + 0.45 * em,
        );
        // Graded lines can be told from a sample, so they get less of the map's width than classes.
        let graded = side == Side::Right && matches!(self.entries[0].swatch, Swatch::Line(_));
        let width = room.width * if graded { 0.6 } else { 1.0 };
        let columns = (((width + 1.2 * em) / pitch.x) as usize).max(1);
        let rows = (((room.height + top) / pitch.y) as usize).max(2);
        let count = captions.len();
        let every = (count - 1).div_ceil(columns * rows - 1).max(1);
        let mut shown: Vec<_> = (0..count).step_by(every).collect();
        if shown.last() != Some(&(count - 1)) {
            shown.push(count - 1);
        }
        let rows = shown.len().div_ceil(match side {
            Side::Right => shown.len().div_ceil(rows),
            Side::Below => columns,
        });
        for (slot, &index) in shown.iter().enumerate() {
            let x = (slot / rows) as f64 * pitch.x;
            let y = top - ((slot % rows) as f64 + 0.5) * pitch.y;
            let place = Rect::new(x, y - 0.45 * em, x + 1.8 * em, y + 0.45 * em);
            self.entries[index].swatch.add(&mut sketch, theme, place);
            let start = Point::new(x + 2.3 * em, y);
            sketch.text(captions[index].clone().at(start, ACROSS, [0.0, 0.5]));
        }
        Ok(sketch)
    }
}

//! All that explains a map, and its legend.

use epure_pen::{Color, Stroke};
use kurbo::{Affine, BezPath, Line, Point, Rect, Shape, Size, Vec2};

use super::Map;
use super::bar::Bar;
use super::marks::marker;
use super::shade::Shade;
use super::surround::centred;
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
    /// The look of a layer that has no entry, for when it must be told from those of other maps.
    pub sample: Option<Swatch>,
    /// The keys of maps that are layers of this one.
    pub others: Vec<Key>,
}

/// A sample of a layer's look.
#[derive(Debug, Clone, PartialEq)]
pub(super) enum Swatch {
    Line(Stroke),
    /// Of lines that take another colour on an image.
    Plain(Stroke),
    Area(Tone, Stroke),
    Shaded(Shade, Stroke),
    Dot(Color, f64),
    Symbol(BezPath, Stroke),
}

impl Swatch {
    fn add(&self, sketch: &mut Sketch, theme: &Theme, place: Rect) {
        let middle = place.center();
        let line = || Line::new((place.x0, middle.y), (place.x1, middle.y)).to_path(0.1);
        match self {
            Self::Line(stroke) => sketch.line(line(), stroke.clone()),
            Self::Plain(stroke) => sketch.plain_line(line(), stroke.clone()),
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
    text: Text,
    swatch: Swatch,
}

impl Entry {
    /// An entry, unless it has no text.
    pub fn new(text: impl Into<Text>, swatch: Swatch) -> Option<Self> {
        let text = text.into();
        (!text.is_empty()).then_some(Self { text, swatch })
    }

    /// Whether a legend that has this has no need of `other`. Lines of one layer are finer in a
    /// panel where they are denser.
    fn stands_for(&self, other: &Self) -> bool {
        self.text == other.text
            && match (&self.swatch, &other.swatch) {
                (Swatch::Line(a) | Swatch::Plain(a), Swatch::Line(b) | Swatch::Plain(b)) => {
                    *a == b.clone().with_width(a.width())
                }
                (a, b) => a == b,
            }
    }
}

/// A bar or a legend, not yet in its place.
pub(super) struct Part {
    name: &'static str,
    sketch: Sketch,
    pub side: Side,
}

impl Part {
    /// Puts it outside `bounds`, on its side of the `frame`.
    pub fn outside(self, bounds: Rect, frame: Rect, theme: &Theme) -> (&'static str, Sketch) {
        let em = theme.em;
        let placed = match self.side {
            Side::Right => (self.sketch.moved((0.0, frame.y0)))
                .right_of((bounds.x1 + 0.5 * em).max(frame.x1 + 1.4 * em)),
            Side::Below => centred(self.sketch, frame, bounds).below(bounds.y0 - em),
        };
        (self.name, placed)
    }
}

impl Key {
    pub fn of(map: &Map<'_>, theme: &Theme) -> Self {
        let mut key = Self::default();
        if map.bare {
            return key;
        }
        for layer in &map.layers {
            layer.content().explain(map, theme, &mut key);
        }
        let zlabel = map.zlabel.clone();
        match (key.bars.first_mut(), key.intervals.first_mut()) {
            _ if zlabel.is_empty() => {}
            (Some(bar), _) => bar.title = zlabel,
            (None, Some((name, _))) => *name = zlabel,
            (None, None) if !key.entries.is_empty() && key.sample.is_none() => key.heading = zlabel,
            (None, None) => {
                let span = key.span.iter().map(|span| format!(" from {span}"));
                let name = zlabel + span.collect::<String>();
                key.intervals.push((name, String::new()));
            }
        }
        let mut others = std::mem::take(&mut key.others);
        others.retain(|other| !other.is_blank() || !other.intervals.is_empty());
        match others.is_empty() {
            true => key,
            false => Self::merged([key].into_iter().chain(others)),
        }
    }

    /// One key for several maps, in which nothing stands twice. Lines and patterns get entries in
    /// the legend, since a note could not say which are meant.
    pub fn merged(keys: impl IntoIterator<Item = Self>) -> Self {
        let mut all = Self::default();
        let mut headings = Vec::new();
        for mut key in keys {
            let mut entries = Vec::new();
            for bar in key.bars {
                match bar.entries() {
                    Some(patterns) => entries.extend(patterns),
                    None if all.bars.iter_mut().any(|known| known.take_in(&bar)) => {}
                    None => all.bars.push(bar),
                }
            }
            if let (Some(sample), [(name, step)]) = (key.sample, &key.intervals[..]) {
                let text = match (name.is_empty(), step.is_empty()) {
                    (_, true) => name.clone(),
                    (true, _) => format!("Contour interval {step}").into(),
                    _ => name.clone() + format!(", interval {step}"),
                };
                entries.extend(Entry::new(text, sample));
                key.intervals.clear();
            }
            for note in key.intervals {
                if !all.intervals.contains(&note) {
                    all.intervals.push(note);
                }
            }
            let own = key.entries.into_iter().map(|it| (it, key.heading.clone()));
            for (entry, heading) in entries
                .into_iter()
                .map(|it| (it, Text::default()))
                .chain(own)
            {
                let mut known = all.entries.iter().zip(&headings);
                if !known.any(|(it, under)| it.stands_for(&entry) && *under == heading) {
                    all.entries.push(entry);
                    headings.push(heading);
                }
            }
        }
        if headings.windows(2).all(|pair| pair[0] == pair[1]) {
            all.heading = headings.pop().unwrap_or_default();
        }
        // A heading that is not that of all goes before each of its own entries.
        let headed = all.entries.iter_mut().zip(headings);
        for (entry, heading) in headed.filter(|it| all.heading.is_empty() && !it.1.is_empty()) {
            entry.text = heading + ": " + &entry.text;
        }
        all
    }

    /// What is said in words of layers that have no bar and no entry.
    pub fn notes(&self) -> Text {
        let note = |(name, step): &(Text, String)| match (name.plain(), step.as_str()) {
            (_, "") => Text::from("Lines: ") + name,
            ("", step) => format!("Contour interval {step}").into(),
            (_, step) => name.clone() + format!(", contour interval {step}"),
        };
        let notes = self.intervals.iter().map(note);
        notes.reduce(|a, b| a + "; " + b).unwrap_or_default()
    }

    /// Whether it has neither a bar nor a legend.
    pub fn is_blank(&self) -> bool {
        self.bars.is_empty() && self.entries.is_empty()
    }

    /// The bars and the legend for a frame of this size, in a figure no larger than `limit`. Beside
    /// a bar the legend would narrow the map, so there it goes below.
    pub fn sketches(
        &self,
        theme: &Theme,
        ruler: Ruler<'_>,
        side: Side,
        frame: Size,
        limit: Size,
    ) -> Result<Vec<Part>, Error> {
        let em = theme.em;
        let length = |side: f64, limit: f64| side.max((16.0 * em).min(0.6 * limit));
        let (width, height) = (
            length(frame.width, limit.width),
            length(frame.height, limit.height),
        );
        let mut parts = Vec::new();
        for bar in &self.bars {
            let sketch = match side {
                Side::Right => bar
                    .sketch(theme, ruler, side, height)?
                    .moved((0.0, (frame.height - height) / 2.0)),
                Side::Below => bar.sketch(theme, ruler, side, (0.86 * width).min(50.0 * em))?,
            };
            let name = "Colour bar";
            parts.push(Part { name, sketch, side });
        }
        let side = if self.bars.is_empty() {
            side
        } else {
            Side::Below
        };
        let room = match side {
            Side::Right => Size::new(0.3 * limit.width, height),
            Side::Below => Size::new(width, 0.22 * limit.height),
        };
        let sketch = self.legend(theme, ruler, side, room)?.below(frame.height);
        let name = "Legend";
        parts.push(Part { name, sketch, side });
        Ok(parts)
    }

    /// The legend, in columns that keep within `room`, with its top left corner at the origin. Of
    /// too many entries it shows an even sample.
    fn legend(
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
        let graded = side == Side::Right
            && matches!(self.entries[0].swatch, Swatch::Line(_) | Swatch::Plain(_));
        let width = room.width * if graded { 0.6 } else { 1.0 };
        let columns = (((width + 1.2 * em) / pitch.x) as usize).max(1);
        let rows = (((room.height + top) / pitch.y) as usize).max(2);
        let count = captions.len();
        let every = (count - 1).div_ceil(columns * rows - 1).max(1);
        let mut shown: Vec<_> = (0..count).step_by(every).collect();
        if shown.last() != Some(&(count - 1)) {
            shown.push(count - 1);
        }
        let in_line: f64 = captions.iter().map(|it| it.width() + 3.5 * em).sum();
        let rows = shown.len().div_ceil(match side {
            Side::Right => shown.len().div_ceil(rows),
            Side::Below if in_line <= width + 1.2 * em => shown.len(),
            Side::Below => columns,
        });
        for (slot, &index) in shown.iter().enumerate() {
            // In a single row, each entry takes only the room that it needs.
            let x = match rows {
                1 => (shown[..slot]
                    .iter()
                    .map(|&it| captions[it].width() + 3.5 * em))
                .sum(),
                _ => (slot / rows) as f64 * pitch.x,
            };
            let y = top - ((slot % rows) as f64 + 0.5) * pitch.y;
            let place = Rect::new(x, y - 0.45 * em, x + 1.8 * em, y + 0.45 * em);
            self.entries[index].swatch.add(&mut sketch, theme, place);
            let start = Point::new(x + 2.3 * em, y);
            sketch.text(captions[index].clone().at(start, ACROSS, [0.0, 0.5]));
        }
        Ok(sketch)
    }
}

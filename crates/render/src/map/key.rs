//! Colour bars and legends.

use epure_pen::{Color, Stroke};
use kurbo::{Affine, BezPath, Line, Point, Rect, Shape, Size, Vec2};

use super::marks::marker;
use super::steps;
use crate::numbers::{common_step, names};
use crate::sketch::{Sketch, Tone, add_polyline, polygon};
use crate::text::{ACROSS, Caption, Ruler, UPWARD};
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

/// A colour bar. Its bands are all as long, whatever their values.
#[derive(Debug)]
pub(super) struct Bar {
    pub title: Text,
    pub edges: Vec<f64>,
    /// Whether a band lies before the first edge, and after the last.
    pub open: [bool; 2],
    /// The look of each band, open ones included; none if the bar explains lines.
    pub tones: Vec<Tone>,
    /// The look of each edge, if the bar explains lines.
    pub lines: Vec<Stroke>,
}

impl Bar {
    /// The bar, `length` long from the origin: upward for the right side, else to the right.
    pub fn sketch(
        &self,
        theme: &Theme,
        ruler: Ruler<'_>,
        side: Side,
        length: f64,
    ) -> Result<Sketch, Error> {
        let thickness = theme.em * if theme.is_opaque() { 1.05 } else { 2.0 };
        let at = |along: f64, across: f64| match side {
            Side::Right => Point::new(across * thickness, along),
            Side::Below => Point::new(along, -across * thickness),
        };
        let steps = self.edges.len().saturating_sub(1) as f64;
        let tip = if steps == 0.0 {
            length / 2.0
        } else {
            (1.3 * thickness).min(length / (steps + 2.0).min(6.0))
        };
        let [start, end] = [(0.0, tip), (length, length - tip)];
        let [start, end] = [(start, self.open[0]), (end, self.open[1])]
            .map(|((shut, open), is_open)| if is_open { open } else { shut });
        let edge = |index: usize| start + (end - start) * index as f64 / steps.max(1.0);
        // The two corners of each cut across the bar. At an open end they coincide.
        let cut = |along: f64| [at(along, 0.0), at(along, 1.0)];
        // With a single edge, pointed ends would make two needles of the whole bar.
        let open_end = |along: f64| {
            if steps == 0.0 {
                cut(along)
            } else {
                [at(along, 0.5); 2]
            }
        };
        let mut cuts: Vec<[Point; 2]> = Vec::new();
        cuts.extend(self.open[0].then(|| open_end(0.0)));
        cuts.extend((0..self.edges.len()).map(|index| cut(edge(index))));
        cuts.extend(self.open[1].then(|| open_end(length)));

        let mut sketch = Sketch::default();
        for (index, tone) in self.tones.iter().enumerate() {
            // Paint runs on under the next band, so that no paper shows between them.
            let last = (index + if theme.is_opaque() { 2 } else { 1 }).min(cuts.len() - 1);
            sketch.area(outline(&cuts[index.min(last)..=last]), tone.clone());
        }
        for (index, stroke) in self.lines.iter().enumerate() {
            let [from, to] = cut(edge(index));
            sketch.line(Line::new(from, to).to_path(0.1), stroke.clone());
        }
        let pitch = (end - start) / steps.max(1.0);
        let named = self.named_edges(theme, ruler, side, pitch)?;
        if self.lines.is_empty() {
            let mut rules = BezPath::new();
            let wide_enough = pitch > 0.8_f64.max(3.0 * theme.device.nib().unwrap_or(0.0));
            for index in (0..self.edges.len()).filter(|_| wide_enough) {
                add_polyline(&mut rules, cut(edge(index)));
            }
            sketch.line(rules, theme.line(0.4));
            let mut border = outline(&cuts);
            for (index, _) in &named {
                let tick = 1.0 + 0.3 * theme.em / thickness;
                add_polyline(
                    &mut border,
                    [1.0, tick].map(|across| at(edge(*index), across)),
                );
            }
            sketch.line(border, theme.line(0.8));
        }
        for (index, name) in named {
            let anchor = if side == Side::Right {
                [0.0, 0.5]
            } else {
                [0.5, 1.0]
            };
            let point = at(edge(index), 1.0 + 0.6 * theme.em / thickness);
            sketch.text(name.at(point, ACROSS, anchor));
        }

        let along = if side == Side::Right { UPWARD } else { ACROSS };
        let title = ruler.paragraph(
            &self.title,
            theme.text(1.0),
            length.max(12.0 * theme.em),
            along,
        )?;
        let title = Sketch::from_iter(title).moved(along * (length / 2.0));
        let bounds = sketch.bounds();
        sketch.append(match side {
            Side::Right => title.right_of(bounds.x1 + 0.6 * theme.em),
            Side::Below => title.below(bounds.y0 - 0.5 * theme.em),
        });
        Ok(sketch)
    }

    /// As many of the edges as have room for their names, when they lie `pitch` apart.
    fn named_edges(
        &self,
        theme: &Theme,
        ruler: Ruler<'_>,
        side: Side,
        pitch: f64,
    ) -> Result<Vec<(usize, Caption)>, Error> {
        let names = names(&self.edges);
        let caption = |index: usize| ruler.caption(&names[index], theme.text(1.0));
        let longest = (0..names.len()).max_by_key(|&index| names[index].chars().count());
        let needed = match side {
            Side::Right => (2.0 * theme.em).max(pitch * names.len() as f64 / 16.0),
            Side::Below => caption(longest.unwrap_or(0))?.width() * 1.15 + 0.8 * theme.em,
        };
        let least = (needed / pitch).ceil().clamp(1.0, names.len() as f64) as usize;
        let step = common_step(&self.edges);
        let round = |&every: &usize| step.is_none_or(|step| steps::is_round(step, every));
        let every = (least..names.len()).find(round).unwrap_or(least);
        let mut marks = steps::one_in(every, &self.edges, step);
        if step.is_none() && every > 1 {
            let decades = steps::index_marks(&self.edges, None);
            let places: Vec<_> = (0..names.len()).filter(|&index| decades[index]).collect();
            if places.len() > 1 && places.windows(2).all(|pair| pair[1] - pair[0] >= least) {
                marks = decades;
            }
        }
        let named = (0..names.len()).filter(|&index| marks[index]);
        named.map(|index| Ok((index, caption(index)?))).collect()
    }
}

/// The outline through the corners of some cuts across a bar.
fn outline(cuts: &[[Point; 2]]) -> BezPath {
    // Only the cuts at and next to the ends can be corners.
    let corners = (0..cuts.len()).filter(|&index| index < 2 || index + 2 >= cuts.len());
    let there = corners.clone().map(|index| cuts[index][0]);
    let mut points: Vec<_> = there
        .chain(corners.rev().map(|index| cuts[index][1]))
        .collect();
    points.dedup();
    polygon(points)
}

/// A sample of a layer's look.
#[derive(Debug, Clone)]
pub(super) enum Swatch {
    Line(Stroke),
    Area(Tone, Stroke),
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

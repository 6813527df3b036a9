//! Marks that are collected, measured and moved as a whole before they are drawn.

use std::borrow::Cow;

use epure_pen::{Color, Feature, Fill, Hatch, Pen, Stroke};
use kurbo::{Affine, BezPath, Point, Rect, Shape, Vec2};

use crate::Error;
use crate::adapter::Adapter;
use crate::text::Caption;

/// Runs `draw` on `pen` wrapped in the adapter, and leaves the pen unfinished.
pub(crate) fn adapted<T>(
    pen: &mut dyn Pen,
    draw: impl FnOnce(&mut dyn Pen) -> Result<T, Error>,
) -> Result<T, Error> {
    // A pen that is adapted already keeps its own settings.
    let cannot_be_supplied = [Feature::Fills, Feature::Pages, Feature::Images];
    let has =
        |feature: &Feature| pen.device().has(*feature) || cannot_be_supplied.contains(feature);
    if Feature::ALL.iter().all(has) {
        return draw(pen);
    }
    let mut adapter = Adapter::new(pen);
    let result = draw(&mut adapter)?;
    adapter.flush()?;
    Ok(result)
}

/// Runs `draw` within a named group.
pub(crate) fn grouped(
    pen: &mut dyn Pen,
    name: &str,
    draw: impl FnOnce(&mut dyn Pen) -> Result<(), Error>,
) -> Result<(), Error> {
    pen.begin_group(name)?;
    draw(pen)?;
    Ok(pen.end_group()?)
}

/// Adds a polyline to a path.
pub(crate) fn add_polyline(path: &mut BezPath, points: impl IntoIterator<Item = Point>) {
    let mut points = points.into_iter();
    if let Some(first) = points.next() {
        path.move_to(first);
        points.for_each(|point| path.line_to(point));
    }
}

/// A closed path through some points.
pub(crate) fn polygon(points: impl IntoIterator<Item = Point>) -> BezPath {
    let mut path = BezPath::new();
    add_polyline(&mut path, points);
    path.close_path();
    path
}

/// How an area is shown.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Tone {
    Blank,
    Solid(Color),
    Hatched(Hatch),
}

impl Tone {
    pub fn draw(&self, pen: &mut dyn Pen, path: &BezPath) -> Result<(), Error> {
        match self {
            _ if path.elements().is_empty() => {}
            Self::Blank => {}
            Self::Solid(color) => pen.fill(path.elements(), &Fill::new(*color))?,
            Self::Hatched(hatch) => pen.hatch(path.elements(), hatch)?,
        }
        Ok(())
    }
}

#[derive(Debug, Clone)]
enum Mark {
    Line(BezPath, Stroke),
    /// A line whose colour may yet change.
    Plain(BezPath, Stroke),
    Area(BezPath, Tone),
    Text(Caption),
}

/// Marks in drawing order, and the box around them.
#[derive(Debug, Clone, Default)]
pub(crate) struct Sketch {
    marks: Vec<Mark>,
    bounds: Option<Rect>,
}

impl Sketch {
    pub fn is_empty(&self) -> bool {
        self.marks.is_empty()
    }

    pub fn bounds(&self) -> Rect {
        self.bounds.unwrap_or_default()
    }

    fn add(&mut self, mark: Mark, bounds: Rect) {
        self.marks.push(mark);
        self.bounds = Some(self.bounds.map_or(bounds, |so_far| so_far.union(bounds)));
    }

    pub fn line(&mut self, path: BezPath, stroke: Stroke) {
        if !path.elements().is_empty() {
            let bounds = path.bounding_box();
            self.add(Mark::Line(path, stroke), bounds);
        }
    }

    /// A line that takes the colour of [`inked`](Self::inked), if that is called.
    pub fn plain_line(&mut self, path: BezPath, stroke: Stroke) {
        let bounds = path.bounding_box();
        self.add(Mark::Plain(path, stroke), bounds);
    }

    /// The same with its plain lines in this `ink`, if there is one.
    pub fn inked(&self, ink: Option<Color>) -> Cow<'_, Self> {
        let Some(ink) = ink else {
            return Cow::Borrowed(self);
        };
        let mut inked = self.clone();
        for mark in &mut inked.marks {
            if let Mark::Plain(_, stroke) = mark {
                *stroke = stroke.clone().with_color(ink);
            }
        }
        Cow::Owned(inked)
    }

    pub fn area(&mut self, path: BezPath, tone: Tone) {
        if !path.elements().is_empty() {
            let bounds = path.bounding_box();
            self.add(Mark::Area(path, tone), bounds);
        }
    }

    pub fn text(&mut self, caption: Caption) {
        let bounds = caption.bounds();
        self.add(Mark::Text(caption), bounds);
    }

    pub fn append(&mut self, other: Self) {
        let bounds = other.bounds();
        for mark in other.marks {
            self.add(mark, bounds);
        }
    }

    pub fn moved(self, by: impl Into<Vec2>) -> Self {
        let by = by.into();
        let shift = Affine::translate(by);
        let marks = self.marks.into_iter().map(|mark| match mark {
            Mark::Line(path, stroke) => Mark::Line(shift * path, stroke),
            Mark::Plain(path, stroke) => Mark::Plain(shift * path, stroke),
            Mark::Area(path, tone) => Mark::Area(shift * path, tone),
            Mark::Text(caption) => Mark::Text(caption.moved(by)),
        });
        Self {
            marks: marks.collect(),
            bounds: self.bounds.map(|bounds| bounds + by),
        }
    }

    /// How far its marks reach in a direction of unit length.
    #[cfg(feature = "hull3d")]
    pub fn reach(&self, direction: Vec2) -> f64 {
        let corners = self.marks.iter().flat_map(|mark| match mark {
            Mark::Line(path, _) | Mark::Plain(path, _) | Mark::Area(path, _) => {
                path.iter().filter_map(|it| it.end_point()).collect()
            }
            Mark::Text(caption) => caption.footprint().corners().to_vec(),
        });
        corners
            .map(|it| direction.dot(it.to_vec2()))
            .fold(f64::MIN, f64::max)
    }

    /// Moves it up or down until its top is at `y`.
    pub fn below(self, y: f64) -> Self {
        let by = y - self.bounds().y1;
        self.moved((0.0, by))
    }

    /// Moves it up or down until its bottom is at `y`.
    pub fn above(self, y: f64) -> Self {
        let by = y - self.bounds().y0;
        self.moved((0.0, by))
    }

    /// Moves it sideways until its right edge is at `x`.
    pub fn left_of(self, x: f64) -> Self {
        let by = x - self.bounds().x1;
        self.moved((by, 0.0))
    }

    /// Moves it sideways until its left edge is at `x`.
    pub fn right_of(self, x: f64) -> Self {
        let by = x - self.bounds().x0;
        self.moved((by, 0.0))
    }

    /// Draws the marks, if there are any, as a named group.
    pub fn draw(&self, pen: &mut dyn Pen, name: &str) -> Result<(), Error> {
        if self.is_empty() {
            return Ok(());
        }
        grouped(pen, name, |pen| {
            self.marks.iter().try_for_each(|mark| match mark {
                Mark::Line(path, stroke) | Mark::Plain(path, stroke) => {
                    Ok(pen.stroke(path.elements(), stroke)?)
                }
                Mark::Area(path, tone) => tone.draw(pen, path),
                Mark::Text(caption) => caption.draw(pen),
            })
        })
    }
}

impl FromIterator<Caption> for Sketch {
    fn from_iter<I: IntoIterator<Item = Caption>>(captions: I) -> Self {
        let mut sketch = Self::default();
        captions.into_iter().for_each(|each| sketch.text(each));
        sketch
    }
}

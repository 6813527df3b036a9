//! Letters and rules that have been given their places.

use epure_pen::{Cap, Color, Pen, Stroke, TextMetrics, TextStyle};
use kurbo::{Affine, BezPath, Rect, Shape, Vec2};

use crate::Error;

#[derive(Debug, Clone, PartialEq)]
enum Piece {
    Letters(String, TextStyle, Affine),
    /// A line, and its width.
    Rule(BezPath, f64),
}

/// Part of a line of text, from the start of its baseline. Its pieces are in reading order.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Block {
    pieces: Vec<Piece>,
    /// Where the next block starts.
    pub(super) advance: f64,
    ink: Option<Rect>,
}

impl Block {
    /// One call's worth of text.
    pub fn letters(text: &str, style: TextStyle, metrics: TextMetrics) -> Self {
        if text.is_empty() {
            return Self::default();
        }
        let room = Rect::new(0.0, -metrics.descent(), metrics.width(), metrics.ascent());
        Self {
            pieces: vec![Piece::Letters(text.into(), style, Affine::IDENTITY)],
            advance: metrics.width(),
            ink: Some(metrics.ink().unwrap_or(room)),
        }
    }

    pub(super) fn rule(path: BezPath, width: f64) -> Self {
        Self {
            ink: Some(path.bounding_box().inflate(0.0, width / 2.0)),
            pieces: vec![Piece::Rule(path, width)],
            advance: 0.0,
        }
    }

    pub(super) fn ink(&self) -> Rect {
        self.ink.unwrap_or_default()
    }

    pub(super) fn ascent(&self) -> f64 {
        self.ink().y1.max(0.0)
    }

    pub(super) fn descent(&self) -> f64 {
        (-self.ink().y0).max(0.0)
    }

    /// The end of its advance or of its ink, which an italic letter leans beyond that.
    pub(super) fn end(&self) -> f64 {
        self.advance.max(self.ink().x1)
    }

    /// The room that it takes.
    pub fn metrics(&self) -> TextMetrics {
        TextMetrics::new(self.advance, self.ascent(), self.descent())
    }

    /// Moves and stretches the pieces, and leaves the advance.
    pub(super) fn transformed(mut self, by: Affine) -> Self {
        for piece in &mut self.pieces {
            match piece {
                Piece::Letters(_, _, place) => *place = by * *place,
                Piece::Rule(path, _) => path.apply_affine(by),
            }
        }
        self.ink = self.ink.map(|ink| by.transform_rect_bbox(ink));
        self
    }

    /// Adds the pieces of `other` with its origin `at` some place, and leaves the advance.
    pub(super) fn place(&mut self, other: Self, at: impl Into<Vec2>) {
        let other = other.transformed(Affine::translate(at));
        self.ink = (self.ink.into_iter().chain(other.ink)).reduce(|a, b| a.union(b));
        self.pieces.extend(other.pieces);
    }

    /// The same in the middle of the advance, at some height.
    pub(super) fn centre(&mut self, other: Self, height: f64) {
        let start = (self.advance - other.advance) / 2.0;
        self.place(other, (start, height));
    }

    /// Centred lines that are `pitch` apart, from the baseline of the last.
    pub fn stacked(lines: Vec<Self>, pitch: f64) -> Self {
        let mut all = Self {
            advance: lines.iter().map(|it| it.advance).fold(0.0, f64::max),
            ..Self::default()
        };
        for (below, line) in (0..lines.len()).rev().zip(lines) {
            all.centre(line, below as f64 * pitch);
        }
        all
    }

    /// Continues the line with `other`.
    pub fn append(&mut self, other: Self) {
        let start = self.advance;
        self.advance += other.advance;
        self.place(other, (start, 0.0));
    }

    /// With all its ink between its origin and its advance.
    pub fn contained(self) -> Self {
        let shift = (-self.ink().x0).max(0.0);
        let mut moved = self.transformed(Affine::translate((shift, 0.0)));
        moved.advance += shift;
        moved.advance = moved.end().max(0.0);
        moved
    }

    pub fn draw(&self, pen: &mut dyn Pen, color: Color, place: Affine) -> Result<(), Error> {
        for piece in &self.pieces {
            match piece {
                Piece::Letters(text, style, own) => {
                    pen.text(text, &style.with_color(color), place * *own)?;
                }
                Piece::Rule(path, width) => {
                    let stroke = Stroke::new(color, *width).with_cap(Cap::Butt);
                    pen.stroke((place * path).elements(), &stroke)?;
                }
            }
        }
        Ok(())
    }
}

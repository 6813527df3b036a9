//! Measured text: single lines, and paragraphs that wrap.

use std::ops::Range;

use epure_pen::{Color, Device, Feature, Pen, Recorder, TextMetrics, TextStyle};
use kurbo::{Affine, Point, Rect, Size, Vec2};

use crate::math::{Block, Compositor, is_accent};
use crate::obstacles::Footprint;
use crate::rich::Span;
use crate::theme::Theme;
use crate::{Error, Text};

/// The most lines that a title or a label may wrap into. What is left over becomes an ellipsis.
const MAX_LINES: usize = 6;

/// The direction of text that reads from left to right.
pub(crate) const ACROSS: Vec2 = Vec2::new(1.0, 0.0);
/// The direction of text that reads from the bottom of the page to the top.
pub(crate) const UPWARD: Vec2 = Vec2::new(0.0, 1.0);

/// One measured line of text, and where it stands.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Caption {
    block: Block,
    color: Color,
    metrics: TextMetrics,
    /// The height of a digit, by which lines are aligned whatever their letters.
    cap: f64,
    /// The start of the baseline.
    origin: Point,
    along: Vec2,
}

impl Caption {
    pub fn width(&self) -> f64 {
        self.metrics.width()
    }

    pub fn height(&self) -> f64 {
        self.ascent() + self.metrics.descent()
    }

    fn ascent(&self) -> f64 {
        self.metrics.ascent().max(self.cap)
    }

    /// Turns the text to run `along` a unit vector, and puts its anchor on `point`. The anchor
    /// goes from `[0, 0]` at the start of the baseline to `[1, 1]` at the top of a last digit.
    pub fn at(self, point: Point, along: Vec2, anchor: [f64; 2]) -> Self {
        let offset = along * (anchor[0] * self.width()) + along.turn_90() * (anchor[1] * self.cap);
        Self {
            origin: point - offset,
            along,
            ..self
        }
    }

    pub fn moved(self, by: Vec2) -> Self {
        Self {
            origin: self.origin + by,
            ..self
        }
    }

    pub fn with_color(self, color: Color) -> Self {
        Self { color, ..self }
    }

    pub fn footprint(&self) -> Footprint {
        let half = Vec2::new(self.width(), self.height()) / 2.0;
        let rise = self.along.turn_90() * (self.ascent() - half.y);
        Footprint {
            centre: self.origin + self.along * half.x + rise,
            along: self.along,
            half,
        }
    }

    pub fn bounds(&self) -> Rect {
        self.footprint().bounds()
    }

    pub fn draw(&self, pen: &mut dyn Pen) -> Result<(), Error> {
        let (Vec2 { x: cos, y: sin }, Point { x, y }) = (self.along, self.origin);
        let place = Affine::new([cos, sin, 0.0 - sin, cos, x, y]);
        self.block.draw(pen, self.color, place)
    }
}

/// A pen to lay a figure out on before its page, and so its real pen, is known. It takes every
/// character to be as wide as a digit.
pub(crate) fn estimator(limit: Size) -> Recorder {
    let device = Device::new(limit, 0.01).with_features(Feature::ALL);
    Recorder::new(device).with_measure(|text, style| {
        let em = style.size();
        if is_accent(text) {
            return TextMetrics::of_ink(
                0.5 * em,
                Rect::new(0.1, 0.6, 0.4, 0.78).scale_from_origin(em),
            );
        }
        TextMetrics::new(
            0.56 * em * text.chars().count() as f64,
            0.73 * em,
            0.08 * em,
        )
    })
}

/// Measures text with the pen that will draw it.
#[derive(Clone, Copy)]
pub(crate) struct Ruler<'a>(pub &'a dyn Pen);

impl Ruler<'_> {
    /// One line of text, at the origin.
    pub fn caption(self, text: impl Into<Text>, style: TextStyle) -> Result<Caption, Error> {
        let text = text.into();
        self.captioned(self.set(&text, 0..text.plain().len(), style)?, style)
    }

    /// The same, or where the text has line breaks its lines, centred one above the other.
    pub fn stacked(self, text: &Text, style: TextStyle) -> Result<Caption, Error> {
        let (mut lines, mut start) = (Vec::new(), 0);
        for line in text.plain().split('\n') {
            lines.push(self.set(text, start..start + line.len(), style)?);
            start += line.len() + 1;
        }
        let rise = (lines.len() - 1) as f64 * 1.2 * style.size();
        let mut caption = self.captioned(Block::stacked(lines, 1.2 * style.size()), style)?;
        caption.cap += rise;
        Ok(caption)
    }

    /// Centred lines no longer than `width`, which run `along` a unit vector. The first one's
    /// baseline has its middle at the origin. A formula is never broken, and so may be longer.
    pub fn paragraph(
        self,
        text: impl Into<Text>,
        style: TextStyle,
        width: f64,
        along: Vec2,
    ) -> Result<Vec<Caption>, Error> {
        let text = text.into();
        let mut lines: Vec<Caption> = Vec::new();
        let mut rest = trimmed(&text, 0..text.plain().len());
        let mut drop = 0.0;
        while !rest.is_empty() && lines.len() < MAX_LINES {
            let end = self.break_line(&text, rest.clone(), style, width)?;
            let block = match lines.len() + 1 == MAX_LINES && end < rest.end {
                true => self.cut(&text, rest.clone(), style, width)?,
                false => self.set(&text, trimmed(&text, rest.start..end), style)?,
            };
            let mut line = self.captioned(block, style)?;
            // Room is kept for any letters, so that like panels come out alike.
            let [ascent, descent] = [0.76, 0.21].map(|share| share * style.size());
            line.metrics = TextMetrics::new(
                line.width(),
                line.ascent().max(ascent),
                line.metrics.descent().max(descent),
            );
            if let Some(above) = lines.last() {
                let ink = above.metrics.descent() + line.ascent();
                drop += (1.2 * style.size()).max(ink + 0.1 * style.size());
            }
            lines.push(line.at(Point::ZERO - along.turn_90() * drop, along, [0.5, 0.0]));
            rest = trimmed(&text, end..rest.end);
        }
        Ok(lines)
    }

    /// One line no longer than `width`, which ends in an ellipsis if it had to be cut.
    pub fn shortened(
        self,
        text: impl Into<Text>,
        style: TextStyle,
        width: f64,
    ) -> Result<Caption, Error> {
        let text = text.into();
        self.captioned(self.cut(&text, 0..text.plain().len(), style, width)?, style)
    }

    /// A title: large if that fits on one line, else smaller, and wrapped only as a last resort.
    pub fn title(
        self,
        text: impl Into<Text>,
        theme: &Theme,
        width: f64,
    ) -> Result<Vec<Caption>, Error> {
        let text = text.into();
        let all = 0..text.plain().len();
        for style in [1.35, 1.15, 1.0].map(|scale| theme.text(scale)) {
            // A lone formula always counts as fitting, so it is measured.
            if self.fitting(&text, all.clone(), style, width)? == all.end
                && self.set(&text, all.clone(), style)?.metrics().width() <= width
            {
                return self.paragraph(text, style, width, ACROSS);
            }
        }
        let lines = self.paragraph(&text, theme.text(1.15), width, ACROSS)?;
        if lines.iter().all(|line| line.width() <= width) {
            return Ok(lines);
        }
        self.paragraph(text, theme.text(1.0), width, ACROSS)
    }

    fn captioned(self, block: Block, style: TextStyle) -> Result<Caption, Error> {
        Ok(Caption {
            color: style.color(),
            metrics: block.metrics(),
            block,
            cap: self.0.measure("1", &style)?.ascent(),
            origin: Point::ZERO,
            along: ACROSS,
        })
    }

    fn literal(self, text: &str, style: TextStyle) -> Result<Block, Error> {
        Ok(Block::letters(text, style, self.0.measure(text, &style)?))
    }

    /// The part of `text` that some bytes of its plain form stand for.
    fn set(self, text: &Text, bytes: Range<usize>, style: TextStyle) -> Result<Block, Error> {
        let mut line = Block::default();
        for span in text.spans(bytes) {
            line.append(match span {
                Span::Literal(literal) => self.literal(literal, style)?,
                Span::Mathematics(formula) => Compositor::new(self.0, style).set(formula)?,
            });
        }
        Ok(line.contained())
    }

    /// As much of these bytes as fits in `width`, with an ellipsis for the rest.
    fn cut(
        self,
        text: &Text,
        bytes: Range<usize>,
        style: TextStyle,
        width: f64,
    ) -> Result<Block, Error> {
        if self.fitting(text, bytes.clone(), style, width)? == bytes.end {
            return self.set(text, bytes, style);
        }
        let room = width - self.0.measure("…", &style)?.width();
        let end = self.fitting(text, bytes.clone(), style, room)?;
        let kept = text.part(bytes.start..end) + "…";
        self.set(&kept, 0..kept.plain().len(), style)
    }

    /// Where the first line of these bytes ends: at a newline, a space, or else within a word.
    fn break_line(
        self,
        text: &Text,
        bytes: Range<usize>,
        style: TextStyle,
        width: f64,
    ) -> Result<usize, Error> {
        let (plain, start) = (text.plain(), bytes.start);
        let line_end = (plain[bytes.clone()].find('\n')).map_or(bytes.end, |at| start + at);
        let end = self.fitting(text, start..line_end, style, width)?;
        if end == line_end || plain[end..].starts_with(' ') {
            return Ok(end);
        }
        let mut spaces = plain[start..end]
            .rmatch_indices(' ')
            .map(|(at, _)| start + at);
        Ok(spaces.find(|&at| text.can_cut(at)).unwrap_or(end))
    }

    /// Where the part of these bytes ends that fits in `width`: after one character or formula at
    /// least.
    fn fitting(
        self,
        text: &Text,
        bytes: Range<usize>,
        style: TextStyle,
        width: f64,
    ) -> Result<usize, Error> {
        // No line of real letters holds more than this many, so the rest need not be measured.
        let most = (10.0 * width / style.size()).clamp(1.0, 1e4) as usize;
        let start = bytes.start;
        let ends = (text.plain()[bytes].char_indices()).map(|(at, c)| start + at + c.len_utf8());
        let ends: Vec<usize> = ends.filter(|&end| text.can_cut(end)).take(most).collect();
        let (mut fits, mut too_many) = (0, ends.len());
        // Most text fits whole, so that is tried first.
        let mut trial = ends.len().saturating_sub(1);
        while too_many - fits > 1 {
            if self.set(text, start..ends[trial], style)?.metrics().width() <= width {
                fits = trial;
            } else {
                too_many = trial;
            }
            trial = (fits + too_many) / 2;
        }
        Ok(ends.get(fits).copied().unwrap_or(start))
    }
}

/// These bytes of the plain form of `text`, without space at either end.
fn trimmed(text: &Text, bytes: Range<usize>) -> Range<usize> {
    let part = text.plain()[bytes.clone()].trim_start();
    let start = bytes.end - part.len();
    start..start + part.trim_end().len()
}

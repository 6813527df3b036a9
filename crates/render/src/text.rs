//! Measured text: single lines, and paragraphs that wrap.

use epure_pen::{Color, Device, Feature, Pen, Recorder, TextMetrics, TextStyle};
use kurbo::{Affine, Point, Rect, Size, Vec2};

use crate::Error;
use crate::obstacles::Footprint;
use crate::theme::Theme;

/// The most lines that a title or a label may wrap into. What is left over becomes an ellipsis.
const MAX_LINES: usize = 6;

/// The direction of text that reads from left to right.
pub(crate) const ACROSS: Vec2 = Vec2::new(1.0, 0.0);
/// The direction of text that reads from the bottom of the page to the top.
pub(crate) const UPWARD: Vec2 = Vec2::new(0.0, 1.0);

/// One measured line of text, and where it stands.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Caption {
    text: String,
    style: TextStyle,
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
        Self {
            style: self.style.with_color(color),
            ..self
        }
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
        Ok(pen.text(&self.text, &self.style, place)?)
    }
}

/// A pen to lay a figure out on before its page, and so its real pen, is known. It takes every
/// character to be as wide as a digit.
pub(crate) fn estimator(limit: Size) -> Recorder {
    let device = Device::new(limit, 0.01).with_features(Feature::ALL);
    Recorder::new(device).with_measure(|text, style| {
        let em = style.size();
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
    pub fn caption(self, text: &str, style: TextStyle) -> Result<Caption, Error> {
        Ok(Caption {
            text: text.to_owned(),
            style,
            metrics: self.0.measure(text, &style)?,
            cap: self.0.measure("1", &style)?.ascent(),
            origin: Point::ZERO,
            along: ACROSS,
        })
    }

    /// Centred lines no longer than `width`, which run `along` a unit vector. The first one's
    /// baseline has its middle at the origin.
    pub fn paragraph(
        self,
        text: &str,
        style: TextStyle,
        width: f64,
        along: Vec2,
    ) -> Result<Vec<Caption>, Error> {
        let mut lines: Vec<Caption> = Vec::new();
        let mut rest = text.trim();
        let mut drop = 0.0;
        while !rest.is_empty() && lines.len() < MAX_LINES {
            let end = self.break_line(rest, style, width)?;
            let mut line = self.caption(rest[..end].trim_end(), style)?;
            if lines.len() + 1 == MAX_LINES && end < rest.len() {
                line = self.shortened(rest, style, width)?;
            }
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
            rest = rest[end..].trim_start();
        }
        Ok(lines)
    }

    /// One line no longer than `width`, which ends in an ellipsis if it had to be cut.
    pub fn shortened(self, text: &str, style: TextStyle, width: f64) -> Result<Caption, Error> {
        if self.fitting(text, style, width)? == text.len() {
            return self.caption(text, style);
        }
        let room = width - self.0.measure("…", &style)?.width();
        let end = self.fitting(text, style, room)?;
        self.caption(&format!("{}…", &text[..end]), style)
    }

    /// A title: large if that fits on one line, else smaller, and wrapped only as a last resort.
    pub fn title(self, text: &str, theme: &Theme, width: f64) -> Result<Vec<Caption>, Error> {
        let mut style = theme.text(1.15);
        for scale in [1.35, 1.15, 1.0] {
            if self.fitting(text, theme.text(scale), width)? == text.len() {
                style = theme.text(scale);
                break;
            }
        }
        self.paragraph(text, style, width, ACROSS)
    }

    /// Where the first line of `text` ends: at a newline, a space, or else within a word.
    fn break_line(self, text: &str, style: TextStyle, width: f64) -> Result<usize, Error> {
        let line = text.split('\n').next().unwrap_or(text);
        let end = self.fitting(line, style, width)?;
        if end == line.len() || line[end..].starts_with(' ') {
            return Ok(end);
        }
        Ok(line[..end].rfind(' ').unwrap_or(end))
    }

    /// How many bytes of `text` fit in `width`, but one character at least.
    fn fitting(self, text: &str, style: TextStyle, width: f64) -> Result<usize, Error> {
        // No line of real letters holds more than this many, so the rest need not be measured.
        let most = (10.0 * width / style.size()).clamp(1.0, 1e4) as usize;
        let ends = text.char_indices().map(|(at, c)| at + c.len_utf8());
        let ends: Vec<usize> = ends.take(most).collect();
        let (mut fits, mut too_many) = (0, ends.len());
        while too_many - fits > 1 {
            let middle = (fits + too_many) / 2;
            if self.0.measure(&text[..ends[middle]], &style)?.width() <= width {
                fits = middle;
            } else {
                too_many = middle;
            }
        }
        Ok(ends.get(fits).copied().unwrap_or(0))
    }
}

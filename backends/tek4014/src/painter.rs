//! Gathers vectors into lines and characters into words, and draws them on the pen.

use epure_pen::backend::fixed_pitch_text;
use epure_pen::kurbo::{Affine, PathEl, Point, Rect};
use epure_pen::{Color, Error, Pen, Stroke, TextStyle};

use crate::MAX_PAGES;
use crate::codes::{Address, BEAM, CELLS, LINE_STYLES, SCREEN, UNIT};
use crate::mark::{BRIGHTEST, Beam, Mark, Shape};

/// A longer line is drawn in parts, so that memory stays bounded.
const LINE_LENGTH: usize = 1 << 14;
/// The em of the lettering, as a share of the height of its cell.
const EM: f64 = 0.85;

/// How much the screen is enlarged to fill `frame`.
fn zoom(frame: Rect) -> f64 {
    (frame.width() / SCREEN.width).min(frame.height() / SCREEN.height)
}

/// From addresses to the middle of `frame`.
pub(crate) fn placement(frame: Rect) -> Affine {
    let margin = (frame.size() - SCREEN * zoom(frame)).to_vec2() / 2.0;
    Affine::scale(UNIT * zoom(frame)).then_translate(frame.origin().to_vec2() + margin)
}

pub(crate) fn point([x, y]: Address) -> Point {
    Point::new(x.into(), y.into())
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Painter {
    /// Where the screen goes, unless on the whole page.
    frame: Option<Rect>,
    line: Vec<Address>,
    /// The index of the line's style, and its beam.
    look: (u8, Beam),
    text: String,
    /// Where the text began, and the size of its cells.
    text_at: Address,
    cell: Address,
    pages: usize,
    /// Whether the last of those pages is still on the screen.
    showing: bool,
}

impl Painter {
    pub fn within(frame: Rect) -> Self {
        Self {
            frame: Some(frame),
            ..Self::default()
        }
    }

    pub fn add(&mut self, mark: Mark, pen: &mut dyn Pen) -> Result<(), Error> {
        let Mark { at, shape, beam } = mark;
        match shape {
            Shape::Vector { to, style } => {
                let goes_on = self.line.last() == Some(&at) && self.look == (style, beam);
                if !goes_on || self.line.len() == LINE_LENGTH {
                    self.flush(pen)?;
                    self.line.push(at);
                    self.look = (style, beam);
                }
                self.line.push(to);
            }
            Shape::Dot { brightness } => {
                self.flush(pen)?;
                let share = f64::from(brightness) / f64::from(BRIGHTEST);
                let style = Stroke::new(Color::WHITE.mix(Color::BLACK, share), BEAM);
                self.stroke(&[at, at], style, beam, pen)?;
            }
            Shape::Letter { code, size } => {
                let cell = CELLS[usize::from(size)];
                let [x, y] = self.text_at;
                let next = [x + self.cell[0] * self.text.len() as u16, y];
                if self.text.is_empty() || next != at || self.cell != cell {
                    self.flush(pen)?;
                    (self.text_at, self.cell) = (at, cell);
                }
                self.text.push(code.into());
            }
        }
        Ok(())
    }

    pub fn erase(&mut self, pen: &mut dyn Pen) -> Result<(), Error> {
        self.flush(pen)?;
        self.showing = false;
        Ok(())
    }

    pub fn flush(&mut self, pen: &mut dyn Pen) -> Result<(), Error> {
        if !self.line.is_empty() {
            self.draw_line(pen)
        } else if !self.text.is_empty() {
            self.draw_text(pen)
        } else {
            Ok(())
        }
    }

    fn frame(&self, pen: &dyn Pen) -> Rect {
        self.frame.unwrap_or_else(|| pen.device().page().to_rect())
    }

    fn draw_line(&mut self, pen: &mut dyn Pen) -> Result<(), Error> {
        let mut line = std::mem::take(&mut self.line);
        line.dedup();
        let ((style, beam), solid) = (self.look, Stroke::new(Color::BLACK, BEAM));
        match line[..] {
            [dot] => self.stroke(&[dot, dot], solid, beam, pen),
            _ => {
                let dash = LINE_STYLES[usize::from(style)].clone();
                self.stroke(&line, solid.with_dash(dash), beam, pen)
            }
        }
    }

    fn draw_text(&mut self, pen: &mut dyn Pen) -> Result<(), Error> {
        let text = std::mem::take(&mut self.text);
        if text.trim().is_empty() {
            return Ok(());
        }
        self.open_page(pen)?;
        let frame = self.frame(pen);
        let [pitch, height] = self.cell.map(|side| f64::from(side) * UNIT * zoom(frame));
        let origin = placement(frame) * point(self.text_at);
        let style = TextStyle::new(Color::BLACK, EM * height);
        let place = Affine::translate(origin.to_vec2());
        fixed_pitch_text(pen, &text, pitch, &style, place)
    }

    fn stroke(
        &mut self,
        line: &[Address],
        style: Stroke,
        beam: Beam,
        pen: &mut dyn Pen,
    ) -> Result<(), Error> {
        self.open_page(pen)?;
        let frame = self.frame(pen);
        let place = placement(frame);
        let mut path = Vec::from_iter(line.iter().map(|&at| PathEl::LineTo(place * point(at))));
        path[0] = PathEl::MoveTo(place * point(line[0]));
        let width = BEAM * zoom(frame) * if beam == Beam::Defocused { 2.0 } else { 1.0 };
        pen.stroke(&path, &style.with_width(width))
    }

    fn open_page(&mut self, pen: &mut dyn Pen) -> Result<(), Error> {
        if self.showing {
            return Ok(());
        }
        if self.pages == MAX_PAGES {
            return Err(Error::Limit(format!(
                "the stream has more than {MAX_PAGES} pages; split it"
            )));
        }
        if self.pages > 0 {
            pen.new_page()?;
        }
        (self.pages, self.showing) = (self.pages + 1, true);
        Ok(())
    }
}

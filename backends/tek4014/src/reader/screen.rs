//! Gathers vectors into lines and characters into words, and draws them on the pen.

use epure_pen::backend::fixed_pitch_text;
use epure_pen::kurbo::{Affine, PathEl, Point};
use epure_pen::{Color, Dash, Device, Error, Pen, Stroke, TextStyle};

use super::MAX_PAGES;
use crate::codes::{Address, BEAM, SCREEN, UNIT};

/// A longer line is drawn in parts, so that memory stays bounded.
const LINE_LENGTH: usize = 1 << 14;
/// The em of the lettering, as a share of the height of its cell.
const EM: f64 = 0.85;

/// How much the screen is enlarged to fill the page.
fn zoom(device: &Device) -> f64 {
    let page = device.page();
    (page.width / SCREEN.width).min(page.height / SCREEN.height)
}

/// From addresses to the middle of the device's page.
pub(super) fn placement(device: &Device) -> Affine {
    let margin = (device.page() - SCREEN * zoom(device)).to_vec2() / 2.0;
    Affine::scale(UNIT * zoom(device)).then_translate(margin)
}

fn point([x, y]: Address) -> Point {
    Point::new(x.into(), y.into())
}

#[derive(Clone, Debug, Default)]
pub(super) struct Screen {
    pub dash: Dash,
    pub defocused: bool,
    line: Vec<Address>,
    text: String,
    /// Where the text began, and the size of its cells.
    text_at: Address,
    cell: Address,
    pages: usize,
    /// Whether the last of those pages is still on the screen.
    showing: bool,
}

impl Screen {
    pub(super) fn vector(
        &mut self,
        from: Address,
        to: Address,
        pen: &mut dyn Pen,
    ) -> Result<(), Error> {
        if self.line.last() != Some(&from) || self.line.len() == LINE_LENGTH {
            self.flush(pen)?;
            self.line.push(from);
        }
        self.line.push(to);
        Ok(())
    }

    /// Draws a dot, with a `brightness` from 0 to 1.
    pub(super) fn dot(
        &mut self,
        at: Address,
        brightness: f64,
        pen: &mut dyn Pen,
    ) -> Result<(), Error> {
        self.flush(pen)?;
        let color = Color::WHITE.mix(Color::BLACK, brightness);
        self.stroke(&[at, at], Stroke::new(color, BEAM), pen)
    }

    pub(super) fn letter(
        &mut self,
        character: char,
        at: Address,
        cell: Address,
        pen: &mut dyn Pen,
    ) -> Result<(), Error> {
        let next = [
            self.text_at[0] + self.cell[0] * self.text.len() as u16,
            self.text_at[1],
        ];
        if self.text.is_empty() || next != at || self.cell != cell {
            self.flush(pen)?;
            (self.text_at, self.cell) = (at, cell);
        }
        self.text.push(character);
        Ok(())
    }

    pub(super) fn erase(&mut self, pen: &mut dyn Pen) -> Result<(), Error> {
        self.flush(pen)?;
        self.showing = false;
        Ok(())
    }

    pub(super) fn flush(&mut self, pen: &mut dyn Pen) -> Result<(), Error> {
        let mut line = std::mem::take(&mut self.line);
        line.dedup();
        match line[..] {
            [] => {}
            [dot] => self.stroke(&[dot, dot], Stroke::new(Color::BLACK, BEAM), pen)?,
            _ => self.stroke(
                &line,
                Stroke::new(Color::BLACK, BEAM).with_dash(self.dash.clone()),
                pen,
            )?,
        }
        let text = std::mem::take(&mut self.text);
        if text.trim().is_empty() {
            return Ok(());
        }
        self.open_page(pen)?;
        let [pitch, height] = self
            .cell
            .map(|side| f64::from(side) * UNIT * zoom(pen.device()));
        let origin = placement(pen.device()) * point(self.text_at);
        let style = TextStyle::new(Color::BLACK, EM * height);
        fixed_pitch_text(
            pen,
            &text,
            pitch,
            &style,
            Affine::translate(origin.to_vec2()),
        )
    }

    fn stroke(&mut self, line: &[Address], style: Stroke, pen: &mut dyn Pen) -> Result<(), Error> {
        self.open_page(pen)?;
        let place = placement(pen.device());
        let mut path: Vec<_> = line
            .iter()
            .map(|&at| PathEl::LineTo(place * point(at)))
            .collect();
        path[0] = PathEl::MoveTo(place * point(line[0]));
        let width = BEAM * zoom(pen.device()) * if self.defocused { 2.0 } else { 1.0 };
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

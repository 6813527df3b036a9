//! Draws labels, symbols and user-defined characters.

use epure_pen::backend::fixed_pitch_text;
use epure_pen::kurbo::{BezPath, Point, Rect, Vec2};
use epure_pen::{Error, Pen, TextStyle};

use super::charset::{accented, spacing_form};
use super::frame::in_range;
use super::lettering::CELL;
use super::names::Mnemonic;
use super::plotter::Plotter;

const BACKSPACE: u8 = 0x08;
const VERTICAL_TAB: u8 = 0x0b;
const SHIFT_OUT: u8 = 0x0e;
const SHIFT_IN: u8 = 0x0f;

/// The height of capitals, in ems of the pen's font.
const CAP_HEIGHT: f64 = 0.73;
/// The share of its cell that a slash takes when it is struck over a zero. A font's is wider.
const SLASH: f64 = 0.6;
/// `LO`, less one, for text that is centred both ways.
const CENTRED: u8 = 4;

/// A part of a line that is set in one font.
#[derive(Debug)]
struct Run {
    /// Cells to go back before it.
    back: f64,
    text: String,
    alternate: bool,
}

impl Run {
    fn is_struck_slash(&self) -> bool {
        self.back > 0.0 && self.text == "/"
    }
}

impl Plotter {
    /// `LB`, `BL`, and `WD`, which writes to the front panel.
    pub(super) fn label(
        &mut self,
        mnemonic: Mnemonic,
        mut text: Vec<u8>,
        terminator: Option<u8>,
        pen: &mut dyn Pen,
    ) -> Result<(), Error> {
        text.extend(terminator.filter(|_| self.settings.lettering.prints_terminator));
        match &mnemonic {
            b"LB" => return self.letter(&text, pen),
            b"BL" => self.settings.lettering.stored = text,
            _ => {}
        }
        Ok(())
    }

    /// For `OL`: the cells and characters in the longest line of the stored label, and how many
    /// lines down it ends.
    pub(super) fn stored_label_extent(&self) -> (f64, usize, i64) {
        let stored = &self.settings.lettering.stored;
        let count = |text: &[u8], byte: u8| text.iter().filter(|&&own| own == byte).count();
        let measure = |line: &[u8]| {
            let characters = line.iter().filter(|byte| !byte.is_ascii_control()).count();
            let cells = characters.saturating_sub(count(line, BACKSPACE));
            (cells, characters)
        };
        let lines = stored.split(|&byte| byte == b'\r');
        let (cells, characters) = lines.map(measure).max().unwrap_or_default();
        let down = count(stored, b'\n') as i64 - count(stored, VERTICAL_TAB) as i64;
        (cells as f64, characters, down)
    }

    pub(super) fn letter(&mut self, text: &[u8], pen: &mut dyn Pen) -> Result<(), Error> {
        for line in text.split_inclusive(|&byte| matches!(byte, b'\r' | b'\n' | VERTICAL_TAB)) {
            self.write_line(line, self.settings.lettering.origin, pen)?;
            match line.last() {
                Some(b'\r') => self.at = self.line_start,
                Some(b'\n') => self.step(0.0, -1.0),
                Some(&VERTICAL_TAB) => self.step(0.0, 1.0),
                _ => {}
            }
        }
        Ok(())
    }

    /// Centres the character that `SM` chose on the pen.
    pub(super) fn symbol(&mut self, symbol: u8, pen: &mut dyn Pen) -> Result<(), Error> {
        let at = self.at;
        self.write_line(&[symbol], CENTRED, pen)?;
        self.at = at;
        Ok(())
    }

    /// Decodes a line, obeying its shifts, and puts its accents on their letters.
    fn runs(&mut self, line: &[u8]) -> Vec<Run> {
        let lettering = &mut self.settings.lettering;
        let (mut runs, mut back) = (Vec::<Run>::new(), 0.0);
        for bytes in line.chunk_by(|a, b| !a.is_ascii_control() && !b.is_ascii_control()) {
            match bytes[0] {
                BACKSPACE => back += 1.0,
                b'\t' => back += 0.5,
                SHIFT_OUT | SHIFT_IN => lettering.alternate = bytes[0] == SHIFT_OUT,
                _ => {}
            }
            let (text, alternate) = (lettering.font().charset.decode(bytes), lettering.alternate);
            for character in text.chars().filter(|character| !character.is_control()) {
                let last = runs.last_mut().filter(|_| back == 0.0);
                let (character, accent) = match spacing_form(character) {
                    Some(spacing) => (spacing, Some(character)),
                    None => (character, None),
                };
                match (last, accent) {
                    (Some(run), Some(accent))
                        if let Some(letter) = run.text.chars().next_back()
                            && let Some(whole) = accented(letter, accent) =>
                    {
                        run.text.pop();
                        run.text.push(whole);
                    }
                    // What is struck over another character has a run to itself.
                    (Some(run), None) if run.alternate == alternate && run.back == 0.0 => {
                        run.text.push(character);
                    }
                    _ => runs.push(Run {
                        back: std::mem::take(&mut back) + f64::from(accent.is_some()),
                        text: character.into(),
                        alternate,
                    }),
                }
            }
        }
        if back > 0.0 {
            runs.push(Run {
                back,
                text: String::new(),
                alternate: lettering.alternate,
            });
        }
        runs
    }

    /// Letters a line, placed as a whole as `LO` (less one) says, and moves past it.
    fn write_line(&mut self, line: &[u8], origin: u8, pen: &mut dyn Pen) -> Result<(), Error> {
        let runs = self.runs(line);
        let alternate = self.settings.lettering.alternate;
        // The line's length, and the blank at the end of its last cell, in plotter units.
        let (mut length, mut blank, pitch) = (0.0, 0.0, self.cell().x);
        for run in runs.iter().filter(|run| !run.text.is_empty()) {
            self.settings.lettering.alternate = run.alternate;
            let width = self.letter_size().x.abs();
            length += (self.advance(&run.text, pen)? - run.back * pitch) * width;
            blank = match self.settings.lettering.font().proportional {
                true => 0.0,
                false => (pitch - 1.0) * width,
            };
        }
        let share = Vec2::new(f64::from(origin % 10 / 3), f64::from(origin % 10 % 3)) / 2.0;
        let clearance = match origin >= 10 {
            true => Vec2::new(0.5, 0.5) - share,
            false => Vec2::ZERO,
        };
        for run in &runs {
            self.settings.lettering.alternate = run.alternate;
            let ink = (length - blank) / self.letter_size().x.abs();
            self.step(-run.back, 0.0);
            self.write(run, clearance - Vec2::new(share.x * ink, share.y), pen)?;
        }
        self.move_along(-share.x * length / self.letter_size().x.abs());
        self.settings.lettering.alternate = alternate;
        Ok(())
    }

    fn move_along(&mut self, letter_widths: f64) {
        let step = self.letter_axes() * Point::new(letter_widths, 0.0);
        self.at = in_range(self.at + step.to_vec2());
    }

    fn text_style(&self) -> TextStyle {
        let height = self.letter_size().y.abs() * self.frame.unit;
        TextStyle::new(self.pens.color().unwrap_or_default(), height / CAP_HEIGHT)
            .with_bold(self.settings.lettering.font().bold)
    }

    /// How far the text moves the pen, in letter widths.
    fn advance(&self, text: &str, pen: &dyn Pen) -> Result<f64, Error> {
        if !self.settings.lettering.font().proportional {
            return Ok(text.chars().count() as f64 * self.cell().x);
        }
        let width = self.letter_size().x.abs() * self.frame.unit;
        Ok(pen.measure(text, &self.text_style())?.width() / width)
    }

    /// Letters a run at an `offset` from the pen, in letter widths and heights, and moves past it.
    fn write(&mut self, run: &Run, offset: Vec2, pen: &mut dyn Pen) -> Result<(), Error> {
        let (text, pitch) = (run.text.as_str(), self.cell().x);
        let (size, style) = (self.letter_size() * self.frame.unit, self.text_style());
        let axes = self.letter_axes().then_translate(self.at.to_vec2());
        let axes = axes.pre_translate(offset);
        self.move_along(self.advance(text, pen)?);
        if !self.pens.color().is_some_and(|color| self.shows(color)) || text.trim().is_empty() {
            return Ok(());
        }

        self.prepare(text.len(), pen)?;
        if self.has_relative_letters() && self.pager.pages_ended() == 0 {
            let cells = |text: &str| text.chars().count() as f64 * pitch;
            let start = cells(text) - cells(text.trim_start());
            let letters = Rect::new(start, 0.0, cells(text.trim_end()), 1.0);
            self.survey
                .label(axes.transform_rect_bbox(letters), &self.frame);
        }
        let place = (self.frame.to_page() * axes)
            .pre_scale_non_uniform(1.0 / size.x.abs(), 1.0 / size.y.abs())
            .pre_skew(self.settings.lettering.slant, 0.0);
        if self.settings.lettering.font().proportional {
            return pen.text(text, &style, place);
        }
        let (own, spaced) = (CELL.x * size.x.abs(), pitch * size.x.abs());
        if run.is_struck_slash() {
            // The middle of a character lies two fifths along its cell.
            let place = place.pre_translate(Vec2::new(0.4 * (1.0 - SLASH) * own, 0.0));
            return fixed_pitch_text(pen, text, SLASH * own, &style, place);
        }
        if (0.8..1.25).contains(&(spaced / own)) {
            return fixed_pitch_text(pen, text, spaced, &style, place);
        }
        // Letters that are spread out, or run backwards, keep their own width.
        for (column, letter) in text.chars().enumerate() {
            let place = place.pre_translate(Vec2::new(column as f64 * spaced, 0.0));
            fixed_pitch_text(pen, letter.encode_utf8(&mut [0; 4]), own, &style, place)?;
        }
        Ok(())
    }

    /// `UC`: steps on a grid of four to a letter's width and eight to its height.
    pub(super) fn user_character(
        &mut self,
        mut parameters: &[f64],
        pen: &mut dyn Pen,
    ) -> Result<(), Error> {
        let grid = self
            .letter_axes()
            .then_translate(self.at.to_vec2())
            .pre_scale_non_uniform(0.25, 0.125);
        let (mut at, mut down) = (Point::ZERO, false);
        let mut path = BezPath::new();
        path.move_to(self.at);
        loop {
            parameters = match *parameters {
                [switch, ref rest @ ..] if switch.abs() >= 99.0 => {
                    down = switch > 0.0;
                    rest
                }
                [x, y, ref rest @ ..] => {
                    at += Vec2::new(x, y);
                    let to = in_range(grid * at);
                    if down {
                        path.line_to(to)
                    } else {
                        path.move_to(to)
                    }
                    rest
                }
                _ => break,
            };
        }
        self.step(1.0, 0.0);
        self.pens
            .stroke(&self.frame)
            .map_or(Ok(()), |solid| self.stroke_as(path, &solid, pen))
    }
}

//! Labels: their size, direction and place.

use epure_pen::backend::fixed_pitch_text;
use epure_pen::kurbo::{Affine, BezPath, Point, Vec2};
use epure_pen::{Error, Pen, TextStyle};

use super::charset::Charset;
use super::frame::in_range;
use super::lexer::Mnemonic;
use super::plotter::Plotter;

const BACKSPACE: u8 = 0x08;
const VERTICAL_TAB: u8 = 0x0b;
const SHIFT_OUT: u8 = 0x0e;
const SHIFT_IN: u8 = 0x0f;

/// The height of capitals, in ems of the pen's font.
const CAP_HEIGHT: f64 = 0.73;
/// A cell is this many letters wide, and a line this many capitals high.
const CELL: Vec2 = Vec2::new(1.5, 2.0);
/// The smallest and largest side of a letter, in plotter units.
const SIDES: [f64; 2] = [1.0, 1e6];
const MILLIMETRES_PER_POINT: f64 = 25.4 / 72.0;

/// Width and height of a capital.
#[derive(Clone, Copy, Debug)]
enum Size {
    Centimetres(Vec2),
    /// Of P2 - P1.
    Percent(Vec2),
}

const DEFAULT_SIZE: Size = Size::Percent(Vec2::new(0.75, 1.5));

/// What HP-GL/2's `SD` and `AD` say of a font.
#[derive(Clone, Copy, Debug, Default)]
struct Font {
    charset: Charset,
    proportional: bool,
    bold: bool,
    points: Option<f64>,
    per_inch: Option<f64>,
}

impl Font {
    fn define(&mut self, parameters: &[f64]) {
        if parameters.is_empty() {
            *self = Self::default();
        }
        for &attribute in parameters.as_chunks().0 {
            match attribute {
                [1.0, 277.0] => self.charset = Charset::Roman8,
                [1.0, _] => self.charset = Charset::Latin1,
                [2.0, spacing] => self.proportional = spacing == 1.0,
                [3.0, pitch] if pitch > 0.0 => self.per_inch = Some(pitch),
                [4.0, height] if height > 0.0 => self.points = Some(height),
                [6.0, weight] => self.bold = weight > 0.0 && weight <= 7.0,
                _ => {}
            }
        }
    }

    /// A fixed font is sized by its pitch, and a proportional one by its height.
    fn size(&self) -> Size {
        let em = match self.per_inch.filter(|_| !self.proportional) {
            Some(pitch) => 25.4 / pitch / 0.6,
            None => self.points.unwrap_or(11.5) * MILLIMETRES_PER_POINT,
        };
        Size::Centimetres(Vec2::new(0.6 / CELL.x, 0.7) * em / 10.0)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Lettering {
    size: Option<Size>,
    /// Run and rise, and whether they are shares of P2 - P1.
    direction: Option<(Vec2, bool)>,
    slant: f64,
    /// Added to each cell, as a share of it.
    extra: Vec2,
    /// The number that `LO` gave, less one.
    origin: u8,
    /// The standard and the alternate font.
    fonts: [Font; 2],
    alternate: bool,
    prints_terminator: bool,
    /// The text of `BL`.
    pub stored: Vec<u8>,
}

impl Lettering {
    fn font(&self) -> &Font {
        &self.fonts[usize::from(self.alternate)]
    }
}

impl Plotter {
    /// Instructions that set up lettering. Returns whether this is one of them.
    pub(super) fn set_lettering(&mut self, mnemonic: Mnemonic, parameters: &[f64]) -> bool {
        let first = parameters.first().copied().unwrap_or(0.0);
        let pair = parameters.first_chunk().map(|&[x, y]| Vec2::new(x, y));
        let lettering = &mut self.settings.lettering;
        match &mnemonic {
            b"SI" if self.second_edition => lettering.size = pair.map(Size::Centimetres),
            b"SI" => {
                lettering.size = Some(Size::Centimetres(pair.unwrap_or(Vec2::new(0.187, 0.269))))
            }
            b"SR" => lettering.size = Some(pair.map_or(DEFAULT_SIZE, Size::Percent)),
            b"DI" | b"DR" if pair == Some(Vec2::ZERO) => {}
            b"DI" | b"DR" => {
                lettering.direction = pair.map(|pair| (pair, mnemonic[1] == b'R'));
                self.line_start = self.at;
            }
            b"SL" => lettering.slant = first.clamp(-128.0, 128.0),
            b"ES" => lettering.extra = pair.unwrap_or(Vec2::new(first, 0.0)),
            b"LO" => {
                lettering.origin = if matches!(first as u8, 1..=9 | 11..=19) {
                    first as u8 - 1
                } else {
                    0
                };
                self.line_start = self.at;
            }
            b"SS" | b"SA" => lettering.alternate = mnemonic[1] == b'A',
            b"SD" | b"AD" => lettering.fonts[usize::from(mnemonic[0] == b'A')].define(parameters),
            b"CS" | b"CA" => {
                let charset = Charset::numbered(first);
                lettering.fonts[usize::from(mnemonic[1] == b'A')].charset =
                    charset.unwrap_or_default();
                if charset.is_none() {
                    self.skip(&String::from_utf8_lossy(&mnemonic));
                }
            }
            b"DT" => {
                lettering.prints_terminator = parameters
                    .get(1)
                    .map_or(!self.second_edition, |&mode| mode == 0.0)
            }
            b"DV" => return first == 0.0,
            b"CP" => match pair {
                Some(cells) => self.step(cells.x, cells.y),
                None => {
                    self.at = self.line_start;
                    self.step(0.0, -1.0);
                }
            },
            _ => return false,
        }
        true
    }

    /// The width and height of a capital in plotter units; negative where it is mirrored.
    fn letter_size(&self) -> Vec2 {
        let lettering = &self.settings.lettering;
        let default = if self.second_edition {
            lettering.font().size()
        } else {
            DEFAULT_SIZE
        };
        let size = match lettering.size.unwrap_or(default) {
            Size::Centimetres(size) => size * 10.0 / self.frame.unit,
            Size::Percent(share) => {
                Vec2::new(share.x * self.frame.span().x, share.y * self.frame.span().y) / 100.0
            }
        };
        let [x, y] =
            [size.x, size.y].map(|side| side.abs().clamp(SIDES[0], SIDES[1]).copysign(side));
        Vec2::new(x, y)
    }

    /// From letter widths and heights, along and across the writing, to plotter units.
    fn letter_axes(&self) -> Affine {
        let span = self.frame.span();
        let along = match self.settings.lettering.direction {
            Some((share, true)) => Vec2::new(share.x * span.x, share.y * span.y).normalize(),
            Some((direction, false)) => direction.normalize(),
            None => Vec2::new(1.0, 0.0),
        };
        let size = self.letter_size();
        let (right, up) = (along * size.x, along.turn_90() * size.y);
        Affine::new([right.x, right.y, up.x, up.y, 0.0, 0.0])
    }

    /// The size of a cell, in letter widths and heights.
    fn cell(&self) -> Vec2 {
        let extra = self.settings.lettering.extra;
        Vec2::new(
            CELL.x * (1.0 + extra.x.clamp(-100.0, 100.0)),
            CELL.y * (1.0 + extra.y.clamp(-100.0, 100.0)),
        )
    }

    /// Moves by whole or part cells. The start of the line moves up and down with it.
    fn step(&mut self, columns: f64, lines: f64) {
        let (axes, cell) = (self.letter_axes(), self.cell());
        let across = (axes * Point::new(0.0, lines * cell.y)).to_vec2();
        self.at = in_range(self.at + across + (axes * Point::new(columns * cell.x, 0.0)).to_vec2());
        self.line_start = in_range(self.line_start + across);
    }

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
        for run in text.chunk_by(|a, b| !a.is_ascii_control() && !b.is_ascii_control()) {
            match run[0] {
                b'\r' => self.at = self.line_start,
                b'\n' => self.step(0.0, -1.0),
                VERTICAL_TAB => self.step(0.0, 1.0),
                BACKSPACE => self.step(-1.0, 0.0),
                b'\t' => self.step(-0.5, 0.0),
                SHIFT_OUT | SHIFT_IN => self.settings.lettering.alternate = run[0] == SHIFT_OUT,
                byte if byte.is_ascii_control() => {}
                _ => self.write(run, self.settings.lettering.origin, pen)?,
            }
        }
        Ok(())
    }

    /// Centres the character that `SM` chose on the pen.
    pub(super) fn symbol(&mut self, symbol: u8, pen: &mut dyn Pen) -> Result<(), Error> {
        let at = self.at;
        self.write(&[symbol], 4, pen)?;
        self.at = at;
        Ok(())
    }

    /// Letters a run without control characters, placed as `LO` (less one) says, and moves past it.
    fn write(&mut self, run: &[u8], origin: u8, pen: &mut dyn Pen) -> Result<(), Error> {
        let font = *self.settings.lettering.font();
        let text = font.charset.decode(run);
        let size = self.letter_size() * self.frame.unit;
        let color = self.pens.color();
        let style = TextStyle::new(color.unwrap_or_default(), size.y.abs() / CAP_HEIGHT)
            .with_bold(font.bold);

        // From here on, lengths are in letter widths and heights.
        let (pitch, count) = (self.cell().x, text.chars().count() as f64);
        let (advance, ink) = if font.proportional {
            let advance = pen.measure(&text, &style)?.width() / size.x.abs();
            (advance, advance)
        } else {
            (count * pitch, (count - 1.0) * pitch + 1.0)
        };
        let share = Vec2::new(f64::from(origin % 10 / 3), f64::from(origin % 10 % 3)) / 2.0;
        let clearance = if origin >= 10 {
            Vec2::new(0.5, 0.5) - share
        } else {
            Vec2::ZERO
        };
        let offset = clearance - Vec2::new(share.x * ink, share.y);
        let axes = self.letter_axes().then_translate(self.at.to_vec2());
        self.at = in_range(axes * Point::new(advance * (1.0 - share.x), 0.0));
        if !color.is_some_and(|color| self.shows(color)) || text.trim().is_empty() {
            return Ok(());
        }

        self.prepare(text.len(), pen)?;
        let place = (self.frame.to_page() * axes)
            .pre_translate(offset)
            .pre_scale_non_uniform(1.0 / size.x.abs(), 1.0 / size.y.abs())
            .pre_skew(self.settings.lettering.slant, 0.0);
        if font.proportional {
            return pen.text(&text, &style, place);
        }
        let (own, spaced) = (CELL.x * size.x.abs(), pitch * size.x.abs());
        if (0.8..1.25).contains(&(spaced / own)) {
            return fixed_pitch_text(pen, &text, spaced, &style, place);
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

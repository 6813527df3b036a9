//! How labels are lettered: their font, size, direction and spacing.

use epure_pen::kurbo::{Affine, Point, Vec2};

use super::charset::Charset;
use super::frame::in_range;
use super::names::Mnemonic;
use super::plotter::Plotter;

/// A cell is this many letters wide, and a line this many capitals high.
pub(super) const CELL: Vec2 = Vec2::new(1.5, 2.0);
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
pub(super) struct Font {
    pub charset: Charset,
    pub proportional: bool,
    pub bold: bool,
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
    pub slant: f64,
    /// Added to each cell, as a share of it.
    extra: Vec2,
    /// The number that `LO` gave, less one.
    pub origin: u8,
    /// The standard and the alternate font.
    fonts: [Font; 2],
    pub alternate: bool,
    pub prints_terminator: bool,
    /// The text of `BL`.
    pub stored: Vec<u8>,
}

impl Lettering {
    pub(super) fn font(&self) -> &Font {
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

    fn size_in_force(&self) -> Size {
        let lettering = &self.settings.lettering;
        let default = if self.second_edition {
            lettering.font().size()
        } else {
            DEFAULT_SIZE
        };
        lettering.size.unwrap_or(default)
    }

    /// Whether the size of letters follows P1 and P2.
    pub(super) fn has_relative_letters(&self) -> bool {
        matches!(self.size_in_force(), Size::Percent(_))
    }

    /// The width and height of a capital in plotter units; negative where it is mirrored.
    pub(super) fn letter_size(&self) -> Vec2 {
        let size = match self.size_in_force() {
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
    pub(super) fn letter_axes(&self) -> Affine {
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
    pub(super) fn cell(&self) -> Vec2 {
        let extra = self.settings.lettering.extra;
        Vec2::new(
            CELL.x * (1.0 + extra.x.clamp(-100.0, 100.0)),
            CELL.y * (1.0 + extra.y.clamp(-100.0, 100.0)),
        )
    }

    /// Moves by whole or part cells. The start of the line moves up and down with it.
    pub(super) fn step(&mut self, columns: f64, lines: f64) {
        let (axes, cell) = (self.letter_axes(), self.cell());
        let across = (axes * Point::new(0.0, lines * cell.y)).to_vec2();
        self.at = in_range(self.at + across + (axes * Point::new(columns * cell.x, 0.0)).to_vec2());
        self.line_start = in_range(self.line_start + across);
        self.survey.is_adrift = true;
    }
}

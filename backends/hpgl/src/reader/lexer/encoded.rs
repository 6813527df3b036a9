//! The packed coordinates of `PE`.

use super::Token;

/// What the next number means.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Expecting {
    #[default]
    X,
    Y(f64),
    Pen,
    FractionBits,
}

/// Decodes the bytes between `PE` and its semicolon.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Decoder {
    expecting: Expecting,
    seven_bit: bool,
    pen_up: bool,
    absolute: bool,
    fraction_bits: i32,
    /// The number so far, least significant digit first, and the place of the next digit.
    value: u64,
    shift: u32,
}

impl Decoder {
    pub(super) fn push(&mut self, byte: u8) -> Option<Token> {
        match (byte & 0x7f, self.seven_bit) {
            (b':', _) => self.expecting = Expecting::Pen,
            (b'>', _) => self.expecting = Expecting::FractionBits,
            (b'<', _) => self.pen_up = true,
            (b'=', _) => self.absolute = true,
            (b'7', _) => self.seven_bit = true,
            (low @ 63..=126, true) => return self.digit((low - 63) % 32, 5, low >= 95),
            (low @ 63..=126, false) => return self.digit(low - 63, 6, byte >= 128),
            _ => {}
        }
        None
    }

    fn digit(&mut self, digit: u8, bits: u32, last: bool) -> Option<Token> {
        self.value |= u64::from(digit) << self.shift;
        self.shift = (self.shift + bits).min(48);
        if !last {
            return None;
        }
        // The lowest bit is the sign.
        let number = (self.value >> 1) as f64 * if self.value & 1 == 1 { -1.0 } else { 1.0 };
        (self.value, self.shift) = (0, 0);
        let coordinate = number * 0.5_f64.powi(self.fraction_bits);
        match std::mem::take(&mut self.expecting) {
            Expecting::X => self.expecting = Expecting::Y(coordinate),
            Expecting::FractionBits => self.fraction_bits = number.clamp(-26.0, 26.0) as i32,
            Expecting::Pen => return Some(Token::Instruction(*b"SP", vec![number])),
            Expecting::Y(x) => {
                return Some(Token::Move {
                    by: [x, coordinate],
                    pen_up: std::mem::take(&mut self.pen_up),
                    absolute: std::mem::take(&mut self.absolute),
                });
            }
        }
        None
    }
}

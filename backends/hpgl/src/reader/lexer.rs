//! Cuts HP-GL into instructions, a byte at a time and in bounded memory.

use super::encoded::Decoder;

const ETX: u8 = 0x03;
/// Further parameters are dropped. Lists of coordinates are exempt: they are passed on as they come.
const MAX_PARAMETERS: usize = 1024;
/// A longer label is lettered in parts.
const LABEL_PART: usize = 1024;
/// HP-GL/2's largest number.
pub(super) const LARGEST: f64 = (1 << 30) as f64;

/// A smaller number is taken for zero.
const SMALLEST: f64 = 1e-18;

pub(super) type Mnemonic = [u8; 2];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    Instruction(Mnemonic, Vec<f64>),
    /// The text of `LB` or `BL`, and the terminator unless more is to come.
    Label {
        mnemonic: Mnemonic,
        text: Vec<u8>,
        terminator: Option<u8>,
    },
    /// A point of `PE`.
    Move {
        by: [f64; 2],
        pen_up: bool,
        absolute: bool,
    },
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum State {
    #[default]
    Between,
    FirstLetter(u8),
    Parameters(Mnemonic),
    /// A number has run into this `E`, which begins either its exponent or the next instruction.
    AfterE(Mnemonic, u8),
    Quoted(Mnemonic),
    /// `CO`, whose text should be quoted but often just runs to a semicolon.
    Comment,
    /// `DT` and `SM` take one character, which is passed on as their first parameter.
    Character(Mnemonic),
    Label(Mnemonic),
    Encoded(Decoder),
}

#[derive(Clone, Copy, Debug, Default)]
struct Number {
    negative: bool,
    digits: Option<f64>,
    /// What the digits are to be divided by, once there has been a decimal point.
    divisor: Option<f64>,
    /// The sign and size of a power of ten. The language has none, but scripts print `6.1e-15`.
    exponent: Option<(i32, i32)>,
}

impl Number {
    fn push_digit(&mut self, digit: u8) {
        let digits = self.digits.unwrap_or(0.0);
        if let Some((_, size)) = &mut self.exponent {
            *size = (*size * 10 + i32::from(digit)).min(99);
        } else if digits.max(self.divisor.unwrap_or(0.0)) < 1e18 {
            // Digits beyond all precision are dropped, lest they overflow.
            self.digits = Some(digits * 10.0 + f64::from(digit));
            self.divisor = self.divisor.map(|divisor| divisor * 10.0);
        }
    }

    fn value(self) -> Option<f64> {
        let (sign, size) = self.exponent.unwrap_or((1, 0));
        let power = (0..size).fold(1.0, |power, _| power * 10.0);
        let (digits, divisor) = (self.digits?, self.divisor.unwrap_or(1.0));
        let size = if sign < 0 {
            digits / (divisor * power)
        } else {
            digits * power / divisor
        };
        let size = if size < SMALLEST {
            0.0
        } else {
            size.min(LARGEST)
        };
        Some(if self.negative { -size } else { size })
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Lexer {
    state: State,
    number: Number,
    parameters: Vec<f64>,
    text: Vec<u8>,
    /// What `DT` has put in place of ETX.
    terminator: Option<u8>,
    /// Whether the last name that could tell had a parity bit.
    has_parity: bool,
}

impl Lexer {
    /// The byte without its parity bit. Only text and packed numbers have a use for an eighth bit.
    pub(super) fn strip(&self, byte: u8) -> u8 {
        let is_text = matches!(
            self.state,
            State::Label(_)
                | State::Encoded(_)
                | State::Quoted(_)
                | State::Comment
                | State::Character(_)
        );
        if is_text && !self.has_parity {
            byte
        } else {
            byte & 0x7f
        }
    }

    pub(super) fn push(&mut self, raw: u8) -> Option<Token> {
        let byte = self.strip(raw);
        // NUL is padding on a serial line, and every other byte of a file saved as UTF-16.
        if byte == 0 && !matches!(self.state, State::Character(_)) {
            return None;
        }
        match &mut self.state {
            State::Between => self.begin(raw),
            &mut State::FirstLetter(first) => return self.name(first, raw),
            &mut State::Parameters(mnemonic) => return self.parameter(mnemonic, raw),
            &mut State::AfterE(mnemonic, letter) => return self.after_e(mnemonic, letter, raw),
            &mut State::Quoted(mnemonic) if byte == b'"' => {
                self.state = State::Parameters(mnemonic)
            }
            State::Comment if byte == b'"' => self.state = State::Quoted(*b"CO"),
            State::Comment if matches!(byte, b';' | b'\n') => self.state = State::Between,
            State::Quoted(_) | State::Comment => {}
            &mut State::Character(mnemonic) => {
                self.state = State::Parameters(mnemonic);
                if matches!(byte, b';' | b'\n' | 0) {
                    return self.end();
                }
                self.parameters.push(byte.into());
            }
            &mut State::Label(mnemonic) => return self.label(mnemonic, byte),
            State::Encoded(_) if byte == b';' => self.state = State::Between,
            State::Encoded(decoder) => return decoder.push(byte),
        }
        None
    }

    /// Ends the instruction that is under way, as the end of the stream does.
    pub(super) fn end(&mut self) -> Option<Token> {
        match std::mem::take(&mut self.state) {
            State::Parameters(mnemonic) | State::AfterE(mnemonic, _) | State::Quoted(mnemonic) => {
                self.end_number();
                match &mnemonic {
                    b"DT" => self.terminator = self.parameters.first().map(|&byte| byte as u8),
                    b"IN" | b"DF" | b"BP" => self.terminator = None,
                    _ => {}
                }
                Some(Token::Instruction(
                    mnemonic,
                    std::mem::take(&mut self.parameters),
                ))
            }
            State::Label(mnemonic) => Some(self.label_so_far(mnemonic, Some(ETX))),
            _ => None,
        }
    }

    /// Drops the instruction that is under way.
    pub(super) fn abandon(&mut self) {
        *self = Self {
            terminator: self.terminator,
            ..Self::default()
        };
    }

    pub(super) fn is_in_label(&self) -> bool {
        matches!(self.state, State::Label(_))
    }

    fn begin(&mut self, raw: u8) {
        if (raw & 0x7f).is_ascii_alphabetic() {
            self.state = State::FirstLetter(raw);
        }
    }

    fn name(&mut self, first: u8, second: u8) -> Option<Token> {
        let mnemonic = [first, second].map(|letter| (letter & 0x7f).to_ascii_uppercase());
        // Parity of any kind sets the eighth bit of one of two letters that differ in it, as those
        // of `LB` and `PE` do.
        if (first | second) >= 0x80 || (first ^ second).count_ones() % 2 == 1 {
            self.has_parity = (first | second) >= 0x80;
        }
        self.state = match &mnemonic {
            [_, b'\r' | b'\n'] => State::FirstLetter(first),
            [_, letter] if !letter.is_ascii_alphabetic() => State::Between,
            // A request has no parameters, and a host may wait for the answer without ending it.
            [b'O', _] => {
                self.state = State::Between;
                return Some(Token::Instruction(mnemonic, Vec::new()));
            }
            b"LB" | b"BL" | b"WD" => State::Label(mnemonic),
            b"DT" | b"SM" => State::Character(mnemonic),
            b"CO" => State::Comment,
            b"PE" => State::Encoded(Decoder::default()),
            _ => State::Parameters(mnemonic),
        };
        None
    }

    fn parameter(&mut self, mnemonic: Mnemonic, raw: u8) -> Option<Token> {
        let (byte, number) = (raw & 0x7f, &mut self.number);
        match byte {
            b'0'..=b'9' => {
                number.push_digit(byte - b'0');
                return None;
            }
            b'.' if number.divisor.is_none() => {
                number.divisor = Some(1.0);
                return None;
            }
            b'E' | b'e' if number.digits.is_some() && number.exponent.is_none() => {
                self.state = State::AfterE(mnemonic, raw);
                return None;
            }
            b';' | b'A'..=b'Z' | b'a'..=b'z' => {
                let token = self.end();
                self.begin(raw);
                return token;
            }
            b'"' => self.state = State::Quoted(mnemonic),
            _ => {}
        }
        self.end_number();
        self.number.negative = byte == b'-';
        self.number.divisor = (byte == b'.').then_some(1.0);
        let group = match &mnemonic {
            b"PA" | b"PR" | b"PU" | b"PD" => 2,
            b"BZ" | b"BR" => 6,
            _ => return None,
        };
        (self.parameters.len() == group)
            .then(|| Token::Instruction(mnemonic, std::mem::take(&mut self.parameters)))
    }

    fn after_e(&mut self, mnemonic: Mnemonic, letter: u8, raw: u8) -> Option<Token> {
        let byte = raw & 0x7f;
        self.number.exponent = Some(match byte {
            b'+' => (1, 0),
            b'-' => (-1, 0),
            b'0'..=b'9' => (1, (byte - b'0').into()),
            _ => {
                let token = self.end();
                self.name(letter, raw);
                return token;
            }
        });
        self.state = State::Parameters(mnemonic);
        None
    }

    fn end_number(&mut self) {
        let value = std::mem::take(&mut self.number).value();
        if self.parameters.len() < MAX_PARAMETERS {
            self.parameters.extend(value);
        }
    }

    fn label(&mut self, mnemonic: Mnemonic, byte: u8) -> Option<Token> {
        if byte == self.terminator.unwrap_or(ETX) {
            self.state = State::Between;
            return Some(self.label_so_far(mnemonic, Some(byte)));
        }
        self.text.push(byte);
        (self.text.len() == LABEL_PART).then(|| self.label_so_far(mnemonic, None))
    }

    fn label_so_far(&mut self, mnemonic: Mnemonic, terminator: Option<u8>) -> Token {
        Token::Label {
            mnemonic,
            text: std::mem::take(&mut self.text),
            terminator,
        }
    }
}

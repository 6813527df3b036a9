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
}

impl Lexer {
    pub(super) fn push(&mut self, byte: u8) -> Option<Token> {
        // NUL is padding on a serial line, and every other byte of a file saved as UTF-16.
        if byte == 0 && !matches!(self.state, State::Character(_)) {
            return None;
        }
        match &mut self.state {
            State::Between => self.begin(byte),
            &mut State::FirstLetter(first) => self.name(first, byte),
            &mut State::Parameters(mnemonic) => return self.parameter(mnemonic, byte),
            &mut State::AfterE(mnemonic, letter) => return self.after_e(mnemonic, letter, byte),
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

    pub(super) fn is_in_label(&self) -> bool {
        matches!(self.state, State::Label(_))
    }

    fn begin(&mut self, byte: u8) {
        if byte.is_ascii_alphabetic() {
            self.state = State::FirstLetter(byte);
        }
    }

    fn name(&mut self, first: u8, second: u8) {
        let mnemonic = [first, second].map(|letter| letter.to_ascii_uppercase());
        self.state = match &mnemonic {
            [_, b'\r' | b'\n'] => State::FirstLetter(first),
            _ if !second.is_ascii_alphabetic() => State::Between,
            b"LB" | b"BL" | b"WD" => State::Label(mnemonic),
            b"DT" | b"SM" => State::Character(mnemonic),
            b"CO" => State::Comment,
            b"PE" => State::Encoded(Decoder::default()),
            _ => State::Parameters(mnemonic),
        };
    }

    fn parameter(&mut self, mnemonic: Mnemonic, byte: u8) -> Option<Token> {
        let number = &mut self.number;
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
                self.state = State::AfterE(mnemonic, byte);
                return None;
            }
            b';' | b'A'..=b'Z' | b'a'..=b'z' => {
                let token = self.end();
                self.begin(byte);
                return token;
            }
            // A host that ends its request with a line break waits for the answer.
            b'\r' | b'\n' if mnemonic[0] == b'O' => return self.end(),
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

    fn after_e(&mut self, mnemonic: Mnemonic, letter: u8, byte: u8) -> Option<Token> {
        self.number.exponent = Some(match byte {
            b'+' => (1, 0),
            b'-' => (-1, 0),
            b'0'..=b'9' => (1, (byte - b'0').into()),
            _ => {
                let token = self.end();
                self.name(letter, byte);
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

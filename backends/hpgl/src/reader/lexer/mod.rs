//! Cuts HP-GL into instructions, a byte at a time and in bounded memory.

mod encoded;
mod number;
mod parameters;
mod text;
mod wrap;

use std::collections::VecDeque;

use super::names::{Mnemonic, is_known, mnemonic};
use encoded::Decoder;
pub(super) use number::LARGEST;
use parameters::Parameters;
use text::{ETX, Progress, Text};
use wrap::Wrap;

type Tokens = VecDeque<Token>;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    Instruction(Mnemonic, Vec<f64>),
    /// An instruction, or one step of a list, in which the value of some number is a guess.
    Damaged(Mnemonic, Vec<f64>),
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
    /// Something of this name was passed over.
    Skipped(String),
}

/// Letters are kept as they came, with their parity.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum State {
    #[default]
    Between,
    /// A letter, and whether a line break has followed it.
    FirstLetter(u8, bool),
    /// The second letter of a name spells another with this third. If no fourth comes, the first
    /// was a stray.
    ThirdLetter(Mnemonic, u8),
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

/// How much has come of `!`, a line break and a space, with which mail folds a long line.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Fold {
    #[default]
    None,
    Mark,
    Break,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Lexer {
    state: State,
    parameters: Parameters,
    text: Text,
    wrap: Wrap,
    fold: Fold,
    /// The second letter of the last name.
    second_letter: u8,
    /// Whether the last name that could tell had a parity bit.
    has_parity: bool,
    tokens: Tokens,
}

impl Lexer {
    /// The next token that is complete.
    pub(super) fn pop(&mut self) -> Option<Token> {
        self.tokens.pop_front()
    }

    fn is_in_text(&self) -> bool {
        matches!(
            self.state,
            State::Label(_)
                | State::Encoded(_)
                | State::Quoted(_)
                | State::Comment
                | State::Character(_)
        )
    }

    /// The byte without its parity bit. Only text and packed numbers have a use for an eighth bit.
    pub(super) fn strip(&self, byte: u8) -> u8 {
        if self.is_in_text() && !self.has_parity {
            byte
        } else {
            byte & 0x7f
        }
    }

    /// A short cut of [`push`](Self::push). Returns whether the digit simply went on with a number.
    pub(super) fn push_digit(&mut self, digit: u8) -> bool {
        let goes_on = matches!(self.state, State::Parameters(_))
            && self.fold == Fold::None
            && self.parameters.is_in_number();
        if goes_on {
            self.wrap.count(digit);
            self.parameters.number.push_digit(digit - b'0');
        }
        goes_on
    }

    pub(super) fn push(&mut self, raw: u8) {
        let byte = self.strip(raw);
        // NUL is padding on a serial line, and every other byte of a file saved as UTF-16.
        if byte == 0 && !matches!(self.state, State::Character(_)) {
            return;
        }
        let is_wrap = self.wrap.count(byte);
        let is_fold;
        (self.fold, is_fold) = match (self.fold, byte) {
            (_, b'!') if !self.is_in_text() => (Fold::Mark, true),
            (Fold::Mark | Fold::Break, b'\r' | b'\n') => (Fold::Break, false),
            (fold, _) => (Fold::None, fold == Fold::Break && byte == b' '),
        };
        if !is_wrap && !is_fold {
            self.take(raw);
        }
    }

    fn take(&mut self, raw: u8) {
        let byte = self.strip(raw);
        match &mut self.state {
            State::Between => self.begin(raw),
            State::FirstLetter(_, is_broken) if matches!(byte, b'\r' | b'\n') => *is_broken = true,
            &mut State::FirstLetter(first, is_broken) => {
                if is_broken && is_known(mnemonic([first, raw])) {
                    self.wrap.witness(self.wrap.last_break);
                }
                self.name(first, raw);
            }
            State::ThirdLetter(..) if matches!(byte, b'\r' | b'\n') => {}
            &mut State::ThirdLetter(_, third) if byte.is_ascii_alphabetic() => {
                self.end_instruction();
                self.name(third, raw);
            }
            &mut State::ThirdLetter(mnemonic, third) => {
                self.drop_first_letter(mnemonic, third);
                self.take(raw);
            }
            &mut State::Parameters(mnemonic) => self.parameter(mnemonic, raw),
            &mut State::AfterE(mnemonic, letter) => self.after_e(mnemonic, letter, raw),
            &mut State::Quoted(mnemonic) if byte == b'"' => {
                self.state = State::Parameters(mnemonic)
            }
            State::Comment if byte == b'"' => self.state = State::Quoted(*b"CO"),
            State::Comment if matches!(byte, b';' | b'\n') => self.state = State::Between,
            State::Quoted(_) | State::Comment => {}
            &mut State::Character(mnemonic) => self.character(mnemonic, byte),
            &mut State::Label(mnemonic) => {
                let progress = self.text.push(byte);
                self.label(mnemonic, progress);
            }
            State::Encoded(_) if byte == b';' => self.state = State::Between,
            State::Encoded(decoder) => self.tokens.extend(decoder.push(byte)),
        }
    }

    /// Gives up waiting for the bytes that could still change the meaning of a line break.
    pub(super) fn settle(&mut self) {
        if let State::Label(mnemonic) = self.state
            && let Some(end) = self.text.end_at_line()
        {
            self.label(mnemonic, end);
        }
        if let State::Parameters(mnemonic) = self.state {
            self.parameters
                .settle(mnemonic, &mut self.wrap, &mut self.tokens);
        }
    }

    /// Ends the instruction that is under way, as the end of the stream does.
    pub(super) fn end(&mut self) {
        if matches!(self.state, State::Label(_)) {
            self.settle();
        }
        if let State::Label(mnemonic) = self.state {
            self.tokens
                .push_back(Token::Skipped("LB with no terminator".into()));
            let text = self.text.take();
            self.label(mnemonic, Progress::End(text, ETX, Vec::new()));
        }
        self.end_instruction();
    }

    /// Drops the instruction that is under way.
    pub(super) fn abandon(&mut self) {
        self.text.take();
        (self.state, self.parameters) = Default::default();
    }

    fn end_instruction(&mut self) {
        if let State::Parameters(mnemonic)
        | State::ThirdLetter(mnemonic, _)
        | State::AfterE(mnemonic, _)
        | State::Quoted(mnemonic) = std::mem::take(&mut self.state)
        {
            if matches!(&mnemonic, b"IN" | b"DF" | b"BP") {
                self.text.set_terminator(ETX);
            }
            self.parameters
                .end(mnemonic, &mut self.wrap, &mut self.tokens);
        }
    }

    fn begin(&mut self, raw: u8) {
        if (raw & 0x7f).is_ascii_alphabetic() {
            self.state = State::FirstLetter(raw, false);
        }
    }

    fn name(&mut self, first: u8, second: u8) {
        let mnemonic = mnemonic([first, second]);
        // Parity of any kind sets the eighth bit of one of two letters that differ in it, as those
        // of `LB` and `PE` do.
        if (first | second) >= 0x80 || (first ^ second).count_ones() % 2 == 1 {
            self.has_parity = (first | second) >= 0x80;
        }
        self.second_letter = second;
        self.state = match &mnemonic {
            [_, b'\r' | b'\n'] => State::FirstLetter(first, true),
            [_, letter] if !letter.is_ascii_alphabetic() => State::Between,
            // A request has no parameters, and a host may wait for the answer without ending it.
            [b'O', _] if is_known(mnemonic) => {
                self.tokens
                    .push_back(Token::Instruction(mnemonic, Vec::new()));
                State::Between
            }
            b"LB" | b"BL" | b"WD" => State::Label(mnemonic),
            b"DT" | b"SM" => State::Character(mnemonic),
            b"CO" => State::Comment,
            b"PE" => State::Encoded(Decoder::default()),
            _ => State::Parameters(mnemonic),
        };
    }

    /// Noise, or a bus address in a capture, has put a letter before a name.
    fn drop_first_letter(&mut self, [first, _]: Mnemonic, third: u8) {
        let name = format!("a stray {}", char::from(first));
        self.tokens.push_back(Token::Skipped(name));
        self.name(self.second_letter, third);
    }

    fn character(&mut self, mnemonic: Mnemonic, byte: u8) {
        self.state = State::Parameters(mnemonic);
        if mnemonic == *b"DT" {
            self.text.set_terminator(byte);
        }
        if matches!(byte, b';' | b'\n' | 0) {
            return self.end_instruction();
        }
        self.parameters.push_character(byte);
        self.parameters.is_begun = true;
    }

    fn parameter(&mut self, name: Mnemonic, raw: u8) {
        let (byte, shifted) = (raw & 0x7f, mnemonic([name[1], raw]));
        match byte {
            b'E' | b'e' if self.parameters.takes_exponent() => {
                self.state = State::AfterE(name, raw)
            }
            _ if !self.parameters.is_begun && is_known(shifted) => {
                if is_known(name) && shifted != *b"LB" {
                    self.state = State::ThirdLetter(name, raw);
                } else {
                    self.drop_first_letter(name, raw);
                }
            }
            b';' | b'A'..=b'Z' | b'a'..=b'z' => {
                self.end_instruction();
                self.begin(raw);
            }
            _ => {
                if byte == b'"' {
                    self.state = State::Quoted(name);
                }
                self.parameters
                    .push(name, byte, &mut self.wrap, &mut self.tokens);
            }
        }
    }

    fn after_e(&mut self, mnemonic: Mnemonic, letter: u8, raw: u8) {
        self.parameters.number.exponent = Some(match raw & 0x7f {
            b'+' => (1, 0),
            b'-' => (-1, 0),
            digit @ b'0'..=b'9' => (1, (digit - b'0').into()),
            _ => {
                self.end_instruction();
                return self.name(letter, raw);
            }
        });
        self.state = State::Parameters(mnemonic);
    }

    fn label(&mut self, mnemonic: Mnemonic, progress: Progress) {
        let (text, terminator, rest) = match progress {
            Progress::Nothing => return,
            Progress::Part(text) => (text, None, Vec::new()),
            Progress::End(text, terminator, rest) => {
                self.state = State::Between;
                (text, Some(terminator), rest)
            }
        };
        self.tokens.push_back(Token::Label {
            mnemonic,
            text,
            terminator,
        });
        // These bytes have lost their parity, and so cannot tell of it.
        let has_parity = self.has_parity;
        rest.into_iter().for_each(|byte| self.take(byte));
        self.has_parity = has_parity;
    }
}

//! The numbers of one instruction.

use super::number::Number;
use super::wrap::Wrap;
use super::{Token, Tokens};
use crate::reader::names::Mnemonic;

/// Further parameters are dropped. This many hold the largest pattern of `RF`.
const MAX_PARAMETERS: usize = 255 * 255 + 3;
/// A list of coordinates is passed on as it comes, but waits for its end, or for this many numbers,
/// once a line break has put its pairs in doubt.
const MOST_HELD: usize = 1 << 14;

#[derive(Clone, Debug, Default)]
pub(super) struct Parameters {
    pub number: Number,
    done: Vec<Number>,
    /// The column of a line break after `number`, which may yet go on.
    line_break: Option<usize>,
    has_joints: bool,
    has_commas: bool,
    /// Whether any byte has come.
    pub is_begun: bool,
}

/// How many numbers make one step of an instruction that takes any number of steps.
fn step(mnemonic: Mnemonic) -> Option<usize> {
    match &mnemonic {
        b"PA" | b"PR" | b"PU" | b"PD" => Some(2),
        b"BZ" | b"BR" => Some(6),
        _ => None,
    }
}

fn token(mnemonic: Mnemonic, numbers: &[Number]) -> Token {
    let values = numbers.iter().map(Number::value).collect();
    match numbers.iter().any(|number| number.is_damaged) {
        true => Token::Damaged(mnemonic, values),
        false => Token::Instruction(mnemonic, values),
    }
}

impl Parameters {
    /// Takes any byte but a letter or a semicolon.
    pub(super) fn push(&mut self, mnemonic: Mnemonic, byte: u8, wrap: &mut Wrap, out: &mut Tokens) {
        self.is_begun = true;
        match byte {
            b'\r' | b'\n' if self.number.has_digits() => self.line_break = Some(wrap.last_break),
            b'\r' | b'\n' => {}
            b'0'..=b'9' | b'.' => {
                if let Some(column) = self.line_break {
                    self.begin_doubtful(column);
                }
                if byte != b'.' {
                    self.number.push_digit(byte - b'0');
                } else if !self.number.push_point() {
                    self.begin_doubtful(0);
                    self.number.push_point();
                }
                // If it can be helped, the list is not cut where a number may be.
                let most = MOST_HELD << u8::from(self.number.joint.is_some());
                if self.done.len() >= most {
                    self.release(mnemonic, wrap, out);
                }
            }
            _ => {
                self.end_number();
                self.number.negative = byte == b'-';
                self.has_commas |= byte == b',';
                if !self.has_joints {
                    self.release(mnemonic, wrap, out);
                }
            }
        }
    }

    pub(super) fn push_character(&mut self, byte: u8) {
        self.done.push(Number::whole(byte));
    }

    pub(super) fn is_in_number(&self) -> bool {
        self.number.has_digits() && self.line_break.is_none()
    }

    /// Whether an `E` now may begin an exponent.
    pub(super) fn takes_exponent(&self) -> bool {
        self.is_in_number() && self.number.exponent.is_none()
    }

    /// Begins a number that may be only the rest of the last one.
    fn begin_doubtful(&mut self, column: usize) {
        self.end_number();
        self.number.joint = Some(column);
        self.has_joints = true;
    }

    fn end_number(&mut self) {
        let number = std::mem::take(&mut self.number);
        self.line_break = None;
        if number.has_digits() && self.done.len() < MAX_PARAMETERS {
            self.done.push(number);
        }
    }

    /// Passes on the whole steps of a list.
    fn release(&mut self, mnemonic: Mnemonic, wrap: &mut Wrap, out: &mut Tokens) {
        let Some(step) = step(mnemonic).filter(|&step| self.done.len() >= step) else {
            return;
        };
        if std::mem::take(&mut self.has_joints) {
            wrap.mend(mnemonic, &mut self.done, self.has_commas, false);
            self.done.iter_mut().for_each(|number| number.joint = None);
        }
        let steps = self.done.chunks_exact(step);
        let count = steps.len() * step;
        out.extend(steps.map(|numbers| token(mnemonic, numbers)));
        self.done.drain(..count);
    }

    /// Takes a line break for the end of its number, since the host has fallen silent.
    pub(super) fn settle(&mut self, mnemonic: Mnemonic, wrap: &mut Wrap, out: &mut Tokens) {
        if self.line_break.is_some() {
            self.end_number();
            self.release(mnemonic, wrap, out);
        }
    }

    /// Passes on the instruction, or what is left of it.
    pub(super) fn end(&mut self, mnemonic: Mnemonic, wrap: &mut Wrap, out: &mut Tokens) {
        self.end_number();
        if self.has_joints {
            wrap.mend(mnemonic, &mut self.done, self.has_commas, true);
        }
        match step(mnemonic).filter(|_| !self.done.is_empty()) {
            Some(step) => out.extend(self.done.chunks(step).map(|it| token(mnemonic, it))),
            None => out.push_back(token(mnemonic, &self.done)),
        }
        self.done.clear();
        (self.has_joints, self.has_commas, self.is_begun) = (false, false, false);
    }
}

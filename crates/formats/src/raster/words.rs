//! The words of a text grid, read in bounded memory.

use std::io::Read;

use super::number::PIECE;
use crate::input::Reader;
use crate::{Error, Input, text};

/// No number is as long as this, so a word that starts this far from the buffer's end is whole.
const LONGEST: usize = 1024;

pub(super) struct Words {
    input: Input,
    reader: Reader,
    buffer: Vec<u8>,
    at: usize,
    /// The offset in the file of the buffer's start.
    base: u64,
    separates: [bool; 256],
}

impl Words {
    /// Commas part words only if the line that starts with `first_word` has one. Elsewhere they
    /// are decimal marks.
    pub(super) fn new(input: &Input, first_word: &str) -> Result<Self, Error> {
        let head = input.head()?;
        let input = if head.is_ascii() && !head.contains(&0) {
            input.clone()
        } else {
            let spaced = text::decode(&input.bytes()?).replace(['\u{a0}', '\u{202f}'], " ");
            input.with_bytes(spaced.into_bytes())
        };
        let head = String::from_utf8_lossy(&input.head()?).to_ascii_lowercase();
        let first = text::lines(&head).find(|(_, line)| line.contains(first_word));
        let commas = first.is_some_and(|(_, line)| line.contains(','));
        let separates =
            |byte: u8| byte <= b' ' || b";\"=:".contains(&byte) || (commas && byte == b',');
        Ok(Self {
            reader: input.reader(),
            input,
            buffer: Vec::new(),
            at: 0,
            base: 0,
            separates: std::array::from_fn(|byte| separates(byte as u8)),
        })
    }

    /// Moves to the start of the next word, and says whether there is one.
    #[inline]
    fn advance(&mut self) -> Result<bool, Error> {
        loop {
            while self
                .buffer
                .get(self.at)
                .is_some_and(|&byte| self.separates[usize::from(byte)])
            {
                self.at += 1;
            }
            let unread = self.base + (self.buffer.len() as u64) < self.input.size();
            if self.at + LONGEST > self.buffer.len() && unread {
                self.refill()?;
            } else if self.buffer.get(self.at) == Some(&b'#') && self.is_comment() {
                self.skip_line()?;
            } else {
                return Ok(self.at < self.buffer.len());
            }
        }
    }

    #[cold]
    fn refill(&mut self) -> Result<(), Error> {
        self.buffer.drain(..self.at);
        self.base += self.at as u64;
        self.at = 0;
        match self
            .reader
            .by_ref()
            .take(PIECE as u64)
            .read_to_end(&mut self.buffer)
        {
            Ok(0) => Err(self.input.invalid("the file shrank while it was read")),
            Ok(_) => Ok(()),
            Err(error) => Err(Error::reading(self.input.name(), &error)),
        }
    }

    /// A spreadsheet's `#N/A` is a value.
    fn is_comment(&self) -> bool {
        !text::is_missing(&self.word())
    }

    fn word_length(&self) -> usize {
        let rest = self.buffer[self.at..].iter().take(LONGEST);
        rest.take_while(|&&byte| !self.separates[usize::from(byte)])
            .count()
    }

    fn word(&self) -> String {
        let word = &self.buffer[self.at..][..self.word_length()];
        text::decode(word).trim_end_matches(',').to_owned()
    }

    /// The next word, which stays next.
    pub(super) fn peek(&mut self) -> Result<Option<String>, Error> {
        Ok(self.advance()?.then(|| self.word()))
    }

    /// Passes the word that [`peek`](Self::peek) gave.
    pub(super) fn skip(&mut self) {
        self.at += self.word_length();
    }

    pub(super) fn skip_line(&mut self) -> Result<(), Error> {
        loop {
            let end = memchr::memchr2(b'\n', b'\r', &self.buffer[self.at..]);
            self.at = end.map_or(self.buffer.len(), |end| self.at + end);
            if end.is_some() || self.offset() >= self.input.size() {
                return Ok(());
            }
            self.refill()?;
        }
    }

    /// The next number, with NaN for a missing one, or `None` at the end of the file.
    #[inline]
    fn number(&mut self) -> Result<Option<f64>, Error> {
        if !self.advance()? {
            return Ok(None);
        }
        let rest = &self.buffer[self.at..];
        match text::plain_number(rest, b'.') {
            Some((value, length))
                if rest
                    .get(length)
                    .is_none_or(|&b| self.separates[usize::from(b)]) =>
            {
                self.at += length;
                Ok(Some(value))
            }
            _ => self.unusual_number().map(Some),
        }
    }

    fn unusual_number(&mut self) -> Result<f64, Error> {
        let word = self.word();
        let value = value_of(&word).ok_or_else(|| {
            self.invalid(format_args!("\"{}\" is not a number", text::excerpt(&word)))
                .with_remedy("mend it, or export the grid again")
        })?;
        self.skip();
        Ok(value)
    }

    /// The next number, which is the header's `what`.
    pub(super) fn field(&mut self, what: &str) -> Result<f64, Error> {
        self.number()?
            .ok_or_else(|| self.invalid(format_args!("the file ends before its {what}")))
    }

    /// The next number, which must be a count.
    pub(super) fn count(&mut self, what: &str) -> Result<u64, Error> {
        match self.field(what)? {
            count if count >= 0.0 && count.fract() == 0.0 => Ok(count as u64),
            other => Err(self.invalid(format_args!("its {what} is {other}, not a whole number"))),
        }
    }

    /// Checks that the rest of the file has room for `total` values.
    pub(super) fn require(&self, total: u64) -> Result<(), Error> {
        if total <= (self.input.size() - self.offset()).div_ceil(2) {
            return Ok(());
        }
        Err(self
            .invalid(format_args!(
                "the header promises {total} values, more than the file can hold"
            ))
            .with_remedy("it is cut short, or its numbers of rows and columns are wrong"))
    }

    /// Appends values number `first` to `first + count` of the `total` that the header promises.
    /// After the last of all, checks that no more follow.
    pub(super) fn append(
        &mut self,
        [first, count, total]: [u64; 3],
        out: &mut Vec<f64>,
    ) -> Result<(), Error> {
        for index in first..first + count {
            let Some(value) = self.number()? else {
                return Err(self
                    .invalid(format_args!(
                        "the file ends after {index} of the {total} values that its header promises"
                    ))
                    .with_remedy("it is cut short, or its numbers of rows and columns are wrong"));
            };
            out.push(value);
        }
        if first + count == total
            && self
                .peek()?
                .is_some_and(|word| text::number(&word).is_some())
        {
            return Err(self
                .invalid(format_args!(
                    "there are more than the {total} values that the header promises"
                ))
                .with_remedy("correct its numbers of rows and columns"));
        }
        Ok(())
    }

    fn offset(&self) -> u64 {
        self.base + self.at as u64
    }

    /// An error at the current line. Lines are counted only now, to keep reading fast.
    pub(super) fn invalid(&self, cause: impl std::fmt::Display) -> Error {
        let end = self.offset().min(self.input.size().saturating_sub(1));
        let mut ends = [0, 0];
        for start in (0..end).step_by(PIECE) {
            let piece = self
                .input
                .slice(start, (end - start).min(PIECE as u64))
                .unwrap_or_default();
            ends[0] += memchr::memchr_iter(b'\n', &piece).count();
            ends[1] += memchr::memchr_iter(b'\r', &piece).count();
        }
        let line = 1 + if ends[0] > 0 { ends[0] } else { ends[1] };
        self.input.invalid(cause).at_line(line)
    }
}

/// The number that a word spells, with NaN for the ways to write "no value".
pub(super) fn value_of(word: &str) -> Option<f64> {
    let missing = || (!word.is_empty() && text::is_missing(word)).then_some(f64::NAN);
    text::number(word).or_else(missing)
}

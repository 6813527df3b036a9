//! A 7470A as its manual describes it, written apart from Epure's own reader.

use std::time::{Duration, Instant};

use super::cable::{Cable, Running};

const BUFFER: usize = 255;

/// It takes from the line no more than its buffer allows a sender to have under way. A pty has no
/// speed of its own, and would hand a test that was held up all that had been sent meanwhile.
const BYTES_AT_ONCE: usize = 16;

#[derive(Default)]
pub struct Plotter {
    /// All that entered the buffer.
    pub got: Vec<u8>,
    /// The letters of the `ESC .` commands.
    pub commands: String,
    pub halts: usize,
    /// It is paused for a while once it has got so many bytes.
    pub pause: Option<(usize, Duration)>,
    paused_until: Option<Instant>,
    waiting: usize,
    escape: Vec<u8>,
    /// The free bytes at which XOFF is sent, and the characters for on and off.
    threshold: usize,
    codes: [Option<u8>; 2],
    is_halted: bool,
}

impl Plotter {
    pub fn pausing(after: usize, time: Duration) -> Self {
        Self {
            pause: Some((after, time)),
            ..Self::default()
        }
    }

    pub fn is_paused(&self) -> bool {
        self.paused_until.is_some_and(|end| Instant::now() < end)
    }

    /// Works until the command has ended and the line is empty, or `is_enough`.
    pub fn serve(&mut self, cable: &Cable, run: &mut Running, is_enough: fn(&Self) -> bool) {
        while !is_enough(self) {
            let (has_ended, bytes) = (run.has_ended(), cable.read(BYTES_AT_ONCE));
            bytes.iter().for_each(|&byte| self.take(byte, cable));
            if let Some((_, time)) = self.pause.take_if(|(after, _)| self.got.len() >= *after) {
                self.paused_until = Some(Instant::now() + time);
            }
            if !self.is_paused() {
                self.waiting = self.waiting.saturating_sub(BYTES_AT_ONCE);
            }
            self.signal(cable);
            if has_ended && bytes.is_empty() {
                return;
            }
        }
    }

    fn take(&mut self, byte: u8, cable: &Cable) {
        if byte != 0x1b && self.escape.is_empty() {
            self.got.push(byte);
            self.waiting += 1;
            return assert!(self.waiting <= BUFFER, "the buffer overflowed");
        }
        self.escape.push(byte);
        let (letter, parameters) = match &self.escape[..] {
            [
                _,
                b'.',
                letter @ (b'I' | b'M' | b'N'),
                parameters @ ..,
                b':',
            ] => (*letter, parameters),
            [_, b'.', letter] if !b"IMN".contains(letter) => (*letter, &[][..]),
            _ => return,
        };
        let text = String::from_utf8_lossy(parameters);
        let numbers = Vec::from_iter(text.split(';').map(|it| it.parse::<u8>().ok()));
        match letter {
            b'B' => cable.write(format!("{}\r", BUFFER - self.waiting)),
            b'I' => (self.threshold, self.codes[0]) = (numbers[0].unwrap().into(), numbers[2]),
            b'K' => self.waiting = 0,
            b'N' => self.codes[1] = numbers[1],
            _ => {}
        }
        self.commands.push(letter.into());
        self.escape.clear();
    }

    fn signal(&mut self, cable: &Cable) {
        let (free, [Some(on), Some(off)]) = (BUFFER - self.waiting, self.codes) else {
            return;
        };
        if self.is_halted && free >= 128 {
            cable.write([on]);
            self.is_halted = false;
        } else if !self.is_halted && free <= self.threshold {
            cable.write([off]);
            (self.is_halted, self.halts) = (true, self.halts + 1);
        }
    }
}

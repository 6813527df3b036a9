//! What the bytes since the last plot look like, and when the last of them came.

use std::time::{Duration, Instant};

/// No request has more characters than this, without its punctuation: `ESC . B`, or `OS`.
const LONGEST_REQUEST: usize = 3;

/// A host that stops within a list of numbers has not finished, and is given so much longer.
const PATIENCE_IN_A_LIST: u32 = 10;

/// Putting the pen away after a page feed takes no more characters than this.
const LONGEST_TRAILER: usize = 64;

/// A cable that is plugged in makes a few stray bytes, but not this many.
const MANY_STRAYS: usize = 16;

/// Text that is not HP-GL soon spells so many kinds of unknown instruction.
const MANY_UNKNOWN_KINDS: usize = 4;

#[derive(Default)]
pub(super) struct Traffic {
    /// The characters that were no part of a request, and when the last came.
    characters: usize,
    last: Option<Instant>,
    since_request: usize,
    /// The bytes that HP-GL has no use for.
    strays: usize,
    is_in_list: bool,
}

impl Traffic {
    pub fn count(&mut self, byte: u8, ends_request: bool) {
        let byte = byte & 0x7f;
        if !matches!(byte, 0 | b'\r' | b'\n' | b' ' | b';') {
            self.since_request += 1;
        }
        if self.since_request > LONGEST_REQUEST {
            (self.characters, self.last) = (self.characters + 1, Some(Instant::now()));
            self.is_in_list = matches!(byte, b',' | b'-');
        }
        if ends_request {
            self.since_request = 0;
        }
        // Padding, ETX, ENQ, the controls of labels, XON, XOFF and ESC have their uses.
        let is_usual = matches!(byte, 0 | 3 | 5 | 8..=15 | 0x11 | 0x13 | 0x1b | b' '..=b'~');
        self.strays += usize::from(!is_usual);
    }

    /// Whether nothing but requests has come for so long. Some hosts never stop asking.
    pub fn has_fallen_silent(&self, idle: Duration) -> bool {
        let patience = if self.is_in_list {
            PATIENCE_IN_A_LIST
        } else {
            1
        };
        self.last
            .is_some_and(|last| last.elapsed() >= idle * patience)
    }

    pub fn is_noise(&self, unknown_kinds: usize) -> bool {
        self.strays >= MANY_STRAYS || unknown_kinds >= MANY_UNKNOWN_KINDS
    }

    /// Whether it is so little that it can only be the end of the last plot.
    pub fn is_trailer(&self) -> bool {
        self.characters <= LONGEST_TRAILER
    }
}

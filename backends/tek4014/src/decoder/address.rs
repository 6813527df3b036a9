//! Puts addresses together from the bytes that changed.

use crate::codes::Address;

/// The terminal's address registers. Each keeps its bits until a byte replaces them.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Registers {
    high: [u16; 2],
    low_y: u16,
    /// The two lowest bits of y and x.
    extra: u16,
    /// Whether this address has had a low y, and whether that was the very last byte.
    has_low_y: bool,
    after_low_y: bool,
}

impl Registers {
    /// Forgets a part-sent address, as a change of mode does.
    pub(super) fn restart(&mut self) {
        (self.has_low_y, self.after_low_y) = (false, false);
    }

    /// Takes a byte from 0x20 to 0x7f, and gives the address if that completes one.
    pub(super) fn push(&mut self, byte: u8) -> Option<Address> {
        let bits = u16::from(byte & 0x1f);
        let after_low_y = std::mem::take(&mut self.after_low_y);
        match byte {
            ..0x40 => self.high[usize::from(!self.has_low_y)] = bits,
            0x60.. => {
                // Of two such bytes in a row, the first was the extra byte.
                if after_low_y {
                    self.extra = self.low_y;
                }
                (self.low_y, self.has_low_y, self.after_low_y) = (bits, true, true);
            }
            _ => {
                self.restart();
                return Some([
                    self.high[0] << 7 | bits << 2 | self.extra & 3,
                    self.high[1] << 7 | self.low_y << 2 | self.extra >> 2 & 3,
                ]);
            }
        }
        None
    }
}

//! What a host asks of the terminal, and the terminal's replies.

use epure_pen::Device;
use epure_pen::kurbo::Point;

use super::screen::placement;
use crate::codes::{Address, CR, TOP_RIGHT};

/// Something that the host asked for, other than drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// `BEL`: ring the bell.
    Bell,
    /// `ESC FF`: the screen is erased. The pen gets its new page only once more is drawn, so that
    /// files do not begin and end with blank ones.
    Erase,
    /// `ESC ETB`: make a hard copy of the screen.
    HardCopy,
    /// `ESC ENQ`: the host waits for the terminal's status.
    Status(Status),
    /// `ESC SUB`: show the crosshair; the host waits for a key and a position.
    Crosshair(Crosshair),
}

/// The terminal's mode and beam position when the host asked for them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Status {
    pub(super) beam: Address,
    pub(super) alpha: bool,
    pub(super) second_margin: bool,
}

impl Status {
    /// The bytes to send to the host: status, 10-bit position and a carriage return.
    pub fn reply(&self) -> Vec<u8> {
        // 0x10 says that no hard copy unit is ready.
        let mode = if self.alpha { 0x04 } else { 0x08 };
        report(0x30 | mode | u8::from(self.second_margin) << 1, self.beam)
    }
}

/// The host's request for graphic input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Crosshair;

impl Crosshair {
    /// The bytes to send to the host once `key` is pressed with the crosshair at `point` on the
    /// page of `device`: the key, the 10-bit position and a carriage return.
    pub fn reply(&self, key: u8, point: Point, device: &Device) -> Vec<u8> {
        let Point { x, y } = placement(device).inverse() * point;
        let [right, top] = TOP_RIGHT;
        report(
            key,
            [(x.round() as u16).min(right), (y.round() as u16).min(top)],
        )
    }
}

fn report(lead: u8, [x, y]: Address) -> Vec<u8> {
    let five_bits = |bits: u16| 0x20 | (bits & 0x1f) as u8;
    vec![
        lead,
        five_bits(x >> 7),
        five_bits(x >> 2),
        five_bits(y >> 7),
        five_bits(y >> 2),
        CR,
    ]
}

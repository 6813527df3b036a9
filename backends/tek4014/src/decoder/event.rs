//! What a host asks of the terminal, and the terminal's replies.

use epure_pen::Device;
use epure_pen::kurbo::Point;

use crate::codes::{Address, CR, TOP_RIGHT};
use crate::painter::placement;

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

/// The terminal's mode and beam position when the host asked for them; or, if the crosshair was
/// showing, its position alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Status {
    flags: Option<u8>,
    position: Address,
}

impl Status {
    pub(super) fn of_beam(position: Address, is_alpha: bool, at_second_margin: bool) -> Self {
        // 0x10 says that no hard copy unit is ready.
        let mode = if is_alpha { 0x04 } else { 0x08 };
        let flags = Some(0x30 | mode | u8::from(at_second_margin) << 1);
        Self { flags, position }
    }

    pub(super) fn of_crosshair(position: Address) -> Self {
        let flags = None;
        Self { flags, position }
    }

    /// The bytes to send to the host: status (but not for the crosshair), 10-bit position and a
    /// carriage return.
    pub fn reply(&self) -> Vec<u8> {
        report(self.flags, self.position)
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
        let position = placement(device.page().to_rect()).inverse() * point;
        report(Some(key), nearest_address(position))
    }
}

pub(super) fn nearest_address(Point { x, y }: Point) -> Address {
    let [right, top] = TOP_RIGHT;
    [(x.round() as u16).min(right), (y.round() as u16).min(top)]
}

pub(super) fn report(lead: Option<u8>, [x, y]: Address) -> Vec<u8> {
    let position = [x >> 7, x >> 2, y >> 7, y >> 2].map(|bits| 0x20 | (bits & 0x1f) as u8);
    lead.into_iter().chain(position).chain([CR]).collect()
}

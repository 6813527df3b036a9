//! What a host asks of the plotter, and the plotter's replies.

use epure_pen::kurbo::Point;

use super::plotter::Plotter;
use crate::Model;

/// Something that the host asked for, other than drawing, with the plotter's answer at that moment.
///
/// Positions are in plotter units, and rectangles are x and y of two corners.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// `OI`: which plotter this is.
    Identity(Model),
    /// `OA`: where the pen is, and whether it is down.
    ActualPosition([i32; 2], bool),
    /// `OC`: the same, in user units if scaling is on.
    CommandedPosition([f64; 2], bool),
    /// `DP`: the host wants the operator to pick a point. It expects no reply yet: give the point
    /// to [`Reader::digitize`](crate::Reader::digitize).
    Digitize,
    /// `OD`: the point that was picked, and whether the pen was down.
    DigitizedPoint([i32; 2], bool),
    /// `OE`: 1 if an instruction was not understood since the last time, else 0.
    Error(u8),
    /// `OF`: plotter units to the millimetre.
    Factors,
    /// `OH`: the hard-clip limits.
    HardClipLimits([i32; 4]),
    /// `OO`: which options are fitted.
    Options,
    /// `OP`: the scaling points P1 and P2.
    ScalingPoints([i32; 4]),
    /// `OS`: the sum of 1 (pen down), 2 (P1 or P2 changed), 4 (point picked), 8 (initialised),
    /// 16 (ready) and 32 (error).
    Status(u8),
    /// `OW`: the window.
    Window([i32; 4]),
    /// `ESC . B` or `ESC . L`: room in the buffer, which is always empty.
    BufferSpace(usize),
    /// `ESC . E`: errors on the serial line, of which there are none.
    LineError,
    /// `ESC . O`: the extended status, which is always "ready, buffer empty".
    ExtendedStatus,
}

impl Event {
    /// The bytes to send to the host, ending in a carriage return; none if it expects no reply.
    pub fn reply(&self) -> Vec<u8> {
        let text = match *self {
            Self::Digitize => return Vec::new(),
            Self::Identity(model) => model.identity().to_owned(),
            Self::ActualPosition([x, y], down) | Self::DigitizedPoint([x, y], down) => {
                format!("{x},{y},{}", u8::from(down))
            }
            Self::CommandedPosition(position, down) => {
                let [x, y] = position.map(|value| (value * 1e4).round() / 1e4 + 0.0);
                format!("{x},{y},{}", u8::from(down))
            }
            Self::Error(number) | Self::Status(number) => number.to_string(),
            Self::Factors => "40,40".to_owned(),
            Self::Options => "0,1,0,0,1,0,0,0".to_owned(),
            Self::HardClipLimits([x0, y0, x1, y1])
            | Self::ScalingPoints([x0, y0, x1, y1])
            | Self::Window([x0, y0, x1, y1]) => {
                format!("{x0},{y0},{x1},{y1}")
            }
            Self::BufferSpace(bytes) => bytes.to_string(),
            Self::LineError => "0".to_owned(),
            Self::ExtendedStatus => "8".to_owned(),
        };
        (text + "\r").into_bytes()
    }
}

/// The bits of the status byte that the plotter has to remember.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Flags {
    pub points_changed: bool,
    pub point_picked: bool,
    pub initialised: bool,
    pub error: bool,
}

fn whole(point: Point) -> [i32; 2] {
    [point.x.round() as i32, point.y.round() as i32]
}

fn pair(corners: [Point; 2]) -> [i32; 4] {
    let [[x0, y0], [x1, y1]] = corners.map(whole);
    [x0, y0, x1, y1]
}

impl Plotter {
    /// The answer to the output instruction `O` + `letter`.
    pub(super) fn output(&mut self, letter: u8) -> Option<Event> {
        let limits = self.frame.limits();
        let corners =
            |area: epure_pen::kurbo::Rect| pair([area.origin(), Point::new(area.x1, area.y1)]);
        Some(match letter {
            b'A' => Event::ActualPosition(whole(self.at), self.down),
            b'C' => {
                let Point { x, y } = self.frame.to_user(self.at);
                Event::CommandedPosition([x, y], self.down)
            }
            b'D' => {
                self.flags.point_picked = false;
                Event::DigitizedPoint(whole(self.picked), self.down)
            }
            b'E' => Event::Error(std::mem::take(&mut self.flags.error).into()),
            b'F' => Event::Factors,
            b'H' => Event::HardClipLimits(corners(limits)),
            b'I' => Event::Identity(self.profile.model()),
            b'O' => Event::Options,
            b'P' => {
                self.flags.points_changed = false;
                Event::ScalingPoints(pair(self.frame.points))
            }
            b'S' => {
                let Flags {
                    points_changed,
                    point_picked,
                    initialised,
                    error,
                } = self.flags;
                self.flags.initialised = false;
                let bits = [
                    error,
                    true,
                    initialised,
                    point_picked,
                    points_changed,
                    self.down,
                ];
                Event::Status(
                    bits.into_iter()
                        .fold(0, |byte, bit| byte << 1 | u8::from(bit)),
                )
            }
            b'W' => Event::Window(corners(self.frame.window.unwrap_or(limits))),
            _ => return None,
        })
    }

    /// The answer to `ESC .` + `letter`.
    pub(super) fn device_control(&self, letter: u8) -> Option<Event> {
        match letter {
            b'B' | b'L' => Some(Event::BufferSpace(
                if self.profile.model() == Model::Hp7470A {
                    255
                } else {
                    1024
                },
            )),
            b'E' => Some(Event::LineError),
            b'O' => Some(Event::ExtendedStatus),
            _ => None,
        }
    }
}

//! What a host asks of the plotter, and the plotter's replies.

use std::fmt;

use epure_pen::kurbo::Point;

use super::fault::Fault;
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
    /// `OE`: the error since the last time. 0 is none, 1 an unknown instruction, 2 a wrong number
    /// of parameters, 3 a bad parameter, 5 an unknown character set and 6 a position out of range.
    Error(u8),
    /// `OF`: plotter units to the millimetre.
    Factors,
    /// `OH`: the hard-clip limits.
    HardClipLimits([i32; 4]),
    /// `OO`: the options of a 7470A or 7475A.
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
    /// `ESC . E`: there has been no error on the serial line.
    LineError,
    /// `ESC . O`: the extended status, which is always "ready, buffer empty".
    ExtendedStatus,
    /// Any other reply: to a handshake, to `OT`, `OL` or `ESC . A`, the options of a later model,
    /// or the number of a line error. Every reply comes in this form while `ESC . M` has set an
    /// initiator, or a terminator other than a carriage return.
    Answer(Answer),
}

/// The bytes of an [`Event::Answer`], which [`Event::reply`] gives.
#[derive(Clone, Copy, PartialEq)]
pub struct Answer {
    bytes: [u8; Self::LONGEST],
    length: u8,
}

impl Answer {
    /// Four coordinates of eleven characters fit, with their commas and framing.
    const LONGEST: usize = 54;

    pub(super) fn new(reply: &[u8]) -> Self {
        let (mut bytes, length) = ([0; Self::LONGEST], reply.len().min(Self::LONGEST));
        bytes[..length].copy_from_slice(&reply[..length]);
        let length = length as u8;
        Self { bytes, length }
    }

    fn bytes(&self) -> &[u8] {
        &self.bytes[..self.length.into()]
    }
}

impl fmt::Debug for Answer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "\"{}\"", self.bytes().escape_ascii())
    }
}

impl Event {
    /// A reply that has no variant of its own.
    pub(super) fn text(text: impl fmt::Display) -> Self {
        Self::Answer(Answer::new(format!("{text}\r").as_bytes()))
    }

    /// The bytes to send to the host, terminator included; none if it expects no reply.
    pub fn reply(&self) -> Vec<u8> {
        let text = match *self {
            Self::Digitize => return Vec::new(),
            Self::Answer(answer) => return answer.bytes().to_vec(),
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
    pub fault: Option<Fault>,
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
        let (limits, model) = (self.frame.limits(), self.profile.model());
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
            b'E' => Event::Error(self.flags.fault.take().map_or(0, |fault| fault as u8)),
            b'F' => Event::Factors,
            b'H' => Event::HardClipLimits(corners(limits)),
            b'I' => Event::Identity(model),
            b'L' if model.is_late() => {
                let (length, characters, line_feeds) = self.stored_label_extent();
                Event::text(format_args!("{length:.3},{characters},{line_feeds}"))
            }
            // The flags are paper feed, pen selection, arcs, polygons and buffer allocation.
            b'O' => match model {
                Model::Hp7470A | Model::Hp7475A => Event::Options,
                Model::Hp7550A => Event::text("1,1,0,0,1,1,0,1"),
                Model::Large => Event::text("0,1,0,0,1,1,0,1"),
            },
            b'P' => {
                self.flags.points_changed = false;
                Event::ScalingPoints(pair(self.frame.points))
            }
            b'S' => {
                let Flags {
                    points_changed,
                    point_picked,
                    initialised,
                    fault,
                } = self.flags;
                self.flags.initialised = false;
                let bits = [
                    fault.is_some(),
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
            // A carousel of fibre-tip pens, with a bit for each stall that is filled.
            b'T' if model.is_late() => {
                Event::text(format_args!("1,{}", (1 << self.profile.pens().len()) - 1))
            }
            b'W' => Event::Window(corners(self.frame.window.unwrap_or(limits))),
            _ => return None,
        })
    }
}

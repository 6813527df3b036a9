//! The ways in which a device says how much it can take.

use std::thread::sleep;
use std::time::{Duration, Instant};

use crate::line::{TICK, time_for};
use crate::poll::Poll;
use crate::{Error, Line};

/// How a sender learns that the device has room.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Handshake {
    /// Ask an HP plotter for its free bytes, with `ESC . B`. This needs no wires and no set-up.
    Poll,
    /// Stop at XOFF, and go on at XON. An HP plotter needs [`XON_XOFF_SETUP`](Self::XON_XOFF_SETUP).
    XonXoff,
    /// Send while the device holds CTS or DSR high.
    Hardware,
    /// Send as fast as the line goes.
    None,
}

impl Handshake {
    /// Has an HP plotter send XOFF when 120 bytes are left, and XON when it has room again.
    pub const XON_XOFF_SETUP: &[u8] = b"\x1b.I120;;17:\x1b.N;19:";

    pub(crate) fn flow(self, timeout: Duration) -> Box<dyn Flow> {
        let paced = |signal| Paced {
            signal,
            due: Instant::now(),
        };
        match self {
            Self::Poll => Box::new(Poll::new(timeout)),
            Self::XonXoff => Box::new(paced(Signal::Bytes { is_on: true })),
            Self::Hardware => Box::new(paced(Signal::Wire {
                deadline: Instant::now().checked_add(timeout.saturating_mul(2)),
            })),
            Self::None => Box::new(Free),
        }
    }
}

/// What may be sent now.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Room {
    pub bytes: usize,
    /// The longest piece that is worth waiting for more room for.
    pub longest: usize,
}

/// A handshake at work.
pub(crate) trait Flow {
    /// Waits for a tick or so at most.
    fn room(&mut self, line: &mut dyn Line) -> Result<Room, Error>;

    /// Hears that so many bytes of that room were used.
    fn sent(&mut self, line: &mut dyn Line, bytes: usize) -> Result<(), Error>;

    /// How many bytes wait in the device's buffer, if it tells.
    fn backlog(&self) -> Option<usize> {
        None
    }

    /// Whether the device has asked for a halt that the next sender would not know of.
    fn is_halted(&self) -> bool {
        false
    }
}

struct Free;

impl Flow for Free {
    fn room(&mut self, line: &mut dyn Line) -> Result<Room, Error> {
        // A tick's worth. More would wait in the system's queue, out of an interruption's reach.
        let bytes = (line.baud() as usize / 200).max(SIP);
        Ok(Room { bytes, longest: 0 })
    }

    fn sent(&mut self, line: &mut dyn Line, _: usize) -> Result<(), Error> {
        Ok(line.drain()?)
    }
}

/// A device that calls a halt has about 80 bytes left, and this many are sent between looks.
const SIP: usize = 16;

const XON: u8 = 0x11;
const XOFF: u8 = 0x13;

/// Sends a little slower than the line goes, so that nothing is queued when the device calls a halt.
///
/// The system's own flow control cannot do that: a USB adapter goes on with the hundreds of bytes
/// that it already holds.
struct Paced {
    signal: Signal,
    /// When the last bytes will have left.
    due: Instant,
}

enum Signal {
    Bytes {
        is_on: bool,
    },
    /// The deadline is for the first sign of life.
    Wire {
        deadline: Option<Instant>,
    },
}

impl Signal {
    fn is_clear(&mut self, line: &mut dyn Line) -> Result<bool, Error> {
        match self {
            Self::Bytes { is_on } => {
                let mut heard = [0; 256];
                let count =
                    line.read_within(&mut heard, if *is_on { Duration::ZERO } else { TICK })?;
                // The eighth bit may be parity.
                let mut codes = heard[..count].iter().map(|byte| byte & 0x7f);
                let last = codes.rfind(|&code| matches!(code, XON | XOFF));
                *is_on = last.map_or(*is_on, |code| code == XON);
                Ok(*is_on)
            }
            Self::Wire { deadline } => {
                let is_ready = line.is_ready()?.ok_or(Error::NoWires)?;
                if is_ready {
                    *deadline = None;
                } else if deadline.is_some_and(|it| Instant::now() > it) {
                    return Err(Error::NeverReady);
                } else {
                    sleep(TICK / 5);
                }
                Ok(is_ready)
            }
        }
    }
}

impl Flow for Paced {
    fn room(&mut self, line: &mut dyn Line) -> Result<Room, Error> {
        sleep(self.due.saturating_duration_since(Instant::now()));
        let bytes = if self.signal.is_clear(line)? { SIP } else { 0 };
        Ok(Room { bytes, longest: 0 })
    }

    fn sent(&mut self, line: &mut dyn Line, bytes: usize) -> Result<(), Error> {
        self.due = Instant::now() + time_for(line, bytes);
        Ok(())
    }

    fn is_halted(&self) -> bool {
        matches!(self.signal, Signal::Bytes { is_on: false })
    }
}

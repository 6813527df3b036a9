//! Passes a message over a line.

use std::io;
use std::ops::ControlFlow;
use std::thread::sleep;
use std::time::{Duration, Instant};

use crate::handshake::{Flow, Room};
use crate::line::{TICK, write_now};
use crate::{Error, Handshake, Line, Message};

/// After an interruption, the piece in hand is finished if it has no more bytes to go than this.
const LONGEST_ENDING: usize = 256;

/// A plotter may keep so many bytes for good, such as a last line feed.
const DREGS: usize = 2;

/// How far a message has got.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Progress {
    done: usize,
    held: Duration,
}

impl Progress {
    /// The bytes that were sent, less those that are known to wait in the device's buffer.
    pub fn done(&self) -> usize {
        self.done
    }

    /// How long that number has stood still, as it does while a plotter is paused.
    pub fn held(&self) -> Duration {
        self.held
    }
}

/// Sends messages under one handshake. It waits for a paused device for as long as it takes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Sender {
    handshake: Handshake,
    timeout: Duration,
}

impl Sender {
    /// With a timeout of 2 s.
    pub fn new(handshake: Handshake) -> Self {
        Self {
            handshake,
            timeout: Duration::from_secs(2),
        }
    }

    /// A device must show its first sign of life within twice this time. One that is polled may
    /// later be silent for 30 times as long.
    #[must_use]
    pub fn with_timeout(mut self, timeout: Duration) -> Self {
        self.timeout = timeout;
        self
    }

    /// Sends the message. `watch` is called several times a second, and may break off.
    ///
    /// Under polling it returns once the device has used up its buffer, or has rested for a timeout.
    /// After a last XOFF it waits up to five timeouts for the XON.
    ///
    /// # Errors
    /// If the line fails, the device does not take part in the handshake, or `watch` breaks off.
    pub fn send(
        &self,
        message: &Message,
        line: &mut dyn Line,
        watch: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let mut transfer = Transfer {
            flow: self.handshake.flow(self.timeout),
            timeout: self.timeout,
            sent: 0,
            done: 0,
            moved: Instant::now(),
            is_stopping: false,
            message,
            line,
            watch,
        };
        transfer.send_pieces()?;
        transfer.see_out();
        if transfer.is_stopping {
            return Err(match transfer.abort() {
                Ok(()) => Error::Interrupted,
                Err(_) => Error::Abandoned,
            });
        }
        Ok(())
    }
}

/// A message on its way.
struct Transfer<'a, W> {
    message: &'a Message,
    line: &'a mut dyn Line,
    flow: Box<dyn Flow>,
    timeout: Duration,
    watch: W,
    sent: usize,
    done: usize,
    /// When `done` last grew.
    moved: Instant,
    is_stopping: bool,
}

impl<W: FnMut(Progress) -> ControlFlow<()>> Transfer<'_, W> {
    fn report(&mut self) {
        let done = self.sent.saturating_sub(self.flow.backlog().unwrap_or(0));
        if done > self.done {
            (self.done, self.moved) = (done, Instant::now());
        }
        let (done, held) = (self.done, self.moved.elapsed());
        self.is_stopping |= (self.watch)(Progress { done, held }).is_break();
    }

    /// Goes to the message's end, or after an interruption to that of the piece in hand.
    fn send_pieces(&mut self) -> Result<(), Error> {
        let message = self.message;
        write_now(self.line, &message.opening, self.timeout)?;
        self.pause()?;
        let mut last = message.len();
        while self.sent < last {
            let room = self.flow.room(self.line)?;
            self.report();
            if self.is_stopping {
                let ending = message.cut(self.sent, LONGEST_ENDING, 0);
                last = last.min(message.end_from(self.sent)).min(ending);
            }
            let end = self.next_end(room, last);
            let bytes = &message.bytes[self.sent..end];
            let count = self.write(bytes)?;
            if count > 0 {
                self.sent += count;
                self.flow.sent(self.line, count)?;
                self.pause()?;
            }
            if self.is_stopping && (count == 0 || count < bytes.len()) {
                return Ok(());
            }
        }
        Ok(self.line.drain()?)
    }

    /// How far to send now. What is on its way cannot be called back by an interruption, so that
    /// is no more than half a second's worth, or else one piece.
    fn next_end(&self, room: Room, last: usize) -> usize {
        let (message, sent) = (self.message, self.sent);
        let soon = (self.line.baud() as usize / 20).max(message.end_from(sent + 1) - sent);
        message.cut(sent, room.bytes.min(soon).min(last - sent), room.longest)
    }

    fn abort(&mut self) -> io::Result<()> {
        let abort = &self.message.abort;
        if write_now(self.line, abort, self.timeout / 4).is_err() {
            self.line.clear_the_way()?;
            write_now(self.line, abort, self.timeout)?;
        }
        self.line.drain()
    }

    /// Writes all the bytes, unless the system holds them back and the caller breaks off.
    fn write(&mut self, bytes: &[u8]) -> Result<usize, Error> {
        let (mut written, mut moved) = (0, Instant::now());
        while written < bytes.len() && !(self.is_stopping && moved.elapsed() > self.timeout) {
            match self.line.write_within(&bytes[written..], TICK)? {
                0 => self.report(),
                count => (written, moved) = (written + count, Instant::now()),
            }
        }
        Ok(written)
    }

    /// Even an abort waits for the end of a pause, since it would be lost.
    fn pause(&mut self) -> Result<(), Error> {
        if let Some(time) = self.message.pause_at(self.sent) {
            self.line.drain()?;
            let start = Instant::now();
            while let Some(left) = time.checked_sub(start.elapsed()).filter(|it| !it.is_zero()) {
                sleep(left.min(TICK));
                self.report();
            }
        }
        Ok(())
    }

    /// Stays while the device works through its buffer, so that it can still be stopped, and the
    /// next sender finds it ready. All has been delivered, so a failure of the line no longer matters.
    fn see_out(&mut self) {
        self.moved = Instant::now();
        while !self.is_stopping && self.flow.room(self.line).is_ok() {
            self.report();
            let timeouts = match self.flow.backlog() {
                Some(bytes) => u32::from(bytes > DREGS),
                None => 5 * u32::from(self.flow.is_halted()),
            };
            if self.moved.elapsed() >= self.timeout.saturating_mul(timeouts) {
                return;
            }
        }
    }
}

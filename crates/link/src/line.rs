//! What a sender needs of a transport.

use std::io;
use std::time::Duration;

/// The longest that anything waits before the caller is asked whether to go on.
pub(crate) const TICK: Duration = Duration::from_millis(50);

/// A way to a device and back.
pub trait Line {
    /// Bits a second.
    fn baud(&self) -> u32;

    /// Reads what has come, or comes within `wait`, and says how many bytes that is.
    ///
    /// # Errors
    /// If the other end has gone.
    fn read_within(&mut self, buffer: &mut [u8], wait: Duration) -> io::Result<usize>;

    /// Writes as many of the bytes as are taken within `wait`, and says how many those are.
    ///
    /// # Errors
    /// If the other end has gone.
    fn write_within(&mut self, bytes: &[u8], wait: Duration) -> io::Result<usize>;

    /// Waits until all that was written has left.
    ///
    /// # Errors
    /// If the other end has gone.
    fn drain(&mut self) -> io::Result<()> {
        Ok(())
    }

    /// Drops what has not left, and lifts any flow control of the transport's own, so that an abort
    /// can get through to a device that has called a halt.
    ///
    /// # Errors
    /// If the other end has gone.
    fn clear_the_way(&mut self) -> io::Result<()> {
        Ok(())
    }

    /// Whether the device signals by wire that it has room. `None` if there is no such wire.
    ///
    /// # Errors
    /// If the other end has gone.
    fn is_ready(&mut self) -> io::Result<Option<bool>> {
        Ok(None)
    }
}

/// How long so many bytes take at most: a start bit, eight of data, and up to two stop bits each.
pub(crate) fn time_for(line: &dyn Line, bytes: usize) -> Duration {
    Duration::from_secs_f64(11.0 * bytes as f64 / f64::from(line.baud().max(1)))
}

/// Writes a few bytes that no handshake holds back.
pub(crate) fn write_now(line: &mut dyn Line, mut bytes: &[u8], wait: Duration) -> io::Result<()> {
    while !bytes.is_empty() {
        match line.write_within(bytes, wait)? {
            0 => {
                return Err(io::Error::new(
                    io::ErrorKind::TimedOut,
                    "the line takes no data",
                ));
            }
            count => bytes = &bytes[count..],
        }
    }
    Ok(())
}

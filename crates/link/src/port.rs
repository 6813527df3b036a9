//! A serial port, or one end of a pty.

use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;
use std::time::Duration;

use serial2::{FlowControl, KeepSettings, SerialPort, Settings};

use crate::Line;
use crate::line::TICK;

/// An open serial port.
///
/// As [`Read`] and [`Write`] it waits 50 ms at most, and then gives [`ErrorKind::TimedOut`].
#[derive(Debug)]
pub struct Port {
    serial: SerialPort,
    baud: u32,
    /// Whether CTS, and DSR, has ever been high. Cables take a plotter's DTR to either or both.
    wired: [bool; 2],
    /// The settings to go back to, once the system's flow control has been lifted.
    suspended: Option<Settings>,
}

impl Port {
    /// Opens a port with eight bits, no parity, one stop bit, and no flow control by the system.
    ///
    /// # Errors
    /// If it cannot be opened, is no serial port, or lacks that speed; and with
    /// [`ErrorKind::ResourceBusy`] if another program has opened it in this way.
    pub fn open(path: impl AsRef<Path>, baud: u32) -> io::Result<Self> {
        if baud == 0 {
            return Err(io::Error::new(ErrorKind::InvalidInput, "the speed is 0"));
        }
        let mut port = Self::open_as_set(path)?;
        #[cfg(unix)]
        port.lock()?;
        let mut settings = port.serial.get_configuration()?;
        settings.set_raw();
        settings.set_baud_rate(baud)?;
        port.serial.set_configuration(&settings)?;
        port.baud = baud;
        Ok(port)
    }

    /// Opens a port, and leaves its speed, framing and flow control as they are.
    ///
    /// # Errors
    /// If it cannot be opened, or is no serial port.
    pub fn open_as_set(path: impl AsRef<Path>) -> io::Result<Self> {
        // The number is that of `ENOTTY` on every Unix.
        let serial = SerialPort::open(path, KeepSettings).map_err(|error| match error {
            _ if cfg!(unix) && error.raw_os_error() == Some(25) => {
                io::Error::new(ErrorKind::InvalidInput, "this is not a serial port")
            }
            _ => error,
        })?;
        let baud = serial.get_configuration()?.get_baud_rate();
        Ok(Self {
            baud: baud.ok().filter(|&baud| baud > 0).unwrap_or(9600),
            wired: [false; 2],
            suspended: None,
            serial,
        })
    }

    /// Another handle on the same port, so that one thread can read while another writes.
    ///
    /// # Errors
    /// If the system has no more handles.
    pub fn try_clone(&self) -> io::Result<Self> {
        Ok(Self {
            serial: self.serial.try_clone()?,
            suspended: None,
            ..*self
        })
    }

    /// The lock lasts as long as any handle. Windows opens a port for only one program anyway.
    #[cfg(unix)]
    fn lock(&self) -> io::Result<()> {
        use std::fs::{File, TryLockError};
        use std::os::fd::AsFd;
        match File::from(self.serial.as_fd().try_clone_to_owned()?).try_lock() {
            Err(TryLockError::WouldBlock) => Err(io::Error::new(
                ErrorKind::ResourceBusy,
                "the port is in use",
            )),
            // Not every system can lock a device.
            _ => Ok(()),
        }
    }
}

impl Drop for Port {
    fn drop(&mut self) {
        if let Some(settings) = &self.suspended {
            let _ = self.serial.set_configuration(settings);
        }
    }
}

/// No bytes, if the time merely ran out.
fn or_none(result: io::Result<usize>) -> io::Result<usize> {
    use ErrorKind::{Interrupted, TimedOut, WouldBlock};
    match result {
        Err(error) if matches!(error.kind(), TimedOut | WouldBlock | Interrupted) => Ok(0),
        other => other,
    }
}

fn or_timeout(count: usize) -> io::Result<usize> {
    (count > 0)
        .then_some(count)
        .ok_or(ErrorKind::TimedOut.into())
}

impl Line for Port {
    fn baud(&self) -> u32 {
        self.baud
    }

    fn read_within(&mut self, buffer: &mut [u8], wait: Duration) -> io::Result<usize> {
        self.serial.set_read_timeout(wait)?;
        match self.serial.read(buffer) {
            Ok(0) if !buffer.is_empty() => Err(io::Error::new(
                ErrorKind::UnexpectedEof,
                "the other end hung up",
            )),
            other => or_none(other),
        }
    }

    fn write_within(&mut self, bytes: &[u8], wait: Duration) -> io::Result<usize> {
        self.serial.set_write_timeout(wait)?;
        or_none(self.serial.write(bytes))
    }

    fn drain(&mut self) -> io::Result<()> {
        or_none(self.serial.flush().map(|()| 0)).map(drop)
    }

    fn clear_the_way(&mut self) -> io::Result<()> {
        self.serial.discard_output_buffer()?;
        let mut settings = self.serial.get_configuration()?;
        self.suspended.get_or_insert_with(|| settings.clone());
        settings.set_flow_control(FlowControl::None);
        self.serial.set_configuration(&settings)
    }

    fn is_ready(&mut self) -> io::Result<Option<bool>> {
        let high = match (self.serial.read_cts(), self.serial.read_dsr()) {
            (Ok(cts), Ok(dsr)) => [cts, dsr],
            _ if self.wired == [false; 2] => return Ok(None),
            (Err(error), _) | (_, Err(error)) => return Err(error),
        };
        self.wired = [0, 1].map(|wire| self.wired[wire] || high[wire]);
        Ok(Some(high == self.wired && high != [false; 2]))
    }
}

impl Read for Port {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        or_timeout(self.read_within(buffer, TICK)?)
    }
}

impl Write for Port {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        or_timeout(self.write_within(bytes, TICK)?)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.drain()
    }
}

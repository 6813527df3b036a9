//! A program on a pseudo-terminal.

use std::ffi::OsStr;
use std::io::{self, ErrorKind, Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::Child;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::sleep;
use std::time::Duration;

use pty_process::blocking::{self, Command, Pts};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::process::{Pid, Signal, kill_process_group};
use rustix::termios::{
    LocalModes, OptionalActions, QueueSelector, SpecialCodeIndex, tcflush, tcgetattr, tcsetattr,
};

/// The longest that a read or write waits.
const PATIENCE: Duration = Duration::from_millis(100);
/// Long enough for a program that is waiting to be woken.
const MOMENT: Duration = Duration::from_millis(20);

/// The terminal's end of a pty, with a program on the other. Its clones share that program, which
/// is hung up on when the last is dropped.
///
/// As [`Read`] and [`Write`] it waits 100 ms at most, and then gives [`ErrorKind::TimedOut`].
/// Reading ends when the program has ended and all its output has been read.
#[derive(Clone)]
pub struct Pty(Arc<Ends>);

struct Ends {
    terminal: blocking::Pty,
    /// Held open, so that the line stays up for a program that closes its own.
    device: Pts,
    child: Mutex<Child>,
}

impl Pty {
    /// Starts `program` in the current folder, on a terminal of so many rows and columns, with
    /// `variables` added to its environment.
    ///
    /// # Errors
    /// If the system has no pty, or the program cannot be started.
    pub fn spawn(
        program: impl AsRef<OsStr>,
        arguments: &[impl AsRef<OsStr>],
        [rows, columns]: [u16; 2],
        variables: &[(&str, &str)],
    ) -> io::Result<Self> {
        let plain = |error| match error {
            pty_process::Error::Io(error) => error,
            other => io::Error::other(other),
        };
        let (terminal, device) = blocking::open().map_err(plain)?;
        let size = pty_process::Size::new(rows, columns);
        terminal.resize(size).map_err(plain)?;
        rustix::io::ioctl_fionbio(&terminal, true)?;
        // A control key that is echoed as `^D` would be two bytes of a vector's address.
        let mut settings = tcgetattr(&device)?;
        settings.local_modes -= LocalModes::ECHOCTL;
        tcsetattr(&device, OptionalActions::Now, &settings)?;
        // These would outweigh the terminal's own size.
        let command = Command::new(program)
            .env_remove("LINES")
            .env_remove("COLUMNS");
        let mut command = command.args(arguments).envs(variables.iter().copied());
        let child = Mutex::new(command.spawn_borrowed(&device).map_err(plain)?);
        Ok(Self(Arc::new(Ends {
            terminal,
            device,
            child,
        })))
    }

    /// The program's exit status, once it has ended. For a signal it is 128 more than its number.
    pub fn status(&self) -> Option<u8> {
        let status = self.0.child().try_wait().ok()??;
        let code = status.code().or(status.signal().map(|it| 128 + it));
        code.map(|code| code as u8)
    }

    /// Types the end of input for a program that is waiting for some, and for no other.
    ///
    /// # Errors
    /// If the pty fails.
    pub fn offer_end_of_input(&self) -> io::Result<()> {
        let Ends {
            terminal, device, ..
        } = &*self.0;
        let settings = tcgetattr(device)?;
        let modes = settings.local_modes;
        let would_show = modes.contains(LocalModes::ECHO | LocalModes::ECHOCTL)
            && !modes.contains(LocalModes::ICANON);
        if !would_show && rustix::io::ioctl_fionread(device)? == 0 {
            let end = settings.special_codes[SpecialCodeIndex::VEOF];
            rustix::io::write(terminal, &[end])?;
            // Left there, it would be mistaken for the start of a later reply.
            sleep(MOMENT);
            tcflush(device, QueueSelector::IFlush)?;
        }
        Ok(())
    }

    /// Hangs up on the program, and kills it if it is still there after a second.
    pub fn hang_up(&self) {
        self.0.hang_up();
    }

    fn is_ready(&self, flags: PollFlags, wait: Duration) -> io::Result<bool> {
        let wait = Timespec::try_from(wait).map_err(io::Error::other)?;
        Ok(poll(&mut [PollFd::new(&self.0.terminal, flags)], Some(&wait))? > 0)
    }
}

impl Ends {
    fn child(&self) -> MutexGuard<'_, Child> {
        self.child.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn hang_up(&self) {
        let mut child = self.child();
        for signal in [Signal::HUP, Signal::KILL] {
            for moment in 0..50 {
                if !matches!(child.try_wait(), Ok(None)) {
                    return;
                } else if moment == 0 {
                    // It has not been reaped, so the number is still its own.
                    let _ = kill_process_group(Pid::from_child(&child), signal);
                }
                sleep(MOMENT);
            }
        }
    }
}

impl Drop for Ends {
    fn drop(&mut self) {
        self.hang_up();
    }
}

fn or_timeout(result: io::Result<usize>) -> io::Result<usize> {
    result.map_err(|error| match error.kind() {
        ErrorKind::WouldBlock => ErrorKind::TimedOut.into(),
        _ => error,
    })
}

impl Read for Pty {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // Asked first, so that no last words can come between the two questions.
        let has_ended = self.status().is_some();
        match self.is_ready(PollFlags::IN, if has_ended { MOMENT } else { PATIENCE })? {
            true => or_timeout((&self.0.terminal).read(buffer)),
            false if has_ended => Ok(0),
            false => Err(ErrorKind::TimedOut.into()),
        }
    }
}

impl Write for Pty {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.is_ready(PollFlags::OUT, PATIENCE)?;
        or_timeout((&self.0.terminal).write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl std::fmt::Debug for Pty {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_tuple("Pty").field(&self.0.child).finish()
    }
}

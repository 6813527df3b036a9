//! A pty pair, in place of a serial cable.

use std::fs::File;
use std::io::{Read, Write};
use std::process::{Child, Command, Output, Stdio};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{Mode, OFlags};
use rustix::process::{Pid, Signal, kill_process};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{InputModes, OptionalActions, tcgetattr, tcsetattr};

use crate::support::Folder;

/// Only a test that has failed waits this long.
const FOREVER: Duration = Duration::from_secs(120);

pub struct Cable {
    /// The port that the command is given.
    pub port: String,
    far_end: File,
    /// Keeps the line up, and raw, before the command opens it and after.
    near_end: File,
}

impl Cable {
    pub fn new() -> Self {
        let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY;
        // Or a command that another test starts would keep this cable plugged in.
        #[cfg(target_os = "linux")]
        let flags = flags | OpenptFlags::CLOEXEC;
        let far_end = openpt(flags).unwrap();
        grantpt(&far_end).and_then(|()| unlockpt(&far_end)).unwrap();
        let port = ptsname(&far_end, []).unwrap().into_string().unwrap();
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
        let near_end = rustix::fs::open(&port, flags, Mode::empty()).unwrap();
        let mut settings = tcgetattr(&near_end).unwrap();
        settings.make_raw();
        tcsetattr(&near_end, OptionalActions::Now, &settings).unwrap();
        Self {
            port,
            far_end: far_end.into(),
            near_end: near_end.into(),
        }
    }

    /// Has the system stop its output at XOFF, as `stty ixon` does.
    pub fn obey_xoff(&self) {
        let mut settings = tcgetattr(&self.near_end).unwrap();
        settings.input_modes |= InputModes::IXON;
        tcsetattr(&self.near_end, OptionalActions::Now, &settings).unwrap();
    }

    /// Starts the command, with `PORT` standing for this cable's.
    pub fn start(&self, folder: &Folder, line: &str) -> Running {
        Running::start(&mut folder.command(&line.replace("PORT", &self.port)))
    }

    /// Up to `most` bytes, of those that come within 2 ms.
    pub fn read(&self, most: usize) -> Vec<u8> {
        let wait = Timespec {
            tv_sec: 0,
            tv_nsec: 2_000_000,
        };
        let mut bytes = vec![0; most];
        let count = match poll(
            &mut [PollFd::new(&self.far_end, PollFlags::IN)],
            Some(&wait),
        ) {
            Ok(1) => (&self.far_end).read(&mut bytes).unwrap(),
            _ => 0,
        };
        bytes.truncate(count);
        bytes
    }

    pub fn write(&self, bytes: impl AsRef<[u8]>) {
        (&self.far_end).write_all(bytes.as_ref()).unwrap();
    }
}

/// A command that is ended with its test, if not before.
pub struct Running(Option<Child>, Instant);

impl Running {
    pub fn start(command: &mut Command) -> Self {
        let child = command.stdout(Stdio::piped()).stderr(Stdio::piped());
        Self(Some(child.spawn().unwrap()), Instant::now())
    }

    #[track_caller]
    pub fn has_ended(&mut self) -> bool {
        assert!(self.1.elapsed() < FOREVER, "the command hangs");
        self.0.as_mut().unwrap().try_wait().unwrap().is_some()
    }

    /// Waits until a file appears, which must be before the command ends.
    pub fn wait_for(&mut self, folder: &Folder, name: &str) {
        while !folder.path(name).exists() {
            assert!(!self.has_ended());
            std::thread::sleep(Duration::from_millis(5));
        }
    }

    pub fn stderr(&mut self) -> impl Read {
        self.0.as_mut().unwrap().stderr.as_mut().unwrap()
    }

    /// The command takes this signal as it does Ctrl-C's, which a background job would ignore.
    pub fn interrupt(&self) {
        kill_process(Pid::from_child(self.0.as_ref().unwrap()), Signal::TERM).unwrap();
    }

    /// Waits for this exit status, and gives what was printed and what was said.
    #[track_caller]
    pub fn expect(mut self, expected: i32) -> (String, String) {
        while !self.has_ended() {
            std::thread::sleep(Duration::from_millis(5));
        }
        let Output {
            status,
            stdout,
            stderr,
        } = self.0.take().unwrap().wait_with_output().unwrap();
        let [printed, said] = [stdout, stderr].map(|it| String::from_utf8(it).unwrap());
        assert_eq!(status.code(), Some(expected), "{said}");
        (printed, said)
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        if let Some(child) = &mut self.0 {
            let _ = child.kill().and_then(|()| child.wait());
        }
    }
}

//! All that the command says: warnings, progress, errors and the summary.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::failure::{About, Failure};
use crate::summary::Summary;

/// Speaks as much as `--quiet` and `--json` allow.
#[derive(Debug)]
pub struct Console {
    quiet: bool,
    json: bool,
}

impl Console {
    pub fn new(quiet: bool, json: bool) -> Self {
        Self { quiet, json }
    }

    pub fn is_json(&self) -> bool {
        self.json
    }

    /// Tells of something that may not be what the user meant.
    pub fn warn(&self, message: impl Display) {
        if !self.quiet {
            say("warning", message);
        }
    }

    pub fn warn_all(&self, messages: impl IntoIterator<Item = impl Display>) {
        messages.into_iter().for_each(|message| self.warn(message));
    }

    /// Warns of each of `messages`, which are about this file.
    pub fn warn_about(&self, file: &str, messages: impl IntoIterator<Item = impl Display>) {
        self.warn_all(
            messages
                .into_iter()
                .map(|message| format!("{file}: {message}")),
        );
    }

    /// A bar for work of `total` steps, which shows only on a terminal and after a second.
    pub fn progress(&self, total: usize) -> Progress {
        Progress {
            total: total as u64,
            start: (!self.quiet && io::stderr().is_terminal()).then(Instant::now),
            bar: None,
        }
    }

    pub fn report(&self, summary: &Summary) -> Result<(), Failure> {
        let text = if self.json {
            summary.to_json() + "\n"
        } else if summary.shares_stdout() || (self.quiet && summary.has_files()) {
            return Ok(());
        } else {
            summary.to_text()
        };
        let mut out = io::stdout();
        let written = out.write_all(text.as_bytes()).and_then(|()| out.flush());
        written.about("standard output")
    }
}

/// A progress bar that clears itself when dropped.
#[derive(Debug)]
pub struct Progress {
    total: u64,
    start: Option<Instant>,
    bar: Option<ProgressBar>,
}

impl Progress {
    pub fn set(&mut self, done: usize) {
        if self
            .start
            .is_some_and(|start| start.elapsed() > Duration::from_secs(1))
        {
            let bar = self.bar.get_or_insert_with(|| {
                let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%, {eta} left");
                let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
                ProgressBar::new(self.total).with_style(style)
            });
            bar.set_position(done as u64);
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
        }
    }
}

pub fn complain(failure: &Failure) {
    say("error", failure);
}

/// Prints help, the version or a complaint about the flags, and exits as clap would.
pub fn exit_with_usage(error: &clap::Error) -> ! {
    // A complaint quotes the user's words, which may hold a terminal's control sequences.
    let has_controls = |word: std::ffi::OsString| word.to_string_lossy().contains(char::is_control);
    if error.use_stderr() && std::env::args_os().any(has_controls) {
        let _ = write!(io::stderr(), "{}", printable(&error.to_string()));
        std::process::exit(error.exit_code());
    }
    error.exit()
}

fn say(kind: &str, message: impl Display) {
    // There is nowhere left to report a failure to write here.
    let _ = writeln!(io::stderr(), "{kind}: {}", printable(&message.to_string()));
}

/// `text` with its control characters, but for line ends, spelled out.
pub fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() && character != '\n' {
            safe.extend(character.escape_default());
        } else {
            safe.push(character);
        }
    }
    safe
}

//! All that the command says: warnings, progress, errors and the summary.

use std::io::{self, Write};

use epure::formats::note::escaped;
use epure::{Mention, Note, Observer, Phrase, Stage, Summary};

use crate::bar::Bar;
use crate::failure::Failure;
use crate::{figure, flags, signals};

/// Where a run's results went, which decides whether its summary is wanted. A later one
/// outweighs an earlier.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Wrote {
    Nothing,
    Files,
    StandardOutput,
}

/// Speaks as much as `--quiet` and `--json` allow.
#[derive(Debug)]
pub struct Console {
    quiet: bool,
    json: bool,
    /// For a figure file, the options that were given as flags. Others are then spelled as keys.
    given: Option<Vec<&'static str>>,
    bar: Bar,
}

impl Console {
    pub fn new(quiet: bool, json: bool) -> Self {
        Self {
            quiet,
            json,
            given: None,
            bar: Bar::default(),
        }
    }

    pub fn is_json(&self) -> bool {
        self.json
    }

    pub fn speak_of_keys(&mut self, given: Vec<&'static str>) {
        self.given = Some(given);
    }

    pub fn spelling(&self) -> impl Fn(&Mention) -> String {
        |mention| match &self.given {
            Some(given) => figure::spelling(mention, given),
            None => flags::spelling(mention),
        }
    }

    pub fn report(&mut self, summary: &Summary, wrote: Wrote) -> Result<(), Failure> {
        self.bar.end();
        let text = match wrote {
            _ if self.json => serde_json::to_string(summary).expect("its keys are text") + "\n",
            Wrote::StandardOutput => return Ok(()),
            Wrote::Files if self.quiet => return Ok(()),
            _ => summary.spell(&self.spelling()),
        };
        print(text.as_bytes())
    }
}

impl Observer for Console {
    fn note(&mut self, note: &Note) {
        if !self.quiet {
            let message = note.spell(&self.spelling());
            self.bar.aside(|| say("warning", &message));
        }
    }

    fn announce(&mut self, news: &Phrase) {
        if !self.quiet {
            let news = news.spell(&flags::spelling);
            (self.bar).aside(|| drop(writeln!(io::stderr(), "{}", escaped(&news))));
        }
    }

    fn is_interrupted(&mut self) -> bool {
        signals::is_interrupted()
    }

    fn stage(&mut self, stage: Stage) {
        if !self.quiet {
            self.bar.begin(stage);
        }
    }

    fn progress(&mut self, done: usize, total: usize) {
        if !self.quiet {
            self.bar.advance(done, total);
        }
    }
}

pub fn print(bytes: &[u8]) -> Result<(), Failure> {
    let mut out = io::stdout();
    let written = out.write_all(bytes).and_then(|()| out.flush());
    written.map_err(|error| Failure::with_file("standard output", error))
}

/// Prints help, the version or a complaint about the flags, and exits as clap would.
pub fn exit_with_usage(error: &clap::Error) -> ! {
    // A complaint quotes the user's words, which may hold a terminal's control sequences.
    let has_controls = |word: std::ffi::OsString| word.to_string_lossy().contains(char::is_control);
    if error.use_stderr() && std::env::args_os().any(has_controls) {
        let _ = write!(io::stderr(), "{}", escaped(&error.to_string()));
        std::process::exit(error.exit_code());
    }
    error.exit()
}

pub fn say(kind: &str, message: &str) {
    // There is nowhere left to report a failure to write here.
    let _ = writeln!(io::stderr(), "{kind}: {}", escaped(message));
}

//! The numbered files of a capture, of which none replaces another.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use epure_formats::output::Output;
use epure_formats::phrase;

use crate::error::About;
use crate::output::with_number;
use crate::{Error, Format, Mention, Target, Task};

/// The files of one plot, of which only the raw one exists yet.
#[derive(Debug)]
pub(super) struct Plot {
    pub raw: PathBuf,
    /// How much of the raw file is the plot. Later bytes that draw nothing may be added to it.
    pub length: u64,
    pub drawings: Vec<(PathBuf, Format)>,
}

#[derive(Debug)]
pub(super) struct Album {
    drawings: Vec<(PathBuf, Format)>,
    raw: PathBuf,
    number: usize,
    /// The plot that is coming in.
    open: Option<(File, Plot)>,
    last_raw: Option<PathBuf>,
}

impl Album {
    pub fn new(targets: Vec<Target>, task: Task, fallback: Option<Format>) -> Result<Self, Error> {
        let needs_files = || {
            let problem = phrase![Mention::Job(task.name()), " writes numbered files"];
            Error::options(problem).with_remedy("name one, such as plot.pdf")
        };
        let mut drawings: Vec<(PathBuf, Format)> = Vec::new();
        for target in &targets {
            let path = target.file().ok_or_else(needs_files)?;
            let whole = |path: &Path| std::path::absolute(path).ok();
            if drawings
                .iter()
                .any(|(other, _)| whole(other) == whole(path))
            {
                return Err(Error::options("this output is named twice").in_file(path.display()));
            }
            drawings.push((path.to_owned(), target.format(task, fallback)?));
            // A folder that cannot be written must not be found out by the first plot.
            drop(Output::create(numbered(path, 0))?);
        }
        let (first, _) = drawings.first().ok_or_else(needs_files)?;
        let is_taken = |raw: &PathBuf| {
            let is_same = |(path, _): &(PathBuf, _)| path.as_os_str().eq_ignore_ascii_case(raw);
            drawings.iter().any(is_same)
        };
        let mut names = ["plt", "raw"]
            .map(|it| first.with_extension(it))
            .into_iter();
        Ok(Self {
            raw: names.find(|it| !is_taken(it)).ok_or_else(needs_files)?,
            drawings,
            number: 0,
            open: None,
            last_raw: None,
        })
    }

    pub fn formats(&self) -> Vec<Format> {
        Vec::from_iter(self.drawings.iter().map(|&(_, format)| format))
    }

    /// Adds to the raw file of the plot that is coming in, and begins one if none is.
    pub fn append(&mut self, bytes: &[u8]) -> Result<(), Error> {
        if bytes.is_empty() {
            return Ok(());
        }
        let begun = self.open.take().map_or_else(|| self.begin(), Ok)?;
        let (file, plot) = self.open.insert(begun);
        plot.length += bytes.len() as u64;
        file.write_all(bytes).about(plot.raw.display())
    }

    /// Takes the first number that no file has.
    fn begin(&mut self) -> Result<(File, Plot), Error> {
        loop {
            self.number += 1;
            let name = |(path, format): &(PathBuf, _)| (numbered(path, self.number), *format);
            let plot = Plot {
                raw: numbered(&self.raw, self.number),
                length: 0,
                drawings: self.drawings.iter().map(name).collect(),
            };
            if plot.drawings.iter().any(|(path, _)| exists(path)) {
                continue;
            }
            match File::create_new(&plot.raw) {
                Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => {}
                file => return Ok((file.about(plot.raw.display())?, plot)),
            }
        }
    }

    /// Ends the plot that is coming in.
    pub fn close(&mut self) -> Option<Plot> {
        let (_, plot) = self.open.take()?;
        self.last_raw = Some(plot.raw.clone());
        Some(plot)
    }

    /// Ends with bytes that draw nothing, such as those that put the pen away after a page feed.
    /// They join the last plot's; if there is none they stay, and this is their file.
    pub fn close_unmarked(&mut self) -> Result<Option<PathBuf>, Error> {
        let Some((_, Plot { raw, .. })) = self.open.take() else {
            return Ok(None);
        };
        let Some(last) = self.last_raw.as_ref() else {
            return Ok(Some(raw));
        };
        // The user may have moved it meanwhile.
        let Ok(mut file) = File::options().append(true).open(last) else {
            return Ok(Some(raw));
        };
        let moved = File::open(&raw).and_then(|mut tail| io::copy(&mut tail, &mut file));
        moved
            .and_then(|_| fs::remove_file(&raw))
            .about(raw.display())?;
        Ok(None)
    }
}

fn numbered(path: &Path, number: usize) -> PathBuf {
    with_number(path, number, number)
}

/// A link that leads nowhere counts too.
pub(super) fn exists(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

//! The terminal in a window: hard copies, and what happens when the host goes.

use std::ffi::OsStr;
use std::io;
use std::path::{Path, PathBuf};

use epure_terminal::{Attendant, Event, Page, Screen, Window, WindowError};

use super::Desk;
use super::host::Host;
use super::pages::Pages;
use crate::job::Run;
use crate::{Error, Format, Note, Options, Target, Task};

/// `None` if there can be no window, and the outputs will have to do.
pub(super) fn open(desk: &mut Desk<'_, '_>, host: &OsStr) -> Result<Option<Window>, Error> {
    let name = Path::new(host).file_name().unwrap_or(host);
    let error = match Window::open(format!("Tektronix 4014: {}", name.display())) {
        Ok(window) => return Ok(Some(window)),
        Err(error) => error,
    };
    if desk.pages.is_none() {
        let remedy = "name an output, to save the pages without a window";
        return Err(failure(&error).with_remedy(remedy));
    }
    if !matches!(error, WindowError::NoDisplay) {
        let note = Note::new("no-window", error.to_string());
        desk.run.note(note.with_remedy("going on without one"));
    }
    Ok(None)
}

/// Runs until the window is closed.
pub(super) fn attend(
    window: Window,
    screen: &mut Screen,
    host: &Host,
    desk: &mut Desk<'_, '_>,
) -> Result<(), Error> {
    let end = Ok(());
    let mut operator = Operator { desk, host, end };
    let shown = window.run(screen, &host.connection, &mut operator);
    shown.map_err(|error| failure(&error)).and(operator.end)
}

fn failure(error: &WindowError) -> Error {
    io::Error::other(error.to_string()).into()
}

struct Operator<'a, 'b, 'c> {
    desk: &'a mut Desk<'b, 'c>,
    host: &'a Host,
    end: Result<(), Error>,
}

impl Operator<'_, '_, '_> {
    /// Writes the first free `hard-copy-N`, as the first output would be, or else as a PDF.
    fn save_copy(&self, page: &Page) -> Result<PathBuf, Error> {
        let (run, usual) = (&self.desk.run, Options::new());
        let (format, options) = match run.outputs.formats().first() {
            Some(&format) => (format, run.options),
            None => (Format::Pdf, &usual),
        };
        let mut names = (1_u64..).map(|it| PathBuf::from(format!("hard-copy-{it}.{format}")));
        let path = names.find(|it| it.symlink_metadata().is_err());
        let (path, mut pages) = (path.unwrap_or_default(), Pages::default());
        pages.add(page.clone());
        let targets = vec![Target::from(&path).with_format(format)];
        Run::new(Task::Terminal, options, &mut ())
            .write(targets, Vec::new(), |run| pages.save(run))?;
        Ok(path)
    }
}

impl Attendant for Operator<'_, '_, '_> {
    fn handle(&mut self, event: Event) {
        self.desk.handle(event);
    }

    fn copy(&mut self, page: &Page) -> String {
        if page.is_blank() {
            return "the screen is blank, so no copy was saved".into();
        }
        match self.save_copy(page) {
            Ok(path) => {
                let news = format!("saved {}", path.display());
                self.desk.run.observer.announce(&news.clone().into());
                news
            }
            Err(error) => {
                let news = format!("no copy was saved: {error}");
                self.desk
                    .run
                    .note(Note::new("hard-copy-failed", news.clone()));
                news
            }
        }
    }

    /// The window stays for a picture that would otherwise be seen by nobody.
    fn host_left(&mut self, page: &Page, end: io::Result<()>) -> Option<String> {
        self.end = end.map_err(|cause| self.host.fault(cause));
        let stays = self.desk.pages.is_none() && !self.host.is_shell && !page.is_blank();
        stays.then(|| match self.host.status() {
            Some(0) => "ended".into(),
            Some(status) => format!("ended with status {status}"),
            None => "the line failed".into(),
        })
    }

    fn is_done(&mut self) -> bool {
        self.desk.run.observer.is_interrupted()
    }
}

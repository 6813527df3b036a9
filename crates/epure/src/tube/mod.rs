//! The job `terminal`: a Tektronix 4014 for a program or on a port, whose pages are saved.

mod host;
mod pages;
mod unattended;
#[cfg(feature = "window")]
mod window;

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;

use epure_formats::phrase;
use epure_terminal::{Event, Screen};

use self::host::Host;
use self::pages::Pages;
use crate::job::Run;
use crate::output::Outputs;
use crate::{Error, Fact, Mention, Note, Report, Source, Target};

pub(crate) fn run(
    run: Run<'_>,
    program: &[OsString],
    keyboard: Source,
    targets: Vec<Target>,
    inputs: Vec<PathBuf>,
) -> Result<Report, Error> {
    if run.options.link.port.is_some() && !program.is_empty() {
        let problem = phrase![Mention::Option("port"), " cannot be used with a program"];
        return Err(run.fail(Error::options(problem)));
    }
    let mut fault = None;
    let report = run.write(targets, inputs, |run| {
        let mut desk = Desk::new(run);
        fault = desk.operate(program, keyboard)?;
        match desk.finish() {
            Err(error) => Err(fault.take().unwrap_or(error)),
            saved => saved,
        }
    })?;
    match fault {
        Some(fault) if report.files.is_empty() => Err(fault.with_notes(report.notes)),
        Some(fault) => Err(fault
            .with_remedy("the pages were saved")
            .with_notes(report.notes)),
        None => Ok(report),
    }
}

/// What goes on round the screen, with a window or without.
struct Desk<'a, 'b> {
    run: &'a mut Run<'b>,
    /// Only if there are outputs for them.
    pages: Option<Pages>,
    page_count: usize,
    /// The program's, if it ended by itself.
    status: Option<u8>,
}

impl<'a, 'b> Desk<'a, 'b> {
    fn new(run: &'a mut Run<'b>) -> Self {
        Self {
            pages: (!run.outputs.formats().is_empty()).then(Pages::default),
            page_count: 0,
            status: None,
            run,
        }
    }

    /// Runs the terminal to its end. A fault on the way is no reason to lose the pages, so it is
    /// not an `Err`.
    fn operate(&mut self, program: &[OsString], keyboard: Source) -> Result<Option<Error>, Error> {
        // A device that cannot be had must not be found out after a day's work.
        for format in self.run.outputs.formats() {
            crate::open_pen(format, io::sink(), pages::PAGE, self.run.options)?;
        }
        // From here on an interruption must not end the process.
        self.run.observer.is_interrupted();
        let link = &self.run.options.link;
        let mut screen = Screen::new();

        #[cfg(feature = "window")]
        let window = window::open(self, &Host::name(program, link))?;
        #[cfg(not(feature = "window"))]
        if self.pages.is_none() {
            let error = Error::options("this program has no window, and no output was named");
            return Err(error.with_remedy("name one, or build it with the feature `window`"));
        }
        let host = Host::connect(program, link)?;
        #[cfg(feature = "window")]
        let end = match window {
            Some(window) => window::attend(window, &mut screen, &host, self),
            None => unattended::run(&mut screen, &host, keyboard, self),
        };
        #[cfg(not(feature = "window"))]
        let end = unattended::run(&mut screen, &host, keyboard, self);

        self.handle(Event::Erased(screen.erase()));
        self.status = host.status();
        if let Some(status @ 1..) = self.status {
            let note = Note::new("program-failed", format!("it ended with status {status}"))
                .with_fact("status", usize::from(status))
                .with_remedy(match self.page_count {
                    0 => "it drew nothing, so there is no page",
                    _ => "any message of its is on the last page",
                });
            self.run.note(note.in_file(host.title()));
        }
        Ok(end.err())
    }

    fn handle(&mut self, event: Event) {
        match event {
            Event::Erased(page) if !page.is_blank() => {
                self.page_count += 1;
                if let Some(pages) = &mut self.pages {
                    pages.add(page);
                }
            }
            // Whatever is shown on the screen must not be able to make files.
            Event::HardCopy if self.pages.is_none() => self.run.note_once(
                Note::new("hard-copy-refused", "the host asked for a hard copy")
                    .with_remedy("press F2 for one, or name an output to keep every page"),
            ),
            _ => {}
        }
    }

    fn finish(self) -> Result<(), Error> {
        let pages = epure_formats::note::grouped(self.page_count);
        (self.run.summary.add_row("Pages", pages))
            .set_field("pages", self.page_count)
            .set_field("status", Fact::from(self.status.map(usize::from)));
        if self.page_count == 0 && self.status.is_some_and(|status| status > 0) {
            // The program's own failure is the news, and its status must not be hidden.
            self.run.outputs = Outputs::default();
            return Ok(());
        }
        self.pages.map_or(Ok(()), |pages| pages.save(self.run))
    }
}

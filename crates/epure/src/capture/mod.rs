//! The job `capture`: a plotter on a serial line, which saves each plot that it is sent.
//!
//! One thread listens, answers, and appends each byte to the plot's raw file as it comes. Another
//! draws the finished plots from those files, so that no answer waits for a drawing.

mod album;
mod draughtsman;
mod listener;
mod traffic;

use std::io;
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::Duration;

use epure_formats::note::grouped;
use epure_formats::phrase;
use epure_hpgl::Profile;

use self::album::Album;
use self::draughtsman::Drawn;
use self::listener::Listener;
use crate::job::Run;
use crate::send::{needed_port, open_port};
use crate::{Error, Format, Mention, Note, Report, Target};

const USUAL_IDLE: f64 = 3.5;

pub(crate) fn run(mut run: Run<'_>, targets: Vec<Target>) -> Result<Report, Error> {
    let mut saved = Saved::default();
    match capture(&mut run, targets, &mut saved) {
        Ok(()) => Ok(saved.report(run)),
        Err(error) => Err(run.fail(error)),
    }
}

fn capture(run: &mut Run<'_>, targets: Vec<Target>, saved: &mut Saved) -> Result<(), Error> {
    let options = run.options;
    let path = needed_port(run.task, options)?;
    let album = Album::new(targets, run.task, options.output.format)?;
    check_drawing(run, &album.formats())?;
    let profile = Profile::new(options.device.plotter.unwrap_or_default());
    let news = format!(
        "listening on {} at {} baud, as the {}",
        path.display(),
        options.link.baud(),
        profile.model()
    );
    let idle = Duration::from_secs_f64(options.link.idle.unwrap_or(USUAL_IDLE));
    let port = open_port(path, &options.link)?;
    // From here on an interruption must not end the process.
    let mut is_interrupted = run.observer.is_interrupted();
    run.observer.announce(&news.into());

    let ((plots, queue), (results, drawn)) = (mpsc::channel(), mpsc::channel());
    let mut listener = Listener::new(port, profile, album, idle, options.link.plots, plots);
    let leftover = std::thread::scope(|scope| {
        let draw = || draughtsman::draw_all(queue, options, results);
        std::thread::Builder::new().spawn_scoped(scope, draw)?;
        while !is_interrupted && listener.listen()? {
            saved.take(run, drawn.try_iter());
            is_interrupted = run.observer.is_interrupted();
        }
        listener.finish()
    });
    saved.take(run, drawn.into_iter());
    let (leftover, line_fault) = leftover?;
    if let Some(raw) = leftover {
        let text = "these last bytes were kept, and not drawn";
        let remedy = phrase![
            "if a pause cut a plot in two, raise ",
            Mention::Option("idle")
        ];
        let note = Note::new("bytes-without-plot", text).with_remedy(remedy);
        run.note(note.in_file(raw.display()));
        saved.raw.push(raw);
    }
    match line_fault {
        Some(cause) => Err(saved.explain(path, &cause)),
        None if saved.plots > 0 && saved.drawings.is_empty() => {
            Err(Error::data("no plot could be drawn").with_remedy("the raw bytes were kept"))
        }
        None => Ok(()),
    }
}

/// Says now what would otherwise be said of each plot.
fn check_drawing(run: &mut Run<'_>, formats: &[Format]) -> Result<(), Error> {
    let options = run.options;
    // The plotter is the one that is imitated, whatever the outputs.
    let mut notes = options.unseen(run.task, formats);
    notes.retain(|note| !note.fact("option").is_some_and(|it| it == "plotter"));
    run.note_all(&notes);
    for &format in formats {
        crate::open_pen(format, io::sink(), (10.0, 10.0), options)?;
    }
    Ok(())
}

/// What has been written so far.
#[derive(Debug, Default)]
struct Saved {
    plots: usize,
    raw: Vec<PathBuf>,
    drawings: Vec<PathBuf>,
}

impl Saved {
    fn take(&mut self, run: &mut Run<'_>, results: impl Iterator<Item = Drawn>) {
        for Drawn { raw, files, notes } in results {
            run.note_all(&notes);
            let names = names(files.iter().chain([&raw])).join(", ");
            run.observer.announce(&format!("saved {names}").into());
            self.plots += 1;
            self.raw.push(raw);
            self.drawings.extend(files);
        }
    }

    fn explain(&self, port: &Path, cause: &io::Error) -> Error {
        let remedy = match self.raw.is_empty() {
            true => "nothing had come",
            false => "all that had come was saved",
        };
        let error = Error::line_failed(cause);
        error.with_remedy(remedy).in_file(port.display())
    }

    fn report(self, mut run: Run<'_>) -> Report {
        let (drawings, raw) = (names(&self.drawings), names(&self.raw));
        run.summary.add_row("Plots", grouped(self.plots));
        for (label, names) in [("Wrote", &drawings), ("Raw bytes", &raw)] {
            if !names.is_empty() {
                run.summary.add_row(label, names.join(", "));
            }
        }
        run.summary
            .set_field("plots", self.plots)
            .set_field("outputs", drawings)
            .set_field("raw", raw);
        Report {
            summary: run.summary,
            notes: run.notes,
            files: [self.drawings, self.raw].concat(),
            buffers: Vec::new(),
        }
    }
}

fn names(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Vec<String> {
    Vec::from_iter(
        paths
            .into_iter()
            .map(|it| it.as_ref().display().to_string()),
    )
}

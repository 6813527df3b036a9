//! A whole job: data and options in, files or bytes and a report out.

mod reading;
mod report;
mod run;
mod source;
mod summary;
mod task;

use std::fmt;
use std::path::{Path, PathBuf};

use epure_pen::Pen;
use epure_pen::kurbo::Size;
use epure_render::Panel;

pub use reading::read;
pub use report::{Observer, Report};
pub(crate) use run::Run;
pub use source::Source;
pub use summary::Summary;
pub use task::Task;

use crate::output::{Drawing, Outputs};
use crate::{Error, Options, Target, contour, curve, grid, hull, replay, trace};

/// One piece of work, ready to [`run`](Self::run).
///
/// It may have any number of outputs, which appear together once all are complete, or not at all.
/// With none, it only reports.
#[must_use = "a job does nothing until it is run"]
pub struct Job<'a> {
    work: Work<'a>,
    options: Options,
    targets: Vec<Target>,
    stand_ins: Vec<(PathBuf, Source)>,
    observer: Option<&'a mut dyn Observer>,
}

type Steps = fn(&mut Run<'_>, Source) -> Result<(), Error>;

#[derive(Debug)]
enum Work<'a> {
    OnSource(Task, Steps, Source),
    Panel(&'a dyn Panel, Size),
}

impl<'a> Job<'a> {
    /// Contour lines or bands of a grid, an image, scattered points, a mesh or a
    /// [formula](Source::formula), as drawings or geometry.
    ///
    /// A large raster is streamed if only its lines are asked for, and only as geometry.
    pub fn contour(source: impl Into<Source>) -> Self {
        Self::new(Work::OnSource(Task::Contour, contour::run, source.into()))
    }

    /// Scattered points, interpolated onto a regular grid.
    pub fn grid(source: impl Into<Source>) -> Self {
        Self::new(Work::OnSource(Task::Grid, grid::run, source.into()))
    }

    /// The borders between the zones of a raster, as drawings or geometry.
    pub fn trace(source: impl Into<Source>) -> Self {
        Self::new(Work::OnSource(Task::Trace, trace::run, source.into()))
    }

    /// The solutions of an equation in x and y, or the zeros of a formula, as drawings or geometry.
    ///
    /// [`epure_formula`] lists the operators and functions.
    pub fn curve(equation: impl Into<String>) -> Self {
        let equation = Source::formula(equation);
        Self::new(Work::OnSource(Task::Curve, curve::run, equation))
    }

    /// The convex hull of points in space, as drawings or as a solid.
    pub fn hull(source: impl Into<Source>) -> Self {
        Self::new(Work::OnSource(Task::Hull, hull::run, source.into()))
    }

    /// An HP-GL or Tektronix stream, whichever it is, drawn on other devices.
    pub fn replay(source: impl Into<Source>) -> Self {
        Self::new(Work::OnSource(Task::Replay, replay::run, source.into()))
    }

    /// A map or figure of your own, on a page of this many millimetres unless the options or the
    /// device fix one. The option `title` goes only into the files' metadata.
    pub fn draw(panel: &'a dyn Panel, page: impl Into<Size>) -> Self {
        Self::new(Work::Panel(panel, page.into()))
    }

    fn new(work: Work<'a>) -> Self {
        Self {
            work,
            options: Options::new(),
            targets: Vec::new(),
            stand_ins: Vec::new(),
            observer: None,
        }
    }

    /// Sets all the options.
    pub fn with_options(mut self, options: Options) -> Self {
        self.options = options;
        self
    }

    /// Adds an output: a path, a [`Format`](crate::Format) for bytes in memory, or a
    /// [writer](Target::writer).
    pub fn with_output(mut self, target: impl Into<Target>) -> Self {
        self.targets.push(target.into());
        self
    }

    /// Reads `source` in place of the file `path` that an option names, such as the boundary.
    pub fn with_file(mut self, path: impl Into<PathBuf>, source: Source) -> Self {
        self.stand_ins.push((path.into(), source));
        self
    }

    /// Tells `observer` of notes and progress as they come.
    pub fn with_observer(mut self, observer: &'a mut dyn Observer) -> Self {
        self.observer = Some(observer);
        self
    }

    /// Does the work, and puts the outputs in place.
    ///
    /// # Errors
    /// If the options make no sense, the data is bad, or a file cannot be read or written. Every
    /// file is then as it was.
    pub fn run(self) -> Result<Report, Error> {
        let task = self.task();
        let inputs = self.inputs();
        let observer = self.observer.map(|it| it as &mut dyn Observer);
        let mut run = Run::start(task, &self.options, observer)?;
        run.stand_ins = self.stand_ins;
        // The outputs are opened first, so that a bad name is refused before the work.
        let format = self.options.output.format;
        let done = Outputs::open(self.targets, task, format, inputs).and_then(|outputs| {
            run.outputs = outputs;
            self.work.perform(&mut run)?;
            std::mem::take(&mut run.outputs).commit(&mut run.summary)
        });
        match done {
            Ok(written) => Ok(Report {
                summary: run.summary,
                notes: run.notes,
                files: written.files,
                buffers: written.buffers,
            }),
            Err(error) => Err(run.fail(error)),
        }
    }

    fn task(&self) -> Task {
        match self.work {
            Work::OnSource(task, ..) => task,
            Work::Panel(..) => Task::Draw,
        }
    }

    /// The files that no output may replace.
    fn inputs(&self) -> Vec<PathBuf> {
        let mesh = &self.options.mesh;
        let named = [&mesh.triangles, &mesh.breaklines, &mesh.boundary];
        let is_read = |path: &&Path| self.stand_ins.iter().all(|(known, _)| known != path);
        let named = named
            .into_iter()
            .filter_map(Option::as_deref)
            .filter(is_read);
        let main = match &self.work {
            Work::OnSource(.., source) => Some(source),
            Work::Panel(..) => None,
        };
        let sources = self.stand_ins.iter().map(|(_, source)| source).chain(main);
        let paths = sources.filter_map(Source::path).chain(named);
        paths.map(Path::to_owned).collect()
    }
}

impl Work<'_> {
    fn perform(self, run: &mut Run<'_>) -> Result<(), Error> {
        match self {
            Self::OnSource(_, steps, source) => steps(run, source),
            Self::Panel(panel, page) => {
                let draw = &|_, pen: &mut dyn Pen| {
                    let page = pen.device().page();
                    Ok(panel.draw_in(pen, page.to_rect())?)
                };
                let title = run.options.figure.title.as_deref();
                run.draw(&Drawing::one_page(title, page, draw))
            }
        }
    }
}

impl fmt::Debug for Job<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Job")
            .field("work", &self.work)
            .field("options", &self.options)
            .field("targets", &self.targets)
            .finish_non_exhaustive()
    }
}

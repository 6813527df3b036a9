//! A whole job: data and options in, files or bytes and a report out.

mod reading;
mod report;
mod run;
mod sampling;
mod source;
mod stage;
mod summary;
mod systems;
mod task;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use epure_formats::{Input, files_behind};
use epure_pen::Pen;
use epure_pen::kurbo::Size;
use epure_render::Panel;

pub use report::{Observer, Report};
pub(crate) use run::{Company, Run};
pub(crate) use sampling::breaks;
pub use source::Source;
pub use stage::Stage;
pub use summary::Summary;
pub use task::Task;

use crate::figure::{self, Figure};
use crate::output::Drawing;
use crate::{
    Error, Options, Target, capture, contour, curve, grid, hull, isosurface, replay, send, trace,
    tube,
};

/// One piece of work, ready to [`run`](Self::run).
///
/// It may have any number of outputs, which appear together once all are complete, or not at all.
/// With none, it only reports.
#[derive(Debug)]
#[must_use = "a job does nothing until it is run"]
pub struct Job {
    task: Task,
    steps: Steps,
    source: Source,
    /// What a terminal runs, with its arguments.
    program: Vec<OsString>,
    /// What a figure draws, in place of a source.
    figure: Figure,
    setup: Setup,
}

/// What any kind of job is given besides its data.
#[derive(Debug, Default)]
pub(crate) struct Setup {
    pub options: Options,
    pub targets: Vec<Target>,
    pub stand_ins: Vec<(PathBuf, Source)>,
}

type Steps = fn(&mut Run<'_>, Source) -> Result<(), Error>;

impl Job {
    /// Contour lines or bands of a grid, an image, scattered points, a mesh or a
    /// [formula](Source::formula), as drawings or geometry.
    ///
    /// A large raster is streamed if only its lines are asked for, and only as geometry.
    pub fn contour(source: impl Into<Source>) -> Self {
        Self::new(Task::Contour, contour::run, source.into())
    }

    /// Scattered points, interpolated onto a regular grid.
    pub fn grid(source: impl Into<Source>) -> Self {
        Self::new(Task::Grid, grid::run, source.into())
    }

    /// The borders between the zones of a raster, as drawings or geometry.
    pub fn trace(source: impl Into<Source>) -> Self {
        Self::new(Task::Trace, trace::run, source.into())
    }

    /// The solutions of an equation or inequality, in x and y or polar, or the zeros of a formula, as
    /// drawings or geometry.
    ///
    /// [`formula`](crate::formula) lists the operators and functions.
    pub fn curve(equation: impl Into<String>) -> Self {
        Self::new(Task::Curve, curve::run, Source::formula(equation))
    }

    /// As [`curve`](Self::curve), for several on one pair of axes.
    pub fn curves(equations: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let texts = equations.into_iter().map(Into::into).collect();
        Self::new(Task::Curve, curve::run, Source::of_formulas(texts))
    }

    /// The convex hull of points in space, as drawings or as a solid.
    pub fn hull(source: impl Into<Source>) -> Self {
        Self::new(Task::Hull, hull::run, source.into())
    }

    /// The level surfaces of a volume, or of a [formula](Source::formula) in x, y and z, as drawings
    /// or meshes.
    pub fn isosurface(source: impl Into<Source>) -> Self {
        Self::new(Task::Isosurface, isosurface::run, source.into())
    }

    /// An HP-GL or Tektronix stream, whichever it is, drawn on other devices.
    pub fn replay(source: impl Into<Source>) -> Self {
        Self::new(Task::Replay, replay::run, source.into())
    }

    /// An HP-GL or Tektronix stream, sent as it is to the device on the option `port`.
    ///
    /// If the [observer](Observer::is_interrupted) interrupts, the pen is put away and the error's
    /// kind is that of [`std::io::ErrorKind::Interrupted`].
    pub fn send(source: impl Into<Source>) -> Self {
        Self::new(Task::Send, send::run, source.into())
    }

    /// Acts as an HP plotter on the option `port`, and saves each plot that it is sent.
    ///
    /// The outputs must be paths, and stand for numbered files: `plot.pdf` gives `plot-1.pdf`, with
    /// the raw bytes in `plot-1.plt`. No file is ever replaced. It ends after the option `plots`, or
    /// when the [observer](Observer::is_interrupted) interrupts. What was saved outlasts an error.
    pub fn capture() -> Self {
        // It has no source, and opens its outputs anew for each plot.
        Self::new(Task::Capture, |_, _| Ok(()), Source::bytes("", []))
    }

    /// Acts as a Tektronix 4014 for `program` (a name and its arguments) on a pty. If that is empty,
    /// the host is the option `port`, or else the user's shell. The outputs get the pages at the end.
    ///
    /// With the feature `window` and a display, it opens a [window](crate::terminal). Otherwise it
    /// needs an output, and types the bytes of `keyboard`. It ends with the host, with the window, or
    /// when the [observer](Observer::is_interrupted) interrupts. A program's failure is a note, and
    /// its exit status the summary's field `status`. The pages are saved even if the line fails.
    pub fn terminal(
        program: impl IntoIterator<Item = impl Into<OsString>>,
        keyboard: impl Into<Source>,
    ) -> Self {
        Self {
            program: program.into_iter().map(Into::into).collect(),
            ..Self::new(Task::Terminal, |_, _| Ok(()), keyboard.into())
        }
    }

    /// Layers and panels, as drawings.
    ///
    /// The job's own options are those of [`Task::Figure`], and overrule the figure's.
    pub fn figure(figure: Figure) -> Self {
        Self {
            figure,
            ..Self::new(Task::Figure, |_, _| Ok(()), Source::bytes("", []))
        }
    }

    fn new(task: Task, steps: Steps, source: Source) -> Self {
        Self {
            task,
            steps,
            source,
            program: Vec::new(),
            figure: Figure::new(),
            setup: Setup::default(),
        }
    }

    /// Sets all the options.
    pub fn with_options(mut self, options: Options) -> Self {
        self.setup.options = options;
        self
    }

    /// Adds an output: a path, a [`Format`](crate::Format) for bytes in memory, or a
    /// [writer](Target::writer).
    pub fn with_output(mut self, target: impl Into<Target>) -> Self {
        self.setup.targets.push(target.into());
        self
    }

    /// If an option such as the boundary names the file `path`, reads `source` in its place.
    pub fn with_file(mut self, path: impl Into<PathBuf>, source: Source) -> Self {
        self.setup.stand_ins.push((path.into(), source));
        self
    }

    /// Does the work, and puts the outputs in place.
    ///
    /// # Errors
    /// If the options make no sense, the data is bad, or a file cannot be read or written. Every
    /// file is then as it was.
    pub fn run(self) -> Result<Report, Error> {
        self.run_observed(&mut ())
    }

    /// Does the work, and tells `observer` of notes and progress as they come.
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    pub fn run_observed(self, observer: &mut dyn Observer) -> Result<Report, Error> {
        if self.task == Task::Figure {
            return figure::run(self.figure, self.setup, observer);
        }
        let inputs = self.setup.inputs(Some(&self.source), &self.setup.options);
        let Setup {
            options,
            targets,
            stand_ins,
        } = self.setup;
        let mut run = Run::start(self.task, &self.source, &options, observer)?;
        run.stand_ins = stand_ins;
        match self.task {
            Task::Capture => capture::run(run, targets),
            Task::Terminal => tube::run(run, &self.program, self.source, targets, inputs),
            _ => run.write(targets, inputs, |run| (self.steps)(run, self.source)),
        }
    }
}

impl Setup {
    /// The files of a `source` and its `options`, which no output may replace.
    pub fn inputs<'a>(&'a self, source: Option<&Source>, options: &'a Options) -> Vec<PathBuf> {
        let mesh = &options.mesh;
        let font = &options.figure.font;
        let named = [&mesh.triangles, &mesh.breaklines, &mesh.boundary, font];
        let stand_in = |path: &Path| self.stand_ins.iter().find(|(known, _)| known == path);
        let behind = |name: &'a PathBuf| {
            let (path, _) = Input::split_layer(name, |it| stand_in(it).is_some() || it.exists());
            stand_in(path).map_or_else(|| files_behind(path), |(_, source)| source.files_behind())
        };
        let image = options.underlay.image.iter().filter_map(|it| it.path());
        let overlays = &options.overlays.overlay;
        let paths = named
            .into_iter()
            .flatten()
            .chain(overlays)
            .chain(image)
            .flat_map(behind);
        paths
            .chain(source.into_iter().flat_map(Source::files_behind))
            .collect()
    }
}

/// Draws a map or figure of your own in each of `outputs`, as a [`Job`] would.
///
/// `page` is in millimetres, and serves unless the options or the device fix one. Only the options
/// of [`Task::Draw`] apply, and the title goes only into the files' metadata.
///
/// # Errors
/// If the options make no sense, the figure does not fit, or a file cannot be written. Every file
/// is then as it was.
pub fn draw(
    panel: &dyn Panel,
    page: impl Into<Size>,
    options: &Options,
    outputs: impl IntoIterator<Item = impl Into<Target>>,
) -> Result<Report, Error> {
    options.check(Task::Draw, None)?;
    let draw = &|_, pen: &mut dyn Pen| {
        let page = pen.device().page();
        Ok(panel.draw_in(pen, page.to_rect())?)
    };
    let drawing = Drawing::one_page(options.figure.title.as_deref(), page.into(), draw);
    let targets = outputs.into_iter().map(Into::into).collect();
    Run::new(Task::Draw, options, &mut ()).write(targets, Vec::new(), |run| run.draw(&drawing))
}

//! `epure demo`: a gallery drawn with the public library alone.

mod devices;
mod examples;
mod ground;
mod hull;
mod jacksboro;
mod magnetism;
mod space;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use clap::{Arg, ArgAction, ArgMatches, Command, ValueEnum, value_parser};
use epure::options::Declaration;
use epure::pen::kurbo::Size;
use epure::render::Panel;
use epure::{Error, Format, Job, Observer, Options, Summary, Task};

use self::examples::{Example, example};
use crate::console::{Console, Wrote};
use crate::failure::Failure;
use crate::{flags, signals};

const EXAMPLES: &str = "\
Examples:
  epure demo -o gallery
  epure demo terrain epure --all-devices";

pub fn command() -> Command {
    let figures = Arg::new("figures")
        .value_name("FIGURE")
        .action(ArgAction::Append)
        .value_parser(value_parser!(Exhibit))
        .help("The figures to draw [default: all]");
    let folder = Arg::new("output")
        .short('o')
        .long("output")
        .value_name("DIR")
        .default_value("gallery")
        .value_parser(value_parser!(PathBuf))
        .help("The folder to draw in; it is made if it is missing");
    let all_devices = Arg::new("all_devices")
        .long("all-devices")
        .action(ArgAction::SetTrue)
        .help("Draw each figure in HP-GL and for the Tektronix 4014 too, not only as PDF, SVG and PNG");
    Command::new("demo")
        .about("Draw the gallery, and write its figure files and their data as examples to copy")
        .after_help(EXAMPLES)
        .args([figures, folder, all_devices])
        .args(device_options().map(|option| flags::flag(Task::Draw, option)))
}

fn device_options() -> impl Iterator<Item = &'static Declaration> {
    let all = Task::Draw.options();
    all.filter(|option| option.heading() == "Device")
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Exhibit {
    /// Filled and labelled contours of the Jacksboro fault, with shaded relief
    Terrain,
    /// Part of it as a topographic sheet, on all five devices
    Sheet,
    /// What a page, a plotter and a storage tube make of one map
    Devices,
    /// Pahud's two surfaces
    Pahud,
    /// A field of both signs
    Diverging,
    /// Fields against dates and depth, and on logarithmic axes
    Axes,
    /// The Earth's magnetic field, projected, with coasts
    World,
    /// The same in four panels, with its dip
    Globes,
    /// Confidence regions, filled, hatched and stippled
    Regions,
    /// Scattered stations with their mesh, after Chik
    Survey,
    /// A sparse survey as chords, as splines and as a smooth surface
    Smoothing,
    /// A traced silhouette
    Silhouette,
    /// Families of implicit curves
    Curves,
    /// Maïti's 15 particles and their convex hull
    Epure,
    /// The Jacksboro mountains in space, shaded
    Landscape,
    /// A level surface of a volume, with its hidden lines removed
    Tangle,
}

/// How a figure is drawn.
enum Making {
    File(&'static str),
    Program(fn(&Wall) -> Result<(), Error>),
}

impl Exhibit {
    fn making(self) -> Making {
        match self {
            Self::Terrain => Making::File(example!("terrain")),
            Self::Sheet => Making::File(example!("sheet")),
            Self::Devices => Making::Program(devices::devices),
            Self::Pahud => Making::File(example!("pahud")),
            Self::Diverging => Making::File(example!("diverging")),
            Self::Axes => Making::File(example!("axes")),
            Self::World => Making::File(example!("world")),
            Self::Globes => Making::File(example!("globes")),
            Self::Regions => Making::File(example!("regions")),
            Self::Survey => Making::File(example!("survey")),
            Self::Smoothing => Making::File(example!("smoothing")),
            Self::Silhouette => Making::File(example!("silhouette")),
            Self::Curves => Making::File(example!("curves")),
            Self::Epure => Making::Program(hull::epure),
            Self::Landscape => Making::Program(space::landscape),
            Self::Tangle => Making::Program(space::tangle),
        }
    }
}

/// The files of one figure.
struct Wall {
    files: Vec<PathBuf>,
    options: Options,
}

impl Wall {
    fn hang(&self, title: &str, page: Size, panel: &dyn Panel) -> Result<(), Error> {
        let options = self.options.clone().with_title(title);
        epure::draw(panel, page, &options, &self.files)?;
        Ok(())
    }

    fn hang_job(&self, job: Job) -> Result<(), Error> {
        let job = job.with_options(self.options.clone());
        self.files.iter().fold(job, Job::with_output).run()?;
        Ok(())
    }
}

fn make_folder(folder: &Path) -> Result<(), Failure> {
    if folder == Path::new("-") {
        return Err(Failure::Usage(
            "the gallery is many files and cannot go to standard output; give -o a folder".into(),
        ));
    }
    if folder.exists() && !folder.is_dir() {
        return Err(Failure::Input(format!(
            "{} is a file; give -o a folder to draw the gallery in",
            folder.display()
        )));
    }
    std::fs::create_dir_all(folder).map_err(|error| Failure::with_file(folder.display(), error))
}

pub fn run(matches: &ArgMatches, console: &mut Console) -> Result<(), Failure> {
    let options = flags::options(device_options(), matches)?;
    let folder: &PathBuf = matches.get_one("output").expect("it has a default");
    make_folder(folder)?;
    signals::watch_interruptions();
    let named = Vec::from_iter(matches.get_many::<Exhibit>("figures").into_iter().flatten());
    let is_wanted = |exhibit: &&Exhibit| named.is_empty() || named.contains(exhibit);
    let exhibits = Vec::from_iter(Exhibit::value_variants().iter().filter(is_wanted));
    let (mut summary, mut names) = (Summary::new(), Vec::new());
    let mut examples = BTreeSet::new();
    for (done, &&exhibit) in exhibits.iter().enumerate() {
        let about = exhibit.to_possible_value().expect("no exhibit is hidden");
        let mut formats = vec![Format::Pdf, Format::Svg, Format::Png];
        let on_all_devices = matches.get_flag("all_devices") && exhibit != Exhibit::Devices;
        if on_all_devices || exhibit == Exhibit::Sheet {
            formats.extend([Format::Hpgl, Format::Tek]);
        }
        let file = |format| folder.join(format!("{}.{format}", about.get_name()));
        let wall = Wall {
            files: formats.into_iter().map(file).collect(),
            options: options.clone(),
        };
        match exhibit.making() {
            Making::Program(draw) => draw(&wall)?,
            Making::File(figure) => {
                let example = Example::new(about.get_name(), figure)?;
                wall.hang_job(example.job()?)?;
                let written = example.write(folder, console)?;
                examples.extend(written.iter().map(|path| path.display().to_string()));
            }
        }
        names.extend(wall.files.iter().map(|path| path.display().to_string()));
        let help = about.get_help().map(ToString::to_string);
        summary.add_row(about.get_name(), help.unwrap_or_default());
        console.progress(done + 1, exhibits.len());
    }
    let text = format!(
        "{} files in {}",
        names.len() + examples.len(),
        folder.display()
    );
    summary.add_row("Wrote", text).set_field("outputs", names);
    summary.set_field("examples", Vec::from_iter(examples));
    console.report(&summary, Wrote::Files)
}

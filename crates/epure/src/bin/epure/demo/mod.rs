//! `epure demo`: a gallery drawn with the public library alone.

mod axes;
mod devices;
mod equations;
mod families;
mod objects;
mod regions;
mod terrain;
mod world;

use std::path::{Path, PathBuf};

use clap::{Arg, ArgAction, ArgMatches, Command, ValueEnum, value_parser};
use epure::formats::Input;
use epure::formats::raster::{self, Raster};
use epure::options::Declaration;
use epure::pen::kurbo::Size;
use epure::render::Panel;
use epure::render::map::Map;
use epure::{Error, FIGURE_LIMIT, Format, Observer, Options, Summary, Task};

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
        .about("Draw the gallery from embedded data")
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
    /// Filled and labelled contours of the Jacksboro fault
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
}

impl Exhibit {
    fn draw(self, wall: &Wall) -> Result<(), Error> {
        match self {
            Self::Terrain => terrain::terrain(wall),
            Self::Sheet => terrain::sheet(wall),
            Self::Devices => devices::devices(wall),
            Self::Pahud => equations::pahud(wall),
            Self::Diverging => equations::diverging(wall),
            Self::Axes => axes::axes(wall),
            Self::World => world::world(wall),
            Self::Regions => regions::regions(wall),
            Self::Survey => terrain::survey(wall),
            Self::Smoothing => terrain::smoothing(wall),
            Self::Silhouette => objects::silhouette(wall),
            Self::Curves => families::curves(wall),
            Self::Epure => objects::epure(wall),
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

    fn hang_map(&self, title: &str, map: Map<'_>) -> Result<(), Error> {
        let map = map.with_title(title);
        self.hang(title, map.fit_page(FIGURE_LIMIT), &map)
    }
}

/// Reads a raster that is part of the program.
fn embedded(name: &str, bytes: &[u8], options: &raster::Options) -> Result<Raster, Error> {
    Ok(Raster::read(&Input::from_bytes(name, bytes)?, options)?)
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
        exhibit.draw(&wall)?;
        names.extend(wall.files.iter().map(|path| path.display().to_string()));
        let help = about.get_help().map(ToString::to_string);
        summary.add_row(about.get_name(), help.unwrap_or_default());
        console.progress(done + 1, exhibits.len());
    }
    let text = format!("{} files in {}", names.len(), folder.display());
    summary.add_row("Wrote", text).set_field("outputs", names);
    console.report(&summary, Wrote::Files)
}

//! `epure demo`.

mod devices;
mod equations;
mod families;
mod objects;
mod terrain;

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use epure_formats::Input;
use epure_formats::raster::{Options, Raster};
use epure_pen::Pen;
use epure_pen::kurbo::Size;
use epure_render::Panel;
use epure_render::map::Map;

use crate::console::Console;
use crate::failure::{About, Failure};
use crate::output::{DeviceArgs, Drawing, FIGURE_LIMIT, Format, Outputs};
use crate::summary::Summary;

#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  epure demo -o gallery
  epure demo terrain epure --all-devices")]
pub struct Args {
    /// The figures to draw [default: all]
    #[arg(value_name = "FIGURE")]
    figures: Vec<Exhibit>,

    /// The folder to draw in; it is made if it is missing
    #[arg(short, long, value_name = "DIR", default_value = "gallery")]
    output: PathBuf,

    /// Draw each figure in HP-GL and for the Tektronix 4014 too, not only as PDF, SVG and PNG
    #[arg(long)]
    all_devices: bool,

    #[command(flatten)]
    device: DeviceArgs,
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
    fn draw(self, wall: &mut Wall<'_>) -> Result<(), Failure> {
        match self {
            Self::Terrain => terrain::terrain(wall),
            Self::Sheet => terrain::sheet(wall),
            Self::Devices => devices::devices(wall),
            Self::Pahud => equations::pahud(wall),
            Self::Diverging => equations::diverging(wall),
            Self::Survey => terrain::survey(wall),
            Self::Smoothing => terrain::smoothing(wall),
            Self::Silhouette => objects::silhouette(wall),
            Self::Curves => families::curves(wall),
            Self::Epure => objects::epure(wall),
        }
    }
}

/// The open files of one figure.
struct Wall<'a> {
    outputs: Outputs,
    device: &'a DeviceArgs,
}

impl Wall<'_> {
    fn hang(&mut self, title: &str, page: Size, panel: &dyn Panel) -> Result<(), Failure> {
        let draw = &|_, pen: &mut dyn Pen| {
            let page = pen.device().page();
            Ok(panel.draw_in(pen, page.to_rect())?)
        };
        let drawing = Drawing {
            title: Some(title),
            page,
            pages: 1,
            draw,
        };
        self.outputs.draw(self.device, &drawing)
    }

    fn hang_map(&mut self, title: &str, map: Map<'_>) -> Result<(), Failure> {
        let map = map.with_title(title);
        self.hang(title, map.fit_page(FIGURE_LIMIT), &map)
    }
}

/// Reads a raster that is part of the program.
fn embedded(name: &str, bytes: &[u8], options: &Options) -> Result<Raster, Failure> {
    Ok(Raster::read(
        &Input::from_bytes(name, bytes.to_vec())?,
        options,
    )?)
}

fn make_folder(folder: &Path) -> Result<(), Failure> {
    if folder == Path::new("-") {
        return Err(Failure::usage(
            "the gallery is many files and cannot go to standard output; give -o a folder",
        ));
    }
    if folder.exists() && !folder.is_dir() {
        return Err(Failure::input(format!(
            "{} is a file; give -o a folder to draw the gallery in",
            folder.display()
        )));
    }
    std::fs::create_dir_all(folder).about(folder.display())
}

pub fn run(args: &Args, console: &Console) -> Result<Summary, Failure> {
    make_folder(&args.output)?;
    let wanted = |exhibit: &&Exhibit| args.figures.is_empty() || args.figures.contains(exhibit);
    let exhibits: Vec<_> = Exhibit::value_variants().iter().filter(wanted).collect();
    let mut progress = console.progress(exhibits.len());
    let mut summary = Summary::new();
    let mut files = Vec::new();
    for (done, &&exhibit) in exhibits.iter().enumerate() {
        let Some(about) = exhibit.to_possible_value() else {
            continue;
        };
        let mut formats = vec![Format::Pdf, Format::Svg, Format::Png];
        if exhibit == Exhibit::Sheet || (args.all_devices && exhibit != Exhibit::Devices) {
            formats.extend([Format::Hpgl, Format::Tek]);
        }
        let mut wall = Wall {
            outputs: Outputs::default(),
            device: &args.device,
        };
        for format in formats {
            let path = file(&args.output, about.get_name(), format);
            wall.outputs.add(&path, format)?;
            files.push(path.display().to_string());
        }
        exhibit.draw(&mut wall)?;
        wall.outputs.commit(&mut Summary::new())?;
        summary.row(
            about.get_name(),
            about.get_help().cloned().unwrap_or_default(),
        );
        progress.set(done + 1);
    }
    let count = files.len();
    summary.wrote(
        vec![format!("{count} files in {}", args.output.display())],
        false,
    );
    summary.field("outputs", files);
    Ok(summary)
}

fn file(folder: &Path, name: &str, format: Format) -> PathBuf {
    folder.join(format!("{name}.{format}"))
}

//! `epure contour`.

mod formula;
mod map;
mod stream;
mod surface;
mod tally;

use std::path::PathBuf;

use epure_formats::vector::Layer;
use epure_render::map::{index_interval, index_levels};

use crate::args::values::{self, Extent};
use crate::args::{self, LevelArgs, RasterArgs, ShapeArgs, TableArgs};
use crate::console::Console;
use crate::failure::{About, Failure};
use crate::figure::{ContourStyleArgs, FigureArgs};
use crate::output::{Content, DeviceArgs, OutputArgs, Outputs};
use crate::summary::Summary;
use crate::survey::{MeshArgs, Source};
use formula::FormulaArgs;
use surface::Surface;
use tally::Tally;

const EXAMPLES: &str = "\
Writes drawings (.svg .pdf .png .hpgl .tek) and geometry (.geojson .gpkg .dxf .csv).

Examples:
  epure contour dem.tif --interval 50 --fill -o map.pdf
  epure contour dem.tif --interval 10 -o lines.gpkg -o lines.dxf
  epure contour survey.csv --breaklines streams.geojson --smooth spline --show points -o plan.svg
  epure contour --formula 'x^2 - y^2' --extent -2,2,-2,2 -o - --format tek --xterm";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A raster, an image, a matrix, a table of x, y, z, or a mesh; `-` is standard input
    #[arg(required_unless_present = "formula", conflicts_with = "formula")]
    input: Option<PathBuf>,

    /// Make the bands between the levels; a geometry file then holds them instead of the lines
    #[arg(long)]
    fill: bool,

    /// Crop to this part of the data
    #[arg(long, value_name = "X0,X1,Y0,Y1", value_parser = values::extent)]
    #[arg(allow_hyphen_values = true)]
    window: Option<Extent>,

    /// Draw these over the map
    #[arg(long, value_name = "WHAT,..", value_delimiter = ',')]
    show: Vec<map::Overlay>,

    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    levels: LevelArgs,
    #[command(flatten)]
    shape: ShapeArgs,
    #[command(flatten)]
    raster: RasterArgs,
    #[command(flatten)]
    table: TableArgs,
    #[command(flatten)]
    formula: FormulaArgs,
    #[command(flatten)]
    mesh: MeshArgs,
    #[command(flatten)]
    figure: FigureArgs,
    #[command(flatten)]
    style: ContourStyleArgs,
    #[command(flatten)]
    device: DeviceArgs,
}

pub fn run(args: &Args, console: &Console) -> Result<Summary, Failure> {
    let inputs = args.input.as_deref().into_iter().chain(args.mesh.inputs());
    let mut outputs = args
        .output
        .open(&[Content::Drawing, Content::Geometry], inputs, console)?;
    let mut summary = match &args.input {
        None => {
            let surface = Surface::of_formula(args)?;
            contour(args, &surface, &mut outputs, console)?
        }
        Some(path) => {
            let input = args::open(path)?;
            match stream::open(args, &input, &outputs) {
                Some(rows) => stream::contour(args, &input, rows, &mut outputs, console)?,
                None => {
                    let source = Source {
                        input: &input,
                        raster: &args.raster,
                        table: &args.table,
                        window: args.window,
                        console,
                    };
                    contour(args, &Surface::read(args, source)?, &mut outputs, console)?
                }
            }
        }
    };
    outputs.commit(&mut summary)?;
    Ok(summary)
}

fn contour(
    args: &Args,
    surface: &Surface,
    outputs: &mut Outputs,
    console: &Console,
) -> Result<Summary, Failure> {
    let mut summary = Summary::new();
    summary.row("Input", surface.name());
    let (contours, range) = surface.contours(args, &mut summary).about(surface.name())?;
    let contours = args
        .shape
        .reshape(contours, &mut summary)
        .about(surface.name())?;
    let mut tally = Tally::default();
    tally.add(contours.lines());
    tally.warn(surface.name(), range, console);
    tally.summarise(range, contours.levels(), &mut summary);
    if args.fill {
        let bands = contours.bands();
        tally::summarise_bands(&bands, &mut summary);
        outputs.geometry(&surface.describe(Layer::bands()), |writer| {
            writer.bands(&bands)
        })?;
    } else {
        let layer = surface.describe(line_layer(args, contours.levels()));
        outputs.geometry(&layer, |writer| writer.lines(contours.lines()))?;
    }
    if outputs.wants(Content::Drawing) {
        let map = map::compose(args, surface, &contours, console)?;
        outputs.draw_map(&args.device, args.figure.title(), &map)?;
    }
    Ok(summary)
}

/// The layer for lines, whose major ones are those that a map draws as index contours. An
/// interval settles those before any level is known.
fn line_layer(args: &Args, levels: &[f64]) -> Layer {
    match args.levels.interval_and_offset() {
        Some((interval, offset)) => {
            let steps = (index_interval(interval) / interval).round();
            Layer::contours().with_major_levels(move |level| {
                ((level - offset) / interval).round() % steps == 0.0
            })
        }
        None => {
            let major = index_levels(levels);
            Layer::contours().with_major_levels(move |level| major.contains(&level))
        }
    }
}

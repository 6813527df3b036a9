//! `epure trace`.

mod chains;
mod choice;
mod zones;

use std::path::PathBuf;

use epure_formats::raster::{Header, Pixels, Raster};
use epure_formats::vector::Layer;
use epure_formats::{Input, table};
use epure_iso::borders::{self, Tracer};
use epure_render::map;

use self::choice::{Border, Connectivity, ZoneArgs};
use crate::args::values::{self, Extent};
use crate::args::{self, RasterArgs, ShapeArgs, Smooth, TableArgs};
use crate::console::Console;
use crate::failure::{About, Failure};
use crate::figure::{FigureArgs, raster_map};
use crate::output::{Content, DeviceArgs, OutputArgs, Outputs};
use crate::summary::{Summary, grouped, rounded};

/// The most classes that a legend lists.
const LEGEND_CLASSES: usize = 24;

const EXAMPLES: &str = "\
Examples:
  epure trace horse.png --invert --smooth spline -o horse.svg
  epure trace cover.tif --classes --simplify 30 -o cover.gpkg
  epure trace dem.tif --threshold 800 --border pixels -o uplands.geojson";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// An image or a grid; `-` is standard input
    #[arg(value_name = "IMAGE")]
    input: PathBuf,

    #[command(flatten)]
    zone: ZoneArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    shape: ShapeArgs,
    #[command(flatten)]
    raster: RasterArgs,
    #[command(flatten)]
    table: TableArgs,

    /// Crop to this part of the data
    #[arg(long, value_name = "X0,X1,Y0,Y1", value_parser = values::extent)]
    #[arg(allow_hyphen_values = true, help_heading = "Input")]
    window: Option<Extent>,

    #[command(flatten)]
    figure: FigureArgs,
    #[command(flatten)]
    device: DeviceArgs,
}

pub fn run(args: &Args, console: &Console) -> Result<Summary, Failure> {
    args.check()?;
    let contents = [Content::Drawing, Content::Geometry];
    let outputs = args.output.open(&contents, [&args.input], console)?;
    let input = args::open(&args.input)?;
    let raster = args.read(&input)?;
    let (name, header) = (input.name(), raster.header());
    console.warn_about(name, header.warnings());
    let grid = match args.window {
        Some(Extent { x, y }) => raster.grid().window(x, y).about(name)?,
        None => raster.grid(),
    };
    let mut job = Job {
        args,
        console,
        name,
        header,
        outputs,
        summary: Summary::new(),
    };
    let size = format!("{name}, {} x {} pixels", grid.columns(), grid.rows());
    job.summary.row("Input", size);
    match args.zone.border {
        Border::Edges => job.edges(&grid)?,
        Border::Pixels => job.pixels(&grid)?,
    }
    job.outputs.commit(&mut job.summary)?;
    Ok(job.summary)
}

impl Args {
    fn check(&self) -> Result<(), Failure> {
        let reshapes = self.shape.smooth.is_some() || self.shape.simplify.is_some();
        if self.shape.smooth == Some(Smooth::Surface) {
            Err(Failure::usage(
                "zones have no surface to smooth; use --smooth spline, or `epure contour`",
            ))
        } else if reshapes && self.zone.border == Border::Pixels {
            Err(Failure::usage(
                "a chain visits every border pixel, so it cannot be smoothed or simplified; use --border edges",
            ))
        } else {
            Ok(())
        }
    }

    fn read(&self, input: &Input) -> Result<Raster, Failure> {
        let pixels = match self.zone {
            ZoneArgs { classes: true, .. } => Pixels::Classes,
            ZoneArgs { color: Some(_), .. } => Pixels::Colors,
            _ => Pixels::Brightness,
        };
        let options = self.raster.options().with_pixels(pixels);
        match epure_formats::read(input, &options, &self.table.options())? {
            table::Samples::Grid(raster) => Ok(raster),
            _ => Err(Failure::input(format!(
                "{}: these are scattered points, which have no pixels; give --as grid if they are \
                 a matrix, or make one with `epure grid`",
                input.name()
            ))),
        }
    }

    fn tracer(&self) -> Tracer {
        let tracer = Tracer::new().with_straightening(self.shape.smooth.is_some());
        tracer.with_connectivity(match self.zone.connectivity {
            Connectivity::Four => borders::Connectivity::Four,
            Connectivity::Eight => borders::Connectivity::Eight,
        })
    }
}

/// One run, from the raster to its outputs.
struct Job<'a> {
    args: &'a Args,
    console: &'a Console,
    name: &'a str,
    header: &'a Header,
    outputs: Outputs,
    summary: Summary,
}

impl Job<'_> {
    fn count_classes(&mut self, classes: usize) {
        if self.args.zone.classes {
            self.summary
                .row("Classes", grouped(classes))
                .field("classes", classes);
        }
    }

    fn count(&mut self, holes: usize, vertices: usize, parents: Vec<Option<usize>>) {
        if parents.is_empty() {
            self.console.warn(format!(
                "{}: no pixel lies in a zone; check --threshold, --color and --invert",
                self.name
            ));
        }
        self.summary
            .row("Holes", grouped(holes))
            .field("holes", holes);
        self.summary
            .row("Vertices", grouped(vertices))
            .field("vertices", vertices);
        if self.console.is_json() {
            let from_one = parents
                .into_iter()
                .map(|parent| parent.map(|index| index + 1));
            self.summary.field("parents", from_one.collect::<Vec<_>>());
        }
    }

    fn layer(&self, name: &str) -> Layer {
        Layer::new(name).for_raster(self.header)
    }

    /// A class's entry in the legend, or nothing.
    fn label(&self, class: f64, classes: usize) -> String {
        if !self.args.zone.classes || classes > LEGEND_CLASSES {
            String::new()
        } else if self.header.has_color_values() {
            format!("#{:06x}", class as u32)
        } else {
            rounded(class)
        }
    }

    fn draw<'m>(
        &mut self,
        layer: impl Into<map::Layer<'m>>,
        bounds: Option<[[f64; 2]; 2]>,
    ) -> Result<(), Failure> {
        let mut map = raster_map(self.header).with_layer(layer);
        if let Some([low, high]) = bounds {
            map = map.with_window([low[0], high[0]], [low[1], high[1]]);
        }

        let Args { figure, device, .. } = self.args;
        let map = figure.apply(map);
        self.outputs.draw_map(device, figure.title(), &map)
    }
}

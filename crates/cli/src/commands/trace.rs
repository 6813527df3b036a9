//! `epure trace`.

use std::path::PathBuf;

use clap::ValueEnum;
use epure_formats::raster::{Header, Pixels, Raster};
use epure_formats::vector::{FieldType, Layer};
use epure_formats::{Input, table};
use epure_iso::borders::{self, Chains, Mask, Tracer, Zone, Zones};

use epure_iso::{Grid, Lines, Polygon};
use epure_pen::Color;
use epure_render::map::{self, CurveLayer, ZoneLayer};

use crate::args::values::{self, Extent};
use crate::args::{self, RasterArgs, ShapeArgs, Smooth, TableArgs};
use crate::console::Console;
use crate::failure::{About, Failure};
use crate::figure::{FigureArgs, raster_map};
use crate::output::{Content, DeviceArgs, OutputArgs, Outputs};
use crate::summary::{Summary, grouped, rounded};

/// The most classes whose pixel chains are traced. Each takes a pass over the raster.
const MAX_CHAIN_CLASSES: usize = 1024;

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

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Zones")]
struct ZoneArgs {
    /// Trace the pixels above this value [default: Otsu's threshold]
    #[arg(long, value_name = "T", value_parser = values::finite, allow_hyphen_values = true)]
    #[arg(group = "choice")]
    threshold: Option<f64>,

    /// Trace the pixels of exactly this colour
    #[arg(long, value_name = "RRGGBB", value_parser = values::color, group = "choice")]
    color: Option<Color>,

    /// Trace the zones of every value, which together tile the image
    #[arg(long, group = "choice")]
    classes: bool,

    /// Trace the other pixels instead, such as dark ink on white; missing ones stay out
    #[arg(long, conflicts_with = "classes")]
    invert: bool,

    /// Whether only edges join pixels (4), or corners too (8)
    #[arg(long, value_name = "N", default_value = "8")]
    connectivity: Connectivity,

    /// Where a border runs
    #[arg(long, value_name = "KIND", default_value = "edges")]
    border: Border,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
enum Connectivity {
    #[value(name = "4")]
    Four,
    #[value(name = "8")]
    Eight,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Border {
    /// Along the edges of the pixels, as polygons
    Edges,
    /// Through the centres of the border pixels, as closed lines
    Pixels,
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
        let options = self.raster.options().pixels(pixels);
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
        let tracer = Tracer::new().straighten(self.shape.smooth.is_some());
        tracer.connectivity(match self.zone.connectivity {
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
    fn edges(&mut self, grid: &Grid<'_>) -> Result<(), Failure> {
        let zones = if self.args.zone.classes {
            self.args.tracer().classes(grid)
        } else {
            self.args.tracer().zones(&self.mask(grid)?)
        };
        let zones = zones.and_then(|zones| self.args.shape.reshape(zones, &mut self.summary));
        let zones = zones.about(self.name)?;
        let mut by_value: Vec<Zone<'_>> = zones.iter().collect();
        by_value.sort_by(|a, b| a.value().total_cmp(&b.value()));
        let classes: Vec<_> = by_value.chunk_by(|a, b| a.value() == b.value()).collect();
        self.count_classes(classes.len());
        self.count_zones(&zones);

        let layer = self
            .layer("zones")
            .field("value", FieldType::Real)
            .field("pixels", FieldType::Integer);
        self.outputs.geometry(&layer, |writer| {
            zones.iter().try_for_each(|zone| {
                let values = [zone.value().into(), zone.pixels().into()];
                match zone.polygons().len() {
                    1 => writer.polygon(zone.polygons().flat_map(rings), &values),
                    _ => writer.multi_polygon(zone.polygons().map(rings), &values),
                }
            })
        })?;
        let layer = classes.iter().fold(ZoneLayer::new(), |layer, class| {
            let value = class[0].value();
            let (label, polygons) = (
                self.label(value, classes.len()),
                class.iter().flat_map(Zone::polygons),
            );
            match self
                .header
                .class_color(value)
                .filter(|_| self.args.zone.classes)
            {
                Some([red, green, blue]) => {
                    layer.with_colored_zone(label, Color::rgb(red, green, blue), polygons)
                }
                None => layer.with_zone(label, polygons),
            }
        });
        self.draw(layer, zones.bounds())
    }

    fn pixels(&mut self, grid: &Grid<'_>) -> Result<(), Failure> {
        let (tracer, classes) = (self.args.tracer(), self.args.zone.classes);
        let mut traced = Vec::new();
        if classes {
            for class in self.classes(grid)? {
                let mask = Mask::from_grid(grid, |value| value == class).about(self.name)?;
                traced.push((class, tracer.chains(&mask)));
            }
        } else {
            traced.push((1.0, tracer.chains(&self.mask(grid)?)));
        }
        self.count_classes(traced.len());
        self.count_chains(traced.iter().map(|(_, chains)| chains));
        let bounds = traced.first().and_then(|(_, chains)| chains.bounds());
        let traced: Vec<(f64, Lines)> = traced
            .into_iter()
            .map(|(class, chains)| (class, chains.to_lines()))
            .collect();

        let mut layer = self.layer("borders").field("hole", FieldType::Boolean);
        if classes {
            layer = layer.field("value", FieldType::Real);
        }
        self.outputs.geometry(&layer, |writer| {
            for (class, lines) in &traced {
                for line in lines.iter() {
                    let values = [line.is_depression().into(), (*class).into()];
                    writer.line(line.points(), &values[..1 + usize::from(classes)])?;
                }
            }
            Ok(())
        })?;
        let layer = traced
            .iter()
            .fold(CurveLayer::new(), |layer, (class, lines)| {
                layer.with_curve(self.label(*class, traced.len()), lines)
            });
        self.draw(layer, bounds)
    }

    /// The pixels that `--threshold`, `--color` and `--invert` choose.
    fn mask(&mut self, grid: &Grid<'_>) -> Result<Mask, Failure> {
        let ZoneArgs {
            threshold,
            color,
            invert,
            ..
        } = self.args.zone;
        let mask = if let Some(color) = color {
            let [red, green, blue] = color.components();
            let wanted = u32::from_be_bytes([0, red, green, blue]);
            let relation = if invert { "other than" } else { "of" };
            self.summary
                .row("Pixels", format!("{relation} colour {wanted:06x}"));
            Mask::from_grid(grid, |value| (value == f64::from(wanted)) != invert)
        } else {
            let source = if threshold.is_none() {
                " (Otsu's threshold)"
            } else {
                ""
            };
            let missing = || {
                Failure::input(format!(
                    "{}: every pixel is missing; check --nodata",
                    self.name
                ))
            };
            let threshold = threshold
                .or_else(|| borders::otsu(grid))
                .ok_or_else(missing)?;
            let relation = if invert { "up to" } else { "above" };
            self.summary.row(
                "Pixels",
                format!("{relation} {}{source}", rounded(threshold)),
            );
            self.summary.field("threshold", threshold);
            Mask::from_grid(grid, |value| (value > threshold) != invert)
        };
        mask.about(self.name)
    }

    /// The values in the grid, ascending.
    fn classes(&self, grid: &Grid<'_>) -> Result<Vec<f64>, Failure> {
        let mut classes: Vec<f64> = Vec::new();
        let pixels =
            (0..grid.rows()).flat_map(|row| (0..grid.columns()).map(move |column| (column, row)));
        for value in pixels.filter_map(|(column, row)| grid.value(column, row)) {
            let place = classes.partition_point(|&class| class < value);
            if classes.get(place) != Some(&value) {
                classes.insert(place, value);
            }
            if classes.len() > MAX_CHAIN_CLASSES {
                return Err(Failure::input(format!(
                    "{}: more than {MAX_CHAIN_CLASSES} classes are too many for --border pixels; use --border edges",
                    self.name
                )));
            }
        }
        Ok(classes)
    }

    fn count_classes(&mut self, classes: usize) {
        if self.args.zone.classes {
            self.summary
                .row("Classes", grouped(classes))
                .field("classes", classes);
        }
    }

    fn count_zones(&mut self, zones: &Zones) {
        let polygons = zones.polygons();
        let holes = polygons.iter().map(|polygon| polygon.holes().len()).sum();
        let pixels = zones.iter().map(|zone| zone.pixels()).sum();
        self.summary
            .row(
                "Zones",
                format!(
                    "{}, of {} pixels in all",
                    grouped(zones.len()),
                    grouped(pixels)
                ),
            )
            .field("zones", zones.len())
            .field("pixels", pixels)
            .field("polygons", polygons.len());
        self.count(
            holes,
            polygons.points().len(),
            zones.iter().map(|zone| zone.parent()).collect(),
        );
    }

    fn count_chains<'a>(&mut self, classes: impl Iterator<Item = &'a Chains>) {
        let (mut holes, mut vertices, mut parents) = (0, 0, Vec::new());
        for chains in classes {
            let first = parents.len();
            for chain in chains.iter() {
                holes += usize::from(chain.is_hole());
                vertices += chain.codes().len() + 1;
                parents.push(chain.parent().map(|parent| first + parent));
            }
        }
        self.summary
            .row("Borders", grouped(parents.len()))
            .field("borders", parents.len());
        self.count(holes, vertices, parents);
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

fn rings(polygon: Polygon<'_>) -> impl Iterator<Item = &[[f64; 2]]> {
    polygon.rings().map(|ring| ring.points())
}

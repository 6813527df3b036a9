//! `epure hull`.

mod report;

use std::path::PathBuf;

use clap::ValueEnum;
use epure_formats::hull::{Encoding, Export};
use epure_formats::surface::Surface;
use epure_formats::table::Table;
use epure_formats::{Format, Input, Kind};
use epure_hull3d::{Hull, Viewpoint};
use epure_pen::Pen;
use epure_render::hull::{Epure, MAX_VIEWS, Projection};

use crate::args::{self, TableArgs, values};
use crate::console::Console;
use crate::failure::Failure;
use crate::figure::{POINT, parse_text_size};
use crate::output::{Content, DeviceArgs, Drawing, FIGURE_LIMIT, OutputArgs};
use crate::summary::Summary;

/// The axonometric view unless `--from` gives another. No diagonal of a box is seen end-on.
const ASKEW: [f64; 3] = [6.0, 4.0, 3.0];

#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  epure hull particles.csv -o epure.pdf
  epure hull scan.ply -o hull.stl -o hull.json
  epure hull part.stl --views elevation,plan,side --from 35,25 --min-bend 1 -o part.svg
  epure hull flowers.csv --columns 1,2,3 --names species --report

Points are counted from 1, in the order of the file.")]
pub struct Args {
    /// A table or .npy array of x, y and z, or a PLY, OBJ or STL file; `-` is standard input
    #[arg(value_name = "POINTS")]
    input: PathBuf,

    /// Print every list in full: also the faces, and the outline along each axis
    #[arg(long)]
    report: bool,

    /// The views to report and draw [default: elevation,plan]
    #[arg(
        long,
        value_name = "NAME,..",
        value_delimiter = ',',
        ignore_case = true
    )]
    views: Vec<View>,

    /// Add an axonometric view, from a direction X,Y,Z or from AZIMUTH,ALTITUDE in degrees (the
    /// azimuth turns from +x toward +y); repeat for more
    #[arg(long, value_name = "DIRECTION", value_parser = viewpoint, allow_hyphen_values = true)]
    from: Vec<Viewpoint>,

    /// The table's column of names for the points in a drawing [default: a column of text that
    /// differs on every row, or else numbers]
    #[arg(long, value_name = "COLUMN", help_heading = "Input")]
    names: Option<String>,

    #[command(flatten)]
    table: TableArgs,

    #[command(flatten)]
    output: OutputArgs,

    #[command(flatten)]
    figure: FigureArgs,

    #[command(flatten)]
    device: DeviceArgs,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
enum View {
    /// From +x: y right, z up
    #[value(alias = "front")]
    Elevation,
    /// From +z: y right, x down
    #[value(alias = "top")]
    Plan,
    /// From -y: x right, z up
    #[value(alias = "profile")]
    Side,
    /// From the direction of --from, or else from 6,4,3
    #[value(alias = "axo")]
    Axonometric,
}

#[derive(Debug, clap::Args)]
#[group(id = "epure")]
#[command(next_help_heading = "Figure")]
struct FigureArgs {
    /// The title above the views, and in the file's metadata
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    title: Option<String>,

    /// The name of the x axis
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    xlabel: Option<String>,

    /// The name of the y axis
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    ylabel: Option<String>,

    /// The name of the z axis
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    zlabel: Option<String>,

    /// Draw no edge whose faces are within this many degrees of coplanar; 1 suits a CAD file with
    /// rounded coordinates
    #[arg(long, value_name = "DEGREES", value_parser = bend)]
    min_bend: Option<f64>,

    /// Put no numbers or names beside the points
    #[arg(long)]
    no_labels: bool,

    /// Leave hidden edges out instead of dotting them
    #[arg(long)]
    no_hidden: bool,

    /// Mark only the vertices, not the inner points
    #[arg(long)]
    no_inner: bool,

    /// The size of ordinary text in points [default: 7 in a column, 9 on A4]
    #[arg(long, value_name = "PT", value_parser = parse_text_size)]
    text_size: Option<f64>,

    /// Draw the edges and points and nothing else: no axes, text or gap
    #[arg(long)]
    bare: bool,
}

fn viewpoint(text: &str) -> Result<Viewpoint, String> {
    let viewpoint = match text
        .split(',')
        .map(values::finite)
        .collect::<Result<Vec<_>, _>>()?[..]
    {
        [x, y, z] => Viewpoint::new([x, y, z]),
        [azimuth, altitude] => Viewpoint::from_angles(azimuth, altitude),
        _ => return Err("give a direction X,Y,Z, or two angles AZIMUTH,ALTITUDE".into()),
    };
    viewpoint.map_err(|error| error.to_string())
}

fn bend(text: &str) -> Result<f64, String> {
    let degrees = Some(values::finite(text)?).filter(|degrees| (0.0..=180.0).contains(degrees));
    degrees.ok_or_else(|| "give an angle from 0 to 180 degrees".into())
}

/// The points of a file, and what it says about them.
#[derive(Default)]
struct Cloud {
    points: Vec<[f64; 3]>,
    /// Each point's place in the file, from 1. Rows that were skipped leave gaps.
    numbers: Vec<usize>,
    names: Option<Vec<String>>,
    axis_names: [Option<String>; 3],
}

pub fn run(args: &Args, console: &Console) -> Result<Summary, Failure> {
    let views = args.views()?;
    let contents = [Content::Drawing, Content::Hull];
    let mut outputs = args.output.open(&contents, [&args.input], console)?;
    let input = args::open(&args.input)?;
    let cloud = args.read(&input, console)?;
    let hull = Hull::new(&cloud.points).map_err(|error| {
        // The library counts from 0; the user reads the file's own numbers.
        let error = match error {
            epure_hull3d::Error::NotFinite { point } => epure_hull3d::Error::NotFinite {
                point: cloud.numbers[point],
            },
            other => other,
        };
        Failure::input(format!("{}: {error}", input.name()))
    })?;

    let export = Export::new(&hull)
        .with_numbers(&cloud.numbers)
        .with_views(views.iter().map(|view| (view.name(), view.viewpoint())));
    for (format, output) in outputs.of(Content::Hull) {
        if let Some(encoding) = Encoding::from_extension(&format.to_string()) {
            export.write(encoding, output)?;
        }
    }
    if outputs.wants(Content::Drawing) {
        let epure = args
            .figure
            .epure(&hull, &cloud)
            .with_views(views.iter().copied());
        let drawing = Drawing {
            title: args.figure.title.as_deref(),
            page: epure.fit_page(FIGURE_LIMIT),
            pages: 1,
            draw: &|_, pen: &mut dyn Pen| Ok(epure.draw(pen)?),
        };
        outputs.draw(&args.device, &drawing)?;
    }

    let mut summary = report::summary(&hull, &cloud.numbers, &views, args.report);
    outputs.commit(&mut summary)?;
    Ok(summary)
}

impl Args {
    fn views(&self) -> Result<Vec<Projection>, Failure> {
        let names = if self.views.is_empty() {
            &[View::Elevation, View::Plan][..]
        } else {
            &self.views
        };
        let named = names.iter().filter_map(|name| match name {
            View::Elevation => Some(Projection::Elevation),
            View::Plan => Some(Projection::Plan),
            View::Side => Some(Projection::Side),
            View::Axonometric if self.from.is_empty() => {
                Viewpoint::new(ASKEW).ok().map(Projection::Axonometric)
            }
            View::Axonometric => None,
        });
        let mut views = Vec::new();
        for view in named.chain(self.from.iter().copied().map(Projection::Axonometric)) {
            if !views.contains(&view) {
                views.push(view);
            }
            if views.len() > MAX_VIEWS {
                return Err(Failure::usage(format!(
                    "--views and --from ask for more than the limit of {MAX_VIEWS} views"
                )));
            }
        }
        Ok(views)
    }

    fn read(&self, input: &Input, console: &Console) -> Result<Cloud, Failure> {
        let (name, format) = (input.name(), input.format());
        if format.kind() == Kind::Table || matches!(format, Format::Npy | Format::Npz) {
            return self.read_table(input, console);
        }
        if format.kind() != Kind::Surface {
            return Err(Failure::input(format!(
                "{name}: this is a {format} file, not a cloud of points; give a table or .npy array of x, y and z, or PLY, OBJ or STL"
            )));
        }
        if self.table.is_set() || self.names.is_some() {
            return Err(Failure::usage(format!(
                "{name}: {format} files have no columns; leave out --columns, --as and --names"
            )));
        }
        let surface = Surface::read(input)?;
        console.warn_about(name, surface.warnings());
        let (points, _) = surface.into_parts();
        Ok(Cloud {
            numbers: (1..=points.len()).collect(),
            points,
            ..Cloud::default()
        })
    }

    fn read_table(&self, input: &Input, console: &Console) -> Result<Cloud, Failure> {
        let options = match &self.names {
            Some(column) => self.table.options().with_names(column),
            None => self.table.options(),
        };
        let points = Table::read(input, &options)?.cloud()?;
        console.warn_about(input.name(), points.warnings());
        Ok(Cloud {
            numbers: points.numbers(),
            names: points.names().map(<[_]>::to_vec),
            axis_names: points.column_names().map(|name| name.map(String::from)),
            points: points.into_xyz(),
        })
    }
}

impl FigureArgs {
    fn epure<'a>(&self, hull: &'a Hull, cloud: &'a Cloud) -> Epure<'a> {
        let label = |given: &Option<String>, axis: usize| {
            let name = given.as_deref().or(cloud.axis_names[axis].as_deref());
            name.unwrap_or(["x", "y", "z"][axis]).to_owned()
        };
        let mut epure = Epure::new(hull, &cloud.points)
            .with_numbers(&cloud.numbers)
            .with_title(self.title.as_deref().unwrap_or_default())
            .with_xlabel(label(&self.xlabel, 0))
            .with_ylabel(label(&self.ylabel, 1))
            .with_zlabel(label(&self.zlabel, 2))
            .with_min_bend(self.min_bend.unwrap_or(0.0))
            .with_labels(!self.no_labels)
            .with_hidden_edges(!self.no_hidden)
            .with_inner_points(!self.no_inner)
            .with_bare(self.bare);
        if let Some(names) = &cloud.names {
            epure = epure.with_names(names);
        }
        match self.text_size {
            Some(points) => epure.with_text_size(points * POINT),
            None => epure,
        }
    }
}

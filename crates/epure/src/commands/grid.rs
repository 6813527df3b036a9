//! `epure grid`: scattered points onto a regular grid.

mod nodes;

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use epure_formats::Crs;
use epure_formats::output::{self, Output};
use epure_formats::raster::{Encoding, Raster};
use epure_iso::Placement;
use epure_mesh::Interpolator;

use crate::args::{self, RasterArgs, TableArgs, values};
use crate::console::Console;
use crate::failure::{About, Failure};
use crate::output::{Content, Format, OutputArgs, Outputs};
use crate::summary::{Summary, grouped, rounded};
use crate::survey::{MeshArgs, Source};
use nodes::Nodes;

#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  epure grid survey.csv --cell 5 -o survey.tif
  epure grid survey.csv --method akima --size 400x300 --boundary site.geojson -o site.asc
  epure grid patchy.tif --method natural --max-edge 200 -o mended.tif")]
#[command(mut_arg("extent", |arg| arg
    .help("Where the first and last column and row lie [default: around the data]")
    .help_heading("Grid")))]
pub struct Args {
    /// A table of x, y and z, a mesh, or a grid with missing nodes; `-` is standard input
    #[arg(value_name = "POINTS")]
    input: PathBuf,

    /// How heights between the points are found
    #[arg(long, value_enum, default_value_t, help_heading = "Grid")]
    method: Method,

    /// The number of columns and rows
    #[arg(long, value_name = "WxH", value_parser = values::size, help_heading = "Grid")]
    size: Option<[usize; 2]>,

    /// The distance between nodes [default: that of a lattice, or a round one to suit the points]
    #[arg(long, value_name = "D", value_parser = values::positive, help_heading = "Grid")]
    #[arg(conflicts_with = "size", allow_hyphen_values = true)]
    cell: Option<f64>,

    #[command(flatten)]
    mesh: MeshArgs,
    #[command(flatten)]
    table: TableArgs,
    #[command(flatten)]
    raster: RasterArgs,
    #[command(flatten)]
    output: OutputArgs,
}

#[derive(Debug, Clone, Copy, Default, ValueEnum)]
enum Method {
    /// A plane on each triangle
    #[default]
    Linear,
    /// Akima's smooth quintic, which may pass beyond the range of the data
    Akima,
    /// Natural neighbours, which never do
    Natural,
}

impl From<Method> for epure_mesh::Method {
    fn from(method: Method) -> Self {
        match method {
            Method::Linear => Self::Linear,
            Method::Akima => Self::Akima,
            Method::Natural => Self::Natural,
        }
    }
}

pub fn run(args: &Args, console: &Console) -> Result<Summary, Failure> {
    let inputs = args.mesh.inputs().chain([args.input.as_path()]);
    let mut outputs = args.output.open(&[Content::Grid], inputs, console)?;
    let input = args::open(&args.input)?;
    // Here the extent is the output's, and says nothing of the input.
    let mut raster = args.raster.clone();
    let extent = raster.extent.take();
    let source = Source {
        input: &input,
        raster: &raster,
        table: &args.table,
        window: None,
        console,
    };
    let survey = args.mesh.load_mesh(source)?;

    let nodes = Nodes::choose(&survey, extent, args.size, args.cell)?;
    let Nodes {
        size: [columns, rows],
        ends: [x, y],
    } = nodes;
    let values = Interpolator::new(&survey.mesh, args.method.into())
        .grid(columns, rows, x, y)
        .about(input.name())?;
    let missing = values.iter().filter(|z| z.is_nan()).count();
    if missing == values.len() {
        let [low, high] = survey.mesh.bounds().map(|corner| corner.map(rounded));
        return Err(Failure::input(format!(
            "{}: no node falls on the data, which lies at x {} to {}, y {} to {}; change \
             --extent, or make the grid finer",
            input.name(),
            low[0],
            high[0],
            low[1],
            high[1]
        )));
    }
    let placement = Placement::regular([x[0], y[0]], nodes.steps());
    let raster = Raster::new(values, columns, rows, placement)
        .about(input.name())?
        .with_crs(survey.crs.clone());

    let mut summary = Summary::new();
    survey.summarise(&mut summary);
    nodes.summarise(&mut summary);
    summarise_values(&raster, missing, args.method, &mut summary);
    let sidecars = write(&raster, &mut outputs, &args.input, console)?;
    outputs.commit(&mut summary)?;
    output::commit_all(sidecars)?;
    Ok(summary)
}

fn summarise_values(raster: &Raster, missing: usize, method: Method, summary: &mut Summary) {
    let [low, high] = raster.grid().range().unwrap_or_default();
    let method = format!("{method:?}").to_lowercase();
    summary.row(
        "Values",
        format!(
            "{} to {}, by the {method} method",
            rounded(low),
            rounded(high)
        ),
    );
    if missing > 0 {
        summary.row(
            "Outside",
            format!("{} nodes, which have no data", grouped(missing)),
        );
    }
    summary
        .field("method", method)
        .field("range", vec![low, high])
        .field("missing", missing);
}

/// Writes each grid file. Gives the `.prj` files that go beside those in ESRI's format.
fn write(
    raster: &Raster,
    outputs: &mut Outputs,
    input: &Path,
    console: &Console,
) -> Result<Vec<Output>, Failure> {
    let mut sidecars = Vec::new();
    for (format, output) in outputs.of(Content::Grid) {
        let Some(encoding) = Encoding::from_extension(&format.to_string()) else {
            continue;
        };
        raster.write(encoding, output)?;
        let path = Path::new(output.name());
        let prj = path.with_extension("prj");
        let is_esri = Format::of(path) == Some(Format::Asc);
        if !is_esri || output::same_file(&prj, input.with_extension("prj")) {
            continue;
        }
        if let Some(wkt) = raster.header().crs().and_then(Crs::wkt) {
            let mut sidecar = Output::create(&prj)?;
            sidecar.write_all(wkt.as_bytes()).about(prj.display())?;
            sidecars.push(sidecar);
        } else if prj.exists() {
            console.warn(format!(
                "{} is there already, and readers will take it for this grid's coordinate system; \
                 remove it, or give --crs",
                prj.display()
            ));
        }
    }
    Ok(sidecars)
}

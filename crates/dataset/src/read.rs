//! The way from a file to a dataset.

use epure_formats::delivery::Need;
use epure_formats::note::Mention;
use epure_formats::raster::{Raster, Rows};
use epure_formats::table::{Samples, Table};
use epure_formats::{Format, Input, Kind, phrase, surface};

use crate::delivered::is_delivery;
use crate::meshing::Gaps;
use crate::reading::Reading;
use crate::stream::{is_large, open_rows};
use crate::window::{DRAWN_MARGIN, Part};
use crate::wrap::{Seam, backward_window, has_longitudes};
use crate::{Axes, Cloud, Data, Dataset, Error, Form, Options, Step, unused};

impl Dataset {
    /// Reads any file of samples, whole.
    ///
    /// # Errors
    /// If the file is damaged or too large, or does not hold what `options` ask for.
    pub fn read(input: &Input, options: &Options) -> Result<Self, Error> {
        Self::read_observed(input, options, &|_| {})
    }

    /// As [`read`](Self::read), and tells `watch` of the long steps that follow the decoding.
    ///
    /// # Errors
    /// As for `read`.
    pub fn read_observed(
        input: &Input,
        options: &Options,
        watch: &dyn Fn(Step),
    ) -> Result<Self, Error> {
        options.check()?;
        let is_by_rows = options.window.is_some() || input.parts().len() > 1;
        if let Some(rows) = is_by_rows.then(|| open_rows(input, options)).flatten() {
            return Self::of_rows(input, rows, options, watch);
        }
        Reading::run(input.name(), options, watch, |reading| {
            let dataset = match options.form {
                _ if options.density => reading.density(input),
                Form::Heights | Form::Mesh => heights(reading, input),
                Form::Grid => pixels(reading, input),
                Form::Points => cloud(reading, input),
            }?;
            let is_grid = dataset.header().is_some() && !options.density;
            reading.note(&unused::in_all_parts(options, input, is_grid)?);
            Ok(dataset)
        })
    }

    /// Takes a raster that is in memory. The options that choose within a file, or place its
    /// samples, do not apply.
    ///
    /// # Errors
    /// If `options` ask for points, or for a mesh that cannot be made.
    pub fn from_raster(name: &str, mut raster: Raster, options: &Options) -> Result<Self, Error> {
        options.check()?;
        if options.form == Form::Points || options.density || options.triangles.is_some() {
            return Err(Error::options(name, "this is a grid, not a list of points"));
        }
        if options.nodata.is_some() {
            raster = raster.with_nodata(options.nodata);
        }
        if options.crs.is_some() {
            raster = raster.with_crs(options.crs.clone());
        }
        Reading::run(name, options, &|_| {}, |reading| {
            grid(reading, raster, Kind::Raster)
        })
    }

    /// Reads the `rows` that were opened from `input` with these options, as far as a window needs.
    pub(crate) fn of_rows(
        input: &Input,
        mut rows: Rows,
        options: &Options,
        watch: &dyn Fn(Step),
    ) -> Result<Self, Error> {
        Reading::run(input.name(), options, watch, |reading| {
            reading.note(&unused::notes(options, input.format(), true));
            // Some meanings are judged from all the values, so a small file is read whole if it can
            // be. Damage beyond a window is no error, whatever the size.
            if !is_large(rows.header()) && rows.header().tiles().is_none() {
                rows = match rows.into_raster() {
                    Ok(raster) => return grid(reading, raster, Kind::Raster),
                    Err(error) => {
                        (options.window.and_then(|_| open_rows(input, options))).ok_or(error)?
                    }
                };
            }
            let (name, header) = (input.name(), rows.header());
            let seam = |west| reading.seam_beside_boundary(west);
            let Some(part) = Part::of(name, header, options, DRAWN_MARGIN, seam)? else {
                return grid(reading, rows.into_raster()?, Kind::Raster);
            };
            let backward =
                backward_window(options.window).filter(|_| has_longitudes(header, options));
            let read = part.crop(rows)?.into_raster()?;
            let blurred = reading.blur(&read, part.layout.as_ref())?;
            let raster = part.raster(name, read, blurred)?;
            reading.note(raster.header().notes());
            reading.note(backward.as_slice());
            reading.window = Some(part.window);
            let axes = Axes::from(&raster);
            arranged_grid(reading, (raster, part.seam), axes, Kind::Raster)
        })
    }
}

fn samples(input: &Input, options: &Options) -> Result<Samples, Error> {
    let (raster, table) = (options.for_raster(), options.for_table());
    Ok(epure_formats::read(input, &raster, &table)?)
}

fn heights(reading: &mut Reading<'_>, input: &Input) -> Result<Dataset, Error> {
    let (options, kind) = (reading.options, input.format().kind());
    if is_delivery(input, options) {
        return reading.delivered_surface(input);
    }
    if kind == Kind::Surface {
        return reading.surface_file(input);
    }
    if let Some(file) = &options.triangles {
        let nodes = Table::read(input, &options.for_table())?.nodes()?;
        let table = Table::read(file, &options.for_further_table())?;
        let triangles = table.elements(nodes.xyz(), options.index_base)?;
        reading.note_about(file.name(), triangles.notes());
        return reading.mesh_of_points(&nodes, Some(triangles.indices()), input.format());
    }
    match samples(input, options)? {
        Samples::Grid(raster) => grid(reading, raster, kind),
        Samples::Points(points) => reading.mesh_of_points(&points, None, input.format()),
        _ => Err(Error::data(
            input.name(),
            "this holds neither a grid nor points",
        )),
    }
}

/// `raster`, which came from this `kind` of file, as it is or as a mesh.
pub(crate) fn grid(
    reading: &mut Reading<'_>,
    raster: Raster,
    kind: Kind,
) -> Result<Dataset, Error> {
    reading.note(raster.header().notes());
    let raster = reading.blurred(raster)?;
    if let Some(dataset) = reading.mesh_round_earth(&raster)? {
        return Ok(dataset);
    }
    let (axes, header) = (Axes::from(&raster), raster.header());
    let file_size = Some([header.columns(), header.rows()]);
    let arranged = reading.arranged(raster)?;
    Ok(Dataset {
        file_size,
        ..arranged_grid(reading, arranged, axes, kind)?
    })
}

/// The same for a raster that is closed at its seam, and lies under the window.
fn arranged_grid(
    reading: &mut Reading<'_>,
    (raster, seam): (Raster, Option<Seam>),
    axes: Axes,
    kind: Kind,
) -> Result<Dataset, Error> {
    let options = reading.options;
    let dataset = match options.form {
        Form::Mesh => reading.mesh_of_grid(&raster, axes, Gaps::Bridged),
        Form::Heights if options.shapes_mesh() => {
            let is_only_cut = options.breaklines.is_none() && options.max_edge.is_none();
            match is_only_cut && kind == Kind::Raster {
                true => reading.mesh_of_grid(&raster, axes, Gaps::KeptWithCells),
                false => reading.mesh_of_grid(&raster, axes, Gaps::Kept),
            }
        }
        _ => Ok(reading.dataset(Data::Grid(raster), axes)),
    }?;
    Ok(Dataset { seam, ..dataset })
}

fn pixels(reading: &mut Reading<'_>, input: &Input) -> Result<Dataset, Error> {
    let is_scattered = matches!(input.format().kind(), Kind::Survey | Kind::Vector);
    let samples = (!is_scattered).then(|| samples(input, reading.options));
    let Some(Samples::Grid(raster)) = samples.transpose()? else {
        let cause = "these are scattered points, which have no pixels";
        let (matrix, job) = (Mention::setting("layout", "grid"), Mention::Job("grid"));
        return Err(
            Error::data(input.name(), cause).with_remedy(match is_scattered {
                true => phrase!["make a grid of them with ", job],
                false => phrase![
                    "give ",
                    matrix,
                    " if they are a matrix, or make one with ",
                    job
                ],
            }),
        );
    };
    grid(reading, raster, input.format().kind())
}

fn cloud(reading: &mut Reading<'_>, input: &Input) -> Result<Dataset, Error> {
    let (options, name, format) = (reading.options, input.name(), input.format());
    let (cloud, axes) = if is_delivery(input, options) {
        let (delivery, axes) = reading.delivery(input, Need::Cloud)?;
        (Cloud::of_table(delivery.into_points()), axes)
    } else if format.kind() == Kind::Surface {
        if options.asks_for_columns() || options.names.is_some() {
            let [columns, layout, names] = ["columns", "layout", "names"].map(Mention::Option);
            return Err(
                Error::options(name, format!("{format} files have no columns"))
                    .with_remedy(phrase!["leave out ", columns, ", ", layout, " and ", names]),
            );
        }
        let surface = surface::Surface::read(input)?;
        reading.note(surface.notes());
        let axes = reading.axes_beside(input);
        (Cloud::numbered(surface.into_parts().0), axes)
    } else if format.kind() == Kind::Table || matches!(format, Format::Npy | Format::Npz) {
        let points = Table::read(input, &options.for_table())?.into_cloud()?;
        reading.note(points.notes());
        let axes = Axes::of_table(&points, options.crs.as_ref());
        (Cloud::of_table(points), axes)
    } else {
        let cause = format!("this is a {format} file, not a cloud of points");
        return Err(Error::data(name, cause)
            .with_remedy("give a table or .npy array of x, y and z, LAS, or PLY, OBJ or STL"));
    };
    Ok(Dataset {
        window: None,
        ..reading.dataset(Data::Points(cloud), axes)
    })
}

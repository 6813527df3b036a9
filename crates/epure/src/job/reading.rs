//! From a source and the options to a dataset.

use std::path::{Path, PathBuf};

use epure_dataset::{Axes, Dataset, Form};
use epure_formats::Meaning;
use epure_formats::note::{grouped, rounded};
use epure_formats::raster::{Header, Pixels, Raster};
use epure_formats::{Input, Kind};

use super::Run;
use crate::options::{Image, Subject};
use crate::{Error, Fact, Options, Source, Stage, Task};

/// The options that choose within a file, or place its samples.
const OF_FILES: [&str; 11] = [
    "rgb_heights",
    "class",
    "band",
    "time",
    "select",
    "variable",
    "flip_y",
    "columns",
    "layout",
    "decimal",
    "sheet",
];

impl Run<'_> {
    /// Reads the data whole, in the form that the task needs.
    pub fn read(&mut self, source: Source) -> Result<Dataset, Error> {
        self.stage(Stage::Reading);
        let dataset = if source.is_file() {
            let input = source.open()?;
            let has_labels = !self.options.overlays.label.is_empty();
            let has_rows = matches!(input.format().kind(), Kind::Table | Kind::Vector)
                && input.parts().len() == 1;
            self.table = (has_labels && has_rows).then(|| input.clone());
            let is_shown = self.options.underlay.image == Some(Image::Input);
            self.input = is_shown.then(|| input.clone());
            let reading = self.reading()?;
            self.watching(|watch| Dataset::read_observed(&input, &reading, watch))?
        } else {
            let (name, raster) = (source.name().to_owned(), self.raster(source)?);
            Dataset::from_raster(&name, raster, &self.reading()?)?
        };
        self.note_all(dataset.notes());
        Ok(dataset)
    }

    /// The samples of a source that is no file.
    fn raster(&mut self, source: Source) -> Result<Raster, Error> {
        if source.subject() == Subject::Formula && self.task == Task::Contour {
            self.note_unused(&OF_FILES, " on a formula");
            return self.sample(source.name());
        }
        let (raster, reason) = (source.into_raster()?, " on a raster in memory");
        self.note_unused(&OF_FILES, reason);
        // That of a new grid is the output's.
        if self.task != Task::Grid {
            self.note_unused(&["extent"], reason);
        }
        Ok(raster)
    }

    /// How the data is to be read, with the further files that the options name.
    pub fn reading(&mut self) -> Result<epure_dataset::Options, Error> {
        let (reading, mesh) = (without_mesh(self.task, self.options), &self.options.mesh);
        // A new grid is blurred once it is made.
        let reading = reading
            .with_blur(
                self.options
                    .smoothing
                    .blur
                    .filter(|_| matches!(self.task, Task::Contour | Task::Trace)),
            )
            .with_rgb_heights(
                self.options
                    .input
                    .rgb_heights
                    .filter(|_| self.task.takes("rgb_heights")),
            );
        if !self.task.takes("boundary") {
            return Ok(reading);
        }
        let mut open =
            |path: &Option<PathBuf>| path.as_ref().map(|it| self.open_further(it)).transpose();
        Ok(reading
            .with_triangles(open(&mesh.triangles)?)
            .with_index_base(mesh.index_base)
            .with_breaklines(open(&mesh.breaklines)?)
            .with_boundary(open(&mesh.boundary)?)
            .with_max_edge(mesh.max_edge)
            .with_duplicates(mesh.duplicates.unwrap_or_default())
            .with_rescale((mesh.rescale || mesh.no_rescale).then_some(mesh.rescale))
            .with_diagonals(mesh.diagonals))
    }

    /// Opens a file that an option names, perhaps as `FILE:LAYER`.
    pub fn open_further(&mut self, name: &Path) -> Result<Input, Error> {
        let (path, layer) = Input::split_layer(name, |path| {
            let standing_in = self.stand_ins.iter().map(|it| &it.0);
            let mut known = standing_in.chain(self.opened.iter().map(|it| &it.0));
            known.any(|it| it == path) || path.exists()
        });
        if let Some((_, input)) = self.opened.iter().find(|it| it.0 == path) {
            return Ok(input.clone().with_layer(layer));
        }
        let input = self.take_source(path).open()?;
        self.opened.push((path.to_owned(), input.clone()));
        Ok(input.with_layer(layer))
    }

    /// The same without those files.
    pub fn plain_reading(&self) -> epure_dataset::Options {
        without_mesh(self.task, self.options)
    }

    /// `source`, or what stands in for it if it is a path.
    pub fn or_stand_in(&mut self, source: Source) -> Source {
        match source.path().filter(|_| source.is_path()) {
            Some(path) => self.take_source(path),
            None => source,
        }
    }

    /// The file at `path`, or what stands in for it.
    pub fn take_source(&mut self, path: &Path) -> Source {
        match self.stand_ins.iter().position(|(known, _)| known == path) {
            Some(place) => {
                let again = self.stand_ins[place].1.again();
                again.unwrap_or_else(|| self.stand_ins.remove(place).1)
            }
            None => path.into(),
        }
    }

    /// Tells how large a mosaic is, and of how many tiles.
    pub fn summarise_tiles(&mut self, header: Option<&Header>) {
        if let Some((tiles, whole)) = header.and_then(|it| Some((it.tiles()?, it.uncropped()))) {
            let [count, columns, rows] = [tiles, whole.columns(), whole.rows()].map(grouped);
            let plural = if tiles == 1 { "" } else { "s" };
            let text = format!("{count} tile{plural}, joined into {columns} x {rows} samples");
            self.summary
                .add_row("Mosaic", text)
                .set_field("mosaic_tiles", tiles);
        }
    }

    /// Adds to the summary which columns or variables were used, and which slice of them.
    pub fn summarise_meaning(&mut self, axes: &Axes) {
        let [x, y, z] = axes.meaning().sources();
        self.summarise_sources(&[("x", x), ("y", y), ("z", z)], axes.meaning());
        if let Some(classes) = axes.classes() {
            (self.summary.add_row("Classes", classes.to_string()))
                .set_field("classes", classes.numbers());
        }
        self.explain_axes(axes);
        if let Some(period) = axes.period().filter(|_| self.task.takes("period")) {
            let text = format!("{}, at which the values wrap round", rounded(period));
            self.summary
                .add_row("Period", text)
                .set_field("period", period);
        }
    }

    /// Adds the column or variable that has each of these `roles`, and the slice of a `meaning`.
    pub fn summarise_sources(&mut self, roles: &[(&'static str, Option<&str>)], meaning: &Meaning) {
        let slice = meaning.slice();
        let named = roles
            .iter()
            .filter_map(|&(role, it)| Some(format!("{role} = {}", it?)));
        let cuts = slice.iter().map(ToString::to_string);
        for (label, parts) in [("Using", Vec::from_iter(named)), ("Slice", cuts.collect())] {
            if !parts.is_empty() {
                self.summary
                    .add_row(label, parts.join(", ").replace('\n', " "));
            }
        }
        for &(role, source) in roles {
            self.summary.set_field(role, source);
        }
        let values = slice.iter().map(|cut| (cut.dimension(), cut.value()));
        self.summary.set_field("slice", Fact::from_iter(values));
    }

    /// Adds the size of a dataset's mesh to the summary.
    pub fn summarise_mesh(&mut self, dataset: &Dataset) -> Result<(), Error> {
        let (mesh, points) = (dataset.mesh()?, dataset.stations().len());
        let (triangles, area) = (
            mesh.triangles().len(),
            dataset
                .log_plane()
                .map_or_else(|| mesh.area(), |plane| plane.area_in_data(mesh)),
        );
        let text = format!(
            "{} points, {} triangles, area {}",
            grouped(points),
            grouped(triangles),
            rounded(area)
        );
        self.summary
            .add_row("Mesh", text)
            .set_field("points", points)
            .set_field("triangles", triangles)
            .set_field("area", area);
        if let Some(crs) = dataset.axes().crs() {
            (self.summary.add_row("System", crs.to_string())).set_field("epsg", crs.epsg());
        }
        self.summarise_seam(dataset.seam());
        Ok(())
    }

    /// Tells where data that goes all the way round has been cut open.
    pub fn summarise_seam(&mut self, seam: Option<f64>) {
        if let Some(west) = seam {
            let [west, east] = [west, west + 360.0].map(rounded);
            let text = format!("all the way round, from {west} to {east}");
            self.summary.add_row("Longitudes", text);
        }
    }
}

fn without_mesh(task: Task, options: &Options) -> epure_dataset::Options {
    let input = &options.input;
    let mut reading = epure_dataset::Options::new()
        .with_columns(&input.columns)
        .with_classes(input.class.iter().copied())
        .with_layout(input.layout)
        .with_decimal(input.decimal);
    if let Some(sheet) = &input.sheet {
        reading = reading.with_sheet(sheet);
    }
    if task == Task::Hull {
        let names = input.names.iter();
        return names.fold(reading.with_form(Form::Points), |it, name| {
            it.with_names(name)
        });
    }
    reading = reading
        .with_nodata(input.nodata)
        .with_band(input.band.filter(|_| task.takes("band")))
        .with_time(input.time.clone())
        .with_select(input.select.iter().cloned())
        .with_z_scale(input.z_scale)
        .with_z_offset(input.z_offset)
        .with_period(input.period.filter(|_| task.takes("period")))
        .with_flip_y(input.flip_y)
        .with_log_axes(options.axes.is_log())
        .with_crs(input.crs.clone());
    if let Some(name) = &input.variable {
        reading = reading.with_variable(name);
    }
    let is_density = options.density.density && task.takes("density")
        || !options.density.enclosing.is_empty() && task.takes("enclosing");
    reading = reading.with_density(is_density);
    if task == Task::Grid {
        // There the extent is the output's, and says nothing of the input.
        return reading.with_form(if is_density {
            Form::Heights
        } else {
            Form::Mesh
        });
    }
    if let Some(extent) = input.extent {
        reading = match extent.z() {
            Some(z) => reading.with_box(extent.x(), extent.y(), z),
            None => reading.with_extent(extent.x(), extent.y()),
        };
    }
    if let Some(window) = input.window {
        reading = reading.with_window(window.x(), window.y());
    }
    match (task, &options.zones) {
        (Task::Trace, zones) => reading
            .with_form(Form::Grid)
            .with_pixels(match zones.color {
                _ if zones.classes => Pixels::Classes,
                Some(_) => Pixels::Colors,
                None => Pixels::Brightness,
            }),
        _ => reading,
    }
}

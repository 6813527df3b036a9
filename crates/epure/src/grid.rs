//! The job `grid`: scattered points onto a regular grid.

use std::path::{Path, PathBuf};

use epure_dataset::{Lattice, Period, Spacing};
use epure_formats::note::{grouped, rounded};
use epure_formats::output::same_file;
use epure_formats::raster::Raster;
use epure_formats::{Crs, phrase};
use epure_iso::Samples;

use crate::job::Run;
use crate::options::Named;
use crate::output::Content;
use crate::{Error, Format, Mention, Note, Source, Stage, Summary};

pub(crate) fn run(run: &mut Run<'_>, source: Source) -> Result<(), Error> {
    let inputs = source.files_behind();
    let dataset = run.read(source)?;
    let survey = dataset.survey()?;
    run.note_all(
        survey
            .undeclared_nodata()
            .or_else(|| survey.outlier())
            .filter(|_| dataset.density().is_none())
            .as_slice(),
    );
    let asked = &run.options.grid;
    let spacing = asked
        .size
        .map(|size| Spacing::Size(size.plane))
        .or(asked.cell.map(Spacing::Cell));
    let lattice = Lattice::fit(
        &dataset,
        run.options.input.extent,
        spacing.unwrap_or_default(),
    )?;
    let method = asked.method.unwrap_or_default();
    run.stage(Stage::Interpolating);
    let mut raster = lattice.interpolate(&dataset, method)?;
    if dataset.axes().is_geographic() && raster.header().crs().is_none() {
        raster = raster.with_crs(Crs::from_epsg(4326));
    }
    if let Some(sigma) = run.options.smoothing.blur {
        run.stage(Stage::Blurring);
        let period = dataset.axes().period().map_or(Period::None, Period::Of);
        let blurring = epure_dataset::Options::new()
            .with_blur(sigma)
            .with_period(period);
        raster = epure_dataset::blur(raster, &blurring, |note| run.note(note))?;
    }

    run.summarise_tiles(dataset.header());
    run.summarise_meaning(dataset.axes());
    run.note_system(&dataset);
    run.summarise_density(&dataset);
    let is_estimate = dataset.density().is_some() && dataset.mesh().is_err();
    match is_estimate {
        true => run.note_unused(
            &["method", "duplicates", "rescale", "no_rescale"],
            " on a density",
        ),
        false => run.summarise_mesh(&dataset)?,
    }
    summarise_nodes(&lattice, &mut run.summary);
    summarise_values(
        &raster,
        if is_estimate { "kernel" } else { method.name() },
        &mut run.summary,
    );
    for prj in write(run, &raster)? {
        let is_inputs = (inputs.iter()).any(|own| same_file(&prj, own.with_extension("prj")));
        write_system(run, &prj, is_inputs, raster.header().crs())?;
    }
    Ok(())
}

/// Writes each grid file. Gives the `.prj` files that go beside those in ESRI's format.
fn write(run: &mut Run<'_>, raster: &Raster) -> Result<Vec<PathBuf>, Error> {
    run.stage(Stage::Writing);
    let mut sidecars = Vec::new();
    for open in run.outputs.of(Content::Grid) {
        if let Some(encoding) = open.format.grid_encoding() {
            raster.write(encoding, &mut open.output)?;
        }
        let is_esri = |path: &&PathBuf| Format::of_extension(path) == Some(Format::EsriAscii);
        let esri = open.path.as_ref().filter(is_esri);
        sidecars.extend(esri.map(|path| path.with_extension("prj")));
    }
    Ok(sidecars)
}

fn write_system(
    run: &mut Run<'_>,
    prj: &Path,
    is_inputs: bool,
    crs: Option<&Crs>,
) -> Result<(), Error> {
    let earlier = std::fs::read(prj).ok();
    if let Some(wkt) = crs.and_then(Crs::to_prj) {
        let earlier = earlier.as_deref().map(String::from_utf8_lossy);
        let theirs = earlier.and_then(|text| text.parse::<Crs>().ok());
        if is_inputs && theirs.as_ref() == crs {
            return Ok(());
        }
        let code = crs.and_then(Crs::epsg);
        let ours = crs.and_then(|crs| crs.system().ok());
        let is_other = |theirs: &Crs| match (theirs.system(), &ours) {
            (Ok(theirs), Some(ours)) => theirs != *ours,
            _ => theirs.wkt() != Some(&wkt) && (code.is_none() || theirs.epsg() != code),
        };
        if let Some(theirs) = theirs.filter(is_other) {
            let text = format!(
                "{} named another coordinate system, {theirs}, and is replaced",
                prj.display()
            );
            let note = Note::new("system-file-replaced", text)
                .with_fact("file", prj.to_string_lossy())
                .with_remedy("check any other file of that name, which shares it");
            run.note(note);
        }
        return run.outputs.sidecar(prj, Format::EsriAscii, wkt.as_bytes());
    }
    if let Some(crs) = crs.filter(|crs| crs.wkt().is_some()) {
        let text =
            format!("a .prj file cannot hold this coordinate system ({crs}), so none is written");
        let note = Note::new("unwritten-crs", text).with_fact("file", prj.to_string_lossy());
        run.note(note.with_remedy("write GeoTIFF"));
    }
    if earlier.is_some() {
        let text = format!(
            "{} is there already, and readers will take it for this grid's coordinate system",
            prj.display()
        );
        let note = Note::new("stale-system-file", text)
            .with_fact("file", prj.to_string_lossy())
            .with_remedy(phrase!["remove it, or give ", Mention::Option("crs")]);
        run.note(note);
    }
    Ok(())
}

fn summarise_nodes(lattice: &Lattice, summary: &mut Summary) {
    let ([columns, rows], [dx, dy]) = (lattice.size(), lattice.steps().map(rounded));
    let ends = [lattice.extent().x(), lattice.extent().y()];
    let [[x0, x1], [y0, y1]] = ends.map(|ends| ends.map(rounded));
    let cell = if dx == dy { dx } else { format!("{dx} x {dy}") };
    summary
        .add_row("Grid", format!("{columns} x {rows} nodes, {cell} apart"))
        .add_row("Extent", format!("x {x0} to {x1}, y {y0} to {y1}"))
        .set_field("columns", columns)
        .set_field("rows", rows)
        .set_field("extent", ends.as_flattened())
        .set_field("cell", lattice.steps().as_slice());
}

fn summarise_values(raster: &Raster, method: &str, summary: &mut Summary) {
    let range = raster.grid().range().unwrap_or_default();
    let [low, high] = range.map(rounded);
    summary.add_row("Values", format!("{low} to {high}, by the {method} method"));
    let missing = match raster.samples() {
        Samples::F64(values) => values.iter().filter(|z| z.is_nan()).count(),
        _ => 0,
    };
    if missing > 0 {
        let text = format!("{} nodes, which have no data", grouped(missing));
        summary.add_row("Outside", text);
    }
    summary
        .set_field("method", method)
        .set_field("range", range.as_slice())
        .set_field("missing", missing);
}

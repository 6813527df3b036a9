//! The options that a kind of file has no use for.

use epure_formats::note::Note;
use epure_formats::table::Layout;
use epure_formats::{Format, Input, Kind};

use crate::{Error, Options};

/// Those [`notes`] that hold for each part of an `input`, whose formats may differ.
pub(crate) fn in_all_parts(
    options: &Options,
    input: &Input,
    is_grid: bool,
) -> Result<Vec<Note>, Error> {
    let (mut idle, mut parts) = (notes(options, input.format(), is_grid), input.parts());
    while !idle.is_empty()
        && let Some(part) = parts.next()
    {
        let own = notes(options, part?.format(), is_grid);
        idle.retain(|note| {
            own.iter()
                .any(|it| it.fact("option") == note.fact("option"))
        });
    }
    Ok(idle)
}

/// A note for each option that is set and means nothing for a file of this format. The readers of
/// rasters tell of their own options.
pub(crate) fn notes(options: &Options, format: Format, is_grid: bool) -> Vec<Note> {
    let kind = format.kind();
    let has_columns = kind == Kind::Table || matches!(format, Format::Npy | Format::Npz);
    let has_text = kind == Kind::Table || options.triangles.is_some();
    let is_raster = kind == Kind::Raster && (is_grid || !has_columns);
    let is_surface = kind == Kind::Surface;
    let is_unused = [
        ("rgb_heights", options.rgb_heights.is_some() && !is_raster),
        ("band", options.band.is_some() && !is_raster),
        ("time", options.time.is_some() && !is_raster),
        ("select", !options.select.is_empty() && !is_raster),
        ("variable", options.variable.is_some() && !is_raster),
        (
            "columns",
            !options.columns.is_empty() && !has_columns && kind != Kind::Vector,
        ),
        (
            "class",
            !options.classes.is_empty() && format != Format::Las,
        ),
        ("names", options.names.is_some() && kind == Kind::Survey),
        (
            "layout",
            options.layout == Some(Layout::Points) && !has_columns,
        ),
        (
            "layout",
            options.layout == Some(Layout::Grid)
                && matches!(kind, Kind::Surface | Kind::Survey | Kind::Vector),
        ),
        ("decimal", options.decimal.is_some() && !has_text),
        ("sheet", options.sheet.is_some() && format != Format::Xlsx),
        (
            "nodata",
            options.nodata.is_some() && (is_surface || format == Format::Las && !options.density),
        ),
        ("extent", options.extent.is_some() && is_surface),
        ("flip_y", options.flip_y && is_surface),
    ];
    let options = is_unused.iter().filter(|it| it.1).map(|it| it.0);
    options
        .map(|it| Note::unused(it, format!(" on this {format} file")))
        .collect()
}

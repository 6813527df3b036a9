//! Chooses between a raster and a table.

use std::path::{Path, PathBuf};

use crate::input::files_at;
use crate::raster::stations::Stations;
use crate::table::{self, ArrayKind, Points, Samples, Table};
use crate::{Error, Format, Input, Kind, raster};

/// Reads the samples of a surface from any raster or table: a grid, or scattered points.
///
/// A NumPy array is taken for points if it has three columns, or if its numbers are evidently
/// those of points, unless `table` asks for a grid.
///
/// # Errors
/// If the input is neither, is damaged or too large, or does not hold what the options ask for.
pub fn read(
    input: &Input,
    raster: &raster::Options,
    table: &table::Options,
) -> Result<Samples, Error> {
    if input.parts().len() > 1 {
        return raster::Raster::read(input, raster).map(Samples::Grid);
    }
    if table.wants() != Some(table::Layout::Grid)
        && let Some(stations) = raster::readers::stations(input, raster)?
    {
        return Ok(Samples::Points(stations.into()));
    }
    let kind = match input.format() {
        Format::Npy | Format::Npz => Table::judge_array(input, table)?,
        format if format.kind() == Kind::Table => ArrayKind::Table,
        _ => ArrayKind::Raster(None),
    };
    match kind {
        ArrayKind::Table => Table::read(input, table)?.samples(raster),
        ArrayKind::Raster(note) => {
            let mut grid = raster::Raster::read(input, raster)?;
            note.into_iter()
                .for_each(|note| grid.header.notes.push(note));
            Ok(Samples::Grid(grid))
        }
    }
}

/// The files that are read for the input at `path`, so that a caller can keep from replacing them:
/// the path itself or the data files of a folder, and the sources of those that are virtual rasters.
///
/// What cannot be read is passed over, and no pipe is opened.
pub fn files_behind(path: impl AsRef<Path>) -> Vec<PathBuf> {
    let files = files_at(Input::split_layer(path.as_ref(), Path::is_file).0).unwrap_or_default();
    #[cfg(feature = "geotiff")]
    let files = {
        let sources = files.iter().flat_map(|it| raster::mosaic::vrt::sources(it));
        files.iter().cloned().chain(sources).collect()
    };
    files
}

impl From<Stations> for Points {
    fn from(stations: Stations) -> Self {
        let header = stations.header;
        Self {
            xyz: stations.xyz,
            skipped: stations.skipped,
            names: None,
            column_names: header.names,
            units: header.units,
            meaning: header.meaning,
            crs: header.crs,
            geographic: header.geographic,
            planar: false,
            notes: header.notes,
        }
    }
}

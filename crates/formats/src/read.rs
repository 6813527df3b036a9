//! Chooses between a raster and a table.

use crate::raster::stations::Stations;
use crate::table::{self, Layout, Points, Samples, Table};
use crate::{Error, Format, Input, Kind, raster};

/// Reads the samples of a surface from any raster or table: a grid, or scattered points.
///
/// A NumPy array of three columns is taken for points, unless `table` asks for a grid.
///
/// # Errors
/// If the input is neither, is damaged or too large, or does not hold what the options ask for.
pub fn read(
    input: &Input,
    raster: &raster::Options,
    table: &table::Options,
) -> Result<Samples, Error> {
    if table.wants() != Some(table::Layout::Grid)
        && let Some(stations) = raster::readers::stations(input, raster)?
    {
        return Ok(Samples::Points(stations.into()));
    }
    let is_table = match table.wants() {
        _ if input.format().kind() == Kind::Table => true,
        _ if !matches!(input.format(), Format::Npy | Format::Npz) => false,
        Some(layout) => layout == Layout::Points,
        None => raster::arrays::holds_points(input)?,
    };
    if is_table {
        return Table::read(input, table)?.samples(raster);
    }
    raster::Raster::read(input, raster).map(Samples::Grid)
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
            notes: header.notes,
        }
    }
}

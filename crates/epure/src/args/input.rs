//! The flags that say how an input is to be read.

use std::path::Path;

use clap::{Args, ValueEnum};
use epure_formats::{Crs, Input, raster, table};

use super::values::{self, Extent};
use crate::failure::Failure;

/// Opens a file, or standard input for `-`.
pub fn open(path: &Path) -> Result<Input, Failure> {
    Ok(if path == Path::new("-") {
        Input::from_reader("standard input", std::io::stdin())?
    } else {
        Input::open(path)?
    })
}

/// What a raster holds, and where it lies.
#[derive(Debug, Clone, Default, Args)]
#[command(next_help_heading = "Input")]
pub struct RasterArgs {
    /// The value that marks a missing sample, in place of the file's
    #[arg(long, value_name = "V", value_parser = values::number, allow_hyphen_values = true)]
    pub nodata: Option<f64>,

    /// The band, colour channel or time step to read, from 1
    #[arg(long, visible_alias = "time", value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    band: Option<u32>,

    /// The variable of a NetCDF file, or the array of an .npz archive
    #[arg(long, value_name = "NAME")]
    variable: Option<String>,

    /// Where the first and last column and row lie, if the file does not say
    #[arg(long, value_name = "X0,X1,Y0,Y1", value_parser = values::extent)]
    #[arg(allow_hyphen_values = true)]
    pub extent: Option<Extent>,

    /// Reverse the rows of a matrix or image
    #[arg(long)]
    flip_y: bool,

    /// Name the coordinate system; nothing is reprojected
    #[arg(long, value_name = "EPSG:N")]
    pub crs: Option<Crs>,
}

impl RasterArgs {
    /// A flag that was given and means nothing for scattered points.
    pub fn flag_for_grids_only(&self) -> Option<&'static str> {
        let band = self.band.map(|_| "--band");
        band.or(self.flip_y.then_some("--flip-y"))
    }

    pub fn options(&self) -> raster::Options {
        let mut options = raster::Options::new()
            .with_nodata(self.nodata)
            .with_band(self.band.map(|band| band as usize - 1))
            .with_flip_y(self.flip_y)
            .with_crs(self.crs.clone());
        if let Some(name) = &self.variable {
            options = options.with_variable(name);
        }
        match self.extent {
            Some(Extent { x, y }) => options.with_extent(x, y),
            None => options,
        }
    }
}

/// How a table is laid out.
#[derive(Debug, Clone, Default, Args)]
#[command(next_help_heading = "Input")]
pub struct TableArgs {
    /// The table's columns of x, y and z, by name or by number from 1
    #[arg(long, value_name = "X,Y,Z", value_delimiter = ',')]
    columns: Vec<String>,

    /// What the rows of a table stand for [default: judged from the table]
    #[arg(long = "as", value_name = "KIND")]
    layout: Option<Layout>,

    /// The decimal mark of a table [default: judged from the table]
    #[arg(long, value_name = "MARK")]
    decimal: Option<Decimal>,

    /// The sheet of a workbook, by name or by number from 1
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
enum Layout {
    Grid,
    Points,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
enum Decimal {
    Point,
    Comma,
}

impl TableArgs {
    /// Whether any flag says that the input is a table.
    pub fn is_set(&self) -> bool {
        !self.columns.is_empty() || matches!(self.layout, Some(Layout::Points))
    }

    /// The options for the main input.
    pub fn options(&self) -> table::Options {
        let layout = self.layout.map(|layout| match layout {
            Layout::Grid => table::Layout::Grid,
            Layout::Points => table::Layout::Points,
        });
        let options = self
            .side_options()
            .with_columns(&self.columns)
            .with_layout(layout);
        match &self.sheet {
            Some(sheet) => options.with_sheet(sheet),
            None => options,
        }
    }

    /// The options for a further table, such as the triangles, that was saved the same way.
    pub fn side_options(&self) -> table::Options {
        table::Options::new().with_decimal(self.decimal.map(|decimal| match decimal {
            Decimal::Point => table::Decimal::Point,
            Decimal::Comma => table::Decimal::Comma,
        }))
    }
}

//! Tables of points, matrices and triangles, from text and from Excel workbooks.
//!
//! The encoding, separator, decimal mark, header and meaning of the columns are worked out from
//! the file. Where it can be read in two ways, the error says which [option](Options) settles it.
//!
//! ```
//! use epure_formats::Input;
//! use epure_formats::table::{Options, Table};
//!
//! let saved = "Site survey\n\
//!              Point;Northing;Easting;Elevation;Description\n\
//!              1;2000,5;1000,0;31,25;tree\n\
//!              2;2010,0;1004,5;30,50;kerb\n\
//!              3;2004,0;1012,0;NA;wall\n";
//! let table = Table::read(&Input::from_bytes("site.csv", saved)?, &Options::new())?;
//! let points = table.points()?;
//!
//! assert_eq!(points.xyz(), [[1000.0, 2000.5, 31.25], [1004.5, 2010.0, 30.5]]);
//! assert!(points.warnings()[0].starts_with("skipped 1 row"));
//! # Ok::<(), epure_formats::Error>(())
//! ```

mod body;
mod columns;
mod dialect;
mod head;
mod lattice;
mod matrix;
mod names;
mod options;
mod points;
mod scanner;
mod triangles;
#[cfg(feature = "xlsx")]
mod workbook;

use std::fmt::Display;

pub use options::{Decimal, Layout, Options};
pub use points::Points;
pub use triangles::Triangles;

use crate::note::{Mention, Note};
use crate::raster::{self, Raster};
use crate::{Error, ErrorKind, Format, Input, phrase, text};
use body::Body;
use columns::Columns;
use head::Head;

/// The numbers of a table, ready to be taken as points, a grid or triangles.
#[derive(Debug, Clone)]
pub struct Table {
    input: Input,
    options: Options,
    columns: Columns,
    body: Body,
    notes: Vec<Note>,
}

/// The samples of a surface, in the form that their table has.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Samples {
    /// A matrix, or points that fill a lattice.
    Grid(Raster),
    /// Scattered points.
    Points(Points),
}

impl Table {
    /// Reads a text table, a sheet of a workbook, or a NumPy array of two dimensions.
    ///
    /// # Errors
    /// If the input is no table, has no rows of numbers, or leaves its decimal mark in doubt.
    pub fn read(input: &Input, options: &Options) -> Result<Self, Error> {
        let table = match input.format() {
            Format::Text => {
                let bytes = input.bytes()?;
                let text = text::decode(&bytes);
                Self::parse(input, &text, dialect::separator(&text), options)
            }
            Format::Npy | Format::Npz => {
                let (width, values) = raster::npy::table(input)?;
                Self::from_array(input, options, width, values)
            }
            #[cfg(feature = "xlsx")]
            Format::Xlsx => workbook::read(input, options),
            #[cfg(not(feature = "xlsx"))]
            Format::Xlsx => Err(input.needs_feature("xlsx")),
            other => Err(input
                .unsupported(format_args!("a table is needed, and this file is {other}"))
                .with_remedy("give a CSV file or a workbook")),
        };
        table.map_err(|error| error.in_file(input.name()))
    }

    /// An array of `width` columns, row after row, as a table without a header.
    fn from_array(
        input: &Input,
        options: &Options,
        width: usize,
        values: Vec<f64>,
    ) -> Result<Self, Error> {
        if width == 0 || values.len() < width {
            return Err(input.invalid("the array is empty"));
        }
        let body = Body::from_array(width, values);
        let mut columns = Columns::new(&[], width);
        columns.classify(&body);
        Ok(Self {
            input: input.clone(),
            options: options.clone(),
            columns,
            body,
            notes: Vec::new(),
        })
    }

    fn parse(input: &Input, text: &str, separator: u8, options: &Options) -> Result<Self, Error> {
        let mut notes = Vec::new();
        let head = Head::find(text, separator, &mut notes)?;
        let decimal = match options.decimal {
            Some(decimal) => decimal,
            None => dialect::decimal(head.data.clone(), separator, &mut notes)?,
        };
        let mut columns = Columns::new(&head.names, head.numeric.len());
        let labels = match &options.names {
            Some(wanted) => Some(columns.find(wanted, "names")?),
            None => columns.likely_labels(&head.numeric),
        };
        let body = Body::read(&head, separator, decimal, labels, options.limits.cells)?;
        columns.classify(&body);
        body.check_alignment(&head.names, separator)?;
        if body.remarks.count > 0 {
            let text = format!(
                "skipped {} of text or totals, first \"{}\" on line {}",
                rows(body.remarks.count),
                body.remarks.example,
                body.remarks.line
            );
            notes.push(
                Note::new("skipped-text", text)
                    .with_fact("rows", body.remarks.count)
                    .with_fact("line", body.remarks.line)
                    .with_fact("text", &*body.remarks.example),
            );
        }
        Ok(Self {
            input: input.clone(),
            options: options.clone(),
            columns,
            body,
            notes,
        })
    }

    /// The table as a grid or as scattered points, whichever it is. `raster` applies to a grid.
    ///
    /// Columns named x and y, or three columns of numbers, make points; two, or more than
    /// three, make a matrix.
    /// Points that fill a lattice make a grid.
    ///
    /// # Errors
    /// If the columns do not say what they hold, or a matrix has ragged rows or words in it.
    pub fn samples(&self, raster: &raster::Options) -> Result<Samples, Error> {
        let layout = self.options.layout;
        let is_matrix = self.options.columns.is_none()
            && match layout {
                Some(Layout::Points) => false,
                Some(Layout::Grid) => self.columns.coordinates().is_none(),
                None => {
                    self.columns.suggest_matrix()
                        || self.has_axes() && self.columns.numeric().len() > 3
                }
            };
        if is_matrix {
            return self.matrix(raster).map(Samples::Grid);
        }
        let choice = self.choose_columns(layout.is_none())?;
        if layout != Some(Layout::Points)
            && let Some(grid) = self.lattice(&choice, raster)
        {
            return grid.map(Samples::Grid);
        }
        if layout == Some(Layout::Grid) {
            return Err(self.not_a_lattice());
        }
        self.complete_points(choice).map(Samples::Points)
    }

    /// The table as a grid.
    ///
    /// # Errors
    /// As for [`samples`](Self::samples), and if it holds scattered points.
    pub fn raster(&self, raster: &raster::Options) -> Result<Raster, Error> {
        match self.samples(raster)? {
            Samples::Grid(grid) => Ok(grid),
            Samples::Points(_) => Err(self.not_a_lattice()),
        }
    }

    fn not_a_lattice(&self) -> Error {
        self.input
            .invalid("its points do not fill a lattice, so it is no grid")
            .with_remedy(phrase![
                "make one with ",
                Mention::Job("grid"),
                ", or give ",
                Mention::setting("layout", "grid"),
                " alone for a matrix"
            ])
    }
}

/// An error whose file is named later.
fn invalid(cause: impl Display) -> Error {
    Error::new(ErrorKind::Invalid, "", cause)
}

fn ambiguous(cause: impl Display) -> Error {
    Error::new(ErrorKind::Ambiguous, "", cause)
}

fn rows(count: usize) -> String {
    format!("{count} row{}", if count == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::options::Limits;
    use super::*;

    /// Reads four points, in twelve cells.
    fn read(cells: usize, points: usize) -> Result<Table, Error> {
        let input = Input::from_bytes("few.csv", "x,y,z\n0,0,1\n5,1,2\n2,7,3\n9,4,4\n")?;
        let options = Options {
            limits: Limits { cells, points },
            ..Options::default()
        };
        Table::read(&input, &options)
    }

    #[test]
    fn a_table_may_reach_the_limit_of_cells_but_not_pass_it() {
        assert!(read(12, 4).is_ok());
        let error = read(11, 4).unwrap_err();
        assert_eq!(
            (error.kind(), error.file(), error.line()),
            (ErrorKind::Limit, "few.csv", Some(5))
        );
        assert!(error.to_string().contains("limit of 11 cells"), "{error}");
    }

    #[test]
    fn points_may_reach_their_limit_but_not_pass_it() {
        assert!(read(12, 4).unwrap().points().is_ok());
        let table = read(12, 3).unwrap();
        let samples = table.samples(&raster::Options::default());
        for error in [
            table.points().err(),
            table.cloud().err(),
            table.nodes().err(),
            samples.err(),
        ] {
            let error = error.unwrap();
            assert_eq!(error.kind(), ErrorKind::Limit);
            assert!(
                error.to_string().contains("4 points, and the limit is 3"),
                "{error}"
            );
        }
    }
}

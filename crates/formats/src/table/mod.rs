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

mod attributes;
mod body;
mod by_name;
mod by_order;
mod cell;
mod choice;
mod columns;
mod corners;
mod dialect;
mod evidence;
mod forms;
mod head;
mod joins;
mod lattice;
mod listing;
mod margins;
mod matrix;
mod names;
mod options;
mod parse;
mod points;
mod positions;
mod quadrilateral;
mod quantities;
mod read;
mod rows;
mod samples;
mod scanner;
mod settle;
mod shape;
mod triangles;
#[cfg(feature = "xlsx")]
mod typed;
mod value_name;
mod vocabulary;
mod wording;
mod words;
#[cfg(feature = "xlsx")]
mod workbook;

pub(crate) use attributes::Candidate;
pub(crate) use listing::{Listing, Row, records};
pub use options::{Decimal, Layout, Options};
pub use points::Points;
pub(crate) use read::ArrayKind;
pub use samples::Samples;
pub use triangles::Triangles;
pub use value_name::ValueName;

use crate::Input;
use crate::note::Note;
use body::Body;
use columns::Columns;

/// The numbers of a table, ready to be taken as points, a grid or triangles.
#[derive(Debug, Clone)]
pub struct Table {
    input: Input,
    options: Options,
    columns: Columns,
    body: Body,
    notes: Vec<Note>,
    separator: u8,
    /// The first row lacks its first field.
    lacks_corner: bool,
    /// A first row that only numbered the columns, its line, and the note that says so.
    numbering: Option<(Vec<f64>, u32, Note)>,
    /// The columns were the rows of the file.
    is_turned: bool,
    /// The line and the cells of each row, if the options keep them.
    cells: Vec<(usize, Vec<String>)>,
}

impl Table {
    fn new(input: &Input, options: &Options, columns: Columns, body: Body) -> Self {
        Self {
            input: input.clone(),
            options: options.clone(),
            columns,
            body,
            notes: Vec::new(),
            separator: 0,
            lacks_corner: false,
            numbering: None,
            is_turned: false,
            cells: Vec::new(),
        }
    }

    /// The notes that hold whichever columns are used.
    fn general_notes(&self) -> impl Iterator<Item = &Note> {
        self.notes
            .iter()
            .chain(self.numbering.as_ref().map(|(.., note)| note))
    }
}

#[cfg(test)]
mod tests {
    use super::options::Limits;
    use super::*;
    use crate::{Error, ErrorKind, raster};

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

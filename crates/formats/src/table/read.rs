//! Chooses how to read a table, by its format.

use super::body::Body;
use super::columns::Columns;
use super::samples::MOST_TURNED_ROWS;
use super::shape::{SAMPLE, Verdict, WIDEST};
#[cfg(feature = "xlsx")]
use super::workbook;
use super::{Layout, Options, Table, dialect, settle};
use crate::note::Note;
use crate::raster::arrays::{self, Cells};
use crate::{Error, Format, Input, text};

impl Table {
    /// Reads a text table, a sheet of a workbook, or a NumPy array of two dimensions.
    ///
    /// # Errors
    /// If the input is no table, has no rows of numbers, or leaves its decimal mark in doubt.
    pub fn read(input: &Input, options: &Options) -> Result<Self, Error> {
        let table = match input.format() {
            Format::Text => {
                let bytes = input.bytes()?;
                let text = text::without_nuls(text::decode(&bytes));
                Self::parse(input, &text, dialect::separator(&text), options)
            }
            Format::Npy | Format::Npz => Self::from_array(input, options, arrays::table(input)?),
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

    fn from_array(input: &Input, options: &Options, cells: Cells) -> Result<Self, Error> {
        let width = cells.width;
        if width == 0 || cells.values.len() < width {
            return Err(input.invalid("the array is empty"));
        }
        let mut body = Body::from_array(width, cells.values);
        body.is_single = cells.is_single;
        let mut columns = Columns::new(&cells.names, width);
        if columns.have_names() {
            settle::settle(&mut body, &mut columns, vec![Vec::new(); width], b'.');
        }
        columns.classify(&body);
        Ok(Self::new(input, options, columns, body))
    }

    /// Whether a NumPy file is to be read as a table. It takes only a corner of the array to tell.
    pub(crate) fn judge_array(input: &Input, options: &Options) -> Result<ArrayKind, Error> {
        let wanted = options.wants();
        if wanted == Some(Layout::Points)
            || options.columns.is_some()
            || wanted.is_none() && arrays::holds_points(input)?
        {
            return Ok(ArrayKind::Table);
        }
        let Some(matrix) = arrays::sole_matrix(input)? else {
            // Vectors of x, y and z may fill a lattice.
            let is_table = wanted.is_some() && arrays::holds_points(input)?;
            return Ok(if is_table {
                ArrayKind::Table
            } else {
                ArrayKind::Raster(None)
            });
        };
        let [columns, rows] = matrix.size;
        let is_table = match wanted {
            Some(_) => columns == 3 && rows > 0 && !Self::read(input, options)?.is_matrix(),
            None if columns.min(rows) < 3 || columns > WIDEST && rows > MOST_TURNED_ROWS => false,
            None => {
                let corner = Self::from_array(input, options, matrix.corner(input, SAMPLE)?)?;
                let is_points = columns > 3 && corner.shape().verdict == Verdict::Points
                    || corner.turned_verdict() == Verdict::Points;
                if !is_points {
                    return Ok(ArrayKind::Raster(
                        corner
                            .guessed_matrix(matrix.size, false)
                            .filter(|_| rows > 3 || columns > 3),
                    ));
                }
                true
            }
        };
        Ok(if is_table {
            ArrayKind::Table
        } else {
            ArrayKind::Raster(None)
        })
    }
}

/// How a NumPy file is best read.
pub(crate) enum ArrayKind {
    Table,
    /// With a note, if it might be points all the same.
    Raster(Option<Note>),
}

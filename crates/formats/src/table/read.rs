//! Chooses how to read a table, by its format.

use super::body::Body;
use super::columns::Columns;
#[cfg(feature = "xlsx")]
use super::workbook;
use super::{Options, Table, dialect};
use crate::raster::arrays;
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
            Format::Npy | Format::Npz => {
                let (width, values) = arrays::table(input)?;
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
}

//! Settling what a table leaves open.

use crate::limits::{MAX_CELLS, MAX_POINTS};

/// What a table's rows stand for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Layout {
    /// A grid: a matrix of values, or points on a lattice, which may have gaps.
    Grid,
    /// Scattered points, one to a row, even if they fill a lattice.
    Points,
}

/// The mark between the whole part of a number and its fraction.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Decimal {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

impl Decimal {
    pub(super) fn mark(self) -> u8 {
        match self {
            Self::Point => b'.',
            Self::Comma => b',',
        }
    }
}

/// How to read a table. The default works everything out from the file.
///
/// A column or a sheet is given as a user would type it: its name in any letter case, or its
/// number from 1.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Options {
    pub(super) columns: Option<Vec<String>>,
    pub(super) names: Option<String>,
    pub(super) layout: Option<Layout>,
    pub(super) decimal: Option<Decimal>,
    pub(super) sheet: Option<String>,
    pub(super) nodata: Option<f64>,
    pub(super) limits: Limits,
    /// Whether the text of every cell is wanted, and not only the numbers.
    pub(super) keeps_cells: bool,
}

/// The limits on a table, which tests lower to reach them with small files.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Limits {
    pub cells: usize,
    pub points: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            cells: MAX_CELLS,
            points: MAX_POINTS,
        }
    }
}

impl Options {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the three columns of x, y and z, or of a triangle's corners, or the two of a
    /// [`cloud`](super::Table::cloud) in the plane. An empty list chooses nothing.
    #[must_use]
    pub fn with_columns<S: Into<String>>(mut self, columns: impl IntoIterator<Item = S>) -> Self {
        let columns: Vec<_> = columns.into_iter().map(Into::into).collect();
        self.columns = (!columns.is_empty()).then_some(columns);
        self
    }

    /// Chooses the column that names the points of a [`cloud`](super::Table::cloud).
    #[must_use]
    pub fn with_names(mut self, column: impl Into<String>) -> Self {
        self.names = Some(column.into());
        self
    }

    /// Says what the rows stand for.
    #[must_use]
    pub fn with_layout(mut self, layout: impl Into<Option<Layout>>) -> Self {
        self.layout = layout.into();
        self
    }

    /// The layout that these options ask for, if any.
    pub(crate) fn wants(&self) -> Option<Layout> {
        self.layout
            .or(self.columns.as_ref().map(|_| Layout::Points))
    }

    pub(crate) fn columns(&self) -> &[String] {
        self.columns.as_deref().unwrap_or_default()
    }

    pub(crate) fn names(&self) -> Option<&str> {
        self.names.as_deref()
    }

    pub(crate) fn nodata(&self) -> Option<f64> {
        self.nodata
    }

    /// Says which decimal mark the numbers have.
    #[must_use]
    pub fn with_decimal(mut self, decimal: impl Into<Option<Decimal>>) -> Self {
        self.decimal = decimal.into();
        self
    }

    /// Chooses a sheet of a workbook. The default is the first visible one with a table of numbers.
    #[must_use]
    pub fn with_sheet(mut self, sheet: impl Into<String>) -> Self {
        self.sheet = Some(sheet.into());
        self
    }

    /// Declares the value of z that marks a missing one.
    #[must_use]
    pub fn with_nodata(mut self, nodata: impl Into<Option<f64>>) -> Self {
        self.nodata = nodata.into();
        self
    }
}

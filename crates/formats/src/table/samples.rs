//! Decides whether a table is a grid or scattered points.

use super::{Layout, Points, Table};
use crate::note::Mention;
use crate::raster::{self, Raster};
use crate::{Error, phrase};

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

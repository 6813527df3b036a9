//! Rasters: elevation grids, arrays and pictures.
//!
//! [`Raster::read`] reads any of them whole, and [`Rows`] reads one a few rows at a time.
//!
//! ```
//! use epure_formats::Input;
//! use epure_formats::raster::{Options, Raster};
//!
//! let text = "ncols 3\nnrows 2\nxllcorner 600000\nyllcorner 0\ncellsize 30\n0 10 20\n0 10 20\n";
//! let raster = Raster::read(&Input::from_bytes("slope.asc", text)?, &Options::new())?;
//! assert_eq!(raster.grid().value(2, 0), Some(20.0));
//! assert_eq!(raster.grid().position(2, 0), Some([600_075.0, 45.0]));
//! # Ok::<(), epure_formats::Error>(())
//! ```

pub(crate) mod arrays;
pub(crate) mod crop;
mod esri;
mod header;
mod hgt;
mod image;
pub(crate) mod mosaic;
#[cfg(feature = "netcdf")]
mod netcdf;
mod nodata;
mod npy;
mod npz;
pub(crate) mod number;
mod options;
mod period;
pub(crate) mod readers;
mod selection;
mod sidecars;
pub(crate) mod source;
pub(crate) mod stations;
mod surfer;
#[cfg(feature = "geotiff")]
mod tiff;
mod unpack;
mod volume;
pub(crate) mod voxels;
mod words;
mod write;

use epure_iso::{Grid, Placement, Samples};

pub use header::Header;
pub use image::RgbHeights;

pub use options::{Options, Pixels};
pub use selection::{Selection, Time};

pub use write::Encoding;

pub use crate::rows::Rows;
use crate::{Crs, Error, ErrorKind};

/// Samples in their own number type, with their [`Header`].
#[derive(Debug, Clone, PartialEq)]
pub struct Raster {
    pub(crate) header: Header,
    pub(crate) samples: Samples<'static>,
}

impl Raster {
    /// A raster of `samples`, row after row, that lie at `placement`.
    ///
    /// # Errors
    /// If the samples or their positions do not make a [`Grid`].
    pub fn new(
        samples: impl Into<Samples<'static>>,
        columns: usize,
        rows: usize,
        placement: Placement<'static>,
    ) -> Result<Self, Error> {
        let mut header = Header::new(columns, rows);
        header.place(placement);
        Self::of_own_samples(header, samples.into())
    }

    /// A raster of `samples`, row after row, that `header` describes.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn with_header(
        header: Header,
        samples: impl Into<Samples<'static>>,
    ) -> Result<Self, Error> {
        Self::from_parts("", header, samples.into())
    }

    fn of_own_samples(mut header: Header, samples: Samples<'static>) -> Result<Self, Error> {
        header.meaning.single_precision = matches!(samples, Samples::F32(_));
        Self::from_parts("", header, samples)
    }

    /// Checks that the parts make a grid, so that [`grid`](Self::grid) cannot fail.
    pub(crate) fn from_parts(
        file: &str,
        header: Header,
        samples: Samples<'static>,
    ) -> Result<Self, Error> {
        let raster = Self { header, samples };
        match raster.try_grid() {
            Ok(_) => Ok(raster),
            Err(error) => Err(Error::new(ErrorKind::Invalid, file, error)),
        }
    }

    /// Names the coordinate system.
    #[must_use]
    pub fn with_crs(mut self, crs: impl Into<Option<Crs>>) -> Self {
        self.header.crs = crs.into();
        self
    }

    /// Declares the value that marks a missing sample.
    #[must_use]
    pub fn with_nodata(mut self, nodata: impl Into<Option<f64>>) -> Self {
        self.header.nodata = nodata.into().filter(|value| value.is_finite());
        self
    }

    /// The same raster with other `samples`, in which NaN alone marks a missing one.
    ///
    /// # Errors
    /// If there are not as many as before.
    pub fn with_samples(mut self, samples: impl Into<Samples<'static>>) -> Result<Self, Error> {
        self.header.nodata = None;
        Self::from_parts("", self.header, samples.into())
    }

    /// The size, position and meaning of the samples.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// The samples, row after row.
    pub fn samples(&self) -> &Samples<'static> {
        &self.samples
    }

    /// Lends the samples to a grid, placed and with its nodata value, ready to be contoured.
    pub fn grid(&self) -> Grid<'_> {
        self.try_grid().expect("checked when the raster was made")
    }

    fn try_grid(&self) -> Result<Grid<'_>, epure_iso::Error> {
        let placement = match &self.header.placement {
            Placement::Axes { x, y } => Placement::axes(&x[..], &y[..]),
            Placement::Curvilinear { x, y } => Placement::curvilinear(&x[..], &y[..]),
            other => other.clone(),
        };
        let grid = Grid::new(&self.samples, self.header.columns, self.header.rows)?;
        Ok(grid
            .with_placement(placement)?
            .with_nodata(self.header.nodata))
    }
}

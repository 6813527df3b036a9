//! Writes rasters as GeoTIFF, ESRI ASCII and `.npy`.

mod esri;
mod geotiff;
mod npy;

use std::io::{self, Write};

use epure_iso::{Grid, Placement};

use super::Raster;
use crate::output::Output;
use crate::{Error, ErrorKind};

/// A file format for rasters.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Encoding {
    /// Uncompressed GeoTIFF in the samples' own type, north first. BigTIFF from 4 GB.
    GeoTiff,
    /// An ESRI ASCII grid, north first. Oblong cells get `dx` and `dy`, as GDAL gives them.
    EsriAscii,
    /// A NumPy array of `f64` with NaN for missing samples, the lowest y first.
    Npy,
}

impl Encoding {
    /// The format for `tif`, `tiff`, `asc` or `npy`, in any letter case.
    pub fn from_extension(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "tif" | "tiff" => Some(Self::GeoTiff),
            "asc" => Some(Self::EsriAscii),
            "npy" => Some(Self::Npy),
            _ => None,
        }
    }
}

impl Raster {
    /// Writes the raster to an [`Output`], which errors then name. Commit the output afterwards.
    ///
    /// # Errors
    /// If the bytes cannot be written, or the format cannot say where the samples lie: GeoTIFF
    /// needs them evenly spaced, and ESRI ASCII also along the axes.
    pub fn write(&self, encoding: Encoding, output: &mut Output) -> Result<(), Error> {
        self.write_to(encoding, &mut *output)
            .map_err(|error| error.in_file(output.name()))
    }

    /// Writes the raster to any writer.
    ///
    /// # Errors
    /// As for [`write`](Self::write).
    pub fn write_to(&self, encoding: Encoding, mut sink: impl Write) -> Result<(), Error> {
        let grid = self.grid();
        let cannot = |cause: &str| {
            Error::new(ErrorKind::Unsupported, "", cause).with_remedy("write .npy, or resample it")
        };
        let frame = || {
            Frame::north_first(self, &grid)
                .ok_or_else(|| cannot("this format needs evenly spaced samples"))
        };
        let written = match encoding {
            Encoding::Npy => npy::write(&grid, &mut sink),
            Encoding::GeoTiff => geotiff::write(self, &frame()?, &mut sink),
            Encoding::EsriAscii => match frame()? {
                frame if frame.is_upright() => esri::write(&grid, &frame, &mut sink),
                _ => {
                    return Err(cannot(
                        "an ESRI grid cannot be rotated or run from east to west",
                    ));
                }
            },
        };
        written
            .and_then(|()| sink.flush())
            .map_err(|error| Error::writing("", &error))
    }
}

/// Evenly spaced positions, with the rows in the order in which they are written.
struct Frame {
    origin: [f64; 2],
    column_step: [f64; 2],
    row_step: [f64; 2],
    /// Whether that order is the reverse of the raster's.
    reversed: bool,
}

impl Frame {
    fn north_first(raster: &Raster, grid: &Grid<'_>) -> Option<Self> {
        let step = |ends: [f64; 2], count: usize| match count {
            1 => 1.0,
            _ => (ends[1] - ends[0]) / (count - 1) as f64,
        };
        let even = |axis: &[f64]| {
            let step = step([axis[0], axis[axis.len() - 1]], axis.len());
            let close = |(index, value): (usize, &f64)| {
                (value - axis[0] - index as f64 * step).abs() <= step.abs() * 1e-3
            };
            axis.iter().enumerate().all(close).then_some(step)
        };
        let (column_step, row_step) = match raster.header.placement() {
            Placement::Affine {
                column_step,
                row_step,
                ..
            } => (*column_step, *row_step),
            Placement::Extent { x, y } => (
                [step(*x, grid.columns()), 0.0],
                [0.0, step(*y, grid.rows())],
            ),
            Placement::Axes { x, y } => ([even(x)?, 0.0], [0.0, even(y)?]),
            _ => return None,
        };
        let reversed = row_step[1] > 0.0;
        Some(Self {
            origin: grid.position(0, if reversed { grid.rows() - 1 } else { 0 })?,
            column_step,
            row_step: row_step.map(|step| if reversed { 0.0 - step } else { step }),
            reversed,
        })
    }

    fn is_upright(&self) -> bool {
        self.column_step[0] > 0.0 && self.column_step[1] == 0.0 && self.row_step[0] == 0.0
    }
}

/// Writes each row that `encode` appends, in order or in reverse.
fn write_rows(
    rows: usize,
    reversed: bool,
    sink: &mut dyn Write,
    mut encode: impl FnMut(usize, &mut Vec<u8>),
) -> io::Result<()> {
    let mut bytes = Vec::new();
    (0..rows).try_for_each(|index| {
        bytes.clear();
        encode(if reversed { rows - 1 - index } else { index }, &mut bytes);
        sink.write_all(&bytes)
    })
}

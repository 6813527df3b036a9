//! Writes rasters as GeoTIFF, ESRI ASCII and `.npy`.

mod esri;
mod frame;
mod geotiff;
mod npy;

use std::io::Write;

use self::frame::Frame;
use super::Raster;
use crate::output::Output;
use crate::{Error, ErrorKind};

/// What GDAL adds to a raster's name for the files that it keeps beside it.
const COMPANIONS: [&str; 8] = [
    ".aux.xml",
    ".aux",
    ".ovr",
    ".OVR",
    ".ovr.aux.xml",
    ".msk",
    ".MSK",
    ".msk.ovr",
];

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
    /// Writes the raster to an [`Output`], which errors then name. Commit the output afterwards,
    /// which also removes the statistics, overviews and mask that GDAL keeps beside an older file.
    ///
    /// # Errors
    /// If the bytes cannot be written, or the format cannot say where the samples lie: GeoTIFF
    /// needs them evenly spaced, and ESRI ASCII also along the axes.
    pub fn write(&self, encoding: Encoding, output: &mut Output) -> Result<(), Error> {
        output.outdate(&COMPANIONS);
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

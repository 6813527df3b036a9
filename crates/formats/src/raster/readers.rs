//! Chooses the reader for a raster format. No reader knows of this file.

use super::source::Body;
use super::stations::Stations;
use super::unpack::unpack;
use super::{Header, Options, esri, hgt, image, npy, npz, sidecars, surfer};
use crate::note::Mention;
use crate::{Error, Format, Input, phrase};

/// Opens a raster, with its scale and the overrides of `options` applied.
pub(crate) fn open(input: &Input, options: &Options) -> Result<(Header, Body), Error> {
    let (mut header, body) = match input.format() {
        Format::EsriAscii => esri::open(input, options)?,
        Format::Hgt => hgt::open(input, options)?,
        Format::Npy => npy::open(input, options)?,
        Format::Npz => npz::open(input, options)?,
        Format::Surfer => surfer::open(input, options)?,
        Format::Png | Format::Jpeg | Format::Netpbm => image::open(input, options)?,
        #[cfg(feature = "geotiff")]
        Format::GeoTiff => super::tiff::open(input, options)?,
        #[cfg(not(feature = "geotiff"))]
        Format::GeoTiff => return Err(input.needs_feature("geotiff")),
        #[cfg(feature = "netcdf")]
        Format::NetCdf => super::netcdf::open(input, options)?,
        #[cfg(not(feature = "netcdf"))]
        Format::NetCdf => return Err(input.needs_feature("netcdf")),
        format => {
            return Err(input
                .invalid(format_args!(
                    "this is a {format} file, which holds no raster"
                ))
                .with_remedy("give a grid or an image"));
        }
    };
    if options.variable.is_some() && !matches!(input.format(), Format::NetCdf | Format::Npz) {
        return Err(input
            .invalid(format_args!(
                "a {} file has no named variables",
                input.format()
            ))
            .with_remedy(phrase!["leave out ", Mention::Option("variable")]));
    }
    // TIFF and NetCDF have scales of their own. For the others GDAL keeps one beside the file.
    let scalable = matches!(
        input.format(),
        Format::EsriAscii | Format::Png | Format::Jpeg | Format::Netpbm
    );
    let packing = (scalable && !header.color_values)
        .then(|| sidecars::packing(input, options.band.unwrap_or(0)));
    let body = unpack(input, &mut header, body, packing.flatten(), None)?;
    options.apply(input, &mut header)?;
    Ok((header, body))
}

/// The points of a file that may hold either a grid or stations, if it holds stations.
pub(crate) fn stations(_input: &Input, _options: &Options) -> Result<Option<Stations>, Error> {
    Ok(None)
}

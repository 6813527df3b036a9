//! Chooses the reader for a raster format. No reader knows of this file.

use super::number::Number;
use super::source::Body;
use super::stations::Stations;
use super::unpack::unpack;
use super::{
    Header, Options, esri, hgt, image, nodata, npy, npz, period, sidecars, surfer, volume,
};
use crate::note::{Mention, Note};
use crate::{Error, Format, Input, Scaling, phrase};

/// Opens a raster, with its scale and the overrides of `options` applied.
pub(crate) fn open(input: &Input, options: &Options) -> Result<(Header, Body), Error> {
    let options = &match input.format() {
        Format::NetCdf | Format::Nifti => options.clone(),
        _ if is_cut(input, options) => options.clone(),
        _ => without_dimensions(input, options)?,
    };
    let (mut header, mut body) = match input.format() {
        Format::EsriAscii => esri::open(input, options)?,
        Format::Hgt => hgt::open(input, options)?,
        Format::Nifti => volume::nifti(input)?.slice(options)?,
        Format::Npy if is_cut(input, options) => volume::array(input)?.slice(options)?,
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
        Format::Shapefile | Format::GeoPackage | Format::Dxf => {
            return Err(crate::input::without_samples(input));
        }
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
    let has_colors = matches!(
        input.format(),
        Format::GeoTiff | Format::Png | Format::Jpeg | Format::Netpbm
    );
    if options.rgb_heights.is_some() && !has_colors {
        let reason = format!(" on this {} file", input.format());
        header.notes.push(Note::unused("rgb_heights", reason));
    }
    // TIFF and NetCDF have scales of their own, to weigh against what GDAL keeps beside the file.
    if !matches!(input.format(), Format::GeoTiff | Format::NetCdf) && !header.color_values {
        let beside = sidecars::band(input, None, options.band.unwrap_or(0));
        let is_picture = matches!(input.format(), Format::Png | Format::Jpeg | Format::Netpbm);
        if !is_picture {
            header.nodata = header.nodata.or(beside.nodata);
            header.meaning.single_precision |= body.number() == Number::F32;
        }
        let scaling = beside.scaling_for(Scaling::new(1.0, 0.0), drop);
        header.units[2] = header.units[2].take().or(beside.units);
        body = unpack(
            input,
            &mut header,
            body,
            Some(scaling).filter(|_| !options.as_stored),
            options.nodata,
            None,
        )?;
    }
    if input.format() == Format::GeoTiff {
        let [.., name] = header.names();
        header.meaning.period = period::of(name.unwrap_or_default(), header.units()[2]);
    }
    let is_gis = matches!(
        input.format(),
        Format::EsriAscii | Format::GeoTiff | Format::Surfer
    );
    header.meaning.on_the_ground.0 = is_gis && header.georeferenced;
    options.apply(input, &mut header)?;
    let body = nodata::gather_near(body, header.nodata);
    Ok((header, body))
}

/// Whether a slice of an array is selected by x, y or z.
fn is_cut(input: &Input, options: &Options) -> bool {
    !options.selections.is_empty() && volume::is_volume(input)
}

/// The options for a format that has bands, but no named dimensions.
fn without_dimensions(input: &Input, options: &Options) -> Result<Options, Error> {
    if options.selections.is_empty() {
        return options.with_step_as_band(input);
    }
    let [select, band] = ["select", "band"].map(Mention::Option);
    let cause = format!("a {} file has no named dimensions", input.format());
    let remedy = phrase!["leave out ", select, ", and choose a layer with ", band];
    Err(input.invalid(cause).with_remedy(remedy))
}

/// The points of a file that may hold either a grid or stations, if it holds stations.
pub(crate) fn stations(input: &Input, options: &Options) -> Result<Option<Stations>, Error> {
    let found: Option<Stations> = match input.format() {
        #[cfg(feature = "netcdf")]
        Format::NetCdf => super::netcdf::stations(input, options)?,
        _ if is_cut(input, options) => None,
        // An array may yet be read as a table, which would pass over a selection or a date.
        Format::Npy | Format::Npz => without_dimensions(input, options).map(|_| None)?,
        _ => None,
    };
    let Some(mut stations) = found else {
        return Ok(None);
    };
    let header = &mut stations.header;
    header.georeferenced = true;
    options.apply(input, header)?;
    if options.flip_y {
        header.notes.push(Note::unused("flip_y", " on stations"));
    }
    Ok(Some(stations))
}

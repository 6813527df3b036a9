//! Chooses the reader for a format of features.

use super::features::Features;
use super::{dxf, geojson, shapefile, table};
use crate::table::Options;
use crate::{Error, Format, Input, Kind, text};

impl Features {
    /// Reads GeoJSON, a shapefile, a GeoPackage, FlatGeobuf, DXF or a table. Of a file with layers it
    /// reads the one that the input [names](Input::with_layer), or all of a DXF drawing.
    ///
    /// # Errors
    /// If the file is none of these, is damaged, or has several layers and none is named.
    pub fn read(input: &Input) -> Result<Self, Error> {
        Self::read_with(input, &Options::new())
    }

    /// As [`read`](Self::read), with `options` for a table. Its columns may be just x and y.
    ///
    /// # Errors
    /// As for `read`.
    pub fn read_with(input: &Input, options: &Options) -> Result<Self, Error> {
        let features = match (input.format(), input.layer()) {
            (Format::Shapefile, _) => shapefile::read(input),
            (Format::Dxf, _) => dxf::read(input),
            #[cfg(feature = "geopackage")]
            (Format::GeoPackage, _) => super::geopackage::read(input),
            #[cfg(not(feature = "geopackage"))]
            (Format::GeoPackage, _) => Err(input.needs_feature("geopackage")),
            #[cfg(feature = "flatgeobuf")]
            (Format::FlatGeobuf, _) => super::flatgeobuf::read(input),
            #[cfg(not(feature = "flatgeobuf"))]
            (Format::FlatGeobuf, _) => Err(input.needs_feature("flatgeobuf")),
            (Format::Xlsx, Some(sheet)) => table::read(input, &options.clone().with_sheet(sheet)),
            (format @ (Format::GeoJson | Format::Text), Some(layer)) => {
                let layer = text::excerpt(layer);
                let cause = format!("a {format} file has no layers, so there is no \"{layer}\"");
                Err(input.invalid(cause).with_remedy("name the file alone"))
            }
            (Format::GeoJson, None) => geojson::read(input),
            (format, _) if format.kind() == Kind::Table || format == Format::Npy => {
                table::read(input, options)
            }
            (format, _) if format.kind() == Kind::Survey => Err(input
                .unsupported(format_args!(
                    "a {format} file can be contoured, but gives no features"
                ))
                .with_remedy("give GeoJSON, a shapefile, a GeoPackage, DXF or a table")),
            (format, _) => Err(input
                .unsupported(format_args!(
                    "this is a {format} file, which holds no points, lines or polygons"
                ))
                .with_remedy("give GeoJSON, a shapefile, a GeoPackage, DXF or a table")),
        };
        features.map(Self::finished)
    }
}

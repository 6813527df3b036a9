//! The formats that jobs write.

use std::fmt;

use epure_formats::{hull, raster, surface, vector};

use crate::options::Named;

/// What a format can hold.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Content {
    Drawing,
    Geometry,
    Grid,
    Hull,
    Mesh,
}

/// A format of output. It prints as its usual extension.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A drawing in SVG. It needs the feature `svg`.
    Svg,
    /// A drawing in PDF. It needs the feature `pdf`.
    Pdf,
    /// A drawing in PNG. It needs the feature `png`.
    Png,
    /// A drawing for a pen plotter.
    Hpgl,
    /// A drawing for a Tektronix terminal.
    Tek,
    /// Geometry in GeoJSON.
    GeoJson,
    /// Geometry in a GeoPackage. It needs the feature `geopackage`.
    GeoPackage,
    /// Geometry in DXF.
    Dxf,
    /// Geometry as a table of vertices.
    Csv,
    /// A grid in GeoTIFF.
    GeoTiff,
    /// A grid in ESRI's ASCII format.
    EsriAscii,
    /// A grid as a NumPy array.
    Npy,
    /// A hull in JSON.
    Json,
    /// A hull or a mesh in OBJ.
    Obj,
    /// A hull or a mesh in ASCII PLY.
    Ply,
    /// A hull or a mesh in binary STL.
    Stl,
    /// Geometry in FlatGeobuf. It needs the feature `flatgeobuf`.
    FlatGeobuf,
    /// Geometry in a shapefile, which must be named by a path. It needs the feature `shapefile`.
    Shapefile,
}

impl Format {
    pub(crate) const DRAWINGS: &[Self] = &[Self::Svg, Self::Pdf, Self::Png, Self::Hpgl, Self::Tek];

    pub(crate) const GEOMETRIES: &[Self] = &[
        Self::GeoJson,
        Self::GeoPackage,
        Self::Dxf,
        Self::Csv,
        Self::FlatGeobuf,
        Self::Shapefile,
    ];

    /// Those that hold the coordinates of contours, zones or triangles.
    pub(crate) const PLACED: &[Self] = &[
        Self::GeoJson,
        Self::GeoPackage,
        Self::Dxf,
        Self::Csv,
        Self::FlatGeobuf,
        Self::Shapefile,
        Self::Obj,
        Self::Ply,
        Self::Stl,
    ];

    /// The format of this extension, without its dot and in any letter case.
    pub fn from_extension(extension: &str) -> Option<Self> {
        Self::named(extension)
    }

    /// Whether its bytes would garble a text terminal.
    pub fn is_binary(self) -> bool {
        matches!(
            self,
            Self::Pdf
                | Self::Png
                | Self::GeoPackage
                | Self::GeoTiff
                | Self::Npy
                | Self::Stl
                | Self::FlatGeobuf
                | Self::Shapefile
        )
    }

    pub(crate) fn content(self) -> Content {
        match self {
            Self::Svg | Self::Pdf | Self::Png | Self::Hpgl | Self::Tek => Content::Drawing,
            Self::GeoJson
            | Self::GeoPackage
            | Self::Dxf
            | Self::Csv
            | Self::FlatGeobuf
            | Self::Shapefile => Content::Geometry,
            Self::GeoTiff | Self::EsriAscii | Self::Npy => Content::Grid,
            Self::Json => Content::Hull,
            Self::Obj | Self::Ply | Self::Stl => Content::Mesh,
        }
    }

    pub(crate) fn geometry_encoding(self) -> Option<vector::Encoding> {
        vector::Encoding::from_extension(self.name())
    }

    pub(crate) fn grid_encoding(self) -> Option<raster::Encoding> {
        raster::Encoding::from_extension(self.name())
    }

    pub(crate) fn hull_encoding(self) -> Option<hull::Encoding> {
        hull::Encoding::from_extension(self.name())
    }

    pub(crate) fn mesh_encoding(self) -> Option<surface::Encoding> {
        surface::Encoding::from_extension(self.name())
    }

    /// `.svg, .pdf or .png`, for a message.
    pub(crate) fn either(formats: &[Self]) -> String {
        let names = Vec::from_iter(formats.iter().map(|format| format!(".{format}")));
        match names.split_last() {
            Some((last, others)) if !others.is_empty() => {
                format!("{} or {last}", others.join(", "))
            }
            _ => names.concat(),
        }
    }

    /// The extensions of all formats that hold one of `contents`, for a message.
    pub(crate) fn list(contents: &[Content]) -> String {
        let fits = |format: &&Self| contents.contains(&format.content());
        let fitting = Self::VARIANTS.iter().filter(fits);
        Vec::from_iter(fitting.map(|format| format!(".{format}"))).join(" ")
    }
}

impl fmt::Display for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

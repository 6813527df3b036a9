//! The formats that jobs write.

use std::fmt;

use epure_formats::{hull, raster, vector};

use crate::options::Named;

/// What a format can hold.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Content {
    Drawing,
    Geometry,
    Grid,
    Hull,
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
    /// A hull in OBJ.
    Obj,
    /// A hull in binary STL.
    Stl,
}

impl Format {
    /// The format of this extension, without its dot and in any letter case.
    pub fn from_extension(extension: &str) -> Option<Self> {
        Self::named(extension)
    }

    /// Whether its bytes would garble a text terminal.
    pub fn is_binary(self) -> bool {
        matches!(
            self,
            Self::Pdf | Self::Png | Self::GeoPackage | Self::GeoTiff | Self::Npy | Self::Stl
        )
    }

    pub(crate) fn content(self) -> Content {
        match self {
            Self::Svg | Self::Pdf | Self::Png | Self::Hpgl | Self::Tek => Content::Drawing,
            Self::GeoJson | Self::GeoPackage | Self::Dxf | Self::Csv => Content::Geometry,
            Self::GeoTiff | Self::EsriAscii | Self::Npy => Content::Grid,
            Self::Json | Self::Obj | Self::Stl => Content::Hull,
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

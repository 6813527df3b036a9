//! The formats that the command writes.

use std::fmt;
use std::path::Path;

use clap::ValueEnum;
use epure_formats::vector;

/// What a format can hold.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Content {
    Drawing,
    Geometry,
    Grid,
    Hull,
}

/// A format, named as its usual extension.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Svg,
    Pdf,
    Png,
    #[value(alias = "plt", alias = "hpg")]
    Hpgl,
    Tek,
    Geojson,
    #[value(alias = "geopackage")]
    Gpkg,
    Dxf,
    Csv,
    #[value(alias = "tiff", alias = "geotiff")]
    Tif,
    Asc,
    Npy,
    Json,
    Obj,
    Stl,
}

impl Format {
    /// The format that the extension of `path` names, in any letter case.
    pub fn of(path: &Path) -> Option<Self> {
        Self::from_str(path.extension()?.to_str()?, true).ok()
    }

    pub fn content(self) -> Content {
        match self {
            Self::Svg | Self::Pdf | Self::Png | Self::Hpgl | Self::Tek => Content::Drawing,
            Self::Geojson | Self::Gpkg | Self::Dxf | Self::Csv => Content::Geometry,
            Self::Tif | Self::Asc | Self::Npy => Content::Grid,
            Self::Json | Self::Obj | Self::Stl => Content::Hull,
        }
    }

    pub fn geometry_encoding(self) -> Option<vector::Encoding> {
        match self {
            Self::Geojson => Some(vector::Encoding::GeoJson),
            Self::Gpkg => Some(vector::Encoding::GeoPackage),
            Self::Dxf => Some(vector::Encoding::Dxf),
            Self::Csv => Some(vector::Encoding::Csv),
            _ => None,
        }
    }

    /// Whether its bytes would garble a terminal.
    pub fn is_binary(self) -> bool {
        matches!(
            self,
            Self::Pdf | Self::Png | Self::Gpkg | Self::Tif | Self::Npy | Self::Stl
        )
    }

    /// The extensions of all formats that hold one of `contents`, for a message.
    pub fn list(contents: &[Content]) -> String {
        let fitting = Self::value_variants()
            .iter()
            .filter(|each| contents.contains(&each.content()));
        fitting
            .map(|format| format!(".{format}"))
            .collect::<Vec<_>>()
            .join(" ")
    }
}

impl fmt::Display for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let value = self.to_possible_value().ok_or(fmt::Error)?;
        formatter.write_str(value.get_name())
    }
}

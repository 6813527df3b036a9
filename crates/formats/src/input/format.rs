//! The formats that are read.

use std::fmt;

/// A format that this crate reads.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// TIFF or BigTIFF, with or without georeferencing.
    GeoTiff,
    /// An ESRI ASCII grid.
    EsriAscii,
    /// An SRTM height tile.
    Hgt,
    /// A NumPy array.
    Npy,
    /// An archive of NumPy arrays.
    Npz,
    /// A PNG image.
    Png,
    /// A JPEG image.
    Jpeg,
    /// A PBM, PGM or PPM image.
    Netpbm,
    /// NetCDF, classic or version 4.
    NetCdf,
    /// A Surfer grid: ASCII, or binary of version 6 or 7.
    Surfer,
    /// Text in rows and columns, such as CSV.
    Text,
    /// An Excel workbook.
    Xlsx,
    /// A PLY mesh or point cloud.
    Ply,
    /// A Wavefront OBJ mesh.
    Obj,
    /// An STL mesh, ASCII or binary.
    Stl,
    /// GeoJSON.
    GeoJson,
    /// A NIfTI-1 or NIfTI-2 scan.
    Nifti,
    /// An ESRI shapefile, or a zip archive that holds some.
    Shapefile,
    /// A GeoPackage, or another SQLite database.
    GeoPackage,
    /// A DXF drawing in text.
    Dxf,
    /// A virtual raster of GDAL's, which lists other files.
    Vrt,
    /// A lidar cloud in LAS, LAZ or COPC.
    Las,
    /// A LandXML document.
    LandXml,
    /// FlatGeobuf.
    FlatGeobuf,
}

/// What a [`Format`] holds, and so which module reads it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// Samples in rows and columns, for [`raster`](crate::raster).
    Raster,
    /// Points, a matrix or triangles, for [`table`](crate::table).
    Table,
    /// Vertices in space, for [`surface`](crate::surface).
    Surface,
    /// Points, lines and polygons.
    Vector,
    /// Lidar points or surveyed surfaces, for [`delivery`](crate::delivery).
    Survey,
}

impl Format {
    /// What the format holds.
    pub fn kind(self) -> Kind {
        match self {
            Self::Text | Self::Xlsx => Kind::Table,
            Self::Ply | Self::Obj | Self::Stl => Kind::Surface,
            Self::GeoJson | Self::Shapefile | Self::GeoPackage | Self::Dxf | Self::FlatGeobuf => {
                Kind::Vector
            }
            Self::Las | Self::LandXml => Kind::Survey,
            _ => Kind::Raster,
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::GeoTiff => "TIFF",
            Self::Vrt => "VRT",
            Self::EsriAscii => "ESRI ASCII",
            Self::Hgt => "SRTM",
            Self::Npy => "NumPy .npy",
            Self::Npz => "NumPy .npz",
            Self::Png => "PNG",
            Self::Jpeg => "JPEG",
            Self::Netpbm => "Netpbm",
            Self::NetCdf => "NetCDF",
            Self::Surfer => "Surfer",
            Self::Text => "text",
            Self::Xlsx => "Excel",
            Self::Ply => "PLY",
            Self::Obj => "OBJ",
            Self::Stl => "STL",
            Self::GeoJson => "GeoJSON",
            Self::Nifti => "NIfTI",
            Self::Shapefile => "Shapefile",
            Self::GeoPackage => "GeoPackage",
            Self::Dxf => "DXF",
            Self::Las => "LAS",
            Self::LandXml => "LandXML",
            Self::FlatGeobuf => "FlatGeobuf",
        })
    }
}

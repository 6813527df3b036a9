//! The options' values that are chosen by name.

use std::path::Path;

use epure_formats::raster::RgbHeights;
use epure_formats::table::{Decimal, Layout};
use epure_iso::borders::Connectivity;
use epure_iso::{Saddle, Ties};
use epure_link::Handshake;
use epure_mesh::{Diagonals, Duplicates, Method};
use epure_render::map::{Aspect, Scale};
use epure_tek4014::Model as Terminal;

use crate::{Format, Phrase};

/// One of the named values that an option may have.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Choice {
    name: &'static str,
    aliases: &'static [&'static str],
    about: &'static str,
}

impl Choice {
    const fn new(
        name: &'static str,
        aliases: &'static [&'static str],
        about: &'static str,
    ) -> Self {
        Self {
            name,
            aliases,
            about,
        }
    }

    /// Its name, which may be written in any letter case.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Other names that are accepted.
    pub fn aliases(&self) -> &'static [&'static str] {
        self.aliases
    }

    /// What it means, or nothing if the name tells.
    pub fn about(&self) -> Phrase {
        super::declaration::help(self.about)
    }
}

/// An enum whose variants have names.
pub(crate) trait Named: Copy + PartialEq + 'static {
    const VARIANTS: &[Self];
    /// One for each variant.
    const NAMES: &[Choice];

    fn named(text: &str) -> Option<Self> {
        let is_called = |choice: &Choice| {
            let mut names = choice.aliases.iter().chain([&choice.name]);
            names.any(|name| name.eq_ignore_ascii_case(text))
        };
        Some(Self::VARIANTS[Self::NAMES.iter().position(is_called)?])
    }

    /// The variant that a file's extension names.
    fn of_extension(path: &Path) -> Option<Self> {
        Self::named(path.extension()?.to_str()?)
    }

    fn name(self) -> &'static str {
        let place = Self::VARIANTS.iter().position(|&known| known == self);
        place.map_or("", |place| Self::NAMES[place].name)
    }
}

choices! {
    /// How lines are smoothed.
    pub enum Smooth {
        /// Cubic splines through each line's own points.
        Spline = "spline",
        /// Contour a smooth surface through the samples.
        Surface = "surface",
    }
}

choices! {
    /// A part of a mesh that can be drawn over its map.
    pub enum Overlay {
        /// The convex border of the points.
        Hull = "hull",
        /// The triangles.
        Mesh = "mesh",
        /// The stations.
        Points = "points",
    }
}

choices! {
    /// Where the border of a zone runs.
    pub enum Border {
        /// Along the edges of the pixels, as polygons.
        Edges = "edges",
        /// Through the centres of the border pixels, as closed lines.
        Pixels = "pixels",
    }
}

choices! {
    /// The range of the longitudes in a geometry file.
    pub enum Longitudes {
        /// From -180 to 180, cut at the antimeridian.
        Signed = "180",
        /// From 0 to 360, cut at Greenwich.
        Positive = "360",
        /// As the data has them.
        Keep = "keep",
    }
}

choices! {
    /// A view of a hull.
    pub enum View {
        /// From +x: y right, z up.
        Elevation = "elevation" | "front",
        /// From +z: y right, x down.
        Plan = "plan" | "top",
        /// From -y: x right, z up.
        Side = "side" | "profile",
        /// From the direction of `from`, or else from 6,4,3.
        Axonometric = "axonometric" | "axo",
    }
}

choices! {
    /// The language of a plot.
    pub enum Language {
        /// HP-GL, as pen plotters take it.
        Hpgl = "hpgl" | "plt",
        /// The stream of a Tektronix 4010 or 4014.
        Tek = "tek" | "tektronix",
    }
}

choices! {
    /// What a PNG picture imitates.
    pub enum Theme {
        /// Ink on white.
        Paper = "paper",
        /// The green glow of a storage tube.
        Phosphor = "phosphor" | "green",
    }
}

choices!(Aspect {
    /// One scale for both axes
    True = "true" | "equal",
    /// Fill the page, for axes in different units
    Free = "free",
});

choices!(Connectivity {
    Four = "4",
    Eight = "8",
});

choices!(RgbHeights {
    /// 256 R + G + B / 256 - 32768
    Terrarium = "terrarium",
    /// (65536 R + 256 G + B) / 10 - 10000
    Mapbox = "mapbox",
});

choices!(Decimal {
    Point = "point",
    Comma = "comma",
});

choices!(Diagonals {
    /// From lower left to upper right
    Rising = "rising",
    /// From upper left to lower right
    Falling = "falling",
    /// One way and the other, like a chessboard
    Alternating = "alternating",
    /// Between the corners that differ less in height
    Data = "data",
});

choices!(Duplicates {
    Mean = "mean",
    Min = "min",
    Max = "max",
    Error = "error",
});

choices!(Format {
    Svg = "svg",
    Pdf = "pdf",
    Png = "png",
    Hpgl = "hpgl" | "plt" | "hpg",
    Tek = "tek",
    GeoJson = "geojson",
    GeoPackage = "gpkg" | "geopackage",
    Dxf = "dxf",
    Csv = "csv",
    FlatGeobuf = "fgb" | "flatgeobuf",
    Shapefile = "shp" | "shapefile",
    GeoTiff = "tif" | "tiff" | "geotiff",
    EsriAscii = "asc",
    Npy = "npy",
    Json = "json",
    Obj = "obj",
    Ply = "ply",
    Stl = "stl",
});

choices!(Handshake {
    /// Ask an HP plotter for its free bytes; any cable will do
    Poll = "poll",
    /// Stop at XOFF, and go on at XON
    XonXoff = "xonxoff" | "xon-xoff",
    /// Send while the device holds CTS or DSR high
    Hardware = "hardware",
    /// Send as fast as the line goes
    None = "none",
});

choices!(Layout {
    Grid = "grid",
    Points = "points",
});

choices!(Method {
    /// A plane on each triangle
    Linear = "linear",
    /// Akima's smooth quintic, which may pass beyond the range of the data
    Akima = "akima",
    /// Natural neighbours, which never do
    Natural = "natural",
});

choices!(Saddle {
    Mean = "mean",
    Bilinear = "bilinear",
});

choices!(Scale {
    /// Equal differences are equally long
    Linear = "linear",
    /// Equal ratios are equally long, and lines are interpolated in the logarithm
    Log = "log",
});

choices!(Terminal {
    Tek4014 = "4014",
    Tek4010 = "4010",
});

choices!(Ties {
    Below = "below",
    Above = "above",
});

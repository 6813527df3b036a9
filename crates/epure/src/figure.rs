//! The flags that shape a map.

use clap::{Args, ValueEnum};
use epure_formats::raster::Header;
use epure_iso::Contours;
use epure_render::Colormap;
use epure_render::map::{Aspect, ContourLayer, Coordinates, Labels, Map};

/// A typographer's point, in millimetres.
pub const POINT: f64 = 25.4 / 72.0;

/// A map for a raster: its kind of coordinates, which way is up, and the names that it gives.
pub fn raster_map<'a>(header: &Header) -> Map<'a> {
    let (names, units) = (header.names(), header.units());
    let usual = match header.crs() {
        Some(_) => ["Easting", "Northing", "z"],
        None => ["x", "y", "z"],
    };
    let labels = [0, 1, 2].map(|axis| match (names[axis], units[axis]) {
        (name, Some(unit)) => Some(format!("{} ({unit})", name.unwrap_or(usual[axis]))),
        (name, None) => name.map(str::to_owned),
    });
    let mut map = named_map(
        labels.each_ref().map(Option::as_deref),
        header.is_geographic(),
    );
    if !header.is_geographic() && is_in_metres(header) {
        map = map.with_coordinates(Coordinates::Metres);
    }
    map.with_y_down(header.is_y_down())
}

/// Whether the file says so, or names a zone of UTM or a like system that has no other unit.
fn is_in_metres(header: &Header) -> bool {
    let code = header.crs().and_then(|crs| crs.epsg());
    matches!(
        header.units()[0],
        Some("m" | "metre" | "metres" | "meter" | "meters")
    ) || matches!(
        code,
        Some(2056 | 2154 | 3035 | 25828..=25838 | 26701..=26722 | 26901..=26923 | 27700 | 28992)
            | Some(32601..=32660 | 32701..=32760)
    )
}

/// A map whose x, y and values bear these names. Degrees need none: their ticks tell.
pub fn named_map<'a>([x, y, z]: [Option<&str>; 3], is_geographic: bool) -> Map<'a> {
    let map = Map::new().with_zlabel(z.unwrap_or_default());
    if is_geographic {
        return map.with_coordinates(Coordinates::Degrees);
    }
    map.with_xlabel(x.unwrap_or_default())
        .with_ylabel(y.unwrap_or_default())
}

/// The flags of every command that draws a map.
#[derive(Debug, Clone, Default, Args)]
#[command(next_help_heading = "Figure")]
pub struct FigureArgs {
    /// The title above the map, and in the file's metadata
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    title: Option<String>,

    /// The name of the x axis
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    xlabel: Option<String>,

    /// The name of the y axis
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    ylabel: Option<String>,

    /// The name of the values, on the colour bar or legend
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    zlabel: Option<String>,

    #[arg(long, value_name = "NAME", help = colormap_help())]
    colormap: Option<Colormap>,

    /// Put no labels along the lines
    #[arg(long, conflicts_with = "uphill_labels")]
    no_labels: bool,

    /// Turn labels so that higher ground is above them, as on a topographic map
    #[arg(long)]
    uphill_labels: bool,

    /// Add a scale bar
    #[arg(long)]
    scale_bar: bool,

    /// How the scales of the axes relate [default: true, unless the map would be a sliver]
    #[arg(long, value_name = "KIND")]
    aspect: Option<AspectArg>,

    /// The size of ordinary text in points [default: 7 in a column, 9 on A4]
    #[arg(long, value_name = "PT", value_parser = parse_text_size)]
    text_size: Option<f64>,

    /// Draw all the geometry and nothing else: no frame, text or gap
    #[arg(long)]
    bare: bool,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
enum AspectArg {
    /// One scale for both axes
    #[value(alias = "equal")]
    True,
    /// Fill the page, for axes in different units
    Free,
}

fn colormap_help() -> String {
    let names: Vec<_> = Colormap::names().collect();
    format!(
        "The colours: {}; NAME_r reverses one, and RRGGBB,RRGGBB,.. lists your own",
        names.join(", ")
    )
}

/// Reads the value of `--text-size`.
pub fn parse_text_size(text: &str) -> Result<f64, String> {
    let points = text
        .parse()
        .ok()
        .filter(|points| (5.0..=200.0).contains(points));
    points.ok_or_else(|| "give a number of points from 5 to 200".to_owned())
}

impl FigureArgs {
    /// The title, if the user gave one.
    pub fn title(&self) -> Option<&str> {
        self.title.as_deref()
    }

    /// Overrides the map's settings with those that the user gave.
    pub fn apply<'a>(&self, mut map: Map<'a>) -> Map<'a> {
        if let Some(title) = &self.title {
            map = map.with_title(title);
        }
        if let Some(label) = &self.xlabel {
            map = map.with_xlabel(label);
        }
        if let Some(label) = &self.ylabel {
            map = map.with_ylabel(label);
        }
        if let Some(label) = &self.zlabel {
            map = map.with_zlabel(label);
        }
        if let Some(colormap) = &self.colormap {
            map = map.with_colormap(colormap.clone());
        }
        if let Some(points) = self.text_size {
            map = map.with_text_size(points * POINT);
        }
        if let Some(aspect) = self.aspect {
            map = map.with_aspect(match aspect {
                AspectArg::True => Aspect::True,
                AspectArg::Free => Aspect::Free,
            });
        }
        let labels = match (self.no_labels, self.uphill_labels) {
            (true, _) => Labels::None,
            (_, true) => Labels::Uphill,
            _ => Labels::Upright,
        };
        map.with_labels(labels)
            .with_scale_bar(self.scale_bar)
            .with_bare(self.bare)
    }
}

/// The flags that only a map of contours has.
#[derive(Debug, Clone, Default, Args)]
#[command(next_help_heading = "Figure")]
pub struct ContourStyleArgs {
    /// Make every Nth level a heavier index contour; 0 makes none [default: round levels]
    #[arg(long, value_name = "N")]
    index_every: Option<usize>,

    /// Dash the levels below zero
    #[arg(long)]
    dash_negative: bool,

    /// Put no ticks on the lines around depressions
    #[arg(long)]
    no_depression_ticks: bool,

    /// Mark the heights of summits and pits
    #[arg(long)]
    pub spot_heights: bool,

    /// With --fill, draw the bands without their lines
    #[arg(long)]
    no_lines: bool,
}

impl ContourStyleArgs {
    /// The layer that shows `contours`, with their bands if `fill`.
    pub fn layer<'a>(&self, contours: &'a Contours, fill: bool) -> ContourLayer<'a> {
        let layer = ContourLayer::new(contours)
            .with_fill(fill)
            .with_lines(!(fill && self.no_lines))
            .with_dashed_negatives(self.dash_negative)
            .with_depression_ticks(!self.no_depression_ticks);
        match self.index_every {
            Some(levels) => layer.with_index_every(levels),
            None => layer,
        }
    }
}

//! What the name of some values says of their kind.

use super::names::Name;
use super::vocabulary::{Role, has};
use super::words::words;
use crate::text;

/// Words for the lie of the land that are no names of a coordinate.
const TERRAIN: &str = "topo topography topographic orog orography terrain relief dem dtm dsm \
    hgt elv gelande navd ngvd aod ahd asl amsl masl msnm";

/// Those of the words for a height that count downward.
const DEPTHS: &str = "depth depths deptho tiefe profondeur profundidad profundidade profondita \
    diepte djup dybde syvyys glebokosc hloubka derinlik глубина 深度 水深 수심 sounding soundings";

/// Words for the sea floor, which is counted either way.
const SEA_FLOOR: &str = "bathymetry bathymetric bathy bathymetrie batimetria";

/// Words that make a height or depth that of something other than the ground, or no height at all.
const NOT_GROUND: &str = "geopotential geopot pressure isobaric hpa wave waves swell tide tidal \
    snow rain rainfall precipitation runoff optical cloud layer mixing tropopause freezing \
    thermocline secchi canopy tree vegetation plant building solar sun angle slope aspect \
    roughness geoid dynamic anomaly change difference diff error uncertainty std count mask";

/// What software calls values that have no name.
const BLANKS: &str = "z zs zz zi band layer value values val data grid array arr raster var \
    variable unknown undefined gray grey gdal number";

const LENGTHS: &str = "m cm dm km ft usft yd fathoms";

/// What the name and the unit of some values say that they are.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ValueName {
    /// Heights of the ground: `elevation`, `Höhe`, `topo`, or any name in `m a.s.l.`.
    Height,
    /// Depths or bathymetry, whichever sign they have.
    Depth,
    /// Lengths of no stated kind: `z (m)`.
    Length,
    /// Nothing: `z`, `Band1`, or no name at all.
    Blank,
    /// Something else, such as `temperature` or `wave height`.
    Other,
}

impl ValueName {
    /// Reads a name in any of the languages that names of columns may be in.
    pub fn of(name: &str, unit: Option<&str>) -> Self {
        let parsed = Name::new(name);
        let unit = unit.or(parsed.unit.as_deref());
        let unit = unit.filter(|unit| !["", "1", "-", "unknown", "none"].contains(unit));
        let all = words(&format!("{name} {}", unit.unwrap_or_default()).replace('.', ""));
        let mentions = |list: &str| all.iter().any(|word| has(list, word));
        // `m above sea level` is a length too, and `m s-1` is not.
        let is_length = unit.map(|unit| {
            let is_known = |unit| text::unit(unit).is_some_and(|it| has(LENGTHS, it));
            let (first, rest) = unit.split_once([' ', '_']).unwrap_or((unit, ""));
            let is_datum = !rest.contains(['-', '/', '^', '*']) && text::unit(rest).is_none();
            is_known(unit) || is_known(first) && is_datum || has(TERRAIN, &unit.to_lowercase())
        });
        let is_blank = |word: &String| {
            let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
            stem.is_empty() || has(BLANKS, stem) || has(LENGTHS, word)
        };
        let is_sea_level = all.windows(3).any(|it| it == ["sea", "surface", "height"]);
        // `level` and `h` stand for too much else, unless they are lengths.
        let is_height = parsed.says(Role::Height)
            && (parsed.is_surely(Role::Height) || is_length.is_some() || !mentions("level h"));
        let is_unnamed = parsed.words.iter().all(is_blank);
        match is_length {
            Some(false) => Self::Other,
            _ if !is_unnamed && (mentions(NOT_GROUND) || is_sea_level) => Self::Other,
            _ if mentions(DEPTHS) || mentions(SEA_FLOOR) => Self::Depth,
            _ if is_height || mentions(TERRAIN) => Self::Height,
            _ if !is_unnamed => Self::Other,
            Some(true) => Self::Length,
            None => Self::Blank,
        }
    }
}

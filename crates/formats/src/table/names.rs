//! What the name of a column says about its contents.

/// The meaning of a column. Where a table has several pairs of coordinates, the first listed wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    X,
    Y,
    Easting,
    Northing,
    Longitude,
    Latitude,
    Z,
    /// A height or depth by any other name than z.
    Height,
    /// A serial number or label.
    Identity,
}

pub(super) const COORDINATE_PAIRS: [[Role; 2]; 3] = [
    [Role::X, Role::Y],
    [Role::Easting, Role::Northing],
    [Role::Longitude, Role::Latitude],
];

const UNITS: &[&str] = &[
    "m", "mm", "cm", "km", "ft", "feet", "foot", "usft", "in", "metre", "metres", "meter",
    "meters", "deg", "degree", "degrees", "dd", "masl", "unit", "units", "kg", "g", "s", "ppm",
];

/// Words that go with a coordinate's name and do not change its meaning.
const FILLERS: &[&str] = &[
    "coord",
    "coords",
    "coordinate",
    "koordinate",
    "pos",
    "position",
    "point",
    "utm",
    "wgs84",
    "decimal",
    "gps",
];

pub(super) fn role(name: &str) -> Option<Role> {
    let name = without_unit(name).to_lowercase();
    let words: Vec<_> = name
        .split(|c: char| !c.is_alphanumeric())
        .filter(|w| !w.is_empty())
        .collect();
    let is_filler = |word: &&str| UNITS.contains(word) || FILLERS.contains(word);
    let telling: Vec<_> = words
        .iter()
        .copied()
        .filter(|word| !is_filler(word))
        .collect();
    match (&words[..], &telling[..]) {
        ([word], _) | (_, [word]) => role_of_word(word),
        ([.., "id" | "no" | "nr" | "number" | "name"] | ["unnamed", _], _) => Some(Role::Identity),
        _ => None,
    }
}

fn role_of_word(word: &str) -> Option<Role> {
    Some(match word {
        "x" | "xcoord" | "xpos" | "posx" | "utmx" => Role::X,
        "y" | "ycoord" | "ypos" | "posy" | "utmy" => Role::Y,
        "e" | "east" | "easting" | "eastings" | "rechtswert" | "ost" => Role::Easting,
        "n" | "north" | "northing" | "northings" | "hochwert" | "nord" => Role::Northing,
        "lon" | "long" | "lng" | "longitude" | "longitud" | "decimallongitude" | "долгота" => {
            Role::Longitude
        }
        "lat" | "latitude" | "latitud" | "decimallatitude" | "широта" => Role::Latitude,
        "z" | "zcoord" | "zpos" | "posz" => Role::Z,
        "h" | "el" | "ele" | "elev" | "elevation" | "height" | "alt" | "altitude" | "depth"
        | "rl" | "level" | "höhe" | "hoehe" | "cota" | "высота" => Role::Height,
        "id" | "fid" | "oid" | "objectid" | "index" | "idx" | "no" | "nr" | "num" | "number"
        | "pt" | "pnt" | "point" | "pointid" | "punkt" | "node" | "element" | "station"
        | "site" | "name" | "label" => Role::Identity,
        _ => return None,
    })
}

/// The columns of x and y, if the names tell.
pub(super) fn coordinates(roles: &[Option<Role>]) -> Option<[usize; 2]> {
    let find = |wanted| roles.iter().position(|&role| role == Some(wanted));
    COORDINATE_PAIRS
        .iter()
        .find_map(|&[x, y]| Some([find(x)?, find(y)?]))
}

/// A name without a unit in brackets after it.
pub(super) fn without_unit(name: &str) -> &str {
    name.split(['(', '[']).next().unwrap_or(name).trim()
}

pub(super) fn is_unit(field: &str) -> bool {
    field.starts_with(['(', '[', '°', '%', 'µ'])
        || field.contains('/')
        || field.bytes().all(|byte| matches!(byte, b'-' | b'=' | b':'))
        || UNITS.iter().any(|unit| field.eq_ignore_ascii_case(unit))
}

/// Whether a row that starts with this word sums up the others.
pub(super) fn is_summary(field: &str) -> bool {
    const WORDS: [&str; 13] = [
        "total",
        "totals",
        "grand total",
        "subtotal",
        "sum",
        "summe",
        "gesamt",
        "somme",
        "totale",
        "mean",
        "average",
        "moyenne",
        "mittelwert",
    ];
    let field = field.trim_end_matches(':');
    WORDS.iter().any(|word| field.eq_ignore_ascii_case(word))
}

/// Whether these are names that a program made up, such as V1, V2, V3.
pub(super) fn are_serial<'a>(names: impl Iterator<Item = &'a str>) -> bool {
    let mut stems = names.map(|name| (name, name.trim_end_matches(|c: char| c.is_ascii_digit())));
    let Some((_, first)) = stems.next() else {
        return false;
    };
    stems.all(|(name, stem)| stem == first && stem != name)
}

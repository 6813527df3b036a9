//! The projections that are supported, and what each dialect calls them and their parameters.

/// What a parameter does, whatever its name.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Latitude,
    Longitude,
    Scale,
    Easting,
    Northing,
    Parallel,
    SecondParallel,
    Azimuth,
    /// The turn of an oblique Mercator's grid, or a rotated grid's longitude of the true pole.
    Turn,
    Height,
}

use Role::*;

impl Role {
    pub(super) const ALL: [Self; 10] = [
        Latitude,
        Longitude,
        Scale,
        Easting,
        Northing,
        Parallel,
        SecondParallel,
        Azimuth,
        Turn,
        Height,
    ];

    pub(super) fn is_length(self) -> bool {
        matches!(self, Easting | Northing | Height)
    }

    /// The value that changes nothing.
    pub(super) fn neutral(self) -> f64 {
        f64::from(u8::from(self == Scale))
    }

    /// The role of a parameter of well-known text.
    pub(super) fn named(name: &str) -> Option<Self> {
        let mut all = METHODS.iter().flat_map(|method| method.parameters);
        let known = all.find(|it| is_spelt(it.wkt1, name) || is_spelt(it.name, name));
        known
            .map(|it| it.role)
            .or_else(|| match plain(name).as_str() {
                "longitudeoforigin" => Some(Longitude),
                "azimuthatprojectioncentre" | "azimuthofcenterline" => Some(Azimuth),
                "scalefactoratprojectioncentre" => Some(Scale),
                "xyplanerotation" => Some(Turn),
                _ => None,
            })
    }
}

/// A name without its case, spaces and punctuation, in which dialects differ.
pub(super) fn plain(name: &str) -> String {
    let letters = name.chars().filter(char::is_ascii_alphanumeric);
    letters.map(|letter| letter.to_ascii_lowercase()).collect()
}

/// Whether two names are one when they are made [`plain`].
pub(super) fn is_spelt(a: &str, b: &str) -> bool {
    let [a, b] = [a, b].map(|name| {
        let letters = name.bytes().filter(u8::is_ascii_alphanumeric);
        letters.map(|letter| letter.to_ascii_lowercase())
    });
    a.eq(b)
}

#[derive(Debug)]
pub(super) struct Parameter {
    pub(super) role: Role,
    /// In EPSG's dataset and WKT 2.
    pub(super) name: &'static str,
    pub(super) wkt1: &'static str,
    pub(super) proj: &'static str,
}

#[derive(Debug)]
pub(super) struct Method {
    /// In this crate. PROJ's name is the part before any hyphen.
    pub(super) key: &'static str,
    /// In EPSG's dataset and WKT 2.
    pub(super) name: &'static str,
    /// In GDAL's WKT 1, or after an asterisk in ESRI's where GDAL has none.
    pub(super) wkt1: &'static str,
    pub(super) parameters: &'static [Parameter],
}

impl Method {
    pub(super) fn of(key: &str) -> Option<&'static Self> {
        METHODS.iter().find(|method| method.key == key)
    }

    /// The method of this name in any dialect, or the first of those that share the name.
    pub(super) fn named(name: &str) -> Option<&'static Self> {
        let name = plain(name);
        let is_it = |it: &&Self| is_spelt(it.name, &name) || is_spelt(it.wkt1, &name);
        let alias = || Self::of(ALIASES.iter().find(|alias| alias.0 == name)?.1);
        (METHODS.iter().find(is_it).or_else(alias)).filter(|_| !name.is_empty())
    }

    pub(super) fn takes(&self, role: Role) -> bool {
        self.parameters.iter().any(|it| it.role == role)
    }
}

const fn parameter(role: Role, [name, wkt1, proj]: [&'static str; 3]) -> Parameter {
    Parameter {
        role,
        name,
        wkt1,
        proj,
    }
}

const fn method([key, name, wkt1]: [&'static str; 3], parameters: &'static [Parameter]) -> Method {
    Method {
        key,
        name,
        wkt1,
        parameters,
    }
}

use parameters::*;

#[rustfmt::skip]
mod parameters {
    use super::Role::*;
    use super::{Parameter, parameter};

    pub(super) const LAT: Parameter = parameter(Latitude, ["Latitude of natural origin", "latitude_of_origin", "lat_0"]);
    pub(super) const LON: Parameter = parameter(Longitude, ["Longitude of natural origin", "central_meridian", "lon_0"]);
    pub(super) const K: Parameter = parameter(Scale, ["Scale factor at natural origin", "scale_factor", "k_0"]);
    pub(super) const X: Parameter = parameter(Easting, ["False easting", "false_easting", "x_0"]);
    pub(super) const Y: Parameter = parameter(Northing, ["False northing", "false_northing", "y_0"]);
    pub(super) const FIRST: Parameter = parameter(Parallel, ["Latitude of 1st standard parallel", "standard_parallel_1", "lat_1"]);
    pub(super) const SECOND: Parameter = parameter(SecondParallel, ["Latitude of 2nd standard parallel", "standard_parallel_2", "lat_2"]);
    pub(super) const TRUE: Parameter = Parameter { proj: "lat_ts", ..FIRST };
    pub(super) const MID_LAT: Parameter = Parameter { wkt1: "latitude_of_center", ..LAT };
    pub(super) const MID_LON: Parameter = Parameter { wkt1: "longitude_of_center", ..LON };
    pub(super) const CONE_LAT: Parameter = Parameter { name: "Latitude of false origin", ..LAT };
    pub(super) const CONE_LON: Parameter = Parameter { name: "Longitude of false origin", ..LON };
    pub(super) const CONE_X: Parameter = Parameter { name: "Easting at false origin", ..X };
    pub(super) const CONE_Y: Parameter = Parameter { name: "Northing at false origin", ..Y };
    pub(super) const CENTRE_LAT: Parameter = Parameter { name: "Latitude of projection centre", ..MID_LAT };
    pub(super) const CENTRE_LON: Parameter = parameter(Longitude, ["Longitude of projection centre", "longitude_of_center", "lonc"]);
    pub(super) const AZIMUTH: Parameter = parameter(Azimuth, ["Azimuth of initial line", "azimuth", "alpha"]);
    pub(super) const SKEW: Parameter = parameter(Turn, ["Angle from Rectified to Skew Grid", "rectified_grid_angle", "gamma"]);
    pub(super) const LINE_K: Parameter = Parameter { name: "Scale factor on initial line", ..K };
    pub(super) const SATELLITE: Parameter = parameter(Height, ["Satellite Height", "satellite_height", "h"]);

    pub(super) const SCALED: &[Parameter] = &[LAT, LON, K, X, Y];
    pub(super) const CENTRED: &[Parameter] = &[MID_LAT, MID_LON, X, Y];
    pub(super) const CONE: &[Parameter] = &[
        Parameter { wkt1: MID_LAT.wkt1, ..CONE_LAT }, Parameter { wkt1: MID_LON.wkt1, ..CONE_LON }, FIRST, SECOND, CONE_X, CONE_Y,
    ];
    pub(super) const KROVAK: &[Parameter] = &[
        CENTRE_LAT,
        Parameter { name: "Longitude of origin", ..MID_LON },
        Parameter { name: "Co-latitude of cone axis", ..AZIMUTH },
        parameter(Parallel, ["Latitude of pseudo standard parallel", "pseudo_standard_parallel_1", "lat_ts"]),
        Parameter { name: "Scale factor on pseudo standard parallel", ..K },
        X, Y,
    ];
}

#[rustfmt::skip]
const METHODS: &[Method] = &[
    method(["tmerc", "Transverse Mercator", "Transverse_Mercator"], SCALED),
    method(["tmerc-south", "Transverse Mercator (South Orientated)", "Transverse_Mercator_South_Orientated"], SCALED),
    method(["lcc", "Lambert Conic Conformal (2SP)", "Lambert_Conformal_Conic_2SP"], &[CONE_LAT, CONE_LON, FIRST, SECOND, CONE_X, CONE_Y]),
    method(["lcc-1", "Lambert Conic Conformal (1SP)", "Lambert_Conformal_Conic_1SP"], SCALED),
    method(["lcc-scaled", "Lambert Conic Conformal (2SP Michigan)", "*Lambert_Conformal_Conic"],
        &[CONE_LAT, CONE_LON, FIRST, SECOND, CONE_X, CONE_Y, Parameter { name: "Ellipsoid scaling factor", ..K }]),
    method(["aea", "Albers Equal Area", "Albers_Conic_Equal_Area"], CONE),
    method(["eqdc", "Equidistant Conic", "Equidistant_Conic"], &[MID_LAT, MID_LON, FIRST, SECOND, X, Y]),
    method(["cass", "Cassini-Soldner", "Cassini_Soldner"], &[LAT, LON, X, Y]),
    method(["poly", "American Polyconic", "Polyconic"], &[LAT, LON, X, Y]),
    method(["omerc-natural", "Hotine Oblique Mercator (variant A)", "Hotine_Oblique_Mercator"], &[CENTRE_LAT, CENTRE_LON, AZIMUTH, SKEW, LINE_K, X, Y]),
    method(["omerc", "Hotine Oblique Mercator (variant B)", "Hotine_Oblique_Mercator_Azimuth_Center"], &[
        CENTRE_LAT, CENTRE_LON, AZIMUTH, SKEW, LINE_K,
        Parameter { name: "Easting at projection centre", ..X }, Parameter { name: "Northing at projection centre", ..Y },
    ]),
    method(["krovak", "Krovak (North Orientated)", "Krovak"], KROVAK),
    method(["krovak-south", "Krovak", "Krovak"], KROVAK),
    method(["stere", "Stereographic", "Stereographic"], SCALED),
    method(["stere-polar", "Polar Stereographic (variant A)", "Polar_Stereographic"], SCALED),
    method(["stere-parallel", "Polar Stereographic (variant B)", "Polar_Stereographic"], &[
        parameter(Parallel, ["Latitude of standard parallel", "latitude_of_origin", "lat_ts"]),
        Parameter { name: "Longitude of origin", ..LON }, X, Y,
    ]),
    method(["sterea", "Oblique Stereographic", "Oblique_Stereographic"], SCALED),
    method(["laea", "Lambert Azimuthal Equal Area", "Lambert_Azimuthal_Equal_Area"], CENTRED),
    method(["laea-sphere", "Lambert Azimuthal Equal Area (Spherical)", ""], CENTRED),
    method(["aeqd", "Azimuthal Equidistant", "Azimuthal_Equidistant"], CENTRED),
    method(["ortho", "Orthographic", "Orthographic"], &[LAT, LON, X, Y]),
    method(["gnom", "Gnomonic", "Gnomonic"], &[LAT, LON, X, Y]),
    method(["nsper", "Vertical Perspective", "*Vertical_Near_Side_Perspective"], &[
        Parameter { name: "Latitude of topocentric origin", ..MID_LAT }, Parameter { name: "Longitude of topocentric origin", ..MID_LON },
        parameter(Height, ["Viewpoint height", "height", "h"]), X, Y,
    ]),
    method(["geos", "Geostationary Satellite (Sweep Y)", "Geostationary_Satellite"], &[LON, SATELLITE, X, Y]),
    method(["geos-x", "Geostationary Satellite (Sweep X)", ""], &[LON, SATELLITE, X, Y]),
    method(["merc", "Mercator (variant A)", "Mercator_1SP"], SCALED),
    method(["merc-parallel", "Mercator (variant B)", "Mercator_2SP"], &[TRUE, LON, X, Y]),
    method(["webmerc", "Popular Visualisation Pseudo Mercator", "Mercator_1SP"], &[LAT, LON, X, Y]),
    method(["eqc", "Equidistant Cylindrical", "Equirectangular"], &[TRUE, LAT, LON, X, Y]),
    method(["cea", "Lambert Cylindrical Equal Area", "Cylindrical_Equal_Area"], &[TRUE, LON, X, Y]),
    method(["mill", "Miller Cylindrical", "Miller_Cylindrical"], &[MID_LON, X, Y]),
    method(["sinu", "Sinusoidal", "Sinusoidal"], &[MID_LON, X, Y]),
    method(["robin", "Robinson", "Robinson"], &[MID_LON, X, Y]),
    method(["moll", "Mollweide", "Mollweide"], &[LON, X, Y]),
    method(["eqearth", "Equal Earth", "*Equal_Earth"], &[LON, X, Y]),
    method(["ob_tran", "Pole rotation (netCDF CF convention)", ""], &[
        parameter(Latitude, ["Grid north pole latitude (netCDF CF convention)", "o_lat_p", "o_lat_p"]),
        parameter(Longitude, ["Grid north pole longitude (netCDF CF convention)", "lon_0", "lon_0"]),
        parameter(Turn, ["North pole grid longitude (netCDF CF convention)", "o_lon_p", "o_lon_p"]),
    ]),
];

/// ESRI's names, and EPSG's earlier ones.
const ALIASES: &[(&str, &str)] = &[
    ("gausskruger", "tmerc"),
    ("transversemercator3d", "tmerc"),
    ("transversemercatorcomplex", "tmerc"),
    ("albers", "aea"),
    ("cassini", "cass"),
    ("hotineobliquemercatorazimuthnaturalorigin", "omerc-natural"),
    ("rectifiedskeworthomorphicnaturalorigin", "omerc-natural"),
    ("rectifiedskeworthomorphiccenter", "omerc"),
    ("obliquemercator", "omerc"),
    ("stereographicnorthpole", "stere-parallel"),
    ("stereographicsouthpole", "stere-parallel"),
    ("doublestereographic", "sterea"),
    ("modifiedazimuthalequidistant", "aeqd"),
    ("mercator", "merc-parallel"),
    ("mercatorauxiliarysphere", "webmerc"),
    ("mercator1spspherical", "webmerc"),
    ("platecarree", "eqc"),
    ("equidistantcylindricalspherical", "eqc"),
    ("behrmann", "cea"),
];

//! Which way a coordinate or a dimension runs: by CF's attributes, or else by its name.

use super::variable::Variable;
use crate::Measure;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    X,
    Y,
    Vertical,
    Time,
    /// It counts cases, such as the members of an ensemble.
    Case,
}

/// Usual names and standard names, in lower case. A `*` stands for any start or end.
const NAMES: [(Role, &str); 5] = [
    (
        Role::X,
        "x xc nx x_rho rlon easting west_east* xi_rho xi_u xi_v xi_psi projection_x_* grid_longitude",
    ),
    (
        Role::Y,
        "y yc ny y_rho rlat northing south_north* eta_rho eta_u eta_v eta_psi projection_y_* grid_latitude",
    ),
    (
        Role::Time,
        "t time* *_time date dates datetime day days dayofyear doy hour week month months season \
         year years step leadtime reftime xtime juld forecast_period",
    ),
    (
        Role::Vertical,
        "z nz zlev z_* lev *_lev ilev plev* lvl level* *_level *_levels layer* *_layers* depth* \
         *_depth height* alt altitude pres pressure air_pressure isobaric* lv_* sigma s_rho s_w \
         bottom_top* st_ocean model_level_number *_sigma_coordinate *_pressure_coordinate ocean_s_*",
    ),
    (
        Role::Case,
        "member* ens ensemble* realization number expver band bands channel model scenario \
         quantile percentile bnds nv",
    ),
];

/// The words that mark a longitude and a latitude in a name such as `nav_lon` or `XLAT_U`.
const GEOGRAPHIC_WORDS: [&str; 2] = [
    "lon lons longitude longitudes xlon xlong tlon tlong ulon ulong geolon gridlon clon loncell \
     glamt glamu glamv glamf",
    "lat lats latitude latitudes xlat tlat ulat geolat gridlat clat latcell \
     gphit gphiu gphiv gphif",
];

const PRESSURE_UNITS: &str = "pa hpa kpa bar mb mbar millibar millibars dbar decibar decibars";

fn is_among(word: &str, patterns: &str) -> bool {
    patterns.split_whitespace().any(|pattern| {
        let core = pattern.trim_matches('*');
        match (pattern.starts_with('*'), pattern.ends_with('*')) {
            (true, true) => word.contains(core),
            (true, false) => word.ends_with(core),
            (false, true) => word.starts_with(core),
            (false, false) => word == core,
        }
    })
}

fn geographic_name(name: &str) -> Option<usize> {
    let name = name.to_ascii_lowercase();
    let words = || name.split(|c: char| !c.is_ascii_alphabetic());
    let by_word = (GEOGRAPHIC_WORDS.iter()).position(|known| words().any(|w| is_among(w, known)));
    by_word.or((name == "long").then_some(0))
}

impl Role {
    pub(super) const MAP: [Self; 2] = [Self::X, Self::Y];

    pub(super) fn of_name(name: &str) -> Option<Self> {
        Self::of_usual_name(name).or_else(|| Some(Self::MAP[geographic_name(name)?]))
    }

    fn of_usual_name(name: &str) -> Option<Self> {
        let lower = name.to_ascii_lowercase();
        let usual = NAMES.iter().find(|(_, names)| is_among(&lower, names));
        usual.map(|(role, _)| *role)
    }

    pub(super) fn is_horizontal(self) -> bool {
        Self::MAP.contains(&self)
    }
}

impl Variable {
    /// 0 for a longitude and 1 for a latitude, on the true globe and not a rotated one.
    pub(super) fn geographic_axis(&self) -> Option<usize> {
        let (units, standard) = (self.lower("units"), self.lower("standard_name"));
        let direction = units
            .strip_prefix("degree")
            .map(|rest| rest.trim_start_matches(['s', '_', ' ', '-']));
        let is_angle = self.units().is_none() || is_among(&units, "deg* *degree* °* radian*");
        match (direction, standard.as_str()) {
            (_, "grid_longitude" | "grid_latitude") => None,
            (Some("east" | "e"), _) | (_, "longitude") => Some(0),
            (Some("north" | "n"), _) | (_, "latitude") => Some(1),
            _ if is_angle => geographic_name(self.name()),
            _ => None,
        }
    }

    /// What it measures as a coordinate. By CF's rule a pressure needs no `positive` attribute.
    pub(super) fn measure(&self) -> Option<Measure> {
        const DOWNWARD: &str = "depth air_pressure sea_water_pressure* atmosphere_sigma_* \
            atmosphere_hybrid_sigma_*";
        let is_level = is_among(&self.lower("units"), PRESSURE_UNITS)
            || is_among(&self.lower("standard_name"), DOWNWARD);
        match (
            self.geographic_axis(),
            self.clock(),
            self.lower("positive").as_str(),
        ) {
            (Some(axis), ..) => Some([Measure::Longitude, Measure::Latitude][axis]),
            (_, Some(clock), _) => Some(Measure::Time(clock)),
            (.., "up") => Some(Measure::Upward),
            (.., positive) => (positive == "down" || is_level).then_some(Measure::Downward),
        }
    }

    /// Whether it is a longitude or latitude in radians, as unstructured models write them.
    pub(super) fn is_in_radians(&self) -> bool {
        self.lower("units").starts_with("radian") && self.geographic_axis().is_some()
    }

    /// Whether its name or its standard name is one for that role.
    pub(super) fn is_named_for(&self, role: Option<Role>) -> bool {
        Role::of_name(self.name()) == role || Role::of_name(&self.lower("standard_name")) == role
    }

    /// Which way it runs, if it is taken for a coordinate.
    pub(super) fn role(&self) -> Option<Role> {
        if let Some(axis) = self.geographic_axis() {
            return Some(Role::MAP[axis]);
        }
        let units = self.lower("units");
        // Ferret and others call any first axis X, so what the numbers are comes before that.
        if units.contains(" since ") || self.clock().is_some() {
            return Some(Role::Time);
        }
        if is_among(&self.lower("positive"), "up down") {
            return Some(Role::Vertical);
        }
        let stated = ["axis", "cartesian_axis", "standard_name"];
        // Without an angle for its unit, `lat_heat` is no latitude.
        let by_name = |name: &str| match self.is_coordinate() {
            true => Role::of_name(name),
            false => Role::of_usual_name(name),
        };
        (stated.iter().find_map(|name| by_name(&self.text(name)?)))
            .or_else(|| is_among(&units, PRESSURE_UNITS).then_some(Role::Vertical))
            .or_else(|| by_name(self.name()))
    }
}

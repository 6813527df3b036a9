//! The coordinate system in a variable's grid mapping.

use epure_globe::{Error, System};
use netcdf_reader::NcAttrValue;

use super::file::File;
use super::variable::Variable;
use crate::note::{Mention, Note};
use crate::raster::Header;
use crate::{Crs, phrase, text};

/// Attributes that give the whole system, and go before CF's parameters.
const WHOLE: [&str; 6] = [
    "crs_wkt",
    "spatial_ref",
    "esri_pe_string",
    "epsg_code",
    "EPSG_code",
    "epsg",
];
/// These go after them.
const PROJ: [&str; 5] = [
    "proj4",
    "proj4text",
    "proj4string",
    "proj4_string",
    "proj4_params",
];
const FIGURE: [&str; 4] = [
    "earth_radius",
    "semi_major_axis",
    "reference_ellipsoid_name",
    "horizontal_datum_name",
];

/// Gives the header the system in which `x` and its fellow axis are.
pub(super) fn name_system(file: &File<'_>, variable: &Variable, x: &Variable, header: &mut Header) {
    let Some(mapping) = find(file, variable, x) else {
        return;
    };
    match stated(mapping, x, header).and_then(|crs| suited(crs, x, header.geographic)) {
        Ok(crs) => header.crs = crs,
        Err(error) => header.unnamed_crs = (!header.geographic).then(|| error.to_string()),
    }
}

fn find<'a>(file: &'a File<'_>, variable: &Variable, x: &Variable) -> Option<&'a Variable> {
    let all = file.around(variable);
    let named = |name: &str| {
        all.iter()
            .copied()
            .find(|it| Some(it.name()) == name.rsplit('/').next())
    };
    let Some(list) = variable.text("grid_mapping") else {
        // xarray loses the attribute in arithmetic, but still lists the mapping as a coordinate.
        let listed = variable.listed("coordinates");
        let is_mapping = |it: &&Variable| {
            it.text("crs_wkt")
                .or(it.text("grid_mapping_name"))
                .is_some()
        };
        return listed
            .iter()
            .filter_map(|name| named(name))
            .find(is_mapping);
    };
    // The extended form is "first: x y second: lat lon".
    let list = list.replace(':', ": ");
    let words = Vec::from_iter(list.split_whitespace());
    let end = words.iter().position(|word| *word == x.name()).unwrap_or(0);
    let own = words[..end].iter().rev().find(|word| word.ends_with(':'));
    named(own.or(words.first())?.trim_end_matches(':'))
}

/// An attribute as text. Numbers of single precision get the digits that were typed.
fn attribute(mapping: &Variable, name: &str) -> Option<String> {
    mapping.text(name).or_else(|| {
        let is_single = matches!(mapping.attribute(name)?, NcAttrValue::Floats(_));
        let spell = |it: f64| {
            if is_single {
                (it as f32).to_string()
            } else {
                it.to_string()
            }
        };
        Some(Vec::from_iter(mapping.numbers(name).into_iter().map(spell)).join(" "))
            .filter(|it| !it.is_empty())
    })
}

fn stated(mapping: &Variable, x: &Variable, header: &mut Header) -> Result<Crs, Error> {
    let parsed = |name: &&str| Crs::from_definition(&attribute(mapping, name)?).ok();
    if let Some(crs) = WHOLE.iter().find_map(parsed) {
        return Ok(crs);
    }
    let height = mapping.number("perspective_point_height");
    let unit = metres_per_unit(x, height).unwrap_or(1.0);
    let own = System::from_grid_mapping(|name| attribute(mapping, name), unit);
    let has_figure = FIGURE.iter().any(|name| mapping.attribute(name).is_some());
    match (own, PROJ.iter().find_map(parsed)) {
        (Ok(system), _) if has_figure => Ok(system.into()),
        (_, Some(crs)) => Ok(crs),
        (Ok(system), None) if !system.is_geographic() && !header.geographic => {
            let note = Note::new(
                "assumed-datum",
                "its grid mapping names no ellipsoid, so WGS 84 is taken",
            );
            header
                .notes
                .push(note.with_remedy(phrase!["if it is another, give ", Mention::Option("crs")]));
            Ok(system.into())
        }
        (own, None) => own.map(Crs::from),
    }
}

/// A satellite's scanning angles become lengths at its `height`.
fn metres_per_unit(x: &Variable, height: Option<f64>) -> Option<f64> {
    match plain_unit(&x.units().unwrap_or_else(|| "m".into())).as_str() {
        "m" => Some(1.0),
        "km" => Some(1000.0),
        "ft" | "international_foot" | "international_feet" => Some(0.3048),
        "us_survey_foot" | "us_survey_feet" | "us survey foot" => Some(1200.0 / 3937.0),
        "rad" | "radian" => height,
        "urad" | "microradian" => height.map(|height| height * 1e-6),
        other => text::number(
            other
                .strip_suffix("metre")
                .or(other.strip_suffix("meter"))?
                .trim(),
        ),
    }
}

/// The system as the axes need it, which `are_degrees` if they are true longitudes and latitudes.
fn suited(crs: Crs, x: &Variable, are_degrees: bool) -> Result<Option<Crs>, Error> {
    let system = crs.system().ok();
    let unit = x.units().map(|it| plain_unit(&it));
    let misfit = || {
        let unit = text::printable(unit.as_deref().unwrap_or_default());
        Error::Invalid(format!("its grid mapping does not suit axes in {unit}"))
    };
    // The true longitudes of a rotated grid cannot lie along one side of it.
    let is_rotated = system.as_ref().is_some_and(System::is_rotated);
    if are_degrees && (!crs.is_geographic() || is_rotated && !x.is_coordinate()) {
        let datum = system
            .map(|it| it.geographic())
            .filter(|it| it.code().is_some());
        return Ok(datum.map(Crs::from));
    }
    if crs.is_geographic() {
        let fits = are_degrees || unit.as_ref().is_none_or(|it| it == "degree");
        return fits.then_some(Some(crs)).ok_or_else(misfit);
    }
    let height = system.as_ref().and_then(|it| it.parameter("h"));
    match (metres_per_unit(x, height), system) {
        // Files are careless of which foot they mean, and call any length metres.
        (Some(0.3..=1.0), _) => Ok(Some(crs)),
        (Some(metres), Some(system)) => Ok(Some(system.with_unit(metres)?.into())),
        (None, _) if unit.as_deref() != Some("degree") && mentions(&crs, x) => Ok(Some(crs)),
        _ => Err(misfit()),
    }
}

/// Whether the system's text has the axis's unit, as where both come from GDAL.
fn mentions(crs: &Crs, x: &Variable) -> bool {
    let unit = format!("unit[\"{}\"", x.lower("units"));
    crs.wkt()
        .is_some_and(|wkt| wkt.to_lowercase().contains(&unit))
}

/// One spelling for each of the units that have many.
pub(super) fn plain_unit(units: &str) -> String {
    let units = units.to_lowercase().replace("metre", "meter");
    match units.trim_end_matches('s') {
        "meter" => "m".into(),
        "kilometer" => "km".into(),
        "feet" | "foot" => "ft".into(),
        angle if angle.starts_with("deg") => "degree".into(),
        _ => units,
    }
}

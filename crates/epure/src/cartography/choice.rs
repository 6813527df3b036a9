//! The projection that the options ask for, and what is to be said of it.

use epure_dataset::Axes;
use epure_formats::note::rounded;
use epure_formats::phrase;
use epure_globe::geo_types::Rect;
use epure_globe::{Atlas, Family, Projection, System};

use crate::{Error, Mention, Note, Options, options};

/// On a map that is fewer times as wide as their accuracy, coasts are visibly out of place.
const CLOSEST: f64 = 100.0;

pub(super) fn first_set(options: &Options) -> Option<&'static str> {
    let names = ["projection", "coastlines", "borders"];
    names.into_iter().find(|name| options.get(name).is_some())
}

/// Whether a system's `unit` is near enough to its length on the `ground` to pass for it, as a
/// survey grid's does.
pub(super) fn is_true_length(unit: f64, ground: f64) -> bool {
    (ground / unit - 1.0).abs() < 0.01
}

/// The map of a system, if at the middle of `bounds` a scale bar in its own unit would mislead.
pub(super) fn stretched(system: &System, bounds: Rect) -> Option<Projection> {
    if *system == system.geographic() {
        return None;
    }
    let projection = Projection::of(system);
    let metres = projection.metres_per_unit_at(bounds.center())?;
    let is_true = system
        .metres_per_unit()
        .is_some_and(|unit| is_true_length(unit, metres));
    (!is_true).then_some(projection)
}

/// The data's system, which an `option` needs.
pub(super) fn system_of(axes: &Axes, option: &'static str) -> Result<System, Error> {
    let option = Mention::Option(option);
    match axes.system() {
        Some(system) => system.map_err(|error| {
            Error::data(phrase![option, format!(" cannot place this data: {error}")])
        }),
        None if axes.measures().iter().any(Option::is_some) && !axes.are_alike() => {
            Err(Error::data(phrase![
                option,
                " is for maps, and these axes are those of a section or a series"
            ]))
        }
        None => {
            let problem = phrase![option, " needs to know where on the Earth the data lies"];
            let (crs, degrees) = (Mention::Option("crs"), Mention::setting("crs", "EPSG:4326"));
            let remedy = phrase![
                "name its system with ",
                crs,
                ": ",
                degrees,
                " for longitude and latitude"
            ];
            Err(Error::data(problem).with_remedy(remedy))
        }
    }
}

pub(crate) fn is_globe(asked: Option<&options::Projection>) -> bool {
    matches!(
        asked,
        Some(options::Projection::Named(Family::Orthographic, _))
    )
}

pub(super) fn projection(
    asked: &options::Projection,
    source: &System,
    bounds: Rect,
    is_window: bool,
) -> Result<Projection, Error> {
    Ok(match asked {
        options::Projection::Named(family, centre) => {
            let named = Projection::named(*family, *centre, source, bounds)?;
            match is_window && is_globe(Some(asked)) {
                true => named.around(source, bounds)?,
                false => named,
            }
        }
        options::Projection::System(crs) => {
            let whole = Projection::of(&crs.system()?);
            let region = Projection::of(source)
                .with_centre(bounds.center().x)
                .around(source, bounds)?
                .region(bounds)?;
            // Longitudes are cut opposite the data, unless it has no opposite.
            let centre = if region.width() < 360.0 {
                region.center().x
            } else {
                0.0
            };
            whole.with_centre(centre).around(source, bounds)?
        }
    })
}

/// The projection with the parameters that were chosen, for the summary.
pub(super) fn described(asked: &options::Projection, projection: &Projection) -> String {
    let system = projection.system();
    let options::Projection::Named(family, [_, given]) = asked else {
        return system.to_string();
    };
    let value = |name: &str| system.parameter(name).map(rounded).unwrap_or("0".into());
    let [longitude, latitude, first, second] = ["lon_0", "lat_0", "lat_1", "lat_2"].map(value);
    match family {
        Family::Orthographic => format!("{family}, from over {longitude}, {latitude}"),
        Family::Lambert | Family::Albers => {
            format!(
                "{family}, central meridian {longitude}, standard parallels {first} and {second}"
            )
        }
        Family::NorthPolar | Family::SouthPolar => {
            let rim = projection
                .outline()
                .ok()
                .filter(|_| projection.window().is_none());
            let places = rim
                .iter()
                .flat_map(|it| it.coords())
                .filter_map(|&it| projection.place(it));
            let poleward = if *family == Family::NorthPolar {
                f64::min
            } else {
                f64::max
            };
            let edge = places
                .map(|it| it.y)
                .reduce(poleward)
                .map(|it| format!(", out to latitude {it:.0}"));
            format!(
                "{family}, central meridian {longitude}{}",
                edge.unwrap_or_default()
            )
        }
        Family::Mercator => {
            let latitude = rounded(given.unwrap_or(0.0));
            format!("{family}, central meridian {longitude}, true to scale at latitude {latitude}")
        }
        _ => format!("{family}, central meridian {longitude}"),
    }
}

/// A warning if data within `bounds` is too small for the built-in lines.
pub(super) fn too_close(source: &System, bounds: Rect) -> Option<Note> {
    /// The length of a degree of latitude, in metres.
    const DEGREE: f64 = 111_195.0;
    let metres = bounds.width().max(bounds.height()) * source.metres_per_unit().unwrap_or(DEGREE);
    (metres < CLOSEST * Atlas::ACCURACY).then(|| {
        let [across, accuracy] =
            [metres, Atlas::ACCURACY].map(|it| rounded((it / 100.0).round() / 10.0));
        let text = format!(
            "the map is {across} km across, and too close up for the built-in coasts and borders, \
             which may be {accuracy} km out of place"
        );
        Note::new("atlas-too-coarse", text).with_fact("metres", metres)
    })
}

//! From one datum to another.

use geo_types::Coord;
use proj4rs::Proj;

use super::plane::{convert, wrapped};
use crate::Error;
use crate::system::{Datum, WGS_84_DATUM};

/// What most classical datums are within, in metres.
const UNRELATED: f64 = 1000.0;
/// What the modern frames that pass for WGS 84 are within.
const MODERN: f64 = 2.0;

#[derive(Debug)]
pub(super) struct DatumChange([Proj; 2]);

impl DatumChange {
    /// None where longitudes and latitudes stay: as in PROJ, also where a datum has no parameters.
    pub(super) fn between(from: &Datum, to: &Datum) -> Result<Option<Self>, Error> {
        let [a, b] = [from, to].map(|it| it.ellipsoid.radius);
        if (a / b - 1.0).abs() > 0.01 {
            let text = format!("a transform between bodies with radii of {a} m and {b} m");
            return Err(Error::Unsupported(text));
        }
        if is_same_frame(from, to) || from.shift.is_none() || to.shift.is_none() {
            return Ok(None);
        }
        let proj = |datum: &Datum| {
            let values = datum.shift.iter().flat_map(|it| it.parameters);
            let list = Vec::from_iter(values.map(|it| it.to_string())).join(",");
            let text = format!(
                "+proj=longlat {} +towgs84={list}",
                datum.ellipsoid.to_proj()
            );
            Proj::from_proj_string(&text).map_err(|error| Error::Invalid(error.to_string()))
        };
        Ok(Some(Self([proj(from)?, proj(to)?])))
    }

    pub(super) fn apply(&self, place: Coord, is_reversed: bool) -> Option<Coord> {
        let [from, to] = [is_reversed, !is_reversed].map(|it| &self.0[usize::from(it)]);
        let moved = convert(
            from,
            to,
            (wrapped(place.x).to_radians(), place.y.to_radians()).into(),
        )?;
        let x = place.x + wrapped(moved.x.to_degrees() - place.x);
        Some((x, moved.y.to_degrees()).into())
    }
}

fn is_same_frame(a: &Datum, b: &Datum) -> bool {
    let [ours, theirs] = [a, b].map(|it| it.shift.map(|it| it.parameters));
    a.is_like(b) || ours.is_some() && ours == theirs && a.ellipsoid.is_within(&b.ellipsoid, 2e-3)
}

pub(super) fn uncertainty(from: &Datum, to: &Datum) -> Option<f64> {
    let is_null = |it: &Datum| it.shift.is_some_and(|it| it.parameters == [0.0; 7]);
    // A sphere only stands in for the Earth, and takes its latitudes as they come.
    let is_sphere = |it: &Datum| it.shift.is_none() && it.ellipsoid.is_sphere();
    if from.is_like(to) || is_same_frame(from, to) && !is_null(from) {
        return None;
    }
    let are_distinct = [from, to]
        .iter()
        .all(|it| it.key.is_some_and(|key| key != WGS_84_DATUM));
    let [a, b] = [(from, to), (to, from)].map(|(datum, other)| match datum.shift {
        // Without parameters on the other side, this one's are not used either.
        Some(_) if other.shift.is_none() && !is_null(datum) => UNRELATED,
        Some(shift) => shift.uncertainty,
        None if is_sphere(datum) => 0.0,
        None if datum.ellipsoid.radius == 6_378_137.0 && !datum.is_named() => 0.0,
        None => UNRELATED,
    });
    match (a + b).min(UNRELATED.max(a).max(b)) {
        0.0 => (are_distinct && is_null(from) && is_null(to)).then_some(MODERN),
        metres => Some(metres),
    }
}

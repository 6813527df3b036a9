//! Longitudes wrap round: seams, windows, stations and ocean grids.
//!
//! Whatever a file holds, jobs get it in a plane of longitude and latitude that spans at most 360°.
//! Where it goes all the way round, the two edges of that plane have the same values.

mod cells;
mod charts;
mod grids;
mod poles;
mod ring;
mod sphere;
mod stations;
mod unroll;

use epure_formats::note::{Mention, Note, rounded};
use epure_formats::phrase;

pub(crate) use grids::{Arrangement, columns_in_order, has_longitudes};
pub(crate) use sphere::Sphere;

use crate::{Dataset, Extent};

pub(crate) const TURN: f64 = 360.0;

/// Longitudes this close are the same: about a centimetre.
const SAME: f64 = 1e-7;

/// Where data that goes all the way round has been cut open.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Seam {
    pub west: f64,
    /// Whether the values there lie between two columns of the file.
    pub is_interpolated: bool,
}

impl Dataset {
    /// For data that goes all the way round the Earth, the longitude at which it has been cut open.
    /// It reaches from there to 360° further east, with the same values at both ends.
    pub fn seam(&self) -> Option<f64> {
        self.seam.map(|seam| seam.west)
    }
}

impl Seam {
    /// Whether what lies at this longitude is the file's own, and no copy.
    pub fn is_own(self, longitude: f64) -> bool {
        longitude < self.west + TURN && (longitude > self.west || !self.is_interpolated)
    }
}

/// A longitude some whole `turns` further east, without the rounding that would make 329.9 into
/// -30.100000000000023.
pub(crate) fn turned(longitude: f64, turns: f64) -> f64 {
    match turns == 0.0 {
        true => longitude,
        false => ((longitude + turns * TURN) * 1e12).round() / 1e12 + 0.0,
    }
}

/// The same meridian in the turn that begins at `west`.
pub(crate) fn east_of(west: f64, longitude: f64) -> f64 {
    turned(longitude, -((longitude - west) / TURN).floor())
}

/// The way east from one longitude to another, from -180 to 180.
pub(crate) fn eastward(from: f64, to: f64) -> f64 {
    to - from - TURN * ((to - from) / TURN).round()
}

/// The whole turns by which one ascending `range` can be moved to overlap another.
pub(crate) fn overlaps(range: [f64; 2], onto: [f64; 2]) -> Vec<f64> {
    /// Ranges that are longer than this many turns are not longitudes.
    const MOST: f64 = 8.0;
    let first = ((onto[0] - range[1] + SAME) / TURN).ceil().max(-MOST);
    let last = ((onto[1] - range[0] - SAME) / TURN).floor().min(MOST);
    (first as i32..=last as i32).map(f64::from).collect()
}

/// The `window` moved by whole turns onto data whose longitudes have this `range`. `None` if it
/// would meet both ends of the data, which must then be moved instead.
pub(crate) fn window_on(window: Extent, range: [f64; 2]) -> Option<Extent> {
    let x = window.ascending().x();
    let holds_all = x[0] <= range[0] && range[1] <= x[1];
    match overlaps(x, range)[..] {
        // A window as wide as -1e9 to 100 only means to set one edge.
        _ if x[1] - x[0] > 2.0 * TURN => Some(window),
        [turns] => Some(Extent::new(
            window.x().map(|it| turned(it, turns)),
            window.y(),
        )),
        [_, _, ..] if !holds_all => None,
        _ => Some(window),
    }
}

/// A warning for a window that may have been meant to run east through the seam.
pub(crate) fn backward_window(window: Option<Extent>) -> Option<Note> {
    let [first, last] = window.map(|it| it.x()).filter(|x| x[0] > x[1])?;
    let [from, to, beyond] = [first, last, east_of(first, last)].map(rounded);
    let text = format!(" takes the longitudes from {to} east to {from}");
    let note = Note::new("window-backward", phrase![Mention::Option("window"), text]);
    let remedy = format!("for those from {from} east to {to}, give {from},{beyond}");
    Some(note.with_fact("x", [first, last]).with_remedy(remedy)).filter(|_| first - last < TURN)
}

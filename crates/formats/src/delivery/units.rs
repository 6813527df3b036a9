//! Units of length, as lidar and LandXML state them.

use crate::note::{Mention, Note};
use crate::phrase;

pub(super) const US_FOOT: f64 = 1200.0 / 3937.0;

/// The symbol for a unit of so many metres.
pub(super) fn symbol(metres: f64) -> Option<&'static str> {
    let known = [
        (1.0, "m"),
        (0.3048, "ft"),
        (1e-3, "mm"),
        (1e-2, "cm"),
        (1e3, "km"),
        (0.0254, "in"),
        (1609.344, "mi"),
    ];
    let found = known.iter().find(|it| is_same_length(it.0, metres));
    found.map(|it| it.1)
}

/// The feet of different countries count as one.
pub(super) fn is_same_length(a: f64, b: f64) -> bool {
    (a / b - 1.0).abs() < 1e-4
}

/// The warning that a file names a system in one unit, and says that its numbers are in another.
pub(super) fn overruled_unit(code: u32, metres: f64) -> Note {
    let unit = symbol(metres).unwrap_or("another unit");
    let text = format!(
        "it gives x and y in {unit}, which is not the unit of its system EPSG:{code}; \
         they are taken to be in {unit}"
    );
    let remedy = phrase!["if they are not, give ", Mention::Option("crs")];
    let note = Note::new("unit-overrules-system", text).with_fact("epsg", code);
    note.with_remedy(remedy)
}

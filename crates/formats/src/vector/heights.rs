//! The height of a feature, from its properties.

use serde_json::Value as Json;

use crate::note::Note;
use crate::text;

/// Names that need no comment, most telling first.
const PLAIN: [&str; 7] = [
    "z",
    "elevation",
    "elev",
    "height",
    "level",
    "altitude",
    "contour",
];

/// Further words for a height, as GIS and CAD programs and their users in other languages have them.
const FURTHER: [&str; 24] = [
    "elv",
    "el",
    "ele",
    "alt",
    "rl",
    "zvalue",
    "hoehe",
    "höhe",
    "hohe",
    "kote",
    "hoogte",
    "hauteur",
    "cote",
    "cota",
    "altitud",
    "altura",
    "elevacion",
    "quota",
    "hoyde",
    "høyde",
    "hojd",
    "höjd",
    "высота",
    "отметка",
];

/// What may stand beside such a word and leave it a height: `ELEV_M` is one, and `level_id` is not.
const QUALIFIERS: [&str; 25] = [
    "m", "metre", "metres", "meter", "meters", "ft", "feet", "foot", "in", "masl", "asl", "msl",
    "amsl", "ahd", "aod", "nap", "ngf", "navd", "value", "val", "line", "contour", "water",
    "ground", "surface",
];

/// A property that gives a height.
#[derive(Debug)]
pub(super) struct Height<'a> {
    property: &'a str,
    value: f64,
    is_plain: bool,
}

/// The most telling property that `number` can read, if any is named as a height.
pub(super) fn of_properties(
    properties: &Json,
    number: impl Fn(&Json) -> Option<f64>,
) -> Option<Height<'_>> {
    let candidates = properties.as_object()?.iter().filter_map(|(name, value)| {
        let (is_plain, place) = rank(name)?;
        let height = Height {
            property: name,
            value: number(value)?,
            is_plain,
        };
        Some(((!is_plain, place), height))
    });
    candidates.min_by_key(|(rank, _)| *rank).map(|(_, it)| it)
}

/// Whether a height's name is plain, and the place of its word among all those for a height.
fn rank(name: &str) -> Option<(bool, usize)> {
    let place = |word: &str| PLAIN.iter().chain(&FURTHER).position(|it| *it == word);
    if let Some(place) = place(&name.trim().to_lowercase()) {
        return Some((place < PLAIN.len(), place));
    }
    let words = words(name);
    let is_known = |word: &String| place(word).is_some() || QUALIFIERS.contains(&word.as_str());
    let best = words.iter().filter_map(|word| place(word)).min()?;
    words.iter().all(is_known).then_some((false, best))
}

/// The runs of letters in lower case, parted also where a capital follows a small letter.
fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    for letter in name.chars() {
        if letter.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(if letter.is_alphabetic() { letter } else { ' ' });
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}

impl Height<'_> {
    /// Stands in for those of a feature's `own` heights that are NaN, or for all if none is other
    /// than 0, which is what programs write for no height. Tells of a choice that is not plain.
    pub fn give_to(&self, own: &mut [&mut f64]) -> Option<Note> {
        let has_none = own.iter().all(|z| z.is_nan() || **z == 0.0);
        let overrules = has_none && self.value != 0.0 && own.iter().any(|z| **z == 0.0);
        let mut is_used = false;
        for z in own.iter_mut().filter(|z| has_none || z.is_nan()) {
            (**z, is_used) = (self.value, true);
        }
        let lines = match overrules {
            true => "whose third coordinates are all 0",
            false if is_used && !self.is_plain => "without a third coordinate",
            false => return None,
        };
        let property = text::excerpt(self.property);
        let text = format!("lines {lines} take their height from the property \"{property}\"");
        Some(Note::new("height-from-property", text).with_fact("property", self.property))
    }
}

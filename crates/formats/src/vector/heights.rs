//! The height of a feature, from its properties.

use super::read::Attribute;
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
const QUALIFIERS: [&str; 27] = [
    "m", "metre", "metres", "meter", "meters", "ft", "feet", "foot", "in", "masl", "asl", "msl",
    "amsl", "ahd", "aod", "nap", "ngf", "navd", "value", "wert", "spot", "val", "line", "contour",
    "water", "ground", "surface",
];

/// A property that gives a height.
#[derive(Debug)]
pub(crate) struct Height<'a> {
    property: &'a str,
    /// Unless it is text that is no number.
    value: Option<f64>,
    is_plain: bool,
    /// Another such property, with another value.
    rival: Option<&'a str>,
}

/// The most telling of the properties that are named as a height. Each comes after its [`rank`].
pub(crate) fn of_properties<'a>(
    properties: impl Iterator<Item = ((bool, usize), &'a str, &'a Attribute)> + Clone,
) -> Option<Height<'a>> {
    let candidates = properties.map(|((is_plain, place), name, value)| {
        let value = value.as_number();
        ((value.is_none(), !is_plain, place), name, value)
    });
    let ((_, is_further, _), property, value) = candidates.clone().min_by_key(|it| it.0)?;
    let mut rivals = candidates.filter(|(.., other)| other.is_some() && *other != value);
    Some(Height {
        property,
        value,
        is_plain: !is_further,
        rival: rivals.next().map(|(_, name, _)| name),
    })
}

/// Whether a height's name is plain, and the place of its word among all those for a height.
pub(crate) fn rank(name: &str) -> Option<(bool, usize)> {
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

impl<'a> Height<'a> {
    /// The property and its number.
    pub fn named_value(&self) -> Option<(&'a str, f64)> {
        Some((self.property, self.value?))
    }

    /// Stands in for those of a feature's `own` heights that are NaN, or for all if none is other
    /// than 0, which is what programs write for no height. Tells of a choice that is not plain.
    pub fn give_to(&self, own: &mut [&mut f64]) -> Option<Note> {
        let has_none = own.iter().all(|z| z.is_nan() || **z == 0.0);
        let property = text::excerpt(self.property);
        let Some(value) = self.value else {
            let text = format!("the property \"{property}\" is no number, and gives no height");
            let note = Note::new("height-unreadable", text).with_fact("property", self.property);
            return (has_none && !own.is_empty()).then_some(note);
        };
        let overrules = has_none && value != 0.0 && own.iter().any(|z| **z == 0.0);
        let mut is_used = false;
        for z in own.iter_mut().filter(|z| has_none || z.is_nan()) {
            (**z, is_used) = (value, true);
        }
        let lines = match overrules {
            true => "whose third coordinates are all 0",
            false if is_used && (!self.is_plain || self.rival.is_some()) => {
                "without a third coordinate"
            }
            false => return None,
        };
        let rival = self
            .rival
            .map(|it| format!(", and not from \"{}\"", text::excerpt(it)));
        let rival = rival.unwrap_or_default();
        let text =
            format!("lines {lines} take their height from the property \"{property}\"{rival}");
        Some(Note::new("height-from-property", text).with_fact("property", self.property))
    }
}

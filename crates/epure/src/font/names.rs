//! How the names of fonts are compared, and which stand for each other.

/// Families that share the widths of their letters, in order of preference.
const SAME_WIDTHS: [&[&str]; 7] = [
    &[
        "Arial",
        "Helvetica",
        "Liberation Sans",
        "Arimo",
        "TeX Gyre Heros",
        "Nimbus Sans",
        "Nimbus Sans L",
    ],
    &[
        "Arial Narrow",
        "Helvetica Narrow",
        "Liberation Sans Narrow",
        "Nimbus Sans Narrow",
    ],
    &[
        "Times New Roman",
        "Times",
        "Liberation Serif",
        "Tinos",
        "TeX Gyre Termes",
        "Nimbus Roman",
    ],
    &[
        "Courier New",
        "Courier",
        "Liberation Mono",
        "Cousine",
        "TeX Gyre Cursor",
        "Nimbus Mono PS",
    ],
    &["Palatino", "TeX Gyre Pagella", "P052"],
    &["Calibri", "Carlito"],
    &["Cambria", "Caladea"],
];

/// How many near names an error lists.
const MOST_OFFERED: usize = 5;

/// A name without its capitals, spaces and hyphens.
pub(super) fn key(name: &str) -> String {
    let letters = name.chars().filter(|each| each.is_alphanumeric());
    letters.flat_map(char::to_lowercase).collect()
}

/// Whether a family has serifs, as far as its name tells.
pub(super) fn has_serifs(family: &str) -> bool {
    let words = "serif roman times tinos termes palatino pagella p052 cambria caladea georgia \
        garamond mincho ming song simsun batang myeongjo";
    let name = key(family);
    !name.contains("sans") && words.split(' ').any(|word| name.contains(word))
}

/// If `name` is a family that others can stand for: its usual spelling, and those others.
pub(super) fn same_widths(name: &str) -> Option<(&'static str, Vec<&'static str>)> {
    SAME_WIDTHS.into_iter().find_map(|group| {
        let asked = *group.iter().find(|known| key(known) == key(name))?;
        let others = group.iter().copied().filter(|&other| other != asked);
        Some((asked, others.collect()))
    })
}

/// Those of `known` that are most like `name`, best first.
pub(super) fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let wanted = key(name);
    let likeness = |other: &str| {
        let other = key(other);
        let is_within = other.contains(&wanted) || wanted.contains(&other);
        strsim::normalized_damerau_levenshtein(&wanted, &other) + f64::from(is_within) / 2.0
    };
    let mut ranked = Vec::from_iter(known.into_iter().map(|other| (likeness(other), other)));
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(b.1)));
    ranked.dedup();
    ranked.iter().take(MOST_OFFERED).map(|it| it.1).collect()
}

//! The levels of the surfaces.

use epure_dataset::Volume;
use epure_formats::note::rounded;
use epure_formats::phrase;
use epure_formula::SpaceFormula;
use epure_iso::Levels;

use crate::contour::{chosen_levels, told_apart};
use crate::error::About;
use crate::job::Run;
use crate::{Error, Mention, Note};

/// Those that the options ask for, or else one: zero for a `formula` that has zeros, and a round
/// one that parts the low values from the high for all else.
pub(super) fn choose(
    run: &mut Run<'_>,
    volume: &Volume,
    formula: Option<&SpaceFormula>,
) -> Result<Vec<f64>, Error> {
    let (asked, name) = (&run.options.levels, volume.name());
    if !asked.levels.is_empty() {
        return Levels::list(asked.levels.iter().copied())
            .values(0.0, 0.0)
            .about(name);
    }
    let Some([min, max]) = volume.range() else {
        return Ok(Vec::new());
    };
    if asked.interval.is_some() || asked.count.is_some() {
        return chosen_levels(run.options).values(min, max).about(name);
    }
    let [interval, count] = ["interval", "count"].map(Mention::Option);
    run.note_unused(&["offset"], phrase![" without ", interval, " or ", count]);
    if formula.is_some_and(|it| it.is_equation() || (min < 0.0 && max > 0.0)) {
        return Ok(vec![0.0]);
    }
    if min == max {
        return Ok(vec![min]);
    }
    let level = round_between(volume.typical_values().unwrap_or([min, max]));
    let range = told_apart(&[min, max]).join(" to ");
    let text = format!(
        "the values run from {range}, and the level {} is used",
        rounded(level)
    );
    let note = Note::new("assumed-level", text)
        .with_fact("level", level)
        .in_file(name);
    run.note(note.with_remedy(phrase!["choose others with ", Mention::Option("levels")]));
    Ok(vec![level])
}

/// A number with few digits near the middle of two.
fn round_between([low, high]: [f64; 2]) -> f64 {
    let (middle, power) = (low.midpoint(high), (high / 2.0 - low / 2.0).log10().floor());
    let digits = (middle / 10_f64.powf(power)).round() + 0.0;
    let round = format!("{digits}e{power}").parse().ok();
    round.filter(|it| low < *it && *it < high).unwrap_or(middle)
}

//! The ticks and the label of an axis in space, for hulls and views alike.

use kurbo::Vec2;

use crate::sketch::Sketch;
use crate::text::{ACROSS, Caption, Ruler};
use crate::theme::Theme;
use crate::ticks::{Ticks, pairs};
use crate::{Error, Text};

/// An axis that is to have ticks.
pub(crate) struct Graduation<'a> {
    /// Ever sparser ticks, at least so far apart in the axis's unit.
    pub choices: &'a dyn Fn(f64) -> Vec<Ticks>,
    /// That of the axis on the page, in millimetres.
    pub length: f64,
    /// The usual least distance between ticks there.
    pub least: f64,
}

impl Graduation<'_> {
    /// The densest ticks whose names have room: two or more, unless the axis is too short. `size`
    /// turns millimetres into the axis's unit, and `needed` says how many the names need.
    pub fn densest(
        &self,
        ruler: Ruler<'_>,
        theme: &Theme,
        size: impl Fn(f64) -> f64,
        needed: impl Fn(&Ticks, &[Caption]) -> f64,
    ) -> Result<(Ticks, Vec<Caption>), Error> {
        let spaced = |least: f64| (self.choices)(size(least));
        let usual = spaced(self.least).into_iter();
        let (several, lone): (Vec<_>, _) = usual.partition(|it| it.major.len() >= 2);
        let pairs = std::iter::once_with(|| pairs(spaced(self.length / 12.0))).flatten();
        for ticks in several.into_iter().chain(pairs).chain(lone) {
            let names = ticks
                .major
                .iter()
                .map(|(_, name)| ruler.caption(name.replace('\n', " ").as_str(), theme.text(0.9)));
            let names: Vec<Caption> = names.collect::<Result<_, _>>()?;
            let needed = size(needed(&ticks, &names));
            if (ticks.major.windows(2)).all(|pair| pair[1].0 - pair[0].0 >= needed) {
                return Ok((ticks, names));
            }
        }
        Ok(Default::default())
    }
}

/// The label of an axis of some `length`, about the origin, with the `note` of its ticks.
pub(crate) fn axis_label(
    ruler: Ruler<'_>,
    theme: &Theme,
    label: &Text,
    note: Option<&str>,
    length: f64,
    along: Vec2,
) -> Result<Sketch, Error> {
    let text = note.map_or_else(
        || label.clone(),
        |note| label.clone() + format!(" ({note})"),
    );
    // A lone letter is better read upright.
    let along = if text.plain().chars().count() > 2 {
        along
    } else {
        ACROSS
    };
    let room = length.max(8.0 * theme.em);
    Ok(Sketch::from_iter(ruler.paragraph(
        &text,
        theme.text(1.0),
        room,
        along,
    )?))
}

//! The levels, or the range of colours, that cover the values of a group of layers.

use super::compose::{Ready, ReadyPanel};
use super::layers::Marked;
use super::shared::Group;
use crate::contour::chosen_levels;
use crate::error::About;
use crate::job::Run;
use crate::{Error, Note};

/// Gives them to each layer of the `group`.
pub(super) fn share(
    run: &mut Run<'_>,
    panels: &mut [ReadyPanel],
    group: &Group,
) -> Result<(), Error> {
    let is_member = |panel: usize, layer: usize| group.contains(&[panel, layer]);
    let members = panels.iter_mut().enumerate().flat_map(|(panel, it)| {
        let layers = it.layers.iter_mut().enumerate();
        layers.filter_map(move |(layer, it)| is_member(panel, layer).then_some(it))
    });
    let mut members = Vec::from_iter(members);
    let mut units = Vec::from_iter(
        members
            .iter()
            .filter_map(|it| it.marked.plate()?.axes.value_unit()),
    );
    units.dedup();
    if let [first, second, ..] = &units[..] {
        let text = format!("one key serves values in {first} and values in {second}");
        run.note(Note::new("key-mixes-units", text).with_remedy("give each panel its own key"));
    }
    share_colors(&mut members);
    let Some(levels) = levels(&members)? else {
        return Ok(());
    };
    for Ready {
        plan,
        marked,
        summary,
        ..
    } in members
    {
        if let Marked::Contours(marks) = marked {
            let shared = marks.share_levels(&plan.scope.options, &levels, summary);
            shared.map_err(|it| plan.origin.error(&plan.scope, it))?;
        }
    }
    Ok(())
}

fn around(ranges: impl IntoIterator<Item = [f64; 2]>) -> Option<[f64; 2]> {
    (ranges.into_iter()).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}

/// The levels for the values that any of the contours show, unless they depend on none.
fn levels(members: &[&mut Ready]) -> Result<Option<Vec<f64>>, Error> {
    let mut ranges = Vec::new();
    for Ready { plan, marked, .. } in members.iter().map(|it| &**it) {
        let Marked::Contours(marks) = marked else {
            continue;
        };
        if let Some(levels) = marks.levels_of_turn() {
            return Ok(Some(levels.to_vec()));
        }
        let own = marks.range_to_share(&plan.scope.options);
        ranges.extend(own.map_err(|it| plan.origin.error(&plan.scope, it))?);
    }
    let Some(([min, max], Ready { plan, .. })) = around(ranges).zip(members.first()) else {
        return Ok(None);
    };
    let levels = chosen_levels(&plan.scope.options)
        .values(min, max)
        .about("");
    (levels.map(Some)).map_err(|it| plan.origin.error(&plan.scope, it))
}

/// Gives images one range of colours, unless they have been given one.
fn share_colors(members: &mut [&mut Ready]) {
    let images = members.iter_mut();
    let images = Vec::from_iter(images.filter(|it| matches!(it.marked, Marked::Other(_))));
    let ranges = (images.iter()).filter_map(|it| it.marked.plate()?.underlay.value_range());
    let Some([low, high]) = around(ranges).filter(|[low, high]| low < high) else {
        return;
    };
    for options in images.into_iter().map(|it| &mut it.plan.scope.options) {
        let colormap = options.chosen_colormap();
        let is_centered = colormap.is_some_and(|it| it.is_centered() && !it.has_coast());
        let range = match is_centered && low < 0.0 && high > 0.0 {
            true => [low.min(-high), high.max(-low)],
            false => [low, high],
        };
        options.colors.color_range.get_or_insert(range);
    }
}

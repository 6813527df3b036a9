//! One set of levels and colours for the like layers of all panels.

use epure_formats::phrase;
use epure_render::Filling;

use super::Kind;
use super::plan::Stack;
use super::scope::Scope;
use crate::options::Declaration;
use crate::{Error, Mention, Options};

/// The options that choose the levels, and those that choose their colours and names.
const CHOICES: [&[&str]; 5] = [
    &["levels", "interval", "offset", "count", "log"],
    &["colormap"],
    &["color_range"],
    &["color_center"],
    &["level_names"],
];

/// How a layer shows its field.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Look {
    Colors,
    Patterns,
    Lines,
    Image,
}

/// Layers, each by its panel and its place there.
pub(super) type Group = Vec<[usize; 2]>;

/// Whether the bands are only hatched or stippled.
pub(super) fn is_patterned(options: &Options) -> bool {
    let is_pattern = |it: &Filling| !matches!(it, Filling::Color(_));
    options
        .chosen_colormap()
        .and_then(|it| it.list())
        .is_some_and(|list| list.iter().all(is_pattern))
}

/// The layers that are to have the same levels: the first bands of every panel, the first lines,
/// the second lines and so on. What one of them chooses, all are given.
pub(super) fn groups(stacks: &mut [Stack]) -> Result<Vec<Group>, Error> {
    let mut groups: Vec<((Look, usize), Group)> = Vec::new();
    for (panel, stack) in stacks.iter().enumerate() {
        let mut seen = Vec::new();
        for (index, (kind, layer)) in stack.layers.iter().enumerate() {
            let Some(look) = look(kind, &layer.scope.options) else {
                continue;
            };
            let role = (look, seen.iter().filter(|&&it| it == look).count());
            seen.push(look);
            match groups.iter_mut().find(|it| it.0 == role) {
                Some((_, group)) => group.push([panel, index]),
                None => groups.push((role, vec![[panel, index]])),
            }
        }
    }
    let mut agreed = Vec::new();
    for ((look, _), group) in groups {
        match disagreement(stacks, &group) {
            // Lines have their levels written on them, so they may well differ.
            Some(_) if matches!(look, Look::Lines | Look::Patterns) => continue,
            Some(error) => return Err(error),
            None => spread(stacks, &group),
        }
        agreed.extend((group.len() > 1).then_some(group));
    }
    Ok(agreed)
}

fn look(kind: &Kind, options: &Options) -> Option<Look> {
    match kind {
        Kind::Image(_) if options.chooses_colors() => Some(Look::Image),
        Kind::Contour(_) if !options.levels.fill => Some(Look::Lines),
        Kind::Contour(_) if is_patterned(options) => Some(Look::Patterns),
        Kind::Contour(_) => Some(Look::Colors),
        _ => None,
    }
}

fn scope(stacks: &[Stack], [panel, layer]: [usize; 2]) -> &Scope {
    &stacks[panel].layers[layer].1.scope
}

/// The layers of a group that make a choice.
fn choosers<'a>(
    stacks: &'a [Stack],
    group: &'a Group,
    choice: &'a [&str],
) -> impl Iterator<Item = [usize; 2]> {
    let chooses = |&it: &[usize; 2]| {
        choice
            .iter()
            .any(|name| scope(stacks, it).options.get(name).is_some())
    };
    group.iter().copied().filter(chooses)
}

/// The error for the first layer that chooses otherwise than one before it.
fn disagreement(stacks: &[Stack], group: &Group) -> Option<Error> {
    CHOICES.iter().find_map(|choice| {
        let mut choosers = choosers(stacks, group, choice);
        let first = choosers.next()?;
        let value = |at, name: &str| scope(stacks, at).options.get(name);
        let differs = |at, name: &str| value(at, name) != value(first, name);
        let other = choosers.find(|&at| choice.iter().any(|name| differs(at, name)))?;
        let option = (choice.iter().filter(|name| differs(other, name)))
            .max_by_key(|name| value(other, name).is_some())?;
        let [first, other] = [first, other].map(|[panel, layer]| &stacks[panel].layers[layer].1);
        let line = choice.iter().find_map(|name| first.scope.line_of(name));
        let there = first.origin.place(line);
        let problem = phrase![
            Mention::Option(option),
            format!(" differs from the choice of {there}, so no one key can serve both")
        ];
        let error =
            Error::options(problem).with_remedy("choose once, or give each panel its own key");
        Some(other.origin.error(&other.scope, error))
    })
}

fn spread(stacks: &mut [Stack], group: &Group) {
    for choice in CHOICES {
        let Some(chooser) = choosers(stacks, group, choice).next() else {
            continue;
        };
        let chosen = scope(stacks, chooser).clone();
        for &[panel, layer] in group {
            let scope = &mut stacks[panel].layers[layer].1.scope;
            let lacking = choice.iter().filter_map(|name| Declaration::named(name));
            for option in Vec::from_iter(lacking.filter(|it| !scope.has(it))) {
                scope.adopt(option, &chosen);
            }
        }
    }
}

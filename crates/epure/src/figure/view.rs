//! A figure that is a view in space, which its one layer draws as the job `contour` does.

use epure_formats::phrase;

use super::Kind;
use super::plan::{Planned, Stack};
use super::report::{Origin, option_of};
use super::scope::Scope;
use crate::job::Run;
use crate::options::Declaration;
use crate::{Error, Mention, Note, Source, Task, contour};

/// Takes out the layer that is seen in space, if there is one. It must be the only layer.
pub(super) fn take(stacks: &mut [Stack]) -> Result<Option<(Source, Planned)>, Error> {
    let layers = || stacks.iter().flat_map(|it| &it.layers);
    let Some((_, seen)) = layers().find(|it| !it.1.scope.options.view.from.is_empty()) else {
        return Ok(None);
    };
    let problem = " is only for a figure of one panel with one layer of contours";
    let refusal = Error::options(phrase![Mention::Option("from"), problem]);
    let refusal = seen.origin.error(&seen.scope, refusal);
    let is_alone = layers().count() == 1;
    match stacks.first_mut().and_then(|it| it.layers.pop()) {
        Some((Kind::Contour(source), plan)) if is_alone => Ok(Some((source, plan))),
        _ => Err(refusal),
    }
}

/// A note for each option of the figure or its panel that a view does not get.
pub(super) fn idle(scopes: [&Scope; 2], plan: &Planned, origin: &Origin) -> Vec<Note> {
    let mut notes = Vec::new();
    for scope in scopes {
        let (outer, own) = (&scope.options, &plan.scope.options);
        let is_idle = |it: &&Declaration| match it.name() {
            "title" => outer.figure.title != own.figure.title,
            name => {
                !Task::Figure.takes(name)
                    && !plan.scope.overrules(it)
                    && !scopes[1].takes_back(name)
            }
        };
        let note = |it: &Declaration| origin.note(scope, Note::unused(it.name(), " on this view"));
        notes.extend(scope.set().filter(is_idle).map(note));
    }
    notes
}

/// Lends the outputs and the font of the figure to a run with the layer's options.
pub(super) fn draw(outer: &mut Run<'_>, source: Source, plan: &Planned) -> Result<(), Error> {
    let (options, mut quiet) = (&plan.scope.options, ());
    let mut run = Run::start(Task::Contour, &source, options, &mut quiet)?;
    run.note_all(&options.unseen(Task::Contour, &outer.outputs.formats()));
    exchange(&mut run, outer);
    run.note_doubtful_texts();
    let source = run.or_stand_in(source);
    let drawn = contour::run(&mut run, source);
    exchange(&mut run, outer);
    for note in run.notes {
        // The figure has already told what is amiss with the options of its page and device.
        let is_told = |it: &Note| it.kind() == note.kind() && option_of(it) == option_of(&note);
        if option_of(&note).is_none() || !outer.notes.iter().any(is_told) {
            outer.note(plan.origin.note(&plan.scope, note));
        }
    }
    drawn.map_err(|it| plan.origin.error(&plan.scope, it))?;
    outer.summary = run.summary;
    Ok(())
}

fn exchange(one: &mut Run<'_>, other: &mut Run<'_>) {
    std::mem::swap(&mut one.outputs, &mut other.outputs);
    std::mem::swap(&mut one.font, &mut other.font);
    std::mem::swap(&mut one.stand_ins, &mut other.stand_ins);
}

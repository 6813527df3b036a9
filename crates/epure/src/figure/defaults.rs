//! Warns of a default on which no layer acted.

use super::compose::ReadyPanel;
use super::keys;
use super::plan::Planned;
use super::report::{Origin, option_of};
use super::scope::Scope;
use crate::job::Run;
use crate::options::Declaration;
use crate::{Note, Task};

/// What became of the options that layers inherited. One that is idle on some layers but not on
/// all deserves no warning.
#[derive(Default)]
pub(super) struct Defaults(Vec<Use>);

/// One layer's use of one default.
struct Use {
    panel: usize,
    option: &'static str,
    /// The note that it had no effect there.
    idle: Option<Note>,
}

impl Defaults {
    /// Takes from a layer's `notes` those that say that a default had no effect.
    pub fn take_from(&mut self, layer: &Planned, notes: &mut Vec<Note>) {
        for &option in &layer.defaults {
            let is_about =
                |it: &mut Note| it.kind() == "unused-option" && option_of(it) == Some(option);
            let idle = notes.extract_if(.., is_about).reduce(|first, _| first);
            let panel = layer.origin.path[0];
            self.0.push(Use {
                panel,
                option,
                idle,
            });
        }
    }

    pub fn note_unused(
        &self,
        run: &mut Run<'_>,
        figure: &Scope,
        panels: &[ReadyPanel],
        origin: &Origin,
    ) {
        for option in figure.set().filter(|it| !Task::Figure.takes(it.name())) {
            let is_overruled = panels
                .iter()
                .any(|it| it.scope.overrules(option) || has_own(it, option));
            let note = self.idle(option, |_| true).filter(|_| !is_overruled);
            run.note_all(note.map(|it| origin.note(figure, it)).as_slice());
        }
        for (index, panel) in panels.iter().enumerate() {
            for option in panel
                .scope
                .set()
                .filter(|it| !Task::Figure.takes(it.name()))
            {
                let note = self
                    .idle(option, |it| it == index)
                    .filter(|_| !has_own(panel, option));
                run.note_all(
                    note.map(|it| origin.within(index).note(&panel.scope, it))
                        .as_slice(),
                );
            }
        }
    }

    /// The note for an option, unless some layer of these `panels` acted on it.
    fn idle(&self, option: &Declaration, panels: impl Fn(usize) -> bool) -> Option<Note> {
        let uses = self
            .0
            .iter()
            .filter(|it| it.option == option.name() && panels(it.panel));
        let notes: Vec<_> = uses.map(|it| it.idle.clone()).collect::<Option<_>>()?;
        let reason = match keys::place(option) {
            Some(_) => " on any layer",
            None => " in a figure",
        };
        let unheard = || Note::unused(option.name(), reason);
        Some(notes.into_iter().next().unwrap_or_else(unheard))
    }
}

/// Whether some layer has a say of its own on what an option decides.
fn has_own(panel: &ReadyPanel, option: &Declaration) -> bool {
    let mut plans = panel.layers.iter().map(|it| &it.plan);
    plans.any(|it| it.scope.overrules(option) && !it.defaults.contains(&option.name()))
}

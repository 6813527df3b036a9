//! Holds a set of options to their declarations.

use epure_formats::phrase;

use super::{Declaration, Options, declarations};
use crate::{Error, Format, Mention, Note, Task};

/// What is being contoured. Some options are for only one of these.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Subject {
    Data,
    Formula,
}

impl Options {
    /// Checks the options that `task` takes. Gives a note for each one that has no effect.
    pub(crate) fn check(&self, task: Task, subject: Option<Subject>) -> Result<Vec<Note>, Error> {
        let is_set = |name: &&str| task.takes(name) && self.get(name).is_some();
        let misfits = |option: &Declaration| option.subject.zip(subject).filter(|(a, b)| a != b);
        let rival = |option: &Declaration| option.excluded.iter().copied().find(is_set);
        let mut notes = Vec::new();
        for option in declarations().filter(|option| option.get(self).is_some()) {
            let this = Mention::Option(option.name());
            let refuse = |rest| Err(Error::options(phrase![this.clone(), rest]));
            if !task.takes(option.name()) {
                let reason = phrase![" on ", Mention::Job(task.name())];
                notes.push(Note::unused(option.name(), reason));
                continue;
            }
            option
                .check(self)
                .map_err(|cause| invalid(option, &cause))?;
            if let Some(rival) = rival(option) {
                return refuse(phrase![" cannot be used with ", Mention::Option(rival)]);
            }
            if let Some((wanted, _)) = misfits(option) {
                return refuse(phrase![match wanted {
                    Subject::Data => " is for a file, and cannot be used with a formula",
                    Subject::Formula => " is for a formula, and cannot be used with a file",
                }]);
            }
            let missing = option.needed.filter(|name| !is_set(name));
            if let Some(needed) = missing.and_then(Declaration::named) {
                let other = Mention::Option(needed.name());
                // What could not be given is not demanded.
                if rival(needed).is_none() && misfits(needed).is_none() {
                    return refuse(phrase![" needs ", other]);
                }
                notes.push(Note::unused(option.name(), phrase![" without ", other]));
            }
        }
        self.check_dimensions(task)?;
        if subject == Some(Subject::Formula) {
            self.formula_extent()?;
        }
        Ok(notes)
    }

    /// A note for each option of `task` that has no effect on outputs of these `formats`.
    pub(crate) fn unseen(&self, task: Task, formats: &[Format]) -> Vec<Note> {
        let is_set = |name: &&'static str| task.takes(name) && self.get(name).is_some();
        let reason = |option: &Declaration| match option.formats_in(task) {
            _ if option.idle_in == Some(task) => Some(phrase![" on ", Mention::Job(task.name())]),
            Some(wanted) if !wanted.iter().any(|it| formats.contains(it)) => Some(match wanted {
                Format::DRAWINGS => phrase![" without a drawing among the outputs"],
                _ => phrase![format!(" without an output in {}", Format::either(wanted))],
            }),
            _ => match (
                option.idle_with.iter().copied().find(is_set),
                option.idle_without,
            ) {
                (Some(other), _) => Some(phrase![" with ", Mention::Option(other)]),
                _ if option.or_with.as_ref().is_some_and(is_set) => None,
                (_, Some(other)) if task.takes(other) && !is_set(&other) => {
                    Some(phrase![" without ", Mention::Option(other)])
                }
                _ => None,
            },
        };
        let set = task.options().filter(|option| is_set(&option.name()));
        let mut notes =
            Vec::from_iter(set.filter_map(|it| Some(Note::unused(it.name(), reason(it)?))));
        if self.output.format.is_some_and(|it| !formats.contains(&it)) {
            notes.push(Note::unused(
                "format",
                " where each output's name tells its format",
            ));
        }
        notes
    }

    /// Where a formula is sampled.
    pub(crate) fn formula_extent(&self) -> Result<epure_dataset::Extent, Error> {
        let missing = || Error::options(phrase!["a formula needs ", Mention::Option("extent")]);
        self.input.extent.ok_or_else(missing)
    }
}

pub(super) fn invalid(option: &Declaration, cause: &str) -> Error {
    let option = Mention::Option(option.name());
    Error::options(phrase!["invalid value for ", option, ": ", cause])
}

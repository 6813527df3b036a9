//! What a front end needs to know about an option.

use std::ffi::OsStr;

use super::values::{Value, items};
use super::{Choice, Options, Subject};
use crate::{Fact, Format, Mention, Phrase, Task};

/// How many values an option takes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Arity {
    /// None: it is on or off.
    Switch,
    /// One.
    One,
    /// Several, which in text may be separated by commas.
    List,
    /// Several, each given by itself, since one may hold commas.
    Repeated,
}

/// The name, meaning and rules of one option. [`Task::options`] lists them.
#[derive(Debug, Clone, Copy)]
pub struct Declaration {
    name: &'static str,
    heading: &'static str,
    about: &'static str,
    about_in: &'static [(Task, &'static str)],
    listing: Option<fn() -> String>,
    placeholder: &'static str,
    arity: Arity,
    choices: &'static [Choice],
    is_signed: bool,
    implied: Option<&'static str>,
    access: Access,
    pub(super) joiner: Option<&'static str>,
    /// Whether its one value may be a list of words.
    pub(super) is_listed: bool,
    pub(super) excluded: &'static [&'static str],
    pub(super) needed: Option<&'static str>,
    pub(super) subject: Option<Subject>,
    /// The formats on which it has an effect, unless it has one on any run.
    formats: Option<&'static [Format]>,
    /// Jobs in which it has an effect on more formats, and all those formats.
    wider: Option<(&'static [Task], &'static [Format])>,
    /// The options that take its effect away, and one without which it has none.
    pub(super) idle_with: &'static [&'static str],
    pub(super) idle_without: Option<&'static str>,
    /// An option that will do in place of that one.
    pub(super) or_with: Option<&'static str>,
    /// A job that takes it, and has nothing for it to do.
    pub(super) idle_in: Option<Task>,
    pub(crate) tasks: &'static [Task],
}

/// The ways to an option's field.
#[derive(Debug, Clone, Copy)]
pub(super) struct Access {
    pub set: fn(&mut Options, &[&OsStr]) -> Result<(), String>,
    pub get: fn(&Options) -> Option<Fact>,
    pub copy: fn(&mut Options, &Options),
    pub check: fn(&Options) -> Result<(), String>,
}

impl Declaration {
    /// Its name: that of its setter, without `with_`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The heading under which help lists it.
    pub fn heading(&self) -> &'static str {
        self.heading
    }

    /// What it does in a job of this kind, and its default.
    pub fn about(&self, task: Task) -> Phrase {
        let special = self.about_in.iter().find(|(known, _)| *known == task);
        let about = help(special.map_or(self.about, |(_, about)| about));
        self.listing
            .into_iter()
            .fold(about, |about, listing| about.then(listing()))
    }

    /// What stands for its value in help, such as `X0,X1,Y0,Y1`. A switch has none.
    pub fn placeholder(&self) -> &'static str {
        self.placeholder
    }

    /// How many values it takes.
    pub fn arity(&self) -> Arity {
        self.arity
    }

    /// The values that it may have, if those are chosen by name.
    pub fn choices(&self) -> &'static [Choice] {
        self.choices
    }

    /// Whether its value is written as numbers that may begin with a minus.
    pub fn is_signed(&self) -> bool {
        self.is_signed
    }

    /// The text of its value when it is named without one, if it may be.
    pub fn implied(&self) -> Option<&'static str> {
        self.implied
    }

    /// The option of this name, in which a hyphen may stand for an underscore.
    pub(crate) fn named(name: &str) -> Option<&'static Self> {
        let name = name.replace('-', "_");
        super::declarations().find(|option| option.name == name)
    }

    pub(super) fn set(&self, options: &mut Options, text: &OsStr) -> Result<(), String> {
        let (Arity::List, Some(list)) = (self.arity, text.to_str()) else {
            return self.set_item(options, text);
        };
        (self.access.set)(
            options,
            &Vec::from_iter(items(list).into_iter().map(OsStr::new)),
        )
    }

    pub(super) fn set_item(&self, options: &mut Options, text: &OsStr) -> Result<(), String> {
        (self.access.set)(options, &[text])
    }

    /// Gives it in one set of options the value that it has in another, or none.
    pub(crate) fn copy(&self, to: &mut Options, from: &Options) {
        (self.access.copy)(to, from);
    }

    /// Whether the two cannot be used together.
    pub(crate) fn is_rival_of(&self, other: &Self) -> bool {
        self.excluded.contains(&other.name) || other.excluded.contains(&self.name)
    }

    pub(crate) fn is_idle_with(&self, other: &str) -> bool {
        self.idle_with.contains(&other)
    }

    pub(crate) fn suits(&self, subject: Subject) -> bool {
        self.subject.is_none_or(|it| it == subject)
    }

    pub(crate) fn get(&self, options: &Options) -> Option<Fact> {
        (self.access.get)(options)
    }

    pub(super) fn check(&self, options: &Options) -> Result<(), String> {
        (self.access.check)(options)
    }

    pub(super) const fn new<T: Value>(
        [name, heading, about, placeholder]: [&'static str; 4],
        arity: Arity,
        tasks: &'static [Task],
        access: Access,
    ) -> Self {
        Self {
            name,
            heading,
            about,
            about_in: &[],
            listing: None,
            placeholder,
            arity,
            choices: T::CHOICES,
            is_signed: T::IS_SIGNED,
            implied: None,
            access,
            joiner: T::JOINER,
            is_listed: false,
            excluded: &[],
            needed: None,
            subject: None,
            formats: None,
            wider: None,
            idle_with: &[],
            idle_without: None,
            or_with: None,
            idle_in: None,
            tasks,
        }
    }

    /// Other words for it in some kinds of job.
    pub(super) const fn about_in(mut self, about: &'static [(Task, &'static str)]) -> Self {
        self.about_in = about;
        self
    }

    /// An end to its help that another crate supplies.
    pub(super) const fn listing(mut self, listing: fn() -> String) -> Self {
        self.listing = Some(listing);
        self
    }

    pub(super) const fn implies(mut self, text: &'static str) -> Self {
        self.implied = Some(text);
        self
    }

    pub(super) const fn listed_with(mut self, joiner: &'static str) -> Self {
        self.joiner = Some(joiner);
        self.is_listed = true;
        self
    }

    pub(super) const fn excludes(mut self, options: &'static [&'static str]) -> Self {
        self.excluded = options;
        self
    }

    pub(super) const fn only_for(mut self, subject: Subject) -> Self {
        self.subject = Some(subject);
        self
    }

    pub(super) const fn shows_in(mut self, formats: &'static [Format]) -> Self {
        self.formats = Some(formats);
        self
    }

    pub(super) const fn also_shows_in(
        mut self,
        wider: (&'static [Task], &'static [Format]),
    ) -> Self {
        self.wider = Some(wider);
        self
    }

    /// The formats on which it has an effect in this job, unless it has one on any run.
    pub(super) fn formats_in(&self, task: Task) -> Option<&'static [Format]> {
        let wider = self.wider.filter(|(tasks, _)| tasks.contains(&task));
        wider.map(|(_, formats)| formats).or(self.formats)
    }

    /// Whether it has an effect on drawings alone.
    pub(crate) fn is_for_drawings(&self) -> bool {
        self.formats == Some(Format::DRAWINGS)
    }

    pub(super) const fn idle_with(mut self, options: &'static [&'static str]) -> Self {
        self.idle_with = options;
        self
    }

    pub(super) const fn idle_without(mut self, option: &'static str) -> Self {
        self.idle_without = Some(option);
        self
    }

    pub(super) const fn or_with(mut self, option: &'static str) -> Self {
        self.or_with = Some(option);
        self
    }

    pub(super) const fn idle_in(mut self, task: Task) -> Self {
        self.idle_in = Some(task);
        self
    }

    pub(super) const fn needs(mut self, option: &'static str) -> Self {
        self.needed = Some(option);
        self
    }
}

/// A doc comment as help: without its full stop, and with the options in backquotes as mentions.
pub(super) fn help(comment: &str) -> Phrase {
    let pieces = comment.trim().trim_end_matches('.').split('`').enumerate();
    pieces.fold(Phrase::default(), |help, (index, piece)| {
        match (index % 2 == 1)
            .then(|| Declaration::named(piece))
            .flatten()
        {
            Some(option) => help.then(Mention::Option(option.name)),
            None => help.then(piece),
        }
    })
}

//! The options of a figure, a panel or a layer, and where each was written.

use crate::Options;
use crate::options::{Declaration, declarations};

#[derive(Debug, Clone, Default)]
pub(super) struct Scope {
    pub options: Options,
    /// Options whose outer defaults do not hold here.
    pub taken_back: Vec<String>,
    /// Where it starts in its file.
    pub line: Option<usize>,
    /// The line of each option there.
    pub lines: Vec<(&'static str, usize)>,
}

impl Scope {
    pub fn new(options: Options) -> Self {
        Self {
            options,
            ..Self::default()
        }
    }

    pub fn take_back(&mut self, option: &str) {
        self.taken_back.push(option.replace('-', "_"));
    }

    pub fn has(&self, option: &Declaration) -> bool {
        option.get(&self.options).is_some()
    }

    pub fn takes_back(&self, option: &str) -> bool {
        self.taken_back.iter().any(|it| it == option)
    }

    /// The options that are set.
    pub fn set(&self) -> impl Iterator<Item = &'static Declaration> {
        declarations().filter(|option| self.has(option))
    }

    /// Whether it has a say of its own on what `option` decides: a list of levels, for one, leaves
    /// no room for an outer interval.
    pub fn overrules(&self, option: &Declaration) -> bool {
        self.takes_back(option.name())
            || self
                .set()
                .any(|own| own.name() == option.name() || own.is_rival_of(option))
    }

    /// Gives an option the value that it has in `other`.
    pub fn adopt(&mut self, option: &Declaration, other: &Self) {
        option.copy(&mut self.options, &other.options);
        let line = other.line_of(option.name());
        self.lines.extend(line.map(|line| (option.name(), line)));
    }

    pub fn remove(&mut self, option: &Declaration) {
        option.copy(&mut self.options, &Options::new());
        self.lines.retain(|it| it.0 != option.name());
    }

    pub fn line_of(&self, option: &str) -> Option<usize> {
        self.lines.iter().rfind(|it| it.0 == option).map(|it| it.1)
    }
}

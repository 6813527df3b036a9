//! What a user should know about how a file was read, as data.
//!
//! A [`Note`] has a kind for programs to match, its facts, and often a remedy. The remedy names
//! options, which a front end spells as flags, keys or keywords.
//!
//! ```
//! use epure_formats::note::{Mention, Note};
//! use epure_formats::phrase;
//!
//! let note = Note::new("first-band", "it has 3 bands, and the first is used")
//!     .with_fact("bands", 3)
//!     .with_remedy(phrase!["choose another with ", Mention::Option("band")]);
//! assert_eq!(note.fact("bands").and_then(|bands| bands.as_u64()), Some(3));
//! assert!(note.to_string().ends_with("choose another with `band`"));
//! let as_keyword = |mention: &Mention| format!("{}=", mention.option().unwrap_or_default());
//! assert!(note.spell(&as_keyword).ends_with("choose another with band="));
//! ```

mod list;
mod phrase;
mod words;

use std::fmt;

pub(crate) use list::Notes;
pub use phrase::{Mention, Phrase};
/// A fact of a [`Note`]: a number, a text, or a list of them.
pub use serde_json::Value as Fact;
pub use words::{escaped, grouped, rounded};

use crate::text::printable;

/// Something that did not stop the work, but may not be what the user meant.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Note {
    kind: &'static str,
    file: String,
    text: Phrase,
    facts: Vec<(&'static str, Fact)>,
    remedy: Option<Phrase>,
}

impl Note {
    /// A note of this kind. `text` is a clause in lower case, without a full stop.
    pub fn new(kind: &'static str, text: impl Into<Phrase>) -> Self {
        Self {
            kind,
            file: String::new(),
            text: text.into(),
            facts: Vec::new(),
            remedy: None,
        }
    }

    /// The note that an `option` has no effect, and then when or where: `" on a formula"`.
    pub fn unused(option: &'static str, reason: impl Into<Phrase>) -> Self {
        let text = crate::phrase![Mention::Option(option), " has no effect", reason];
        Self::new("unused-option", text).with_fact("option", option)
    }

    /// Adds a fact.
    #[must_use]
    pub fn with_fact(mut self, name: &'static str, value: impl Into<Fact>) -> Self {
        self.facts.push((name, value.into()));
        self
    }

    /// Adds the way out, as a command in lower case.
    #[must_use]
    pub fn with_remedy(mut self, remedy: impl Into<Phrase>) -> Self {
        self.remedy = Some(remedy.into());
        self
    }

    /// Drops the way out, for a file to which the options that it names do not apply.
    #[must_use]
    pub fn without_remedy(mut self) -> Self {
        self.remedy = None;
        self
    }

    /// Names the file, for a note that is passed on without the thing that it came with.
    #[must_use]
    pub fn in_file(mut self, file: impl fmt::Display) -> Self {
        self.file = file.to_string();
        self
    }

    /// A name such as `first-band`, which stays the same when the wording changes.
    pub fn kind(&self) -> &'static str {
        self.kind
    }

    /// The name of the file, which is empty if there is none.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The fact of this name.
    pub fn fact(&self, name: &str) -> Option<&Fact> {
        self.facts()
            .find_map(|(known, value)| (known == name).then_some(value))
    }

    /// All facts, with their names.
    pub fn facts(&self) -> impl Iterator<Item = (&'static str, &Fact)> {
        self.facts.iter().map(|(name, value)| (*name, value))
    }

    /// What to do if this is not what was meant.
    pub fn remedy(&self) -> Option<&Phrase> {
        self.remedy.as_ref()
    }

    /// The whole sentence, with each option as `spelling` writes it.
    ///
    /// Control characters from a file or its name never reach it.
    pub fn spell(&self, spelling: &dyn Fn(&Mention) -> String) -> String {
        let mut words = self.text.spell(spelling);
        if !self.file.is_empty() {
            words = format!("{}: {words}", self.file);
        }
        if let Some(remedy) = &self.remedy {
            words = format!("{words}; {}", remedy.spell(spelling));
        }
        printable(&words)
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spell(&Mention::to_string))
    }
}

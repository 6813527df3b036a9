//! Words that mention options, without saying how those are spelled.

use std::fmt;

/// A clause in which options and jobs stay data, so that each front end can spell them its way.
///
/// Make one with [`phrase!`](crate::phrase). It prints with the names that Rust uses.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Phrase(Vec<Part>);

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
enum Part {
    Text(String),
    Mention(Mention),
}

/// What a [`Phrase`] points its reader to.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mention {
    /// An option, named as its setter is after `with_`: `max_edge`.
    Option(&'static str),
    /// An option, and a value that it has or could be given.
    Setting(&'static str, String),
    /// Another kind of job, such as `grid`.
    Job(&'static str),
}

/// Joins texts, [`Mention`](crate::note::Mention)s and phrases into a
/// [`Phrase`](crate::note::Phrase).
#[macro_export]
macro_rules! phrase {
    ($($part:expr),* $(,)?) => {
        $crate::note::Phrase::default()$(.then($part))*
    };
}

impl Phrase {
    /// This phrase, and then `more`.
    #[must_use]
    pub fn then(mut self, more: impl Into<Self>) -> Self {
        self.0.extend(more.into().0);
        self
    }

    /// The options and jobs that it names, in order.
    pub fn mentions(&self) -> impl Iterator<Item = &Mention> {
        self.0.iter().filter_map(|part| match part {
            Part::Mention(mention) => Some(mention),
            Part::Text(_) => None,
        })
    }

    /// The words, with each mention as `spelling` writes it.
    pub fn spell(&self, spelling: &dyn Fn(&Mention) -> String) -> String {
        let mut words = String::new();
        for part in &self.0 {
            match part {
                Part::Text(text) => words += text,
                Part::Mention(mention) => words += &spelling(mention),
            }
        }
        words
    }
}

impl Mention {
    /// An option with a value.
    pub fn setting(option: &'static str, value: impl fmt::Display) -> Self {
        Self::Setting(option, value.to_string())
    }

    /// The name of the option, if this is one.
    pub fn option(&self) -> Option<&'static str> {
        match *self {
            Self::Option(name) | Self::Setting(name, _) => Some(name),
            Self::Job(_) => None,
        }
    }
}

impl From<String> for Phrase {
    fn from(text: String) -> Self {
        Self(vec![Part::Text(text)])
    }
}

impl From<&str> for Phrase {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<fmt::Arguments<'_>> for Phrase {
    fn from(text: fmt::Arguments<'_>) -> Self {
        text.to_string().into()
    }
}

impl From<Mention> for Phrase {
    fn from(mention: Mention) -> Self {
        Self(vec![Part::Mention(mention)])
    }
}

impl fmt::Display for Phrase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spell(&Mention::to_string))
    }
}

impl fmt::Display for Mention {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Option(name) => write!(f, "`{name}`"),
            Self::Setting(name, value) => write!(f, "`{name}` = {value}"),
            Self::Job(name) => write!(f, "the `{name}` job"),
        }
    }
}

//! Mathematics in TeX's notation, set with whatever font the pen has.
//!
//! The parser is our own. pulldown-latex is well kept, but its errors tell neither their kind nor
//! their place except as a drawing of several lines, and it takes macros and environments that we
//! would then have to refuse without knowing where they stood.

mod block;
mod layout;
mod parse;
mod plain;
mod symbols;

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

pub(crate) use block::Block;
pub(crate) use layout::Compositor;
pub(crate) use symbols::is_accent;

use crate::Error;

/// What stood between two dollars.
#[derive(Clone, PartialEq)]
pub(crate) struct Formula(Arc<[Atom]>);

impl fmt::Debug for Formula {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "${}$", self.plain())
    }
}

impl Formula {
    /// Reads these bytes of `source`.
    pub fn parse(source: &str, bytes: Range<usize>) -> Result<Self, Error> {
        Ok(Self(parse::formula(source, bytes)?.into()))
    }

    /// The formula as one would type it without TeX.
    pub fn plain(&self) -> String {
        plain::row(&self.0, true)
    }
}

/// TeX's classes of atom, which decide the space between neighbours.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Class {
    Ordinary,
    Operator,
    Binary,
    Relation,
    Opening,
    Closing,
    Punctuation,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
struct Look {
    bold: bool,
    italic: bool,
}

#[derive(Debug, Clone, PartialEq)]
struct Atom {
    class: Class,
    body: Body,
}

#[derive(Debug, Clone, PartialEq)]
enum Body {
    Letters(String, Look),
    /// In eighteenths of an em.
    Space(f64),
    Group(Vec<Atom>),
    Scripts(Box<Scripts>),
    Fraction(Box<Fraction>),
    Root {
        index: Vec<Atom>,
        radicand: Vec<Atom>,
    },
    Accented(Accent, Vec<Atom>),
    /// With its scripts straight above and below.
    Stacked(Box<Scripts>),
    /// Between delimiters that grow with it.
    Fenced([Option<char>; 2], Vec<Atom>),
    /// A delimiter that is this many ems tall.
    Tall(char, f64),
}

#[derive(Debug, Clone, Default, PartialEq)]
struct Scripts {
    base: Vec<Atom>,
    /// Primes and degree signs, which a font has raised already.
    marks: String,
    above: Option<Vec<Atom>>,
    below: Option<Vec<Atom>>,
}

#[derive(Debug, Clone, PartialEq)]
struct Fraction {
    above: Vec<Atom>,
    below: Vec<Atom>,
    is_ruled: bool,
    /// Whether its parts keep the size of what is around it.
    is_large: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Accent {
    /// A character to draw, and the combining one that it stands for.
    Mark(char, char),
    /// The same, as wide as its base.
    Wide(char, char),
    Arrow,
    Overline,
    Underline,
}

impl Atom {
    fn ordinary(body: Body) -> Self {
        let class = Class::Ordinary;
        Self { class, body }
    }

    fn upright(class: Class, letters: impl Into<String>) -> Self {
        let body = Body::Letters(letters.into(), Look::default());
        Self { class, body }
    }
}

/// The space before each atom, in eighteenths of an em, by the table in chapter 18 of The TeXbook.
/// Scripts are set `tight`.
fn spaces(atoms: &[Atom], tight: bool) -> Vec<f64> {
    use Class::*;
    let is_seen = |atom: &&Atom| !matches!(atom.body, Body::Space(_));
    let mut before = None;
    let space = |(index, atom): (usize, &Atom)| {
        if !is_seen(&atom) {
            return 0.0;
        }
        let after = atoms[index + 1..].iter().find(is_seen).map(|it| it.class);
        // A sign with nothing to join, as in −1, is part of its number.
        let joins = matches!(before, Some(Ordinary | Closing))
            && !matches!(after, None | Some(Relation | Closing | Punctuation));
        let class = match atom.class {
            Binary if !joins => Ordinary,
            class => class,
        };
        match (before.replace(class), class) {
            (None, _) => 0.0,
            (Some(Ordinary | Operator | Closing), Operator) | (Some(Operator), Ordinary) => 3.0,
            _ if tight => 0.0,
            (Some(Punctuation), _) => 3.0,
            (Some(Binary), _) | (_, Binary) => 4.0,
            (Some(Relation | Opening), Relation) | (_, Closing | Punctuation) => 0.0,
            (Some(Relation), _) | (_, Relation) => 5.0,
            _ => 0.0,
        }
    };
    atoms.iter().enumerate().map(space).collect()
}

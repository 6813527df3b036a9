//! Reads TeX's notation.

mod commands;

use std::ops::Range;

use super::symbols::{self, paired};
use super::{Atom, Body, Class, Look, Scripts};
use crate::Error;

/// Far deeper than anything legible, and far short of the end of the stack.
const MAX_DEPTH: usize = 32;

/// The letters that commands such as `\mathrm` choose.
#[derive(Clone, Copy, Default)]
struct Alphabet {
    bold: bool,
    /// Unless this is set, variables are italic and all else is upright.
    italic: Option<bool>,
    /// Pairs of a letter and its special form.
    forms: &'static str,
}

impl Alphabet {
    fn named(name: &str) -> Option<Self> {
        let (bold, italic, forms) = match name {
            "rm" | "sf" | "tt" | "up" | "regular" | "default" => (false, Some(false), ""),
            "it" => (false, Some(true), ""),
            "bf" => (true, Some(false), ""),
            "bfit" => (true, Some(true), ""),
            "normal" => (false, None, ""),
            "cal" | "scr" => (false, None, symbols::SCRIPT),
            "bb" => (false, Some(false), symbols::BLACKBOARD),
            _ => return None,
        };
        Some(Self {
            bold,
            italic,
            forms,
        })
    }

    fn atom(self, (character, class): (char, Class)) -> Atom {
        let special = paired(self.forms, character);
        let is_variable = special.is_none() && symbols::is_variable(character);
        let look = Look {
            // Chalk's double strokes stand for bold.
            bold: self.bold || (is_variable && self.forms == symbols::BLACKBOARD),
            italic: (self.italic).map_or(is_variable, |it| it && character.is_alphanumeric()),
        };
        let body = Body::Letters(special.unwrap_or(character).into(), look);
        Atom { class, body }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Token<'a> {
    Character(char),
    Command(&'a str),
}
use Token::{Character, Command};

struct Parser<'a> {
    /// The whole text, for errors.
    source: &'a str,
    /// The bytes still to be read.
    rest: Range<usize>,
    /// The bytes of the last token.
    last: Range<usize>,
    depth: usize,
}

pub(super) fn formula(source: &str, bytes: Range<usize>) -> Result<Vec<Atom>, Error> {
    let mut parser = Parser {
        source,
        last: bytes.start..bytes.start,
        rest: bytes,
        depth: 0,
    };
    parser.row(Alphabet::default(), None)
}

impl<'a> Parser<'a> {
    /// An error about the token at `place`, with which `problem` goes on.
    fn error(&self, place: &Range<usize>, problem: &str) -> Error {
        Error::Mathematics {
            text: self.source.to_owned(),
            place: place.clone(),
            problem: problem.to_owned(),
        }
    }

    fn unread(&self) -> &'a str {
        &self.source[self.rest.clone()]
    }

    fn skip_spaces(&mut self) {
        self.rest.start = self.rest.end - self.unread().trim_start().len();
    }

    /// The next token, which may be a space.
    fn token(&mut self) -> Option<Token<'a>> {
        let unread = self.unread();
        let first = unread.chars().next()?;
        let (token, length) = match unread.strip_prefix('\\') {
            Some(name) => {
                let letters = name.bytes().take_while(u8::is_ascii_alphabetic).count();
                let length = letters.max(name.chars().next().map_or(0, char::len_utf8));
                (Command(&name[..length]), 1 + length)
            }
            None => (Character(first), first.len_utf8()),
        };
        self.last = self.rest.start..self.rest.start + length;
        self.rest.start += length;
        Some(token)
    }

    fn next(&mut self) -> Option<Token<'a>> {
        self.skip_spaces();
        self.token()
    }

    /// Reads `wanted` if it comes next.
    fn takes(&mut self, wanted: char) -> bool {
        self.skip_spaces();
        self.unread().starts_with(wanted) && self.token().is_some()
    }

    /// Atoms up to the token that closes what the last one opened, or to the end.
    fn row(&mut self, mut alphabet: Alphabet, end: Option<Token<'_>>) -> Result<Vec<Atom>, Error> {
        let (opening, mut atoms) = (self.last.clone(), Vec::new());
        let mut numerator = None;
        loop {
            let token = match self.next() {
                token if token == end => {
                    return Ok(match numerator {
                        Some(above) => vec![Atom::ordinary(commands::over(above, atoms, "over"))],
                        None => atoms,
                    });
                }
                None => return Err(self.error(&opening, "is never closed")),
                Some(token) => token,
            };
            match token {
                Character(sign @ ('^' | '_' | '\'')) => self.script(sign, alphabet, &mut atoms)?,
                Command(name @ ("rm" | "it" | "bf" | "sf" | "tt" | "cal")) => {
                    alphabet = Alphabet::named(name).unwrap_or(alphabet);
                }
                Command("over") => {
                    if numerator.replace(std::mem::take(&mut atoms)).is_some() {
                        let problem = "comes twice; group the fractions with braces";
                        return Err(self.error(&self.last, problem));
                    }
                }
                // There is one line of text, and so one style.
                Command("displaystyle" | "textstyle" | "limits" | "nolimits") => {}
                _ => atoms.push(self.atom(token, alphabet)?),
            }
        }
    }

    /// Hangs a script or a prime on the last of `atoms`.
    fn script(
        &mut self,
        sign: char,
        letters: Alphabet,
        atoms: &mut Vec<Atom>,
    ) -> Result<(), Error> {
        let place = self.last.clone();
        let base = atoms.pop_if(|atom| !matches!(atom.body, Body::Space(_)));
        let class = base.as_ref().map_or(Class::Ordinary, |base| base.class);
        let mut scripts = match base {
            Some(Atom {
                body: Body::Scripts(scripts),
                ..
            }) => scripts,
            base => Box::new(Scripts {
                base: Vec::from_iter(base),
                ..Scripts::default()
            }),
        };
        let script = match sign {
            '\'' => vec![Atom::upright(Class::Ordinary, '′')],
            _ => self.argument(letters)?,
        };
        let mark = |atom: &Atom| match &atom.body {
            Body::Letters(mark, _) if mark == "′" => Some('′'),
            Body::Letters(mark, _) if mark == "∘" || mark == "°" => Some('°'),
            _ => None,
        };
        let marks: Option<String> = script.iter().map(mark).collect();
        let slot = match sign {
            '_' => &mut scripts.below,
            _ => &mut scripts.above,
        };
        match marks {
            _ if slot.is_some() => {
                let problem = "is a second script in one place; group them with braces";
                return Err(self.error(&place, problem));
            }
            Some(marks) if sign != '_' => scripts.marks += &marks,
            _ => *slot = Some(script),
        }
        let body = Body::Scripts(scripts);
        atoms.push(Atom { class, body });
        Ok(())
    }

    /// What the last token applies to: a group, or else one atom.
    fn argument(&mut self, alphabet: Alphabet) -> Result<Vec<Atom>, Error> {
        let owner = self.last.clone();
        self.argument_of(&owner, alphabet)
    }

    fn argument_of(&mut self, owner: &Range<usize>, letters: Alphabet) -> Result<Vec<Atom>, Error> {
        match self.next() {
            None | Some(Character('}' | '^' | '_')) => Err(self.error(owner, "lacks an argument")),
            Some(token) => Ok(match self.atom(token, letters)? {
                Atom {
                    class: Class::Ordinary,
                    body: Body::Group(atoms),
                } => atoms,
                atom => vec![atom],
            }),
        }
    }

    fn atom(&mut self, token: Token<'_>, alphabet: Alphabet) -> Result<Atom, Error> {
        self.depth += 1;
        let atom = match token {
            _ if self.depth > MAX_DEPTH => Err(self.error(&self.last, "is nested too deeply")),
            Character('{') => {
                let atoms = self.row(alphabet, Some(Character('}')))?;
                Ok(Atom::ordinary(Body::Group(atoms)))
            }
            Character('}') | Command("right") => Err(self.error(&self.last, "closes nothing")),
            Character('~') => self.command(" ", alphabet),
            Character(character) => Ok(alphabet.atom(symbols::typed(character))),
            Command(name) => self.command(name, alphabet),
        };
        self.depth -= 1;
        atom
    }
}

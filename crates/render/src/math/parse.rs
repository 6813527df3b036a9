//! Reads TeX's notation.

use std::ops::Range;

use super::symbols::{self, paired};
use super::{Atom, Body, Class, Fraction, Look, Scripts};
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
        loop {
            let token = match self.next() {
                token if token == end => return Ok(atoms),
                None => return Err(self.error(&opening, "is never closed")),
                Some(token) => token,
            };
            match token {
                Character(sign @ ('^' | '_' | '\'')) => self.script(sign, alphabet, &mut atoms)?,
                Command(name @ ("rm" | "it" | "bf" | "sf" | "tt" | "cal")) => {
                    alphabet = Alphabet::named(name).unwrap_or(alphabet);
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
                marks: String::new(),
                above: None,
                below: None,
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

    fn command(&mut self, name: &str, alphabet: Alphabet) -> Result<Atom, Error> {
        let place = self.last.clone();
        let chosen = |prefix| Alphabet::named(name.strip_prefix(prefix)?);
        let upright = Alphabet {
            italic: Some(false),
            ..alphabet
        };
        if let Some(symbol) = symbols::classified(name) {
            return Ok(alphabet.atom(symbol));
        } else if let Some(greek) = name.strip_prefix("up").and_then(symbols::classified) {
            return Ok(upright.atom(greek));
        } else if symbols::is_function(name) {
            return Ok(Atom::upright(Class::Operator, name));
        } else if let Some((height, class)) = symbols::tall(name) {
            let sign = self.delimiter()?;
            let body = sign.map_or(Body::Space(0.0), |sign| Body::Tall(sign, height));
            return Ok(Atom { class, body });
        }
        let body = if let Some(width) = symbols::space(name) {
            Body::Space(width)
        } else if let Some(accent) = symbols::accent(name) {
            Body::Accented(accent, self.argument(alphabet)?)
        } else if let Some(alphabet) = chosen("math") {
            Body::Group(self.argument(alphabet)?)
        } else if let Some(alphabet) = chosen("text") {
            self.words(alphabet)?
        } else {
            match name {
                "text" | "mbox" => self.words(upright)?,
                "boldsymbol" | "bm" => Body::Group(self.argument(Alphabet {
                    bold: true,
                    ..alphabet
                })?),
                "operatorname" => {
                    let (class, body) = (Class::Operator, Body::Group(self.argument(upright)?));
                    return Ok(Atom { class, body });
                }
                "frac" | "tfrac" | "dfrac" | "binom" => self.fraction(name, alphabet)?,
                "sqrt" => {
                    let index = match self.takes('[') {
                        true => self.row(alphabet, Some(Character(']')))?,
                        false => Vec::new(),
                    };
                    let radicand = self.argument_of(&place, alphabet)?;
                    Body::Root { index, radicand }
                }
                "left" => {
                    let left = self.delimiter()?;
                    self.last = place;
                    let inside = self.row(alphabet, Some(Command("right")))?;
                    Body::Fenced([left, self.delimiter()?], inside)
                }
                "not" => {
                    let negated = self.sign().and_then(|it| paired(symbols::NEGATED, it));
                    let error = || self.error(&place, "needs a relation such as = after it");
                    return Ok(Atom::upright(Class::Relation, negated.ok_or_else(error)?));
                }
                _ => return Err(self.unknown(name)),
            }
        };
        Ok(Atom::ordinary(body))
    }

    fn unknown(&self, name: &str) -> Error {
        let hint = symbols::nearest(name).map(|near| format!("; did you mean \\{near}?"));
        let problem = format!("is an unknown command{}", hint.unwrap_or_default());
        self.error(&self.last, &problem)
    }

    fn fraction(&mut self, name: &str, alphabet: Alphabet) -> Result<Body, Error> {
        let place = self.last.clone();
        let fraction = Body::Fraction(Box::new(Fraction {
            above: self.argument_of(&place, alphabet)?,
            below: self.argument_of(&place, alphabet)?,
            is_ruled: name != "binom",
            is_large: name == "dfrac",
        }));
        Ok(match name {
            "binom" => Body::Fenced([Some('('), Some(')')], vec![Atom::ordinary(fraction)]),
            _ => fraction,
        })
    }

    /// The next token as a character, if it is one.
    fn sign(&mut self) -> Option<char> {
        match self.next()? {
            Character(character) => Some(character),
            Command(name) => symbols::symbol(name),
        }
    }

    /// A bracket, or none for a full stop.
    fn delimiter(&mut self) -> Result<Option<char>, Error> {
        let owner = self.last.clone();
        match self.sign() {
            Some('.') => Ok(None),
            Some('<') => Ok(Some('⟨')),
            Some('>') => Ok(Some('⟩')),
            Some(sign) if symbols::is_delimiter(sign) => Ok(Some(sign)),
            _ => Err(self.error(&owner, "needs a bracket or a full stop after it")),
        }
    }

    /// The argument of `\text`, in which spaces count.
    fn words(&mut self, alphabet: Alphabet) -> Result<Body, Error> {
        if !self.takes('{') {
            return Ok(Body::Group(self.argument(alphabet)?));
        }
        let (opening, mut words, mut open) = (self.last.clone(), String::new(), 1_usize);
        while open > 0 {
            match self.token() {
                None => return Err(self.error(&opening, "is never closed")),
                Some(Character('{')) => open += 1,
                Some(Character('}')) => open -= 1,
                Some(Character('~' | '\n')) => words.push(' '),
                Some(Character(character)) => words.push(character),
                Some(Command(name)) => match (symbols::symbol(name), symbols::space(name)) {
                    (Some(symbol), _) => {
                        words.push(symbol);
                        if name.starts_with(char::is_alphabetic) {
                            self.skip_spaces();
                        }
                    }
                    (_, Some(width)) => words.extend((width > 1.0).then_some(' ')),
                    _ if symbols::nearest(name) == Some(name) => {
                        return Err(self.error(&self.last, "cannot stand within text"));
                    }
                    _ => return Err(self.unknown(name)),
                },
            }
        }
        let look = Look {
            bold: alphabet.bold,
            italic: alphabet.italic == Some(true),
        };
        Ok(Body::Letters(words, look))
    }
}

//! What follows a backslash, with its arguments.

use super::Token::{Character, Command};
use super::{Alphabet, Parser};
use crate::Error;
use crate::math::symbols::{self, paired};
use crate::math::{Atom, Body, Class, Fraction, Look, Scripts};

impl Parser<'_> {
    pub(super) fn command(&mut self, name: &str, alphabet: Alphabet) -> Result<Atom, Error> {
        let place = self.last.clone();
        let chosen = |prefix| Alphabet::named(name.strip_prefix(prefix)?);
        let [upright, italic] = [false, true].map(|italic| Alphabet {
            italic: Some(italic),
            ..alphabet
        });
        if let Some(symbol) = symbols::classified(name) {
            return Ok(alphabet.atom(symbol));
        } else if let Some(greek) = name.strip_prefix("up").and_then(symbols::classified) {
            return Ok(upright.atom(greek));
        } else if let Some(greek @ ('Α'..='Ω', _)) =
            name.strip_prefix("var").and_then(symbols::classified)
        {
            return Ok(italic.atom(greek));
        } else if let Some(class) = symbols::class(name) {
            let body = Body::Group(self.argument(alphabet)?);
            return Ok(Atom { class, body });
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
                "emph" => self.words(italic)?,
                "textsuperscript" | "textsubscript" => {
                    let script = vec![Atom::ordinary(self.words(upright)?)];
                    return Ok(scripted(script, name == "textsuperscript"));
                }
                "micron" => return Ok(Atom::upright(Class::Ordinary, "µm")),
                "mod" | "bmod" => return Ok(Atom::upright(Class::Binary, "mod")),
                "hspace" => self.length()?,
                "boldsymbol" | "bm" => Body::Group(self.argument(Alphabet {
                    bold: true,
                    ..alphabet
                })?),
                "operatorname" => {
                    self.takes('*');
                    let (class, body) = (Class::Operator, Body::Group(self.argument(upright)?));
                    return Ok(Atom { class, body });
                }
                "frac" | "tfrac" | "dfrac" | "cfrac" | "nicefrac" | "sfrac" | "binom" => {
                    let [above, below] = self.two_arguments(alphabet)?;
                    over(above, below, name)
                }
                "overset" | "stackrel" | "underset" => {
                    let [script, base] = self.two_arguments(alphabet)?;
                    let class = match base[..] {
                        _ if name == "stackrel" => Class::Relation,
                        [Atom { class, .. }] => class,
                        _ => Class::Ordinary,
                    };
                    let body = Body::Stacked(scripts(base, script, name != "underset"));
                    return Ok(Atom { class, body });
                }
                "bra" => Body::Fenced([Some('⟨'), Some('|')], self.argument(alphabet)?),
                "ket" => Body::Fenced([Some('|'), Some('⟩')], self.argument(alphabet)?),
                "middle" => Body::Letters(String::from_iter(self.delimiter()?), Look::default()),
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
        let near = || symbols::nearest(name).map(|near| format!("; did you mean \\{near}?"));
        let hint = (symbols::advice(name).map(|advice| format!("; {advice}"))).or_else(near);
        let problem = format!("is an unknown command{}", hint.unwrap_or_default());
        self.error(&self.last, &problem)
    }

    fn two_arguments(&mut self, alphabet: Alphabet) -> Result<[Vec<Atom>; 2], Error> {
        let place = self.last.clone();
        let first = self.argument_of(&place, alphabet)?;
        Ok([first, self.argument_of(&place, alphabet)?])
    }

    /// The argument of `\hspace`.
    fn length(&mut self) -> Result<Body, Error> {
        let place = self.last.clone();
        self.takes('*');
        match self.words(Alphabet::default())? {
            Body::Letters(text, _) => symbols::length(&text).map(Body::Space),
            _ => None,
        }
        .ok_or_else(|| self.error(&place, "needs a length such as {0.5em}, of at most 100 ems"))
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
                    _ if symbols::accent(name).is_some() && name.len() == 1 => {
                        let problem = "cannot stand within text; type the accented letter itself";
                        return Err(self.error(&self.last, problem));
                    }
                    _ if symbols::accent(name).is_some()
                        || symbols::nearest(name) == Some(name) =>
                    {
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

/// The fraction that the command `name` makes of two parts.
pub(super) fn over(above: Vec<Atom>, below: Vec<Atom>, name: &str) -> Body {
    if matches!(name, "nicefrac" | "sfrac") {
        let stroke = Atom::upright(Class::Ordinary, '/');
        return Body::Group(vec![scripted(above, true), stroke, scripted(below, false)]);
    }
    let fraction = Body::Fraction(Box::new(Fraction {
        above,
        below,
        is_ruled: name != "binom",
        is_large: matches!(name, "dfrac" | "cfrac"),
    }));
    match name {
        "binom" => Body::Fenced([Some('('), Some(')')], vec![Atom::ordinary(fraction)]),
        _ => fraction,
    }
}

/// A script with no base.
fn scripted(script: Vec<Atom>, is_above: bool) -> Atom {
    Atom::ordinary(Body::Scripts(scripts(Vec::new(), script, is_above)))
}

fn scripts(base: Vec<Atom>, script: Vec<Atom>, is_above: bool) -> Box<Scripts> {
    let (above, below) = match is_above {
        true => (Some(script), None),
        false => (None, Some(script)),
    };
    Box::new(Scripts {
        base,
        above,
        below,
        ..Scripts::default()
    })
}

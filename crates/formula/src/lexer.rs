//! Cuts a formula into tokens. A run of letters such as `axy` becomes several names.

use std::f64::consts::{E, PI};
use std::ops::Range;

use crate::operation::{Binary, Unary};
use crate::{Error, MAX_LENGTH, family};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Token {
    Number(f64),
    /// A named constant, or the value of a parameter.
    Constant(f64),
    Variable(usize),
    Function(Function),
    Superscript(f64),
    /// One of `+ - * / % ^ = , |`, or a bracket.
    Symbol(char),
    /// 0 for θ, 1 for r. This and the next three are only in relations.
    Polar(usize),
    /// Whether the left side may be less than the right, equal to it, and greater.
    Inequality([bool; 3]),
    And,
    Or,
    End,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Function {
    Unary(Unary),
    Reciprocal(Unary),
    Cot,
    Binary(Binary),
    Hypot,
    Mod,
}

#[derive(Debug, Default)]
pub(crate) struct Tokens {
    /// Each token with its characters. The last is [`Token::End`].
    pub list: Vec<(Token, Range<usize>)>,
    /// For each parameter, whether the formula mentions it.
    pub used: Vec<bool>,
    language: Language,
}

/// Which names and signs a text may have.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) enum Language {
    #[default]
    Plane,
    /// Also inequalities, θ and r.
    Relation,
    /// Also z.
    Space,
}

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// No name is longer, which bounds the search for names within a word.
pub(crate) const LONGEST_NAME: usize = 32;

pub(crate) fn is_name_part(c: char) -> bool {
    c.is_alphabetic() || c.is_ascii_digit() || c == '_' || ('₀'..='₉').contains(&c)
}

pub(crate) fn tokens(
    text: &str,
    parameters: &[(&str, f64)],
    language: Language,
) -> Result<Tokens, Error> {
    let text = &Vec::from_iter(text.chars().take(MAX_LENGTH + 1))[..];
    if text.len() > MAX_LENGTH {
        return Err(Error::TooLong);
    }
    family::check_names(parameters)?;
    let mut tokens = Tokens {
        list: Vec::new(),
        used: vec![false; parameters.len()],
        language,
    };
    let is_relation = language == Language::Relation;
    let mut at = if language == Language::Space || parameters.iter().any(|&(name, _)| name == "z") {
        0
    } else {
        past_z(text)
    };
    while let Some(&c) = text.get(at) {
        let rest = &text[at..];
        let (token, length) = if c.is_whitespace() {
            at += 1;
            continue;
        } else if c.is_alphabetic() {
            at = tokens.push_word(text, at, parameters)?;
            continue;
        } else if c.is_ascii_digit() || c == '.' {
            number(rest, at)?
        } else if c == '⁻' || SUPERSCRIPTS.contains(&c) {
            superscript(rest, at)?
        } else if let Some(found) = inequality(rest).filter(|_| is_relation) {
            found
        } else {
            symbol(rest, at)?
        };
        tokens.list.push((token, at..at + length));
        at += length;
    }
    tokens.list.push((Token::End, at..at));
    Ok(tokens)
}

/// Where a formula starts if it is written `z = ...`.
fn past_z(text: &[char]) -> usize {
    let mut visible = text.iter().enumerate().filter(|(_, c)| !c.is_whitespace());
    match (visible.next(), visible.next()) {
        (Some((_, 'z' | 'Z')), Some((at, '='))) => at + 1,
        _ => 0,
    }
}

impl Tokens {
    /// Takes the longest known name again and again; returns where the word ends.
    fn push_word(
        &mut self,
        text: &[char],
        start: usize,
        parameters: &[(&str, f64)],
    ) -> Result<usize, Error> {
        let end = start
            + text[start..]
                .iter()
                .take_while(|&&c| is_name_part(c))
                .count();
        let mut at = start;
        while at < end && !text[at].is_ascii_digit() {
            let found = (at + 1..=end.min(at + LONGEST_NAME))
                .rev()
                .find_map(|stop| {
                    let name: String = text[at..stop].iter().collect();
                    let index = parameters.iter().position(|&(known, _)| known == name);
                    let parameter = index.map(|index| {
                        self.used[index] = true;
                        Token::Constant(parameters[index].1)
                    });
                    let token = parameter.or_else(|| built_in(&name.to_lowercase()));
                    let token = token.or_else(|| match self.language {
                        Language::Plane => None,
                        Language::Relation => of_relations(&name),
                        Language::Space => {
                            name.eq_ignore_ascii_case("z").then_some(Token::Variable(2))
                        }
                    });
                    token.map(|token| (token, stop))
                });
            let Some((token, stop)) = found else {
                return Err(unknown(text, start..end, at));
            };
            self.list.push((token, at..stop));
            at = stop;
        }
        Ok(at)
    }
}

/// In `axy` the culprit is `a`; in `gamma` it is the whole word.
fn unknown(text: &[char], word: Range<usize>, at: usize) -> Error {
    let mut others = word.clone().filter(|&index| index != at);
    let span = if others.all(|index| matches!(text[index], 'x' | 'y')) {
        at..at + 1
    } else {
        word
    };
    Error::UnknownName {
        name: text[span.clone()].iter().take(LONGEST_NAME).collect(),
        span,
    }
}

pub(crate) fn built_in(name: &str) -> Option<Token> {
    let unary = match name {
        "x" => return Some(Token::Variable(0)),
        "y" => return Some(Token::Variable(1)),
        "pi" | "π" => return Some(Token::Constant(PI)),
        "e" => return Some(Token::Constant(E)),
        "sin" => Unary::Sin,
        "cos" => Unary::Cos,
        "tan" => Unary::Tan,
        "asin" | "arcsin" => Unary::Asin,
        "acos" | "arccos" => Unary::Acos,
        "atan" | "arctan" => Unary::Atan,
        "sinh" => Unary::Sinh,
        "cosh" => Unary::Cosh,
        "tanh" => Unary::Tanh,
        "asinh" | "arcsinh" => Unary::Asinh,
        "acosh" | "arccosh" => Unary::Acosh,
        "atanh" | "arctanh" => Unary::Atanh,
        "exp" => Unary::Exp,
        "ln" | "log" => Unary::Ln,
        "log10" => Unary::Log10,
        "log2" => Unary::Log2,
        "sqrt" => Unary::Sqrt,
        "cbrt" => Unary::Cbrt,
        "abs" => Unary::Abs,
        "sign" | "sgn" => Unary::Sign,
        "floor" => Unary::Floor,
        "ceil" => Unary::Ceil,
        "round" => Unary::Round,
        "erf" => Unary::Erf,
        _ => return other_function(name).map(Token::Function),
    };
    Some(Token::Function(Function::Unary(unary)))
}

fn of_relations(name: &str) -> Option<Token> {
    Some(match name {
        "theta" | "θ" | "ϑ" => Token::Polar(0),
        "r" => Token::Polar(1),
        "and" | "AND" => Token::And,
        "or" | "OR" => Token::Or,
        _ => return None,
    })
}

fn inequality(rest: &[char]) -> Option<(Token, usize)> {
    let (orders, length) = match *rest {
        ['<', '=', ..] => ([true, true, false], 2),
        ['>', '=', ..] => ([false, true, true], 2),
        ['!', '=', ..] => ([true, false, true], 2),
        ['<', ..] => ([true, false, false], 1),
        ['>', ..] => ([false, false, true], 1),
        ['≤' | '⩽', ..] => ([true, true, false], 1),
        ['≥' | '⩾', ..] => ([false, true, true], 1),
        ['≠', ..] => ([true, false, true], 1),
        _ => return None,
    };
    Some((Token::Inequality(orders), length))
}

fn other_function(name: &str) -> Option<Function> {
    Some(match name {
        "sec" => Function::Reciprocal(Unary::Cos),
        "csc" => Function::Reciprocal(Unary::Sin),
        "cot" => Function::Cot,
        "atan2" | "arctan2" => Function::Binary(Binary::Atan2),
        "pow" => Function::Binary(Binary::Power),
        "min" => Function::Binary(Binary::Min),
        "max" => Function::Binary(Binary::Max),
        "hypot" => Function::Hypot,
        "mod" => Function::Mod,
        _ => return None,
    })
}

fn number(rest: &[char], at: usize) -> Result<(Token, usize), Error> {
    let mut length = rest
        .iter()
        .take_while(|&&c| c.is_ascii_digit() || c == '.')
        .count();
    // Without digits after it, an `e` is the constant: `2e^x`.
    if let Some('e' | 'E') = rest.get(length) {
        let first = length + 1 + usize::from(matches!(rest.get(length + 1), Some('+' | '-' | '−')));
        let digits = rest[first..]
            .iter()
            .take_while(|c| c.is_ascii_digit())
            .count();
        if digits > 0 {
            length = first + digits;
        }
    }
    let spelling: String = rest[..length].iter().collect();
    match spelling.replace('−', "-").parse::<f64>() {
        Ok(value) if value.is_finite() => Ok((Token::Number(value), length)),
        Ok(_) => Err(Error::syntax("this number is too large", at..at + length)),
        Err(_) => Err(Error::syntax("this is no number", at..at + length)),
    }
}

fn superscript(rest: &[char], at: usize) -> Result<(Token, usize), Error> {
    let first = usize::from(rest[0] == '⁻');
    let digits = rest[first..]
        .iter()
        .map_while(|c| SUPERSCRIPTS.iter().position(|digit| digit == c));
    let (value, length) = digits.fold((0.0, first), |(value, n), digit| {
        (10.0 * value + digit as f64, n + 1)
    });
    if length == first {
        return Err(Error::syntax(
            "a raised minus needs raised digits after it",
            at..at + 1,
        ));
    }
    Ok((
        Token::Superscript(if first == 1 { -value } else { value }),
        length,
    ))
}

fn symbol(rest: &[char], at: usize) -> Result<(Token, usize), Error> {
    let (symbol, length) = match *rest {
        ['*', '*', ..] => ('^', 2),
        ['=', '=', ..] => ('=', 2),
        ['−' | '–', ..] => ('-', 1),
        ['×' | '·' | '⋅' | '∗', ..] => ('*', 1),
        ['÷', ..] => ('/', 1),
        ['√', ..] => return Ok((Token::Function(Function::Unary(Unary::Sqrt)), 1)),
        ['<' | '>' | '≤' | '≥' | '≠', ..] => {
            return Err(Error::syntax(
                "an inequality has no value; write `=` for its border",
                at..at + 1,
            ));
        }
        [c, ..] if "+-*/%^=,|()[]{}".contains(c) => (c, 1),
        _ => {
            let reason = format!("`{}` has no place in a formula", rest[0].escape_debug());
            return Err(Error::syntax(reason, at..at + 1));
        }
    };
    Ok((Token::Symbol(symbol), length))
}

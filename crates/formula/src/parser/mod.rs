//! Recursive descent from tokens to a program.
//!
//! ```text
//! either  = both {"or" both}
//! both    = group {"and" group}
//! group   = "(" either ")" | sum {("=" | "<" | "<=" | ..) sum}
//! formula = sum ["=" sum]
//! sum     = product {("+" | "-") product}
//! product = signed {("*" | "/" | "%") signed | power}
//! signed  = ("+" | "-") signed | power
//! power   = atom {superscript} ["^" signed]
//! atom    = number | name | "(" sum ")" | "|" sum "|" | function [exponent] argument
//! ```

mod logic;

use std::ops::Range;

pub(crate) use self::logic::parse_relation;
use crate::lexer::{Function, Token};
use crate::operation::{Binary, Unary};
use crate::program::{Builder, Program};
use crate::{Error, MAX_DEPTH};

/// The program, and whether it came from an equation.
pub(crate) fn parse(tokens: &[(Token, Range<usize>)]) -> Result<(Program, bool), Error> {
    let mut parser = Parser::new(tokens);
    let mut result = parser.sum()?;
    let is_equation = parser.take('=');
    if is_equation {
        let right = parser.sum()?;
        result = parser.builder.binary(Binary::Subtract, result, right);
    }
    match parser.peek() {
        Token::End => Ok((parser.builder.finish(result), is_equation)),
        _ => Err(parser.stray()),
    }
}

struct Parser<'a> {
    /// What is left to read, always ending in [`Token::End`].
    tokens: &'a [(Token, Range<usize>)],
    builder: Builder,
    depth: usize,
    /// Within `|...|` a bar closes; elsewhere it opens an implied product.
    in_bars: bool,
    /// The variables are θ and r, and x and y are computed from them.
    is_polar: bool,
}

/// The step that holds the value of what was read.
type Parsed = Result<usize, Error>;

impl<'a> Parser<'a> {
    fn new(tokens: &'a [(Token, Range<usize>)]) -> Self {
        Self {
            tokens,
            builder: Builder::default(),
            depth: 0,
            in_bars: false,
            is_polar: tokens.iter().any(|it| matches!(it.0, Token::Polar(_))),
        }
    }

    fn sum(&mut self) -> Parsed {
        let mut left = self.product()?;
        loop {
            let op = match self.peek() {
                Token::Symbol('+') => Binary::Add,
                Token::Symbol('-') => Binary::Subtract,
                _ => return Ok(left),
            };
            self.advance();
            let right = self.product()?;
            left = self.builder.binary(op, left, right);
        }
    }

    fn product(&mut self) -> Parsed {
        let mut left = self.signed()?;
        loop {
            let operator = ['*', '/', '%']
                .into_iter()
                .find(|&symbol| self.take(symbol));
            if operator.is_none() && !self.starts_factor() {
                return Ok(left);
            }
            let right = self.signed()?;
            left = match operator {
                Some('/') => self.builder.binary(Binary::Divide, left, right),
                Some('%') => self.builder.modulo(left, right),
                _ => self.builder.binary(Binary::Multiply, left, right),
            };
        }
    }

    /// Whether an implied product goes on. A number never continues one: `x2` is likelier a
    /// mistyped power.
    fn starts_factor(&self) -> bool {
        match self.peek() {
            Token::Constant(_) | Token::Variable(_) | Token::Polar(_) | Token::Function(_) => true,
            Token::Symbol('|') => !self.in_bars,
            Token::Symbol(symbol) => closing(symbol).is_some(),
            _ => false,
        }
    }

    /// Every cycle of a formula's grammar passes through here, so this is where depth is counted.
    fn signed(&mut self) -> Parsed {
        self.descend()?;
        let value = if self.take('-') {
            let operand = self.signed()?;
            self.builder.unary(Unary::Negate, operand)
        } else if self.take('+') {
            self.signed()?
        } else {
            self.power()?
        };
        self.depth -= 1;
        Ok(value)
    }

    fn descend(&mut self) -> Result<(), Error> {
        if self.depth > MAX_DEPTH {
            return Err(self.error(format!(
                "the formula nests deeper than the limit of {MAX_DEPTH}"
            )));
        }
        self.depth += 1;
        Ok(())
    }

    fn power(&mut self) -> Parsed {
        let mut base = self.atom()?;
        while let Some(exponent) = self.exponent()? {
            base = self.builder.binary(Binary::Power, base, exponent);
        }
        Ok(base)
    }

    fn exponent(&mut self) -> Result<Option<usize>, Error> {
        if let Token::Superscript(exponent) = self.peek() {
            self.advance();
            return Ok(Some(self.builder.constant(exponent)));
        }
        self.take('^').then(|| self.signed()).transpose()
    }

    fn atom(&mut self) -> Parsed {
        let value = match self.peek() {
            Token::Number(value) | Token::Constant(value) => self.builder.constant(value),
            Token::Variable(axis) if self.is_polar => {
                let [angle, radius] = [0, 1].map(|axis| self.builder.variable(axis));
                let wave = self.builder.unary([Unary::Cos, Unary::Sin][axis], angle);
                self.builder.binary(Binary::Multiply, radius, wave)
            }
            Token::Variable(axis) | Token::Polar(axis) => self.builder.variable(axis),
            Token::Function(function) => return self.call(function),
            Token::Symbol('|') => {
                let inner = self.enclosed('|', false)?[0];
                return Ok(self.builder.unary(Unary::Abs, inner));
            }
            Token::Symbol(symbol) if let Some(close) = closing(symbol) => {
                return Ok(self.enclosed(close, false)?[0]);
            }
            Token::End => return Err(self.error("the formula ends where a value is needed")),
            _ => return Err(self.error("a number, a name or `(` is needed here")),
        };
        self.advance();
        Ok(value)
    }

    /// Reads from an opening bracket to `close`: one sum, or a `list` of them.
    fn enclosed(&mut self, close: char, list: bool) -> Result<Vec<usize>, Error> {
        let opening = self.advance();
        let outer = std::mem::replace(&mut self.in_bars, close == '|');
        let mut values = vec![self.sum()?];
        while list && self.take(',') {
            values.push(self.sum()?);
        }
        self.in_bars = outer;
        match self.peek() {
            _ if self.take(close) => Ok(values),
            Token::End | Token::Symbol('=') => {
                Err(Error::syntax(format!("no `{close}` closes this"), opening))
            }
            _ => Err(self.stray()),
        }
    }

    fn call(&mut self, function: Function) -> Parsed {
        let name = self.advance();
        let exponent = self.exponent()?;
        if exponent.and_then(|exponent| self.builder.value_of(exponent)) == Some(-1.0) {
            let reason = "a function to the power -1 is ambiguous; write asin(x) or 1/sin(x), say";
            return Err(Error::syntax(reason, name));
        }
        let arguments = match self.peek() {
            Token::Symbol(symbol) if let Some(close) = closing(symbol) => {
                self.enclosed(close, true)?
            }
            _ => vec![self.bare_argument()?],
        };
        let value = self.apply(function, &arguments).map_err(|count| {
            Error::syntax(
                format!("this function takes {count}, not {}", arguments.len()),
                name,
            )
        })?;
        Ok(exponent.map_or(value, |exponent| {
            self.builder.binary(Binary::Power, value, exponent)
        }))
    }

    /// The argument of `sin 2x`: an implied product, up to the next function or bracket.
    fn bare_argument(&mut self) -> Parsed {
        let mut argument = self.signed()?;
        while let Token::Constant(_) | Token::Variable(_) | Token::Polar(_) = self.peek() {
            let factor = self.signed()?;
            argument = self.builder.binary(Binary::Multiply, argument, factor);
        }
        Ok(argument)
    }

    /// The error says how many arguments the function takes.
    fn apply(&mut self, function: Function, arguments: &[usize]) -> Result<usize, &'static str> {
        let builder = &mut self.builder;
        Ok(match (function, arguments) {
            (Function::Unary(op), &[a]) => builder.unary(op, a),
            (Function::Reciprocal(op), &[a]) => {
                let value = builder.unary(op, a);
                builder.reciprocal(value)
            }
            (Function::Cot, &[a]) => {
                let [cos, sin] = [Unary::Cos, Unary::Sin].map(|op| builder.unary(op, a));
                builder.binary(Binary::Divide, cos, sin)
            }
            (Function::Unary(_) | Function::Reciprocal(_) | Function::Cot, _) => {
                return Err("one argument");
            }
            (Function::Binary(op), &[a, b]) => builder.binary(op, a, b),
            (Function::Binary(op @ (Binary::Min | Binary::Max)), &[a, ref rest @ ..])
                if !rest.is_empty() =>
            {
                rest.iter().fold(a, |a, &b| builder.binary(op, a, b))
            }
            (Function::Hypot, &[a, b]) => builder.hypot(a, b),
            (Function::Mod, &[a, b]) => builder.modulo(a, b),
            _ => return Err("two arguments"),
        })
    }

    /// The error for a token that cannot follow a complete value.
    fn stray(&self) -> Error {
        self.error(match self.peek() {
            Token::Number(_) => "an operator such as `*` or `^` is needed before this number",
            Token::Symbol(',') => {
                "a comma only parts a function's arguments; decimals take a point"
            }
            Token::Symbol('=') => "an equation has only one `=`",
            Token::Inequality(_) | Token::And | Token::Or => {
                "a comparison has no value, so it cannot be part of a formula"
            }
            _ => "this closes nothing that is open",
        })
    }

    fn error(&self, reason: impl Into<String>) -> Error {
        Error::syntax(reason, self.tokens[0].1.clone())
    }

    fn peek(&self) -> Token {
        self.tokens[0].0
    }

    /// Moves past a token other than the end, and returns its place.
    fn advance(&mut self) -> Range<usize> {
        let span = self.tokens[0].1.clone();
        self.tokens = &self.tokens[1..];
        span
    }

    fn take(&mut self, symbol: char) -> bool {
        let found = self.peek() == Token::Symbol(symbol);
        if found {
            self.advance();
        }
        found
    }
}

fn closing(bracket: char) -> Option<char> {
    match bracket {
        '(' => Some(')'),
        '[' => Some(']'),
        '{' => Some('}'),
        _ => None,
    }
}

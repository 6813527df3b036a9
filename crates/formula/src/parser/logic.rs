//! The outer part of a relation's grammar: comparisons, `and` and `or`.

use std::ops::Range;

use super::{Parser, closing};
use crate::lexer::Token;
use crate::operation::Binary;
use crate::program::Program;
use crate::relation::{Clause, Comparison, EQUAL};
use crate::{Error, Formula, Relation};

pub(crate) fn parse_relation(tokens: &[(Token, Range<usize>)]) -> Result<Relation, Error> {
    let mut logic = Logic {
        parser: Parser::new(tokens),
        comparisons: Vec::new(),
        has_angle: tokens.iter().any(|it| it.0 == Token::Polar(0)),
        is_compound: tokens
            .iter()
            .any(|it| matches!(it.0, Token::And | Token::Or)),
    };
    let clause = logic.either()?;
    match logic.parser.peek() {
        Token::End => Ok(Relation {
            comparisons: logic.comparisons,
            clause,
            is_polar: logic.parser.is_polar,
        }),
        _ => Err(logic.parser.stray()),
    }
}

struct Logic<'a> {
    parser: Parser<'a>,
    comparisons: Vec<Comparison>,
    has_angle: bool,
    is_compound: bool,
}

type Parsed = Result<Clause, Error>;

impl Logic<'_> {
    fn either(&mut self) -> Parsed {
        self.list(Token::Or, Self::both).map(Clause::Any)
    }

    fn both(&mut self) -> Parsed {
        self.list(Token::And, Self::group).map(Clause::All)
    }

    fn list(&mut self, word: Token, item: fn(&mut Self) -> Parsed) -> Result<Vec<Clause>, Error> {
        let mut clauses = vec![item(self)?];
        while self.parser.peek() == word {
            self.parser.advance();
            clauses.push(item(self)?);
        }
        Ok(clauses)
    }

    fn group(&mut self) -> Parsed {
        let Some(close) = self.opens_group() else {
            return self.chain();
        };
        self.parser.descend()?;
        let opening = self.parser.advance();
        let clause = self.either()?;
        self.parser.depth -= 1;
        if !self.parser.take(close) {
            return Err(Error::syntax(format!("no `{close}` closes this"), opening));
        }
        match self.parser.peek() {
            Token::End | Token::And | Token::Or | Token::Symbol(')' | ']' | '}') => Ok(clause),
            _ => Err(self
                .parser
                .error("only `and` or `or` can follow a comparison in brackets")),
        }
    }

    /// The bracket that will close the next one, if a comparison lies between them.
    fn opens_group(&self) -> Option<char> {
        let Token::Symbol(opening) = self.parser.peek() else {
            return None;
        };
        let (close, mut depth) = (closing(opening)?, 0);
        for (token, _) in self.parser.tokens {
            match *token {
                Token::Inequality(_) => return Some(close),
                Token::Symbol('=') if self.is_compound => return Some(close),
                Token::Symbol(symbol) if closing(symbol).is_some() => depth += 1,
                Token::Symbol(')' | ']' | '}') if depth == 1 => break,
                Token::Symbol(')' | ']' | '}') => depth -= 1,
                _ => {}
            }
        }
        None
    }

    fn chain(&mut self) -> Parsed {
        let (start, first) = (self.parser.tokens, self.comparisons.len());
        let (mut left, mut has_equals) = (self.parser.sum()?, false);
        loop {
            let orders = match self.parser.peek() {
                Token::Inequality(orders) => orders,
                Token::Symbol('=') if !std::mem::replace(&mut has_equals, true) => EQUAL,
                _ => break,
            };
            self.parser.advance();
            let right = self.parser.sum()?;
            let difference = self.parser.builder.binary(Binary::Subtract, left, right);
            self.push(difference, orders, true);
            left = right;
        }
        if self.comparisons.len() == first {
            if self.is_compound {
                return Err(self
                    .parser
                    .error("a comparison such as `< 1` is needed here"));
            }
            self.push(left, EQUAL, false);
        }
        self.check_radius(&start[..start.len() - self.parser.tokens.len()])?;
        Ok(Clause::All(
            (first..self.comparisons.len()).map(Clause::One).collect(),
        ))
    }

    fn push(&mut self, difference: usize, orders: [bool; 3], is_equation: bool) {
        let program = Program::extract(&self.parser.builder.steps, difference, &[]);
        let formula = Formula {
            program,
            is_equation,
        };
        self.comparisons.push(Comparison { formula, orders });
    }

    /// In `x² + y² = r²` the r is a parameter that was not given, and no polar radius.
    fn check_radius(&self, chain: &[(Token, Range<usize>)]) -> Result<(), Error> {
        let is_cartesian = chain.iter().any(|it| matches!(it.0, Token::Variable(_)));
        match chain.iter().find(|it| it.0 == Token::Polar(1)) {
            Some((_, span)) if is_cartesian && !self.has_angle => Err(Error::UnknownName {
                name: "r".into(),
                span: span.clone(),
            }),
            _ => Ok(()),
        }
    }
}

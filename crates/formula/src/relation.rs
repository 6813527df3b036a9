//! Equations and inequalities, alone or joined by `and` and `or`.

use std::cmp::Ordering;
use std::str::FromStr;

use crate::{Error, Formula, lexer, parser};

pub(crate) const EQUAL: [bool; 3] = [false, true, false];

/// A statement about a point of the plane.
///
/// Its sides are [formulas](Formula), compared by `=`, `<`, `<=`, `>`, `>=` or `!=`. Comparisons form
/// chains, and are joined by `and`, `or` and brackets; `and` binds tighter. One whose side is
/// undefined does not hold. A formula alone is compared with zero.
///
/// It is [polar](Self::is_polar) if it has `r`, `theta` or `θ`, and no parameter has that name.
///
/// ```
/// use epure_formula::Relation;
///
/// let half_ring = Relation::parse("1 < x² + y² <= 4 and y > 0")?;
/// assert!(half_ring.holds(0.0, 2.0) && !half_ring.holds(0.0, 1.0));
/// # Ok::<(), epure_formula::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Relation {
    pub(crate) comparisons: Vec<Comparison>,
    pub(crate) clause: Clause,
    pub(crate) is_polar: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Comparison {
    /// The left side less the right.
    pub formula: Formula,
    /// Whether it holds where that is negative, zero and positive.
    pub orders: [bool; 3],
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Clause {
    /// The index of a comparison.
    One(usize),
    All(Vec<Clause>),
    Any(Vec<Clause>),
}

impl Clause {
    pub fn holds(&self, comparison: &impl Fn(usize) -> bool) -> bool {
        match self {
            Self::One(index) => comparison(*index),
            Self::All(clauses) => clauses.iter().all(|it| it.holds(comparison)),
            Self::Any(clauses) => clauses.iter().any(|it| it.holds(comparison)),
        }
    }
}

impl Comparison {
    pub fn admits(&self, difference: f64) -> bool {
        let index = |order: Ordering| (order as i8 + 1) as usize;
        (difference.partial_cmp(&0.0)).is_some_and(|order| self.orders[index(order)])
    }
}

impl Relation {
    /// Parses a relation.
    ///
    /// # Errors
    /// As for [`Formula::parse`]. An `r` that is compared with x or y, with no θ anywhere, is taken
    /// for a missing parameter.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Self::with_parameters(text, &[])
    }

    /// Parses a relation in which some names stand for numbers.
    ///
    /// # Errors
    /// As for [`parse`](Self::parse) and [`Formula::with_parameters`].
    pub fn with_parameters(text: &str, parameters: &[(&str, f64)]) -> Result<Self, Error> {
        Ok(Self::compile(text, parameters)?.0)
    }

    /// Which of some parameters' `names` a text mentions.
    ///
    /// # Errors
    /// As for [`with_parameters`](Self::with_parameters).
    pub fn mentions(text: &str, names: &[&str]) -> Result<Vec<bool>, Error> {
        let parameters: Vec<_> = names.iter().map(|&name| (name, 1.0)).collect();
        Ok(lexer::tokens(text, &parameters, lexer::Language::Relation)?.used)
    }

    pub(crate) fn compile(
        text: &str,
        parameters: &[(&str, f64)],
    ) -> Result<(Self, Vec<bool>), Error> {
        let tokens = lexer::tokens(text, parameters, lexer::Language::Relation)?;
        Ok((parser::parse_relation(&tokens.list)?, tokens.used))
    }

    /// Whether it takes θ and r in the place of x and y, as its [`equation`](Self::equation) then does.
    pub fn is_polar(&self) -> bool {
        self.is_polar
    }

    /// The formula whose zeros are its solutions, if it is one equation and nothing more.
    pub fn equation(&self) -> Option<&Formula> {
        match &self.comparisons[..] {
            [only] if only.orders == EQUAL => Some(&only.formula),
            _ => None,
        }
    }

    /// Whether it holds at a point, by the rounded values of its sides.
    pub fn holds(&self, x: f64, y: f64) -> bool {
        self.clause.holds(&|index| {
            let comparison = &self.comparisons[index];
            comparison.admits(comparison.formula.value(x, y))
        })
    }
}

impl FromStr for Relation {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse(text)
    }
}

//! Finds the repeated factors that a sum hides, as `x² - 2xy + y²` hides `x - y`.
//!
//! The sum is read as a polynomial in whatever is no sum, product or whole power: x, `sin y` or π.
//! Its other numbers are the fractions that they were written as, so `0.1` is a tenth.

use std::collections::HashMap;

use super::polynomial::{Algebra, Polynomial, Residue, VARIABLES};
use crate::operation::{Binary, Unary};
use crate::program::{Builder, Step};

/// How many terms may be multiplied for one sum: some tens of milliseconds.
const ALLOWANCE: usize = 400_000;

/// A sum of more terms in a row is not looked into, for the stack's sake.
const DEEPEST: usize = 200;

/// Steps that have the zeros of `sum` between them and no repeated factor, if `sum` has one.
pub(super) fn factors(builder: &mut Builder, sum: usize) -> Option<Vec<usize>> {
    let algebra = Algebra::with_allowance(ALLOWANCE);
    let mut reader = Reader {
        builder,
        algebra: &algebra,
        atoms: Vec::new(),
        known: HashMap::new(),
        depth: 0,
    };
    let (mut whole, atoms) = (reader.read(sum)?, reader.atoms);
    if whole.is_zero() {
        return Some(vec![builder.constant(0.0)]);
    }
    // This is much quicker than a divisor in all the variables, and nearly always says no.
    let repeats = |variable: usize| {
        let section = whole.section(variable);
        let common = algebra.gcd(&section, &section.derivative(variable));
        common.is_some_and(|common| !common.is_constant())
    };
    if !whole.variables().any(repeats) {
        return None;
    }
    let mut factors = Vec::new();
    while !whole.is_constant() {
        let lowered = (whole.variables()).try_fold(whole.clone(), |common, variable| {
            algebra.gcd(&common, &whole.derivative(variable))
        })?;
        let each_once = algebra.quotient(&whole, &lowered)?;
        let simple = algebra.quotient(&each_once, &algebra.gcd(&each_once, &lowered)?)?;
        factors.push(write(builder, &simple.monic(), &atoms)?);
        whole = lowered;
    }
    Some(factors)
}

struct Reader<'a> {
    builder: &'a Builder,
    algebra: &'a Algebra,
    /// The step for which each variable stands.
    atoms: Vec<usize>,
    known: HashMap<usize, Polynomial>,
    depth: usize,
}

impl Reader<'_> {
    fn read(&mut self, index: usize) -> Option<Polynomial> {
        if let Some(known) = self.known.get(&index) {
            return Some(known.clone());
        }
        self.depth += 1;
        if self.depth > DEEPEST {
            return None;
        }
        let polynomial = self.expand(index)?;
        self.depth -= 1;
        self.known.insert(index, polynomial.clone());
        Some(polynomial)
    }

    fn expand(&mut self, index: usize) -> Option<Polynomial> {
        let (algebra, builder) = (self.algebra, self.builder);
        let number = |index: usize| builder.value_of(index).and_then(residue);
        let whole = |value: i128| Polynomial::constant(Residue::of(value));
        let power = |base: Polynomial, exponent: u32| {
            (0..exponent).try_fold(whole(1), |power, _| algebra.product(&power, &base))
        };
        match builder.steps[index] {
            _ if let Some(value) = number(index) => Some(Polynomial::constant(value)),
            Step::Unary(Unary::Negate, a) => algebra.product(&self.read(a)?, &whole(-1)),
            Step::Unary(Unary::Square, a) => power(self.read(a)?, 2),
            Step::Unary(Unary::WholePower(exponent), a) => power(self.read(a)?, exponent),
            Step::Binary(op @ (Binary::Add | Binary::Subtract), a, b) => {
                let sign = whole(if op == Binary::Add { 1 } else { -1 });
                algebra.add_product(self.read(a)?, &self.read(b)?, &sign)
            }
            Step::Binary(Binary::Multiply, a, b) => algebra.product(&self.read(a)?, &self.read(b)?),
            Step::Binary(Binary::Divide, a, b) if let Some(divisor) = number(b) => {
                Some(self.read(a)?.scaled(divisor.inverse()))
            }
            _ => {
                self.atoms.push(index);
                (self.atoms.len() <= VARIABLES)
                    .then(|| Polynomial::power_of(self.atoms.len() - 1, 1))
            }
        }
    }
}

/// The short fraction of which `value` is the rounding, by continued fractions.
fn residue(value: f64) -> Option<Residue> {
    let (mut rest, mut above, mut below) = (value.abs(), [0.0, 1.0], [1.0, 0.0]);
    loop {
        let whole = rest.floor();
        above = [above[1], whole * above[1] + above[0]];
        below = [below[1], whole * below[1] + below[0]];
        // Any number is as near as that to some longer fraction.
        if !(0.0..1e13).contains(&(above[1].max(1.0) * below[1])) {
            return None;
        }
        if (above[1] / below[1] - value.abs()).abs() <= 2.0 * f64::EPSILON * value.abs() {
            let [above, below] = [above[1].copysign(value), below[1]].map(|it| it as i128);
            return Some(Residue::of(above).times(Residue::of(below).inverse()));
        }
        rest = (rest - whole).recip();
    }
}

/// The step that computes a polynomial, unless a coefficient is no short fraction.
fn write(builder: &mut Builder, polynomial: &Polynomial, atoms: &[usize]) -> Option<usize> {
    let mut sum = builder.constant(0.0);
    for (monomial, value) in polynomial.0.iter().rev() {
        let mut term = builder.constant(value.fraction()?);
        for (&atom, &exponent) in atoms.iter().zip(monomial).filter(|(_, it)| **it > 0) {
            let exponent = builder.constant(exponent.into());
            let power = builder.binary(Binary::Power, atom, exponent);
            term = match builder.value_of(term) {
                Some(1.0) => power,
                _ => builder.binary(Binary::Multiply, term, power),
            };
        }
        sum = builder.binary(Binary::Add, sum, term);
    }
    Some(sum)
}

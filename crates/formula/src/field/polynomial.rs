//! Polynomials in several variables, with exact coefficients.
//!
//! The coefficients are residues of a prime of 127 bits. They never grow, and a short fraction can
//! be read back from its residue.

use std::cell::Cell;
use std::collections::BTreeMap;

const PRIME: u128 = (1 << 127) - 1;

/// The bound on a fraction's two parts. One residue in 2³⁰ reads as such a fraction by chance.
const LARGEST_PART: i128 = 1 << 48;

pub(super) const VARIABLES: usize = 8;

/// The exponent of each variable.
pub(super) type Monomial = [u16; VARIABLES];

/// No exponent gets near overflowing.
const HIGHEST_DEGREE: u16 = 4096;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Residue(u128);

impl Residue {
    pub const ONE: Self = Self(1);

    pub fn of(whole: i128) -> Self {
        Self(whole.rem_euclid(PRIME.cast_signed()).cast_unsigned())
    }

    fn reduced(value: u128) -> Self {
        let folded = (value & PRIME) + (value >> 127);
        Self(folded.checked_sub(PRIME).unwrap_or(folded))
    }

    fn plus(self, other: Self) -> Self {
        Self::reduced(self.0 + other.0)
    }

    pub fn times(self, other: Self) -> Self {
        let [(a, b), (c, d)] = [self, other].map(|it| (it.0 >> 64, it.0 & u128::from(u64::MAX)));
        let middle = a * d + b * c;
        // 2¹²⁸ leaves 2.
        let high = Self::reduced(2 * (a * c + (middle >> 64)));
        high.plus(Self::reduced(middle << 64))
            .plus(Self::reduced(b * d))
    }

    fn power(self, exponent: u128) -> Self {
        let bits = (0..128 - exponent.leading_zeros()).rev();
        bits.fold(Self::ONE, |power, bit| match exponent >> bit & 1 {
            0 => power.times(power),
            _ => power.times(power).times(self),
        })
    }

    pub fn inverse(self) -> Self {
        self.power(PRIME - 2)
    }

    /// The short fraction that leaves this residue, if there is one.
    pub fn fraction(self) -> Option<f64> {
        let (mut rests, mut factors) = ([PRIME, self.0].map(u128::cast_signed), [0_i128, 1]);
        while rests[1] >= LARGEST_PART {
            let quotient = rests[0] / rests[1];
            rests = [rests[1], rests[0] % rests[1]];
            factors = [factors[1], factors[0] - quotient * factors[1]];
        }
        (factors[1].abs() < LARGEST_PART).then(|| rests[1] as f64 / factors[1] as f64)
    }
}

/// The terms that are not zero. The last is the leading one.
#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct Polynomial(pub BTreeMap<Monomial, Residue>);

impl Polynomial {
    pub fn constant(value: Residue) -> Self {
        Self::from_terms([([0; VARIABLES], value)])
    }

    pub fn power_of(variable: usize, exponent: u16) -> Self {
        let mut monomial = [0; VARIABLES];
        monomial[variable] = exponent;
        Self::from_terms([(monomial, Residue::ONE)])
    }

    fn from_terms(terms: impl IntoIterator<Item = (Monomial, Residue)>) -> Self {
        let mut sum = Self::default();
        terms.into_iter().for_each(|term| sum.add_term(term));
        sum
    }

    fn add_term(&mut self, (monomial, value): (Monomial, Residue)) {
        let sum = self.0.entry(monomial).or_insert(Residue(0));
        *sum = sum.plus(value);
        if sum.0 == 0 {
            self.0.remove(&monomial);
        }
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn degree(&self, variable: usize) -> u16 {
        self.0.keys().map(|it| it[variable]).max().unwrap_or(0)
    }

    pub fn variables(&self) -> impl Iterator<Item = usize> {
        (0..VARIABLES).filter(|&variable| self.degree(variable) > 0)
    }

    pub fn is_constant(&self) -> bool {
        self.variables().next().is_none()
    }

    pub fn scaled(&self, factor: Residue) -> Self {
        Self::from_terms(self.0.iter().map(|(&it, value)| (it, value.times(factor))))
    }

    /// The multiple whose leading coefficient is 1.
    pub fn monic(&self) -> Self {
        let leading = self.0.values().next_back();
        self.scaled(leading.map_or(Residue::ONE, |it| it.inverse()))
    }

    pub fn derivative(&self, variable: usize) -> Self {
        Self::from_terms(self.0.iter().map(|(&monomial, value)| {
            let mut lower = monomial;
            lower[variable] = lower[variable].saturating_sub(1);
            (lower, value.times(Residue::of(monomial[variable].into())))
        }))
    }

    /// The polynomial in one variable that is left when the others have arbitrary values.
    pub fn section(&self, variable: usize) -> Self {
        Self::from_terms(self.0.iter().map(|(&monomial, &value)| {
            let mut term = ([0; VARIABLES], value);
            term.0[variable] = monomial[variable];
            for other in (0..VARIABLES).filter(|&other| other != variable) {
                let arbitrary = Residue::of(0x9e37_79b9_7f4a_7c15 >> other);
                term.1 = term.1.times(arbitrary.power(monomial[other].into()));
            }
            term
        }))
    }

    /// What multiplies one power of a variable.
    pub fn coefficient(&self, variable: usize, exponent: u16) -> Self {
        let terms = self.0.iter().filter(|(it, _)| it[variable] == exponent);
        Self::from_terms(terms.map(|(&monomial, &value)| {
            let mut rest = monomial;
            rest[variable] = 0;
            (rest, value)
        }))
    }
}

/// Arithmetic that gives `None` once it has multiplied a given number of terms.
pub(super) struct Algebra(Cell<usize>);

impl Algebra {
    pub fn with_allowance(products: usize) -> Self {
        Self(Cell::new(products))
    }

    /// `sum + a b`
    pub fn add_product(
        &self,
        mut sum: Polynomial,
        a: &Polynomial,
        b: &Polynomial,
    ) -> Option<Polynomial> {
        self.0.set(self.0.get().checked_sub(a.0.len() * b.0.len())?);
        for (first, p) in &a.0 {
            for (second, &q) in &b.0 {
                let monomial: Monomial = std::array::from_fn(|k| first[k] + second[k]);
                if monomial.iter().any(|&degree| degree > HIGHEST_DEGREE) {
                    return None;
                }
                sum.add_term((monomial, p.times(q)));
            }
        }
        Some(sum)
    }

    pub fn product(&self, a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
        self.add_product(Polynomial::default(), a, b)
    }

    /// The quotient, if nothing remains.
    pub fn quotient(&self, a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
        let (leading, scale) = b.0.last_key_value().map(|(it, by)| (it, by.inverse()))?;
        let (mut rest, mut quotient) = (a.clone(), Polynomial::default());
        while let Some((top, value)) = rest.0.last_key_value() {
            let mut term = (*top, value.times(scale));
            for (exponent, &less) in term.0.iter_mut().zip(leading) {
                *exponent = exponent.checked_sub(less)?;
            }
            quotient.add_term(term);
            let opposite = Polynomial::from_terms([(term.0, term.1.times(Residue::of(-1)))]);
            rest = self.add_product(rest, &opposite, b)?;
        }
        Some(quotient)
    }

    /// The greatest common divisor, by primitive remainder sequences.
    pub fn gcd(&self, a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
        if a.is_zero() || b.is_zero() {
            return Some(if a.is_zero() { b } else { a }.clone());
        }
        let Some(variable) = a.variables().next().filter(|_| !b.is_constant()) else {
            return Some(Polynomial::constant(Residue::ONE));
        };
        let (first, mut a) = self.content_and_rest(a, variable)?;
        let (second, mut b) = self.content_and_rest(b, variable)?;
        while !b.is_zero() {
            let rest = self.remainder(a, &b, variable)?;
            (a, b) = (b, self.content_and_rest(&rest, variable)?.1);
        }
        self.product(&a, &self.gcd(&first, &second)?)
    }

    /// The greatest factor that is free of `variable`, and what it multiplies.
    fn content_and_rest(
        &self,
        whole: &Polynomial,
        variable: usize,
    ) -> Option<(Polynomial, Polynomial)> {
        let mut content = Polynomial::default();
        for exponent in (0..=whole.degree(variable)).rev() {
            content = self.gcd(&content, &whole.coefficient(variable, exponent))?;
        }
        let rest = match content.is_constant() {
            true => whole.clone(),
            false => self.quotient(whole, &content)?,
        };
        Some((content, rest))
    }

    /// The remainder in `variable`, times some factor that is free of it.
    fn remainder(&self, mut a: Polynomial, b: &Polynomial, variable: usize) -> Option<Polynomial> {
        let degree = b.degree(variable);
        let leading = b.coefficient(variable, degree).scaled(Residue::of(-1));
        while !a.is_zero() && a.degree(variable) >= degree {
            let top = a.degree(variable);
            let shift = Polynomial::power_of(variable, top - degree);
            let factor = self.product(&a.coefficient(variable, top), &shift)?;
            a = self.add_product(self.product(&a, &leading)?, &factor, b)?;
        }
        Some(a)
    }
}

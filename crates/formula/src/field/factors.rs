//! Takes a formula apart into simpler ones that have the same zeros between them.
//!
//! `u²`, `|u|` and `√u` touch zero without crossing it, while `u` crosses. And the factors of a
//! product give curves that cross each other without ever meeting a singular point.

use std::collections::HashSet;

use super::square_free;
use crate::operation::{Binary, Parity, Unary};
use crate::program::{Builder, Program, Step};

/// A product of more than this is traced whole.
const MOST_FACTORS: usize = 256;

/// The factors, each defined only where the whole formula is; `None` if there is nothing to gain.
pub(super) fn of(program: &Program) -> Option<Vec<Program>> {
    let mut builder = Builder::resume(program);
    let factors = zero_sources(&mut builder, program.result);
    if factors == [program.result] || factors.len() > MOST_FACTORS {
        return None;
    }
    // A root's own argument is zero on the very edge of that root's domain, so it cannot be
    // traced within it.
    let restrictions: Vec<_> = (program.steps.iter().enumerate())
        .filter(|&(_, &step)| may_be_undefined(step))
        .map(|(index, &step)| match step {
            Step::Unary(Unary::Sqrt | Unary::Power(..), argument) => {
                (index, zero_sources(&mut builder, argument))
            }
            _ => (index, Vec::new()),
        })
        .collect();
    let restricted = |factor: usize| {
        let guards = restrictions
            .iter()
            .filter(|(_, exempt)| !exempt.contains(&factor));
        Program::extract(
            &builder.steps,
            factor,
            &guards.map(|&(guard, _)| guard).collect::<Vec<_>>(),
        )
    };
    Some(factors.into_iter().map(restricted).collect())
}

/// The steps of which one is zero exactly where the step `top` is.
fn zero_sources(builder: &mut Builder, top: usize) -> Vec<usize> {
    let (mut sources, mut pending, mut seen) = (Vec::new(), vec![top], HashSet::new());
    while let Some(index) = pending.pop() {
        let step = builder.steps[index];
        match step {
            _ if !seen.insert(index) => {}
            Step::Constant(bits) if f64::from_bits(bits) != 0.0 => {}
            Step::Unary(Unary::Exp | Unary::Cosh, _) => {}
            Step::Unary(op, a) if keeps_zeros(op) => pending.push(a),
            Step::Binary(Binary::Multiply, a, b) => pending.extend([b, a]),
            Step::Binary(Binary::Divide, a, _) => pending.push(a),
            // A power is zero where its base is, if the exponent is positive.
            Step::Binary(Binary::Power, base, exponent) => {
                let root = builder.unary(Unary::Sqrt, exponent);
                sources.push(builder.binary(Binary::Divide, base, root));
            }
            Step::Binary(Binary::Add | Binary::Subtract, ..)
                if let Some(factors) = square_free::factors(builder, index) =>
            {
                pending.extend(factors)
            }
            _ => sources.push(index),
        }
    }
    sources
}

fn keeps_zeros(op: Unary) -> bool {
    use Unary::*;
    matches!(
        op,
        Negate
            | Abs
            | Square
            | WholePower(_)
            | Power(..)
            | Sqrt
            | Cbrt
            | Asin
            | Atan
            | Sinh
            | Tanh
            | Asinh
            | Atanh
            | Erf
            | Sign
    )
}

fn may_be_undefined(step: Step) -> bool {
    use Unary::*;
    match step {
        Step::Constant(bits) => f64::from_bits(bits).is_nan(),
        Step::Variable(_) => false,
        Step::Unary(op, _) => {
            matches!(
                op,
                Power(_, Parity::Undefined)
                    | Sqrt
                    | Ln
                    | Log10
                    | Log2
                    | Asin
                    | Acos
                    | Acosh
                    | Atanh
            )
        }
        Step::Binary(op, ..) => matches!(op, Binary::Divide | Binary::Power),
    }
}

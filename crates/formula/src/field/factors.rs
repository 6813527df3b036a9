//! Takes a formula apart into simpler ones that have the same zeros between them.
//!
//! `u²`, `|u|` and `√u` touch zero without crossing it, while `u` crosses. And the factors of a
//! product give curves that cross each other without ever meeting a singular point.

use std::collections::HashSet;
use std::f64::consts::{FRAC_PI_2, PI};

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
        match builder.steps[index] {
            _ if !seen.insert(index) => {}
            Step::Constant(bits) if f64::from_bits(bits) != 0.0 => {}
            Step::Unary(Unary::Exp | Unary::Cosh, _) => {}
            Step::Unary(op, a) if keeps_zeros(op) => pending.push(a),
            Step::Binary(Binary::Multiply, a, b) => pending.extend([b, a]),
            Step::Binary(Binary::Divide, a, _) => pending.push(a),
            step => match waves_as_product(builder, step) {
                Some(factors) => pending.extend(factors),
                None => sources.push(index),
            },
        }
    }
    sources
}

/// The factors of a sum or difference of two sines or cosines:
/// sin a - sin b = 2 sin((a - b)/2) cos((a + b)/2).
fn waves_as_product(builder: &mut Builder, step: Step) -> Option<[usize; 2]> {
    let Step::Binary(op @ (Binary::Add | Binary::Subtract), first, second) = step else {
        return None;
    };
    let angle = |index: usize| match builder.steps[index] {
        Step::Unary(Unary::Sin, angle) => Some((angle, 0.0)),
        Step::Unary(Unary::Cos, angle) => Some((angle, FRAC_PI_2)),
        _ => None,
    };
    let ((a, a_phase), (b, b_phase)) = (angle(first)?, angle(second)?);
    let b_phase = if op == Binary::Add {
        b_phase - PI
    } else {
        b_phase
    };
    let factors = [
        (Unary::Sin, Binary::Subtract, a_phase - b_phase),
        (Unary::Cos, Binary::Add, a_phase + b_phase),
    ];
    Some(factors.map(|(wave, op, phase)| {
        let (phase, half) = (builder.constant(phase), builder.constant(0.5));
        let angles = builder.binary(op, a, b);
        let whole = builder.binary(Binary::Add, angles, phase);
        let angle = builder.binary(Binary::Multiply, whole, half);
        builder.unary(wave, angle)
    }))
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

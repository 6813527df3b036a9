//! Bounds on a program's partial derivatives, by the chain rule on intervals.

use std::f64::consts::{FRAC_2_SQRT_PI, LOG2_E, LOG10_E};

use crate::enclosure::{self, Enclosure};
use crate::interval::Interval;
use crate::operation::{Binary, Parity, Unary};
use crate::program::{Program, Step};

type Gradient = [Interval; 2];

pub(super) const ONE: Interval = Interval::point(1.0);

/// The slopes in x and y of a program that is continuous where its steps have `values`.
pub(super) fn of(program: &Program, values: &[Interval]) -> Gradient {
    along(program, values, [0, 1])
}

/// Its slopes along some `axes`.
#[inline]
pub(super) fn along<const N: usize>(
    program: &Program,
    values: &[Interval],
    axes: [usize; N],
) -> [Interval; N] {
    let result = program.result;
    of_steps(program, values, axes, result + 1, |slopes| slopes[result])
}

/// What `read` makes of the slopes of the first `count` steps.
#[inline]
pub(super) fn of_steps<const N: usize, R>(
    program: &Program,
    values: &[Interval],
    axes: [usize; N],
    count: usize,
    read: impl FnOnce(&[[Interval; N]]) -> R,
) -> R {
    program.with_slots([Interval::ZERO; N], |slopes| {
        for (index, step) in program.steps[..count].iter().enumerate() {
            let uses = |of: usize, k: usize| program.uses[of][axes[k]];
            if !(0..N).any(|k| uses(index, k)) {
                continue;
            }
            let factors = match *step {
                Step::Unary(op, a) => [derivative(op, values[a], values[index]); 2],
                Step::Binary(op, a, b) => partials(op, values[a], values[b], values[index]),
                _ => [ONE; 2],
            };
            for k in (0..N).filter(|&k| uses(index, k)) {
                let slope = |of: usize| slopes[of][k];
                slopes[index][k] = match *step {
                    Step::Constant(_) => Interval::ZERO,
                    Step::Variable(_) => ONE,
                    Step::Unary(_, a) => chain(factors[0], slope(a)),
                    Step::Binary(Binary::Add, a, b) => slope(a) + slope(b),
                    Step::Binary(Binary::Subtract, a, b) => slope(a) - slope(b),
                    Step::Binary(Binary::Remainder, a, _) => slope(a),
                    Step::Binary(op @ (Binary::Min | Binary::Max), a, b) => {
                        let [lower, upper] = if op == Binary::Min { [a, b] } else { [b, a] };
                        match () {
                            () if values[a].high < values[b].low => slope(lower),
                            () if values[b].high < values[a].low => slope(upper),
                            () => slope(a).hull(slope(b)),
                        }
                    }
                    Step::Binary(_, a, b) if !uses(b, k) => chain(factors[0], slope(a)),
                    Step::Binary(_, a, b) if !uses(a, k) => chain(factors[1], slope(b)),
                    Step::Binary(_, a, b) => factors[0] * slope(a) + factors[1] * slope(b),
                };
            }
        }
        read(slopes)
    })
}

#[inline(always)]
fn chain(outer: Interval, inner: Interval) -> Interval {
    if inner == ONE { outer } else { outer * inner }
}

pub(super) fn range(enclosure: Enclosure) -> Interval {
    match enclosure {
        Enclosure::Whole(values) | Enclosure::Partial(values) => values,
        Enclosure::Broken(first, second) => first.hull(second),
        Enclosure::Empty => Interval::ALL,
    }
}

fn near(constant: f64) -> Interval {
    Interval::rounded(constant, constant, 1.0)
}

/// The derivative of `op` over `a`, where it has `values`. At a corner, both sides count.
#[inline(always)]
pub(super) fn derivative(op: Unary, a: Interval, values: Interval) -> Interval {
    let of = |op: Unary, a: Interval| range(op.enclosure(a));
    let inverse_root = |a: Interval| of(Unary::Sqrt, a).reciprocal();
    let sign = || match a.signs() {
        [false, true] if a.low > 0.0 => ONE,
        [true, false] if a.high < 0.0 => -ONE,
        _ => Interval::UNIT,
    };
    match op {
        Unary::Negate => -ONE,
        Unary::Abs => sign(),
        Unary::Square => a + a,
        Unary::WholePower(n) => Interval::point(f64::from(n)) * enclosure::power(a, n - 1),
        Unary::Power(bits, parity) => {
            let exponent = Interval::point(f64::from_bits(bits));
            let size = exponent * range(Binary::Power.enclosure(a.abs(), exponent - ONE));
            if parity == Parity::Even {
                size * sign()
            } else {
                size
            }
        }
        Unary::Sqrt => (values + values).reciprocal(),
        Unary::Cbrt => (Interval::point(3.0) * values.square()).reciprocal(),
        Unary::Exp => values,
        Unary::Ln => a.reciprocal(),
        Unary::Log10 => near(LOG10_E).divide(a),
        Unary::Log2 => near(LOG2_E).divide(a),
        Unary::Sin => enclosure::wave_beside(a, 0, libm::cos, values),
        Unary::Cos => -enclosure::wave_beside(a, 1, libm::sin, values),
        Unary::Tan => ONE + values.square(),
        Unary::Asin => inverse_root(ONE - a.square()),
        Unary::Acos => -inverse_root(ONE - a.square()),
        Unary::Atan => (ONE + a.square()).reciprocal(),
        Unary::Sinh => of(Unary::Cosh, a),
        Unary::Cosh => of(Unary::Sinh, a),
        Unary::Tanh => of(Unary::Cosh, a).square().reciprocal(),
        Unary::Asinh => inverse_root(a.square() + ONE),
        Unary::Acosh => inverse_root(a.square() - ONE),
        Unary::Atanh => (ONE - a.square()).reciprocal(),
        Unary::Erf => near(FRAC_2_SQRT_PI) * of(Unary::Exp, -a.square()),
        Unary::Sign | Unary::Floor | Unary::Ceil | Unary::Round => Interval::ZERO,
    }
}

/// The derivatives of a product, quotient, power or angle with respect to each argument.
#[inline(always)]
pub(super) fn partials(op: Binary, a: Interval, b: Interval, values: Interval) -> [Interval; 2] {
    match op {
        Binary::Divide => [b.reciprocal(), -values.divide(b)],
        Binary::Power => [
            b * range(op.enclosure(a, b - ONE)),
            values * range(Unary::Ln.enclosure(a)),
        ],
        Binary::Atan2 => {
            let scale = (a.square() + b.square()).reciprocal();
            [b * scale, -a * scale]
        }
        _ => [b, a],
    }
}

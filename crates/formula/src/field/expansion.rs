//! Bounds on a program and its first two derivatives, for Taylor forms.

use std::cell::RefCell;

use epure_iso::implicit::Expansion;

use super::ball::Ball;
use super::slopes::{ONE, derivative, partials, range};
use crate::enclosure::{self, Enclosure};
use crate::interval::Interval;
use crate::operation::{Binary, Unary};
use crate::program::{Program, Step};

/// What is known of one step.
#[derive(Clone, Copy, Default)]
struct Jet {
    /// At the rectangle's middle: the value, and the derivatives by x and y.
    at: [Ball; 3],
    /// All over it: the same, and then the derivatives by xx, xy and yy.
    over: [Ball; 6],
}

/// `None` unless the program is surely smooth on `area`, and nothing overflows or underflows.
pub(super) fn of(program: &Program, area: [[f64; 2]; 2]) -> Option<Expansion> {
    thread_local! {
        /// Kept, since clearing so much for each rectangle would take long.
        static JETS: RefCell<Vec<Jet>> = const { RefCell::new(Vec::new()) };
    }
    JETS.with_borrow_mut(|jets| {
        jets.resize(jets.len().max(program.steps.len()), Jet::default());
        for (index, &step) in program.steps.iter().enumerate() {
            let (earlier, [jet, ..]) = jets.split_at_mut(index) else {
                return None;
            };
            match step {
                Step::Constant(bits) => {
                    *jet = Jet::default();
                    jet.at[0] = Ball::exact(f64::from_bits(bits));
                    jet.over[0] = jet.at[0];
                }
                Step::Variable(axis) => {
                    let [low, high] = area[axis];
                    *jet = Jet::default();
                    jet.at[0] = Ball::exact(low.midpoint(high));
                    jet.over[0] = Interval::new(low, high).into();
                    jet.at[1 + axis] = Ball::exact(1.0).rounded(4.0);
                    jet.over[1 + axis] = Ball::exact(1.0).rounded(16.0);
                }
                Step::Unary(op, a) => unary(op, &earlier[a], jet)?,
                Step::Binary(op, a, b) => binary(op, &earlier[a], &earlier[b], jet)?,
            }
        }
        let Jet { at, over } = &jets[program.result];
        let total = at.iter().chain(over).map(|it| it.middle.abs() + it.radius);
        (1e-250..1e250)
            .contains(&total.sum::<f64>())
            .then(|| Expansion::new(at.map(Ball::bounds), over.map(Ball::bounds)))
    })
}

fn interval(ball: Ball) -> Option<Interval> {
    let [low, high] = ball.bounds();
    let ulps = if ball.radius == 0.0 { 0.0 } else { 1.0 };
    (high - low)
        .is_finite()
        .then(|| Interval::rounded(low, high, ulps))
}

fn whole(enclosure: Enclosure) -> Option<Interval> {
    match enclosure {
        Enclosure::Whole(values) => Some(values),
        _ => None,
    }
}

impl Jet {
    /// The chain rule, for a function with the given value and derivatives.
    #[inline(always)]
    fn through(&self, at: [Ball; 2], [value, first, second]: [Ball; 3]) -> Self {
        let [_, x, y, xx, xy, yy] = self.over;
        Self {
            at: [at[0], at[1] * self.at[1], at[1] * self.at[2]],
            over: [
                value,
                first * x,
                first * y,
                first * xx + second * x.square(),
                first * xy + second * (x * y),
                first * yy + second * y.square(),
            ],
        }
    }

    #[inline(always)]
    fn fill(&mut self, at: impl Fn(usize) -> Ball, over: impl Fn(usize) -> Ball) {
        (self.at[0], self.over[0]) = (at(0).rounded(1.0), over(0).rounded(2.0));
        (1..3).for_each(|k| self.at[k] = at(k));
        (1..6).for_each(|k| self.over[k] = over(k));
    }

    /// Adds what the mixed second derivative of a function of `p` and `q` brings.
    #[inline(always)]
    fn add_mixed(&mut self, scale: impl Fn(Ball) -> Ball, p: &Self, q: &Self) {
        let ([_, px, py, ..], [_, qx, qy, ..]) = (p.over, q.over);
        let (xx, yy) = (px * qx, py * qy);
        for (k, term) in [xx + xx, px * qy + py * qx, yy + yy]
            .into_iter()
            .enumerate()
        {
            self.over[3 + k] = self.over[3 + k] + scale(term);
        }
    }
}

#[inline(always)]
fn unary(op: Unary, a: &Jet, jet: &mut Jet) -> Option<()> {
    let (at, over) = (a.at[0], a.over[0]);
    let reach = (over.middle - at.middle).abs() + over.radius;
    let (at, over) = match op {
        Unary::Square => (
            [at.square().rounded(1.0), at + at],
            [over.square().rounded(2.0), over + over, Ball::exact(2.0)],
        ),
        Unary::Sin | Unary::Cos if reach < 1.0 => wave(op, at, reach),
        Unary::Exp if reach < 1.0 && at.middle.abs() < 500.0 => {
            let value = Ball::exact(libm::exp(at.middle));
            let [near, far] = [at.radius, reach].map(|reach| {
                let square = reach * reach;
                (value * Ball::new(1.0 + 0.527 * square, reach + 0.194 * square)).rounded(2.0)
            });
            ([near; 2], [far; 3])
        }
        _ => rarer_unary(op, at, over)?,
    };
    *jet = a.through(at, over);
    Some(())
}

/// A function's value and derivative at the middle, and those and its second derivative all over.
type Derivatives = ([Ball; 2], [Ball; 3]);

/// Within a radian of `at`, the sum formulas give a wave from one sine and one cosine.
#[inline(always)]
fn wave(op: Unary, at: Ball, reach: f64) -> Derivatives {
    let (sin, cos) = libm::sincos(at.middle);
    let [value, slope] = if op == Unary::Sin {
        [sin, cos]
    } else {
        [cos, -sin]
    };
    let (square, blur) = (reach * reach, at.radius);
    let (fall, rise) = (square / 4.0, reach * (1.0 - square * (19.0 / 120.0)));
    let far = |own: f64, other: f64| {
        let ball = Ball::new(own - own * fall, own.abs() * fall + other.abs() * rise);
        ball.rounded(8.0).within_unit()
    };
    let near = |own: f64, other: f64| Ball::new(own, (other.abs() + blur) * blur).rounded(2.0);
    let values = far(value, slope);
    (
        [near(value, slope), near(slope, value)],
        [values, far(slope, value), -values],
    )
}

fn rarer_unary(op: Unary, at: Ball, over: Ball) -> Option<Derivatives> {
    let (at, over) = (interval(at)?, interval(over)?);
    let (value, values) = (whole(op.enclosure(at))?, whole(op.enclosure(over))?);
    let first = derivative(op, over, values);
    let second = second_derivative(op, over, values, first)?;
    Some((
        [value.into(), derivative(op, at, value).into()],
        [values.into(), first.into(), second.into()],
    ))
}

#[inline(always)]
fn binary(op: Binary, p: &Jet, q: &Jet, jet: &mut Jet) -> Option<()> {
    match op {
        Binary::Add => jet.fill(|k| p.at[k] + q.at[k], |k| p.over[k] + q.over[k]),
        Binary::Subtract => jet.fill(|k| p.at[k] + -q.at[k], |k| p.over[k] + -q.over[k]),
        // Only a constant has no radius.
        Binary::Multiply if p.over[..3].iter().all(|it| it.radius == 0.0) => {
            jet.fill(|k| p.at[0] * q.at[k], |k| p.over[0] * q.over[k])
        }
        Binary::Multiply => {
            let product = |a: &[Ball], b: &[Ball], k: usize| match k {
                0 => a[0] * b[0],
                _ => a[k] * b[0] + a[0] * b[k],
            };
            jet.fill(
                |k| product(&p.at, &q.at, k),
                |k| product(&p.over, &q.over, k),
            );
            jet.add_mixed(|term| term, p, q);
        }
        Binary::Remainder => *jet = *p,
        _ => *jet = rarer_binary(op, p, q)?,
    }
    Some(())
}

fn rarer_binary(op: Binary, p: &Jet, q: &Jet) -> Option<Jet> {
    let [a, b] = [interval(p.over[0])?, interval(q.over[0])?];
    let values = whole(op.enclosure(a, b))?;
    let [aa, ab, bb] = match op {
        Binary::Divide => {
            let scale = b.square().reciprocal();
            [Interval::ZERO, -scale, (values + values) * scale]
        }
        Binary::Power if a.low <= 0.0 => return None,
        Binary::Power => {
            let (log, lower) = (range(Unary::Ln.enclosure(a)), values.divide(a));
            let aa = b * (b - ONE) * lower.divide(a);
            [aa, lower * (ONE + b * log), values * log.square()]
        }
        Binary::Atan2 => {
            let scale = (a.square() + b.square()).square().reciprocal();
            let bb = (a + a) * b * scale;
            [-bb, (a.square() - b.square()) * scale, bb]
        }
        _ => {
            let is_first = (a.high < b.low) == (op == Binary::Min);
            return (a.intersection(b).is_none()).then_some(if is_first { *p } else { *q });
        }
    };
    let middle = [interval(p.at[0])?, interval(q.at[0])?];
    let value = whole(op.enclosure(middle[0], middle[1]))?;
    let (at, over) = (
        partials(op, middle[0], middle[1], value),
        partials(op, a, b, values),
    );
    let [first, second] = [(p, 0, aa), (q, 1, bb)].map(|(jet, k, second)| {
        jet.through(
            [value, at[k]].map(Ball::from),
            [values, over[k], second].map(Ball::from),
        )
    });
    let mut jet = first;
    jet.fill(
        |k| first.at[k] + second.at[k],
        |k| first.over[k] + second.over[k],
    );
    (jet.at[0], jet.over[0]) = (first.at[0], first.over[0]);
    jet.add_mixed(|term| term * ab.into(), p, q);
    Some(jet)
}

/// The second derivative of `op` over `a`, where it has `values` and the slopes `first`.
#[inline]
fn second_derivative(
    op: Unary,
    a: Interval,
    values: Interval,
    first: Interval,
) -> Option<Interval> {
    let twice = |it: Interval| it + it;
    let of_power = |exponent: f64| (Interval::point(exponent) - ONE) * first.divide(a);
    Some(match op {
        Unary::Abs if a.contains(0.0) => return None,
        Unary::Negate | Unary::Abs => Interval::ZERO,
        Unary::Sign | Unary::Floor | Unary::Ceil | Unary::Round => Interval::ZERO,
        Unary::Square => Interval::point(2.0),
        Unary::WholePower(n) => {
            Interval::point(f64::from(n * (n - 1))) * enclosure::power(a, n - 2)
        }
        Unary::Power(..) | Unary::Sqrt | Unary::Cbrt if a.contains(0.0) => return None,
        Unary::Power(bits, _) => of_power(f64::from_bits(bits)),
        Unary::Sqrt => of_power(0.5),
        Unary::Cbrt => of_power(1.0 / 3.0),
        Unary::Ln | Unary::Log10 | Unary::Log2 => of_power(0.0),
        Unary::Exp | Unary::Sinh | Unary::Cosh => values,
        Unary::Sin | Unary::Cos => -values,
        Unary::Tan => twice(values * first),
        Unary::Tanh => -twice(values * first),
        Unary::Asin | Unary::Acos => a * enclosure::power(first, 3),
        Unary::Asinh | Unary::Acosh => -a * enclosure::power(first, 3),
        Unary::Atan => -twice(a * first.square()),
        Unary::Atanh => twice(a * first.square()),
        Unary::Erf => -twice(a * first),
    })
}

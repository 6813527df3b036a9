//! A formula as a list of steps, each of which uses the results of earlier ones.

use std::collections::HashMap;

use crate::operation::{Binary, Parity, Unary};

/// Above this, a whole power is no longer worked out by multiplying.
const HIGHEST_WHOLE_POWER: f64 = 64.0;

/// One step. Its arguments are the indices of earlier steps.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Step {
    /// The bits of an `f64`.
    Constant(u64),
    /// 0 for x, 1 for y. A formula in space has 2 for z, and is never run as it is.
    Variable(usize),
    Unary(Unary, usize),
    Binary(Binary, usize, usize),
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Program {
    pub steps: Vec<Step>,
    /// For each step, whether it depends on x and on y.
    pub uses: Vec<[bool; 2]>,
    /// The step whose value is the program's. Others may be there only to limit its domain.
    pub result: usize,
}

impl Program {
    /// The `steps` that `result` and the `guards` need.
    pub fn extract(steps: &[Step], result: usize, guards: &[usize]) -> Self {
        let mut needed = vec![false; steps.len()];
        guards
            .iter()
            .chain([&result])
            .for_each(|&index| needed[index] = true);
        for (index, step) in steps.iter().enumerate().rev() {
            match *step {
                _ if !needed[index] => {}
                Step::Unary(_, a) => needed[a] = true,
                Step::Binary(_, a, b) => (needed[a], needed[b]) = (true, true),
                _ => {}
            }
        }
        let mut program = Self {
            steps: Vec::new(),
            uses: Vec::new(),
            result,
        };
        let mut moved = vec![0; steps.len()];
        for index in (0..steps.len()).filter(|&index| needed[index]) {
            moved[index] = program.steps.len();
            let uses = |index: usize| program.uses[moved[index]];
            let (step, uses) = match steps[index] {
                step @ Step::Constant(_) => (step, [false; 2]),
                step @ Step::Variable(axis) => (step, [axis == 0, axis == 1]),
                Step::Unary(op, a) => (Step::Unary(op, moved[a]), uses(a)),
                Step::Binary(op, a, b) => (
                    Step::Binary(op, moved[a], moved[b]),
                    [0, 1].map(|k| uses(a)[k] || uses(b)[k]),
                ),
            };
            program.steps.push(step);
            program.uses.push(uses);
        }
        program.result = moved[result];
        program
    }

    pub fn value(&self, point: [f64; 2]) -> f64 {
        self.run(point, self.steps.len(), |slots| slots[self.result])
    }

    /// What `read` makes of the values of the first `count` steps, or NaN if one has none.
    #[inline]
    pub fn run(&self, point: [f64; 2], count: usize, read: impl FnOnce(&[f64]) -> f64) -> f64 {
        self.with_slots(0.0, |slots| {
            for (index, step) in self.steps[..count].iter().enumerate() {
                slots[index] = match *step {
                    Step::Constant(bits) => f64::from_bits(bits),
                    Step::Variable(axis) => point[axis],
                    Step::Unary(op, a) => op.apply(slots[a]),
                    Step::Binary(op, a, b) => op.apply(slots[a], slots[b]),
                };
                if slots[index].is_nan() {
                    return f64::NAN;
                }
            }
            read(slots)
        })
    }

    /// Lends a slot for each step, on the stack unless the program is long.
    #[inline]
    pub fn with_slots<T: Copy, R>(&self, fill: T, run: impl FnOnce(&mut [T]) -> R) -> R {
        let (mut few, mut more, mut many);
        run(match self.steps.len() {
            length @ ..=16 => {
                few = [fill; 16];
                &mut few[..length]
            }
            length @ ..=64 => {
                more = [fill; 64];
                &mut more[..length]
            }
            length => {
                many = vec![fill; length];
                &mut many
            }
        })
    }
}

/// Collects steps, working out constants and sharing what is written twice.
#[derive(Debug, Default)]
pub(crate) struct Builder {
    pub steps: Vec<Step>,
    known: HashMap<Step, usize>,
}

impl Builder {
    /// Goes on from a finished program, whose steps keep their indices.
    #[cfg(feature = "iso")]
    pub fn resume(program: &Program) -> Self {
        Self {
            steps: program.steps.clone(),
            known: program.steps.iter().copied().zip(0..).collect(),
        }
    }

    pub fn finish(self, result: usize) -> Program {
        Program::extract(&self.steps, result, &[])
    }

    pub fn constant(&mut self, value: f64) -> usize {
        self.push(Step::Constant(value.to_bits()))
    }

    pub fn variable(&mut self, axis: usize) -> usize {
        self.push(Step::Variable(axis))
    }

    pub fn unary(&mut self, op: Unary, a: usize) -> usize {
        match self.value_of(a) {
            Some(a) => self.constant(op.apply(a)),
            None => self.push(Step::Unary(op, a)),
        }
    }

    pub fn binary(&mut self, op: Binary, a: usize, b: usize) -> usize {
        match (op, self.value_of(a), self.value_of(b)) {
            (Binary::Power, _, Some(exponent)) if exponent.is_finite() && exponent != 0.0 => {
                self.constant_power(a, exponent)
            }
            (_, Some(a), Some(b)) => self.constant(op.apply(a, b)),
            (Binary::Add | Binary::Subtract, _, Some(0.0)) => a,
            (Binary::Add, Some(0.0), _) => b,
            (Binary::Subtract, Some(0.0), _) => self.unary(Unary::Negate, b),
            (Binary::Power, Some(std::f64::consts::E), _) => self.unary(Unary::Exp, b),
            // On intervals a square is never negative, while a product of two ranges may be.
            (Binary::Multiply, ..) if a == b => self.unary(Unary::Square, a),
            _ => self.push(Step::Binary(op, a, b)),
        }
    }

    pub fn reciprocal(&mut self, a: usize) -> usize {
        let one = self.constant(1.0);
        self.binary(Binary::Divide, one, a)
    }

    /// The remainder with the sign of the divisor.
    pub fn modulo(&mut self, a: usize, b: usize) -> usize {
        let quotient = self.binary(Binary::Divide, a, b);
        let whole = self.unary(Unary::Floor, quotient);
        let multiple = self.binary(Binary::Multiply, b, whole);
        let rest = self.binary(Binary::Subtract, a, multiple);
        self.binary(Binary::Remainder, rest, b)
    }

    pub fn hypot(&mut self, a: usize, b: usize) -> usize {
        let [a, b] = [a, b].map(|side| self.unary(Unary::Square, side));
        let sum = self.binary(Binary::Add, a, b);
        self.unary(Unary::Sqrt, sum)
    }

    pub fn value_of(&self, index: usize) -> Option<f64> {
        match self.steps[index] {
            Step::Constant(bits) => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    fn constant_power(&mut self, base: usize, exponent: f64) -> usize {
        let op = match exponent {
            1.0 => return base,
            2.0 => Unary::Square,
            0.5 => Unary::Sqrt,
            _ if exponent < 0.0 => {
                let power = self.constant_power(base, -exponent);
                return self.reciprocal(power);
            }
            _ if exponent == 1.0 / 3.0 => Unary::Cbrt,
            _ if exponent.fract() == 0.0
                && exponent <= HIGHEST_WHOLE_POWER
                && self.value_of(base).is_none() =>
            {
                Unary::WholePower(exponent as u32)
            }
            _ => Unary::Power(exponent.to_bits(), Parity::of(exponent)),
        };
        self.unary(op, base)
    }

    fn push(&mut self, step: Step) -> usize {
        *self.known.entry(step).or_insert_with(|| {
            self.steps.push(step);
            self.steps.len() - 1
        })
    }
}

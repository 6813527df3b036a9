//! A formula in x, y and z.

use std::str::FromStr;

use crate::lexer::Language;
use crate::program::{Builder, Step};
use crate::{Error, Formula};

/// A function of x, y and z, in the same language. It is evaluated plane by plane.
///
/// ```
/// use epure_formula::SpaceFormula;
///
/// let cone: SpaceFormula = "z² = x² + y²".parse()?;
/// assert_eq!(cone.section(2, 5.0).value(3.0, 4.0), 0.0);
/// assert_eq!(cone.section(0, 3.0).value(4.0, 6.0), 11.0);
/// # Ok::<(), epure_formula::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct SpaceFormula(Formula);

impl SpaceFormula {
    /// Also says which parameters the text mentions.
    pub(crate) fn compile(
        text: &str,
        parameters: &[(&str, f64)],
    ) -> Result<(Self, Vec<bool>), Error> {
        if parameters.iter().any(|(name, _)| *name == "z") {
            return Err(Error::parameter(
                "z is built in, so it cannot be a parameter",
            ));
        }
        let (formula, used) = Formula::compile_in(Language::Space, text, parameters)?;
        Ok((Self(formula), used))
    }

    /// Whether the text had two sides, so that the value is their difference.
    pub fn is_equation(&self) -> bool {
        self.0.is_equation
    }

    /// The formula on the plane where x, y or z, as `axis` 0, 1 or 2, has this `value`. The other
    /// two, in their order, are its x and y.
    pub fn section(&self, axis: usize, value: f64) -> Formula {
        let (axis, mut builder, mut moved) = (axis.min(2), Builder::default(), Vec::new());
        for &step in &self.0.program.steps {
            moved.push(match step {
                Step::Constant(bits) => builder.constant(f64::from_bits(bits)),
                Step::Variable(own) if own == axis => builder.constant(value),
                Step::Variable(own) => builder.variable(own - usize::from(own > axis)),
                Step::Unary(op, a) => builder.unary(op, moved[a]),
                Step::Binary(op, a, b) => builder.binary(op, moved[a], moved[b]),
            });
        }
        Formula {
            program: builder.finish(moved[self.0.program.result]),
            is_equation: self.0.is_equation,
        }
    }
}

impl FromStr for SpaceFormula {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Ok(Self::compile(text, &[])?.0)
    }
}

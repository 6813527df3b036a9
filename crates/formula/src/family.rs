//! Formulas whose parameters run through several values.

use std::fmt;
use std::str::FromStr;

use crate::lexer::{self, LONGEST_NAME, Token};
use crate::{Error, Formula, MAX_FAMILY, Relation, SpaceFormula};

/// A name and its values.
///
/// It parses from `a=1`, from `a=1,2,5`, and from `a=FROM:TO:STEP`. Each number may be a constant
/// formula such as `pi/4`.
#[derive(Debug, Clone, PartialEq)]
pub struct Parameter {
    name: String,
    values: Vec<f64>,
}

impl Parameter {
    /// A parameter that takes each of `values`.
    ///
    /// # Errors
    /// If the name is malformed or taken, or the values are none, too many or not finite.
    pub fn new(
        name: impl Into<String>,
        values: impl IntoIterator<Item = f64>,
    ) -> Result<Self, Error> {
        let name = name.into();
        check_name(&name)?;
        let values: Vec<_> = values.into_iter().take(MAX_FAMILY + 1).collect();
        if values.len() > MAX_FAMILY {
            return Err(Error::FamilyTooLarge);
        }
        if values.is_empty() || !values.iter().all(|value| value.is_finite()) {
            return Err(Error::parameter(format!(
                "the parameter {name} needs finite values"
            )));
        }
        Ok(Self { name, values })
    }

    /// The name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The values, of which there is at least one.
    pub fn values(&self) -> &[f64] {
        &self.values
    }
}

impl FromStr for Parameter {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let malformed =
            || Error::parameter("a parameter is written a=1, a=1,2,5 or a=FROM:TO:STEP");
        let (name, values) = text.split_once('=').ok_or_else(malformed)?;
        let numbers = |mark| {
            values
                .split(mark)
                .map(constant)
                .collect::<Result<Vec<_>, _>>()
        };
        if !values.contains(':') {
            return Self::new(name.trim(), numbers(',')?);
        }
        match numbers(':')?[..] {
            [from, to, step] => Self::new(name.trim(), range(from, to, step)?),
            _ => Err(malformed()),
        }
    }
}

fn constant(text: &str) -> Result<f64, Error> {
    let formula = Formula::parse(text)
        .ok()
        .filter(|f| f.variables() == [false; 2] && !f.is_equation());
    let value = formula
        .map(|formula| formula.value(0.0, 0.0))
        .filter(|value| value.is_finite());
    value.ok_or_else(|| Error::parameter(format!("`{}` is no number", text.trim())))
}

/// From `from` to `to`, inclusive. Each value is the decimal meant: 0.3, not 0.30000000000000004.
fn range(from: f64, to: f64, step: f64) -> Result<impl Iterator<Item = f64>, Error> {
    let steps = (to - from) / step;
    if step == 0.0 || steps < 0.0 {
        return Err(Error::parameter(format!(
            "a step of {step} does not lead from {from} to {to}"
        )));
    }
    let size = from.abs().max(to.abs());
    let decimals = (12.0 - libm::log10(size)).clamp(0.0, 300.0) as usize;
    Ok((0..=(steps + 1e-9) as usize).map(move |index| {
        let value = from + index as f64 * step;
        let short = format!("{value:.decimals$}").parse().unwrap_or(value);
        if (short - value).abs() <= 4.0 * f64::EPSILON * size {
            short + 0.0
        } else {
            value
        }
    }))
}

pub(crate) fn check_names(parameters: &[(&str, f64)]) -> Result<(), Error> {
    for (index, (name, _)) in parameters.iter().enumerate() {
        check_name(name)?;
        if parameters[..index].iter().any(|earlier| earlier.0 == *name) {
            return Err(Error::parameter(format!(
                "the parameter {name} is given twice"
            )));
        }
    }
    Ok(())
}

fn check_name(name: &str) -> Result<(), Error> {
    let is_word = name.starts_with(char::is_alphabetic) && name.chars().all(lexer::is_name_part);
    if !is_word || name.chars().count() > LONGEST_NAME {
        let reason = format!(
            "a parameter's name is a letter and up to {} more letters or digits",
            LONGEST_NAME - 1
        );
        return Err(Error::parameter(reason));
    }
    match lexer::built_in(name) {
        None | Some(Token::Constant(_)) => Ok(()),
        Some(_) => Err(Error::parameter(format!(
            "{name} is built in, so it cannot be a parameter"
        ))),
    }
}

/// A formula for each combination of its parameters' values. The last parameter changes fastest.
///
/// ```
/// use epure_formula::Family;
///
/// let circles = Family::new("x² + y² = r²", &["r=0.1:0.3:0.1".parse()?])?;
/// let labels: Vec<_> = circles.members().iter().map(|member| member.to_string()).collect();
/// assert_eq!(labels, ["r = 0.1", "r = 0.2", "r = 0.3"]);
/// # Ok::<(), epure_formula::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Family<T = Formula> {
    members: Vec<Member<T>>,
}

/// One formula of a [`Family`]. It displays as the parameters that tell it from the others.
#[derive(Debug, Clone, PartialEq)]
pub struct Member<T = Formula> {
    formula: T,
    values: Vec<f64>,
    label: String,
}

impl Family {
    /// Parses `text` for every combination of values. Without parameters there is one member.
    ///
    /// # Errors
    /// As for [`Formula::with_parameters`]; if the text does not mention a parameter; and if there
    /// would be more than [`MAX_FAMILY`] members.
    pub fn new(text: &str, parameters: &[Parameter]) -> Result<Self, Error> {
        Self::compile(text, parameters, Formula::compile)
    }
}

impl Family<Relation> {
    /// As [`new`](Family::new), for a text that may be an inequality or polar.
    ///
    /// # Errors
    /// As for `new`.
    pub fn of_relations(text: &str, parameters: &[Parameter]) -> Result<Self, Error> {
        Self::compile(text, parameters, Relation::compile)
    }
}

impl Family<SpaceFormula> {
    /// As [`new`](Family::new), for a text in x, y and z.
    ///
    /// # Errors
    /// As for `new`.
    pub fn in_space(text: &str, parameters: &[Parameter]) -> Result<Self, Error> {
        Self::compile(text, parameters, SpaceFormula::compile)
    }
}

/// Parses a text, and says which parameters it mentions.
type Compiler<T> = fn(&str, &[(&str, f64)]) -> Result<(T, Vec<bool>), Error>;

impl<T> Family<T> {
    fn compile(text: &str, parameters: &[Parameter], compile: Compiler<T>) -> Result<Self, Error> {
        let size = parameters
            .iter()
            .fold(1, |size: usize, p| size.saturating_mul(p.values.len()));
        if size > MAX_FAMILY {
            return Err(Error::FamilyTooLarge);
        }
        let members = (0..size).map(|index| Member::new(text, parameters, index, size, compile));
        Ok(Self {
            members: members.collect::<Result<_, _>>()?,
        })
    }

    /// The members, of which there is at least one.
    pub fn members(&self) -> &[Member<T>] {
        &self.members
    }
}

impl<T> Member<T> {
    fn new(
        text: &str,
        parameters: &[Parameter],
        index: usize,
        mut stride: usize,
        compile: Compiler<T>,
    ) -> Result<Self, Error> {
        let (mut bound, mut labels) = (Vec::new(), Vec::new());
        for Parameter { name, values } in parameters {
            stride /= values.len();
            let value = values[index / stride % values.len()];
            bound.push((name.as_str(), value));
            if values.len() > 1 {
                labels.push(format!("{name} = {}", brief(value)));
            }
        }
        let (formula, used) = compile(text, &bound)?;
        if let Some(unused) = used.iter().position(|&used| !used) {
            let name = &parameters[unused].name;
            return Err(Error::parameter(format!(
                "the formula does not mention the parameter {name}"
            )));
        }
        let values = bound.into_iter().map(|(_, value)| value).collect();
        Ok(Self {
            formula,
            values,
            label: labels.join(", "),
        })
    }

    /// The formula, or the relation.
    pub fn formula(&self) -> &T {
        &self.formula
    }

    /// The value of each parameter, in the order in which they were given.
    pub fn values(&self) -> &[f64] {
        &self.values
    }
}

/// A value in full if it was typed so, and to five digits if it is one such as π/4.
fn brief(value: f64) -> String {
    let digits = |count: usize| format!("{value:.*e}", count - 1).parse().unwrap_or(value);
    let value = if digits(12) == value {
        value
    } else {
        digits(5)
    };
    if value == 0.0 || (1e-4..1e9).contains(&value.abs()) {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}

impl<T> fmt::Display for Member<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.label)
    }
}

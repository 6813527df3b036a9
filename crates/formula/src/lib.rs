//! Parses f(x, y) and evaluates it on numbers and on intervals.
//!
//! ```
//! use epure_formula::Formula;
//!
//! let folium = Formula::with_parameters("x³ + y³ = 3a xy", &[("a", 1.0)])?;
//! assert_eq!(folium.value(1.5, 1.5), 0.0);
//!
//! // No point of this rectangle is on the curve.
//! let [low, _] = folium.bounds([3.0, 4.0], [0.0, 1.0]).unwrap();
//! assert!(low > 0.0);
//!
//! let error = Formula::parse("2 * (x + ").unwrap_err();
//! assert_eq!(error.span(), Some(9..9));
//! # Ok::<(), epure_formula::Error>(())
//! ```
//!
//! # The language
//!
//! | | |
//! |---|---|
//! | Names | `x`, `y`, `pi` or `π`, `e`, and your parameters |
//! | Operators | `+ - * / %`, and `^` or `**`, which binds tighter than a sign and from the right |
//! | Also | `2x`, `3 x y`, `xy`, `x²`, `sin x`, `sin²x`, `√x`, `\|x\|`, `− × · ÷` |
//! | Equations | `lhs = rhs` stands for `lhs - rhs`; a leading `z =` is passed over |
//! | Of one argument | `sin cos tan sec csc cot asin acos atan sinh cosh tanh asinh acosh atanh exp ln log log10 log2 sqrt cbrt abs sign floor ceil round erf` |
//! | Of two | `atan2 hypot pow mod`, and `min max` of two or more |
//!
//! Angles are in radians and `log` is natural. An implied product ranks with `*`, so `1/2x` is
//! half of x. A constant power with an odd denominator is real for negative numbers: `(-8)^(1/3)`
//! is -2. Where a formula is undefined, as at `1/0`, its value is NaN.
//!
//! A [`Relation`] may also have inequalities, `and`, `or`, and the polar `r` and `theta`.
//!
//! # Features
//!
//! With `iso`, a [`Formula`] is an `epure_iso::implicit::Field`, whose curve can be traced, and a
//! [`Relation`] is a `Condition`, whose region can be.

mod breaks;
mod enclosure;
mod error;
mod family;
#[cfg(feature = "iso")]
mod field;
mod formula;
mod interval;
mod interval_run;
mod lexer;
mod operation;
mod parser;
mod program;
mod relation;
#[cfg(feature = "iso")]
mod seam;
mod space;

#[cfg(feature = "iso")]
pub use epure_iso;

pub use error::Error;
pub use family::{Family, Member, Parameter};
pub use formula::Formula;
pub use relation::Relation;
pub use space::SpaceFormula;

/// The most characters in a formula.
pub const MAX_LENGTH: usize = 20_000;

/// How deep brackets, powers and functions may nest.
pub const MAX_DEPTH: usize = 100;

/// The most members of a [`Family`].
pub const MAX_FAMILY: usize = 1_000;

/// The most values that [`Formula::sample`] computes.
pub const MAX_SAMPLES: usize = 400_000_000;

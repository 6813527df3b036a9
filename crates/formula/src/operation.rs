//! The operations of a formula, and their values on numbers. NaN stands for "undefined".

/// A function of one argument.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Unary {
    Negate,
    Abs,
    Square,
    /// A whole power from 3 up.
    WholePower(u32),
    /// A positive constant power, as the bits of an `f64`.
    Power(u64, Parity),
    Sqrt,
    Cbrt,
    Exp,
    Ln,
    Log10,
    Log2,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
    Erf,
    Sign,
    Floor,
    Ceil,
    Round,
}

/// What a constant power does with a negative base.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Parity {
    Even,
    Odd,
    Undefined,
}

/// A function of two arguments.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    /// A power whose exponent varies.
    Power,
    Min,
    Max,
    Atan2,
    /// The last step of `mod`: keeps a remainder between zero and its divisor, whatever the rounding.
    Remainder,
}

impl Unary {
    #[inline]
    pub fn apply(self, a: f64) -> f64 {
        match self {
            Self::Negate => -a,
            Self::Abs => a.abs(),
            Self::Square => a * a,
            Self::WholePower(n) => whole_power(a, n),
            Self::Power(exponent, parity) => {
                let size = libm::pow(a.abs(), f64::from_bits(exponent));
                match parity {
                    Parity::Odd => size.copysign(a),
                    Parity::Undefined if a < 0.0 => f64::NAN,
                    _ => size,
                }
            }
            Self::Sqrt => a.sqrt(),
            Self::Cbrt => libm::cbrt(a),
            Self::Exp => libm::exp(a),
            Self::Ln | Self::Log10 | Self::Log2 if a == 0.0 => f64::NAN,
            Self::Ln => libm::log(a),
            Self::Log10 => libm::log10(a),
            Self::Log2 => libm::log2(a),
            Self::Sin => libm::sin(a),
            Self::Cos => libm::cos(a),
            Self::Tan => libm::tan(a),
            Self::Asin => libm::asin(a),
            Self::Acos => libm::acos(a),
            Self::Atan => libm::atan(a),
            Self::Sinh => libm::sinh(a),
            Self::Cosh => libm::cosh(a),
            Self::Tanh => libm::tanh(a),
            Self::Asinh => libm::asinh(a),
            Self::Acosh if a < 1.0 => f64::NAN,
            Self::Acosh => libm::acosh(a),
            Self::Atanh if a.abs() == 1.0 => f64::NAN,
            Self::Atanh => libm::atanh(a),
            Self::Erf => libm::erf(a),
            Self::Sign if a == 0.0 => 0.0,
            Self::Sign => a.signum(),
            Self::Floor => a.floor(),
            Self::Ceil => a.ceil(),
            Self::Round => a.round(),
        }
    }
}

impl Binary {
    #[inline]
    pub fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide if b == 0.0 => f64::NAN,
            Self::Divide => a / b,
            _ if a.is_nan() || b.is_nan() => f64::NAN,
            Self::Power if a == 0.0 && b < 0.0 => f64::NAN,
            Self::Power if a < 0.0 && b.fract() != 0.0 => f64::NAN,
            Self::Power => libm::pow(a, b),
            Self::Remainder => a.clamp(b.min(0.0), b.max(0.0)),
            Self::Min => a.min(b),
            Self::Max => a.max(b),
            // Adding zero drops the sign of a zero, which must not choose the side of the cut.
            Self::Atan2 => libm::atan2(a + 0.0, b + 0.0),
        }
    }
}

/// `powi` is not the same on every platform.
#[inline]
pub(crate) fn whole_power(mut base: f64, mut exponent: u32) -> f64 {
    let mut power = 1.0;
    while exponent > 1 {
        if exponent % 2 == 1 {
            power *= base;
        }
        base *= base;
        exponent /= 2;
    }
    power * base
}

impl Parity {
    /// That of an exponent which is, to the last bit, a fraction with an odd denominator under 1000.
    pub fn of(exponent: f64) -> Self {
        let numerator = |denominator: u32| {
            let numerator = (exponent * f64::from(denominator)).round();
            (numerator / f64::from(denominator) == exponent).then_some(numerator)
        };
        match (1..1000).step_by(2).find_map(numerator) {
            Some(numerator) if numerator % 2.0 == 0.0 => Self::Even,
            Some(_) => Self::Odd,
            None => Self::Undefined,
        }
    }
}

//! A scale and an offset, applied as one would on paper.

/// The powers of ten that an `f64` holds exactly.
const POWERS_OF_TEN: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];

/// The map from a stored number to `scale × stored + offset`.
///
/// A result that is a short decimal but for rounding is that decimal, so that it ties with a level
/// of that value.
///
/// ```
/// use epure_formats::Scaling;
///
/// assert_ne!(6.0 * 0.1, 0.6);
/// assert_eq!(Scaling::new(0.1, 0.0).apply(6.0), 0.6);
/// assert_eq!(Scaling::new(1.0, -273.15).apply_to_single(273.15), 0.0);
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Scaling {
    scale: f64,
    offset: f64,
}

impl Scaling {
    /// The map with this scale and offset.
    pub fn new(scale: f64, offset: f64) -> Self {
        Self { scale, offset }
    }

    /// The map that a file states. Files often hold 0.1 in single precision, and still mean 0.1.
    pub(crate) fn stated(scale: f64, offset: f64) -> Self {
        let meant = |value: f64| match format!("{value:.4e}").parse::<f64>() {
            Ok(short) if short as f32 == value as f32 && is_single(value) => short,
            _ => value,
        };
        Self::new(meant(scale), meant(offset))
    }

    /// The factor.
    pub fn scale(self) -> f64 {
        self.scale
    }

    /// The stored number that would give `value`.
    pub(crate) fn undo(self, value: f64) -> f64 {
        (value - self.offset) / self.scale
    }

    /// Whether it changes no value.
    pub fn is_identity(self) -> bool {
        self == Self::new(1.0, 0.0)
    }

    /// The value of an integer, or of a number in double precision.
    #[inline]
    pub fn apply(self, stored: f64) -> f64 {
        self.within(stored, 0.0)
    }

    /// The value of a number in single precision.
    #[inline]
    pub fn apply_to_single(self, stored: f32) -> f64 {
        self.within(f64::from(stored), f64::from(f32::EPSILON) / 2.0)
    }

    /// The value of a number that may be off by the relative `error`.
    #[inline]
    fn within(self, stored: f64, error: f64) -> f64 {
        let product = stored * self.scale;
        let doubt = product.abs() * (error + 2.0 * f64::EPSILON) + self.offset.abs() * f64::EPSILON;
        let value = product + self.offset;
        // The most decimals whose last is worth over four times the doubt; 0.301 is log10(2).
        let exponent = (doubt.to_bits() >> 52) as i32 - 1023;
        let decimals = usize::try_from((-exponent - 3) * 301 / 1000).unwrap_or(0);
        let power = POWERS_OF_TEN[decimals.min(POWERS_OF_TEN.len() - 1)];
        let short = (value * power).round() / power;
        if (short - value).abs() <= doubt {
            short + 0.0
        } else {
            value
        }
    }
}

/// Whether a number came from single precision, perhaps by way of fifteen printed digits.
fn is_single(value: f64) -> bool {
    (f64::from(value as f32) - value).abs() <= value.abs() * 1e-14
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decimal(count: i32, places: i32) -> f64 {
        format!("{count}e-{places}").parse().unwrap()
    }

    #[test]
    fn packed_integers_become_the_decimals_that_they_stand_for() {
        let scaling = Scaling::stated(f64::from(0.01_f32), f64::from(273.15_f32));
        for stored in -32_768..32_768 {
            assert_eq!(scaling.apply(stored.into()), decimal(stored + 27_315, 2));
        }
    }

    #[test]
    fn single_precision_kelvins_become_exact_degrees() {
        let scaling = Scaling::new(1.0, -273.15);
        for count in 15_000..40_000 {
            let value = scaling.apply_to_single(decimal(count, 2) as f32);
            assert_eq!(value, decimal(count - 27_315, 2));
        }
    }

    #[test]
    fn no_value_moves_by_more_than_rounding() {
        for power in -300..300 {
            let stored = std::f64::consts::PI * 10_f64.powi(power);
            let value = Scaling::new(1.0 / 3.0, 0.0).apply(stored);
            assert!((value * 3.0 / stored - 1.0).abs() < 1e-15, "{stored}");
        }
        assert!(Scaling::new(2.0, 1.0).apply(f64::NAN).is_nan());
    }
}

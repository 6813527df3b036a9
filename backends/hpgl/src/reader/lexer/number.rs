//! One number, a digit at a time.

/// HP-GL/2's largest number.
pub(in crate::reader) const LARGEST: f64 = (1 << 30) as f64;

/// A smaller number is taken for zero.
const SMALLEST: f64 = 1e-18;
/// Digits beyond all precision are dropped, lest they overflow.
const FULL: f64 = 1e18;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Number {
    pub negative: bool,
    digits: f64,
    length: u8,
    /// What the digits are to be divided by, once there has been a decimal point.
    divisor: Option<f64>,
    /// The sign and size of a power of ten. The language has none, but scripts print `6.1e-15`.
    pub exponent: Option<(i32, i32)>,
    /// Set if only a line break at this column, or else 0, parts it from the number before.
    pub joint: Option<usize>,
    /// Whether its value is a guess.
    pub is_damaged: bool,
}

fn power_of_ten(size: i32) -> f64 {
    (0..size).fold(1.0, |power, _| power * 10.0)
}

impl Number {
    pub(super) fn whole(value: u8) -> Self {
        Self {
            digits: value.into(),
            length: 1,
            ..Self::default()
        }
    }

    pub(super) fn has_digits(&self) -> bool {
        self.length > 0
    }

    pub(super) fn push_digit(&mut self, digit: u8) {
        if let Some((_, size)) = &mut self.exponent {
            *size = (*size * 10 + i32::from(digit)).min(99);
        } else if self.digits.max(self.divisor.unwrap_or(0.0)) < FULL {
            self.digits = self.digits * 10.0 + f64::from(digit);
            self.length = (self.length + 1).min(18);
            self.divisor = self.divisor.map(|divisor| divisor * 10.0);
        }
    }

    /// Returns whether the point belongs to this number: it is its first, or the first again.
    pub(super) fn push_point(&mut self) -> bool {
        self.is_damaged |= self.divisor == Some(1.0);
        *self.divisor.get_or_insert(1.0) == 1.0
    }

    /// Puts the digits of `rest` after its own.
    pub(super) fn append(&mut self, rest: Self) {
        let shift = power_of_ten(rest.length.into());
        if self.exponent.is_none() && self.digits.max(self.divisor.unwrap_or(0.0)) < FULL {
            self.digits = self.digits * shift + rest.digits;
            self.divisor = self.divisor.map(|divisor| divisor * shift).or(rest.divisor);
            self.exponent = rest.exponent;
        }
    }

    pub(super) fn value(&self) -> f64 {
        let divisor = self.divisor.unwrap_or(1.0);
        let size = match self.exponent {
            None => self.digits / divisor,
            Some((..0, size)) => self.digits / (divisor * power_of_ten(size)),
            Some((_, size)) => self.digits * power_of_ten(size) / divisor,
        };
        let size = if size < SMALLEST {
            0.0
        } else {
            size.min(LARGEST)
        };
        if self.negative { -size } else { size }
    }
}

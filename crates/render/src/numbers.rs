//! Numbers as a reader wants them: just the digits needed, and a true minus sign.

/// A decimal number held exactly, as `digits × 10^exponent` without trailing zeros.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Decimal {
    digits: i64,
    exponent: i32,
}

impl Decimal {
    pub fn new(mut digits: i64, mut exponent: i32) -> Self {
        if digits == 0 {
            exponent = 0;
        }
        while digits != 0 && digits % 10 == 0 {
            digits /= 10;
            exponent += 1;
        }
        Self { digits, exponent }
    }

    /// `value` rounded to so many significant digits. Anything not finite gives zero.
    pub fn rounded(value: f64, significant: usize) -> Self {
        let places = significant.clamp(1, 17) - 1;
        let text = format!("{value:.places$e}");
        let (digits, exponent) = text.split_once('e').unwrap_or(("0", "0"));
        Self::new(
            digits.replace('.', "").parse().unwrap_or(0),
            exponent.parse().unwrap_or(0) - places as i32,
        )
    }

    pub fn value(self) -> f64 {
        let text = format!("{}e{}", self.digits, self.exponent);
        text.parse().unwrap_or(0.0)
    }

    /// The significant digits, as a whole number.
    pub fn digits(self) -> i64 {
        self.digits
    }

    pub fn significant(self) -> usize {
        let log = self.digits.unsigned_abs().checked_ilog10();
        log.map_or(1, |log| log as usize + 1)
    }

    /// The power of ten of the leading digit.
    pub fn magnitude(self) -> i32 {
        self.exponent + self.significant() as i32 - 1
    }

    /// How many digits follow the point.
    pub fn places(self) -> usize {
        (-self.exponent).max(0) as usize
    }

    /// Written out, with at least `places` digits after the point, and if asked with the
    /// thousands set apart.
    pub fn plain(self, places: usize, grouped: bool) -> String {
        let places = places.max(self.places());
        let zeros = match self.digits {
            0 => 0,
            _ => (self.exponent + places as i32) as usize,
        };
        let digits = self.digits.unsigned_abs().to_string() + &"0".repeat(zeros);
        let digits = format!("{digits:0>width$}", width = places + 1);
        let (whole, fraction) = digits.split_at(digits.len() - places);

        let mut text = String::from(if self.digits < 0 { "−" } else { "" });
        for (index, digit) in whole.chars().enumerate() {
            if grouped && index > 0 && (whole.len() - index) % 3 == 0 {
                text.push(' ');
            }
            text.push(digit);
        }
        if places > 0 {
            text.push('.');
            text.push_str(fraction);
        }
        text
    }

    /// Written as `2.5 × 10⁻⁷`.
    pub fn scientific(self) -> String {
        let power = self.magnitude();
        let factor = Self::new(self.digits, self.exponent - power).plain(0, false);
        match self.digits {
            0 => factor,
            1 => power_of_ten(power),
            -1 => format!("−{}", power_of_ten(power)),
            _ => format!("{factor} × {}", power_of_ten(power)),
        }
    }

    /// Whether writing it out would mostly write zeros.
    fn is_extreme(self) -> bool {
        self.magnitude() < -4 || (self.magnitude() > 5 && self.exponent > 3)
    }

    /// Written out, unless it is very large or very small.
    pub fn short(self) -> String {
        if self.is_extreme() {
            self.scientific()
        } else {
            self.plain(0, false)
        }
    }
}

/// `10⁻⁷` and the like.
pub(crate) fn power_of_ten(power: i32) -> String {
    const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let raise = |c: char| c.to_digit(10).map_or('⁻', |digit| RAISED[digit as usize]);
    "10".chars()
        .chain(power.to_string().chars().map(raise))
        .collect()
}

/// The step between ascending values, if there are several and all steps are alike.
pub(crate) fn common_step(values: &[f64]) -> Option<f64> {
    let [first, _, .., last] = values else {
        return None;
    };
    let step = (last - first) / (values.len() - 1) as f64;
    let alike = |pair: &[f64]| (pair[1] - pair[0] - step).abs() <= step * 1e-4;
    (step.is_finite() && step > 0.0 && values.windows(2).all(alike)).then_some(step)
}

/// Names for ascending values, all in one manner and all different.
pub(crate) fn names(values: &[f64]) -> Vec<String> {
    let decimals: Vec<_> = (0..values.len()).map(|i| shortest(values, i)).collect();
    let even = common_step(values).is_some();
    let largest = (decimals.iter().filter(|d| d.digits != 0)).max_by_key(|d| d.magnitude());
    let scientific = if even {
        let needless = |d: &Decimal| d.digits == 0 || d.exponent > 3;
        largest.is_some_and(|d| {
            d.magnitude() < -3 || (d.magnitude() > 5 && decimals.iter().all(needless))
        })
    } else {
        decimals.iter().any(|d| d.is_extreme())
    };
    let places = decimals.iter().filter(|_| even).map(|d| d.places()).max();
    let name = |(d, &value): (&Decimal, &f64)| match (d.magnitude(), places) {
        (magnitude, _) if scientific && (even || !(0..=2).contains(&magnitude)) => d.scientific(),
        // Zeros would pad 3.14 to a false 3.140.
        (magnitude, Some(places)) if d.digits != 0 && d.places() < places => {
            let significant = (magnitude + 1 + places as i32).clamp(1, 13) as usize;
            Decimal::rounded(value, significant.max(d.significant())).plain(places, false)
        }
        _ => d.plain(places.unwrap_or(0), false),
    };
    decimals.iter().zip(values).map(name).collect()
}

/// One of the values: exact if that is short, else just fine enough to tell it from the next.
fn shortest(values: &[f64], index: usize) -> Decimal {
    let value = values[index];
    let neighbours = [index.wrapping_sub(1), index + 1].map(|i| values.get(i));
    let gaps = neighbours.into_iter().flatten().map(|v| (v - value).abs());
    let gap = gaps.reduce(f64::min).unwrap_or(value.abs() / 10.0);
    // What a sum of steps leaves where it should have given zero.
    if value.abs() < gap * 1e-12 && common_step(values).is_some() {
        return Decimal::new(0, 0);
    }
    let close = |d: &Decimal| (d.value() - value).abs() <= gap / 200.0;
    let exact = Decimal::rounded(value, 13);
    if exact.significant() <= 7 && close(&exact) {
        return exact;
    }
    (1..17)
        .map(|significant| Decimal::rounded(value, significant))
        .find(close)
        .unwrap_or_else(|| Decimal::rounded(value, 17))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn even_levels_share_their_decimals_and_have_a_true_minus() {
        assert_eq!(names(&[-0.5, 0.0, 0.5, 1.0]), ["−0.5", "0.0", "0.5", "1.0"]);
        assert_eq!(names(&[200.0, 250.0, 300.0]), ["200", "250", "300"]);
    }

    #[test]
    fn uneven_levels_keep_their_own_digits() {
        assert_eq!(names(&[0.001, 0.03, 0.5]), ["0.001", "0.03", "0.5"]);
    }

    #[test]
    fn rounding_noise_is_not_printed() {
        assert_eq!(names(&[0.1, 0.2, 0.1 + 0.2]), ["0.1", "0.2", "0.3"]);
        assert_eq!(names(&[-0.1, 5.5e-17, 0.1]), ["−0.1", "0.0", "0.1"]);
        assert_eq!(names(&[1. / 3., 2. / 3., 1.]), ["0.333", "0.667", "1.000"]);
    }

    #[test]
    fn shared_decimals_are_true_digits() {
        let sixths = [1.0, 2.0, 3.0].map(|k| k * std::f64::consts::FRAC_PI_6);
        assert_eq!(names(&sixths), ["0.524", "1.047", "1.571"]);
    }

    #[test]
    fn extreme_levels_use_powers_of_ten() {
        assert_eq!(names(&[-1e-30, 0.0, 1e-30]), ["−10⁻³⁰", "0", "10⁻³⁰"]);
        assert_eq!(names(&[1.0, 2.5e9]), ["1", "2.5 × 10⁹"]);
    }

    #[test]
    fn neighbouring_floats_get_different_names() {
        let names = names(&[1.0, 1.0_f64.next_up()]);
        assert_ne!(names[0], names[1]);
    }

    #[test]
    fn thousands_can_be_set_apart() {
        assert_eq!(Decimal::new(-512, 4).plain(0, true), "−5 120 000");
    }
}

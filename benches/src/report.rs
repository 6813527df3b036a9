//! Rows of the table.

/// What a figure should be.
#[derive(Clone, Copy, Debug)]
pub enum Target {
    /// Nothing is promised.
    None,
    /// No less than this.
    AtLeast(f64),
    /// No more than this.
    AtMost(f64),
}

impl Target {
    fn verdict(self, value: f64, unit: &str) -> String {
        let (sign, bound, is_met) = match self {
            Self::None => return String::new(),
            Self::AtLeast(bound) => ('≥', bound, value >= bound),
            Self::AtMost(bound) => ('≤', bound, value <= bound),
        };
        format!(
            "{sign} {bound}{unit}{}",
            if is_met { "" } else { ", **missed**" }
        )
    }
}

fn three_digits(value: f64) -> String {
    let decimals = (2.0 - value.abs().log10().floor()).clamp(0.0, 4.0) as usize;
    format!("{value:.decimals$}")
}

/// Seconds as a person would write them.
pub fn duration(seconds: f64) -> String {
    if seconds < 1.0 {
        three_digits(seconds * 1e3) + " ms"
    } else {
        three_digits(seconds) + " s"
    }
}

/// A row with our time, the peer's, and how many times as fast we are, against a `floor`.
pub fn compare(workload: &str, ours: f64, peer: &str, theirs: f64, floor: Option<f64>) {
    let speed = theirs / ours;
    let verdict = floor
        .map_or(Target::None, Target::AtLeast)
        .verdict(speed, "x");
    let (ours, theirs, speed) = (duration(ours), duration(theirs), three_digits(speed));
    println!("| {workload} | {ours} | {peer} | {theirs} | {speed}x | {verdict} |");
}

/// A row with any other figure. `unit` follows the number directly: `" MB"`, `"x"`.
pub fn figure(workload: &str, value: f64, unit: &str, target: Target) {
    let verdict = target.verdict(value, unit);
    println!(
        "| {workload} | | | | {}{unit} | {verdict} |",
        three_digits(value)
    );
}

//! The temperature of the ground, against dates and depth.

use std::f64::consts::TAU;
use std::fmt::Write;

/// Fourier's solution for ground whose surface is warmest in late July, as a logger's table.
pub fn temperatures() -> String {
    /// The yearly wave falls to 1/e at this depth in moist soil, in metres.
    const DAMPING_DEPTH: f64 = 2.3;
    let mut table = String::from("date,depth_m,temp_degC\n");
    for half_month in 0..=48 {
        let (year, month) = (2023 + half_month / 24, half_month / 2 % 12 + 1);
        let date = format!("{year}-{month:02}-{:02}", 1 + half_month % 2 * 15);
        let phase = TAU * (f64::from(half_month) - 13.5) / 24.0;
        for depth in (0..=40).map(|step| f64::from(step) / 5.0) {
            let lag = depth / DAMPING_DEPTH;
            let temperature = 10.5 + 11.0 * (-lag).exp() * (phase - lag).cos();
            _ = writeln!(table, "{date},{depth},{temperature:.3}");
        }
    }
    table
}

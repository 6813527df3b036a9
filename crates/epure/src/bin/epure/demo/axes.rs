//! Fields that are no maps: one against dates and depth, and one on logarithmic axes.

use std::f64::consts::TAU;
use std::fmt::Write;

use epure::pen::kurbo::Size;
use epure::render::Figure;
use epure::render::map::Scale;
use epure::{Contouring, Error, Options, Source};

use super::Wall;

/// The gain of a driven oscillator at x times its own frequency, with a damping ratio of y.
const GAIN: &str = "-10 log10((1 - x^2)^2 + (2 x y)^2)";

/// Fourier's solution for ground whose surface is warmest in late July, as a logger's table.
fn ground_temperatures() -> String {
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

pub fn axes(wall: &Wall) -> Result<(), Error> {
    let filled = Options::new().with_fill(true);
    let options = (filled.clone().with_interval(2.0))
        .with_colormap("heat")
        .with_title("The seasons sink into the ground");
    let ground = Contouring::new(Source::bytes("ground.csv", ground_temperatures()), &options)?;
    let options = filled
        .with_extent([0.1, 10.0], [0.02, 20.0])
        .with_xscale(Scale::Log)
        .with_yscale(Scale::Log)
        .with_levels([-40.0, -30.0, -20.0, -10.0, -3.0, 0.0, 3.0, 10.0, 20.0])
        .with_colormap("diverging")
        .with_title("Resonance")
        .with_xlabel(r"Frequency $\omega/\omega_0$")
        .with_ylabel(r"Damping ratio $\zeta$")
        .with_zlabel("Gain (dB)");
    let gain = Contouring::new(Source::formula(GAIN), &options)?;
    let figure = Figure::new()
        .with_panel(ground.map()?)
        .with_panel(gain.map()?);
    wall.hang(
        "Dates, depths and logarithms",
        Size::new(180.0, 72.0),
        &figure,
    )
}

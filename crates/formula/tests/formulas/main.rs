//! Formulas, from their text to their curves.

#[cfg(feature = "iso")]
mod classical;
#[cfg(feature = "iso")]
mod curves;
mod families;
mod intervals;
mod language;
#[cfg(feature = "iso")]
mod polar;
#[cfg(feature = "iso")]
mod random;
#[cfg(feature = "iso")]
mod regions;
#[cfg(feature = "iso")]
mod seams;

fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(7);
    proptest::test_runner::Config {
        cases,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}

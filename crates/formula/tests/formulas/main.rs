//! Formulas, from their text to their curves.

#[cfg(feature = "iso")]
mod curves;
mod families;
mod intervals;
mod language;

fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(7);
    proptest::test_runner::Config {
        cases,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}

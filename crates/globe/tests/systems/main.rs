//! Systems and the transforms between them. Expected figures are those of PROJ 9.5.1.

mod reading;
mod transforms;

use epure_globe::System;
use proptest::test_runner::{Config, RngSeed};

#[track_caller]
fn system(text: &str) -> System {
    text.parse().unwrap()
}

fn seeded() -> Config {
    Config {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

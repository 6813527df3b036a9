use epure_formats::raster::{Options, Raster, Rows};
use epure_formats::{Error, Input};
use proptest::test_runner::{Config, RngSeed};

pub fn seeded() -> Config {
    Config {
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Config::default()
    }
}

pub fn try_read(name: &str, bytes: impl AsRef<[u8]>, options: &Options) -> Result<Raster, Error> {
    Raster::read(&Input::from_bytes(name, bytes.as_ref())?, options)
}

#[track_caller]
pub fn read(name: &str, bytes: impl AsRef<[u8]>) -> Raster {
    try_read(name, bytes, &Options::new()).unwrap()
}

#[track_caller]
pub fn refusal(name: &str, bytes: impl AsRef<[u8]>) -> Error {
    try_read(name, bytes, &Options::new()).unwrap_err()
}

/// What [`values`] gives for a missing sample, since NaN does not compare.
pub const GAP: f64 = f64::MIN;

pub fn values(raster: &Raster) -> Vec<f64> {
    let grid = raster.grid();
    let at = |index: usize| grid.value(index % grid.columns(), index / grid.columns());
    (0..raster.samples().len())
        .map(|index| at(index).unwrap_or(GAP))
        .collect()
}

/// Where the first and the last sample lie.
pub fn ends(raster: &Raster) -> [[f64; 2]; 2] {
    let grid = raster.grid();
    [(0, 0), (grid.columns() - 1, grid.rows() - 1)].map(|(c, r)| grid.position(c, r).unwrap())
}

/// Checks that the file comes in several batches, which together are what is read whole.
#[track_caller]
pub fn assert_streams(name: &str, bytes: &[u8]) {
    let input = Input::from_bytes(name, bytes).unwrap();
    let whole = Raster::read(&input, &Options::new()).unwrap();
    let mut rows = Rows::open(&input, &Options::new()).unwrap();
    assert_eq!(rows.header(), whole.header());
    let (mut at, mut batches) = (0, 0);
    while let Some(batch) = rows.next_batch().unwrap() {
        for index in (0..batch.len()).step_by(97) {
            assert_eq!(batch.get(index), whole.samples().get(at + index));
        }
        (at, batches) = (at + batch.len(), batches + 1);
        assert_eq!(rows.rows_read() * whole.header().columns(), at);
    }
    assert_eq!(at, whole.samples().len());
    assert!(batches > 1);
}

#[track_caller]
pub fn assert_says(message: impl ToString, parts: &[&str]) {
    let message = message.to_string();
    for part in parts {
        assert!(message.contains(part), "{part:?} is not in {message:?}");
    }
}

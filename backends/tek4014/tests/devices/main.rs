//! The Tektronix back end and reader, from outside.

mod decoding;
mod reading;
mod writing;

use epure_pen::kurbo::Point;
use epure_pen::{Call, Device, Error, Feature, Recorder};
use epure_tek4014::{Reader, SCREEN};
use proptest::test_runner::{Config, RngSeed};

fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(4014),
        failure_persistence: None,
        ..Config::default()
    }
}

fn recorder() -> Recorder {
    Recorder::new(Device::new(SCREEN, 0.01).with_features(Feature::ALL))
}

fn address(point: Point) -> [u16; 2] {
    [point.x, point.y].map(|length| (length * 20.0).round() as u16)
}

fn read_in_chunks(stream: &[u8], chunk: usize) -> Result<Vec<Call>, Error> {
    let (mut reader, mut pen) = (Reader::new(), recorder());
    for bytes in stream.chunks(chunk) {
        reader.feed(bytes, &mut pen)?;
    }
    reader.flush(&mut pen)?;
    Ok(pen.calls().to_vec())
}

fn read(stream: &[u8]) -> Vec<Call> {
    read_in_chunks(stream, usize::MAX).unwrap()
}

/// The addresses of each stroke.
fn lines(stream: &[u8]) -> Vec<Vec<[u16; 2]>> {
    let line = |call| {
        let Call::Stroke(path, _) = call else {
            return None;
        };
        Some(
            path.iter()
                .filter_map(|element| element.end_point())
                .map(address)
                .collect(),
        )
    };
    read(stream).into_iter().filter_map(line).collect()
}

//! The HP-GL back end and reader, from outside.

mod hosting;
mod reading;
mod writing;

use epure_hpgl::Reader;
use epure_pen::kurbo::{BezPath, PathEl, Point, Size};
use epure_pen::{Call, Device, Error, Feature, Recorder};
use proptest::test_runner::{Config, RngSeed};

fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(7475),
        failure_persistence: None,
        ..Config::default()
    }
}

fn recorder() -> Recorder {
    Recorder::new(Device::new(Size::new(297.0, 210.0), 0.01).with_features(Feature::ALL))
}

fn polyline(points: impl IntoIterator<Item = Point>) -> BezPath {
    let step = |(index, point)| {
        if index == 0 {
            PathEl::MoveTo(point)
        } else {
            PathEl::LineTo(point)
        }
    };
    points.into_iter().enumerate().map(step).collect()
}

fn read_with(mut reader: Reader, plot: &[u8], chunk: usize) -> Result<Vec<Call>, Error> {
    let mut pen = recorder();
    for bytes in plot.chunks(chunk) {
        reader.feed(bytes, &mut pen)?;
    }
    reader.finish(&mut pen)?;
    epure_pen::Pen::finish(&mut pen)?;
    Ok(pen.calls().to_vec())
}

fn read(plot: impl AsRef<[u8]>) -> Vec<Call> {
    read_with(Reader::new(), plot.as_ref(), usize::MAX).unwrap()
}

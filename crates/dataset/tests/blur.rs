//! The blur, against its definition.

use epure_dataset::{Dataset, Form, Opened, Options, Period, blur};
use epure_formats::raster::{Pixels, Raster};
use epure_formats::{Crs, Input};
use epure_iso::{Grid, Placement, Samples};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn raster(values: &[f64], columns: usize) -> Raster {
    Raster::new(
        values.to_vec(),
        columns,
        values.len() / columns,
        Placement::default(),
    )
    .unwrap()
}

fn numbers(samples: &Samples<'_>) -> Vec<f64> {
    Vec::from_iter((0..samples.len()).filter_map(|it| samples.get(it)))
}

fn blurred(raster: Raster, options: Options, sigma: f64) -> Vec<f64> {
    numbers(
        blur(raster, &options.with_blur(sigma), drop)
            .unwrap()
            .samples(),
    )
}

/// The weighted mean of what is there, over a square that is mirrored at the edges.
fn by_definition(values: &[f64], columns: usize, sigma: f64, index: usize) -> f64 {
    let reach = (4.0 * sigma + 0.5) as i64;
    let mirrored = |mut place: i64, count: i64| loop {
        match place {
            ..0 => place = -1 - place,
            _ if place >= count => place = 2 * count - 1 - place,
            _ => return place as usize,
        }
    };
    let (mut sum, mut total) = (0.0, 0.0);
    for (i, j) in (-reach..=reach).flat_map(|i| (-reach..=reach).map(move |j| (i, j))) {
        let column = mirrored((index % columns) as i64 + i, columns as i64);
        let row = mirrored(
            (index / columns) as i64 + j,
            (values.len() / columns) as i64,
        );
        let weight = (-((i * i + j * j) as f64) / (2.0 * sigma * sigma)).exp();
        if let Some(value) = Some(values[row * columns + column]).filter(|it| !it.is_nan()) {
            (sum, total) = (sum + weight * value, total + weight);
        }
    }
    sum / total
}

/// Values, of which some are missing, and the number of columns.
fn grids() -> impl Strategy<Value = (Vec<f64>, usize)> {
    (2..40_usize, 2..12_usize, 0..3_u32).prop_flat_map(|(columns, rows, gaps)| {
        let value = (-100.0..100.0, 0..9_u32);
        let value = value.prop_map(move |(z, lot)| if lot < gaps { f64::NAN } else { z });
        (prop::collection::vec(value, columns * rows), Just(columns))
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 48,
        rng_seed: RngSeed::Fixed(22),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn each_sample_is_the_weighted_mean_and_gaps_stay((values, columns) in grids(), sigma in 0.1..3.0) {
        let found = blurred(raster(&values, columns), Options::new(), sigma);
        for (index, (found, own)) in found.iter().zip(&values).enumerate() {
            prop_assert_eq!(found.is_nan(), own.is_nan());
            let error = found - by_definition(&values, columns, sigma, index);
            prop_assert!(own.is_nan() || error.abs() < 1e-11);
        }
    }

    #[test]
    fn a_plain_keeps_its_height_exactly((values, columns) in grids(), height in -1e4..1e4, sigma in 0.2..9.0) {
        let plain = Vec::from_iter(values.iter().map(|it| 0.0 * it + height));
        let found = blurred(raster(&plain, columns), Options::new(), sigma);
        prop_assert!(found.iter().all(|&it| it == height || it.is_nan()));
    }

    #[test]
    fn a_globe_has_no_edge((values, columns) in grids(), turn in 1..40_usize, sigma in 0.3..4.0) {
        prop_assume!(columns > 3);
        let turned = |values: &[f64]| {
            let rows = values.chunks(columns);
            Vec::from_iter(rows.flat_map(|row| row.iter().copied().cycle().skip(turn).take(columns)))
        };
        let on_globe = |values: Vec<f64>| {
            let (x, rows) = ([0.0, 360.0 - 360.0 / columns as f64], values.len() / columns);
            let raster = Raster::new(values, columns, rows, Placement::Extent { x, y: [-60.0, 60.0] });
            blurred(raster.unwrap().with_crs(Crs::from_epsg(4326)), Options::new(), sigma)
        };
        let (first, second) = (on_globe(turned(&values)), turned(&on_globe(values)));
        prop_assert_eq!(format!("{first:?}"), format!("{second:?}"));
    }
}

#[test]
fn directions_are_averaged_the_short_way_round() {
    let values = Vec::from_iter((0..64).map(|it| [350.0, 10.0][(it + it / 8) % 2]));
    let options = Options::new().with_period(Period::Of(360.0));
    for direction in blurred(raster(&values, 8), options, 1.5) {
        assert!((0.0..1.0).contains(&direction) || (359.0..=360.0).contains(&direction));
    }
}

#[test]
fn of_classes_the_commonest_wins_and_none_is_made_up() {
    let halves = Vec::from_iter((0..100).map(|it| if it % 10 < 5 { 1.0 } else { 9.0 }));
    let mut specked = halves.clone();
    (specked[22], specked[77]) = (9.0, 4.0);
    let options = Options::new()
        .with_form(Form::Grid)
        .with_pixels(Pixels::Classes);
    assert_eq!(blurred(raster(&specked, 10), options.clone(), 1.0), halves);

    let many = raster(&Vec::from_iter((0..300).map(f64::from)), 10);
    let error = blur(many, &options.with_blur(1.0), drop).unwrap_err();
    assert!(error.to_string().contains("more than 256 classes"));
}

/// Large enough to be streamed, with gaps in some batches and none in others.
fn large(columns: usize, rows: usize) -> Input {
    let text = format!("{{'descr': '<i2', 'fortran_order': False, 'shape': ({rows}, {columns})}}");
    let mut file = [
        b"\x93NUMPY\x01\x00\x76\x00",
        format!("{text:117}\n").as_bytes(),
    ]
    .concat();
    let value = |it: usize| (it * 7919 % if it < 1_100_000 { 1009 } else { 1000 }) as i16;
    file.extend((0..columns * rows).flat_map(|it| value(it).to_le_bytes()));
    Input::from_bytes("large.npy", file).unwrap()
}

fn bits(grid: &Grid<'_>) -> Vec<u64> {
    let row = |row| (0..grid.columns()).map(move |column| grid.value(column, row));
    let values = (0..grid.rows()).flat_map(row);
    Vec::from_iter(values.map(|it| it.map_or(0, f64::to_bits)))
}

#[test]
fn a_stream_has_the_bits_of_the_whole() {
    let (input, options) = (
        large(2110, 2010),
        Options::new().with_nodata(1005.0).with_blur(0.4),
    );
    for options in [
        options.clone(),
        options.with_window([1.0, 2104.0], [4.0, 2005.0]),
    ] {
        let whole = Dataset::read(&input, &options).unwrap();
        let Ok(Opened::Stream(mut stream)) = Dataset::open(&input, &options) else {
            panic!("it is large");
        };
        let (columns, mut streamed) = (stream.header().columns(), Vec::new());
        while let Some(batch) = stream.next_batch().unwrap() {
            streamed.extend(bits(&Grid::new(&batch, batch.len(), 1).unwrap()));
            assert_eq!(stream.rows_read() * columns, streamed.len());
        }
        assert!(streamed == bits(&whole.grid().unwrap()));
        let ahead = stream.survey_ahead(|_| {}).unwrap();
        assert_eq!(ahead.range(), whole.survey().unwrap().range());
    }
}

#[test]
fn a_window_that_is_read_by_itself_has_the_bits_of_the_whole() {
    let input = large(2880, 1500);
    let placed = epure_formats::raster::Options::new()
        .with_extent([0.0, 359.875], [-75.0, 74.9])
        .with_crs(Crs::from_epsg(4326));
    let all = Raster::read(&input, &placed).unwrap();
    let plain = Options::new().with_crs(Crs::from_epsg(4326));
    let all = blur(all, &plain.clone().with_blur(1.6), drop).unwrap();
    let blurring = plain
        .clone()
        .with_extent([0.0, 359.875], [-75.0, 74.9])
        .with_blur(1.6);
    // In the middle; at the seam and a pole; and across the seam.
    for (x, y) in [
        ([90.0, 93.0], [0.0, 3.0]),
        ([0.0, 2.0], [-75.0, -73.0]),
        ([-2.0, 1.0], [73.0, 75.0]),
    ] {
        for form in [Form::Heights, Form::Grid] {
            let within = |options: &Options| options.clone().with_form(form).with_window(x, y);
            let part = Dataset::read(&input, &within(&blurring)).unwrap();
            let whole = Dataset::from_raster("all", all.clone(), &within(&plain)).unwrap();
            assert!(
                bits(&part.grid().unwrap()) == bits(&whole.grid().unwrap()),
                "{x:?} {form:?}"
            );
        }
    }
}

//! The light on slopes whose steepness is known.

use epure_dataset::{Dataset, Hillshade, Options};
use epure_formats::raster::Raster;
use epure_formats::{Crs, Input};
use epure_iso::Placement;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// The light on ground that rises so much to the east and to the north.
fn light(east: f64, north: f64) -> f64 {
    let sun = [-0.5, 0.5, 0.5_f64.sqrt()];
    ((sun[2] - east * sun[0] - north * sun[1]) / east.hypot(north).hypot(1.0)).max(0.0)
}

fn grid(placement: Placement<'static>, code: u32, z: impl Fn(f64, f64) -> f64) -> Dataset {
    let blank = Raster::new(vec![0.0; 42], 7, 6, placement).unwrap();
    let places = (0..42).map(|it| blank.grid().position(it % 7, it / 7).unwrap());
    let values = Vec::from_iter(places.map(|[x, y]| z(x, y)));
    let raster = blank
        .with_samples(values)
        .unwrap()
        .with_crs(Crs::from_epsg(code));
    Dataset::from_raster("grid", raster, &Options::new()).unwrap()
}

fn table(header: &str, options: &Options) -> Dataset {
    let text = format!("{header}\n0,0,100\n90,0,145\n0,80,100\n90,80,145\n30,50,115\n");
    Dataset::read(&Input::from_bytes("table.csv", text).unwrap(), options).unwrap()
}

fn in_the_middle(dataset: &Dataset) -> f64 {
    let relief = Hillshade::new().apply(dataset).unwrap();
    let grid = relief.light().grid();
    grid.value(grid.columns() / 2, grid.rows() / 2).unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(20),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_plane_is_evenly_lit_however_its_grid_is_turned(
        (east, north) in (-2.0..2.0, -2.0..2.0),
        angle in 0.0..6.3_f64,
        height in prop::sample::select(vec![-30.0, 5.0]),
    ) {
        let (sine, cosine) = angle.sin_cos();
        let placement = Placement::Affine {
            origin: [5e5, 4e6],
            column_step: [10.0 * cosine, 10.0 * sine],
            row_step: [-height * sine, height * cosine],
        };
        let dataset = grid(placement, 32617, |x, y| east * (x - 5e5) + north * (y - 4e6));
        let relief = Hillshade::new().with_exaggeration(1.0).apply(&dataset).unwrap();
        let [low, high] = relief.light().grid().range().unwrap();
        prop_assert!(high - low < 1e-5 && (low - light(east, north)).abs() < 1e-5);
    }
}

#[test]
fn degrees_of_longitude_shrink_toward_the_poles() {
    let placement = Placement::regular([10.0, 59.997], [0.001; 2]);
    let dataset = grid(placement, 4326, |x, _| 0.25 * 111_195.0 * (x - 10.0));
    assert!((in_the_middle(&dataset) - light(0.5, 0.0)).abs() < 1e-4);
}

#[test]
fn units_depths_and_the_scale_of_the_values_are_heeded() {
    let plain = Options::new();
    for (header, options, east) in [
        ("x (m),y (m),elevation (m)", &plain, 0.5),
        ("x (m),y (m),elevation (ft)", &plain, 0.5 * 0.3048),
        ("x (ft),y (ft),elevation (m)", &plain, 0.5 / 0.3048),
        ("x (ft),y (ft),elevation", &plain, 0.5),
        ("x (m),y (m),depth (m)", &plain, -0.5),
        (
            "x (m),y (m),elevation (ft)",
            &Options::new().with_z_scale(0.3048),
            0.5 * 0.3048,
        ),
    ] {
        assert!(
            (in_the_middle(&table(header, options)) - light(east, 0.0)).abs() < 1e-5,
            "{header}"
        );
    }
}

#[test]
fn only_relief_that_would_hardly_show_is_exaggerated() {
    let factor = |slope: f64| {
        let dataset = grid(Placement::regular([5e5, 4e6], [10.0; 2]), 32617, |x, _| {
            slope * (x - 5e5)
        });
        Hillshade::new().apply(&dataset).unwrap().exaggeration()
    };
    assert_eq!([3.0, 0.1, 0.02, 0.0].map(factor), [1.0, 1.0, 20.0, 1.0]);
}

#[test]
fn a_missing_sample_has_no_light_and_casts_no_shadow() {
    let z = |x: f64, y: f64| {
        if (x, y) == (3.0, 2.0) {
            f64::NAN
        } else {
            0.5 * y
        }
    };
    let relief = Hillshade::new()
        .apply(&grid(Placement::default(), 32617, z))
        .unwrap();
    let (grid, even) = (relief.light().grid(), light(0.0, 0.5));
    assert_eq!(grid.value(3, 2), None);
    assert!(
        grid.range()
            .unwrap()
            .iter()
            .all(|it| (it - even).abs() < 1e-6)
    );
}

//! The binned estimate, against the sum of the kernels themselves.

use epure_dataset::Density;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn summed(points: &[[f64; 2]], [x, y]: [f64; 2]) -> f64 {
    let count = points.len() as f64;
    let mean = [0, 1].map(|k| points.iter().map(|it| it[k]).sum::<f64>() / count);
    let [xx, xy, yy] = [[0, 0], [0, 1], [1, 1]].map(|[i, j]| {
        let products = points
            .iter()
            .map(|it| (it[i] - mean[i]) * (it[j] - mean[j]));
        products.sum::<f64>() / (count - 1.0) / count.cbrt()
    });
    let determinant = xx * yy - xy * xy;
    let kernel = |point: &[f64; 2]| {
        let (a, b) = (x - point[0], y - point[1]);
        (-0.5 * (a * a * yy - 2.0 * a * b * xy + b * b * xx) / determinant).exp()
    };
    points.iter().map(kernel).sum::<f64>() / (count * std::f64::consts::TAU * determinant.sqrt())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24,
        rng_seed: RngSeed::Fixed(20),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_cloud_has_the_density_of_its_kernels(
        seeds in prop::collection::vec([-1.0..1.0_f64, -1.0..1.0], 4..60),
        shear in prop::sample::select(vec![0.0, -2.0, 300.0]),
        origin in prop::sample::select(vec![0.0, 5e6]),
    ) {
        let points = Vec::from_iter(seeds.iter().map(|[a, b]| [origin + a.powi(3), 1e-4 * (b + shear * a.powi(3))]));
        let density = Density::new(points.clone()).unwrap();
        let peak = points.iter().map(|&it| summed(&points, it)).fold(0.0, f64::max);
        let between = points.array_windows().map(|[a, b]| [0, 1].map(|k| a[k].midpoint(b[k])));
        for place in points.iter().copied().chain(between) {
            prop_assert!((density.at(place) - summed(&points, place)).abs() < 0.005 * peak);
        }
    }
}

#[test]
fn a_level_encloses_its_share() {
    let spiral = |index: u32| {
        let turn = f64::from(index);
        [turn.sqrt() * (2.4 * turn).cos(), turn * (2.4 * turn).sin()]
    };
    let density = Density::new((0..200).map(spiral).collect()).unwrap();
    let (extent, shares) = (density.extent(), [0.1, 0.5, 0.99]);
    let [width, height] = [extent.x(), extent.y()].map(|[low, high]| (high - low) / 399.0);
    let values = density.sample(extent, [400; 2]);
    for (share, level) in shares.into_iter().zip(density.levels_enclosing(&shares)) {
        let within: f64 = values.iter().filter(|&&it| it > level).sum();
        assert!((within * width * height - share).abs() < 0.003, "{share}");
    }
}

#[test]
fn a_far_outlier_leaves_the_cloud_its_detail() {
    let cloud = (0..200_000_u32).map(|it| [f64::from(it % 401), f64::from(it % 499)]);
    let points = Vec::from_iter(cloud.chain([[1e9, 0.0]]));
    let density = Density::new(points.clone()).unwrap();
    let place = [density.bandwidth()[0], 250.0];
    assert!((density.at(place) / summed(&points, place) - 1.0).abs() < 0.01);
    assert!(density.extent().x()[1] < 1e7);
}

#[test]
fn points_that_are_not_finite_are_refused() {
    for bad in [f64::NAN, f64::INFINITY] {
        assert!(Density::new(vec![[0.0, 0.0], [1.0, 2.0], [bad, 1.0]]).is_err());
    }
}

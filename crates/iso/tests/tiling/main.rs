//! Bands tile the domain, on any kind of grid or mesh and with any smoothing.
//!
//! `PROPTEST_CASES` sets the number of cases.
#![cfg(feature = "mesh")]

#[allow(dead_code, reason = "shared with the tests of grids")]
#[path = "../grids/check.rs"]
mod check;
mod cleaning;
mod periodic;
mod scenes;
mod tiles;

use epure_iso::smooth::{Simplify, Spline};
use epure_iso::{Band, Contours, Levels, Ties};
use geo::{Distance, Euclidean};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use scenes::{Data, Scene, scenes};

fn config(cases: u32) -> ProptestConfig {
    let asked = std::env::var_os("PROPTEST_CASES").is_some();
    let default = ProptestConfig::default();
    ProptestConfig {
        cases: if asked { default.cases } else { cases },
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..default
    }
}

fn ties() -> impl Strategy<Value = Ties> {
    prop_oneof![Just(Ties::Below), Just(Ties::Above)]
}

/// The bands are valid, do not overlap, and have this area between them.
fn assert_tiles(contours: &Contours, area: f64) {
    assert_eq!(contours.warnings(), []);
    check::all(contours);
    let covered = contours.bands().polygons().area();
    assert!(
        (covered - area).abs() < 1e-6,
        "bands of {covered} on a domain of {area}"
    );
}

/// So do those of the lines as they are, thinned, curved, and both.
fn assert_tiles_however_redrawn(contours: &Contours, area: f64) {
    let thin = Simplify::new(0.4).apply(contours).unwrap();
    for lines in [contours, &thin] {
        assert_tiles(lines, area);
        assert_tiles(
            Spline::new()
                .with_subdivisions(3)
                .apply(lines)
                .unwrap()
                .get(),
            area,
        );
    }
}

/// Each sample lies in the band that `holds` its value, and in no other.
///
/// A sample at a level, which `holds` tells with `None`, may have no area of its own band.
fn assert_samples_in_own_bands(
    scene: &Scene,
    data: &Data,
    contours: &Contours,
    holds: impl Fn(Band<'_>, f64) -> Option<bool>,
) {
    let (bands, samples) = (contours.bands(), data.samples());
    let shapes: Vec<_> = bands.iter().map(|band| (band, band.to_geo())).collect();
    for &[x, y, z] in &samples {
        let is_here = |other: &&[f64; 3]| (other[0] - x).hypot(other[1] - y) < 1e-5;
        // Between unequal samples in one place, other bands reach that place too.
        let is_cliff = samples.iter().filter(is_here).any(|other| other[2] != z);
        // At a pole of many values, some have no ground at all.
        if is_cliff && scene.has_pole_at([x, y]) {
            continue;
        }
        // Points on a cut may miss a level by rounding.
        let rounded = (z * 1e9).round() / 1e9;
        let near = shapes
            .iter()
            .filter(|(_, shape)| Euclidean.distance(&geo::Point::new(x, y), shape) < 1e-9);
        let verdicts: Vec<_> = near.map(|&(band, _)| holds(band, rounded)).collect();
        let is_own = |verdict: &Option<bool>| *verdict != Some(false);
        assert!(
            verdicts.iter().any(is_own),
            "{z} at {x}, {y} is not in its band"
        );
        assert!(
            is_cliff || verdicts.iter().all(is_own),
            "{z} at {x}, {y} is in another band"
        );
    }
}

fn holds(band: Band<'_>, z: f64) -> Option<bool> {
    let [min, max] = [
        band.min().unwrap_or(f64::MIN),
        band.max().unwrap_or(f64::MAX),
    ];
    (z != min && z != max).then_some(min < z && z < max)
}

fn levels() -> impl Strategy<Value = Levels> {
    let list = prop::collection::vec((0..9).prop_map(|k| f64::from(k) / 2.0), 0..4);
    let rule = prop_oneof![
        list.prop_map(Levels::list),
        Just(Levels::interval(1.0)),
        Just(Levels::interval(0.5))
    ];
    (rule, ties()).prop_map(|(levels, ties)| levels.with_ties(ties))
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn bands_tile_the_domain_and_hold_their_samples(scene in scenes(5), levels in levels()) {
        if let Some(data) = scene.data(|z| z) {
            let contours = data.contours(&levels);
            assert_tiles_however_redrawn(&contours, data.area());
            assert_samples_in_own_bands(&scene, &data, &contours, holds);
        }
    }

    #[test]
    fn bands_of_a_smooth_surface_tile_the_domain(scene in scenes(5), levels in levels(), pieces in 2..4_usize) {
        if let Some(data) = scene.data(|z| z) {
            let contours = data.refined(pieces, None).contours(&levels);
            assert_tiles(&contours, data.area());
            assert_tiles(&Simplify::new(0.2).apply(&contours)?, data.area());
        }
    }
}

#[test]
fn a_smooth_surface_has_no_cliff_at_a_seam_or_a_pole() {
    for scene in Scene::discs() {
        let data = scene.data(|z| z).unwrap().refined(4, None);
        let contours = data.contours(&Levels::interval(0.1).with_offset(0.013));
        let mut points = contours.lines().iter().flat_map(|line| &line.points()[1..]);
        let mut seen = std::collections::BTreeSet::new();
        assert!(
            points.all(|point| seen.insert(point.map(f64::to_bits))),
            "lines meet in {scene:?}"
        );
    }
}

//! Ties, gaps, number types, placements and bad input.

use epure_volume::{Error, Sample, Surface, Ties, Volume};

use crate::check::{assert_sound, signed_volume};

/// Samples that vary only along x, and are two wide in y and z.
fn wall(profile: &[i32], ties: Ties) -> Surface {
    let values = profile.repeat(4);
    let volume = Volume::new(&values, [profile.len(), 2, 2]).unwrap();
    volume.with_ties(ties).surface(5.0).unwrap()
}

fn spot<T: Sample>(dark: T, bright: T) -> [T; 27] {
    std::array::from_fn(|at| if at == 13 { bright } else { dark })
}

#[test]
fn a_plateau_at_the_level_lies_on_the_side_of_the_ties() {
    for (ties, x) in [(Ties::Below, 2.0), (Ties::Above, 1.0)] {
        let surface = wall(&[0, 5, 5, 10], ties);
        assert_eq!((surface.area(), surface.vertices().len()), (1.0, 4));
        assert!(surface.vertices().iter().all(|vertex| vertex[0] == x));
        assert!(signed_volume(&surface) < 0.0, "it faces the lower values");
    }
}

#[test]
fn nothing_is_left_of_a_part_without_volume_or_along_the_frame() {
    assert!(wall(&[9, 5, 9], Ties::Below).is_empty());
    assert!(wall(&[0, 5, 0], Ties::Above).is_empty());
    assert!(wall(&[5, 9, 5], Ties::Below).is_empty());
    assert!(
        Volume::new(&spot(9, 5), [3; 3])
            .unwrap()
            .surface(5.0)
            .unwrap()
            .is_empty()
    );
}

#[test]
fn solids_that_touch_at_ties_stay_apart() {
    let mut values = [-1; 5 * 4 * 3];
    for row in [25, 30] {
        values[row + 1..row + 4].copy_from_slice(&[1, 0, 1]);
    }
    for step in [1.0, -1.0] {
        let volume = Volume::new(&values, [5, 4, 3]).unwrap();
        let volume = volume.with_spacing([0.0; 3], [step; 3]).unwrap();
        let surface = volume.surface(0.0).unwrap();
        assert_sound(&surface);
        assert_eq!(surface.components(), 2);
    }
}

#[test]
fn a_cell_keeps_the_solid_of_seven_corners_but_not_of_six() {
    let mut values = [0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0, f32::NAN];
    let area = |values: &[f32]| {
        Volume::new(values, [2; 3])
            .unwrap()
            .surface(0.5)
            .unwrap()
            .area()
    };
    assert_eq!(area(&values), 0.875);
    values[0] = f32::INFINITY;
    assert_eq!(area(&values), 0.0);
}

#[test]
fn samples_of_every_type_are_compared_at_their_exact_values() {
    fn count<T: Sample>(dark: T, bright: T, level: f64) -> usize {
        let values = spot(dark, bright);
        let surface = Volume::new(&values, [3; 3])
            .unwrap()
            .surface(level)
            .unwrap();
        assert_sound(&surface);
        surface.triangles().len()
    }
    assert_eq!([count(0_f32, 0.1, 0.1), count(0_f64, 0.1, 0.1)], [8, 0]);
    assert_eq!(
        [-0.5, 254.5, 255.0, 300.0].map(|it| count(0_u8, 255, it)),
        [0, 8, 0, 0]
    );
    assert_eq!([count(-9_i8, -3, -3.5), count(-9_i16, -4, -3.5)], [8, 0]);
    assert_eq!(count(0_u64, (1 << 60) + 1, 2_f64.powi(60)), 8);
    assert_eq!(count(f64::MIN, f64::MAX, 0.0), 8);
    assert_eq!(count(0.0, 1e-300, 5e-301), 8);
}

#[test]
fn a_mirrored_or_sheared_placement_keeps_the_winding_outward() {
    let values = spot(0, 2);
    let rows = [
        [0.0, 2.0, 1.0, 7.0],
        [3.0, 0.0, 0.0, -1.0],
        [0.0, 0.0, 1.0, 0.0],
    ];
    let volume = Volume::new(&values, [3; 3])
        .unwrap()
        .with_transform(rows)
        .unwrap();
    assert_eq!(volume.bounds(), [[7.0, -1.0, 0.0], [13.0, 5.0, 2.0]]);
    let surface = volume.surface(1.0).unwrap();
    assert_sound(&surface);
    assert!(surface.faces_lower_values());
    assert_eq!(surface.volume(), Some(1.0));
}

#[test]
fn bad_input_is_an_error() {
    let values = [0.0; 8];
    let cube = || Volume::new(&values, [2; 3]).unwrap();
    assert!(matches!(
        Volume::new(&values, [usize::MAX, 2, 2]),
        Err(Error::Size { .. })
    ));
    assert!(matches!(
        Volume::new(&values, [4, 2, 1]),
        Err(Error::Thin(_))
    ));
    assert!(matches!(
        cube().with_spacing([0.0; 3], [1.0, 0.0, 1.0]),
        Err(Error::Axis(1))
    ));
    assert!(matches!(
        cube().with_transform([[1.0; 4]; 3]),
        Err(Error::Transform)
    ));
    assert!(matches!(cube().surface(f64::NAN), Err(Error::Level(_))));
    let far = cube().with_spacing([1e15; 3], [1.0; 3]).unwrap();
    assert_eq!(far.surface(0.0), Err(Error::Precision));
}

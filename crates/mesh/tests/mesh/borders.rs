//! The border of points that were set out in rows.

use epure_mesh::{Builder, Mesh};
use proptest::prelude::*;

use crate::support::*;

fn straightened(points: &[[f64; 3]]) -> Mesh {
    Builder::new(points)
        .with_straight_border(true)
        .build()
        .unwrap()
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn a_noisy_lattice_has_only_its_own_cells(
        [columns, rows] in [3..25_u32, 3..12],
        angle in 0.0..6.3_f64,
        aspect in 1.0..4.0_f64,
        noise in prop::sample::select(vec![1e-6, 4e-4, 0.02]),
        seed: u64,
    ) {
        let (mut random, (sine, cosine)) = (random(seed), angle.sin_cos());
        let points = Vec::from_iter((0..columns * rows).map(|index| {
            let [u, v] = [f64::from(index % columns), f64::from(index / columns) * aspect];
            let [u, v] = [u, v].map(|it| it + noise * (random() - 0.5));
            [u * cosine - v * sine, u * sine + v * cosine, u]
        }));
        let mesh = straightened(&points);
        assert_sound(&mesh);
        prop_assert_eq!(mesh.triangles().len() as u32, 2 * (columns - 1) * (rows - 1));
    }
}

#[test]
fn scattered_points_keep_their_hull() {
    for (count, seed) in [8, 15, 40, 200, 2000]
        .into_iter()
        .flat_map(|count| (0..30).map(move |seed| (count, seed)))
    {
        let mut points = scatter(count, seed, |x, _| x);
        let height = [1.0, 1e-3, 30.0][seed as usize % 3];
        points.iter_mut().for_each(|point| point[1] *= height);
        let plain = Mesh::delaunay(&points).unwrap();
        assert_eq!(
            straightened(&points).triangles(),
            plain.triangles(),
            "{count} {seed}"
        );
    }
}

#[test]
fn an_exact_border_gets_no_notch_from_a_point_just_inside_it() {
    let mut points = lattice(10, |x, _| x);
    points.extend([[3.5, 0.01, 0.0], [9.97, 6.4, 0.0]]);
    assert_eq!(straightened(&points).area(), 100.0);
}

#[test]
fn one_row_along_a_fence_is_straightened_among_scattered_points() {
    let mut points = scatter(150, 3, |x, _| x);
    let mut random = random(9);
    points.extend((0..=12).map(|it| [f64::from(it) / 12.0, -0.05 + 1e-4 * random(), 0.0]));
    let mesh = straightened(&points);
    let is_on_fence = |&&corner: &&u32| mesh.points()[corner as usize][1] < 0.0;
    assert_eq!(mesh.boundary()[0].iter().filter(is_on_fence).count(), 13);
}

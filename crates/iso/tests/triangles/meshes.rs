//! Contours of meshes in the plane.

use epure_iso::triangles::{self, Diagonals, Mesh};
use epure_iso::{Contours, Error, Grid, Levels, MAX_VERTICES, Ties};
use epure_mesh::{Builder, Warning};
use geo::Validation;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::check;

fn contours(mesh: &Mesh, levels: &[f64]) -> Contours {
    let contours = triangles::contours(mesh, &Levels::list(levels.iter().copied())).unwrap();
    check::all(&contours);
    contours
}

fn lines(contours: &Contours) -> Vec<Vec<[f64; 2]>> {
    contours
        .lines()
        .iter()
        .map(|line| line.points().to_vec())
        .collect()
}

fn areas(contours: &Contours) -> Vec<f64> {
    contours.bands().iter().map(|band| band.area()).collect()
}

/// The lines are sound, and the bands are valid and cover the mesh.
fn assert_tiles(mesh: &Mesh, ties: Ties, tolerance: f64) {
    let contours = triangles::contours(
        mesh,
        &Levels::list([0.0, 1.0, 1.5, 2.0, 3.0]).with_ties(ties),
    )
    .unwrap();
    check::all(&contours);
    for band in contours.bands().iter() {
        band.to_geo().check_validation().unwrap();
    }
    let covered: f64 = areas(&contours).iter().sum();
    assert!(
        (covered - mesh.area()).abs() <= tolerance * mesh.area(),
        "{covered} of {}",
        mesh.area()
    );
}

#[test]
fn a_repeated_position_gives_one_ring_whatever_the_order() {
    let mut points = [
        [0.0, 0.0, 0.0],
        [2.0, 0.0, 0.0],
        [2.0, 2.0, 0.0],
        [0.0, 2.0, 0.0],
        [1.0, 1.0, 0.0],
        [1.0, 1.0, 10.0],
    ];
    for _ in 0..points.len() {
        points.rotate_left(1);
        let mesh = Mesh::delaunay(&points).unwrap();
        assert!(matches!(
            mesh.warnings(),
            [Warning::Merged { positions: 1, .. }]
        ));
        let contours = contours(&mesh, &[2.5]);
        let line = contours.lines().get(0).unwrap();
        assert!(contours.lines().len() == 1 && line.is_closed() && !line.is_depression());
        assert_eq!(areas(&contours), [3.0, 1.0]);
    }
}

#[test]
fn no_line_crosses_a_stream() {
    let banks = [[5.0, 2.0, 10.0], [5.0, -2.0, 10.0]];
    let mesh = Builder::new(&banks)
        .with_breakline(&[[0.0; 3], [10.0, 0.0, 0.0]])
        .build()
        .unwrap();
    let found = lines(&contours(&mesh, &[5.0]));
    assert_eq!(found.len(), 2);
    assert!(
        found.contains(&vec![[2.5, 1.0], [7.5, 1.0]])
            && found.contains(&vec![[7.5, -1.0], [2.5, -1.0]])
    );
}

#[test]
fn bands_cover_an_l_shaped_survey_as_it_is_trimmed() {
    let nodes = (0..49)
        .map(|k| [k % 7, k / 7, k % 5])
        .filter(|p| p[0] < 2 || p[1] < 2);
    let points: Vec<_> = nodes.map(|p| p.map(f64::from)).collect();
    let outline = [
        [0.0, 0.0],
        [6.0, 0.0],
        [6.0, 1.0],
        [1.0, 1.0],
        [1.0, 6.0],
        [0.0, 6.0],
    ];
    let whole = Builder::new(&points);
    for (builder, area) in [
        (whole.clone(), 23.5),
        (whole.clone().with_max_edge(1.5), 11.5),
        (whole.with_boundary(&outline), 11.0),
    ] {
        let covered: f64 = areas(&contours(&builder.build().unwrap(), &[1.0, 2.5]))
            .iter()
            .sum();
        assert!((covered - area).abs() < 1e-12);
    }
}

#[test]
fn a_smoothed_surface_of_zeros_and_ones_stays_between_them() {
    let point = |k: u32| {
        [
            f64::from(k * 37 % 101),
            f64::from(k * k % 103),
            f64::from(k % 3 % 2),
        ]
    };
    let mesh = Mesh::delaunay(&(0..30).map(point).collect::<Vec<_>>())
        .unwrap()
        .refine(3)
        .unwrap();
    let contours = triangles::contours(&mesh, &Levels::list([-1e-9, 0.5, 1.0 + 1e-9])).unwrap();
    assert!(
        !contours.lines().is_empty() && contours.lines().iter().all(|line| line.level() == 0.5)
    );
}

#[test]
fn ties_fall_as_on_a_grid() {
    let grid = Grid::new(&[0.0, 5.0, 5.0, 10.0, 0.0, 5.0, 5.0, 10.0][..], 4, 2).unwrap();
    let mesh = triangles::split_grid(&grid, Diagonals::Rising).unwrap();
    for (ties, x) in [(Ties::Below, 2.0), (Ties::Above, 1.0)] {
        let contours = triangles::contours(&mesh, &Levels::list([5.0]).with_ties(ties)).unwrap();
        assert_eq!(lines(&contours), [[[x, 1.0], [x, 0.0]]]);
    }
}

#[test]
fn the_diagonal_settles_a_saddle() {
    let grid = Grid::new(&[10.0, 0.0, 0.0, 10.0][..], 2, 2).unwrap();
    for (diagonals, highs) in [(Diagonals::Rising, 1), (Diagonals::Falling, 2)] {
        let contours = contours(&triangles::split_grid(&grid, diagonals).unwrap(), &[5.0]);
        assert_eq!(contours.above(0).len(), highs);
    }
}

#[test]
fn too_many_vertices_are_refused_before_any_is_made() {
    let (side, levels) = (120, 25_000);
    assert!(2 * (side - 1) * (side - 1) * levels > MAX_VERTICES);
    let board = |c: usize, r: usize| [c as f64, r as f64, ((c + r) % 2 * levels) as f64];
    let mesh = Mesh::from_grid(side, side, Diagonals::Rising, board).unwrap();
    assert_eq!(
        triangles::contours(&mesh, &Levels::interval(1.0)),
        Err(Error::TooManyVertices)
    );
}

/// Points of a small lattice with small heights, of which a few are missing.
fn tied_points(most: usize) -> impl Strategy<Value = Vec<[f64; 3]>> {
    let height = prop_oneof![12 => (0..4u8).prop_map(f64::from), 1 => Just(f64::NAN)];
    let point = (0..6u8, 0..6u8, height).prop_map(|(x, y, z)| [f64::from(x), f64::from(y), z]);
    prop::collection::vec(point, 4..most)
}

fn ties() -> impl Strategy<Value = Ties> {
    prop::sample::select(vec![Ties::Below, Ties::Above])
}

/// The step and origin of a lattice: exact, decimal, and decimal in map coordinates.
fn placings() -> impl Strategy<Value = [f64; 2]> {
    prop::sample::select(vec![[1.0, 0.0], [0.1, 0.3], [0.1, 5e6]])
}

fn placed(points: &[[f64; 3]], [step, origin]: [f64; 2]) -> Vec<[f64; 3]> {
    points
        .iter()
        .map(|&[x, y, z]| [origin + step * x, origin + step * y, z])
        .collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: std::env::var("PROPTEST_CASES").map_or(40, |cases| cases.parse().unwrap()),
        rng_seed: RngSeed::Fixed(1985),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn bands_are_valid_and_tile_the_mesh(points in tied_points(40), ties in ties(), at in placings()) {
        let Ok(mesh) = Mesh::delaunay(&placed(&points, at)) else { return Ok(()) };
        assert_tiles(&mesh, ties, 1e-12 + 1e-13 * at[1]);
    }

    #[test]
    fn bands_tile_a_mesh_with_breaklines_and_a_hole(
        points in tied_points(16),
        line in tied_points(6),
        ring in tied_points(6),
        ties in ties(),
        at in placings(),
    ) {
        let [points, line, ring] = [points, line, ring].map(|points| placed(&points, at));
        let ring: Vec<_> = ring.iter().map(|p| [p[0], p[1]]).collect();
        let Ok(mesh) = Builder::new(&points).with_breakline(&line).with_hole(&ring).build() else { return Ok(()) };
        assert_tiles(&mesh, ties, 1e-12 + 1e-12 * at[1]);
    }

    #[test]
    fn bands_tile_a_smoothed_surface(points in tied_points(14), ties in ties(), at in placings()) {
        let Ok(mesh) = Mesh::delaunay(&placed(&points, at)) else { return Ok(()) };
        let fine = mesh.refine(3).unwrap();
        prop_assert!((fine.area() / mesh.area() - 1.0).abs() <= 1e-12 + 1e-13 * at[1]);
        assert_tiles(&fine, ties, 1e-12 + 1e-13 * at[1]);
    }

    #[test]
    fn loose_segments_are_the_pieces_of_the_lines(points in tied_points(40), turned in any::<bool>()) {
        let Ok(mesh) = Mesh::delaunay(&points) else { return Ok(()) };
        let corners = mesh.triangles().iter().map(|&[a, b, c]| {
            let corners = if turned { [c, b, a] } else { [a, b, c] };
            corners.map(|corner| mesh.points()[corner as usize])
        });
        let mut loose: Vec<_> = triangles::segments(corners, 1.4, Ties::Below).collect();
        let lines = lines(&contours(&mesh, &[1.4]));
        let mut joined: Vec<_> = lines.iter().flat_map(|line| line.windows(2)).map(|w| [w[0], w[1]]).collect();
        for segments in [&mut loose, &mut joined] {
            segments.sort_by(|a, b| a.partial_cmp(b).unwrap());
        }
        prop_assert_eq!(loose, joined);
    }
}

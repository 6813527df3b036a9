//! Lines that edges must follow.

use epure_mesh::{Builder, Error, Mesh, Warning};

use crate::support::*;

fn with_lines(points: &[[f64; 3]], lines: &[[[f64; 3]; 2]]) -> Result<Mesh, Error> {
    lines
        .iter()
        .fold(Builder::new(points), |builder, line| {
            builder.with_breakline(line)
        })
        .build()
}

/// Whether a point lies on a line, to within `tolerance`.
fn is_on([a, b]: [[f64; 3]; 2], p: [f64; 3], tolerance: f64) -> bool {
    let gap = |u: [f64; 3], v: [f64; 3]| (u[0] - v[0]).hypot(u[1] - v[1]);
    let off = robust::orient2d(coord(a), coord(b), coord(p)).abs();
    off <= tolerance * gap(a, b) && gap(a, p) + gap(p, b) <= gap(a, b) + tolerance
}

#[test]
fn thirty_crossing_lines_are_split_and_kept() {
    for seed in 0..24 {
        let mut next = random(seed);
        let (steps, origin) = [(10.0, 0.0), (30.0, 0.0), (10.0, 5e6)][seed as usize % 3];
        let mut end = || [next(), next(), next()].map(|v| origin + (v * steps).round() / 10.0);
        let lines: Vec<_> = (0..30).map(|_| [end(), end()]).collect();
        let mesh = with_lines(&[], &lines).unwrap();
        assert_sound(&mesh);
        assert!(
            mesh.warnings()
                .iter()
                .any(|w| matches!(w, Warning::HeightsDisagree { .. }))
        );
        let length = |[a, b]: [[f64; 3]; 2]| (a[0] - b[0]).hypot(a[1] - b[1]);
        let edges: Vec<_> = mesh
            .breakline_edges()
            .map(|edge| edge.map(|end| mesh.points()[end as usize]))
            .collect();
        let tolerance = 1e-11 * (1.0 + origin / 10.0);
        for &line in &lines {
            let along = edges
                .iter()
                .filter(|edge| edge.iter().all(|&p| is_on(line, p, tolerance)));
            assert!(
                along.map(|&edge| length(edge)).sum::<f64>() > length(line) - 10.0 * tolerance,
                "{seed}: {line:?}"
            );
        }
    }
}

#[test]
fn a_crossing_takes_the_mean_height_and_is_reported() {
    let mesh = with_lines(
        &[],
        &[
            [[0.0, 0.0, 0.0], [2.0, 2.0, 2.0]],
            [[0.0, 2.0, 4.0], [2.0, 0.0, 4.0]],
        ],
    )
    .unwrap();
    assert!(mesh.points().contains(&[1.0, 1.0, 2.5]));
    let messages: Vec<_> = mesh.warnings().iter().map(Warning::to_string).collect();
    assert_eq!(
        messages,
        ["heights disagree on a breakline at (1, 1), from 1 to 4; 2.5 is used"]
    );
}

#[test]
fn lines_on_one_plane_cross_without_a_warning() {
    let ends = scatter(20, 3, |x, y| 100.0 + 3.0 * x - y);
    let mesh = with_lines(&[], ends.as_chunks().0).unwrap();
    assert!(mesh.points().len() > ends.len());
    assert_eq!(mesh.warnings(), []);
}

#[test]
fn a_breakline_prevails_over_a_point_on_it() {
    let mesh = with_lines(
        &lattice(2, |_, _| 9.0),
        &[[[-1.0, 1.0, 0.0], [3.0, 1.0, 4.0]]],
    )
    .unwrap();
    assert!(mesh.points().contains(&[1.0, 1.0, 2.0]));
    assert_eq!(
        (mesh.warnings().len(), mesh.breakline_edges().count()),
        (3, 4)
    );
}

#[test]
fn a_vertex_without_height_lies_on_the_points() {
    let points = lattice(4, |x, y| x + 2.0 * y);
    let mesh = with_lines(&points, &[[[0.5, 0.25, f64::NAN], [3.0, 4.0, f64::NAN]]]).unwrap();
    assert!(mesh.points().contains(&[0.5, 0.25, 1.0]));
    let outside = with_lines(&points, &[[[0.5, 0.25, f64::NAN], [9.0, 4.0, f64::NAN]]]);
    assert_eq!(
        outside.unwrap_err(),
        Error::BreaklineWithoutHeight { at: [9.0, 4.0] }
    );
}

#[test]
fn points_on_one_line_span_a_surface_with_a_breakline() {
    let points = [[0.0, 0.0, 1.0], [1.0, 0.0, 1.0], [2.0, 0.0, 1.0]];
    assert_eq!(
        with_lines(&points, &[[[0.0, 1.0, 0.0], [2.0, 1.0, 0.0]]])
            .unwrap()
            .area(),
        2.0
    );
}

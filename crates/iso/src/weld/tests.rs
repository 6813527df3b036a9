//! Snapping under a lower limit on rounds, which users cannot set.

use std::cell::Cell;

use crate::smooth::{Simplify, Spline};
use crate::{Contours, Grid, Levels, LineStream, Warning};

thread_local! {
    pub(super) static MAX_ROUNDS: Cell<usize> = const { Cell::new(super::MAX_ROUNDS) };
}

/// A cliff, at whose upper edge the lines of all levels lie within rounding of each other.
const CLIFF: [f64; 9] = [4.0, 4.0, 4.0, 4.0, -1e15, 4.0, 4.0, 4.0, 4.0];

fn levels() -> Levels {
    Levels::list([1.0, 2.0, 3.0])
}

fn cliff(rounds: usize) -> Contours {
    MAX_ROUNDS.set(rounds);
    Grid::new(&CLIFF, 3, 3)
        .unwrap()
        .contours(&levels())
        .unwrap()
}

#[test]
fn a_warning_is_given_only_while_work_is_left() {
    let settled = cliff(super::MAX_ROUNDS);
    assert_eq!(settled.warnings(), []);
    let needed = (0..10).find(|&rounds| cliff(rounds).lines() == settled.lines());
    let needed = needed.unwrap();
    assert_eq!(cliff(needed), settled);

    let stopped = cliff(needed - 1);
    let [warning @ Warning::SnappingStopped { rounds, at }] = stopped.warnings() else {
        panic!("{:?}", stopped.warnings());
    };
    assert_eq!(*rounds, needed - 1);
    assert!(((at[0] - 1.0).hypot(at[1] - 1.0) - 1.0).abs() < 1e-12);
    assert!(
        warning
            .to_string()
            .contains(&format!("after {rounds} round"))
    );
}

#[test]
fn a_warning_survives_smoothing_and_thinning() {
    let stopped = cliff(0);
    assert_eq!(stopped.warnings().len(), 1);
    let thinned = Simplify::new(0.1).apply(&stopped).unwrap();
    let smoothed = Spline::new().apply(&stopped).unwrap().into_inner();
    assert_eq!(thinned.warnings(), stopped.warnings());
    assert_eq!(smoothed.warnings(), stopped.warnings());
}

#[test]
fn a_stream_warns_as_the_whole_grid_does() {
    for rounds in [0, super::MAX_ROUNDS] {
        let whole = cliff(rounds);
        let mut stream = LineStream::new(3, 3, &levels()).unwrap();
        stream.push(&CLIFF).unwrap();
        assert_eq!(stream.warnings(), whole.warnings());
    }
}

#[cfg(feature = "mesh")]
#[test]
fn a_mesh_warns_too() {
    let corners = [[0.0, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 2.0]].map(|[x, y]| [x, y, 4.0]);
    let mesh = epure_mesh::Mesh::delaunay(&[&corners[..], &[[1.0, 1.0, -1e15]]].concat()).unwrap();
    for (rounds, count) in [(0, 1), (super::MAX_ROUNDS, 0)] {
        MAX_ROUNDS.set(rounds);
        let contours = crate::triangles::contours(&mesh, &levels()).unwrap();
        assert_eq!(contours.warnings().len(), count);
    }
}

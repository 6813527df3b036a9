//! Quadrilaterals, alone or among triangles.

use epure_formats::Error;
use proptest::prelude::*;

use crate::{assert_mentions, read};

/// Two unit squares side by side, and a point to their right.
const NODES: [[f64; 3]; 7] = [
    [0.0, 0.0, 0.0],
    [1.0, 0.0, 0.0],
    [2.0, 0.0, 0.0],
    [0.0, 1.0, 0.0],
    [1.0, 1.0, 0.0],
    [2.0, 1.0, 0.0],
    [3.0, 0.0, 0.0],
];

/// The area of each triangle.
fn areas(text: &str, nodes: &[[f64; 3]]) -> Result<Vec<f64>, Error> {
    let triangles = read(text)?.elements(nodes, None)?;
    assert_eq!(triangles.warnings(), [""; 0], "{text}");
    let area = |corners: &[u32; 3]| {
        let [a, b, c] = corners.map(|corner| nodes[corner as usize]);
        ((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])).abs() / 2.0
    };
    Ok(triangles.indices().iter().map(area).collect())
}

#[test]
fn quadrilaterals_are_split_whether_numbered_or_not() {
    for text in [
        "n1,n2,n3,n4\n1,2,5,4\n2,3,6,5\n",
        "1,2,5,4\n2,3,6,5\n",
        "4 3 0 1\n1 2 5 4\n",
        "1 1 2 5 4\n2 2 3 6 5\n",
        "4 0 1 4 3\n4 1 2 5 4\n",
        "element,i,j,k,l,material\n10,1,2,5,4,7\n20,2,3,6,5,7\n",
    ] {
        assert_eq!(areas(text, &NODES[..6]).unwrap(), [0.5; 4], "{text}");
    }
}

#[test]
fn triangles_may_lie_among_them() {
    for text in [
        "n1,n2,n3,n4\n1,2,5,4\n2,3,6,5\n3,7,6\n",
        "n1,n2,n3,n4\n3,7,6,\n1,2,5,4\n2,3,6,5\n",
        "n1,n2,n3,n4\n1,2,5,4\n2,3,6,\n2,6,5,\n3,7,6,\n",
        "n1,n2,n3,n4\n1,2,5,4\n2,3,6\n2,6,5\n3,7,6\n",
        "3 7 6\n1 2 5 4\n2 3 6 5\n",
        "1,2,5,4\n2,3,6,5\n3,7,6\n",
        "1,2,5,4\n2,3,6,5\n3,7,6,6\n",
        "1,2,5,4\n2,3,6,5\n3,7,6,0\n",
        "0,1,4,3\n1,2,5,4\n2,6,5,-1\n",
        "1 3 7 6\n2 1 2 5 4\n3 2 3 6 5\n",
        "4 0 1 4 3\n4 1 2 5 4\n3 2 6 5\n",
        "1 4 1 2 5 4\n2 4 2 3 6 5\n3 3 3 7 6\n",
    ] {
        assert_eq!(areas(text, &NODES).unwrap(), [0.5; 5], "{text}");
    }
}

#[test]
fn numbered_triangles_are_no_quadrilaterals() {
    for text in [
        "1,1,2,5\n2,1,5,4\n3,2,3,6\n4,2,6,5\n",
        "V1,V2,V3,V4\n1,2,5,4\n2,1,2,4\n3,2,6,5\n4,2,3,6\n",
    ] {
        assert_eq!(areas(text, &NODES[..6]).unwrap(), [0.5; 4], "{text}");
    }
}

#[test]
fn a_fourth_column_that_is_no_corner_is_an_error() {
    assert_mentions(
        areas("1,2,5,3\n1,5,4,3\n2,6,5,3\n", &NODES[..6]).unwrap_err(),
        &["4 columns"],
    );
    assert_mentions(
        areas("a,b,c,d\n0,1,3,4\n", &NODES).unwrap_err(),
        &["line 2", "crosses itself"],
    );
}

#[test]
fn without_positions_a_quadrilateral_is_refused() {
    let table = read("n1,n2,n3,n4\n1,2,5,4\n2,3,6,5\n").unwrap();
    assert_mentions(table.triangles(6, None).unwrap_err(), &["has four"]);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), cases: 64, ..ProptestConfig::default() })]

    #[test]
    fn the_halves_of_a_dart_or_a_kite_cover_just_it(tip in -0.9..3.0_f64, first in 0..4_usize, is_reversed: bool) {
        let nodes = [[0.0, -1.0, 0.0], [4.0, 0.0, 0.0], [0.0, tip, 0.0], [-4.0, 0.0, 0.0]];
        let mut ring = [0, 1, 2, 3].map(|step| ((first + step) % 4).to_string());
        if is_reversed {
            ring.reverse();
        }
        let area: f64 = areas(&format!("a,b,c,d\n{}\n", ring.join(",")), &nodes).unwrap().iter().sum();
        prop_assert!((area - 4.0 * (tip + 1.0)).abs() < 1e-9);
    }
}

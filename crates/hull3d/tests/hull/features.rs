//! The optional conversions.

#[cfg(feature = "ndarray")]
#[test]
fn arrays_are_read_by_rows_in_any_layout() {
    use epure_hull3d::{Error, Hull};

    let points = Vec::from_iter(crate::clouds::scattered().take(30));
    let rows = ndarray::Array2::from(points.clone());
    let columns = ndarray::Array2::from_shape_fn((3, 30), |(axis, point)| points[point][axis]);
    assert_eq!(Hull::from_array(rows.view()), Hull::new(&points));
    assert_eq!(Hull::from_array(columns.t()), Hull::new(&points));
    assert_eq!(
        Hull::from_array(rows.t()),
        Err(Error::NotThreeColumns { columns: 30 })
    );
}

#[cfg(feature = "serde")]
#[test]
fn a_stored_hull_comes_back_equal_and_a_false_one_is_refused() {
    use epure_hull3d::Hull;

    let hull = Hull::new(&crate::clouds::lattice(3)).unwrap();
    let text = serde_json::to_string(&hull).unwrap();
    assert_eq!(serde_json::from_str::<Hull>(&text).unwrap(), hull);
    for (from, to) in [
        ("27", "26"),
        ("[0,2,", "[2,0,"),
        ("[0,2,", "[2,"),
        ("[2.0,2.0,2.0]", "[1.0,1.0,1.0]"),
    ] {
        assert!(
            serde_json::from_str::<Hull>(&text.replace(from, to)).is_err(),
            "{to}"
        );
    }
}

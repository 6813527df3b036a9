//! The results in other crates' terms.

use epure_iso::{Contours, Levels};
use geo::Area;

use crate::grid;

fn pit() -> Contours {
    grid(&[[4., 4., 4.], [4., 0., 4.], [4., 4., 4.]])
        .contours(&Levels::list([2.0]))
        .unwrap()
}

#[test]
fn geo_keeps_the_holes() {
    let areas: Vec<f64> = pit()
        .bands()
        .iter()
        .map(|band| band.to_geo().signed_area())
        .collect();
    assert_eq!(areas, [0.5, 3.5]);
    assert!(pit().lines().to_geo().is_closed());
}

#[cfg(feature = "kurbo")]
#[test]
fn kurbo_paths_are_closed_and_keep_their_direction() {
    use kurbo::Shape;
    assert_eq!(
        pit().lines().to_kurbo().to_svg(),
        "M0.5,1 L1,1.5 L1.5,1 L1,0.5 Z"
    );
    assert_eq!(pit().above(0).to_kurbo().area(), 3.5);
}

#[cfg(feature = "serde")]
#[test]
fn serde_writes_results_and_reads_options_back() {
    use serde_json::{from_value, json, to_value};
    let ring = json!([[0.5, 1.0], [1.0, 1.5], [1.5, 1.0], [1.0, 0.5], [0.5, 1.0]]);
    let contours = to_value(pit()).unwrap();
    assert_eq!(contours["levels"], json!([2.0]));
    assert_eq!(
        contours["lines"],
        json!([{"level": 2.0, "closed": true, "depression": true, "points": ring}])
    );
    let upper = &to_value(pit().bands()).unwrap()[1];
    assert_eq!(
        (&upper["min"], &upper["max"], &upper["polygons"][0][1]),
        (&json!(2.0), &json!(null), &ring)
    );

    let levels = Levels::interval(0.1).with_offset(3.0);
    assert_eq!(
        from_value::<Levels>(to_value(&levels).unwrap()).unwrap(),
        levels
    );
    assert_eq!(
        from_value::<Levels>(json!({"count": 5})).unwrap(),
        Levels::count(5)
    );
}

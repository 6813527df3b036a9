//! The results in other crates' terms.

use epure_iso::borders::Tracer;
use epure_iso::{Contours, Error, Grid, Levels, Lines, Polygons};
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

#[test]
fn results_convert_into_geo_and_back() {
    use epure_iso::geo_types::{LineString, MultiLineString, MultiPolygon, Polygon};
    let (lines, above, bands) = (pit().into_lines(), pit().above(0), pit().bands());
    let line = LineString::from(lines.get(0).unwrap());
    assert_eq!(Lines::try_from(&line).unwrap().points(), lines.points());
    assert_eq!(
        Lines::try_from(&MultiLineString::from(&lines)),
        Lines::try_from(&line)
    );
    assert_eq!(MultiLineString::from(lines).0, [line]);

    let polygon = Polygon::from(above.get(0).unwrap());
    assert_eq!(
        &LineString::from(above.get(0).unwrap().exterior()),
        polygon.exterior()
    );
    assert_eq!(Polygons::try_from(&polygon).as_ref(), Ok(&above));
    assert_eq!(MultiPolygon::from(&above).0, [polygon]);
    assert_eq!(bands.to_geo()[1], above.into());
    assert!(bands.iter().map(MultiPolygon::from).eq(bands.to_geo()));

    let zones = Tracer::new().classes(&grid(&[[1., 1., 2.]])).unwrap();
    assert_eq!(MultiPolygon::from(zones.get(0).unwrap()).signed_area(), 2.0);
}

#[test]
fn references_to_collections_iterate() {
    let (contours, classes) = (pit(), grid(&[[1., 0., 2.]]));
    assert!(contours.lines().into_iter().eq(contours.lines().iter()));
    let bands = contours.bands();
    assert!(
        (&bands)
            .into_iter()
            .rev()
            .map(|band| band.area())
            .eq([3.5, 0.5])
    );
    let mut polygons = bands.polygons().into_iter();
    assert_eq!(polygons.len(), 2);
    assert_eq!(polygons.nth(1).unwrap().area(), 3.5);
    assert!(polygons.next().is_none() && bands.polygons().get(usize::MAX).is_none());

    let zones = Tracer::new().classes(&classes).unwrap();
    assert!(
        (&zones)
            .into_iter()
            .map(|zone| zone.value())
            .eq([1., 0., 2.])
    );
    let mask = epure_iso::borders::Mask::from_grid(&classes, |z| z > 0.0).unwrap();
    let chains = Tracer::new().chains(&mask);
    assert!(
        (&chains)
            .into_iter()
            .map(|chain| chain.start())
            .eq([[0, 0], [2, 0]])
    );
}

#[test]
fn wide_integers_become_the_nearest_floats() {
    let signed = Grid::from_i64(&[-(1 << 53), 3], 2, 1).unwrap();
    assert_eq!(signed.range(), Some([-9_007_199_254_740_992.0, 3.0]));
    let unsigned = Grid::from_u64(&[u64::MAX, 1 << 40], 2, 1).unwrap();
    assert_eq!(
        unsigned.with_nodata(u64::MAX as f64).range(),
        Some([1_099_511_627_776.0; 2])
    );
    assert!(matches!(
        Grid::from_i64(&[1], 2, 1),
        Err(Error::Shape { .. })
    ));
}

#[cfg(feature = "ndarray")]
#[test]
fn a_reference_to_an_array_in_any_order_is_a_grid() {
    use epure_iso::ndarray::{Array2, ArrayRef2, ShapeBuilder, array, s};
    let expected = Ok(grid(&[[1., 2., 3.], [4., 5., 6.]]));
    let standard = array![[1., 2., 3.], [4., 5., 6.]];
    let fortran = Array2::from_shape_vec((2, 3).f(), vec![1., 4., 2., 5., 3., 6.]).unwrap();
    let upside_down = array![[4., 5., 6.], [1., 2., 3.]];
    assert_eq!(Grid::try_from(&standard), expected);
    assert_eq!(Grid::try_from(&fortran), expected);
    assert_eq!(Grid::try_from(&upside_down.slice(s![..;-1, ..])), expected);
    assert_eq!(Grid::try_from(&standard as &ArrayRef2<f64>), expected);
    assert!(Grid::try_from(&Array2::<f32>::zeros((0, 3))).is_err());
}

#[cfg(feature = "ndarray")]
#[test]
fn a_broadcast_view_too_large_to_copy_is_refused() {
    let one = ndarray::array![1.0];
    let vast = one.broadcast((usize::MAX >> 8, 100)).unwrap();
    assert!(matches!(
        Grid::try_from(vast),
        Err(epure_iso::Error::Parameter { .. })
    ));
}

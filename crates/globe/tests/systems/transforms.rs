//! Points from one system to another.

use epure_globe::geo_types::{Coord, Geometry, MultiPoint, Rect};
use epure_globe::{System, Transform};
use proptest::prelude::*;

use crate::{seeded, system};

const WORLD_MAPS: [&str; 6] = [
    "robin",
    "eqearth",
    "moll",
    "sinu",
    "eqc",
    "aea +lat_1=20 +lat_2=50",
];

fn between(from: &str, to: &str) -> Transform {
    Transform::new(&system(from), &system(to)).unwrap()
}

fn distance(a: Coord, b: impl Into<Coord>) -> f64 {
    let miss = a - b.into();
    miss.x.hypot(miss.y)
}

fn world(method: &str) -> System {
    System::wgs84()
        .with_projection(&format!("+proj={method} +lon_0=150"))
        .unwrap()
}

#[test]
fn points_go_where_proj_puts_them_and_come_back() {
    for (text, place, expected) in [
        ("EPSG:32618", (-74.0, 40.7), (584_482.352, 4_505_935.869)),
        ("EPSG:2263", (-74.0, 40.7), (984_250.000, 194_305.339)),
        ("EPSG:3035", (2.0, 48.0), (3_725_016.082, 2_797_464.890)),
        ("EPSG:3857", (10.0, 60.0), (1_113_194.908, 8_399_737.890)),
        ("EPSG:3413", (10.0, 80.0), (889_533.832, -622_858.294)),
        ("EPSG:2046", (15.5, -25.0), (-50_475.460, 2_766_147.248)),
        ("EPSG:27700", (-1.0, 52.0), (468_748.556, 233_978.339)),
        ("EPSG:26718", (-76.0, 39.0), (413_374.134, 4_317_041.409)),
        ("EPSG:27572", (2.0, 47.0), (574_407.684, 2_222_291.959)),
        ("EPSG:2056", (8.0, 47.0), (2_642_695.420, 1_205_590.522)),
        ("ESRI:54009", (170.0, 89.5), (762_580.848, 9_011_008.486)),
        (
            "+proj=ob_tran +o_proj=longlat +o_lat_p=39.25 +lon_0=18 +datum=WGS84",
            (10.0, 50.0),
            (-5.13264480, -0.47242809),
        ),
    ] {
        let transform = between("EPSG:4326", text);
        let point = transform.point(place.into()).unwrap();
        let tolerance = if system(text).is_geographic() {
            1e-7
        } else {
            0.01
        };
        assert!(distance(point, expected) < tolerance, "{text}: {point:?}");
        assert!(
            distance(transform.inverse().point(point).unwrap(), place) < 1e-7,
            "{text}"
        );
    }
}

#[test]
fn text_without_a_shift_gets_that_of_its_datum_and_a_stated_one_prevails() {
    let text = system("EPSG:27700")
        .to_wkt()
        .replace("AUTHORITY", "REMARK")
        .replace("400000", "0");
    let east = |text: &str| {
        between("EPSG:4326", text)
            .point((-1.0, 52.0).into())
            .unwrap()
            .x
    };
    assert!((east(&text) + 400_000.0 - east("EPSG:27700")).abs() < 1e-6);
    let stated = text.replace("299.3249646]", "299.3249646],TOWGS84[0,0,0]");
    assert!((east(&stated) - east(&text)).abs() > 50.0);
}

#[test]
fn a_change_of_datum_says_how_far_off_it_may_be() {
    let doubt = |from, to| between(from, to).uncertainty();
    assert!(doubt("EPSG:26711", "EPSG:4326").is_some_and(|it| (10.0..=50.0).contains(&it)));
    assert_eq!(
        doubt("EPSG:4326", "+proj=utm +zone=31 +ellps=intl"),
        Some(1000.0)
    );
    assert_eq!(doubt("EPSG:4283", "EPSG:7844"), Some(2.0));
    for (from, to) in [
        ("EPSG:26711", "EPSG:4267"),
        ("EPSG:26918", "EPSG:4326"),
        ("EPSG:4807", "EPSG:4275"),
        ("+proj=longlat +R=6371229", "EPSG:3857"),
        ("+proj=longlat +ellps=intl +towgs84=1,2,3", "EPSG:4326"),
    ] {
        assert_eq!(doubt(from, to), None, "{from}");
    }
    assert!(Transform::new(&system("+proj=longlat +R=3396190"), &System::wgs84()).is_err());
}

#[test]
fn longitudes_do_not_wrap_between_geographic_systems() {
    let place = Coord::from((260.1, 40.0));
    assert!(between("EPSG:4269", "EPSG:4326").is_identity());
    assert_eq!(between("EPSG:4269", "EPSG:4326").point(place), Some(place));
    assert!((1e-5..1e-3).contains(&distance(
        between("EPSG:4267", "EPSG:4326").point(place).unwrap(),
        place
    )));
}

#[test]
fn both_edges_of_a_world_map_are_reached_and_nothing_lies_beyond() {
    for map in WORLD_MAPS.map(world) {
        for latitude in (-17..=17).map(|step| f64::from(step) * 5.0) {
            let [left, right] = [-30.0, 330.0].map(|x| map.project((x, latitude).into()).unwrap());
            assert!(right.x > 0.0 && left.x == -right.x, "{map}");
            assert!(map.unproject(right).is_some(), "{map} at {latitude}");
        }
        for point in [
            (3e7, 0.0),
            (0.0, 3e7),
            (f64::NAN, 0.0),
            (0.0, f64::INFINITY),
        ] {
            assert_eq!(
                [
                    map.unproject(point.into()),
                    map.project((point.0 * 0.0, 91.0).into())
                ],
                [None; 2],
                "{map}"
            );
        }
    }
    assert_eq!(world("ortho").project((-30.0, 0.0).into()), None);
    assert_eq!(world("merc").project((0.0, 90.0).into()), None);
    assert_eq!(world("merc").unproject((2.1e7, 0.0).into()), None);
}

#[test]
fn geometries_keep_their_kind_and_are_whole_or_refused() {
    let transform = between("EPSG:4326", "EPSG:3857");
    let square = Rect::new((0.0, 0.0), (1.0, 1.0)).to_polygon();
    let moved = transform.geometry(square.clone()).unwrap();
    let corners = square
        .exterior()
        .coords()
        .map(|&it| transform.point(it).unwrap());
    assert!(moved.exterior().coords().copied().eq(corners));
    assert_eq!(
        transform.geometry(Geometry::from(square)),
        Some(moved.into())
    );
    assert_eq!(
        transform.geometry(MultiPoint::from(vec![(0.0, 0.0), (0.0, 90.0)])),
        None
    );
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn mollweide_solves_its_equation_to_rounding_up_to_the_pole(power in -5.0..1.954_f64) {
        let (map, latitude) = (world("moll"), 90.0 - 10_f64.powf(power));
        let point = map.project((240.0, latitude).into()).unwrap() / 6_378_137.0 / 2_f64.sqrt();
        let angle = point.y.atan2(point.x);
        let miss = 2.0 * angle + (2.0 * angle).sin() - std::f64::consts::PI * latitude.to_radians().sin();
        prop_assert!(miss.abs() < 4e-15 && point.x > 0.0, "{miss}");
    }

    #[test]
    fn places_come_back_from_the_map(x in -180.0..180.0, y in -89.0..89.0, method in prop::sample::select(&WORLD_MAPS)) {
        let map = world(method);
        let back = map.unproject(map.project((x, y).into()).unwrap()).unwrap();
        prop_assert!(distance(back, (x, y)) < 1e-7);
    }
}

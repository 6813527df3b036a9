//! Lines and polygons on a map, with nothing but this crate.

use epure_globe::geo_types::{LineString, MultiPolygon, Polygon, Rect};
use epure_globe::{Atlas, Chart, Family, Projection, System};

fn named(family: Family, longitude: f64, latitude: Option<f64>) -> Projection {
    let world = Rect::new((-180.0, -90.0), (180.0, 90.0));
    Projection::named(family, [Some(longitude), latitude], &System::wgs84(), world).unwrap()
}

fn onto(projection: &Projection) -> Chart {
    Chart::new(&System::wgs84(), projection).unwrap()
}

fn area(ring: &LineString) -> f64 {
    ring.lines().map(|side| side.determinant() / 2.0).sum()
}

#[test]
fn a_polygon_over_the_antimeridian_falls_in_two_and_keeps_its_hole() {
    let ring = |x: [f64; 2], y: f64| Rect::new((x[0], -y), (x[1], y)).to_polygon().into_inner().0;
    let island = Polygon::new(ring([170.0, 200.0], 10.0), vec![ring([190.0, 195.0], 1.0)]);
    let chart = onto(&Projection::of(&System::wgs84()));
    let parts = chart.polygons(&MultiPolygon(vec![island])).unwrap();
    let areas = |it: &Polygon| (area(it.exterior()), it.interiors().iter().map(area).sum());
    assert_eq!(
        Vec::from_iter(parts.iter().map(areas)),
        [(200.0, 0.0), (400.0, -10.0)]
    );
}

#[test]
fn a_polygon_that_holds_the_whole_map_becomes_its_outline() {
    let projection = named(Family::Orthographic, 0.0, Some(0.0));
    let most = Rect::new((-120.0, -90.0), (120.0, 90.0));
    let shown = onto(&projection).polygons(&most.into()).unwrap();
    let disc = std::f64::consts::PI * 6_378_137.0 * 6_356_752.3;
    assert_eq!(shown.0.len(), 1);
    assert!((area(shown.0[0].exterior()) / disc - 1.0).abs() < 1e-4);
}

#[test]
fn a_line_that_only_grazes_the_horizon_between_its_vertices_is_found() {
    let chart = onto(&named(Family::Orthographic, 0.3, Some(45.0)));
    let parallel = |y: f64| LineString::from(vec![(-0.7, y), (1.2, y)]);
    assert_eq!(chart.line(&parallel(-44.9999)).0.len(), 1);
    assert_eq!(chart.line(&parallel(-45.0001)).0.len(), 0);
}

#[test]
fn a_line_keeps_within_its_tolerance() {
    let projection = named(Family::NorthPolar, 0.0, None);
    let parallel = LineString::from(vec![(0.0, 50.0), (360.0, 50.0)]);
    let circle = &onto(&projection).with_tolerance(10.0).line(&parallel).0[0];
    let radius = circle[0].x.hypot(circle[0].y);
    let sag = |middle: (f64, f64)| radius - middle.0.hypot(middle.1);
    let worst = circle
        .lines()
        .map(|it| sag(((it.start + it.end) / 2.0).x_y()));
    assert!((2.0..=10.0).contains(&worst.fold(0.0, f64::max)));
}

#[test]
fn what_is_not_on_the_map_has_no_point() {
    let chart = onto(&named(Family::Orthographic, 0.0, Some(0.0)));
    assert!(chart.point((90.0, 0.0).into()).is_some());
    for place in [
        (91.0, 0.0),
        (0.0, 91.0),
        (f64::NAN, 0.0),
        (f64::INFINITY, 0.0),
    ] {
        assert_eq!(chart.point(place.into()), None);
    }
    let broken = LineString::from(vec![
        (0.0, 0.0),
        (5.0, 0.0),
        (f64::NAN, 0.0),
        (9.0, 0.0),
        (12.0, 0.0),
    ]);
    assert_eq!(chart.line(&broken).0.len(), 2);
}

#[test]
fn the_atlas_passes_known_places_and_never_jumps() {
    let capes = [
        (-67.27, -55.98),
        (18.47, -34.35),
        (-169.65, 66.08),
        (142.53, -10.69),
    ];
    let frontiers = [(-110.0, 49.0), (30.0, 22.0)];
    for (scale, reach) in [(2e8, 1.0), (1e7, 0.2)] {
        for (atlas, places) in [
            (Atlas::Coastlines, &capes[..]),
            (Atlas::Borders, &frontiers[..]),
        ] {
            let lines = atlas.lines(scale);
            let sides = Vec::from_iter(lines.iter().flat_map(|it| it.lines()));
            assert!(
                sides
                    .iter()
                    .all(|side| side.dx().abs() < 15.0 && side.start.y > -86.0)
            );
            for &(x, y) in places {
                let passes = |ends: [f64; 2], at: f64| {
                    (ends[0].min(ends[1]) - reach..ends[0].max(ends[1]) + reach).contains(&at)
                };
                let is_near = sides.iter().any(|it| {
                    let xs = [it.start.x, it.end.x];
                    (passes(xs, x) || passes(xs, x + 360.0)) && passes([it.start.y, it.end.y], y)
                });
                assert!(is_near, "{atlas:?} at 1:{scale} misses {x}, {y}");
            }
        }
    }
}

//! The épure, as a recording pen receives it.

#![cfg(feature = "hull3d")]

use epure_hull3d::{Hull, Viewpoint};
use epure_pen::kurbo::{BezPath, Line, ParamCurveNearest, PathSeg, Point, Rect, Shape, Size};
use epure_pen::{Call, Dash, Device, Feature, Recorder, Stroke, font};
use epure_render::Error;
use epure_render::hull::{Epure, MAX_VIEWS, Projection};

const PAGE: Size = Size::new(180.0, 230.0);

/// What was drawn, each thing with the groups around it, as in `Plan/Outline`.
#[derive(Default)]
struct Drawing {
    strokes: Vec<(String, BezPath, Stroke)>,
    texts: Vec<(String, String, Rect)>,
}

impl Drawing {
    fn of(epure: &Epure<'_>) -> Self {
        Self::on(epure, PAGE).unwrap()
    }

    /// Draws, and checks that all stays on the page and that no two texts meet.
    fn on(epure: &Epure<'_>, page: Size) -> Result<Self, Error> {
        let mut pen = Recorder::new(Device::new(page, 0.01).with_features(Feature::ALL))
            .with_measure(font::measure);
        epure.draw(&mut pen)?;
        let (mut drawing, mut groups) = (Self::default(), Vec::new());
        for call in pen.calls().iter().cloned() {
            match call {
                Call::BeginGroup(name) => groups.push(name),
                Call::EndGroup => drop(groups.pop()),
                Call::Stroke(path, stroke) => {
                    drawing.strokes.push((groups.join("/"), path, stroke))
                }
                Call::Text(text, style, place) => {
                    let size = font::measure(&text, &style);
                    let ink = Rect::new(0.0, -size.descent(), size.width(), size.ascent());
                    drawing
                        .texts
                        .push((groups.join("/"), text, place.transform_rect_bbox(ink)));
                }
                other => panic!("an épure paints nothing over: {other:?}"),
            }
        }
        assert!(
            drawing
                .strokes
                .iter()
                .all(|(_, path, _)| page.to_rect().contains_rect(path.bounding_box()))
        );
        for (place, (_, text, room)) in drawing.texts.iter().enumerate() {
            assert!(
                page.to_rect().contains_rect(*room),
                "{text} leaves the page"
            );
            assert!(
                drawing.texts[..place]
                    .iter()
                    .all(|other| !other.2.overlaps(*room)),
                "{text} meets other text"
            );
        }
        Ok(drawing)
    }

    fn lines(&self, group: &str) -> Vec<Line> {
        let paths = self
            .strokes
            .iter()
            .filter(|(name, ..)| name.contains(group));
        let straight = |segment| {
            if let PathSeg::Line(line) = segment {
                Some(line)
            } else {
                None
            }
        };
        paths
            .flat_map(|(_, path, _)| path.segments().filter_map(straight))
            .collect()
    }

    fn stroke(&self, group: &str) -> &Stroke {
        &self
            .strokes
            .iter()
            .find(|(name, ..)| name == group)
            .unwrap()
            .2
    }

    /// The sides of the outline, the seen edges and the hidden ones.
    fn counts(&self, view: &str) -> [usize; 3] {
        ["Outline", "Seen edges", "Hidden edges"]
            .map(|kind| self.lines(&format!("{view}/{kind}")).len())
    }

    fn labels(&self, view: &str) -> Vec<&str> {
        let labels = self
            .texts
            .iter()
            .filter(|(group, ..)| *group == format!("{view}/Labels"));
        labels.map(|(_, text, _)| text.as_str()).collect()
    }
}

/// Points scattered in a ball, or drawn out to its surface.
fn scattered(count: usize, on_sphere: bool) -> Vec<[f64; 3]> {
    let point = |i: usize| {
        [0.819172513, 0.671043607, 0.549700478]
            .map(|step| (step * (i * i) as f64).fract() * 2.0 - 1.0)
    };
    let length = |point: &[f64; 3]| point.iter().map(|value| value * value).sum::<f64>().sqrt();
    let inside = (0..)
        .map(point)
        .filter(|point| length(point) < 1.0)
        .take(count);
    inside
        .map(|point| point.map(|value| value / if on_sphere { length(&point) } else { 1.0 }))
        .collect()
}

fn lattice() -> Vec<[f64; 3]> {
    (0..27)
        .map(|i| [i / 9, i / 3 % 3, i % 3].map(f64::from))
        .collect()
}

fn all_views() -> [Projection; 4] {
    let askew = Projection::Axonometric(Viewpoint::new([3.0, 2.0, 1.0]).unwrap());
    [
        Projection::Elevation,
        Projection::Plan,
        Projection::Side,
        askew,
    ]
}

#[test]
fn each_edge_is_drawn_once_solid_or_dotted() {
    let points = scattered(15, false);
    let hull = Hull::new(&points).unwrap();
    let drawing = Drawing::of(&Epure::new(&hull, &points).with_bare(true));
    assert!(drawing.texts.is_empty());
    for (name, from) in [
        ("Elevation", Viewpoint::ELEVATION),
        ("Plan", Viewpoint::PLAN),
    ] {
        let view = hull.view(from);
        let (outline, hidden) = (view.outline().len(), view.hidden().count());
        assert_eq!(
            drawing.counts(name),
            [outline, hull.edges().len() - outline - hidden, hidden]
        );
    }
    assert_eq!(*drawing.stroke("Plan/Hidden edges").dash(), Dash::Dotted);
    assert!(
        drawing.stroke("Plan/Outline").width() > 2.0 * drawing.stroke("Plan/Seen edges").width()
    );
    assert_ne!(
        drawing.stroke("Plan/Vertices"),
        drawing.stroke("Plan/Inner points")
    );
}

#[test]
fn the_views_are_aligned_at_one_scale() {
    let points = [
        [0.0, 0.0, 0.0],
        [4.0, 1.0, 0.5],
        [1.0, 5.0, 1.0],
        [2.0, 2.0, 4.0],
    ];
    let hull = Hull::new(&points).unwrap();
    let drawing = Drawing::of(&Epure::new(&hull, &points).with_views(all_views()));
    let marks = |view: &str| {
        Vec::from_iter(
            drawing
                .lines(&format!("{view}/Vertices"))
                .iter()
                .map(|dot| dot.p0),
        )
    };
    let (elevation, plan, side) = (marks("Elevation"), marks("Plan"), marks("Side"));
    let corner = |marks: &[Point], down: f64| {
        let least = |of: &dyn Fn(&Point) -> f64| marks.iter().map(of).fold(f64::MAX, f64::min);
        Point::new(least(&|at| at.x), down * least(&|at| down * at.y))
    };
    let origins = [
        corner(&elevation, 1.0),
        corner(&plan, -1.0),
        corner(&side, 1.0),
    ];
    assert!((origins[0].x - origins[1].x).abs() < 1e-9 && origins[0].y > origins[1].y);
    assert!((origins[0].y - origins[2].y).abs() < 1e-9 && origins[0].x < origins[2].x);

    let scale = elevation
        .iter()
        .map(|at| (at.x - origins[0].x) / 5.0)
        .fold(0.0, f64::max);
    for [x, y, z] in points.map(|point| point.map(|value| value * scale)) {
        for ((marks, origin), image) in
            [&elevation, &plan, &side]
                .into_iter()
                .zip(origins)
                .zip([(y, z), (y, -x), (x, z)])
        {
            assert!(marks.iter().any(|at| at.distance(origin + image) < 1e-9));
        }
    }
}

#[test]
fn no_dotted_line_lies_on_a_solid_one() {
    let cube = lattice();
    let hull = Hull::new(&cube).unwrap();
    let drawing = Drawing::of(
        &Epure::new(&hull, &cube)
            .with_views(all_views())
            .with_labels(false),
    );
    assert_eq!(
        ["Plan", "Axonometric"].map(|view| drawing.counts(view)),
        [[4, 0, 0], [6, 3, 3]]
    );

    // From above, the lower edges of an octahedron lie behind the upper ones. With the lower apex
    // moved along x, two still do.
    for (shift, hidden) in [(0.0, 0), (0.3, 2)] {
        let points = [
            [1.0, 0.0, 0.0],
            [-1.0, 0.0, 0.0],
            [0.0, 1.0, 0.0],
            [0.0, -1.0, 0.0],
            [0.0, 0.0, 1.0],
            [shift, 0.0, -1.0],
        ];
        let hull = Hull::new(&points).unwrap();
        assert_eq!(
            Drawing::of(&Epure::new(&hull, &points).with_bare(true)).counts("Plan"),
            [4, 4, hidden]
        );
    }
}

#[test]
fn edges_between_nearly_coplanar_faces_can_be_left_out() {
    let noise = scattered(27, false);
    let points = Vec::from_iter(
        lattice()
            .iter()
            .zip(noise)
            .map(|(at, by)| [0, 1, 2].map(|i| at[i] + 1e-6 * by[i])),
    );
    let hull = Hull::new(&points).unwrap();
    let epure = Epure::new(&hull, &points)
        .with_views([all_views()[3]])
        .with_bare(true);
    let inner_length = |epure: &Epure<'_>| {
        let drawing = Drawing::of(epure);
        let length = |group| {
            drawing
                .lines(group)
                .iter()
                .map(|line| line.length())
                .sum::<f64>()
        };
        length("edges") / length("Outline")
    };
    // Three seen edges and three hidden ones are as long as the six of the outline.
    assert!(inner_length(&epure) > 2.0);
    assert!((inner_length(&epure.with_min_bend(1.0)) - 1.0).abs() < 1e-3);
}

#[test]
fn every_point_of_a_small_cloud_is_labelled_clear_of_all_lines() {
    for points in [
        scattered(15, false),
        scattered(60, false),
        scattered(40, true),
        lattice(),
    ] {
        let hull = Hull::new(&points).unwrap();
        let drawing = Drawing::of(&Epure::new(&hull, &points));
        for view in ["Elevation", "Plan"] {
            let mut numbers = Vec::from_iter(
                drawing
                    .labels(view)
                    .iter()
                    .map(|label| label.parse::<usize>().unwrap()),
            );
            numbers.sort_unstable();
            assert_eq!(numbers, Vec::from_iter(1..=points.len()));
        }
        let lines = drawing.lines("");
        for (_, text, room) in &drawing.texts {
            let nearest = |line: &Line| line.p0.lerp(line.p1, line.nearest(room.center(), 1e-9).t);
            assert!(
                !lines.iter().any(|line| room.contains(nearest(line))),
                "a line runs through {text}"
            );
        }
    }
}

#[test]
fn labels_give_way_in_a_large_cloud() {
    for points in [scattered(300, false), scattered(600, true)] {
        let hull = Hull::new(&points).unwrap();
        let drawing = Drawing::of(&Epure::new(&hull, &points));
        assert!((10..points.len() * 3 / 4).contains(&drawing.labels("Plan").len()));
    }
}

#[test]
fn any_scale_and_dimension_fits_any_sensible_page() {
    let cloud = scattered(8, false);
    let moved = |to: fn([f64; 3]) -> [f64; 3]| Vec::from_iter(cloud.iter().copied().map(to));
    for points in [
        moved(|point| point.map(|value| value * 1e-120)),
        moved(|point| point.map(|value| value * f64::MAX)),
        moved(|[x, y, z]| [x + 5e6, y * 1e-9, z - 4e15]),
        moved(|[x, y, _]| [x, y, 1.0]),
        moved(|[x, ..]| [x, 0.0, 0.0]),
        moved(|_| [1.0, 2.0, 3.0]),
    ] {
        let hull = Hull::new(&points).unwrap();
        let epure = Epure::new(&hull, &points)
            .with_views(all_views())
            .with_title("A title");
        for page in [Size::new(85.0, 70.0), epure.fit_page(PAGE)] {
            assert!(!Drawing::on(&epure, page).unwrap().labels("Plan").is_empty());
        }
    }
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    let points = lattice();
    let hull = Hull::new(&points).unwrap();
    let epure = Epure::new(&hull, &points);
    assert!(matches!(
        Drawing::on(&epure, Size::new(12.0, 12.0)),
        Err(Error::NoRoom { .. })
    ));

    let mut spoiled = points.clone();
    spoiled[13][0] = f64::NAN;
    let many = (0..=MAX_VIEWS)
        .map(|x| Projection::Axonometric(Viewpoint::new([x as f64, 1.0, 1.0]).unwrap()));
    for epure in [
        Epure::new(&hull, &points[1..]),
        Epure::new(&hull, &spoiled),
        epure.clone().with_numbers(&[1]),
        epure.clone().with_views([]),
        epure.clone().with_views(many),
        epure.clone().with_text_size(f64::NAN),
    ] {
        assert!(matches!(
            Drawing::on(&epure, epure.fit_page(PAGE)),
            Err(Error::Parameter(_))
        ));
    }
}

/// A box from -1 to 1 with some corners cut, stretched along each axis.
fn stretched(factors: [f64; 3]) -> Vec<[f64; 3]> {
    let points = [
        [-1.0, -0.5, -1.0],
        [1.0, -1.0, -0.25],
        [0.5, 1.0, -0.75],
        [-0.75, 0.75, 0.25],
        [0.25, -0.25, 1.0],
        [0.75, 0.5, 0.5],
    ];
    Vec::from_iter(points.map(|point| [0, 1, 2].map(|i| point[i] * factors[i])))
}

#[test]
fn with_a_free_aspect_the_units_of_the_axes_change_no_edge() {
    let edges = |factors: [f64; 3]| {
        let points = stretched(factors);
        let hull = Hull::new(&points).unwrap();
        let askew = Projection::Axonometric(Viewpoint::new([6.0, 4.0, 3.0]).unwrap());
        let epure = Epure::new(&hull, &points).with_views([askew]);
        let drawing = Drawing::of(&epure.with_free_aspect(true).with_bare(true));
        let length = |group| {
            drawing
                .lines(group)
                .iter()
                .map(|it| it.length())
                .sum::<f64>()
        };
        ["Outline", "Seen edges", "Hidden edges"].map(|group| length(group).round())
    };
    assert!(!edges([1.0; 3]).contains(&0.0));
    assert_eq!(edges([512.0, 1.0, 0.125]), edges([1.0; 3]));
}

#[test]
fn the_short_axes_of_a_sliver_have_two_names() {
    for factors in [[30.0, 2.0, 40.0], [3.0, 40.0, 2.0]] {
        let points = Vec::from_iter(stretched(factors).iter().map(|it| it.map(|c| c + 18.3)));
        let hull = Hull::new(&points).unwrap();
        for view in [Projection::Elevation, Projection::Plan] {
            let drawing = Drawing::of(&Epure::new(&hull, &points).with_views([view]));
            let is_name = |text: &str| text.ends_with(|c: char| c.is_ascii_digit());
            let names = drawing
                .texts
                .iter()
                .filter(|it| it.0.ends_with("Axes") && is_name(&it.1));
            let names = Vec::from_iter(names.map(|it| it.2));
            let foot = names.iter().map(|it| it.y1).fold(f64::INFINITY, f64::min);
            let below = names.iter().filter(|it| it.y1 < foot + 0.5).count();
            assert!(
                below >= 2 && names.len() - below >= 2,
                "{factors:?} {view:?}"
            );
        }
    }
}

#[test]
fn a_page_of_a_given_width_is_filled() {
    let points = stretched([3.0, 2.0, 1.0]);
    let hull = Hull::new(&points).unwrap();
    let epure = Epure::new(&hull, &points).with_title("Six points");
    let device = Device::new(PAGE, 0.01).with_features(Feature::ALL);
    for width in [89.0, 180.0] {
        let page = epure.fit_width(
            width,
            &mut Recorder::new(device.clone()).with_measure(font::measure),
        );
        let drawing = Drawing::on(&epure, page).unwrap();
        let strokes = drawing.strokes.iter().map(|it| it.1.bounding_box());
        let ink = strokes
            .chain(drawing.texts.iter().map(|it| it.2))
            .reduce(|a, b| a.union(b));
        assert_eq!(page.width, width);
        assert!(
            (page - ink.unwrap().size()).max_side() < 0.06 * width,
            "{page:?}"
        );
    }
}

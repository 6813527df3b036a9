//! Triangulating, contouring and gridding scattered points, against matplotlib and SciPy.

use epure_benches::{
    Array, Random, Target, compare, figure, is_quick, on_threads, peak_megabytes, peer, time, wants,
};
use epure_iso::{Contours, Levels, triangles};
use epure_mesh::{Interpolator, Mesh, Method};
use spade::{DelaunayTriangulation, Point2, Triangulation};

const LEVELS: usize = 20;

/// Rolling hills between -1 and 1, three waves across the unit square.
fn hills([x, y]: [f64; 2]) -> [f64; 3] {
    [x, y, (19.0 * x).sin() * (17.0 * y).cos()]
}

fn scattered(count: usize) -> Vec<[f64; 3]> {
    let mut random = Random(5);
    (0..count)
        .map(|_| hills([random.uniform(), random.uniform()]))
        .collect()
}

/// Points in the order in which a ship would take them, on 20 exactly straight lines.
fn survey_lines(count: usize) -> Vec<[f64; 3]> {
    let each = count / 20;
    (0..count)
        .map(|k| hills([(k % each) as f64 / each as f64, (k / each) as f64 / 19.0]))
        .collect()
}

fn contour(mesh: &Mesh) -> Contours {
    let levels = (0..LEVELS).map(|k| (2 * k + 1) as f64 / LEVELS as f64 - 1.0);
    triangles::contours(mesh, &Levels::list(levels)).unwrap()
}

fn map(points: &[[f64; 3]]) -> Contours {
    contour(&Mesh::delaunay(points).unwrap())
}

/// The time that spade takes to insert the points, already in the best order that we know: by
/// random rounds that grow fourfold, each along a space-filling curve.
fn insertions(mesh: &Mesh) -> f64 {
    let mut random = Random(7);
    let round = |point| ((random.uniform().log2() / 2.0).ceil() as i32, point);
    let mut points = Vec::from_iter(mesh.points().iter().map(round));
    points.sort_by_key(|&(round, _)| round);
    let points = Vec::from_iter(points.into_iter().map(|(_, &[x, y, _])| Point2::new(x, y)));
    let count = points.len();
    time(|| {
        let mut mesh = DelaunayTriangulation::<_>::with_capacity(count, 3 * count, 2 * count);
        for &point in &points {
            mesh.insert(point).expect("the point is finite");
        }
        mesh
    })
}

fn contouring(count: usize) {
    let points = scattered(count);
    let title = format!("{count} random points at {LEVELS} levels, 1 thread");
    let memory = peak_megabytes(|| map(&points));
    let whole = time(|| map(&points));
    let mesh = Mesh::delaunay(&points).unwrap();
    let alone = time(|| contour(&mesh));

    let file = Array::save("scattered", 3, points.into_flattened());
    let theirs = peer(
        "meshes",
        "triangulate_and_contour",
        &[&file.path.display(), &LEVELS],
    );
    assert_eq!(
        theirs.output,
        contour(&mesh).lines().len().to_string(),
        "the count of lines"
    );
    compare(
        &format!("Triangulating and contouring {title}"),
        whole,
        "matplotlib",
        theirs.seconds,
        Some(8.0),
    );
    figure(
        "The same: time over that of spade's insertions alone",
        whole / insertions(&mesh),
        "x",
        Target::AtMost(1.2),
    );
    figure(
        "The same: peak memory",
        memory,
        " MB",
        Target::AtMost(400.0),
    );
    figure(
        "The same: matplotlib's peak memory",
        theirs.megabytes,
        " MB",
        Target::None,
    );
    let theirs = peer("meshes", "contour", &[&file.path.display(), &LEVELS]);
    compare(
        &format!("Contouring alone, {title}"),
        alone,
        "matplotlib",
        theirs.seconds,
        Some(15.0),
    );
}

fn straight_lines(count: usize) {
    let [lines, random] = [survey_lines(count), scattered(count)]
        .map(|points| time(|| Mesh::delaunay(&points).unwrap()));
    let title = format!(
        "Triangulating {count} points on 20 straight survey lines: time over that for random points"
    );
    figure(&title, lines / random, "x", Target::AtMost(2.0));
}

fn gridding(count: usize, side: usize) {
    let points = scattered(count);
    let file = Array::save("gridded", 3, points.as_flattened().to_vec());
    let grid = |method| {
        let mesh = Mesh::delaunay(&points).unwrap();
        Interpolator::new(&mesh, method)
            .grid(side, side, [0.0, 1.0], [0.0, 1.0])
            .unwrap()
    };
    let title = |name| format!("Gridding {count} points to {side} x {side}, {name}, 1 thread");
    for (method, name, theirs) in [
        (Method::Linear, "linear", "linear"),
        (Method::Akima, "Akima", "cubic"),
    ] {
        let ours = time(|| grid(method));
        let peer_name = format!("SciPy `griddata`, {theirs}");
        let theirs = peer("meshes", "grid", &[&file.path.display(), &side, &theirs]);
        let filled = grid(method).iter().filter(|z| z.is_finite()).count();
        assert_eq!(
            theirs.output,
            filled.to_string(),
            "the count of nodes inside"
        );
        compare(&title(name), ours, &peer_name, theirs.seconds, Some(3.0));
    }
    figure(
        &title("natural neighbours"),
        1e3 * time(|| grid(Method::Natural)),
        " ms",
        Target::None,
    );
}

fn main() {
    let count = if is_quick() { 200_000 } else { 1_000_000 };
    on_threads(1, || {
        if wants("scattered") {
            contouring(count);
        }
        if wants("survey-lines") {
            straight_lines(count);
        }
        if wants("gridding") {
            gridding(100_000, 1000);
        }
    });
}

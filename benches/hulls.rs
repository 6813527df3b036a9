//! Convex hulls against Qhull and `parry3d-f64`.
//!
//! Our time covers the hull with its faces and neighbours, its volume and its area, as SciPy's does.

use std::f64::consts::TAU;
use std::process::Command;

use epure_benches::{
    Array, Random, Target, command, compare, figure, in_turn, is_quick, on_threads, peer, run,
    time, wants,
};
use epure_hull3d::Hull;
use parry3d_f64::math::Vector;
use parry3d_f64::transformation::try_convex_hull;

type Point = [f64; 3];

struct Workload {
    name: &'static str,
    title: &'static str,
    count: usize,
    point: fn(&mut Random) -> Point,
    /// How many times as fast as Qhull we promise to be; then we also promise to beat parry.
    floor: Option<f64>,
}

const WORKLOADS: [Workload; 6] = [
    Workload {
        name: "cube",
        title: "a million points in a cube",
        count: 1_000_000,
        point: in_cube,
        floor: Some(10.0),
    },
    Workload {
        name: "ball",
        title: "a million points in a ball",
        count: 1_000_000,
        point: in_ball,
        floor: Some(5.0),
    },
    Workload {
        name: "sphere",
        title: "100,000 points on a sphere",
        count: 100_000,
        point: on_sphere,
        floor: Some(3.0),
    },
    Workload {
        name: "gaussian",
        title: "a million normal deviates",
        count: 1_000_000,
        point: gaussian,
        floor: None,
    },
    Workload {
        name: "slab",
        title: "a million points in a slanting slab",
        count: 1_000_000,
        point: in_slab,
        floor: None,
    },
    Workload {
        name: "cylinder",
        title: "10,000 points on the rims of a cylinder",
        count: 10_000,
        point: on_rims,
        floor: None,
    },
];

fn in_cube(random: &mut Random) -> Point {
    [(); 3].map(|()| 2.0 * random.uniform() - 1.0)
}

fn length(point: Point) -> f64 {
    point.iter().map(|value| value * value).sum::<f64>().sqrt()
}

fn in_ball(random: &mut Random) -> Point {
    loop {
        let point = in_cube(random);
        if length(point) < 1.0 {
            return point;
        }
    }
}

fn on_sphere(random: &mut Random) -> Point {
    let point = in_ball(random);
    point.map(|value| value / length(point))
}

fn gaussian(random: &mut Random) -> Point {
    [(); 3].map(|()| (-2.0 * (1.0 - random.uniform()).ln()).sqrt() * (TAU * random.uniform()).cos())
}

/// No box or ellipsoid square to the axes holds much of this.
fn in_slab(random: &mut Random) -> Point {
    let [u, v, w] = in_cube(random);
    [u + 0.5 * v, v - 0.3 * u, 0.4 * u + 0.6 * v + 0.05 * w]
}

/// Two faces of thousands of vertices each.
fn on_rims(random: &mut Random) -> Point {
    let (y, x) = (TAU * random.uniform()).sin_cos();
    [x, y, random.uniform().round()]
}

fn ours(points: &[Point], threads: usize) -> f64 {
    let work = || Hull::new(points).map(|hull| (hull.volume(), hull.area(), hull));
    on_threads(threads, || time(work))
}

fn against_qhull(name: &str, title: &str, points: &[Point], floor: Option<f64>) -> f64 {
    let seconds = ours(points, 1);
    let file = Array::save(name, 3, points.as_flattened().to_vec());
    let qhull = peer("hulls", "volume", &[&file.path.display()]);
    let volume = Hull::new(points).expect("the points are finite").volume();
    let theirs: f64 = qhull.output.parse().expect("Qhull gives a volume");
    assert!((volume / theirs - 1.0).abs() < 1e-9, "the volumes differ");
    compare(title, seconds, "Qhull (SciPy)", qhull.seconds, floor);
    if name == "ball" {
        let mut epure = Command::new(command());
        epure
            .arg("hull")
            .arg(&file.path)
            .args(["--threads", "1", "--quiet"]);
        let [whole, qhull] = in_turn(
            || run(&epure, || ()).seconds,
            || peer("hulls", "volume", &[&file.path.display()]).seconds,
        );
        let title = "The same, as a command from `.npy`";
        compare(title, whole, "Qhull alone", qhull, Some(12.0));
    }
    seconds
}

fn points_of(workload: &Workload) -> Vec<Point> {
    let mut random = Random(1979);
    let count = workload.count / if is_quick() { 8 } else { 1 };
    (0..count).map(|_| (workload.point)(&mut random)).collect()
}

fn main() {
    for workload in WORKLOADS.iter().filter(|workload| wants(workload.name)) {
        let points = points_of(workload);
        let title = format!("Hull of {}", workload.title);
        let seconds = against_qhull(workload.name, &title, &points, workload.floor);
        if workload.floor.is_some() {
            let vectors: Vec<_> = points
                .iter()
                .map(|&[x, y, z]| Vector::new(x, y, z))
                .collect();
            let parry = time(|| try_convex_hull(&vectors));
            compare(&title, seconds, "parry3d-f64", parry, Some(1.0));
        }
        if workload.name == "cube" {
            compare(
                &format!("{title}, on two threads"),
                ours(&points, 2),
                "one thread",
                seconds,
                None,
            );
        }
    }

    if wants("lattice") {
        let side: u32 = if is_quick() { 50 } else { 100 };
        let node = |i: u32| [i / side / side, i / side % side, i % side].map(f64::from);
        let points: Vec<Point> = (0..side.pow(3)).map(node).collect();
        let title = "Hull of a 100 x 100 x 100 lattice";
        let seconds = against_qhull("lattice", title, &points, None);
        let ratio = seconds / ours(&points_of(&WORKLOADS[0]), 1);
        figure(
            &format!("{title}: time over that of the cube"),
            ratio,
            "x",
            Target::AtMost(3.0),
        );
    }
}

//! Level surfaces against VTK's flying edges, and a view with its hidden lines removed.

use std::f64::consts::TAU;
use std::path::Path;
use std::process::Command;

use epure_benches::{
    Target, command, compare, figure, in_turn, is_quick, on_threads, peer, root, run, scratch,
    time, wants,
};
use epure_volume::Volume;

/// Four periods along each axis, in single precision: four million triangles at a side of 320.
fn gyroid(side: usize) -> Vec<f32> {
    let wave = |index: usize| (4.0 * TAU * index as f64 / (side - 1) as f64).sin_cos();
    let waves = Vec::from_iter((0..side).map(wave));
    let value = |at: usize| {
        let [x, y, z] = [at % side, at / side % side, at / side / side].map(|it| waves[it]);
        (x.0 * y.1 + y.0 * z.1 + z.0 * x.1) as f32
    };
    (0..side.pow(3)).map(value).collect()
}

fn save(path: &Path, side: usize, values: &[f32]) {
    let header =
        format!("{{'descr': '<f4', 'fortran_order': False, 'shape': ({side}, {side}, {side})}}");
    let mut file = b"\x93NUMPY\x01\x00\x76\x00".to_vec();
    file.extend(format!("{header:<117}\n").bytes());
    file.extend(values.iter().flat_map(|value| value.to_le_bytes()));
    std::fs::write(path, file).expect("the workload can be saved");
}

fn against_vtk() {
    let (side, path) = (if is_quick() { 100 } else { 320 }, scratch("gyroid.npy"));
    let values = gyroid(side);
    save(&path, side, &values);
    let volume = Volume::new(&values, [side; 3]).expect("the samples fill it");
    let ours = |threads| on_threads(threads, || time(|| volume.surface(0.0)));
    let vtk = || peer("volumes", "flying_edges", &[&path.display()]);

    let triangles = volume.surface(0.0).expect("it has one").triangles().len() as f64;
    let theirs: f64 = vtk().output.parse().expect("VTK gives a count");
    assert!(
        (triangles / theirs - 1.0).abs() < 0.01,
        "the surfaces differ"
    );
    let (title, name) = ("Level surface of a 320³ gyroid", "VTK's flying edges");
    let [alone, theirs] = in_turn(|| ours(1), || vtk().seconds);
    compare(title, alone, name, theirs, Some(1.5));
    compare(
        &format!("{title}, on two threads"),
        ours(2),
        "one thread",
        alone,
        None,
    );

    let mut epure = Command::new(command());
    epure
        .arg("isosurface")
        .arg(&path)
        .args(["--levels", "0", "--threads", "1"]);
    let [whole, theirs] = in_turn(|| run(&epure, || ()).seconds, || vtk().seconds);
    let title = "The same, as a command from `.npy` to its summary";
    compare(title, whole, "VTK's filter alone", theirs, Some(1.0));
}

fn jacksboro() {
    let mut epure = Command::new(command());
    epure
        .arg("contour")
        .arg(root().join("crates/epure/data/jacksboro.tif"));
    epure.args([
        "--interval",
        "50",
        "--from",
        "-60,30",
        "--threads",
        "1",
        "--output",
    ]);
    epure.arg(scratch("view.pdf"));
    let title = "View of Jacksboro in space, as a command to PDF";
    figure(title, run(&epure, || ()).seconds, " s", Target::AtMost(1.0));
    let shaded = run(epure.arg("--fill"), || ()).seconds;
    figure("The same, shaded", shaded, " s", Target::AtMost(1.0));
}

fn main() {
    if wants("view") {
        jacksboro();
    }
    if wants("gyroid") {
        against_vtk();
    }
}

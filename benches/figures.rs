//! The whole command, from a grid file to a labelled PDF, against scripts for matplotlib and GMT.

use std::path::Path;
use std::process::Command;

use epure_benches::{
    Array, Program, Target, command, compare, corpus, figure, in_turn, root, run, scratch, wants,
};

fn main() {
    if wants("jacksboro") {
        jacksboro();
    }
    if wants("srtm")
        && let Some(tile) = corpus("grids/N44W072.hgt")
    {
        srtm(&tile);
    }
    if wants("eraint")
        && let Some(winds) = corpus("fields/eraint.nc")
    {
        let flags = "--variable u --select level=200 --select month=1 --fill --projection robinson:180 --coastlines";
        let (seconds, _) = draw(&winds, &Vec::from_iter(flags.split(' ')));
        let workload = "ERA-Interim winds, 480 x 241, to a filled, labelled PDF in Robinson's projection, with coasts";
        figure(workload, seconds, " s", Target::AtMost(0.4));
    }
}

/// The seconds that the command takes to draw `input`, and the bytes that it writes.
fn draw(input: &Path, flags: &[&str]) -> (f64, f64) {
    let output = scratch("epure.pdf");
    let mut epure = Command::new(command());
    epure.arg("contour").arg(input).args(flags);
    epure.args(["--quiet", "-o"]).arg(&output);
    (run(&epure, || ()).seconds, size(&output))
}

fn size(path: &Path) -> f64 {
    path.metadata().expect("the file was written").len() as f64
}

fn jacksboro() {
    let input = root().join("crates/epure/data/jacksboro.tif");
    let ours = || draw(&input, &["--fill", "--interval", "50"]);
    let (_, bytes) = ours();

    let grid = Array::workload("jacksboro").expect("it is part of the checkout");
    let output = scratch("matplotlib.pdf");
    let python = std::env::var_os("EPURE_PYTHON").expect("run this with `cargo xtask bench`");
    let mut script = Command::new(python);
    script.arg(root().join("benches/peers/figures.py"));
    script.arg(&grid.path).arg(&output);
    let [seconds, theirs] = in_turn(|| ours().0, || run(&script, || ()).seconds);

    let workload = "Jacksboro to a filled, labelled PDF, interval 50";
    compare(workload, seconds, "matplotlib script", theirs, Some(40.0));
    if let Some(gmt) = Program::gmt() {
        // One line of GMT's modern mode, with the levels, fill, labels and frame of our map.
        let mut levels = gmt.command();
        let levels = levels
            .current_dir(scratch(""))
            .args(["makecpt", "-Cdem2", "-T200/1100/50"])
            .output();
        std::fs::write(scratch("levels.cpt"), levels.expect("it runs").stdout)
            .expect("target/ is writable");
        let mut script = gmt.command();
        script.env("GMT_END_SHOW", "off");
        script
            .current_dir(scratch(""))
            .arg("grdcontour")
            .arg(&input);
        script.args([
            "-Clevels.cpt",
            "-N",
            "-A250",
            "-JM16c",
            "-Baf",
            "-pdf",
            "gmt",
        ]);
        compare(
            workload,
            seconds,
            &gmt.title,
            run(&script, || ()).seconds,
            None,
        );
    }
    let share = 100.0 * bytes / size(&output);
    figure(
        "Size of that PDF, against matplotlib's",
        share,
        "%",
        Target::AtMost(50.0),
    );
}

fn srtm(tile: &Path) {
    let flags = ["--interval", "20", "--offset", "0.5", "--fill"];
    let (seconds, _) = draw(tile, &flags[..4]);
    figure(
        "`srtm` to a labelled PDF, interval 20",
        seconds,
        " s",
        Target::AtMost(1.5),
    );
    let (seconds, _) = draw(tile, &flags);
    figure(
        "`srtm` to a filled, labelled PDF, interval 20",
        seconds,
        " s",
        Target::AtMost(1.5),
    );
}

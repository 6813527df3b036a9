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
    if wants("panels")
        && let Some(temperature) = corpus("fields/Tstorm.cdf")
        && let Some(pressure) = corpus("fields/Pstorm.cdf")
    {
        let layers = [
            format!("contour = {temperature:?}\nz-offset = -273.15\nfill = true"),
            format!("contour = {pressure:?}\nz-scale = 0.01\ninterval = 4"),
        ];
        let times = [9, 11, 13, 15].map(|time| format!("time = {time}\nprojection = 'lambert'"));
        let workload = "A storm in four Lambert panels of two layers, 36 x 33, with coasts, to PDF";
        figure(workload, panels(&times, &layers), " s", Target::AtMost(1.0));
    }
    if wants("panels")
        && let Some(winds) = corpus("fields/eraint.nc")
    {
        let layers = ["variable = 'u'\nfill = true", "variable = 'z'"];
        let layers = layers.map(|keys| format!("contour = {winds:?}\n{keys}"));
        let slices = [(1, 200), (7, 200), (1, 500), (7, 500)].map(|(month, level)| {
            format!("select = {{ month = {month}, level = {level} }}\nprojection = 'robinson'")
        });
        let workload =
            "ERA-Interim in four Robinson panels of two layers, 480 x 241, with coasts, to PDF";
        figure(
            workload,
            panels(&slices, &layers),
            " s",
            Target::AtMost(1.0),
        );
    }
}

/// The seconds that a figure takes whose panels have these keys, and each these layers.
fn panels(keys: &[String], layers: &[String]) -> f64 {
    let layers = String::from_iter(layers.iter().map(|it| format!("[[panel.layer]]\n{it}\n")));
    let panels = String::from_iter(keys.iter().map(|it| format!("[[panel]]\n{it}\n{layers}")));
    let text = format!("version = 1\nwidth = 180\nshared-key = true\ncoastlines = true\n{panels}");
    let file = scratch("panels.toml");
    std::fs::write(&file, text).expect("target/ is writable");
    let mut epure = Command::new(command());
    epure
        .arg("figure")
        .arg(file)
        .args(["--quiet", "-o"])
        .arg(scratch("epure.pdf"));
    run(&epure, || ()).seconds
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

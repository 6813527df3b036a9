//! The whole command, from start to exit, against contourpy, GDAL and GMT.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;
use std::process::Command;

use epure_benches::{
    Array, Measure, Program, Target, command, compare, corpus, figure, in_turn, is_quick, peer,
    run, scratch, time, wants,
};

fn main() {
    if let Some(tile) = corpus("grids/N44W072.hgt") {
        if wants("srtm") {
            summary_only(&tile);
            against_gdal("`srtm` to GeoJSON", &tile, "20", "geojson", 20.0);
            against_gdal("`srtm` to GeoPackage", &tile, "20", "gpkg", 7.0);
            against_gmt(&tile);
        }
        if wants("smoothing") {
            reshaping(&tile);
        }
        if wants("replay") {
            replay(&tile);
        }
    }
    if wants("large") {
        larger_than_memory(if is_quick() { 2_100 } else { 12_000 });
    }
}

/// The command at levels that equal no sample.
fn contour(input: &Path, interval: &str, threads: &str) -> Command {
    let mut epure = Command::new(command());
    epure.arg("contour").arg(input);
    epure.args(["--interval", interval, "--offset", "0.5"]);
    epure.args(["--threads", threads, "--quiet"]);
    epure
}

/// Times a program whose last argument is a new file, and leaves that file.
fn writing(program: &mut Command, output: &Path) -> Measure {
    run(program.arg(output), || drop(fs::remove_file(output)))
}

/// Starting, reading and tracing, against contourpy's tracing alone.
fn summary_only(tile: &Path) {
    let grid = Array::workload("srtm").expect("the corpus was given");
    let ours = run(contour(tile, "20", "1").arg("--json"), || {});
    let theirs = peer("command", "lines", &[&grid.path.display(), &20.0]);
    let printed: String = ours.output.split_whitespace().collect();
    let same = [',', '}'].map(|end| format!("\"lines\":{}{end}", theirs.output));
    assert!(
        same.iter().any(|lines| printed.contains(lines)),
        "the lines differ in number"
    );
    let name = "Command, `srtm`, summary only";
    compare(name, ours.seconds, "contourpy", theirs.seconds, Some(10.0));
}

fn against_gdal(name: &str, input: &Path, interval: &str, extension: &str, floor: f64) -> Measure {
    let (gdal, output) = (
        Program::gdal_contour(),
        scratch(&format!("contours.{extension}")),
    );
    let ours = writing(contour(input, interval, "1").arg("-o"), &output);
    let (bytes, copy) = copying(input, &output);
    let mut theirs = gdal.command();
    theirs.args(["-q", "-a", "level", "-i", interval, "-off", "0.5"]);
    let theirs = writing(theirs.arg(input), &output);
    fs::remove_file(output).expect("the file was made");
    compare(
        &format!("Command, {name}"),
        ours.seconds,
        &gdal.title,
        theirs.seconds,
        Some(floor),
    );
    let title = format!(
        "The same: only reading the input and writing {:.0} MB",
        bytes as f64 / 1e6
    );
    figure(&title, 1e3 * copy, " ms", Target::None);
    ours
}

/// The size of `output`, and the time to read `input` and to write as many bytes to a new file.
fn copying(input: &Path, output: &Path) -> (u64, f64) {
    let bytes = output.metadata().expect("the file was made").len();
    let piece = vec![1_u8; 1 << 18];
    let copy = || {
        let mut source = io::BufReader::with_capacity(piece.len(), File::open(input)?);
        io::copy(&mut source, &mut io::sink())?;
        // It goes when the result is dropped, which is not timed.
        let mut file = tempfile::tempfile_in(scratch(""))?;
        for start in (0..bytes).step_by(piece.len()) {
            file.write_all(&piece[..piece.len().min((bytes - start) as usize)])?;
        }
        Ok::<_, io::Error>(file)
    };
    (bytes, time(|| copy().expect("there is room")))
}

/// Both read GMT's own kind of file, and write a table of vertices.
fn against_gmt(tile: &Path) {
    let Some(gmt) = Program::gmt() else {
        return;
    };
    let (grid, table) = (scratch("srtm.nc"), scratch("contours.csv"));
    let mut convert = gmt.command();
    convert.current_dir(scratch("")).arg("grdconvert").arg(tile);
    assert!(
        convert
            .arg("-Gsrtm.nc")
            .status()
            .expect("it runs")
            .success()
    );
    let ours = writing(contour(&grid, "20", "1").arg("-o"), &table);
    let levels = Vec::from_iter((0..100).map(|step| format!("{}.5", 20 * step)));
    let mut theirs = gmt.command();
    theirs
        .current_dir(scratch(""))
        .args(["grdcontour", "srtm.nc", "-Dcontours.csv"]);
    let theirs = run(theirs.arg(format!("-C{}", levels.join(","))), || {
        drop(fs::remove_file(&table))
    });
    let name = "Command, `srtm` from NetCDF to a table";
    compare(name, ours.seconds, &gmt.title, theirs.seconds, None);
}

fn reshaping(tile: &Path) {
    let output = scratch("contours.gpkg");
    let seconds = |flags: &[&str], writes: bool| {
        let mut epure = contour(tile, "20", "1");
        match writes {
            true => writing(epure.args(flags).arg("-o"), &output).seconds,
            false => run(epure.args(flags), || ()).seconds,
        }
    };
    for (writes, title) in [(false, "summary only"), (true, "to GeoPackage")] {
        let plain = seconds(&[], writes);
        // The tolerance is half a cell.
        for (flags, most) in [
            (["--simplify", "0.0004"], 8.0),
            (["--smooth", "spline"], 12.0),
        ] {
            let name = format!(
                "Command, `srtm`, {title}: time with `{}` over that without",
                flags.join(" ")
            );
            figure(
                &name,
                seconds(&flags, writes) / plain,
                "x",
                Target::AtMost(most),
            );
        }
    }
}

fn replay(tile: &Path) {
    let plot = scratch("srtm.hpgl");
    let made = contour(tile, "20", "1").arg("-o").arg(&plot).status();
    assert!(made.expect("the command runs").success());
    let [png, pdf] = ["replay.png", "replay.pdf"].map(|name| {
        let mut epure = Command::new(command());
        epure
            .arg("replay")
            .arg(&plot)
            .args(["--threads", "1", "--quiet", "-o"]);
        writing(&mut epure, &scratch(name)).seconds
    });
    compare(
        "Command, replaying a plot of `srtm` to PNG",
        png,
        "to PDF",
        pdf,
        None,
    );
}

fn larger_than_memory(side: usize) {
    let (tiff, output) = (scratch("large.tif"), scratch("contours.gpkg"));
    let name = format!("{side} x {side} GeoTIFF to GeoPackage");
    peer("command", "save_terrain", &[&tiff.display(), &side]);
    let one = against_gdal(&name, &tiff, "100", "gpkg", 22.0);
    let on = |threads| writing(contour(&tiff, "100", threads).arg("-o"), &output);
    let two = on("2");
    let [alone, shared] = in_turn(|| on("1").seconds, || on("2").seconds);
    let speed = alone / shared;
    figure(
        "The same: speed on two threads over that on one",
        speed,
        "x",
        Target::AtLeast(1.5),
    );
    for (threads, measure) in [("one thread", one), ("two threads", two)] {
        let title = format!("The same: peak memory on {threads}");
        figure(&title, measure.megabytes, " MB", Target::AtMost(300.0));
    }
    for file in [tiff, output] {
        fs::remove_file(file).expect("the file was made");
    }
}

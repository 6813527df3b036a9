//! No output is lost, spoiled or left behind.
#![cfg(unix)]

use std::fs::{self, File};
use std::io::{Read, Write};
use std::process::{Child, Command, Output, Stdio};
use std::time::Duration;

use crate::support::{Folder, JACKSBORO, doubles, sampled, scattered};

fn survey() -> Folder {
    let point = |u: f64, v: f64| [1000.0 + 200.0 * u, 5000.0 + 100.0 * v, 30.0 + 10.0 * u * v];
    Folder::new().with("points.csv", scattered("x,y,z", 20, point))
}

/// A shell in the folder, in whose `script` the command is `$0`.
fn shell(folder: &Folder, script: &str) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_epure")]);
    shell.current_dir(folder.path(""));
    shell
}

fn wait_until(child: &mut Child, is_ready: impl Fn() -> bool) {
    while !is_ready() {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(Duration::from_millis(5));
    }
}

fn send(signal: &str, child: &Child) {
    let script = format!("kill -{signal} {}", child.id());
    assert!(
        Command::new("sh")
            .args(["-c", &script])
            .status()
            .unwrap()
            .success()
    );
}

#[test]
fn the_companions_of_an_old_output_go_with_it() {
    for (job, name, suffixes) in [
        ("contour", "a.gpkg", &["-wal", "-shm", "-journal"][..]),
        ("grid", "a.tif", &[".ovr", ".aux.xml", ".msk"]),
        ("grid", "a.asc", &[".aux.xml", ".ovr"]),
    ] {
        let mut folder = survey().with(name, "old").with("a.qml", "a style");
        for suffix in suffixes {
            folder = folder.with(&format!("{name}{suffix}"), "stale");
        }
        // A run that fails leaves them with the file that they describe.
        folder.refusal(1, &format!("{job} points.csv --max-edge 0.001 -o {name}"));
        folder.run(&format!("{job} points.csv -o {name}"));
        let mut expected = [name, "a.qml", "points.csv"];
        expected.sort_unstable();
        assert_eq!(folder.names(), expected);
    }
}

#[test]
fn companions_are_found_beside_a_links_target_and_an_input_is_none() {
    let folder = survey()
        .with("real.gpkg", "old")
        .with("real.gpkg-wal", "stale");
    std::os::unix::fs::symlink("real.gpkg", folder.path("link.gpkg")).unwrap();
    folder.run("contour points.csv -o link.gpkg");
    assert!(!folder.path("real.gpkg-wal").exists());
    folder.run("grid points.csv -o a.tif.ovr --format tif");
    folder.run("grid a.tif.ovr -o a.tif");
    assert!(folder.path("a.tif.ovr").exists());
}

#[test]
fn a_closed_pipe_costs_no_other_output() {
    for stream in [
        "-o - --format geojson",
        "-o /dev/fd/1 --format csv",
        "-o - --format gpkg",
    ] {
        let folder = Folder::new();
        let line = format!("contour '{JACKSBORO}' --interval 200 {stream} -o map.dxf -q");
        let mut command = folder.command(&line);
        let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
        child
            .stdout
            .take()
            .unwrap()
            .read_exact(&mut [0; 7])
            .unwrap();
        assert!(child.wait().unwrap().success());
        assert!(folder.text("map.dxf").ends_with("EOF\n"), "{stream}");
    }
}

#[test]
fn a_signal_that_was_ignored_stays_ignored() {
    for signal in ["HUP", "INT", "TERM"] {
        let folder = Folder::new();
        let script = format!("trap '' {signal}; exec \"$0\" contour - -q -o a.csv");
        let mut child = shell(&folder, &script)
            .stdin(Stdio::piped())
            .spawn()
            .unwrap();
        wait_until(&mut child, || !folder.names().is_empty());
        send(signal, &child);
        child
            .stdin
            .take()
            .unwrap()
            .write_all(b"0,1\n2,3\n")
            .unwrap();
        assert!(child.wait().unwrap().success(), "{signal}");
        assert_eq!(folder.names(), ["a.csv"]);
    }
}

#[test]
fn an_interruption_removes_the_database_behind_a_stream() {
    let (folder, temporaries) = (Folder::new(), Folder::new());
    let mut command = folder.command(&format!("contour '{JACKSBORO}' --format gpkg -o -"));
    // Nobody reads the pipe, so the command waits with its database made.
    command
        .env("TMPDIR", temporaries.path(""))
        .stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut pipe = child.stdout.take().unwrap();
    pipe.read_exact(&mut [0; 7]).unwrap();
    assert_eq!(temporaries.names().len(), 1);
    send("TERM", &child);
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!(temporaries.names(), [""; 0]);
}

#[test]
fn a_system_file_is_written_and_listed() {
    let folder = survey();
    let outputs = |line| folder.summary(line)["outputs"].to_string();
    assert!(outputs("grid points.csv --crs EPSG:32618 -o points.asc").contains("points.prj"));
    assert!(folder.text("points.prj").contains("18N"));
    // Now it is the input's own, and says the same.
    assert!(!outputs("grid points.csv -o points.asc").contains("points.prj"));
    assert!(outputs("grid points.csv -o roads.asc").contains("roads.prj"));
    let printed = folder.run("grid points.csv --crs EPSG:32633 -o roads.asc");
    assert!(printed.stdout.contains("roads.prj") && printed.stderr.contains("EPSG:32618"));
    assert!(folder.text("roads.prj").contains("33N"));
}

#[track_caller]
fn assert_fails_cleanly(folder: &Folder, script: &str, cause: &str) {
    let before = folder.names();
    let Output { status, stderr, .. } = shell(folder, script).output().unwrap();
    let message = String::from_utf8_lossy(&stderr);
    assert_eq!(status.code(), Some(1), "{script}: {message}");
    assert!(
        message.contains("error: ") && message.contains(cause),
        "{script}: {message}"
    );
    assert_eq!(folder.names(), before, "{script}");
}

#[test]
#[cfg(target_os = "linux")]
fn running_out_of_memory_is_an_error_that_leaves_nothing() {
    let board = doubles(&sampled(300, |x, y| (x + y) % 2.0));
    let folder = survey().with("board.npy", board);
    for job in [
        "grid points.csv --cell 0.01 -o big.tif",
        "contour board.npy --interval 0.002 --threads 1 -o big.gpkg",
        "contour board.npy --smooth surface --subdivide 40 -o a.pdf -o a.csv",
    ] {
        let script = format!("ulimit -v 400000; exec \"$0\" {job}");
        assert_fails_cleanly(&folder, &script, "memory");
    }
}

#[test]
fn a_limit_on_the_size_of_files_is_an_error_that_leaves_nothing() {
    for job in [
        "grid points.csv -o a.tif",
        "contour points.csv -o a.gpkg",
        "contour points.csv -o a.pdf",
    ] {
        assert_fails_cleanly(
            &survey(),
            &format!("ulimit -f 2; exec \"$0\" {job}"),
            "too large",
        );
    }
}

#[test]
fn there_may_be_more_pages_than_open_files() {
    for name in ["p.svg", "p.hpgl", "p.tek"] {
        let folder = Folder::new().with("book.hpgl", "IN;SP1;PU0,0;PD900,700;PG;".repeat(70));
        let script = format!("ulimit -n 24; exec \"$0\" replay book.hpgl -q -o {name}");
        assert!(shell(&folder, &script).status().unwrap().success());
        assert_eq!(folder.names().len(), 71);
    }
}

#[test]
fn a_file_behind_a_standard_stream_is_neither_replaced_nor_added_to() {
    let site = r#"{"type":"Polygon","coordinates":[[[0,0],[9999,0],[9999,9999],[0,9999]]]}"#;
    let folder = survey().with("site.geojson", site);
    let before = [folder.bytes("points.csv"), folder.bytes("site.geojson")];
    for job in [
        "contour - -o points.csv < points.csv",
        "contour points.csv --boundary - -o site.geojson < site.geojson",
        "contour points.csv -o - --format csv >> points.csv",
    ] {
        let output = shell(&folder, &format!("exec \"$0\" {job}"))
            .output()
            .unwrap();
        assert_eq!(output.status.code(), Some(2), "{job}");
    }
    assert_eq!(
        [folder.bytes("points.csv"), folder.bytes("site.geojson")],
        before
    );
    // Standard input that is not read is no input.
    let mut command = folder.command("contour points.csv -o site.geojson");
    command.stdin(File::open(folder.path("site.geojson")).unwrap());
    assert!(command.output().unwrap().status.success());
}

#[test]
fn an_output_that_cannot_take_its_place_spoils_no_other() {
    let folder = survey().with("first.csv", "earlier");
    let too_long = "x".repeat(300) + ".svg";
    for name in ["new.svg/", "new.svg/.", &too_long] {
        folder.refusal(
            1,
            &format!("contour points.csv --format svg -o first.csv -o {name}"),
        );
        assert_eq!(folder.text("first.csv"), "earlier");
    }
}

#[test]
fn a_commit_that_fails_midway_is_undone() {
    let folder = Folder::new()
        .with("old.gpkg", "earlier")
        .with("old.gpkg-wal", "its log");
    let mut command = folder.command("contour - -o old.gpkg -o new.csv -o last.dxf");
    let mut child = command
        .stdin(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    wait_until(&mut child, || folder.names().len() == 5);
    fs::create_dir(folder.path("last.dxf")).unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(b"0,1\n2,3\n")
        .unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(1));
    assert_eq!(folder.names(), ["last.dxf", "old.gpkg", "old.gpkg-wal"]);
    assert_eq!(folder.text("old.gpkg"), "earlier");
}

#[test]
fn each_band_has_its_own_layer_in_dxf() {
    for formula in ["1e-30*(x+y)", "-1e40*(x+y)", "1e-22*(1+(x+y)/1e9)"] {
        let folder = Folder::new();
        let line =
            format!("contour --formula '{formula}' --extent 0,1,0,1 --size 5x5 --fill -o a.dxf");
        let bands = folder.summary(&line)["bands"].as_u64().unwrap();
        let text = folder.text("a.dxf");
        let layers = std::collections::BTreeSet::from_iter(
            text.lines().filter(|it| it.starts_with("BANDS")),
        );
        assert!(bands >= 8 && layers.len() as u64 >= bands - 1, "{layers:?}");
        assert!(layers.iter().all(|name| name.len() <= 31));
    }
}

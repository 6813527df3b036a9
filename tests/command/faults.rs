//! The command's manners when things go wrong.

use std::io::{Read, Write};
use std::process::Stdio;

use crate::support::{Folder, JACKSBORO};

fn ramp() -> Folder {
    Folder::new().with("ramp.csv", "0,1\n2,3\n")
}

#[test]
fn bad_usage_exits_with_2_and_suggests() {
    let cases = [
        ("contur ramp.csv", "contour"),
        ("contour ramp.csv --smooth splin", "spline"),
        ("contour ramp.csv --intervall 1", "--interval"),
        ("contour ramp.csv --interval 0", "more than 0"),
        ("contour ramp.csv --levels 1,nan", "finite"),
        ("contour ramp.csv --levels 1 --count 3", "cannot be used"),
        ("contour ramp.csv --page b7 -o a.pdf", "85x60"),
        ("contour ramp.csv -o a.docx", ".geojson"),
        ("contour ramp.csv -o a.stl", "does not write"),
        ("contour ramp.csv -o -", "--format"),
        ("contour ramp.csv -o - --format svg --json", "--json"),
        ("contour ramp.csv -o ./ramp.csv", "also an input"),
        ("contour ramp.csv -o a.svg -o ./a.svg", "twice"),
        ("contour ramp.csv -o a.hpgl --page a0", "--plotter"),
    ];
    let folder = ramp();
    for (line, hint) in cases {
        let message = folder.refusal(2, line);
        assert!(message.contains(hint), "`{line}` said: {message}");
    }
}

#[test]
fn every_subcommand_has_an_example_and_completes() {
    let folder = Folder::new();
    let completions = folder.run("completions bash").stdout;
    for name in [
        "contour",
        "grid",
        "trace",
        "curve",
        "hull",
        "replay",
        "demo",
        "completions",
    ] {
        let help = folder.run(&format!("{name} --help")).stdout;
        assert!(
            help.contains("Example") && help.contains(&format!("  epure {name}")),
            "{help}"
        );
        assert!(completions.contains(name));
    }
    assert!(
        folder
            .run("--version")
            .stdout
            .contains(env!("CARGO_PKG_VERSION"))
    );
}

#[test]
fn a_failure_spoils_no_earlier_file() {
    let folder = ramp().with("old.geojson", "earlier");
    let message = folder.refusal(1, "contour ramp.csv -o old.geojson -o missing/a.svg");
    assert!(message.contains("missing/a.svg"), "{message}");
    folder.refusal(
        1,
        "contour ramp.csv -o old.geojson -o huge.png --dpi 100000",
    );
    folder.refusal(1, "contour absent.csv -o old.geojson");
    assert_eq!(folder.text("old.geojson"), "earlier");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_reported_and_leaves_no_other_output() {
    for format in ["svg", "pdf", "hpgl", "geojson", "gpkg"] {
        let line = format!("contour ramp.csv -o a.dxf -o /dev/full --format {format}");
        let message = ramp().refusal(1, &line);
        assert!(
            message.contains("/dev/full") && message.contains("space"),
            "{message}"
        );
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::new();
    let mut command = folder.command(&format!("contour '{JACKSBORO}' -o - --format csv"));
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 7])
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn standard_input_and_output_carry_only_the_data() {
    let folder = Folder::new();
    let mut command = folder.command("contour - --levels 1.5 -o - --format GeoJSON");
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(b"0,1\n2,3\n")
        .unwrap();
    let printed = child.wait_with_output().unwrap().stdout;
    let collection: serde_json::Value = serde_json::from_slice(&printed).unwrap();
    assert_eq!(collection["features"][0]["properties"]["level"], 1.5);
}

#[test]
#[cfg(unix)]
fn an_interruption_leaves_no_temporary_file() {
    let folder = Folder::new().with("old.svg", "earlier");
    // With its input held open, the command waits with its output begun.
    let mut child = folder
        .command("contour - -o old.svg")
        .stdin(Stdio::piped())
        .spawn()
        .unwrap();
    let _input = child.stdin.take();
    while folder.names().len() < 2 {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    let signal = format!("kill -TERM {}", child.id());
    assert!(
        std::process::Command::new("sh")
            .args(["-c", &signal])
            .status()
            .unwrap()
            .success()
    );
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!(folder.names(), ["old.svg"]);
    assert_eq!(folder.text("old.svg"), "earlier");
}

#[test]
fn no_control_character_of_the_users_reaches_the_terminal() {
    let folder = ramp();
    for (status, line) in [
        (1, "contour \u{1b}[2J.csv"),
        (2, "contour ramp.csv --ties \u{1b}]0;x\u{7}"),
    ] {
        assert!(!folder.refusal(status, line).contains(['\u{1b}', '\u{7}']));
    }
    if cfg!(unix) {
        assert!(
            !folder
                .run("contour ramp.csv -o \u{1b}c.svg")
                .stdout
                .contains('\u{1b}')
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_picture_that_memory_cannot_hold_is_an_error() {
    let folder = ramp();
    let script =
        "ulimit -v 1000000; exec \"$0\" contour ramp.csv --page 400x400 --dpi 1030 -o a.png";
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_epure")]);
    let output = shell.current_dir(folder.path("")).output().unwrap();
    assert!(
        String::from_utf8_lossy(&output.stderr).contains("not free"),
        "{output:?}"
    );
    assert_eq!(folder.names(), ["ramp.csv"]);
}

#[test]
#[cfg(target_os = "linux")]
fn standard_output_by_its_path_may_not_lead_to_an_input() {
    let folder = ramp();
    let mut options = std::fs::File::options();
    let input = options.append(true).open(folder.path("ramp.csv")).unwrap();
    let mut command = folder.command("contour ramp.csv -o /dev/stdout --format csv");
    let output = command.stdout(input).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert_eq!(folder.text("ramp.csv"), "0,1\n2,3\n");
}

#[test]
#[cfg(target_os = "linux")]
fn names_that_are_not_unicode_are_told_apart() {
    use std::os::unix::ffi::OsStrExt;
    let folder = ramp();
    let mut command = folder.command("contour ramp.csv");
    for name in [b"\xe8.csv", b"\xe9.csv"] {
        command.arg("-o").arg(std::ffi::OsStr::from_bytes(name));
    }
    assert!(command.output().unwrap().status.success());
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 3);
}

#[test]
fn bad_usage_is_found_before_any_output_is_opened() {
    for line in [
        "contour --formula x",
        "contour ramp.csv --size 3x3",
        "trace ramp.csv --smooth surface",
    ] {
        ramp().refusal(2, &format!("{line} -o missing/a.svg"));
    }
}

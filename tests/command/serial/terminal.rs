//! The terminal without a display. Its window is checked by the conformance suite `terminal`.
#![cfg(not(target_vendor = "apple"))]

use std::fs::File;
use std::time::{Duration, Instant};

use serde_json::Value;

use super::cable::{Cable, Running};
use crate::support::Folder;

/// A vector that leaves the beam at (100, 200), in alpha mode.
const VECTOR: &str = r"printf '\0358k?_&h#D\037'";

fn with_script(script: &str) -> Folder {
    Folder::new().with("host.sh", script)
}

fn start(folder: &Folder, flags: &str) -> Running {
    Running::start(&mut folder.command(&format!("terminal {flags} -- sh host.sh")))
}

#[test]
fn a_program_runs_here_on_a_tek4014_of_the_right_size() {
    let folder = with_script("echo $TERM $(stty size </dev/tty) $COLUMNS > seen; echo hello");
    let mut command = folder.command("terminal -o page.svg -- sh host.sh");
    Running::start(command.env("COLUMNS", "200")).expect(0);
    assert_eq!(folder.text("seen"), "tek4014 35 74\n");
    assert!(folder.text("page.svg").contains("hello"));
}

#[test]
fn each_page_that_stores_something_is_saved_in_every_output() {
    let erase = r"printf '\033\014'";
    let passing = r"printf '\033pghost\033`'";
    let folder = with_script(&[erase, "echo one", erase, passing, erase, "echo two"].join("\n"));
    let (printed, _) = start(&folder, "--json -o p.svg -o p.pdf").expect(0);
    let summary: Value = serde_json::from_str(&printed).unwrap();
    assert!(summary["pages"] == 2 && summary["status"] == 0, "{summary}");
    assert_eq!(folder.names(), ["host.sh", "p-1.svg", "p-2.svg", "p.pdf"]);
    assert!(folder.text("p-1.svg").contains("one") && folder.text("p-2.svg").contains("two"));
}

#[test]
fn a_long_drawing_comes_through_whole() {
    let folder = Folder::new();
    folder.run("curve 'sin(3x)+sin(3y)=0.3' --extent -9,9,-9,9 -o sent.tek");
    folder.run("terminal --no-sort -o got.tek -- cat sent.tek");
    let [sent, got] = ["sent", "got"].map(|name| {
        let summary = folder.summary(&format!("replay {name}.tek -o {name}.hpgl"));
        summary["pen_down_mm"].as_f64().unwrap()
    });
    assert!(
        sent > 1000.0 && (got / sent - 1.0).abs() < 1e-3,
        "{sent} {got}"
    );
}

#[test]
fn status_and_crosshair_requests_are_answered_even_after_a_silence() {
    let ask =
        |request: &str, count: usize| format!("printf '{request}'; head -c {count} >> answers");
    let script = [
        "sleep 1; stty raw -echo",
        VECTOR,
        &ask(r"\033\005", 6),
        &ask(r"\033\032\033\005", 5),
        &ask(r"\033\032", 6),
    ];
    let folder = with_script(&script.join("\n"));
    let (_, said) = start(&folder, "-o page.svg").expect(0);
    assert_eq!(folder.text("answers"), "4#$&(\r0 ,&\r 0 ,&\r");
    assert!(said.contains("crosshair"), "{said}");
}

#[test]
fn standard_input_is_typed_and_its_end_ends_the_shell() {
    let folder = Folder::new().with("keys", "echo $((6 * 7))x\n");
    let mut command = folder.command("terminal -o page.svg");
    command.env("SHELL", "/bin/sh");
    Running::start(command.stdin(File::open(folder.path("keys")).unwrap())).expect(0);
    assert!(folder.text("page.svg").contains("42x"));
}

#[test]
fn a_program_that_waits_for_a_key_is_not_left_waiting() {
    start(
        &with_script("echo press return; read key; true"),
        "-o page.svg",
    )
    .expect(0);
}

#[test]
fn a_failing_program_gives_its_status_and_its_pages() {
    for (ending, status) in [("exit 7", 7), ("kill -TERM $$", 143)] {
        let folder = with_script(&format!("echo trouble >&2; {ending}"));
        let (_, said) = start(&folder, "-o page.svg").expect(status);
        assert!(said.contains(&format!("status {status}")), "{said}");
        assert!(folder.text("page.svg").contains("trouble"));
    }
}

#[test]
fn a_program_that_fails_without_drawing_keeps_its_status() {
    let folder = with_script("exit 7");
    let (_, said) = start(&folder, "-o page.svg").expect(7);
    assert!(said.contains("no page"), "{said}");
    assert_eq!(folder.names(), ["host.sh"]);
}

#[test]
fn the_end_of_input_leaves_no_echo_in_the_drawing() {
    let drawn = |settings: &str, pause: &str| {
        let script = format!(r"stty {settings}; printf '\035#d#D2x<D'; {pause}; printf '#d<D\037'");
        let folder = with_script(&script);
        start(&folder, "-o page.svg").expect(0);
        folder.text("page.svg")
    };
    for settings in ["-icanon", "-icanon echoctl"] {
        assert_eq!(drawn(settings, "sleep 1.3"), drawn(settings, "true"));
    }
}

#[test]
fn an_interruption_saves_the_pages_and_ends_even_a_deaf_program() {
    // The answer shows that the terminal has taken all before it.
    let ask = r"printf 'drawn\033\005'; head -c 6 >/dev/null";
    let folder = with_script(&format!(
        "trap '' HUP; stty raw -echo; {ask}; echo $$ >pid; mv pid ready; sleep 600"
    ));
    let mut running = start(&folder, "-o page.svg");
    running.wait_for(&folder, "ready");
    running.interrupt();
    running.expect(0);
    assert!(folder.text("page.svg").contains("drawn"));
    let program = rustix::process::Pid::from_raw(folder.text("ready").trim().parse().unwrap());
    assert!(rustix::process::test_kill_process(program.unwrap()).is_err());
}

#[test]
fn a_baud_rate_holds_a_program_back() {
    let (folder, began) = (with_script("printf %060d 0"), Instant::now());
    start(&folder, "--baud 600 -o page.svg").expect(0);
    assert!(began.elapsed() >= Duration::from_secs(1));
}

#[test]
fn of_too_many_pages_the_last_are_kept() {
    let pages = b"\x1b\x0c\x1d8k?_&h#D".repeat(1003);
    let folder = Folder::new().with("pages.tek", pages);
    let said = folder.run("terminal -o - --format tek -- cat pages.tek");
    assert!(said.stderr.contains("first 3 pages"), "{}", said.stderr);
    assert_eq!(said.stdout.matches("\x1b\x0c").count(), 1000);
}

#[test]
fn a_host_on_a_port_is_answered_and_a_pulled_cable_loses_no_page() {
    let (folder, cable) = (Folder::new(), Cable::new());
    let mut running = cable.start(&folder, "terminal --port PORT -o page.svg");
    let mut answer = Vec::new();
    cable.write(b"login:\x1d&h#D\x1f\x1b\x05");
    while answer.len() < 6 {
        assert!(!running.has_ended());
        answer.extend(cable.read(6));
    }
    assert_eq!(answer, b"4#$&(\r");
    drop(cable);
    let (_, said) = running.expect(1);
    assert!(said.contains("the pages were saved"), "{said}");
    assert!(folder.text("page.svg").contains("login:"));
}

#[test]
fn what_cannot_work_is_refused_before_the_program_runs() {
    let folder = with_script("touch ran");
    for (status, line, words) in [
        (1, "-- sh host.sh", "there is no display"),
        (2, "-o page.gpkg -- sh host.sh", "does not write .gpkg"),
        (2, "--page a0 -o page.hpgl -- sh host.sh", "--plotter"),
        (
            2,
            "--port x -o page.svg -- sh host.sh",
            "--port cannot be used with a program",
        ),
        (1, "-o page.svg -- ./nothing", "cannot run ./nothing"),
        (1, "-o page.svg -- true", "no page to save"),
    ] {
        let message = folder.refusal(status, &format!("terminal {line}"));
        assert!(message.contains(words), "{line}: {message}");
    }
}

//! The command as a plotter, with an instrument on the other end of the line.

use std::io::Read;

use super::cable::{Cable, Running};
use crate::support::Folder;

const SQUARE: &str = "IN;SP1;PU1000,1000;PD3000,1000,3000,3000,1000,3000,1000,1000;PU;";
const SLASH: &str = "IN;SP2;PU0,0;PD4000,2000;PU;";

/// Silence never ends a plot.
const PATIENT: &str = "capture --port PORT --idle 600 -o plot.svg";

/// The answer to a request, up to its carriage return.
fn ask(cable: &Cable, run: &mut Running, request: &str) -> String {
    cable.write(request);
    let mut answer = Vec::new();
    while !answer.ends_with(b"\r") {
        assert!(!run.has_ended());
        answer.extend(cable.read(1));
    }
    String::from_utf8(answer).unwrap().trim_end().into()
}

/// What `replay` makes of a stream.
fn replayed(stream: impl AsRef<[u8]>) -> String {
    let folder = Folder::new().with("a.hpgl", stream);
    folder.run("replay a.hpgl -o a.svg");
    folder.text("a.svg")
}

#[test]
fn a_host_that_waits_for_its_answers_completes_its_plot() {
    let (folder, cable) = (Folder::new(), Cable::new());
    let line = "capture --port PORT --plotter 7470a --plots 1 --idle 0.2 -o plot.svg --json";
    let mut run = cable.start(&folder, line);
    assert_eq!(ask(&cable, &mut run, "\x1b.B"), "255");
    assert_eq!(ask(&cable, &mut run, "IN;OI"), "7470A");
    // Questions alone are no plot, however long the silence after them.
    std::thread::sleep(std::time::Duration::from_millis(500));
    assert_eq!(ask(&cable, &mut run, ";OP;"), "250,279,10250,7479");
    cable.write(SQUARE);
    let (printed, said) = run.expect(0);
    assert_eq!(folder.names(), ["plot-1.plt", "plot-1.svg"]);
    assert_eq!(
        folder.text("plot-1.plt"),
        format!("\x1b.BIN;OI;OP;{SQUARE}")
    );
    assert_eq!(folder.text("plot-1.svg"), replayed(SQUARE));
    assert!(
        printed.contains(r#""plots":1"#) && !said.contains("warning"),
        "{said}"
    );
}

#[test]
fn a_pause_spoils_no_instruction_and_endless_requests_keep_no_plot_open() {
    let (folder, cable) = (Folder::new(), Cable::new());
    let mut run = cable.start(&folder, "capture --port PORT --idle 0.1 -o plot.svg");
    ask(&cable, &mut run, "OI;IN;IP0,0,80");
    std::thread::sleep(std::time::Duration::from_millis(400));
    assert_eq!(ask(&cable, &mut run, "00,4000;OP;"), "0,0,8000,4000");
    cable.write(SQUARE);
    while !folder.path("plot-1.svg").exists() {
        ask(&cable, &mut run, "OS;");
        std::thread::sleep(std::time::Duration::from_millis(30));
    }
    run.interrupt();
    run.expect(0);
    assert_eq!(folder.names(), ["plot-1.plt", "plot-1.svg"]);
}

#[test]
fn what_send_sends_is_what_capture_draws() {
    let (folder, near, far) = (Folder::new(), Cable::new(), Cable::new());
    folder.run("curve x^3+y^3=3xy --title Folium -o sent.hpgl");
    let mut capture = far.start(&folder, PATIENT);
    ask(&far, &mut capture, "\x1b.L");
    let mut send = near.start(&folder, "send sent.hpgl --port PORT");
    while !send.has_ended() {
        far.write(near.read(4096));
        near.write(far.read(4096));
    }
    send.expect(0);
    capture.interrupt();
    capture.expect(0);
    assert_eq!(
        folder.text("plot-1.svg"),
        replayed(folder.bytes("sent.hpgl"))
    );
    let raw = folder.text("plot-1.plt").replace("\x1b.B", "");
    assert_eq!(raw.strip_prefix("\x1b.L"), Some(&*folder.text("sent.hpgl")));
}

#[test]
fn plots_end_at_page_feeds_and_replace_no_file() {
    let folder = Folder::new()
        .with("plot-1.svg", "old")
        .with("plot-3.plt", "old");
    let cable = Cable::new();
    let run = cable.start(&folder, &format!("{PATIENT} --plots 2"));
    cable.write(format!("{SQUARE}PG{SLASH}PG;SP0;"));
    run.expect(0);
    assert_eq!(folder.names().len(), 6);
    assert_eq!(
        ["plot-1.svg", "plot-3.plt"].map(|it| folder.text(it)),
        ["old"; 2]
    );
    assert_eq!(folder.text("plot-2.plt"), format!("{SQUARE}PG"));
    assert_eq!(folder.text("plot-4.plt"), format!("{SLASH}PG;SP0;"));
    assert_eq!(folder.text("plot-2.svg"), replayed(SQUARE));
    assert_eq!(folder.text("plot-4.svg"), replayed(SLASH));
}

#[test]
fn a_plot_keeps_the_scaling_that_came_with_an_earlier_one() {
    let (folder, cable) = (Folder::new(), Cable::new());
    let run = cable.start(&folder, &format!("{PATIENT} --plots 2"));
    let (setup, curve) = ("IN;IP0,0,8000,2000;SC0,1,0,1;SP1;", "PU0,0;PD1,1;PU;");
    cable.write(format!("{setup}PU0,1;PD1,0;PU;PG;{curve}PG;"));
    run.expect(0);
    assert_eq!(
        folder.text("plot-2.svg"),
        replayed(format!("{setup}{curve}"))
    );
}

#[test]
fn half_a_plot_outlasts_an_interruption_a_pulled_cable_and_a_killing() {
    let half = format!("{SQUARE}OI;");
    for ending in ["interruption", "cable", "killing"] {
        let (folder, cable) = (Folder::new(), Cable::new());
        let mut run = cable.start(&folder, PATIENT);
        ask(&cable, &mut run, &half);
        match ending {
            "interruption" => {
                run.interrupt();
                run.expect(0);
            }
            "cable" => {
                drop(cable);
                assert!(run.expect(1).1.contains("all that had come was saved"));
            }
            _ => drop(run),
        }
        assert_eq!(folder.text("plot-1.plt"), half, "{ending}");
        assert!(ending == "killing" || folder.text("plot-1.svg") == replayed(SQUARE));
    }
}

#[test]
fn noise_is_kept_and_the_next_plot_is_drawn() {
    let (folder, cable) = (Folder::new(), Cable::new());
    let mut run = cable.start(
        &folder,
        "capture --port PORT --idle 0.1 --plots 2 -o plot.plt",
    );
    let noise = b"\x98\x06\xfe\x86\x18\xe6\x9e\x80".repeat(20);
    cable.write(&noise);
    let mut said = Vec::new();
    while !said.ends_with(b"saved plot-1.raw") {
        assert_eq!(run.stderr().take(1).read_to_end(&mut said).unwrap(), 1);
    }
    let said = String::from_utf8(said).unwrap();
    assert!(
        said.contains("warning: plot-1.raw") && said.contains("--baud"),
        "{said}"
    );
    cable.write(SQUARE);
    run.wait_for(&folder, "plot-2.plt");
    run.expect(0);
    assert_eq!(folder.names(), ["plot-1.raw", "plot-2.plt", "plot-2.raw"]);
    assert_eq!(folder.bytes("plot-1.raw"), noise);
}

#[test]
fn outputs_that_cannot_be_written_are_refused_before_any_plot() {
    let (folder, cable) = (Folder::new(), Cable::new());
    for (status, flags, words) in [
        (2, "", "--output"),
        (2, "-o - --format svg", "numbered files"),
        (2, "-o a.csv", "does not write .csv"),
        (2, "-o a.svg -o ./a.svg", "named twice"),
        (2, "-o a.svg --idle 0", "--idle"),
        (1, "-o nowhere/a.svg", "nowhere"),
    ] {
        let message = folder.refusal(status, &format!("capture --port {} {flags}", cable.port));
        assert!(message.contains(words), "{flags}: {message}");
    }
}

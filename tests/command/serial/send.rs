//! Plots on their way to a plotter or a tube.

use std::time::{Duration, Instant};

use super::cable::Cable;
use super::plotter::Plotter;
use crate::support::Folder;

const CIRCLE: &str = "curve x^2+y^2=1 --bare --tolerance 0.05";

/// Longer than a sender waits for a first answer.
const PAUSE: Duration = Duration::from_secs(5);

/// About `bytes` of short instructions, and one that no buffer of 255 bytes holds.
fn plot(bytes: usize) -> String {
    let point = |k: usize| format!("{},{}", 1000 + k * 37 % 900, 1000 + k * 91 % 700);
    let short = String::from_iter((0..bytes / 13).map(|k| format!("PD{};\n", point(k))));
    let long = Vec::from_iter((0..40).map(point)).join(",");
    format!("IN;SP1;{short}PD{long};PU;SP0;\n")
}

/// What a plotter gets from a run that succeeds, and what the run prints.
fn plotted(folder: &Folder, line: &str, mut plotter: Plotter) -> (Plotter, String) {
    let cable = Cable::new();
    let mut run = cable.start(folder, line);
    plotter.serve(&cable, &mut run, |_| false);
    (plotter, run.expect(0).0)
}

#[test]
fn a_polled_plotter_that_pauses_gets_every_byte() {
    let folder = Folder::new().with("a.hpgl", plot(6000));
    let line = "send a.hpgl --port PORT --json";
    let (plotter, printed) = plotted(&folder, line, Plotter::pausing(2000, PAUSE));
    assert_eq!(String::from_utf8(plotter.got).unwrap(), plot(6000));
    assert!(plotter.commands.len() > 30 && plotter.commands.chars().all(|it| it == 'B'));
    let summary: serde_json::Value = serde_json::from_str(&printed).unwrap();
    assert_eq!(summary["bytes_sent"], plot(6000).len());
    assert_eq!(summary["handshake"], "poll");
}

#[test]
fn a_plotter_that_pauses_under_xon_and_xoff_gets_every_byte() {
    let folder = Folder::new().with("a.hpgl", plot(200));
    // At this speed the test may be held up for most of a second before its XOFF is too late.
    let line = "send a.hpgl --port PORT --handshake xonxoff --baud 1200";
    let (plotter, _) = plotted(&folder, line, Plotter::pausing(50, PAUSE));
    assert_eq!(String::from_utf8(plotter.got).unwrap(), plot(200));
    assert_eq!((plotter.commands.as_str(), plotter.halts), ("IN", 1));
}

#[test]
fn a_drawing_goes_to_the_port_as_it_goes_to_a_file() {
    let folder = Folder::new();
    let line = format!("{CIRCLE} --plotter 7470a --port PORT -o a.hpgl");
    let (plotter, printed) = plotted(&folder, &line, Plotter::default());
    assert_eq!(plotter.got, folder.bytes("a.hpgl"));
    assert!(
        printed.contains("handshake poll") && printed.contains("7470A"),
        "{printed}"
    );
}

#[test]
fn a_file_is_sent_at_the_pen_speeds_that_its_plotter_has() {
    let folder = Folder::new().with("a.hpgl", "IN;VS30;SP1;PD5,5;SP2;PD9,9;");
    let line = "send a.hpgl --port PORT --pen-speed 10,60";
    let (plotter, _) = plotted(
        &folder,
        &format!("{line} --plotter 7550a"),
        Plotter::default(),
    );
    assert_eq!(plotter.got, b"IN;SP1;VS10;PD5,5;SP2;VS60;PD9,9;");
    assert!(folder.refusal(2, line).contains("--plotter"));
}

#[test]
fn the_handshakes_and_requests_of_a_file_are_left_out_unless_there_is_no_handshake() {
    let file = "\x1b.Y\x1b.I81;;17:\x1b.N;19:\x1b.M500:IN;OS;SP1;LBOP;\x03PUOA;\x1b.Z";
    let folder = Folder::new().with("a.hpgl", file);
    let (plotter, printed) = plotted(&folder, "send a.hpgl --port PORT", Plotter::default());
    assert_eq!(plotter.got, b"IN;SP1;LBOP;\x03PU;");
    assert_eq!(plotter.commands.replace('B', ""), "()");
    assert!(printed.contains("handshakes and requests (5)"), "{printed}");
    let line = "send a.hpgl --port PORT --handshake none";
    let (plotter, _) = plotted(&folder, line, Plotter::default());
    assert_eq!(plotter.commands, "YINMZ");
    assert!(plotter.got.starts_with(b"IN;OS;"));
}

#[test]
fn an_interruption_puts_the_pen_away_even_on_a_paused_plotter() {
    let folder = Folder::new().with("a.hpgl", plot(60_000));
    for (line, pause) in [
        ("send a.hpgl --port PORT", Duration::from_secs(600)),
        (
            "send a.hpgl --port PORT --handshake xonxoff --baud 1200",
            Duration::ZERO,
        ),
        (
            "replay a.hpgl --no-sort --format hpgl -o PORT",
            Duration::ZERO,
        ),
        (
            "replay a.hpgl --port PORT -o a.svg",
            Duration::from_secs(600),
        ),
    ] {
        let (cable, mut plotter) = (Cable::new(), Plotter::pausing(100, pause));
        let mut run = cable.start(&folder, line);
        plotter.serve(&cable, &mut run, |it| it.got.len() >= 100);
        run.interrupt();
        plotter.serve(&cable, &mut run, |_| false);
        let (_, said) = run.expect(130);
        assert!(said.contains("put its pen away"), "{said}");
        let got = String::from_utf8(plotter.got).unwrap();
        assert!(
            got.ends_with(";;PU;SP0;") && got.len() < 40_000,
            "{line}: {got}"
        );
        assert!(plotter.commands.ends_with('K'));
        assert_eq!(folder.names(), ["a.hpgl"]);
    }
}

#[test]
fn an_interruption_gets_through_the_flow_control_of_the_system() {
    let (folder, cable) = (Folder::new().with("a.hpgl", plot(200_000)), Cable::new());
    cable.obey_xoff();
    let mut run = cable.start(&folder, "replay a.hpgl --no-sort --format hpgl -o PORT");
    let mut plotter = Plotter::default();
    plotter.serve(&cable, &mut run, |it| it.got.len() >= 100);
    cable.write([0x13]);
    while !cable.read(4096).is_empty() {}
    run.interrupt();
    plotter.serve(&cable, &mut run, |_| false);
    run.expect(130);
    assert!(plotter.got.ends_with(b";PU;SP0;"));
}

#[test]
fn a_port_serves_one_run_at_a_time() {
    let (folder, cable) = (Folder::new().with("a.hpgl", plot(9000)), Cable::new());
    let mut first = cable.start(&folder, "send a.hpgl --port PORT");
    Plotter::default().serve(&cable, &mut first, |it| !it.got.is_empty());
    let (_, said) = cable.start(&folder, "send a.hpgl --port PORT").expect(1);
    assert!(said.contains("in use"), "{said}");
}

#[test]
fn a_tube_gets_a_second_after_each_erase() {
    let folder = Folder::new().with("a.tek", "\x1b\x0c\x1d&h#D8k?_\x1f\x1b\x0c\x1d&h#D8k?@\x1f");
    for line in [
        "send a.tek --port PORT",
        "replay a.tek --terminal 4014 --port PORT",
        "replay a.tek --format tek -o PORT",
    ] {
        let (cable, start) = (Cable::new(), Instant::now());
        let (mut run, mut got) = (cable.start(&folder, line), Vec::new());
        let erases = |got: &[u8]| got.windows(2).filter(|it| it == b"\x1b\x0c").count();
        while !run.has_ended() {
            let bytes = cable.read(1);
            // Nothing that follows an erase can have come sooner, however late it is read.
            let least = Duration::from_secs(erases(&got) as u64);
            assert!(bytes.is_empty() || start.elapsed() >= least, "{line}");
            got.extend(bytes);
        }
        got.extend(cable.read(999));
        assert_eq!(erases(&got), 2, "{line}");
        run.expect(0);
    }
}

#[test]
fn a_device_that_does_not_take_part_is_an_error_that_says_what_to_check() {
    let folder = Folder::new()
        .with("a.hpgl", plot(0))
        .with("a.tek", "\x1d&h#D");
    let (silent, noisy) = (Cable::new(), Cable::new());
    let runs = [&silent, &noisy].map(|it| it.start(&folder, "send a.hpgl --port PORT --baud 2400"));
    let [unanswered, mut garbled] = runs;
    while !garbled.has_ended() {
        noisy.write(if noisy.read(9).is_empty() {
            &b""[..]
        } else {
            b"\xf8x"
        });
    }
    for (run, cause) in [(unanswered, "does not answer"), (garbled, r"\xf8x")] {
        let (_, said) = run.expect(1);
        for words in [cause, "--baud (now 2400)", "cable", "--handshake"] {
            assert!(said.contains(words), "{said}");
        }
    }
    assert_eq!(silent.read(99), b"\x1b.B\x1b.(\x1b.J\x1b.M:\x1b.B");

    for (status, line, words) in [
        (
            1,
            "send a.hpgl --port PORT --handshake hardware",
            "no wires",
        ),
        (
            2,
            "send a.tek --port PORT --handshake poll",
            "for HP plotters",
        ),
        (
            2,
            "replay a.tek --port PORT --format svg",
            "cannot take .svg",
        ),
        (1, "send a.hpgl --port /dev/null", "not a serial port"),
        (1, "send a.hpgl --port nowhere", "nowhere: "),
        (2, "send a.hpgl", "--port"),
        (2, "send a.hpgl --port PORT --baud 0", "--baud"),
    ] {
        let message = folder.refusal(status, &line.replace("PORT", &silent.port));
        assert!(message.contains(words), "{line}: {message}");
    }
}

#[test]
fn a_pulled_cable_is_an_error_that_says_how_far_the_plot_got() {
    let folder = Folder::new().with("a.hpgl", plot(60_000));
    let cable = Cable::new();
    let mut run = cable.start(&folder, "send a.hpgl --port PORT");
    Plotter::default().serve(&cable, &mut run, |it| it.got.len() >= 1000);
    drop(cable);
    let (_, said) = run.expect(1);
    assert!(said.contains("the line failed at 1%"), "{said}");
}

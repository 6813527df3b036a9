//! The terminal's window under Xvfb: how fast it draws, and what it takes when idle or flooded.
//!
//! It reads `/proc`, and so needs Linux.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use epure_benches::{Target, command, corpus, figure, is_quick, scratch, wants};

/// The second answer comes in a later frame than all that was drawn before the first.
const DRAWN: &str = r"for _ in 1 2; do printf '\033\005'; head -c 6 >/dev/null; done";

/// A process that is asked to end when this is dropped, so that it can tidy up.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = Command::new("kill").arg(self.0.id().to_string()).status();
        let _ = self.0.wait();
    }
}

impl Running {
    fn peak_megabytes(&self) -> f64 {
        let status = fs::read_to_string(format!("/proc/{}/status", self.0.id()));
        let status = status.expect("the terminal is running");
        let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
        first_number(line.expect("Linux reports it")) / 1024.0
    }

    fn processor_seconds(&self) -> f64 {
        let threads = fs::read_dir(format!("/proc/{}/task", self.0.id()));
        let threads = threads.expect("the terminal is running").flatten();
        let times = threads.flat_map(|it| fs::read_to_string(it.path().join("schedstat")));
        times.map(|text| first_number(&text) / 1e9).sum()
    }
}

fn first_number(text: &str) -> f64 {
    let word = text.split_whitespace().next().unwrap_or_default();
    word.parse().expect("it is a number")
}

/// The server, and its display's name.
fn display() -> (Running, String) {
    let mut server = Command::new("Xvfb")
        .args("-displayfd 1 -nolisten tcp -noreset -screen 0 1400x1000x24".split(' '))
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .expect("Xvfb is installed");
    let mut number = String::new();
    let mut said = BufReader::new(server.stdout.take().expect("it is piped"));
    said.read_line(&mut number).expect("Xvfb starts");
    (Running(server), format!(":{}", number.trim()))
}

/// Starts a terminal, and waits until it has drawn what `script` prints.
fn show(display: &str, script: &str) -> Running {
    let done = scratch("terminal-has-drawn");
    let _ = fs::remove_file(&done);
    let script = format!("stty raw -echo; {script}; {DRAWN}; touch \"$0\"; sleep 600");
    let mut terminal = Command::new(command());
    terminal.args(["terminal", "--quiet", "--", "sh", "-c", &script]);
    let terminal = terminal.arg(&done).env("DISPLAY", display).spawn();
    let mut terminal = Running(terminal.expect("the command is built"));
    while !done.exists() {
        assert!(matches!(terminal.0.try_wait(), Ok(None)), "it has ended");
        sleep(Duration::from_millis(2));
    }
    terminal
}

fn main() {
    let (_server, display) = display();
    if let Some(path) = corpus("terminals/spock.plt").filter(|_| wants("spock")) {
        let seconds = (0..5).map(|_| {
            let start = Instant::now();
            let _terminal = show(&display, &format!("cat '{}'", path.display()));
            start.elapsed().as_secs_f64()
        });
        let mut seconds = Vec::from_iter(seconds);
        seconds.sort_by(f64::total_cmp);
        let title = "Starting the terminal, and showing 1 MB of `spock.plt`";
        figure(title, seconds[2], " s", Target::AtMost(2.0));
    }
    if wants("idle") {
        let terminal = show(&display, "echo idle");
        sleep(Duration::from_secs(2));
        let (before, start) = (terminal.processor_seconds(), Instant::now());
        sleep(Duration::from_secs(5));
        let share = (terminal.processor_seconds() - before) / start.elapsed().as_secs_f64();
        let title = "An idle terminal's share of one processor";
        figure(title, 100.0 * share, "%", Target::AtMost(0.5));
    }
    if wants("endless") {
        // Either fills the page.
        let short = if is_quick() { 8 } else { 25 };
        let [first, second] = [short, 4 * short].map(|megabytes| {
            // Dots all over the screen, which is never erased.
            let dots = r"tr '\000-\377' ' -\177 -\177 -_' </dev/urandom";
            let script = format!(r"printf '\034'; {dots} | head -c {megabytes}000000");
            let peak = show(&display, &script).peak_megabytes();
            let title = format!("The terminal's memory after {megabytes} MB on one page");
            figure(&title, peak, " MB", Target::None);
            peak
        });
        let title = "The same, as the stream grows fourfold";
        figure(title, second / first, "x", Target::AtMost(1.1));
    }
}

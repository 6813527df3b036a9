//! Times closures, programs and Python peers in the same way.

use std::fmt::Display;
use std::hint::black_box;
use std::process::{Command, Stdio};
use std::time::Instant;
use std::{env, fs};

use cpu_time::ProcessTime;

use crate::{root, scratch};

/// What a program or a peer took.
#[derive(Debug)]
pub struct Measure {
    /// The median time.
    pub seconds: f64,
    /// The peak resident memory.
    pub megabytes: f64,
    /// What the program printed, or the peer's function returned, to check that it did the same work.
    pub output: String,
}

fn counts_cpu_time() -> bool {
    env::var_os("EPURE_CPU_TIME").is_some()
}

/// The median of up to 31 runs: at least 3 unless they pass 20 s in all, and no more after 1 s.
/// `median` in `peers/measure.py` has the same rule.
fn median(mut once: impl FnMut() -> f64) -> f64 {
    let mut times = Vec::new();
    while times.len() < 31 && times.iter().sum::<f64>() <= if times.len() < 3 { 20.0 } else { 1.0 }
    {
        times.push(once());
    }
    times.sort_by(f64::total_cmp);
    f64::midpoint(times[(times.len() - 1) / 2], times[times.len() / 2])
}

/// Two times that are to be compared, taken in turn three times over: those of the round whose ratio
/// is the median. A shared machine's speed drifts within seconds, and one round would show that.
pub fn in_turn(mut first: impl FnMut() -> f64, mut second: impl FnMut() -> f64) -> [f64; 2] {
    let mut rounds = [(); 3].map(|()| [first(), second()]);
    rounds.sort_by(|[a, b], [c, d]| (a / b).total_cmp(&(c / d)));
    rounds[1]
}

/// The median time of `work`, in seconds, not counting the dropping of its result.
pub fn time<T>(mut work: impl FnMut() -> T) -> f64 {
    median(|| {
        let (wall, cpu) = (Instant::now(), ProcessTime::now());
        let _result = black_box(work());
        if counts_cpu_time() {
            cpu.elapsed()
        } else {
            wall.elapsed()
        }
        .as_secs_f64()
    })
}

/// Does `work` with this many threads at its disposal.
pub fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    pool.expect("threads can be started").install(work)
}

/// The peak resident memory of this process while it does `work`, inputs included. Linux only.
pub fn peak_megabytes<T>(work: impl FnOnce() -> T) -> f64 {
    fs::write("/proc/self/clear_refs", "5").expect("the peak can be reset");
    black_box(work());
    let status = fs::read_to_string("/proc/self/status").expect("the status can be read");
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
    numbers(peak.expect("the status has a peak"))[0] * 1024e-6
}

fn numbers(text: &str) -> Vec<f64> {
    text.split_whitespace()
        .filter_map(|word| word.parse().ok())
        .collect()
}

pub(crate) fn output_of(command: &mut Command) -> String {
    let done = command
        .stderr(Stdio::inherit())
        .output()
        .expect("the program starts");
    assert!(done.status.success(), "{command:?} failed");
    String::from_utf8_lossy(&done.stdout).into_owned()
}

/// Times a whole program, under GNU `time`. `prepare` is called before each run, untimed.
pub fn run(program: &Command, mut prepare: impl FnMut()) -> Measure {
    let usage_file = scratch("usage.txt");
    let mut command = Command::new("time");
    command
        .args(["--format", "%M %U %S", "--output"])
        .arg(&usage_file);
    command.arg(program.get_program()).args(program.get_args());
    if let Some(folder) = program.get_current_dir() {
        command.current_dir(folder);
    }
    command.envs(
        program
            .get_envs()
            .filter_map(|(name, value)| Some((name, value?))),
    );
    let (mut megabytes, mut output) = (0.0, String::new());
    let seconds = median(|| {
        prepare();
        let start = Instant::now();
        output = output_of(&mut command);
        let wall = start.elapsed().as_secs_f64();
        let usage = numbers(&fs::read_to_string(&usage_file).expect("`time` wrote its file"));
        megabytes = usage[0] * 1024e-6;
        if counts_cpu_time() {
            usage[1] + usage[2]
        } else {
            wall
        }
    });
    Measure {
        seconds,
        megabytes,
        output,
    }
}

pub(crate) fn python() -> Command {
    Command::new(env::var_os("EPURE_PYTHON").expect("run this with `cargo xtask bench`"))
}

/// Times `function` of `peers/TOPIC.py` on one thread. The function is given `arguments` as
/// strings, does its setting up, and returns the closure to time.
pub fn peer(topic: &str, function: &str, arguments: &[&dyn Display]) -> Measure {
    let mut command = python();
    command
        .arg(root().join("benches/peers/measure.py"))
        .args([topic, function]);
    command.args(arguments.iter().map(ToString::to_string));
    command.envs(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"].map(|name| (name, "1")));
    let printed = output_of(command.env("MPLBACKEND", "agg"));
    let (usage, output) = printed.split_once('\n').expect("the peer printed its time");
    let usage = numbers(usage);
    Measure {
        seconds: usage[0],
        megabytes: usage[1],
        output: output.trim().into(),
    }
}

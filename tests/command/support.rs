//! Runs the command in a folder of its own.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use epure::Task;
use serde_json::Value;
use tempfile::TempDir;

/// The example elevation grid.
pub const JACKSBORO: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/data/jacksboro.tif");

/// The kinds of job that are subcommands.
pub const TASKS: [Task; 10] = [
    Task::Contour,
    Task::Grid,
    Task::Trace,
    Task::Curve,
    Task::Hull,
    Task::Isosurface,
    Task::Replay,
    Task::Send,
    Task::Capture,
    Task::Terminal,
];

/// A temporary working folder.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// Adds a file.
    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// The names of the files here, sorted.
    pub fn names(&self) -> Vec<String> {
        let name = |entry: fs::DirEntry| entry.file_name().into_string().unwrap();
        let mut names: Vec<_> = fs::read_dir(&self.0).unwrap().flatten().map(name).collect();
        names.sort();
        names
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    pub fn json(&self, name: &str) -> Value {
        serde_json::from_slice(&self.bytes(name)).unwrap()
    }

    /// The command, ready to run here. Arguments are split at spaces, except within `'..'`.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_epure"));
        command.current_dir(&self.0).stdin(Stdio::null());
        // No test may open a window.
        command.env_remove("DISPLAY");
        for (index, part) in line.split('\'').enumerate() {
            if index % 2 == 1 {
                command.arg(part);
            } else {
                command.args(part.split_whitespace());
            }
        }
        command
    }

    /// Runs the command, which must succeed.
    #[track_caller]
    pub fn run(&self, line: &str) -> Printed {
        self.expect(0, line)
    }

    /// Runs the command with `--json`, and returns its summary.
    #[track_caller]
    pub fn summary(&self, line: &str) -> Value {
        serde_json::from_str(&self.run(&format!("{line} --json")).stdout).unwrap()
    }

    /// Runs the command, which must exit with `status` and leave no file, and returns its message.
    #[track_caller]
    pub fn refusal(&self, status: i32, line: &str) -> String {
        let before = self.names();
        let message = self.expect(status, line).stderr;
        assert_eq!(self.names(), before, "`{line}` left a file behind");
        message
    }

    #[track_caller]
    fn expect(&self, expected: i32, line: &str) -> Printed {
        let Output {
            status,
            stdout,
            stderr,
        } = self.command(line).output().unwrap();
        let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8_lossy(&bytes).into());
        assert_eq!(status.code(), Some(expected), "`{line}` said: {stderr}");
        Printed { stdout, stderr }
    }
}

/// What a run printed.
pub struct Printed {
    pub stdout: String,
    pub stderr: String,
}

/// A NumPy file of this shape, whose `bytes` are numbers of the type `code`, such as `<f4`.
pub fn npy(code: &str, shape: [usize; 2], bytes: impl IntoIterator<Item = u8>) -> Vec<u8> {
    let [rows, columns] = shape;
    let text =
        format!("{{'descr': '{code}', 'fortran_order': False, 'shape': ({rows}, {columns})}}");
    let header = format!("{text:117}\n");
    let start = b"\x93NUMPY\x01\x00\x76\x00".iter().copied();
    start.chain(header.into_bytes()).chain(bytes).collect()
}

/// The samples of `z(column, row)` on a square grid, row after row.
pub fn sampled(side: usize, z: impl Fn(f64, f64) -> f64) -> Vec<f64> {
    Vec::from_iter((0..side * side).map(|it| z((it % side) as f64, (it / side) as f64)))
}

/// A square grid as a NumPy file in double precision.
pub fn doubles(values: &[f64]) -> Vec<u8> {
    let bytes = values.iter().flat_map(|value| value.to_le_bytes());
    npy("<f8", [values.len().isqrt(); 2], bytes)
}

/// Likewise in single precision.
pub fn singles(values: &[f64]) -> Vec<u8> {
    let bytes = values
        .iter()
        .flat_map(|&value| (value as f32).to_le_bytes());
    npy("<f4", [values.len().isqrt(); 2], bytes)
}

/// A table of `count` points, each made from two numbers that are spread evenly from 0 to 1.
pub fn scattered(header: &str, count: usize, point: impl Fn(f64, f64) -> [f64; 3]) -> String {
    let mut state = 1_u64;
    let mut random = || {
        // Knuth's linear congruential generator, of which the top bits are good.
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (state >> 11) as f64 / (1_u64 << 53) as f64
    };
    let rows = (0..count).map(|_| point(random(), random()));
    rows.fold(format!("{header}\n"), |table, [x, y, z]| {
        table + &format!("{x},{y},{z}\n")
    })
}

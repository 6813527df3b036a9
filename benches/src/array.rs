//! Workloads, kept as `.npy` files so that Epure and its peers get the same numbers.

use std::fs;
use std::path::PathBuf;

use crate::measure::python;
use crate::{corpus, root, scratch};

/// A matrix of `f64`, row after row, and the file that holds it.
#[derive(Debug)]
pub struct Array {
    /// The number of rows.
    pub rows: usize,
    /// The number of columns.
    pub columns: usize,
    /// The numbers.
    pub values: Vec<f64>,
    /// The `.npy` file.
    pub path: PathBuf,
}

impl Array {
    /// Saves `values` for a peer to load.
    pub fn save(name: &str, columns: usize, values: Vec<f64>) -> Self {
        let (rows, path) = (values.len() / columns, scratch(&format!("{name}.npy")));
        let header =
            format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({rows}, {columns})}}");
        let mut file = b"\x93NUMPY\x01\x00\x76\x00".to_vec();
        file.extend(format!("{header:<117}\n").bytes());
        file.extend(values.iter().flat_map(|value| value.to_le_bytes()));
        fs::write(&path, file).expect("the workload can be saved");
        Self {
            rows,
            columns,
            values,
            path,
        }
    }

    /// One of the grids of `peers/workloads.py`: `jacksboro`, `terrain`, `srtm`, `smooth` or
    /// `noise`. `srtm` needs the corpus.
    pub fn workload(name: &str) -> Option<Self> {
        if name == "srtm" && corpus("").is_none() {
            eprintln!("Skipping `srtm`, which needs --corpus.");
            return None;
        }
        let path = scratch(&format!("{name}.npy"));
        let script = root().join("benches/peers/workloads.py");
        let made = python()
            .arg(script)
            .arg(name)
            .arg(&path)
            .output()
            .expect("Python starts");
        assert!(
            made.status.success(),
            "{}",
            String::from_utf8_lossy(&made.stderr)
        );
        let shape = String::from_utf8_lossy(&made.stdout);
        let mut shape = shape
            .split_whitespace()
            .map(|side| side.parse::<usize>().ok());
        let (rows, columns) = (shape.next()??, shape.next()??);
        let file = fs::read(&path).expect("the workload was saved");
        let (numbers, _) = file[file.len() - rows * columns * 8..].as_chunks();
        let values = numbers.iter().copied().map(f64::from_le_bytes).collect();
        Some(Self {
            rows,
            columns,
            values,
            path,
        })
    }
}

/// Seeded random numbers (SplitMix64).
#[derive(Debug)]
pub struct Random(pub u64);

impl Random {
    /// Uniform in [0, 1).
    pub fn uniform(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mut bits = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((bits ^ (bits >> 31)) >> 11) as f64 / (1_u64 << 53) as f64
    }
}

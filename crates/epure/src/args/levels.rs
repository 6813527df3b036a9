//! The flags that choose levels, and settle ties and saddles.

use clap::{Args, ValueEnum};
use epure_iso::{Levels, MAX_LEVELS, Saddle, Ties};

use super::values;

/// How many levels there are, roughly, when nothing is said.
const DEFAULT_COUNT: usize = 12;

#[derive(Debug, Clone, Args)]
#[command(next_help_heading = "Levels")]
pub struct LevelArgs {
    /// These levels
    #[arg(long, value_name = "A,B,..", value_delimiter = ',', value_parser = values::finite)]
    #[arg(allow_hyphen_values = true, conflicts_with_all = ["interval", "count", "log", "offset"])]
    levels: Vec<f64>,

    /// A level at every multiple of D
    #[arg(long, value_name = "D", value_parser = values::positive, allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["count", "log"])]
    interval: Option<f64>,

    /// Shift the levels so that they pass through O
    #[arg(long, value_name = "O", value_parser = values::finite, allow_hyphen_values = true)]
    #[arg(conflicts_with = "log")]
    offset: Option<f64>,

    /// About N round levels [default: 12]
    #[arg(long, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=MAX_LEVELS as i64))]
    count: Option<u32>,

    /// Levels that grow by ratios: 1, 2, 5, 10 or 1, 10, 100
    #[arg(long)]
    log: bool,

    /// The side of a level on which a sample equal to it lies
    #[arg(long, value_name = "SIDE", default_value = "below")]
    ties: TiesArg,

    /// The value that decides how lines join in a saddle cell
    #[arg(long, value_name = "RULE", default_value = "mean")]
    saddle: SaddleArg,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
enum TiesArg {
    Below,
    Above,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
enum SaddleArg {
    Mean,
    Bilinear,
}

impl LevelArgs {
    pub fn levels(&self) -> Levels {
        let count = self.count.map_or(DEFAULT_COUNT, |count| count as usize);
        let levels = match self.interval {
            Some(interval) => Levels::interval(interval),
            None if !self.levels.is_empty() => Levels::list(self.levels.iter().copied()),
            None if self.log => Levels::logarithmic(count),
            None => Levels::count(count),
        };
        levels
            .with_offset(self.offset.unwrap_or(0.0))
            .with_ties(match self.ties {
                TiesArg::Below => Ties::Below,
                TiesArg::Above => Ties::Above,
            })
    }

    /// The interval and offset, if an interval was given.
    pub fn interval_and_offset(&self) -> Option<(f64, f64)> {
        Some((self.interval?, self.offset.unwrap_or(0.0)))
    }

    pub fn saddle(&self) -> Saddle {
        match self.saddle {
            SaddleArg::Mean => Saddle::Mean,
            SaddleArg::Bilinear => Saddle::Bilinear,
        }
    }
}

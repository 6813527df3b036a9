//! NetCDF by the CF conventions.

mod mappings;
mod positions;
mod slices;
mod stations;
mod values;
#[path = "../../common/netcdf.rs"]
mod writer;

use epure_formats::Error;
use epure_formats::note::Note;
use epure_formats::raster::{Options, Raster, Time};

use self::writer::NetCdf;
use crate::support::try_read;

/// Options from words: `DIM=VALUE` selects, and any other word is the time.
fn choosing(words: &str) -> Options {
    let add = |options: Options, word: &str| match word.parse() {
        Ok(selection) => options.with_selection(selection),
        Err(_) => options.with_time(word.parse::<Time>().unwrap()),
    };
    words.split_whitespace().fold(Options::new(), add)
}

fn try_slice(file: &NetCdf, words: &str) -> Result<Raster, Error> {
    try_read("a.nc", file.bytes(), &choosing(words))
}

#[track_caller]
fn slice(file: &NetCdf, words: &str) -> Raster {
    try_slice(file, words).unwrap()
}

fn kinds(notes: &[Note]) -> Vec<&str> {
    notes.iter().map(Note::kind).collect()
}

//! Any bytes are a figure file or are refused, in words that name the file.

#![no_main]

use epure::Source;
use epure::figure::Figure;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Err(error) = Figure::read(Source::bytes("fuzz.toml", bytes)) {
        assert!(error.to_string().starts_with("fuzz.toml"));
    }
});

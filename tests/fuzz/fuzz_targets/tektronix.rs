//! Any bytes are read as a Tektronix stream, and what they draw is placed on a device that has
//! only lines.
#![no_main]

mod replay;

use epure_tek4014::Reader;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    replay::check(|pen| {
        let mut reader = Reader::new();
        reader.feed(bytes, pen)?;
        reader.flush(pen)
    });
});

//! Any bytes are read as HP-GL, and what they draw is placed on a device that has only lines.
#![no_main]

mod replay;

use epure_hpgl::Reader;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    replay::check(|pen| {
        let mut reader = Reader::new();
        for event in reader.feed(bytes, pen)? {
            assert!(event.reply().is_ascii());
        }
        reader.finish(pen)
    });
});

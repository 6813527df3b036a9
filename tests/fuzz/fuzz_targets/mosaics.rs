//! Any bytes, read as a virtual raster with one grid beside it, give a result or an error.

#![no_main]

use epure_formats::raster::{Options, Rows};
use epure_formats::{Input, files_behind};

const GRID: &str = "ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2 3\n4 5 6\n";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // Its sources are to stay in its own folder.
    let names = |pair: &[u8]| pair[1] == b'/' && !b"< \"".contains(&pair[0]) || pair == b"..";
    if bytes.windows(2).any(names) {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("m.vrt");
    std::fs::write(folder.path().join("a.asc"), GRID).unwrap();
    std::fs::write(&path, [b"<VRTDataset ", bytes].concat()).unwrap();
    files_behind(&path);
    let options = Options::new().with_band((bytes.len() % 5 == 0).then_some(1));
    let Ok(rows) = Input::open(path).and_then(|input| Rows::open(&input, &options)) else {
        return;
    };
    let [columns, down] = [rows.header().columns(), rows.header().rows()];
    let first = bytes.len() % 2;
    if let Ok(part) = rows.cropped(first..columns.min(64), first..down.min(64)) {
        drop(part.into_raster());
    }
});

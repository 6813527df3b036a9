//! Any bytes, taken as a file of features, give sound geometry or an error.

#![no_main]

use epure_formats::Input;
use epure_formats::vector::{Features, Shapes};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // What follows this mark is a shapefile's table, which has to be a file beside it.
    let mark = bytes.windows(4).position(|it| it == b"|dbf");
    let folder = mark.map(|at| {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("a.shp"), &bytes[..at]).unwrap();
        std::fs::write(folder.path().join("a.dbf"), &bytes[at + 4..]).unwrap();
        folder
    });
    let input = match &folder {
        Some(folder) => Input::open(folder.path().join("a.shp")),
        None => Input::from_bytes("a", bytes),
    };
    let Ok(input) = input else {
        return;
    };
    let _ = Shapes::read(&input).map(|shapes| (shapes.boundary(), shapes.breaklines()));
    for layer in [None, Some("0".to_owned())] {
        let features = Features::read(&input.clone().with_layer(layer));
        for feature in features.iter().flat_map(Features::as_slice) {
            assert!(feature.vertices().all(|[x, y, _]| x.is_finite() && y.is_finite()));
            assert!(feature.lines().iter().all(|line| line.len() > 1));
            assert!(feature.polygons().iter().flatten().all(|ring| ring.len() > 3));
            for (_, value) in feature.attributes() {
                assert!(!value.to_string().contains(char::is_control));
            }
        }
    }
});

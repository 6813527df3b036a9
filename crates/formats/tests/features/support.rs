use epure_formats::vector::{Feature, Features};
use epure_formats::{Error, Input};

pub fn try_read(name: &str, bytes: impl AsRef<[u8]>) -> Result<Features, Error> {
    let (file, layer) = name
        .split_once(':')
        .map_or((name, None), |it| (it.0, Some(it.1.into())));
    Features::read(&Input::from_bytes(file, bytes.as_ref())?.with_layer(layer))
}

#[track_caller]
pub fn read(name: &str, bytes: impl AsRef<[u8]>) -> Features {
    try_read(name, bytes).unwrap()
}

#[track_caller]
pub fn assert_refused(name: &str, bytes: impl AsRef<[u8]>, words: &str) {
    let message = try_read(name, bytes).unwrap_err().to_string();
    assert!(message.contains(words), "{words:?} is not in {message:?}");
}

/// Each feature in short: a point as `x y z`, a line in round brackets, a polygon in square ones.
pub fn sketches(features: &Features) -> Vec<String> {
    let vertex = |it: &[f64; 3]| {
        let known = it.iter().filter(|it| !it.is_nan());
        Vec::from_iter(known.map(|it| ((it * 1e6).round() / 1e6 + 0.0).to_string())).join(" ")
    };
    let path = |it: &Vec<_>| format!("({})", Vec::from_iter(it.iter().map(vertex)).join(","));
    let polygon = |it: &Vec<_>| format!("[{}]", String::from_iter(it.iter().map(path)));
    let sketch = |it: &Feature| {
        let parts = it
            .points()
            .iter()
            .map(vertex)
            .chain(it.lines().iter().map(path));
        Vec::from_iter(parts.chain(it.polygons().iter().map(polygon))).join(";")
    };
    features.as_slice().iter().map(sketch).collect()
}

/// A column as it would be printed.
#[track_caller]
pub fn column(features: &Features, name: &str) -> Vec<String> {
    let column = features.column(name).unwrap();
    let value = |it: &Feature| it.attribute(column).map(ToString::to_string);
    Vec::from_iter(
        features
            .as_slice()
            .iter()
            .map(|it| value(it).unwrap_or_default()),
    )
}

pub fn notes(features: &Features) -> String {
    String::from_iter(features.notes().iter().map(ToString::to_string))
}

/// No change to one byte gives a panic, or geometry that breaks the promises of a feature.
pub fn assert_survives_damage(name: &str, bytes: &[u8]) {
    for (at, byte) in (0..bytes.len()).flat_map(|at| [0, b'9', b'-', 0xff].map(|it| (at, it))) {
        let mut spoiled = bytes.to_vec();
        spoiled[at] = byte;
        for feature in try_read(name, spoiled).iter().flat_map(Features::as_slice) {
            assert!(
                feature
                    .vertices()
                    .all(|[x, y, _]| x.is_finite() && y.is_finite())
            );
            assert!(feature.lines().iter().all(|line| line.len() > 1));
            assert!(
                feature
                    .polygons()
                    .iter()
                    .flatten()
                    .all(|ring| ring.len() > 3)
            );
        }
    }
}

//! Any text or GeoTIFF keys give a system or are refused, and a system gives only finite points.

#![no_main]

use epure_globe::{System, Transform};

fn check(system: System) {
    let _ = (
        system.to_string(),
        system.to_prj(),
        system.to_geotiff_keys(),
    );
    for text in [system.to_wkt(), system.to_wkt2()] {
        let _ = text.parse::<System>();
    }
    let Ok(transform) = Transform::new(&System::wgs84(), &system) else {
        return;
    };
    for point in [
        (0.0, 0.0),
        (-180.0, 90.0),
        (12.5, -47.0),
        (5e5, 4e6),
        (1e300, -1e-300),
    ] {
        let moved = [&transform, &transform.inverse()].map(|it| it.point(point.into()));
        assert!(
            moved
                .iter()
                .flatten()
                .all(|it| it.x.is_finite() && it.y.is_finite())
        );
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    let keys = Vec::from_iter(bytes.as_chunks().0.iter().map(|&it| u16::from_le_bytes(it)));
    let numbers = Vec::from_iter(
        bytes
            .as_rchunks()
            .1
            .iter()
            .rev()
            .map(|&it| f64::from_le_bytes(it)),
    );
    let systems = [
        text.parse(),
        System::from_geotiff_keys(&keys, &numbers, &text),
    ];
    systems.into_iter().flatten().for_each(check);
});

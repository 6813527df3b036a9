//! Bands on polar grids, and the order of streamed lines.

use std::f64::consts::{PI, SQRT_2, TAU};

use serde_json::Value;

use crate::support::Folder;

const DIAGONALS: [&str; 4] = ["rising", "falling", "alternating", "data"];

fn npy(kind: &str, [rows, columns]: [usize; 2], data: &[u8]) -> Vec<u8> {
    let header =
        format!("{{'descr': '{kind}', 'fortran_order': False, 'shape': ({rows}, {columns})}}\n");
    let length = (header.len() as u16).to_le_bytes();
    [b"\x93NUMPY\x01\x00", &length[..], header.as_bytes(), data].concat()
}

fn crc32(bytes: &[u8]) -> u32 {
    let shift = |crc: u32, _| (crc >> 1) ^ (0xEDB8_8320 * (crc & 1));
    !bytes
        .iter()
        .fold(!0, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), shift))
}

/// A ZIP archive of the arrays `x`, `y` and `z`, without compression.
fn npz(arrays: [Vec<u8>; 3]) -> Vec<u8> {
    let (mut file, mut index) = (Vec::new(), Vec::new());
    for (name, array) in [b"x.npy", b"y.npy", b"z.npy"].into_iter().zip(arrays) {
        let size = array.len() as u32;
        let facts = [crc32(&array), size, size, name.len() as u32].map(u32::to_le_bytes);
        let entry = [&[20, 0, 0, 0, 0, 0, 0, 0, 0, 0], facts.as_flattened()].concat();
        let offset = (file.len() as u32).to_le_bytes();
        index.extend([&b"PK\x01\x02\x14\0"[..], &entry, &[0; 10], &offset, name].concat());
        file.extend([&b"PK\x03\x04"[..], &entry, name, &array].concat());
    }
    let place = [index.len(), file.len()].map(|bytes| (bytes as u32).to_le_bytes());
    [
        &file[..],
        &index,
        b"PK\x05\x06\0\0\0\0\x03\0\x03\0",
        place.as_flattened(),
        &[0; 2],
    ]
    .concat()
}

/// A row for each radius and `spokes` columns over an angle, with `z(radius, column)`.
fn polar(radii: &[f64], spokes: usize, sweep: f64, z: impl Fn(f64, usize) -> f64) -> Folder {
    let node = |radius: f64, column: usize| {
        let (sine, cosine) = (sweep * column as f64 / (spokes - 1) as f64).sin_cos();
        [radius * cosine, radius * sine, z(radius, column)]
    };
    let array = |axis: usize| {
        let nodes = radii
            .iter()
            .flat_map(|&radius| (0..spokes).map(move |column| (radius, column)));
        let data = nodes.flat_map(|(radius, column)| node(radius, column)[axis].to_le_bytes());
        npy("<f8", [radii.len(), spokes], &Vec::from_iter(data))
    };
    Folder::new().with("polar.npz", npz([0, 1, 2].map(array)))
}

/// The upper bound and the area of each polygon of the bands.
fn bands(folder: &Folder, flags: &str) -> Vec<(Option<f64>, f64)> {
    folder.run(&format!("contour polar.npz --fill {flags} -o out.geojson"));
    let band = |feature: &Value| {
        let rings = feature["geometry"]["coordinates"].clone();
        let rings: Vec<Vec<[f64; 2]>> = serde_json::from_value(rings).unwrap();
        let edges = rings.iter().flat_map(|ring| ring.array_windows());
        let area = edges.map(|[a, b]| (a[0] * b[1] - b[0] * a[1]) / 2.0).sum();
        (feature["properties"]["max"].as_f64(), area)
    };
    folder.json("out.geojson")["features"]
        .as_array()
        .unwrap()
        .iter()
        .map(band)
        .collect()
}

#[track_caller]
fn assert_bands(found: &[(Option<f64>, f64)], expected: &[(Option<f64>, f64)]) {
    let agree = found
        .iter()
        .zip(expected)
        .all(|(a, b)| a.0 == b.0 && (a.1 - b.1).abs() < 1e-6);
    assert!(agree && found.len() == expected.len(), "{found:?}");
}

#[test]
fn the_bands_of_a_split_ring_join_across_its_seam() {
    // The last two overlap and gape as angles in single precision do.
    for sweep in [TAU, -TAU, TAU + 2e-7, TAU - 2e-7] {
        let ring = polar(&[1.0, 2.0], 5, sweep, |radius, _| radius);
        for diagonals in DIAGONALS {
            let found = bands(&ring, &format!("--levels 1.5 --diagonals {diagonals}"));
            assert_bands(&found, &[(Some(1.5), 2.5), (None, 3.5)]);
        }
    }
}

#[test]
fn the_summit_of_a_split_disc_lies_in_the_highest_band() {
    let cone = polar(&[0.0, 0.7, 1.4], 5, TAU, |radius, _| 2.0 - radius);
    for diagonals in DIAGONALS {
        let found = bands(&cone, &format!("--interval 0.5 --diagonals {diagonals}"));
        assert_bands(
            &found,
            &[(Some(1.0), 1.92), (Some(1.5), 1.5), (Some(2.0), 0.5)],
        );
    }
}

#[test]
fn the_bands_of_a_smooth_half_disc_cover_it() {
    let edge = [1.85, 0.31, 0.73, 1.34, 0.21];
    let half = polar(&[0.0, 1.0], 5, PI, |radius, k| {
        if radius == 0.0 { 2.0 } else { edge[k] }
    });
    for diagonals in DIAGONALS {
        let found = bands(
            &half,
            &format!("--levels 0.5,1 --smooth surface --diagonals {diagonals}"),
        );
        let area: f64 = found.iter().map(|band| band.1).sum();
        assert!(
            found.len() >= 3 && (area - SQRT_2).abs() < 1e-6,
            "{found:?}"
        );
    }
}

#[test]
fn streamed_lines_come_in_one_order_on_any_number_of_threads() {
    const SIDE: usize = 2049;
    let mut z = vec![0_u8; SIDE * SIDE];
    (10..300).for_each(|row| z[row * SIDE + 100] = 2);
    (20..SIDE)
        .step_by(32)
        .for_each(|row| z[row * SIDE + 200] = 2);
    let folder = Folder::new().with("wall.npy", npy("|u1", [SIDE; 2], &z));
    let lines = |threads: usize| {
        let line = format!("contour wall.npy --levels 1 --threads {threads} --format csv -o -");
        folder.run(&line).stdout
    };
    let alone = lines(1);
    assert!(lines(2) == alone && lines(5) == alone);
}

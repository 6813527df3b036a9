use epure_formats::vector::Features;
use epure_formats::{Error, Input};

use crate::support::*;

fn integers(values: &[usize]) -> Vec<u8> {
    values
        .iter()
        .flat_map(|&it| (it as u32).to_le_bytes())
        .collect()
}

fn reals(values: &[f64]) -> Vec<u8> {
    values.iter().flat_map(|it| it.to_le_bytes()).collect()
}

fn words(bytes: usize) -> [u8; 4] {
    (bytes as u32 / 2).to_be_bytes()
}

fn with_header(body: Vec<u8>) -> Vec<u8> {
    [
        &b"\0\0\x27\x0a"[..],
        &[0; 20],
        &words(100 + body.len()),
        &[0; 72],
        &body,
    ]
    .concat()
}

fn shapefile(records: &[Vec<u8>]) -> Vec<u8> {
    let framed = |it: &Vec<u8>| [&[0; 4][..], &words(it.len()), it].concat();
    with_header(records.iter().flat_map(framed).collect())
}

fn point(x: f64) -> Vec<u8> {
    [integers(&[1]), reals(&[x, 2.0])].concat()
}

/// A shape of several parts. `after` is its heights or measures.
fn parted(kind: usize, parts: &[Vec<[f64; 2]>], after: &[f64]) -> Vec<u8> {
    let starts = Vec::from_iter((0..parts.len()).map(|it| parts[..it].concat().len()));
    let (all, head) = (
        parts.concat(),
        [integers(&[kind]), reals(&[0.0; 4])].concat(),
    );
    let counts = integers(&[parts.len(), all.len()]);
    [
        head,
        counts,
        integers(&starts),
        reals(all.as_flattened()),
        reals(after),
    ]
    .concat()
}

/// A table with a name of 6 bytes and a number of 5, from records that start with their flag.
fn table(driver: u8, records: &[&[u8]]) -> Vec<u8> {
    let mut head = [
        vec![3, 0, 0, 0],
        integers(&[records.len()]),
        vec![97, 0, 12, 0],
    ]
    .concat();
    head.resize(96, 0);
    head[29] = driver;
    for (at, name, kind, width) in [(32, b"NAME", b'C', 6), (64, b"ELEV", b'N', 5)] {
        head[at..at + 4].copy_from_slice(name);
        (head[at + 11], head[at + 16]) = (kind, width);
    }
    [head, vec![b'\r'], records.concat()].concat()
}

fn read_set(files: &[(&str, Vec<u8>)]) -> Result<Features, Error> {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        std::fs::write(folder.path().join(name), bytes).unwrap();
    }
    Features::read(&Input::open(folder.path().join(files[0].0))?)
}

#[test]
fn attributes_follow_their_shapes_and_deleted_records_are_gone() {
    let shapes = shapefile(&[point(1.0), point(2.0), integers(&[0]), point(4.0)]);
    let records: [&[u8]; 4] = [
        b" Weir  12.50",
        b"*Gone      1",
        b" Null  *****",
        b"          -7",
    ];
    let files = [
        ("A.SHP", shapes),
        ("A.DBF", table(0, &records)),
        ("A.PRJ", b"EPSG:28992".into()),
    ];
    let features = read_set(&files).unwrap();
    assert_eq!(sketches(&features), ["1 2", "", "4 2"]);
    assert_eq!(column(&features, "name"), ["Weir", "Null", ""]);
    assert_eq!(column(&features, "elev"), ["12.5", "", "-7"]);
    assert_eq!(features.crs().unwrap().epsg(), Some(28992));
}

#[test]
fn names_are_read_in_the_code_page_that_is_named_or_likely() {
    for (page, driver, bytes, name) in [
        ("UTF-8", 0x57, &b"Gr\xc3\xbcn\xc3"[..], "Grün"),
        ("System", 0x57, b"Gr\xc3\xbcn ", "Grün"),
        ("", 0, b"Gr\xfcn  ", "Grün"),
        ("", 0x02, b"Gr\x81n  ", "Grün"),
        ("OEM 852", 0x03, b"\x9d\xa2d\xab  ", "Łódź"),
        ("88592", 0, b"\xa3\xf3d\xbc  ", "Łódź"),
        ("ANSI 1251\r\n", 0, b"\xce\xe1\xfc   ", "Обь"),
        ("", 0x13, b"\x93\x8c\x8b\x9e  ", "東京"),
    ] {
        let record = [b" ", bytes, b"    1"].concat();
        let shapes = shapefile(&[point(1.0)]);
        let files = [
            ("a.shp", shapes),
            ("a.dbf", table(driver, &[&record])),
            ("a.cpg", page.into()),
        ];
        assert_eq!(column(&read_set(&files).unwrap(), "NAME"), [name], "{page}");
    }
}

#[test]
fn holes_go_to_the_smallest_shell_round_them_whichever_way_the_file_is_wound() {
    let square = |a: f64, b: f64| vec![[a, a], [a, b], [b, b], [b, a], [a, a]];
    let turned = |ring: Vec<_>| Vec::from_iter(ring.into_iter().rev());
    let touching = vec![[0., 0.], [1., 0.5], [0.5, 1.], [0., 0.]];
    let rings = [
        turned(square(4., 5.)),
        square(0., 9.),
        square(3., 6.),
        turned(square(2., 7.)),
        touching,
        turned(square(20., 21.)),
    ];
    for rings in [rings.clone(), rings.map(turned)] {
        let features = read("a.shp", shapefile(&[parted(5, &rings, &[])]));
        let corners =
            |polygon: &Vec<Vec<[f64; 3]>>| Vec::from_iter(polygon.iter().map(|it| it[0][0]));
        let polygons = Vec::from_iter(features.as_slice()[0].polygons().iter().map(corners));
        assert_eq!(polygons, [vec![0., 2., 0.], vec![3., 4.], vec![20.]]);
    }
}

#[test]
fn heights_are_kept_and_measures_are_not() {
    let parts = [vec![[0., 0.], [1., 1.]], vec![[5., 5.]]];
    let after = [0., 0., 7., -1e39, 9.];
    let features = read(
        "a.shp",
        shapefile(&[parted(13, &parts, &after), parted(23, &parts, &after)]),
    );
    assert_eq!(sketches(&features), ["(0 0 7,1 1)", "(0 0,1 1)"]);
    let notes = notes(&features);
    assert!(notes.contains("no .dbf") && notes.contains("too few vertices are left out: 2"));
}

#[test]
fn the_index_passes_over_dead_records() {
    let index = with_header([words(128), words(20)].concat());
    let files = [
        ("a.shp", shapefile(&[point(1.0), point(2.0)])),
        ("a.shx", index),
    ];
    assert_eq!(sketches(&read_set(&files).unwrap()), ["2 2"]);
}

#[test]
fn a_file_that_is_cut_short_or_claims_too_much_is_refused() {
    let line = parted(
        3,
        &[vec![[0., 0.], [1., 1.]], vec![[2., 2.], [3., 4.]]],
        &[],
    );
    let bytes = shapefile(&[point(1.0), line.clone()]);
    (4..bytes.len()).for_each(|length| assert_refused("a.shp", &bytes[..length], "cut short"));
    let boastful = [&line[..40], &[0xff; 4], &line[44..]].concat();
    assert_refused(
        "a.shp",
        shapefile(&[boastful]),
        "shape 1 does not hold what it claims",
    );
    assert_survives_damage("a.shp", &bytes);
    let whole = table(0, &[b" Weir  12.50", b" Mill      3"]);
    for length in 0..whole.len() {
        let error = read_set(&[("a.shp", bytes.clone()), ("a.dbf", whole[..length].into())]);
        assert!(error.unwrap_err().to_string().contains("the .dbf file"));
    }
}

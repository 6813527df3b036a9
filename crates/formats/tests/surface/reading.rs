//! PLY, OBJ and STL, whole and damaged.

use epure_formats::ErrorKind;
use epure_formats::limits::MAX_POINTS;
use epure_formats::surface::{MAX_CONCAVE_CORNERS, Surface};

use crate::samples::{self, OBJ, TRIANGLES, VERTICES, read};

#[track_caller]
fn assert_pyramid(name: &str, bytes: impl AsRef<[u8]>) {
    let surface = read(name, bytes).unwrap();
    assert_eq!(
        (surface.vertices(), surface.triangles()),
        (&VERTICES[..], &TRIANGLES[..])
    );
    assert!(surface.warnings().is_empty());
}

/// The signed area of each triangle, seen from above.
fn areas(surface: &Surface) -> Vec<f64> {
    let area = |triangle: &[u32; 3]| {
        let [a, b, c] = triangle.map(|corner| surface.vertices()[corner as usize]);
        ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2.0
    };
    surface.triangles().iter().map(area).collect()
}

/// One face, shaped like a comb, with `2 * teeth + 2` corners.
fn comb(teeth: usize) -> String {
    let mut text = format!("v 0 0 0\nv {} 0 0\n", 2 * teeth - 1);
    text.extend(
        (0..2 * teeth)
            .rev()
            .map(|x| format!("v {x} {} 0\n", 1 + x % 2 * 8)),
    );
    text + "f" + &String::from_iter((1..=2 * teeth + 2).map(|corner| format!(" {corner}")))
}

#[test]
fn every_format_gives_the_same_mesh_whatever_its_name() {
    for (name, bytes) in samples::all() {
        assert_pyramid(name, &bytes);
        assert_pyramid("standard input", &bytes);
    }
}

#[test]
fn text_may_have_any_line_ending_and_encoding() {
    for (name, text) in [
        ("a.obj", OBJ.to_owned()),
        ("a.ply", samples::text_ply()),
        ("a.stl", samples::text_stl()),
    ] {
        assert_pyramid(name, text.replace('\n', "\r\n"));
        assert_pyramid(name, text.replace('\n', "\r"));
        assert_pyramid(name, text.replace("1.5", "1,5"));
        let marked = format!("\u{feff}{text}");
        assert_pyramid(name, &marked);
        assert_pyramid(
            name,
            Vec::from_iter(marked.encode_utf16().flat_map(u16::to_le_bytes)),
        );
    }
    assert_pyramid("a.stl", samples::text_stl().to_uppercase());
    assert_pyramid("a.stl", samples::text_stl().replace('\n', " "));
}

#[test]
fn a_binary_stl_may_leave_its_count_at_zero_but_not_understate_it_unnoticed() {
    let mut bytes = samples::binary_stl();
    bytes[80] = 0;
    assert_pyramid("a.stl", &bytes);
    bytes[80] = 4;
    assert!(
        read("a.stl", &bytes).unwrap().warnings()[0].starts_with("100 bytes after the 4 triangles")
    );
}

#[test]
fn truncation_at_any_byte_never_passes_for_a_smaller_mesh() {
    for (name, bytes) in samples::all() {
        for length in 0..bytes.len() {
            match read(name, &bytes[..length]) {
                // OBJ declares no size and has no end mark.
                Ok(surface) if name == "a.obj" => assert!(surface.triangles().len() <= 6),
                Ok(_) => assert_pyramid(name, &bytes[..length]),
                Err(error) => assert!(error.to_string().starts_with(name), "{error}"),
            }
        }
    }
}

#[test]
fn a_header_that_promises_too_much_is_refused_at_once() {
    let promising =
        |count: usize| samples::text_ply().replace("vertex 5", &format!("vertex {count}"));
    let error = read("a.ply", promising(MAX_POINTS)).unwrap_err();
    assert!(error.to_string().contains("its header promises"), "{error}");
    assert_eq!(
        read("a.ply", promising(MAX_POINTS + 1)).unwrap_err().kind(),
        ErrorKind::Limit
    );

    let mut stl = samples::binary_stl();
    stl[80..84].fill(0xff);
    assert!(
        read("a.stl", stl)
            .unwrap_err()
            .to_string()
            .contains("its header promises")
    );

    // Rows without properties take no bytes, however many there are.
    assert_pyramid(
        "a.ply",
        samples::text_ply().replace(
            "element face",
            "element void 18446744073709551615\nelement face",
        ),
    );
}

#[test]
fn faults_are_named_with_their_line() {
    let (ply, stl) = (samples::text_ply(), samples::text_stl());
    for (name, text, line, cause) in [
        (
            "a.obj",
            OBJ.replace("f 3 5 4", "f 3 6 4"),
            16,
            "names vertex 6, but there are only 5",
        ),
        (
            "a.obj",
            OBJ.replace("f 3 5 4", "f 3 0 4"),
            16,
            "\"0\" in a face",
        ),
        ("a.obj", OBJ.replace("f -4", "f -6"), 14, "\"-6\" in a face"),
        (
            "a.obj",
            OBJ.replace("v 0 0 0", "v 0 0"),
            3,
            "fewer than three",
        ),
        (
            "a.ply",
            ply.replace("3 3 4 0", "3 3 5 0"),
            22,
            "names vertex 5",
        ),
        (
            "a.ply",
            ply.replace("3 3 4 0", "-3 3 4 0"),
            22,
            "-3 entries",
        ),
        (
            "a.ply",
            ply.replace("-1.5", "x\x1b"),
            17,
            "\"x \" is not a number",
        ),
        ("a.ply", ply.replace("face 5", "face 4"), 22, "more values"),
        (
            "a.ply",
            ply.replace("short", "brief"),
            6,
            "not a declaration",
        ),
        (
            "a.stl",
            stl.replacen("   vertex 0e0 0e0 0e0\n", "", 1),
            6,
            "2 vertices",
        ),
    ] {
        let error = read(name, text).unwrap_err();
        assert_eq!(error.line(), Some(line), "{error}");
        assert!(error.to_string().contains(cause), "{error}");
    }
    assert!(
        read("a.ply", ply.replace("float32 z", "float32 h"))
            .unwrap_err()
            .to_string()
            .contains("no property \"z\"")
    );
}

#[test]
fn strips_keep_one_sense_of_rotation() {
    let text = "ply\nformat ascii 1.0\nelement vertex 4\nproperty int x\nproperty int y\nproperty int z\n\
        element tristrips 1\nproperty list int int vertex_indices\nend_header\n\
        0 0 0\n1 0 0\n0 1 0\n1 1 0\n8 0 1 2 3 -1 0 1 3\n";
    assert_eq!(areas(&read("a.ply", text).unwrap()), [0.5; 3]);
}

#[test]
fn a_concave_face_is_cut_within_its_border() {
    let areas = areas(&read("a.obj", comb(6)).unwrap());
    assert!(areas.iter().all(|&area| area >= 0.0));
    assert_eq!((areas.len(), areas.iter().sum::<f64>()), (12, 55.0));
}

#[test]
fn a_concave_face_past_the_limit_gets_a_warning() {
    let surface = read("a.obj", comb(MAX_CONCAVE_CORNERS / 2)).unwrap();
    assert!(surface.warnings()[0].contains("cut as if convex"));
}

#[test]
fn welding_joins_seams_and_drops_what_collapses() {
    let text = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 -0 0\nv 1 1 0\nf 1 2 3\nf 4 5 3\nf 2 4 5\n";
    let surface = read("a.obj", text).unwrap().welded();
    assert_eq!(
        (surface.vertices().len(), surface.triangles()),
        (4, &[[0, 1, 2], [1, 3, 2]][..])
    );
}

//! Hulls as JSON, OBJ and STL.

use epure_formats::Error;
use epure_formats::hull::{Encoding, Export};
use epure_hull3d::{Hull, Viewpoint};
use serde_json::{Value, json};

use crate::samples::{VERTICES, read};

fn written(export: &Export<'_>, encoding: Encoding) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    export.write_to(encoding, &mut bytes).map(|()| bytes)
}

fn file(points: &[[f64; 3]], encoding: Encoding) -> Result<Vec<u8>, Error> {
    written(&Export::new(&Hull::new(points).unwrap()), encoding)
}

fn parsed(bytes: Result<Vec<u8>, Error>) -> Value {
    serde_json::from_slice(&bytes.unwrap()).unwrap()
}

#[test]
fn json_counts_from_one() {
    let value = parsed(file(
        &[&[[1.0, 1.0, -1.0]], &VERTICES[..]].concat(),
        Encoding::Json,
    ));
    assert_eq!(value["dimension"], 3);
    assert_eq!(value["vertices"], json!([2, 3, 4, 5, 6]));
    assert_eq!(value["interior"], json!([1]));
    assert_eq!(value["faces"][1], json!([2, 5, 4, 3]));
    assert_eq!(value["edges"][0], json!([2, 3]));
    assert_eq!(value["neighbours"]["6"], json!([2, 3, 4, 5]));
    assert_eq!(value["support"]["6"], json!([0.0, 0.0, 1.0]));
    assert_eq!(value["volume"], 2.0);
    let plan = json!({"name": "plan", "outline": [2, 5, 4, 3], "hidden": [[2, 6], [3, 6], [4, 6], [5, 6]]});
    assert_eq!(
        (&value["views"][0]["name"], &value["views"][1]),
        (&json!("elevation"), &plan)
    );
}

#[test]
fn json_takes_the_callers_numbers_and_views() {
    let hull = Hull::new(&VERTICES).unwrap();
    let export = Export::new(&hull)
        .with_numbers(&[2, 3, 5, 7, 11])
        .with_views([("a \"b\"", Viewpoint::SIDE)]);
    let value = parsed(written(&export, Encoding::Json));
    assert_eq!(
        value["views"],
        json!([{"name": "a \"b\"", "outline": [2, 11, 7], "hidden": []}])
    );
    assert!(written(&export.with_numbers(&[1]), Encoding::Json).is_err());
}

#[test]
fn a_volume_that_overflows_is_null() {
    let value = parsed(file(
        &VERTICES.map(|point| point.map(|value| value * 1e120)),
        Encoding::Json,
    ));
    assert!(value["volume"].is_null() && value["area"].is_f64());
}

#[test]
fn meshes_read_back_closed_and_facing_outward() {
    for (name, encoding) in [("a.obj", Encoding::Obj), ("a.stl", Encoding::Stl)] {
        let surface = read(name, file(&VERTICES, encoding).unwrap()).unwrap();
        let sixfold = |triangle: &[u32; 3]| -> f64 {
            let [a, b, c] =
                triangle.map(|corner| surface.vertices()[corner as usize].map(|value| value + 1.0));
            (0..3)
                .map(|i| a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]))
                .sum()
        };
        assert_eq!(surface.triangles().iter().map(sixfold).sum::<f64>(), 12.0);
    }
}

#[test]
fn stl_refuses_what_it_would_spoil() {
    let far = VERTICES.map(|[x, y, z]| [x + 5_412_345.3, y, z]);
    for points in [
        &far[..],
        &VERTICES[..2],
        &VERTICES.map(|point| point.map(|value| value * 1e120)),
    ] {
        assert!(
            file(points, Encoding::Stl)
                .unwrap_err()
                .to_string()
                .ends_with("write OBJ instead")
        );
        assert_eq!(
            read("a.obj", file(points, Encoding::Obj).unwrap())
                .unwrap()
                .vertices(),
            points
        );
    }
    let both_sides = read("a.stl", file(&VERTICES[..4], Encoding::Stl).unwrap()).unwrap();
    assert_eq!(both_sides.triangles().len(), 4);
}

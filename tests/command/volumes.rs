//! Level surfaces and slices of volumes, through the command.

#[path = "../../crates/formats/tests/common/nifti.rs"]
mod nifti;

use std::f64::consts::PI;

use epure::formats::{Input, surface::Surface};
use serde_json::{Value, json};

use self::nifti::Nifti;
use crate::netcdf::writer::{NetCdf, four_dimensions};
use crate::support::Folder;

const BALL: &str = "--extent -1.5,1.5,-1.5,1.5,-1.5,1.5 --size 31x31x31";

fn mesh(folder: &Folder, name: &str) -> Surface {
    Surface::read(&Input::open(folder.path(name)).unwrap()).unwrap()
}

fn bounds(mesh: &Surface) -> [[f64; 2]; 3] {
    let along = |k: usize| mesh.vertices().iter().map(move |it| it[k]);
    [0, 1, 2].map(|k| {
        [
            along(k).fold(f64::MAX, f64::min),
            along(k).fold(f64::MIN, f64::max),
        ]
    })
}

fn signed_volume(mesh: &Surface) -> f64 {
    let cone = |triangle: &[u32; 3]| {
        let [a, b, c] = triangle.map(|it| mesh.vertices()[it as usize]);
        let minor = |i: usize, j: usize| b[i] * c[j] - b[j] * c[i];
        (a[0] * minor(1, 2) + a[1] * minor(2, 0) + a[2] * minor(0, 1)) / 6.0
    };
    mesh.triangles().iter().map(cone).sum()
}

fn assert_near(found: &Value, exact: f64) {
    assert!(
        (found.as_f64().unwrap() / exact - 1.0).abs() < 0.01,
        "{found} is not {exact}"
    );
}

/// One bright voxel at (1, 2, 3), which is brighter at each step.
fn spot(size: &[usize]) -> Nifti {
    let step = |at: &[usize]| at.get(3).map_or(1, |&it| it as i16 + 1);
    Nifti::new(size, |at| 100 * step(at) * i16::from(at[..3] == [1, 2, 3]))
}

/// The same in an array of shape (5, 4, 3).
pub fn array(is_fortran: bool) -> Vec<u8> {
    let (order, place) = if is_fortran {
        ("True", 3 + 5 * (2 + 4))
    } else {
        ("False", 1 + 3 * (2 + 4 * 3))
    };
    let text = format!("{{'descr': '|u1', 'fortran_order': {order}, 'shape': (5, 4, 3)}}");
    let mut file = b"\x93NUMPY\x01\x00\x76\x00".to_vec();
    file.extend(format!("{text:117}\n").bytes());
    file.extend((0..60).map(|at| 100 * u8::from(at == place)));
    file
}

#[test]
fn an_equation_gives_a_closed_outward_mesh_in_every_format() {
    let folder = Folder::new();
    let line = format!("isosurface --formula 'x^2 + y^2 + z^2 = r^2' --param r=1 {BALL}");
    let summary = folder.summary(&format!("{line} -o a.obj -o a.ply -o a.stl"));
    assert_eq!(
        (&summary["levels"], &summary["components"]),
        (&json!([0.0]), &json!(1))
    );
    assert_near(&summary["area"], 4.0 * PI);
    assert_near(&summary["volume"], 4.0 * PI / 3.0);
    for name in ["a.obj", "a.ply", "a.stl"] {
        // Samples that lie on the sphere but for rounding leave nothing for STL to weld.
        let mesh = mesh(&folder, name);
        assert_eq!(summary["vertices"], mesh.vertices().len());
        assert_eq!(summary["triangles"], 2 * mesh.vertices().len() - 4);
        assert_near(&summary["volume"], signed_volume(&mesh));
    }
    folder.run(&format!("{line} -o b.obj --threads 1"));
    assert!(folder.bytes("a.obj") == folder.bytes("b.obj"));
}

#[test]
fn several_levels_are_summed_and_an_open_surface_has_no_volume() {
    let line = format!("isosurface --formula 'x^2+y^2+z^2' {BALL} --levels 3,1");
    let summary = Folder::new().summary(&line);
    assert_eq!(
        (&summary["levels"], &summary["volume"]),
        (&json!([1.0, 3.0]), &Value::Null)
    );
    assert_eq!(summary["components"], 2);
    assert_near(&summary["surfaces"][0]["volume"], 4.0 * PI / 3.0);
}

#[test]
fn a_formula_has_no_surface_along_a_pole() {
    for pole in ["x", "z"] {
        let line = format!("isosurface --formula '1/({pole} - 0.03)' {BALL}");
        let printed = Folder::new().run(&line);
        assert!(printed.stdout.contains("0 triangles") && printed.stderr.contains("a pole"));
    }
}

#[test]
fn a_mirrored_scan_keeps_its_place_and_faces_outward() {
    let folder = Folder::new().with("a.nii", spot(&[3, 4, 5, 2]).bytes());
    let printed = folder.run("isosurface a.nii --time 2 --levels 100 -o a.obj");
    assert!(
        printed.stdout.contains("1.333333 mm³"),
        "{}",
        printed.stdout
    );
    let mesh = mesh(&folder, "a.obj");
    assert_eq!(bounds(&mesh), [[7.0, 9.0], [23.0, 25.0], [35.0, 37.0]]);
    assert!(signed_volume(&mesh) > 1.33);
    let warnings = folder.run("isosurface a.nii").stderr;
    assert!(
        warnings.contains("--time") && warnings.contains("--levels"),
        "{warnings}"
    );
}

#[test]
fn an_array_is_z_y_x_in_either_order() {
    for is_fortran in [false, true] {
        let folder = Folder::new().with("a.npy", array(is_fortran));
        folder.run("isosurface a.npy --levels 50 --extent 0,2,0,30,400,0 -o a.ply");
        let mesh = mesh(&folder, "a.ply");
        assert_eq!(bounds(&mesh), [[0.5, 1.5], [15.0, 25.0], [50.0, 150.0]]);
        assert!(signed_volume(&mesh) > 0.0);
        let summary = folder.summary("contour a.npy --select y=2 --levels 50 -o a.csv");
        assert_eq!(
            (&summary["slice"], &summary["closed"]),
            (&json!({"y": 2.0}), &json!(1))
        );
        assert!(folder.text("a.csv").contains("1.5,3"));
    }
}

#[test]
fn netcdf_axes_may_be_uneven_descending_and_in_any_order() {
    for order in ["depth y x", "x depth y"] {
        let file = NetCdf::new("depth=3 y=3 x=3")
            .axis("depth", [0.0, 10.0, 50.0], "m")
            .axis("y", [4.0, 2.0, 0.0], "m")
            .axis("x", [0.0, 1.0, 2.0], "m")
            .field(&format!("t {order}"), |at| f64::from(at == [1.0; 3]));
        let folder = Folder::new().with("a.nc", file.bytes());
        let summary = folder.summary("isosurface a.nc --levels 0.5 -o a.obj");
        assert_eq!([&summary["z"], &summary["variable"]], ["depth", "t"]);
        let mesh = mesh(&folder, "a.obj");
        assert_eq!(bounds(&mesh), [[0.5, 1.5], [1.0, 3.0], [5.0, 30.0]]);
        assert_near(&summary["volume"], signed_volume(&mesh));
    }
}

#[test]
fn of_four_dimensions_time_is_cut_unless_another_is() {
    let folder = Folder::new().with("a.nc", four_dimensions().bytes());
    let summary = folder.summary("isosurface a.nc --time 2020-01-02 --levels 1150");
    assert_eq!(
        (&summary["z"], &summary["slice"]),
        (&json!("level"), &json!({"time": 1.0}))
    );
    assert_eq!(
        folder.summary("isosurface a.nc --select level=500")["z"],
        "time"
    );
    assert!(
        folder
            .run("isosurface a.nc")
            .stdout
            .contains("unlike units")
    );
    let message = folder.refusal(1, "isosurface a.nc --time 1 --select level=500 -o a.obj");
    assert!(message.contains("a volume needs three"), "{message}");
}

#[test]
fn a_slice_of_a_scan_is_contoured() {
    let folder = Folder::new().with("a.nii", spot(&[3, 4, 5]).bytes());
    let summary = folder.summary("contour a.nii --select z=36 --levels 50 -o a.svg");
    assert_eq!(
        (&summary["slice"], &summary["closed"]),
        (&json!({"z": 36.0}), &json!(1))
    );
    assert!(folder.text("a.svg").contains("x (mm)"));
}

#[test]
fn what_does_not_suit_a_volume_is_refused_by_name() {
    let folder = Folder::new()
        .with("a.nii", spot(&[3, 4, 5]).bytes())
        .with("a.csv", "1,2\n3,4\n");
    for (status, line, words) in [
        (1, "isosurface a.csv", "holds no volume"),
        (
            1,
            "isosurface a.nii --select z=36",
            "leave out --select z=36",
        ),
        (
            1,
            "isosurface a.nii --extent 0,1,0,1,0,1",
            "leave out --extent",
        ),
        (2, "isosurface --formula z --extent 0,1,0,1", "six numbers"),
        (
            2,
            "isosurface --formula z --extent 0,1,0,1,0,1 --size 9x9",
            "three counts",
        ),
        (
            2,
            "isosurface --formula z --extent 0,1,0,1,0,1 --size 9999x9999x9999",
            "--size",
        ),
        (
            2,
            "contour --formula x --extent 0,1,0,1,0,1",
            "four numbers",
        ),
    ] {
        let message = folder.refusal(status, &format!("{line} -o a.obj"));
        assert!(message.contains(words), "{message}");
    }
    assert!(
        folder
            .run("isosurface a.nii --levels 500")
            .stderr
            .contains("from 0 to 100")
    );
}

#[test]
fn a_pair_is_read_by_either_name_as_the_single_file_is() {
    let scan = Nifti::new(&[3, 3, 3], |at| 9 * i16::from(at == [1, 1, 1])).bytes();
    let (mut header, samples) = (scan[..348].to_vec(), &scan[352..]);
    header[108..112].fill(0);
    header[345] = b'i';
    let folder = Folder::new().with("a.nii", &scan).with("a.hdr", &header);
    let message = folder.refusal(1, "isosurface a.hdr");
    assert!(message.contains("keep the .img file"), "{message}");

    header[344..].fill(0);
    let folder = folder.with("a.img", samples).with("old.hdr", header);
    let folder = folder.with("old.img", samples);
    for name in ["a.nii", "a.hdr", "a.img"] {
        folder.run(&format!("isosurface {name} --levels 3 -o {name}.obj"));
        assert_eq!(
            folder.text(&format!("{name}.obj")),
            folder.text("a.nii.obj")
        );
        folder.run(&format!("contour {name} --select y=22"));
    }
    let warning = folder.run("isosurface old.img --levels 3").stderr;
    assert!(warning.contains("left and right are not known"));
    let message = folder
        .with("a.hdr", &scan[..99])
        .refusal(1, "isosurface a.img");
    assert!(message.contains("cut short"), "{message}");
}

#[test]
fn the_level_that_is_assumed_parts_the_bright_from_the_dark_despite_an_outlier() {
    let value = |at: &[usize]| match at {
        [0, 0, 0] => 3000,
        [x, ..] if *x < 6 => 100,
        _ => 500,
    };
    let folder = Folder::new().with("a.nii", Nifti::new(&[12, 12, 12], value).bytes());
    assert_eq!(folder.summary("isosurface a.nii")["levels"][0], 300.0);
}

#[test]
fn no_other_level_is_suggested_for_constant_values() {
    let folder = Folder::new().with("a.nii", Nifti::new(&[3, 3, 3], |_| 7).bytes());
    let printed = folder
        .command("isosurface a.nii -o a.svg")
        .output()
        .unwrap();
    let message = String::from_utf8_lossy(&printed.stderr);
    assert!(
        message.contains("constant") && !message.contains("--levels"),
        "{message}"
    );
}

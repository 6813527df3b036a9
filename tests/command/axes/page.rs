//! The aspect, windows, and pages of a given width.

use super::logarithms::power_laws;
use super::{attribute, lattice, vertices};
use crate::support::{Folder, doubles, sampled, scattered};

/// The width and height of an SVG file, in millimetres.
fn page(folder: &Folder, line: &str) -> [f64; 2] {
    folder.run(&format!("{line} -o a.svg"));
    let svg = folder.text("a.svg");
    ["width", "height"].map(|name| {
        attribute(&svg, name)
            .unwrap()
            .trim_end_matches("mm")
            .parse()
            .unwrap()
    })
}

#[test]
fn only_like_units_are_drawn_to_one_scale() {
    let height = |header: &str| {
        let table = lattice(header, &[1.0, 5.0, 21.0], &[1.0, 3.0], |x, _| x);
        page(
            &Folder::new().with("a.csv", table),
            "contour a.csv --columns 1,2,3 --width 100",
        )[1]
    };
    for header in ["x,y,z", "r,z,stress", "offset_m,height [metres],z"] {
        assert!(height(header) < 35.0, "{header}");
    }
    for header in [
        "x_km,y_m,z",
        "lat,height,z",
        "speed,load,z",
        "distance,depth,z",
    ] {
        assert!(height(header) > 60.0, "{header}");
    }
}

#[test]
fn splines_on_unlike_axes_do_not_depend_on_the_size_of_the_units() {
    let line = |scale: f64| {
        let xs = Vec::from_iter((0..12).map(|it| f64::from(it) / 4.0));
        let ys = [0.0, 1.0, 2.0, 3.0].map(|it| it * scale);
        let table = lattice("x_km,y_hPa,z", &xs, &ys, |x, y| (3.0 * x).sin() + y / scale);
        let folder = Folder::new().with("a.csv", table);
        let line = vertices(&folder, "contour a.csv --levels 1.5 --smooth spline");
        Vec::from_iter(line.into_iter().map(|[x, y]| [x, y / scale]))
    };
    assert_eq!(line(1.0), line(1024.0));
}

#[test]
fn a_hull_keeps_one_scale_for_one_unit_unless_its_aspect_is_free() {
    let width_of_b = |header: &str, flags: &str| {
        let table = scattered(header, 12, |u, v| {
            [50.0 * u + 100.0, 2.4 * v + 6.8, 50.0 * u * v + 200.0]
        });
        let [width, _] = page(
            &Folder::new().with("a.csv", table),
            &format!("hull a.csv {flags}"),
        );
        width
    };
    assert!(width_of_b("a_mm,b_mm,c_mm", "") < 80.0);
    assert!(width_of_b("a_mm,b_mm,c_mm", "--aspect free") > 100.0);
    assert!(width_of_b("a_mm,b_kg,c_mm", "") > 100.0);
    assert!(width_of_b("a_mm,b_kg,c_mm", "--aspect true") < 80.0);

    let plane = |header: &str| Folder::new().with("a.csv", format!("{header}\n1,50\n4,60\n2,90\n"));
    assert!(page(&plane("x,y"), "hull a.csv")[0] < 80.0);
    assert!(page(&plane("eruptions,waiting"), "hull a.csv")[0] > 100.0);
}

#[test]
fn a_window_is_drawn_to_its_frame_and_geometry_keeps_to_the_samples_within_it() {
    use epure::formats::raster::Raster;
    use epure::iso::Placement;
    use epure::pen::kurbo::{Shape, Size};
    use epure::pen::{Call, Device, Feature, Recorder};
    use epure::render::map::Scale;
    use epure::{Contouring, Options, Source};

    for (placement, scale) in [
        (Placement::regular([10.0, 10.0], [1.0, 1.0]), Scale::Linear),
        (Placement::regular([10.0, 21.0], [1.0, -1.0]), Scale::Log),
        (
            Placement::geotransform([10.0, 1.0, -0.2, 9.0, 0.2, 1.0]),
            Scale::Linear,
        ),
    ] {
        let is_turned = matches!(
            placement,
            Placement::Affine {
                row_step: [-0.2, _],
                ..
            }
        );
        let raster = Raster::new(sampled(12, |x, y| x + 2.0 * y), 12, 12, placement).unwrap();
        let options = Options::new()
            .with_window([12.5, 16.5], [13.2, 17.7])
            .with_fill(true)
            .with_bare(true);
        let traced =
            Contouring::new(Source::raster("slope", raster), &options.with_yscale(scale)).unwrap();
        let bounds = traced.contours().bounds().unwrap();
        assert!(
            is_turned || bounds == [[13.0, 14.0], [16.0, 17.0]],
            "{bounds:?}"
        );

        let map = traced
            .map()
            .unwrap()
            .with_aspect(epure::render::map::Aspect::Free);
        let mut pen =
            Recorder::new(Device::new(Size::new(50.0, 50.0), 0.01).with_features(Feature::ALL));
        map.draw(&mut pen).unwrap();
        for corner in [(1.1, 1.1), (48.9, 1.1), (1.1, 48.9), (48.9, 48.9)] {
            let covers =
                |call: &Call| matches!(call, Call::Fill(path, _) if path.contains(corner.into()));
            assert!(pen.calls().iter().any(covers), "{corner:?}");
        }
    }
}

#[test]
fn a_width_gives_the_page_of_every_kind_of_figure() {
    let folder = power_laws().with("a.npy", doubles(&sampled(9, |x, y| x * y)));
    for job in [
        "contour a.npy --fill",
        "trace a.npy",
        "curve x^2+y^2=50",
        "hull points.csv --aspect free",
    ] {
        let [narrow, wide] =
            [89, 180].map(|width| page(&folder, &format!("{job} --width {width}")));
        assert_eq!([narrow[0], wide[0]], [89.0, 180.0], "{job}");
        assert!(
            (1.8..2.5).contains(&(wide[1] / narrow[1])),
            "{job}: {narrow:?} {wide:?}"
        );
    }
    let tall = folder.run("curve x^2+y^2=1 --extent -1,1,-9,9 --width 89 -o a.svg");
    assert!(
        tall.stderr.contains("mm tall; give --aspect free"),
        "{}",
        tall.stderr
    );
    folder.run("contour a.npy --width 89 -o a.hpgl");
    let size = &folder.summary("replay a.hpgl")["size_mm"][0];
    assert!((83.0..89.0).contains(&size.as_f64().unwrap()), "{size}");
    assert!(
        folder
            .refusal(2, "contour a.npy --width 89 --page a4")
            .contains("--page")
    );
    assert!(
        folder
            .run("contour a.npy --width 89 -o a.tek")
            .stderr
            .contains("--width has no effect")
    );
}

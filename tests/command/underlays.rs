//! Images and shaded relief under the lines.

use epure::pen::kurbo::{Affine, Point, Size};
use epure::pen::{Call, Device, Feature, Image, Recorder};
use epure::{Contouring, Options, Source};

use crate::support::{Folder, doubles, sampled, scattered};

const RED: [u8; 4] = [255, 0, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];

/// A picture whose upper half is red, and whose lower half is blue.
fn flag(side: usize) -> String {
    let [top, bottom] = ["255 0 0\n", "0 0 255\n"].map(|it| it.repeat(side * side / 2));
    format!("P3 {side} {side} 255\n{top}{bottom}")
}

fn hill(x: f64, y: f64) -> f64 {
    8.0 * (-((x - 10.0).powi(2) + (y - 10.0).powi(2)) / 30.0).exp()
}

fn files() -> Folder {
    Folder::new()
        .with("hill.npy", doubles(&sampled(21, hill)))
        .with("flag.ppm", flag(4))
}

/// The images of a map, each with its place.
fn images(source: impl Into<Source>, options: &Options) -> Vec<(Image, Affine)> {
    let device = Device::new(Size::new(60.0, 60.0), 0.1).with_features(Feature::ALL);
    let (mut pen, data) = (
        Recorder::new(device),
        Contouring::new(source, options).unwrap(),
    );
    data.map().unwrap().draw(&mut pen).unwrap();
    let image = |call: &Call| match call {
        Call::Image(image, place) => Some((image.clone(), *place)),
        _ => None,
    };
    pen.calls().iter().filter_map(image).collect()
}

/// The pixel at these shares of the way to the right, and down.
fn pixel(image: &Image, x: f64, y: f64) -> [u8; 4] {
    let (column, row) = (x * image.width() as f64, y * image.height() as f64);
    image.pixels()[row as usize * image.width() + column as usize]
}

#[test]
fn the_light_comes_from_the_top_left_whichever_way_the_axes_run() {
    let path = files();
    let shaded = Options::new().with_hillshade(true).with_fill(true);
    for options in [
        shaded.clone(),
        shaded.clone().with_reverse_x(true),
        shaded.with_reverse_y(true),
    ] {
        let [(relief, _)] = &images(path.path("hill.npy"), &options)[..] else {
            panic!("one image");
        };
        let (lit, dark) = (pixel(relief, 0.37, 0.37), pixel(relief, 0.63, 0.63));
        assert!(
            lit[0] == 255 && lit[3] > 40 && dark[0] == 0 && dark[3] > 100,
            "{lit:?} {dark:?}"
        );
        assert!(
            pixel(relief, 0.01, 0.99)[3] < 4,
            "level ground keeps its colour"
        );
    }
}

#[test]
fn a_picture_keeps_its_colours_and_stays_upright() {
    let folder = files()
        .with("same.ppm", flag(20))
        .with("even.npy", doubles(&sampled(20, hill)));
    for (data, options) in [
        ("flag.ppm", Options::new().with_image(true)),
        (
            "hill.npy",
            Options::new().with_image(folder.path("flag.ppm")),
        ),
        (
            "even.npy",
            Options::new().with_image(folder.path("same.ppm")),
        ),
        (
            "same.ppm",
            Options::new().with_image(folder.path("flag.ppm")),
        ),
    ] {
        let (image, _) = &images(folder.path(data), &options)[0];
        assert_eq!(
            [0.4, 0.6].map(|y| pixel(image, 0.5, y)),
            [RED, BLUE],
            "{data}"
        );
    }
    assert_eq!(
        folder
            .run("contour even.npy --image same.ppm -o a.svg")
            .stderr,
        ""
    );
    let warning = folder
        .run("contour hill.npy --image flag.ppm -o a.svg")
        .stderr;
    assert!(warning.contains("spread over x -0.5 to 20.5"), "{warning}");
}

#[test]
fn a_picture_with_a_world_file_lies_where_that_says() {
    let folder = files().with("flag.wld", "1\n0\n0\n-1\n2.5\n17.5\n");
    let whole = images(folder.path("hill.npy"), &Options::new().with_image(true))[0].1;
    let options = Options::new().with_image(folder.path("flag.ppm"));
    let (image, place) = &images(folder.path("hill.npy"), &options)[0];
    let corner =
        (whole.inverse() * *place * Point::new(0.0, 1.0)).to_vec2() * 21.0 - (0.5, 0.5).into();
    assert!((corner - (2.0, 18.0).into()).length() < 1e-6, "{corner:?}");
    assert_eq!(pixel(image, 0.5, 0.1), RED);

    let folder = folder.with("flag.wld", "1\n0\n0\n-1\n500\n17.5\n");
    let warning = folder
        .run("contour hill.npy --image flag.ppm -o a.svg")
        .stderr;
    assert!(warning.contains("lies off the map"), "{warning}");
}

#[test]
fn the_summary_states_the_stretch_and_the_exaggeration() {
    let folder = files();
    let summary = folder.summary("contour hill.npy --image --hillshade -o a.pdf");
    assert!(
        summary["stretch"][1]
            .as_f64()
            .is_some_and(|it| it > 7.0 && it <= 8.0)
    );
    let raised = folder.summary("contour hill.npy --z-scale 0.01 --hillshade -o a.svg");
    let [plain, raised] = [summary, raised].map(|it| it["exaggeration"].as_f64().unwrap());
    assert_eq!(raised, 100.0 * plain);
}

#[test]
fn plotters_and_tubes_draw_the_same_lines_and_say_what_they_left_out() {
    let folder = files();
    for output in ["a.hpgl", "a.tek", "a.png --theme phosphor --dpi 30"] {
        let name = output.split(' ').next().unwrap();
        folder.run(&format!("contour hill.npy -o {output}"));
        let plain = folder.bytes(name);
        let warning = folder
            .run(&format!("contour hill.npy --image --hillshade -o {output}"))
            .stderr;
        assert!(
            warning.contains(name) && warning.contains("left out"),
            "{warning}"
        );
        assert!(folder.bytes(name) == plain, "{name}");
    }
}

#[test]
fn image_does_not_take_the_input_unnoticed_or_let_it_be_overwritten() {
    let folder = files().with("p.png", "");
    for job in ["contour", "trace"] {
        let message = folder.refusal(2, &format!("{job} --image hill.npy -o a.svg"));
        assert!(
            message.contains("\"hill.npy\" was taken for the file of --image"),
            "{message}"
        );
    }
    assert!(
        folder
            .refusal(1, "contour hill.npy --image lost.png -o a.svg")
            .contains("lost.png")
    );
    folder
        .command("contour hill.npy --image p.png -o p.png")
        .output()
        .unwrap();
    assert_eq!(folder.bytes("p.png"), b"");
}

#[test]
fn bands_that_hide_the_image_are_warned_of() {
    let folder = files();
    let warning = folder
        .run("contour hill.npy --image --fill -o a.svg")
        .stderr;
    assert!(warning.contains("hide the image"), "{warning}");
    let line = "contour hill.npy --image --fill --levels 4 --colormap none,hatch -o a.svg";
    assert_eq!(folder.run(line).stderr, "");
}

#[test]
fn meshes_zones_curves_and_a_single_row_make_images_too() {
    let point = |u: f64, v: f64| [1.0 + 20.0 * u, 1.0 + 20.0 * v, hill(20.0 * u, 20.0 * v)];
    let folder = files()
        .with("strip.pgm", "P2 3 1 9\n1 5 9\n")
        .with("points.csv", scattered("x,y,z", 60, point));
    for line in [
        "contour points.csv --hillshade --xscale log",
        "trace hill.npy --image",
        "contour hill.npy --image points.csv",
        "contour hill.npy --image strip.pgm",
        "curve 'x^2+y^2=9' --image flag.ppm",
    ] {
        folder.run(&format!("{line} --width 50 -o a.svg"));
        assert_eq!(folder.text("a.svg").matches("<image").count(), 1, "{line}");
    }
}

#[test]
fn as_data_an_image_is_a_switch_or_a_path() {
    let load = |text| serde_json::from_str::<Options>(text).unwrap();
    assert_eq!(load(r#"{"image": true}"#), Options::new().with_image(true));
    assert_eq!(
        load(r#"{"image": "a.png"}"#),
        Options::new().with_image("a.png")
    );
    let folder = files();
    assert!(images(folder.path("hill.npy"), &load(r#"{"image": false}"#)).is_empty());
}

/// A TIFF of two rows of two pixels, each as red, green, blue and alpha.
fn tiff(pixels: [[u8; 4]; 4]) -> Vec<u8> {
    let tags = [
        [256, 2],
        [257, 2],
        [258, 8],
        [262, 2],
        [273, 8],
        [277, 4],
        [279, 16],
        [338, 2],
    ];
    let entries = tags
        .into_iter()
        .flat_map(|[tag, value]| [tag, 3, 1, 0, value, 0]);
    let directory = [8]
        .into_iter()
        .chain(entries)
        .chain([0, 0])
        .flat_map(u16::to_le_bytes);
    [
        b"II*\0\x18\0\0\0",
        pixels.as_flattened(),
        &Vec::from_iter(directory),
    ]
    .concat()
}

#[test]
fn a_picture_keeps_its_transparency() {
    let pixels = [RED, [255, 0, 1, 100], [0, 0, 255, 7], BLUE];
    let folder = files().with("veil.tif", tiff(pixels));
    let options = Options::new().with_image(folder.path("veil.tif"));
    let (image, _) = &images(folder.path("hill.npy"), &options)[0];
    let corners = [[0.2, 0.2], [0.8, 0.2], [0.2, 0.8], [0.8, 0.8]];
    assert_eq!(corners.map(|[x, y]| pixel(image, x, y)), pixels);
}

#[test]
fn relief_ends_where_the_bands_do() {
    let options = (Options::new().with_hillshade(true).with_fill(true))
        .with_levels([4.0])
        .with_colormap("none,00aa00");
    let folder = files();
    let (relief, _) = &images(folder.path("hill.npy"), &options)[0];
    assert_eq!(pixel(relief, 0.72, 0.72)[3], 0);
    assert!(pixel(relief, 0.6, 0.6)[3] > 0);
}

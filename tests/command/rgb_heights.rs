//! Heights that are coded as colours.

use crate::support::{Folder, JACKSBORO, sampled};

fn picture(pixels: impl Iterator<Item = [u8; 3]>) -> Vec<u8> {
    (b"P6 61 61 255\n".iter().copied())
        .chain(pixels.flatten())
        .collect()
}

/// One hill, from 500 m to 800 m.
fn hill(coding: &str) -> Folder {
    let height =
        |x: f64, y: f64| 500.0 + 300.0 * (-(x - 30.0).hypot(y - 30.0).powi(2) / 150.0).exp();
    let colour = |z: f64| {
        let code = match coding {
            "terrarium" => (z + 32768.0) * 256.0,
            _ => (z + 10000.0) * 10.0,
        };
        let [_, colour @ ..] = (code.round() as u32).to_be_bytes();
        colour
    };
    Folder::new().with(
        "hill.ppm",
        picture(sampled(61, height).into_iter().map(colour)),
    )
}

#[test]
fn coded_colours_are_heights_in_metres() {
    for coding in ["terrarium", "mapbox"] {
        let (folder, job) = (
            hill(coding),
            format!("contour hill.ppm --rgb-heights {coding}"),
        );
        let summary = folder.summary(&format!("{job} --levels 650"));
        assert_eq!([&summary["min"], &summary["max"]], [500.0, 800.0]);
        assert_eq!([&summary["lines"], &summary["closed"]], [1, 1]);
        assert_eq!(folder.run(&format!("{job} --fill -o map.svg")).stderr, "");
        assert!(folder.text("map.svg").contains("(m)"));
    }
}

#[test]
fn a_picture_that_looks_coded_is_warned_of_by_its_coding() {
    for coding in ["terrarium", "mapbox"] {
        let said = hill(coding).run("contour hill.ppm").stderr;
        assert!(said.contains(&format!("--rgb-heights {coding}")), "{said}");
    }
}

#[test]
fn gradients_and_noise_do_not_look_coded() {
    let noise = |it: u32| {
        (it.wrapping_mul(2_654_435_761) >> 13)
            .wrapping_pow(2)
            .to_le_bytes()
    };
    let colours: [&dyn Fn(u32) -> [u8; 3]; 3] = [
        &|it| [128, (it % 61) as u8, (4 * (it / 61)) as u8],
        &|it| [0, noise(it)[1], noise(it)[2]],
        &|it| [120 + noise(it)[1] % 3, 90 + noise(it)[2] % 3, 60],
    ];
    for colour in colours {
        let folder = Folder::new().with("a.ppm", picture((0..61 * 61).map(colour)));
        assert!(!folder.run("contour a.ppm").stderr.contains("--rgb-heights"));
    }
}

#[test]
fn a_raster_without_colours_is_refused() {
    let line = format!("contour '{JACKSBORO}' --rgb-heights mapbox");
    assert!((Folder::new().refusal(1, &line)).contains("no red, green and blue"));
}

#[test]
fn the_wrong_coding_is_warned_of_and_the_right_one_named() {
    for [right, wrong] in [["terrarium", "mapbox"], ["mapbox", "terrarium"]] {
        let line = format!("contour hill.ppm --rgb-heights {wrong}");
        let said = hill(right).run(&line).stderr;
        assert!(
            said.contains(&format!("try --rgb-heights {right}")),
            "{said}"
        );
    }
}

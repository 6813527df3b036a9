//! PNG, JPEG and Netpbm.

use epure_formats::raster::{Options, Pixels};

use crate::support::*;

fn seen(bytes: impl AsRef<[u8]>, pixels: Pixels) -> Vec<f64> {
    values(&try_read("a", bytes, &Options::new().with_pixels(pixels)).unwrap())
}

#[test]
fn pgm_values_are_not_rescaled() {
    let binary = b"P5 2 1 1000\n\x01\xf4\x00\x0a";
    for bytes in [
        &b"P2\n# a comment\n2 1\n1000\n500 10\n"[..],
        binary,
        b"P5\r\n2 1\r\n1000\r\n\x01\xf4\x00\x0a",
    ] {
        let raster = read("a.pgm", bytes);
        assert_eq!(values(&raster), [500.0, 10.0]);
        assert!(raster.header().is_y_down());
    }
    assert_eq!(values(&read("a.pgm", b"P5\n2 1\n255\n\n ")), [10.0, 32.0]);
}

#[test]
fn in_a_bitmap_one_is_black() {
    for bytes in [&b"P1\n3 2\n100\n0 1 1\n"[..], b"P4\n3 2\n\x80\x60"] {
        assert_eq!(seen(bytes, Pixels::Values), [1.0, 0.0, 0.0, 0.0, 1.0, 1.0]);
        assert_eq!(seen(bytes, Pixels::Brightness)[..2], [0.0, 255.0]);
    }
}

#[test]
fn a_colour_gives_its_luma_its_code_or_a_channel() {
    let ppm = "P3\n2 1\n255\n255 0 0  10 20 30\n";
    assert_eq!(seen(ppm, Pixels::Values), [76.0, 18.0]);
    assert_eq!(
        seen(ppm, Pixels::Colors),
        [0xff_0000, 0x0a_141e].map(f64::from)
    );
    assert_eq!(
        values(&try_read("a", ppm, &Options::new().with_band(2)).unwrap()),
        [0.0, 30.0]
    );
    assert_eq!(
        seen("P2\n1 1\n15\n15\n", Pixels::Colors),
        [f64::from(0xff_ffff)]
    );
}

#[test]
fn the_classes_of_a_colour_picture_are_their_own_colours() {
    let classes = Options::new().with_pixels(Pixels::Classes);
    let colours = try_read("a", "P3 1 1 255\n10 20 30", &classes).unwrap();
    assert!(colours.header().has_color_values());
    assert_eq!(
        colours.header().class_color(values(&colours)[0]),
        Some([10, 20, 30])
    );
    let grey = try_read("a", "P2 1 1 255\n10", &classes).unwrap();
    assert_eq!(grey.header().class_color(10.0), None);
}

#[test]
fn a_world_file_places_an_image() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.pgm"), "P2 2 2 9\n1 2 3 4").unwrap();
    let input = epure_formats::Input::open(folder.path().join("a.pgm")).unwrap();
    let with_world = |text: &str| {
        std::fs::write(folder.path().join("a.wld"), text).unwrap();
        epure_formats::raster::Raster::read(&input, &Options::new())
    };
    let raster = with_world("2,5\r\n1\r\n0\r\n-2,5\r\n100\r\n200\r\n").unwrap();
    assert_eq!(ends(&raster), [[100.0, 200.0], [102.5, 198.5]]);
    assert!(!raster.header().is_y_down());
    assert_says(with_world("1\n2\n").unwrap_err(), &[".wld", "six numbers"]);
}

#[cfg(feature = "images")]
mod png {
    use super::*;
    use crate::samples::png;

    #[test]
    fn sixteen_bits_are_kept_and_a_transparent_grey_is_missing() {
        let bytes = png(
            [2, 1],
            [16, 0],
            &[("tRNS", &[0, 7])],
            &[&[0x12, 0x34, 0, 7]],
        );
        assert_eq!(seen(bytes, Pixels::Values), [f64::from(0x1234), GAP]);
    }

    #[test]
    fn a_palette_gives_classes_colours_or_luma() {
        let chunks = [
            ("PLTE", &[9, 9, 9, 255, 0, 0, 0, 0, 255][..]),
            ("tRNS", &[0]),
        ];
        let bytes = png([3, 1], [2, 3], &chunks, &[&[0b1001_0000]]);
        assert_eq!(seen(&bytes, Pixels::Classes), [2.0, 1.0, GAP]);
        assert_eq!(
            seen(&bytes, Pixels::Colors),
            [255.0, f64::from(0xff_0000), GAP]
        );
        assert_eq!(seen(&bytes, Pixels::Values), [29.0, 76.0, GAP]);
        assert_eq!(seen(&bytes, Pixels::Brightness), [29.0, 76.0, 255.0]);
    }

    #[test]
    fn a_logo_stands_out_from_its_transparent_ground() {
        let logo = |grey| png([3, 1], [8, 4], &[], &[&[grey, 255, grey, 51, grey, 0]]);
        assert_eq!(seen(logo(0), Pixels::Brightness), [0.0, 204.0, 255.0]);
        assert_eq!(seen(logo(255), Pixels::Brightness), [255.0, 51.0, 0.0]);
    }
}

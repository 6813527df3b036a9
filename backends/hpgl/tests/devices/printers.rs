//! HP-GL/2 among a printer's PCL.

use crate::{lines, read, skipped};

#[test]
fn the_picture_frame_sets_the_scaling_points() {
    let corner = |pcl: &str| lines(format!("\x1bE{pcl}\x1b%0BIN;SC0,1,0,1;PU0,0;PD1,1;"))[0][1];
    assert_eq!(corner("\x1b*c3600x3600Y\x1b*c0T"), [5080, 5080]);
    assert_eq!(corner("\x1b*c720X\x1b*c1440Y"), [1016, 2032]);
    assert_eq!(corner("\x1b*c720x720y2.5k5L"), [2540, 5080]);
    assert_eq!(corner("\x1b&l2A"), [8128, 10160]);
    assert_eq!(corner("\x1b*c720X\x1b&l1O"), [10770, 7620]);
    assert_eq!(corner("\x1b*c720X\x1b%0B\x1bE"), corner(""));
}

#[test]
fn scaling_outlasts_a_visit_to_pcl() {
    let plot = |visit| read(format!("\x1b*c720x720Y\x1b%0BSC0,1,0,1;{visit}PD1,1;"));
    assert_eq!(plot("\x1b%0A\x1b%1B"), plot(""));
}

#[test]
fn a_printers_text_is_skipped() {
    for text in [
        "BOLD TITLE: ALBUM 3",
        "PAGE 1",
        "in 10,5 s",
        "PD",
        "1. LB Ålesund",
    ] {
        for reset in ["\x1bE", "\x1b%-12345X@PJL ENTER LANGUAGE=PCL\n"] {
            let plot = format!("{reset}{text}\r\n\x1b(s3B{text}!\r\n\x1b%0BPD9,9;");
            assert_eq!(read(&plot), read("PD9,9;"), "{text}");
            assert!(skipped(&plot).starts_with("PCL text"), "{text}");
        }
    }
}

#[test]
fn plain_hpgl_may_follow_a_reset() {
    for plot in [
        "IN;PD9,9;",
        "\r\n;in;pd9,9",
        "IN\nSP1\nPD9,9\n",
        "Title\nIN;PD9,9",
        "0,40;PD9,9;",
    ] {
        assert_eq!(read(format!("\x1bE{plot}")), read("PD9,9;"), "{plot}");
    }
}

#[test]
fn no_pixel_is_obeyed() {
    for data in [
        "\x1b*b4V\x0c\x1bE\x0c\x1b*b1W\x0c",
        "\x1b*b2m1v\x0c1v\x0c1W\x0c",
        "\x1b&p2X\x0c\x0c",
        "\x1b&k5W",
    ] {
        let plot = format!("\x1bE\x1b%0BPD9,9;\x1b%0A{data}\x1b%0BPD9,0;");
        assert_eq!(read(plot), read("PD9,9;LT;PD9,0;"), "{data:?}");
    }
}

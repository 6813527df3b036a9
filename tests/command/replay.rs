//! `epure replay`.

use serde_json::json;

use crate::support::{Folder, JACKSBORO};

/// A triangle of 100 by 50 mm, far from the origin.
const TRIANGLE: &str = "IN;SP1;PW0;PU-30000,20000;PD-26000,20000,-26000,22000,-30000,20000;";
const TWO_SCREENS: &[u8] = b"\x1b\x0c\x1d&h#D8k?_\x1fone\x1b\x0c\x1d&h#DT\x1ftwo";

fn triangle() -> Folder {
    Folder::new().with("in.plt", TRIANGLE)
}

#[test]
fn a_plot_keeps_its_true_size_where_no_page_is_given() {
    let folder = triangle();
    let summary = folder.summary("replay in.plt -o out.svg");
    assert_eq!(
        (&summary["language"], &summary["size_mm"]),
        (&json!("hpgl"), &json!([100.0, 50.0]))
    );
    let svg = folder.text("out.svg");
    assert!(
        svg.contains(r#"width="110mm""#) && svg.contains(r#"height="60mm""#),
        "{svg}"
    );
}

#[test]
fn a_plot_fills_the_middle_of_a_devices_page() {
    let folder = triangle();
    folder.run("replay in.plt -o out.hpgl --plotter 7470a --no-sort");
    assert!(
        folder
            .text("out.hpgl")
            .contains("PU0,1100;\nPD10900,1100,10900,6550,0,1100;")
    );
}

#[test]
fn a_plot_can_be_scaled_and_turned_but_is_never_cut() {
    let folder = triangle();
    folder.run("replay in.plt -o out.hpgl --plotter 7470a --no-sort --scale 1 --rotate 90");
    assert!(
        folder
            .text("out.hpgl")
            .contains("PU6450,1825;\nPD6450,5825,4450,5825,6450,1825;")
    );
    assert!(
        folder
            .refusal(1, "replay in.plt -o big.hpgl --scale 3")
            .contains("--scale")
    );
}

#[test]
fn a_plot_that_was_turned_to_suit_its_paper_stands_upright() {
    let folder = triangle().with("turned.plt", TRIANGLE.replace("IN;", "IN;RO90;"));
    folder.run("replay in.plt -o plain.hpgl --plotter 7470a --no-sort");
    folder.run("replay turned.plt -o turned.hpgl --plotter 7470a --no-sort");
    assert_eq!(folder.text("plain.hpgl"), folder.text("turned.hpgl"));
}

#[test]
fn pages_go_to_one_pdf_or_to_numbered_files() {
    let folder = Folder::new().with("log", TWO_SCREENS);
    let summary = folder.summary("replay log -o all.pdf -o each.svg");
    assert_eq!(
        (&summary["language"], &summary["pages"]),
        (&json!("tek"), &json!(2))
    );
    assert_eq!(
        folder.names(),
        ["all.pdf", "each-1.svg", "each-2.svg", "log"]
    );
    assert!(
        folder.text("each-2.svg").contains(">two<") && !folder.text("each-2.svg").contains(">one<")
    );
}

#[test]
fn unknown_instructions_are_named_in_a_warning() {
    let folder = Folder::new().with("in.plt", format!("{TRIANGLE}ZZ;QQ1;ZZ;"));
    assert!(
        folder
            .run("replay in.plt")
            .stderr
            .contains("QQ (1), ZZ (2)")
    );
    assert_eq!(
        folder.summary("replay in.plt")["skipped"],
        json!({"QQ": 1, "ZZ": 2})
    );
}

#[test]
fn gzip_is_undone() {
    let header = b"\x1f\x8b\x08\0\0\0\0\0\0\xff\x01\x09\0\xf6\xff";
    let folder = Folder::new().with(
        "in.gz",
        [
            &header[..],
            b"PD40,800;",
            b"\x2f\x37\x52\x1a\x09\x00\x00\x00",
        ]
        .concat(),
    );
    assert_eq!(folder.summary("replay in.gz")["language"], "hpgl");
}

#[test]
fn what_is_no_plot_is_refused() {
    let folder = Folder::new()
        .with("empty.plt", "")
        .with("notes", "x,y\n1,2\n")
        .with("idle.plt", "IN;PU5,5;");
    assert!(
        folder
            .refusal(1, "replay empty.plt -o out.pdf")
            .contains("empty.plt: the file is empty")
    );
    assert!(
        folder
            .refusal(1, "replay notes -o out.pdf")
            .contains("--as")
    );
    assert!(
        folder
            .refusal(1, &format!("replay '{JACKSBORO}' -o out.pdf"))
            .contains("neither")
    );
    assert!(
        folder
            .refusal(1, "replay idle.plt -o out.pdf")
            .contains("draws nothing")
    );
    assert_eq!(folder.summary("replay notes --as tek")["pages"], 1);
}

#[test]
fn a_plot_past_a_limit_is_refused() {
    let folder = Folder::new().with("in.plt", "IN;FT3,1;RA9000000,9000000;");
    assert!(
        folder
            .refusal(1, "replay in.plt -o out.pdf")
            .contains("hatch lines")
    );
}

#[test]
fn text_that_spells_instructions_by_chance_is_refused() {
    let prose = "The plug-in; it updates a pdf. Quick brown foxes jump over the lazy dog, while \
                 sixty zebras vex my grumpy wizard and five boxing judges quietly watch.";
    let folder = Folder::new().with("notes.txt", prose);
    assert!(folder.refusal(1, "replay notes.txt").contains("neither"));
    folder.run("replay notes.txt --as hpgl");
}

#[test]
fn a_plot_saved_as_utf_16_is_recognised() {
    let text = format!("\u{feff}{TRIANGLE}");
    let bytes: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let summary = Folder::new().with("log", bytes).summary("replay log");
    assert_eq!(summary["size_mm"], json!([100.0, 50.0]));
}

#[test]
fn messages_name_a_stray_point_a_missing_pen_and_too_large_a_scale() {
    let folder = triangle()
        .with("stray.plt", format!("{TRIANGLE}PD99999999,0;"))
        .with("bare.plt", TRIANGLE.replace("SP1", "SP0"));
    assert!(
        folder
            .run("replay stray.plt")
            .stderr
            .contains("stray coordinate")
    );
    assert!(folder.refusal(1, "replay bare.plt").contains("SP0"));
    assert!(
        folder
            .refusal(1, "replay in.plt -o out.svg --scale 100")
            .contains("--scale")
    );
}

#[test]
fn a_stream_that_pads_its_erase_is_recognised() {
    let stream = [&b"\x1b\x0c"[..], &[0x16; 960], b"\x1d&h#D8k?_\x1f"].concat();
    let summary = Folder::new().with("log", stream).summary("replay log");
    assert_eq!(summary["language"], "tek");
}

#[test]
fn dots_share_a_path_but_stay_on_their_own_page() {
    let page = [&b"\x1b\x0c\x1c&h#"[..], &b"DT".repeat(100)].concat();
    let folder = Folder::new().with("dots.tek", page.repeat(2));
    folder.run("replay dots.tek -o out.svg");
    assert_eq!(folder.text("out-1.svg").matches("<path").count(), 1);
    assert_eq!(folder.text("out-1.svg"), folder.text("out-2.svg"));
}

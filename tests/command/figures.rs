//! The flags that shape a map.

use crate::support::Folder;

fn slope() -> Folder {
    Folder::new().with(
        "slope.csv",
        "-30,-10,10,30\n-20,0,20,40\n-10,10,30,50\n0,20,40,60\n",
    )
}

/// The contents of the text elements of an SVG file.
fn texts(svg: &str) -> Vec<&str> {
    let before_ends = svg
        .split_terminator("</text>")
        .filter(|part| part.contains("<text"));
    before_ends
        .filter_map(|part| Some(part.rsplit_once('>')?.1.trim()))
        .collect()
}

#[test]
fn a_title_of_markup_and_control_codes_stays_text_on_every_device() {
    const HOSTILE: &str = "</text><b>&\"\u{3}\u{1b};PD Température Изолинии −5 µm²";
    let folder = slope();
    let draw = |stem: &str, title: &str| {
        let outputs = ["svg", "pdf", "png", "hpgl", "tek"].map(|kind| format!("-o {stem}.{kind}"));
        let flags = format!("--page 180x60 --title '{title}' {}", outputs.join(" "));
        folder.run(&format!("contour slope.csv {flags}"));
    };
    draw("hostile", HOSTILE);
    draw("tame", &HOSTILE.replace(['\u{3}', '\u{1b}'], "\u{1}"));
    draw("short", "Température");

    let svg = folder.text("hostile.svg");
    assert!(!svg.contains(['\u{3}', '\u{1b}']) && !svg.contains("<b>"));
    let is_title =
        |text: &&str| text.starts_with("&lt;/text&gt;") && text.ends_with("Изолинии −5 µm²");
    assert!(texts(&svg).iter().any(is_title));
    for kind in ["png", "hpgl", "tek"] {
        let [hostile, tame, short] =
            ["hostile", "tame", "short"].map(|stem| folder.bytes(&format!("{stem}.{kind}")));
        // Which control codes the title holds makes no difference, but its text does.
        assert!(hostile == tame && hostile != short, "{kind}");
    }
    assert!(
        !folder
            .bytes("hostile.pdf")
            .windows(5)
            .any(|bytes| bytes == b"\x03\x1b;PD")
    );
}

#[test]
fn labels_and_the_scale_bar_follow_their_flags() {
    let folder = slope();
    folder.run("contour slope.csv --interval 20 -o plain.svg");
    folder.run(
        "contour slope.csv --interval 20 --fill --no-labels --scale-bar -o named.svg \
         --title '-A slope' --xlabel East --ylabel North --zlabel 'Height (m)'",
    );
    let (plain, named) = (folder.text("plain.svg"), folder.text("named.svg"));
    assert!(texts(&plain).contains(&"−20") && texts(&plain).contains(&"Contour interval 20"));
    assert!(plain.contains("Labels") && !named.contains("Labels") && named.contains("Scale bar"));
    for text in ["-A slope", "East", "North", "Height (m)"] {
        assert!(texts(&named).contains(&text), "{text}");
    }
}

#[test]
fn a_bare_map_has_no_text() {
    let folder = slope();
    folder.run("contour slope.csv --fill --bare --colormap 102030 -o map.svg");
    let svg = folder.text("map.svg");
    assert!(texts(&svg).is_empty() && svg.contains("#102030"));
}

#[test]
fn an_unknown_colour_map_is_refused_with_the_known_ones() {
    let message = slope().refusal(2, "contour slope.csv --colormap rainbow -o map.svg");
    assert!(message.contains("rainbow") && message.contains("viridis"));
}

#[test]
fn a_page_too_small_for_its_text_is_refused() {
    let message = slope().refusal(
        1,
        "contour slope.csv --page 10x10 --title 'A long title' --fill -o map.svg",
    );
    assert!(message.contains("larger page"));
}

//! Fonts by name and by file, and mathematics, from the command to the page.

mod files;
// Only there does a variable say where the fonts are.
#[cfg(target_os = "linux")]
mod installed;

use dejavu::{sans, sans_mono, serif};
use epure::pen::font::{Face, Font, Lettering, measure, outline};
use epure::pen::kurbo::Shape;
use epure::pen::{Color, TextStyle};
use epure::{Format, Job, Options, Source};

use crate::support::Folder;

const CIRCLE: &str = "curve x^2+y^2=1 --extent -2,2,-2,2";
const CLOUD: &str = "x,y,$z_1$\n0,0,0\n4,1,0\n1,5,1\n2,2,4\n";
const STYLE: TextStyle = TextStyle::new(Color::BLACK, 10.0);

fn font(bytes: impl Into<Vec<u8>>) -> Font {
    Font::new(Face::new(bytes.into(), 0).unwrap())
}

/// The names of the subsets in a PDF file.
fn embedded(folder: &Folder, name: &str) -> Vec<String> {
    let file = String::from_utf8_lossy(&folder.bytes(name)).into_owned();
    let name = |rest: &str| {
        let name = rest.split_once('+').unwrap().1;
        name.split(['/', ' ', '>']).next().unwrap().to_owned()
    };
    let mut names = Vec::from_iter(file.split("/FontName").skip(1).map(name));
    assert_eq!(file.matches("/FontFile").count(), names.len());
    assert_eq!(file.matches("/ToUnicode").count(), names.len());
    names.sort();
    names
}

/// The characters of an SVG file's text, without their markup.
fn words(svg: &str) -> String {
    let after_styles = svg.split_once("</style>").unwrap().1;
    let contents = after_styles.split('<').filter_map(|it| it.split_once('>'));
    contents.map(|it| it.1.trim_matches('\n')).collect()
}

#[test]
fn a_font_file_is_drawn_and_embedded_as_a_subset_by_every_job() {
    let folder = Folder::new().with("serif.ttf", serif::regular());
    let folder = folder
        .with("cloud.csv", CLOUD)
        .with("grid.csv", "1,2\n2,1\n");
    let folder = folder.with("plot.hpgl", "IN;SP1;PU0,0;LBA label\x03PD900,900;");
    let jobs = [
        CIRCLE,
        "contour grid.csv",
        "trace grid.csv",
        "hull cloud.csv",
        "replay plot.hpgl",
    ];
    for job in jobs {
        folder.run(&format!("{job} --dpi 60 -o plain.png"));
        let line = format!("{job} --font serif.ttf --dpi 60 -o a.pdf -o a.svg -o a.png");
        assert_eq!(folder.summary(&line)["font"], "DejaVu Serif");
        assert_eq!(embedded(&folder, "a.pdf"), ["DejaVuSerif"], "{job}");
        assert!((folder.text("a.svg")).contains("@font-face { font-family: 'DejaVu Serif'"));
        assert!(folder.bytes("a.pdf").len() < 30_000 && folder.bytes("a.svg").len() < 50_000);
        assert_ne!(folder.bytes("a.png"), folder.bytes("plain.png"));
    }
}

#[test]
fn cff_outlines_are_embedded_as_opentype_and_the_built_in_font_fills_the_gaps() {
    let folder = Folder::new().with("blocks.otf", files::cff());
    let run = folder.run(&format!(
        "{CIRCLE} --font blocks.otf -o a.pdf -o a.svg -o a.png"
    ));
    assert_eq!(run.stderr, "");
    assert!(folder.bytes("a.pdf").starts_with(b"%PDF-1.6"));
    assert_eq!(
        embedded(&folder, "a.pdf"),
        ["Blocks", "DejaVuSansCondensed"]
    );
    assert!(folder.text("a.svg").contains("data:font/otf;base64,T1RUT"));
}

#[test]
fn bold_and_italic_come_from_the_same_collection_or_folder() {
    let pair = files::collection([serif::regular(), sans_mono::regular()]);
    let folder = Folder::new()
        .with("pair.ttc", pair)
        .with("i.ttf", serif::italic());
    let fonts = |name: &str| {
        folder.run(&format!("{CIRCLE} --title $x$ --font {name} -o a.pdf"));
        embedded(&folder, "a.pdf")
    };
    assert_eq!(fonts("pair.ttc"), ["DejaVuSerif", "DejaVuSerif-Italic"]);
    assert_eq!(fonts("pair.ttc:2"), ["DejaVuSansMono"]);
    assert_eq!(fonts("'pair.ttc:dejavu sans mono'"), ["DejaVuSansMono"]);
    let message = folder.refusal(2, &format!("{CIRCLE} --font pair.ttc:3 -o b.pdf"));
    assert!(message.contains("DejaVuSerif, DejaVuSansMono"), "{message}");
}

#[test]
fn a_file_that_cannot_serve_is_refused_with_the_reason() {
    let serif = serif::regular();
    for (bytes, reason) in [
        (b"x,y\n1,2\n".to_vec(), "not a TrueType or OpenType font"),
        (b"wOF2 and so on".to_vec(), "WOFF"),
        (serif[..serif.len() - 5000].to_vec(), "cut short"),
        (files::without(serif, &[b"glyf"]), "outlines"),
        (files::without(serif, &[b"cmap"]), "Unicode"),
        (files::licensed(serif, 2), "forbids embedding"),
        (files::licensed(serif, 0x100), "forbids embedding a subset"),
        (files::licensed(serif, 0x200), "only bitmaps"),
    ] {
        let folder = Folder::new().with("f.ttf", bytes);
        let message = folder.refusal(1, &format!("{CIRCLE} --font f.ttf -o a.pdf -o a.csv"));
        assert!(message.contains(reason), "{message}");
    }
    let folder = Folder::new().with("f.ttf", files::licensed(serif, 2));
    folder.run(&format!("{CIRCLE} --font f.ttf -o a.png"));
    let message = folder.refusal(1, &format!("{CIRCLE} --font absent.otf -o a.svg"));
    assert!(message.contains("absent.otf"), "{message}");
}

#[test]
fn a_job_takes_the_bytes_of_a_font() {
    let report = Job::curve("x^2+y^2=1")
        .with_options(Options::new().with_font("mine"))
        .with_file("mine", Source::bytes("mine", serif::regular()))
        .with_output(Format::Svg)
        .run();
    assert_eq!(
        report.unwrap().summary().field("font").unwrap(),
        "DejaVu Serif"
    );
}

#[test]
fn pairs_are_kerned_from_either_table() {
    let kerning = |dropped: &[&[u8; 4]]| {
        let font = font(files::without(sans::regular(), dropped));
        let width = |text| font.measure(text, &STYLE).width();
        width("AV") - width("A") - width("V")
    };
    // DejaVu Sans has -131 of 2048 units in both.
    for dropped in [&[][..], &[b"kern"], &[b"GPOS"]] {
        assert!((kerning(dropped) + 1310.0 / 2048.0).abs() < 1e-9);
    }
    assert!(kerning(&[b"GPOS", b"kern"]).abs() < 1e-9);

    let folder = Folder::new().with("sans.ttf", sans::regular());
    folder.run(&format!("{CIRCLE} --title AV --font sans.ttf -o a.svg"));
    let svg = folder.text("a.svg");
    let title = svg.lines().find(|line| line.ends_with(">AV</text>"));
    assert!(title.unwrap().contains(r#"dx="0 -0.2"#), "{title:?}");
}

#[test]
fn the_pens_measure_as_the_built_in_font_does() {
    let text = "AV To 10⁻³";
    for format in [Format::Pdf, Format::Svg, Format::Png] {
        let pen = epure::open_pen(format, Vec::new(), (50.0, 50.0), &Options::new()).unwrap();
        assert_eq!(pen.measure(text, &STYLE).unwrap(), measure(text, &STYLE));
    }
    let ink = outline(text, &STYLE).bounding_box();
    assert!((ink.x1 - measure(text, &STYLE).ink().unwrap().x1).abs() < 0.01);
}

#[test]
fn a_variable_font_is_taken_at_its_regular_weight() {
    let folder = Folder::new().with("v.ttf", files::variable(sans_mono::regular()));
    let regular = epure::find_font(folder.path("v.ttf")).unwrap();
    let [regular, thin] = [regular, font(sans_mono::regular())].map(|font| {
        assert_eq!(font.regular().family(), "DejaVu Sans Mono");
        font.measure(" ", &STYLE).width()
    });
    assert!(
        (regular - thin - 300.0 / 2048.0).abs() < 1e-9,
        "{regular} {thin}"
    );
    folder.run(&format!("{CIRCLE} --font v.ttf -o a.pdf -o a.svg"));
}

#[test]
fn a_face_without_superscripts_raises_its_own_digits() {
    let mut lettering = Lettering::default();
    lettering.set_font(font(files::cff()));
    for size in [10.0, 2.0] {
        let runs = lettering.set("10⁺³ 1₂", &STYLE.with_size(size));
        assert!(runs.iter().all(|run| run.face().family() == "Blocks"));
        assert_eq!(String::from_iter(runs[1].characters().map(|it| it.0)), "+3");
        assert_eq!(runs[1].meaning(), "⁺³");
        assert!(runs[1].origin().y > 0.0 && runs[3].origin().y < 0.0);
        assert!((TextStyle::LEAST_SIZE..size).contains(&runs[1].size()));
    }
    let folder = Folder::new().with("blocks.otf", files::cff());
    folder.run(&format!("{CIRCLE} --title 10⁺³ --font blocks.otf -o a.svg"));
    assert!(folder.text("a.svg").contains(r#"aria-label="10⁺³""#));
}

#[test]
fn a_character_that_no_font_has_is_named_once() {
    let folder = Folder::new().with("serif.ttf", serif::regular());
    for (flags, font) in [
        ("-o a.pdf -o a.svg -o a.png", "DejaVu Sans Condensed"),
        ("-o a.pdf --font serif.ttf", "DejaVu Serif"),
        ("-o a.hpgl -o a.tek", "stroke font"),
    ] {
        let said = folder
            .run(&format!("{CIRCLE} --title \u{10fff0}a\u{10fff0} {flags}"))
            .stderr;
        assert!(
            said.contains(font) && said.matches("(U+10FFF0)").count() == 1,
            "{said}"
        );
        let title = r"'Ж é $\nabla\hat\phi$ 10⁻³'";
        assert_eq!(
            folder
                .run(&format!("{CIRCLE} --title {title} {flags}"))
                .stderr,
            ""
        );
    }
}

#[test]
fn the_users_text_has_mathematics_and_a_files_does_not() {
    let folder = Folder::new().with("cloud.csv", CLOUD);
    let labels = r"--title 'CO$_2$ at $5 to $10' --xlabel $\alpha$ --ylabel $\beta$";
    for job in ["hull cloud.csv", "contour cloud.csv --fill"] {
        folder.run(&format!("{job} {labels} -o a.svg"));
        let svg = folder.text("a.svg");
        assert!(svg.contains("<title>CO₂ at $5 to $10</title>"));
        for expected in ["CO2 at $5 to $10", "α", "β", "$z"] {
            assert!(words(&svg).contains(expected), "{job}: {expected}");
        }
        folder.run(&format!(r"{job} --zlabel $\gamma$ -o a.svg"));
        assert!(words(&folder.text("a.svg")).contains('γ'));
    }
}

#[test]
fn an_unknown_command_is_pointed_at_before_anything_is_written() {
    for flag in ["--title", "--xlabel", "--ylabel", "--zlabel"] {
        let line = format!(r"{CIRCLE} {flag} 'Mass $\Omgea_m$' -o a.csv -o a.pdf");
        let message = Folder::new().refusal(2, &line);
        assert!(message.contains(flag), "{message}");
        assert!(
            message.contains("  Mass $\\Omgea_m$\n        ^^^^^^"),
            "{message}"
        );
    }
}

#[test]
fn mathematics_that_stays_text_by_the_rule_is_warned_of() {
    let said = |title| {
        Folder::new()
            .run(&format!("{CIRCLE} --title '{title}' -o a.svg"))
            .stderr
    };
    for title in [r"$\sim$5 km", r"$ \alpha$", r"CO$_2"] {
        assert!(said(title).contains("--title"), "{title}");
    }
    assert_eq!(said("$5 to $10 for a_b, or $x^2$"), "");
}

#[test]
fn a_script_that_needs_shaping_is_warned_of() {
    let said = Folder::new()
        .run(&format!("{CIRCLE} --xlabel عمق -o a.svg"))
        .stderr;
    assert!(said.contains("--xlabel is set letter by letter"), "{said}");
}

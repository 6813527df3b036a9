//! Fonts that are found among those installed.

use dejavu::{sans, serif};

use super::{CIRCLE, embedded, files};
use crate::support::Folder;

/// Draws `a.pdf` where only these `fonts` are installed. Tells whether it could, and what it said.
fn draw(folder: &Folder, fonts: &Folder, flags: &str) -> (bool, String) {
    let list = format!(
        "<fontconfig><dir>{}</dir></fontconfig>",
        fonts.path("").display()
    );
    std::fs::write(folder.path("fonts.conf"), list).unwrap();
    let mut command = folder.command(&format!("{CIRCLE} -o a.pdf {flags}"));
    command.env("FONTCONFIG_FILE", folder.path("fonts.conf"));
    let done = command.output().unwrap();
    let said = String::from_utf8([done.stdout, done.stderr].concat()).unwrap();
    (done.status.success(), said)
}

#[test]
fn installed_families_are_found_by_name_and_only_when_asked_for() {
    let installed = Folder::new()
        .with("a.ttf", serif::bold())
        .with("b.ttf", serif::regular())
        .with("c.ttf", files::renamed(sans::regular(), "Arimo"))
        .with(
            "d.ttf",
            files::renamed(sans::regular(), "DejaVu Sans Condensed"),
        );
    let folder = Folder::new();
    let run = |fonts: &Folder, flags: &str| draw(&folder, fonts, flags);
    for (name, face) in [
        ("'dejavu serif'", "DejaVuSerif"),
        ("'DejaVu Serif Bold'", "DejaVuSerif-Bold"),
        ("Helvetica", "Arimo"),
    ] {
        assert!(run(&installed, &format!("--font {name}")).0);
        assert_eq!(embedded(&folder, "a.pdf")[0], face);
    }
    assert!(
        run(&installed, "--font arial")
            .1
            .contains("Arimo, for Arial")
    );
    for (name, hint) in [
        ("'Dejavu Serf'", "names: DejaVu Serif"),
        ("Arail", "names: Arial"),
        ("Times", "Liberation Serif"),
    ] {
        let (succeeded, said) = run(&installed, &format!("--font {name}"));
        assert!(!succeeded && said.contains(hint), "{said}");
    }
    let [with, without] = [&installed, &Folder::new()].map(|fonts| {
        assert!(run(fonts, "").0);
        folder.bytes("a.pdf")
    });
    assert_eq!(with, without);
}

#[test]
fn a_named_font_calls_on_installed_ones_for_what_the_built_in_one_lacks_too() {
    // Only the serif faces of DejaVu have this letter.
    const TITLE: &str = "--title '\u{1d434} Ж'";
    let face = |family| files::renamed(serif::italic(), family);
    let installed = Folder::new()
        .with("a.ttf", files::licensed(&face("Closed"), 2))
        .with("b.ttf", face("Last Resort"))
        .with("c.ttf", face("Other Serif"))
        .with("d.ttf", face("Spare"));
    let folder = Folder::new().with("blocks.otf", files::cff());
    let flags = format!("{TITLE} --font blocks.otf");
    let (_, said) = draw(&folder, &installed, &flags);
    assert!(
        said.contains("some characters from Spare") && !said.contains("warning"),
        "{said}"
    );
    assert_eq!(
        embedded(&folder, "a.pdf"),
        ["Blocks", "DejaVuSansCondensed", "Spare"]
    );
    for (fonts, flags) in [(&installed, TITLE), (&Folder::new(), &flags)] {
        assert!(draw(&folder, fonts, flags).1.contains("U+1D434"));
    }
}

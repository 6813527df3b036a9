//! Tables saved in many ways give the result of the clean file, or a message that names the cause.

mod cells;
mod damage;
mod dates;
mod elements;
mod matrices;
mod names;
mod points;
#[path = "../common/remedy.rs"]
mod remedy;
mod shapes;
mod triangles;
#[cfg(feature = "xlsx")]
mod workbooks;

use epure_formats::table::{Options, Samples, Table};
use epure_formats::{Error, Input, raster};

fn read_with(bytes: impl AsRef<[u8]>, options: &Options) -> Result<Table, Error> {
    Table::read(&Input::from_bytes("t.csv", bytes.as_ref())?, options)
}

fn read(bytes: impl AsRef<[u8]>) -> Result<Table, Error> {
    read_with(bytes, &Options::new())
}

fn samples(bytes: impl AsRef<[u8]>) -> Result<Samples, Error> {
    read(bytes)?.samples(&raster::Options::new())
}

fn kinds(notes: &[epure_formats::note::Note]) -> Vec<&'static str> {
    notes.iter().map(|note| note.kind()).collect()
}

#[track_caller]
fn assert_mentions(message: impl ToString, parts: &[&str]) {
    let message = message.to_string();
    for part in parts {
        assert!(message.contains(part), "no `{part}` in: {message}");
    }
}

/// A comma-separated table as other programs and people would save it, each way with its name.
fn resaved(clean: &str) -> Vec<(&'static str, Vec<u8>)> {
    let each_line = |change: &dyn Fn(&str) -> String| {
        clean
            .lines()
            .map(|line| change(line) + "\n")
            .collect::<String>()
    };
    let quoted = each_line(&|line| format!("\"{}\"", line.replace(',', "\",\"")));
    let with_commas = |separator| clean.replace(',', separator).replace('.', ",");
    let (top, last) = clean.trim_end().rsplit_once('\n').unwrap();
    let texts = [
        ("semicolons", clean.replace(',', ";")),
        ("tabs", clean.replace(',', "\t")),
        ("bars", clean.replace(',', " | ")),
        (
            "spaces",
            each_line(&|line| format!("  {} ", line.replace(',', "   "))),
        ),
        ("space after commas", clean.replace(',', ", ")),
        ("decimal commas and semicolons", with_commas(";")),
        ("decimal commas and tabs", with_commas("\t")),
        ("decimal commas and spaces", with_commas(" ")),
        ("decimal commas in quotes", quoted.replace('.', ",")),
        ("quotes", quoted),
        ("byte-order mark", format!("\u{feff}{clean}")),
        ("CR LF", clean.replace('\n', "\r\n")),
        ("CR", clean.replace('\n', "\r")),
        ("no last line end", clean.trim_end().to_owned()),
        ("title", format!("Survey of 2024, sheet 3\n\n{clean}")),
        (
            "metadata",
            format!("Exported,2024-05-01\nRows,4\n\n{clean}"),
        ),
        (
            "separator hint",
            format!("sep=;\n{}", clean.replace(',', ";")),
        ),
        (
            "comments",
            format!("# made by hand\n{top}\n% 1,2,3\n{last}\n"),
        ),
        ("long comment", format!("{}{clean}", "# 1,2\n".repeat(1000))),
        ("code fence", format!("```csv\n{clean}```\n")),
        ("empty rows", format!("\n{top}\n\n  \n,,,\n{last}\n,,\n\n")),
        ("trailing separators", each_line(&|line| format!("{line},"))),
        ("one trailing separator", format!("{top}\n{last},\n")),
        (
            "units",
            match clean.split_once('\n') {
                Some(("x,y,z", rows)) => format!("x,y,z\n(m),(m),(ft)\n{rows}"),
                _ => format!("All in metres\n{clean}"),
            },
        ),
        ("full-width digits", clean.replace('3', "３")),
        ("negatives in brackets", clean.replace("-2.25", "(2.25)")),
        ("a stray NUL", format!("{top}\0\n{last}\n")),
        ("a NUL after each line", clean.replace('\n', "\n\0")),
        ("padding of NULs", format!("{clean}{}", "\0".repeat(500))),
        ("capitals", clean.to_uppercase()),
        ("Unicode minus", clean.replace('-', "−")),
        ("Fortran exponents", clean.replace(".25", ".25D+00")),
    ];
    let utf16 = format!("\u{feff}{}", clean.replace(',', "\t"));
    let mut ways: Vec<_> = texts
        .into_iter()
        .map(|(way, text)| (way, text.into_bytes()))
        .collect();
    ways.push((
        "UTF-16",
        utf16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ));
    ways.push((
        "code page",
        [b"Temp\xe9rature \xb0C\n", clean.as_bytes()].concat(),
    ));
    ways
}

//! Holds the table of `docs/architecture.md` against the manifests and the sources.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use crate::support::TASKS;

const ARCHITECTURE: &str = include_str!("../../docs/architecture.md");

fn packages() -> Vec<Value> {
    let output = Command::new(env!("CARGO"))
        .args([
            "metadata",
            "--format-version",
            "1",
            "--no-deps",
            "--offline",
        ])
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()
        .unwrap();
    let metadata: Value = serde_json::from_slice(&output.stdout).unwrap();
    let packages = metadata["packages"].as_array().unwrap().iter();
    packages
        .filter(|package| package["publish"].is_null())
        .cloned()
        .collect()
}

/// The names in the manifest's dependencies, in brackets where they are behind a feature.
fn dependencies(package: &Value) -> BTreeSet<String> {
    let name =
        |dependency: &Value| match (dependency["name"].as_str(), dependency["optional"] == true) {
            (name, true) => format!("({})", name.unwrap()),
            (name, false) => name.unwrap().to_owned(),
        };
    let all = package["dependencies"].as_array().unwrap().iter();
    all.filter(|dependency| dependency["kind"].is_null())
        .map(name)
        .collect()
}

/// The words of a column, in the table's row for this package.
fn documented(package: &str, column: usize) -> BTreeSet<String> {
    let row = ARCHITECTURE
        .lines()
        .find(|line| line.starts_with(&format!("| `{package}` |")));
    let cell = row
        .unwrap_or_else(|| panic!("{package} has no row"))
        .split('|')
        .nth(column)
        .unwrap();
    cell.replace(['`', ','], "")
        .split_whitespace()
        .map(String::from)
        .collect()
}

#[test]
fn each_crate_uses_just_the_crates_that_the_architecture_allows() {
    let packages = packages();
    assert_eq!(packages.len(), 18);
    for package in &packages {
        let name = package["name"].as_str().unwrap();
        let used = dependencies(package);
        let ours = used.iter().filter(|used| used.contains("epure-"));
        let ours: BTreeSet<_> = ours.map(|used| used.replace("epure-", "")).collect();
        if name == "epure" {
            assert_eq!(ours.len(), packages.len() - 1);
        } else {
            assert_eq!(ours, documented(name, 3), "{name}");
        }
        let missing: Vec<_> = documented(name, 4).difference(&used).cloned().collect();
        assert!(missing.is_empty(), "{name} lacks {missing:?}");
    }
}

/// What a crate may be kept from knowing.
struct Subject {
    name: &'static str,
    /// The packages that know of it.
    packages: &'static [&'static str],
    /// Words that betray it in code.
    words: &'static [&'static str],
}

const BACK_ENDS: &[&str] = &[
    "epure-svg",
    "epure-pdf",
    "epure-png",
    "epure-hpgl",
    "epure-tek4014",
];
const GEOMETRY: &[&str] = &[
    "epure-iso",
    "epure-mesh",
    "epure-hull3d",
    "epure-formula",
    "epure-volume",
];

const SUBJECTS: [Subject; 8] = [
    Subject {
        name: "files",
        packages: &["epure-formats", "tempfile"],
        words: &["std::fs", "std::path", "fs::", "File::", "PathBuf"],
    },
    Subject {
        name: "pens",
        packages: &["epure-pen"],
        words: &["epure_pen", "dyn Pen"],
    },
    Subject {
        name: "formulas",
        packages: &["epure-formula"],
        words: &["epure_formula"],
    },
    Subject {
        name: "Earth",
        packages: &["epure-globe"],
        words: &["EPSG", "epsg", "Crs", "longitude", "latitude"],
    },
    Subject {
        name: "geometry",
        packages: GEOMETRY,
        words: &["Contours", "Hull"],
    },
    Subject {
        name: "devices",
        packages: BACK_ENDS,
        words: &["SvgPen", "PdfPen", "PngPen", "HpglPen", "TekPen"],
    },
    Subject {
        name: "console",
        packages: &[],
        words: &[
            "stdin(",
            "stdout(",
            "stderr(",
            "IsTerminal",
            "process::exit",
            "ExitCode",
        ],
    },
    Subject {
        name: "clap",
        packages: &[],
        words: &["clap", "indicatif", "ctrlc"],
    },
];

fn folder(package: &Value) -> &Path {
    let manifest = Path::new(package["manifest_path"].as_str().unwrap());
    manifest.parent().unwrap()
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let within = |path: PathBuf| {
        if path.is_dir() {
            files(&path)
        } else {
            vec![path]
        }
    };
    entries.flat_map(within).collect()
}

/// The lines of code in a folder, without comments, each after its place.
fn code(folder: &Path) -> Vec<(String, String)> {
    let mut lines = Vec::new();
    let is_text = |path: &PathBuf| path.extension().is_none_or(|it| it != "bin");
    for path in files(folder).into_iter().filter(is_text) {
        for (index, line) in fs::read_to_string(&path).unwrap().lines().enumerate() {
            if !line.trim_start().starts_with("//") {
                lines.push((format!("{}:{}", path.display(), index + 1), line.to_owned()));
            }
        }
    }
    lines
}

fn library_code(package: &Value) -> Vec<(String, String)> {
    let sources = folder(package).join("src");
    let binary = sources.join("bin").display().to_string();
    let mut lines = code(&sources);
    lines.retain(|(place, _)| !place.starts_with(&binary));
    lines
}

/// All that a package uses, with every feature, directly or through other packages of ours.
fn reach(package: &Value, packages: &[Value]) -> BTreeSet<String> {
    let mut all = BTreeSet::new();
    for name in dependencies(package) {
        let name = name.trim_matches(['(', ')']);
        let ours = packages.iter().filter(|other| other["name"] == name);
        all.extend(ours.flat_map(|other| reach(other, packages)));
        all.insert(name.to_owned());
    }
    all
}

/// The places where a package shows that it knows of a subject.
fn knowledge(package: &Value, subject: &Subject, packages: &[Value]) -> Vec<String> {
    // A back end may know of itself.
    let is_own = subject.packages.iter().any(|name| package["name"] == *name);
    let mut lines = library_code(package);
    lines.retain(|(_, line)| !is_own && subject.words.iter().any(|word| line.contains(word)));
    let mut used = reach(package, packages);
    used.retain(|name| subject.packages.contains(&name.as_str()));
    used.into_iter()
        .chain(lines.into_iter().map(|(place, _)| place))
        .collect()
}

#[test]
fn no_crate_knows_what_the_architecture_keeps_from_it() {
    let packages = packages();
    for package in &packages {
        let name = package["name"].as_str().unwrap();
        let barred = documented(name, 5);
        assert!(!barred.is_empty(), "{name} may know everything");
        for word in barred {
            let subject = SUBJECTS.iter().find(|subject| subject.name == word);
            let found = knowledge(package, subject.expect(&word), &packages);
            assert!(found.is_empty(), "{name} knows of {word}: {found:#?}");
        }
    }
}

#[test]
fn each_subject_is_found_in_code_that_does_know_it() {
    let command = code(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
    for Subject { name, words, .. } in SUBJECTS {
        let betrays = |(_, line): &(_, String)| words.iter().any(|word| line.contains(word));
        assert!(command.iter().any(betrays), "{name}");
    }
    assert!(command.iter().any(|(_, line)| speaks_as_the_command(line)));
}

/// Whether a line names a flag or a subcommand, or prints.
fn speaks_as_the_command(line: &str) -> bool {
    let is_flag = |after: &str| after.starts_with(|c: char| c.is_ascii_lowercase() || c == '{');
    let words = ["`epure ", " -o ", "print!", "println!", "env::args"];
    line.split("--").skip(1).any(is_flag) || words.iter().any(|word| line.contains(word))
}

#[test]
fn no_library_names_a_flag_or_prints() {
    for package in packages() {
        let mut lines = library_code(&package);
        lines.retain(|(_, line)| speaks_as_the_command(line));
        assert!(lines.is_empty(), "{lines:#?}");
    }
}

#[test]
fn every_option_that_a_message_mentions_exists() {
    let options = TASKS.map(epure::Task::options);
    let known = BTreeSet::from_iter(options.into_iter().flatten().map(|option| option.name()));
    let mut mentions = 0;
    for (place, line) in packages().iter().flat_map(library_code) {
        let starts = ["Mention::Option(\"", "Mention::setting(\""];
        let named = starts.iter().flat_map(|start| line.split(start).skip(1));
        let mut names = Vec::from_iter(named.filter_map(|rest| rest.split('"').next()));
        if let Some((list, _)) = line.split_once("].map(Mention::Option)") {
            names.extend(list.split('"').skip(1).step_by(2));
        }
        mentions += names.len();
        assert!(names.iter().all(|name| known.contains(name)), "{place}");
    }
    assert!(mentions > 50, "{mentions}");
}

#[test]
fn the_binary_stays_thin() {
    let binary = files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src/bin"));
    let sources = String::from_iter(binary.iter().map(|path| fs::read_to_string(path).unwrap()));
    assert!(sources.lines().count() < 2500);
    assert!(!sources.contains("epure_"), "it may use only the library");
}

#[test]
fn iso_alone_stays_light() {
    let output = Command::new(env!("CARGO"))
        .args([
            "tree",
            "--offline",
            "--package",
            "epure-iso",
            "--no-default-features",
        ])
        .args(["--edges", "normal,build", "--prefix", "none"])
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()
        .unwrap();
    let tree = String::from_utf8(output.stdout).unwrap();
    let used = BTreeSet::from_iter(
        tree.lines()
            .skip(1)
            .map(|line| line.trim_end_matches(" (*)")),
    );
    assert!((1..=15).contains(&used.len()), "{used:#?}");
}

#[test]
fn each_package_carries_its_licences_and_states_its_rust() {
    for package in packages() {
        let folder = folder(&package);
        for file in ["LICENSE-MIT", "LICENSE-APACHE", "README.md"] {
            assert!(
                folder.join(file).is_file(),
                "{} lacks {file}",
                package["name"]
            );
        }
        assert!(package["rust_version"].is_string() && package["description"].is_string());
    }
}

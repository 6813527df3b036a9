//! Holds the table of `docs/architecture.md` against the manifests.

use std::collections::BTreeSet;
use std::process::Command;

use serde_json::Value;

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
    assert_eq!(packages.len(), 13);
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

#[test]
fn each_package_carries_its_licences_and_states_its_rust() {
    for package in packages() {
        let folder = std::path::Path::new(package["manifest_path"].as_str().unwrap())
            .parent()
            .unwrap();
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

//! Output files appear whole or not at all.

use std::fs;
use std::io::Write;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::Path;

use epure_formats::output::{Output, commit_all, same_file};
use epure_formats::vector::{Encoding, Layer, Writer};

use crate::support::assert_says;

fn started(path: &Path, text: &str) -> Output {
    let mut output = Output::create(path).unwrap();
    output.write_all(text.as_bytes()).unwrap();
    output
}

#[test]
fn a_dropped_output_leaves_nothing_and_spoils_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("map.svg");
    fs::write(&path, "earlier").unwrap();
    drop(started(&path, &"later".repeat(99_999)));
    assert_eq!(fs::read_to_string(&path).unwrap(), "earlier");
    started(&path, "later").commit().unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), "later");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn a_missing_folder_is_named_at_once() {
    let folder = tempfile::tempdir().unwrap();
    let error = Output::create(folder.path().join("absent/map.svg")).unwrap_err();
    assert_says(error, &["map.svg: cannot be written", "create its folder"]);
    assert!(Output::create(folder.path()).is_err());
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_under_one_output_commits_none() {
    let folder = tempfile::tempdir().unwrap();
    let outputs = [
        started(&folder.path().join("a"), "fits"),
        started(Path::new("/dev/full"), "does not"),
    ];
    assert_says(
        commit_all(outputs).unwrap_err(),
        &["/dev/full", "free some space"],
    );
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}

#[cfg(unix)]
#[test]
fn links_and_permissions_survive() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("file"), folder.path().join("link"));
    symlink("file", &link).unwrap();
    started(&link, "first").commit().unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    started(&link, "second").commit().unwrap();
    assert!(link.is_symlink() && same_file(&file, &link));
    assert_eq!(fs::read_to_string(&file).unwrap(), "second");
    assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    fs::set_permissions(&file, fs::Permissions::from_mode(0o440)).unwrap();
    assert_says(Output::create(&file).unwrap_err(), &["permissions"]);
}

#[test]
fn one_future_file_is_known_under_two_names() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("sub")).unwrap();
    assert!(same_file(
        folder.path().join("a"),
        folder.path().join("sub/../a")
    ));
    assert!(!same_file(
        folder.path().join("a"),
        folder.path().join("sub/a")
    ));
}

#[test]
fn any_writer_can_be_an_output() {
    fn shareable<T: Send + Sync + UnwindSafe + RefUnwindSafe>(output: T) -> T {
        output
    }
    let starts = [
        (Encoding::GeoJson, "{"),
        #[cfg(feature = "geopackage")]
        (Encoding::GeoPackage, "SQLite format 3"),
    ];
    for (encoding, start) in starts {
        let file = tempfile::NamedTempFile::new().unwrap();
        let mut output = shareable(Output::to_writer("the reply", file.reopen().unwrap()));
        let writer = Writer::create(&mut output, encoding, &Layer::contours());
        writer.unwrap().finish().unwrap();
        output.commit().unwrap();
        assert!(fs::read(&file).unwrap().starts_with(start.as_bytes()));
    }
}

#[test]
fn a_writer_that_fails_is_named() {
    let mut output = Output::to_writer("the reply", std::io::Cursor::new([0; 2]));
    output.write_all(b"too long").unwrap();
    assert_says(
        output.commit().unwrap_err(),
        &["the reply: cannot be written"],
    );
}

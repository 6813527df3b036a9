//! `epure demo`. Conformance draws the whole gallery; that is too slow without optimisation.

use crate::support::Folder;

#[test]
fn named_figures_are_drawn_in_a_folder_that_is_made_for_them() {
    let folder = Folder::new();
    let summary = folder.summary("demo survey epure --all-devices --dpi 30 -o new/gallery");
    assert_eq!(summary["outputs"].as_array().unwrap().len(), 10);
    assert!(
        folder
            .text("new/gallery/survey.svg")
            .contains("Convex border")
    );
    assert!(folder.bytes("new/gallery/epure.pdf").starts_with(b"%PDF"));
    assert!(folder.text("new/gallery/epure.hpgl").starts_with("IN;"));
}

#[test]
fn a_figure_file_is_written_with_its_data_and_draws_the_same() {
    let folder = Folder::new();
    let summary = folder.summary("demo survey --dpi 30");
    assert_eq!(summary["examples"].as_array().unwrap().len(), 3);
    assert_eq!(
        folder.run("figure gallery/survey.toml -o again.svg").stderr,
        ""
    );
    assert!(folder.bytes("again.svg") == folder.bytes("gallery/survey.svg"));
}

#[test]
fn a_file_with_the_name_of_an_example_is_never_replaced() {
    let folder = Folder::new().with("stations.csv", "a week's work");
    let warning = folder.run("demo survey --dpi 30 -o .").stderr;
    assert!(warning.contains("stations.csv") && warning.contains("left as it is"));
    assert_eq!(folder.text("stations.csv"), "a week's work");
    assert!(folder.text("survey.svg").contains("Stations"));
}

#[test]
fn a_folder_that_cannot_be_made_is_named() {
    let folder = Folder::new().with("gallery", "a file");
    let message = folder.refusal(1, "demo");
    assert!(message.contains("gallery is a file") && message.contains("-o"));
}

#[test]
fn the_gallery_cannot_go_to_standard_output() {
    let message = Folder::new().refusal(2, "demo epure -o -");
    assert!(message.contains("standard output"));
}

//! `epure hull`.

use serde_json::json;

use crate::support::Folder;

const PARTICLES: &str = include_str!("../../crates/epure/data/particles.csv");

fn particles() -> Folder {
    Folder::new().with("p.csv", PARTICLES)
}

fn lattice(side: usize) -> String {
    let row = |i| format!("{},{},{}\n", i / side / side, i / side % side, i % side);
    "x,y,z\n".to_owned() + &String::from_iter((0..side.pow(3)).map(row))
}

/// The text with single spaces between its words.
fn words(text: &str) -> String {
    Vec::from_iter(text.split_whitespace()).join(" ")
}

#[test]
fn the_report_is_the_papers() {
    let report = words(&particles().run("hull p.csv").stdout);
    for part in [
        "Vertices 14: 1 2 3 4 5 6 7 8 10 11 12 13 14 15 Inner points 1: 9 Edges 36 Faces 24",
        "Volume 1.434118 Area 7.267434",
        "plan, from +z outline 10: 1 5 3 12 10 2 15 11 13 4 hidden edges 13: 1-3 1-7 2-8",
        "supporting form",
    ] {
        assert!(report.contains(part), "{report}");
    }
}

#[test]
fn long_lists_are_cut_short_unless_the_report_is_asked_for() {
    let folder = Folder::new().with("l.csv", lattice(10));
    let short = words(&folder.run("hull l.csv").stdout);
    assert!(short.contains("Inner points 992: 2 3 4") && short.contains("--report"));
    assert!(!short.contains("998 999"));
    let full = words(&folder.run("hull l.csv --report").stdout);
    assert!(full.contains("998 999") && full.contains("side, from -y") && !full.contains("..."));
}

#[test]
fn json_has_the_views_that_were_asked_for() {
    let folder = Folder::new().with("l.csv", lattice(3));
    let summary = folder.summary("hull l.csv --views plan,side --from -3,2,1 -o h.json");
    assert_eq!(
        [&summary["vertices"], &summary["edges"], &summary["faces"]],
        [8, 12, 6]
    );
    let views = &folder.json("h.json")["views"];
    assert_eq!(
        views[0],
        json!({"name": "plan", "outline": [3, 21, 27, 9], "hidden": []})
    );
    assert_eq!(
        [&views[1]["name"], &views[2]["name"]],
        ["side", "axonometric"]
    );
    assert_eq!(views[2]["hidden"], json!([[1, 19], [19, 21], [19, 25]]));
}

#[test]
fn a_written_mesh_has_the_same_hull() {
    let folder = particles();
    folder.run("hull p.csv -o h.obj -o h.STL");
    for name in ["h.obj", "h.STL"] {
        let summary = folder.summary(&format!("hull {name}"));
        assert_eq!([&summary["points"], &summary["faces"]], [14, 24]);
        assert!((summary["volume"].as_f64().unwrap() - 1.434117708).abs() < 1e-6);
    }
}

#[test]
fn a_skipped_row_keeps_its_number() {
    let folder = Folder::new().with("t.csv", "x,y,z\n0,0,0\n1,NA,1\n1,0,0\n0,1,0\n0,0,1\n");
    assert!(
        folder
            .run("hull t.csv -o h.json")
            .stderr
            .contains("skipped")
    );
    assert_eq!(folder.json("h.json")["vertices"], json!([1, 3, 4, 5]));
}

#[test]
fn every_device_gets_a_drawing_and_points_take_their_names() {
    let table = "name,x,y,z\npion,0,0,0\nkaon,4,1,0\nmuon,1,5,1\nproton,2,2,4\n";
    let folder = Folder::new().with("t.csv", table);
    folder.run("hull t.csv --title Event -o e.svg -o e.pdf -o e.png -o e.hpgl -o e.tek");
    assert_eq!(folder.text("e.svg").matches("kaon").count(), 2);
    assert!(
        ["e.pdf", "e.png", "e.hpgl", "e.tek"]
            .iter()
            .all(|name| folder.bytes(name).len() > 1000)
    );
}

#[test]
fn bad_input_is_refused_in_the_users_numbering() {
    let folder = particles()
        .with("n.obj", "v 0 0 0\nv 1 0 0\nv 0 nan 0\n")
        .with("l.obj", "v 0 0 0\nv 1 0 0\n");
    assert!(
        folder
            .refusal(1, "hull n.obj -o h.json")
            .contains("n.obj: point 3 has")
    );
    assert!(
        folder
            .refusal(1, "hull l.obj -o h.json -o h.stl")
            .contains("write OBJ instead")
    );
    assert!(
        folder
            .refusal(1, "hull p.csv --page 12x12 -o e.svg")
            .contains("larger page")
    );
    assert!(
        folder
            .refusal(2, "hull l.obj --columns 1,2,3")
            .contains("no columns")
    );
    assert!(
        folder
            .refusal(2, "hull p.csv --from 0,0,0")
            .contains("not zero")
    );
    let many = String::from_iter((1..12).map(|x| format!(" --from {x},1,1")));
    assert!(
        folder
            .refusal(2, &format!("hull p.csv{many}"))
            .contains("limit of 12")
    );
}

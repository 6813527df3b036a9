//! Features over a map, labels, and the files that bound a surface.

use epure::pen::kurbo::{BezPath, Rect, Shape};

use crate::support::{Folder, doubles, sampled, scattered};

const WELLS: &str = "name,x,y,depth\nAsh,2,3,-4.50\nElm,8,7,12\nFar,500,500,1\n";

fn files() -> Folder {
    Folder::new()
        .with("grid.npy", doubles(&sampled(12, |x, y| x + 0.1 * y)))
        .with("wells.csv", WELLS)
}

/// The pieces of text in a drawing.
fn texts(folder: &Folder, name: &str) -> Vec<String> {
    let svg = folder.text(name);
    let ends = svg.split("</text>").filter_map(|it| it.rsplit_once('>'));
    ends.map(|it| it.1.trim().to_owned()).collect()
}

/// The box round each stroke of the topmost path in a group.
fn strokes(folder: &Folder, name: &str, group: &str) -> Vec<Rect> {
    let svg = folder.text(name);
    let own = svg.split_once(&format!("\"{group}\"")).unwrap().1;
    let data = own
        .split("</g>")
        .next()
        .unwrap()
        .rsplit(" d=\"")
        .next()
        .unwrap();
    let path = BezPath::from_svg(data.split('"').next().unwrap()).unwrap();
    let parts = path
        .elements()
        .chunk_by(|_, next| !matches!(next, epure::pen::kurbo::PathEl::MoveTo(_)));
    parts.map(|it| it.bounding_box()).collect()
}

#[track_caller]
fn assert_has(texts: &[String], wanted: &[&str]) {
    for text in wanted {
        assert!(
            texts.iter().any(|it| it == text),
            "{text} is not in {texts:?}"
        );
    }
}

#[test]
fn an_overlay_is_labelled_and_named_and_leaves_the_frame_alone() {
    let folder = files();
    for job in ["contour grid.npy", "trace grid.npy", "curve x=y"] {
        let said = folder.run(&format!(
            "{job} --overlay wells.csv --label NAME,depth -o a.svg"
        ));
        let texts = texts(&folder, "a.svg");
        assert_has(&texts, &["Ash, −4.50", "Elm, 12", "wells", "10"]);
        assert!(!texts.iter().any(|it| it.contains("Far") || it == "500"));
        assert!(!said.stderr.contains("warning"), "{}", said.stderr);
    }
}

#[test]
fn legends_go_with_overlays_in_their_order() {
    let (folder, both) = (
        files(),
        "contour grid.npy --overlay wells.csv --overlay wells.csv",
    );
    folder.run(&format!(
        "{both} --legend= --legend 'Wells, $\\alpha$' -o a.svg"
    ));
    let texts = texts(&folder, "a.svg").concat();
    assert!(texts.contains("Wells,") && texts.contains('α') && !texts.contains("wells"));
    let message = folder.refusal(
        2,
        &format!("{both} --legend a --legend b --legend c -o b.svg"),
    );
    assert!(message.contains("--legend is given more often than --overlay"));
}

#[test]
fn stations_bear_the_columns_that_no_overlay_has() {
    let table = "id,x,y,level\nP1,0,0,1.50\nP2,10,1,2\nP3,4,9,6\nP4,5,4,NA\nP5,9,8,3\n";
    let folder = files().with("site.csv", table);
    folder.run("contour site.csv --overlay wells.csv --label name,id,level -o a.svg");
    let found = texts(&folder, "a.svg");
    assert_has(&found, &["Ash", "P1, 1.50", "P3, 6"]);
    assert!(!found.concat().contains("P4"));
    folder.run("contour site.csv --label level --z-scale 7 -o a.svg");
    assert_has(&texts(&folder, "a.svg"), &["10.5", "42"]);
    let message = folder.refusal(
        1,
        "contour site.csv --overlay wells.csv --label nme -o b.svg",
    );
    let known = "wells.csv has name, x, y, depth; site.csv has id, x, y, level";
    assert!(
        message.contains("no column \"nme\"") && message.contains(known),
        "{message}"
    );
}

#[test]
fn labels_without_room_are_counted() {
    let folder = Folder::new().with("a.csv", scattered("x,y,z", 900, |u, v| [u, v, u + v]));
    let said = folder
        .run("contour a.csv --label z --width 80 -o a.svg")
        .stderr;
    assert!(
        said.contains("no room for") && said.contains("of 900 labels"),
        "{said}"
    );
}

#[test]
fn names_stay_text_in_every_format() {
    let name = r"<b>&$x^2$\u0003PD;\u001b[2J";
    let point = r#""geometry": {"type": "Point", "coordinates": [3, 5]}"#;
    let feature = format!(r#"{{"type": "Feature", "properties": {{"n": "{name}"}}, {point}}}"#);
    let folder = files().with("$a^2$.geojson", feature);
    folder.run("contour grid.npy --overlay $a^2$.geojson --label n -o a.svg -o a.hpgl -o a.pdf");
    assert_has(
        &texts(&folder, "a.svg"),
        &["&lt;b&gt;&amp;$x^2$ PD; [2J", "$a^2$"],
    );
    assert!(!folder.text("a.hpgl").contains("[2J"));
}

#[test]
fn overlays_come_to_the_same_place_from_any_system_and_any_turn() {
    let line = |crs: &str, ends: &str| format!("WKT\n\"{crs}LINESTRING ({ends})\"\n");
    let folder = files()
        .with("east.csv", line("SRID=4326;", "190 0, 225 0"))
        .with("west.csv", line("SRID=4326;", "-170 0, -135 0"))
        .with("bare.csv", line("", "-170 0, -135 0"))
        .with(
            "metres.csv",
            line("SRID=3857;", "-18924313.43 0, -15028131.26 0"),
        );
    for projection in ["", "--projection albers:200,20"] {
        let place = |name: &str| {
            let map = "contour grid.npy --extent 160,240,-10,50 --crs EPSG:4326";
            let said = folder.run(&format!(
                "{map} {projection} --overlay {name}.csv --legend= -o a.svg"
            ));
            assert_eq!(
                said.stderr.contains("names no coordinate system"),
                name == "bare"
            );
            strokes(&folder, "a.svg", name)[0]
        };
        let east = place("east");
        for other in ["west", "bare", "metres"].map(place) {
            assert!(east.width() > 30.0 && other.origin().distance(east.origin()) < 0.05);
            assert!((other.width() - east.width()).abs() < 0.05);
        }
    }
}

#[test]
fn a_track_over_the_antimeridian_is_cut_there_and_a_slit_is_not_drawn() {
    let track = "WKT\n\"SRID=4326;LINESTRING (160 0, 175 5, -175 10, -160 15)\"\n";
    let halves = "((170 0,180 0,180 9,170 0)),((-180 0,-170 0,-180 9,-180 0))";
    let folder = files().with("track.csv", track).with(
        "isle.csv",
        format!("WKT\n\"SRID=4326;MULTIPOLYGON ({halves})\"\n"),
    );
    let world = "contour grid.npy --crs EPSG:4326 --extent";
    folder.run(&format!(
        "{world} -180,180,-60,60 --overlay track.csv -o a.svg"
    ));
    let parts = strokes(&folder, "a.svg", "track");
    assert!(
        parts.len() == 2 && parts.iter().all(|it| it.width() < 15.0),
        "{parts:?}"
    );
    folder.run(&format!(
        "{world} 150,210,-20,20 --overlay isle.csv -o a.svg"
    ));
    // With their slits, the halves would be two rings.
    assert_eq!(strokes(&folder, "a.svg", "isle").len(), 3);
}

#[test]
fn an_overlay_that_misses_the_map_is_warned_of_with_the_likely_cause() {
    let folder = files()
        .with("degrees.csv", "x,y\n5.7,51\n")
        .with("swapped.csv", "x,y\n330500,180500\n")
        .with("placed.csv", "lon,lat\n5.7,51\n")
        .with(
            "empty.json",
            r#"{"type": "FeatureCollection", "features": []}"#,
        );
    for (flags, words) in [
        ("degrees.csv --crs EPSG:28992", "these look like degrees"),
        ("swapped.csv", "with x and y exchanged"),
        (
            "placed.csv",
            "names no system to bring it into; name that with --crs",
        ),
        ("placed.csv --crs EPSG:32631", "the data is in EPSG:32631"),
        ("wells.csv", "probably in another system"),
        ("empty.json", "holds no point, line or polygon"),
    ] {
        let map = "contour grid.npy --extent 180000,181000,330000,331000 -o a.svg";
        let said = folder.run(&format!("{map} --overlay {flags}")).stderr;
        assert!(said.contains(words), "{flags}: {said}");
    }
}

#[test]
fn metres_that_claim_to_be_degrees_are_left_out_and_a_crossed_ring_is_drawn() {
    let rows = [
        "LINESTRING (0 5, 500000 6)",
        "POLYGON ((0 0, 99 60, 0 60, 99 0))",
    ];
    let table = String::from_iter(rows.map(|it| format!("\"SRID=4326;{it}\"\n")));
    let folder = files().with("odd.csv", table);
    let map = "contour grid.npy --crs EPSG:4326 --extent 0,99,0,60 --projection orthographic";
    let said = folder
        .run(&format!("{map} --overlay odd.csv -o a.svg"))
        .stderr;
    assert!(
        said.contains("features that cannot be are left out"),
        "{said}"
    );
    assert_eq!(strokes(&folder, "a.svg", "odd").len(), 1);
}

#[test]
fn an_overlay_that_is_a_layer_by_itself_takes_the_options_for_tables() {
    let figure = "version = 1\n[[panel]]\n[[panel.layer]]\noverlay = 'a.csv'\ncolumns = ['d', 'a']\nlabel = 'b'\n";
    let folder = files().with("a.csv", "a,b,c,d\n1,2.25,3,40\n5,7.75,6,90\n");
    let folder = folder.with("a.toml", figure);
    folder.run("figure a.toml -o a.svg");
    assert_has(&texts(&folder, "a.svg"), &["2.25", "7.75", "60"]);
}

#[test]
fn an_overlay_follows_logarithmic_axes() {
    let folder = files().with("marks.csv", "x,y\n2,5\n20,5\n200,5\n-1,5\n");
    folder.run("contour grid.npy --extent 1,1000,0,10 --xscale log --overlay marks.csv -o a.svg");
    let [a, b, c] = strokes(&folder, "a.svg", "marks")[..] else {
        panic!("three have a place");
    };
    assert!((a.x0 + c.x0 - 2.0 * b.x0).abs() < 0.05);
}

#[test]
fn any_file_that_epure_writes_bounds_a_surface() {
    let hill = sampled(12, |x, y| -(x - 5.0).hypot(y - 5.0));
    let folder = files().with("hill.npy", doubles(&hill));
    let outputs = "-o a.geojson -o a.gpkg -o a.dxf -o a.csv";
    folder.run(&format!("contour hill.npy --levels -3.3 {outputs}"));
    let area = |file: &str| {
        let line = format!("contour grid.npy --boundary {file} --breaklines {file}");
        folder.summary(&line)["area"].as_f64().unwrap()
    };
    for file in ["a.geojson", "a.gpkg", "a.gpkg:contours", "a.dxf", "a.csv"] {
        assert!(
            (area(file) - area("a.geojson")).abs() < 1e-9 && (32.0..35.0).contains(&area(file))
        );
    }
    let message = folder.refusal(1, "contour grid.npy --boundary a.gpkg:bands");
    assert!(
        message.contains("no layer \"bands\", only contours"),
        "{message}"
    );
}

#[test]
fn no_output_replaces_an_overlay() {
    let folder = files();
    folder.run("contour grid.npy -o a.gpkg");
    let before = folder.bytes("a.gpkg");
    let mut command =
        folder.command("contour grid.npy --fill --overlay a.gpkg:contours -o a.gpkg -o a.svg");
    assert!(!command.output().unwrap().status.success());
    assert_eq!(folder.bytes("a.gpkg"), before);
}

//! LandXML surfaces.

use super::{assert_says, corners};
use crate::support::Folder;

/// A kite whose long diagonal is an edge, as Delaunay would not have it, and a hidden face.
pub const KITE: &str = r#"<Surface name="Maastö"><Definition surfType="TIN"><Pnts>
<P id="11">5005 1000 1</P><P id="7">5000 1050 2</P><P id="30">5005 1100 1</P><P id="4">5010 1050 2</P>
<P id="5">5090 1050 9</P></Pnts><Faces><F>11 7 30</F><F n="1 0 0">11 4 30</F><F i="1">4 30 5</F></Faces>
</Definition></Surface>"#;

pub fn document(head: &str, surfaces: &str) -> String {
    format!(
        "<?xml version=\"1.0\"?>\n<LandXML xmlns=\"http://www.landxml.org/schema/LandXML-1.2\">\n\
         {head}<Surfaces>{surfaces}</Surfaces></LandXML>\n"
    )
}

#[test]
fn a_surface_keeps_its_visible_triangles_with_the_northing_first() {
    let folder = Folder::new().with("a.xml", document("", KITE));
    let summary = folder.summary("contour a.xml --levels 1.5");
    assert_eq!([&summary["triangles"], &summary["points"]], [2, 4]);
    assert_eq!(summary["vertices"], 4);
    assert_eq!(corners(&folder, "a.xml")[0], [1000.0, 5005.0, 1.0]);
    for job in [
        "grid a.xml --size 5x5 -o a.npy",
        "hull a.xml",
        "contour a.xml --density",
    ] {
        folder.run(job);
    }
}

#[test]
fn prefixes_and_encodings_make_no_difference() {
    let plain = document("", KITE);
    let prefixed = plain
        .replace('<', "<x:")
        .replace("<x:/", "</x:")
        .replace("<x:?", "<?");
    let declared = plain.replace("?>", " encoding=\"ISO-8859-1\"?>");
    let wide = [0xfeff].into_iter().chain(plain.encode_utf16());
    for bytes in [
        prefixed.into_bytes(),
        declared.chars().map(|it| it as u8).collect(),
        declared.clone().into_bytes(),
        wide.flat_map(u16::to_be_bytes).collect(),
        plain
            .replace("5005 1000", "<!-- - -->5005&#32;<![CDATA[1000]]>")
            .into_bytes(),
    ] {
        assert_eq!(
            corners(&Folder::new().with("a", bytes), "a:Maastö").len(),
            4
        );
    }
}

#[test]
fn one_of_several_surfaces_or_the_loose_points_must_be_named() {
    let points = "<CgPoints><CgPoint name=\"a\">0 0 1</CgPoint><CgPoint>0 9 2</CgPoint>\
                  <CgPoint>9 0 3</CgPoint><CgPoint>4 4</CgPoint><CgPoint pntRef=\"a\"/></CgPoints>";
    let surfaces = format!("{KITE}{}", KITE.replace("Maastö", "Design"));
    let folder = Folder::new()
        .with("a.xml", document(points, &surfaces))
        .with("b.xml", document(points, ""));
    assert_says(
        &folder.refusal(1, "contour a.xml"),
        &["Maastö, Design, CgPoints", "a.xml:Maastö"],
    );
    assert_eq!(corners(&folder, "a.xml:design").len(), 4);
    assert_eq!(
        corners(&folder, "a.xml:CgPoints"),
        corners(&folder, "b.xml")
    );
    assert_says(&folder.run("contour b.xml").stderr, &["skipped 1 of 4"]);
}

#[test]
fn the_system_and_the_units_are_read() {
    let head = |unit: &str| {
        format!(
            "<Units><Imperial linearUnit=\"{unit}\"/></Units><CoordinateSystem epsgCode=\"2903\"/>"
        )
    };
    let folder = Folder::new()
        .with("a.xml", document(&head("USSurveyFoot"), KITE))
        .with("b.xml", document(&head("meter"), KITE))
        .with("c.xml", document("<CoordinateSystem name=\"Site\"/>", KITE));
    assert_eq!(
        folder
            .run("contour a.xml --fill -o a.svg -o a.geojson")
            .stderr,
        ""
    );
    assert!(
        folder.text("a.geojson").contains("EPSG::2903") && folder.text("a.svg").contains("(ft)")
    );
    assert_says(&folder.run("contour b.xml").stderr, &["in m", "EPSG:2903"]);
    assert_says(
        &folder.run("contour c.xml").stderr,
        &["\"Site\" is not used", "--crs"],
    );
}

#[test]
fn a_surface_without_faces_is_made_from_its_sources_within_its_boundaries() {
    let surface = |boundaries: &str| {
        let sources = format!(
            "<Surface><SourceData><DataPoints><PntList3D>0 0 1 0 10 1 10 10 1 10 0 1</PntList3D></DataPoints>\
             <Breaklines><Breakline><PntList3D>5 1 7 5 9 7</PntList3D></Breakline></Breaklines>\
             <Contours><Contour elev=\"3\"><PntList2D>8 2 8 8</PntList2D></Contour></Contours>\
             <Boundaries>{boundaries}</Boundaries></SourceData></Surface>"
        );
        Folder::new()
            .with("a.xml", document("", &sources))
            .summary("contour a.xml")
    };
    let ring = |kind: &str, list: &str| {
        format!("<Boundary bndType=\"{kind}\"><PntList2D>{list}</PntList2D></Boundary>")
    };
    let (outer, void) = (
        ring("outer", "0 0 0 10 5 10 5 0"),
        ring("void", "1 1 1 3 3 3 3 1"),
    );
    assert_eq!(surface("")["points"], 8);
    for (boundaries, area) in [
        (outer.clone(), 50.0),
        (void.clone(), 96.0),
        (outer + &void, 46.0),
    ] {
        assert!((surface(&boundaries)["area"].as_f64().unwrap() - area).abs() < 1e-9);
    }
}

#[test]
fn faults_are_named_and_entities_are_not_expanded() {
    let sound = document("", KITE);
    let entity = sound.replace(
        "<LandXML",
        "<!DOCTYPE LandXML [<!ENTITY a \"5005\">]><LandXML",
    );
    for (text, cause) in [
        (
            entity.replace("5005 1000", "&a; 1000"),
            "entities are not expanded",
        ),
        (sound.replace("11 7 30", "11 8 30"), "corner 8"),
        (sound.replace("11 7 30", "11 7"), "line 5: the face"),
        (
            sound.replace("id=\"7\"", "id=\"11\""),
            "two points have the id 11",
        ),
        (
            sound.replace("5000 1050", "5000 east"),
            "\"east\" is no number",
        ),
        (sound.replace("</LandXML>", ""), "cut short"),
        (document(&"<a>".repeat(99), ""), "limit is 64"),
        (document("", ""), "no surface"),
    ] {
        assert_says(
            &Folder::new()
                .with("a.xml", text)
                .refusal(1, "contour a.xml"),
            &[cause],
        );
    }
}

#[test]
fn surfaces_of_one_name_are_told_apart_and_a_hidden_one_is_refused() {
    let kite = KITE.replace("Maastö", "Old ground");
    let hidden = kite
        .replace("<F>", "<F i=\"1\">")
        .replace("<F n", "<F i=\"1\" n");
    let folder = Folder::new().with("a.xml", document("", &(kite + &hidden)));
    let message = folder.refusal(1, "contour a.xml");
    assert_says(&message, &["Old ground#2", "\"a.xml:Old ground\""]);
    let folder = folder.with("b.xml", document("", &hidden));
    assert_says(&folder.refusal(1, "contour b.xml"), &["invisible"]);
}

#[test]
fn sources_heed_the_missing_value_and_tell_of_a_boundary_that_is_lost() {
    let sources = "<Surface><SourceData><DataPoints><PntList3D>0 0 1 0 10 1 10 10 1 10 0 1</PntList3D></DataPoints>\
        <Breaklines><Breakline><PntList3D>5 1 7 5 5 -99 5 9 7</PntList3D></Breakline></Breaklines><Boundaries>\
        <Boundary bndType=\"void\"><PntList2D>1 1 1 3 3 3</PntList2D></Boundary></Boundaries></SourceData></Surface>";
    let folder = Folder::new()
        .with("a.xml", document("", sources))
        .with("b.csv", "x,y,z\n20,5,3\n");
    assert_eq!(folder.summary("contour a.xml --nodata -99")["min"], 1.0);
    let warning = folder.run("contour b.csv a.xml").stderr;
    assert_says(&warning, &["a.xml: its boundaries and voids are not used"]);
}

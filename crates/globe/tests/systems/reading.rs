//! Every dialect, read and written.

use epure_globe::{Error, System, well_known_text};
use proptest::prelude::*;

use crate::{seeded, system};

const ESRI_RD: &str = r#"PROJCS["RD_New",GEOGCS["GCS_Amersfoort",DATUM["D_Amersfoort",SPHEROID["Bessel_1841",6377397.155,299.1528128]],
PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Double_Stereographic"],PARAMETER["False_Easting",155000.0],
PARAMETER["False_Northing",463000.0],PARAMETER["Central_Meridian",5.38763888888889],PARAMETER["Scale_Factor",0.9999079],
PARAMETER["Latitude_Of_Origin",52.1561605555556],UNIT["Meter",1.0]]"#;

#[test]
fn codes_have_many_spellings() {
    for (text, code) in [
        ("epsg:4326", "EPSG:4326"),
        ("\u{feff} 32618\n", "EPSG:32618"),
        ("urn:ogc:def:crs:OGC:1.3:CRS84", "EPSG:4326"),
        ("http://www.opengis.net/def/crs/EPSG/0/3035", "EPSG:3035"),
        ("+init=epsg:2154", "EPSG:2154"),
        ("EPSG:102100", "ESRI:102100"),
        ("EPSG:7415", "EPSG:7415"),
        (
            "urn:ogc:def:crs,crs:EPSG::32618,crs:EPSG::5703",
            "EPSG:32618+5703",
        ),
    ] {
        assert_eq!(system(text).code().as_deref(), Some(code));
    }
}

#[test]
fn a_definition_without_a_code_gets_that_of_its_meaning() {
    assert_eq!(system(ESRI_RD).to_string(), "EPSG:28992");
    assert_eq!(system(&ESRI_RD.replace("155000", "155001")).code(), None);
    assert_eq!(
        system("+proj=utm +zone=56 +south").to_string(),
        "EPSG:32756"
    );
    assert_eq!(
        system("Projection GEOGRAPHIC\nDatum NAD83").to_string(),
        "EPSG:4269"
    );
}

#[test]
fn a_code_is_dropped_where_the_text_contradicts_it() {
    let text = system("EPSG:32618").to_wkt();
    assert_eq!(system(&text.replace("-75", "-76")).code(), None);
    let feet = system(&text.replace("\"metre\",1", "\"foot\",0.3048"));
    assert_eq!((feet.code(), feet.metres_per_unit()), (None, Some(0.3048)));
}

#[test]
fn a_datum_is_known_by_its_name_in_any_dialect() {
    for (name, figure, code) in [
        ("D_North_American_1983", "6378137,298.257222101", 4269),
        ("D_NAD_1983_2011", "6378137,298.257222101", 6318),
        ("D_ETRS_1989", "6378137,298.257222101", 4258),
        ("D_CH1903", "6377397.155,299.1528128", 4149),
        ("D_CH1903+", "6377397.155,299.1528128", 4150),
        (
            "World Geodetic System 1984 ensemble",
            "6378137,298.257223563",
            4326,
        ),
        (
            "Ordnance Survey of Great Britain 1936",
            "6377563.396,299.3249646",
            4277,
        ),
    ] {
        let text = format!(r#"GEOGCS["",DATUM["{name}",SPHEROID["",{figure}]]]"#);
        assert_eq!(system(&text).code(), Some(format!("EPSG:{code}")));
    }
}

#[test]
fn a_state_plane_zone_is_found_by_its_number_or_refused() {
    let zone = |datum, units, fips| {
        let text = format!("Projection STATEPLANE\nFipszone {fips}\nDatum {datum}\nUnits {units}");
        text.parse::<System>().ok()?.code()
    };
    for (fips, code) in [
        (101, 26929),
        (1601, 2205),
        (2112, 26989),
        (3200, 32119),
        (5010, 26940),
    ] {
        assert_eq!(zone("NAD83", "METERS", fips), Some(format!("EPSG:{code}")));
    }
    assert_eq!(zone("NAD27", "FEET", 3104).as_deref(), Some("EPSG:4456"));
    for fips in [0, 100, 103, 801, 2101, 3201, 9999] {
        assert_eq!(zone("NAD83", "METERS", fips), None, "{fips}");
    }
}

#[test]
fn the_code_of_unknown_heights_is_kept_but_given_no_text() {
    let pair = system("EPSG:32618+9390");
    let keyed = System::from_geotiff_keys(&pair.to_geotiff_keys().unwrap(), &[], "").unwrap();
    assert_eq!(keyed.code().as_deref(), Some("EPSG:32618+9390"));
    assert_eq!(pair.to_wkt(), system("EPSG:32618").to_wkt());
}

#[test]
fn the_webs_mercator_is_known_in_every_disguise() {
    let web = system("EPSG:3857");
    let text = web.to_wkt();
    let (start, _) = text.split_once(",EXTENSION").unwrap();
    let renamed = start.replace("Pseudo", "Web");
    for text in [
        "+proj=merc +a=6378137 +b=6378137 +lat_ts=0 +k=1 +nadgrids=@null +wktext",
        "ESRI:102100",
        &format!("{start}]"),
        &format!("{renamed},AUTHORITY[\"EPSG\",\"3857\"]]"),
    ] {
        assert_eq!(system(text), web, "{text}");
    }
    assert_eq!(system(&format!("{renamed}]")), system("EPSG:3395"));
}

#[test]
fn equality_is_by_meaning() {
    let cone = "+proj=lcc +lat_0=40 +lon_0=-97d30'";
    let ours = system(&format!("{cone} +lat_1=33 +lat_2=45"));
    assert_eq!(
        ours,
        system("+proj=lcc +lat_0=40N +lon_0=262.5 +lat_1=45 +lat_2=33")
    );
    assert_ne!(
        ours,
        system(&format!("{cone} +lat_1=33 +lat_2=45 +datum=NAD83"))
    );
    assert_eq!(system("EPSG:7415"), system("EPSG:28992"));
    assert_eq!(system("EPSG:27572").geographic().to_string(), "EPSG:4275");
}

#[test]
fn parameters_go_by_projs_names() {
    let given = |text, name| system(text).parameter(name);
    assert_eq!(system("EPSG:32618").method(), "tmerc");
    assert_eq!(given("EPSG:32618", "lon_0"), Some(-75.0));
    assert_eq!(given("EPSG:27572", "lon_0"), Some(2.337_229_17));
    assert_eq!(
        ["lat_0", "lat_ts", "lat_1"].map(|it| given("EPSG:3031", it)),
        [Some(-90.0), Some(-71.0), None]
    );
}

#[test]
fn what_is_written_reads_back() {
    let own = [
        "+proj=ob_tran +o_proj=longlat +o_lat_p=39.25 +o_lon_p=5 +lon_0=18 +R=6371229",
        "+proj=geos +h=35786023 +sweep=x +ellps=GRS80",
        "+proj=eqearth +ellps=intl +towgs84=1,2,3,0.1,0.2,0.3,4",
        "+proj=webmerc +lon_0=180",
        "+proj=longlat +ellps=bessel +pm=ferro",
        "EPSG:32618+5703",
    ];
    let coded = (2000..10_000)
        .step_by(37)
        .chain([4979, 7415, 2065, 2046, 4807, 27572, 54030]);
    for ours in coded.flat_map(System::from_epsg).chain(own.map(system)) {
        for text in [ours.to_wkt(), ours.to_wkt2()] {
            assert_eq!(
                (system(&text).code(), system(&text)),
                (ours.code(), ours.clone())
            );
        }
        assert!(
            ours.to_prj().is_none_or(|text| system(&text) == ours),
            "{ours}"
        );
        let keyed = ours
            .to_geotiff_keys()
            .map(|keys| System::from_geotiff_keys(&keys, &[], "").unwrap());
        assert!(keyed.is_none_or(|it| it == ours), "{ours}");
    }
}

#[test]
fn a_name_stays_text() {
    let text = system(
        &ESRI_RD
            .replace("RD_New", "a \"\"],b")
            .replace("155000", "1"),
    )
    .to_wkt2();
    assert_eq!(system(&text).to_string(), "a \"],b");
}

#[test]
fn errors_name_their_cause() {
    for (text, cause) in [
        ("EPSG:99999", "EPSG:99999"),
        ("ESRI:102718", "ESRI:102718"),
        ("EPSG:3167", "out of date"),
        ("EPSG:27200", "New Zealand Map Grid"),
        ("EPSG:4978", "geocentric"),
        ("EPSG:32618+4326", "heights"),
        ("+proj=wintri", "wintri"),
        ("+proj=aeqd +guam", "+guam"),
        ("+proj=utm", "+zone"),
        ("+proj=laea +lat_0=91", "91"),
        ("+proj=laea +k=2", "extra parameter"),
        ("+proj=lcc +lat_1=30", "+lat_2"),
        ("+proj=lcc +lat_1=30 +lat_2=-30", "lcc"),
        ("+proj=merc +a=nan", "+a"),
        ("+proj=merc +axis=wnu", "+axis"),
        (&ESRI_RD[..300], "ends inside"),
        (&ESRI_RD.replace("Scale_Factor", "Stretch"), "stretch"),
        (&"A[".repeat(30_000), "nested"),
        (&"+proj=merc ".repeat(10_000), "64 kB"),
    ] {
        let message = text.parse::<System>().unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    assert!(matches!(
        System::from_epsg(27200),
        Err(Error::Unsupported(_))
    ));
    assert!(well_known_text(27200).is_some() && well_known_text(99999).is_none());
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn damaged_text_is_read_or_refused(start in 0..ESRI_RD.len(), length in 0_usize..9, filler in "[\\[\\](),\"0-9eé -]{0,4}") {
        let text = [&ESRI_RD[..start], &filler, ESRI_RD.get(start + length..).unwrap_or("")].concat();
        if let Ok(found) = text.parse::<System>() {
            prop_assert!(found.project((5.0, 52.0).into()).is_none_or(|it| (it.x + it.y).is_finite()));
        }
    }
}

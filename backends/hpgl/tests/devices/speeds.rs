//! Speeds and forces, written and carried over.

use epure_hpgl::{Error, HpglPen, Model, Profile, Reader};
use epure_pen::Pen;

/// What sets up the pens in a copy of `plot`, and what was lost.
fn copied(plot: &str, profile: Profile) -> (String, String) {
    let (mut reader, mut pen) = (Reader::new(), HpglPen::new(Vec::new(), profile));
    reader.feed(plot.as_bytes(), &mut pen).unwrap();
    reader.finish(&mut pen).unwrap();
    let lost = pen.adopt(reader.handling()).join(", ");
    pen.finish().unwrap();
    let copy = String::from_utf8(pen.into_inner()).unwrap();
    let is_setting = |line: &&str| matches!(&line[..2], "SP" | "VS" | "FS");
    (copy.lines().filter(is_setting).collect(), lost)
}

#[test]
fn each_model_is_told_its_speeds_in_its_own_way() {
    let settings = |model, speeds: &[f64]| {
        let profile = Profile::new(model).with_pen_speeds(speeds).unwrap();
        copied("VS3;PD1,1;SP2;PD2,2;SP3;PD3,3;", profile).0
    };
    assert_eq!(settings(Model::Hp7475A, &[9.5]), "SP1;VS9.5;SP2;SP3;SP0;");
    assert_eq!(
        settings(Model::Hp7475A, &[5.0, 20.0]),
        "SP1;VS5;SP2;VS20;SP3;VS;SP0;"
    );
    assert_eq!(
        settings(Model::Hp7550A, &[9.6, 80.0]),
        "SP1;VS10,1;SP2;VS80,2;SP3;SP0;"
    );
}

#[test]
fn impossible_speeds_are_refused() {
    let refusal = |model, speeds: &[f64]| Profile::new(model).with_pen_speeds(speeds).unwrap_err();
    for speed in [0.3, 38.2, f64::NAN] {
        assert!(matches!(
            refusal(Model::Hp7470A, &[speed]),
            Error::Speed { .. }
        ));
    }
    assert!(matches!(
        refusal(Model::Hp7470A, &[9.0; 3]),
        Error::Pens { .. }
    ));
}

#[test]
fn a_copy_keeps_what_its_plotter_can_do_and_names_the_rest() {
    for (plot, model, settings, lost) in [
        (
            "VS5,2;FS3,2;PD1,1;SP2;PD2,2;",
            Model::Large,
            "SP1;SP2;VS5,2;FS3,2;SP0;",
            "",
        ),
        ("VS5;IN;VS9,4;PD1,1;VS2;", Model::Hp7475A, "SP1;SP0;", ""),
        (
            "VS60;FS1;AS2;PD1,1;",
            Model::Hp7470A,
            "SP1;VS38.1;SP0;",
            "AS, FS, VS over 38.1 cm/s",
        ),
        (
            "PD1,1;VS4;PD2,2;",
            Model::Hp7475A,
            "SP1;VS4;SP0;",
            "VS that varies for one pen",
        ),
    ] {
        assert_eq!(
            copied(plot, Profile::new(model)),
            (settings.into(), lost.into())
        );
    }
}

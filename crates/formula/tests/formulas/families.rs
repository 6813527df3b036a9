use epure_formula::{Error, Family, Formula, MAX_FAMILY, Parameter};

fn values(text: &str) -> Vec<f64> {
    text.parse::<Parameter>().unwrap().values().to_vec()
}

fn family(text: &str, parameters: &[&str]) -> Result<Family, Error> {
    let parameters: Result<Vec<_>, _> = parameters.iter().map(|text| text.parse()).collect();
    Family::new(text, &parameters?)
}

#[test]
fn ranges_include_their_end_and_hold_the_decimals_meant() {
    assert_eq!(values("a=0:525:25").len(), 22);
    assert_eq!(
        values("m = -0.3:0.3:0.1"),
        [-0.3, -0.2, -0.1, 0.0, 0.1, 0.2, 0.3]
    );
    assert_eq!(values("a=2:0:-1.5"), [2.0, 0.5]);
    assert_eq!(
        values("a=1,-2,pi/2"),
        [1.0, -2.0, std::f64::consts::FRAC_PI_2]
    );
}

#[test]
fn members_run_through_all_combinations_and_show_what_varies() {
    let family = family("a + 10b + 100k", &["a=1,2", "k=3", "b=0,pi"]).unwrap();
    let labels: Vec<_> = family.members().iter().map(ToString::to_string).collect();
    assert_eq!(
        labels,
        [
            "a = 1, b = 0",
            "a = 1, b = 3.1416",
            "a = 2, b = 0",
            "a = 2, b = 3.1416"
        ]
    );
    let third = &family.members()[2];
    assert_eq!(
        (third.values(), third.formula().value(0.0, 0.0)),
        (&[2.0, 3.0, 0.0][..], 302.0)
    );
}

#[test]
fn the_longest_name_wins_and_e_may_be_a_parameter() {
    let parameters = [("a", 2.0), ("s", 7.0), ("e", 1.5), ("x0", 10.0)];
    let formula =
        Formula::with_parameters("axy + asin(0) + abs(s) + e^2 + x0", &parameters).unwrap();
    assert_eq!(formula.value(3.0, 5.0), 49.25);
}

#[test]
fn unusable_parameters_are_explained() {
    for (parameters, words) in [
        (&["a"][..], "a=FROM:TO:STEP"),
        (&["a=1:2"], "a=FROM:TO:STEP"),
        (&["a=one"], "`one` is no number"),
        (&["a=0:1:0"], "does not lead"),
        (&["a=0:1:-1"], "does not lead"),
        (&["x=1"], "built in"),
        (&["1a=1"], "a letter"),
        (&["a=1", "a=2"], "twice"),
        (&["a=1", "b=2"], "does not mention the parameter b"),
    ] {
        let message = family("a x", parameters).unwrap_err().to_string();
        assert!(message.contains(words), "{parameters:?}: {message}");
    }
}

#[test]
fn the_size_of_a_family_is_limited() {
    assert_eq!(values(&format!("a=1:{MAX_FAMILY}:1")).len(), MAX_FAMILY);
    assert_eq!(
        family("a", &["a=0:1e300:1e-300"]),
        Err(Error::FamilyTooLarge)
    );
    assert_eq!(
        family("a b", &["a=1:100:1", "b=1:100:1"]),
        Err(Error::FamilyTooLarge)
    );
}

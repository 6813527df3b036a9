//! What goes into a shapefile comes out of it.

use epure_formats::output::Output;
use epure_formats::vector::{Encoding, Features, FieldType, Layer, Writer};
use epure_formats::{Error, Input};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::support::*;

fn written(
    layer: &Layer,
    write: impl Fn(&mut Writer<'_>) -> Result<(), Error>,
) -> Result<Features, Error> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.shp");
    let mut output = Output::create(&path)?;
    let mut writer = Writer::create(&mut output, Encoding::Shapefile, layer)?;
    write(&mut writer)?;
    writer.finish()?;
    output.commit()?;
    Features::read(&Input::open(path)?)
}

#[test]
fn shells_and_holes_stay_so_whichever_way_they_run() {
    let shell = [[0., 0.], [9., 0.], [0., 9.], [0., 0.]];
    let hole = [[1., 1.], [2., 1.], [1., 2.], [1., 1.]];
    let rings = [&shell[..], &hole];
    let read = written(&Layer::new("a"), |it| it.polygon(rings, &[])).unwrap();
    assert_eq!(sketches(&read), ["[(0 0,0 9,9 0,0 0)(1 1,2 1,1 2,1 1)]"]);
    assert_eq!(column(&read, "id"), ["1"]);
}

#[test]
fn names_are_cut_and_kept_apart_and_text_is_never_cut() {
    let names = ["temperature_min", "Temperature_max", "ÖÖÖÖÖÖ"];
    let layer = (names.iter()).fold(Layer::new("a"), |it, name| {
        it.with_field(*name, FieldType::Text)
    });
    let with = |text: &str| written(&layer, |it| it.point([0.0; 2], &[text.into(); 3]));
    let read = with("=Öl, \"A\"").unwrap();
    assert_eq!(read.columns(), ["temperatur", "Temperat_1", "ÖÖÖÖÖ"]);
    assert_eq!(column(&read, "ÖÖÖÖÖ"), ["=Öl, \"A\""]);
    let error = with(&"é".repeat(128)).unwrap_err().to_string();
    assert!(
        error.contains("254 bytes") && error.contains(".fgb"),
        "{error}"
    );
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: RngSeed::Fixed(22),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn numbers_keep_their_value(
        values in prop::collection::vec(prop_oneof![prop::num::f64::NORMAL, -1e7..1e7, -1e-3..1e-3], 1..4),
    ) {
        let layer = Layer::new("a").with_field("v", FieldType::Real);
        let read = written(&layer, |writer| {
            values.iter().try_for_each(|&it| writer.point([0.0; 2], &[it.into()]))
        });
        let read = read.unwrap();
        let numbers = read.as_slice().iter().filter_map(|it| it.attribute(0)?.number());
        prop_assert_eq!(Vec::from_iter(numbers), values);
    }
}

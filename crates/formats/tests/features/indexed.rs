//! FlatGeobuf, as its own crate reads it.

use std::io::Cursor;

use epure_formats::vector::{Encoding, FieldType, Layer, Value, Writer};
use flatgeobuf::{FallibleStreamingIterator, FeatureProperties, FgbReader};

fn place(number: usize) -> [f64; 2] {
    [7919, 104_729].map(|step| (number * step % 1009) as f64)
}

#[test]
fn the_index_finds_exactly_the_features_in_a_box() {
    let layer = Layer::new("dots").with_field("number", FieldType::Integer);
    // The counts at which a level of the tree, or a batch, is just full or just begun.
    for count in [1, 2, 16, 17, 256, 257, 4097, 66_000] {
        let mut bytes = Vec::new();
        let mut writer = Writer::new(&mut bytes, Encoding::FlatGeobuf, &layer).unwrap();
        (0..count).for_each(|it| writer.point(place(it), &[it.into()]).unwrap());
        writer.finish().unwrap();

        let reader = FgbReader::open(Cursor::new(bytes)).unwrap();
        assert_eq!(reader.header().features_count(), count as u64);
        let mut within = reader.select_bbox(0.0, 0.0, 300.5, 400.5).unwrap();
        let mut found = Vec::new();
        while let Some(feature) = within.next().unwrap() {
            found.push(feature.property::<i64>("number").unwrap() as usize);
        }
        found.sort_unstable();
        let is_within = |&it: &usize| place(it)[0] < 300.5 && place(it)[1] < 400.5;
        assert_eq!(found, Vec::from_iter((0..count).filter(is_within)));
    }
}

#[test]
fn a_value_of_another_type_than_its_property_is_refused() {
    let layer = Layer::new("dots").with_field("depth", FieldType::Real);
    let mut writer = Writer::new(Vec::new(), Encoding::FlatGeobuf, &layer).unwrap();
    writer.point([0.0; 2], &[Value::Integer(3)]).unwrap();
    let error = writer.point([0.0; 2], &["deep".into()]).unwrap_err();
    assert!(error.to_string().contains("the depth of feature 2"));
}

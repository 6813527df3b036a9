//! Images, on devices that lack them or cannot clip them.

use epure_pen::kurbo::{Rect, Shape};
use epure_pen::{Call, Feature, FillRule, Image, Pen};

use crate::{adapted, bare, calls};

fn black() -> Image {
    Image::new(vec![[0, 0, 0, 255]; 16], 4).unwrap()
}

#[test]
fn a_device_without_images_is_given_none_and_they_are_counted() {
    let mut pen = adapted(bare());
    pen.image(&black(), Image::onto(Rect::new(0.0, 0.0, 40.0, 40.0)))
        .unwrap();
    assert!(!pen.device().has(Feature::Images));
    assert_eq!((pen.omitted_images(), pen.get_ref().calls()), (1, &[][..]));
}

#[test]
fn a_device_that_cannot_clip_gets_transparent_pixels_instead() {
    let calls = calls(bare().with_features(&[Feature::Images]), |pen| {
        let upper_left = Rect::new(0.0, 30.0, 20.0, 50.0).to_path(0.1);
        pen.begin_clip(upper_left.elements(), FillRule::EvenOdd)?;
        pen.image(&black(), Image::onto(Rect::new(0.0, 0.0, 40.0, 40.0)))?;
        pen.end_clip()
    });
    let [Call::Image(image, _)] = &calls[..] else {
        panic!("{calls:?}");
    };
    let shown = (0..16).filter(|&it| image.pixels()[it][3] > 0);
    assert_eq!(Vec::from_iter(shown), [0, 1]);
}

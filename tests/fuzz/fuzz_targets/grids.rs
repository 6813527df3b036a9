//! Any bytes, read as a raster or as GeoJSON, give a result or an error.

#![no_main]

use epure_formats::raster::{Options, Pixels, Raster, Rows};
use epure_formats::vector::Shapes;
use epure_formats::{Format, Input};

/// A sparse TIFF of a few bytes may rightly be huge, which only slows the search.
const MOST_CELLS: usize = 1 << 20;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let choice = bytes.len();
    let name = if choice % 16 == 2 { "N44W072.hgt" } else { "input" };
    let Ok(input) = Input::from_bytes(name, bytes) else {
        return;
    };
    match input.format() {
        Format::Text => {}
        Format::GeoJson => drop(Shapes::read(&input).map(|shapes| shapes.boundary())),
        _ => read(&input, choice),
    }
});

fn read(input: &Input, choice: usize) {
    // Opening one band decodes nothing of a TIFF.
    match Rows::open(input, &Options::new().with_band(0)) {
        Ok(rows) if rows.header().columns() * rows.header().rows() <= MOST_CELLS => {}
        _ => return,
    }
    let pixels = [Pixels::Values, Pixels::Brightness, Pixels::Classes, Pixels::Colors];
    let options = Options::new().with_pixels(pixels[choice % 4]).with_flip_y(choice % 5 == 0);
    let options = options.with_band((choice % 7 == 0).then_some(1));
    let Ok(raster) = Raster::read(input, &options) else {
        return;
    };
    let mut rows = Rows::open(input, &options).expect("it was read whole");
    let mut streamed = 0;
    while let Some(batch) = rows.next_batch().expect("it was read whole") {
        streamed += batch.len();
    }
    assert_eq!(streamed, raster.samples().len());
    raster.grid().range();
}

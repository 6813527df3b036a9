//! What the `hpgl` and `tektronix` targets share.

use epure_pen::kurbo::{Shape, Size};
use epure_pen::{Call, Device, Error, Pen, Recorder};
use epure_render::adapter::{Adapter, Recording, fit};

/// Only a stated limit may stop a replay, and nothing may land off the page.
pub fn check(read: impl FnOnce(&mut dyn Pen) -> Result<(), Error>) {
    if let Err(error) = replay(read) {
        assert!(matches!(error, Error::Limit(_)), "{error}");
    }
}

fn replay(read: impl FnOnce(&mut dyn Pen) -> Result<(), Error>) -> Result<(), Error> {
    let page = Size::new(100.0, 100.0);
    let mut plot = Recording::new(page);
    read(&mut plot)?;
    plot.finish()?;
    let placement = fit(plot.bounds().unwrap_or_default(), page.to_rect());
    // A coarse device keeps hatching cheap, and so the fuzzer quick.
    let mut pen = Adapter::new(Recorder::new(Device::new(page, 4.0).with_nib(8.0)));
    pen = pen.with_sorting(plot.pages() > 1);
    plot.play(0, placement, &mut pen)?;
    pen.finish()?;
    let reach = page.to_rect().inflate(2.0, 2.0);
    for call in pen.get_ref().calls() {
        assert!(matches!(call, Call::Stroke(path, _) if reach.contains_rect(path.bounding_box())));
    }
    Ok(())
}

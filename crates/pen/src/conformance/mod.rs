//! Test drawings and checks that every back end must pass.
//!
//! Call [`check`] from a test, with a function that opens your pen on a [`Sink`]. It cannot judge a
//! picture: play the [`drawings`] on your pen too, and look at them.

mod drawings;

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;

use kurbo::{Affine, BezPath, PathEl};

pub use drawings::drawings;

use crate::{Call, Color, Device, Error, Feature, Image, Pen, Stroke, TextStyle};

/// The writer that [`check`] hands to a back end. It keeps the bytes, or acts as a full disk.
#[derive(Clone, Debug, Default)]
pub struct Sink {
    bytes: Rc<RefCell<Vec<u8>>>,
    is_full: bool,
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.is_full {
            return Err(io::ErrorKind::StorageFull.into());
        }
        self.bytes.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A rule of [`Pen`] that a back end broke.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Violation(String);

/// Checks that the pens made by `open` keep the contract of [`Pen`]:
///
/// - each drawing that the device declares itself fit for succeeds, leaves a mark of its own, and
///   gives the same bytes every time;
/// - every undeclared call, bad number, unbalanced scope and call after `finish` is refused;
/// - control characters in text are drawn as boxes, and measures follow the text and its size;
/// - a failure to write is reported.
pub fn check<P: Pen>(open: impl Fn(Sink) -> Result<P, Error>) -> Result<(), Violation> {
    let open = |sink| open(sink).map(|pen| Box::new(pen) as Box<dyn Pen>);
    let pen = open(Sink::default()).map_err(|error| Violation(format!("cannot open: {error}")))?;
    let subject = Subject {
        open: &open,
        device: pen.device().clone(),
    };
    subject.check_drawings()?;
    subject.check_refusals()?;
    subject.check_end()?;
    if subject.device.has(Feature::Text) {
        subject.check_text(&*pen)?;
    }
    Ok(())
}

fn ensure(holds: bool, complaint: &str) -> Result<(), Violation> {
    holds.then_some(()).ok_or(Violation(complaint.to_owned()))
}

struct Subject<'a, 'pen> {
    open: &'a dyn Fn(Sink) -> Result<Box<dyn Pen + 'pen>, Error>,
    device: Device,
}

impl<'pen> Subject<'_, 'pen> {
    fn draw(&self, calls: &[Call], sink: Sink) -> Result<Box<dyn Pen + 'pen>, Error> {
        let mut pen = (self.open)(sink)?;
        calls.iter().try_for_each(|call| call.play(&mut *pen))?;
        pen.finish()?;
        Ok(pen)
    }

    fn bytes(&self, name: &str, calls: &[Call]) -> Result<Vec<u8>, Violation> {
        let sink = Sink::default();
        // The pen is still alive when the bytes are taken: `finish` must have written them all.
        let _pen = self
            .draw(calls, sink.clone())
            .map_err(|error| Violation(format!("the drawing \"{name}\" failed: {error}")))?;
        Ok(sink.bytes.take())
    }

    fn check_drawings(&self) -> Result<(), Violation> {
        let mut seen = vec![("blank", self.bytes("blank", &[])?)];
        for (name, calls) in drawings(&self.device) {
            let bytes = self.bytes(name, &calls)?;
            let complaint = format!("the drawing \"{name}\" gives other bytes the second time");
            ensure(bytes == self.bytes(name, &calls)?, &complaint)?;
            if let Some((twin, _)) = seen.iter().find(|(_, earlier)| *earlier == bytes) {
                return Err(Violation(format!("\"{name}\" comes out as \"{twin}\"")));
            }
            seen.push((name, bytes));
        }
        Ok(())
    }

    fn check_refusals(&self) -> Result<(), Violation> {
        let refusal = |calls: &[Call]| self.draw(calls, Sink::default()).err();
        for (name, needs, calls) in drawings::all(self.device.page()) {
            if let Some(feature) = needs.filter(|&feature| !self.device.has(feature)) {
                let refused = matches!(refusal(&calls), Some(Error::Unsupported(_)));
                ensure(refused, &format!("\"{name}\" is drawn without {feature}"))?;
            }
        }
        let line_to = |x: f64, width: f64| {
            let path = [
                PathEl::MoveTo((1.0, 1.0).into()),
                PathEl::LineTo((x, 2.0).into()),
            ];
            Call::Stroke(BezPath::from_iter(path), Stroke::new(Color::BLACK, width))
        };
        let bad_calls = [
            ("a NaN coordinate", line_to(f64::NAN, 0.3)),
            ("an infinite coordinate", line_to(f64::INFINITY, 0.3)),
            ("a negative width", line_to(2.0, -0.3)),
            ("the end of a clip that is not open", Call::EndClip),
            ("the end of a group that is not open", Call::EndGroup),
            ("a group left open", Call::BeginGroup("open".into())),
        ];
        for (name, call) in bad_calls {
            ensure(refusal(&[call]).is_some(), &format!("{name} is accepted"))?;
        }
        let dot = Image::new(vec![[0, 0, 0, 255]], 1).ok();
        for (dot, scale) in dot.iter().cycle().zip([0.0, f64::NAN]) {
            let refused = refusal(&[Call::Image(dot.clone(), Affine::scale(scale))]).is_some();
            ensure(refused, "an image without a place is accepted")?;
        }
        Ok(())
    }

    fn check_end(&self) -> Result<(), Violation> {
        let (_, _, calls) = &drawings::all(self.device.page())[0];
        let full = Sink {
            is_full: true,
            ..Sink::default()
        };
        let reported = matches!(self.draw(calls, full), Err(Error::Io(_)));
        ensure(reported, "a failure to write is not reported")?;
        let late = self
            .draw(&[], Sink::default())
            .and_then(|mut pen| calls[0].play(&mut *pen));
        ensure(
            matches!(late, Err(Error::Finished)),
            "a stroke after `finish` is accepted",
        )
    }

    fn check_text(&self, pen: &dyn Pen) -> Result<(), Violation> {
        let style = TextStyle::new(Color::BLACK, 3.0);
        let written = |text: &str| {
            let call = Call::Text(text.into(), style, Affine::translate((5.0, 5.0)));
            self.bytes("control characters", &[call])
        };
        let alike = written("a\u{3}b")? == written("a\u{1b}b")?;
        ensure(alike, "a control character in text reaches the output")?;
        let width = |text: &str, size: f64| {
            let metrics = pen.measure(text, &style.with_size(size));
            metrics.map_or(f64::NAN, |metrics| metrics.width())
        };
        ensure(
            width("MM", 3.0) > width("M", 3.0),
            "longer text is no wider",
        )?;
        ensure(width("M", 6.0) > width("M", 3.0), "larger text is no wider")
    }
}

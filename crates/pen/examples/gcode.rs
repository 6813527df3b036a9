//! A complete back end: G-code for a hobby plotter that lifts its pen along Z.

use std::io::Write;

use epure_pen::backend::Nesting;
use epure_pen::kurbo::{PathEl, Point, Size};
use epure_pen::{Color, Device, Error, Pen, Stroke, conformance};

struct GcodePen<W> {
    out: W,
    device: Device,
    nesting: Nesting,
}

impl<W: Write> GcodePen<W> {
    fn new(mut out: W) -> Result<Self, Error> {
        writeln!(out, "G21 G90 F3000")?;
        let device = Device::new(Size::new(297.0, 210.0), 0.01)
            .with_inks(&[Color::BLACK])
            .with_nib(0.4);
        let nesting = Nesting::default();
        Ok(Self {
            out,
            device,
            nesting,
        })
    }
}

impl<W: Write> Pen for GcodePen<W> {
    fn device(&self) -> &Device {
        &self.device
    }

    fn stroke(&mut self, path: &[PathEl], style: &Stroke) -> Result<(), Error> {
        self.nesting.check_drawing()?;
        // This refuses curves and dashes, which the device does not declare.
        self.device.check_stroke(path, style)?;
        let mut start = Point::ZERO;
        for element in path {
            let Point { x, y } = element.end_point().unwrap_or(start);
            if let PathEl::MoveTo(point) = *element {
                start = point;
                writeln!(self.out, "G0 Z5\nG0 X{x:.2} Y{y:.2}")?;
            } else {
                writeln!(self.out, "G1 Z0\nG1 X{x:.2} Y{y:.2}")?;
            }
        }
        Ok(())
    }

    fn finish(&mut self) -> Result<(), Error> {
        self.nesting.finish()?;
        writeln!(self.out, "G0 Z5\nM2")?;
        Ok(self.out.flush()?)
    }
}

fn main() -> Result<(), conformance::Violation> {
    conformance::check(GcodePen::new)?;
    println!("The G-code pen keeps the contract.");
    Ok(())
}

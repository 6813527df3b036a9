//! A Tektronix stream fed byte by byte to another pen, as a terminal emulator would.
//!
//! ```text
//! gnuplot -e "set term tek40xx; plot sin(x)" | cargo run --example tektronix_to_pdf > plot.pdf
//! ```

use std::error::Error;
use std::io::{self, Read};

use epure::pdf::PdfPen;
use epure::pen::Pen;
use epure::render::adapter::Adapter;
use epure::tek4014::{Event, Reader, SCREEN};

fn main() -> Result<(), Box<dyn Error>> {
    let mut pen = Adapter::new(PdfPen::new(io::stdout().lock(), SCREEN)?);
    let mut terminal = Reader::new();

    for byte in io::stdin().lock().bytes() {
        for event in terminal.feed(&[byte?], &mut pen)? {
            match event {
                // An emulator would send these bytes back to the host.
                Event::Status(status) => eprintln!("status: {}", status.reply().escape_ascii()),
                other => eprintln!("{other:?}"),
            }
        }
    }
    terminal.flush(&mut pen)?;
    Ok(pen.finish()?)
}

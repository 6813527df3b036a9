//! Passes over the GPS times of LAZ, which lie between the other fields in formats 1 to 5.
//!
//! `laz` calls itself for each switch between the four sequences of times. An encoder switches once
//! for a point, but damaged data can do so until the stack overflows, which nothing could catch.

use std::io::{self, Read};

use laz::decoders::ArithmeticDecoder;
use laz::decompressors::{IntegerDecompressor, IntegerDecompressorBuilder};
use laz::models::{ArithmeticModel, ArithmeticModelBuilder};
use laz::record::FieldDecompressor;

const SEQUENCES: usize = 4;

/// A sequence takes on an odd step once it has had this many.
const ODD_STEPS: u8 = 4;

/// What one symbol says.
enum Change {
    Nothing,
    /// A sequence gets its first step.
    FirstStep,
    /// The step is about this multiple of the usual one.
    Multiple(i32),
    NewSequence,
    /// The time belongs to the sequence so many further on.
    Switch(u32),
}

#[derive(Clone, Copy, Default)]
struct Sequence {
    step: i32,
    odd_steps: u8,
}

/// Follows the steps between times, since they decide which symbols come next.
pub(super) struct Times {
    sequences: [Sequence; SEQUENCES],
    current: usize,
    newest: usize,
    without_step: ArithmeticModel,
    with_step: ArithmeticModel,
    numbers: IntegerDecompressor,
}

impl Times {
    pub fn new() -> Self {
        let mut numbers = IntegerDecompressorBuilder::new();
        Self {
            sequences: Default::default(),
            current: 0,
            newest: 0,
            without_step: ArithmeticModelBuilder::new(6).build(),
            with_step: ArithmeticModelBuilder::new(516).build(),
            numbers: numbers.bits(32).contexts(9).build_initialized(),
        }
    }

    fn change<R: Read>(&mut self, decoder: &mut ArithmeticDecoder<R>) -> io::Result<Change> {
        if self.sequences[self.current].step == 0 {
            return Ok(match decoder.decode_symbol(&mut self.without_step)? {
                0 => Change::Nothing,
                1 => Change::FirstStep,
                2 => Change::NewSequence,
                symbol => Change::Switch(symbol - 2),
            });
        }
        Ok(match decoder.decode_symbol(&mut self.with_step)? {
            symbol @ ..=500 => Change::Multiple(symbol as i32),
            symbol @ 501..=510 => Change::Multiple(500 - symbol as i32),
            511 => Change::Nothing,
            512 => Change::NewSequence,
            symbol => Change::Switch(symbol - 512),
        })
    }

    fn step<R: Read>(
        &mut self,
        decoder: &mut ArithmeticDecoder<R>,
        multiple: i32,
    ) -> io::Result<()> {
        let (context, is_odd) = match multiple {
            1 => (1, false),
            2..10 => (2, false),
            10..500 => (3, false),
            500.. => (4, true),
            -9..0 => (5, false),
            ..-9 => (6, true),
            0 => (7, true),
        };
        let own = &mut self.sequences[self.current];
        let step = (self.numbers).decompress(decoder, own.step.wrapping_mul(multiple), context)?;
        own.odd_steps = if multiple == 1 {
            0
        } else {
            own.odd_steps + u8::from(is_odd)
        };
        if own.odd_steps == ODD_STEPS {
            *own = Sequence { step, odd_steps: 0 };
        }
        Ok(())
    }
}

impl<R: Read> FieldDecompressor<R> for Times {
    fn size_of_field(&self) -> usize {
        size_of::<f64>()
    }

    fn decompress_first(&mut self, source: &mut R, field: &mut [u8]) -> io::Result<()> {
        source.read_exact(field)
    }

    fn decompress_with(
        &mut self,
        decoder: &mut ArithmeticDecoder<R>,
        _: &mut [u8],
    ) -> io::Result<()> {
        for _ in 0..=SEQUENCES {
            match self.change(decoder)? {
                Change::Nothing => {}
                Change::FirstStep => {
                    let step = self.numbers.decompress(decoder, 0, 0)?;
                    self.sequences[self.current] = Sequence { step, odd_steps: 0 };
                }
                Change::Multiple(multiple) => self.step(decoder, multiple)?,
                Change::NewSequence => {
                    // The two halves of the time.
                    self.numbers.decompress(decoder, 0, 8)?;
                    decoder.read_int()?;
                    self.newest = (self.newest + 1) % SEQUENCES;
                    self.current = self.newest;
                    self.sequences[self.current] = Sequence::default();
                }
                Change::Switch(count) => {
                    self.current = (self.current + count as usize) % SEQUENCES;
                    continue;
                }
            }
            return Ok(());
        }
        Err(io::ErrorKind::InvalidData.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn endless_switches_are_an_error() {
        // This keeps the decoder at the last symbol of every model.
        let bytes = [0xff, 0xff, 0xff, 0xfe].chain(io::repeat(0xff));
        let mut decoder = ArithmeticDecoder::new(bytes);
        decoder.read_init_bytes().unwrap();
        let error = Times::new()
            .decompress_with(&mut decoder, &mut [0; 8])
            .unwrap_err();
        assert_eq!(error.kind(), io::ErrorKind::InvalidData);
    }
}

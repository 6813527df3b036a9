//! Writes CSV, a row for each vertex.

use std::io;

use super::feature::{Encoder, Feature};
use super::layer::Layer;
use crate::digits::{push_integer, push_real};

pub(super) struct Csv {
    /// What the rows of one path start with.
    prefix: Vec<u8>,
}

impl Csv {
    pub(super) fn start(layer: &Layer, out: &mut Vec<u8>) -> Self {
        out.extend_from_slice(b"feature,part,ring,");
        let own = &["feature", "part", "ring", "x", "y", "z"][..5 + usize::from(layer.has_z())];
        for name in layer.distinct_names(own) {
            push_text(out, &name);
            out.push(b',');
        }
        out.extend_from_slice(own[3..].join(",").as_bytes());
        out.push(b'\n');
        Self { prefix: Vec::new() }
    }
}

impl Encoder for Csv {
    fn feature(&mut self, feature: Feature<'_>, out: &mut Vec<u8>) -> io::Result<()> {
        for (part, rings) in (1..).zip(feature.parts) {
            for (ring, points) in (1..).zip(*rings) {
                self.prefix.clear();
                for number in [feature.number, part, ring] {
                    push_integer(&mut self.prefix, number);
                    self.prefix.push(b',');
                }
                for value in feature.values {
                    value.push(&mut self.prefix, "", push_text);
                    self.prefix.push(b',');
                }
                for &[x, y] in *points {
                    out.extend_from_slice(&self.prefix);
                    push_real(out, x);
                    out.push(b',');
                    push_real(out, y);
                    if let Some(z) = feature.z {
                        out.push(b',');
                        push_real(out, z);
                    }
                    out.push(b'\n');
                }
            }
        }
        Ok(())
    }

    fn finish(self: Box<Self>, _: &mut dyn io::Write) -> io::Result<()> {
        Ok(())
    }
}

/// An apostrophe keeps a spreadsheet from running the text as a formula.
fn push_text(out: &mut Vec<u8>, text: &str) {
    let mut text = crate::text::printable(text);
    if text.trim_start().starts_with(['=', '+', '-', '@']) {
        text.insert(0, '\'');
    }
    if text.contains([',', ';', '"']) {
        text = format!("\"{}\"", text.replace('"', "\"\""));
    }
    out.extend_from_slice(text.as_bytes());
}

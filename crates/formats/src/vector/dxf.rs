//! Writes DXF of release 12. It needs no handles and no object table, so it can be streamed, and
//! every CAD program and cutter reads it.

use std::io;

use super::feature::{Encoder, Feature, Point};
use super::layer::{GeometryType, Layer};
use crate::digits::push_real;

/// The layers of contour lines, with their AutoCAD colours: dark and light brown.
const MAJOR: (&str, u8) = ("CONTOURS_MAJOR", 34);
const MINOR: (&str, u8) = ("CONTOURS_MINOR", 33);

/// Release 12 allows no longer name.
const LONGEST_NAME: usize = 31;

pub(super) struct Dxf {
    layer: Layer,
}

impl Dxf {
    pub(super) fn start(layer: &Layer, out: &mut Vec<u8>) -> Self {
        let mut layers = vec![("0", 7)];
        if layer.shape == Some(GeometryType::LineString) {
            layers.extend([MAJOR, MINOR]);
        }
        let mut text = format!(
            "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n0\nENDSEC\n\
             0\nSECTION\n2\nTABLES\n0\nTABLE\n2\nLTYPE\n70\n1\n\
             0\nLTYPE\n2\nCONTINUOUS\n70\n0\n3\nSolid line\n72\n65\n73\n0\n40\n0.0\n0\nENDTAB\n\
             0\nTABLE\n2\nLAYER\n70\n{}\n",
            layers.len()
        );
        for (name, colour) in layers {
            text += &format!("0\nLAYER\n2\n{name}\n70\n0\n62\n{colour}\n6\nCONTINUOUS\n");
        }
        text += "0\nENDTAB\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n";
        out.extend_from_slice(text.as_bytes());
        Self {
            layer: layer.clone(),
        }
    }

    /// Entities have no properties, so the layer's name carries the first: `BANDS_200`, `ZONES_3`.
    fn layer_name(&self, first: Option<f64>) -> String {
        let name = match (self.layer.shape, first) {
            (Some(GeometryType::LineString), Some(level)) if (self.layer.is_major)(level) => {
                MAJOR.0.into()
            }
            (Some(GeometryType::LineString), _) => MINOR.0.into(),
            (_, Some(value)) => name_with_value(&self.layer.name, value),
            (_, None) if self.layer.name.is_empty() => "0".into(),
            (_, None) => self.layer.name.clone(),
        };
        let allowed = |c: char| match c {
            'a'..='z' | 'A'..='Z' | '0'..='9' | '-' => c.to_ascii_uppercase(),
            _ => '_',
        };
        name.chars().take(LONGEST_NAME).map(allowed).collect()
    }

    fn push_position(&self, out: &mut Vec<u8>, [x, y]: Point) {
        out.extend_from_slice(b"10\n");
        push_real(out, x);
        out.extend_from_slice(b"\n20\n");
        push_real(
            out,
            self.layer.mirror.map_or(y, |sum| self.mirrored(y, sum)),
        );
        out.push(b'\n');
    }

    /// Rounded lines move as one, to the nearest place that has no more decimals than they do.
    fn mirrored(&self, y: f64, sum: f64) -> f64 {
        match self.layer.decimals.map(|it| 10_f64.powi(it.min(22) as i32)) {
            Some(scale) if (sum.abs() + y.abs()) * scale < 1e15 => {
                ((sum * scale).round() - (y * scale).round()) / scale
            }
            _ => sum - y,
        }
    }
}

/// A name that holds every digit of `value` within the longest name, so that no two values share it.
fn name_with_value(name: &str, value: f64) -> String {
    let (plain, scientific) = (value.to_string(), format!("{value:e}"));
    let fits = name.chars().count() + 1 + plain.len() <= LONGEST_NAME;
    let digits = match fits || plain.len() <= scientific.len() {
        true => plain,
        false => scientific,
    };
    let start = String::from_iter(name.chars().take(LONGEST_NAME - 1 - digits.len()));
    format!("{start}_{digits}")
}

impl Encoder for Dxf {
    fn feature(&mut self, feature: Feature<'_>, out: &mut Vec<u8>) -> io::Result<()> {
        let layer = self.layer_name(feature.values.first().and_then(|value| value.number()));
        // A line lies at its level, and a band at its lower bound if it has one.
        let elevation = feature.values.iter().find_map(|value| value.number());
        let mut height = Vec::from(b"30\n");
        push_real(&mut height, self.layer.shape.and(elevation).unwrap_or(0.0));
        height.push(b'\n');
        let start = |entity: &str| format!("0\n{entity}\n8\n{layer}\n").into_bytes();
        let vertex = start(if feature.shape == GeometryType::Point {
            "POINT"
        } else {
            "VERTEX"
        });
        for path in feature.paths() {
            let closed = path.len() > 3 && path.first() == path.last();
            if feature.shape != GeometryType::Point {
                out.extend(start("POLYLINE"));
                out.extend_from_slice(b"66\n1\n10\n0.0\n20\n0.0\n");
                out.extend_from_slice(&height);
                out.extend_from_slice(if closed { b"70\n1\n" } else { b"70\n0\n" });
            }
            for &point in &path[..path.len() - usize::from(closed)] {
                out.extend_from_slice(&vertex);
                self.push_position(out, point);
                out.extend_from_slice(&height);
            }
            if feature.shape != GeometryType::Point {
                out.extend(start("SEQEND"));
            }
        }
        Ok(())
    }

    fn finish(self: Box<Self>, sink: &mut dyn io::Write) -> io::Result<()> {
        sink.write_all(b"0\nENDSEC\n0\nEOF\n")
    }
}

//! Fill types and raster patterns, and filling with them.

use std::collections::BTreeMap;

use epure_pen::{Color, Error, Fill, FillRule, Hatch, Pen};

use super::frame::Frame;
use super::plotter::Plotter;

/// Millimetres between the lines of a printer's own hatching.
const PRINTER_SPACING: f64 = 1.35;
/// The angles of a printer's six patterns.
const PRINTER_HATCHES: [&[f64]; 6] = [
    &[0.0],
    &[90.0],
    &[45.0],
    &[135.0],
    &[0.0, 90.0],
    &[45.0, 135.0],
];

/// What `FT` and `RF` set.
#[derive(Clone, Debug, Default)]
pub(super) struct FillStyle {
    kind: FillKind,
    /// In millimetres; 1% of the distance from P1 to P2 if absent.
    spacing: Option<f64>,
    degrees: f64,
    patterns: BTreeMap<u8, Pattern>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum FillKind {
    #[default]
    Solid,
    /// Lines at these angles to the one that `FT` gave.
    Hatched(&'static [f64]),
    /// Lines at these angles, as a printer spaces them.
    PrinterHatched(&'static [f64]),
    /// This share of the pen's colour.
    Shaded(f64),
    /// The pattern of this number, and whether it takes the pen in hand rather than its own.
    Raster(u8, bool),
}

/// What shows of a raster pattern from afar.
#[derive(Clone, Copy, Debug)]
struct Pattern {
    coverage: f64,
    commonest_pen: u8,
}

impl FillStyle {
    /// `FT`. A pattern that was defined in PCL comes out as a middling shade.
    pub(super) fn set(&mut self, parameters: &[f64], frame: &Frame) {
        self.kind = match *parameters {
            [] => {
                (self.spacing, self.degrees) = (None, 0.0);
                FillKind::Solid
            }
            [3.0, ..] => FillKind::Hatched(&[0.0]),
            [4.0, ..] => FillKind::Hatched(&[0.0, 90.0]),
            [10.0, percent, ..] => FillKind::Shaded(percent / 100.0),
            [11.0, ref rest @ ..] => {
                let index = rest.first().map_or(1, |&index| index as u8);
                FillKind::Raster(index, rest.get(1) == Some(&1.0))
            }
            [21.0, kind @ 1.0..=6.0, ..] => {
                FillKind::PrinterHatched(PRINTER_HATCHES[kind as usize - 1])
            }
            [kind, ..] if kind >= 10.0 => FillKind::Shaded(0.5),
            _ => FillKind::Solid,
        };
        if let [..10.0, spacing, ref angle @ ..] = *parameters {
            self.spacing = (spacing > 0.0).then(|| spacing * frame.user_unit());
            self.degrees = angle.first().copied().unwrap_or(self.degrees);
        }
    }

    /// `RF`. Pixels that are not given are white, and a pattern that is not defined is solid.
    pub(super) fn define_pattern(&mut self, parameters: &[f64]) {
        match *parameters {
            [] => self.patterns.clear(),
            [
                index,
                width @ 1.0..256.0,
                height @ 1.0..256.0,
                ref pixels @ ..,
            ] => {
                let size = width as usize * height as usize;
                let mut counts = [0_u32; 256];
                for &pen in pixels.iter().take(size) {
                    counts[usize::from(pen as u8)] += 1;
                }
                let commonest = (1..=u8::MAX).max_by_key(|&pen| counts[usize::from(pen)]);
                let pattern = Pattern {
                    coverage: f64::from(counts[1..].iter().sum::<u32>()) / size as f64,
                    commonest_pen: commonest.unwrap_or(1),
                };
                self.patterns.insert(index as u8, pattern);
            }
            [index, ..] => drop(self.patterns.remove(&(index as u8))),
        }
    }
}

impl Plotter {
    /// Fills the polygon with the current pen and fill type.
    pub(super) fn fill(&mut self, rule: FillRule, pen: &mut dyn Pen) -> Result<(), Error> {
        let style = &self.settings.fill;
        let (kind, degrees) = (style.kind, style.degrees);
        let spacing = style.spacing.unwrap_or(self.frame.percent());
        let shade =
            |color: Option<Color>, share| Color::WHITE.mix(color.unwrap_or(Color::WHITE), share);
        let in_hand = self.pens.color();
        let color = match kind {
            FillKind::Shaded(share) => shade(in_hand, share),
            FillKind::Raster(index, takes_pen) if let Some(it) = style.patterns.get(&index) => {
                let own = self.pens.color_of(it.commonest_pen);
                shade(if takes_pen { in_hand } else { own }, it.coverage)
            }
            _ => in_hand.unwrap_or(Color::WHITE),
        };
        let area = self.polygon.area();
        // Edges that make no area still cost their time.
        if !self.shows(color) || area.elements().len() < 2 {
            return self
                .pager
                .count_points(self.polygon.edges().elements().len());
        }
        self.prepare(self.polygon.edges().elements().len(), pen)?;
        self.survey.mark(&area, &self.frame);
        let path = self.frame.to_page() * area;
        let (turns, degrees, spacing) = match kind {
            FillKind::Hatched(turns) => (turns, degrees, spacing.max(self.frame.unit)),
            FillKind::PrinterHatched(turns) => (turns, 0.0, PRINTER_SPACING),
            _ => return pen.fill(path.elements(), &Fill::new(color).with_rule(rule)),
        };
        let Some(solid) = self.pens.stroke(&self.frame) else {
            return Ok(());
        };
        let stroke = self.settings.line.apply(solid, &self.frame);
        let [cos, sin, ..] = self.frame.to_page().as_coeffs();
        for turn in turns {
            self.pager
                .count_hatch_lines(path.control_box().size().to_vec2().length() / spacing)?;
            let angle = (degrees + turn).to_radians() + sin.atan2(cos);
            pen.hatch(
                path.elements(),
                &Hatch::new(stroke.clone(), spacing, angle).with_rule(rule),
            )?;
        }
        Ok(())
    }
}

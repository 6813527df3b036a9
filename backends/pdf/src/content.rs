//! The operators of one page, in whole hundredths of a millimetre.
//!
//! Paths are written as operator text: printpdf's own path type takes ten times the memory, rounds
//! to `f32`, and closes only the last ring of a stroke.

use epure_pen::backend::{push_decimal, to_steps};
use epure_pen::font::Run;
use epure_pen::kurbo::{Affine, PathEl, Point, QuadBez};
use epure_pen::{Cap, Color, Error, Fill, FillRule, Join, Stroke};
use printpdf::{FontId, LayerInternalId, Op, PdfFontHandle, Pt, TextItem, TextMatrix};

const STEPS_PER_MILLIMETRE: f64 = 100.0;

/// Scales steps to points, and sets the pen's miter limit.
const PREAMBLE: &str = "0.028346457 0 0 0.028346457 0 0 cm\n4 M\n";

#[derive(Debug)]
pub(crate) struct Content {
    operations: Vec<Op>,
    /// Operator text that follows `operations`.
    pending: String,
    /// The styles known to be in force, which need not be set again.
    stroke: Option<Stroke>,
    fill: Option<Color>,
}

impl Content {
    pub(crate) fn new() -> Self {
        Self {
            operations: Vec::new(),
            pending: PREAMBLE.into(),
            stroke: None,
            fill: None,
        }
    }

    pub(crate) fn into_operations(mut self) -> Vec<Op> {
        self.push([]);
        self.operations
    }

    pub(crate) fn stroke(&mut self, path: &[PathEl], style: &Stroke) -> Result<(), Error> {
        if !path.is_empty() {
            self.set_stroke(style);
            self.path(path, "S\n")?;
        }
        Ok(())
    }

    pub(crate) fn fill(&mut self, path: &[PathEl], style: &Fill) -> Result<(), Error> {
        if !path.is_empty() {
            self.set_fill(style.color());
            let is_non_zero = style.rule() == FillRule::NonZero;
            self.path(path, if is_non_zero { "f\n" } else { "f*\n" })?;
        }
        Ok(())
    }

    pub(crate) fn image(&mut self, name: &str, transform: Affine) {
        self.pending += "q ";
        let matrix = transform.then_scale(STEPS_PER_MILLIMETRE).as_coeffs();
        self.operator(matrix, &format!("cm /{name} Do Q\n"));
    }

    pub(crate) fn begin_clip(&mut self, path: &[PathEl], rule: FillRule) -> Result<(), Error> {
        let nothing = [PathEl::MoveTo(Point::ZERO), PathEl::ClosePath];
        let path = if path.is_empty() { &nothing } else { path };
        let length = self.pending.len();
        self.pending += "q\n";
        self.path(
            path,
            if rule == FillRule::NonZero {
                "W n\n"
            } else {
                "W* n\n"
            },
        )
        .inspect_err(|_| self.pending.truncate(length))
    }

    pub(crate) fn end_clip(&mut self) {
        self.pending += "Q\n";
        (self.stroke, self.fill) = (None, None);
    }

    pub(crate) fn begin_layer(&mut self, layer_id: LayerInternalId) {
        self.push([Op::BeginLayer { layer_id }]);
    }

    pub(crate) fn end_layer(&mut self) {
        self.push([Op::EndLayer]);
    }

    pub(crate) fn text(
        &mut self,
        run: &Run,
        font: FontId,
        color: Color,
        transform: Affine,
    ) -> Result<(), Error> {
        let [a, b, c, d, x, y] = (transform * run.transform()).as_coeffs();
        let [x, y] = to_steps(Point::new(x, y), STEPS_PER_MILLIMETRE)?;
        let size = run.size() * STEPS_PER_MILLIMETRE;
        if [a, b, c, d, size].iter().any(|factor| factor.abs() > 1e9) {
            return Err(Error::Limit("text is far larger than any page".into()));
        }
        let [a, b, c, d] = [a, b, c, d].map(|factor| ((factor * 1e5).round() / 1e5) as f32);
        self.set_fill(color);
        let mut ending = String::new();
        if let Some(width) = run.thickening() {
            let scale = transform.determinant().abs().sqrt();
            self.set_stroke(&Stroke::new(color, width * scale));
            self.pending += "2 Tr\n";
            ending += "0 Tr\n";
        }
        let meaning = run.meaning();
        if !meaning.chars().eq(run.characters().map(|it| it.0)) {
            let units = String::from_iter(meaning.encode_utf16().map(|it| format!("{it:04X}")));
            self.pending += &format!("/Span <</ActualText <FEFF{units}> >> BDC\n");
            ending += "EMC\n";
        }
        self.push([
            Op::StartTextSection,
            Op::SetFont {
                font: PdfFontHandle::External(font),
                size: Pt(size as f32),
            },
            Op::SetTextMatrix {
                matrix: TextMatrix::Raw([a, b, c, d, x as f32, y as f32]),
            },
            Op::ShowText { items: kerned(run) },
            Op::EndTextSection,
        ]);
        self.pending += &ending;
        Ok(())
    }

    fn push(&mut self, operations: impl IntoIterator<Item = Op>) {
        if !self.pending.is_empty() {
            self.operations.push(Op::Unknown {
                key: std::mem::take(&mut self.pending),
                value: Vec::new(),
            });
        }
        self.operations.extend(operations);
    }

    fn operator(&mut self, operands: impl IntoIterator<Item = f64>, name: &str) {
        for operand in operands {
            push_decimal(&mut self.pending, operand, 3);
            self.pending.push(' ');
        }
        self.pending += name;
    }

    fn color(&mut self, color: Color, operator: &str) {
        self.operator(
            color.components().map(|each| f64::from(each) / 255.0),
            operator,
        );
    }

    fn set_fill(&mut self, color: Color) {
        if self.fill.replace(color) != Some(color) {
            self.color(color, "rg\n");
        }
    }

    fn set_stroke(&mut self, style: &Stroke) {
        if self.stroke.as_ref() == Some(style) {
            return;
        }
        self.color(style.color(), "RG ");
        // A width of zero would all but vanish in print.
        self.operator([style.width().max(0.03) * STEPS_PER_MILLIMETRE], "w ");
        self.pending += match style.cap() {
            Cap::Butt => "0 J ",
            Cap::Square => "2 J ",
            _ => "1 J ",
        };
        self.pending += if style.join() == Join::Miter {
            "0 j ["
        } else {
            "1 j ["
        };
        let in_steps = |length: f64| (length * STEPS_PER_MILLIMETRE).max(0.1);
        self.operator(style.dash_lengths().into_iter().map(in_steps), "] 0 d\n");
        self.stroke = Some(style.clone());
    }

    /// Writes `path` and the operator that uses it, or nothing if that fails.
    fn path(&mut self, path: &[PathEl], operator: &str) -> Result<(), Error> {
        let length = self.pending.len();
        self.elements(path)
            .inspect_err(|_| self.pending.truncate(length))?;
        self.pending += operator;
        Ok(())
    }

    fn elements(&mut self, path: &[PathEl]) -> Result<(), Error> {
        let (mut start, mut at) = (Point::ZERO, Point::ZERO);
        let mut last_line_end = None;
        for element in path {
            let mut line_end = None;
            match *element {
                PathEl::MoveTo(point) => {
                    start = point;
                    self.points(&[point], "m\n")?;
                }
                PathEl::LineTo(point) => {
                    line_end = Some(to_steps(point, STEPS_PER_MILLIMETRE)?);
                    if line_end != last_line_end {
                        self.points(&[point], "l\n")?;
                    }
                }
                PathEl::QuadTo(control, end) => {
                    let cubic = QuadBez::new(at, control, end).raise();
                    self.points(&[cubic.p1, cubic.p2, end], "c\n")?;
                }
                PathEl::CurveTo(a, b, end) => self.points(&[a, b, end], "c\n")?,
                PathEl::ClosePath => self.pending += "h\n",
            }
            (at, last_line_end) = (element.end_point().unwrap_or(start), line_end);
        }
        Ok(())
    }

    fn points(&mut self, points: &[Point], operator: &str) -> Result<(), Error> {
        let mut digits = itoa::Buffer::new();
        for &point in points {
            for steps in to_steps(point, STEPS_PER_MILLIMETRE)? {
                self.pending += digits.format(steps);
                self.pending.push(' ');
            }
        }
        self.pending += operator;
        Ok(())
    }
}

/// The characters of a run, and between them its kerning in thousandths of an em to the left.
fn kerned(run: &Run) -> Vec<TextItem> {
    let mut items = Vec::new();
    for (character, kerning) in run.characters() {
        match items.last_mut() {
            Some(TextItem::Text(text)) => text.push(character),
            _ => items.push(TextItem::Text(character.into())),
        }
        if kerning != 0.0 {
            items.push(TextItem::Offset((-1000.0 * kerning).round() as f32));
        }
    }
    items
}

//! How strokes, fills and text look. Every call carries its own style: a pen has no state to set.

use kurbo::Rect;

use crate::Color;

/// How a line is broken. The named kinds are those of a Tektronix 4014; they need
/// [`Feature::LineStyles`](crate::Feature::LineStyles).
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Dash {
    /// Unbroken.
    #[default]
    Solid,
    /// Dots.
    Dotted,
    /// Dashes and dots in turn.
    DotDash,
    /// Short dashes.
    ShortDash,
    /// Long dashes.
    LongDash,
    /// Lengths of ink and gap in turn, in millimetres, begun afresh on each subpath. Ink of no
    /// length is a dot. Needs [`Feature::Dashes`](crate::Feature::Dashes).
    Pattern(Vec<f64>),
}

/// The shape of a line's ends. A device with a [nib](crate::Device::nib) has only round ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cap {
    /// As a round nib leaves them.
    #[default]
    Round,
    /// Cut square at the end point.
    Butt,
    /// Cut square half a width past the end point.
    Square,
}

/// The shape of a line's corners. A device with a [nib](crate::Device::nib) has only round ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Join {
    /// As a round nib leaves them.
    #[default]
    Round,
    /// Pointed, unless the point would be over four widths long.
    Miter,
}

/// The look of a line.
#[derive(Clone, Debug, PartialEq)]
pub struct Stroke {
    color: Color,
    width: f64,
    dash: Dash,
    cap: Cap,
    join: Join,
}

impl Stroke {
    /// A solid line, `width` millimetres wide, with round ends and corners.
    pub const fn new(color: Color, width: f64) -> Self {
        Self {
            color,
            width,
            dash: Dash::Solid,
            cap: Cap::Round,
            join: Join::Round,
        }
    }

    /// Changes the colour.
    #[must_use]
    pub fn with_color(self, color: Color) -> Self {
        Self { color, ..self }
    }

    /// Changes the width.
    #[must_use]
    pub fn with_width(self, width: f64) -> Self {
        Self { width, ..self }
    }

    /// Changes how the line is broken.
    #[must_use]
    pub fn with_dash(self, dash: Dash) -> Self {
        Self { dash, ..self }
    }

    /// Changes the ends.
    #[must_use]
    pub fn with_cap(self, cap: Cap) -> Self {
        Self { cap, ..self }
    }

    /// Changes the corners.
    #[must_use]
    pub fn with_join(self, join: Join) -> Self {
        Self { join, ..self }
    }

    /// The colour.
    pub fn color(&self) -> Color {
        self.color
    }

    /// The width in millimetres. Zero asks for the finest line that shows.
    pub fn width(&self) -> f64 {
        self.width
    }

    /// How the line is broken.
    pub fn dash(&self) -> &Dash {
        &self.dash
    }

    /// The ends.
    pub fn cap(&self) -> Cap {
        self.cap
    }

    /// The corners.
    pub fn join(&self) -> Join {
        self.join
    }

    /// An even number of lengths, ink and gap in turn, that draw [`dash`](Self::dash) at this
    /// width; none for a solid line.
    pub fn dash_lengths(&self) -> Vec<f64> {
        let in_widths: &[f64] = match &self.dash {
            Dash::Solid => &[],
            Dash::Dotted => &[0.01, 3.0],
            Dash::DotDash => &[8.0, 3.0, 0.01, 3.0],
            Dash::ShortDash => &[4.0, 3.5],
            Dash::LongDash => &[10.0, 4.0],
            Dash::Pattern(lengths) => return lengths.repeat(1 + lengths.len() % 2),
        };
        // Dashes in proportion to a hairline would be too small to see.
        let unit = self.width.max(0.25);
        in_widths.iter().map(|length| length * unit).collect()
    }
}

impl Default for Stroke {
    /// A solid black line of 0.25 mm.
    fn default() -> Self {
        Self::new(Color::BLACK, 0.25)
    }
}

/// Which points a path encloses. Each subpath counts as closed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FillRule {
    /// Those inside an odd number of rings.
    #[default]
    EvenOdd,
    /// Those that the rings wind round, counting direction.
    NonZero,
}

/// The look of an opaque fill.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Fill {
    color: Color,
    rule: FillRule,
}

impl Fill {
    /// A fill under the even-odd rule.
    pub const fn new(color: Color) -> Self {
        Self {
            color,
            rule: FillRule::EvenOdd,
        }
    }

    /// Changes the rule.
    #[must_use]
    pub fn with_rule(self, rule: FillRule) -> Self {
        Self { rule, ..self }
    }

    /// The colour.
    pub fn color(&self) -> Color {
        self.color
    }

    /// The rule.
    pub fn rule(&self) -> FillRule {
        self.rule
    }
}

/// The look of a hatched fill.
#[derive(Clone, Debug, PartialEq)]
pub struct Hatch {
    stroke: Stroke,
    spacing: f64,
    angle: f64,
    rule: FillRule,
}

impl Hatch {
    /// Lines `spacing` millimetres apart, at `angle` radians anticlockwise from +x, under the
    /// even-odd rule.
    pub const fn new(stroke: Stroke, spacing: f64, angle: f64) -> Self {
        Self {
            stroke,
            spacing,
            angle,
            rule: FillRule::EvenOdd,
        }
    }

    /// Changes the rule.
    #[must_use]
    pub fn with_rule(self, rule: FillRule) -> Self {
        Self { rule, ..self }
    }

    /// The look of each line.
    pub fn stroke(&self) -> &Stroke {
        &self.stroke
    }

    /// The distance between lines.
    pub fn spacing(&self) -> f64 {
        self.spacing
    }

    /// The direction of the lines.
    pub fn angle(&self) -> f64 {
        self.angle
    }

    /// The rule.
    pub fn rule(&self) -> FillRule {
        self.rule
    }
}

/// The look of text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TextStyle {
    color: Color,
    size: f64,
    bold: bool,
    italic: bool,
}

impl TextStyle {
    /// Five points, in millimetres: the smallest type that journals print. Subscripts and
    /// superscripts shrink no further.
    pub const LEAST_SIZE: f64 = 5.0 * (25.4 / 72.0);

    /// Text whose em is `size` millimetres; capitals and digits stand about 0.73 of that.
    pub const fn new(color: Color, size: f64) -> Self {
        Self {
            color,
            size,
            bold: false,
            italic: false,
        }
    }

    /// Changes the colour.
    #[must_use]
    pub fn with_color(self, color: Color) -> Self {
        Self { color, ..self }
    }

    /// Changes the size.
    #[must_use]
    pub fn with_size(self, size: f64) -> Self {
        Self { size, ..self }
    }

    /// Asks for a heavier face, where the device has one.
    #[must_use]
    pub fn with_bold(self, bold: bool) -> Self {
        Self { bold, ..self }
    }

    /// Asks for an italic or slanted face, where the device has one.
    #[must_use]
    pub fn with_italic(self, italic: bool) -> Self {
        Self { italic, ..self }
    }

    /// The colour.
    pub fn color(&self) -> Color {
        self.color
    }

    /// The em in millimetres.
    pub fn size(&self) -> f64 {
        self.size
    }

    /// Whether a heavier face is asked for.
    pub fn is_bold(&self) -> bool {
        self.bold
    }

    /// Whether an italic face is asked for.
    pub fn is_italic(&self) -> bool {
        self.italic
    }
}

/// The room that a line of text takes, in millimetres from the start of its baseline.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct TextMetrics {
    width: f64,
    ascent: f64,
    descent: f64,
    ink: Option<Rect>,
}

impl TextMetrics {
    /// Metrics as the methods of the same names describe them.
    pub const fn new(width: f64, ascent: f64, descent: f64) -> Self {
        Self {
            width,
            ascent,
            descent,
            ink: None,
        }
    }

    /// The metrics of text that advances by `width`, and whose marks fill the box `ink`.
    pub fn of_ink(width: f64, ink: Rect) -> Self {
        Self {
            ink: Some(ink),
            ..Self::new(width, ink.y1.max(0.0), ink.y0.min(0.0).abs())
        }
    }

    /// The box around the marks, if the pen tells it. An italic letter may reach beyond its
    /// advance, and an accent floats above the baseline.
    pub fn ink(&self) -> Option<Rect> {
        self.ink
    }

    /// How far the text advances along its baseline.
    pub fn width(&self) -> f64 {
        self.width
    }

    /// How far this text's ink reaches above the baseline.
    pub fn ascent(&self) -> f64 {
        self.ascent
    }

    /// How far this text's ink reaches below the baseline; never negative.
    pub fn descent(&self) -> f64 {
        self.descent
    }
}

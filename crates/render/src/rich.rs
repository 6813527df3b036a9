//! Text that may hold mathematics.

use std::fmt;
use std::ops::{Add, Range};
use std::str::FromStr;

use crate::Error;
use crate::math::Formula;

/// A title or a label: literal text, with or without mathematics in it.
///
/// A string converts into text that is all literal. [`parse`](Self::parse) reads mathematics
/// between dollars.
///
/// ```
/// use epure_render::Text;
///
/// let label = Text::parse(r"CO$_2$ at $\Delta T \geq 2$")? + " (ppm)";
/// assert_eq!(label.plain(), "CO₂ at ΔT ≥ 2 (ppm)");
/// assert_eq!(Text::parse("$5 to $10")?, Text::from("$5 to $10"));
/// assert!(Text::parse(r"$\Omgea$").is_err());
/// # Ok::<(), epure_render::Error>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Text {
    plain: String,
    /// In order, each with the bytes of `plain` that stand for it.
    formulas: Vec<(Range<usize>, Formula)>,
}

/// A stretch of a [`Text`].
pub(crate) enum Span<'a> {
    Literal(&'a str),
    Mathematics(&'a Formula),
}

impl Text {
    /// Reads `$..$` as mathematics in TeX's notation, and the rest as it stands.
    ///
    /// The rule is pandoc's: no space just inside either dollar, and no digit after the second. Any
    /// other dollar is itself, and so is `\$`.
    ///
    /// # Errors
    /// [`Error::Mathematics`] for an unknown command, or a formula that is not well formed.
    pub fn parse(source: &str) -> Result<Self, Error> {
        let (mut text, mut at) = (Self::default(), 0);
        while let Some(next) = source[at..].chars().next() {
            if source[at..].starts_with("\\$") {
                text.plain.push('$');
                at += 2;
            } else if let Some((inside, end)) = between_dollars(source, at) {
                text.push_formula(Formula::parse(source, inside)?);
                at = end;
            } else {
                text.plain.push(next);
                at += next.len_utf8();
            }
        }
        Ok(text)
    }

    /// The text with its mathematics in plain characters, as for a file's metadata.
    pub fn plain(&self) -> &str {
        &self.plain
    }

    /// Whether there is nothing in it.
    pub fn is_empty(&self) -> bool {
        self.plain.is_empty()
    }

    /// Whether there is no mathematics in it.
    pub fn is_literal(&self) -> bool {
        self.formulas.is_empty()
    }

    fn push_formula(&mut self, formula: Formula) {
        let (start, plain) = (self.plain.len(), formula.plain());
        // No space at either end, so that trimming never cuts into a formula.
        self.plain += match plain.trim() {
            "" if plain.is_empty() => return,
            "" => " ",
            trimmed => trimmed,
        };
        self.formulas.push((start..self.plain.len(), formula));
    }

    /// The stretches within some bytes of the plain form, whose ends are [`cuts`](Self::can_cut).
    pub(crate) fn spans(&self, bytes: Range<usize>) -> Vec<Span<'_>> {
        let (mut spans, mut at) = (Vec::new(), bytes.start);
        for (place, formula) in &self.formulas {
            if place.start >= at && place.end <= bytes.end {
                if place.start > at {
                    spans.push(Span::Literal(&self.plain[at..place.start]));
                }
                spans.push(Span::Mathematics(formula));
                at = place.end;
            }
        }
        if at < bytes.end {
            spans.push(Span::Literal(&self.plain[at..bytes.end]));
        }
        spans
    }

    /// The part that some bytes of the plain form stand for.
    pub(crate) fn part(&self, bytes: Range<usize>) -> Self {
        let mut part = Self::default();
        for span in self.spans(bytes) {
            match span {
                Span::Literal(literal) => part.plain += literal,
                Span::Mathematics(formula) => part.push_formula(formula.clone()),
            }
        }
        part
    }

    /// Whether this offset into the plain form lies outside all formulas.
    pub(crate) fn can_cut(&self, at: usize) -> bool {
        let next = self.formulas.partition_point(|(place, _)| place.end <= at);
        (self.formulas.get(next)).is_none_or(|(place, _)| at <= place.start)
    }
}

/// If mathematics opens at `at`: the bytes inside its dollars, and the end of the last of those.
fn between_dollars(source: &str, at: usize) -> Option<(Range<usize>, usize)> {
    let fence = ["$$", "$"]
        .into_iter()
        .find(|fence| source[at..].starts_with(fence))?;
    let start = at + fence.len();
    let mut is_escaped = false;
    let length = source[start..].find(|each| {
        let closes = each == '$' && !is_escaped;
        is_escaped = each == '\\' && !is_escaped;
        closes
    })?;
    let inside = &source[start..start + length];
    let after = source[start + length..].strip_prefix(fence)?;
    let ends_in_space = inside.ends_with(char::is_whitespace) && !inside.ends_with("\\ ");
    let is_tight = !inside.starts_with(char::is_whitespace) && !ends_in_space;
    (!inside.is_empty() && is_tight && !after.starts_with(|next: char| next.is_ascii_digit()))
        .then(|| (start..start + length, source.len() - after.len()))
}

impl From<String> for Text {
    fn from(plain: String) -> Self {
        let formulas = Vec::new();
        Self { plain, formulas }
    }
}

impl<S: AsRef<str> + ?Sized> From<&S> for Text {
    fn from(literal: &S) -> Self {
        literal.as_ref().to_owned().into()
    }
}

impl From<&Text> for Text {
    fn from(text: &Text) -> Self {
        text.clone()
    }
}

impl FromStr for Text {
    type Err = Error;

    fn from_str(source: &str) -> Result<Self, Error> {
        Self::parse(source)
    }
}

impl<T: Into<Text>> Add<T> for Text {
    type Output = Self;

    fn add(mut self, other: T) -> Self {
        let (other, shift) = (other.into(), self.plain.len());
        self.plain += &other.plain;
        for (place, formula) in other.formulas {
            let place = place.start + shift..place.end + shift;
            self.formulas.push((place, formula));
        }
        self
    }
}

impl fmt::Display for Text {
    /// Writes the [plain](Self::plain) form.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.plain)
    }
}

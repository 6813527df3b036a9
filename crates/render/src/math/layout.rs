//! Sets a formula after appendix G of The TeXbook.
//!
//! Text fonts have none of the measures that TeX reads from its own, so signs are placed by their
//! ink, and the shifts are fixed shares of the em.

use epure_pen::{Pen, TextStyle};
use kurbo::{Affine, BezPath, Line, Point, Shape};

use super::{Accent, Atom, Block, Body, Class, Formula, Fraction, Look, Scripts, spaces};
use crate::Error;
use crate::sketch::add_polyline;
use crate::theme::POINT;

/// The sizes of text, of scripts, and of their scripts.
const SIZES: [f64; 3] = [1.0, 0.7, 0.55];
/// The smallest letters that a pen or a beam leaves open, in widths of its line.
const LEAST_NIBS: f64 = 8.0;

/// Sets formulas with a pen's font.
#[derive(Clone, Copy)]
pub(crate) struct Compositor<'a> {
    pen: &'a dyn Pen,
    /// That of the text around the formula.
    style: TextStyle,
    /// An index into [`SIZES`].
    level: usize,
}

impl<'a> Compositor<'a> {
    pub fn new(pen: &'a dyn Pen, style: TextStyle) -> Self {
        let level = 0;
        Self { pen, style, level }
    }

    pub fn set(self, formula: &Formula) -> Result<Block, Error> {
        self.row(&formula.0)
    }

    fn nib(self) -> f64 {
        self.pen.device().nib().unwrap_or(0.0)
    }

    /// Scripts shrink only as far as they can be read.
    fn em(self) -> f64 {
        let least = TextStyle::LEAST_SIZE.max(LEAST_NIBS * self.nib());
        (self.style.size() * SIZES[self.level]).max(least.min(self.style.size()))
    }

    fn smaller(self) -> Self {
        let level = (self.level + 1).min(SIZES.len() - 1);
        Self { level, ..self }
    }

    /// The width of a rule: no finer than journals print.
    fn thickness(self) -> f64 {
        (0.055 * self.em()).max(0.26 * POINT)
    }

    /// The clearance between a rule and the ink beside it.
    fn gap(self) -> f64 {
        0.11 * self.em() + self.nib().max(self.thickness() / 2.0)
    }

    /// The height of a minus sign, on which fractions and brackets are centred.
    fn axis(self) -> Result<f64, Error> {
        Ok(self.sign('−')?.ink().center().y)
    }

    fn letters(self, text: &str, look: Look) -> Result<Block, Error> {
        let style = (self.style.with_size(self.em()))
            .with_bold(look.bold || self.style.is_bold())
            .with_italic(look.italic);
        Ok(Block::letters(text, style, self.pen.measure(text, &style)?))
    }

    fn sign(self, sign: char) -> Result<Block, Error> {
        self.letters(sign.encode_utf8(&mut [0; 4]), Look::default())
    }

    fn rule(self, from: f64, to: f64, height: f64) -> Block {
        let line = Line::new((from, height), (to, height));
        Block::rule(line.to_path(0.0), self.thickness())
    }

    fn row(self, atoms: &[Atom]) -> Result<Block, Error> {
        let mut row = Block::default();
        let mut atoms = atoms.iter().zip(spaces(atoms, self.level > 0)).peekable();
        while let Some((atom, space)) = atoms.next() {
            row.advance += space / 18.0 * self.em();
            let block = match &atom.body {
                // Letters in a row are one word, to be kerned and found.
                Body::Letters(first, look) => {
                    let mut word = first.clone();
                    while let Some(&(next, 0.0)) = atoms.peek()
                        && let Body::Letters(more, same) = &next.body
                        && same == look
                    {
                        word += more;
                        atoms.next();
                    }
                    let block = self.letters(&word, *look)?.contained();
                    match atom.class {
                        Class::Operator | Class::Binary | Class::Relation => self.snug(block),
                        _ => block,
                    }
                }
                body => self.body(body)?,
            };
            row.append(block);
        }
        Ok(row)
    }

    /// Some fonts give every sign a whole em, and TeX's spaces would come on top of that.
    fn snug(self, sign: Block) -> Block {
        let most = 0.12 * self.em();
        let (excess, end) = ((sign.ink().x0 - most).max(0.0), sign.ink().x1 + most);
        let mut sign = sign.transformed(Affine::translate((-excess, 0.0)));
        sign.advance = sign.advance.min(end) - excess;
        sign
    }

    fn body(self, body: &Body) -> Result<Block, Error> {
        match body {
            Body::Letters(letters, look) => self.letters(letters, *look),
            Body::Space(width) => {
                let mut space = Block::default();
                space.advance = width / 18.0 * self.em();
                Ok(space)
            }
            Body::Group(atoms) => self.row(atoms),
            Body::Scripts(scripts) => self.scripts(scripts),
            Body::Stacked(scripts) => self.stacked(scripts),
            Body::Fraction(fraction) => self.fraction(fraction),
            Body::Root { index, radicand } => self.root(index, radicand),
            Body::Accented(accent, base) => self.accented(*accent, base),
            Body::Fenced(signs, inside) => self.fenced(*signs, inside),
            Body::Tall(sign, height) => self.delimiter(*sign, height * self.em()),
        }
    }

    fn scripts(self, scripts: &Scripts) -> Result<Block, Error> {
        let (em, small) = (self.em(), self.smaller());
        let mut block = self.row(&scripts.base)?;
        // A subscript tucks in under a leaning letter.
        let foot = match scripts.base.as_slice() {
            [Atom { body, .. }] if is_italic(body) => block.advance - 0.05 * em,
            _ => block.advance,
        };
        // Only a tall or deep base moves its scripts, so that those of letters line up.
        let mut rise = (0.38 * em).max(block.ascent() - 0.45 * em);
        let mut drop = (0.17 * em).max(block.descent() - 0.1 * em);
        let marks = scripts.marks.replace("′′′", "‴").replace("′′", "″");
        block.append(self.letters(&marks, Look::default())?);
        let set = |script: &Option<Vec<Atom>>| small.row(script.as_deref().unwrap_or_default());
        let (above, below) = (set(&scripts.above)?, set(&scripts.below)?);
        rise = rise.max(above.descent() + 0.14 * em);
        drop = drop.max(below.ascent() - 0.44 * em);
        if scripts.above.is_some() && scripts.below.is_some() {
            let clearance = (rise - above.descent()) - (below.ascent() - drop);
            let lack = (self.gap() - clearance).max(0.0);
            (rise, drop) = (rise + 0.4 * lack, drop + 0.6 * lack);
        }
        let shoulder = block.advance;
        if scripts.above.is_some() || scripts.below.is_some() {
            block.advance = (foot + below.advance).max(shoulder + above.advance) + 0.03 * em;
        }
        block.place(below, (foot, -drop));
        block.place(above, (shoulder, rise));
        Ok(block)
    }

    fn stacked(self, scripts: &Scripts) -> Result<Block, Error> {
        let set = |it: &Option<Vec<Atom>>| self.smaller().row(it.as_deref().unwrap_or_default());
        let (above, below) = (set(&scripts.above)?, set(&scripts.below)?);
        let base = self.row(&scripts.base)?;
        let rise = base.ascent() + self.gap() + above.descent();
        let drop = base.descent() + self.gap() + below.ascent();
        let mut block = Block::default();
        block.advance = base.advance.max(above.advance).max(below.advance);
        for (part, height) in [(base, 0.0), (below, -drop), (above, rise)] {
            block.centre(part, height);
        }
        Ok(block)
    }

    fn fraction(self, fraction: &Fraction) -> Result<Block, Error> {
        let parts = if fraction.is_large {
            self
        } else {
            self.smaller()
        };
        let (above, below) = (parts.row(&fraction.above)?, parts.row(&fraction.below)?);
        let (axis, gap, side) = (self.axis()?, self.gap(), 0.08 * self.em());
        let width = above.advance.max(below.advance) + side;
        let rise = axis + gap + above.descent().max(0.05 * parts.em());
        let drop = gap + below.ascent().max(0.7 * parts.em()) - axis;
        let mut block = Block::default();
        block.advance = width + 2.0 * side;
        block.centre(above, rise);
        block.centre(below, -drop);
        if fraction.is_ruled {
            block.place(self.rule(0.0, width, axis), (side, 0.0));
        }
        Ok(block)
    }

    fn root(self, index: &[Atom], radicand: &[Atom]) -> Result<Block, Error> {
        let (em, inside) = (self.em(), self.row(radicand)?.contained());
        let bar = inside.ascent().max(0.6 * em) + self.gap();
        let top = bar + self.thickness() / 2.0;
        let sign = self.sign('√')?;
        let height = (top + inside.descent()).max(sign.ink().height());
        let sign = stretched(sign, top - height, top, 1.0);
        let index = self.smaller().smaller().row(index)?;
        // The index sits in the crook of the sign.
        let start = (index.advance - 0.5 * sign.ink().x1).max(0.0);
        let corner = start + sign.ink().x1;
        let mut block = Block::default();
        let lift = top - 0.36 * height + index.descent();
        block.place(index, (0.0, lift));
        block.place(sign, (start, 0.0));
        block.advance = corner + 0.04 * em;
        block.append(inside);
        let overlap = self.thickness() / 2.0;
        block.place(self.rule(corner - overlap, block.advance, bar), (0.0, 0.0));
        block.advance += 0.06 * em;
        Ok(block)
    }

    fn accented(self, accent: Accent, base: &[Atom]) -> Result<Block, Error> {
        let (em, mut block) = (self.em(), self.row(base)?);
        let ink = block.ink();
        let over = block.ascent().max(0.4 * em) + self.gap();
        // The top of a leaning letter is to the right of its middle.
        let lean = match base {
            [Atom { body, .. }] if is_italic(body) => 0.11 * over,
            _ => 0.0,
        };
        let middle = ink.center().x + lean;
        let mark = match accent {
            Accent::Overline => self.rule(ink.x0 + lean, ink.x1 + lean, over),
            Accent::Underline => self.rule(ink.x0, ink.x1, -block.descent() - self.gap()),
            Accent::Arrow => {
                let (half, barb) = ((ink.width() / 2.0).max(0.22 * em), 0.1 * em);
                let tip = Point::new(middle + half, over + 0.6 * barb);
                let mut path = BezPath::new();
                add_polyline(&mut path, [tip - (2.0 * half, 0.0), tip]);
                let [upper, lower] = [barb, -barb].map(|side| tip + (-1.3 * barb, side));
                add_polyline(&mut path, [upper, tip, lower]);
                Block::rule(path, self.thickness())
            }
            Accent::Mark(sign, _) | Accent::Wide(sign, _) => {
                let sign = self.sign(sign)?;
                let own = sign.ink();
                let widening = match accent {
                    Accent::Wide(..) if own.width() > 0.0 => (ink.width() / own.width()).max(1.0),
                    _ => 1.0,
                };
                let place = Affine::translate((-own.center().x, -own.y0))
                    .then_scale_non_uniform(widening, 1.0)
                    .then_translate((middle, over - 0.05 * em).into());
                sign.transformed(place)
            }
        };
        block.place(mark, (0.0, 0.0));
        Ok(block)
    }

    fn fenced(self, signs: [Option<char>; 2], inside: &[Atom]) -> Result<Block, Error> {
        let (inside, axis) = (self.row(inside)?, self.axis()?);
        let height = 2.0 * (inside.ascent() - axis).max(inside.descent() + axis);
        let [left, right] = signs.map(|sign| sign.map(|sign| self.delimiter(sign, height)));
        let mut block = left.transpose()?.unwrap_or_default();
        block.append(inside);
        block.append(right.transpose()?.unwrap_or_default());
        Ok(block)
    }

    /// A bracket of about this height, and no smaller than the font's own.
    fn delimiter(self, sign: char, height: f64) -> Result<Block, Error> {
        let (sign, axis) = (self.sign(sign)?, self.axis()?);
        let growth = height / sign.ink().height();
        if !(1.2..f64::INFINITY).contains(&growth) {
            return Ok(sign);
        }
        let (bottom, top) = (axis - height / 2.0, axis + height / 2.0);
        Ok(stretched(sign, bottom, top, growth.sqrt().min(1.25)))
    }
}

fn is_italic(body: &Body) -> bool {
    matches!(body, Body::Letters(_, look) if look.italic)
}

/// A sign whose ink runs from `bottom` to `top`, and which is wider by a factor.
fn stretched(sign: Block, bottom: f64, top: f64, widening: f64) -> Block {
    let ink = sign.ink();
    let growth = Some((top - bottom) / ink.height()).filter(|growth| growth.is_normal());
    let place = Affine::translate((0.0, -ink.y0))
        .then_scale_non_uniform(widening, growth.unwrap_or(1.0))
        .then_translate((0.0, bottom).into());
    let mut sign = sign.transformed(place);
    sign.advance *= widening;
    sign
}

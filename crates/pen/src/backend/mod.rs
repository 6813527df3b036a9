//! Small parts that most back ends need.

mod cells;

pub use cells::*;
use kurbo::{Point, Size};

use crate::Error;

/// Checks the order of calls: clips and groups nest, and nothing follows `finish`.
#[derive(Clone, Debug, Default)]
pub struct Nesting {
    open: Vec<Scope>,
    finished: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Scope {
    Clip,
    Group,
}

impl Nesting {
    /// Fails once the drawing is finished.
    pub fn check_drawing(&self) -> Result<(), Error> {
        if self.finished {
            return Err(Error::Finished);
        }
        Ok(())
    }

    /// Fails if the drawing is finished, or a clip or group is open.
    pub fn check_page_end(&self) -> Result<(), Error> {
        self.check_drawing()?;
        match self.open.last() {
            None => Ok(()),
            Some(Scope::Clip) => Err(Error::invalid("the page ends inside a clip")),
            Some(Scope::Group) => Err(Error::invalid("the page ends inside a group")),
        }
    }

    /// Notes a call of [`Pen::finish`](crate::Pen::finish).
    pub fn finish(&mut self) -> Result<(), Error> {
        self.check_page_end()?;
        self.finished = true;
        Ok(())
    }

    /// Notes a call of [`Pen::begin_clip`](crate::Pen::begin_clip).
    pub fn begin_clip(&mut self) -> Result<(), Error> {
        self.begin(Scope::Clip)
    }

    /// Notes a call of [`Pen::end_clip`](crate::Pen::end_clip).
    pub fn end_clip(&mut self) -> Result<(), Error> {
        self.end(Scope::Clip, "no clip is open at this depth")
    }

    /// Notes a call of [`Pen::begin_group`](crate::Pen::begin_group).
    pub fn begin_group(&mut self) -> Result<(), Error> {
        self.begin(Scope::Group)
    }

    /// Notes a call of [`Pen::end_group`](crate::Pen::end_group).
    pub fn end_group(&mut self) -> Result<(), Error> {
        self.end(Scope::Group, "no group is open at this depth")
    }

    fn begin(&mut self, scope: Scope) -> Result<(), Error> {
        self.check_drawing()?;
        self.open.push(scope);
        Ok(())
    }

    fn end(&mut self, scope: Scope, complaint: &str) -> Result<(), Error> {
        self.check_drawing()?;
        match self.open.pop_if(|innermost| *innermost == scope) {
            Some(_) => Ok(()),
            None => Err(Error::invalid(complaint)),
        }
    }
}

/// Appends `value`, rounded to `decimals` places (nine at most), in plain decimal notation: no
/// exponent, no trailing zeros and no negative zero.
pub fn push_decimal(out: &mut String, value: f64, decimals: u8) {
    let decimals = decimals.min(9);
    let scaled = value * f64::from(10_u32.pow(decimals.into()));
    let scaled = (scaled + 0.5_f64.copysign(scaled)) as i64;
    if scaled < 0 {
        out.push('-');
    }
    let (mut rest, mut places) = (scaled.unsigned_abs(), usize::from(decimals));
    while places > 0 && rest % 10 == 0 {
        rest /= 10;
        places -= 1;
    }
    let mut digits = [b'0'; 20];
    let mut count = 0;
    while rest > 0 || count <= places {
        digits[count] += (rest % 10) as u8;
        rest /= 10;
        count += 1;
    }
    for place in (0..count).rev() {
        if place + 1 == places {
            out.push('.');
        }
        out.push(char::from(digits[place]));
    }
}

/// Fails unless both sides of `page` lie between 1 mm and 5 m, about the most that PDF allows.
pub fn check_page(page: Size) -> Result<(), Error> {
    let sides = 1.0..=5000.0;
    if sides.contains(&page.width) && sides.contains(&page.height) {
        return Ok(());
    }
    Err(Error::Limit(format!(
        "a page of {} x {} mm is not possible: each side must be 1 to 5000 mm",
        page.width, page.height
    )))
}

/// Like [`check_page`], for a format that also takes a roll: one side may be up to 100 m long.
pub fn check_roll(page: Size) -> Result<(), Error> {
    let short = Size::new(page.min_side(), page.min_side());
    if page.is_finite() && page.max_side() <= 100_000.0 && check_page(short).is_ok() {
        return Ok(());
    }
    Err(Error::Limit(format!(
        "a page of {:.1} x {:.1} mm is not possible: each side must be 1 to 5000 mm, or one up to 100 m",
        page.width, page.height
    )))
}

/// How bright, up to 1, a dot of this `grey` is on a device that [shades
/// dots](crate::Device::shades_dots). Black is brightest, and a tube's light falls off fast below it.
pub fn dot_brightness(grey: crate::Color) -> f64 {
    let darkness = 1.0 - f64::from(grey.components()[1]) / 255.0;
    0.07 + 0.93 * darkness.powi(3)
}

/// `point` in whole steps of a device that makes `per_millimetre` of them. Positions are rounded,
/// never the moves between them, so that errors do not add up.
///
/// Fails where the result would not fit 31 bits.
pub fn to_steps(point: Point, per_millimetre: f64) -> Result<[i32; 2], Error> {
    let steps = [point.x, point.y].map(|length| length * per_millimetre);
    if steps.iter().all(|count| count.abs() < 1e9) {
        // Unlike `round`, this needs no call into the maths library.
        return Ok(steps.map(|count| (count + 0.5_f64.copysign(count)) as i32));
    }
    Err(Error::Limit(format!(
        "the point ({}, {}) mm lies too far off the page",
        point.x, point.y
    )))
}

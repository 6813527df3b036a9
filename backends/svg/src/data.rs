//! Path data: relative moves between positions rounded to 0.01 mm, with y turned down.

use epure_pen::Error;
use epure_pen::backend::{push_decimal, to_steps};
use epure_pen::kurbo::{PathEl, Point};

const STEPS_PER_MILLIMETRE: f64 = 100.0;

pub(crate) fn decimal(value: f64, decimals: u8) -> String {
    let mut text = String::new();
    push_decimal(&mut text, value, decimals);
    text
}

pub(crate) fn path_data(path: &[PathEl], page_height: f64) -> Result<String, Error> {
    let place = |Point { x, y }| to_steps(Point::new(x, page_height - y), STEPS_PER_MILLIMETRE);
    let mut data = Data::default();
    let mut start = [0, 0];
    for element in path {
        match *element {
            PathEl::MoveTo(point) => {
                start = place(point)?;
                data.at = [0, 0];
                data.push('M', &[start]);
            }
            PathEl::LineTo(point) => {
                let to = place(point)?;
                // A line that goes nowhere matters only as a dot.
                if to != data.at || data.command == 'M' {
                    data.push('l', &[to]);
                }
            }
            PathEl::QuadTo(a, b) => data.push('q', &[place(a)?, place(b)?]),
            PathEl::CurveTo(a, b, c) => data.push('c', &[place(a)?, place(b)?, place(c)?]),
            PathEl::ClosePath => {
                data.push('z', &[]);
                data.at = start;
            }
        }
    }
    Ok(data.text)
}

#[derive(Default)]
struct Data {
    text: String,
    at: [i32; 2],
    command: char,
}

impl Data {
    fn push(&mut self, command: char, points: &[[i32; 2]]) {
        let mut follows_number = command == self.command && command != 'M';
        if !follows_number {
            self.text.push(command);
            self.command = command;
        }
        for point in points {
            for step in [point[0] - self.at[0], point[1] - self.at[1]] {
                if follows_number && step >= 0 {
                    self.text.push(' ');
                }
                push_decimal(&mut self.text, f64::from(step) / STEPS_PER_MILLIMETRE, 2);
                follows_number = true;
            }
        }
        self.at = points.last().copied().unwrap_or(self.at);
    }
}

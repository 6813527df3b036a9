//! Answers each line of standard input, whose fields are separated by tabs.
//!
//! - `SYSTEM` gives its code, its well-known text, version 2 of that, and its `.prj` file.
//! - `FROM`, `TO` and `x y x y ..` give the uncertainty and the points, with NaN off the map.
//!   An empty system stands for longitude and latitude on the other's datum.

use std::error::Error;

use epure_globe::{System, Transform};

fn answer(line: &str) -> Result<String, Box<dyn Error>> {
    let [from, to, numbers] = Vec::from_iter(line.split('\t'))[..] else {
        let system: System = line.parse()?;
        let [code, prj] = [system.code(), system.to_prj()].map(Option::unwrap_or_default);
        return Ok([code, system.to_wkt(), system.to_wkt2(), prj].join("\t"));
    };
    let first: System = if from.is_empty() { to } else { from }.parse()?;
    let transform = match [from, to] {
        ["", _] => Transform::new(&first.geographic(), &first)?,
        [_, ""] => Transform::new(&first, &first.geographic())?,
        _ => Transform::new(&first, &to.parse()?)?,
    };
    let numbers = numbers.split_whitespace().map(str::parse);
    let mut text = format!("{}\t", transform.uncertainty().unwrap_or(0.0));
    for &point in numbers.collect::<Result<Vec<f64>, _>>()?.as_chunks::<2>().0 {
        let (x, y) = (transform.point(point.into())).map_or((f64::NAN, f64::NAN), |it| it.x_y());
        text += &format!("{x} {y} ");
    }
    Ok(text)
}

fn main() -> std::io::Result<()> {
    for line in std::io::stdin().lines() {
        let answer = answer(&line?).unwrap_or_else(|error| format!("error: {error}"));
        println!("{answer}");
    }
    Ok(())
}

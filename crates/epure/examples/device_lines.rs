//! Prints lines as JSON, for the conformance suite to compare with independent readers.
//!
//! - `device_lines write FILE.hpgl|FILE.tek [MODEL] [full]` draws a test card in the file, and
//!   prints the lines that the device was given, in millimetres.
//! - `device_lines read FILE.hpgl|FILE.tek` prints the lines that the file draws, as a list of
//!   pages. Lettering and fills are left out, since every reader has its own.

use std::error::Error;
use std::{env, fs};

use epure::hpgl::{HpglPen, Profile};
use epure::pen::kurbo::{self, Affine, Circle, PathEl, Shape};
use epure::pen::{Call, Color, Dash, Device, Feature, Fill, Pen, Recorder, Stroke, TextStyle};
use epure::render::adapter::Adapter;
use epure::tek4014::{Model, Options, SCREEN, TekPen};

type Line = Vec<[f64; 2]>;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let pages = match &arguments[..] {
        [verb, file, options @ ..] if verb == "write" => write(file, options)?,
        [verb, file] if verb == "read" => read(file)?,
        _ => return Err("usage: device_lines write|read FILE".into()),
    };
    println!("{}", serde_json::to_string(&pages)?);
    Ok(())
}

fn write(file: &str, options: &[String]) -> Result<Vec<Vec<Line>>, Box<dyn Error>> {
    let out = fs::File::create(file)?;
    let has = |word: &str| options.iter().any(|option| option == word);
    let mut pen: Box<dyn Pen> = if file.ends_with(".tek") {
        let model = if has("4010") {
            Model::Tek4010
        } else {
            Model::Tek4014
        };
        Box::new(TekPen::new(
            out,
            Options::new()
                .with_model(model)
                .with_full_addresses(has("full")),
        ))
    } else {
        let model = options
            .first()
            .map_or(Ok(Default::default()), |name| name.parse())?;
        Box::new(HpglPen::new(out, Profile::new(model)))
    };
    let mut twin = Adapter::new(Recorder::new(pen.device().clone()));
    test_card(&mut twin)?;
    twin.finish()?;
    twin.get_ref()
        .calls()
        .iter()
        .try_for_each(|call| call.play(&mut *pen))?;
    pen.finish()?;
    Ok(pages(twin.get_ref().calls()))
}

/// The very edge of the page, curves that leave it, dashes, dots, hatching and lettering.
fn test_card(pen: &mut dyn Pen) -> Result<(), epure::pen::Error> {
    let page = pen.device().page().to_rect();
    let (black, red) = (Stroke::new(Color::BLACK, 0.3), Color::rgb(200, 40, 40));
    let ring = |radius| Circle::new(page.center(), radius).to_path(0.001);
    pen.stroke(page.to_path(0.0).elements(), &black)?;
    pen.fill(ring(20.0).elements(), &Fill::new(red))?;
    for (step, dash) in [
        Dash::Solid,
        Dash::Dotted,
        Dash::LongDash,
        Dash::Pattern(vec![3.0, 1.0, 0.0, 1.0]),
    ]
    .into_iter()
    .enumerate()
    {
        pen.stroke(
            ring(page.height() * (0.6 - 0.1 * step as f64)).elements(),
            &black.clone().with_dash(dash),
        )?;
    }
    let place = Affine::rotate(0.3).then_translate((10.0, 10.0).into());
    pen.text(
        "Température Изолинии −5 µm²",
        &TextStyle::new(red, 5.0),
        place,
    )
}

fn read(file: &str) -> Result<Vec<Vec<Line>>, Box<dyn Error>> {
    let bytes = fs::read(file)?;
    let mut pen = Recorder::new(Device::new(SCREEN, 0.01).with_features(Feature::ALL));
    if file.ends_with(".tek") {
        let mut reader = epure::tek4014::Reader::new();
        reader.feed(&bytes, &mut pen)?;
        reader.flush(&mut pen)?;
    } else {
        let mut reader = epure::hpgl::Reader::new();
        reader.feed(&bytes, &mut pen)?;
        reader.finish(&mut pen)?;
    }
    Ok(pages(pen.calls()))
}

fn pages(calls: &[Call]) -> Vec<Vec<Line>> {
    let page = |calls: &[Call]| {
        let paths = calls.iter().filter_map(|call| {
            if let Call::Stroke(path, _) = call {
                Some(path)
            } else {
                None
            }
        });
        paths
            .flat_map(|path| path.subpaths())
            .map(line)
            .filter(|line| line.len() > 1)
            .collect()
    };
    calls
        .split(|call| *call == Call::NewPage)
        .map(page)
        .collect()
}

fn line(subpath: &[PathEl]) -> Line {
    let mut line = Line::new();
    kurbo::flatten(subpath.iter().copied(), 0.005, |element| {
        line.push(
            element
                .end_point()
                .map_or_else(|| line[0], |point| [point.x, point.y]),
        );
    });
    line
}

//! The pen's contract, and where the ink lands.

use std::io::Cursor;

use epure_pen::kurbo::{BezPath, Rect, Shape, Size};
use epure_pen::{Call, Color, Dash, Error, Fill, FillRule, Image, Pen, Stroke, conformance};
use epure_png::{PngPen, Theme};

const PAGE: Size = Size::new(40.0, 30.0);

/// Draws at one pixel a millimetre, and looks pixels up by their place on the page.
fn picture(theme: Theme, calls: &[Call]) -> impl Fn(usize, usize) -> [u8; 3] + use<> {
    let mut file = Vec::new();
    let mut pen = PngPen::new(&mut file, PAGE, 25.4)
        .unwrap()
        .with_theme(theme);
    calls.iter().for_each(|call| call.play(&mut pen).unwrap());
    pen.finish().unwrap();
    let mut pixels = vec![0; 40 * 30 * 3];
    let mut reader = png::Decoder::new(Cursor::new(file)).read_info().unwrap();
    reader.next_frame(&mut pixels).unwrap();
    move |x, y| pixels.as_chunks().0[(29 - y) * 40 + x]
}

fn rectangle(x0: f64, y0: f64, x1: f64, y1: f64) -> BezPath {
    Rect::new(x0, y0, x1, y1).to_path(0.1)
}

#[test]
fn keeps_the_pen_contract_in_both_themes() {
    for theme in [Theme::Paper, Theme::Phosphor] {
        conformance::check(|sink| Ok(PngPen::new(sink, PAGE, 60.0)?.with_theme(theme))).unwrap();
    }
}

#[test]
fn nested_clips_intersect_with_y_up() {
    let pixel = picture(
        Theme::Paper,
        &[
            Call::BeginClip(rectangle(0.0, 0.0, 20.0, 30.0), FillRule::EvenOdd),
            Call::BeginClip(rectangle(0.0, 0.0, 40.0, 10.0), FillRule::EvenOdd),
            Call::Fill(
                rectangle(0.0, 0.0, 40.0, 30.0),
                Fill::new(Color::rgb(200, 0, 0)),
            ),
            Call::EndClip,
            Call::EndClip,
        ],
    );
    assert_eq!(pixel(19, 9), [200, 0, 0]);
    assert_eq!([pixel(20, 9), pixel(19, 10)], [[255; 3]; 2]);
}

#[test]
fn a_dot_shows_even_in_a_dashed_style() {
    let dot = BezPath::from_svg("M10 10 L10 10").unwrap();
    let style = Stroke::new(Color::BLACK, 4.0).with_dash(Dash::LongDash);
    assert_eq!(
        picture(Theme::Paper, &[Call::Stroke(dot, style)])(10, 10),
        [0; 3]
    );
}

#[test]
fn phosphor_draws_every_colour_green_on_dark() {
    let line = BezPath::from_svg("M0 10.5 L40 10.5").unwrap();
    let red = Stroke::new(Color::rgb(255, 0, 0), 0.1);
    let pixel = picture(Theme::Phosphor, &[Call::Stroke(line, red)]);
    let [line, halo, screen] = [10, 11, 25].map(|y| pixel(20, y)[1]);
    assert!(line > 240 && halo > screen && screen < 30);
}

#[test]
fn on_phosphor_grey_dots_go_from_dark_to_bright_and_dim_nothing() {
    let dot = |x: f64, grey: u8| {
        let path = BezPath::from_svg(&format!("M{x} 10.5 L{x} 10.5")).unwrap();
        Call::Stroke(path, Stroke::new(Color::rgb(grey, grey, grey), 0.25))
    };
    let dots = [(5.5, 250), (12.5, 170), (19.5, 85), (26.5, 0), (26.5, 250)];
    let pixel = picture(Theme::Phosphor, &dots.map(|(x, grey)| dot(x, grey)));
    let greens = [0, 5, 12, 19, 26].map(|x| pixel(x, 10)[1]);
    assert!(greens.is_sorted_by(|a, b| a < b), "{greens:?}");
    assert!(greens[1] < 60 && greens[4] > 240, "{greens:?}");
}

#[test]
fn on_phosphor_a_patch_of_black_dots_is_brighter_than_one_of_any_grey() {
    let light = |grey: u8| {
        let at = |index: u8| [index % 9, index / 9].map(|it| 5.0 + 2.3 * f64::from(it));
        let dots = (0..81).map(at).map(|[x, y]| format!("M{x} {y} L{x} {y}"));
        let path = BezPath::from_svg(&String::from_iter(dots)).unwrap();
        let style = Stroke::new(Color::rgb(grey, grey, grey), 0.25);
        let pixel = picture(Theme::Phosphor, &[Call::Stroke(path, style)]);
        let green = |index: usize| u32::from(pixel(index % 40, index / 40)[1]);
        (0..40 * 30).map(green).sum::<u32>()
    };
    assert!([200, 100, 5, 0].map(light).is_sorted_by(|a, b| a < b));
}

#[test]
fn too_many_pixels_are_refused() {
    let refusal = PngPen::new(Vec::new(), Size::new(5000.0, 5000.0), 1200.0);
    assert!(matches!(refusal, Err(Error::Limit(_))));
}

#[test]
fn a_round_line_lays_as_much_ink_as_its_area_however_finely_it_is_cut() {
    for (width, pieces) in [(0.5, 1), (1.0, 50), (3.0, 1), (3.0, 50), (9.0, 7)] {
        let mut path = BezPath::new();
        path.move_to((8.3, 7.6));
        for share in (1..=pieces).map(|piece| f64::from(piece) / f64::from(pieces)) {
            path.line_to((8.3 + 20.0 * share, 7.6 + 15.0 * share));
        }
        let stroke = Stroke::new(Color::BLACK, width);
        let pixel = picture(Theme::Paper, &[Call::Stroke(path, stroke)]);
        let darkness = |index: usize| 1.0 - f64::from(pixel(index % 40, index / 40)[0]) / 255.0;
        let ink: f64 = (0..40 * 30).map(darkness).sum();
        let area = 25.0 * width + std::f64::consts::FRAC_PI_4 * width * width;
        assert!(
            (ink / area - 1.0).abs() < 0.05,
            "{width} {pieces}: {ink} for {area}"
        );
    }
}

#[test]
fn an_image_lies_upright_in_crisp_pixels_and_blends_within_the_clip() {
    let pixels = vec![
        [200, 0, 0, 255],
        [0, 0, 0, 0],
        [0, 0, 0, 128],
        [0, 0, 200, 255],
    ];
    let place = Image::onto(Rect::new(10.0, 10.0, 30.0, 30.0));
    let pixel = picture(
        Theme::Paper,
        &[
            Call::BeginClip(rectangle(0.0, 0.0, 25.0, 30.0), FillRule::EvenOdd),
            Call::Image(Image::new(pixels, 2).unwrap(), place),
            Call::EndClip,
        ],
    );
    assert_eq!([pixel(10, 29), pixel(19, 20)], [[200, 0, 0]; 2]);
    assert_eq!([pixel(19, 19), pixel(20, 19)], [[127; 3], [0, 0, 200]]);
    assert_eq!([pixel(9, 25), pixel(20, 20), pixel(25, 15)], [[255; 3]; 3]);
}

#[test]
fn an_image_finer_than_the_pixels_is_averaged() {
    let stripe = |index: usize| [[0, 0, 0, 255], [200, 200, 200, 255]][index % 2];
    let stripes = Image::new((0..160 * 120).map(stripe).collect(), 160).unwrap();
    let pixel = picture(
        Theme::Paper,
        &[Call::Image(stripes, Image::onto(PAGE.to_rect()))],
    );
    assert_eq!([pixel(0, 0), pixel(17, 11)], [[100; 3]; 2]);
}

//! Mathematics and other fonts, in titles and labels.

use epure_iso::Levels;
use epure_pen::font::{Face, Font, Lettering, Run};
use epure_pen::{Call, Device, Recorder, TextStyle};
use epure_render::adapter::Adapter;
use epure_render::map::{ContourLayer, Map};
use epure_render::{Error, Figure, Panel, Text};
use kurbo::{Affine, BezPath, Line, Rect, Shape, Size};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::support::{Drawing, contours, page, plotter, segments, tube};

const POINT: f64 = 25.4 / 72.0;
#[cfg(feature = "hull3d")]
const CORNERS: [[f64; 3]; 4] = [[0., 0., 0.], [4., 1., 0.], [1., 5., 1.], [2., 2., 4.]];

/// The built-in font, a wide one with all its faces, and one whose italic has to be imitated.
fn font(kind: usize) -> Font {
    let face = |bytes| Face::new(bytes, 0).unwrap();
    match kind {
        0 => Font::default(),
        1 => Font::new(face(dejavu::serif::regular()))
            .with_bold(face(dejavu::serif::bold()))
            .with_italic(face(dejavu::serif::italic())),
        _ => Font::new(face(dejavu::sans_mono::regular())),
    }
}

fn draw(panel: &dyn Panel, device: Device, font: &Font) -> Result<Drawing, Error> {
    let area = device.page().to_rect();
    let mut pen = Adapter::new(Recorder::new(device).with_font(font.clone())).with_sorting(false);
    panel.draw_in(&mut pen, area)?;
    Ok(Drawing::of(pen.into_inner()))
}

/// One call's worth of text.
#[derive(Debug)]
struct Piece {
    text: String,
    style: TextStyle,
    place: Affine,
    /// Before its transform.
    ink: Rect,
}

impl Piece {
    fn bounds(&self) -> Rect {
        self.place.transform_rect_bbox(self.ink)
    }

    fn baseline(&self) -> f64 {
        self.place.translation().y
    }

    fn outline(&self, font: &Font) -> Vec<Line> {
        let mut lettering = Lettering::default();
        lettering.set_font(font.clone());
        let runs = lettering.set(&self.text, &self.style);
        segments(&(self.place * BezPath::from_iter(runs.iter().flat_map(Run::outline))))
    }

    fn sides(&self) -> Vec<Line> {
        // The parts of a formula may abut.
        segments(&(self.place * self.ink.inset(-1e-6).to_path(0.1)))
    }
}

fn pieces(drawing: &Drawing, group: &str, font: &Font) -> Vec<Piece> {
    let piece = |call: &Call| match call {
        Call::Text(text, style, place) => Some(Piece {
            text: text.clone(),
            style: *style,
            place: *place,
            ink: font.measure(text, style).ink()?,
        }),
        _ => None,
    };
    drawing.calls_in(group).filter_map(piece).collect()
}

fn titled(source: &str, width: f64) -> Drawing {
    let map = Map::new().with_rich_title(Text::parse(source).unwrap());
    draw(&map, page(width, 150.0), &font(0)).unwrap()
}

fn title<const COUNT: usize>(source: &str) -> [Piece; COUNT] {
    let found = pieces(&titled(source, 250.0), "Title", &font(0));
    found.try_into().unwrap()
}

#[test]
fn dollars_follow_pandocs_rule() {
    for literal in ["$5 to $10", "$ x$", "$x $", "$x$2", "$x", "$$", "US$ or C$"] {
        assert_eq!(Text::parse(literal).unwrap(), Text::from(literal));
    }
    for (source, plain) in [
        (r"\$x\$", "$x$"),
        (r"$5, or $\pi$ times that", "$5, or π times that"),
        (r"$\$1$", "$1"),
        ("$$x^2$$", "x²"),
        (r"5$\,$km", "5 km"),
    ] {
        assert_eq!(Text::parse(source).unwrap().plain(), plain);
    }
}

#[test]
fn the_plain_form_reads_as_one_would_type_it() {
    for (source, plain) in [
        (r"$\Omega_m h^2$", "Ω_mh²"),
        (r"$x=-1\times10^{-3}$", "x = −1 × 10⁻³"),
        (r"$\frac{a+b}{2}$", "(a + b)/2"),
        (r"$\sqrt[3]{x}$", "³√x"),
        (r"$\sin\theta\cos(x)$", "sin θ cos(x)"),
        (r"$25^\circ\mathrm{C}$", "25°C"),
        (r"$\hat x \not= \left\langle y \right.$", "x\u{302} ≠ ⟨y"),
        (r"${a+b \over 2}$ $\nicefrac{1}{2}$", "(a + b)/2 ¹/₂"),
        (r"$\text{m}\textsuperscript{2}\hspace{1em}\micron$", "m² µm"),
        (r"$a\stackrel{2}{=}b\mathbin{x}\varOmega$", "a =² b x Ω"),
        (r"$\bra{a}\left(b\middle|c\right)\bmod 2$", "⟨a|(b|c) mod 2"),
        (r"$\text{if } T_{\rm eff}$", "if T_eff"),
    ] {
        assert_eq!(Text::parse(source).unwrap().plain(), plain);
    }
}

#[test]
fn an_error_points_at_its_cause() {
    for (source, culprit, words) in [
        (
            r"é $a\Omgea$",
            r"\Omgea",
            r"5 is an unknown command; did you mean \Omega?",
        ),
        (r"$\mum$", r"\mum", r"did you mean \mu?"),
        (r"$\text{a \zzz}$", r"\zzz", "unknown"),
        (r"$x^{2$", "{", "never closed"),
        (r"$\left(x$", r"\left", "never closed"),
        (r"$x\right)$", r"\right", "closes nothing"),
        (r"$\left x\right)$", r"\left", "needs a bracket"),
        (r"$\frac{1}$", r"\frac", "lacks an argument"),
        (r"$\si{m}$", r"\si", r"write a unit as \mathrm"),
        (r"$\hspace{9km}$", r"\hspace", "needs a length"),
        (r"$\text{\'e}$", r"\'", "the accented letter itself"),
        (r"$1\over2\over3$", r"\over", "comes twice"),
        ("$x_$", "_", "lacks an argument"),
        ("$x^a^b$", "^", "second script"),
        (&format!("${}$", "{".repeat(99_999)), "{", "too deeply"),
        (
            &format!("${}x$", r"\hat".repeat(99_999)),
            r"\hat",
            "too deeply",
        ),
    ] {
        let error = Text::parse(source).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
        assert!(
            matches!(error, Error::Mathematics { place, .. } if &source[place.clone()] == culprit)
        );
    }
}

#[test]
fn the_plain_setters_stay_literal() {
    let drawing = draw(&Map::new().with_title("CO$_2$"), page(85.0, 85.0), &font(0));
    assert_eq!(drawing.unwrap().words("Title"), ["CO$_2$"]);
}

#[test]
fn variables_are_italic_and_the_rest_is_as_asked() {
    let found = title(r"$x\Omega\alpha\sin\mathbf{v}\mathrm{d}\mathit{1}\text{a b}$");
    let looks = (found.each_ref()).map(|it| (&*it.text, it.style.is_italic(), it.style.is_bold()));
    let expected = [
        ("x", true, false),
        ("Ω", false, false),
        ("α", true, false),
        ("sin", false, false),
        ("v", false, true),
        ("d", false, false),
        ("1", true, false),
        ("a b", false, false),
    ];
    assert_eq!(looks, expected);
}

#[test]
fn scripts_are_smaller_stacked_and_nested() {
    let [base, below, above, top] = title("$A_i^{2^n}$");
    assert!(below.baseline() < base.baseline() && base.baseline() < above.baseline());
    assert!(above.baseline() < top.baseline() && below.bounds().y1 < above.bounds().y0);
    assert!(above.bounds().x0 < below.bounds().x1);
    assert!(base.style.size() > above.style.size() && above.style.size() > top.style.size());
}

#[test]
fn signs_are_spaced_by_their_class() {
    let gap = |source| {
        let [sign, letter] = title(source);
        (letter.bounds().x0 - sign.bounds().x1) / sign.style.size()
    };
    let (unary, binary) = (gap("$-a$"), gap("${}-a$"));
    assert!((binary - unary - 4.0 / 18.0).abs() < 1e-9);
    assert!((gap("$=a$") - unary - 5.0 / 18.0).abs() < 1e-3);
    assert!((gap(r"$-\quad a$") - unary - 1.0).abs() < 1e-9);
}

#[test]
fn rules_brackets_and_accents_fit_what_they_belong_to() {
    let source = r"$\left(\dfrac{a+b}{c}\right)$";
    let [left, a, _, b, c, right] = title(source).map(|piece| piece.bounds());
    let rule = titled(source, 250.0).strokes("Title")[0].0.bounding_box();
    assert!(c.y1 < rule.y0 && rule.y1 < a.y0 && rule.x0 <= a.x0 && b.x1 <= rule.x1);
    assert!(left.y0 <= c.y0 + 1e-9 && b.y1 <= right.y1 + 1e-9);

    let [sign, inside] = title(r"$\sqrt{Ty}$").map(|piece| piece.bounds());
    let bar = titled(r"$\sqrt{Ty}$", 250.0).strokes("Title")[0]
        .0
        .bounding_box();
    assert!(bar.x0 < sign.x1 && (bar.y0 - sign.y1).abs() < 0.2);
    assert!(inside.y1 < bar.y0 && inside.x1 <= bar.x1 + 1e-9);

    let [letter, dot] = title(r"$\dot M$").map(|piece| piece.bounds());
    assert!((0.1..1.0).contains(&(dot.y0 - letter.y1)) && letter.x0 < dot.x0 && dot.x1 < letter.x1);
}

#[test]
fn lines_break_between_formulas_and_never_within() {
    for width in [40.0, 47.0, 55.0, 63.0] {
        // Far more than six lines hold, so the last one is cut as well.
        let drawing = titled(&"so $a + b + c$ ".repeat(60), width);
        let found = pieces(&drawing, "Title", &font(0));
        let lines = found.chunk_by(|a, b| a.baseline() == b.baseline());
        let lines =
            Vec::from_iter(lines.map(|line| String::from_iter(line.iter().map(|it| &*it.text))));
        assert_eq!(lines.len(), 6);
        assert!(lines[5].ends_with('…'));
        assert!(
            lines
                .iter()
                .all(|it| !it.replace("a+b+c", "").contains(['a', 'b', 'c', '+']))
        );
    }
}

#[test]
fn a_formula_that_is_wider_than_the_page_is_an_error() {
    let long = Text::parse(&format!("${}1$", "x+".repeat(200))).unwrap();
    let map = Map::new().with_rich_title(&long);
    let figure = Figure::new().with_rich_title(&long).with_panel(Map::new());
    let label = Map::new().with_rich_ylabel(&long);
    let refuses = |panel: &dyn Panel| {
        let drawn = draw(panel, page(85.0, 85.0), &font(0));
        matches!(drawn, Err(Error::NoRoom { .. }))
    };
    assert!(refuses(&map) && refuses(&figure) && refuses(&label));
    #[cfg(feature = "hull3d")]
    {
        let hull = epure_hull3d::Hull::new(&CORNERS).unwrap();
        let epure = epure_render::hull::Epure::new(&hull, &CORNERS);
        assert!(refuses(&epure.clone().with_rich_title(&long)));
        assert!(refuses(&epure.with_rich_ylabel(&long)));
    }
}

#[test]
fn a_page_is_fitted_with_the_widths_of_its_font() {
    let title = &("ill lit ".repeat(20) + r"$\frac{1}{\sqrt{2}}$");
    let map = Map::new().with_window([0.0, 2.0], [0.0, 1.0]);
    let map = map.with_rich_title(Text::parse(title).unwrap());
    let limit = Size::new(85.0, 230.0);
    let heights = [0, 2].map(font).map(|font| {
        let gauge = Recorder::new(page(1.0, 1.0)).with_font(font.clone());
        let size = map.fit_page_with(limit, &gauge);
        let drawing = draw(&map, page(size.width, size.height), &font).unwrap();
        let ink = pieces(&drawing, "", &font)
            .into_iter()
            .map(|it| it.bounds());
        let blank = size - ink.reduce(|a, b| a.union(b)).unwrap().size();
        assert!(blank.width < 5.0 && blank.height < 5.0, "{blank:?}");
        size.height
    });
    assert!(heights[1] > heights[0] + 2.0, "the wider font wraps");
}

fn formula() -> impl Strategy<Value = String> {
    let letters = [
        "x",
        "f",
        "T",
        "2",
        "g",
        r"\Omega ",
        r"\beta ",
        r"\mathbf{v}",
        r"\text{eff}",
    ];
    let leaf = prop::sample::select(letters.to_vec()).prop_map(String::from);
    leaf.prop_recursive(3, 6, 2, |inner| {
        let forms = [
            "{A}_{B}",
            "{A}^{B}",
            "y_{A}^{B}",
            "A+B",
            r"\overset{A}{B}",
            r"\frac{A}{B}",
            r"\sqrt{A}\,B",
            r"\hat{A}=\overline{B}",
            r"\left(A\right)\log B",
        ];
        (prop::sample::select(forms.to_vec()), inner.clone(), inner)
            .prop_map(|(form, a, b)| form.replace('A', &a).replace('B', &b))
    })
}

fn label() -> impl Strategy<Value = Text> {
    let formula = formula().prop_map(|formula| format!("${}$", formula.trim()));
    let words = prop::collection::vec(prop_oneof![formula, "[A-Za-zÅЖ⁻³₂]{1,9}"], 0..7);
    words.prop_map(|words| Text::parse(&words.join(" ")).unwrap())
}

/// What is wrong with the text, if any of it is too small, leaves the page or meets other text.
fn fault(drawing: &Drawing, font: &Font) -> Option<String> {
    let meet = |a: Vec<Line>, b: Vec<Line>| {
        let crosses = |a: &Line, b: &Line| !kurbo::PathSeg::Line(*a).intersect_line(*b).is_empty();
        a.iter().any(|a| b.iter().any(|b| crosses(a, b)))
    };
    let all = pieces(drawing, "", font);
    for (index, piece) in all.iter().enumerate() {
        if piece.style.size() * piece.place.determinant().sqrt() < 5.0 * POINT - 1e-9 {
            return Some(format!("{piece:?} is under 5 points"));
        }
        if !drawing.page.contains_rect(piece.bounds()) {
            return Some(format!("{piece:?} leaves the page"));
        }
        for (before, other) in all[..index].iter().rev().enumerate() {
            let holds =
                |a: &Piece, b: &Piece| a.ink.contains(a.place.inverse() * b.bounds().center());
            let boxes_meet = piece.bounds().overlaps(other.bounds())
                && (holds(piece, other)
                    || holds(other, piece)
                    || meet(piece.sides(), other.sides()));
            // Within a formula, a subscript may tuck into the box of a letter just before it.
            if boxes_meet && (before > 3 || meet(piece.outline(font), other.outline(font))) {
                return Some(format!("{piece:?} meets {other:?}"));
            }
        }
    }
    None
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 40,
        max_shrink_iters: 64,
        rng_seed: RngSeed::Fixed(17),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn text_never_overlaps_or_is_clipped_in_any_font_or_formula(
        [title, xlabel, ylabel, zlabel] in [label(), label(), label(), label()],
        [device, typeface] in [0..3_usize, 0..3_usize],
        size in [0.0..1.0_f64, 0.0..1.0_f64],
        points in prop::option::of(2.0..14.0_f64),
        fill in any::<bool>(),
    ) {
        let contours = contours(&Levels::count(5), |x, y| x * x + y);
        let mut map = Map::new()
            .with_layer(ContourLayer::new(&contours).with_fill(fill))
            .with_rich_title(title)
            .with_rich_xlabel(xlabel)
            .with_rich_ylabel(ylabel)
            .with_rich_zlabel(zlabel);
        if let Some(points) = points {
            map = map.with_text_size(points * POINT);
        }
        let least = [85.0, 140.0, 180.0][device];
        let [across, up] = size.map(|share| least * 3_f64.powf(share.powi(3)));
        let font = font(typeface);
        let drawing = draw(&map, [page, plotter, tube][device](across, up), &font).unwrap();
        prop_assert_eq!(fault(&drawing, &font), None);
        for (path, stroke) in drawing.strokes("Title") {
            prop_assert!(drawing.page.contains_rect(path.bounding_box()));
            prop_assert!(stroke.width() >= 0.25 * POINT);
        }
    }

    #[cfg(feature = "hull3d")]
    #[test]
    fn nor_does_that_of_a_hull(
        [title, xlabel, ylabel, zlabel] in [label(), label(), label(), label()],
        typeface in 0..3_usize,
        width in 85.0..180.0,
    ) {
        let hull = epure_hull3d::Hull::new(&CORNERS).unwrap();
        let epure = epure_render::hull::Epure::new(&hull, &CORNERS)
            .with_rich_title(title)
            .with_rich_xlabel(xlabel)
            .with_rich_ylabel(ylabel)
            .with_rich_zlabel(zlabel);
        let font = font(typeface);
        let drawing = draw(&epure, page(width, 200.0), &font).unwrap();
        prop_assert_eq!(fault(&drawing, &font), None);
    }

    #[test]
    fn any_text_is_read_or_refused(
        sources in prop::collection::vec(r"([$\\{}^_'\[\] éx1.(\n]|\\(frac|sqrt|left|right|text|hat|not|big|,|!)){0,14}", 30),
    ) {
        for source in sources {
            if let Ok(text) = Text::parse(&format!("${source}$")) {
                let figure = Figure::new().with_rich_title(text);
                prop_assert!(draw(&figure, page(200.0, 200.0), &font(0)).is_ok());
            }
        }
    }
}

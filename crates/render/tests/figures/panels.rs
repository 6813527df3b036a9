//! Maps on one another, and side by side.

use epure_iso::{Contours, Levels};
use epure_pen::{Call, Device};
use epure_render::adapter::Adapter;
use epure_render::map::{Aspect, ContourLayer, Map, Panels, PointLayer};
use kurbo::{BezPath, Rect, Shape, Size};
use proptest::prelude::*;

use crate::support::{Drawing, contours, draw, page, plotter, recorder, seeded};

fn draw_panels(panels: &Panels<'_>, device: Device) -> Drawing {
    let mut pen = Adapter::new(recorder(device)).with_sorting(false);
    panels.draw(&mut pen).unwrap();
    Drawing::of(pen.into_inner())
}

/// Each is the first rectangle among its map's axes.
fn frames(drawing: &Drawing) -> Vec<Rect> {
    let frame = |[(name, first), (_, second)]: &[(String, Call); 2]| match (first, second) {
        (Call::BeginGroup(_), Call::Stroke(path, _)) if name == "Axes" => {
            Some(BezPath::from_vec(path.elements()[..4].to_vec()).bounding_box())
        }
        _ => None,
    };
    drawing.calls.array_windows().filter_map(frame).collect()
}

fn hills() -> Contours {
    contours(&Levels::count(10), |x, y| (2.0 * x).sin() + (3.0 * y).cos())
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn frames_line_up_fill_their_page_and_no_text_meets_other(
        shapes in prop::collection::vec((0.5..2.0_f64, any::<bool>(), 0..3_usize), 2..7),
        columns in 1..4_usize,
        is_shared: bool,
        width in 150.0..260.0_f64,
    ) {
        let hills = contours(&Levels::list([-0.5, 0.0, 0.5]), |x, y| x * y);
        let titles = ["", "Short", "A title that is long enough to need a second line in a narrow panel"];
        let mut panels = Panels::new().with_columns(columns).with_shared_key(is_shared).with_title("All");
        for &(shape, is_free, title) in &shapes {
            let map = Map::new()
                .with_window([-0.5 * shape, 0.5 * shape], [-0.5, 0.5])
                .with_aspect(if is_free { Aspect::Free } else { Aspect::True })
                .with_title(titles[title])
                .with_ylabel("Up")
                .with_layer(ContourLayer::new(&hills).with_fill(true))
                .with_layer(PointLayer::new(vec![[0.0; 2]]).with_legend("Well"));
            panels = panels.with_map(map);
        }
        let size = panels.fit_width(width.round(), &mut recorder(page(10.0, 10.0)));
        let drawing = draw_panels(&panels, page(size.width, size.height));
        prop_assert_eq!(drawing.fault(), None);
        let (frames, columns) = (frames(&drawing), columns.min(shapes.len()));
        prop_assert_eq!(frames.len(), shapes.len());
        for (index, (frame, (shape, is_free, _))) in frames.iter().zip(&shapes).enumerate() {
            prop_assert!((frame.x0 - frames[index % columns].x0).abs() < 1e-6);
            prop_assert!((frame.y1 - frames[index / columns * columns].y1).abs() < 1e-6);
            prop_assert!(*is_free || (frame.width() / frame.height() - shape).abs() < 1e-6);
            prop_assert!(frames[..index].iter().all(|other| !other.overlaps(*frame)));
        }
        let boxes = drawing.texts("").into_iter().map(|it| it.place.transform_rect_bbox(it.ink));
        let inked = boxes.chain(frames).reduce(|a, b| a.union(b)).unwrap();
        prop_assert!(inked.height() > size.height - 12.0, "{inked:?} on {size:?}");
        prop_assert_eq!(drawing.words("Legend").len(), if is_shared { 1 } else { shapes.len() });
    }
}

#[test]
fn frames_of_one_row_have_one_height() {
    let hills = hills();
    let map = |right| {
        Map::new()
            .with_window([0.0, right], [0.0, 1.0])
            .with_layer(ContourLayer::new(&hills))
    };
    let panels = Panels::new()
        .with_columns(2)
        .with_map(map(1.0))
        .with_map(map(2.0));
    let size = panels.fit_page(Size::new(180.0, 230.0));
    let [square, wide] = frames(&draw_panels(&panels, page(size.width, size.height)))[..] else {
        panic!("there are two");
    };
    assert!((square.height() - wide.height()).abs() < 1e-6 && size.width == 180.0);
}

#[test]
fn a_shared_bar_has_the_open_bands_of_every_panel() {
    let levels = Levels::list([-0.1, 0.0, 0.1]);
    let [low, high] = [-1.0, 1.0].map(|sign| contours(&levels, move |x, y| sign * (x * x + y * y)));
    let bands = |contours| Map::new().with_layer(ContourLayer::new(contours).with_fill(true));
    let panels = Panels::new()
        .with_shared_key(true)
        .with_map(bands(&low))
        .with_map(bands(&high));
    let drawing = draw_panels(&panels, page(180.0, 110.0));
    let in_bar = Vec::from_iter(drawing.fills("Colour bar").iter().map(|it| it.1));
    assert_eq!(in_bar.len(), 4);
    assert!(
        drawing
            .fills("Bands")
            .iter()
            .all(|it| in_bar.contains(&it.1))
    );
}

#[test]
fn labels_of_maps_on_one_another_keep_clear_of_each_other() {
    let (hills, slope) = (
        hills(),
        contours(&Levels::count(14), |x, y| 100.0 + 9.0 * x + 7.0 * y),
    );
    let lines = |contours, name| {
        Map::new()
            .with_zlabel(name)
            .with_layer(ContourLayer::new(contours))
    };
    for device in [page(120.0, 110.0), plotter(200.0, 190.0)] {
        let drawing = draw(
            &lines(&hills, "Hills").with_layer(lines(&slope, "Slope")),
            device,
        );
        assert_eq!(drawing.fault(), None);
    }
    let drawing = draw(
        &lines(&hills, "Hills").with_layer(lines(&slope, "Slope")),
        page(120.0, 110.0),
    );
    let are_long = Vec::from_iter(
        drawing
            .words("Labels")
            .iter()
            .map(|it| !it.contains('.') && it.len() > 1),
    );
    assert!(are_long.contains(&true) && are_long.contains(&false));
    let legend = drawing.words("Legend");
    assert!(legend[0].starts_with("Hills, interval") && legend[1].starts_with("Slope, interval"));
}

#[test]
fn letters_go_on_after_z() {
    assert_eq!([0, 25, 26, 53].map(Panels::letter), ["a", "z", "aa", "bb"]);
}

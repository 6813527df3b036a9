//! The pen's contract, and the faults of printpdf that the back end works round.

use epure_pdf::PdfPen;
use epure_pen::kurbo::{Affine, BezPath, Size};
use epure_pen::{Call, Color, Image, Pen, Stroke, TextStyle, conformance};
use lopdf::{Document, decode_text_string};

const PAGE: Size = Size::new(100.0, 80.0);

fn pdf(calls: &[Call]) -> Document {
    let mut file = Vec::new();
    let mut pen = PdfPen::new(&mut file, PAGE).unwrap().with_title("Изолинии");
    calls.iter().for_each(|call| call.play(&mut pen).unwrap());
    pen.finish().unwrap();
    Document::load_mem(&file).unwrap()
}

fn texts_under(file: &Document, key: &[u8]) -> Vec<String> {
    let entries = file
        .objects
        .values()
        .filter_map(|object| object.as_dict().ok()?.get(key).ok());
    entries
        .filter_map(|entry| decode_text_string(entry).ok())
        .collect()
}

#[test]
fn keeps_the_pen_contract() {
    conformance::check(|sink| PdfPen::new(sink, PAGE)).unwrap();
}

#[test]
fn every_ring_of_a_stroke_is_closed() {
    let path = BezPath::from_svg("M1 2 L3 2 L2 1 Z M5 5 L6 5 L6 6 Z").unwrap();
    let file = pdf(&[Call::Stroke(path, Stroke::default())]);
    let page = file.get_pages()[&1];
    let operations = file.get_and_decode_page_content(page).unwrap().operations;
    let operators: String = operations
        .iter()
        .map(|each| each.operator.as_str())
        .collect();
    assert!(operators.ends_with("mllhmllhS"), "{operators}");
}

#[test]
fn title_and_layer_names_keep_their_letters() {
    let group = [Call::BeginGroup("Température".into()), Call::EndGroup];
    let file = pdf(&[&group[..], &[Call::NewPage], &group].concat());
    assert_eq!(file.get_pages().len(), 2);
    assert_eq!(texts_under(&file, b"Title"), ["Изолинии"]);
    assert_eq!(texts_under(&file, b"Name"), ["Température"]);
}

#[test]
fn text_is_real_and_its_font_a_subset() {
    let text = "Température Изолинии −5 µm²";
    let file = pdf(&[Call::Text(
        text.into(),
        TextStyle::new(Color::BLACK, 3.0),
        Affine::IDENTITY,
    )]);
    assert_eq!(file.extract_text(&[1]).unwrap().trim(), text);
    let streams = file
        .objects
        .values()
        .filter_map(|object| object.as_stream().ok());
    assert!(streams.map(|stream| stream.content.len()).sum::<usize>() < 20_000);
}

#[test]
fn an_image_is_held_once_with_its_opacity_as_a_mask() {
    let pixels = Vec::from_iter((0..60_u8).map(|it| [it * 4, 250 - it, it.wrapping_mul(it), it]));
    let call = Call::Image(Image::new(pixels.clone(), 6).unwrap(), Affine::scale(50.0));
    let file = pdf(&[call.clone(), Call::NewPage, call]);
    let streams = file.objects.values().filter_map(|it| it.as_stream().ok());
    let planes = streams.filter(|it| it.dict.has(b"Width"));
    let planes = Vec::from_iter(planes.map(|it| it.decompressed_content().unwrap()));
    let opacities = Vec::from_iter(pixels.iter().map(|it| it[3]));
    let colors = Vec::from_iter(pixels.iter().flat_map(|it| it[..3].to_vec()));
    assert_eq!(planes, [opacities, colors]);
}

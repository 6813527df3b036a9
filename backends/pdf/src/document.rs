//! Puts pages, fonts and layers together, so that the same drawing gives the same bytes.

use std::collections::{BTreeSet, HashMap};

use epure_pen::font::{Face, Lettering};
use epure_pen::kurbo::Size;
use epure_pen::{Error, Image};
use lopdf::{Object, StringFormat, dictionary, text_string};
use printpdf::{
    FontId, Layer, LayerInternalId, Mm, Op, ParsedFont, PdfDocument, PdfFont, PdfPage,
    PdfSaveOptions,
};

/// Viewers refuse a page of more than 14,400 units, which in points is so many millimetres.
const LONGEST_SIDE: f64 = 5080.0;
/// Points to the unit of a longer page.
const ROLL_UNIT: f32 = 20.0;

#[derive(Debug)]
pub(crate) struct Document {
    pdf: PdfDocument,
    page: Size,
    title: String,
    layers: HashMap<String, LayerInternalId>,
    images: Vec<Image>,
}

impl Document {
    pub(crate) fn new(page: Size) -> Self {
        Self {
            pdf: PdfDocument::new(""),
            page,
            title: String::new(),
            layers: HashMap::new(),
            images: Vec::new(),
        }
    }

    pub(crate) fn set_title(&mut self, title: &str) {
        self.title = without_controls(title);
    }

    pub(crate) fn add_page(&mut self, operations: Vec<Op>) {
        let (width, height) = (Mm(self.page.width as f32), Mm(self.page.height as f32));
        self.pdf.pages.push(PdfPage::new(width, height, operations));
    }

    /// The layer of this name. Its id is ours, since printpdf's come from a process-wide counter.
    pub(crate) fn layer(&mut self, name: &str) -> LayerInternalId {
        let next = LayerInternalId(format!("L{:05}", self.layers.len()));
        self.layers
            .entry(without_controls(name))
            .or_insert(next)
            .clone()
    }

    /// The name by which pages call an image. One that comes again is held once.
    pub(crate) fn image(&mut self, image: &Image) -> String {
        let known = self.images.iter().position(|it| it == image);
        crate::images::name(known.unwrap_or_else(|| {
            self.images.push(image.clone());
            self.images.len() - 1
        }))
    }

    pub(crate) fn assemble(&mut self, lettering: &Lettering) -> Result<Vec<u8>, Error> {
        self.add_resources(lettering)?;
        let options = PdfSaveOptions {
            optimize: false,
            subset_fonts: false,
            // Lets our operator text through.
            secure: false,
            image_optimization: None,
        };
        let mut file = self.pdf.to_lopdf_document(&options, &mut Vec::new());
        self.pdf.pages.clear();
        crate::images::embed(&mut file, &self.images);
        // Layers came with version 1.5, and embedded OpenType and units of choice with 1.6.
        let has_cff = lettering.faces().any(|(face, _)| face.has_cff());
        let is_roll = self.page.max_side() > LONGEST_SIDE;
        file.version = if has_cff || is_roll { "1.6" } else { "1.5" }.into();
        if is_roll {
            enlarge_unit(&mut file);
        }
        self.replace_metadata(&mut file);
        let mut checksum = FNV_BASIS;
        for object in file.objects.values_mut() {
            match object {
                Object::Stream(stream) => {
                    deflate(stream);
                    checksum = fnv(checksum, &stream.content);
                }
                Object::Dictionary(entries) if entries.has_type(b"OCG") => mend_name(entries),
                _ => {}
            }
        }
        let id = Object::String(checksum.to_be_bytes().repeat(2), StringFormat::Hexadecimal);
        file.trailer.set("ID", vec![id.clone(), id]);
        let mut bytes = Vec::new();
        file.save_to(&mut bytes)?;
        Ok(bytes)
    }

    fn add_resources(&mut self, lettering: &Lettering) -> Result<(), Error> {
        let resources = &mut self.pdf.resources;
        for (name, id) in &self.layers {
            let creator = "Epure".into();
            resources.layers.map.insert(
                id.clone(),
                Layer {
                    creator,
                    ..Layer::new(name)
                },
            );
        }
        for (index, (face, characters)) in lettering.faces().enumerate() {
            let font = subset_font(face, characters)?;
            resources.fonts.map.insert(font_id(index), font);
        }
        Ok(())
    }

    /// printpdf's would claim PDF/X and a date in 1970.
    fn replace_metadata(&self, file: &mut lopdf::Document) {
        let mut info = dictionary! { "Producer" => text_string("Epure") };
        if !self.title.is_empty() {
            info.set("Title", text_string(&self.title));
        }
        if let Ok(id) = file.trailer.get(b"Info").and_then(Object::as_reference) {
            file.set_object(id, info);
        }
    }
}

/// Measures all pages in [`ROLL_UNIT`], and leaves their true size as it is.
fn enlarge_unit(file: &mut lopdf::Document) {
    for id in Vec::from_iter(file.page_iter()) {
        for content in file.get_page_contents(id).into_iter().take(1) {
            if let Ok(Object::Stream(stream)) = file.get_object_mut(content) {
                let shrink = format!("{0} 0 0 {0} 0 0 cm\n", ROLL_UNIT.recip());
                stream.set_content([shrink.as_bytes(), &stream.content].concat());
            }
        }
        let Ok(page) = file.get_dictionary_mut(id) else {
            continue;
        };
        page.set("UserUnit", ROLL_UNIT);
        for (name, value) in page.iter_mut() {
            if let (true, Object::Array(corners)) = (name.ends_with(b"Box"), value) {
                for corner in corners {
                    *corner = (corner.as_float().unwrap_or(0.0) / ROLL_UNIT).into();
                }
            }
        }
    }
}

fn without_controls(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}

/// The name of the face that has this place in the lettering.
pub(crate) fn font_id(index: usize) -> FontId {
    FontId(format!("F{index}"))
}

fn subset_font(face: &Face, characters: &BTreeSet<char>) -> Result<PdfFont, Error> {
    let file = face.subset(characters.iter().copied())?;
    let unread = || format!("cannot read back the subset of the font {}", face.family());
    let mut parsed = ParsedFont::from_bytes(&file, 0, &mut Vec::new())
        .ok_or_else(|| Error::Other(unread().into()))?;
    // Different subsets need different tags, or they clash when figures join one paper.
    let checksum = fnv(FNV_BASIS, &file).to_le_bytes();
    let tag: String = checksum[..6]
        .iter()
        .map(|byte| char::from(b'A' + byte % 26))
        .collect();
    let name = face.name().replace(|it: char| !it.is_ascii_graphic(), "");
    parsed.font_name = Some(format!("{tag}+{name}"));
    Ok(PdfFont::new(parsed))
}

/// printpdf writes a layer's name as UTF-8, which PDF reads as another encoding.
fn mend_name(layer: &mut lopdf::Dictionary) {
    if let Ok(name) = layer.get(b"Name").and_then(Object::as_str) {
        layer.set("Name", text_string(&String::from_utf8_lossy(name)));
    }
}

fn deflate(stream: &mut lopdf::Stream) {
    if !stream.dict.has(b"Filter") {
        let packed = crate::deflate::zlib(&stream.content);
        stream.dict.set("Filter", "FlateDecode");
        stream.set_content(packed);
    }
}

const FNV_BASIS: u64 = 0xcbf2_9ce4_8422_2325;

fn fnv(hash: u64, bytes: &[u8]) -> u64 {
    let step = |hash: u64, byte: &u8| (hash ^ u64::from(*byte)).wrapping_mul(0x0100_0000_01b3);
    bytes.iter().fold(hash, step)
}

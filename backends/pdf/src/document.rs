//! Puts pages, fonts and layers together, so that the same drawing gives the same bytes.

use std::collections::{BTreeSet, HashMap};

use epure_pen::kurbo::Size;
use epure_pen::{Error, font};
use lopdf::{Object, StringFormat, dictionary, text_string};
use printpdf::{
    FontId, Layer, LayerInternalId, Mm, Op, ParsedFont, PdfDocument, PdfFont, PdfPage,
    PdfSaveOptions,
};

/// Higher levels take several times as long, to save a few per cent.
const DEFLATE_LEVEL: u8 = 2;

#[derive(Debug)]
pub(crate) struct Document {
    pdf: PdfDocument,
    page: Size,
    title: String,
    layers: HashMap<String, LayerInternalId>,
    /// The characters written so far, in the regular and the bold face.
    characters: [BTreeSet<char>; 2],
}

impl Document {
    pub(crate) fn new(page: Size) -> Self {
        Self {
            pdf: PdfDocument::new(""),
            page,
            title: String::new(),
            layers: HashMap::new(),
            characters: Default::default(),
        }
    }

    pub(crate) fn set_title(&mut self, title: &str) {
        self.title = without_controls(title);
    }

    pub(crate) fn add_page(&mut self, operations: Vec<Op>) {
        let (width, height) = (Mm(self.page.width as f32), Mm(self.page.height as f32));
        self.pdf.pages.push(PdfPage::new(width, height, operations));
    }

    /// The font that will hold the glyphs of `text`.
    pub(crate) fn font_for(&mut self, text: &str, bold: bool) -> FontId {
        self.characters[usize::from(bold)].extend(text.chars());
        font_id(bold)
    }

    /// The layer of this name. Its id is ours, since printpdf's come from a process-wide counter.
    pub(crate) fn layer(&mut self, name: &str) -> LayerInternalId {
        let next = LayerInternalId(format!("L{:05}", self.layers.len()));
        self.layers
            .entry(without_controls(name))
            .or_insert(next)
            .clone()
    }

    pub(crate) fn assemble(&mut self) -> Result<Vec<u8>, Error> {
        self.add_resources()?;
        let options = PdfSaveOptions {
            optimize: false,
            subset_fonts: false,
            // Lets our operator text through.
            secure: false,
            image_optimization: None,
        };
        let mut file = self.pdf.to_lopdf_document(&options, &mut Vec::new());
        self.pdf.pages.clear();
        // Layers came with version 1.5.
        file.version = "1.5".into();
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

    fn add_resources(&mut self) -> Result<(), Error> {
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
        for (characters, bold) in self.characters.iter().zip([false, true]) {
            if !characters.is_empty() {
                resources
                    .fonts
                    .map
                    .insert(font_id(bold), subset_font(characters, bold)?);
            }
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

fn without_controls(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}

fn font_id(bold: bool) -> FontId {
    FontId(if bold { "Bold" } else { "Regular" }.into())
}

fn subset_font(characters: &BTreeSet<char>, bold: bool) -> Result<PdfFont, Error> {
    let file = font::subset(characters.iter().copied(), bold)?;
    let mut parsed = ParsedFont::from_bytes(&file, 0, &mut Vec::new())
        .ok_or_else(|| Error::Other("cannot read back the subset font".into()))?;
    // Different subsets need different tags, or they clash when figures join one paper.
    let checksum = fnv(FNV_BASIS, &file).to_le_bytes();
    let tag: String = checksum[..6]
        .iter()
        .map(|byte| char::from(b'A' + byte % 26))
        .collect();
    let family = font::FAMILY.replace(' ', "");
    parsed.font_name = Some(format!("{tag}+{family}{}", if bold { "-Bold" } else { "" }));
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
        let packed = miniz_oxide::deflate::compress_to_vec_zlib(&stream.content, DEFLATE_LEVEL);
        stream.dict.set("Filter", "FlateDecode");
        stream.set_content(packed);
    }
}

const FNV_BASIS: u64 = 0xcbf2_9ce4_8422_2325;

fn fnv(hash: u64, bytes: &[u8]) -> u64 {
    let step = |hash: u64, byte: &u8| (hash ^ u64::from(*byte)).wrapping_mul(0x0100_0000_01b3);
    bytes.iter().fold(hash, step)
}

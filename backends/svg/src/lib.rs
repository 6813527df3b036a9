//! SVG back end for Epure's pen: physical size, named layers and selectable text.
//!
//! ```
//! use epure_pen::kurbo::{Circle, Shape, Size};
//! use epure_pen::{Pen, Stroke};
//! use epure_svg::SvgPen;
//!
//! let mut file = Vec::new();
//! let mut pen = SvgPen::new(&mut file, Size::new(85.0, 60.0))?.with_title("A circle");
//! let circle = Circle::new((42.5, 30.0), 20.0).to_path(0.01);
//! pen.stroke(circle.elements(), &Stroke::default())?;
//! pen.finish()?;
//! assert!(String::from_utf8_lossy(&file).contains(r#"width="85mm""#));
//! # Ok::<(), epure_pen::Error>(())
//! ```
//!
//! Text names its font, by default DejaVu Sans Condensed, and then Arial and its kin. The
//! feature `embed-font` puts a subset of the font in the file, which browsers use.

mod data;
mod image;
mod split;
mod text;

use std::collections::HashMap;
use std::io::{BufWriter, Write};

use epure_pen::backend::{Nesting, check_roll};
use epure_pen::font::{Font, Lettering};
use epure_pen::kurbo::{Affine, PathEl, Size};
use epure_pen::{
    Cap, Device, Error, Feature, Fill, FillRule, Image, Join, Pen, Stroke, TextMetrics, TextStyle,
};
use svg::Node;
use svg::node::Blob;
use svg::node::element::{ClipPath, Definitions, Group, Path, Rectangle, Title};

use crate::data::{decimal, path_data};

pub use epure_pen::{self, kurbo};

/// A pen that writes one SVG page when it is finished.
#[derive(Debug)]
pub struct SvgPen<W> {
    out: W,
    device: Device,
    nesting: Nesting,
    title: String,
    top_level: Vec<Box<dyn Node>>,
    /// The groups and clipped groups that are open, outermost first.
    open: Vec<Group>,
    clips: Vec<ClipPath>,
    id_counts: HashMap<String, usize>,
    lettering: Lettering,
    has_images: bool,
}

impl<W: Write> SvgPen<W> {
    /// A pen for a page of this size in millimetres.
    pub fn new(out: W, page: Size) -> Result<Self, Error> {
        check_roll(page)?;
        let features = [
            Feature::Curves,
            Feature::LineStyles,
            Feature::Dashes,
            Feature::Fills,
            Feature::Clipping,
            Feature::Text,
            Feature::Groups,
            Feature::Images,
        ];
        Ok(Self {
            out,
            device: Device::new(page, 0.02).with_features(&features),
            nesting: Nesting::default(),
            title: String::new(),
            top_level: Vec::new(),
            open: Vec::new(),
            clips: Vec::new(),
            id_counts: HashMap::new(),
            lettering: Lettering::default(),
            has_images: false,
        })
    }

    /// Sets the title in the file's metadata. It is not drawn.
    #[must_use]
    pub fn with_title(mut self, title: &str) -> Self {
        self.title = text::xml_safe(title);
        self
    }

    /// Sets the font of all text.
    #[must_use]
    pub fn with_font(mut self, font: Font) -> Self {
        self.lettering.set_font(font);
        self
    }

    fn add(&mut self, node: impl Into<Box<dyn Node>>) {
        match self.open.last_mut() {
            Some(group) => group.append(node),
            None => self.top_level.push(node.into()),
        }
    }

    /// Adds a finished element as text, which takes a fraction of the memory.
    fn add_leaf(&mut self, element: impl Node) {
        self.add(Blob::new(element.to_string()));
    }

    fn close_innermost(&mut self) {
        if let Some(group) = self.open.pop() {
            self.add(group);
        }
    }

    fn path(&self, elements: &[PathEl]) -> Result<Path, Error> {
        Ok(Path::new().set("d", path_data(elements, self.device.page().height)?))
    }

    /// Defines a clip, and returns the attribute value that refers to it.
    fn define(&mut self, clip: ClipPath) -> String {
        let id = format!("clip.{}", self.clips.len());
        let reference = format!("url(#{id})");
        self.clips.push(clip.set("id", id));
        reference
    }

    /// Paths that together cover the inside of `elements`.
    fn area(&mut self, elements: &[PathEl]) -> Result<Vec<Path>, Error> {
        self.nesting.check_drawing()?;
        self.device.check_path(elements)?;
        let page = self.device.page();
        let mut paths = Vec::new();
        for (slab, piece) in split::area(elements, page.height) {
            let mut path = self.path(&piece)?;
            if let Some([bottom, top]) = slab {
                let window = Rectangle::new()
                    .set("y", decimal(page.height - top, 2))
                    .set("width", decimal(page.width, 3))
                    .set("height", decimal(top - bottom, 2));
                path.assign("clip-path", self.define(ClipPath::new().add(window)));
            }
            paths.push(path);
        }
        Ok(paths)
    }

    /// An XML name made from `name`, unlike any given before.
    fn unique_id(&mut self, name: &str) -> String {
        let spell = |letter: char| {
            if letter.is_ascii_alphanumeric() {
                letter
            } else {
                '-'
            }
        };
        let mut id: String = name.chars().map(spell).collect();
        if !id.starts_with(|first: char| first.is_ascii_alphabetic()) {
            id.insert(0, '_');
        }
        let count = self.id_counts.entry(id.clone()).or_default();
        *count += 1;
        if *count == 1 {
            id
        } else {
            format!("{id}_{count}")
        }
    }

    fn document(&mut self) -> Result<svg::Document, Error> {
        let page = self.device.page();
        let (width, height) = (decimal(page.width, 3), decimal(page.height, 3));
        let mut document = svg::Document::new()
            .set(
                "xmlns:inkscape",
                "http://www.inkscape.org/namespaces/inkscape",
            )
            .set("viewBox", format!("0 0 {width} {height}"))
            .set("width", width + "mm")
            .set("height", height + "mm")
            .set("fill", "none")
            .set("stroke-linecap", "round")
            .set("stroke-linejoin", "round")
            .set(
                "font-family",
                text::families(self.lettering.font().regular()),
            );
        if self.has_images {
            document.assign("xmlns:xlink", "http://www.w3.org/1999/xlink");
        }
        if !self.title.is_empty() {
            document.append(Title::new(self.title.as_str()));
        }
        let mut definitions = Definitions::new().add(text::style_sheet(&self.lettering)?);
        self.clips
            .drain(..)
            .for_each(|clip| definitions.append(clip));
        document.append(definitions);
        self.top_level
            .drain(..)
            .for_each(|node| document.append(node));
        Ok(document)
    }
}

fn rule_name(rule: FillRule) -> &'static str {
    match rule {
        FillRule::NonZero => "nonzero",
        _ => "evenodd",
    }
}

fn stroked(mut path: Path, style: &Stroke) -> Path {
    path.assign("stroke", style.color().to_string());
    path.assign("stroke-width", decimal(style.width().max(0.03), 3));
    let dashes: Vec<_> = style
        .dash_lengths()
        .iter()
        .map(|&length| decimal(length, 3))
        .collect();
    if !dashes.is_empty() {
        path.assign("stroke-dasharray", dashes.join(" "));
    }
    match style.cap() {
        Cap::Butt => path.assign("stroke-linecap", "butt"),
        Cap::Square => path.assign("stroke-linecap", "square"),
        _ => {}
    }
    if style.join() == Join::Miter {
        path.assign("stroke-linejoin", "miter");
    }
    path
}

impl<W: Write> Pen for SvgPen<W> {
    fn device(&self) -> &Device {
        &self.device
    }

    fn stroke(&mut self, path: &[PathEl], style: &Stroke) -> Result<(), Error> {
        self.nesting.check_drawing()?;
        self.device.check_stroke(path, style)?;
        for piece in split::stroke(path) {
            self.add_leaf(stroked(self.path(&piece)?, style));
        }
        Ok(())
    }

    fn finish(&mut self) -> Result<(), Error> {
        self.nesting.finish()?;
        let document = self.document()?;
        let mut out = BufWriter::new(&mut self.out);
        writeln!(
            out,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{document}"
        )?;
        Ok(out.flush()?)
    }

    fn fill(&mut self, path: &[PathEl], style: &Fill) -> Result<(), Error> {
        for piece in self.area(path)? {
            let piece = piece.set("fill", style.color().to_string());
            self.add_leaf(piece.set("fill-rule", rule_name(style.rule())));
        }
        Ok(())
    }

    fn image(&mut self, image: &Image, transform: Affine) -> Result<(), Error> {
        self.nesting.check_drawing()?;
        self.device.check_image(transform)?;
        for element in image::elements(image, transform, self.device.page().height)? {
            self.add(Blob::new(image::spaced(&element)));
        }
        self.has_images = true;
        Ok(())
    }

    fn begin_clip(&mut self, path: &[PathEl], rule: FillRule) -> Result<(), Error> {
        let mut clip = ClipPath::new();
        for piece in self.area(path)? {
            clip.append(piece.set("clip-rule", rule_name(rule)));
        }
        self.nesting.begin_clip()?;
        let reference = self.define(clip);
        self.open.push(Group::new().set("clip-path", reference));
        Ok(())
    }

    fn end_clip(&mut self) -> Result<(), Error> {
        self.nesting.end_clip()?;
        self.close_innermost();
        Ok(())
    }

    fn text(&mut self, text: &str, style: &TextStyle, transform: Affine) -> Result<(), Error> {
        self.nesting.check_drawing()?;
        self.device.check_text(style, transform)?;
        let height = self.device.page().height;
        let markup = text::markup(&mut self.lettering, text, style, transform, height);
        self.add(Blob::new(markup));
        Ok(())
    }

    fn measure(&self, text: &str, style: &TextStyle) -> Result<TextMetrics, Error> {
        Ok(self.lettering.font().measure(text, style))
    }

    fn missing_characters(&self) -> Vec<char> {
        self.lettering.missing_characters()
    }

    fn begin_group(&mut self, name: &str) -> Result<(), Error> {
        self.nesting.begin_group()?;
        let group = Group::new()
            .set("id", self.unique_id(name))
            .set("inkscape:groupmode", "layer")
            .set("inkscape:label", text::xml_safe(name));
        self.open.push(group);
        Ok(())
    }

    fn end_group(&mut self) -> Result<(), Error> {
        self.nesting.end_group()?;
        self.close_innermost();
        Ok(())
    }
}

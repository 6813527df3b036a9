//! The elements of a LandXML document that describe terrain. Namespaces do not count, and no entity
//! that the document declares is expanded.

use std::borrow::Cow;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::super::Vertex;
use crate::limits::{MAX_POINTS, MAX_XML_DEPTH};
use crate::{Error, Input, text};

#[derive(Debug, Default)]
pub(super) struct Document {
    pub linear_unit: Option<String>,
    pub elevation_unit: Option<String>,
    /// The code, the well-known text and the name of the coordinate system.
    pub system: [Option<String>; 3],
    pub surfaces: Vec<Surface>,
    /// The named points of the survey.
    pub points: Vec<Vertex>,
}

#[derive(Debug, Default)]
pub(super) struct Surface {
    pub name: String,
    /// Each with its id.
    pub nodes: Vec<(u64, Vertex)>,
    /// The ids of the corners of all visible faces, and how many each has.
    pub corners: Vec<u64>,
    pub sizes: Vec<u8>,
    pub has_hidden_faces: bool,
    pub points: Vec<Vertex>,
    pub lines: Vec<Vec<Vertex>>,
    /// Each with its type.
    pub boundaries: Vec<(String, Vec<Vertex>)>,
}

/// An element that is open.
#[derive(Debug, Clone, PartialEq)]
enum Element {
    Surface,
    Node(Option<u64>),
    Face {
        is_visible: bool,
    },
    Point,
    DataPoints,
    Breakline,
    Contour(f64),
    Boundary(String),
    /// With the numbers to a vertex.
    List(usize),
    Other,
}

/// Why a document cannot be read.
type Fault = String;

struct Parser {
    document: Document,
    open: Vec<Element>,
    content: String,
    vertices: usize,
}

pub(super) fn read(input: &Input) -> Result<Document, Error> {
    let bytes = input.bytes()?;
    let text = decode(&bytes);
    let mut reader = Reader::from_str(&text);
    reader.config_mut().expand_empty_elements = true;
    let mut parser = Parser {
        document: Document::default(),
        open: Vec::new(),
        content: String::new(),
        vertices: 0,
    };
    loop {
        let event = reader.read_event().map_err(|error| {
            format!(
                "the XML is not well formed ({})",
                text::excerpt(&error.to_string())
            )
        });
        let is_done = event.and_then(|it| parser.take(it)).map_err(|cause| {
            let before = &text.as_bytes()[..text.len().min(reader.buffer_position() as usize)];
            let error = input
                .invalid(cause)
                .at_line(1 + memchr::memchr_iter(b'\n', before).count());
            error.with_remedy("it is cut short or damaged, so copy or export it again")
        })?;
        input.check_limit(
            parser.open.len() as u64,
            MAX_XML_DEPTH,
            "elements within each other",
        )?;
        input.check_limit(parser.vertices as u64, MAX_POINTS, "points and faces")?;
        if is_done {
            return Ok(parser.document);
        }
    }
}

/// The declared encoding counts only where the bytes are no Unicode, since editors convert a file
/// and leave its declaration.
fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let declared = || {
        let (_, rest) = head.strip_prefix("<?xml")?.split_once("encoding")?;
        let encoding =
            encoding_rs::Encoding::for_label(rest.split(['"', '\'']).nth(1)?.as_bytes())?;
        let is_legacy = encoding.is_ascii_compatible() && encoding != encoding_rs::UTF_8;
        (is_legacy && std::str::from_utf8(bytes).is_err()).then_some(encoding)
    };
    declared().map_or_else(
        || text::decode(bytes),
        |it| it.decode_without_bom_handling(bytes).0,
    )
}

fn attribute(tag: &BytesStart<'_>, name: &str) -> Option<String> {
    let mut all = tag.attributes();
    let found = (all.with_checks(false).map_while(Result::ok)).find(|it| it.key.0 == name)?;
    let value = found
        .normalized_value(XmlVersion::Implicit1_0)
        .unwrap_or(found.value.clone());
    Some(value.trim().to_owned()).filter(|it| !it.is_empty())
}

impl Parser {
    /// Whether the document has ended.
    fn take(&mut self, event: Event<'_>) -> Result<bool, Fault> {
        let has_numbers = matches!(
            self.open.last(),
            Some(Element::Node(_) | Element::Face { .. } | Element::Point | Element::List(_))
        );
        match event {
            Event::Start(tag) => {
                let element = self.start(&tag);
                self.open.push(element);
            }
            Event::End(_) => {
                if has_numbers {
                    self.end()?;
                    self.content.clear();
                }
                self.open.pop();
                return Ok(self.open.is_empty());
            }
            Event::Text(text) if has_numbers => self.content.push_str(&text),
            Event::CData(text) if has_numbers => self.content.push_str(&text),
            Event::GeneralRef(name) if has_numbers => match name.resolve_char_ref() {
                Ok(Some(character)) => self.content.push(character),
                _ => {
                    return Err(format!(
                        "the entity \"{}\" stands for numbers, and entities are not expanded",
                        text::excerpt(&name)
                    ));
                }
            },
            Event::Eof => return Err("the document ends before its elements do".into()),
            _ => {}
        }
        Ok(false)
    }

    fn start(&mut self, tag: &BytesStart<'_>) -> Element {
        let (own, document) = (|name| attribute(tag, name), &mut self.document);
        match (
            tag.local_name().into_inner(),
            self.open.contains(&Element::Surface),
        ) {
            ("Metric" | "Imperial", false) if self.open.len() == 2 => {
                (document.linear_unit, document.elevation_unit) =
                    (own("linearUnit"), own("elevationUnit"));
                Element::Other
            }
            ("CoordinateSystem", false) => {
                document.system = ["epsgCode", "ogcWktCode", "name"].map(own);
                Element::Other
            }
            ("Surface", false) => {
                let name = own("name").unwrap_or_else(|| (document.surfaces.len() + 1).to_string());
                document.surfaces.push(Surface {
                    name,
                    ..Surface::default()
                });
                self.vertices += 1;
                Element::Surface
            }
            ("CgPoint", false) => Element::Point,
            ("P", true) => Element::Node(own("id").and_then(|it| it.parse().ok())),
            ("F", true) => Element::Face {
                is_visible: !matches!(own("i").as_deref(), Some("1" | "true")),
            },
            ("DataPoints", true) => Element::DataPoints,
            ("Breakline", true) => Element::Breakline,
            ("Contour", true) => Element::Contour(
                own("elev")
                    .and_then(|it| number(&it).ok())
                    .unwrap_or(f64::NAN),
            ),
            ("Boundary", true) => Element::Boundary(own("bndType").unwrap_or_default()),
            ("PntList3D", true) => Element::List(3),
            ("PntList2D", true) => Element::List(2),
            _ => Element::Other,
        }
    }

    /// Takes the numbers of the element that ends.
    fn end(&mut self) -> Result<(), Fault> {
        let (content, document) = (&self.content, &mut self.document);
        self.vertices += 1;
        match (&self.open[..], document.surfaces.last_mut()) {
            // An empty one only refers to another.
            ([.., Element::Point], _) if content.trim().is_empty() => {}
            ([.., Element::Point], _) => document.points.push(vertex(content)?),
            ([.., Element::Node(id)], Some(surface)) => {
                let id = id.ok_or("a point has no whole number for its id")?;
                surface.nodes.push((id, vertex(content)?));
            }
            ([.., Element::Face { is_visible: true }], Some(surface)) => {
                let ids =
                    Result::<Vec<u64>, _>::from_iter(content.split_whitespace().map(str::parse));
                let ids = ids.ok().filter(|it| matches!(it.len(), 3 | 4));
                let ids = ids.ok_or_else(|| {
                    format!(
                        "the face \"{}\" is not three or four ids",
                        text::excerpt(content)
                    )
                })?;
                surface.sizes.push(ids.len() as u8);
                surface.corners.extend(ids);
            }
            ([.., Element::Face { .. }], Some(surface)) => surface.has_hidden_faces = true,
            ([.., parent, Element::List(width)], Some(surface)) => {
                let mut list = vertices(content, *width)?;
                self.vertices += list.len();
                match parent {
                    Element::DataPoints => surface.points.extend(list),
                    Element::Breakline => surface.lines.push(list),
                    Element::Boundary(kind) => surface.boundaries.push((kind.clone(), list)),
                    Element::Contour(level) => {
                        list.iter_mut()
                            .filter(|it| it[2].is_nan())
                            .for_each(|it| it[2] = *level);
                        surface.lines.push(list);
                    }
                    _ => {}
                }
            }
            _ => {}
        }
        Ok(())
    }
}

fn number(word: &str) -> Result<f64, Fault> {
    let number = text::number(word).filter(|it| it.is_finite());
    number.ok_or_else(|| format!("\"{}\" is no number", text::excerpt(word)))
}

/// The northing comes first.
fn vertices(content: &str, width: usize) -> Result<Vec<Vertex>, Fault> {
    let numbers = Result::<Vec<_>, _>::from_iter(content.split_whitespace().map(number))?;
    if numbers.len() % width != 0 {
        return Err(format!(
            "a list of points has {} numbers, which do not come in {width}s",
            numbers.len()
        ));
    }
    let turned = |it: &[f64]| [it[1], it[0], it.get(2).copied().unwrap_or(f64::NAN)];
    Ok(numbers.chunks_exact(width).map(turned).collect())
}

fn vertex(content: &str) -> Result<Vertex, Fault> {
    match content.split_whitespace().count() {
        width @ (2 | 3) => Ok(vertices(content, width)?[0]),
        _ => Err(format!(
            "the point \"{}\" is not two or three numbers",
            text::excerpt(content)
        )),
    }
}

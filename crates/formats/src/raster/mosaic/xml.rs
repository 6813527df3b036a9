//! A small XML document as a tree.

use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use crate::limits::MAX_NESTING;

#[derive(Debug, Default)]
pub(super) struct Element {
    pub(super) name: String,
    attributes: Vec<(String, String)>,
    text: String,
    pub(super) children: Vec<Self>,
    /// Where its opening tag ends.
    pub(super) offset: usize,
}

impl Element {
    /// The root, or what is wrong and at which byte. Each child of the root's children is first
    /// shown to `take`, with the index of its parent, and left out if that says so: there may be very many.
    pub(super) fn parse(
        xml: &str,
        mut take: impl FnMut(usize, &Self) -> bool,
    ) -> Result<Self, (usize, String)> {
        let mut reader = quick_xml::Reader::from_str(xml);
        reader.config_mut().expand_empty_elements = true;
        let mut open = Vec::<Self>::new();
        loop {
            let event = reader.read_event();
            let offset = reader.buffer_position() as usize;
            let fault = |cause: &dyn ToString| (offset, cause.to_string());
            match (event.map_err(|it| fault(&it))?, open.last_mut()) {
                (Event::Start(tag), _) => {
                    if open.len() == MAX_NESTING {
                        return Err(fault(&"its elements lie too deep within each other"));
                    }
                    open.push(Self::of(&tag, offset).map_err(|it| fault(&it))?);
                }
                (Event::Text(text), Some(last)) => last.text.push_str(&text),
                (Event::CData(text), Some(last)) => last.text.push_str(&text),
                (Event::GeneralRef(name), Some(last)) => {
                    let entity = format!("&{};", &*name);
                    last.text
                        .push_str(&unescape(&entity).map_err(|it| fault(&it))?);
                }
                (Event::End(_), _) => match (open.pop().unwrap_or_default(), &mut open[..]) {
                    (root, []) => return Ok(root),
                    (done, [root, _]) if take(root.children.len(), &done) => {}
                    (done, [.., parent]) => parent.children.push(done),
                },
                (Event::Eof, _) => return Err(fault(&"it ends before its last closing tag")),
                _ => {}
            }
        }
    }

    fn of(tag: &BytesStart<'_>, offset: usize) -> Result<Self, quick_xml::Error> {
        let mut attributes = Vec::new();
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute?;
            let value = unescape(&attribute.value)?.into_owned();
            attributes.push((attribute.key.0.to_owned(), value));
        }
        Ok(Self {
            name: tag.name().0.to_owned(),
            attributes,
            offset,
            ..Self::default()
        })
    }

    /// Names are matched in any letter case, as GDAL matches them.
    pub(super) fn is(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }

    pub(super) fn text(&self) -> &str {
        self.text.trim()
    }

    pub(super) fn child(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|it| it.is(name))
    }

    /// The attribute of this name, or else the text of the child.
    pub(super) fn value(&self, name: &str) -> Option<&str> {
        let mut all = self.attributes.iter();
        let attribute = all.find(|it| it.0.eq_ignore_ascii_case(name));
        (attribute.map(|it| it.1.trim())).or_else(|| Some(self.child(name)?.text()))
    }
}

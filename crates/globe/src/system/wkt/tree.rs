//! The syntax of well-known text.

use crate::Error;
use crate::system::{excerpt, invalid};

/// Real texts nest eight deep at most.
const DEEPEST: usize = 16;

/// `KEYWORD[value, value, CHILD[..]]`.
#[derive(Debug, Default)]
pub(super) struct Node {
    /// In capitals.
    pub(super) keyword: String,
    /// The texts, numbers and bare words, without quotes.
    pub(super) values: Vec<String>,
    pub(super) children: Vec<Node>,
}

impl Node {
    /// The nodes in a text. ESRI lists a vertical system after the horizontal one.
    pub(super) fn parse(mut text: &str) -> Result<Vec<Self>, Error> {
        let mut top = Self::default();
        top.read_items(&mut text, 0)?;
        match text.is_empty() && top.values.is_empty() {
            true => Ok(top.children),
            false => Err(invalid(
                "the well-known text goes on after its last bracket",
            )),
        }
    }

    /// Reads up to the closing bracket, or the end.
    fn read_items(&mut self, text: &mut &str, depth: usize) -> Result<(), Error> {
        if depth > DEEPEST {
            return Err(invalid("the well-known text is nested too deeply"));
        }
        loop {
            *text = text.trim_start_matches(|it: char| it.is_whitespace() || it == ',');
            if text.is_empty() || text.starts_with([']', ')']) {
                return Ok(());
            }
            if text.starts_with('"') {
                self.values.push(quoted(text)?);
                continue;
            }
            let end = text
                .find(['[', '(', ']', ')', ',', '"'])
                .unwrap_or(text.len());
            let word = text[..end].trim();
            *text = &text[end..];
            let Some(inside) = text.strip_prefix(['[', '(']) else {
                self.values.push(word.into());
                continue;
            };
            let mut child = Self {
                keyword: word.to_ascii_uppercase(),
                ..Self::default()
            };
            *text = inside;
            child.read_items(text, depth + 1)?;
            let open = || invalid(format!("the well-known text ends inside {}", excerpt(word)));
            *text = text.get(1..).ok_or_else(open)?;
            self.children.push(child);
        }
    }

    pub(super) fn is(&self, keywords: &[&str]) -> bool {
        keywords.contains(&self.keyword.as_str())
    }

    pub(super) fn all<'a>(&'a self, keywords: &'a [&str]) -> impl Iterator<Item = &'a Self> {
        self.children.iter().filter(|child| child.is(keywords))
    }

    pub(super) fn child(&self, keywords: &[&str]) -> Option<&Self> {
        self.children.iter().find(|child| child.is(keywords))
    }

    pub(super) fn required(&self, keywords: &[&str]) -> Result<&Self, Error> {
        let lacks = || {
            invalid(format!(
                "the well-known text has no {} in {}",
                keywords[0],
                excerpt(&self.keyword)
            ))
        };
        self.child(keywords).ok_or_else(lacks)
    }

    pub(super) fn text(&self, index: usize) -> &str {
        self.values.get(index).map_or("", String::as_str)
    }

    pub(super) fn number(&self, index: usize) -> Result<f64, Error> {
        let number = self.text(index).trim().parse().ok();
        number.filter(|it: &f64| it.is_finite()).ok_or_else(|| {
            let [keyword, found] = [&self.keyword, self.text(index)].map(excerpt);
            invalid(format!(
                "the well-known text has \"{found}\" for a number in {keyword}"
            ))
        })
    }

    /// Its code at EPSG or ESRI.
    pub(super) fn code(&self) -> Option<u32> {
        let is_ours = |id: &&Self| {
            ["EPSG", "ESRI"]
                .iter()
                .any(|it| it.eq_ignore_ascii_case(id.text(0)))
        };
        self.all(&["AUTHORITY", "ID"])
            .find(is_ours)?
            .text(1)
            .trim()
            .parse()
            .ok()
    }
}

/// A text in quotes, within which they are doubled.
fn quoted(text: &mut &str) -> Result<String, Error> {
    let mut parts = Vec::new();
    while let Some(rest) = text.strip_prefix('"') {
        let open = || invalid("the well-known text ends inside a quotation");
        let (part, after) = rest.split_once('"').ok_or_else(open)?;
        parts.push(part);
        *text = after;
    }
    Ok(parts.join("\""))
}

//! Text that was probably meant as mathematics, and is not by the rule for dollars.

use epure_formats::phrase;
use epure_render::Text;

use crate::job::Run;
use crate::output::Content;
use crate::{Mention, Note};

impl Run<'_> {
    /// Notes each title or label in which a dollar that is printed comes before TeX's notation.
    pub fn note_printed_dollars(&mut self) {
        let figure = &self.options.figure;
        let texts = [
            ("title", &figure.title),
            ("xlabel", &figure.xlabel),
            ("ylabel", &figure.ylabel),
            ("zlabel", &figure.zlabel),
        ];
        for (option, text) in texts {
            let is_shown = self.task.takes(option) && self.outputs.wants(Content::Drawing);
            if is_shown && text.as_deref().is_some_and(looks_like_mathematics) {
                let text = phrase![
                    "the dollars in ",
                    Mention::Option(option),
                    " are printed as typed"
                ];
                let remedy = "for mathematics, write a pair with no space just inside \
                    either, and no digit after the second";
                let note = Note::new("dollars-printed", text).with_fact("option", option);
                self.note(note.with_remedy(remedy));
            }
        }
    }
}

fn looks_like_mathematics(source: &str) -> bool {
    // An escaped dollar is meant to be printed.
    Text::parse(&source.replace("\\$", "S")).is_ok_and(|text| {
        let mut after_dollars = text.plain().split('$').skip(1);
        after_dollars.any(|rest| rest.trim_start().starts_with(['\\', '^', '_']))
    })
}

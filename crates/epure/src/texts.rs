//! Titles and labels that will not come out as they were probably meant.

use epure_formats::phrase;
use epure_render::Text;

use crate::job::Run;
use crate::output::Content;
use crate::{Mention, Note};

impl Run<'_> {
    /// Notes each text with mathematics that stays as typed, or with a script that needs shaping.
    pub fn note_doubtful_texts(&mut self) {
        let (figure, names) = (&self.options.figure, &self.options.colors.level_names);
        let texts = [
            ("title", figure.title.as_slice()),
            ("xlabel", figure.xlabel.as_slice()),
            ("ylabel", figure.ylabel.as_slice()),
            ("zlabel", figure.zlabel.as_slice()),
            ("level_names", names.as_slice()),
            ("legend", self.options.overlays.legend.as_slice()),
        ];
        for (option, texts) in texts {
            if !(self.task.takes(option) && self.outputs.wants(Content::Drawing)) {
                continue;
            }
            texts
                .iter()
                .for_each(|it| self.note_doubtful_text(option, it));
        }
    }

    /// The same for one `text` of an option. Each kind of doubt is told once for it.
    pub fn note_doubtful_text(&mut self, option: &'static str, text: &str) {
        let (named, mut notes) = (|| Mention::Option(option), Vec::new());
        if looks_like_mathematics(text) {
            let text = phrase!["the dollars in ", named(), " are printed as typed"];
            let remedy = "for mathematics, write a pair with no space just inside \
                either, and no digit after the second";
            notes.push(Note::new("dollars-printed", text).with_remedy(remedy));
        }
        if text.contains(needs_shaping) {
            let problem = " is set letter by letter from the left, which is wrong for its script";
            let note = Note::new("text-unshaped", phrase![named(), problem]);
            notes.push(note.with_remedy("add this text in a drawing program"));
        }
        for note in notes.into_iter().map(|it| it.with_fact("option", option)) {
            if !self.notes.contains(&note) {
                self.note(note);
            }
        }
    }
}

/// Whether a letter is of a script that runs leftward, or joins or reorders its letters: Hebrew,
/// Arabic, those of India, Tibetan, Burmese and Khmer.
fn needs_shaping(letter: char) -> bool {
    matches!(letter, '\u{590}'..='\u{dff}' | '\u{f00}'..='\u{109f}' | '\u{1780}'..='\u{17ff}')
}

fn looks_like_mathematics(source: &str) -> bool {
    // An escaped dollar is meant to be printed.
    Text::parse(&source.replace("\\$", "S")).is_ok_and(|text| {
        let mut after_dollars = text.plain().split('$').skip(1);
        after_dollars.any(|rest| rest.trim_start().starts_with(['\\', '^', '_']))
    })
}

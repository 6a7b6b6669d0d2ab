//! Turns any text into line comments that cannot end early or swallow the code after them.

const WIDTH: usize = 96;

/// What a written query says about itself.
#[derive(Clone, Copy, Debug, Default)]
pub struct Notes<'a> {
    pub(crate) sentence: Option<&'a str>,
    pub(crate) reading: Option<&'a str>,
}

impl<'a> Notes<'a> {
    /// The sentence that asked for the query and its reading in plain English, where there are any.
    pub fn new(sentence: Option<&'a str>, reading: Option<&'a str>) -> Self {
        Self { sentence, reading }
    }

    /// Comment lines that start with `marker`, and a blank line after them.
    pub(super) fn comment(&self, marker: &str) -> String {
        let reading = self.reading.map(|reading| format!("Reading: {reading}"));
        let paragraphs = [self.sentence, reading.as_deref()].into_iter().flatten();
        let paragraphs: Vec<String> = paragraphs
            .filter(|text| !text.trim().is_empty())
            .map(|text| paragraph(text, marker))
            .collect();
        if paragraphs.is_empty() {
            return String::new();
        }
        paragraphs.join(&format!("{marker}\n")) + "\n"
    }
}

fn paragraph(text: &str, marker: &str) -> String {
    let mut out = String::new();
    for line in text.lines().flat_map(|line| wrap(&visible(line))) {
        // The C preprocessor and Spark continue a comment past a final backslash; `??/` is C's
        // trigraph for one.
        let continues = line.ends_with('\\') || line.ends_with("??/");
        let guard = if continues { marker } else { "" };
        out += format!("{marker} {line} {guard}").trim_end();
        out.push('\n');
    }
    out
}

/// Spells out the characters that some reader might take for the end of a line or of the file.
fn visible(line: &str) -> String {
    let mut out = String::new();
    for c in line.chars() {
        if (c.is_control() && c != '\t') || matches!(c, '\u{2028}' | '\u{2029}') {
            out.extend(c.escape_default());
        } else {
            out.push(c);
        }
    }
    out
}

fn wrap(line: &str) -> Vec<String> {
    let mut lines = vec![String::new()];
    for word in line.split_inclusive(' ') {
        match lines.last_mut() {
            Some(last) if last.is_empty() || last.len() + word.len() <= WIDTH => *last += word,
            _ => lines.push(word.to_owned()),
        }
    }
    lines.iter().map(|line| line.trim_end().to_owned()).collect()
}

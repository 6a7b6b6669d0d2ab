//! Names a construct by its text rather than its line, and finds that text again after edits.

use std::ops::Range;

use crate::schema::NodeKind;
use crate::{Construct, Project, SourceText, Span};

const MEMBER_KINDS: [NodeKind; 6] = [
    NodeKind::Method,
    NodeKind::Constructor,
    NodeKind::CompactConstructor,
    NodeKind::Field,
    NodeKind::EnumConstant,
    NodeKind::InitializerBlock,
];
/// A longer construct is recorded by its opening alone.
const MAX_CODE_LINES: u32 = 12;
/// A longer member would swamp the file that keeps the bookmark, and is left out.
const MAX_CONTEXT_LINES: u32 = 150;

/// Where a construct is in a file, in a form that outlives edits. Its lines end with LF, so that
/// it does not depend on how a checkout ends them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bookmark {
    /// The construct's text, or the start of it.
    pub code: String,
    /// The text of the member around it.
    pub context: Option<String>,
    /// Which occurrence of `code` is meant, from 1: in the context, or with none, in the file.
    pub occurrence: usize,
}

impl Bookmark {
    /// A bookmark with no context, for a text that will not change.
    pub fn exact(source: &SourceText, span: Span) -> Self {
        let source = with_plain_line_ends(source.text());
        Self::within(source.text(), source.range(span))
    }

    /// A bookmark on a construct of `project`, whose file has the text `source`.
    pub fn of(construct: Construct<'_>, project: &Project, source: &SourceText) -> Self {
        let source = with_plain_line_ends(source.text());
        let (text, span) = (source.text(), construct.span());
        let mut code = source.range(span);
        if span.end_line - span.line >= MAX_CODE_LINES {
            code.end = source.line_range(source.headline(span)).end;
        }
        let member = (project.constructs(construct.path).iter().rev())
            .filter(|around| MEMBER_KINDS.iter().any(|kind| kind.name() == around.kind))
            .map(Construct::span)
            .find(|member| member.contains(span))
            .filter(|member| member.end_line - member.line < MAX_CONTEXT_LINES)
            .map(|member| source.range(member))
            .filter(|member| code.end <= member.end)
            .filter(|member| only_occurrence(text, &text[member.clone()]).is_some());
        let Some(member) = member else {
            return Self::within(text, code);
        };
        let context = &text[member.clone()];
        Self {
            context: Some(context.to_owned()),
            ..Self::within(context, code.start - member.start..code.end - member.start)
        }
    }

    fn within(text: &str, range: Range<usize>) -> Self {
        let code = &text[range.clone()];
        let earlier = occurrences(text, code).take_while(|&start| start < range.start);
        Self { code: code.to_owned(), context: None, occurrence: earlier.count() + 1 }
    }

    /// Where the code is in `text` today: in its member, wherever that has moved, or else on the
    /// one line that is like its own.
    pub fn find(&self, text: &str) -> Option<Span> {
        let source = with_plain_line_ends(text);
        let start = self.start_in(source.text())?;
        Some(source.span(start..start + self.code.len()))
    }

    fn start_in(&self, text: &str) -> Option<usize> {
        let nth = |text: &str| occurrences(text, &self.code).nth(self.occurrence.checked_sub(1)?);
        let Some(context) = &self.context else {
            return nth(text);
        };
        let start = nth(context)?;
        if let Some(member) = text.find(context.as_str()) {
            return Some(member + start);
        }
        let end = start + self.code.len();
        let before = context[..start].rsplit('\n').next()?.trim_start();
        let after = context[end..].split('\n').next()?.trim_end();
        let lines = &context[start - before.len()..end + after.len()];
        Some(only_occurrence(text, lines)? + before.len())
    }
}

fn with_plain_line_ends(text: &str) -> SourceText {
    SourceText::new(text.replace("\r\n", "\n").replace('\r', "\n"))
}

/// Where `code` starts in `text`, overlaps included.
fn occurrences(text: &str, code: &str) -> impl Iterator<Item = usize> {
    let after = move |from: usize| Some(from + text.get(from..)?.find(code)?);
    std::iter::successors(after(0), move |&start| {
        after(start + text[start..].chars().next()?.len_utf8())
    })
}

fn only_occurrence(text: &str, code: &str) -> Option<usize> {
    let mut starts = occurrences(text, code);
    starts.next().filter(|_| starts.next().is_none())
}

//! Findings as the page shows them: a page at a time, each match with the lines around it.

use serde::Serialize;
use squid_dl_java::{SourceText, Span};

use crate::format::describe;
use crate::matching::{Findings, Match, Rows, by_file};
use crate::place::Place;

const PAGE_SIZE: usize = 40;
/// An excerpt shows this much of a long match, and of a long line around it.
const EXCERPT_LINES: u32 = 3;
const EXCERPT_BYTES: usize = 600;

/// One page of findings.
#[derive(Serialize)]
pub(super) struct Results {
    total: usize,
    files: usize,
    page: usize,
    pages: usize,
    matches: Vec<Excerpt>,
    tables: Vec<Table>,
}

impl Results {
    /// `read` gives the text of a file, if it may be shown.
    pub(super) fn new(
        findings: &Findings,
        page: usize,
        read: impl Fn(&str) -> Option<SourceText>,
    ) -> Self {
        let longest = (findings.rows.iter().map(|rows| rows.table.len()))
            .fold(findings.matches.len(), usize::max);
        let pages = longest.div_ceil(PAGE_SIZE).max(1);
        let page = page.min(pages - 1);
        let shown: &[Match] = findings.matches.chunks(PAGE_SIZE).nth(page).unwrap_or_default();
        let mut matches = Vec::new();
        for group in by_file(shown) {
            let source = read(&group[0].place.path);
            matches.extend(group.iter().map(|found| Excerpt {
                label: describe(findings, found),
                ..Excerpt::new(&found.place, source.as_ref())
            }));
        }
        Self {
            total: findings.matches.len(),
            files: by_file(&findings.matches).count(),
            page,
            pages,
            matches,
            tables: (findings.rows.iter().filter(|rows| !rows.table.is_empty()))
                .map(|rows| Table::new(findings, rows, page))
                .collect(),
        }
    }
}

/// A match with the lines around it.
#[derive(Serialize)]
pub(super) struct Excerpt {
    place: Place,
    first_line: u32,
    /// The text before, of and after the match.
    excerpt: [String; 3],
    label: Option<String>,
}

impl Excerpt {
    pub(super) fn new(place: &Place, source: Option<&SourceText>) -> Self {
        let (first_line, excerpt) = match source {
            Some(source) => cut(source, place.span),
            None => (place.span.line, [String::new(), format!("({})", place.kind), String::new()]),
        };
        Self { place: place.clone(), first_line, excerpt, label: None }
    }
}

/// The lines of a span and one on each side, without the indentation that they share.
fn cut(source: &SourceText, span: Span) -> (u32, [String; 3]) {
    let has_code = |line: u32| !source.line(line).trim().is_empty();
    let first = if span.line > 1 && has_code(span.line - 1) { span.line - 1 } else { span.line };
    let last = span
        .end_line
        .saturating_add(1)
        .min(source.headline(span).saturating_add(EXCERPT_LINES - 1));
    let last = (span.line..=last).rfind(|&line| has_code(line)).unwrap_or(span.line);
    let indent_of = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let indent = (first..=last)
        .filter(|&line| has_code(line))
        .map(|line| indent_of(source.line(line)))
        .min();

    let (text, matched) = (source.text(), source.range(span));
    let mut parts: [String; 3] = Default::default();
    for number in first..=last {
        let line = source.line_range(number);
        let start = (line.start + indent.unwrap_or(0)).min(line.end);
        let start = text.floor_char_boundary(
            start.max(matched.start.min(line.end).saturating_sub(EXCERPT_BYTES / 2)),
        );
        let end = text.floor_char_boundary(line.end.min(start + EXCERPT_BYTES));
        let cuts = [start, matched.start.clamp(start, end), matched.end.clamp(start, end), end];
        for (part, cut) in parts.iter_mut().zip(cuts.windows(2)) {
            part.push_str(&text[cut[0]..cut[1]]);
        }
        if number < last {
            parts[usize::from(number >= span.line) + usize::from(number >= span.end_line)]
                .push('\n');
        }
    }
    (first, parts)
}

#[derive(Serialize)]
struct Table {
    relation: String,
    columns: Vec<String>,
    rows: Vec<Vec<String>>,
    total: usize,
}

impl Table {
    fn new(findings: &Findings, rows: &Rows, page: usize) -> Self {
        Self {
            relation: findings.outputs[rows.output.0].name.clone(),
            columns: rows.columns.iter().map(|column| column.name.clone()).collect(),
            rows: (rows.iter().skip(page * PAGE_SIZE).take(PAGE_SIZE))
                .map(|row| row.map(|(_, value)| value.to_string()).collect())
                .collect(),
            total: rows.table.len(),
        }
    }
}

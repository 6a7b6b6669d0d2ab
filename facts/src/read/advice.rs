//! Messages about a fact file that name the likely cause and the mend.

use std::ops::Range;

use super::chunk::{Fault, Layout, Oddity, Waiting};
use super::fields::split_row;
use crate::{Diagnostic, Location, Primitive, number, string_literal};

const HEADER_HELP: &str =
    "if this row is a header or a title, remove it, or add `headers=true` to the `.input`";

/// A run of text, and where it stands in its file.
pub(super) struct Place<'a> {
    pub(super) name: &'a str,
    pub(super) text: &'a [u8],
    pub(super) lines_before: usize,
    /// Whether no row of the file has been read.
    pub(super) is_first_row: bool,
}

impl Place<'_> {
    fn locate(&self, span: Range<usize>) -> Location {
        let before = &self.text[..span.start];
        let start = memchr::memrchr(b'\n', before).map_or(0, |newline| newline + 1);
        let line = self.lines_before + memchr::memchr_iter(b'\n', before).count() + 1;
        let text = String::from_utf8_lossy(first_line_of(&self.text[start..]));
        let offset = String::from_utf8_lossy(&before[start..]).len();
        Location::in_line(self.name, line, &text, offset..offset + span.len())
    }
}

fn first_line_of(text: &[u8]) -> &[u8] {
    let line = &text[..memchr::memchr(b'\n', text).unwrap_or(text.len())];
    line.strip_suffix(b"\r").unwrap_or(line)
}

pub(super) fn error(layout: &Layout<'_>, place: &Place<'_>, fault: &Fault) -> Diagnostic {
    match fault {
        Fault::TooFewFields { found, row } => too_few_fields(layout, place, *found, row.clone()),
        Fault::Number { column, span, fault } => {
            bad_number(layout, place, *column, span.clone(), *fault)
        }
        Fault::Quote(quote) => Diagnostic::error(if quote.is_closed {
            "text follows the closing quote of a field"
        } else {
            "this quoted field is never closed"
        })
        .at(place.locate(quote.at..quote.at + 1))
        .with_help("inside a quoted field, write a quote twice"),
    }
}

fn too_few_fields(
    layout: &Layout<'_>,
    place: &Place<'_>,
    found: usize,
    row: Range<usize>,
) -> Diagnostic {
    let relation = layout.relation;
    let error = Diagnostic::error(format!(
        "`{}` needs {} fields in a row, but this one has {found}",
        relation.name, layout.width
    ))
    .at(place.locate(row.clone()))
    .with_note(format!("it is declared as `{}`", relation.declaration()));
    let line = String::from_utf8_lossy(&place.text[row]);
    let expected = name_of(&relation.dialect.delimiter);
    let separates = |other: &&str| {
        *other != relation.dialect.delimiter
            && line.trim().split(other).count() + found > layout.width
    };
    match ["\t", ";", ",", "|", " "].into_iter().find(separates) {
        Some(other) => {
            let error = error.with_help(format!(
                "the fields seem to be separated by {}, not {expected}: replace them, or add `delimiter={}` to the `.input`",
                name_of(other),
                string_literal(other)
            ));
            if place.is_first_row && other == " " { error.with_help(HEADER_HELP) } else { error }
        }
        None if place.is_first_row && found == 1 => error.with_help(HEADER_HELP),
        None => error.with_help(format!("add what is missing, with {expected} between the fields")),
    }
}

fn name_of(delimiter: &str) -> String {
    match delimiter {
        "\t" => "tabs".to_owned(),
        ";" => "semicolons".to_owned(),
        "," => "commas".to_owned(),
        " " => "spaces".to_owned(),
        other => format!("`{other}`"),
    }
}

fn bad_number(
    layout: &Layout<'_>,
    place: &Place<'_>,
    column: usize,
    span: Range<usize>,
    fault: number::Fault,
) -> Diagnostic {
    let primitive = layout.relation.columns[column].primitive;
    let text = &place.text[span.clone()];
    let error = Diagnostic::error(fault.describe(primitive, text))
        .with_label(place.locate(span), column_label(layout, column));
    let text = String::from_utf8_lossy(text);
    let parses_as = |other, text: &str| number::parse(other, text.as_bytes()).is_ok();
    let ungrouped = text.replace([',', '.', ' ', '\'', '_', '\u{A0}', '\u{202F}'], "");
    let is_float = primitive == Primitive::Float;
    error.with_help(if fault == number::Fault::OutOfRange {
        "values are 32 bits wide: declare the column as `symbol` to keep larger ones"
    } else if text.contains(',') && is_float && parses_as(primitive, &text.replacen(',', ".", 1)) {
        "write a decimal point in place of a decimal comma, and no thousands separator"
    } else if !is_float && !text.contains(['x', 'X']) && parses_as(Primitive::Float, &text) {
        "write a whole number in plain digits, or declare the column as `float`"
    } else if parses_as(primitive, &ungrouped) {
        "write digits with no thousands separator and no decimal comma; fractions need a `float` column and a point"
    } else if text.starts_with('"') && parses_as(primitive, text.trim_matches('"')) {
        "remove the quotes, or add `rfc4180=true` and the `delimiter` to the `.input`"
    } else if text.contains('\u{2212}') {
        "write a minus sign as a hyphen"
    } else if place.is_first_row && (text.is_empty() || text.contains(char::is_alphabetic)) {
        // A spreadsheet pads a title with empty fields.
        HEADER_HELP
    } else {
        "correct the field, or declare the column as `symbol`"
    })
}

fn column_label(layout: &Layout<'_>, column: usize) -> String {
    format!("column `{}` of `{}`", layout.relation.columns[column].name, layout.relation.name)
}

pub(super) fn bad_custom_field(
    layout: &Layout<'_>,
    place: &Place<'_>,
    field: &Waiting<'_>,
    column: usize,
    reason: &str,
) -> Diagnostic {
    let location = place.locate(field.start..field.start + field.text.len());
    Diagnostic::error(reason).with_label(location, column_label(layout, column))
}

pub(super) fn warning(
    layout: &Layout<'_>,
    place: &Place<'_>,
    oddity: Oddity,
    span: Range<usize>,
) -> Diagnostic {
    let name = &layout.relation.name;
    let (message, help) = match oddity {
        Oddity::SurplusColumns => (
            format!("fields beyond the {} of `{name}` are ignored", layout.width),
            "declare the other columns, or choose fields with `columns=\"0:1\"` in the `.input`",
        ),
        Oddity::EmptySymbol => (
            format!("a blank line gives `{name}` the empty symbol"),
            "remove the line if that is not meant",
        ),
        Oddity::NotUtf8 => (
            "the file is not UTF-8; its bytes are kept as they are".to_owned(),
            "save it as UTF-8 if its symbols must equal text in the program or in other files",
        ),
    };
    Diagnostic::warning(message).at(place.locate(span)).with_help(help)
}

/// Symbol columns accept anything, so a header or a spreadsheet's quotes cause no error there.
pub(super) fn first_line(layout: &Layout<'_>, name: &str, text: &[u8]) -> Option<Diagnostic> {
    if layout.width == 0 || layout.types.iter().any(|&t| t != Some(Primitive::Symbol)) {
        return None;
    }
    let (line, mut fields) = (first_line_of(text), Vec::new());
    split_row(&layout.relation.dialect, line, 0, &mut fields).ok()?;
    let mut columns = layout.relation.columns.iter().zip(&layout.sources);
    let is_header = columns.all(|(column, &source)| {
        let names_column = |text: &[u8]| text.eq_ignore_ascii_case(column.name.as_bytes());
        column.name.len() > 1 && fields.get(source).is_some_and(|f| names_column(&f.content(line)))
    });
    let is_quoted = |raw: &[u8]| raw.len() > 1 && raw.starts_with(b"\"") && raw.ends_with(b"\"");
    let (message, help) = if is_header {
        ("the first row repeats the column names, and is read as a fact", HEADER_HELP)
    } else if fields.iter().all(|field| is_quoted(&field.content(line)))
        && !layout.relation.dialect.rfc4180
    {
        (
            "the quotes around these fields are read as part of the symbols",
            "if they are not, remove them, or add `rfc4180=true` and the `delimiter` to the `.input`",
        )
    } else {
        return None;
    };
    let place = Place { name, text: line, lines_before: 0, is_first_row: true };
    Some(Diagnostic::warning(message).at(place.locate(0..line.len())).with_help(help))
}

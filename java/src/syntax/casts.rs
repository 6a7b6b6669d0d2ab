//! Correcting the grammar's reading of `(a) - b` as a cast of `-b`.
//!
//! In Java, only a cast to a primitive type can be followed by a sign (JLS 15.16). The wrong
//! reading also regroups the operators around it, so the text is made unambiguous and parsed again.

use super::positions::Rewrite;
use super::raw::{Raw, RawTree};

/// The text with `((a)) - b` for each such cast, if there is any.
pub(super) fn disambiguate(raw: &RawTree, text: &str) -> Option<Rewrite> {
    let casts = raw.root().subtree().filter(|node| node.kind() == "cast_expression");
    let misread = |cast: Raw<'_>| {
        let (written, value) = (cast.field("type")?, cast.field("value")?);
        let is_name = matches!(written.kind(), "type_identifier" | "scoped_type_identifier");
        (is_name && text.get(value.range())?.starts_with(['+', '-'])).then(|| written.range())
    };
    let enclose =
        |name: std::ops::Range<usize>| [(name.start..name.start, "("), (name.end..name.end, ")")];
    let mut edits: Vec<_> = casts.filter_map(misread).flat_map(enclose).collect();
    edits.sort_by_key(|(range, _)| range.start);
    (!edits.is_empty()).then(|| Rewrite::new(text, edits))
}

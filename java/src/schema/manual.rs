//! The schema as a page of the manual.

use super::{Domain, KINDS, NodeKind, RELATIONS, TableId};

/// The reference page for the schema, in Markdown.
pub fn schema_manual() -> String {
    let mut page = String::from(include_str!("introduction.md"));
    page += "\n## Kinds\n\nEach is a relation of one column, `node: Node`.\n";
    for group in KINDS.chunk_by(|a, b| a.group == b.group) {
        page += &heading(group[0].group, ["Kind", "Is a", "Meaning"]);
        for kind in group {
            page += &row([&format!("`{}`", kind.name), &list(kind.parents, ", "), kind.doc]);
        }
    }
    page += "\n## Relations\n\nA column lists the kinds that it holds. **Bold** marks a column that determines the row.\n";
    for group in RELATIONS.chunk_by(|a, b| a.group == b.group) {
        page += &heading(group[0].group, ["Relation", "Columns", "Meaning"]);
        for info in group {
            let columns = info.columns.iter().enumerate().map(|(position, &(name, domain))| {
                let bold = if info.keyed && position == 0 { "**" } else { "" };
                format!("{bold}{name}{bold}: {}", describe(domain))
            });
            let columns = columns.collect::<Vec<_>>().join("<br>");
            let general = info
                .general
                .map(|general| format!(" Implies `{}`.", TableId::from(general).name()));
            let meaning = format!("{}{}", info.doc, general.unwrap_or_default());
            page += &row([&format!("`{}`", info.name), &columns, &meaning]);
        }
    }
    page
}

/// What a column holds, in words.
pub(super) fn describe(domain: Domain) -> String {
    match domain {
        Domain::Nodes(kinds) => list(kinds, " or "),
        Domain::Number => "a number".into(),
        Domain::Text => "a symbol".into(),
    }
}

fn list(kinds: &[NodeKind], separator: &str) -> String {
    let names: Vec<String> = kinds.iter().map(|kind| format!("`{}`", kind.name())).collect();
    names.join(separator)
}

fn heading(title: &str, columns: [&str; 3]) -> String {
    format!("\n### {title}\n\n{}{}", row(columns), row(["---"; 3]))
}

fn row(cells: [&str; 3]) -> String {
    format!("| {} |\n", cells.map(|cell| cell.replace('|', "\\|")).join(" | "))
}

//! SARIF 2.1.0: one run, with a rule for each output of the queries.

use std::io::{self, Write};
use std::path::Path;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::json::Columns;
use super::print_files;
use crate::place::{SourceText, Span};
use crate::search::findings::{Findings, Match, OutputId};

const SCHEMA: &str = "https://json.schemastore.org/sarif-2.1.0.json";

const ESCAPED_IN_PATHS: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'.')
    .remove(b'-')
    .remove(b'_')
    .remove(b'~');

/// The results are streamed, one a line, so the document around them is written by hand.
pub(super) fn print(findings: &Findings, out: &mut impl Write) -> io::Result<()> {
    let rules: Vec<Value> = (findings.outputs.iter())
        .map(|output| json!({"id": output.name, "shortDescription": {"text": output.description}}))
        .collect();
    let tool = json!({"driver": {"name": "squid-dl", "version": env!("CARGO_PKG_VERSION"), "rules": rules}});
    write!(
        out,
        r#"{{"$schema":"{SCHEMA}","version":"2.1.0","runs":[{{"tool":{tool},"#
    )?;
    write!(out, r#""columnKind":"unicodeCodePoints","results":["#)?;
    print_files(&findings.matches, ",", out, |matches, source, out| {
        let results = matches
            .iter()
            .map(|found| match_result(findings, found, source));
        print_results(results, "", out)
    })?;
    let rows = findings.rows.iter().flat_map(|rows| {
        rows.iter()
            .map(|row| result(findings, rows.output, Columns(row.collect())))
    });
    print_results(
        rows,
        if findings.matches.is_empty() { "" } else { "," },
        out,
    )?;
    writeln!(out, "\n]}}]}}")
}

fn print_results(
    results: impl Iterator<Item = Value>,
    mut before: &str,
    out: &mut impl Write,
) -> io::Result<()> {
    for result in results {
        write!(out, "{before}\n{result}")?;
        before = ",";
    }
    Ok(())
}

fn result(findings: &Findings, output: OutputId, values: Columns) -> Value {
    let rule = &findings.outputs[output.0];
    let details: Vec<String> = values
        .0
        .iter()
        .map(|(name, value)| format!("{name}: {value}"))
        .collect();
    let message = match details.is_empty() {
        true => rule.description.clone(),
        false => format!("{} ({})", rule.description, details.join(", ")),
    };
    // A single brace would open a placeholder.
    let message = message.replace('{', "{{").replace('}', "}}");
    let mut result = json!({"ruleId": rule.name, "ruleIndex": output.0, "level": "warning", "message": {"text": message}});
    if !details.is_empty() {
        result["properties"] = json!({"values": values});
    }
    result
}

fn match_result(findings: &Findings, found: &Match, source: Option<&SourceText>) -> Value {
    let Span {
        line,
        column,
        end_line,
        end_column,
    } = found.place.span;
    let mut region = json!({"startLine": line, "startColumn": column, "endLine": end_line, "endColumn": end_column});
    if let Some(source) = source {
        region["snippet"] = json!({"text": source.slice(found.place.span)});
    }
    let values = found
        .values
        .iter()
        .map(|(name, value)| (name.as_str(), value.clone()));
    let mut result = result(findings, found.output, Columns(values.collect()));
    let artifact = json!({"uri": uri(&found.place.path)});
    result["locations"] =
        json!([{"physicalLocation": {"artifactLocation": artifact, "region": region}}]);
    result
}

/// A relative path stays relative, as code scanning wants it.
fn uri(path: &str) -> String {
    let slashed = path.replace(std::path::MAIN_SEPARATOR, "/");
    let escaped =
        utf8_percent_encode(slashed.trim_start_matches("./"), ESCAPED_IN_PATHS).to_string();
    match Path::new(path).is_absolute() {
        true => format!("file:///{}", escaped.trim_start_matches('/')),
        false => escaped,
    }
}

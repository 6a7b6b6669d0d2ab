//! SARIF 2.1.0: one run, with a rule for each output of the queries.

use std::io::{self, Write};
use std::mem;
use std::path::Path;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};
use serde_json::{Value, json};
use squid_dl_java::{SourceText, Span};

use super::for_each_file;
use super::json::Columns;
use crate::files::on_disk;
use crate::matching::{Findings, Match, OutputId};

const SCHEMA: &str = "https://json.schemastore.org/sarif-2.1.0.json";

const ESCAPED_IN_PATHS: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// The results are streamed, one a line, so the document around them is written by hand.
pub(super) fn print(findings: &Findings, out: &mut impl Write) -> io::Result<()> {
    let rules: Vec<Value> = (findings.outputs.iter())
        .map(|output| json!({"id": output.name, "shortDescription": {"text": output.description}}))
        .collect();
    let tool = json!({"driver": {"name": "squid-dl", "version": env!("CARGO_PKG_VERSION"), "rules": rules}});
    write!(out, r#"{{"$schema":"{SCHEMA}","version":"2.1.0","runs":[{{"tool":{tool},"#)?;
    write!(out, r#""columnKind":"unicodeCodePoints","results":["#)?;
    let mut separator = "";
    let mut print = |result: Value| {
        writeln!(out, "{}", mem::replace(&mut separator, ","))?;
        Ok(serde_json::to_writer(&mut *out, &result)?)
    };
    for_each_file(&findings.matches, |matches, source| {
        let uri = uri(&on_disk(&matches[0].place.path));
        (matches.iter()).try_for_each(|found| print(match_result(findings, found, &uri, source)))
    })?;
    for rows in &findings.rows {
        for row in rows.iter() {
            print(result(findings, rows.output, Columns(row.collect())))?;
        }
    }
    writeln!(out, "\n]}}]}}")
}

fn result(findings: &Findings, output: OutputId, values: Columns) -> Value {
    let rule = &findings.outputs[output.0];
    let details: Vec<String> =
        values.0.iter().map(|(name, value)| format!("{name}: {value}")).collect();
    let message = match details.is_empty() {
        true => rule.description.clone(),
        false => format!("{} ({})", rule.description, details.join(", ")),
    };
    // A single brace would open a placeholder.
    let message = message.replace('{', "{{").replace('}', "}}");
    let mut result = json!({
        "ruleId": rule.name,
        "ruleIndex": output.0,
        "level": "warning",
        "message": {"text": message},
    });
    if !details.is_empty() {
        result["properties"] = json!({"values": values});
    }
    result
}

fn match_result(
    findings: &Findings,
    found: &Match,
    uri: &str,
    source: Option<&SourceText>,
) -> Value {
    let Span { line, column, end_line, end_column } = found.place.span;
    let mut region = json!({"startLine": line, "startColumn": column, "endLine": end_line, "endColumn": end_column});
    if let Some(source) = source {
        region["snippet"] = json!({"text": source.slice(found.place.span)});
    }
    let mut result = result(findings, found.output, Columns(found.columns().collect()));
    let artifact = json!({"uri": uri});
    result["locations"] =
        json!([{"physicalLocation": {"artifactLocation": artifact, "region": region}}]);
    result
}

/// A relative path stays relative, as code scanning wants it.
fn uri(path: &Path) -> String {
    let bytes = path.strip_prefix(".").unwrap_or(path).as_os_str().as_encoded_bytes();
    let parts = bytes.split(|&byte| std::path::is_separator(byte.into()));
    let parts: Vec<_> =
        parts.map(|part| percent_encode(part, ESCAPED_IN_PATHS).to_string()).collect();
    let escaped = parts.join("/");
    match path.is_absolute() {
        true => format!("file:///{}", escaped.trim_start_matches('/')),
        false => escaped,
    }
}

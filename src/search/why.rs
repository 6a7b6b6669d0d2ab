//! `search --why`: how the code on one line satisfies a query, or where it falls short.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use squid_dl_engine::{Binding, Probe};
use squid_dl_facts::{Database, Diagnostic, Location, Value};
use squid_dl_java::{Project, SourceText, Span};

use crate::error::{Error, Result, Status};
use crate::files::{on_disk, path_in};
use crate::matching::{Corpus, Limits, Query, SYNTHESIZED, is_node_type};
use crate::place::{Place, spoken};
use crate::terminal;

/// The relations that name what has no place in the sources, the most telling first.
const NAMES: [&str; 2] = ["has_qualified_name", "has_name"];
const MAX_CODE_CHARS: usize = 60;

/// A line of a file.
#[derive(Clone)]
pub(super) struct Line {
    file: PathBuf,
    number: u32,
}

impl FromStr for Line {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let split = |text: &str| {
            let (file, number) = text.rsplit_once(':')?;
            Some((file.to_owned(), number.parse().ok()?))
        };
        let once = split(text).ok_or("expected FILE:LINE, such as src/Shop.java:42")?;
        // A place copied from an editor also has a column.
        let (file, number) = split(&once.0).unwrap_or(once);
        Ok(Self { file: file.into(), number })
    }
}

pub(super) fn explain(
    line: &Line,
    queries: &[Query],
    corpus: &Corpus,
    limits: &Limits,
) -> Result<Status> {
    let project = corpus.project().ok_or_else(|| {
        Diagnostic::error("--why explains places in Java code")
            .with_help("for rows of other facts, use `squid-dl run --why`")
    })?;
    let nodes = nodes_on(line, project)?;
    let (database, names) = (corpus.database(queries)?, project.database(NAMES)?);
    let mut reports = Vec::new();
    let mut status = Status::NotFound;
    for query in queries {
        let program = &query.program;
        for output in program.outputs().filter(|output| corpus.has_matches(program, output)) {
            let probes = corpus.run(program, &database, limits).probe(&output.name, &nodes)?;
            let suffix = match (queries.len(), program.outputs().count()) {
                (1, 1) => String::new(),
                (_, 1) => format!(" {}", query.name),
                _ => format!(" {}/{}", query.name, output.name),
            };
            let reporter = Reporter { project, names: &names, query, suffix };
            reports.extend(most_telling(&probes).into_iter().map(|probe| reporter.report(probe)));
            if probes.iter().any(|probe| probe.failed.is_none()) {
                status = Status::Done;
            }
        }
    }
    if reports.is_empty() {
        return Err(Error::message(
            "no rule of the query derives constructs, so there is nothing to explain",
        ));
    }
    terminal::print(reports.join("\n"))?;
    Ok(status)
}

/// The constructs that start on a line, or that open with annotations just above it.
fn nodes_on(line: &Line, project: &Project) -> Result<Vec<Value>, Diagnostic> {
    let path = searched_path(&line.file, project)?;
    let source = SourceText::read(&on_disk(path)).ok();
    let is_on_line = |span: Span| {
        (span.line..=span.end_line).contains(&line.number)
            && (span.line == line.number
                || source.as_ref().is_some_and(|source| source.headline(span) >= line.number))
    };
    let constructs = project.constructs(path);
    let nodes: Vec<Value> = (constructs.iter().filter(|construct| is_on_line(construct.span())))
        .map(|construct| construct.node)
        .collect();
    if nodes.is_empty() {
        return Err(Diagnostic::error(format!(
            "no construct starts on line {} of {path}",
            line.number
        ))
        .with_help("give the line where the code in question starts"));
    }
    Ok(nodes)
}

/// The searched file that is `file`, or the only one whose path ends so.
fn searched_path<'a>(file: &Path, project: &'a Project) -> Result<&'a str, Diagnostic> {
    let endings: Vec<&str> =
        project.paths().filter(|path| Path::new(path).ends_with(file)).collect();
    match (path_in(project, file), &endings[..]) {
        (Some(path), _) | (None, &[path]) => Ok(path),
        (None, []) => {
            Err(Diagnostic::error(format!("{} is not among the searched files", file.display())))
        }
        (None, [one, other, ..]) => {
            Err(Diagnostic::error(format!("{} could be {one} or {other}", file.display()))
                .with_help("give more of the path"))
        }
    }
}

/// One proof for each construct that matches. If none does, every rule's attempt at the construct
/// that got furthest.
fn most_telling(probes: &[Probe]) -> Vec<&Probe> {
    let mut proofs: Vec<&Probe> = probes.iter().filter(|probe| probe.failed.is_none()).collect();
    proofs.dedup_by_key(|probe| probe.value);
    if !proofs.is_empty() {
        return proofs;
    }
    let furthest = probes.iter().min_by_key(|probe| Reverse(probe.held)).map(|probe| probe.value);
    probes.iter().filter(|probe| Some(probe.value) == furthest).collect()
}

struct Reporter<'a> {
    project: &'a Project,
    names: &'a Database,
    query: &'a Query,
    /// Names the query, if there are several.
    suffix: String,
}

impl Reporter<'_> {
    fn report(&self, probe: &Probe) -> String {
        let subject = self.project.locate(probe.value).map(Place::from);
        let subject = subject.map_or_else(
            || "this".to_owned(),
            |place| format!("{place}: this {}", spoken(&place.kind)),
        );
        // A synthesized program is in no file that its lines could be looked up in.
        let cite = |location: Option<&Location>| {
            let location = location.filter(|location| location.path() != SYNTHESIZED);
            location
                .map(|location| format!(" ({}:{})", location.path(), location.line()))
                .unwrap_or_default()
        };
        let mut lines = match &probe.failed {
            None => vec![format!("{subject} matches{}{}", self.suffix, cite(probe.rule.as_ref()))],
            Some(failed) => vec![
                format!("{subject} does not match{}", self.suffix),
                format!("  it fails {}{}", failed.text, cite(Some(&failed.location))),
            ],
        };
        let width =
            probe.bindings.iter().map(|binding| binding.name.chars().count()).max().unwrap_or(0);
        lines.extend(
            probe
                .bindings
                .iter()
                .map(|binding| format!("  {:width$} = {}", binding.name, self.value(binding))),
        );
        lines.join("\n") + "\n"
    }

    fn value(&self, binding: &Binding) -> String {
        if !is_node_type(&self.query.program, &binding.type_name) {
            return binding.text.escape_debug().to_string();
        }
        let Some(place) = self.project.locate(binding.value).map(Place::from) else {
            return format!(
                "{} (not in the sources)",
                self.name(binding.value).as_ref().unwrap_or(&binding.text)
            );
        };
        match place.source() {
            Ok(source) => format!("{}  at {place}", opening(&source, place.span)),
            Err(_) => format!("a {} at {place}", spoken(&place.kind)),
        }
    }

    fn name(&self, node: Value) -> Option<String> {
        let mut rows =
            NAMES.iter().flat_map(|name| self.names.table(name)).flat_map(|table| table.rows());
        let row = rows.find(|row| row[0] == node)?;
        Some(self.names.symbols().text(row[1]).into_owned())
    }
}

/// The start of a construct's code, past any annotations and short enough for one line.
fn opening(source: &SourceText, span: Span) -> String {
    let range = source.range(span);
    let start = source.line_range(source.headline(span)).start.clamp(range.start, range.end);
    let code = source.text()[start..range.end].trim();
    let shown: String =
        code.chars().take_while(|c| !matches!(c, '\n' | '\r')).take(MAX_CODE_CHARS).collect();
    if shown.len() < code.len() { format!("{} ...", shown.trim_end()) } else { shown }
}

//! The formats that ripgrep's users and editors know.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal, Write};
use std::ops::Range;
use std::path::Path;

use anstyle::{AnsiColor, Style};
use squid_dl_java::SourceText;

use super::{FormatArgs, for_each_file};
use crate::files::on_disk;
use crate::matching::{Findings, Match, Rows, by_file};
use crate::terminal;

#[derive(Default)]
struct Styles {
    path: Style,
    number: Style,
    matched: Style,
    label: Style,
}

const COLORED: Styles = Styles {
    path: AnsiColor::Magenta.on_default(),
    number: AnsiColor::Green.on_default(),
    matched: AnsiColor::Red.on_default().bold(),
    label: AnsiColor::Cyan.on_default(),
};

/// A line to print. One without matches is context.
#[derive(Default)]
struct Line<'a> {
    /// The bytes of the file to highlight, in order.
    highlights: Vec<Range<usize>>,
    /// The matches that this line stands for.
    matches: Vec<&'a Match>,
}

pub(super) struct Printer<'a> {
    findings: &'a Findings,
    styles: Styles,
    before: u32,
    after: u32,
    vimgrep: bool,
    /// Whether a path stands above its lines rather than on each.
    heading: bool,
}

impl<'a> Printer<'a> {
    pub(super) fn new(args: &FormatArgs, findings: &'a Findings) -> Self {
        Self {
            findings,
            styles: if terminal::stdout_has_color() && !args.vimgrep {
                COLORED
            } else {
                Styles::default()
            },
            before: args.before_context.or(args.context).unwrap_or(0),
            after: args.after_context.or(args.context).unwrap_or(0),
            vimgrep: args.vimgrep,
            heading: io::stdout().is_terminal() && !args.vimgrep,
        }
    }

    pub(super) fn print_paths(&self, out: &mut impl Write) -> io::Result<()> {
        for matches in by_file(&self.findings.matches) {
            self.print_path(&on_disk(&matches[0].place.path), out)?;
            writeln!(out)?;
        }
        for rows in self.filled_rows() {
            writeln!(out, "{}", self.findings.outputs[rows.output.0].name)?;
        }
        Ok(())
    }

    pub(super) fn print_counts(&self, names_files: bool, out: &mut impl Write) -> io::Result<()> {
        for matches in by_file(&self.findings.matches) {
            if names_files {
                self.print_path(&on_disk(&matches[0].place.path), out)?;
                write!(out, ":")?;
            }
            let lines = matches.chunk_by(|a, b| a.place.span.line == b.place.span.line);
            writeln!(out, "{}", lines.count())?;
        }
        for rows in self.filled_rows() {
            if let Some(label) = self.findings.label(rows.output) {
                write!(out, "{label}:")?;
            }
            writeln!(out, "{}", rows.table.len())?;
        }
        Ok(())
    }

    fn filled_rows(&self) -> impl Iterator<Item = &Rows> {
        self.findings.rows.iter().filter(|rows| !rows.table.is_empty())
    }

    /// A path keeps its bytes, so that the next command of a pipeline can open it.
    fn print_path(&self, path: &Path, out: &mut impl Write) -> io::Result<()> {
        write!(out, "{}", self.styles.path)?;
        out.write_all(path.as_os_str().as_encoded_bytes())?;
        write!(out, "{:#}", self.styles.path)
    }

    pub(super) fn print(&self, out: &mut impl Write) -> io::Result<()> {
        let separator = match (self.heading, self.has_context()) {
            (true, _) => "\n",
            (false, true) => "--\n",
            (false, false) => "",
        };
        let mut before = "";
        for_each_file(&self.findings.matches, |matches, source| {
            write!(out, "{}", std::mem::replace(&mut before, separator))?;
            self.print_file(matches, source, out)
        })?;
        self.filled_rows().try_for_each(|rows| self.print_rows(rows, out))
    }

    /// Fields are set apart by tabs, and keep their bytes, as in a fact file.
    fn print_rows(&self, rows: &Rows, out: &mut impl Write) -> io::Result<()> {
        let prefix =
            self.findings.label(rows.output).map(|label| format!("{label}\t")).unwrap_or_default();
        let mut line = Vec::new();
        for row in rows.table.rows() {
            line.clear();
            line.extend(prefix.bytes());
            for (column, &value) in rows.columns.iter().zip(row) {
                column.primitive.format(value, &rows.symbols, &mut line);
                line.push(b'\t');
            }
            line.pop();
            line.push(b'\n');
            out.write_all(&line)?;
        }
        Ok(())
    }

    fn has_context(&self) -> bool {
        self.before > 0 || self.after > 0
    }

    fn print_file(
        &self,
        matches: &[Match],
        source: Option<&SourceText>,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let path = &*on_disk(&matches[0].place.path);
        if self.heading {
            self.print_path(path, out)?;
            writeln!(out)?;
        }
        let Some(source) = source else {
            return matches
                .iter()
                .try_for_each(|found| self.print_without_source(path, found, out));
        };
        let mut previous = None;
        for (number, line) in self.lines(matches, source) {
            if self.has_context() && previous.is_some_and(|previous| previous + 1 < number) {
                writeln!(out, "--")?;
            }
            previous = Some(number);
            if self.vimgrep && !line.highlights.is_empty() {
                self.print_for_vim(path, number, &line, source, out)?;
            } else {
                let separator = if line.highlights.is_empty() { '-' } else { ':' };
                self.print_prefix(path, number, separator, out)?;
                self.print_highlighted(
                    source.text(),
                    source.line_range(number),
                    &line.highlights,
                    out,
                )?;
                self.print_labels(&line.matches, out)?;
            }
        }
        Ok(())
    }

    /// A match shows its first line, and any further ones down to what follows its annotations.
    fn lines<'m>(&self, matches: &'m [Match], source: &SourceText) -> BTreeMap<u32, Line<'m>> {
        let mut lines = BTreeMap::<u32, Line>::new();
        for found in matches {
            let span = found.place.span;
            let last = if self.vimgrep { span.line } else { source.headline(span) };
            for number in span.line..=last {
                lines.entry(number).or_default().highlights.push(source.range(span));
            }
            lines.entry(last).or_default().matches.push(found);
            let first = span.line.saturating_sub(self.before).max(1);
            for number in first..=last.saturating_add(self.after).min(source.line_count()) {
                lines.entry(number).or_default();
            }
        }
        lines
    }

    /// Editors count columns in bytes.
    fn print_for_vim(
        &self,
        path: &Path,
        number: u32,
        line: &Line,
        source: &SourceText,
        out: &mut impl Write,
    ) -> io::Result<()> {
        for (found, range) in line.matches.iter().zip(&line.highlights) {
            let column = range.start - source.line_range(number).start + 1;
            self.print_prefix(path, number, ':', out)?;
            write!(out, "{column}:{}", source.line(number))?;
            self.print_labels(&[found], out)?;
        }
        Ok(())
    }

    /// Facts can outlive their sources.
    fn print_without_source(
        &self,
        path: &Path,
        found: &Match,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let place = &found.place;
        self.print_prefix(path, place.span.line, ':', out)?;
        write!(out, "{}:({})", place.span.column, place.kind)?;
        self.print_labels(&[found], out)
    }

    fn print_prefix(
        &self,
        path: &Path,
        line: u32,
        separator: char,
        out: &mut impl Write,
    ) -> io::Result<()> {
        if !self.heading {
            self.print_path(path, out)?;
            write!(out, "{separator}")?;
        }
        write!(out, "{0}{line}{0:#}{separator}", self.styles.number)
    }

    fn print_highlighted(
        &self,
        text: &str,
        line: Range<usize>,
        highlights: &[Range<usize>],
        out: &mut impl Write,
    ) -> io::Result<()> {
        let style = self.styles.matched;
        let mut done = line.start;
        for range in highlights {
            let (start, end) = (range.start.max(done), range.end.min(line.end));
            if start < end {
                write!(out, "{}{style}{}{style:#}", &text[done..start], &text[start..end])?;
                done = end;
            }
        }
        write!(out, "{}", &text[done..line.end])
    }

    /// Ends a line with what its matches have to say.
    fn print_labels(&self, matches: &[&Match], out: &mut impl Write) -> io::Result<()> {
        let mut labels: Vec<String> =
            (matches.iter()).filter_map(|found| describe(self.findings, found)).collect();
        labels.dedup();
        for label in labels {
            write!(out, "  {0}[{label}]{0:#}", self.styles.label)?;
        }
        writeln!(out)
    }
}

/// Which of several queries a match belongs to, and its further columns, on one line.
pub(crate) fn describe(findings: &Findings, found: &Match) -> Option<String> {
    let values = (found.values.iter())
        .map(|(name, value)| format!("{name}={value}").replace(['\n', '\r'], " "));
    let words: Vec<String> =
        (findings.label(found.output).map(str::to_owned).into_iter()).chain(values).collect();
    (!words.is_empty()).then(|| words.join(" "))
}

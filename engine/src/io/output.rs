//! Writes what `.output` and `.printsize` ask for. No file is replaced until all are complete.

use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::sync::Arc;

use flate2::Compression;
use flate2::write::GzEncoder;
use squid_dl_facts::{
    self as facts, Diagnostic, FactWriter, Severity, StagedFile, Symbols, Table, WholeFile,
};

use super::compound::{Quoting, write_text};
use super::{
    Words, compound_columns, delimited, file_name, json, public_name, sqlite, unknown_medium,
};
use crate::eval::Records;
use crate::ir::{self, Directive, DirectiveKind};

const MEDIA: &[&str] = &["file", "stdout", "stdoutprintsize", "json", "jsonfile", "sqlite"];

/// Writes every output into `directory`, or with none to the standard output, and returns warnings.
pub(crate) fn write_all(
    program: &ir::Program,
    tables: &[Option<Arc<Table>>],
    sizes: &[Option<u64>],
    directory: Option<&Path>,
    symbols: &Symbols,
    records: &Records,
) -> Result<Vec<Diagnostic>, Diagnostic> {
    let words = Words { program, symbols, records };
    let mut pending = Pending::default();
    for id in ir::strata(program).into_iter().flat_map(|stratum| stratum.relations) {
        let relation = program.relation(id);
        let table = tables[id.index()].as_deref();
        let size = sizes[id.index()].or(table.map(|table| table.len() as u64));
        for directive in &relation.directives {
            match (directive.kind, table, size) {
                (DirectiveKind::Output, Some(table), _) => {
                    pending.add(Output { words, relation, directive, table }, directory)?;
                }
                (DirectiveKind::PrintSize, _, Some(size)) => {
                    pending.printed.push(Printed::Size(public_name(relation, directive), size));
                }
                _ => {}
            }
        }
    }
    pending.commit()
}

/// One `.output` and its rows.
#[derive(Clone, Copy)]
pub(super) struct Output<'a> {
    pub(super) words: Words<'a>,
    pub(super) relation: &'a ir::Relation,
    pub(super) directive: &'a Directive,
    pub(super) table: &'a Table,
}

impl<'a> Output<'a> {
    pub(super) fn name(&self) -> &'a str {
        public_name(self.relation, self.directive)
    }

    fn described(&self) -> Result<facts::Relation, Diagnostic> {
        delimited(self.words.program, self.relation, self.directive)
    }

    fn writer(self, described: &'a facts::Relation) -> FactWriter<'a> {
        let quoting = if described.dialect.rfc4180 { Quoting::Quoted } else { Quoting::Bare };
        let writer = FactWriter::new(described, self.words.symbols).quoting_all_text();
        compound_columns(self.relation).fold(writer, |writer, column| {
            let ty = self.relation.columns[column].ty;
            writer.with_formatter(column, move |word, out| {
                write_text(out, word, ty, self.words, quoting)
            })
        })
    }
}

/// Something for the standard output.
enum Printed<'a> {
    Size(&'a str, u64),
    Rows(Output<'a>, Box<facts::Relation>),
    Json(Output<'a>),
}

impl Printed<'_> {
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        const ABOVE: &str = "---------------";
        const AROUND: &str = "===============";
        match self {
            Self::Size(name, size) => writeln!(out, "{name}\t{size}"),
            Self::Json(output) => json::write(*output, out),
            Self::Rows(output, described) => {
                let writer = output.writer(described);
                writeln!(out, "{ABOVE}\n{}", output.name())?;
                writer.write_header(out)?;
                writeln!(out, "{AROUND}")?;
                writer.write_rows(output.table, out)?;
                writeln!(out, "{AROUND}")
            }
        }
    }
}

/// Output that is ready but not yet visible.
#[derive(Default)]
struct Pending<'a> {
    files: Vec<StagedFile>,
    databases: sqlite::Transactions,
    printed: Vec<Printed<'a>>,
    warnings: Vec<Diagnostic>,
}

impl<'a> Pending<'a> {
    fn add(&mut self, output: Output<'a>, directory: Option<&Path>) -> Result<(), Diagnostic> {
        let Output { relation, directive, table, .. } = output;
        let Some(directory) = directory else {
            let mut described = output.described()?;
            described.dialect.headers = true;
            self.printed.push(Printed::Rows(output, described.into()));
            return Ok(());
        };
        let path = |extension| directory.join(file_name(relation, directive, extension));
        match directive.parameter("IO").unwrap_or("file") {
            "file" if directive.parameter("compress").is_some() => {
                self.add_delimited(output, &path("csv.gz"), true)?;
            }
            "file" => self.add_delimited(output, &path("csv"), false)?,
            "stdout" => self.printed.push(Printed::Rows(output, output.described()?.into())),
            "stdoutprintsize" => {
                self.printed.push(Printed::Size(output.name(), table.len() as u64))
            }
            "json" => self.printed.push(Printed::Json(output)),
            "jsonfile" => {
                self.add_file(&path(json::EXTENSION), |file| json::write(output, file))?
            }
            "sqlite" => self.databases.write(&path(sqlite::EXTENSION), output)?,
            other => return Err(unknown_medium(directive, other, MEDIA)),
        }
        Ok(())
    }

    fn add_delimited(
        &mut self,
        output: Output<'_>,
        path: &Path,
        zip: bool,
    ) -> Result<(), Diagnostic> {
        let described = output.described()?;
        let writer = output.writer(&described);
        let unreadable = writer.find_unreadable(output.table);
        self.warnings.extend(unreadable.map(|fault| fault.with_severity(Severity::Warning)));
        self.add_file(path, |file| {
            if !zip {
                return writer.write(output.table, file);
            }
            let mut zipped = GzEncoder::new(file, Compression::default());
            writer.write(output.table, &mut zipped)?;
            zipped.try_finish()
        })
    }

    fn add_file(
        &mut self,
        path: &Path,
        fill: impl FnOnce(&mut WholeFile) -> io::Result<()>,
    ) -> Result<(), Diagnostic> {
        let mut file = WholeFile::create(path)?;
        fill(&mut file).map_err(|error| Diagnostic::io("write", path, &error))?;
        self.files.push(file.stage()?);
        Ok(())
    }

    fn commit(self) -> Result<Vec<Diagnostic>, Diagnostic> {
        self.databases.commit()?;
        self.files.into_iter().try_for_each(StagedFile::commit)?;
        let mut out = BufWriter::new(io::stdout());
        let printing = self.printed.iter().try_for_each(|printed| printed.print(&mut out));
        match printing.and_then(|()| out.flush()) {
            // A reader that has seen enough, such as `head`, is no failure.
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(Diagnostic::io("write", Path::new("<stdout>"), &error))
            }
            _ => Ok(self.warnings),
        }
    }
}

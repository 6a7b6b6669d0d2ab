//! Gathers the rows that a run starts with: from a database, from files and from Rust.

use std::path::PathBuf;
use std::sync::Arc;

use squid_dl_facts::{Database, Datum, Diagnostic, Symbols, Table, nearest};

use super::datum;
use crate::eval::{Records, UserFunctor};
use crate::ir::{self, Directive, DirectiveKind, RelationId};
use crate::report::counted;
use crate::{Error, Program, io};

/// Rows from Rust for one relation.
pub(super) struct GivenRows<'a> {
    pub(super) relation: String,
    pub(super) cells: Vec<Datum<'a>>,
    /// Where each row ends in `cells`.
    pub(super) ends: Vec<usize>,
}

/// Where a run's rows come from.
#[derive(Default)]
pub(super) struct Inputs<'a> {
    pub(super) database: Option<&'a Database>,
    pub(super) fact_dir: Option<PathBuf>,
    pub(super) rows: Vec<GivenRows<'a>>,
}

/// The symbols and records that the words of a run refer to, its functors, and its warnings.
pub(super) struct Workspace {
    pub(super) symbols: Symbols,
    pub(super) records: Records,
    pub(super) functors: Vec<UserFunctor>,
    pub(super) warnings: Vec<Diagnostic>,
}

impl Inputs<'_> {
    pub(super) fn workspace(&self) -> Workspace {
        let symbols = self.database.map(|database| Symbols::extending(database.symbols().clone()));
        Workspace {
            symbols: symbols.unwrap_or_default(),
            records: Records::default(),
            functors: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// Readies `workspace` for the relations that are `needed`, and gives their first rows.
    pub(super) fn load(
        &self,
        program: &Program,
        needed: &[bool],
        workspace: &mut Workspace,
    ) -> Result<Vec<Option<Arc<Table>>>, Error> {
        workspace.functors = program.functors(needed)?;
        for text in &program.survey().first_symbols {
            workspace.symbols.intern(text.as_bytes());
        }
        let mut tables = vec![None; needed.len()];
        for rows in &self.rows {
            let id = program.stored_relation(&rows.relation)?;
            let table = workspace.encode(rows, program.core(), id).map_err(Error::input)?;
            append(&mut tables[id.index()], Arc::new(table));
        }
        for id in program.with_directive(DirectiveKind::Input).filter(|id| needed[id.index()]) {
            let directives = program.core().relation(id).directives.iter();
            for directive in directives.filter(|directive| directive.kind == DirectiveKind::Input) {
                let table = self.read(program, id, directive, workspace);
                let table = table
                    .map_err(|error| Error::input(program.locate(error, &directive.location)))?;
                table.into_iter().for_each(|table| append(&mut tables[id.index()], table));
            }
        }
        Ok(tables)
    }

    fn read(
        &self,
        program: &Program,
        id: RelationId,
        directive: &Directive,
        workspace: &mut Workspace,
    ) -> Result<Option<Arc<Table>>, Diagnostic> {
        let name = &program.core().relation(id).name;
        if let Some(database) = self.database.filter(|database| database.table(name).is_some()) {
            return workspace.share(database, program, id).map(Some);
        }
        if let Some(directory) = &self.fact_dir {
            let Workspace { symbols, records, warnings, .. } = workspace;
            let table =
                io::read(program.core(), id, directive, directory, symbols, records, warnings)?;
            return Ok(Some(Arc::new(table)));
        }
        if self.rows.iter().any(|rows| rows.relation == *name) {
            return Ok(None);
        }
        let missing = Diagnostic::error(format!("there are no facts for the input `{name}`"));
        Err(match self.database {
            Some(database) => missing.with_suggestion(nearest(
                name,
                database.schema().relations().iter().map(|it| &*it.name),
            )),
            None => missing.with_help("give the run a fact directory, a database or rows"),
        })
    }
}

impl Workspace {
    fn encode(
        &mut self,
        rows: &GivenRows<'_>,
        core: &ir::Program,
        id: RelationId,
    ) -> Result<Table, Diagnostic> {
        let ir::Relation { name, columns, .. } = core.relation(id);
        let (mut table, mut words, mut start) = (Table::new(columns.len()), Vec::new(), 0);
        for &end in &rows.ends {
            let row = &rows.cells[std::mem::replace(&mut start, end)..end];
            if row.len() != columns.len() {
                let (wanted, given) = (counted(columns.len(), "column"), row.len());
                return Err(Diagnostic::error(format!(
                    "`{name}` has {wanted}, but a row for it has {given}"
                )));
            }
            words.clear();
            for (cell, column) in row.iter().zip(columns) {
                let word =
                    datum::encode(cell, column.ty, core, &mut self.symbols, &mut self.records);
                words.push(word.map_err(|reason| wrong_cell(name, column, &reason))?);
            }
            table.push(&words);
        }
        Ok(table)
    }

    /// The database's table for a relation. It is only copied if it holds the text of records.
    fn share(
        &mut self,
        database: &Database,
        program: &Program,
        id: RelationId,
    ) -> Result<Arc<Table>, Diagnostic> {
        let (core, declared) = (program.core(), &program.schema().relations()[id.index()]);
        let ir::Relation { name, columns, .. } = core.relation(id);
        let position = database.schema().position(name).expect("the database has the table");
        let (stored, table) =
            (&database.schema().relations()[position], &database.tables()[position]);
        if !stored
            .columns
            .iter()
            .map(|it| it.primitive)
            .eq(declared.columns.iter().map(|it| it.primitive))
        {
            let columns = stored.columns.iter().map(|it| format!("{}: {}", it.name, it.primitive));
            return Err(Diagnostic::error(format!(
                "the facts for `{name}` have other columns than its declaration"
            ))
            .with_note(format!("they are `{name}({})`", columns.collect::<Vec<_>>().join(", "))));
        }
        if !columns.iter().any(|column| datum::is_compound(column.ty)) {
            return Ok(table.clone());
        }
        let mut words = table.values().to_vec();
        for (word, column) in
            words.iter_mut().zip(columns.iter().cycle()).filter(|(_, it)| datum::is_compound(it.ty))
        {
            let text = database.symbols().bytes(*word);
            let parsed =
                io::parse_value(text, column.ty, core, &mut self.symbols, &mut self.records);
            *word = parsed.map_err(|reason| wrong_cell(name, column, &reason))?;
        }
        Ok(Arc::new(Table::from_values(columns.len(), words)))
    }
}

fn wrong_cell(relation: &str, column: &ir::Column, reason: &str) -> Diagnostic {
    Diagnostic::error(format!("wrong value for `{}` of `{relation}`: {reason}", column.name))
}

fn append(rows: &mut Option<Arc<Table>>, more: Arc<Table>) {
    match rows {
        Some(rows) if !Arc::ptr_eq(rows, &more) => Arc::make_mut(rows).append(&more),
        _ => *rows = Some(more),
    }
}

//! Facts that come from records: fresh ones, or those of an index.

use std::sync::{Arc, OnceLock};

use squid_dl_facts::{Database, Datum, Diagnostic, Symbols, Value};

use super::construct::Located;
use crate::Extractor;
use crate::index::Index;
use crate::link::Linked;
use crate::schema::{Relation, TableId, schema};
use crate::semantics::FileId;
use crate::sources::Source;
use crate::store::{Damaged, StoredFile};

/// A tree of templates or test inputs can have hundreds of broken files.
const MOST_PROBLEMS_SHOWN: usize = 10;

pub(super) struct Extracted {
    pub(super) extractor: Extractor,
    pub(super) sources: Vec<Source>,
    index: Option<Index>,
    opened: Result<Linked, Damaged>,
    /// Takes over once a part of the index has proved damaged, which shows only when it is read.
    rebuilt: OnceLock<Result<Linked, Damaged>>,
    located: Vec<OnceLock<Vec<Located>>>,
}

impl Extracted {
    pub(super) fn new(
        extractor: &Extractor,
        sources: Vec<Source>,
        files: Vec<StoredFile>,
        index: Option<Index>,
    ) -> Self {
        Extracted {
            extractor: extractor.without_progress(),
            located: sources.iter().map(|_| OnceLock::new()).collect(),
            sources,
            index,
            opened: Linked::new(files),
            rebuilt: OnceLock::new(),
        }
    }

    fn read<T>(&self, read: impl Fn(&Linked) -> Result<T, Damaged>) -> Result<T, Diagnostic> {
        let attempt =
            |linked: &Result<Linked, Damaged>| read(linked.as_ref().map_err(|_| Damaged)?);
        attempt(self.rebuilt.get().unwrap_or(&self.opened))
            .or_else(|Damaged| attempt(self.rebuilt.get_or_init(|| self.rebuild())))
            .map_err(|Damaged| {
                Diagnostic::error("the index does not read back as it was written")
                    .with_help("check the disk, or search with `--no-cache`")
            })
    }

    fn rebuild(&self) -> Result<Linked, Damaged> {
        let build = self.extractor.build(&self.sources);
        Linked::new(self.index.as_ref().ok_or(Damaged)?.update(&build, false, &mut Vec::new()))
    }

    pub(super) fn database(&self, wanted: &[TableId]) -> Result<Database, Diagnostic> {
        let (symbols, tables) = self.read(|linked| {
            let mut symbols = Symbols::new();
            let tables = linked.tables(wanted, &mut symbols)?;
            Ok((symbols, tables))
        })?;
        let mut database = Database::with_symbols(Arc::clone(schema()), symbols);
        for (table, rows) in tables {
            database.set_table(table.name(), rows)?;
        }
        // Records hold no paths, since the same tree can be named in many ways.
        let paths = TableId::from(Relation::HasPath);
        for (file, source) in self.sources.iter().enumerate().filter(|_| wanted.contains(&paths)) {
            if let Some(root) = self.read(|linked| Ok(linked.nodes_of(file).next()))? {
                database.insert(
                    paths.name(),
                    &[Datum::from(root.cast_signed()), Datum::from(source.name.as_str())],
                )?;
            }
        }
        Ok(database)
    }

    pub(super) fn file_of(&self, node: Value) -> Option<usize> {
        self.read(|linked| Ok(linked.file_of(node))).ok()?
    }

    pub(super) fn located(&self, file: usize) -> &[Located] {
        let rows = |linked: &Linked| {
            let mut symbols = Symbols::new();
            let table = linked.table_of(file, Relation::Location.into(), &mut symbols)?;
            Ok(Located::rows(&table, &symbols))
        };
        self.located[file].get_or_init(|| self.read(rows).unwrap_or_default())
    }

    pub(super) fn excerpt(
        &self,
        chosen: &[usize],
    ) -> Result<(Vec<Source>, Vec<StoredFile>), Diagnostic> {
        let ids: Vec<FileId> = chosen.iter().map(|&file| FileId(file as u32)).collect();
        let files =
            self.read(|linked| self.extractor.build(&self.sources).excerpt(&linked.files, &ids))?;
        Ok((chosen.iter().map(|&file| self.sources[file].clone()).collect(), files))
    }
}

/// The warnings about files that could not be read or parsed.
pub(super) fn problems(sources: &[Source], files: &[StoredFile]) -> Vec<Diagnostic> {
    let troubled = sources
        .iter()
        .zip(files)
        .filter_map(|(source, file)| Some((source, file.info.problem.as_ref()?)));
    let shown =
        troubled.clone().take(MOST_PROBLEMS_SHOWN).map(|(source, problem)| problem.warning(source));
    let others: Vec<&str> =
        troubled.skip(MOST_PROBLEMS_SHOWN).map(|(source, _)| source.name.as_str()).collect();
    let summary = (!others.is_empty()).then(|| {
        Diagnostic::warning("more files could not be read in full").with_note(others.join("\n"))
    });
    shown.chain(summary).collect()
}

//! What a run derived.

use std::fmt;
use std::sync::Arc;

use squid_dl_facts::{Datum, Diagnostic, Symbols, Table};

use super::datum;
use crate::Program;
use crate::eval::{Derivation, Evaluation, Profile, Records};
use crate::ir::RelationId;

/// The rows of a run's outputs and of the relations that it was asked to [keep](crate::Run::keep).
pub struct Results {
    pub(super) program: Program,
    pub(super) evaluation: Evaluation,
    pub(super) symbols: Arc<Symbols>,
    pub(super) records: Records,
    pub(super) warnings: Vec<Diagnostic>,
}

impl Results {
    /// The rows of `relation` with their types. A record or an ADT value is the symbol that spells it.
    ///
    /// # Panics
    /// If the relation is neither an output nor kept; [`table`](Self::table) tells.
    pub fn rows(&self, relation: &str) -> impl ExactSizeIterator<Item = Vec<Datum<'_>>> + use<'_> {
        let (Some(id), Some(table)) = (self.id(relation), self.table(relation)) else {
            panic!("`{relation}` is neither an output nor kept");
        };
        let core = self.program.core();
        table.rows().map(move |row| {
            let cells = row.iter().zip(&core.relation(id).columns);
            cells
                .map(|(&word, column)| {
                    datum::decode(word, column.ty, core, &self.symbols, &self.records)
                })
                .collect()
        })
    }

    /// The rows of an output or a kept relation as words: each once, and sorted as unsigned integers.
    pub fn table(&self, relation: &str) -> Option<&Arc<Table>> {
        self.evaluation.tables[self.id(relation)?.index()].as_ref()
    }

    /// The number of rows of an output, a kept relation or one with `.printsize`.
    pub fn size(&self, relation: &str) -> Option<u64> {
        self.evaluation.sizes[self.id(relation)?.index()]
    }

    /// The text behind the symbol words. Those of the run's database have the same numbers here.
    pub fn symbols(&self) -> &Arc<Symbols> {
        &self.symbols
    }

    /// The fields behind the record words.
    pub fn records(&self) -> &Records {
        &self.records
    }

    /// What was odd about the input files, the evaluation or the output.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Time and tuples for each rule, if the run was asked to [profile](crate::Run::profile).
    pub fn profile(&self) -> Option<&Profile> {
        self.evaluation.profile.as_ref()
    }

    /// The join orders and indexes that were used, if the run was asked for its [plan](crate::Run::plan).
    pub fn plan(&self) -> Option<&str> {
        self.evaluation.plan.as_deref()
    }

    /// How the row that was asked about with [`why`](crate::Run::why) follows, if it holds.
    pub fn derivation(&self) -> Option<&Derivation> {
        self.evaluation.derivation.as_ref()
    }

    fn id(&self, relation: &str) -> Option<RelationId> {
        self.program.schema().position(relation).map(RelationId::new)
    }
}

impl fmt::Debug for Results {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sizes = self.program.core().relations.iter().zip(&self.evaluation.sizes);
        f.debug_map()
            .entries(sizes.filter_map(|(relation, size)| Some((&relation.name, (*size)?))))
            .finish()
    }
}

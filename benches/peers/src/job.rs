//! Loading the generated facts, and collecting results.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};

use foldhash::fast::RandomState;
use lasso::{Key, Rodeo, Spur};

/// One run of a workload on a fact directory, which is trusted to be well formed.
pub struct Job {
    facts: PathBuf,
    symbols: Rodeo<Spur, RandomState>,
    keeps_rows: bool,
    outcomes: Vec<Outcome>,
}

/// A computed relation.
pub struct Outcome {
    /// Its name in the workload's program.
    pub relation: &'static str,
    /// The number of its rows.
    pub size: usize,
    /// Its rows, if the job keeps them.
    pub rows: Vec<Vec<u32>>,
}

impl Job {
    /// A job that only counts the results.
    pub fn counting(facts: &Path) -> Self {
        let symbols = Rodeo::with_hasher(RandomState::default());
        Self { facts: facts.to_owned(), symbols, keeps_rows: false, outcomes: Vec::new() }
    }

    /// A job that keeps the rows of the results.
    pub fn keeping_rows(facts: &Path) -> Self {
        Self { keeps_rows: true, ..Self::counting(facts) }
    }

    /// The results, once a solver has run.
    pub fn outcomes(&self) -> &[Outcome] {
        &self.outcomes
    }

    /// The text of a symbol in the results.
    pub fn text(&self, symbol: u32) -> &str {
        self.symbols.resolve(&Spur::try_from_usize(symbol as usize).expect("an interned symbol"))
    }

    pub(crate) fn numbers<const N: usize, Row: From<[u32; N]>>(&self, relation: &str) -> Vec<Row> {
        load(&self.facts, relation, |field| field.parse().expect("a number"))
    }

    pub(crate) fn symbols<const N: usize, Row: From<[u32; N]>>(
        &mut self,
        relation: &str,
    ) -> Vec<Row> {
        load(&self.facts, relation, |field| self.symbols.get_or_intern(field).into_usize() as u32)
    }

    /// Reports a result. The rows are visited only if the job keeps them.
    pub(crate) fn finish<const N: usize, Row: Into<[u32; N]>>(
        &mut self,
        relation: &'static str,
        size: usize,
        rows: impl Iterator<Item = Row>,
    ) {
        let kept = rows.take(if self.keeps_rows { size } else { 0 });
        let rows = kept.map(|row| row.into().to_vec()).collect();
        self.outcomes.push(Outcome { relation, size, rows });
    }
}

fn load<const N: usize, Row: From<[u32; N]>>(
    facts: &Path,
    relation: &str,
    mut value: impl FnMut(&str) -> u32,
) -> Vec<Row> {
    let file = File::open(facts.join(format!("{relation}.facts"))).expect("a fact file");
    let mut reader = BufReader::with_capacity(1 << 16, file);
    let (mut line, mut rows) = (String::new(), Vec::new());
    while reader.read_line(&mut line).expect("readable text") > 0 {
        let mut fields = line.trim_end_matches('\n').split('\t');
        rows.push(std::array::from_fn(|_| value(fields.next().expect("a field"))).into());
        line.clear();
    }
    rows
}

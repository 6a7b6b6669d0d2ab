//! Task files, and synthesis over fact directories.

mod directories;
mod errors;
mod oracle;
mod rules;
mod task_files;

use std::collections::BTreeSet;
use std::time::Duration;

use squid_dl_engine::Program;
use squid_dl_facts::Diagnostic;
use squid_dl_synth::Options;
use squid_dl_synth::relational::{Problem, Solution, Unsolved, empty_inputs};
use squid_dl_synth::task::Task;
use tempfile::TempDir;

/// A fact directory, with the task file in it.
struct Facts(TempDir);

impl Facts {
    /// `tables` are relations' names with their rows: `|` ends a row and a space ends a field.
    fn new(schema: &str, tables: &[(&str, &str)]) -> Self {
        let facts = Self(tempfile::tempdir().unwrap());
        if !schema.is_empty() {
            facts.write("schema.dl", schema);
        }
        for (name, rows) in tables {
            facts.write(&format!("{name}.facts"), rows.replace(' ', "\t").replace('|', "\n"));
        }
        facts
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.0.path().join(name), content).unwrap();
    }

    /// `task` is the task file after its first line, which names this directory.
    fn load(&self, task: &str) -> Result<Problem, Diagnostic> {
        let task = Task::parse(&format!("facts: .\n{task}"), self.0.path().join("task.yaml"))?;
        Problem::load(&task).map_err(|mut errors| errors.remove(0))
    }

    fn solve(&self, task: &str) -> Result<Solution, Unsolved> {
        self.load(task).unwrap().solve(&Options::default().timeout(Duration::MAX))
    }

    /// The rows that the engine gives for the best query, with spaces between their fields.
    fn answers(&self, solution: &Solution) -> BTreeSet<String> {
        let datalog = solution.best().datalog();
        let program = Program::parse(&datalog).unwrap_or_else(|error| panic!("{error}\n{datalog}"));
        let empty = empty_inputs(self.0.path(), program.inputs());
        let results = program.run().database(&empty).fact_dir(self.0.path()).evaluate().unwrap();
        let rows = results.rows(solution.best().query().name());
        rows.map(|row| row.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")).collect()
    }
}

/// The rules of the best query, one to a string.
fn rules(solution: &Solution) -> Vec<String> {
    let datalog = solution.best().datalog();
    let lines = datalog.lines().filter(|line| !line.starts_with(['.', '/'])).map(str::trim);
    let text = lines.collect::<Vec<_>>().join(" ") + " ";
    text.split_terminator(". ").map(|rule| rule.trim().to_owned()).collect()
}

//! One task of `bench-data/tasks`, with its facts.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use squid_dl_engine::Program;
use squid_dl_facts::Database;
use squid_dl_java::{Construct, Example, Extractor, Jdk, Project};
use squid_dl_synth::task::Task;
use squid_dl_synth::{Examples, Synthesis, Synthesizer, Vocabulary};

use crate::Result;

pub(crate) struct Case {
    name: String,
    pub(crate) sentence: String,
    pub(crate) examples: Examples,
    /// The relation that is sought. The baselines are told it, as they are in the paper.
    pub(crate) kind: String,
    seen: MarkedFile,
    unseen: MarkedFile,
}

impl Case {
    pub(crate) fn read_all(folder: &Path, vocabulary: &Vocabulary) -> Result<Vec<Self>> {
        let entries = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
        let folders: BTreeSet<_> = entries.collect::<Result<_>>()?;
        folders.iter().map(|task| Self::read(task, vocabulary)).collect()
    }

    fn read(folder: &Path, vocabulary: &Vocabulary) -> Result<Self> {
        let task = Task::read(&folder.join("task.yaml"))?;
        let sentence = task.description.ok_or("a task has no description")?;
        let seen = MarkedFile::read(&folder.join("Example.java"))?;
        let examples = seen.examples();
        let synthesis =
            Synthesizer::new(&seen.database, vocabulary).sentence(&sentence).run(&examples)?;
        Ok(Self {
            name: folder.file_name().unwrap_or_default().display().to_string(),
            sentence,
            examples,
            kind: seen.relation_of(&synthesis)?,
            seen,
            unseen: MarkedFile::read(&folder.join("Unseen.java"))?,
        })
    }

    /// The task's number in the paper's Table 1.
    pub(crate) fn number(&self) -> &str {
        self.name.split('-').next().unwrap_or_default()
    }

    /// The facts of the example.
    pub(crate) fn database(&self) -> &Database {
        &self.seen.database
    }

    pub(crate) fn is_right(&self, datalog: &str) -> Result<bool> {
        let program = Program::parse(datalog)?;
        Ok(self.seen.agrees_with(&program)? && self.unseen.agrees_with(&program)?)
    }
}

struct MarkedFile {
    name: String,
    project: Project,
    database: Database,
    marked: BTreeSet<u32>,
}

impl MarkedFile {
    fn read(path: &Path) -> Result<Self> {
        let example = Example::read(path)?;
        // Without a JDK the facts, and so the figures, are the same on every machine.
        let project = Extractor::new().jdk(Jdk::None).examples(std::slice::from_ref(&example))?;
        Ok(Self {
            name: example.name().to_owned(),
            database: project.full_database()?,
            project,
            marked: example.marked_lines()?.into_iter().collect(),
        })
    }

    fn examples(&self) -> Examples {
        let constructs = self.project.constructs(&self.name);
        let mut examples = Examples::new();
        for &line in &self.marked {
            examples.positive(constructs.iter().filter(|c| c.line == line).map(|c| c.node));
        }
        let unmarked = constructs.iter().filter(|c| !self.marked.contains(&c.line));
        examples.negative(unmarked.map(|c| c.node));
        examples
    }

    /// The relation that lists what `synthesis` seeks. A kind that the vocabulary defines by a
    /// query, such as a downcast, would give the answer away, so a match's main kind stands in.
    fn relation_of(&self, synthesis: &Synthesis) -> Result<String> {
        if self.database.table(synthesis.kind()).is_some() {
            return Ok(synthesis.kind().to_owned());
        }
        let matches = self.matches(&Program::parse(&synthesis.best().datalog())?)?;
        Ok(matches.first().ok_or("nothing matches")?.kind.to_owned())
    }

    fn agrees_with(&self, program: &Program) -> Result<bool> {
        let lines = self.matches(program)?.into_iter().map(|place| place.line);
        Ok(lines.collect::<BTreeSet<_>>() == self.marked)
    }

    fn matches(&self, program: &Program) -> Result<Vec<Construct<'_>>> {
        let results = program.run().database(&self.database).evaluate()?;
        let found = results.table("found").ok_or("the query has no `found`")?;
        let places = found.values().iter().filter_map(|&node| self.project.locate(node));
        Ok(places.collect())
    }
}

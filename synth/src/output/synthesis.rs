//! The ranked candidates, what to beware of in the best, and how the search went.

use std::fmt::{self, Write};
use std::time::Duration;

use squid_dl_facts::string_literal;

use super::reading::Reader;
use super::{Candidate, Writer};
use crate::pattern::{Test, VarId};
use crate::search::State;
use crate::sentence::{Mention, MentionId, Sense};

/// The result of a synthesis that found a query.
#[derive(Clone, Debug)]
pub struct Synthesis {
    candidates: Vec<Candidate>,
    tied: usize,
    kind: String,
    warnings: Vec<Warning>,
    /// Each mention of the sentence, and whether the best query accounts for it.
    mentions: Vec<(String, bool)>,
    statistics: Statistics,
}

/// A reason to doubt that the best query is the one that was meant.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// There is no sentence, so the query is merely the simplest that fits.
    NoSentence,
    /// No part of the query accounts for these words.
    UnusedWords(Vec<String>),
    /// The examples do not bear out what the sentence says with these words.
    Contradiction(String),
    /// The query tests for this text or number, which only the examples have.
    LiteralFromExamples(String),
}

/// What `--explain` shows.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Statistics {
    /// The number of relations that a query may use though no word asks for them.
    pub relations: usize,
    /// Those of them that the reduction kept.
    pub kept_relations: Vec<String>,
    /// How many of those are nodes of the schema graph.
    pub kept_nodes: usize,
    /// How many are its edges.
    pub kept_edges: usize,
    /// The number of queries that were evaluated.
    pub explored: usize,
    /// The outcomes for queries with no condition, with one, and so on.
    pub sizes: Vec<SizeCount>,
    /// Whether no query was put off for lack of room in the beam, so that the best is proved best.
    pub exhaustive: bool,
    /// The time taken.
    pub elapsed: Duration,
}

/// The queries of one size.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SizeCount {
    /// Those that hold every positive.
    pub refinable: usize,
    /// Those of them that also exclude every negative.
    pub candidates: usize,
}

impl Statistics {
    pub(crate) fn count(&mut self, size: usize, is_candidate: bool) {
        if self.sizes.len() <= size {
            self.sizes.resize(size + 1, SizeCount::default());
        }
        self.sizes[size].refinable += 1;
        self.sizes[size].candidates += usize::from(is_candidate);
    }
}

impl Writer<'_> {
    /// `best` is the state of the first candidate.
    pub(crate) fn synthesis(
        &self,
        best: &State,
        candidates: Vec<Candidate>,
        tied: usize,
        statistics: Statistics,
    ) -> Synthesis {
        let reader =
            Reader { pattern: &best.pattern, vocabulary: self.vocabulary, schema: self.schema };
        let kind = reader.noun_kind(VarId::ROOT).or(self.vocabulary.anything);
        let mentions =
            mentions(best).map(|(id, mention)| (mention.text.clone(), best.is_covered(id)));
        Synthesis {
            candidates,
            tied,
            kind: kind.map_or_else(String::new, |kind| self.vocabulary[kind].name.clone()),
            warnings: self.warnings(best),
            mentions: mentions.collect(),
            statistics,
        }
    }

    fn warnings(&self, best: &State) -> Vec<Warning> {
        let mut warnings = Vec::from_iter(self.sentence.is_none().then_some(Warning::NoSentence));
        let mut unused = Vec::new();
        for (id, mention) in mentions(best) {
            if best.is_overruled(id) || !best.is_covered(id) && is_a_claim(mention) {
                warnings.push(Warning::Contradiction(mention.text.clone()));
            } else if !best.is_covered(id) && !unused.contains(&mention.text) {
                unused.push(mention.text.clone());
            }
        }
        unused.extend_from_slice(&best.parse.unread);
        warnings.extend((!unused.is_empty()).then_some(Warning::UnusedWords(unused)));
        warnings.extend(best.invented.iter().filter_map(|test| match test {
            Test::Text(_, _, spellings) => {
                Some(Warning::LiteralFromExamples(string_literal(&spellings[0])))
            }
            Test::Compare(_, _, number) => Some(Warning::LiteralFromExamples(number.to_string())),
            _ => None,
        }));
        warnings.dedup();
        warnings
    }
}

/// The mentions that a user would miss.
fn mentions(state: &State) -> impl Iterator<Item = (MentionId, &Mention)> {
    let mentions = (0..).map(MentionId).zip(&state.parse.mentions);
    mentions.filter(|(_, mention)| mention.is_substantial())
}

/// Whether a mention says something definite of the examples. A noun may be loose talk.
fn is_a_claim(mention: &Mention) -> bool {
    let is_definite = |sense: &Sense| match sense {
        Sense::Value(value) => value.is_evident,
        Sense::Kind { is_noun, .. }
        | Sense::Edge { is_noun, .. }
        | Sense::Trait { is_noun, .. } => !is_noun,
        Sense::Attribute(_) => false,
        _ => true,
    };
    let is_understood = mention.senses.iter().any(|(sense, _)| !matches!(sense, Sense::Value(_)));
    let likeliest = mention.senses.iter().min_by_key(|(_, cost)| cost);
    likeliest.is_some_and(|(sense, _)| is_definite(sense))
        || is_understood && !mention.groups.is_empty()
}

impl Synthesis {
    /// The best query.
    pub fn best(&self) -> &Candidate {
        &self.candidates[0]
    }

    /// The best query and those that rank as high, or that differ from it only in which
    /// conditions they guess where the sentence is silent.
    pub fn tied(&self) -> &[Candidate] {
        &self.candidates[..self.tied]
    }

    /// The tied queries, and then the runners-up.
    pub fn candidates(&self) -> &[Candidate] {
        &self.candidates
    }

    /// The name of the kind that the best query seeks.
    pub fn kind(&self) -> &str {
        &self.kind
    }

    /// What to tell the user about the best query.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// How the search went.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }

    /// An account of the three stages, for people. It is the same from run to run.
    pub fn explain(&self) -> String {
        let mut text = String::new();
        self.write_stages(&mut text).expect("a string takes any text");
        text
    }

    fn write_stages(&self, out: &mut String) -> fmt::Result {
        let statistics = &self.statistics;
        if !self.mentions.is_empty() {
            let mention = |(text, is_used): &(String, bool)| {
                format!("{text}{}", if *is_used { "" } else { " (unused)" })
            };
            let mentions: Vec<String> = self.mentions.iter().map(mention).collect();
            writeln!(out, "Named entities: {}\n", mentions.join(", "))?;
        }
        let kept = &statistics.kept_relations;
        writeln!(
            out,
            "Representation reduction: {} of {} relations kept",
            kept.len(),
            statistics.relations
        )?;
        for names in kept.chunks(6) {
            writeln!(out, "  {}", names.join(", "))?;
        }
        let extent = if statistics.exhaustive {
            "all that could rank as high"
        } else {
            "the most promising at each stage"
        };
        writeln!(out, "\nBounded refinement: {} queries explored, {extent}", statistics.explored)?;
        writeln!(out, "  size  refinable  candidates")?;
        for (size, count) in
            statistics.sizes.iter().enumerate().filter(|(_, count)| count.refinable > 0)
        {
            writeln!(out, "  {size:4}  {:9}  {:10}", count.refinable, count.candidates)?;
        }
        writeln!(out, "\nCandidate selection\n  coverage  complexity  reading")?;
        for candidate in &self.candidates {
            let coverage = 100.0 * candidate.coverage();
            writeln!(
                out,
                "  {coverage:7.0}%  {:10}  {}",
                candidate.complexity(),
                candidate.reading()
            )?;
        }
        Ok(())
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoSentence => {
                write!(
                    f,
                    "there is no sentence, so this is only the simplest query that fits the examples"
                )
            }
            Self::UnusedWords(words) => {
                write!(f, "the query makes no use of `{}`", words.join("`, `"))
            }
            Self::Contradiction(words) => write!(
                f,
                "the examples contradict what the sentence says with `{words}`, or do not show it; \
                 the query follows the examples"
            ),
            Self::LiteralFromExamples(literal) => write!(
                f,
                "the query tests for {literal}, which is not in the sentence: it comes from the examples alone"
            ),
        }
    }
}

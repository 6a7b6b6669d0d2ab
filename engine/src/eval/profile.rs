//! The time and the rows of each rule.

use std::cmp::Reverse;
use std::fmt;
use std::time::Duration;

use crate::ir::Program;

/// Where an evaluation spent its time. It prints as a table.
#[derive(Clone, Debug)]
pub struct Profile {
    rules: Vec<RuleProfile>,
    elapsed: Duration,
}

/// One line of a [`Profile`].
#[derive(Clone, Debug)]
pub struct RuleProfile {
    text: String,
    location: String,
    time: Duration,
    tuples: u64,
}

impl Profile {
    /// `totals` has the time and rows of each rule of `program`.
    pub(super) fn new(
        program: &Program,
        totals: impl Iterator<Item = (Duration, u64)>,
        elapsed: Duration,
    ) -> Self {
        let ran = program.rules.iter().zip(totals).filter(|(_, (time, _))| !time.is_zero());
        let line = |(rule, (time, tuples)): (&crate::ir::Rule, _)| RuleProfile {
            text: program.rule_text(rule),
            location: rule.location.to_string(),
            time,
            tuples,
        };
        let mut rules: Vec<RuleProfile> = ran.map(line).collect();
        rules.sort_by_key(|rule| Reverse(rule.time));
        Self { rules, elapsed }
    }

    /// The rules that ran, the slowest first. Facts are left out.
    pub fn rules(&self) -> &[RuleProfile] {
        &self.rules
    }

    /// The time of the whole evaluation, by the clock.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }
}

impl RuleProfile {
    /// The rule, as it is after lowering.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where the rule is written, as `file:line:column`.
    pub fn location(&self) -> &str {
        &self.location
    }

    /// The time spent planning the rule, building its indexes and running it, added up over all
    /// threads.
    pub fn time(&self) -> Duration {
        self.time
    }

    /// The rows that the rule derived. A row that is derived several times may count more than
    /// once.
    pub fn tuples(&self) -> u64 {
        self.tuples
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let milliseconds = |time: Duration| time.as_secs_f64() * 1e3;
        writeln!(f, "{:>10} {:>12}  rule", "time (ms)", "tuples")?;
        for RuleProfile { text, location, time, tuples } in &self.rules {
            writeln!(f, "{:>10.1} {tuples:>12}  {text}  // {location}", milliseconds(*time))?;
        }
        writeln!(
            f,
            "{:>10.1} {:>12}  elapsed; a rule's time adds up all threads",
            milliseconds(self.elapsed),
            ""
        )
    }
}

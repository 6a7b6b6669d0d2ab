//! Says in English what a pattern finds.

use squid_dl_facts::{Schema, string_literal};

use super::is_subset;
use crate::pattern::{Condition, Mode, Pattern, Scope, ScopeId, Test, VarId};
use crate::rule::{Literal, Op, Term, TextMatch};
use crate::sentence::plural;
use crate::vocabulary::{ConceptId, Shape, Step, Vocabulary, X, Y};

pub(super) struct Reader<'a> {
    pub(super) pattern: &'a Pattern,
    pub(super) vocabulary: &'a Vocabulary,
    pub(super) schema: &'a Schema,
}

/// What stands before a noun.
#[derive(Clone, PartialEq)]
enum Determiner {
    One,
    No,
    Every,
    /// There are some, and what follows is said of them all.
    Each,
    Amount(Op, u32),
}

impl Reader<'_> {
    pub(super) fn sentence(&self) -> String {
        let phrase = self.noun_phrase(VarId::ROOT, ScopeId::TOP, &Determiner::Every, None, false);
        format!("E{}.", &phrase[1..])
    }

    /// The last kind with a noun that `var` has in its own scope, which is the narrowest as a rule.
    pub(super) fn noun_kind(&self, var: VarId) -> Option<ConceptId> {
        let own = self.pattern.within(self.pattern.variable(var).scope).filter(|c| c.var == var);
        let nouns = own.filter_map(|condition| match condition.test {
            Test::Kind(kind) if self.vocabulary[kind].noun.is_some() => Some(kind),
            _ => None,
        });
        nouns.last()
    }

    /// What `var` is called: by its kind, or else by the edge that leads to it.
    pub(super) fn noun(&self, var: VarId) -> String {
        let source = self.pattern.variable(var).source.map(|(_, step)| step);
        let role =
            source.filter(|step| !step.backward && self.vocabulary[step.edge].reads[0].is_none());
        let concepts = (self.noun_kind(var).into_iter())
            .chain(role.map(|step| step.edge))
            .chain(source.and_then(|step| self.kind_at_end(step)))
            .chain(self.vocabulary.anything);
        concepts
            .filter_map(|id| self.vocabulary[id].noun.clone())
            .next()
            .unwrap_or_else(|| "thing".to_owned())
    }

    /// The kind that the schema gives to the end of `step`.
    fn kind_at_end(&self, step: Step) -> Option<ConceptId> {
        let end = Term::Var(if step.backward { X } else { Y });
        let atom =
            self.vocabulary[step.edge].definition.body.iter().find_map(
                |literal| match literal {
                    Literal::Atom(atom) if atom.terms.contains(&end) => Some(atom),
                    _ => None,
                },
            )?;
        let column = &self.schema.relation(&atom.relation)?.columns
            [atom.terms.iter().position(|term| *term == end)?];
        self.vocabulary.find(Shape::Kind, column.references.as_deref().unwrap_or(&atom.relation))
    }

    /// Whether `kind` says no more than `narrower` does.
    fn follows_from(&self, kind: ConceptId, narrower: ConceptId) -> bool {
        let wide = self.vocabulary[kind].definition.sole_relation();
        let narrow = self.vocabulary[narrower].definition.relations().first().copied();
        narrow.zip(wide).is_some_and(|(narrow, wide)| is_subset(narrow, wide, self.schema))
    }

    /// `var` with all that `scope` says of it. `role` is a noun to use in the place of its kind.
    fn noun_phrase(
        &self,
        var: VarId,
        scope: ScopeId,
        determiner: &Determiner,
        role: Option<&str>,
        is_inner: bool,
    ) -> String {
        let mut words = Vec::new();
        let mut named = String::new();
        let mut predicates = Vec::new();
        // A *default case* needs no introduction as a case.
        let noun = Some(self.noun(var)).filter(|noun| role.is_none_or(|role| noun.ends_with(role)));
        let noun = noun.unwrap_or_else(|| role.unwrap_or_default().to_owned());
        for condition in self.said(var, scope) {
            match condition.test {
                Test::Kind(kind)
                    if self.vocabulary[kind].noun.is_none()
                        && !self.adjective(kind).contains(' ') =>
                {
                    words.push(self.adjective(kind));
                }
                Test::Kind(kind) if self.vocabulary[kind].noun.as_ref() == Some(&noun) => {}
                Test::Kind(kind)
                    if self
                        .noun_kind(var)
                        .is_some_and(|own| own != kind && self.follows_from(kind, own)) => {}
                Test::Text(attribute, TextMatch::Equal, ref spellings)
                    if self.vocabulary[attribute].reads[0].is_some() =>
                {
                    named += &format!(" {} {}", self.adjective(attribute), spelled(spellings));
                }
                _ => predicates.extend(self.predicate(condition).map(|text| (condition, text))),
            }
        }
        let is_alone = predicates.len() == 1;
        let delimit = |(condition, text): (&Condition, String)| match condition.test {
            Test::Scope(any) if !is_alone && self.is_choice(any) => format!("either {text}"),
            _ => text,
        };
        let predicates: Vec<String> = predicates.into_iter().map(delimit).collect();
        let is_plural = matches!(determiner, Determiner::Amount(_, amount) if *amount != 1)
            || *determiner == Determiner::Each;
        words.push(if is_plural { plural(&noun) } else { noun });
        let words = words.join(" ");
        let determiner = match determiner {
            Determiner::One => article(&words).to_owned(),
            Determiner::Each => "one or more".to_owned(),
            Determiner::No => "no".to_owned(),
            Determiner::Every => "every".to_owned(),
            Determiner::Amount(op, amount) => format!("{} {amount}", comparison(*op)),
        };
        let relative = if is_plural { "each of which" } else { "that" };
        let comma = if is_plural { "," } else { "" };
        match predicates.len() {
            0 => format!("{determiner} {words}{named}"),
            1 => format!("{determiner} {words}{named}{comma} {relative} {}", predicates[0]),
            _ if is_inner => {
                format!("{determiner} {words}{named} ({relative} {})", joined(&predicates, "and"))
            }
            _ => format!("{determiner} {words}{named} {relative} {}", joined(&predicates, "and")),
        }
    }

    fn is_choice(&self, scope: ScopeId) -> bool {
        self.pattern.scope(scope).mode == Mode::Any && self.pattern.nested(scope).count() > 1
    }

    /// Whether a scope around that of `condition` has it too, and its own has more to say.
    fn is_repeated(&self, condition: &Condition) -> bool {
        let around = self.pattern.outward(condition.scope).skip(1);
        let mut outer = around.flat_map(|scope| self.pattern.within(scope));
        outer.any(|other| other.var == condition.var && other.test == condition.test)
            && self.pattern.within(condition.scope).count() > 1
    }

    /// Whether an edge's end is only said to exist, while another condition says more of one.
    fn is_subsumed(&self, condition: &Condition) -> bool {
        let Test::Edge(step, to) = condition.test else { return false };
        let (pattern, scope) = (self.pattern, condition.scope);
        let is_bare = |var: VarId| {
            pattern.conditions.iter().all(|other| match other.test {
                Test::Join(_, end) | Test::Same(end) | Test::Other(end) if end == var => false,
                _ => other.var != var,
            })
        };
        let is_positive = |inner: ScopeId| {
            inner == scope
                || pattern.scope(inner).mode == Mode::All && pattern.scope(inner).parent == scope
        };
        let says_more = |other: VarId| {
            let variable = pattern.variable(other);
            variable.source == Some((condition.var, step))
                && is_positive(variable.scope)
                && (other.index() < to.index() || !is_bare(other))
        };
        !matches!(pattern.scope(scope).mode, Mode::Count(..) | Mode::All)
            && is_bare(to)
            && pattern.vars().any(says_more)
    }

    /// Whether `scope` says what must hold of all values of `var`, which reads best beside `var`.
    fn is_said_beside(&self, var: VarId, scope: ScopeId) -> bool {
        let &Scope { mode, parent, .. } = self.pattern.scope(scope);
        mode == Mode::Then && self.pattern.variable(var).scope == parent
    }

    /// The conditions on `var` in `scope` that are worth saying.
    fn said(&self, var: VarId, scope: ScopeId) -> impl Iterator<Item = &Condition> {
        let is_tested = move |attribute| {
            let mut others = (self.pattern.conditions.iter())
                .filter(|other| other.var == var && self.pattern.encloses(scope, other.scope));
            others.any(|other| other.test.reads(attribute, self.vocabulary))
        };
        let is_beside = move |condition: &&Condition| {
            let is_its_subject =
                |other: &Condition| other.var == var && other.test == Test::Scope(condition.scope);
            condition.scope == scope
                || self.is_said_beside(var, condition.scope)
                    && self.pattern.variable(var).scope == scope
                    && !self.pattern.within(scope).any(is_its_subject)
        };
        let own = self.pattern.conditions.iter().filter(move |c| c.var == var).filter(is_beside);
        own.filter(move |condition| match condition.test {
            Test::Has(attribute) => !is_tested(attribute),
            Test::Kind(_) => !self.is_repeated(condition),
            _ => !self.is_subsumed(condition),
        })
    }

    fn adjective(&self, id: ConceptId) -> String {
        self.vocabulary[id].reads[0].clone().unwrap_or_else(|| self.vocabulary[id].label())
    }

    /// A verb phrase for a condition, unless it says nothing.
    pub(super) fn predicate(&self, condition: &Condition) -> Option<String> {
        let label = |id: ConceptId| self.vocabulary[id].label();
        let the = |var| format!("that same {}", self.noun(var));
        Some(match condition.test {
            Test::Kind(kind) => match &self.vocabulary[kind].noun {
                Some(noun) => format!("is {} {noun}", article(noun)),
                None => format!("is {}", self.adjective(kind)),
            },
            Test::Edge(step, to) => self.edge(step, to, condition.scope, &Determiner::One),
            Test::Has(attribute) => {
                format!("has {} {}", article(&label(attribute)), label(attribute))
            }
            Test::Text(attribute, how, ref spellings) => self.text(attribute, how, spellings),
            Test::Compare(measure, op, number) => {
                format!(
                    "has {} {} of {} {number}",
                    article(&label(measure)),
                    label(measure),
                    comparison(op)
                )
            }
            Test::Join(step, other) => self.relation(step, &the(other)),
            Test::Same(other) => format!("is {}", the(other)),
            Test::Other(other) => format!("is not {}", the(other)),
            Test::Scope(scope) => return self.scope(scope, condition.var),
        })
    }

    fn text(&self, attribute: ConceptId, how: TextMatch, spellings: &[String]) -> String {
        let (label, text) = (self.vocabulary[attribute].label(), spelled(spellings));
        let verb = match (how, &self.vocabulary[attribute].reads[0]) {
            (TextMatch::Equal, Some(named)) => return format!("is {named} {text}"),
            (TextMatch::Equal, None) => return format!("has the {label} {text}"),
            (TextMatch::Prefix, _) => "starts with",
            (TextMatch::Suffix, _) => "ends with",
            (TextMatch::Contains, _) => "contains",
        };
        format!("has {} {label} that {verb} {text}", article(&label))
    }

    fn edge(&self, step: Step, to: VarId, scope: ScopeId, determiner: &Determiner) -> String {
        let concept = &self.vocabulary[step.edge];
        if step.backward || concept.reads[0].is_some() {
            return self.relation(step, &self.noun_phrase(to, scope, determiner, None, true));
        }
        format!("has {}", self.noun_phrase(to, scope, determiner, Some(&concept.label()), true))
    }

    fn relation(&self, step: Step, object: &str) -> String {
        let concept = &self.vocabulary[step.edge];
        let label = concept.label();
        match &concept.reads[usize::from(step.backward)] {
            Some(verb) => format!("{verb} {object}"),
            None if step.backward => format!(
                "is {} {label} of {object}",
                if concept.single { "the" } else { article(&label) }
            ),
            None => format!("has as its {label} {object}"),
        }
    }

    /// What `scope` says of variables from outside it other than `var`, as verb phrases for `var`.
    fn asides(&self, scope: ScopeId, var: VarId) -> Vec<String> {
        let is_said = |other: VarId| {
            self.pattern.variable(other).scope == scope || self.is_said_beside(other, scope)
        };
        let outer = self.pattern.vars().filter(|&other| other != var && !is_said(other));
        let aside = |other: VarId| {
            let said: Vec<String> =
                self.said(other, scope).filter_map(|c| self.predicate(c)).collect();
            (!said.is_empty())
                .then(|| format!("is such that the {} {}", self.noun(other), joined(&said, "and")))
        };
        outer.filter_map(aside).collect()
    }

    fn scope(&self, scope: ScopeId, var: VarId) -> Option<String> {
        let mode = self.pattern.scope(scope).mode;
        let own: Vec<&Condition> = self.said(var, scope).collect();
        let asides = self.asides(scope, var);
        let edge = match own.as_slice() {
            [Condition { test: Test::Edge(step, to), .. }] if asides.is_empty() => {
                Some((*step, *to))
            }
            _ => None,
        };
        let predicates = || -> Vec<String> {
            let own = own.iter().filter_map(|condition| self.predicate(condition));
            own.chain(asides.iter().cloned()).collect()
        };
        Some(match (mode, edge) {
            (Mode::Not, Some((step, to))) => self.edge(step, to, scope, &Determiner::No),
            (Mode::Not, None) => match predicates().as_slice() {
                [only] => negated(only),
                several => format!("is not such that it {}", joined(several, "and")),
            },
            (Mode::Count(counted, op, amount), Some((step, to))) if to == counted => {
                self.edge(step, to, scope, &Determiner::Amount(op, amount))
            }
            (Mode::Count(counted, op, amount), _) => {
                format!(
                    "{} (for {} {amount} such {})",
                    joined(&predicates(), "and"),
                    comparison(op),
                    plural(&self.noun(counted))
                )
            }
            (Mode::All, Some((step, to))) => self.edge(step, to, scope, &Determiner::Each),
            (Mode::Then, _) if own.is_empty() && asides.is_empty() => return None,
            (Mode::Any, _) => joined(&predicates(), "or"),
            (Mode::All, None) => format!("always {}", joined(&predicates(), "and")),
            (Mode::Exists | Mode::Then, _) => joined(&predicates(), "and"),
        })
    }
}

fn article(words: &str) -> &'static str {
    if words.starts_with(['a', 'e', 'i', 'o', 'u'])
        && !["una", "uni", "us"].iter().any(|start| words.starts_with(start))
    {
        "an"
    } else {
        "a"
    }
}

pub(super) fn comparison(op: Op) -> &'static str {
    match op {
        Op::Eq => "exactly",
        Op::Ne => "other than",
        Op::Lt => "less than",
        Op::Le => "at most",
        Op::Gt => "more than",
        Op::Ge => "at least",
    }
}

fn spelled(spellings: &[String]) -> String {
    spellings.iter().map(|text| string_literal(text)).collect::<Vec<_>>().join(" or ")
}

/// A comma shows that a predicate with a clause of its own has ended.
fn joined(predicates: &[String], conjunction: &str) -> String {
    let is_nested =
        predicates.iter().rev().skip(1).any(|predicate| {
            [" that ", " or ", " which "].iter().any(|word| predicate.contains(word))
        });
    predicates.join(&format!("{} {conjunction} ", if is_nested { "," } else { "" }))
}

fn negated(predicate: &str) -> String {
    match predicate.split_once(' ') {
        _ if predicate.contains(" or is ") || predicate.contains(" or has ") => {
            format!(
                "neither {}",
                predicate.replace(" or is ", " nor is ").replace(" or has ", " nor has ")
            )
        }
        Some(("is", rest)) => format!("is not {rest}"),
        Some(("has", rest)) => format!("does not have {rest}"),
        _ => format!("is not such that it {predicate}"),
    }
}

//! Decides which relations are inlined, and checks that they can be.

use foldhash::{HashMap, HashSet};

use super::declarations::Catalog;
use super::dependencies::Graph;
use crate::ir;
use crate::report::Report;
use crate::syntax::ast::{Directive, Name, Relation};
use crate::syntax::clause::{Atom, Clause, Term, TermKind};
use crate::syntax::walk::{Usage, Walk};

/// The relations whose uses are replaced by their rules.
pub(crate) struct Inlined(HashSet<Name>);

impl Inlined {
    /// Leaves out the `excluded`, and those that are more than the sum of their rules.
    pub(crate) fn new(
        relations: &[Relation],
        clauses: &[Clause],
        excluded: impl Fn(&str) -> bool,
    ) -> Self {
        let is_plain =
            |it: &&Relation| !it.is("no_inline") && !it.is("eqrel") && it.choice_domains.is_empty();
        let inline = relations
            .iter()
            .filter(|it| it.is("inline") && !excluded(&it.name.name))
            .filter(is_plain);
        let mut names: HashSet<_> = inline.map(|relation| relation.name.name.clone()).collect();
        for subsumption in clauses.iter().filter(|clause| clause.dominating.is_some()) {
            names.remove(&subsumption.head.relation.name);
        }
        Self(names)
    }

    pub(crate) fn contains(&self, relation: &str) -> bool {
        self.0.contains(relation)
    }

    /// Checks the rules as they were written, before their aggregates are rewritten.
    pub(crate) fn check_uses(
        &self,
        clauses: &[Clause],
        directives: &[Directive],
        catalog: &Catalog<'_>,
        report: &mut Report,
    ) {
        if self.0.is_empty() {
            return;
        }
        for directive in
            directives.iter().filter(|it| it.io.is_some() && self.contains(&it.relation.name))
        {
            let (name, keyword) = (&directive.relation, directive.keyword());
            let span = catalog.relation(name).map_or(name.span, |relation| relation.name.span);
            report
                .error(span, format!("`{name}` is inline, and so has no rows for `{keyword}`"))
                .related(name.span, "the directive");
        }
        let mut local_variables: HashMap<&str, &Term> = HashMap::default();
        for clause in clauses.iter().filter(|clause| self.contains(&clause.head.relation.name)) {
            forbid_counter(clause, "the rule of an inline relation", report);
            let head = clause.head.variables();
            if let Some(local) =
                clause.find_term(|term| term.as_variable().is_some_and(|it| !head.contains(it)))
            {
                local_variables.insert(&clause.head.relation.name, local);
            }
        }
        for clause in clauses {
            clause.visit_atoms(&mut |atom, usage| {
                if self.contains(&atom.relation.name) {
                    check_use(
                        atom,
                        usage,
                        local_variables.get(&*atom.relation.name).copied(),
                        report,
                    );
                }
            });
        }
    }

    /// The relations, each after those that it uses. Reports any that use themselves.
    pub(crate) fn order(
        &self,
        graph: &Graph<'_>,
        catalog: &Catalog<'_>,
        report: &mut Report,
    ) -> Vec<Name> {
        if self.0.is_empty() {
            return Vec::new();
        }
        let name = |relation: usize| &catalog.relations[relation].name;
        let is_inline = |relation: &usize| self.contains(&name(*relation).name);
        let uses: Vec<Vec<_>> = graph
            .reads
            .iter()
            .map(|reads| reads.iter().copied().filter(is_inline).collect())
            .collect();
        let mut order = Vec::new();
        for mut group in ir::components(&uses).into_iter().filter(|group| is_inline(&group[0])) {
            group.sort_unstable();
            let first = group[0];
            if group.len() > 1 || uses[first].contains(&first) {
                let problem = report.error(
                    name(first).span,
                    format!("`{}` is recursive, and cannot be inline", name(first)),
                );
                group[1..]
                    .iter()
                    .take(8)
                    .for_each(|&other| _ = problem.related(name(other).span, "also in the cycle"));
                problem.help("remove `inline` from one relation of the cycle");
            }
            order.push(name(first).name.clone());
        }
        order
    }
}

fn check_use(atom: &Atom, usage: Usage, local_variable: Option<&Term>, report: &mut Report) {
    let name = &atom.relation;
    forbid_counter(atom, "an argument of an inline relation", report);
    let mut has_wildcard = false;
    atom.walk_scope(&mut |term| has_wildcard |= term.is_wildcard());
    let fault = match usage {
        Usage::Aggregated => "be used in an aggregate",
        Usage::Negated if local_variable.is_some() => {
            "be negated: a rule of it has a variable that is not in its head"
        }
        Usage::Negated if has_wildcard => "be negated with a `_`",
        _ => return,
    };
    let problem = report.error(atom.span, format!("the inline relation `{name}` cannot {fault}"));
    if let Some(variable) = local_variable.filter(|_| usage == Usage::Negated) {
        problem.related(variable.span, "this variable");
    }
    problem.help(format!("remove `inline` from the declaration of `{name}`"));
}

fn forbid_counter(node: &impl Walk, place: &str, report: &mut Report) {
    if let Some(counter) = node.find_term(|term| matches!(term.kind, TermKind::AutoIncrement)) {
        report.error(counter.span, format!("{place} cannot use `autoinc()`"));
    }
}

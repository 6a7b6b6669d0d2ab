//! Checks declarations and directives, and indexes them by name.

use foldhash::{HashMap, HashSet};
use indexmap::IndexMap;

use super::types::Types;
use crate::ir::{ColumnType, DirectiveKind, FunctorId, RelationId};
use crate::report::{Report, Stopped, counted};
use crate::source::Span;
use crate::syntax::ast::{Attribute, Declarations, Directive, Functor, Ident, Relation};
use crate::syntax::clause::Clause;

type ByName<'a, T> = IndexMap<&'a str, &'a T, foldhash::fast::FixedState>;

/// What each name of a program means. In a program without errors, ids are positions of declarations.
pub(crate) struct Catalog<'a> {
    pub(crate) types: Types<'a>,
    pub(super) relations: ByName<'a, Relation>,
    pub(super) functors: ByName<'a, Functor>,
}

impl<'a> Catalog<'a> {
    pub(crate) fn new(program: &'a Declarations, report: &mut Report) -> Result<Self, Stopped> {
        let catalog = Self {
            types: Types::new(&program.types, report)?,
            relations: by_name(&program.relations, |it| &it.name, "relation", report),
            functors: by_name(&program.functors, |it| &it.name, "functor", report),
        };
        program.relations.iter().for_each(|relation| catalog.check_relation(relation, report));
        program.functors.iter().for_each(|functor| catalog.check_functor(functor, report));
        program.directives.iter().for_each(|directive| catalog.check_directive(directive, report));
        program.lattices.iter().for_each(|lattice| _ = catalog.types.lookup(&lattice.ty, report));
        for name in program.types.iter().map(|ty| &ty.name) {
            if let Some(relation) = catalog.relation(name) {
                report
                    .error(relation.name.span, format!("`{name}` names both a relation and a type"))
                    .related(name.span, "the type");
            }
        }
        Ok(catalog)
    }

    fn check_relation(&self, relation: &Relation, report: &mut Report) {
        let (name, columns) = (&relation.name, &relation.columns);
        self.types.check_attributes(columns, report);
        for key in
            relation.choice_domains.iter().flatten().filter(|key| relation.position(key).is_none())
        {
            report
                .error(key.span, format!("`{name}` has no attribute `{key}`"))
                .suggest(&key.name, columns.iter().map(|column| &*column.name.name));
        }
        let fault = match &columns[..] {
            _ if !relation.is("eqrel") => return,
            [left, right] if left.ty.name == right.ty.name => return,
            [left, right] => {
                format!("one type in both columns, not `{}` and `{}`", left.ty, right.ty)
            }
            _ => format!("two columns, not {}", columns.len()),
        };
        report.error(name.span, format!("the equivalence relation `{name}` must have {fault}"));
    }

    fn check_functor(&self, functor: &Functor, report: &mut Report) {
        for ty in functor.parameters.iter().map(|it| &it.ty).chain([&functor.result]) {
            let storage = self.types.lookup(ty, report).map(|set| self.types.storage_of(set));
            if !functor.stateful
                && matches!(storage, Some(ColumnType::Record(_) | ColumnType::Adt(_)))
            {
                report.error(ty.span, format!("only a `stateful` functor may use the type `{ty}`"));
            }
        }
    }

    fn check_directive(&self, directive: &Directive, report: &mut Report) {
        self.lookup_relation(&directive.relation, report);
        if directive.io.is_none() && directive.size_limit().is_none() {
            report
                .error(directive.relation.span, "`.limitsize` needs a number of rows")
                .help(format!("write `.limitsize {}(n=1000)`", directive.relation));
        }
    }

    pub(super) fn relation(&self, name: &Ident) -> Option<&'a Relation> {
        self.relations.get(&*name.name).copied()
    }

    /// The relation called `name`. Reports it if there is none.
    pub(super) fn lookup_relation(
        &self,
        name: &Ident,
        report: &mut Report,
    ) -> Option<&'a Relation> {
        let relation = self.relation(name);
        if relation.is_none() {
            report
                .error(name.span, format!("there is no relation `{name}`"))
                .remark("this has no `.decl`")
                .suggest(&name.name, self.relations.keys().copied());
        }
        relation
    }

    pub(super) fn position(&self, relation: &Ident) -> Option<usize> {
        self.relations.get_index_of(&*relation.name)
    }

    pub(crate) fn relation_id(&self, name: &Ident) -> RelationId {
        RelationId::new(self.position(name).expect("the name was checked"))
    }

    pub(crate) fn functor_id(&self, name: &Ident) -> FunctorId {
        FunctorId::new(self.functors.get_index_of(&*name.name).expect("the name was checked"))
    }
}

fn by_name<'a, T>(
    items: &'a [T],
    name_of: fn(&T) -> &Ident,
    what: &str,
    report: &mut Report,
) -> ByName<'a, T> {
    let mut named = ByName::with_capacity_and_hasher(items.len(), Default::default());
    for item in items {
        let name = name_of(item);
        let first = *named.entry(&*name.name).or_insert(item);
        if !std::ptr::eq(first, item) {
            report
                .error(name.span, format!("the {what} `{name}` is declared twice"))
                .related(name_of(first).span, "the first declaration");
        }
    }
    named
}

pub(super) fn check_attribute_names(attributes: &[Attribute], report: &mut Report) {
    by_name(attributes, |attribute| &attribute.name, "attribute", report);
}

/// Reports each second directive of one kind for a relation, among the kinds in `unique`.
pub(crate) fn check_repeated_directives(
    directives: &[Directive],
    unique: &[&str],
    report: &mut Report,
) {
    let mut seen: HashMap<(&str, &str), Span> = HashMap::default();
    for directive in directives.iter().filter(|it| unique.contains(&it.keyword())) {
        let (keyword, relation) = (directive.keyword(), &directive.relation);
        if let Some(first) = seen.insert((keyword, &relation.name), relation.span) {
            report
                .error(relation.span, format!("`{relation}` has a second `{keyword}`"))
                .related(first, "the first");
        }
    }
}

/// The relations that have an `.input`, a fact or a rule.
pub(super) fn filled_relations<'a>(
    directives: &'a [Directive],
    clauses: &'a [Clause],
) -> HashSet<&'a str> {
    let inputs = directives.iter().filter(|it| it.io == Some(DirectiveKind::Input));
    let rules = clauses.iter().filter(|it| it.dominating.is_none());
    let names = inputs.map(|it| &it.relation).chain(rules.map(|it| &it.head.relation));
    names.map(|it| &*it.name).collect()
}

/// Reports each directive that says where its rows are, rather than how they are laid out.
pub(crate) fn forbid_files(directives: &[Directive], report: &mut Report) {
    for directive in directives.iter().filter(|it| it.io.is_some()) {
        let mut keys = directive.parameters.iter().map(|(key, _)| key);
        if let Some(key) =
            keys.find(|key| matches!(&*key.name, "IO" | "filename" | "dbname" | "name"))
        {
            report
                .error(key.span, format!("this program may not use `{key}`"))
                .note("it runs on the given tables, and can read or write no file");
        }
    }
}

/// Reports `name` unless it is given as many arguments as it was `declared` with.
pub(super) fn check_arity(
    name: &Ident,
    given: usize,
    declared: (&Ident, usize),
    span: Span,
    report: &mut Report,
) {
    if given != declared.1 {
        report
            .error(span, format!("`{name}` takes {}, not {given}", counted(declared.1, "argument")))
            .related(declared.0.span, "declared here");
    }
}

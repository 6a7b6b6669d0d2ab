//! Replaces each `.init` by a copy of its component, with the instance's name before the names declared there.
//!
//! ```text
//! .comp Graph<N> { .decl edge(a: N, b: N) }        .decl calls.edge(a: symbol, b: symbol)
//! .init calls = Graph<symbol>                  =>
//! ```

mod lookup;
mod rename;

use foldhash::{HashMap, HashSet};

use self::lookup::{Binding, ComponentId, Components};
use crate::check::declarations::check_repeated_directives;
use crate::limits;
use crate::report::{Report, Stopped};
use crate::source::Span;
use crate::syntax::ast::{
    Block, ComponentType, Definition, Directive, Ident, Instance, Items, Name,
};
use crate::syntax::walk::{Walk, body_size};

/// The directives that a relation may have only once.
const UNIQUE: &[&str] = &[".printsize", ".limitsize"];
const UNIQUE_IN_INSTANCE: &[&str] = &[".printsize", ".limitsize", ".input"];

pub(crate) fn instantiate(mut program: Block, report: &mut Report) -> Result<Items, Stopped> {
    check_repeated_directives(&program.items.directives, UNIQUE, report);
    if program.components.is_empty() && program.instances.is_empty() {
        return Ok(program.items);
    }
    check_name_clashes(&program, report);
    let mut items = std::mem::take(&mut program.items);
    let components = Components::new(&program);
    components.check(report);
    for instance in &program.instances {
        components.resolve(&instance.component, None, &Binding::default(), report);
    }
    report.checkpoint()?;
    let mut instantiator = Instantiator { components: &components, report, depth: 0 };
    for instance in &program.instances {
        instantiator.instance(instance, None, &Binding::default(), &mut items)?;
    }
    report.checkpoint().map(|()| items)
}

/// At the top level, components and instances share their names with nothing else.
fn check_name_clashes(program: &Block, report: &mut Report) {
    let types = program.items.types.iter().map(|ty| &ty.name);
    let relations = program.items.relations.iter().map(|relation| &relation.name);
    let mut taken: HashMap<&str, Span> =
        types.chain(relations).map(|it| (&*it.name, it.span)).collect();
    let components = program.components.iter().map(|component| &component.header.name);
    for Ident { name, span } in components.chain(program.instances.iter().map(|it| &it.name)) {
        if let Some(other) = taken.insert(name, *span) {
            report
                .error(*span, format!("the name `{name}` is declared twice"))
                .related(other, "the other declaration");
        }
    }
}

struct Instantiator<'a> {
    components: &'a Components<'a>,
    report: &'a mut Report,
    depth: usize,
}

impl Instantiator<'_> {
    /// Adds the contents of `instance`, which is written in `scope`, to `items`.
    fn instance(
        &mut self,
        instance: &Instance,
        scope: Option<ComponentId>,
        binding: &Binding,
        items: &mut Items,
    ) -> Result<(), Stopped> {
        let mut contents = Items::default();
        self.collect(&instance.component, scope, binding, &HashSet::default(), &mut contents)?;
        check_repeated_directives(&contents.directives, UNIQUE_IN_INSTANCE, self.report);
        self.report.copy(
            size(&contents) * (1 + instance.name.name.len() / 32) / 8,
            "components",
            instance.name.span,
        )?;
        rename::qualify(&mut contents, &instance.name.name);
        append(items, contents);
        Ok(())
    }

    /// Adds what the component `wanted` declares and inherits, but no rules for `overridden` relations.
    fn collect(
        &mut self,
        wanted: &ComponentType,
        scope: Option<ComponentId>,
        outer: &Binding,
        overridden: &HashSet<Name>,
        items: &mut Items,
    ) -> Result<(), Stopped> {
        let span = wanted.name.span;
        if self.depth >= limits::COMPONENT_DEPTH {
            let message =
                format!("components lead to others more than {} deep", limits::COMPONENT_DEPTH);
            self.report.error(span, message).note("a component may be instantiating itself");
            return Err(Stopped);
        }
        let (id, binding) =
            self.components.resolve(wanted, scope, outer, self.report).ok_or(Stopped)?;
        let component = self.components.get(id);
        self.report.copy(size(&component.block.items) + 8, "components", span)?;
        self.depth += 1;
        for instance in &component.block.instances {
            self.instance(instance, Some(id), &binding, items)?;
        }
        let mut hidden = overridden.clone();
        hidden.extend(component.overrides.iter().map(|relation| relation.name.clone()));
        for base in &component.bases {
            self.collect(base, Some(id), &binding, &hidden, items)?;
        }
        self.depth -= 1;
        let mut own = component.block.items.clone();
        own.rules.retain_mut(|rule| {
            // Overriding an inner instance drops the rules for all its relations.
            rule.heads.retain(|head| {
                let name = &*head.relation.name;
                !overridden.contains(name.split_once('.').map_or(name, |(first, _)| first))
            });
            !rule.heads.is_empty()
        });
        rename::visit_types(&mut own, &mut |ty| ty.name = binding.apply(&ty.name).clone());
        append(items, own);
        Ok(())
    }
}

fn append(items: &mut Items, more: Items) {
    items.types.extend(more.types);
    items.lattices.extend(more.lattices);
    items.relations.extend(more.relations);
    items.directives.extend(more.directives);
    items.rules.extend(more.rules);
}

fn size(items: &Items) -> usize {
    let types = items.types.iter().map(|ty| match &ty.definition {
        Definition::Subtype(_) => 1,
        Definition::Union(members) => members.len(),
        Definition::Record(fields) => fields.len(),
        Definition::Adt(branches) => branches.iter().map(|branch| 1 + branch.fields.len()).sum(),
    });
    let relations = items.relations.iter().map(|relation| relation.columns.len());
    let directives = items.directives.iter().map(Directive::size);
    let lattices = items.lattices.iter().flat_map(|it| &it.entries).map(|(_, term)| term.size());
    let rules = items.rules.iter().map(|it| it.heads.len() + it.heads.size() + body_size(&it.body));
    types.chain(relations).chain(directives).chain(lattices).chain(rules).map(|size| size + 2).sum()
}

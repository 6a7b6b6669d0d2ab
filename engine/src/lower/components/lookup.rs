//! Finds the component that a name means, and checks every component, instantiated or not.

use foldhash::{HashMap, HashSet};

use crate::report::{Report, counted};
use crate::syntax::ast::{Block, Component, ComponentType, Ident, Name};
use crate::{ir, limits};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ComponentId(usize);

/// The arguments of a component, by the names of its parameters.
#[derive(Default)]
pub(super) struct Binding(Vec<(Name, Name)>);

impl Binding {
    pub(super) fn apply<'a>(&'a self, name: &'a Name) -> &'a Name {
        self.0
            .iter()
            .find(|(parameter, _)| parameter == name)
            .map_or(name, |(_, argument)| argument)
    }

    /// The binding inside `component` when it is used as `written`.
    fn pass_to(&self, component: &Component, written: &ComponentType) -> Self {
        let pairs = component.header.arguments.iter().zip(&written.arguments);
        Self(
            pairs
                .map(|(formal, actual)| (formal.name.clone(), self.apply(&actual.name).clone()))
                .collect(),
        )
    }
}

/// All components, each with the one that it is declared in.
pub(super) struct Components<'a> {
    all: Vec<(&'a Component, Option<ComponentId>)>,
    declared: HashMap<(Option<ComponentId>, &'a str), ComponentId>,
}

impl<'a> Components<'a> {
    pub(super) fn new(program: &'a Block) -> Self {
        let mut all: Vec<_> =
            program.components.iter().map(|component| (component, None)).collect();
        let mut declared = HashMap::default();
        let mut next = 0;
        while let Some(&(component, parent)) = all.get(next) {
            let id = ComponentId(next);
            declared.entry((parent, &*component.header.name.name)).or_insert(id);
            all.extend(component.block.components.iter().map(|nested| (nested, Some(id))));
            next += 1;
        }
        Self { all, declared }
    }

    pub(super) fn get(&self, id: ComponentId) -> &'a Component {
        self.all[id.0].0
    }

    /// The component that `written` means in `scope`, and the binding inside it.
    pub(super) fn resolve(
        &self,
        written: &ComponentType,
        scope: Option<ComponentId>,
        binding: &Binding,
        report: &mut Report,
    ) -> Option<(ComponentId, Binding)> {
        let (name, span) = (binding.apply(&written.name.name), written.name.span);
        let Some(id) = self.find(name, scope, binding) else {
            report
                .error(span, format!("there is no component `{name}`"))
                .suggest(name, self.declared.keys().map(|&(_, name)| name));
            return None;
        };
        let header = &self.get(id).header;
        if header.arguments.len() != written.arguments.len() {
            let (wanted, given) =
                (counted(header.arguments.len(), "argument"), written.arguments.len());
            report
                .error(span, format!("the component `{name}` takes {wanted}, not {given}"))
                .related(header.name.span, "declared here");
            return None;
        }
        Some((id, binding.pass_to(self.get(id), written)))
    }

    /// Looks among the components nested in `scope`, then in those of its bases, then outward.
    fn find(
        &self,
        name: &str,
        scope: Option<ComponentId>,
        binding: &Binding,
    ) -> Option<ComponentId> {
        let nested_in = |id| self.declared.get(&(Some(id), name)).copied();
        let mut scopes = std::iter::successors(scope, |id| self.all[id.0].1);
        scopes
            .find_map(|scope| self.lineage(scope, binding).into_iter().find_map(nested_in))
            .or_else(|| self.declared.get(&(None, name)).copied())
    }

    /// Looks outward from `scope`, but not into bases.
    fn find_lexically(&self, name: &str, mut scope: Option<ComponentId>) -> Option<ComponentId> {
        loop {
            if let Some(&found) = self.declared.get(&(scope, name)) {
                return Some(found);
            }
            scope = self.all[scope?.0].1;
        }
    }

    /// `id` and all that it inherits from, nearest first.
    fn lineage(&self, id: ComponentId, binding: &Binding) -> Vec<ComponentId> {
        let lexical = |name: &str, heir| self.find_lexically(name, Some(heir));
        // A base may also be nested in a base of the enclosing component.
        let inherited = |name: &str, heir: ComponentId| {
            let outer = self.follow_bases(self.all[heir.0].1?, &Binding::default(), &lexical);
            outer.into_iter().find_map(|it| self.declared.get(&(Some(it), name)).copied())
        };
        self.follow_bases(id, binding, &|name, heir| {
            lexical(name, heir).or_else(|| inherited(name, heir))
        })
    }

    fn follow_bases(
        &self,
        id: ComponentId,
        binding: &Binding,
        find_base: &dyn Fn(&str, ComponentId) -> Option<ComponentId>,
    ) -> Vec<ComponentId> {
        let mut lineage = vec![(id, Binding(binding.0.clone()))];
        let mut seen = HashSet::from_iter([id]);
        let mut next = 0;
        // An instance of a longer line is refused, so there is no need to follow it.
        while let Some(&(current, _)) = lineage.get(next).filter(|_| next < limits::COMPONENT_DEPTH)
        {
            for base in &self.get(current).bases {
                let binding = &lineage[next].1;
                let found = find_base(binding.apply(&base.name.name), current);
                if let Some(found) = found.filter(|&found| seen.insert(found)) {
                    lineage.push((found, binding.pass_to(self.get(found), base)));
                }
            }
            next += 1;
        }
        lineage.into_iter().map(|(id, _)| id).collect()
    }

    /// Checks all that does not depend on arguments.
    pub(super) fn check(&self, report: &mut Report) {
        let mut inherits = Vec::new();
        for (index, &(component, _)) in self.all.iter().enumerate() {
            let id = ComponentId(index);
            let is_known = |written: &&ComponentType| !is_parameter(component, &written.name);
            let mut resolve =
                |written| self.resolve(written, Some(id), &Binding::default(), report);
            let bases = component.bases.iter().filter(is_known).filter_map(&mut resolve);
            inherits.push(bases.map(|(base, _)| base.0).collect::<Vec<_>>());
            // A base that is a parameter may bring further components.
            if component.bases.iter().all(|base| is_known(&base)) {
                let instances =
                    component.block.instances.iter().map(|instance| &instance.component);
                instances.filter(is_known).for_each(|written| _ = resolve(written));
            }
            component
                .overrides
                .iter()
                .for_each(|relation| self.check_override(id, relation, report));
        }
        for cycle in ir::components(&inherits) {
            for &member in cycle.iter().filter(|&&it| cycle.len() > 1 || inherits[it].contains(&it))
            {
                let name = &self.all[member].0.header.name;
                report.error(name.span, format!("the component `{name}` inherits from itself"));
            }
        }
    }

    fn check_override(&self, id: ComponentId, name: &Ident, report: &mut Report) {
        let header = &self.get(id).header.name;
        for owner in self.lineage(id, &Binding::default()) {
            let relations = &self.get(owner).block.items.relations;
            let Some(relation) = relations.iter().find(|it| it.name.name == name.name) else {
                continue;
            };
            let fault = match owner == id {
                true => "it declares that relation itself",
                false if relation.is("overridable") => continue,
                false => "that relation is not `overridable`",
            };
            report
                .error(header.span, format!("`{header}` cannot override `{name}`: {fault}"))
                .related(name.span, "overridden here")
                .related(relation.name.span, "declared here");
        }
    }
}

fn is_parameter(component: &Component, name: &Ident) -> bool {
    component.header.arguments.iter().any(|parameter| parameter.name == name.name)
}

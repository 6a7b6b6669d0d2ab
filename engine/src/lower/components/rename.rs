//! Rewrites the names of types, relations and branches in a copy of a component.

use foldhash::HashMap;

use crate::syntax::ast::{Attribute, Definition, Ident, Items, Name};
use crate::syntax::clause::{Term, TermKind};
use crate::syntax::walk::Walk;

/// Puts `instance.` before each name that `items` declares. Other names are left to the enclosing scopes.
pub(super) fn qualify(items: &mut Items, instance: &str) {
    let rename = |declared: Vec<&Ident>| {
        let qualified = |it: &Ident| (it.name.clone(), format!("{instance}.{it}").into());
        let names: HashMap<Name, Name> = declared.into_iter().map(qualified).collect();
        move |ident: &mut Ident| {
            if let Some(name) = names.get(&ident.name) {
                ident.name = name.clone();
            }
        }
    };
    let branches = items.types.iter().flat_map(|ty| match &ty.definition {
        Definition::Adt(branches) => &branches[..],
        _ => &[],
    });
    let mut branches = rename(branches.map(|branch| &branch.name).collect());
    let mut types = rename(items.types.iter().map(|ty| &ty.name).collect());
    let mut relations = rename(items.relations.iter().map(|relation| &relation.name).collect());
    visit_branches(items, &mut branches);
    visit_types(items, &mut types);
    visit_relations(items, &mut relations);
}

/// Visits each name of a type, where it is declared and where it is used.
pub(super) fn visit_types(items: &mut Items, visit: &mut dyn FnMut(&mut Ident)) {
    fn types_of(attributes: &mut [Attribute]) -> impl Iterator<Item = &mut Ident> {
        attributes.iter_mut().map(|attribute| &mut attribute.ty)
    }
    for ty in &mut items.types {
        visit(&mut ty.name);
        match &mut ty.definition {
            Definition::Subtype(base) => visit(base),
            Definition::Union(members) => members.iter_mut().for_each(&mut *visit),
            Definition::Record(fields) => types_of(fields).for_each(&mut *visit),
            Definition::Adt(branches) => {
                branches.iter_mut().flat_map(|it| types_of(&mut it.fields)).for_each(&mut *visit);
            }
        }
    }
    items.relations.iter_mut().flat_map(|it| types_of(&mut it.columns)).for_each(&mut *visit);
    items.lattices.iter_mut().for_each(|lattice| visit(&mut lattice.ty));
    visit_terms(items, &mut |term| {
        if let TermKind::Cast(_, ty) = &mut term.kind {
            visit(ty);
        }
    });
}

fn visit_branches(items: &mut Items, visit: &mut dyn FnMut(&mut Ident)) {
    for ty in &mut items.types {
        if let Definition::Adt(branches) = &mut ty.definition {
            branches.iter_mut().for_each(|branch| visit(&mut branch.name));
        }
    }
    visit_terms(items, &mut |term| {
        if let TermKind::Branch(name, _) = &mut term.kind {
            visit(name);
        }
    });
}

fn visit_relations(items: &mut Items, visit: &mut dyn FnMut(&mut Ident)) {
    for relation in &mut items.relations {
        visit(&mut relation.name);
        relation.delta_of.iter_mut().for_each(&mut *visit);
    }
    items.directives.iter_mut().for_each(|directive| visit(&mut directive.relation));
    for rule in &mut items.rules {
        rule.visit_atoms_mut(&mut |atom| visit(&mut atom.relation));
    }
}

fn visit_terms(items: &mut Items, visit: &mut dyn FnMut(&mut Term)) {
    items.rules.walk_mut(visit);
    for (_, term) in items.lattices.iter_mut().flat_map(|lattice| &mut lattice.entries) {
        term.walk_mut(visit);
    }
}

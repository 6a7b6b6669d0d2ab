//! The declared types.
//!
//! Primitives, records and ADTs are the roots of trees whose other nodes are subtypes. Every type is a set of
//! nodes: one for most, several for a union. Two nodes share values only if one lies under the other.

use foldhash::HashMap;
use smallvec::{SmallVec, smallvec};

use super::declarations::check_attribute_names;
use crate::ir::{self, AdtTypeId, ColumnType, RecordTypeId};
use crate::report::{Report, Stopped};
use crate::syntax::ast::{Attribute, Branch, Definition, Ident, Type};

const PRIMITIVES: [(&str, ColumnType); 4] = [
    ("number", ColumnType::Number),
    ("unsigned", ColumnType::Unsigned),
    ("float", ColumnType::Float),
    ("symbol", ColumnType::Symbol),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct NodeId(u32);

struct Node<'a> {
    name: &'a str,
    parent: Option<NodeId>,
    storage: ColumnType,
}

/// A type: sorted nodes of one tree, and never none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TypeSet(SmallVec<[NodeId; 4]>);

/// A branch with its type, and its position among that type's branches in the order of their names.
pub(super) struct BranchInfo<'a> {
    pub(super) branch: &'a Branch,
    pub(super) adt: &'a Ident,
    tag: i32,
    in_enumeration: bool,
}

#[derive(Default)]
pub(crate) struct Types<'a> {
    nodes: Vec<Node<'a>>,
    /// A type whose definition is wrong has no set, which silences errors about its uses.
    named: HashMap<&'a str, Option<TypeSet>>,
    records: Vec<(&'a Ident, &'a [Attribute])>,
    adts: Vec<(&'a Ident, Vec<&'a Branch>)>,
    pub(super) branches: HashMap<&'a str, BranchInfo<'a>>,
}

impl<'a> Types<'a> {
    pub(super) fn new(declared: &'a [Type], report: &mut Report) -> Result<Self, Stopped> {
        let mut types = Self::default();
        for (name, storage) in PRIMITIVES {
            let set = types.add_node(name, None, storage);
            types.named.insert(name, Some(set));
        }
        let positions = types.declare(declared, report);
        let position = |part: &Ident| positions.get(&*part.name).copied();
        let uses: Vec<Vec<_>> =
            declared.iter().map(|ty| parts(ty).iter().filter_map(position).collect()).collect();
        for group in ir::components(&uses) {
            for &index in &group {
                let ty = &declared[index];
                if group.len() > 1 || uses[index].contains(&index) {
                    report.error(
                        ty.name.span,
                        format!("the type `{}` is defined by itself", ty.name),
                    );
                } else if position(&ty.name) == Some(index) {
                    let set = types.define(ty, report);
                    report.copy(
                        set.as_ref().map_or(0, |set| set.0.len()),
                        "unions",
                        ty.name.span,
                    )?;
                    types.named.insert(&ty.name.name, set);
                }
            }
        }
        Ok(types)
    }

    /// Makes the names known, and gives the position of each one's first declaration.
    fn declare(&mut self, declared: &'a [Type], report: &mut Report) -> HashMap<&'a str, usize> {
        let mut positions: HashMap<&str, usize> = HashMap::default();
        for (index, Type { name, .. }) in declared.iter().enumerate() {
            if let Some(&first) = positions.get(&*name.name) {
                report
                    .error(name.span, format!("the type `{name}` is declared twice"))
                    .related(declared[first].name.span, "the first declaration");
            } else if self.named.contains_key(&*name.name) {
                report.error(
                    name.span,
                    format!("`{name}` is a primitive type, and cannot be declared"),
                );
            } else {
                positions.insert(&name.name, index);
                self.named.insert(&name.name, None);
            }
        }
        positions
    }

    fn define(&mut self, ty: &'a Type, report: &mut Report) -> Option<TypeSet> {
        let name = &ty.name;
        match &ty.definition {
            Definition::Subtype(base) => self.subtype(name, base, report),
            Definition::Union(members) => self.union(name, members, report),
            Definition::Record(fields) => {
                self.check_attributes(fields, report);
                let storage = ColumnType::Record(RecordTypeId::new(self.records.len()));
                self.records.push((name, fields));
                Some(self.add_node(&name.name, None, storage))
            }
            Definition::Adt(branches) => {
                let storage = ColumnType::Adt(AdtTypeId::new(self.adts.len()));
                self.add_branches(name, branches, report);
                Some(self.add_node(&name.name, None, storage))
            }
        }
    }

    fn subtype(&mut self, name: &'a Ident, base: &Ident, report: &mut Report) -> Option<TypeSet> {
        let set = self.lookup(base, report)?;
        let (parent, storage) = (set.0[0], self.storage_of(set));
        let fault = match storage {
            _ if set.0.len() > 1 => "a union",
            ColumnType::Record(_) => "a record type",
            _ => return Some(self.add_node(&name.name, Some(parent), storage)),
        };
        report.error(
            name.span.to(base.span),
            format!("`{name}` cannot be a subtype of `{base}`, which is {fault}"),
        );
        None
    }

    fn union(&self, name: &Ident, members: &[Ident], report: &mut Report) -> Option<TypeSet> {
        let sets: Vec<_> = members.iter().map(|member| self.lookup(member, report)).collect();
        let sets: Vec<_> = sets.into_iter().collect::<Option<_>>()?;
        let first = self.storage_of(sets[0]);
        for (member, set) in members.iter().zip(&sets).filter(|_| members.len() > 1) {
            let fault = match self.storage_of(set) {
                ColumnType::Record(_) | ColumnType::Adt(_) => {
                    format!(
                        "holds `{member}`, but may only hold primitive types and their subtypes"
                    )
                }
                storage if storage == first => continue,
                _ => format!("mixes `{}` and `{}`", self.root_name(sets[0]), self.root_name(set)),
            };
            report
                .error(name.span, format!("the union `{name}` {fault}"))
                .related(member.span, "this member");
            return None;
        }
        sorted(sets.iter().flat_map(|set| set.0.iter().copied()))
    }

    fn add_branches(&mut self, adt: &'a Ident, branches: &'a [Branch], report: &mut Report) {
        let in_enumeration = branches.iter().all(|branch| branch.fields.is_empty());
        let mut ordered: Vec<_> = branches.iter().collect();
        ordered.sort_by_key(|branch| &branch.name.name);
        for (tag, &branch) in (0..).zip(&ordered) {
            self.check_attributes(&branch.fields, report);
            let name = &branch.name;
            if let Some(other) =
                self.branches.insert(&name.name, BranchInfo { branch, adt, tag, in_enumeration })
            {
                report
                    .error(name.span, format!("the branch `{name}` is declared twice"))
                    .related(other.branch.name.span, "the other declaration")
                    .note("all types share one set of branch names");
            }
        }
        self.adts.push((adt, ordered));
    }

    fn add_node(&mut self, name: &'a str, parent: Option<NodeId>, storage: ColumnType) -> TypeSet {
        self.nodes.push(Node { name, parent, storage });
        TypeSet(smallvec![NodeId(self.nodes.len() as u32 - 1)])
    }

    pub(super) fn check_attributes(&self, attributes: &[Attribute], report: &mut Report) {
        check_attribute_names(attributes, report);
        attributes.iter().for_each(|attribute| _ = self.lookup(&attribute.ty, report));
    }

    /// The type called `name`. Reports it if there is none.
    pub(super) fn lookup(&self, name: &Ident, report: &mut Report) -> Option<&TypeSet> {
        let found = self.named.get(&*name.name);
        if found.is_none() {
            let problem = report.error(name.span, format!("there is no type `{name}`"));
            match &*name.name {
                "string" | "String" | "str" | "text" => problem.help("text has the type `symbol`"),
                "int" | "integer" | "i32" => problem.help("integers have the type `number`"),
                other => problem.suggest(other, self.named.keys().copied()),
            };
        }
        found?.as_ref()
    }

    pub(super) fn get(&self, name: &Ident) -> Option<&TypeSet> {
        self.named.get(&*name.name)?.as_ref()
    }

    fn node(&self, id: NodeId) -> &Node<'a> {
        &self.nodes[id.0 as usize]
    }

    fn ancestors(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(id), |&id| self.node(id).parent)
    }

    fn lies_in(&self, id: NodeId, set: &TypeSet) -> bool {
        self.ancestors(id).any(|ancestor| set.0.binary_search(&ancestor).is_ok())
    }

    pub(super) fn is_subtype(&self, narrow: &TypeSet, wide: &TypeSet) -> bool {
        narrow.0.iter().all(|&id| self.lies_in(id, wide))
    }

    pub(super) fn intersection(&self, left: &TypeSet, right: &TypeSet) -> Option<TypeSet> {
        let from_left = left.0.iter().filter(|&&id| self.lies_in(id, right));
        sorted(from_left.chain(right.0.iter().filter(|&&id| self.lies_in(id, left))).copied())
    }

    /// The primitive, record type or ADT that `set` belongs to.
    pub(super) fn root(&self, set: &TypeSet) -> TypeSet {
        TypeSet(self.ancestors(set.0[0]).last().into_iter().collect())
    }

    fn root_name(&self, set: &TypeSet) -> &str {
        self.node(self.root(set).0[0]).name
    }

    /// `A | B`
    pub(super) fn describe(&self, set: &TypeSet) -> String {
        set.0.iter().map(|&id| self.node(id).name).collect::<Vec<_>>().join(" | ")
    }

    pub(super) fn storage_of(&self, set: &TypeSet) -> ColumnType {
        self.node(set.0[0]).storage
    }

    pub(super) fn record(&self, id: RecordTypeId) -> (&'a Ident, &'a [Attribute]) {
        self.records[id.index()]
    }

    /// How values of a type that passed the checks are stored.
    pub(crate) fn storage(&self, name: &Ident) -> ColumnType {
        self.get(name).map_or(ColumnType::Number, |set| self.storage_of(set))
    }

    /// The tag of a branch that passed the checks, and whether the tag is the whole value.
    pub(crate) fn tag(&self, branch: &Ident) -> (i32, bool) {
        let info = &self.branches[&*branch.name];
        (info.tag, info.in_enumeration)
    }

    pub(crate) fn columns(&self, attributes: &[Attribute]) -> Vec<ir::Column> {
        let column = |it: &Attribute| ir::Column {
            name: it.name.name.to_string(),
            ty: self.storage(&it.ty),
        };
        attributes.iter().map(column).collect()
    }

    pub(crate) fn compound_types(&self) -> (Vec<ir::RecordType>, Vec<ir::AdtType>) {
        let branch = |it: &&Branch| ir::Branch {
            name: it.name.to_string(),
            fields: self.columns(&it.fields),
        };
        let records = self.records.iter().map(|(name, fields)| ir::RecordType {
            name: name.to_string(),
            fields: self.columns(fields),
        });
        let adts = self.adts.iter().map(|(name, all)| ir::AdtType {
            name: name.to_string(),
            branches: all.iter().map(branch).collect(),
        });
        (records.collect(), adts.collect())
    }
}

/// The types that must be defined before `ty`. Fields may refer to any type.
fn parts(ty: &Type) -> &[Ident] {
    match &ty.definition {
        Definition::Subtype(base) => std::slice::from_ref(base),
        Definition::Union(members) => members,
        Definition::Record(_) | Definition::Adt(_) => &[],
    }
}

fn sorted(nodes: impl Iterator<Item = NodeId>) -> Option<TypeSet> {
    let mut nodes: SmallVec<[NodeId; 4]> = nodes.collect();
    nodes.sort_unstable();
    nodes.dedup();
    (!nodes.is_empty()).then_some(TypeSet(nodes))
}

//! The walk over one file that gives every node its type and target.
//!
//! Each node is visited once. An expression whose type depends on where it goes (a lambda, a
//! generic call) first becomes an [`operand::Operand`], which overloads are tried against without
//! visiting anything. A lambda's body is visited when its parameter types are known, in the scope
//! that it saved. So time is linear in the nesting of lambdas and generic calls.

mod calls;
mod classes;
mod creation;
mod expressions;
mod flow;
mod lambdas;
mod names;
mod operand;
mod operators;
mod overloads;
mod references;
mod scope;
mod specificity;
mod statements;
mod written;

use std::sync::Arc;

use foldhash::HashMap;

use super::class::{ClassId, FieldId, FileScope, MethodId};
use super::dependencies::Dependencies;
use super::export::export;
use super::imports::Imports;
use super::lookup::{Lookup, Record};
use super::outline::Outline;
use super::program::{FileId, Program};
use super::resolution::Resolution;
use super::types::{Type, TypeList, Typer};
use crate::name::Name;
use crate::syntax::{Kind, Node, NodeId, Tree};
use operand::Operand;
use scope::{Entry, Scope};

/// What a name stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) enum Target {
    /// The node is not a name.
    #[default]
    None,
    Unresolved,
    Package,
    Class(ClassId),
    Method(MethodId),
    Field(FieldId),
    ArrayLength,
    /// A variable or type parameter, by its declaration.
    Local(NodeId),
}

/// What the walk finds, still in terms of the class table.
#[derive(Default)]
pub(super) struct Findings {
    /// By node.
    pub(super) types: Vec<Type>,
    /// By node.
    pub(super) targets: Vec<Target>,
    pub(super) classes: Vec<(NodeId, ClassId)>,
    /// The declaration of each type variable.
    pub(super) type_parameters: HashMap<Type, NodeId>,
    pub(super) overrides: Vec<(NodeId, MethodId)>,
    /// The node of each ordinal in this file's outline.
    pub(super) declared: Vec<NodeId>,
}

/// Where the values of `return` or `yield` statements go.
enum Results<'a> {
    /// To a declared result type.
    Declared(Type),
    /// To a lambda or switch expression, which decides later.
    Collected(Vec<Operand<'a>>),
}

struct Resolver<'a> {
    program: &'a Program<'a>,
    tree: &'a Tree,
    file: Arc<FileScope>,
    typer: Typer<'a>,
    lookup: Lookup<'a>,
    found: Findings,
    /// By node: whether it is a constant expression, or a variable that holds one.
    constants: Vec<bool>,
    has_patterns: bool,
    entries: Vec<Entry>,
    scope: Scope,
    returns: Results<'a>,
    yields: Results<'a>,
    /// The conditionals and switches whose branches are still being inferred.
    joins: Vec<(NodeId, TypeList)>,
    /// The class that each type declaration in an outline became.
    classes: HashMap<NodeId, ClassId>,
    member_types: HashMap<(ClassId, Name), Option<ClassId>>,
    file_types: HashMap<Name, Option<ClassId>>,
    static_imports: Vec<names::StaticImport>,
}

impl Program<'_> {
    /// Resolves a file. `tree` must be the one that its outline was made from. The stack that this
    /// needs is proportional to the depth of the tree.
    pub(crate) fn resolve(&self, file: FileId, tree: &Tree) -> Resolution {
        let mut resolver = Resolver::new(self, file, tree);
        let unit = self.unit(file);
        resolver.found.declared = Outline::nodes(tree);
        resolver.classes = Resolver::class_nodes(unit, &resolver.found.declared).collect();
        resolver.compilation_unit();
        resolver.finish_joins();

        let Resolver { mut typer, lookup, found, .. } = resolver;
        let mut resolution = export(&mut typer, file, tree, &found);
        let record = lookup.record.unwrap_or_default();
        resolution.dependencies = Dependencies {
            read: sorted(typer.read_keys()),
            sought: sorted(record.sought.into_iter()),
            searched: sorted(record.searched.into_iter()),
        };
        resolution
    }
}

fn sorted(keys: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut keys: Vec<u32> = keys.collect();
    keys.sort_unstable();
    keys.dedup();
    keys.shrink_to_fit();
    keys
}

impl<'a> Resolver<'a> {
    fn new(program: &'a Program<'a>, file: FileId, tree: &'a Tree) -> Self {
        let mut lookup = Lookup::new(program);
        lookup.record = Some(Record::default());
        Self {
            program,
            tree,
            file: Arc::new(FileScope { file: Some(file), imports: Imports::of(tree) }),
            typer: Typer::new(program, file),
            lookup,
            found: Findings {
                types: vec![Type::Unknown; tree.len()],
                targets: vec![Target::None; tree.len()],
                ..Findings::default()
            },
            constants: vec![false; tree.len()],
            has_patterns: tree.root().subtree().any(|node| node.kind() == Kind::PatternVariable),
            entries: Vec::new(),
            scope: Scope::default(),
            returns: Results::Declared(Type::Unknown),
            yields: Results::Declared(Type::Unknown),
            joins: Vec::new(),
            classes: HashMap::default(),
            member_types: HashMap::default(),
            file_types: HashMap::default(),
            static_imports: Vec::new(),
        }
    }

    /// Records a node's type and hands it back.
    fn typed(&mut self, node: Node<'_>, found: Type) -> Type {
        self.found.types[node.id().index()] = found.clone();
        found
    }

    fn type_of(&self, node: Node<'_>) -> Type {
        self.found.types[node.id().index()].clone()
    }

    fn bind(&mut self, node: Node<'_>, target: Target) {
        self.found.targets[node.id().index()] = target;
    }
}

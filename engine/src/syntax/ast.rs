//! The declarations of a program, as written. Rules are in [`clause`](super::clause).

use std::sync::Arc;

use super::clause::{Rule, Term};
use crate::ir::DirectiveKind;
use crate::source::Span;

/// A name, with its dots if it is qualified.
pub(crate) type Name = Arc<str>;

/// A name where it is written.
#[derive(Clone, Debug)]
pub(crate) struct Ident {
    pub(crate) name: Name,
    pub(crate) span: Span,
}

#[derive(Default)]
pub(crate) struct Program {
    pub(crate) block: Block,
    pub(crate) functors: Vec<Functor>,
    pub(crate) pragmas: Vec<Pragma>,
}

/// The contents of a program or of a component.
#[derive(Default)]
pub(crate) struct Block {
    pub(crate) items: Items,
    pub(crate) components: Vec<Component>,
    pub(crate) instances: Vec<Instance>,
}

/// What remains of a block when its components are instantiated.
#[derive(Clone, Default)]
pub(crate) struct Items {
    pub(crate) types: Vec<Type>,
    pub(crate) lattices: Vec<Lattice>,
    pub(crate) relations: Vec<Relation>,
    pub(crate) directives: Vec<Directive>,
    pub(crate) rules: Vec<Rule>,
}

#[derive(Clone)]
pub(crate) struct Type {
    pub(crate) name: Ident,
    pub(crate) definition: Definition,
}

#[derive(Clone)]
pub(crate) enum Definition {
    Subtype(Ident),
    /// With one member, an alias.
    Union(Vec<Ident>),
    Record(Vec<Attribute>),
    Adt(Vec<Branch>),
}

#[derive(Clone)]
pub(crate) struct Branch {
    pub(crate) name: Ident,
    pub(crate) fields: Vec<Attribute>,
}

/// `name: type`: a column, a field or a functor's parameter.
#[derive(Clone)]
pub(crate) struct Attribute {
    pub(crate) name: Ident,
    pub(crate) ty: Ident,
    /// Written `type<>`.
    pub(crate) is_lattice: bool,
}

impl Attribute {
    pub(crate) fn span(&self) -> Span {
        self.name.span.to(self.ty.span)
    }
}

#[derive(Clone)]
pub(crate) struct Relation {
    pub(crate) name: Ident,
    pub(crate) columns: Vec<Attribute>,
    pub(crate) qualifiers: Vec<&'static str>,
    pub(crate) choice_domains: Vec<Vec<Ident>>,
    /// The `r` of `.decl d = debug_delta(r)`.
    pub(crate) delta_of: Option<Ident>,
}

impl Relation {
    pub(crate) fn is(&self, qualifier: &str) -> bool {
        self.qualifiers.contains(&qualifier)
    }

    pub(crate) fn position(&self, column: &Ident) -> Option<usize> {
        self.columns.iter().position(|attribute| attribute.name.name == column.name)
    }
}

/// `.input`, `.output`, `.printsize` or `.limitsize`, for one relation.
#[derive(Clone)]
pub(crate) struct Directive {
    /// Absent for `.limitsize`.
    pub(crate) io: Option<DirectiveKind>,
    pub(crate) relation: Ident,
    pub(crate) parameters: Vec<(Ident, String)>,
}

impl Directive {
    pub(crate) fn keyword(&self) -> &'static str {
        match self.io {
            Some(DirectiveKind::Input) => ".input",
            Some(DirectiveKind::Output) => ".output",
            Some(DirectiveKind::PrintSize) => ".printsize",
            None => ".limitsize",
        }
    }

    /// What a copy costs, in terms.
    pub(crate) fn size(&self) -> usize {
        self.parameters.iter().map(|(_, value)| 1 + value.len() / 32).sum()
    }

    /// The `n` of a `.limitsize`.
    pub(crate) fn size_limit(&self) -> Option<u64> {
        self.parameters.iter().rfind(|(key, _)| &*key.name == "n")?.1.parse().ok()
    }
}

/// `.lattice T<> { Bottom -> e, Lub -> @f(_, _), Glb -> @g(_, _) }`.
#[derive(Clone)]
pub(crate) struct Lattice {
    pub(crate) ty: Ident,
    pub(crate) entries: Vec<(Ident, Term)>,
}

impl Lattice {
    pub(crate) fn entry(&self, key: &str) -> Option<&Term> {
        self.entries.iter().rfind(|(name, _)| &*name.name == key).map(|(_, term)| term)
    }
}

pub(crate) struct Functor {
    pub(crate) name: Ident,
    pub(crate) parameters: Vec<Attribute>,
    pub(crate) result: Ident,
    pub(crate) stateful: bool,
}

pub(crate) struct Pragma {
    pub(crate) key: Ident,
    pub(crate) value: String,
}

pub(crate) struct Component {
    /// Its name and parameters.
    pub(crate) header: ComponentType,
    pub(crate) bases: Vec<ComponentType>,
    pub(crate) overrides: Vec<Ident>,
    pub(crate) block: Block,
}

/// `Name<A, B>`.
pub(crate) struct ComponentType {
    pub(crate) name: Ident,
    pub(crate) arguments: Vec<Ident>,
}

/// `.init name = component`.
pub(crate) struct Instance {
    pub(crate) name: Ident,
    pub(crate) component: ComponentType,
}

/// The declarations of a program without components.
pub(crate) struct Declarations {
    pub(crate) types: Vec<Type>,
    pub(crate) lattices: Vec<Lattice>,
    pub(crate) functors: Vec<Functor>,
    pub(crate) relations: Vec<Relation>,
    pub(crate) directives: Vec<Directive>,
}

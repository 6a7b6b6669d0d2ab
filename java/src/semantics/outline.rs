//! All that other files can see of a source file: its declarations, without bodies or positions.

use std::hash::{Hash, Hasher};

use foldhash::HashSet;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::Xxh3Default;

use super::declarations::{
    CONSTRUCTOR, ClassDeclaration, ClassKind, MemberDeclaration, MemberKind, ModuleDeclaration,
    Ordinal,
};
use super::dependencies::{Key, short};
use super::imports::Imports;
use super::spelling::Speller;
use crate::name::Name;
use crate::syntax::{Flags, Kind, Node, NodeId, Role, Tree};

/// The declarations of a file outside its bodies and initializers.
#[derive(Clone, Debug, Default, Hash, Serialize, Deserialize)]
pub(crate) struct Outline {
    /// Without the single imports that only bodies use.
    pub(super) imports: Imports,
    pub(super) classes: Vec<OutlinedClass>,
    pub(super) module: Option<ModuleDeclaration>,
}

#[derive(Clone, Debug, Hash, Serialize, Deserialize)]
pub(super) struct OutlinedClass {
    /// The position of the enclosing class, which comes earlier.
    pub(super) outer: Option<u32>,
    pub(super) declaration: ClassDeclaration,
}

/// Enough of an outline to find its classes and to tell whether it changed.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Summary {
    digest: u64,
    pub(super) exports: Vec<Export>,
}

/// A top-level class or a module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Export {
    pub(super) key: Key,
    /// The short hash of the simple name.
    pub(super) name: u32,
}

impl Outline {
    /// Also gives the node of each [`Ordinal`].
    pub(crate) fn of(tree: &Tree) -> (Self, Vec<NodeId>) {
        let mut builder = Builder::default();
        nested_classes(tree.root()).for_each(|class| builder.class(class, None));
        let mut imports = Imports::of(tree);
        imports.single.retain(|import| builder.speller.mentions(import.name));
        let module = tree.root().children().find(|node| node.kind() == Kind::Module).map(module);
        (Self { imports, classes: builder.classes, module }, builder.nodes)
    }

    /// The node of each [`Ordinal`], without the rest.
    pub(super) fn nodes(tree: &Tree) -> Vec<NodeId> {
        fn add(class: Node<'_>, nodes: &mut Vec<NodeId>) {
            nodes.push(class.id());
            nodes.extend(
                class
                    .children()
                    .filter(|member| is_field(*member) || is_method(*member))
                    .map(Node::id),
            );
            nested_classes(class).for_each(|nested| add(nested, nodes));
        }
        let mut nodes = Vec::new();
        nested_classes(tree.root()).for_each(|class| add(class, &mut nodes));
        nodes
    }

    /// The outline of a local or anonymous class, which comes first, and of its member classes.
    pub(super) fn of_local(class: Node<'_>) -> (Self, Vec<NodeId>) {
        let mut builder = Builder::default();
        builder.class(class, None);
        (Self { classes: builder.classes, ..Self::default() }, builder.nodes)
    }

    pub(crate) fn summary(&self) -> Summary {
        let mut hasher = Xxh3Default::new();
        self.hash(&mut hasher);
        let top_level = self.classes.iter().filter(|class| class.outer.is_none());
        let names = top_level.map(|class| class.declaration.name).filter(|name| !name.is_empty());
        let classes = names.map(|name| (Key::class(self.imports.package, name), name));
        let module = self.module.iter().map(|module| (Key::module(module.name), module.name));
        let exports = classes.chain(module).map(|(key, name)| Export { key, name: short(name) });
        Summary { digest: hasher.finish(), exports: exports.collect() }
    }
}

fn module(node: Node<'_>) -> ModuleDeclaration {
    let directives = |kind| node.children().filter(move |child| child.kind() == kind);
    let exports = directives(Kind::Exports)
        .filter(|exports| !exports.has(Flags::QUALIFIED))
        .map(Node::name)
        .collect();
    let requires = directives(Kind::Requires)
        .filter(|requires| requires.has(Flags::TRANSITIVE))
        .map(Node::name)
        .collect();
    ModuleDeclaration { name: node.name(), exports, requires }
}

#[derive(Default)]
struct Builder {
    classes: Vec<OutlinedClass>,
    nodes: Vec<NodeId>,
    speller: Speller,
}

impl Builder {
    fn ordinal(&mut self, node: Node<'_>) -> Option<Ordinal> {
        self.nodes.push(node.id());
        Some(Ordinal(self.nodes.len() as u32 - 1))
    }

    fn class(&mut self, node: Node<'_>, outer: Option<u32>) {
        let kind = class_kind(node.kind());
        let mut class = ClassDeclaration {
            name: node.name(),
            kind,
            flags: class_flags(node, kind),
            signature: self.speller.class(node),
            member_classes: nested_classes(node).map(Node::name).collect(),
            ordinal: self.ordinal(node),
            ..ClassDeclaration::default()
        };
        for member in node.children() {
            if is_field(member) {
                class.fields.push(self.field(member, node));
            } else if is_method(member) {
                class.methods.push(self.method(member, node));
            }
        }
        self.add_implicit_members(&mut class, node);
        let position = self.classes.len() as u32;
        self.classes.push(OutlinedClass { outer, declaration: class });
        nested_classes(node).for_each(|member| self.class(member, Some(position)));
    }

    fn field(&mut self, node: Node<'_>, class: Node<'_>) -> MemberDeclaration {
        let everywhere = Flags::PUBLIC | Flags::STATIC | Flags::FINAL;
        let (mut kind, implied) = match node.kind() {
            Kind::EnumConstant => (MemberKind::EnumConstant, everywhere),
            Kind::RecordComponent => (MemberKind::Component, Flags::PRIVATE | Flags::FINAL),
            _ if class_kind(class.kind()).is_interface() => (MemberKind::Plain, everywhere),
            _ => (MemberKind::Plain, Flags::NONE),
        };
        let flags = modifiers(node) | implied;
        if flags.has(Flags::FINAL) && node.child(Role::Initializer).is_some_and(has_constant_form) {
            kind = MemberKind::Constant;
        }
        let signature = match kind {
            MemberKind::EnumConstant => format!("L{};", class.name()).into(),
            _ => self.speller.variable(node),
        };
        MemberDeclaration { name: node.name(), kind, flags, signature, ordinal: self.ordinal(node) }
    }

    fn method(&mut self, node: Node<'_>, class: Node<'_>) -> MemberDeclaration {
        let is_constructor = node.kind() == Kind::Constructor;
        let parameters = if node.has(Flags::COMPACT) { class } else { node };
        let mut flags = modifiers(node) | varargs(parameters);
        if class_kind(class.kind()).is_interface() && !flags.has(Flags::PRIVATE) {
            flags |= Flags::PUBLIC;
            if !flags.has(Flags::STATIC | Flags::DEFAULT) {
                flags |= Flags::ABSTRACT;
            }
        } else if is_constructor && class.kind() == Kind::Enum {
            flags |= Flags::PRIVATE;
        }
        MemberDeclaration {
            name: if is_constructor { Name::new(CONSTRUCTOR) } else { node.name() },
            kind: MemberKind::Plain,
            flags,
            signature: self.speller.method(Some(node), parameters),
            ordinal: self.ordinal(node),
        }
    }

    fn add_implicit_members(&mut self, class: &mut ClassDeclaration, node: Node<'_>) {
        let mut implicit = Vec::new();
        let access = class.flags & (Flags::PUBLIC | Flags::PROTECTED | Flags::PRIVATE);
        let mut constructors = class.methods.iter().filter(|method| method.name == CONSTRUCTOR);
        if class.kind == ClassKind::Record {
            let canonical = self.speller.method(None, node);
            if constructors.all(|constructor| constructor.signature != canonical) {
                implicit.push((CONSTRUCTOR, access | varargs(node), canonical.into_string()));
            }
            let without_parameters =
                class.methods.iter().filter(|method| method.signature.starts_with("()"));
            let declared: HashSet<&str> =
                without_parameters.map(|method| method.name.as_str()).collect();
            let components =
                class.fields.iter().filter(|field| field.kind == MemberKind::Component);
            let accessors = components.map(|field| (field.name.as_str(), &*field.signature));
            for (name, result) in
                accessors.chain([("hashCode", "I"), ("toString", "Ljava/lang/String;")])
            {
                if !declared.contains(name) {
                    implicit.push((name, Flags::PUBLIC, format!("(){result}")));
                }
            }
            if class.methods.iter().all(|method| method.name != "equals") {
                implicit.push(("equals", Flags::PUBLIC, "(Ljava/lang/Object;)Z".to_owned()));
            }
        } else if !class.kind.is_interface() && constructors.next().is_none() {
            let access = if class.kind == ClassKind::Enum { Flags::PRIVATE } else { access };
            implicit.push((CONSTRUCTOR, access, "()V".to_owned()));
        }
        if class.kind == ClassKind::Enum {
            let flags = Flags::PUBLIC | Flags::STATIC;
            implicit.push(("values", flags, format!("()[L{};", class.name)));
            implicit.push(("valueOf", flags, format!("(Ljava/lang/String;)L{};", class.name)));
        }
        class.methods.extend(implicit.into_iter().map(|(name, flags, signature)| {
            MemberDeclaration {
                name: Name::new(name),
                kind: MemberKind::Plain,
                flags,
                signature: signature.into(),
                ordinal: None,
            }
        }));
    }
}

fn nested_classes(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    node.children().filter(|child| child.kind().is_type_declaration())
}

fn is_field(node: Node<'_>) -> bool {
    matches!(node.kind(), Kind::Field | Kind::EnumConstant | Kind::RecordComponent)
}

pub(super) fn is_method(node: Node<'_>) -> bool {
    matches!(node.kind(), Kind::Method | Kind::Constructor)
}

fn class_kind(kind: Kind) -> ClassKind {
    match kind {
        Kind::Interface => ClassKind::Interface,
        Kind::Enum => ClassKind::Enum,
        Kind::Record => ClassKind::Record,
        Kind::AnnotationType => ClassKind::Annotation,
        _ => ClassKind::Class,
    }
}

fn class_flags(node: Node<'_>, kind: ClassKind) -> Flags {
    let parent = node.parent().map_or(Kind::CompilationUnit, Node::kind);
    let has_constant_body = || {
        node.children()
            .any(|member| member.kind() == Kind::EnumConstant && member.child(Role::Body).is_some())
    };
    let implied = [
        (class_kind(parent).is_interface(), Flags::PUBLIC | Flags::STATIC),
        (kind != ClassKind::Class && parent != Kind::CompilationUnit, Flags::STATIC),
        (kind.is_interface(), Flags::ABSTRACT),
        (
            kind == ClassKind::Record || (kind == ClassKind::Enum && !has_constant_body()),
            Flags::FINAL,
        ),
    ];
    let implied = implied.into_iter().filter(|(holds, _)| *holds);
    implied.fold(modifiers(node), |flags, (_, flag)| flags | flag)
}

fn modifiers(node: Node<'_>) -> Flags {
    node.flags() & Flags::MODIFIERS.iter().fold(Flags::NONE, |all, (flag, _)| all | *flag)
}

fn varargs(owner: Node<'_>) -> Flags {
    owner
        .children_in(Role::Parameter)
        .last()
        .map_or(Flags::NONE, |last| last.flags() & Flags::VARARGS)
}

fn has_constant_form(initializer: Node<'_>) -> bool {
    use Kind::{Binary, Cast, Conditional, FieldAccess, Identifier, PrimitiveType, Unary};
    let mut kinds = initializer.subtree().map(Node::kind);
    kinds.all(|kind| {
        kind.is_literal()
            || matches!(
                kind,
                Identifier | FieldAccess | Unary | Binary | Conditional | Cast | PrimitiveType
            )
    })
}

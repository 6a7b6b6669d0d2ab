//! Names in expressions, which may turn out to be variables, types or packages (JLS 6.5.2).

use super::scope::Binding;
use super::{Resolver, Target};
use crate::name::Name;
use crate::semantics::class::{ClassId, FieldId};
use crate::semantics::declarations::MemberKind;
use crate::semantics::imports::{join, split_last};
use crate::semantics::lookup::Prefix;
use crate::semantics::types::{Type, TypeList};
use crate::syntax::{Flags, Kind, Node, Role};

pub(super) struct StaticImport {
    class: ClassId,
    /// `None` for an import on demand.
    name: Option<Name>,
}

/// What stands before a dot.
pub(super) enum Qualifier {
    Value(Type),
    Type(Type),
}

enum Meaning {
    Value(Type),
    /// A type, or else a package: that is what any name is taken for when nothing else is found.
    Prefix(Prefix),
}

impl<'a> Resolver<'a> {
    pub(super) fn import(&mut self, node: Node<'a>) {
        if node.has(Flags::MODULE_IMPORT) {
            return;
        }
        let (container, name) = if node.has(Flags::ON_DEMAND) {
            (node.name(), Name::EMPTY)
        } else {
            split_last(node.name())
        };
        let container = self.lookup.container(container, &self.file);
        let owner = if let Prefix::Type(owner) = &container { owner.class() } else { None };
        if let Some(class) = owner.filter(|_| node.has(Flags::STATIC)) {
            self.static_imports
                .push(StaticImport { class, name: Some(name).filter(|name| !name.is_empty()) });
        }
        let class =
            if name.is_empty() { owner } else { self.lookup.select(&container, name, &self.file) };
        let target = match (class, owner) {
            (Some(class), _) => Target::Class(class),
            (None, Some(owner)) if node.has(Flags::STATIC) => {
                let method = self.typer.methods(owner, name).first().copied().map(Target::Method);
                self.typer
                    .field(owner, name)
                    .map(Target::Field)
                    .or(method)
                    .unwrap_or(Target::Unresolved)
            }
            (None, _) if node.has(Flags::STATIC) => Target::Unresolved,
            (None, _) if name.is_empty() => Target::Package,
            (None, _) => Target::Class(self.lookup.missing(&container, name)),
        };
        if let Target::Class(class) = target {
            self.typed(node, Type::raw(class));
        }
        self.bind(node, target);
    }

    /// The classes from which a name may be imported statically: by that name, or else on demand.
    pub(super) fn static_sources(&self, name: Option<Name>) -> impl Iterator<Item = ClassId> {
        self.static_imports
            .iter()
            .filter(move |import| import.name == name)
            .map(|import| import.class)
    }

    /// An identifier or field access where only a value can stand.
    pub(super) fn variable(&mut self, node: Node<'a>) -> Type {
        match self.meaning(node, false) {
            Meaning::Value(found) => found,
            Meaning::Prefix(_) => {
                self.give_up(node, false);
                Type::Unknown
            }
        }
    }

    /// The qualifier of a call or a method reference.
    pub(super) fn qualifier(&mut self, node: Node<'a>) -> Qualifier {
        match self.any_meaning(node) {
            Meaning::Value(found) => Qualifier::Value(found),
            Meaning::Prefix(Prefix::Type(found)) => Qualifier::Type(found),
            Meaning::Prefix(Prefix::Package(_)) => {
                self.give_up(node, true).map_or(Qualifier::Value(Type::Unknown), Qualifier::Type)
            }
        }
    }

    fn any_meaning(&mut self, node: Node<'a>) -> Meaning {
        match node.kind() {
            Kind::Identifier | Kind::FieldAccess => self.meaning(node, true),
            kind if kind.is_type() => Meaning::Prefix(Prefix::Type(self.written(node))),
            _ => Meaning::Value(self.expression(node)),
        }
    }

    fn meaning(&mut self, node: Node<'a>, may_be_type: bool) -> Meaning {
        let name = node.name();
        let prefix = match node.child(Role::Qualifier).map(|qualifier| self.any_meaning(qualifier))
        {
            None => match self.simple_variable(node) {
                Some(found) => return Meaning::Value(found),
                None => None,
            },
            Some(Meaning::Value(receiver)) => {
                return Meaning::Value(self.member_variable(node, &receiver).unwrap_or_default());
            }
            Some(Meaning::Prefix(Prefix::Type(owner))) => {
                match self.member_variable(node, &owner) {
                    Some(found) => return Meaning::Value(found),
                    None => Some(Prefix::Type(owner)),
                }
            }
            Some(Meaning::Prefix(package)) => Some(package),
        };
        let found = match &prefix {
            _ if !may_be_type => None,
            Some(prefix) => self
                .lookup
                .select(prefix, name, &self.file)
                .map(|class| (Type::raw(class), Target::Class(class))),
            None => self.simple_type(name),
        };
        match (found, prefix.unwrap_or(Prefix::Package(Name::EMPTY))) {
            (Some((found, target)), _) => {
                self.bind(node, target);
                Meaning::Prefix(Prefix::Type(self.typed(node, found)))
            }
            (None, Prefix::Package(package)) => {
                self.bind(node, Target::Package);
                Meaning::Prefix(Prefix::Package(join(package, name)))
            }
            (None, outer) if may_be_type && is_type_name(name) => {
                let missing = Type::raw(self.lookup.missing(&outer, name));
                Meaning::Prefix(Prefix::Type(self.typed(node, missing)))
            }
            (None, _) => Meaning::Value(Type::Unknown),
        }
    }

    /// Marks a dotted name that was taken for a package as unresolved. From the first part that is
    /// spelled like a class on, it keeps its written name as a type. Gives the type of the whole.
    fn give_up(&mut self, node: Node<'a>, may_be_type: bool) -> Option<Type> {
        let mut parts: Vec<_> =
            std::iter::successors(Some(node), |part| part.child(Role::Qualifier)).collect();
        parts.reverse();
        let is_type =
            |part: &Node<'_>| is_type_name(part.name()) && (may_be_type || part.id() != node.id());
        let packages = parts.iter().position(is_type).unwrap_or(0);
        let mut written =
            parts[..packages].iter().fold(Name::EMPTY, |prefix, part| join(prefix, part.name()));
        let types = parts[packages..].iter().take_while(|part| is_type(part)).count();
        for (position, &part) in parts[packages..].iter().enumerate() {
            self.bind(part, Target::Unresolved);
            if position < types {
                written = join(written, part.name());
                self.typed(part, Type::raw(self.program.missing(written)));
            }
        }
        (packages + types == parts.len()).then(|| self.type_of(node))
    }

    /// A local variable, a field of an enclosing class, or an imported one.
    fn simple_variable(&mut self, node: Node<'a>) -> Option<Type> {
        let name = node.name();
        let found = self.bindings().find_map(|binding| match *binding {
            Binding::Variable(declared, variable) if declared == name => {
                Some((Target::Local(variable), None))
            }
            Binding::Members(class) => {
                self.typer.field(class, name).map(|field| (Target::Field(field), Some(class)))
            }
            _ => None,
        });
        match found {
            Some((Target::Local(variable), _)) => {
                self.bind(node, Target::Local(variable));
                self.constants[node.id().index()] = self.constants[variable.index()];
                let found = self.typer.capture(self.found.types[variable.index()].clone());
                Some(self.typed(node, found))
            }
            Some((Target::Field(field), Some(class))) => {
                let site = self.program.ancestors(class).types.first()?;
                Some(self.field_value(node, field, site))
            }
            _ => {
                let sources = self.static_sources(Some(name)).chain(self.static_sources(None));
                let mut fields = sources.filter_map(|class| self.typer.field(class, name));
                let field = fields.find(|&field| {
                    let flags = self.program.class(field.class).field(field).flags;
                    flags.has(Flags::STATIC) && self.is_accessible(field.class, flags, None)
                });
                drop(fields);
                Some(self.field_value(node, field?, &Type::Unknown))
            }
        }
    }

    /// A field of a type. The node is marked unresolved if there is none.
    pub(super) fn member_variable(&mut self, node: Node<'a>, receiver: &Type) -> Option<Type> {
        self.bind(node, Target::Unresolved);
        let sites: TypeList = self.typer.sites(receiver);
        if node.name() == "length" && sites.first().is_some_and(|site| site.component().is_some()) {
            self.bind(node, Target::ArrayLength);
            return Some(self.typed(node, Type::INT));
        }
        let (field, site) = sites
            .iter()
            .find_map(|site| Some((self.typer.field(site.class()?, node.name())?, site)))?;
        Some(self.field_value(node, field, site))
    }

    fn field_value(&mut self, node: Node<'a>, field: FieldId, site: &Type) -> Type {
        self.bind(node, Target::Field(field));
        self.constants[node.id().index()] =
            self.program.class(field.class).field(field).kind == MemberKind::Constant;
        let declared = self.typer.field_type(field, site);
        let found = self.typer.capture(declared);
        self.typed(node, found)
    }

    /// Whether the current place may use a member of `owner` (JLS 6.6), through a `receiver` of
    /// some class if it is not the current instance.
    pub(super) fn is_accessible(
        &self,
        owner: ClassId,
        flags: Flags,
        receiver: Option<ClassId>,
    ) -> bool {
        let declaring = self.program.class(owner);
        if flags.has(Flags::PUBLIC) {
            true
        } else if flags.has(Flags::PRIVATE) {
            self.program.enclosing(owner).last() == self.enclosing_classes().last()
        } else {
            let is_through = |class| {
                flags.has(Flags::STATIC)
                    || receiver.is_none_or(|receiver| self.typer.is_subclass(receiver, class))
            };
            let mut heirs =
                self.enclosing_classes().filter(|&class| self.typer.is_subclass(class, owner));
            declaring.package == self.file.imports.package
                || (flags.has(Flags::PROTECTED) && heirs.any(is_through))
        }
    }
}

/// Whether a name is spelled as classes are, and neither as variables nor as constants.
fn is_type_name(name: Name) -> bool {
    name.as_str().starts_with(char::is_uppercase) && name.as_str().contains(char::is_lowercase)
}

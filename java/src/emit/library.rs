//! The rows about types and members that have no place in the sources.
//!
//! Every file that mentions one describes it, and linking keeps the first description. So a
//! description must hold nothing that is particular to the file.

use super::Emitter;
use super::modifiers::is_package_private;
use crate::name::Name;
use crate::record::{Cell, Link};
use crate::schema::{KindSet, NodeKind as K, Relation as R};
use crate::semantics::{
    ClassKind, Declaration, DeclarationIndex, DeclarationKind, Origin, TypeIndex, TypeInfo,
    TypeKind,
};
use crate::syntax::Flags;

/// The superclasses that nobody has to write.
const IMPLIED_SUPERCLASSES: [&str; 4] =
    ["java.lang.Object", "java.lang.Enum", "java.lang.Record", "java.lang.annotation.Annotation"];

fn library(kind: K) -> KindSet {
    let mut kinds = kind.lineage();
    kinds.add_if(true, K::Library);
    kinds
}

impl Emitter<'_> {
    pub(super) fn describe_unknown(&mut self, link: Link, name: Name) {
        let mut kinds = library(K::Type);
        kinds.add_if(true, K::Unresolved);
        self.kinds(link, kinds);
        self.name(R::HasName, link, name);
        self.name(R::HasQualifiedName, link, name);
    }

    pub(super) fn describe_type(&mut self, link: Link, index: TypeIndex) {
        let info = self.meaning.type_info(index);
        let declaration = info.declaration.map(|index| self.meaning.declaration(index));
        let mut kinds = library(match info.kind {
            TypeKind::Primitive if info.simple_name == "void" => K::VoidType,
            TypeKind::Primitive => K::PrimitiveType,
            TypeKind::Null => K::NullType,
            TypeKind::Array => K::ArrayType,
            TypeKind::Variable => K::TypeParameter,
            _ => declaration.map_or(K::Type, declared_kind),
        });
        kinds.add_if(info.kind == TypeKind::Unresolved, K::Unresolved);
        match (info.kind, declaration) {
            (TypeKind::Class, Some(class)) => self.describe_class(link, info, class, &mut kinds),
            (TypeKind::Array, _) => {
                let component = info.component.and_then(|component| self.type_link(component));
                self.edge(R::HasComponentType, link, component);
            }
            _ => {}
        }
        self.kinds(link, kinds);
        self.name(R::HasName, link, info.simple_name);
        if info.kind != TypeKind::Variable {
            self.name(R::HasQualifiedName, link, info.qualified_name);
        }
        if matches!(info.kind, TypeKind::Class | TypeKind::Unresolved) {
            self.name(R::InPackage, link, self.package_of(info));
        }
        self.all_supertypes(link, &info.supertypes);
    }

    fn describe_class(
        &mut self,
        link: Link,
        info: &TypeInfo,
        class: &Declaration,
        kinds: &mut KindSet,
    ) {
        let is_nested = class.owner.is_some();
        kinds.add_if(!is_nested, K::TopLevelType);
        kinds.add_if(is_nested, K::NestedType);
        kinds.add_if(
            is_nested && kinds.has(K::Class) && !class.flags.has(Flags::STATIC),
            K::InnerClass,
        );
        kinds.add_if(is_package_private(class.flags), K::PackagePrivate);
        self.modifiers(link, class.flags);
        self.membership(link, class);
        for (position, &supertype) in info.supertypes.iter().enumerate() {
            if !IMPLIED_SUPERCLASSES
                .contains(&self.meaning.type_info(supertype).qualified_name.as_str())
            {
                let supertype = self.type_link(supertype);
                self.edge(
                    if position == 0 || kinds.has(K::Interface) {
                        R::Extends
                    } else {
                        R::Implements
                    },
                    link,
                    supertype,
                );
            }
        }
    }

    /// The qualified name without the classes. An unresolved type's are known by their capitals.
    fn package_of(&self, info: &TypeInfo) -> Name {
        let owner = |info: &&TypeInfo| {
            Some(self.meaning.type_info(self.meaning.declaration(info.declaration?).owner?))
        };
        let outermost = std::iter::successors(Some(info), owner).last().unwrap_or(info);
        let qualifier = outermost
            .qualified_name
            .as_str()
            .rsplit_once('.')
            .map_or("", |(qualifier, _)| qualifier);
        let is_package =
            |part: &&str| info.kind == TypeKind::Class || !part.starts_with(char::is_uppercase);
        Name::new(&qualifier.split('.').take_while(is_package).collect::<Vec<_>>().join("."))
    }

    /// What the compiler supplies is left out, or a class's members would depend on their use.
    fn membership(&mut self, link: Link, member: &Declaration) {
        let owner = member
            .owner
            .filter(|_| member.origin != Origin::Implicit)
            .and_then(|owner| self.type_link(owner));
        owner.into_iter().for_each(|owner| self.attribute(R::HasMember, owner, link));
    }

    pub(super) fn describe_member(&mut self, link: Link, index: DeclarationIndex) {
        let member = self.meaning.declaration(index);
        let mut kinds = library(declared_kind(member));
        kinds.add_if(is_package_private(member.flags), K::PackagePrivate);
        kinds.add_if(member.flags.has(Flags::VARARGS), K::Varargs);
        self.kinds(link, kinds);
        self.attribute(R::HasName, link, Cell::from(member.name));
        self.member_name(
            link,
            member.owner.map_or(Name::EMPTY, |owner| self.meaning.type_info(owner).qualified_name),
            member.name,
        );
        self.modifiers(link, member.flags);
        self.membership(link, member);
        if let Some(declared) = member.declared_type.filter(|_| !kinds.has(K::Constructor)) {
            let erased = self.type_link(declared);
            self.edge(
                if kinds.has(K::Method) { R::HasReturnType } else { R::HasType },
                link,
                erased,
            );
            self.type_arguments(link, declared);
        }
        if kinds.has(K::Callable) {
            let names = member
                .parameters
                .iter()
                .map(|&parameter| self.meaning.type_info(parameter).simple_name.as_str());
            self.signature(link, member.name, &names.collect::<Vec<_>>());
            for (position, &parameter) in member.parameters.iter().enumerate() {
                let erased = self.type_link(parameter);
                self.positioned(R::ParameterTypeAt, link, position, erased);
            }
            for &thrown in &member.thrown {
                let thrown = self.type_link(thrown);
                self.edge(R::Throws, link, thrown);
            }
        }
    }
}

fn declared_kind(declaration: &Declaration) -> K {
    match declaration.kind {
        DeclarationKind::Class(ClassKind::Interface) => K::Interface,
        DeclarationKind::Class(ClassKind::Enum) => K::Enum,
        DeclarationKind::Class(ClassKind::Record) => K::Record,
        DeclarationKind::Class(ClassKind::Annotation) => K::AnnotationType,
        DeclarationKind::Class(_) => K::Class,
        DeclarationKind::Method => K::Method,
        DeclarationKind::Constructor => K::Constructor,
        DeclarationKind::Field => K::Field,
        DeclarationKind::EnumConstant => K::EnumConstant,
        DeclarationKind::Local => K::Variable,
    }
}

//! From what the walk found to a [`Resolution`], which names things without the class table.

use foldhash::HashMap;

use super::body::{Findings, Target};
use super::class::{ClassId, FieldId, Home, MethodId};
use super::declarations::{CONSTRUCTOR, MemberKind, Ordinal};
use super::program::FileId;
use super::resolution::{
    Declaration, DeclarationIndex, DeclarationKind, Origin, Resolution, TypeIndex, TypeInfo,
    TypeKind,
};
use super::types::{Type, Typer};
use crate::name::Name;
use crate::syntax::{Flags, NodeId, Tree};

pub(super) fn export(
    typer: &mut Typer<'_>,
    file: FileId,
    tree: &Tree,
    found: &Findings,
) -> Resolution {
    let mut exporter = Exporter {
        typer,
        file,
        tree,
        found,
        out: Resolution::default(),
        types: HashMap::default(),
        declarations: HashMap::default(),
        unfinished: Vec::new(),
    };
    exporter.out.node_types = found.types.iter().map(|of| exporter.node_type(of)).collect();
    exporter.out.targets = (0..)
        .map(NodeId)
        .zip(&found.targets)
        .map(|(node, &target)| exporter.target(node, target))
        .collect();
    for &(node, class) in &found.classes {
        for supertype in &exporter.typer.program.header(class).supertypes {
            let supertype = exporter.node_type(supertype);
            exporter.out.supertypes.extend(supertype.map(|supertype| (node, supertype)));
        }
    }
    for &(node, method) in &found.overrides {
        let overridden = exporter.declaration(Target::Method(method));
        exporter.out.overrides.extend(overridden.map(|overridden| (node, overridden)));
    }
    while let Some((index, of)) = exporter.unfinished.pop() {
        exporter.finish_type(index, &of);
    }
    exporter.out
}

struct Exporter<'e, 'p> {
    typer: &'e mut Typer<'p>,
    file: FileId,
    tree: &'e Tree,
    found: &'e Findings,
    out: Resolution,
    types: HashMap<Type, TypeIndex>,
    declarations: HashMap<Target, DeclarationIndex>,
    /// The types that still lack their supertypes and declaration. A hierarchy can be too deep to
    /// follow by recursion.
    unfinished: Vec<(TypeIndex, Type)>,
}

impl Exporter<'_, '_> {
    fn node_type(&mut self, of: &Type) -> Option<TypeIndex> {
        if *of == Type::Unknown {
            return None;
        }
        if let Some(&known) = self.types.get(of) {
            return Some(known);
        }
        let solved = self.typer.solve(of);
        let projected = self.typer.project(&solved);
        let plain = self.plain(&projected);
        let index = (plain != Type::Unknown).then(|| self.intern(&plain))?;
        self.types.insert(of.clone(), index);
        Some(index)
    }

    /// The type as a programmer would write it: with no intersection or anonymous class, and raw
    /// where none of its arguments is known.
    fn plain(&mut self, of: &Type) -> Type {
        match of {
            Type::Intersection(parts) => {
                parts.first().map_or(Type::Unknown, |first| self.plain(first))
            }
            Type::Inferred(_) => Type::Unknown,
            Type::Class(class, _) if self.typer.program.class(*class).is_anonymous() => {
                let supertype = self.typer.program.header(*class).supertypes.last();
                supertype.map_or(Type::Unknown, |supertype| self.plain(supertype))
            }
            _ => {
                match of.map_parts(|part| self.plain(part)) {
                    Type::Class(class, arguments)
                        if arguments.iter().all(|argument| *argument == Type::Unknown) =>
                    {
                        Type::raw(class)
                    }
                    other if other.parts() == [Type::Unknown] => {
                        if other.is_wildcard() {
                            Type::Any
                        } else {
                            Type::Unknown
                        }
                    }
                    other => other.map_parts(|part| {
                        if *part == Type::Unknown { Type::Any } else { part.clone() }
                    }),
                }
            }
        }
    }

    fn intern(&mut self, of: &Type) -> TypeIndex {
        if let Some(&known) = self.types.get(of) {
            return known;
        }
        let info = self.describe(of);
        let index = TypeIndex(self.out.types.len() as u32);
        self.out.types.push(info);
        self.types.insert(of.clone(), index);
        self.unfinished.push((index, of.clone()));
        index
    }

    fn describe(&mut self, of: &Type) -> TypeInfo {
        let word = |kind, word: &str| named(kind, Name::new(word), Name::new(word));
        match of {
            Type::Primitive(primitive) => word(TypeKind::Primitive, primitive.keyword()),
            Type::Null => word(TypeKind::Null, "null"),
            Type::Variable(variable) => word(
                TypeKind::Variable,
                self.typer
                    .program
                    .type_parameter(*variable)
                    .map_or("?", |parameter| parameter.name.as_str()),
            ),
            Type::Class(class, arguments) => self.describe_class(*class, arguments),
            Type::Array(component) => {
                let component = self.intern(component);
                let TypeInfo { simple_name, qualified_name, text, .. } = self.info(component);
                let [simple_name, qualified_name] =
                    [simple_name, qualified_name].map(|name| Name::new(&format!("{name}[]")));
                TypeInfo {
                    text: format!("{text}[]"),
                    component: Some(component),
                    ..named(TypeKind::Array, simple_name, qualified_name)
                }
            }
            Type::Extends(bound) | Type::Super(bound) => {
                let keyword = if let Type::Super(_) = of { "super" } else { "extends" };
                let bound = self.intern(bound);
                TypeInfo {
                    text: format!("? {keyword} {}", self.info(bound).text),
                    component: Some(bound),
                    ..word(TypeKind::Wildcard, "?")
                }
            }
            _ => word(TypeKind::Wildcard, "?"),
        }
    }

    fn describe_class(&mut self, class: ClassId, arguments: &[Type]) -> TypeInfo {
        let class = self.typer.class(class);
        let (kind, inherited) = if class.is_missing() {
            (TypeKind::Unresolved, 0)
        } else {
            (TypeKind::Class, arguments.len().saturating_sub(class.parameter_names.len()))
        };
        let mut info = named(kind, class.name(), class.qualified_name);
        info.arguments =
            arguments[inherited..].iter().map(|argument| self.intern(argument)).collect();
        if !info.arguments.is_empty() {
            let texts: Vec<_> = (info.arguments.iter())
                .map(|&argument| self.info(argument).text.as_str())
                .collect();
            info.text = format!("{}<{}>", info.text, texts.join(","));
        }
        info
    }

    fn info(&self, index: TypeIndex) -> &TypeInfo {
        &self.out.types[index.0 as usize]
    }

    fn finish_type(&mut self, index: TypeIndex, of: &Type) {
        let program = self.typer.program;
        let supertypes = match of {
            Type::Class(class, _) => &program.header(*class).supertypes,
            Type::Variable(variable) => program.bounds(*variable),
            _ => return,
        };
        let supertypes = supertypes
            .iter()
            .filter_map(|supertype| self.node_type(&program.erasure(supertype)))
            .collect();
        let parameter = || self.found.type_parameters.get(of).copied().map(Target::Local);
        let declaration = of
            .class()
            .map(Target::Class)
            .or_else(parameter)
            .and_then(|target| self.declaration(target));
        let info = &mut self.out.types[index.0 as usize];
        (info.supertypes, info.declaration) = (supertypes, declaration);
    }

    fn target(&mut self, node: NodeId, target: Target) -> Option<DeclarationIndex> {
        let declaration = self.declaration(target);
        match target {
            Target::Package => self.out.packages.push(node),
            Target::Unresolved | Target::Class(_) if declaration.is_none() => {
                self.out.unresolved.push(node)
            }
            _ => {}
        }
        declaration
    }

    fn declaration(&mut self, target: Target) -> Option<DeclarationIndex> {
        if matches!(target, Target::None | Target::Unresolved | Target::Package) {
            return None;
        }
        if let Some(&known) = self.declarations.get(&target) {
            return Some(known);
        }
        let declaration = match target {
            Target::Class(class) if !self.typer.class(class).is_missing() => self.class(class),
            Target::Method(method) => self.method(method),
            Target::Field(field) => self.field(field),
            Target::Local(node) => bare(
                DeclarationKind::Local,
                Origin::Here(node),
                self.tree.node(node).name(),
                Flags::NONE,
            ),
            Target::ArrayLength => Declaration {
                signature: "length".to_owned(),
                declared_type: self.node_type(&Type::INT),
                ..bare(
                    DeclarationKind::Field,
                    Origin::Implicit,
                    Name::new("length"),
                    Flags::PUBLIC | Flags::FINAL,
                )
            },
            _ => return None,
        };
        let index = DeclarationIndex(self.out.declarations.len() as u32);
        self.out.declarations.push(declaration);
        self.declarations.insert(target, index);
        Some(index)
    }

    fn class(&mut self, id: ClassId) -> Declaration {
        let class = self.typer.class(id);
        Declaration {
            owner: class
                .outer
                .filter(|_| class.is_member)
                .and_then(|outer| self.node_type(&Type::raw(outer))),
            signature: class.qualified_name.as_str().to_owned(),
            declared_type: self.node_type(&Type::raw(id)),
            ..bare(
                DeclarationKind::Class(class.declared.kind),
                self.origin(id, class.declared.ordinal),
                class.name(),
                class.declared.flags,
            )
        }
    }

    fn field(&mut self, id: FieldId) -> Declaration {
        let class = self.typer.class(id.class);
        let field = class.field(id);
        let kind = if field.kind == MemberKind::EnumConstant {
            DeclarationKind::EnumConstant
        } else {
            DeclarationKind::Field
        };
        Declaration {
            owner: self.node_type(&Type::raw(id.class)),
            signature: [class.qualified_name.as_str(), field.name.as_str()].join("."),
            declared_type: self.node_type(self.typer.program.field_type(id)),
            ..bare(kind, self.origin(id.class, field.ordinal), field.name, field.flags)
        }
    }

    fn method(&mut self, id: MethodId) -> Declaration {
        let program = self.typer.program;
        let class = self.typer.class(id.class);
        let (method, signature) = (class.method(id), program.signature(id));
        let (kind, name) = if method.name == CONSTRUCTOR {
            (DeclarationKind::Constructor, class.name())
        } else {
            (DeclarationKind::Method, method.name)
        };
        let mut parameter =
            |declared: &Type| self.node_type(declared).unwrap_or_else(|| self.intern(&Type::Any));
        let parameters = signature.parameters.iter().map(&mut parameter).collect();
        let erased: Vec<_> = signature
            .parameters
            .iter()
            .map(|declared| parameter(&program.erasure(declared)))
            .collect();
        let erased: Vec<_> =
            erased.into_iter().map(|erased| self.info(erased).qualified_name.as_str()).collect();
        Declaration {
            signature: format!("{}.{name}({})", class.qualified_name, erased.join(",")),
            owner: self.node_type(&Type::raw(id.class)),
            declared_type: self
                .node_type(&signature.result)
                .filter(|_| kind == DeclarationKind::Method),
            parameters,
            thrown: signature.thrown.iter().filter_map(|thrown| self.node_type(thrown)).collect(),
            ..bare(kind, self.origin(id.class, method.ordinal), name, method.flags)
        }
    }

    fn origin(&self, class: ClassId, ordinal: Option<Ordinal>) -> Origin {
        let here = |nodes: &[NodeId], ordinal: Ordinal| {
            nodes.get(ordinal.0 as usize).copied().map_or(Origin::Implicit, Origin::Here)
        };
        match (&self.typer.program.class(class).home, ordinal) {
            (Home::Local(scope), Some(ordinal)) => here(&scope.nodes, ordinal),
            (Home::Source(scope), _) => match (scope.file, ordinal) {
                (None, _) => Origin::Library,
                (Some(file), Some(ordinal)) if file == self.file => {
                    here(&self.found.declared, ordinal)
                }
                (Some(file), Some(ordinal)) => Origin::Source(file, ordinal),
                (Some(_), None) => Origin::Implicit,
            },
            (Home::Local(_), None) => Origin::Implicit,
            (Home::Library(_) | Home::Missing, _) => Origin::Library,
        }
    }
}

fn named(kind: TypeKind, simple_name: Name, qualified_name: Name) -> TypeInfo {
    TypeInfo {
        kind,
        simple_name,
        qualified_name,
        text: qualified_name.as_str().to_owned(),
        arguments: Vec::new(),
        component: None,
        supertypes: Vec::new(),
        declaration: None,
    }
}

fn bare(kind: DeclarationKind, origin: Origin, name: Name, flags: Flags) -> Declaration {
    Declaration {
        kind,
        origin,
        name,
        owner: None,
        signature: String::new(),
        declared_type: None,
        parameters: Vec::new(),
        thrown: Vec::new(),
        flags,
    }
}

//! Signatures to types: one reader for the declarations of class files and of sources.

use std::sync::Arc;

use smallvec::SmallVec;

use super::class::{ClassId, Header, MethodId, Signature, TypeParameter};
use super::cursor::Cursor;
use super::imports::join;
use super::lookup::{Lookup, Prefix};
use super::spelling::ABSENT;
use super::types::{Primitive, Substitution, Type, TypeList, Types};
use crate::name::Name;

/// How deeply the types in a signature may nest.
const MAX_DEPTH: usize = 64;

/// How much of a type is resolved. The lesser levels break the cycles between declarations.
#[derive(Clone, Copy, PartialEq)]
enum Detail {
    Erased,
    /// With written arguments, but not those of enclosing instances that are inherited.
    Written,
    Full,
}

/// Resolves the signatures of one class.
pub(super) struct Linker<'l, 'p> {
    lookup: &'l mut Lookup<'p>,
    class: ClassId,
    in_header: bool,
    detail: Detail,
    method_parameters: Vec<(Name, Type)>,
    depth: usize,
}

impl<'l, 'p> Linker<'l, 'p> {
    pub(super) fn new(lookup: &'l mut Lookup<'p>, class: ClassId) -> Self {
        Self {
            lookup,
            class,
            in_header: false,
            detail: Detail::Full,
            method_parameters: Vec::new(),
            depth: 0,
        }
    }

    pub(super) fn superclasses(mut self) -> SmallVec<[ClassId; 4]> {
        self.detail = Detail::Erased;
        self.header().supertypes.iter().filter_map(Type::class).collect()
    }

    pub(super) fn header(mut self) -> Header {
        self.in_header = true;
        let mut cursor = Cursor(&self.lookup.program.class(self.class).declared.signature);
        let mut header = Header::default();
        let parameters = cursor.type_parameters().unwrap_or_default();
        if self.detail == Detail::Full {
            header.type_parameters = self.bounds(parameters);
        }
        while let Some(supertype) = self.read(&mut cursor) {
            if supertype.class().is_some_and(|class| class != self.class) {
                header.supertypes.push(supertype);
            }
        }
        header
    }

    pub(super) fn field(mut self, signature: &str) -> Type {
        self.read(&mut Cursor(signature)).unwrap_or_default()
    }

    pub(super) fn method(mut self, method: MethodId, signature: &str) -> Signature {
        let mut cursor = Cursor(signature);
        let parameters = cursor.type_parameters().unwrap_or_default();
        let variables = parameters
            .iter()
            .enumerate()
            .map(|(index, (name, _))| (*name, Type::Variable(method.variable(index))));
        self.method_parameters = variables.collect();
        let mut signature =
            Signature { type_parameters: self.bounds(parameters), ..Signature::default() };
        cursor.eat('(');
        while !cursor.eat(')') {
            let Some(parameter) = self.read(&mut cursor) else {
                return signature;
            };
            signature.parameters.push(parameter);
        }
        signature.result = self.read(&mut cursor).unwrap_or_default();
        while cursor.eat('^') {
            signature.thrown.extend(self.read(&mut cursor));
        }
        signature
    }

    fn bounds(&mut self, parameters: Vec<(Name, SmallVec<[Cursor<'_>; 1]>)>) -> Vec<TypeParameter> {
        let link = |(name, bounds): (Name, SmallVec<[Cursor<'_>; 1]>)| {
            let bounds =
                bounds.into_iter().map(|mut bound| self.read(&mut bound).unwrap_or_default());
            TypeParameter { name, bounds: bounds.collect() }
        };
        parameters.into_iter().map(link).collect()
    }

    fn read(&mut self, cursor: &mut Cursor<'_>) -> Option<Type> {
        if self.depth == MAX_DEPTH {
            return cursor.skip_type().map(|()| Type::Unknown);
        }
        self.depth += 1;
        let read = self.read_within_depth(cursor);
        self.depth -= 1;
        read.map(Type::limited)
    }

    fn read_within_depth(&mut self, cursor: &mut Cursor<'_>) -> Option<Type> {
        Some(match cursor.next()? {
            b'[' => Type::array(self.read(cursor)?),
            b'*' => Type::Any,
            b'+' => Type::Extends(Arc::new(self.read(cursor)?)),
            b'-' => Type::Super(Arc::new(self.read(cursor)?)),
            b'L' => self.class_type(cursor)?,
            b'T' => {
                let name = Name::new(cursor.identifier()?);
                cursor.next()?;
                self.variable(name).unwrap_or_default()
            }
            ABSENT => Type::Unknown,
            letter => Type::Primitive(Primitive::from_letter(letter)?),
        })
    }

    fn method_variable(&self, name: Name) -> Option<Type> {
        self.method_parameters
            .iter()
            .find(|(parameter, _)| *parameter == name)
            .map(|(_, variable)| variable.clone())
    }

    fn variable(&mut self, name: Name) -> Option<Type> {
        let mut classes = self.lookup.program.enclosing(self.class);
        self.method_variable(name)
            .or_else(|| classes.find_map(|class| self.lookup.in_class_alone(class, name, true)))
    }

    fn class_type(&mut self, cursor: &mut Cursor<'_>) -> Option<Type> {
        let program = self.lookup.program;
        let mut prefix = None;
        loop {
            let identifier = cursor.identifier()?;
            let arguments = self.arguments(cursor)?;
            let is_last = cursor.next()? == b';';
            let meaning = match self.segment(prefix.as_ref(), identifier, is_last) {
                Prefix::Type(Type::Class(class, _)) if self.detail != Detail::Erased => {
                    let outer = match &prefix {
                        Some(Prefix::Type(outer)) => {
                            self.lookup.outer_arguments(class, outer, self.detail == Detail::Full)
                        }
                        None if !identifier.contains('/') => self.lookup.implied_outer_arguments(
                            class,
                            self.class,
                            self.detail == Detail::Full,
                        ),
                        _ => Types::default(),
                    };
                    Prefix::Type(program.parameterize(class, &outer, arguments))
                }
                meaning => meaning,
            };
            match meaning {
                Prefix::Type(found) if is_last => return Some(found),
                _ => prefix = Some(meaning),
            }
        }
    }

    fn arguments(&mut self, cursor: &mut Cursor<'_>) -> Option<TypeList> {
        let mut arguments = TypeList::new();
        if self.detail == Detail::Erased {
            cursor.skip_brackets()?;
        } else if cursor.eat('<') {
            while !cursor.eat('>') {
                arguments.push(self.read(cursor)?);
            }
        }
        Some(arguments)
    }

    /// What one more identifier makes of a dotted name. The last one always makes it a type.
    fn segment(&mut self, prefix: Option<&Prefix>, identifier: &str, is_last: bool) -> Prefix {
        let program = self.lookup.program;
        let file = program.class(self.class).file_scope();
        if prefix.is_none() && (file.is_none() || identifier.contains('/')) {
            return Prefix::Type(Type::raw(
                program.by_binary_name(identifier, file.and_then(|file| file.file)),
            ));
        }
        let name = Name::new(identifier);
        let found = match (prefix, file) {
            (None, _) => self
                .method_variable(name)
                .or_else(|| self.lookup.in_class(self.class, name, self.in_header)),
            (Some(prefix), Some(file)) => self.lookup.select(prefix, name, file).map(Type::raw),
            (Some(Prefix::Type(Type::Class(outer, _))), None) => {
                program.member_class(*outer, name).map(Type::raw)
            }
            (Some(_), None) => None,
        };
        match (found, prefix.unwrap_or(&Prefix::Package(Name::EMPTY))) {
            (Some(found), _) => Prefix::Type(found),
            (None, Prefix::Package(package)) if !is_last => Prefix::Package(join(*package, name)),
            (None, prefix) => Prefix::Type(Type::raw(self.lookup.missing(prefix, name))),
        }
    }
}

/// An inner class of a generic class takes that one's arguments too, written or not.
impl Lookup<'_> {
    /// The arguments that `inner` takes from the type that qualifies it. Superclasses of the
    /// qualifier are tried only with `inherited`.
    pub(super) fn outer_arguments(
        &mut self,
        inner: ClassId,
        qualifier: &Type,
        inherited: bool,
    ) -> Types {
        let program = self.program;
        let Some(outer) = self.generic_outer(inner) else {
            return Types::default();
        };
        let mut current = qualifier.clone();
        for _ in 0..MAX_DEPTH {
            match current {
                Type::Class(class, arguments) if class == outer => return arguments,
                Type::Class(class, arguments)
                    if inherited && arguments.len() == program.parameters(class).len() =>
                {
                    self.search(class);
                    let superclass = self.written_superclass(class);
                    current = Substitution::new(program.parameters(class), &arguments)
                        .apply(&superclass)
                        .limited();
                }
                _ => break,
            }
        }
        Types::default()
    }

    /// The arguments that `inner` takes from the instances around the class `within`.
    pub(super) fn implied_outer_arguments(
        &mut self,
        inner: ClassId,
        within: ClassId,
        inherited: bool,
    ) -> Types {
        let program = self.program;
        let around = self.generic_outer(inner).into_iter().flat_map(|_| program.enclosing(within));
        let mut found =
            around.map(|class| self.outer_arguments(inner, &program.this_type(class), inherited));
        found.find(|arguments| !arguments.is_empty()).unwrap_or_default()
    }

    fn generic_outer(&mut self, inner: ClassId) -> Option<ClassId> {
        self.program
            .class(inner)
            .instance_outer()
            .filter(|&outer| !self.program.parameters(outer).is_empty())
    }

    fn written_superclass(&mut self, class: ClassId) -> Type {
        let declared = self.program.class(class);
        // An anonymous class has its header from the start, and no signature to say it.
        let supertypes = match declared.cells.header.get().filter(|_| declared.is_anonymous()) {
            Some(header) => header.supertypes.clone(),
            None => {
                Linker { detail: Detail::Written, ..Linker::new(self, class) }.header().supertypes
            }
        };
        supertypes.into_iter().next().unwrap_or_default()
    }
}

//! The state in which one file's types live: its captures, its inference variables, and the
//! record of the classes that it read.

use std::cell::RefCell;
use std::rc::Rc;

use foldhash::HashMap;

use super::inference::{InferenceVariable, Undo};
use super::{CaptureId, Primitive, Substitution, Type, TypeList, Types};
use crate::name::Name;
use crate::semantics::class::{Ancestors, Class, ClassId, MethodId};
use crate::semantics::hierarchy::MAX_BOUND_CHAIN;
use crate::semantics::program::{FileId, Program};

/// The classes that the language itself refers to.
#[derive(Clone, Copy)]
pub(in crate::semantics) enum Known {
    Object,
    String,
    Class,
    Iterable,
    Cloneable,
    Serializable,
    Box(Primitive),
}

/// The type that a wildcard stands for in one value (JLS 5.1.10).
pub(super) struct Capture {
    pub(super) wildcard: Type,
    /// The captured type of which it is an argument, and its position there.
    pub(super) within: Type,
    pub(super) position: usize,
}

pub(in crate::semantics) struct Typer<'p> {
    pub(in crate::semantics) program: &'p Program<'p>,
    file: FileId,
    known: [Option<ClassId>; 16],
    /// A bit for each class whose declaration was read.
    read: RefCell<Vec<u64>>,
    pub(super) captures: Vec<Capture>,
    pub(super) variables: Vec<InferenceVariable>,
    pub(super) trail: Vec<Undo>,
    pub(super) methods: HashMap<(ClassId, Name), Rc<[MethodId]>>,
    /// How deep the current comparison of types is, and how many more steps it may take.
    pub(super) depth: usize,
    pub(super) fuel: usize,
    /// Set when a comparison held only because something is not known.
    pub(in crate::semantics) doubtful: bool,
    /// Set when a raw type passed for a parameterized one.
    pub(in crate::semantics) unchecked: bool,
}

impl<'p> Typer<'p> {
    pub(in crate::semantics) fn new(program: &'p Program<'p>, file: FileId) -> Self {
        Self {
            program,
            file,
            known: [None; 16],
            read: RefCell::default(),
            captures: Vec::new(),
            variables: Vec::new(),
            trail: Vec::new(),
            methods: HashMap::default(),
            depth: 0,
            fuel: 0,
            doubtful: false,
            unchecked: false,
        }
    }

    /// A class, noted as one that the file depends on, together with its supertypes.
    pub(in crate::semantics) fn class(&self, class: ClassId) -> &'p Class {
        let (mut read, word) = (self.read.borrow_mut(), class.0 as usize / 64);
        if word >= read.len() {
            read.resize(word + 1, 0);
        }
        read[word] |= 1 << (class.0 % 64);
        self.program.class(class)
    }

    pub(in crate::semantics) fn ancestors(&self, class: ClassId) -> &'p Ancestors {
        self.class(class);
        self.program.ancestors(class)
    }

    pub(in crate::semantics) fn is_subclass(&self, class: ClassId, of: ClassId) -> bool {
        class == of
            || self.ancestors(class).types.iter().any(|ancestor| ancestor.class() == Some(of))
    }

    /// The short keys of the classes that were read and of their supertypes.
    pub(in crate::semantics) fn read_keys(&self) -> impl Iterator<Item = u32> {
        let words = (0..).zip(self.read.take()).filter(|(_, word)| *word != 0);
        let classes = words.flat_map(|(at, word)| {
            (0..64).filter(move |bit| word >> bit & 1 == 1).map(move |bit| ClassId(at * 64 + bit))
        });
        let ancestors = classes.flat_map(|class| &self.program.ancestors(class).types);
        ancestors.filter_map(Type::class).map(|class| self.program.class(class).key.short())
    }

    pub(in crate::semantics) fn known_class(&mut self, known: Known) -> ClassId {
        let (slot, package, name) = match known {
            Known::Object => (0, "java/lang", "Object"),
            Known::String => (1, "java/lang", "String"),
            Known::Class => (2, "java/lang", "Class"),
            Known::Iterable => (3, "java/lang", "Iterable"),
            Known::Cloneable => (4, "java/lang", "Cloneable"),
            Known::Serializable => (5, "java/io", "Serializable"),
            Known::Box(primitive) => (6 + primitive as usize, "java/lang", primitive.box_name()),
        };
        self.known[slot].unwrap_or_else(|| {
            let class = self.program.by_binary_name(&format!("{package}/{name}"), Some(self.file));
            self.class(class);
            *self.known[slot].insert(class)
        })
    }

    pub(in crate::semantics) fn known(&mut self, known: Known) -> Type {
        Type::raw(self.known_class(known))
    }

    /// `Class<argument>`.
    pub(in crate::semantics) fn class_of(&mut self, argument: Type) -> Type {
        Type::Class(self.known_class(Known::Class), Types::from_iter([argument]))
    }

    /// Replaces each wildcard argument with a fresh type that it stands for.
    pub(in crate::semantics) fn capture(&mut self, of: Type) -> Type {
        let Type::Class(class, arguments) = &of else {
            // A member of a type with wildcards has this type only if that was not captured.
            return if of.is_wildcard() { self.wildcard_bound(&of) } else { of };
        };
        if !arguments.iter().any(Type::is_wildcard) {
            return of;
        }
        let mut fresh = (self.captures.len() as u32..).map(|id| Type::Captured(CaptureId(id)));
        let replace = |argument: &Type| {
            argument
                .is_wildcard()
                .then(|| fresh.next())
                .flatten()
                .unwrap_or_else(|| argument.clone())
        };
        let captured = Type::Class(*class, arguments.iter().map(replace).collect());
        for (position, wildcard) in
            arguments.iter().enumerate().filter(|(_, argument)| argument.is_wildcard())
        {
            self.captures.push(Capture {
                wildcard: wildcard.clone(),
                within: captured.clone(),
                position,
            });
        }
        captured
    }

    /// The upper bound that a wildcard is written with.
    pub(super) fn wildcard_bound(&mut self, wildcard: &Type) -> Type {
        if let Type::Extends(bound) = wildcard {
            (**bound).clone()
        } else {
            self.known(Known::Object)
        }
    }

    pub(in crate::semantics) fn captured_wildcard(&self, capture: CaptureId) -> &Type {
        &self.captures[capture.0 as usize].wildcard
    }

    /// The direct upper bounds of a variable, capture, wildcard or intersection.
    pub(in crate::semantics) fn upper_bounds(&mut self, of: &Type) -> TypeList {
        match of {
            Type::Variable(variable) => {
                self.class(variable.class);
                self.program.bounds(*variable).into()
            }
            Type::Intersection(parts) => parts[..].into(),
            Type::Captured(capture) => self.capture_bounds(*capture),
            _ if of.is_wildcard() => TypeList::from_iter([self.wildcard_bound(of)]),
            _ => TypeList::new(),
        }
    }

    fn capture_bounds(&mut self, capture: CaptureId) -> TypeList {
        let Capture { wildcard, within, position } = &self.captures[capture.0 as usize];
        let mut bounds = TypeList::new();
        if let Type::Extends(bound) = wildcard {
            bounds.push(self.instantiated(bound));
        }
        let parameters = within.class().map_or(&[][..], |class| {
            self.class(class);
            self.program.parameters(class)
        });
        for bound in
            parameters.get(*position).map_or(&[][..], |&parameter| self.program.bounds(parameter))
        {
            let is_implied = |class| {
                self.class(class).is_object()
                    || bounds
                        .first()
                        .and_then(Type::class)
                        .is_some_and(|first| self.is_subclass(first, class))
            };
            if !bound.class().is_some_and(is_implied) {
                bounds
                    .push(Substitution::new(parameters, within.arguments()).apply(bound).limited());
            }
        }
        if bounds.is_empty() {
            bounds.push(self.known(Known::Object));
        }
        bounds
    }

    /// The class and array types that bound a type, or the type itself if nothing does.
    pub(in crate::semantics) fn sites(&mut self, of: &Type) -> TypeList {
        let mut sites = TypeList::from_iter([self.shallow(of)]);
        let mut next = 0;
        for _ in 0..MAX_BOUND_CHAIN {
            let Some(site) = sites.get(next) else { break };
            let bounds = self.upper_bounds(site);
            if bounds.is_empty() {
                next += 1;
            } else {
                sites.remove(next);
                sites.insert_many(next, bounds.iter().map(|bound| self.shallow(bound)));
            }
        }
        sites.truncate(next);
        sites
    }

    /// The first of [`Self::sites`].
    pub(in crate::semantics) fn site(&mut self, of: &Type) -> Type {
        self.sites(of).into_iter().next().unwrap_or_default()
    }

    pub(in crate::semantics) fn erasure(&mut self, of: &Type) -> Type {
        let (mut element, mut dimensions) = (self.site(of), 0);
        while let Some(component) = element.component().filter(|_| dimensions < super::MAX_SIZE) {
            (element, dimensions) = (self.site(component), dimensions + 1);
        }
        let element = element.class().map_or(element, Type::raw);
        (0..dimensions).fold(element, |component, _| Type::array(component))
    }

    /// The type with no captures in it that `var` gives a variable (JLS 4.10.5).
    pub(in crate::semantics) fn project(&mut self, of: &Type) -> Type {
        self.project_within(of, &mut { super::MAX_SIZE })
    }

    fn project_within(&mut self, of: &Type, fuel: &mut usize) -> Type {
        let Some(left) = fuel.checked_sub(1) else {
            return Type::Unknown;
        };
        *fuel = left;
        match self.shallow(of) {
            Type::Captured(capture) => {
                let bound = self.capture_bounds(capture).swap_remove(0);
                self.project_within(&bound, fuel)
            }
            class @ Type::Class(..) => class.map_parts(|argument| match self.shallow(argument) {
                Type::Captured(capture) => {
                    let wildcard = self.captured_wildcard(capture).clone();
                    self.project_within(&wildcard, fuel)
                }
                argument => self.project_within(&argument, fuel),
            }),
            other => other.map_parts(|part| self.project_within(part, fuel)),
        }
    }
}

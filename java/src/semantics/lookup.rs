//! What a type name means in a class or a file (JLS 6.5.5). Local scopes belong to [`super::body`].

use std::mem;

use foldhash::HashSet;
use smallvec::{SmallVec, smallvec};

use super::class::{Class, ClassId, FileScope, Home, Superclasses};
use super::dependencies::{Key, short};
use super::hierarchy::MAX_ANCESTORS;
use super::imports::join;
use super::program::Program;
use super::signature::Linker;
use super::types::{Type, TypeVariable};
use crate::name::Name;
use crate::syntax::Flags;

/// How many classes' supertypes may be needed, one within the other, to resolve a name.
const MAX_HEIGHT: usize = 24;

/// How often the search for one class's supertypes may run into a cycle before it gives up.
const MAX_CUTS: usize = 256;

/// Looks names up, and can keep a record of what it looked at.
pub(super) struct Lookup<'p> {
    pub(super) program: &'p Program<'p>,
    pub(super) record: Option<Record>,
    /// The classes whose supertypes are being resolved.
    linking: Vec<ClassId>,
    height: usize,
    cuts: usize,
}

/// See [`super::Dependencies`].
#[derive(Default)]
pub(super) struct Record {
    pub(super) sought: HashSet<u32>,
    pub(super) searched: HashSet<u32>,
}

/// What a prefix of a dotted name means.
#[derive(Clone, Debug)]
pub(super) enum Prefix {
    Package(Name),
    Type(Type),
}

impl<'p> Lookup<'p> {
    pub(super) fn new(program: &'p Program<'p>) -> Self {
        Self { program, record: None, linking: Vec::new(), height: 0, cuts: 0 }
    }

    /// What goes into a class's supertypes is on the record of that class's own file.
    fn record(&mut self) -> Option<&mut Record> {
        self.record.as_mut().filter(|_| self.linking.is_empty())
    }

    pub(super) fn top_level(
        &mut self,
        package: Name,
        name: Name,
        from: &FileScope,
    ) -> Option<ClassId> {
        if let Some(record) = self.record() {
            record.sought.insert(short(name));
        }
        self.program.top_level(package, name, from.file)
    }

    /// A simple name in the body of a class or, with `in_header`, before its opening brace.
    pub(super) fn in_class(
        &mut self,
        class: ClassId,
        name: Name,
        mut in_header: bool,
    ) -> Option<Type> {
        let program = self.program;
        for id in program.enclosing(class) {
            let class = program.class(id);
            if let Some(found) = self.in_class_alone(id, name, mem::take(&mut in_header)) {
                return Some(found);
            }
            if let (Home::Local(scope), false) = (&class.home, class.is_member) {
                let itself = (class.name() == name).then(|| Type::raw(id));
                let local = scope.types.iter().find(|(local, _)| *local == name);
                if let Some(found) = itself.or_else(|| local.map(|(_, found)| found.clone())) {
                    return Some(found);
                }
            }
        }
        self.in_file(program.class(class).file_scope()?, name).map(Type::raw)
    }

    /// A type parameter or a member class.
    pub(super) fn in_class_alone(
        &mut self,
        class: ClassId,
        name: Name,
        in_header: bool,
    ) -> Option<Type> {
        match self
            .program
            .class(class)
            .parameter_names
            .iter()
            .position(|&parameter| parameter == name)
        {
            Some(index) => {
                Some(Type::Variable(TypeVariable { class, method: None, index: index as u32 }))
            }
            None if in_header => None,
            None => self.member_class(class, name).map(Type::raw),
        }
    }

    /// A simple name outside every class. An imported class that is missing still has its name.
    pub(super) fn in_file(&mut self, file: &FileScope, name: Name) -> Option<ClassId> {
        let imports = &file.imports;
        for import in imports.single.iter().filter(|import| import.name == name) {
            let container = self.container(import.container, file);
            match self.select(&container, name, file) {
                Some(class) => return Some(class),
                None if !import.is_static => {
                    return Some(self.program.missing(join(import.container, name)));
                }
                None => {}
            }
        }
        if let Some(class) = self.top_level(imports.package, name, file) {
            return Some(class);
        }
        for import in &imports.on_demand {
            let container = self.container(import.container, file);
            let Some(id) = self.select(&container, name, file) else {
                continue;
            };
            // Only a static import brings in the classes that its container inherits.
            let class = self.program.class(id);
            let is_brought_in = match &container {
                Prefix::Type(_) if import.is_static => class.has(Flags::STATIC),
                Prefix::Type(container) => class.outer == container.class(),
                Prefix::Package(_) => true,
            };
            if self.is_importable(id, file) && is_brought_in {
                return Some(id);
            }
        }
        self.in_modules(file, name)
    }

    fn is_importable(&mut self, class: ClassId, file: &FileScope) -> bool {
        let class = self.search(class);
        class.has(Flags::PUBLIC)
            || (class.package == file.imports.package && !class.has(Flags::PRIVATE))
    }

    /// The one public class of this name in the imported modules.
    fn in_modules(&mut self, file: &FileScope, name: Name) -> Option<ClassId> {
        let mut modules = file.imports.modules.clone();
        let (mut found, mut next) = (None, 0);
        while let Some(&module) = modules.get(next) {
            next += 1;
            if let Some(record) = self.record() {
                record.searched.insert(Key::module(module).short());
            }
            let Some(module) = self.program.module(module, file.file) else {
                continue;
            };
            for &package in &module.exports {
                let class = self
                    .top_level(package, name, file)
                    .filter(|&class| self.is_importable(class, file));
                if class.is_some() && *found.get_or_insert(class) != class {
                    return None;
                }
            }
            for required in &module.requires {
                if !modules.contains(required) {
                    modules.push(*required);
                }
            }
        }
        found.flatten()
    }

    /// The package or class that an import names in full.
    pub(super) fn container(&mut self, dotted: Name, file: &FileScope) -> Prefix {
        let text = dotted.as_str();
        // Most imports name a package, and no class is sought under a name in lower case.
        let starts = text.match_indices('.').map(|(dot, _)| dot + 1);
        for start in starts.filter(|&start| !text[start..].starts_with(char::is_lowercase)) {
            let mut parts = text[start..].split('.').map(Name::new);
            if let Some(top) = self.top_level(
                Name::new(&text[..start - 1]),
                parts.next().unwrap_or_default(),
                file,
            ) {
                let class = parts.try_fold(top, |outer, part| self.member_class(outer, part));
                return class
                    .map_or(Prefix::Package(dotted), |class| Prefix::Type(Type::raw(class)));
            }
        }
        Prefix::Package(dotted)
    }

    /// The class `prefix.name`.
    pub(super) fn select(
        &mut self,
        prefix: &Prefix,
        name: Name,
        file: &FileScope,
    ) -> Option<ClassId> {
        match prefix {
            Prefix::Package(package) => self.top_level(*package, name, file),
            Prefix::Type(outer) => self.member_class(outer.class()?, name),
        }
    }

    /// The stand-in for a class `prefix.name` that was not found.
    pub(super) fn missing(&self, prefix: &Prefix, name: Name) -> ClassId {
        let prefix = match prefix {
            Prefix::Package(package) => *package,
            Prefix::Type(outer) => {
                outer.class().map_or(Name::EMPTY, |outer| self.program.class(outer).qualified_name)
            }
        };
        self.program.missing(join(prefix, name))
    }

    /// A member class, declared or inherited.
    pub(super) fn member_class(&mut self, class: ClassId, name: Name) -> Option<ClassId> {
        let package = self.program.class(class).package;
        let mut classes: SmallVec<[ClassId; 16]> = smallvec![class];
        let mut next = 0;
        while let Some(&owner) = classes.get(next).filter(|_| next < MAX_ANCESTORS) {
            next += 1;
            self.search(owner);
            if let Some(member) = self.program.member_class(owner, name) {
                let found = self.program.class(member);
                if owner == class || is_inherited(found.declared.flags, found.package == package) {
                    return Some(member);
                }
                continue;
            }
            for superclass in self.superclasses(owner) {
                if !classes.contains(&superclass) {
                    classes.push(superclass);
                }
            }
        }
        None
    }

    /// A class whose declaration is about to decide what a name means.
    pub(super) fn search(&mut self, class: ClassId) -> &'p Class {
        let class = self.program.class(class);
        if let Some(record) = self.record() {
            record.searched.insert(class.key.short());
        }
        class
    }

    /// The direct supertypes. Finding them may need those of other classes, and even of this one:
    /// such a cycle is cut. What was found past a cut depends on where the search began, so it is
    /// reused only by searches that begin at the same class, whichever thread came first.
    pub(super) fn superclasses(&mut self, class: ClassId) -> SmallVec<[ClassId; 4]> {
        let cell = &self.program.class(class).cells.superclasses;
        let depth = self.linking.len();
        if depth == 0 {
            (self.height, self.cuts) = (0, 0);
        }
        let usable = |known: &&Superclasses| depth == 0 || known.height <= MAX_HEIGHT - depth;
        if let Some(known) = cell.get().filter(usable).filter(|_| self.cuts <= MAX_CUTS) {
            self.height = self.height.max(known.height);
            return known.classes.clone();
        }
        if depth == MAX_HEIGHT || self.cuts > MAX_CUTS || self.linking.contains(&class) {
            (self.height, self.cuts) = (usize::MAX, self.cuts + 1);
            return SmallVec::new();
        }
        let height_around = mem::take(&mut self.height);
        self.linking.push(class);
        let classes = Linker::new(self, class).superclasses();
        self.linking.pop();
        let height = self.height.saturating_add(1);
        self.height = height.max(height_around);
        if depth == 0 || height != usize::MAX {
            cell.get_or_init(|| Superclasses { classes: classes.clone(), height });
        }
        classes
    }
}

/// Whether a subclass inherits a member with these modifiers.
pub(super) fn is_inherited(flags: Flags, same_package: bool) -> bool {
    flags.has(Flags::PUBLIC | Flags::PROTECTED) || (same_package && !flags.has(Flags::PRIVATE))
}
